"""One unit over time: R(t), the hazard rate, the mean life and B-lives.

Times are the unit's own running hours, from new and without maintenance; each unit below it ages
by its run time over this unit's. MTTF = ∫ R(t) dt. Where no run times are given at all, every unit
runs all the time.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from reliability_gui.engine.systems.branches import law_of
from reliability_gui.engine.systems.laws import times_at
from reliability_gui.engine.systems.prediction import SAMPLED, Prediction, predict
from reliability_gui.engine.systems.sources import with_fixed_reliability
from reliability_gui.model.cached import cached_property
from reliability_gui.model.distributions import Array
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.project import Project

_SIMPSON = np.array([[1, 4, 2, 4, 1], [2, 0, 8, 0, 2]]) / 12  # in two steps, and in one
_MOST_CELLS = 20_000


class LifeCurves:
    """Of one copy. Where `complete` is false, the unknown units are taken never to fail: then
    reliabilities and lives are upper bounds.
    """

    def __init__(self, prediction: Prediction, unit_id: int) -> None:
        value = prediction.units[unit_id]
        name = excerpt(value.unit.title)
        if value.faulty:
            raise InputError(
                Message("{unit} has no curves until its warnings are put right.", unit=name)
            )
        if fixed := with_fixed_reliability(value.unit.walk()):
            message = Message(
                "There is no mean life, B-life or curve, because a fixed reliability does not say "
                "when a unit fails. These need a life or an MTBF: {units}.",
                units=first_few(fixed),
            )
            raise InputError(message)
        timed = [unit for unit in value.unit.walk() if unit.run_time]
        if value.run_time is None and timed:
            message = Message(
                "Give the system a run time, to show what share of it these run: {units}.",
                units=first_few(timed),
            )
            raise InputError(message, unit_id=prediction.tree.root.id, field="run_time")
        if value.run_time == 0:
            raise InputError(Message("{unit} has a run time of 0, so it does not age.", unit=name))
        self.complete, self.run_time = value.complete, value.run_time or 1.0
        self._law = law_of(value.unit, self.run_time)
        sampled = any(SAMPLED in prediction.units[unit.id].notes for unit in value.unit.walk())
        self._step = 0.05 if sampled else 2e-5  # a sampled curve is a staircase

    def cumulative_hazard(self, hours: ArrayLike) -> Array:
        times = np.maximum(np.asarray(hours, dtype=np.float64), 0) / self.run_time
        return self._law(times.ravel()).reshape(times.shape)[()]

    def reliability(self, hours: ArrayLike) -> Array:
        return np.exp(-self.cumulative_hazard(hours))

    def hazard_rate(self, hours: ArrayLike) -> Array:
        """Failures per hour among survivors. NaN at 0, at a fixed life, and with no survivors."""
        times, step = np.asarray(hours, dtype=np.float64), self._step
        before, after = self.cumulative_hazard([times * (1 - step), times * (1 + step)])
        with np.errstate(invalid="ignore", divide="ignore"):
            rates = (after - before) / (2 * step * times)
        return np.where(np.isfinite(rates), np.maximum(rates, 0), np.nan)[()]

    def b_life(self, share: ArrayLike) -> Array:
        """The time by which `share` has failed: B10 is ``b_life(0.1)``."""
        shares = np.asarray(share, dtype=np.float64)
        if not np.all((shares > 0) & (shares < 1)):
            raise InputError(Message("The share must be more than 0 and less than 1."))
        times = times_at(self._law, -np.log1p(-shares.ravel()))
        return (self.run_time * times).reshape(shares.shape)[()]

    @cached_property
    def mttf(self) -> float:
        """By adaptive Simpson's rule over ln t, which suits steps and heavy tails alike."""
        if self._law.plain:
            return self.run_time * self._law.plain.mean_value()
        start = float(self._law(np.zeros(1))[0])
        if math.isinf(start):
            return 0.0
        middle, last = times_at(self._law, start + np.array([0.7, 200])).tolist()
        if math.isinf(last) or not last:
            return last
        low, high = math.log(min(max(middle, 1e-280), last)) - 30, math.log(last)
        return self.run_time * self._area(low, high)

    def _area(self, low: float, high: float) -> float:
        edges = np.linspace(low, high, math.ceil(2 * (high - low)) + 1)
        starts, width, total = edges[:-1], edges[1] - edges[0], 0.0
        while starts.size:
            logs = starts + width * np.linspace(0, 1, 5)[:, None]
            fine, coarse = width * _SIMPSON @ np.exp(logs - self._law(np.exp(logs)))
            rough = np.abs(fine - coarse) > 1e-10 * (total + fine.sum())
            rough &= starts.size < _MOST_CELLS
            total += float((fine + (fine - coarse) / 15)[~rough].sum())
            width /= 4
            starts = (starts[rough, None] + width * np.arange(4)).ravel()
        return total


def mean_life(project: Project) -> float | None:
    """The machine's mean time to its first failure, or None where that is not known."""
    try:
        curves = LifeCurves(predict(project), project.machine.id)
    except InputError:
        return None
    return curves.mttf if curves.complete else None
