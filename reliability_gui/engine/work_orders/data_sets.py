"""What was derived from a log as data sets, and putting those into the project.

Where lives cannot be traced, n failures in T piece-hours still give the exponential life exactly:
its likelihood λⁿ exp(−λT) asks neither which piece failed nor how old it was. That data set is one
row of n failures at T/n, which has the same likelihood and gives no shape a foothold.
"""

from collections import Counter
from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import Any

from reliability_gui.engine.recurrent.trend import trend_warning
from reliability_gui.engine.work_orders.derive import Derived
from reliability_gui.engine.work_orders.units import Measure, UnitRecord
from reliability_gui.model import edits
from reliability_gui.model.base import MAX_TEXT
from reliability_gui.model.distributions import Fixed
from reliability_gui.model.field_data import MAX_CAUTIONS, MAX_DATA_SETS, DataSet, FieldDataStudy
from reliability_gui.model.fitting import FitSettings, Recipe
from reliability_gui.model.life_data import END, FAILED, REPAIR, SUSPENDED, LifeData, RepairHistory
from reliability_gui.model.messages import LimitError, Message, excerpt, join_list, tr
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.model.project import Project
from reliability_gui.model.steps import finish
from reliability_gui.model.tree import Tree
from reliability_gui.model.work_orders import LogSetup

DOWNTIMES_STAND_IN = Message(
    "The log has downtimes but no repair times. Downtimes include waiting, and on the tree they "
    "stand in for the repair times."
)


def life_data(record: UnitRecord) -> LifeData:
    lives = record.lives
    return LifeData(
        [life.time for life in lives],
        [FAILED if life.failed else SUSPENDED for life in lives],
        [life.pieces for life in lives],
        entry=[life.entry or float("nan") for life in lives],
    )


def repair_history(record: UnitRecord) -> RepairHistory:
    """A watch that ends at the age of its last repair is failure-truncated."""
    rows = [
        (each.asset or tr("Machine"), time, event)
        for each in record.histories
        for time, event in (*((time, REPAIR) for time in each.failures), (each.end, END))
    ]
    return RepairHistory(*zip(*rows, strict=True))


def cautions(record: UnitRecord) -> list[Message]:
    """What is said of the life that goes on the tree, with the trend of the repairs first."""
    trend = trend_warning(repair_history(record)) if _has_history(record) else None
    own = [record.untraceable] if record.needs_rate else [record.untraceable, *record.warnings]
    return [*filter(None, [trend, *_of_subject(record), *own])]


def data_sets(derived: Derived, source: str, tree: Tree, setup: LogSetup) -> dict[str, DataSet]:
    """By a key that is the same from one import to the next."""
    return finish(making_data_sets(derived, source, tree, setup))


def making_data_sets(
    derived: Derived, source: str, tree: Tree, setup: LogSetup
) -> Generator[float, None, dict[str, DataSet]]:
    origin = tr("Derived from the work orders in {file}.", file=source)
    maker = _Maker(origin, [str(each) for each in derived.warnings], derived.repairs_from, setup)
    # Linked to the tree, the machine's failures would be in series with the same ones of its units.
    is_shared_out = any(record.subject.units and record.failures for record in derived.records)
    machine = derived.machine
    maker.add(
        machine,
        [(machine.subject.key, machine.subject.title, None if is_shared_out else tree.root.id)],
        is_shared_out,
    )
    for done, record in enumerate(derived.records):
        yield done / len(derived.records)
        subject = record.subject
        owners = [(f"unit:{unit.id}", unit.title, unit.id) for unit in subject.units]
        maker.add(record, owners or [(subject.key, subject.title, None)])
        if len(maker.sets) > MAX_DATA_SETS:
            limit = format_number(MAX_DATA_SETS)
            raise LimitError(
                Message("This would make over {limit} data sets. Link fewer names.", limit=limit)
            )
    return maker.sets


