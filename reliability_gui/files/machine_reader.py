"""From the rows of a machine table, in any order, to trees of units."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from reliability_gui.files.machine_columns import SPELLINGS
from reliability_gui.files.network_text import read_network
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import Padded, cell_text
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.files.unit_places import UnitPlaces
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt, join_list
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.model.tree import MAX_DEPTH, MAX_UNITS
from reliability_gui.model.unit import Level, Unit

_LIKE_A_DATE = re.compile(r"\d{1,2}-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d|\d+月\d+日|\d{4}/\d\d?/\d\d?")
_MULTIPLE = re.compile(r"[万千]|^k|000|thousand|million", re.IGNORECASE)


@dataclass(frozen=True)
class _Entry:
    row: int
    parent: str
    unit: Unit  # without its children
    network: str


def project_from_table(table: Table) -> Project:
    """The one machine that the table describes. Warnings are added to the table's."""
    entries = _entries(table)
    tops, children = _link(table, entries, parents_may_be_absent=False)
    units = _assemble(table, entries, tops, children)
    system = next((top for top in tops if top.unit.level is Level.SYSTEM), None)
    if system is None:
        message = Message("The top unit must be the system. Add a row for it, with no parent.")
        raise table.error(message, tops[0].row, "level")
    for top in tops:
        if top is not system:
            message = Message(
                "“{code}” has no parent. Only the system, “{system}” in row {row}, has none.",
                code=excerpt(top.unit.code),
                system=excerpt(system.unit.code),
                row=system.row,
            )
            raise table.error(message, top.row, "parent")
    return Project(machine=units[0], last_id=len(entries))


def units_from_table(table: Table) -> tuple[Unit, ...]:
    """The subtrees in the table. A row whose parent is blank or not in the table is a top."""
    entries = _entries(table)
    return _assemble(table, entries, *_link(table, entries, parents_may_be_absent=True))


def places_in(table: Table) -> UnitPlaces:
    """The cells of the project that `project_from_table` makes, whose ids count its rows."""
    rows = dict(enumerate((row for row in table.rows if not _is_remark(table, row)), 1))
    titles = {key: table.layout.title(index) for key, index in table.columns.items()}
    sheet = table.grid.sheet if len(table.grid.sheets) > 1 else None
    return UnitPlaces(table.grid.file, sheet, rows, {key: key for key in SPELLINGS} | titles)


def _entries(table: Table) -> dict[str, _Entry]:
    if len(table.rows) > MAX_UNITS:
        limit = format_number(MAX_UNITS)
        message = Message("A machine can have at most {limit} units.", limit=limit)
        raise LimitError(message, file=table.grid.file)
    entries: dict[str, _Entry] = {}
    remarks = []
    for row in table.rows:
        if _is_remark(table, row):
            remarks.append(str(row))
            continue
        entry = _entry(table, row, len(entries) + 1)
        if earlier := entries.get(entry.unit.code):
            raise table.error(_doubled(table, earlier, row), row, "code")
        entries[entry.unit.code] = entry
    if not entries:
        raise table.error(Message("No row has both a code and a level."))
    if remarks:
        rows = excerpt(join_list(remarks), 200)
        table.warn(
            Message(
                "These rows hold only a remark or a total and were left out: {rows}.", rows=rows
            )
        )
    _warn_of_changed_codes(table, entries)
    _warn_of_cost_units(table)
    return entries


def _is_remark(table: Table, row: int) -> bool:
    """A row of totals, or a caption or footnote: one cell, with no number that would be lost."""
    if table.text(row, "level") or table.text(row, "parent"):
        return False
    if any(squeezed(table.text(row, key)) in TOTALS for key in ("code", "name")):
        return True
    filled = [
        (i, text) for i, cell in enumerate(table.grid.rows[row - 1]) if (text := cell_text(cell))
    ]
    return len(filled) == 1 and table.layout.keys.get(filled[0][0]) in (
        None,
        "code",
        "name",
        "notes",
    )


def _entry(table: Table, row: int, unit_id: int) -> _Entry:
    fields: dict[str, Any] = {}
    for key in table.columns:
        try:
            value = SPELLINGS[key].read(table, row, key)
        except InputError as error:
            raise table.placed(error, row, key) from None
        if value is not None:
            fields[key] = value
    if not fields["code"]:
        raise table.error(Message("Every unit needs a code."), row, "code")
    parent, network = fields.pop("parent"), fields.pop("network", "")
    with table.at(row):
        return _Entry(row, parent, Unit.checked(id=unit_id, **fields), network)


def _is_number(table: Table, row: int) -> bool:
    cell = table.cell(row, "code")
    return isinstance(cell, float) and not isinstance(cell, Padded)


