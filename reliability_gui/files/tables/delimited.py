"""Cells from CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from reliability_gui.files.tables.grid import (
    HEADER_SEARCH_ROWS,
    Cell,
    ChoiceNeededError,
    Grid,
    check_extent,
)
from reliability_gui.files.tables.schema import Schema
from reliability_gui.model.messages import InputError, Message

# In order of preference: a comma may be a decimal mark, and a tab never is anything else.
DELIMITERS = {
    "\t": Message("Tab"),
    ";": Message("Semicolon"),
    ",": Message("Comma"),
    "|": Message("Vertical bar"),
    "，": Message("Full-width comma"),
    "；": Message("Full-width semicolon"),
    " ": Message("Spaces"),
}
_ROWS_PER_STEP = 5_000
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_OPEN_DISTRIBUTION = re.compile(r"\s*[A-Za-z]+\s*\(\s*\w+\s*=[^)]*")


def read_delimited(
    text: str, schema: Schema, delimiter: str | None
) -> Generator[float, None, Grid]:
    """Yields the share that is read so far, and returns the cells."""
    text = text.removeprefix("\ufeff").rstrip("\0\x1a")
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or _find_delimiter(text[:200_000], schema)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ChoiceNeededError(Message("The separator must be one character."), "delimiter")
    stream = io.StringIO(text, newline=None)
    records = _records(stream, delimiter)
    rows: list[list[str]] = []
    cells = 0
    while step := list(islice(records, _ROWS_PER_STEP)):
        rows += step
        cells += sum(map(len, step))
        check_extent(len(rows), cells)
        yield stream.tell() / len(text)
    return Grid(cast(list[list[Cell]], rows), delimiter=delimiter)


def _records(stream: io.StringIO, delimiter: str) -> Iterator[list[str]]:
    taken: list[str] = []  # the lines of the record being read

    def lines() -> Iterator[str]:
        for line in stream:
            line = line.strip() + "\n" if delimiter == " " else line
            taken.append(line)
            yield line

    # Strict, because a stray quotation mark would otherwise swallow the rows after it.
    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    while True:
        number += 1
        taken.clear()
        try:
            row = next(reader)
        except StopIteration:
            return
        except csv.Error:
            row = _loosely(taken, delimiter, number)
        record = "".join(taken)
        if delimiter != " " and (record[0] == " " or f"{delimiter} " in record):
            row = _indented(row, record, delimiter)
        yield _rejoined(row, delimiter) if "=" in taken[0] and delimiter != "\t" else row


def _indented(row: list[str], record: str, delimiter: str) -> list[str]:
    """Puts back the spaces before unquoted cells, which may show the levels of a parts list."""
    mark = re.escape(delimiter)
    starts = re.findall(rf'{mark}(?: *"(?:[^"]|"")*"|( *))[^{mark}]*', delimiter + record)
    if len(starts) != len(row):  # a quotation mark is astray
        return row
    return [cell and spaces + cell for spaces, cell in zip(starts, row, strict=True)]


def _loosely(lines: list[str], delimiter: str, number: int) -> list[str]:
    """A line such as ``"Big" gear`` whose quotation marks pair up, but not around whole cells."""
    if len(lines) == 1 and lines[0].count('"') % 2 == 0:
        with suppress(csv.Error):
            return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    raise InputError(
        Message("A quotation mark in this row is never closed, or a cell is far too long."),
        row=number,
    )


def _rejoined(row: list[str], delimiter: str) -> list[str]:
    """Mends ``weibull(shape=2, scale=9)`` where it was typed without quotation marks."""
    cells: list[str] = []
    index = 0
    while index < len(row):
        last = index
        if _OPEN_DISTRIBUTION.fullmatch(row[index]):
            following = range(index + 1, min(index + 6, len(row)))
            last = next((i for i in following if row[i].rstrip().endswith(")")), index)
            if any("(" in piece or not piece for piece in row[index + 1 : last + 1]):
                last = index
        cells.append(delimiter.join(row[index : last + 1]))
        index = last + 1
    return cells


def _find_delimiter(text: str, schema: Schema) -> str:
    """The one that uncovers the most headers or, failing that, the most regular rows."""

    def merit(delimiter: str) -> tuple[float, ...]:
        rows: list[list[str]] = []
        with suppress(InputError):
            records = _records(io.StringIO(text, newline=None), delimiter)
            rows.extend(islice(filter(None, records), 2 * HEADER_SEARCH_ROWS))
        header, named = schema.find_header(rows)
        if delimiter == " " and not _is_spaced(rows[header - 1 :] if named else []):
            return (-1,)
        if named:
            width = len(rows[header - 1])
            return named, -sum(len(row) > width for row in rows[header:]), width
        width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
        return 0, count / len(rows) if width > 1 else 0

    return max(DELIMITERS, key=merit)


def _is_spaced(rows: list[list[str]]) -> bool:
    """Spaces also stand within cells, so they separate only a full block with no other mark."""
    cells = "".join(cell for row in rows for cell in row)
    is_block = len(rows) > 1 and len({len(row) for row in rows}) == 1 and len(rows[0]) > 1
    return is_block and not any(mark in cells for mark in DELIMITERS if mark != " ")
