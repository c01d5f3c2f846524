"""An order's meter reading, cost, downtime and repair time. A bad one costs only itself."""

import re
from datetime import datetime, time
from statistics import median

from reliability_gui.files import dates
from reliability_gui.files.logs.moments import Moments
from reliability_gui.files.logs.time_columns import DURATIONS, is_clock_column, says_length
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import Cell, ChoiceNeededError, cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.measures import measure, plain
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.work_orders import Remark

KEYS = ("meter", "downtime", "cost", "repair_time")  # in the order of `Order`
# Of two pairs of timestamps for one key, the later is the better.
_TIMESTAMPS = (
    ("downtime", ("date", "finished")),
    ("downtime", ("date", "restored")),
    ("repair_time", ("started", "finished")),
)
_LONG_AS_CLOCK = 6 * 3600  # seconds; few stops are so long, and few clock times so early
_LONG_AS_HOURS = 15  # a usual stop of this many is more likely counted in minutes
_COLONS = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_UNTIL = re.compile(r"[-–—~至到]+|\bto\b")
_SPELLED = re.compile(
    r"(?:(\d+)\s*(?:d|days?|天)\s*)?(?:(\d+)\s*(?:h|hrs?|hours?|个?小时|时)\s*)?"
    r"(?:(\d+)\s*(?:m|mins?|minutes?|分钟?))?"
)


class Amounts:
    def __init__(self, table: Table, moments: Moments) -> None:
        self._table, self._moments = table, moments
        self.remarks: list[Remark] = []
        self._known: dict[tuple[str, Cell], float | None] = {}
        self._factors = {key: self._factor(key) for key in KEYS if key in table}
        self._timed = {
            key: pair
            for key, pair in _TIMESTAMPS
            if not self._factors.get(key) and moments.can_time(*pair)
        }
        for key, (start, end) in self._timed.items():
            message = Message(
                "{column} was taken as the time from “{start}” to “{end}”.",
                column=table.schema.by_key[key].label,
                start=moments.title(start),
                end=moments.title(end),
            )
            table.warn(message)

    def of(self, row: int, when: datetime) -> list[float | None]:
        values: list[float | None] = []
        for key in KEYS:
            try:
                if key in self._timed:
                    values.append(self._moments.hours(row, *self._timed[key], when))
                else:
                    values.append(self._number(row, key) if self._factors.get(key) else None)
            except ChoiceNeededError:
                raise
            except InputError as error:
                name = self._table.schema.by_key[key].label
                text = Message("{column} was left out. {cause}", column=name, cause=error.message)
                self.remarks.append(Remark(row, text))
                values.append(None)
        return values

    def _number(self, row: int, key: str) -> float | None:
        cell = self._table.cell(row, key)
        if type(cell) in (str, float, int) and (key, cell) in self._known:
            return self._known[key, cell]
        value = self._length(cell, key) if key in DURATIONS else None
        if value is None and (value := self._table.number(row, key)) is not None:
            if value < 0:
                raise InputError(Message("It is negative."))
            value *= self._factors[key] if _is_bare(cell) else 1
        if key != "meter" and type(cell) in (str, float, int):
            self._known[key, cell] = value
        return value

    def _length(self, cell: Cell, key: str) -> float | None:
        """Hours written as 2:30, as 1 h 30 min, or as 23:00–01:30."""
        if not isinstance(cell, str | time):
            return None
        text = plain(cell_text(cell)).casefold()
        clocks = [dates.time_of_day(part) for part in _UNTIL.split(text)]
        if len(clocks) == 2 and clocks[0] is not None and clocks[1] is not None:
            return (clocks[1] - clocks[0]).total_seconds() / 3600 % 24
        if match := _COLONS.fullmatch(text):
            if match[3] or measure(self._table.unit(key)).label != "min":
                return int(match[1]) + int(match[2]) / 60 + int(match[3] or 0) / 3600
        elif text and (match := _SPELLED.fullmatch(text)):
            days, hours, minutes = map(int, match.groups("0"))
            return 24 * days + hours + minutes / 60
        return None

    def _factor(self, key: str) -> float:
        """The hours in a bare 1 of the column; 0 where it turns out to hold clock times."""
        table, index = self._table, self._table.columns[key]
        if key not in DURATIONS or measure(table.unit(key)).is_known:
            return 1.0
        cells, name = column_of(table.sample(), index), table.layout.title(index)
        title, prefix = table.schema.by_key[key].label, key.replace("_", "-")
        if is_clock_column(cells):
            lengths = [each.total_seconds() for each in map(dates.time_of_day, cells) if each]
            if says_length(name) or index in table.layout.chosen or not lengths:
                return 1.0
            if median(lengths) < _LONG_AS_CLOCK:
                return 1.0
            text = Message(
                "In the column “{name}”, {cell} could be a length of time or a time of day.",
                name=name,
                cell=cell_text(cells[0]),
            )
            choices = {"length": Message("A length of time"), "clock": Message("A time of day")}
            return float(
                table.ask(Question(f"{prefix}-is", title, text, choices), None, key) == "length"
            )
        texts = [cell_text(cell) for cell in cells if _is_bare(cell)]
        whole = [int(text) for text in texts if text.isdecimal() and len(text) < 10 and int(text)]
        if 2 * len(whole) > len(texts) and median(whole) >= _LONG_AS_HOURS:
            text = Message(
                "The column “{name}” has no unit, and {cell} could be hours or minutes.",
                name=name,
                cell=whole[0],
            )
            choices = {"h": Message("h"), "min": Message("min")}
            answer = table.ask(Question(f"{prefix}-unit", title, text, choices), None, key)
            return 1 / 60 if answer == "min" else 1.0
        return 1.0


def _is_bare(cell: Cell) -> bool:
    """Whether the cell is a number without a unit of its own."""
    return bool(re.fullmatch(r"[\d.,' ]+", plain(cell_text(cell))))
