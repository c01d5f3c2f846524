"""Whole columns as arrays, read in steps: counts, words, and times with their marks and units."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability_gui.files.life.headers import as_number, is_open
from reliability_gui.files.life.words import STATUS_WORDS
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.measures import PIECES, measure, plain
from reliability_gui.files.tables.remarks import REMARKS_SHARE
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.life_data import FAILED, SUSPENDED
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.numbers import format_number
from reliability_gui.model.records import Floats, Integers

Mask = NDArray[np.bool_]

# Within one family a conversion is certain. A day may be 24 running hours, or one shift.
_FAMILIES = (
    {"h": 3600.0, "min": 60.0, "s": 1.0},
    {"days": 1.0, "weeks": 7.0},
    {"months": 1.0, "years": 12.0},
    {"km": 1.0, "miles": 1.609344},
)
_NUMBER = r"(?:\d[\d.,' ]*\d|\d|\.\d+)(?:e[+-]?\d+|\s*[x×*]\s*10\^\d+)?"
_AMOUNT = re.compile(rf"({_NUMBER})\s*([^\W\d_]*)", re.IGNORECASE)
_POWER = re.compile(r"\s*[x×*]\s*10\^", re.IGNORECASE)
_A = rf"{_NUMBER}\s*[^\W\d_]*?"
_ENDLESS = r"\+?inf(?:inity)?|\+?∞"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?:[>≥]=?|over|above|more than|大于|超过)\s*(?P<low>{_A})",
        rf"(?P<low>{_A})\s*(?:[+*†→~-]|\(\+\)|及?以上|(?:and|or) (?:over|more|above))",
        rf"(?:[<≤]=?|under|below|less than|up to|小于)\s*(?P<high>{_A})",
        rf"(?P<high>{_A})\s*(?:及?以[下内]|or less)",
        rf"[(\[]?(?P<low>{_A})\s*(?:[-~—〜至到]+|to|\.\.|<=? ?t ?[<≤]=?)\s*"
        rf"(?:{_ENDLESS}|(?P<high>{_A}))[)\]]?",
        rf"[(\[](?P<low>{_A})\s*[,;]\s*(?:{_ENDLESS}|(?P<high>{_A}))[)\]]",
    )
]
_WITH_STATUS = re.compile(rf"({_NUMBER})\s*\(?([^\W\d_]+)\)?")


class Times(NamedTuple):
    """What each cell says of a life: it ended at `low`, or else after `low` and by `high`."""

    low: Floats  # NaN for a blank, and infinite for Inf
    high: Floats  # NaN for a plain time, and infinite for a part that had not failed


class _Reading(NamedTuple):
    low: float
    high: float = np.nan
    unit: str = ""


class Cells:
    """Reads a table's columns. All its times come in one `unit`, the first that is met."""

    def __init__(self, table: Table) -> None:
        self.table, self.rows = table, np.array(table.rows, dtype=np.int64)
        self.unit = ""
        self._share = REMARKS_SHARE

    def refuse(self, faulty: Mask, key: str | None, cause: Message) -> None:
        """Keeps the problem for the first few of the faulty rows."""
        for row in self.rows[faulty][:5].tolist():
            self.table.refuse(self.table.error(cause, row, key))

    def settled(self) -> None:
        """Stops here if there are problems, since whatever follows would only repeat them."""
        if self.table.doubts.problems:
            raise self.table.doubts.problems[0]

    def counts(self, key: str, blank: float) -> Steps[Floats]:
        """Whole numbers, with `blank` for an empty cell and where there is no such column."""
        values = np.full(len(self.rows), np.nan)
        for start, rows in self._steps(key):
            values[start : start + len(rows)] = self.table.numbers(key, rows)
            yield self._share
        faulty = (values < 0) | (values % 1 > 0)
        self.refuse(faulty, key, Message("A count must be a whole number, 0 or more."))
        return np.where(np.isnan(values), blank, values)

    def texts(self, key: str) -> Steps[tuple[list[str], Integers]]:
        """The distinct texts of a column, and each row's place among them."""
        places: dict[str, int] = {} if key in self.table else {"": 0}
        index = np.zeros(len(self.rows), dtype=np.int64)
        for start, rows in self._steps(key):
            texts = self.table.texts(key, rows)
            own = {text: places.setdefault(text, len(places)) for text in dict.fromkeys(texts)}
            index[start : start + len(rows)] = [own[text] for text in texts]
            yield self._share
        return list(places), index

    def plain_times(self, key: str) -> Steps[Floats]:
        """Times that can have no mark."""
        low, high = yield from self.times(key)
        self.refuse(~np.isnan(high), key, Message("A plain time is needed here, with no mark."))
        return low

    def times(self, key: str) -> Steps[Times]:
        table = self.table
        values = np.full((2, len(self.rows)), np.nan)
        by_unit: dict[str, list[int]] = defaultdict(list)
        for start, rows in self._steps(key):
            if (quick := table.figures.plain_numbers(key, rows)) is not None:
                values[0, start : start + len(rows)] = quick
            for place, row in enumerate(rows if quick is None else (), start):
                try:
                    values[0, place], values[1, place], unit = self._cell(row, key)
                    by_unit[unit].append(place)
                except InputError as error:
                    table.refuse(table.placed(error, row, key))
            yield self._share
        if key in table:
            self._convert(key, values, by_unit)
        return Times(*values)

    def _steps(self, key: str) -> Iterator[tuple[int, list[int]]]:
        """Each column takes a part of the work that is left, since their number is not known."""
        first, rows = self._share, self.table.rows
        for start in range(0, len(rows) if key in self.table else 0, ROWS_PER_STEP):
            self._share = first + 0.5 * (1 - first) * min(1, (start + ROWS_PER_STEP) / len(rows))
            yield start, rows[start : start + ROWS_PER_STEP]

    def _cell(self, row: int, key: str) -> _Reading:
        table = self.table
        if isinstance(table.cell(row, key), str):
            text = plain(table.text(row, key)[:80])
            if re.fullmatch(_ENDLESS, text, re.IGNORECASE):
                return _Reading(np.inf)
            if STATUS_WORDS.get(word(text)) == SUSPENDED and key == "time" and len(text) > 1:
                return _Reading(np.nan, np.inf)
            if is_open(text):
                return _Reading(np.nan)
            if as_number(text) is None and (marked := self._marked(text, key)):
                return marked
        amount = table.figures.amount(row, key)
        if amount is None:
            return _Reading(np.nan)
        if amount.unit in ("%", PIECES):
            raise InputError(Message("“{text}” is not a time.", text=excerpt(table.text(row, key))))
        return _Reading(amount.value, unit=amount.unit)

    def _marked(self, text: str, key: str) -> _Reading | None:
        """A cell such as 1500+, >1500, 0-500 or 1500 (suspended)."""
        if match := _WITH_STATUS.fullmatch(text):
            is_seconds = match[2] == "s" or measure(self.table.unit(key)).label == "s"
            status = STATUS_WORDS.get(word(match[2]))
            if status in (FAILED, SUSPENDED) and not (is_seconds and word(match[2]) == "s"):
                time, unit = self._amount(match[1], key)
                return _Reading(time, np.inf if status == SUSPENDED else np.nan, unit)
        if _POWER.search(text) and _AMOUNT.fullmatch(text):
            time, unit = self._amount(text, key)
            return _Reading(time, unit=unit)
        if not (match := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)):
            return None
        ends = match.groupdict()
        tail = _AMOUNT.fullmatch((ends.get("high") or "0").strip())
        shared = tail[2] if tail else ""  # in 1-2万, the unit holds for both ends
        low, unit = self._amount(ends.get("low") or "0", key, shared)
        high, other = self._amount(ends["high"], key) if ends.get("high") else (np.inf, unit)
        if "*" in text and not _POWER.search(text):
            self.table.warn(Message("Times marked with * were read as those of unfailed parts."))
        return _Reading(low, high, unit) if other == unit else None

    def _amount(self, text: str, key: str, unit: str = "") -> tuple[float, str]:
        match = _AMOUNT.fullmatch(text.strip())
        spelt = (match[2] if match else "") or unit
        if not match or (spelt and not measure(spelt).is_known):
            raise InputError(Message("“{text}” is not a number.", text=excerpt(text)))
        column = measure(self.table.unit(key))
        factor, label = measure(spelt) if spelt else column
        if factor != 1 and not spelt:
            message = Message(
                "As its header says, the column “{name}” was multiplied by {factor}.",
                name=self.table.layout.title(self.table.columns[key]),
                factor=format_number(factor),
            )
            self.table.warn(message)
        value = self.table.figures.parse(_POWER.sub("e", match[1]))
        return float(f"{value * factor:.15g}"), label or column.label

    def _convert(self, key: str, values: Floats, by_unit: dict[str, list[int]]) -> None:
        """Brings each cell to the column's unit, and then the column to that of the others."""
        table, shown = self.table, [unit for unit in by_unit if unit]
        unit = measure(table.unit(key)).label
        if shown and not unit:
            bare = np.isfinite(values[0]) & (values[0] != 0)
            bare[[place for each in shown for place in by_unit[each]]] = False
            unit = (self._ask_unit(key, shown) if bare.any() else None) or shown[0]
        for each in shown:
            if each != unit:
                values[:, by_unit[each]] *= self._factor(each, unit, key)
        if unit and self.unit and unit != self.unit:
            if not any({unit, self.unit} <= family.keys() for family in _FAMILIES):
                message = Message(
                    "This column is in “{unit}” and another in “{other}”. Give all times in one "
                    "unit.",
                    unit=unit,
                    other=self.unit,
                )
                raise table.error(message, table.layout.header_row, key)
            values *= self._factor(unit, self.unit, key)
        self.unit = self.unit or unit

    def _ask_unit(self, key: str, shown: list[str]) -> str | None:
        text = Message(
            "Some times show a unit, such as “{unit}”, and others none. Choose the unit of those.",
            unit=shown[0],
        )
        choices = {unit: unit for unit in (*shown, "h")}
        question = Question("unit", Message("Times with no unit are in"), text, choices)
        return self.table.ask(question, key=key)

    def _factor(self, unit: str, wanted: str, key: str) -> float:
        self.table.warn(
            Message("Times in “{unit}” were converted to “{other}”.", unit=unit, other=wanted)
        )
        for family in _FAMILIES:
            if unit in family and wanted in family:
                return family[unit] / family[wanted]
        own, other = (
            _FAMILIES[0].get(each, 0) / 3600 or self.table.figures.hours_in(each, key)
            for each in (unit, wanted)
        )
        return own / other
