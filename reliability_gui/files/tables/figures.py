"""A table's numbers: their decimal mark, and their unit and multiplier wherever those stand."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability_gui.files.tables.decimals import is_ambiguous, marks_in
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import Cell, ChoiceNeededError, Measured, cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.measures import (
    CALENDAR_HOURS_IN,
    HOURS_IN,
    PIECES,
    Measure,
    is_life_unit,
    measure,
    noted_unit,
    plain,
)
from reliability_gui.model.cached import cached_property
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.numbers import DecimalMark, exact, format_number, parse_number

if TYPE_CHECKING:
    from reliability_gui.files.tables.table import Table

PLACEHOLDERS = frozenset(
    {"", "-", "--", "–", "—", "——", "－", "/", "n/a", "na", "none", "null", "无"}
)
_CURRENCY = re.compile(r"^(?:[$€£¥￥]|RMB|CNY|USD|EUR)\s*|\s*(?:[$€£¥￥元]|RMB|CNY|USD|EUR)$")
_WITH_UNIT = re.compile(r"([+-]?[\d.,'’ ]*\d(?:[eE][+-]?\d+)?)\s*((?:[×*]|[^\W\d_]|%).*?)\.?")
_PLAIN = {mark: re.compile(rf"[0-9eE+\- \n{mark}]*") for mark in ("", ".", ",")}
_FOOT_ROWS = 10
_PER_HOUR = {label: round(1 / hours) for label, hours in HOURS_IN.items()}


class Amount(NamedTuple):
    """A number with its multiplier taken in, and its unit in one spelling ("" for none)."""

    value: float
    unit: str


class Figures:
    """Reads the numbers of one table. Its errors have no place; `Table.at` gives them one."""

    def __init__(self, table: "Table") -> None:
        self._table = table
        self._units: dict[int, str] = {}  # by column index
        self._noted: set[int] = set()  # the columns that have their unit from a note

    def unit(self, key: str) -> str:
        table, index = self._table, self._table.columns[key]
        if index not in self._units:
            unit = table.schema.unit(table.layout.header(index))
            if not unit and table.schema.by_key[key].content == "number":
                cells = column_of(table.sample(), index)
                shown = {measure(_split(cell)[1]).label for cell in cells if not _is_void(cell)}
                unit = shown.pop() if len(shown) == 1 else ""
            if not unit and key in table.schema.timed:
                unit = self._noted_unit(index)
            self._units[index] = unit
        return self._units[index]

    def _noted_unit(self, index: int) -> str:
        """The unit that a title or a footnote gives for the whole table."""
        table, count = self._table, len(self._table.grid.rows)
        foot = range(max(table.layout.last_row, count - _FOOT_ROWS) + 1, count + 1)
        for row in (*range(1, table.layout.header_row), *foot):
            texts = [text for text in map(cell_text, table.grid.rows[row - 1]) if text]
            is_note = row < table.layout.header_row or len(set(texts)) == 1
            if is_note and (unit := next(filter(None, map(noted_unit, texts)), None)):
                message = Message(
                    "As row {row} says, the column “{name}” was read in “{unit}”.",
                    row=row,
                    name=table.layout.title(index),
                    unit=unit,
                )
                table.warn(message)
                self._noted.add(index)
                return unit
        return ""

    def written(self, row: int, key: str) -> tuple[float, str] | None:
        """The cell's number as it stands, and the unit that the cell itself shows, or ""."""
        table = self._table
        cell = table.cell(row, key)
        if isinstance(cell, Measured):
            return cell.number, cell.unit
        if isinstance(cell, timedelta):
            return cell / timedelta(hours=1), "h"
        if isinstance(cell, date | time):
            raise InputError(
                Message(
                    "Excel holds this cell as a date or a time of day ({text}). "
                    "Format it as a number and type it again.",
                    text=cell_text(cell),
                )
            )
        if not isinstance(cell, str):
            finite = isinstance(cell, float) and math.isfinite(cell)
            return float(cell) if finite else parse_number(cell_text(cell)), ""  # type: ignore[arg-type]
        text = table.text(row, key)
        if text.casefold() in PLACEHOLDERS:
            if any(map(str.isalpha, text)):
                name = table.layout.title(table.columns[key])
                message = Message(
                    "In the column “{name}”, “{text}” was read as a blank cell.",
                    name=name,
                    text=text,
                )
                table.warn(message)
            return None
        if table.schema.by_key[key].content == "money":
            text = _CURRENCY.sub("", text) or text
        number, unit = _split(text)
        return self.parse(number), unit

    def amount(self, row: int, key: str) -> Amount | None:
        """The cell in its own unit, or else in its column's. None where it is blank."""
        if (written := self.written(row, key)) is None:
            return None
        value, own = written[0], measure(written[1])
        if own.factor != 1:
            return Amount(_times(value, own.factor), own.label or measure(self.unit(key)).label)
        column = self._measure(key)
        if own.label and column.factor != 1:
            raise InputError(
                Message(
                    "The cell is in “{unit}” and its column in “{other}”. Keep one of the two.",
                    unit=written[1],
                    other=self.unit(key),
                )
            )
        return Amount(_times(value, column.factor), own.label or column.label)

    def number(self, row: int, key: str) -> float | None:
        if (amount := self.amount(row, key)) is None:
            return None
        content = self._table.schema.by_key[key].content
        if content in ("hours", "calendar") and amount.unit != "%":
            return self.in_hours(amount, key)
        own = amount.unit != measure(self.unit(key)).label
        if (amount.unit == "%" and content != "number") or (
            own and amount.unit != PIECES and content != "money"
        ):
            text = excerpt(self._table.text(row, key))
            raise InputError(Message("“{text}” is not a number.", text=text))
        return amount.value

    def share(self, row: int, key: str) -> float | None:
        """From 0 to 1, or in percent where the cell or the header says so."""
        if (written := self.written(row, key)) is None:
            return None
        value, unit = written
        if measure(unit).label != "%":
            if measure(self.unit(key)).label != "%":
                return self.number(row, key)
            if 0 < value <= 1:  # Excel shows the number 0.9 as 90%
                raise InputError(
                    Message(
                        "Under a header in percent, “{text}” could be {text}% or {whole}%. "
                        "Take the % out of the header, and write shares from 0 to 1.",
                        text=exact(value),
                        whole=format_number(100 * value, 12),
                    )
                )
        return _times(value, 0.01)

    def in_hours(self, amount: Amount, key: str, year: float | None = None) -> float:
        """Asks how long a day or a cycle is. `year` is the hours of a year until the user says."""
        value, unit = amount
        if unit in ("", "h"):
            return value
        table = self._table
        name = table.layout.title(table.columns[key])
        if unit == measure(self.unit(key)).label:
            table.warn(Message("The column “{name}” was converted to hours.", name=name))
        if unit in _PER_HOUR:
            return value / _PER_HOUR[unit]
        if table.schema.by_key[key].content == "calendar" and unit in CALENDAR_HOURS_IN:
            return value * CALENDAR_HOURS_IN[unit]
        return value * self.hours_in(unit, key, year if unit == "years" else None)

    def hours_in(self, unit: str, key: str, default: float | None = None) -> float:
        """The running hours in one of the unit, as the user answers. 1 while that is awaited."""
        table, shown = self._table, _UNIT_NAMES.get(unit, unit)
        text = Message(
            "It is not certain how many running hours one “{unit}” is. Enter that, or give "
            "these times in h, min or s.",
            unit=shown,
        )
        title = Message("Running hours in one “{unit}”", unit=shown)
        name = unit.removesuffix("s") if is_life_unit(unit) else "unit"
        preset = None if default is None else exact(default)
        question = Question(f"hours-per-{name}", title, text, typed="number", default=preset)
        if answer := table.ask(question, table.layout.header_row, key):
            hours = format_number(float(answer), 6)
            table.warn(Message("One “{unit}” was taken as {hours} h.", unit=shown, hours=hours))
        return float(answer or 1)

    def hours(self, value: float, key: str) -> float:
        """In hours, a time in the column's unit that stood inside a longer cell."""
        column = self._measure(key)
        return self.in_hours(Amount(_times(value, column.factor), column.label), key)

    def plain_numbers(self, key: str, rows: Sequence[int]) -> NDArray[np.float64] | None:
        """`number` for many rows at once, where all are bare numbers or blanks; else None."""
        table = self._table
        index, cells = table.columns[key], table.grid.rows
        column = measure(self.unit(key))
        is_time = table.schema.by_key[key].content in ("hours", "calendar")
        if column.factor != 1 or (is_time and column.label not in ("", "h")):
            return None
        try:
            texts: list[str] = [cells[row - 1][index] for row in rows]  # type: ignore[misc]
            joined = "\n".join(texts)
            if _PLAIN[""].fullmatch(joined) or _PLAIN[self._certain_mark].fullmatch(joined):
                if "," in joined:
                    texts = [text.replace(",", ".") for text in texts]
                values = np.array([float(text or "nan") for text in texts])
                return None if np.isinf(values).any() else values
        except (IndexError, TypeError, ValueError):
            pass  # short rows, a workbook's cells or bad numbers: these need the careful way
        return None

    def _measure(self, key: str) -> Measure:
        table, column = self._table, measure(self.unit(key))
        if column.factor != 1 and table.columns[key] not in self._noted:
            table.warn(
                Message(
                    "As its header says, the column “{name}” was multiplied by {factor}.",
                    name=table.layout.title(table.columns[key]),
                    factor=format_number(column.factor),
                )
            )
        return column

    @cached_property
    def decimal(self) -> DecimalMark | None:
        """The table's decimal mark; None where its numbers show neither, or both."""
        if chosen := self._table.options.decimal:
            return chosen
        return next(iter(self._marks)) if len(self._marks) == 1 else None

    @property
    def _certain_mark(self) -> str:
        """The mark that `parse` takes for the decimal mark without a word, or ""."""
        return self.decimal or (
            "." if self._table.grid.delimiter == "," and not self._marks else ""
        )

    def parse(self, text: str) -> float:
        """A number in this table's spelling. One that could be two numbers is refused."""
        table = self._table
        if table.options.decimal or not is_ambiguous(text):
            return parse_number(text, self.decimal)
        narrow = unicodedata.normalize("NFKC", text)
        small, large = sorted((parse_number(text, "."), parse_number(text, ",")))
        if self.decimal == "," and "." in narrow:  # one stray comma must not do this unnoticed
            table.warn(
                Message(
                    "The table has decimal commas, so numbers such as 1.500 were read as "
                    "thousands. If that is wrong, choose the point as the decimal mark."
                )
            )
        if self.decimal:
            return parse_number(text, self.decimal)
        # Semicolons separate cells where the comma is the decimal mark.
        if "," in narrow or self._marks or table.grid.delimiter == ";":
            raise ChoiceNeededError(
                Message(
                    "“{text}” could be {small} or {large}, and the other numbers do not settle "
                    "which. Choose the decimal mark.",
                    text=excerpt(text),
                    small=exact(small),
                    large=exact(large),
                ),
                "decimal",
            )
        if table.grid.delimiter != "," and narrow.endswith("0"):
            table.warn(
                Message(
                    "Numbers such as 1.500 were read with a decimal point. If the point "
                    "separates thousands, choose the comma as the decimal mark."
                )
            )
        return small

    @cached_property
    def _marks(self) -> set[DecimalMark]:
        """In a long table, of a sample: a number with the other mark is refused where it stands."""
        table = self._table
        keys = table.layout.keys.items()
        indices = [index for index, key in keys if table.schema.by_key[key].content != "text"]
        cells = (row[index] for row in table.sample() for index in indices if index < len(row))
        return marks_in(cell for cell in cells if isinstance(cell, str))


_UNIT_NAMES = {
    "days": Message("day"),
    "weeks": Message("week"),
    "months": Message("month"),
    "years": Message("year"),
    "shifts": Message("shift"),
    "cycles": Message("cycle"),
}


def _is_void(cell: Cell) -> bool:
    return cell_text(cell).casefold() in PLACEHOLDERS


def _split(cell: Cell) -> tuple[str, str]:
    """A cell's number and its unit. Text that ends in anything but a known unit stays whole."""
    text = cell_text(cell)
    if isinstance(cell, Measured):
        return exact(cell.number), cell.unit
    if len(text) < 50 and not text.replace(".", "").isdecimal():
        match = _WITH_UNIT.fullmatch(plain(text))
        if match and measure(match[2]).is_known:
            return match[1], match[2]
    return text, ""


def _times(value: float, factor: float) -> float:
    """The product without its rounding error: 1.1 thousand is 1100."""
    return value if factor == 1 else float(f"{value * factor:.15g}")