def for_the_tree(sets: Mapping[str, DataSet]) -> list[str]:
    """The keys of the data sets to fit: for each unit one life, and its repair times."""
    kinds = ((key, *key.split("/", 1)) for key, each in sets.items() if each.unit_id is not None)
    return [
        key
        for key, kind, owner in kinds
        if kind in ("rate", "repair") or (kind == "lives" and f"rate/{owner}" not in sets)
    ]


class _Maker:
    def __init__(self, origin: str, general: list[str], repairs: Measure, setup: LogSetup) -> None:
        self._origin, self._general, self._repairs = origin, general, repairs
        self._earlier = setup.data_sets  # these go on being updated
        self.sets: dict[str, DataSet] = {}

    def add(
        self,
        record: UnitRecord,
        owners: Sequence[tuple[str, str, int | None]],
        is_shared_out: bool = False,
    ) -> None:
        """Each of the `owners`, given by key, title and unit id, gets the data of one piece."""
        subject, about, faults = record.subject, list(_of_subject(record)), list(_faults(record))
        if _has_history(record) and record.has_all_histories:
            name = tr("{unit}: repair history", unit=subject.title[:200])
            unit_id = owners[0][2] if len(owners) == 1 else None
            data_set = self._set(name, unit_id, repair_history(record), about, faults)
            self.sets[f"history/{subject.key}"] = data_set
        has_rate = record.needs_rate
        for key, title, unit_id in owners:
            is_worth = record.count(failed=True) or not has_rate
            if record.lives and (is_worth or f"lives/{key}" in self._earlier):
                name, said = tr("{unit}: lives", unit=title[:200]), [*about, *record.warnings]
                trend = trend_warning(repair_history(record)) if _has_history(record) else None
                notes = [*filter(None, [trend]), *faults]
                self.sets[f"lives/{key}"] = self._set(name, unit_id, life_data(record), said, notes)
            if record.mean_life and has_rate and not is_shared_out:
                name = tr("{unit}: constant rate", unit=title[:200])
                data = LifeData([record.mean_life], FAILED, [record.inner_failures])
                said = [*_of_rate(record), *about]
                rate = self._set(name, unit_id, data, said, faults)
                self.sets[f"rate/{key}"] = rate.changed(is_rate=True)
            if len(times := record.values(self._repairs)) > 1:
                self.sets[f"repair/{key}"] = self._times(record, title[:200], unit_id, times)

    def _set(
        self,
        name: str,
        unit_id: int | None,
        data: LifeData | RepairHistory,
        said: Sequence[object],
        notes: Sequence[object],
    ) -> DataSet:
        """`said` goes with every analysis. The trend does not, since they test it afresh."""
        own = [str(each) for each in said]
        lines = (*own, *map(str, notes), self._origin, *self._general)
        kept = tuple(text[:MAX_TEXT] for text in (*own, *self._general))[:MAX_CAUTIONS]
        text = "\n".join(lines)[:MAX_TEXT]
        return DataSet(name=name, unit_id=unit_id, data=data, notes=text, cautions=kept)

    def _times(
        self, record: UnitRecord, title: str, unit_id: int | None, times: list[float]
    ) -> DataSet:
        name, said, notes = tr("{unit}: repair times", unit=title), [], []
        if self._repairs == "downtime":
            name, said = tr("{unit}: downtimes", unit=title), [str(DOWNTIMES_STAND_IN)]
        elif downtime := record.mean("downtime"):
            notes.append(
                tr("The mean downtime, with waiting, is {hours} h.", hours=format_number(downtime))
            )
        if missing := record.failures - len(times):
            said.append(
                tr("Failures with no time, or a time of 0, are left out: {count}.", count=missing)
            )
        return DataSet(
            name=name,
            unit_id=unit_id,
            times_are="repair-times",
            data=LifeData(times),
            notes="\n".join([*said, *notes, self._origin])[:MAX_TEXT],
            cautions=tuple(said),
        )


def _has_history(record: UnitRecord) -> bool:
    return any(each.failures for each in record.histories)


