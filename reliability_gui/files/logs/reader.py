"""Reading a log of work orders. A bad row is listed with its cause and does not stop the rest."""

from collections.abc import Generator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from pathlib import Path
from re import fullmatch

from reliability_gui.files import dates
from reliability_gui.files.bundled import resource
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import (
    AUTOMATIC,
    Cell,
    ChoiceNeededError,
    ReadOptions,
    cell_text,
)
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.schema import Column, Content, Schema
from reliability_gui.files.tables.table import Table
from reliability_gui.files.translations import ENGLISH, current_language
from reliability_gui.model.messages import InputError, LimitError, Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import DateOrder, Log, Order, Remark, name_key

MAX_ORDERS = 200_000
_ROWS_PER_STEP = 500


def _column(key: str, label: Message, aliases: str, content: Content = "text") -> Column:
    return Column(key, label, tuple(aliases.split("|")), content, key in ("date", "unit", "kind"))


COLUMNS = (
    _column(
        "date",
        Message("Date"),
        "日期|date and time|date time|work date|order date|failure date|repair date|completed|"
        "date completed|completion date|reported|date reported|维修日期|故障日期|工单日期|"
        "发生日期|完成日期|报修日期|更换日期|故障时间|发生时间|报修时间|日期时间|时间",
    ),
    _column(
        "asset",
        Message("Asset"),
        "设备编号|asset id|asset no|asset number|machine|machine id|machine no|equipment|"
        "equipment id|equipment no|serial number|设备|设备号|设备编码|设备名称|资产|资产编号|"
        "机床|机床编号|机台|机台号",
    ),
    _column(
        "unit",
        Message("Unit"),
        "部件|part|part name|component|item|unit name|unit code|单元|部件名称|零件|零件名称|"
        "零部件|故障部件|故障部位|更换部件|维修部位",
    ),
    _column(
        "kind",
        Message("Kind of work"),
        "维修类型|kind of work|work type|type of work|type|order type|work order type|work|"
        "maintenance type|activity|action|event|工单类型|工作类型|作业类型|维修类别|维修方式|"
        "维护类型|类型|类别",
    ),
    _column(
        "position",
        Message("Position"),
        "位置|pos|piece|slot|安装位置|位号|位置号",
    ),
    _column(
        "meter",
        Message("Meter reading"),
        "表读数|meter reading|hour meter|running hours|operating hours|machine hours|读数|"
        "计时器读数|小时表|小时表读数|运行小时|运行小时数|累计运行时间|累计运行小时|运行时间",
        "hours",
    ),
    _column(
        "downtime",
        Message("Downtime"),
        "停机时间|repair time|time to repair|duration|停机时长|停机小时|维修时长|修复时间",
        "hours",
    ),
    _column(
        "cost",
        Message("Cost"),
        "费用|total cost|repair cost|维修费用|总费用|成本|金额",
        "money",
    ),
)


@dataclass(frozen=True)
class LogSchema(Schema):
    """Also knows the headers that the user assigned last time; "" leaves one out."""

    columns: tuple[Column, ...] = COLUMNS
    assigned: Mapping[str, str] = field(default_factory=dict, compare=False)

    def match(self, header: str) -> Column | None:
        if header in self.assigned:
            return self.by_key.get(self.assigned[header])
        return super().match(header)

    def is_main_name(self, header: str) -> bool:
        if header in self.assigned:
            return True
        column = self.match(header)
        taken = column is not None and column.key in self.assigned.values()
        return not taken and super().is_main_name(header)


def example_log() -> Path:
    """A made-up log for the gear grinder, which names its units as the example does."""
    language = "" if current_language() == ENGLISH else f".{current_language()}"
    return resource("examples", f"gear-grinder-work-orders-illustrative{language}.csv")


@dataclass(frozen=True)
class LogSheet:
    """A log that is read but for its dates, whose order the user may have to choose."""

    table: Table
    entries: tuple[tuple[Order, Cell, dates.Readings], ...]
    unread: tuple[Remark, ...]
    remarks: tuple[Remark, ...]
    evidence: dates.Evidence

    @property
    def assignments(self) -> dict[str, str]:
        """What each header was taken for, as `LogSchema` takes it."""
        layout = self.table.layout
        left_out = dict.fromkeys(filter(None, layout.headers), "")
        return left_out | {layout.header(i): k for i, k in layout.keys.items() if layout.header(i)}

    def shown(self, row: int, key: str) -> str:
        """A cell as the spreadsheet shows it, whether or not it can be used."""
        cells, index = self.table.grid.rows[row - 1], self.table.columns.get(key)
        return cell_text(cells[index]) if index is not None and index < len(cells) else ""

    def dated(self, order: DateOrder | None = None, today: date | None = None) -> Log:
        """The log. `order` counts only where the dates themselves leave it open."""
        if self.evidence.question is None:
            order = self.evidence.proven
        elif order not in self.evidence.possible:
            raise InputError(self.evidence.question, field="date_order")
        latest = (today or date.today()) + timedelta(days=1)  # the plant may be a time zone ahead
        orders, unread = [], list(self.unread)
        for entry, cell, found in self.entries:
            try:
                when = dates.chosen_reading(cell, found, order)
                if when.date() > latest:
                    raise InputError(Message("The date {date} is in the future.", date=when.date()))
                orders.append(entry._replace(when=when))
            except InputError as error:
                unread.append(Remark(entry.row, error.message))
        kept = {order.row for order in orders}
        remarks = tuple(remark for remark in self.remarks if remark.row in kept)
        return Log(tuple(orders), tuple(sorted(unread)), remarks, tuple(self.table.warnings))


