"""Which units are simulated, with what life, and what the user must know about the rest."""

from collections.abc import Iterator
from dataclasses import dataclass

from reliability_gui.engine.ageing.group import Group
from reliability_gui.engine.allocation.methods import allocate_project
from reliability_gui.engine.systems.structure import (
    is_redundant,
    members,
    needs_too_many,
    structure_fault,
)
from reliability_gui.model.distributions import Distribution, Fixed
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.problems import NEGATIVE_SHARE_LIMIT
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit

_KIJIMA = (RepairEffect.KIJIMA_1, RepairEffect.KIJIMA_2)
_OF_FAILURES = ("repair", "failure_cost", "replacement_life", "inspect_every")
_OF_REPLACEMENTS = ("planned_repair", "planned_cost", "stock", "ages")


@dataclass(frozen=True)
class Subject:
    """A unit whose copies are pieces. Without a life it never fails, but is replaced on plan."""

    unit: Unit
    life: Distribution | None
    duty: float
    copies: int
    ages: dict[float, int]  # of one set of `unit.quantity` pieces at the start

    @property
    def spare_life(self) -> Distribution | None:
        return self.life and (self.unit.replacement_life or self.life)

    @property
    def age_kept(self) -> float:
        if self.unit.repair_effect in _KIJIMA:
            return self.unit.age_kept or 0.0
        return float(self.unit.repair_effect is RepairEffect.MINIMAL)


@dataclass(frozen=True)
class Selection:
    subjects: tuple[Subject, ...]  # in tree order
    without_life: tuple[int, ...]
    allocated: tuple[int, ...]
    warnings: tuple[Message, ...]


def refusal(unit: Unit, field: str | None, cause: Message) -> InputError:
    message = Message("{unit}: {cause}", unit=excerpt(unit.title), cause=cause)
    return InputError(message, unit_id=unit.id, field=field)


def select(project: Project, top: Unit) -> Selection:
    """What is simulated of `top` and the units below it."""
    bare = list(_without_life(project, top))
    curves = _allocated_curves(project, bare) if project.simulation.use_allocated else {}
    subjects = []
    lacking = [unit for unit in bare if unit.id not in curves]
    concerned: dict[Message, list[Unit]] = {_NO_LIFE: [u for u in lacking if u.reliability is None]}
    for unit in top.walk():
        life = unit.life or curves.get(unit.id)
        _check(unit, life)
        cautions = list(_cautions(unit, life))
        if life or _is_planned(unit):
            group = _group(project, unit, life)
            duty, copies = project.tree.duty(unit.id), project.tree.copies(unit.id, top.id)
            subjects.append(Subject(unit, life, duty, copies, group.starting_ages))
            cautions += group.cautions() if life and group.ages else []
            cautions += [_IDLE] if life and not duty else []
        cautions += [_FIXED] if unit.fixed_hazard and not life else []
        cautions += [_CHARACTERISTICS] if unit.characteristics else []
        cautions += [_CALCULATIONS] if any(c.in_prediction for c in unit.calculations) else []
        for cause in cautions:
            concerned.setdefault(cause, []).append(unit)
    if not any(subject.life for subject in subjects):
        if fixed := concerned.get(_FIXED):
            message = Message(
                "A fixed reliability does not say when a unit fails, so it cannot be simulated. "
                "These need a life or an MTBF: {units}.",
                units=first_few(fixed),
            )
            raise InputError(message, unit_id=fixed[0].id, field="life")
        raise refusal(top, "life", _NOTHING)
    parent = project.tree.parents.get(top.id)
    if top.quantity > 1 and parent and is_redundant(parent):
        concerned[_ALL_COPIES] = [top]
    warnings = tuple(
        Message("{units}: {cause}", units=first_few(units), cause=cause)
        for cause, units in concerned.items()
        if units
    )
    without_life = tuple(unit.id for unit in lacking)
    return Selection(tuple(subjects), without_life, tuple(curves), warnings)


def _without_life(project: Project, top: Unit) -> Iterator[Unit]:
    stack = [] if any(unit.life for unit in project.tree.ancestors(top.id)) else [top]
    while stack:
        unit = stack.pop()
        if unit.life is None:
            stack.extend(reversed(unit.children))
            if not unit.children:
                yield unit


def _allocated_curves(project: Project, units: list[Unit]) -> dict[int, Distribution]:
    if not units:
        return {}
    curve_of = allocate_project(project).curve_of
    return {unit.id: curve for unit in units if (curve := curve_of(unit))}


def _is_planned(unit: Unit) -> bool:
    return (unit.replace_at, unit.replace_every, unit.opportunity_age) != (None, None, None)


def _group(project: Project, unit: Unit, life: Distribution | None) -> Group:
    ages = unit.ages if project.simulation.start == "today" else ()
    try:
        return Group(life or Fixed(0), quantity=unit.quantity, ages=ages)
    except InputError as error:
        raise refusal(unit, error.place.field, error.message) from None


