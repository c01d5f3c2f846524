"""The FMECA worksheet of a subtree as an Excel workbook, laid out for printing."""

import io
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from reliability_gui.files.disk import write_atomically
from reliability_gui.files.fmeca.columns import AFTER_GROUP, UNNAMED, worksheet_columns
from reliability_gui.files.tables.grid import column_letter
from reliability_gui.files.tables.writer import Value, sheet_cell
from reliability_gui.model.fmeca import FailureMode
from reliability_gui.model.messages import InputError, Message, excerpt, tr
from reliability_gui.model.unit import Unit


class Figures(NamedTuple):
    """What was worked out for a unit, by column: one value for the unit, or one for each mode."""

    of_unit: Mapping[str, Value]
    of_modes: Mapping[str, Sequence[Value]]


class _Column(NamedTuple):
    key: str
    width: int
    group: Message | None = None
    symbol: str = ""  # its heading, in place of the label
    number_format: str = "General"


_EFFECTS, _BEFORE = Message("Failure effects"), Message("Before action")
_CRITICALITY = Message("Criticality")
_RATINGS = (("severity", "S"), ("occurrence", "O"), ("detection", "D"), ("rpn", "RPN"))
_COLUMNS = (
    _Column("unit_code", 10),
    _Column("unit_name", 16),
    _Column("mode", 20),
    _Column("function", 18),
    _Column("phase", 11),
    _Column("cause", 22),
    *(_Column(key, 20, _EFFECTS) for key in ("local_effect", "next_effect", "end_effect")),
    _Column("detection_method", 18),
    _Column("compensation", 18),
    *(_Column(key, 3 + len(symbol), _BEFORE, symbol) for key, symbol in _RATINGS),
    _Column("action", 22),
    *(_Column(f"{key}_after", 3 + len(symbol), AFTER_GROUP, symbol) for key, symbol in _RATINGS),
    _Column("severity_class", 9, _CRITICALITY),
    _Column("probability_level", 11, _CRITICALITY),
    _Column("ratio", 7, _CRITICALITY, "α"),
    _Column("effect_probability", 7, _CRITICALITY, "β"),
    _Column("rate", 10, _CRITICALITY, "λp (1/h)", "0.00E+00"),
    _Column("hours", 8, _CRITICALITY, "t (h)"),
    _Column("pieces", 8, _CRITICALITY),
    _Column("cm", 10, _CRITICALITY, "Cm", "0.00E+00"),
    _Column("cr", 13, _CRITICALITY, "Cr"),
    _Column("remarks", 18),
)
_OF_UNIT = ("unit_code", "unit_name", "rate", "hours", "pieces", "cr")
_CENTRED = (_BEFORE, AFTER_GROUP, _CRITICALITY)
_HEADER = 4  # the first of its two rows
_LINE, _TALLEST_ROW = 13.5, 409  # points


def write_worksheet(
    path: Path | str, top: Unit, figures: Mapping[int, Figures], notes: str = ""
) -> None:
    """Writes the modes at and below `top`, atomically. `notes` go below the title."""
    from openpyxl import Workbook

    units = [unit for unit in top.walk() if unit.modes]
    if not units:
        raise InputError(
            Message("There are no failure modes at or below {unit}.", unit=excerpt(top.title))
        )
    book = Workbook(write_only=True)
    sheet = _Sheet(book.create_sheet("FMECA"))
    sheet.add_title(tr("FMECA worksheet: {unit}", unit=top.title), notes)
    sheet.add_header()
    for unit in units:
        sheet.add_unit(list(_rows(unit, figures.get(unit.id, Figures({}, {})))))
    data = io.BytesIO()
    book.save(data)
    write_atomically(path, data.getvalue())


def _rows(unit: Unit, figures: Figures) -> Iterator[list[Value]]:
    first = {"unit_code": unit.code, "unit_name": unit.name if unit.code else unit.title}
    for index, mode in enumerate(unit.modes):
        values = _values(mode) | {key: each[index] for key, each in figures.of_modes.items()}
        if index == 0:
            values |= first | dict(figures.of_unit)
        yield [values.get(column.key) for column in _COLUMNS]


def _values(mode: FailureMode) -> dict[str, Value]:
    name = mode.name if mode.name.strip() else UNNAMED
    return vars(mode) | {"mode": name, "rpn": mode.rpn, "rpn_after": mode.rpn_after}


def _line_counts(rows: list[list[Value]]) -> list[int]:
    """How high a unit's rows must be. Spreadsheets do not reliably fit rows with merged cells."""
    counts, merged = [1] * len(rows), 1
    for number, row in enumerate(rows):
        for value, column in zip(row, _COLUMNS, strict=True):
            lines = _lines(value, column.width) if isinstance(value, str) else 1
            if column.key in _OF_UNIT:
                merged = max(merged, lines)
            else:
                counts[number] = max(counts[number], lines)
    counts[-1] += max(0, merged - sum(counts))
    return counts


