"""The styles of an OpenDocument spreadsheet, with number formats put into Excel's codes."""

import re
from xml.etree.ElementTree import Element

from reliability_gui.files.tables.sheets.number_formats import number_format
from reliability_gui.files.tables.sheets.sheet import Run, Style, points
from reliability_gui.files.tables.sheets.xml_stream import attributes, local

_CONDITION = re.compile(r"value\(\)\s*([<>=!]+)\s*(\S+)")
_RAISED = re.compile(r"super|[1-9]")


class Styles:
    """Styles are known by family and name, and inherit what they do not state."""

    def __init__(self) -> None:
        self._stated: dict[tuple[str, str], dict[str, str]] = {}
        self._numbers: dict[str, Element] = {}
        self._cells: dict[str, Style] = {}

    def read(self, styles: Element) -> None:
        for element in styles:
            stated = attributes(element)
            if local(element.tag) == "style":
                for properties in element.iterfind("*"):
                    if local(properties.tag).endswith("-properties"):
                        stated |= attributes(properties)
                self._stated[stated.get("family", ""), stated.get("name", "")] = stated
            elif "datastyle" in element.tag:
                self._numbers[stated.get("name", "")] = element

    def of_cell(self, name: str) -> Style:
        """Its indent is in points."""
        if name not in self._cells:
            stated = self._inherited("table-cell", name)
            from_left = stated.get("text-align") not in ("end", "right", "center")
            self._cells[name] = Style(
                number_format(self._code(stated.get("data-style-name", ""))),
                points(stated.get("margin-left", "")) if from_left else 0,
                bool(_is_struck(stated)),
            )
        return self._cells[name]

    def of_span(self, name: str, outer: Run) -> Run:
        stated = self._inherited("text", name)
        position, struck = stated.get("text-position"), _is_struck(stated)
        return Run(
            "",
            outer.raised if position is None else bool(_RAISED.match(position)),
            outer.struck if struck is None else struck,
        )

    def hides_sheet(self, name: str) -> bool:
        return self._stated.get(("table", name), {}).get("display") == "false"

    def hides_row(self, name: str) -> bool:
        height = self._stated.get(("table-row", name), {}).get("row-height")
        return height is not None and points(height) == 0

    def _inherited(self, family: str, name: str) -> dict[str, str]:
        found: dict[str, str] = {}
        seen = set()
        while name not in seen and (stated := self._stated.get((family, name))):
            seen.add(name)
            found, name = stated | found, stated.get("parent-style-name", "")
        return found

    def _code(self, name: str) -> str:
        """A format with several sections is its last one, which points to the others."""
        if name not in self._numbers:
            return "General"
        sections = []
        for link in map(attributes, self._numbers[name].iterfind("{*}map")):
            target = self._numbers.get(link.get("apply-style-name", ""))
            if target is not None and (test := _CONDITION.match(link.get("condition", ""))):
                if test[1] in (">", ">=") and test[2] == "0":
                    return _section(target)
                sections.append(f"[{test[1].replace('!=', '<>')}{test[2]}]{_section(target)}")
        return ";".join((*sections, _section(self._numbers[name])))


def _is_struck(stated: dict[str, str]) -> bool | None:
    line = stated.get("text-line-through-style")
    return None if line is None else line != "none"


def _section(style: Element) -> str:
    kind = local(style.tag)
    if kind in ("date-style", "time-style"):
        return "[h]" if attributes(style).get("truncate-on-overflow") == "false" else "yyyy"
    code = ""
    for part in style:
        if local(part.tag) == "text":
            text = '"' + (part.text or "").replace('"', "") + '"'
            code += text.replace("%", '"%"') if kind == "percentage-style" else text
        elif local(part.tag) == "number":
            code += _digits(part)
        elif local(part.tag) in ("scientific-number", "fraction"):
            code += "#"
        elif local(part.tag) == "currency-symbol":
            code += '"$"'
    return code


def _digits(number: Element) -> str:
    stated = attributes(number)
    if "display-factor" in stated or any("." in (each.text or "") for each in number):
        return "#,"
    if "decimal-places" not in stated or stated.get("grouping") == "true" or len(number):
        return "#"
    places = min(int(stated["decimal-places"]), 30)
    zeros = min(int(stated.get("min-decimal-places", places)), places)
    whole = "0" * min(int(stated.get("min-integer-digits", 0)), 30) or "#"
    return f"{whole}.{'0' * zeros}{'#' * (places - zeros)}" if places else whole
