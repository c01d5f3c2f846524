"""The columns that show what the import will give, and what became of each row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from reliability_gui.engine.work_orders.units import UnitRecord
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.model.messages import join_sentences, tr
from reliability_gui.model.work_orders import Order
from reliability_gui.ui.widgets.table import Column
from reliability_gui.ui.workspaces.field_data.work_orders.work import Outcome, RowFate

_ORDERS_TRIED = 5000  # in finding the fields that a log has


def unit_columns(outcome: Outcome, records: Sequence[UnitRecord]) -> list[Column]:
    def lives(title: str, failed: bool, tip: str) -> Column:
        return Column(title, lambda r: r.count(failed) if r.lives else None, tip=tip)

    def gives(record: UnitRecord) -> str:
        subject = record.subject
        key = f"unit:{subject.units[0].id}" if subject.units else subject.key
        if f"rate/{key}" in outcome.sets:
            return tr("Constant rate")
        if f"lives/{key}" in outcome.sets:
            return tr("Lives")
        return tr("Repair history") if f"history/{subject.key}" in outcome.sets else ""

    optional = [
        lives(tr("Failed\nlives"), True, tr("Lives that ended in a failure.")),
        lives(tr("Suspended\nlives"), False, tr("Replaced on plan, or still running.")),
        Column(tr("Mean\nrepair (h)"), lambda r: r.mean("repair")),
        Column(tr("Mean\ndowntime (h)"), lambda r: r.mean("downtime")),
        Column(
            tr("Mean planned\nstop (h)"),
            lambda r: r.mean("repair", False) or r.mean("downtime", False),
        ),
        Column(tr("Mean failure\ncost"), lambda r: r.mean("cost")),
        Column(tr("Mean planned\ncost"), lambda r: r.mean("cost", False)),
    ]
    return [
        Column(tr("Unit"), lambda record: record.subject.title, None),
        Column(tr("Times failed"), lambda record: record.failures),
        Column(tr("Pieces"), lambda record: record.pieces),
        Column(
            tr("MTBF of one\npiece (h)"),
            lambda record: record.mean_life,
            tip=tr("The hours that all pieces were watched, over their failures in those hours."),
        ),
        Column(tr("Gives"), gives, None, tr("The data set that stands for its life.")),
        *(column for column in optional if any(column.value(r) is not None for r in records)),
        Column(tr("Warnings"), lambda r: join_sentences(*outcome.cautions[r.subject.key]), None),
    ]


def order_columns(orders: Sequence[Order]) -> list[Column]:
    """For the fields that these orders have."""
    texts = {
        "asset": tr("Asset"),
        "unit": tr("Unit"),
        "position": tr("Position"),
        "kind": tr("Kind of work"),
    }
    amounts = {
        "downtime": tr("Downtime (h)"),
        "repair": tr("Repair time (h)"),
        "meter": tr("Meter reading"),
        "cost": tr("Cost"),
    }
    kept = {
        "symptom": tr("Symptom"),
        "cause": tr("Cause"),
        "description": tr("Description"),
        "number": tr("Order number"),
    }
    columns = [
        *(Column(title, attrgetter(key), None) for key, title in texts.items()),
        *(Column(title, attrgetter(key)) for key, title in amounts.items()),
        *(Column(title, attrgetter(key), None) for key, title in kept.items()),
    ]
    some = orders[:: len(orders) // _ORDERS_TRIED + 1]
    when = Column(tr("Date"), lambda order: cell_text(order.when), None)
    return [when, *(column for column in columns if any(map(column.value, some)))]


def row_columns(orders: Sequence[Order]) -> list[Column]:
    def of_order(value: Callable[[Order], Any]) -> Callable[[RowFate], Any]:
        return lambda fate: fate.order and value(fate.order)

    def booked(fate: RowFate) -> str:
        if not fate.used:
            return tr("Not used")
        return fate.subject.title if fate.subject else tr("Whole machine")

    return [
        Column(tr("Row"), lambda fate: fate.row, str),
        Column(tr("Counts for"), booked, None),
        *(replace(column, value=of_order(column.value)) for column in order_columns(orders)),
        Column(tr("Reason or remark"), lambda fate: join_sentences(*fate.remarks), None),
    ]
