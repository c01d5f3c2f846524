"""The groups of pieces in a unit of the machine, and what the age model leaves out of it."""

from dataclasses import dataclass

from reliability_gui.engine.ageing.group import Group
from reliability_gui.engine.systems.structure import is_redundant
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit

MAX_PIECES = 10**18


@dataclass(frozen=True)
class Rollup:
    """`groups[i]` is made of all copies of `units[i]`."""

    units: tuple[Unit, ...]
    groups: tuple[Group, ...]
    lifeless: tuple[Unit, ...]  # lowest units that no life covers
    idle: tuple[Unit, ...]  # with a life, but a run time of 0
    warnings: tuple[Message, ...]


def roll_up(tree: Tree, unit_id: int) -> Rollup:
    """Every unit with a life at or below this one, with its copies in it and its duty."""
    units, groups, lifeless, idle, nested = [], [], [], [], []
    covered: set[int] = set()
    below = list(tree[unit_id].walk())
    for unit in below:
        if unit.life or unit.id in covered:
            covered.update(child.id for child in unit.children)
        if unit.life is None:
            if not unit.children and unit.id not in covered:
                lifeless.append(unit)
        elif tree.duty(unit.id) == 0:
            idle.append(unit)
        else:
            units.append(unit)
            groups.append(_group(tree, unit, unit_id))
            if unit.id in covered:
                nested.append(unit)
    warnings = _warnings(below, lifeless, idle, nested)
    return Rollup(tuple(units), tuple(groups), tuple(lifeless), tuple(idle), warnings)


def _group(tree: Tree, unit: Unit, within: int) -> Group:
    assert unit.life is not None
    copies = tree.copies(unit.id, within)
    if copies > MAX_PIECES:
        raise LimitError(
            Message(
                "{unit} has more than {limit} copies in all.",
                unit=excerpt(unit.title),
                limit=format_number(MAX_PIECES),
            ),
            unit_id=unit.id,
            field="quantity",
        )
    try:
        return Group(
            unit.life,
            unit.replacement_life,
            unit.quantity,
            unit.ages,
            unit.population,
            tree.duty(unit.id),
            copies // unit.quantity,
        )
    except InputError as error:
        if unit.id == within:
            raise error.at(unit_id=unit.id) from None
        message = Message("{unit}: {cause}", unit=excerpt(unit.title), cause=error.message)
        raise InputError(message, unit_id=unit.id, field=error.place.field) from None


def _warnings(
    below: list[Unit], lifeless: list[Unit], idle: list[Unit], nested: list[Unit]
) -> tuple[Message, ...]:
    redundant = [u for u in below if is_redundant(u)]
    planned = [u for u in below if u.life and u.replace_at]
    holders = [u for u in below if u.children and (u.ages or u.population)]
    found = []
    if fixed := [unit for unit in below if unit.fixed_hazard]:
        found.append(
            Message(
                "Left out because a fixed reliability does not say when a unit fails, so the real "
                "unit fails more often: {units}.",
                units=first_few(fixed),
            )
        )
    lifeless = [unit for unit in lifeless if unit.reliability is None]
    if lifeless:
        found.append(
            Message(
                "Left out for want of a life, so the real unit fails more often: {units}.",
                units=first_few(lifeless),
            )
        )
    if idle:
        found.append(Message("Left out because they never run: {units}.", units=first_few(idle)))
    if redundant:
        found.append(
            Message(
                "Group reliability is the chance that no piece at all fails in a period. It "
                "gives no credit for the redundancy of {units}.",
                units=first_few(redundant),
            )
        )
    if nested:
        found.append(
            Message(
                "Counted as well as a unit above them that has a life of its own: {units}.",
                units=first_few(nested),
            )
        )
    if planned:
        found.append(
            Message(
                "The age model replaces failed pieces only. It leaves out the planned "
                "replacement of {units}.",
                units=first_few(planned),
            )
        )
    if holders:
        found.append(
            Message(
                "Today's ages and the schedule of {units} do not pass to the units below.",
                units=first_few(holders),
            )
        )
    return tuple(found)
