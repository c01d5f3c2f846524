"""The hierarchy: the units, how they depend on each other, and their lives."""

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter

from reliability_gui.engine.allocation.wording import LEVEL_PLURALS
from reliability_gui.files.network_text import network_text
from reliability_gui.model.messages import join_list, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.unit import Level, Unit
from reliability_gui.reports.content import Block, Figure, Figures
from reliability_gui.reports.sections.blocks import as_entered, table, unit_column
from reliability_gui.reports.sections.scope import Scope
from reliability_gui.reports.sections.steps import Items
from reliability_gui.reports.views.parts import Column, format_price


def present(scope: Scope) -> bool:
    return bool(scope.top.children)


def items(scope: Scope) -> Items:
    counts, times = Counter(unit.level for unit in scope.units[1:]), scope.project.tree.run_times
    yield Figures(
        [
            Figure(str(LEVEL_PLURALS[level]), format_number(counts[level]), value=counts[level])
            for level in Level
            if counts[level]
        ]
    )
    columns = [
        unit_column(lambda unit: unit),
        Column(tr("Level"), lambda unit: unit.level.label, None),
        Column(tr("Quantity"), attrgetter("quantity")),
        Column(tr("Run time (h)"), lambda unit: times[unit.id], as_entered),
        Column(tr("Redundancy"), _redundancy, None),
    ]
    if any(unit.part_number for unit in scope.units):
        columns.insert(1, Column(tr("Part number"), attrgetter("part_number"), None))
    if any(unit.price is not None for unit in scope.units):
        columns.insert(-2, Column(tr("Price each"), attrgetter("price"), format_price))
    note = tr(
        "The run time is that of one copy in one mission. Unless a redundancy is given, a unit "
        "needs all of its children."
    )
    yield table(tr("Units"), scope.units, columns, note, depth=scope.depth)
    yield from _notes(scope)


def _redundancy(unit: Unit) -> str:
    if unit.network is not None:
        codes = {child.id: child.code for child in unit.children}
        return tr("Network: {links}", links=network_text(unit.network, codes))
    copies = sum(child.quantity for child in unit.children)
    if unit.needs is None or not unit.children or unit.needs == copies:
        return ""
    counts = {"needs": format_number(unit.needs), "copies": format_number(copies)}
    if unit.standby:
        return tr("Needs {needs} of {copies}; the rest stand by", **counts)
    return tr("Needs {needs} of {copies}", **counts)


def _notes(scope: Scope) -> Iterator[Block]:
    """Units with the same note share a row. That of the machine itself is in the verdict."""
    noted: dict[str, list[Unit]] = {}
    for unit in scope.units:
        if unit.notes.strip() and unit is not scope.project.machine:
            noted.setdefault(unit.notes.strip(), []).append(unit)
    columns = [
        Column(tr("Notes"), lambda note: note, None),
        Column(tr("Units"), lambda note: join_list(u.code or u.title for u in noted[note]), None),
    ]
    if noted:
        yield table(tr("Notes on units"), list(noted), columns)
