"""Events that follow a unit of the machine.

P(t) = 1 − exp(−copies × share × H(t)), where H is the cumulative hazard of one copy after t hours
of the machine's mission, duty included. Failure modes compete: each takes its ratio of the hazard
as its share, so that together they fail exactly as the unit does.
"""

import math
from collections.abc import Sequence

from reliability_gui.engine.systems.branches import group_law, law_of
from reliability_gui.engine.systems.laws import Series
from reliability_gui.engine.systems.prediction import Prediction
from reliability_gui.engine.systems.sources import own_sources, with_fixed_reliability
from reliability_gui.engine.systems.structure import is_series
from reliability_gui.model.fault_tree import Event
from reliability_gui.model.fault_tree_checks import refusal
from reliability_gui.model.fmeca import RATIO_TOLERANCE, FailureMode, mode_ratios
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.unit import Unit


def mode_shares(modes: Sequence[FailureMode]) -> dict[int | None, float]:
    """By the id of each mode that has a ratio, and under None what is left. They add up to 1."""
    pairs = zip(modes, mode_ratios(modes), strict=True)
    given: dict[int | None, float] = {mode.id: ratio for mode, ratio in pairs if ratio is not None}
    total = math.fsum(given.values())
    if total < 1 - RATIO_TOLERANCE:
        return given | {None: 1 - total}
    return {mode_id: ratio / total for mode_id, ratio in given.items()} | {None: 0.0}


def units_in(event: Event, unit: Unit) -> list[Unit]:
    """The units whose own failures make up an event that follows `unit`."""
    return [unit] if event.scope == "own" else list(unit.walk())[event.scope == "children" :]


def ages(event: Event, unit: Unit) -> bool:
    """Whether the probability of an event that follows `unit` grows with time."""
    return any(source.life for each in units_in(event, unit) for source in own_sources(each))


def followed(event: Event, prediction: Prediction) -> tuple[Series, float]:
    """H, with time counted in the machine's missions, and what it is multiplied by.

    Where the machine has no run time, a mission counts as one hour.
    """
    if event.unit_id is None:
        raise refusal(event.name, Message("Choose the unit that this event follows."))
    if event.unit_id not in prediction.units:
        raise refusal(event.name, Message("The unit that this event followed has been deleted."))
    value = prediction.units[event.unit_id]
    unit, hours = value.unit, 1.0 if value.run_time is None else value.run_time
    if fault := _fault(event, unit, prediction):
        raise refusal(event.name, fault)
    if prediction.mission_time is None and ages(event, unit):
        root = prediction.tree.root
        if any(each.run_time for each in (*prediction.tree.ancestors(unit.id), *unit.walk())):
            message = Message("Give the system a run time of more than 0.")
            raise InputError(message, unit_id=root.id, field="run_time")
    if event.scope == "own":
        law = law_of(unit.model_copy(update={"children": ()}), hours)
    elif event.scope == "whole":
        law = law_of(unit, hours)
    else:
        law = law_of(unit, hours, perfect=unit.id) if is_series(unit) else group_law(unit, hours)
    return law, event.copies * _share(event, unit)


def is_for_one_mission(event: Event, prediction: Prediction, hours: float) -> bool:
    """Whether it rests on a fixed reliability. Then any other time than the mission is refused."""
    fixed = with_fixed_reliability(units_in(event, prediction.tree[event.unit_id or 0]))
    if fixed and prediction.mission_time not in (None, hours):
        message = Message(
            "The fixed reliability of {units} holds only for the system's run time of {hours} h. "
            "Use that mission time, or enter a life instead.",
            units=first_few(fixed),
            hours=format_number(prediction.mission_time, 6),
        )
        raise refusal(event.name, message)
    return bool(fixed)


def _fault(event: Event, unit: Unit, prediction: Prediction) -> Message | None:
    value, title = prediction.units[unit.id], excerpt(unit.title)
    lifeless = Message("This event has no probability, because {unit} has no life.", unit=title)
    if event.scope == "own":
        faults = [source.fault for source in own_sources(unit)]
        return next(filter(None, faults), None) if faults else lifeless
    if value.faulty:
        return _why_faulty(unit, prediction)
    if event.scope == "whole":
        lacking = list(prediction.lacking(unit.id))
    else:
        lacking = [each for child in unit.children for each in prediction.lacking(child.id)]
        lives = any(e.id in prediction.own_hazards for c in unit.children for e in c.walk())
        if lives and (value.own_hazard is not None or prediction.is_covered(unit.id)):
            return None
    if not unit.children:
        return lifeless if lacking or event.scope == "children" else None
    if lacking:
        return Message(
            "This event has no probability, because these have no life: {units}.",
            units=first_few(lacking),
        )
    return None


def _why_faulty(unit: Unit, prediction: Prediction) -> Message:
    lowest = [each for each in unit.walk() if prediction.units[each.id].faulty][-1]
    faults = (source.fault for source in own_sources(lowest) if source.fault)
    cause = next(faults, None) or prediction.units[lowest.id].notes[-1]
    return Message("{unit}: {cause}", unit=excerpt(lowest.title), cause=cause)


def _share(event: Event, unit: Unit) -> float:
    if event.mode_id is None:
        return mode_shares(unit.modes)[None] if event.other_modes else 1.0
    if all(mode.id != event.mode_id for mode in unit.modes):
        raise refusal(event.name, Message("The failure mode of this event has been deleted."))
    if (share := mode_shares(unit.modes).get(event.mode_id)) is None:
        raise refusal(event.name, Message("Give the failure mode of this event a ratio."))
    return share
