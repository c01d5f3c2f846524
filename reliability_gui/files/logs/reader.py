"""Reading a log of work orders. A bad row is listed with its cause and does not stop the rest."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from reliability_gui.files.bundled import resource
from reliability_gui.files.logs.amounts import Amounts
from reliability_gui.files.logs.moments import ROWS_PER_STEP, Moments
from reliability_gui.files.logs.names import ask_for_assets, reading_names
from reliability_gui.files.logs.rows import (
    leave_out_remarks,
    rows_above,
    settle_doubles,
    settle_kinds,
    settle_statuses,
)
from reliability_gui.files.logs.schema import LogSchema
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, ReadOptions
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.steps import Steps, share_of
from reliability_gui.files.tables.table import Table
from reliability_gui.files.translations import ENGLISH, current_language
from reliability_gui.model.messages import InputError, LimitError, Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.steps import finish
from reliability_gui.model.work_orders import Log, Order, Remark, Work

MAX_ORDERS = 1_000_000
_TEXTS = ("asset", "unit", "kind", "position", "number", "symptom", "cause", "description")
_NO_KINDS: Mapping[str, Work] = MappingProxyType({})


@dataclass(frozen=True)
class LogSheet:
    """A log, and the table that it was read from."""

    table: Table
    log: Log


def example_log() -> Path:
    """A made-up log for the gear grinder, which names its units as the example does."""
    language = "" if current_language() == ENGLISH else f".{current_language()}"
    return resource("examples", f"gear-grinder-work-orders-illustrative{language}.csv")


def read_log(source: Source, options: ReadOptions = AUTOMATIC) -> Log:
    """The orders in a file or in pasted cells."""
    return finish(reading_sheet(read_table(source, LogSchema(), options))).log


def reading_sheet(table: Table, kinds: Mapping[str, Work] = _NO_KINDS) -> Steps[LogSheet]:
    """Yields the share that is read so far. `kinds` are the meanings that were chosen earlier."""
    if len(table.rows) > MAX_ORDERS:
        limit = format_number(MAX_ORDERS)
        raise LimitError(Message("A log can have at most {limit} rows.", limit=limit))
    with table.gathering():
        moments = Moments(table)
        ask_for_assets(table)
        leave_out_remarks(table)
        yield 0.02
        works = settle_kinds(table, kinds, settle_statuses(table))
        table.need_rows()
        yield from share_of(settle_doubles(table), 0.1, 0.05)
        is_dated = yield from share_of(moments.settle(), 0.15, 0.15)
        names = yield from share_of(reading_names(table), 0.2, 0.3)
        if "asset" in table:
            assets = names["asset"]
            above = rows_above(table, "asset", [not asset for asset in assets])
            names["asset"] = [assets[place] for place in above]
        dated_by = rows_above(table, "date", list(map(moments.is_blank, table.rows)))
        amounts = Amounts(table, moments)
        orders, unread = [], []
        rows = zip(table.rows if is_dated else (), *(names[key] for key in _TEXTS), strict=False)
        for done, (row, asset, unit, kind, place, *texts) in enumerate(rows):
            if done % ROWS_PER_STEP == 0:
                yield 0.5 + 0.5 * done / len(table.rows)
            try:
                when = moments.when(row, table.rows[dated_by[done]])
                if not asset and "asset" in table:
                    raise InputError(Message("The asset is blank."))
                values = amounts.of(row, when)
            except ChoiceNeededError as error:
                raise table.placed(error, row, error.place.field) from None
            except InputError as error:
                unread.append(Remark(row, error.message))
                continue
            orders.append(Order._make((row, when, asset, unit, kind, place, *values, *texts)))
        if unread and not orders:
            raise table.error(unread[0].text, unread[0].row)
    left_out = tuple(Remark(row, reason) for row, reason in sorted(table.left_out.items()))
    warnings = (*_unread_amounts(amounts.remarks), *table.warnings)
    log = Log(tuple(orders), tuple(unread), tuple(amounts.remarks), warnings, left_out, works)
    return LogSheet(table, log)


def _unread_amounts(remarks: list[Remark]) -> list[Message]:
    return [
        Message(
            "Hours or costs that cannot be read: {count}. Row {row}: {cause}",
            count=format_number(len(remarks)),
            row=row,
            cause=cause,
        )
        for row, cause in remarks[:1]
    ]
