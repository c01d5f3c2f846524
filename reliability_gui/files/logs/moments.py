"""When each order happened, and the hours between its timestamps."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from reliability_gui.files import dates
from reliability_gui.files.logs.columns import MOMENTS
from reliability_gui.files.logs.time_columns import has_times, is_clock_column, year_month_day
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import Cell, ChoiceNeededError, cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT, column_of
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.work_orders import DateOrder

DATE_ORDER = "date-order"
ROWS_PER_STEP = 2000
_MIDNIGHT, _DAY, _HOUR = time(), timedelta(days=1), timedelta(hours=1)


class _Source(NamedTuple):
    """The columns of one moment."""

    day: tuple[int, ...]  # one column, or year, month and day, or none
    clock: int | None
    is_timed: bool  # it has times of day, in either column


class Moments:
    """Call `settle` first: it finds the order of day and month, or asks for it."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._order: DateOrder | None = None
        self._readings: dict[Cell, dates.Readings] = {}
        self._clocks: dict[Cell, timedelta | None] = {}
        self._sources = {key: self._source(key) for key in MOMENTS if key in table}
        self._dated = [key for key, source in self._sources.items() if source.day]
        if not self._dated:
            raise table.missing("date")
        self._latest = date.today() + _DAY  # the plant may be a time zone ahead

    def settle(self) -> Steps[bool]:
        """Says whether the dates can be read."""
        table, converted = self._table, set()
        for key in self._dated:
            indices, has_date = self._sources[key].day, False
            for done, row in enumerate(table.rows):
                if done % ROWS_PER_STEP == 0:
                    yield done / len(table.rows)
                cell = self._date_cell(row, indices)
                if isinstance(cell, date) and key == self._dated[0]:
                    converted.add(cell.replace(year=2000, month=1))
                has_date = bool(dates.plain_moment(cell) or self._read(cell)) or has_date
            if not has_date and key == self._dated[0]:
                text = Message(
                    "Nothing in this column is a date, such as 2024-03-05 or 2024年3月5日."
                )
                raise table.error(text, table.rows[0], key)
        texts = [(cell, found) for cell, found in self._readings.items() if isinstance(cell, str)]
        if dates.looks_swapped([*texts, *((cell, {}) for cell in converted)]):
            message = Message(
                "Excel holds the dates up to the 12th as dates and the later ones as text, so it "
                "has probably swapped days and months. Import the original export instead, without "
                "saving it in Excel."
            )
            raise table.error(message, None, self._dated[0])
        evidence = dates.weigh(texts)
        self._order = evidence.proven
        if evidence.question:
            choices = {order.value: order.label for order in evidence.possible}
            title, lasting = Message("Order of the dates"), not evidence.mixed
            question = Question(DATE_ORDER, title, evidence.question, choices, lasting=lasting)
            if (answer := table.ask(question, None, self._dated[0])) is None:
                return False
            self._order = DateOrder(answer)
        return True

    def title(self, key: str) -> str:
        source = self._sources[key]
        return self._table.layout.title(source.day[0] if source.clock is None else source.clock)

    def can_time(self, start: str, end: str) -> bool:
        """Dates alone give no hours: an order can stay open for days while the machine runs."""
        return all(key in self._sources and self._sources[key].is_timed for key in (start, end))

    def is_blank(self, row: int) -> bool:
        return all(_is_void(self._date_cell(row, self._sources[key].day)) for key in self._dated)

    def when(self, row: int, dated_by: int) -> datetime:
        """The row's time of day, on the first of the dates in the row `dated_by`."""
        cells = ((key, self._date_cell(dated_by, self._sources[key].day)) for key in self._dated)
        key, cell = next((pair for pair in cells if not _is_void(pair[1])), (self._dated[0], ""))
        moment = self._day(cell)
        if moment.date() > self._latest:
            raise InputError(Message("The date {date} is in the future.", date=moment.date()))
        source = self._sources[key if key == "date" or "date" not in self._sources else "date"]
        clock = self._clock(row, source)
        return moment if clock is None else datetime.combine(moment, _MIDNIGHT) + clock

    def hours(self, row: int, start: str, end: str, when: datetime) -> float | None:
        """None where a timestamp is blank. A clock time without a date may be past midnight."""
        first = self._timestamp(row, start, when)
        last = first and self._timestamp(row, end, first)
        if first is None or last is None:
            return None
        if last < first:
            raise InputError(Message("The end is before the start."))
        return (last - first) / _HOUR

    def _timestamp(self, row: int, key: str, after: datetime) -> datetime | None:
        source = self._sources[key]
        cell, clock = self._date_cell(row, source.day), self._clock(row, source)
        if source.clock is None and not dates.plain_moment(cell):
            clock = dates.time_of_day(cell)  # people leave out the date where it is the same
            cell = cell if clock is None else ""
        if clock is None:
            if source.clock is not None or _is_void(cell):
                return None
            moment = self._day(cell)
            is_bare = isinstance(cell, str) and ":" not in cell and moment.time() == _MIDNIGHT
            return None if is_bare else moment
        if not _is_void(cell):
            return datetime.combine(self._day(cell), _MIDNIGHT) + clock
        moment = datetime.combine(after, _MIDNIGHT) + clock
        return moment if moment >= after else moment + _DAY

    def _source(self, key: str) -> _Source:
        table, sample = self._table, self._table.sample()
        clocks = [i for i in table.all_of(key) if is_clock_column(column_of(sample, i))]
        days = [index for index in table.all_of(key) if index not in clocks]
        spread = year_month_day(table.layout.headers)
        is_spread = bool(spread) and sorted(spread) == days
        for same in [clocks] if is_spread else [days, clocks]:
            if len(same) > 1:
                first, second = map(table.layout.title, same[:2])
                message = Message(
                    "Columns {first} and {second} both give “{name}”. Leave one of them out.",
                    first=f"“{first}”",
                    second=f"“{second}”",
                    name=table.schema.by_key[key].label,
                )
                error = ChoiceNeededError(message, "columns", f"{second}={LEAVE_OUT}")
                raise table.placed(error, table.layout.header_row, None)
        timed = bool(clocks) or has_times(column_of(sample, days[0]))
        return _Source(spread if is_spread else tuple(days), next(iter(clocks), None), timed)

    def _date_cell(self, row: int, indices: tuple[int, ...]) -> Cell:
        if len(indices) == 1:
            return self._cell(row, indices[0])
        parts = (self._table.shown(row, index).rstrip("年月日") for index in indices)
        return "-".join(parts).strip("-")

    def _cell(self, row: int, index: int | None) -> Cell:
        line = self._table.grid.rows[row - 1]
        if index is None or index >= len(line):
            return ""
        cell = line[index]
        return self._table.shown(row, index) if isinstance(cell, str) else cell

    def _read(self, cell: Cell) -> dates.Readings:
        if cell not in self._readings:
            self._readings[cell] = dates.readings(cell)
        return self._readings[cell]

    def _day(self, cell: Cell) -> datetime:
        return dates.plain_moment(cell) or dates.chosen_reading(cell, self._read(cell), self._order)

    def _clock(self, row: int, source: _Source) -> timedelta | None:
        cell = self._cell(row, source.clock)
        if cell not in self._clocks:
            self._clocks[cell] = dates.time_of_day(cell)
        return self._clocks[cell]


def _is_void(cell: Cell) -> bool:
    return isinstance(cell, str) and cell_text(cell).casefold() in PLACEHOLDERS
