"""The sheets of an OpenDocument spreadsheet (.ods), which all stand in one stream of XML."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from reliability_gui.files.tables.grid import Cell, Measured, check_extent
from reliability_gui.files.tables.sheets.number_formats import error, number_format, plain
from reliability_gui.files.tables.sheets.ods_styles import Styles
from reliability_gui.files.tables.sheets.sheet import (
    MAX_COLUMNS,
    Area,
    Entry,
    Run,
    Sheet,
    Style,
    has_password,
    joined,
    not_calculated,
)
from reliability_gui.files.tables.sheets.xml_stream import Pieces, of_member, parsing, whole
from reliability_gui.files.tables.steps import Steps

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHEET, _GROUP, _ROW = (f"{_TABLE}table{name}" for name in ("", "-row-group", "-row"))
_COLUMN, _RANGE = f"{_TABLE}table-column", f"{_TABLE}database-range"
_STYLES = (f"{_OFFICE}styles", f"{_OFFICE}automatic-styles")
_WANTED = {_SHEET, _GROUP, _ROW, _COLUMN, _RANGE, *_STYLES}
_STYLE, _DEFAULT_STYLE = f"{_TABLE}style-name", f"{_TABLE}default-cell-style-name"
_ACROSS, _DOWN = f"{_TABLE}number-columns-spanned", f"{_TABLE}number-rows-spanned"
_REPEATED, _TYPE, _PARAGRAPH = (
    f"{_TABLE}number-columns-repeated",
    f"{_OFFICE}value-type",
    f"{_TEXT}p",
)
_BLANKS = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ADDRESS = re.compile(r"\$?'?(.*?)'?\.\$?[A-Z]+\$?(\d+):.*\.\$?[A-Z]+\$?(\d+)")
_TRUTHS = {"of:=TRUE()": True, "of:=FALSE()": False}  # as LibreOffice saves those from Excel
_MANIFEST = "META-INF/manifest.xml"
_LONGEST_TEXT = 32_767


def ods_sheets(archive: ZipFile) -> Steps[list[Sheet]]:
    """Yields the share that is read so far, and returns the sheets."""
    names, styles = archive.namelist(), Styles()
    if _MANIFEST in names and whole(archive, _MANIFEST).findall(".//{*}encryption-data"):
        raise has_password()
    if "styles.xml" in names:
        for element in whole(archive, "styles.xml").iterfind(_STYLES[0]):
            styles.read(element)
    return (yield from _Reader(styles).read(of_member(archive, "content.xml")))


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles
        self._sheets: list[Sheet] = []
        self._columns: list[str] = []  # the default style of each column of this sheet
        self._filtered: set[int] = set()
        self._number = 1  # of the next row
        self._level = 0
        self._cells = 0  # of all sheets, since a few bytes can repeat a cell without end

    def read(self, pieces: Pieces) -> Steps[list[Sheet]]:
        depth = 0  # a drawing on a sheet can hold a table of its own
        for events, share in parsing(pieces, "start", "end"):
            for event, element in [pair for pair in events if pair[1].tag in _WANTED]:
                change = 1 if event == "start" else -1
                if element.tag == _SHEET:
                    depth += change
                    if depth == change == 1:
                        self._begin(element)
                elif element.tag == _GROUP:
                    self._level += change
                elif event == "start" or depth > 1:
                    continue
                elif element.tag == _ROW:
                    for _ in self._row(element):
                        yield share
                else:
                    self._note(element)
            yield share
        return self._sheets

    def _begin(self, table: Element) -> None:
        name = table.get(f"{_TABLE}name") or str(len(self._sheets) + 1)
        visible = not self._styles.hides_sheet(table.get(_STYLE, ""))
        self._columns, self._filtered, self._number = [], set(), 1
        self._sheets.append(Sheet(name, visible, filters=[self._filtered], indents_are_points=True))

    def _note(self, element: Element) -> None:
        if element.tag == _COLUMN:
            repeats = min(int(element.get(_REPEATED, 1)), MAX_COLUMNS - len(self._columns))
            self._columns += [element.get(_DEFAULT_STYLE, "")] * repeats
        elif element.tag in _STYLES:
            self._styles.read(element)
        elif element.find(f"{_TABLE}filter") is not None:
            area = _ADDRESS.fullmatch(element.get(f"{_TABLE}target-range-address", ""))
            for sheet in self._sheets:
                if area and sheet.name == area[1].replace("''", "'"):
                    sheet.filters.append(range(int(area[2]) + 1, int(area[3]) + 1))

    def _row(self, row: Element) -> Iterator[None]:
        """Pauses within a row that is repeated many times. Empty repeats cost nothing."""
        sheet, repeats = self._sheets[-1], int(row.get(f"{_TABLE}number-rows-repeated", 1))
        first, entries = self._number, list(self._entries(row))
        self._number += repeats
        shown = row.get(f"{_TABLE}visibility", "visible")
        hidden = shown != "visible" or self._styles.hides_row(row.get(_STYLE, ""))
        row.clear()
        if not entries:
            return
        self._cells += repeats * (entries[-1][0] + 1)
        check_extent(self._number - 1, self._cells)
        for number in range(first, self._number):
            sheet.add(number, entries, self._level, hidden)
            if shown == "filter":
                self._filtered.add(number)
            if (number - first) % 200 == 199:
                yield

    def _entries(self, row: Element) -> Iterator[Entry]:
        after = 0
        for element in row:
            column, after = after, after + int(element.get(_REPEATED, 1))
            if _ACROSS in element.attrib or _DOWN in element.attrib:
                down, across = int(element.get(_DOWN, 1)), int(element.get(_ACROSS, 1))
                area = Area(self._number, column, self._number + down - 1, column + across - 1)
                self._sheets[-1].merges.append(area)
            own = element.get(_STYLE) or row.get(_DEFAULT_STYLE)
            cell, style = self._cell(element, own, column)
            if cell != "":
                yield column, cell, style
                for repeat in range(column + 1, min(after, MAX_COLUMNS)):
                    yield repeat, *self._cell(element, own, repeat)

    def _cell(self, element: Element, own: str | None, column: int) -> tuple[Cell, Style]:
        default = self._columns[column] if column < len(self._columns) else ""
        style, kind = self._styles.of_cell(own or default), element.get(_TYPE, "string")
        is_error = element.get(_CALC_TYPE) == "error"
        if kind not in ("string", "void") and not is_error:
            return _value(element, kind, style), style
        paragraphs = element.findall(_PARAGRAPH)
        if not paragraphs:
            stored, formula = element.get(f"{_OFFICE}string-value"), element.get(f"{_TABLE}formula")
            if stored is None and formula:
                return not_calculated(formula.removeprefix("of:")), style
            return stored or "", style
        if len(paragraphs) == 1 and not len(paragraphs[0]):
            text = paragraphs[0].text or ""
        else:
            runs = [run for each in paragraphs for run in (Run("\n"), *self._runs(each, Run("")))]
            text, style = joined(runs[1:], style)
        return error(text) if is_error else text, style

    def _runs(self, element: Element, font: Run) -> Iterator[Run]:
        yield font._replace(text=element.text or "")
        for child in element:
            if child.tag in _BLANKS:
                repeats = min(int(child.get(f"{_TEXT}c", 1)), _LONGEST_TEXT)
                self._cells += repeats // 10
                check_extent(0, self._cells)
                yield Run(_BLANKS[child.tag] * repeats)
            elif child.tag.startswith(_TEXT):
                inner = self._styles.of_span(child.get(f"{_TEXT}style-name", ""), font)
                yield from self._runs(child, inner)
            yield font._replace(text=child.tail or "")


def _value(element: Element, kind: str, style: Style) -> Cell:
    if kind == "boolean":
        return element.get(f"{_OFFICE}boolean-value", "").lower() in ("true", "1")
    if (truth := _TRUTHS.get(element.get(f"{_TABLE}formula", ""))) is not None:
        return truth
    if kind == "date":
        return datetime.fromisoformat(element.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
    if kind == "time":
        text = element.attrib[f"{_OFFICE}time-value"]
        if not (parts := _DURATION.fullmatch(text)):
            return text
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        days += (3600 * hours + 60 * minutes + seconds) / 86_400
        read = number_format("[h]" if days >= 1 else "h") if style.number is plain else style.number
        return read(-days if parts[1] else days)
    value = float(element.attrib[f"{_OFFICE}value"])
    if kind == "percentage" and style.number is plain:
        return Measured.of(value, "%")
    return style.number(value)
