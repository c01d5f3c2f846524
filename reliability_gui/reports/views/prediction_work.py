"""What the Prediction page shows of one unit, worked out on a worker."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from reliability_gui.engine.allocation.result import Allocation
from reliability_gui.engine.systems.curves import LifeCurves
from reliability_gui.engine.systems.gains import Gain, ranking_gains
from reliability_gui.engine.systems.prediction import UnitPrediction
from reliability_gui.engine.systems.verdict import Verdict, judge
from reliability_gui.model.distributions import Array
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.project import Project
from reliability_gui.model.steps import showing

SHARES = (0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.632, 0.9, 0.99)
_POINTS = 400
_NO_LIFE = Message(
    "Nothing here has a life yet. Give the unit, or those below it, a Life under the tree, "
    "or list its characteristics below."
)
_CANNOT_FAIL = Message("The lives that are known cannot stop this unit by themselves.")


@dataclass(frozen=True)
class OverTime:
    mttf: float
    b_lives: dict[float, float]  # by the share failed
    hours: Array
    reliability: Array
    rate: Array


@dataclass(frozen=True)
class Shown:
    verdict: Verdict
    value: UnitPrediction
    warnings: tuple[Message, ...]
    over_time: OverTime | Message | None = None  # or why there is none; None is not yet
    gains: tuple[Gain, ...] = ()


def work(
    project: Project, unit_id: int, missions: float | None, allocation: Allocation | None = None
) -> Iterator[Shown]:
    """The curves reach to so many missions, or else until nearly all have failed."""
    verdict = judge(project, allocation)
    prediction = verdict.prediction
    is_machine = unit_id == project.machine.id
    warnings = verdict.warnings if is_machine else prediction.warnings_of(unit_id)
    shown = Shown(verdict, prediction.units[unit_id], warnings)
    yield shown
    try:
        shown = replace(shown, over_time=_over_time(shown, missions))
    except InputError as error:
        shown = replace(shown, over_time=error.message)
    yield shown
    gains = yield from showing(shown, ranking_gains(prediction, unit_id))
    yield replace(shown, gains=tuple(gains))


def _over_time(shown: Shown, missions: float | None) -> OverTime | Message:
    prediction, unit = shown.verdict.prediction, shown.value.unit
    if not any(each.id in prediction.own_hazards for each in unit.walk()):
        return _NO_LIFE
    curves = LifeCurves(prediction, unit.id)
    b_lives = dict(zip(SHARES, curves.b_life(SHARES).tolist(), strict=True))
    if math.isinf(b_lives[SHARES[0]]) and not curves.complete:
        return _CANNOT_FAIL
    end = min(b_lives[0.99], 3 * b_lives[0.9])
    mission = shown.value.run_time or 0.0
    end = 1.1 * max(end if math.isfinite(end) else 0.0, mission) or 1.0
    hours = np.linspace(0, (missions or 0) * mission or end, _POINTS + 1)
    return OverTime(
        curves.mttf, b_lives, hours, curves.reliability(hours), curves.hazard_rate(hours)
    )
