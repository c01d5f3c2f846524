"""From a machine table or a plant's parts list to trees of units."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from reliability_gui.files.machine import hierarchy
from reliability_gui.files.machine.columns import SPELLINGS
from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.hierarchy import FLAT, Node
from reliability_gui.files.machine.levels import give_levels
from reliability_gui.files.machine.lives import settle_assemblies
from reliability_gui.files.machine.parents import (
    fill_by_part_numbers,
    link_by_parents,
    loose,
    too_many_units,
)
from reliability_gui.files.machine.quantities import count_assemblies
from reliability_gui.files.machine.redundancy import find_redundancy, group_redundant
from reliability_gui.files.machine.rows import read_rows
from reliability_gui.files.machine.tiers import link_by_tiers, name_by_tiers
from reliability_gui.files.network_text import read_network
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import Padded, cell_text
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.selection import leave_out_as_remarks, row_list
from reliability_gui.files.tables.steps import Steps, share_of
from reliability_gui.files.tables.table import Table
from reliability_gui.files.unit_places import UnitPlaces
from reliability_gui.model.codes import CodeBook
from reliability_gui.model.edits import check_levels
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt, join_list
from reliability_gui.model.project import Project
from reliability_gui.model.tree import MAX_DEPTH, MAX_UNITS
from reliability_gui.model.unit import Level, Unit

_LIKE_A_DATE = re.compile(r"\d{1,2}-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d|\d+月\d+日|\d{4}/\d\d?/\d\d?")
_KIND_OF_LIST = re.compile(
    r"[\s_-]*(?:产品结构|零部件|零件|物料)?(?:明细表|清单|BOM表?|bill of materials?|parts list)$",
    re.I,
)
_UNITS_PER_STEP = 1000
USUAL_MISSION = 8  # hours


@dataclass(frozen=True)
class MachineTable:
    """The machine that a table describes, and by unit id what the table said of each unit."""

    project: Project
    nodes: dict[int, Node]
    places: UnitPlaces


def machine_steps(table: Table, mission: float | None = None) -> Steps[MachineTable]:
    """Yields the share that is done. Warnings are added to the table's.

    `mission` is the hours of a machine that is to be updated, or 0 if it has none.
    """
    with table.gathering():
        root = _system(table, (yield from _tops(table, parents_may_be_absent=False)))
        if root.row is None and mission is None:
            name = excerpt(root.title)
            table.warn(Message("The system “{name}” was added above the top rows.", name=name))
        nodes = _settled(table, [root], root_is_system=True)
        _settle_run_times(table, nodes, mission)
        (machine,), by_id = yield from _units(table, nodes)
    rows = {unit_id: node.row for unit_id, node in by_id.items() if node.row}
    titles = {key: table.layout.title(index) for key, index in table.columns.items()}
    sheet = table.grid.sheet if len(table.grid.sheets) > 1 else None
    places = UnitPlaces(table.grid.file, sheet, rows, {key: key for key in SPELLINGS} | titles)
    return MachineTable(Project(machine=machine, last_id=len(nodes)), by_id, places)


def subtree_steps(table: Table) -> Steps[tuple[Unit, ...]]:
    """The subtrees in the table. A row whose parent is blank or not in the table is a top."""
    with table.gathering():
        tops = yield from _tops(table, parents_may_be_absent=True)
        units, _ = yield from _units(table, _settled(table, tops, root_is_system=False))
    return units


def _tops(table: Table, parents_may_be_absent: bool) -> Steps[list[Node]]:
    if len(table.rows) > MAX_UNITS:
        raise too_many_units().at(file=table.grid.file)
    nodes = yield from share_of(read_rows(table), 0.6)
    by_parents = "parent" in table or "parent_name" in table
    nodes = _without_remarks(table, nodes, by_parents)
    levels = hierarchy.read_levels(table, nodes)
    has_tiers = hierarchy.has_named_tiers(table)
    if (by_parents and any(table.texts("parent") + table.texts("parent_name"))) or is_own_form(
        table
    ):
        _check_codes(table, nodes)
        return link_by_parents(table, nodes, parents_may_be_absent)
    ways = hierarchy.find_ways(table, nodes, levels)
    yield 0.65
    way = hierarchy.choose_way(table, ways, has_tiers)
    _check_codes(table, nodes)
    if way == "columns" and has_tiers:
        return link_by_tiers(table, nodes)
    if has_tiers:
        name_by_tiers(table, nodes)
    if way == FLAT:
        return nodes
    tops = hierarchy.link(nodes, ways[way].parents)
    fill_by_part_numbers(table, nodes)
    return tops


def _without_remarks(table: Table, nodes: list[Node], by_parents: bool) -> list[Node]:
    """A row of one text is a remark, unless it can be a unit or the heading of a section."""
    parents = set(table.texts("parent")) | set(table.texts("parent_name"))
    last = max((node.row or 0 for node in nodes if not node.heading), default=None)

    def is_remark(node: Node) -> bool:
        if by_parents:
            return node.title not in parents
        if "level" in table:
            return (
                node is not nodes[0] or "name" not in table or not table.text(node.row or 0, "name")
            )
        named = any(table.text(node.row or 0, key) for key in ("name", "code", "part_number"))
        closing = last is not None and (node.row or 0) > last
        return closing and (not named or len(node.title) > 30 or _is_footnote(node.title))

    leave_out_as_remarks(
        table, [node.row or 0 for node in nodes if node.heading and is_remark(node)]
    )
    table.need_rows()
    return [node for node in nodes if node.row not in table.left_out]


def _is_footnote(text: str) -> bool:
    return bool(
        re.match(r"[*#※]|(?:注|备注|说明|单位|notes?|units?)\s*\d*\s*[:：]", text, re.IGNORECASE)
    )


def _system(table: Table, tops: list[Node]) -> Node:
    """The one top row, or a new system above several."""
    systems = [top for top in tops if top.level is Level.SYSTEM]
    if len(tops) == 1 and (systems or (tops[0].children and not tops[0].stated)):
        return tops[0]
    if systems and is_own_form(table):
        for top in (top for top in tops if top is not systems[0]):
            message = Message(
                "“{code}” has no parent. Only the system, “{system}” in row {row}, has none.",
                code=excerpt(top.fields.get("code", "")),
                system=excerpt(systems[0].fields.get("code", "")),
                row=systems[0].row,
            )
            if top.fields.get("parent", "").casefold() in PLACEHOLDERS:
                table.refuse(table.error(message, top.row, "parent"))
    root = Node(None, {"name": _title(table)})
    for top in tops:
        root.adopt(top)
    return root


def _title(table: Table) -> str:
    """The machine's name: the title above the header, or else the name of the file."""
    above = table.grid.rows[: max(0, table.layout.header_row - 1)]
    lines = ([text for text in map(cell_text, row) if text] for row in above)
    titles = (line[0] for line in lines if len(line) == 1 and not _is_footnote(line[0]))
    title = next(titles, Path(table.grid.file or "").stem)
    return excerpt(_KIND_OF_LIST.sub("", title) or title, 80)


