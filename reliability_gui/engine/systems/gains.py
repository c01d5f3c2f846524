"""What the machine would gain if a unit never failed: its improvement potential."""

import math
from collections.abc import Generator
from typing import NamedTuple

from reliability_gui.engine.systems.branches import group_law, waits
from reliability_gui.engine.systems.prediction import ONE_MISSION, Prediction
from reliability_gui.engine.systems.structure import combine, is_series
from reliability_gui.model.steps import finish
from reliability_gui.model.unit import Unit


class Gain(NamedTuple):
    """If the own sources of failure of every copy of `unit` were gone."""

    unit: Unit
    gain: float  # in the reliability of the top; of its upper bound, where that is all there is
    reliability: float  # that the top would then have
    share: float  # of the top's chance of failure that would go


def rank_gains(prediction: Prediction, top_id: int | None = None) -> list[Gain]:
    """The units at or below the top that can fail by themselves, the largest gain first."""
    return finish(ranking_gains(prediction, top_id))


def ranking_gains(
    prediction: Prediction, top_id: int | None = None
) -> Generator[None, None, list[Gain]]:
    """`rank_gains` in steps: each unit within a standby group costs a convolution."""
    top = prediction.machine if top_id is None else prediction.units[top_id]
    if top.faulty or top.untimed or not top.least_hazard:
        return []
    whole, found = top.least_hazard, []
    for unit_id, (saved, left) in (yield from _savings(prediction, top.unit)).items():
        gain = math.exp(-left) * -math.expm1(-saved)
        share = min(1.0, gain / -math.expm1(-whole))
        found.append((gain, saved, Gain(prediction.tree[unit_id], gain, math.exp(-left), share)))
    found.sort(key=lambda each: each[:2], reverse=True)
    return [gain for _, saved, gain in found if saved > 0]


def _savings(
    prediction: Prediction, unit: Unit
) -> Generator[None, None, dict[int, tuple[float, float]]]:
    """For each unit made perfect, the hazard that one copy of `unit` loses, and that is left."""
    value = prediction.units[unit.id]
    own, whole = value.own_hazard or 0.0, value.least_hazard
    if not unit.children:
        return {unit.id: (own, 0.0)} if own else {}
    hazards = [prediction.units[child.id].least_hazard for child in unit.children]

    def children(place: int, hazard: float, perfect: int) -> float:
        if waits(unit):
            return float(group_law(unit, value.run_time or 0.0, perfect)(ONE_MISSION)[0])
        return combine(unit, [*hazards[:place], hazard, *hazards[place + 1 :]]) or 0.0

    found = {unit.id: (own, children(0, hazards[0], 0))} if own else {}
    adds_up = is_series(unit) and whole < 1e6  # beyond that, a difference has no digits left
    for place, child in enumerate(unit.children):
        for unit_id, (saved, left) in (yield from _savings(prediction, child)).items():
            if waits(unit):
                yield
            if adds_up:
                lost = saved * child.quantity
                found[unit_id] = (lost, max(whole - lost, 0.0))
            elif (rest := own + children(place, left, unit_id)) < whole:
                found[unit_id] = (whole - rest, rest)
            elif math.isinf(rest) and math.isinf(saved):
                found[unit_id] = (saved, rest)  # one of several that are sure to fail
    return found
