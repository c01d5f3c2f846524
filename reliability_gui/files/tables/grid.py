"""The cells of a table as they are in the file, before any meaning is given to them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, Literal

from reliability_gui.model.messages import InputError, LimitError, Message
from reliability_gui.model.numbers import DecimalMark, exact, format_number

MAX_ROWS = 2_000_000
MAX_CELLS = 30_000_000
HEADER_SEARCH_ROWS = 50

Option = Literal[
    "sheet", "encoding", "delimiter", "decimal", "one_means", "columns", "words", "answers"
]
OneMeans = Literal["failed", "suspended"]
Hidden = Literal["filter", "outline", "hand"]  # what hides a row


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices. Whatever is None is found from the file."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    header_row: int | None = None  # counted from 1; 0 where the table has no header
    # A column's index, header or letter to its key. None leaves the column out.
    columns: Mapping[Any, str | None] | None = None
    one_means: OneMeans | None = None  # in a status column of 0 and 1
    # A cell's text to its meaning. "HEADER:CELL" holds for that column alone.
    words: Mapping[str, str] | None = None
    answers: Mapping[str, str] | None = None  # by the key of the question


AUTOMATIC = ReadOptions()


class ChoiceNeededError(InputError):
    """The file can be read in more than one way, and one of the `ReadOptions` would settle it.

    For columns, words and answers, `pattern` shows what to give, as in ``C=failed|suspended``.
    """

    def __init__(self, message: Message, option: Option, pattern: str = "", **place: Any) -> None:
        super().__init__(message, **place)
        self.option, self.pattern = option, pattern


@dataclass(frozen=True)
class Pasted:
    """Text from the clipboard, as a source of cells."""

    text: str


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value. It is an error only in a column that is read."""

    shown: str
    cause: Message


class Padded(float):
    """A number that its sheet shows with padding zeros, as in the codes 1.10 and 007."""

    shown: str


class Measured(float):
    """A number that its cell's format shows with a unit, as in 50% and 30 days.

    `number` is what stands before the unit, without rounding: 50 where the cell holds 0.5.
    """

    number: float
    unit: str

    @classmethod
    def of(cls, value: float, unit: str) -> "Measured":
        cell = cls(value)
        cell.number, cell.unit = float(f"{100 * value:.15g}") if unit == "%" else value, unit
        return cell

    @property
    def shown(self) -> str:
        return exact(self.number) + ("%" if self.unit == "%" else f" {self.unit}")


Cell = str | float | int | bool | datetime | date | time | timedelta | Unreadable


@dataclass(frozen=True)
class Grid:
    """``rows[0]`` is row 1: empty rows are kept, so that row numbers are the user's.

    Rows differ in length, and a blank cell is "". Only a workbook has cells other than text.
    """

    rows: list[list[Cell]]
    file: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    delimiter: str | None = None
    warnings: tuple[Message, ...] = ()
    # Row number and column index of each cell that repeats the merged cell above it.
    merged: frozenset[tuple[int, int]] = frozenset()
    # For a cell that is merged across, by row number and column index: its last column's index.
    spans: Mapping[tuple[int, int], int] = field(default_factory=dict)
    # The indent that a cell's format gives it, by row number and column index. 0 is not listed.
    indents: Mapping[tuple[int, int], int] = field(default_factory=dict)
    outline: Mapping[int, int] = field(default_factory=dict)  # the level of each grouped row
    hidden: Mapping[int, Hidden] = field(default_factory=dict)  # by row number
    struck: frozenset[int] = frozenset()  # the rows whose text is all struck through


_CONTROL_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")


def unescaped(text: str) -> str:
    """A workbook's text with the characters that XML cannot hold put back."""
    if "_x" not in text:
        return text
    return _CONTROL_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def cell_text(cell: Cell) -> str:
    """A cell much as the spreadsheet shows it, without the blanks around it."""
    if isinstance(cell, str):
        return cell.strip().strip("\u200b\ufeff").strip()
    if isinstance(cell, Padded | Measured | Unreadable):
        return cell.shown
    if isinstance(cell, float):
        return exact(cell)
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell)


def is_blank(row: Sequence[Cell]) -> bool:
    return not any(map(cell_text, row))


def column_letter(index: int) -> str:
    """A for column 0, AA for column 26."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise LimitError(
            Message(
                "A table can have at most {rows} rows and {cells} cells.",
                rows=format_number(MAX_ROWS),
                cells=format_number(MAX_CELLS),
            )
        )