def _settled(table: Table, tops: list[Node], root_is_system: bool) -> list[Node]:
    """All nodes in tree order, with their levels, codes and lives as they will be."""
    nodes = _without_dropped(table, tops)
    count_assemblies(table, nodes)
    group_redundant(table, nodes, find_redundancy(table))
    nodes = _without_dropped(table, tops)
    if len(nodes) > MAX_UNITS:
        raise too_many_units().at(file=table.grid.file)
    if deep := next((node for node in nodes if node.depth >= MAX_DEPTH), None):
        message = Message("A machine can be at most {limit} units deep.", limit=MAX_DEPTH)
        raise table.placed(LimitError(message), deep.row, "parent")
    give_levels(table, nodes, root_is_system, strict=is_own_form(table))
    _give_codes(nodes)
    settle_assemblies(table, nodes)
    _warn_of_currencies(table)
    return nodes


def _without_dropped(table: Table, tops: list[Node]) -> list[Node]:
    nodes = [node for top in tops for node in top.walk()]
    if not (dropped := [node for node in nodes if node.dropped and node.above]):
        return nodes
    rows = {each.row for node in dropped for each in node.walk() if each.row}
    message = Message("As you chose, these rows were left out: {rows}.", rows=row_list(rows))
    table.leave_out(rows, message)
    for above in {node.above for node in dropped if node.above}:
        above.children = [child for child in above.children if not child.dropped]
    return [node for top in tops for node in top.walk()]


def _check_codes(table: Table, nodes: list[Node]) -> None:
    seen: dict[str, Node] = {}
    for node in nodes:
        code, row = node.fields.get("code", ""), node.row or 0
        if not code and is_own_form(table):
            table.refuse(table.error(Message("Every unit needs a code."), row, "code"))
        elif code and (earlier := seen.setdefault(code, node)) is not node:
            is_same_part = node.fields.get("name") and node.title == earlier.title
            if is_own_form(table) or not is_same_part:
                table.refuse(table.error(_doubled(table, code, earlier, row), row, "code"))
    for code, node in seen.items() if "code" in table else ():
        if _is_number(table, node.row or 0) or _LIKE_A_DATE.fullmatch(code):
            message = Message(
                "Excel may have changed codes such as “{code}” in row {row}: it turns 1.10 "
                "into 1.1 and 1-2 into a date, unless the column is formatted as Text.",
                code=code,
                row=node.row,
            )
            table.warn(message)
            return


def _is_number(table: Table, row: int) -> bool:
    cell = table.cell(row, "code")
    return isinstance(cell, float) and not isinstance(cell, Padded) and not cell.is_integer()


