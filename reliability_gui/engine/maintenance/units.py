"""The units of a machine as the optimiser sees them: what each event loses, and the best age.

An event costs the part, plus labour for its mean duration. Unless redundancy covers the unit, it
also costs one stop and the downtime. Waits for crews and spares are left to the simulation.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reliability_gui.engine.maintenance.age import (
    FADING,
    BestAge,
    Wear,
    checked_wear,
    replacement_age,
)
from reliability_gui.engine.systems.structure import covered_children, is_redundant
from reliability_gui.model.distributions import Distribution
from reliability_gui.model.maintenance import RepairEffect, SimulationStudy
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.optimiser import Objective
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit


@dataclass(frozen=True)
class Event:
    """One planned replacement, or one failure, of one piece."""

    part: float
    labour: float
    stop: float  # the stop itself and its downtime
    downtime: float  # hours

    @property
    def cost(self) -> float:
        return self.part + self.labour + self.stop

    def loss(self, objective: Objective) -> float:
        return self.cost if objective == "cost" else self.downtime


@dataclass(frozen=True)
class UnitAdvice:
    """`wear` is None where no formula holds. `kept` says why a plan leaves the unit as it is."""

    unit: Unit
    copies: int
    duty: float
    covered: bool  # redundancy keeps the machine running without one piece
    planned: Event
    failure: Event
    wear: Wear | None = None
    best: BestAge | None = None
    kept: Message | None = None
    notes: tuple[Message, ...] = ()

    @property
    def exposure(self) -> float:
        """Running hours of all its pieces in one running hour of the machine."""
        return self.copies * self.duty

    @property
    def current_age(self) -> float:
        """The age that stands for its present plan; a fixed interval counts as an age."""
        interval = (self.unit.replace_every or math.inf) * self.duty
        return min(self.unit.replace_at or math.inf, interval)

    def with_downtime_cheaper(self, rebate: float) -> "UnitAdvice":
        """The same unit with each hour of downtime costing `rebate` less."""
        planned, failure = (
            replace(event, stop=event.stop - rebate * event.downtime)
            for event in (self.planned, self.failure)
        )
        best = self.best and replacement_age(
            self.best.wear.life, planned.cost, failure.cost, minimal_repair=self.best.wear.minimal
        )
        return replace(self, planned=planned, failure=failure, best=best)


def advise(project: Project, top_id: int, objective: Objective) -> Iterator[UnitAdvice]:
    """Every unit at or below the top that has a life, or lacks one, in tree order."""
    tree = project.tree
    with_life: set[int] = set()
    covered: set[int] = set()
    working: dict[int, float] = {top_id: 1.0}  # the share of its copies that are not on standby
    for unit in tree[top_id].walk():
        below = [child.id for child in unit.children]
        working |= dict.fromkeys(below, working[unit.id] * _working_share(unit))
        covered.update(below if unit.id in covered else (c.id for c in covered_children(unit)))
        if unit.life or unit.id in with_life:
            with_life.update(below)
        if unit.life or unit.fixed_hazard or not (below or unit.id in with_life):
            place = (_copies(tree, unit.id, top_id), tree.duty(unit.id) * working[unit.id])
            yield _advice(unit, *place, unit.id in covered, project.simulation, objective)


def _copies(tree: Tree, unit_id: int, top_id: int) -> int:
    return min(tree.copies(unit_id, top_id), 10**18)


def _working_share(unit: Unit) -> float:
    if not (unit.standby and unit.needs and is_redundant(unit)):
        return 1.0
    return unit.needs / sum(child.quantity for child in unit.children)


def _event(
    part: float | None, time: Distribution | None, covered: bool, study: SimulationStudy
) -> Event:
    hours = time.as_life().mean_value() if time else 0.0
    stop = 0.0 if covered else study.stop_cost + study.downtime_rate * hours
    return Event(part or 0.0, study.labour_rate * hours, stop, 0.0 if covered else hours)


def _advice(
    unit: Unit,
    copies: int,
    duty: float,
    covered: bool,
    study: SimulationStudy,
    objective: Objective,
) -> UnitAdvice:
    planned = _event(unit.planned_cost, unit.planned_repair, covered, study)
    failure = _event(unit.failure_cost, unit.repair, covered, study)
    facts = (unit, copies, duty, covered, planned, failure)
    if unit.fixed_hazard is not None:
        reason = Message("A fixed reliability does not say how it ages. Give it a life.")
        return UnitAdvice(*facts, kept=reason)
    if unit.life is None:
        return UnitAdvice(*facts, kept=Message("It has no life yet."))
    if duty == 0:
        return UnitAdvice(*facts, kept=Message("It never runs."))
    minimal = _is_minimal(unit)
    if minimal is None:
        reason = Message(
            "No formula gives the best age under Kijima repair. Try some ages as named plans."
        )
        return UnitAdvice(*facts, kept=reason)
    life = unit.replacement_life or unit.life
    try:
        wear = checked_wear(life, minimal)
        if wear.fades:
            return UnitAdvice(*facts, kept=FADING)
        if missing := _missing(unit, covered, planned, failure, objective):
            return UnitAdvice(*facts, wear, kept=missing)
        losses = (planned.loss(objective), failure.loss(objective))
        best = replacement_age(life, *losses, objective=objective, minimal_repair=minimal)
    except InputError as error:
        return UnitAdvice(*facts, kept=error.message)
    notes = (*best.warnings, *_notes(unit, covered, minimal))
    return UnitAdvice(*facts, wear, best, _other_rules(unit), notes)


def _is_minimal(unit: Unit) -> bool | None:
    """None for a repair that is neither minimal nor as good as new."""
    if unit.repair_effect in (RepairEffect.NEW, RepairEffect.MINIMAL):
        return unit.repair_effect is RepairEffect.MINIMAL
    return bool(unit.age_kept) if unit.age_kept in (0, 1) else None


def _missing(
    unit: Unit, covered: bool, planned: Event, failure: Event, objective: Objective
) -> Message | None:
    """A blank that would make a failure, or a replacement, look free."""
    if objective == "availability":
        if covered:
            return Message("Redundancy covers it, so only simulation can tell its downtime.")
        if unit.repair is None:
            return Message("It has no repair time yet.")
        if planned.downtime == 0:
            return Message("Its planned replacement needs a time of more than 0.")
    elif unit.failure_cost is None and (failure.cost == 0 or unit.planned_cost):
        return Message("It has no failure cost yet.")
    elif planned.cost == 0 or (unit.planned_cost is None and unit.failure_cost):
        return Message("Its planned replacement has no cost yet.")
    return None


def _other_rules(unit: Unit) -> Message | None:
    if unit.inspect_every:
        return Message("It is inspected, which its best age takes no account of.")
    if unit.opportunity_age is not None:
        return Message("It is replaced during other stops, which its best age takes no account of.")
    return None


def _notes(unit: Unit, covered: bool, minimal: bool) -> Iterator[Message]:
    if covered:
        yield Message(
            "Redundancy covers it, so no stop or downtime is counted. Failures that overlap do "
            "stop the machine, which makes the true best age somewhat earlier."
        )
    elif unit.repair and not unit.planned_repair:
        yield Message("Its planned replacement has no time given, and counts as taking none.")
    if unit.replacement_life:
        yield Message("The age is for the life of its replacements, which rules in the long run.")
    if minimal:
        yield Message(
            "Its failures are repaired minimally, so only a planned replacement renews it."
        )
    if unit.stock is not None and unit.lead_time:
        yield Message("Waiting for a spare is not counted in its best age.")
