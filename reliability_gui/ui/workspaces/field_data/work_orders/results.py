"""What the import will give, and what became of each row."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from reliability_gui.engine.work_orders.data_sets import cautions, data_sets
from reliability_gui.engine.work_orders.derive import Derived, deriving
from reliability_gui.files.logs.reader import LogSheet
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.messages import Message, join_sentences, tr
from reliability_gui.model.tree import Tree
from reliability_gui.model.work_orders import Log, LogSetup
from reliability_gui.ui.widgets.table import Column


class RowFate(NamedTuple):
    row: int
    used: bool
    reason: str


@dataclass(frozen=True)
class Outcome:
    derived: Derived
    sets: dict[str, DataSet]
    cautions: dict[str, list[Message]]  # by the subject's key
    rows: list[RowFate]  # those left out first, then those with a remark


def working_out(log: Log, setup: LogSetup, tree: Tree, source: str) -> Iterator[Outcome | None]:
    for derived in deriving(log, setup, tree):
        if derived is None:
            yield None
            continue
        remarks = defaultdict(list)
        for remark in derived.remarks:
            remarks[remark.row].append(str(remark.text))
        rows = [RowFate(row, False, str(text)) for row, text in derived.left_out]
        rows += [RowFate(row, True, join_sentences(*texts)) for row, texts in remarks.items()]
        rows += [RowFate(row, True, "") for row in sorted(derived.used - remarks.keys())]
        notes = {record.subject.key: cautions(record) for record in derived.records}
        yield Outcome(derived, data_sets(derived, source), notes, rows)


def unit_columns(outcome: Outcome) -> list[Column]:
    def lives(title: str, failed: bool, tip: str) -> Column:
        return Column(title, lambda r: None if r.untraceable else r.count(failed), tip=tip)

    means = [
        Column(tr("Mean\nrepair (h)"), lambda r: r.mean_downtime(True)),
        Column(tr("Mean planned\nstop (h)"), lambda r: r.mean_downtime(False)),
        Column(tr("Mean failure\ncost"), lambda r: r.mean_cost(True)),
        Column(tr("Mean planned\ncost"), lambda r: r.mean_cost(False)),
    ]
    records = outcome.derived.records
    return [
        Column(tr("Unit"), lambda record: record.subject.title, None),
        lives(tr("Failed\nlives"), True, tr("Lives that ended in a failure.")),
        lives(tr("Suspended\nlives"), False, tr("Replaced on plan, or still running.")),
        Column(
            tr("Failures\nin history"),
            lambda record: sum(len(each.failures) for each in record.histories),
            tip=tr("Also those whose life is not known."),
        ),
        *(column for column in means if any(column.value(r) is not None for r in records)),
        Column(tr("Warnings"), lambda r: join_sentences(*outcome.cautions[r.subject.key]), None),
    ]


def row_columns(sheet: LogSheet) -> list[Column]:
    def cell(key: str) -> Column:
        title = str(sheet.table.schema.by_key[key].label)
        return Column(title, lambda fate: sheet.shown(fate.row, key), None)

    return [
        Column(tr("Row"), lambda fate: fate.row, str),
        Column(tr("Used"), lambda fate: tr("Yes") if fate.used else tr("No"), None),
        Column(tr("Reason or remark"), lambda fate: fate.reason, None),
        *(cell(key) for key in ("date", "asset", "unit", "kind") if key in sheet.table),
    ]
