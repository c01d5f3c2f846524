"""The reliability of every unit over one mission, from the lives of the units up.

All is new at the start, nothing is maintained, and failures are independent. A unit's own
sources of failure are in series with its children. Values are for one copy over its own run
time, and are kept as hazards, −ln R. Where the system has no run time, only what does not depend
on time is known.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliability_gui.engine.systems.branches import group_law, waits
from reliability_gui.engine.systems.sources import own_sources, with_fixed_reliability
from reliability_gui.engine.systems.standby import Sampled
from reliability_gui.engine.systems.structure import combine, is_series, structure_fault
from reliability_gui.model.cached import cached_property
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit

METHOD = Message("Predicted from the units' lives, from new and without maintenance.")
NO_RUN_TIME = Message(
    "Reliabilities need the system's run time: the hours of one mission, such as a shift. "
    "The mean life and the curves do not."
)
ONE_MISSION = np.ones(1)

_CUT_OFF = Message("More than 1% of a normal life is negative, and is cut off at zero.")
SAMPLED = Message(
    "With several members running and unlike spares, standby is sampled. Its chance of failure "
    "is good to a few percent."
)
_PERFECT_MEMBER = Message(
    "A redundant member has no life. It is covered by a life above it, and so taken never to fail."
)


class UnitPrediction(NamedTuple):
    """Of one copy over its own run time."""

    unit: Unit
    run_time: float | None  # None where neither it nor the system has one
    least_hazard: float  # if all that is unknown never failed
    own_hazard: float | None  # of its own sources of failure; None if it has none
    complete: bool  # every branch has a life at or below this unit
    faulty: bool  # something at or below it cannot be worked out
    fitted: int  # units at or below it whose life came from data
    notes: tuple[Message, ...]  # about this unit itself
    untimed: bool  # a life at or below it has no run time, and is counted at 0 h

    @property
    def hazard(self) -> float | None:
        return self.least_hazard if self.complete and not (self.faulty or self.untimed) else None

    @property
    def reliability(self) -> float | None:
        return None if self.hazard is None else self.upper_bound

    @property
    def upper_bound(self) -> float:
        """The most that its reliability can be, whatever the unknown units turn out to be."""
        return math.exp(-self.least_hazard)


@dataclass(frozen=True, eq=False)
class Prediction:
    tree: Tree
    units: Mapping[int, UnitPrediction]  # by unit id, in tree order

    def __getitem__(self, code: str) -> UnitPrediction:
        return self.units[self.tree.by_code[code].id]

    @property
    def machine(self) -> UnitPrediction:
        return self.units[self.tree.root.id]

    @property
    def mission_time(self) -> float | None:
        return self.machine.run_time

    @property
    def reliability(self) -> float | None:
        return self.machine.reliability

    @cached_property
    def hazards(self) -> dict[int, float | None]:
        """−ln R by unit id; None where it is unknown."""
        return {unit_id: each.hazard for unit_id, each in self.units.items()}

    @cached_property
    def own_hazards(self) -> dict[int, float]:
        """Of the units that have sources of failure of their own."""
        return {i: each.own_hazard for i, each in self.units.items() if each.own_hazard is not None}

    @cached_property
    def without_life(self) -> tuple[Unit, ...]:
        """The lowest units with no life at or above them."""
        return self.lacking(self.tree.root.id)

    def lacking(self, unit_id: int) -> tuple[Unit, ...]:
        """The lowest units for want of whose lives this unit is unknown."""
        found, stack = [], [self.tree[unit_id]]
        while stack:
            if not self.units[(unit := stack.pop()).id].complete:
                stack += reversed(unit.children)
                if not unit.children:
                    found.append(unit)
        return tuple(found)

    def is_covered(self, unit_id: int) -> bool:
        """Whether a life above the unit stands for it, so that it needs none."""
        return any(self.units[up.id].own_hazard is not None for up in self.tree.ancestors(unit_id))

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self._warnings

    @cached_property
    def _warnings(self) -> tuple[Message, ...]:
        return self.warnings_of(self.tree.root.id)

    def warnings_of(self, unit_id: int) -> tuple[Message, ...]:
        """About one unit and all below it."""
        concerned: dict[Message, list[Unit]] = {}
        for unit in self.tree[unit_id].walk():
            for note in self._notes(unit):
                concerned.setdefault(note, []).append(unit)
        found = [
            Message("{units}: {warning}", units=first_few(units), warning=note)
            for note, units in concerned.items()
        ]
        if self.units[unit_id].untimed:
            found.insert(0, NO_RUN_TIME)
        if lacking := self.lacking(unit_id):
            message = Message(
                "The reliability of {unit} is unknown, because these have no life: {units}.",
                unit=excerpt(self.tree[unit_id].title),
                units=first_few(lacking),
            )
            found.insert(0, message)
        return tuple(found)

    def _notes(self, unit: Unit) -> Iterator[Message]:
        value = self.units[unit.id]
        yield from value.notes
        if is_series(unit) or all(self.units[child.id].complete for child in unit.children):
            return
        if not any(each.id in self.own_hazards for c in unit.children for each in c.walk()):
            return  # the life above stands for the whole group
        if value.own_hazard is not None or self.is_covered(unit.id):
            yield _PERFECT_MEMBER


_last: list[Prediction] = []  # an edit leaves most branches the very same objects


def predict(project: Project) -> Prediction:
    """Raises `InputError` only where the system's run time is 0."""
    tree, root = project.tree, project.machine
    if root.run_time == 0:
        message = Message("Give the system a run time of more than 0.")
        raise InputError(message, unit_id=root.id, field="run_time")
    last = _last[0] if _last else None
    if last and last.tree is tree:
        return last
    values = dict(last.units) if last else {}
    _visit(root, root.run_time, values)
    prediction = Prediction(tree, {unit_id: values[unit_id] for unit_id in tree.units})
    _last[:] = [prediction]
    return prediction


