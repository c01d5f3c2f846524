"""Predicted against allocated: who meets its value, who falls short, and what to improve."""

import math
from collections import Counter
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from reliability_gui.engine.allocation.methods import allocate_project
from reliability_gui.engine.allocation.result import Allocation, format_apart, format_reliability
from reliability_gui.engine.fitting.bounds import lower_reliability
from reliability_gui.engine.systems.branches import waits
from reliability_gui.engine.systems.gains import Gain, rank_gains, ranking_gains
from reliability_gui.engine.systems.prediction import Prediction, UnitPrediction, predict
from reliability_gui.engine.systems.sources import own_sources
from reliability_gui.engine.systems.structure import combine
from reliability_gui.model.allocation import TargetKind
from reliability_gui.model.cached import cached_property
from reliability_gui.model.distributions import Distribution
from reliability_gui.model.fitting import LifeSource
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.model.problems import lacks_run_time
from reliability_gui.model.project import Project

_ROUNDING = 1 + 1e-9  # rounding alone is no shortfall


class Status(StrEnum):
    MEETS = "meets"
    FALLS_SHORT = "falls-short"
    UNKNOWN = "unknown"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Status.MEETS: Message("Meets"),
    Status.FALLS_SHORT: Message("Falls short"),
    Status.UNKNOWN: Message("Unknown"),
}


def status_of(value: UnitPrediction, allowed: float | None) -> Status:
    """A unit whose known parts already miss its value falls short, whatever the others do."""
    if allowed is None:
        return Status.UNKNOWN
    if value.least_hazard > allowed * _ROUNDING:
        return Status.FALLS_SHORT
    return Status.UNKNOWN if value.hazard is None else Status.MEETS


def target_hazard(project: Project) -> float | None:
    """−ln R of the target. An MTBF or a failure rate gives none without the system's run time."""
    study, hours = project.allocation, project.machine.run_time
    if hours is None and study.target_kind is not TargetKind.RELIABILITY:
        return None
    return study.hazard(hours or 0.0)


def predicted_text(value: UnitPrediction) -> str:
    """The reliability; ``≤ 0.98`` where only some parts are known; a dash where none is."""
    if value.hazard is None and value.least_hazard:
        return f"≤ {format_reliability(value.least_hazard)}"
    return format_reliability(value.hazard)


