"""One unit of the machine, with the units below it."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, ValidationInfo

from reliability_gui.model.allocation import MAX_FACTORS, FactorScore, Method, Score
from reliability_gui.model.base import (
    MAX_QUANTITY,
    Count,
    Model,
    NonNegative,
    Positive,
    Probability,
    Text,
)
from reliability_gui.model.characteristics import MAX_CHARACTERISTICS, Characteristic
from reliability_gui.model.design import Calculations
from reliability_gui.model.distributions import Distribution, Exponential
from reliability_gui.model.fitting import LifeSource
from reliability_gui.model.fmeca import Modes
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.network import Network


class Level(StrEnum):
    """The six levels, from the top down."""

    SYSTEM = "system"
    FUNCTION = "function"
    MOTION = "motion"
    SUB_MOTION = "sub-motion"
    ACTION = "action"
    PART = "part"

    @property
    def rank(self) -> int:
        """0 for the system, 5 for a part."""
        return _RANKS[self]

    @property
    def label(self) -> Message:
        return _LEVEL_LABELS[self]

    @property
    def below(self) -> "Level":
        """The usual level of a child."""
        return list(Level)[min(self.rank + 1, Level.PART.rank)]

    def can_hold(self, child: "Level") -> bool:
        """Levels may be skipped, and parts may hold parts."""
        return child is Level.PART or _RANKS[child] > _RANKS[self]


_RANKS = {level: rank for rank, level in enumerate(Level)}
_LEVEL_LABELS = {
    Level.SYSTEM: Message("System"),
    Level.FUNCTION: Message("Function"),
    Level.MOTION: Message("Motion"),
    Level.SUB_MOTION: Message("Sub-motion"),
    Level.ACTION: Message("Action"),
    Level.PART: Message("Part"),
}


class ActionKind(StrEnum):
    ROTATION = "rotation"
    TRANSLATION = "translation"

    @property
    def label(self) -> Message:
        return Message("Rotation") if self is ActionKind.ROTATION else Message("Translation")


class CurveFamily(StrEnum):
    """The family of the life curve that allocation lays through the target."""

    WEIBULL = "weibull"
    NORMAL = "normal"
    LOGNORMAL = "lognormal"
    GAMMA = "gamma"


class AgeClass(Model):
    """`count` copies that are `age` running hours old today."""

    age: NonNegative
    count: Count = 1


class PopulationStep(Model):
    """From `time`, in the machine's running hours, the group has `quantity` pieces."""

    time: Positive
    quantity: Annotated[int, Field(ge=0, le=MAX_QUANTITY)]


def _alone(network: Network, info: ValidationInfo) -> Network:
    if info.data.get("needs") is not None or info.data.get("standby"):
        raise InputError(
            Message("A unit whose children are wired as a network cannot have Needs or Standby.")
        )
    return network