def _visit(
    unit: Unit, inherited: float | None, values: dict[int, UnitPrediction]
) -> UnitPrediction:
    hours = inherited if unit.run_time is None else unit.run_time
    known = values.get(unit.id)
    if known is not None and known.unit is unit and known.run_time == hours:
        return known
    own, faulty, notes = _own(unit, hours or 0.0)
    untimed = hours is None and any(source.life for source in own_sources(unit))
    least, complete, fitted = own or 0.0, own is not None, int(unit.life_source is not None)
    if unit.children:
        below = [_visit(child, hours, values) for child in unit.children]
        untimed = untimed or any(each.untimed for each in below)
        hazard, note = _children(unit, hours or 0.0, below)
        least += hazard or 0.0
        complete = complete or all(each.complete for each in below)
        faulty = faulty or hazard is None or any(each.faulty for each in below)
        fitted += sum(each.fitted for each in below)
        notes += (note,) if note else ()
    value = UnitPrediction(unit, hours, least, own, complete, faulty, fitted, notes, untimed)
    values[unit.id] = value
    return value


def _own(unit: Unit, hours: float) -> tuple[float | None, bool, tuple[Message, ...]]:
    if not (sources := own_sources(unit)):
        return None, False, ()
    hazard, faulty, notes = 0.0, False, []
    for source in sources:
        hazard += source.hazard(hours)
        if source.fault:
            faulty = True
            notes.append(source.fault)
        elif source.life and source.life.negative_share() > 0.01 and _CUT_OFF not in notes:
            notes.append(_CUT_OFF)
    return hazard, faulty, tuple(notes)


def _children(
    unit: Unit, hours: float, below: list[UnitPrediction]
) -> tuple[float | None, Message | None]:
    if not waits(unit) or structure_fault(unit):
        hazard = combine(unit, [each.least_hazard for each in below])
        return hazard, structure_fault(unit) if hazard is None else None
    if fixed := with_fixed_reliability(each for c in unit.children for each in c.walk()):
        return None, Message(
            "Standby depends on when a member fails, and a fixed reliability does not say. "
            "Give these a life, or switch standby off: {units}.",
            units=first_few(fixed),
        )
    try:
        law = group_law(unit, hours)
    except LimitError as error:
        return None, error.message
    sampled = any(isinstance(group, Sampled) for group, _ in law.groups)
    return float(law(ONE_MISSION)[0]), SAMPLED if sampled else None
