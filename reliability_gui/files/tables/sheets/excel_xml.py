"""The sheets of an "XML Spreadsheet 2003", which many systems export under the name .xls."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from reliability_gui.files.tables.grid import MAX_ROWS, Cell, check_extent
from reliability_gui.files.tables.sheets.number_formats import (
    EPOCH_1900,
    error,
    number_format,
    plain,
)
from reliability_gui.files.tables.sheets.sheet import (
    MAX_COLUMNS,
    PLAIN,
    Area,
    Entry,
    Run,
    Sheet,
    Style,
    joined,
    not_calculated,
)
from reliability_gui.files.tables.sheets.xml_stream import attributes, local, of_text, parsing
from reliability_gui.files.tables.steps import Steps

_NAMED_FORMATS = {
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h:mm"),
    **dict.fromkeys(("General Number", "Standard", "Scientific", "Currency"), "General"),
    **dict.fromkeys(("Euro Currency", "Yes/No", "True/False", "On/Off"), "General"),
    "Fixed": "0.00",
    "Percent": "0.00%",
}
# Exports that are pieced together from text leave these in, though XML forbids them.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w+;)", re.DOTALL)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_ROWS = re.compile(r"R(\d+)C\d+:R(\d+)C\d+")


def excel_xml_sheets(text: str) -> Steps[list[Sheet]]:
    """Yields the share that is read so far, and returns the sheets."""
    text = _CONTROL.sub("", text.strip())
    if "&" in text:
        text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text)
    reader = _Reader()
    for events, share in parsing(of_text(text), "end"):
        for _, element in events:
            if handle := reader.handlers.get(local(element.tag)):
                handle(element)
                element.clear()
        yield share
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.handlers = {
            "Style": self._style,
            "Column": self._column,
            "Row": self._row,
            "Worksheet": self._finish,
        }
        self._styles: dict[str, Style] = {}
        self._sheet = Sheet("")
        self._columns: list[str] = []  # the style of each column
        self._number = 0

    def _style(self, element: Element) -> None:
        own = attributes(element)
        style = self._styles.get(own.get("Parent", "Default"), PLAIN)
        for part in element:
            kind, stated = local(part.tag), attributes(part)
            if kind == "NumberFormat":
                code = stated.get("Format", "General")
                style = style._replace(number=number_format(_NAMED_FORMATS.get(code, code)))
            elif kind == "Alignment":
                from_left = stated.get("Horizontal") not in ("Right", "Center")
                style = style._replace(indent=int(stated.get("Indent", 0)) if from_left else 0)
            elif kind == "Font":
                style = style._replace(struck=stated.get("StrikeThrough") == "1")
        self._styles[own.get("ID", "")] = style

    def _column(self, element: Element) -> None:
        stated = attributes(element)
        first = min(int(stated.get("Index", len(self._columns) + 1)), MAX_COLUMNS)
        last = min(first + int(stated.get("Span", 0)), MAX_COLUMNS)
        self._columns += [""] * (first - 1 - len(self._columns))
        self._columns += [stated.get("StyleID", "")] * (last - len(self._columns))

    def _row(self, row: Element) -> None:
        stated = attributes(row)
        self._number = max(1, int(stated.get("Index", self._number + 1)))
        hidden = stated.get("Hidden") == "1" or float(stated.get("Height") or 1) == 0
        self._sheet.add(self._number, self._entries(row, stated.get("StyleID")), hidden=hidden)
        self._number += int(stated.get("Span", 0))

    def _entries(self, row: Element, row_style: str | None) -> Iterator[Entry]:
        right = -1
        for element in row:
            stated = attributes(element)
            column = max(0, int(stated["Index"]) - 1) if "Index" in stated else right + 1
            right, down = (
                column + int(stated.get("MergeAcross", 0)),
                int(stated.get("MergeDown", 0)),
            )
            if right > column or down:
                self._sheet.merges.append(Area(self._number, column, self._number + down, right))
            default = self._columns[column] if column < len(self._columns) else ""
            style = self._styles.get(stated.get("StyleID") or row_style or default, PLAIN)
            data = next((each for each in element if local(each.tag) == "Data"), None)
            if data is not None:
                text = data.text or ""
                if len(data):
                    text, style = joined(list(_runs(data, Run(""))), style)
                kind = attributes(data).get("Type", "String")
                if text or kind == "String":
                    yield column, _value(kind, text, style), style
                    continue
            if "Formula" in stated:
                yield column, not_calculated(stated["Formula"]), style

    def _finish(self, element: Element) -> None:
        sheet = self._sheet
        sheet.name = attributes(element).get("Name") or str(len(self.sheets) + 1)
        sheet.visible = "Hidden" not in element.findtext("{*}WorksheetOptions/{*}Visible", "")
        for each in element.iterfind("{*}AutoFilter"):
            if len(each) and (rows := _ROWS.fullmatch(attributes(each).get("Range", ""))):
                sheet.filters.append(range(int(rows[1]) + 1, int(rows[2]) + 1))
        if not sheet.filters and element.find("{*}WorksheetOptions/{*}FilterOn") is not None:
            sheet.filters.append(range(MAX_ROWS + 1))
        self.sheets.append(sheet)
        check_extent(0, sum(each.cells + len(each.rows) for each in self.sheets))
        self._sheet, self._columns, self._number = Sheet(""), [], 0


def _runs(element: Element, font: Run) -> Iterator[Run]:
    yield font._replace(text=element.text or "")
    for child in element:
        name = local(child.tag)
        yield from _runs(child, Run("", font.raised or name == "Sup", name == "S" or font.struck))
        yield font._replace(text=child.tail or "")


def _value(kind: str, text: str, style: Style) -> Cell:
    try:
        if kind == "Number":
            return style.number(int(text) if len(text) > 15 and text.isdigit() else float(text))
        if kind == "DateTime":  # a time of day or a duration counts from the end of 1899
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
            if moment.year > 1903:
                return moment
            read = number_format("h:mm") if style.number is plain else style.number
            days = (moment - EPOCH_1900) / timedelta(days=1)
            return read(days - 1 if 1 <= days < 61 else days)
    except ValueError:  # the export has marked the whole column as numbers or dates
        return text
    if kind == "Boolean":
        return text.strip().lower() in ("1", "true")
    return error(text) if kind == "Error" else text