def read_log(
    source: Source, order: DateOrder | None = None, options: ReadOptions = AUTOMATIC
) -> Log:
    """The orders in a CSV, TSV or XLSX file, or in pasted cells."""
    steps = reading_sheet(read_table(source, LogSchema(), options))
    try:
        while True:
            next(steps)
    except StopIteration as finished:
        return finished.value.dated(order)


def reading_sheet(table: Table) -> Generator[float, None, LogSheet]:
    """Yields the share that is read so far."""
    if len(table.rows) > MAX_ORDERS:
        limit = format_number(MAX_ORDERS)
        raise LimitError(Message("A log can have at most {limit} rows.", limit=limit))
    reader, entries, unread = _RowReader(table), [], []
    for done, row in enumerate(table.rows):
        if done % _ROWS_PER_STEP == 0:
            yield done / len(table.rows)
        try:
            entries.append(reader.read(row))
        except ChoiceNeededError:
            raise
        except InputError as error:
            unread.append(Remark(row, error.message))
    column = [(cell, found) for _, cell, found in entries]
    _check_dates(table, column)
    if "asset" not in table:
        table.warn(Message("No column names the asset, so all rows count as one machine's."))
    remarks = tuple(reader.remarks)
    return LogSheet(table, tuple(entries), tuple(unread), remarks, dates.weigh(column))


def _check_dates(table: Table, column: list[tuple[Cell, dates.Readings]]) -> None:
    if column and not any(found for _, found in column):
        message = Message("Nothing in this column is a date, such as 2024-03-05 or 2024年3月5日.")
        raise table.error(message, table.rows[0], "date")
    if dates.looks_swapped(column):
        message = Message(
            "Excel holds the dates up to the 12th as dates and the later ones as text, so it has "
            "probably swapped days and months. Import the original export instead, without "
            "saving it in Excel."
        )
        raise table.error(message, None, "date")


class _RowReader:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.remarks: list[Remark] = []
        self._spellings: dict[tuple[str, str], str] = {}
        self._dates: dict[Cell, dates.Readings] = {}

    def read(self, row: int) -> tuple[Order, Cell, dates.Readings]:
        cell = self.table.cell(row, "date")
        if isinstance(cell, str):
            cell = self.table.text(row, "date")
        if cell not in self._dates:
            self._dates[cell] = dates.readings(cell)
        asset, unit, kind, place = (
            self._name(row, key) for key in ("asset", "unit", "kind", "position")
        )
        if not asset and "asset" in self.table:
            raise InputError(Message("The asset is blank."))
        meter, downtime, cost = (self._amount(row, key) for key in ("meter", "downtime", "cost"))
        order = Order(row, datetime.min, asset, unit, kind, place, meter, downtime, cost)
        return order, cell, self._dates[cell]

    def _name(self, row: int, key: str) -> str:
        """The first spelling that the log has of this name."""
        text = " ".join(self.table.text(row, key).split())[:200]
        if text.casefold() in PLACEHOLDERS:
            return ""
        return self._spellings.setdefault((key, name_key(text)), text)

    def _amount(self, row: int, key: str) -> float | None:
        """A bad number costs only itself: the row still tells when the part was renewed."""
        try:
            value = self._clock_time(row) if key == "downtime" else None
            value = self.table.number(row, key) if value is None else value
            if value is not None and value < 0:
                raise InputError(Message("It is negative."))
        except ChoiceNeededError:
            raise
        except InputError as error:
            name = self.table.schema.by_key[key].label
            text = Message("{column} was left out. {cause}", column=name, cause=error.message)
            self.remarks.append(Remark(row, text))
            return None
        return value

    def _clock_time(self, row: int) -> float | None:
        """A downtime written as hours and minutes, such as 2:30."""
        cell = self.table.cell(row, "downtime")
        if isinstance(cell, str | time) and measure(self.table.unit("downtime")).label in ("", "h"):
            match = fullmatch(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?", cell_text(cell))
            if match:
                return int(match[1]) + int(match[2]) / 60 + int(match[3] or 0) / 3600
        return None
