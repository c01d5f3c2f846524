"""Contradictions in a machine. They never stop an edit or a save, and a blank is not one."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from reliability_gui.model.allocation import TargetKind
from reliability_gui.model.distributions import Distribution, Normal
from reliability_gui.model.fmeca import wrong_ratio_sum
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import Message, excerpt
from reliability_gui.model.numbers import exact, format_number, format_percent
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import CurveFamily, Level, Unit
from reliability_gui.model.wiring import wiring_fault

NEGATIVE_SHARE_LIMIT = 0.01
NO_RUN_TIME = Message("Give the system a run time of more than 0.")

_DURATIONS = ("life", "replacement_life", "repair", "planned_repair", "lead_time")
_KIJIMA = (RepairEffect.KIJIMA_1, RepairEffect.KIJIMA_2)
_NEED_SPREAD = (CurveFamily.NORMAL, CurveFamily.LOGNORMAL)
_SUB_MOTION, _ACTION = Level.SUB_MOTION, Level.ACTION  # an enum's members are slow to look up


class Problem(NamedTuple):
    """What is wrong with one field of a unit. The message leaves naming the unit to the caller."""

    message: Message
    unit_id: int
    field: str


class _Checked(NamedTuple):
    """The problems of a branch, and all that they depend on."""

    unit: Unit
    limit: float | None  # the run time that it inherits, where that matters
    problems: tuple[Problem, ...]


# By unit id. An edit shares its untouched branches, so only the path to it is checked again.
_checked: dict[int, _Checked] = {}


def find_problems(project: Project) -> tuple[Problem, ...]:
    """Every problem of the machine, in tree order."""
    tree = project.tree
    if len(_checked) > 2 * len(tree):
        _checked.clear()
    found = (*_mission(project), *_branch(tree.root, None))
    if others := (*_codes(tree), *_sources(project)):
        order = {unit_id: place for place, unit_id in enumerate(tree.units)}
        return tuple(sorted(others + found, key=lambda problem: order[problem.unit_id]))
    return found


def _branch(unit: Unit, limit: float | None) -> tuple[Problem, ...]:
    """The problems at and below a unit, but for its own run time, which its parent checks."""
    known = _checked.get(unit.id)
    if known and known.unit is unit and known.limit == limit:
        return known.problems
    hours = limit if unit.run_time is None else unit.run_time
    found = list(_own(unit))
    for child in unit.children:
        own = child.run_time
        if hours and own is not None and (own > hours or (own < hours and _in_chain(child, unit))):
            found.append(_run_time(child, own, unit, hours))
        # The times above matter only to a unit that hands them on to children.
        found += _branch(child, hours if own is None and child.children else None)
    known = _checked[unit.id] = _Checked(unit, limit, tuple(found))
    return known.problems


def _own(unit: Unit) -> Iterator[Problem]:
    if unit.needs is not None and unit.children:
        yield from _needs(unit, unit.needs)
    elif unit.needs not in (None, unit.quantity):
        message = Message(
            "It has no children, so the number that it needs is not used. "
            "To say how many of its own copies must work, enter that number on its parent."
        )
        yield Problem(message, unit.id, "needs")
    if unit.network is not None and (fault := wiring_fault(unit)):
        yield Problem(fault, unit.id, "network")
    if unit.allocation_spread is None and unit.allocation_family in _NEED_SPREAD:
        message = Message("A normal or lognormal allocation curve needs its spread.")
        yield Problem(message, unit.id, "allocation_spread")
    if unit.reliability is not None and unit.life is not None:
        message = Message("It has both a life and a fixed reliability. The life counts.")
        yield Problem(message, unit.id, "reliability")
    if unit.locked_mtbf is not None and unit.locked_reliability is not None:
        message = Message("It is locked to both a reliability and an MTBF. The reliability counts.")
        yield Problem(message, unit.id, "locked_mtbf")
    if unit.present_rate is not None and unit.present_reliability is not None:
        message = Message(
            "It has both a present reliability and a present failure rate. The reliability counts."
        )
        yield Problem(message, unit.id, "present_rate")
    if unit.modes and (total := wrong_ratio_sum(unit.modes)) is not None:
        yield Problem(ratio_problem(total), unit.id, "modes")
    if unit.ages or unit.population:
        yield from _population(unit)
    for field, message in _maintenance(unit):
        yield Problem(message, unit.id, field)
    for field in _DURATIONS:
        if type(value := getattr(unit, field)) is Normal and (cut := _cut_off(value)):
            yield Problem(cut, unit.id, field)


def ratio_problem(total: float) -> Message:
    return Message("Its failure mode ratios α sum to {total}, not 1.", total=format_number(total))


def _maintenance(unit: Unit) -> Iterator[tuple[str, Message]]:
    """Rules that cannot work as they are entered, each with its field."""
    if unit.standby:
        yield from _standby(unit)
    if unit.age_kept is None and unit.repair_effect in _KIJIMA:
        yield "age_kept", Message("A Kijima repair needs the share of the age that is kept (q).")
    if unit.inspect_every is not None:
        yield from _inspection(unit)
    if unit.opportunity_age is not None and unit.opportunity_age >= (unit.replace_at or math.inf):
        message = Message(
            "It is replaced at {age} h, so it never reaches the age for replacing it in a stop.",
            age=format_number(unit.replace_at, 12),
        )
        yield "opportunity_age", message
    if unit.stock is not None:
        yield from _spares(unit, unit.stock)


def _inspection(unit: Unit) -> Iterator[tuple[str, Message]]:
    if unit.life is None and unit.children:
        message = Message(
            "Without a life of its own, an inspection finds nothing. Inspect the units below."
        )
        yield "inspect_every", message
    elif unit.warning_time is None:
        yield "warning_time", Message("Without a warning time, an inspection finds nothing.")
    elif unit.detection == 0:
        yield "detection", Message("With a detection of 0, an inspection finds nothing.")


def _standby(unit: Unit) -> Iterator[tuple[str, Message]]:
    if not unit.children:
        yield "standby", Message("Standby is set on the parent of the units that wait.")
    elif unit.needs is None or unit.needs == sum(child.quantity for child in unit.children):
        yield "needs", Message("All of its children are needed, so none can wait on standby.")


def _spares(unit: Unit, stock: int) -> Iterator[tuple[str, Message]]:
    if unit.reorder_point is not None and unit.reorder_point >= stock:
        message = Message(
            "The reorder point must be below the stock of {stock}, or empty.",
            stock=format_number(stock),
        )
        yield "reorder_point", message
    if unit.lead_time is None:
        yield "lead_time", Message("Without a lead time, the stock never runs out.")


def lacks_run_time(project: Project) -> bool:
    """Fixed reliabilities alone need none, unless the target is an MTBF or a failure rate."""
    if project.machine.run_time is not None:
        return not project.machine.run_time
    if project.allocation.target_kind is not TargetKind.RELIABILITY:
        return True
    units = project.tree
    ages = any(unit.life or any(each.drift for each in unit.characteristics) for unit in units)
    return ages or all(unit.reliability is None for unit in units)


def _mission(project: Project) -> Iterator[Problem]:
    if lacks_run_time(project):
        yield Problem(NO_RUN_TIME, project.machine.id, "run_time")


def _codes(tree: Tree) -> Iterator[Problem]:
    codes = {unit.code for unit in tree}
    if len(codes) == len(tree) and all(map(str.strip, codes)):
        return
    for unit in tree:
        if not unit.code.strip():
            yield Problem(Message("Every unit needs a code."), unit.id, "code")
        elif (first := tree.by_code[unit.code]) is not unit:
            message = Message("This code is already used by {unit}.", unit=excerpt(first.title))
            yield Problem(message, unit.id, "code")


def _sources(project: Project) -> Iterator[Problem]:
    for unit in project.tree:
        if unit.life_source and (message := unit.life_source.problem(project.field_data)):
            yield Problem(message, unit.id, "life")


def _in_chain(unit: Unit, parent: Unit) -> bool:
    return parent.level is _SUB_MOTION and unit.level is _ACTION


def _run_time(unit: Unit, hours: float, parent: Unit, limit: float) -> Problem:
    values = {"hours": exact(hours), "parent": excerpt(parent.title), "limit": exact(limit)}
    if _in_chain(unit, parent):
        message = Message(
            "Runs {hours} h, but its chain {parent} runs {limit} h. "
            "All actions of a chain run equally long.",
            **values,
        )
    else:
        message = Message("Runs {hours} h, longer than its parent {parent} ({limit} h).", **values)
    return Problem(message, unit.id, "run_time")


def _needs(unit: Unit, needs: int) -> Iterator[Problem]:
    copies = sum(child.quantity for child in unit.children)
    if needs > copies:
        message = Message(
            "Needs {needs} of its children to work, but has only {copies}, copies counted.",
            needs=format_number(needs),
            copies=format_number(copies),
        )
        yield Problem(message, unit.id, "needs")


def _population(unit: Unit) -> Iterator[Problem]:
    listed = sum(group.count for group in unit.ages)
    if listed > unit.quantity:
        message = Message(
            "Today's ages list {listed} pieces, but the quantity is {quantity}.",
            listed=format_number(listed),
            quantity=format_number(unit.quantity),
        )
        yield Problem(message, unit.id, "ages")
    seen: set[float] = set()
    for step in unit.population:
        if step.time in seen:
            message = Message(
                "The population schedule has more than one entry at {time} h.",
                time=exact(step.time),
            )
            yield Problem(message, unit.id, "population")
            break
        seen.add(step.time)


@lru_cache(maxsize=32_768)
def _cut_off(duration: Distribution) -> Message | None:
    share = duration.negative_share()
    if share <= NEGATIVE_SHARE_LIMIT:
        return None
    return Message(
        "{share} of this normal distribution lies below zero. That part is cut off, "
        "which raises the mean from {given} h to {used} h.",
        share=format_percent(share),
        given=format_number(duration.mean_value()),
        used=format_number(duration.as_life().mean_value()),
    )
