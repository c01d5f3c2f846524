"""The tables of a web page, which many systems export under the name .xls. Nothing is fetched."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from html.parser import HTMLParser

from reliability_gui.files.tables.grid import Cell, check_extent
from reliability_gui.files.tables.sheets.number_formats import padded, plain
from reliability_gui.files.tables.sheets.sheet import (
    MAX_COLUMNS,
    PLAIN,
    Area,
    Entry,
    Run,
    Sheet,
    Style,
    joined,
    points,
)
from reliability_gui.files.tables.sheets.xml_stream import of_text
from reliability_gui.files.tables.steps import Steps

_UNSEEN = {"script", "style", "title", "xml", "select", "button", "noscript"}
_BREAKS = {"br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_STRIKING = {"s", "strike", "del"}
_INLINE = {"sup", "span", "font", *_STRIKING}
_CLASS_RULE = re.compile(r"\.([\w-]+)\s*\{([^{}]*)\}")
_SPACES = re.compile(r"[ \t\r\n\f]+")
_AROUND_BREAKS = re.compile(r" ?\n[ \n]*")
_NUMBER = re.compile(r"-?[\d.,]+(?:E[+-]\d+)?")
_PAGE_NUMBER = re.compile(r"第\s*\d+\s*页|\bpage\s*\d", re.IGNORECASE)
_AS_TEXT = re.compile(r'="([^"]*)"')  # keeps Excel from dropping the zeros of a code


@dataclass(slots=True)
class Row:
    entries: list[Entry] = field(default_factory=list)
    spans: list[tuple[int, int, int]] = field(default_factory=list)  # column, rows, columns
    level: int = 0
    hidden: bool = False
    is_heading: bool = False

    @property
    def cells(self) -> list[Cell]:
        return [cell for _, cell, _ in self.entries]


@dataclass
class HtmlTable:
    """A table while it is parsed. `above` holds the lines of text that lead up to it."""

    above: list[str]
    rows: list[Row] = field(default_factory=list)
    width: int = 0
    column: int = 0  # of the open cell, or else of the next
    covered: dict[int, int] = field(default_factory=dict)  # by column: the last row of a rowspan
    row_css: dict[str, str] | None = None  # None between rows
    cell: dict[str, str] | None = None  # the attributes and style of the open cell
    runs: list[Run] = field(default_factory=list)
    indent: int = 0


def html_tables(text: str, css: str = "") -> Steps[list[HtmlTable]]:
    """Yields the share that is read so far, and returns the tables that have any text."""
    parser = _Parser(css)
    for piece, share in of_text(text):
        parser.feed(piece)
        yield share
    parser.close()
    while parser.open:
        parser.handle_endtag("table")
    return parser.tables


def as_sheets(tables: list[HtmlTable]) -> list[Sheet]:
    """One sheet a table, except that a title, a header and pages of rows are put together."""
    sheets: list[Sheet] = []
    head: HtmlTable | None = None  # the table that holds the header of the last sheet
    only_titles = False  # in the last sheet
    for table in tables:
        skipped = _goes_on(head, table) if head else None
        if skipped is None:
            if not only_titles:
                sheets.append(Sheet("", indents_are_points=True))
            head = table
            for line in table.above:
                sheets[-1].add(len(sheets[-1].rows) + 1, [(0, line, PLAIN)])
        only_titles = skipped is None and _is_title(table)
        sheet, rows = sheets[-1], table.rows[skipped or 0 :]
        last = len(sheet.rows) + len(rows)
        for number, row in enumerate(rows, len(sheet.rows) + 1):
            sheet.add(number, row.entries, row.level, row.hidden)
            sheet.merges += [
                Area(number, left, min(number + down - 1, last), left + across - 1)
                for left, down, across in row.spans
            ]
    return sheets


def _goes_on(head: HtmlTable, table: HtmlTable) -> int | None:
    """For a further page of a table, how many rows of the header it repeats; otherwise None."""
    if head.width != table.width or not all(map(_PAGE_NUMBER.search, table.above)):
        return None
    repeated = 0
    for first, again in zip(head.rows, table.rows, strict=False):
        is_header = not repeated or again.is_heading or head.rows[repeated - 1].spans
        if first.cells != again.cells or not is_header:
            break
        repeated += 1
    is_body = _has_figures(table.rows[0]) or all(row.is_heading for row in head.rows)
    return repeated if repeated or (is_body and not table.rows[0].is_heading) else None


def _is_title(table: HtmlTable) -> bool:
    return len(table.rows) == 1 or (table.width == 1 and not _has_figures(table.rows[-1]))


def _has_figures(row: Row) -> bool:
    return any(str(cell).strip()[:1].isdigit() for cell in row.cells)


class _Parser(HTMLParser):
    """Follows browsers in that a cell or a row ends where the next begins."""

    def __init__(self, css: str) -> None:
        super().__init__()
        self.tables: list[HtmlTable] = []
        self.open: list[HtmlTable] = []
        self._classes = dict(_CLASS_RULE.findall(css))
        self._outside: list[Run] = []
        self._fonts: list[tuple[str, Run]] = []  # the open inline tags
        self._unseen = ""
        self._css = ""
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("body", "table", "tr", "td", "th") and self._unseen != "xml":
            self._unseen = ""
        if self._unseen:
            return
        if tag in _UNSEEN:
            self._unseen = tag
        elif tag in _BREAKS:
            self._runs().append(Run("\n"))
        elif tag in _INLINE:
            stated, outer = self._stated(attrs), self._font()
            raised = tag == "sup" or stated.get("vertical-align") == "super" or outer.raised
            struck = tag in _STRIKING or _is_struck(stated) or outer.struck
            self._fonts.append((tag, Run("", raised, struck)))
        elif tag == "table":
            self.open.append(HtmlTable([]))
        elif tag == "tr" and self.open:
            self._begin_row(self.open[-1], self._stated(attrs))
        elif tag in ("td", "th") and self.open:
            self._begin_cell(self.open[-1], tag, self._stated(attrs))
        if attrs and tag in ("p", "div", "span") and self.open:
            table, indent = self.open[-1], _indent(self._stated(attrs))
            if indent and table.cell is not None and not _tidy(table.runs, PLAIN)[0]:
                table.indent += indent

    def handle_endtag(self, tag: str) -> None:
        if self._unseen:
            if tag == self._unseen:
                self._classes |= dict(_CLASS_RULE.findall(self._css))
                self._unseen = self._css = ""
        elif self._fonts and tag == self._fonts[-1][0]:
            self._fonts.pop()
        elif tag in _BREAKS:
            self._runs().append(Run("\n"))
        elif tag in ("td", "th", "tr", "table") and self.open:
            self._end_cell(self.open[-1])
            if tag == "tr":
                self.open[-1].row_css = None
            elif tag == "table":
                self._end_table(self.open.pop())

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._css += data
        elif not self._unseen and (data.strip() or (self.open and self.open[-1].cell is not None)):
            _, raised, struck = self._font()
            self._runs().append(Run(_SPACES.sub(" ", data), raised, struck))

    def _font(self) -> Run:
        return self._fonts[-1][1] if self._fonts else Run("")

    def _runs(self) -> list[Run]:
        return self.open[-1].runs if self.open and self.open[-1].cell is not None else self._outside

    def _stated(self, attrs: list[tuple[str, str | None]]) -> dict[str, str]:
        """A tag's attributes together with the style that it has, by class or of its own."""
        stated = {name: value or "" for name, value in attrs}
        if "class" in stated or "style" in stated:
            rules = [self._classes.get(name, "") for name in stated.get("class", "").split()]
            stated |= _declarations(";".join((*rules, stated.get("style", ""))))
        return stated

    def _begin_row(self, table: HtmlTable, stated: dict[str, str]) -> None:
        self._end_cell(table)
        hidden = stated.get("display") == "none" or "hidden" in stated
        table.rows.append(Row(level=_count(stated, "mso-outline-level", 0), hidden=hidden))
        table.row_css, table.column = stated, 0
        check_extent(len(table.rows), self._cells)

    def _begin_cell(self, table: HtmlTable, tag: str, stated: dict[str, str]) -> None:
        self._end_cell(table)
        if table.row_css is None:
            self._begin_row(table, {})
        while table.covered.get(table.column, 0) >= len(table.rows):
            table.column += 1
        table.rows[-1].is_heading = tag == "th"
        table.cell, table.indent = stated, _indent(stated)

    def _end_cell(self, table: HtmlTable) -> None:
        if (stated := table.cell) is None:
            return
        row, column = table.rows[-1], table.column
        struck = _is_struck(stated) or _is_struck(table.row_css or {})
        style = Style(indent=table.indent, struck=struck) if table.indent or struck else PLAIN
        text, style = _tidy(table.runs, style)
        if text:
            row.entries.append((column, _value(text, stated), style))
        down, across = _count(stated, "rowspan", 1), min(_count(stated, "colspan", 1), MAX_COLUMNS)
        # Excel also spans the empty cells that a long text runs over.
        if (down > 1 or across > 1) and "span" not in stated.get("mso-ignore", ""):
            row.spans.append((column, down, across))
        if down > 1:
            last = len(table.rows) + down - 1
            table.covered |= dict.fromkeys(range(column, column + across), last)
            self._cells += across * down
        table.column += across
        table.width = max(table.width, table.column)
        table.cell, table.runs = None, []
        self._cells += across
        self._fonts.clear()
        check_extent(0, self._cells)

    def _end_table(self, table: HtmlTable) -> None:
        filled = [row for row in table.rows if row.entries]
        if len(filled) == 1 and self.open and self.open[-1].cell is not None:
            # A table of one row within a cell only lays out that cell's text.
            self.open[-1].runs.append(Run(" ".join(map(str, filled[0].cells))))
        elif filled:
            table.above = _tidy(self._outside, PLAIN)[0].splitlines()[-5:]
            self.tables.append(table)
            self._outside = []