def _doubled(table: Table, earlier: _Entry, row: int) -> Message:
    code = excerpt(earlier.unit.code)
    if _is_number(table, row) or re.fullmatch(r"\d+[.,]\d+", code):
        return Message(
            "The code “{code}” is already used in row {row}. Excel shortens a code such as 1.10 "
            "to 1.1: format the column as Text and type the code again.",
            code=code,
            row=earlier.row,
        )
    return Message("The code “{code}” is already used in row {row}.", code=code, row=earlier.row)


def _warn_of_changed_codes(table: Table, entries: dict[str, _Entry]) -> None:
    for code, entry in entries.items():
        if _is_number(table, entry.row) or _LIKE_A_DATE.fullmatch(code):
            table.warn(
                Message(
                    "Excel may have changed codes such as “{code}” in row {row}: it turns 1.10 "
                    "into 1.1 and 1-2 into a date, unless the column is formatted as Text.",
                    code=code,
                    row=entry.row,
                )
            )
            return


def _warn_of_cost_units(table: Table) -> None:
    units = {table.unit(key) for key in table.columns if SPELLINGS[key].content == "money"} - {""}
    if len(units) > 1 or any(map(_MULTIPLE.search, units)):
        table.warn(
            Message(
                "Costs were read as they stand, without converting from {units}. "
                "All costs of a project must be in the same unit.",
                units=join_list(sorted(units)),
            )
        )


def _loose(code: str) -> str:
    return unicodedata.normalize("NFKC", code).casefold()


def _link(
    table: Table, entries: dict[str, _Entry], parents_may_be_absent: bool
) -> tuple[list[_Entry], dict[str, list[_Entry]]]:
    """The rows with no parent, and each code's children in the order of their rows."""
    alike: dict[str, list[_Entry]] = defaultdict(list)
    for code, entry in entries.items():
        alike[_loose(code)].append(entry)
    tops: list[_Entry] = []
    children: dict[str, list[_Entry]] = defaultdict(list)
    for entry in entries.values():
        parent = entries.get(entry.parent)
        if parent is None and len(similar := alike.get(_loose(entry.parent), [])) == 1:
            parent = similar[0]
        if parent is not None:
            children[parent.unit.code].append(entry)
        elif parents_may_be_absent or entry.parent.casefold() in PLACEHOLDERS:
            tops.append(entry)
        else:
            message = Message("No row has the code “{code}”.", code=excerpt(entry.parent))
            raise table.error(message, entry.row, "parent")
    return tops, children


def _assemble(
    table: Table, entries: dict[str, _Entry], tops: list[_Entry], children: dict[str, list[_Entry]]
) -> tuple[Unit, ...]:
    reached: set[str] = set()

    def build(entry: _Entry, depth: int) -> Unit:
        if depth > MAX_DEPTH:
            message = Message("A machine can be at most {limit} units deep.", limit=MAX_DEPTH)
            raise table.placed(LimitError(message), entry.row, "parent")
        reached.add(entry.unit.code)
        below = children.get(entry.unit.code, [])
        for child in below:
            _check_level(table, entry.unit, child)
        built = tuple(build(child, depth + 1) for child in below)
        unit = entry.unit.model_copy(update={"children": built}) if built else entry.unit
        return unit if entry.network.casefold() in PLACEHOLDERS else _wired(table, entry, unit)

    units = tuple(build(top, 1) for top in tops)
    for code in entries:
        if code not in reached:
            raise _circle(table, entries, children, code)
    return units


def _wired(table: Table, entry: _Entry, unit: Unit) -> Unit:
    ids = {_loose(c.code): c.id for c in unit.children} | {c.code: c.id for c in unit.children}
    try:
        network = read_network(entry.network, lambda code: ids.get(code) or ids.get(_loose(code)))
        return unit.changed(network=network)
    except InputError as error:
        raise table.error(error.message, entry.row, "network") from None


def _check_level(table: Table, parent: Unit, child: _Entry) -> None:
    if not parent.level.can_hold(child.unit.level):
        message = Message(
            "{child} ({child_level}) cannot be under {parent} ({parent_level}): "
            "a child must be of a lower level.",
            child=excerpt(child.unit.title),
            child_level=child.unit.level.label,
            parent=excerpt(parent.title),
            parent_level=parent.level.label,
        )
        raise table.error(message, child.row, "level")


def _circle(
    table: Table, entries: dict[str, _Entry], children: dict[str, list[_Entry]], code: str
) -> InputError:
    """Going up from a row that no top leads to must come round in a circle."""
    parents = {child.unit.code: parent for parent, below in children.items() for child in below}
    path: dict[str, int] = {}
    while code not in path:
        path[code] = len(path)
        code = parents[code]
    circle = excerpt(" → ".join([*list(path)[path[code] :], code]), 200)
    message = Message("The parents go round in a circle: {circle}.", circle=circle)
    return table.error(message, entries[code].row, "parent")