def _of_subject(record: UnitRecord) -> Iterator[Message]:
    subject = record.subject
    if len(subject.units) > 1:
        yield Message(
            "The log does not tell these units apart, so their {pieces} pieces are pooled and get "
            "the same life: {units}.",
            pieces=format_number(record.pieces),
            units=excerpt(subject.title, 200),
        )
    if subject.has_lives and not subject.units:
        yield Message("It is not linked to the tree, so its times are the machine's running hours.")


def _of_rate(record: UnitRecord) -> Iterator[Message]:
    yield Message(
        "This is a constant rate, not a list of lives (failures: {count}; piece-hours: {hours}). "
        "It gives the mean life, and says nothing about wear.",
        count=format_number(record.inner_failures),
        hours=format_number(record.piece_hours, 6),
    )
    if record.planned:
        yield Message(
            "It holds only with planned replacements as in the log ({count}). Without them, a part "
            "that wears would fail more often.",
            count=format_number(record.planned),
        )


def _faults(record: UnitRecord) -> Iterator[str]:
    """Whose hours the times are, and the commonest symptoms and causes of the failures."""
    if record.subject.duty != 1:
        yield tr(
            "The times are the unit's own running hours: {share} of the machine's.",
            share=format_percent(record.subject.duty, 4),
        )
    failures = [job.order for job in record.jobs if job.work.is_failure]

    def commonest(texts: Iterator[str]) -> str:
        counts = Counter(filter(None, texts)).most_common(7)
        return join_list((f"{excerpt(text, 30)} ({count})" for text, count in counts), 6)

    if symptoms := commonest(order.symptom for order in failures):
        yield tr("Symptoms: {list}.", list=symptoms)
    if causes := commonest(order.cause for order in failures):
        yield tr("Causes: {list}.", list=causes)


def stale(study: FieldDataStudy, setup: LogSetup, sets: Mapping[str, DataSet]) -> list[DataSet]:
    """The data sets of earlier imports that this log does not give."""
    ids = {number for key, number in setup.data_sets.items() if key not in sets}
    return [data_set for data_set in study.data_sets if data_set.id in ids]


def stored(
    project: Project, setup: LogSetup, sets: Mapping[str, DataSet]
) -> tuple[Project, LogSetup]:
    """Updates the data sets of the last import, which keep their ids and names; adds the others."""
    study = project.field_data
    note = tr("The latest work-order import did not update this data set.")
    by_id = {each.id: each for each in study.data_sets}
    for old in stale(study, setup, sets):
        if not old.left_over:
            by_id[old.id] = old.changed(left_over=True, notes=f"{note}\n{old.notes}"[:MAX_TEXT])
    new = {}
    for key, data_set in sets.items():
        if earlier := by_id.get(setup.data_sets.get(key, 0)):
            is_recoded = earlier.name.partition(" ")[2] == data_set.name.partition(" ")[2] != ""
            name = data_set.name if is_recoded else earlier.name
            by_id[earlier.id] = data_set.changed(id=earlier.id, name=name)
        else:
            new[key] = data_set
    study = study.changed(data_sets=tuple(by_id.values())).added(*new.values())
    ids = {key: added.id for key, added in zip(new, study.data_sets[len(by_id) :], strict=True)}
    constant = (
        FitSettings(data_set_id=number, recipe=Recipe(model="exponential"))
        for key, number in ids.items()
        if key.startswith("rate/")
    )
    fitting = project.fitting.changed(settings=(*project.fitting.settings, *constant))
    return project.changed(field_data=study, fitting=fitting), setup.changed(
        data_sets=setup.data_sets | ids
    )


def with_means(project: Project, derived: Derived) -> Project:
    """Gives the linked units their mean repair times, as fixed times, and their mean costs."""
    changes = {}
    for record in derived.records:
        fields: dict[str, Any] = {}
        for failed, time, cost in (
            (True, "repair", "failure_cost"),
            (False, "planned_repair", "planned_cost"),
        ):
            if (hours := record.mean(derived.repairs_from, failed)) is not None:
                fields[time] = Fixed(hours)
            if (mean := record.mean("cost", failed)) is not None:
                fields[cost] = mean
        changes.update({unit.id: fields for unit in record.subject.units if fields})
    return edits.update_each(project, changes) if changes else project
