"""What a table of records holds besides them: totals, footnotes and columns of unknown meaning."""

import re
from collections.abc import Container, Iterator

import numpy as np

from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.messages import Message, join_list
from reliability_gui.model.records import Integers

_TOTAL = re.compile(
    rf"^\s*(?:grand\s+)?(?:{'|'.join(TOTALS)})[\s:：]*$", re.IGNORECASE | re.MULTILINE
)
_FOOTNOTE = re.compile(r"[*#※(（]?\s*[^\W\d_].{3}")
_MOST_FOOTNOTES = 10
_MOST_COLUMNS = 200
REMARKS_SHARE = 0.2


def some_rows(rows: Integers) -> str:
    return join_list(rows, 10)


def unknown_columns(table: Table) -> Iterator[tuple[int, set[str]]]:
    """The index of each column that was not understood, and the words in a sample of its rows."""
    lines = table.sample()
    for index in table.unused[:_MOST_COLUMNS]:
        yield index, {word(cells[index]) for cells in lines if index < len(cells)} - {""}


def leave_out_remarks(table: Table, kind: str, known: Container[str]) -> Steps[None]:
    """Footnotes, and rows that begin with “Total” and have no `known` word in the column `kind`."""
    remarks = []
    for start in range(0, len(table.rows), ROWS_PER_STEP):
        rows = table.rows[start : start + ROWS_PER_STEP]
        lines = [table.grid.rows[row - 1] for row in rows]
        texts = {cell for line in lines for cell in line if isinstance(cell, str)}
        if _TOTAL.search("\n".join(texts)):
            firsts = (next(filter(None, map(cell_text, line)), "") for line in lines)
            found = (row for row, text in zip(rows, firsts, strict=True) if _TOTAL.fullmatch(text))
            remarks += [row for row in found if word(table.text(row, kind)) not in known]
        yield REMARKS_SHARE * start / len(table.rows)
    for row in reversed(table.rows[1:][-_MOST_FOOTNOTES:]):
        filled = [text for text in map(cell_text, table.grid.rows[row - 1]) if text]
        if len(filled) == 1 and _FOOTNOTE.match(filled[0]) and word(filled[0]) not in known:
            remarks.append(row)
        elif row not in remarks:
            break
    if remarks and len(gone := set(remarks)) < len(table.rows):
        table.rows = [row for row in table.rows if row not in gone]
        table.warn(
            Message(
                "These rows hold only a remark or a total and were left out: {rows}.",
                rows=some_rows(np.array(sorted(gone))),
            )
        )