def _tidy(runs: list[Run], style: Style) -> tuple[str, Style]:
    """The text as a browser shows it. Only no-break spaces and wide ones indent it."""
    if len(runs) == 1 and runs[0].struck is None:
        text = runs[0].text
    else:
        text, style = joined(runs, style)
        text = _AROUND_BREAKS.sub("\n", re.sub("  +", " ", text))
    return text.lstrip(" \n").rstrip().replace("\xa0", " "), style


def _value(text: str, stated: dict[str, str]) -> Cell:
    """Excel and LibreOffice note the full number beside one that they show rounded."""
    stored = stated.get("x:num") or stated.get("sdval")
    if stored and _NUMBER.fullmatch(text) and text.count(".") < 2:
        with suppress(ValueError):
            value = float(stored)
            is_padded = text != stored and text.replace(".", "").isdigit()
            return padded(value, text) if is_padded else plain(value)
    return match[1] if text[0] == "=" and (match := _AS_TEXT.fullmatch(text)) else text


@lru_cache(maxsize=1000)
def _declarations(css: str) -> dict[str, str]:
    pairs = (each.partition(":") for each in css.lower().split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs}


def _is_struck(stated: dict[str, str]) -> bool:
    return "line-through" in stated.get("text-decoration", "")


def _indent(stated: dict[str, str]) -> int:
    if not stated or stated.get("text-align", stated.get("align")) in ("right", "center"):
        return 0
    if steps := _count(stated, "mso-char-indent-count", 0):
        return 10 * steps
    lengths = (stated.get(name, "") for name in ("padding-left", "margin-left", "text-indent"))
    width = sum(map(points, lengths))
    return width if width > 4 else 0  # any less is a margin


def _count(stated: dict[str, str], name: str, default: int) -> int:
    text = stated.get(name, "").strip()
    return (int(text[:7]) if text.isdecimal() else 0) or default
