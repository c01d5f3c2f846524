"""A unit's own sources of failure. They are independent, and in series with its children."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from scipy import special

from reliability_gui.model.characteristics import Characteristic
from reliability_gui.model.design import Calculation
from reliability_gui.model.distributions import Distribution
from reliability_gui.model.messages import Message, excerpt
from reliability_gui.model.unit import Unit

LIFE = Message("Life")
FIXED = Message("Fixed reliability")


class Source(NamedTuple):
    """R(t) = exp(−`constant`) × R of `life` at t, in the unit's own running hours."""

    name: Message | str
    life: Distribution | None = None  # as it was typed
    constant: float = 0.0  # −ln of the chance of being sound from the start
    fault: Message | None = None  # why it has no value

    def hazard(self, hours: float) -> float:
        if self.life is None:
            return self.constant
        return self.constant - float(self.life.as_life().log_sf(hours))


def own_sources(unit: Unit) -> list[Source]:
    """Everything that can fail in the unit itself. A unit with any needs no life below it."""
    sources = [] if unit.life is None else [Source(LIFE, unit.life)]
    if unit.fixed_hazard is not None:
        sources.append(Source(FIXED, constant=unit.fixed_hazard))
    if unit.characteristics:
        sources += map(characteristic_source, unit.characteristics)
    if unit.calculations:
        sources += (calculation_source(each) for each in unit.calculations if each.in_prediction)
    return sources


def with_fixed_reliability(units: Iterable[Unit]) -> list[Unit]:
    """The units that can fail, but do not say when. A reliability of 1 never fails."""
    return [unit for unit in units if unit.fixed_hazard]


def calculation_source(calculation: Calculation) -> Source:
    """A chance for the whole mission, however long: the loads that were entered stand for it."""
    # Most machines have no calculation, and need not wait for the elements to load.
    from reliability_gui.engine.design.result import NoEstimate
    from reliability_gui.engine.design.saved import hazard_of, outcome_of, why_unknown

    if isinstance(outcome := outcome_of(calculation), NoEstimate):
        return Source(calculation.name, fault=why_unknown(calculation, outcome))
    return Source(calculation.name, constant=hazard_of(outcome))


def characteristic_source(characteristic: Characteristic) -> Source:
    name = characteristic.name
    if cause := characteristic.fault():
        fault = Message(
            "Its characteristic “{name}” is not finished. {cause}", name=excerpt(name), cause=cause
        )
        return Source(name, fault=fault)
    return Source(name, characteristic.drift, _outside_limits(characteristic))


def _outside_limits(each: Characteristic) -> float:
    """−ln[Φ((upper − mean) / sd) − Φ((lower − mean) / sd)], from the tails that keep digits."""
    if each.mean is None or each.sd is None:
        return 0.0
    low = -math.inf if each.lower is None else (each.lower - each.mean) / each.sd
    high = math.inf if each.upper is None else (each.upper - each.mean) / each.sd
    if (outside := special.ndtr(low) + special.ndtr(-high)) < 0.5:
        return -math.log1p(-outside)
    if low > 0:
        low, high = -high, -low
    inside = special.ndtr(high) - special.ndtr(low)
    return -math.log(inside) if inside > 0 else math.inf