@dataclass(frozen=True, eq=False)
class Verdict:
    project: Project
    prediction: Prediction
    allocation: Allocation | None  # None where the target cannot be allocated
    statuses: dict[int, Status]  # by unit id, in tree order, against the allocated values

    @property
    def target_hazard(self) -> float | None:
        """The machine's target, before any design margin."""
        return target_hazard(self.project)

    @property
    def status(self) -> Status:
        """Of the machine against its target."""
        return status_of(self.prediction.machine, self.target_hazard)

    @cached_property
    def counts(self) -> Counter[Status]:
        return Counter(self.statuses.values())

    @cached_property
    def gains(self) -> list[Gain]:
        return rank_gains(self.prediction)

    def finding_gains(self) -> Generator[None, None, None]:
        """Works out `gains` ahead of their use, in steps between which it may be stopped."""
        vars(self)["gains"] = yield from ranking_gains(self.prediction)

    @property
    def confidence(self) -> float:
        """Of the lower bounds, which are one-sided."""
        return self.project.fitting.confidence

    def allocated_hazard(self, unit_id: int) -> float | None:
        return None if self.allocation is None else self.allocation.hazards[unit_id]

    def lower_hazard(self, unit_id: int) -> float | None:
        """−ln of the lower confidence bound, for a known unit that holds one fitted life.

        Reliability rises with that life's, so its bound carries upwards at the same confidence.
        Bounds of several lives do not, and a standby group needs more than the bound at one time.
        """
        value = self.prediction.units[unit_id]
        return None if value.hazard is None or value.fitted != 1 else self._lower(value)

    def lower_bound(self, unit_id: int) -> float | None:
        hazard = self.lower_hazard(unit_id)
        return None if hazard is None else math.exp(-hazard)

    def _lower(self, value: UnitPrediction) -> float | None:
        unit = value.unit
        if not value.fitted:
            return value.least_hazard
        if unit.life and unit.life_source:
            hours = value.run_time or 0.0
            bound = _life_bound(unit.life, unit.life_source, hours, self.confidence)
            estimate = own_sources(unit)[0].hazard(hours)
            if bound is None or math.isinf(estimate):
                return bound
            return value.least_hazard + max(bound - estimate, 0.0)
        below = [self._lower(self.prediction.units[child.id]) for child in unit.children]
        if waits(unit) or None in below or not below:
            return None
        return (value.own_hazard or 0.0) + (combine(unit, [each or 0.0 for each in below]) or 0.0)

    def bound_note(self, unit_id: int) -> Message | None:
        """What the unit's lower bound means, or why it has none though it rests on data."""
        value = self.prediction.units[unit_id]
        if not value.fitted or value.hazard is None:
            return None
        if value.fitted > 1:
            return Message(
                "{count} lives here come from data. Each has its own lower bound; these are not "
                "combined, since their product would not have the stated confidence.",
                count=format_number(value.fitted),
            )
        if (hazard := self.lower_hazard(unit_id)) is None:
            return Message(
                "There is no lower bound: the fit gives none, or its life is in a standby group."
            )
        return Message(
            "At least {bound} with {confidence} confidence (one-sided). This allows for the one "
            "life that was fitted to data; typed lives are taken as exact.",
            bound=format_reliability(hazard),
            confidence=format_percent(self.confidence),
        )

    @cached_property
    def sentence(self) -> Message:
        """Whether the machine meets its target."""
        machine, allowed = self.prediction.machine, self.target_hazard
        unknown = self.status is Status.UNKNOWN and lacks_run_time(self.project)
        if allowed is None or unknown:
            return Message("Give the system a run time, to see whether it meets its target.")
        reached, target = _told_apart(machine.least_hazard, allowed, self.status)
        if machine.run_time is None:
            return self._without_hours(reached, target)
        values = {"reached": reached, "target": target, "hours": format_number(machine.run_time)}
        if self.status is Status.MEETS:
            return self._meets(values, allowed)
        if machine.hazard is not None:
            return Message(
                "The machine falls short: {reached} over {hours} h, against a target of {target}.",
                **values,
            )
        if self.status is Status.FALLS_SHORT:
            return Message(
                "The machine falls short: the units that are known already bring it down to "
                "{reached} over {hours} h, against a target of {target}.",
                **values,
            )
        if machine.faulty:
            return Message("There is no prediction until the warnings are put right.")
        units = first_few(self.prediction.without_life, by_code=True)
        if not machine.least_hazard:
            return Message(
                "It is not known whether the machine meets its target of {target}: there is no "
                "life for {units}.",
                target=target,
                units=units,
            )
        return Message(
            "It is not known whether the machine meets its target of {target}: it reaches at most "
            "{reached} over {hours} h, and there is no life for {units}.",
            units=units,
            **values,
        )

    def _without_hours(self, reached: str, target: str) -> Message:
        return Message(
            "{standing}: predicted {predicted}, against a target of {target}.",
            standing=self.status.label,
            predicted=reached if self.prediction.reliability is not None else f"≤ {reached}",
            target=target,
        )

    def _meets(self, values: dict[str, str], allowed: float) -> Message:
        root = self.project.machine.id
        if (lower := self.lower_hazard(root)) and lower > allowed * _ROUNDING:
            return Message(
                "The machine meets its target of {target} with {reached} over {hours} h, but the "
                "data do not prove it: the lower bound is {bound}.",
                bound=format_reliability(lower),
                **values,
            )
        if self.statuses[root] is Status.FALLS_SHORT:
            return Message(
                "The machine meets its target of {target} with {reached} over {hours} h, but not "
                "the design margin.",
                **values,
            )
        return Message(
            "The machine meets its target: {reached} over {hours} h, against {target}.", **values
        )

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        """The prediction's, and of lives that no longer stand on their data."""
        data = self.project.field_data
        stale = [u for u in self.project.tree if u.life_source and u.life_source.problem(data)]
        if not stale:
            return self.prediction.warnings
        message = Message(
            "{units}: the data have changed or gone since the life was fitted.",
            units=first_few(stale),
        )
        return (*self.prediction.warnings, message)


def judge(project: Project, allocation: Allocation | None = None) -> Verdict:
    """Pass the project's `allocation` if it is at hand. Without one, only the machine is judged."""
    prediction = predict(project)
    if allocation is None:
        with suppress(InputError):
            allocation = allocate_project(project)
    allowed = allocation.hazards if allocation else {}
    statuses = {i: status_of(value, allowed.get(i)) for i, value in prediction.units.items()}
    return Verdict(project, prediction, allocation, statuses)


@lru_cache(maxsize=4096)
def _life_bound(
    life: Distribution, source: LifeSource, hours: float, confidence: float
) -> float | None:
    if not source.failures:  # the life is the bound at which one failure was to be expected
        return float(life.as_life().log_sf(hours)) * math.log1p(-confidence)
    if source.covariance is None:
        return None
    try:
        bound = float(lower_reliability(life, source.covariance, hours, confidence))
    except ValueError:  # a covariance that does not belong to this life
        return None
    return -math.log(bound) if bound > 0 else math.inf


def _told_apart(hazard: float, allowed: float, status: Status) -> tuple[str, str]:
    if status is Status.FALLS_SHORT:
        return format_apart(hazard, allowed)
    return format_reliability(hazard), format_reliability(allowed)