def _check(unit: Unit, life: Distribution | None) -> None:
    if needs_too_many(unit):
        cause = Message(
            "Needs {needs} of its children to work, but has only {copies}, copies counted.",
            needs=format_number(unit.needs),
            copies=format_number(members(unit)),
        )
        raise refusal(unit, "needs", cause)
    if unit.network and (fault := structure_fault(unit)):
        raise refusal(unit, "network", fault)
    if life is None:
        return
    effect, kept = unit.repair_effect, unit.age_kept
    if effect in _KIJIMA and kept is None:
        raise refusal(unit, "age_kept", _NO_AGE_KEPT)
    if unit.inspect_every and unit.warning_time is None:
        raise refusal(unit, "warning_time", _NO_WARNING_TIME)
    never_younger = (
        effect is RepairEffect.MINIMAL
        or (effect is RepairEffect.KIJIMA_1 and kept != 0)
        or (effect is RepairEffect.KIJIMA_2 and kept == 1)
    )
    for field, law in (("life", life), ("replacement_life", unit.replacement_life)):
        if isinstance(law, Fixed) and law.value == 0:
            raise refusal(unit, field, _ZERO_LIFE)
        if isinstance(law, Fixed) and never_younger:
            raise refusal(unit, "repair_effect", _NEVER_YOUNGER)


def _given(unit: Unit, *fields: str) -> bool:
    return any(getattr(unit, field) not in (None, ()) for field in fields)


def _cautions(unit: Unit, life: Distribution | None) -> Iterator[Message]:
    if unit.population:
        yield _POPULATION
    if unit.standby and not is_redundant(unit):
        yield _NO_STANDBY
    if life is None:
        if _given(unit, *_OF_FAILURES) or unit.repair_effect is not RepairEffect.NEW:
            yield _NO_FAILURES
        if _given(unit, *_OF_REPLACEMENTS) and not _is_planned(unit):
            yield _NO_REPLACEMENTS
    elif unit.age_kept is not None and unit.repair_effect not in _KIJIMA:
        yield _NO_KIJIMA
    if unit.inspect_every is None and _given(unit, "warning_time", "detection", "inspection_cost"):
        yield _NO_INSPECTION
    if unit.stock is None and _given(unit, "reorder_point", "lead_time"):
        yield _NO_STOCK
    if unit.stock and (unit.reorder_point or 0) >= unit.stock:
        yield _HIGH_REORDER_POINT
    laws = (unit.life, unit.replacement_life, unit.repair, unit.planned_repair, unit.lead_time)
    if any(law and law.negative_share() > NEGATIVE_SHARE_LIMIT for law in laws):
        yield _CUT


_NOTHING = Message(
    "Nothing here has a life, so nothing can fail. Give a unit a life, or use the allocated curves."
)
_ZERO_LIFE = Message("A life of 0 fails again at once, so the simulation could never finish.")
_NEVER_YOUNGER = Message(
    "With a fixed life, this repair leaves less and less life, so the failures would never end. "
    "Give the life some scatter, or repair as good as new."
)
_NO_AGE_KEPT = Message("A Kijima repair needs the share of the age that is kept.")
_NO_WARNING_TIME = Message("An inspection needs the warning time (P-F interval) that it looks for.")
_NO_LIFE = Message("Without a life, so taken never to fail. The real machine stops more often.")
_FIXED = Message(
    "A fixed reliability does not say when it fails, so it is taken never to fail. "
    "The real machine stops more often."
)
_CHARACTERISTICS = Message(
    "Its performance characteristics are not simulated, so the real machine stops more often. "
    "To simulate a drift, give it to a part as its life."
)
_CALCULATIONS = Message(
    "Its element calculations count in the prediction but are not simulated, "
    "so the real machine stops more often."
)
_IDLE = Message("Has a run time of 0, so it does not age.")
_ALL_COPIES = Message(
    "All its copies are taken to be needed. Simulate the unit above it to credit the redundancy."
)
_POPULATION = Message("The population schedule is not simulated: the quantity stays as it is.")
_NO_STANDBY = Message("Standby has no effect, because all of its children are needed.")
_NO_FAILURES = Message(
    "Has no life of its own, so its repair, failure cost, replacement life and inspection are "
    "not used. They do not pass to the units below."
)
_NO_REPLACEMENTS = Message(
    "Has neither a life of its own nor a planned replacement, so its planned time and cost, "
    "spares and ages are not used. They do not pass to the units below."
)
_NO_KIJIMA = Message("The share of the age that is kept is used only with a Kijima repair.")
_NO_INSPECTION = Message(
    "Has no inspection interval, so its warning time, detection and inspection cost are not used."
)
_NO_STOCK = Message(
    "Has no stock, so spares are always at hand and its reorder point and lead time are not used."
)
_HIGH_REORDER_POINT = Message(
    "The reorder point is not below the stock, so a spare is ordered after each use."
)
_CUT = Message("More than 1% of a normal distribution lies below zero, and is cut off.")