class Unit(Model):
    """A unit and its subtree. Times are hours; None stands for a blank cell.

    `id` never changes and is never shown. `code` is the user's, and may be anything.
    """

    id: Annotated[int, Field(ge=1, le=2**31 - 1)]
    code: Text = ""
    level: Level
    name: Text = ""
    kind: ActionKind | None = None
    notes: Text = ""
    part_number: Text = ""  # several units may share one
    price: NonNegative | None = None  # of one piece
    run_time: NonNegative | None = None  # in one mission; None is the parent's
    quantity: Count = 1
    needs: Count | None = None  # children that must work, copies counted; None is all
    standby: bool = False  # children beyond `needs` wait, and do not age, until they are needed
    network: Annotated[Network, AfterValidator(_alone)] | None = None  # instead of those two

    allocation_family: CurveFamily = CurveFamily.WEIBULL
    allocation_shape: Positive | None = None  # of a Weibull or gamma curve; None is 1
    allocation_spread: Positive | None = None  # sd of a normal curve, sigma of a lognormal one
    allocation_method: Method | None = None  # among its children and below; None is the parent's
    locked_reliability: Annotated[float, Field(gt=0, le=1)] | None = None  # over its run time
    locked_mtbf: Positive | None = None  # in its own running hours
    present_reliability: Annotated[float, Field(gt=0, le=1)] | None = None  # over its run time
    present_rate: NonNegative | None = None  # failures per million of its running hours
    score_complexity: Score | None = None
    score_novelty: Score | None = None  # the state of the art: 10 is the least developed
    score_time: Score | None = None
    score_environment: Score | None = None
    factor_scores: Annotated[tuple[FactorScore, ...], Field(max_length=5 * MAX_FACTORS)] = ()
    modules: Count | None = None  # None counts the pieces below
    importance: Annotated[float, Field(gt=0, le=1)] | None = None  # None is 1
    feasibility: Annotated[float, Field(ge=0, lt=1)] | None = None
    ceiling: Annotated[float, Field(gt=0, le=1)] | None = None  # of its reliability; None is 1
    cost_scale: Positive | None = None

    life: Distribution | None = None  # in the unit's own running hours
    life_source: LifeSource | None = None  # the fit that gave `life`
    # That one copy works through one mission, however long. A `life` counts instead of it.
    reliability: Annotated[float, Field(gt=0, le=1)] | None = None
    characteristics: Annotated[
        tuple[Characteristic, ...], Field(max_length=MAX_CHARACTERISTICS)
    ] = ()
    replacement_life: Distribution | None = None  # None is the same as `life`
    ages: tuple[AgeClass, ...] = ()  # copies that are not listed are new
    population: tuple[PopulationStep, ...] = ()

    repair: Distribution | None = None
    planned_repair: Distribution | None = None
    replace_at: Positive | None = None
    failure_cost: NonNegative | None = None
    planned_cost: NonNegative | None = None
    repair_effect: RepairEffect = RepairEffect.NEW
    age_kept: Probability | None = None  # Kijima's q: 0 is as good as new, 1 is minimal
    replace_every: Positive | None = None  # calendar hours, whatever its age
    opportunity_age: NonNegative | None = None  # from this age, replaced during another's stop
    inspect_every: Positive | None = None  # calendar hours
    warning_time: Positive | None = None  # P-F interval, in its own running hours
    detection: Probability | None = None  # that one inspection sees a warning; None is 1
    inspection_cost: NonNegative | None = None
    stock: Annotated[int, Field(ge=0, le=MAX_QUANTITY)] | None = None  # None is always enough
    reorder_point: Annotated[int, Field(ge=0, le=MAX_QUANTITY)] | None = None  # None: at each use
    lead_time: Distribution | None = None

    modes: Modes = ()
    calculations: Calculations = ()

    children: tuple["Unit", ...] = ()

    def changed(self, **fields: Any) -> Self:
        """Another life no longer comes from the fit, unless its source is given with it."""
        if self.life_source and fields.get("life", self.life) != self.life:
            fields.setdefault("life_source", None)
        return super().changed(**fields)

    @property
    def title(self) -> str:
        """Code and name, as messages and legends call the unit."""
        return f"{self.code} {self.name}".strip() or str(self.level.label)

    @property
    def mtbf(self) -> float | None:
        """The mean of an exponential life, rounded so that it reads as it was typed."""
        return float(f"{1 / self.life.rate:.15g}") if isinstance(self.life, Exponential) else None

    @property
    def fixed_hazard(self) -> float | None:
        """−ln of its fixed reliability, where it has one that counts."""
        if self.reliability is None or self.life is not None:
            return None
        return 0.0 - math.log(self.reliability)

    @property
    def chain(self) -> tuple["Unit", ...]:
        """A sub-motion's actions in the order that power flows; empty for any other unit."""
        if self.level is not Level.SUB_MOTION:
            return ()
        return tuple(child for child in self.children if child.level is Level.ACTION)

    def walk(self) -> Iterator["Unit"]:
        """This unit and all below it, parents first and siblings in order."""
        stack = [self]
        while stack:
            unit = stack.pop()
            yield unit
            stack.extend(reversed(unit.children))
