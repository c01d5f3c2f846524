"""Times that do not stand in one column: in a row, in a block, or in a table on its side.

Each is rearranged into a table with one time a row, which is then read like any other.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from reliability_gui.files.life.columns import LIFE_SCHEMA
from reliability_gui.files.life.headers import Sample, as_number, is_open, is_rising
from reliability_gui.files.life.strays import spare_columns
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import Cell, cell_text, check_extent
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message

_BETWEEN = re.compile(r"\s*[、，;；]\s*|,?\s+")
_THOUSANDS = re.compile(r"\d{1,3}(?:[, ]\d{3})+(?:[.,]\d+)?")
_ROUND = re.compile(r"[, ]0")
_YES_OR_NO = {"yes": Message("Yes"), "no": Message("No")}
_BESIDE = {"time", "gap", "times", "unit", "end"}  # the columns that a block may have


def turned(table: Table) -> Table | None:
    """The table with its rows as columns, if its headers run down the first column.

    Textbooks wrap such a table in bands, each of which repeats the headers.
    """
    lines = [table.grid.rows[row - 1] for row in table.rows[:200]]
    if table.layout.header_row or not LIFE_SCHEMA.row_labels(lines):
        return None
    columns: dict[str, list[Cell]] = defaultdict(list)
    for line in (table.grid.rows[row - 1] for row in table.rows):
        if any(map(cell_text, line[1:])):
            columns[cell_text(line[0])] += [*line[1:], *[""] * (table.width - len(line))]
    rows: list[list[Cell]] = [[*columns]]
    rows += [list(cells) for cells in zip_longest(*columns.values(), fillvalue="")]
    chosen = {name: key for name, key in (table.options.columns or {}).items() if name in columns}
    for index in table.unused:
        table.use("times", index, say=False)
    table.warn(Message("The table lies on its side, so each of its columns was read as a row."))
    return _rearranged(table, rows, chosen)


def find_block(table: Table) -> None:
    """Takes columns of numbers with no header for more times, where that is evident or said."""
    if table.columns.keys() - _BESIDE or table.width == 1:
        return
    sample, header = table.sample(), table.layout.header
    spare = spare_columns(table)
    times = [*table.all_of("time"), *table.all_of("gap"), *(i for i in spare if not header(i))]
    cells = {index: Sample(sample, index) for index in sorted(times)}
    figures = [index for index, each in cells.items() if each.are_figures]
    others = [i for i in figures if len(sample) > 1 and (cells[i].are_serial or cells[i].are_codes)]
    adjacent = len(figures) > 1 and figures[-1] - figures[0] == len(figures) - 1
    if not adjacent or len(figures) - len(others) < 2 or not set(figures) & set(spare):
        return
    across = Sample([[line[i]] for line in sample for i in figures if i < len(line)], 0).numbers
    down = [number for index in figures for number in cells[index].numbers]
    evident = is_rising(across) or is_rising(down) or (len(figures) > 4 and not others)
    if _all_are_times(table, len(figures) > 2 and (evident or len(sample) == 1)):
        for index in set(figures) & set(spare):
            table.use("times", index, say=False)


def unpacked(table: Table, key: str) -> Table | None:
    """The table with a row for each time in a block, and for each in a cell that lists several."""
    indices = sorted([*table.all_of(key), *table.all_of("times")])
    if not indices and table.width == 1:
        indices = [0]
    listed = len(indices) == 1 and _has_lists(table, indices[0])
    if not listed and "times" not in table:
        return None
    for other in table.columns.keys() - _BESIDE:
        message = Message("This column cannot be matched to a block of times. Leave it out.")
        raise table.error(message, table.layout.header_row, other)
    if indices[0] in table.unused:
        table.use(key, indices[0], say=False)
    beside = [name for name in ("unit", "end") if name in table]
    titles = [table.layout.header(i) for i in (indices[0], *map(table.columns.__getitem__, beside))]
    rows: list[list[Cell]] = [[title or "-" for title in titles]]
    for row in table.rows:
        line = table.grid.rows[row - 1]
        times = [line[i] for i in indices if i < len(line) and not is_open(cell_text(line[i]))]
        times = [*_listed(cell_text(times[0]))] if listed and times else times
        rest = [table.cell(row, name) for name in beside]
        rows += [[time, *rest] for time in times or [""] * ("end" in table)]
        check_extent(len(rows), len(rows))
    table.warn(Message("Every number in the block was read as one time, in a row of its own."))
    return _rearranged(table, rows, dict(enumerate([key, *beside])))


def _listed(text: str) -> list[str]:
    pieces = _BETWEEN.split(text)
    return [each for each in (text.split(",") if len(pieces) == 1 else pieces) if each]


def _has_lists(table: Table, index: int) -> bool:
    """“120, 250, 300” is three times. “120,250,300” may be that too, or 120 million."""
    texts = [cell_text(cell) for cell in Sample(table.sample(), index).cells]
    lists = [
        text
        for text in texts
        if len(pieces := _listed(text)) > 2
        and all(as_number(piece.rstrip("+*")) is not None for piece in pieces)
    ]
    grouped = [text for text in lists if _THOUSANDS.fullmatch(text)]
    if not lists or (grouped == lists and any(map(_ROUND.search, grouped))):
        return False
    if grouped == lists and (table.width > 1 or len(lists) < len(texts) - 1):
        return False
    evident = grouped != lists and all(re.search(r"[、，;；]|, ", text) for text in lists)
    return _all_are_times(table, evident)


def _all_are_times(table: Table, evident: bool) -> bool:
    text = Message(
        "Several numbers stand side by side with no header of their own. Is each of them a time? "
        "If not, choose what each column holds."
    )
    default = "yes" if evident else None
    question = Question(
        "block", Message("Every number is a time"), text, _YES_OR_NO, default=default
    )
    return table.ask(question) != "no"


def _rearranged(table: Table, rows: list[list[Cell]], chosen: Mapping[Any, str | None]) -> Table:
    """Its problems and questions are those of the table that the user sees."""
    grid = replace(table.grid, rows=rows, hidden={}, struck=frozenset(), warnings=())
    meanings = {
        text: meaning
        for (text, meaning), given in zip(
            (table.options.words or {}).items(), table.given, strict=True
        )
        if not (given.leaves_out or given.keeps_only)
    }
    options = replace(table.options, header_row=1, columns=chosen, words=meanings)
    other = Table(grid, table.schema, options)
    other.doubts = table.doubts
    return other