def _lines(text: str, width: int) -> int:
    # A Chinese character is two columns wide, and two bytes long in this encoding.
    columns = text.encode("gb18030", "replace").decode("ascii", "replace")
    return sum(
        len(textwrap.wrap(line, width - 1)) if len(line) >= width else 1
        for line in columns.split("\n")
    )


class _Sheet:
    """A write-only sheet, whose layout must be set before its first row."""

    def __init__(self, sheet: Any) -> None:
        self._sheet, self._count = sheet, 0
        for index, column in enumerate(_COLUMNS):
            sheet.column_dimensions[column_letter(index)].width = column.width
        for row, height in ((1, 26), (_HEADER, 18), (_HEADER + 1, 30)):
            sheet.row_dimensions[row].height = height
        sheet.freeze_panes = f"D{_HEADER + 2}"
        sheet.sheet_view.showGridLines = False
        self._set_up_printing()
        self._heading = self._style("center", "center", heading=True)
        self._body = [
            self._style("center" if column.group in _CENTRED else "left", "top")
            for column in _COLUMNS
        ]

    def _set_up_printing(self) -> None:
        from openpyxl.worksheet.pagebreak import Break

        sheet = self._sheet
        sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 8  # A3
        # On one page the type would be under 6 points, so the ratings start a second one.
        sheet.page_setup.scale, sheet.page_setup.pageOrder = 75, "overThenDown"
        sheet.col_breaks.append(Break([column.group for column in _COLUMNS].index(_BEFORE)))
        sheet.print_title_cols = "A:C"
        sheet.page_margins.left = sheet.page_margins.right = 0.3
        sheet.page_margins.top = 0.5
        sheet.print_title_rows = f"{_HEADER}:{_HEADER + 1}"
        sheet.oddFooter.center.text = "&P / &N"

    def _style(self, across: str, down: str, heading: bool = False) -> Any:
        """Made once and copied: setting a style part by part is slow."""
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        cell, line = sheet_cell(self._sheet, 0), Side("thin", color="808080")
        cell.alignment = Alignment(horizontal=across, vertical=down, wrap_text=True)
        cell.border = Border(line, line, line, line)
        cell.font = Font(name="Calibri", size=10, bold=heading)
        if heading:
            cell.fill = PatternFill("solid", fgColor="DDE5F0")
        return cell._style

    def _cell(self, value: Value, style: Any, number_format: str = "General") -> Any:
        from openpyxl.cell import WriteOnlyCell

        cell = sheet_cell(self._sheet, value) or WriteOnlyCell(self._sheet)
        kept = cell.number_format if cell.data_type == "s" else number_format
        cell._style = copy(style)
        cell.number_format = kept
        return cell

    def _append(self, cells: list[Any]) -> None:
        self._sheet.append(cells)
        self._count += 1

    def _merge(self, row: int, index: int, rows: int = 1, columns: int = 1) -> None:
        from openpyxl.worksheet.cell_range import CellRange

        if rows * columns > 1:
            area = CellRange(None, index + 1, row, index + columns, row + rows - 1)
            self._sheet.merged_cells.ranges.add(area)

    def add_title(self, title: str, notes: str) -> None:
        from openpyxl.styles import Font

        cell = sheet_cell(self._sheet, excerpt(title, 200))
        cell.font = Font(name="Calibri", size=15, bold=True)
        for row in ([cell], [sheet_cell(self._sheet, notes)], []):
            self._append(row)

    def add_header(self) -> None:
        labels = {column.key: column.label for column in worksheet_columns()}
        upper: list[str] = []
        lower: list[str] = []
        for group, members in groupby(_COLUMNS, lambda column: column.group):
            names = [column.symbol or str(labels[column.key]) for column in members]
            if group:
                self._merge(_HEADER, len(upper), columns=len(names))
            for index in () if group else range(len(names)):
                self._merge(_HEADER, len(upper) + index, rows=2)
            blank = [""] * len(names)
            upper += [str(group), *blank[1:]] if group else names
            lower += names if group else blank
        for row in (upper, lower):
            self._append([self._cell(text, self._heading) for text in row])

    def add_unit(self, rows: list[list[Value]]) -> None:
        for index, column in enumerate(_COLUMNS):
            if column.key in _OF_UNIT:
                self._merge(self._count + 1, index, rows=len(rows))
        for row, lines in zip(rows, _line_counts(rows), strict=True):
            height = min(_LINE * lines + 3, _TALLEST_ROW)
            self._sheet.row_dimensions[self._count + 1].height = height
            cells = zip(row, self._body, _COLUMNS, strict=True)
            self._append([self._cell(value, style, c.number_format) for value, style, c in cells])
