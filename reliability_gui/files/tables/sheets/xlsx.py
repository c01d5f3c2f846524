"""The sheets of an Excel workbook (.xlsx, .xlsm).

openpyxl's streaming reader tells nothing of hidden rows, groups or merged cells, and gives either
a formula or its value. So the XML is read here, once.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime, time
from functools import lru_cache
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from reliability_gui.files.tables.grid import MAX_ROWS, Cell, unescaped
from reliability_gui.files.tables.sheets.number_formats import error, format_code, number_format
from reliability_gui.files.tables.sheets.sheet import (
    PLAIN,
    Area,
    Entry,
    Run,
    Sheet,
    Style,
    joined,
    not_calculated,
)
from reliability_gui.files.tables.sheets.xml_stream import local, of_member, parsing, whole
from reliability_gui.files.tables.steps import Steps

_TRUE = ("1", "true")
_CORNER = re.compile(r"\$?([A-Za-z]*)\$?(\d*)")
_SHARE_OF_STRINGS = 0.15


def xlsx_sheets(archive: ZipFile) -> Steps[list[Sheet]]:
    """Yields progress through the parts that all sheets share, and returns the sheets unread."""
    path = next(iter(_related(archive, "", "officeDocument").values()))
    root = whole(archive, path)
    book = _Book(archive, root)
    for part in _related(archive, path, "styles").values():
        book.read_styles(whole(archive, part))
    for part in _related(archive, path, "sharedStrings").values():
        yield from book.read_strings(part)
    parts, sheets = _related(archive, path, "worksheet"), []
    for tab in root.iterfind("{*}sheets/{*}sheet"):
        key = next((value for name, value in tab.items() if local(name) == "id"), "")
        if key in parts:  # a chart has a tab too
            sheet = Sheet(unescaped(tab.attrib["name"]), tab.get("state", "visible") == "visible")
            sheet.rest = book.read_sheet(parts[key], sheet)
            sheets.append(sheet)
    return sheets


def _related(archive: ZipFile, path: str, kind: str) -> dict[str, str]:
    """The parts of this kind that a part refers to, by the id of the reference."""
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    folder, name = posixpath.split(path.lower().replace("\\", "/"))
    listing = members.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    found = {}
    for link in whole(archive, listing) if listing else ():
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", "").lower()))
        if link.get("Type", "").endswith(f"/{kind}") and target.lstrip("/") in members:
            found[link.attrib["Id"]] = members[target.lstrip("/")]
        elif link.get("Type", "").endswith("/worksheet") and kind == "worksheet":
            raise KeyError(target)
    return found


class _Book:
    def __init__(self, archive: ZipFile, root: Element) -> None:
        self._archive = archive
        self._space = root.tag.removesuffix("workbook")  # "Strict" files have their own namespace
        self._from_1904 = _setting(root, "workbookPr", "date1904") in _TRUE
        # Programs that cannot calculate store nothing for a formula, or 0 and this request.
        self._zeros_are_stand_ins = _setting(root, "calcPr", "fullCalcOnLoad") in _TRUE
        self._styles: dict[str, Style] = {}
        self._strings: list[str | list[Run]] = []

    def read_styles(self, root: Element) -> None:
        codes = {
            int(each.attrib["numFmtId"]): each.get("formatCode", "")
            for each in root.iterfind("{*}numFmts/{*}numFmt")
        }
        struck = [_is_struck(font) for font in root.iterfind("{*}fonts/{*}font")]
        for index, each in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            code = format_code(int(each.get("numFmtId", 0)), codes)
            from_left = _setting(each, "alignment", "horizontal") not in ("right", "center")
            font = int(each.get("fontId", 0))
            self._styles[str(index)] = Style(
                number_format(code, self._from_1904),
                int(float(_setting(each, "alignment", "indent") or 0)) if from_left else 0,
                font < len(struck) and struck[font],
            )

    def read_strings(self, path: str) -> Iterator[float]:
        item = f"{self._space}si"
        for events, share in parsing(of_member(self._archive, path), "end"):
            for _, element in events:
                if element.tag == item:
                    self._strings.append(self._text(element))
                    element.clear()
            yield _SHARE_OF_STRINGS * share

    def read_sheet(self, path: str, sheet: Sheet) -> Iterator[float]:
        row, merge, root = (self._space + name for name in ("row", "mergeCell", "worksheet"))
        wanted, number = {row, merge, root}, 0
        for events, share in parsing(of_member(self._archive, path), "end"):
            for element in [element for _, element in events if element.tag in wanted]:
                if element.tag == row:
                    number = int(float(element.get("r") or 0)) or number + 1
                    hidden = element.get("hidden") in _TRUE or float(element.get("ht") or 1) == 0
                    level = int(element.get("outlineLevel") or 0)
                    sheet.add(number, self._entries(element), level, hidden)
                elif element.tag == merge:
                    sheet.merges.append(_area(element.attrib["ref"]))
                else:
                    sheet.filters += self._filters(path, element)
                element.clear()
            yield _SHARE_OF_STRINGS + (1 - _SHARE_OF_STRINGS) * share

    def _filters(self, path: str, root: Element) -> list[range]:
        tables = (
            whole(self._archive, part) for part in _related(self._archive, path, "table").values()
        )
        areas = [
            _area(each.attrib["ref"])
            for owner in (root, *tables)
            for each in owner.iterfind("{*}autoFilter[@ref]")
            if each.find("{*}filterColumn/*") is not None
        ]
        if not areas and _setting(root, "sheetPr", "filterMode") in _TRUE:  # an advanced filter
            return [range(MAX_ROWS + 1)]
        return [range(area.top + 1, area.bottom + 1) for area in areas]

    def _entries(self, row: Element) -> Iterator[Entry]:
        value, formula, inline = (self._space + name for name in ("v", "f", "is"))
        column = -1
        cell: Cell | list[Run]
        for element in row:
            place, kind = element.get("r"), element.get("t", "n")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            style = self._styles.get(element.get("s", "0"), PLAIN)
            stored = element.findtext(value)
            if kind == "inlineStr" and (text := element.find(inline)) is not None:
                cell = self._text(text)
            elif kind in ("str", "inlineStr"):
                cell = _cleaned(stored or "")
            elif kind == "s":
                cell = self._strings[int(stored)] if stored else ""
            else:
                cell = _value(kind, stored, style) if stored else ""
                is_missing = not stored or (self._zeros_are_stand_ins and stored in ("0", "0.0"))
                if is_missing and (source := element.findtext(formula)) is not None:
                    cell = not_calculated(f"={source}")
            if isinstance(cell, list):
                cell, style = joined(cell, style)
            yield column, cell, style

    def _text(self, item: Element) -> str | list[Run]:
        tag = f"{self._space}t"
        text, runs = _cleaned(item.findtext(tag, "")), item.findall(f"{self._space}r")
        if not runs:
            return text
        return [Run(text), *(_run(_cleaned(run.findtext(tag, "")), run) for run in runs)]


def _value(kind: str, stored: str, style: Style) -> Cell:
    if kind == "b":
        return stored in _TRUE
    if kind == "e":
        return error(stored)
    try:
        if kind == "d":
            moment = (datetime if stored[4:5] == "-" else time).fromisoformat(stored)
            return moment.replace(tzinfo=None)
        # A long order number keeps the digits that a float would lose.
        return style.number(int(stored) if len(stored) > 15 and stored.isdigit() else float(stored))
    except ValueError:  # some exports do not mark their text as text
        return stored


def _run(text: str, run: Element) -> Run:
    font = run.find("{*}rPr")
    if font is None:
        return Run(text)
    return Run(text, _setting(font, "vertAlign", "val") == "superscript", _is_struck(font))


def _cleaned(text: str) -> str:
    return unescaped(text).replace("\r\n", "\n")


def _is_struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _setting(parent: Element, child: str, name: str) -> str:
    element = parent.find(f"{{*}}{child}")
    return "" if element is None else element.get(name, "")


@lru_cache(maxsize=1000)
def _column(letters: str) -> int:
    """0 for A, and 26 for AA."""
    letters = letters.strip("$").upper()
    if len(letters) > 3 or not (letters.isascii() and letters.isalpha()):
        raise ValueError(letters)
    return sum(26**place * (ord(each) - 64) for place, each in enumerate(letters[::-1])) - 1


def _area(reference: str) -> Area:
    """Whole columns, as in A:C, have no numbers, and whole rows have no letters."""
    corners = reference.split(":")
    (left, top), (right, bottom) = (_CORNER.findall(corners[end])[0] for end in (0, -1))
    return Area(
        int(top or 1), _column(left or "A"), int(bottom or MAX_ROWS), _column(right or "XFD")
    )