def _doubled(table: Table, code: str, earlier: Node, row: int) -> Message:
    if _is_number(table, row) or re.fullmatch(r"\d+[.,]\d+", code):
        return Message(
            "The code “{code}” is already used in row {row}. Excel shortens a code such as 1.10 "
            "to 1.1: format the column as Text and type the code again.",
            code=excerpt(code),
            row=earlier.row,
        )
    return Message(
        "The code “{code}” is already used in row {row}.", code=excerpt(code), row=earlier.row
    )


def _give_codes(nodes: list[Node]) -> None:
    """A unit without a code takes its part number, as 6204~2 the second time, or else a new one."""
    own = [node.fields.get("code") or node.fields.get("part_number", "") for node in nodes]
    book, seen = CodeBook(own), Counter[str]()
    for node, stem in zip(nodes, own, strict=True):
        assert node.level is not None
        code = stem or book.next(node.level, node.above.fields["code"] if node.above else "")
        seen[stem] += 1
        node.coded = bool(node.fields.get("code")) and seen[stem] == 1
        while stem and seen[stem] > 1 and code in book.taken:
            code = f"{stem}~{seen[stem]}"
            seen[stem] += code in book.taken
        book.taken.add(code)
        node.fields["code"] = code


def _warn_of_currencies(table: Table) -> None:
    keys = (key for key in table.columns if table.schema.by_key[key].content == "money")
    if len(units := {measure(table.unit(key)).label for key in keys} - {""}) > 1:
        message = Message(
            "Costs were read as they stand, without converting from {units}. "
            "All costs of a project must be in the same unit.",
            units=join_list(sorted(units)),
        )
        table.warn(message)


def _settle_run_times(table: Table, nodes: list[Node], mission: float | None) -> None:
    """A duty cycle becomes a run time, which takes a mission's length."""
    root = nodes[0]
    partial = [node for node in nodes[1:] if node.duty is not None and node.duty != 1]
    if root.fields.get("run_time") is None and (mission is None or (partial and not mission)):
        _ask_run_time(table, root, str(USUAL_MISSION) if partial else "")
    hours = root.fields.get("run_time") or mission or USUAL_MISSION
    for node in partial:
        if node.duty is None or not 0 <= node.duty <= 1:
            message = Message("Give a share from 0 to 1, or a percentage with its % sign.")
            table.refuse(table.error(message, node.row, "duty"))
        elif "run_time" not in node.fields:
            node.fields["run_time"] = float(f"{node.duty * hours:.15g}")


def _ask_run_time(table: Table, root: Node, default: str) -> None:
    text = Message(
        "The table does not say how many hours the machine runs in one mission, such as a shift. "
        "Reliabilities are given over that time; mean lives do not depend on it."
    )
    question = Question(
        "run-time", Message("Hours in one mission"), text, typed="number", default=default
    )
    if answer := table.ask(question):
        root.fields["run_time"] = float(answer)


def _units(table: Table, nodes: list[Node]) -> Steps[tuple[tuple[Unit, ...], dict[int, Node]]]:
    """The top units, and each unit's node. Ids follow the rows, with added units after them."""
    in_rows = sorted(nodes, key=lambda node: (node.row is None, node.row or 0))
    ids = {node: unit_id for unit_id, node in enumerate(in_rows, 1)}
    built: dict[Node, Unit] = {}
    problems = []
    for done, node in enumerate(reversed(nodes)):
        children = tuple(built[child] for child in node.children if child in built)
        try:
            built[node] = _unit(table, node, ids[node], children)
        except InputError as error:
            problems.append(error)
        if done % _UNITS_PER_STEP == 0:
            yield 0.7 + 0.3 * done / len(nodes)
    for problem in sorted(problems, key=lambda problem: problem.place.row or 0):
        table.refuse(problem)
    if problems:
        raise problems[0]
    tops = tuple(built[node] for node in nodes if node.above is None)
    return tops, dict(enumerate(in_rows, 1))


def _unit(table: Table, node: Node, unit_id: int, children: tuple[Unit, ...]) -> Unit:
    fields = {key: value for key, value in node.fields.items() if key not in ("parent", "network")}
    with table.at(node.row):
        unit = Unit.checked(id=unit_id, level=node.level, children=children, **fields)
    for child, below in zip(children, node.children, strict=False):
        with table.at(below.row, "level"):
            check_levels(unit, [child])
    if (network := node.fields.get("network", "")).casefold() in PLACEHOLDERS:
        return unit
    ids = {loose(child.code): child.id for child in children} | {c.code: c.id for c in children}
    try:
        return unit.changed(
            network=read_network(network, lambda c: ids.get(c) or ids.get(loose(c)))
        )
    except InputError as error:
        raise table.error(error.message, node.row, "network") from None
