"""Updating a project's machine from a table. Whatever the table does not speak of stays."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import is_
from typing import Any, Literal, NamedTuple

from reliability_gui.files.machine.columns import SPELLINGS
from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.lives import LIFE_COLUMNS
from reliability_gui.files.machine.matching import match_units
from reliability_gui.files.machine.reader import MachineTable, machine_steps
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.machine.writer import table_codes
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.steps import Steps, share_of
from reliability_gui.files.tables.table import Table
from reliability_gui.model.codes import CodeBook
from reliability_gui.model.distributions import Exponential
from reliability_gui.model.edits import update_each
from reliability_gui.model.messages import Message, tr
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Level, Unit

Kind = Literal["added", "removed", "moved", "changed"]
KINDS: dict[Kind, Message] = {
    "added": Message("Added"),
    "removed": Message("Removed"),
    "moved": Message("Moved"),
    "changed": Message("Changed"),
}


class Change(NamedTuple):
    kind: Kind
    unit: Unit  # as it is afterwards, or as it was if it is removed
    field: str = ""  # the key of a column
    before: Any = None
    after: Any = None

    @property
    def label(self) -> str:
        return str(MACHINE_SCHEMA.by_key[self.field].label) if self.field else ""

    def shown(self, value: Any) -> str:
        """`before` or `after` for reading."""
        if isinstance(value, Exponential):
            return tr("MTBF {hours} h", hours=format_number(value.mean_value(), 6))
        if isinstance(value, Level):
            return str(value.label)
        if value is None or value == () or value is False:
            return ""
        if self.field == "network":
            return tr("Links: {count}", count=len(value.links))
        written = SPELLINGS[self.field].write(value) if self.field in SPELLINGS else value
        return format_number(written, 8) if isinstance(written, float) else str(written)


@dataclass(frozen=True)
class Update:
    project: Project
    changes: tuple[Change, ...]
    is_same_machine: bool  # False where the table has none of the project's units

    def count(self, kind: Kind) -> int:
        return len({change.unit.id for change in self.changes if change.kind == kind})

    @property
    def summary(self) -> Message:
        return Message(
            "Units added: {added}. Removed: {removed}. Moved: {moved}. Changed: {changed}.",
            **{kind: format_number(self.count(kind)) for kind in KINDS},
        )


def update_steps(project: Project, table: Table) -> Steps[Update]:
    """Yields the share that is done. Warnings are added to the table's."""
    with table.gathering():
        read = yield from share_of(machine_steps(table, project.machine.run_time or 0), 0.7)
        pairs = match_units(project.tree, read, has_codes="code" in table)
        yield 0.8
        updated = _Merging(project, table, read, pairs).project()
    yield 0.9
    top = read.project.machine
    same = (
        len(pairs) > 1
        or len(project.tree) == 1
        or (top.code == project.machine.code and not top.children)
    )
    if not same:
        message = Message("No row of this table is a unit of the project. Is it another machine's?")
        table.warn(message, first=True)
    return Update(updated, tuple(_changes(project, updated)), same)


class _Merging:
    def __init__(
        self, project: Project, table: Table, read: MachineTable, pairs: dict[int, Unit]
    ) -> None:
        self._project, self._table, self._pairs = project, table, pairs
        self._old, self._new, self._nodes = project.tree, read.project.tree, read.nodes
        self._last_id = max(project.last_id, *self._old.units)
        self._ids = {new_id: unit.id for new_id, unit in pairs.items()}
        self._units = dict(self._old.units)  # by the project's ids, with those that are added
        for unit in (unit for unit in self._new if unit.id not in pairs):
            self._last_id += 1
            self._ids[unit.id] = self._last_id
            self._units[self._last_id] = unit.changed(id=self._last_id, children=(), network=None)
        self._has_system = self._nodes[self._new.root.id].row is not None or "parent" in table

    def project(self) -> Project:
        changes = {self._ids[unit.id]: self._fields(unit) for unit in self._new}
        self._spare_fitted_lives(changes)
        families = self._families()
        self._settle_codes_and_levels(changes, families)
        for unit_id, children in families.items():
            if children != [child.id for child in self._units[unit_id].children]:
                changes.setdefault(unit_id, {})["children"] = tuple(map(self._units.get, children))
        changes = {unit_id: fields for unit_id, fields in changes.items() if fields}
        if not changes:
            return self._project
        after = update_each(self._project, changes).changed(last_id=self._last_id)
        return _with_renamed_data_sets(after, self._old)

    def _fields(self, new: Unit) -> dict[str, Any]:
        """In our own form a blank cell clears its field. A plant's list only lacks the value."""
        table, node, old = self._table, self._nodes[new.id], self._units[self._ids[new.id]]
        keys = {key for key in table.columns if key in Unit.model_fields} - {"code", "level"}
        if not is_own_form(table):
            keys = {key for key in keys if node.fields.get(key, "") != "" or key == "quantity"}
        if node.row is None or node.heading:
            keys = {"quantity", "needs", "standby"} & node.fields.keys()
        elif (new.life or _is_split(old, new)) and any(key in table for key in LIFE_COLUMNS):
            keys.add("life")
        is_system = old.level is Level.SYSTEM
        if "duty" in table and (new.run_time if is_system else node.duty is not None):
            keys.add("run_time")
        values = {key: getattr(new, key) for key in keys}
        if new.network and "network" in values:
            values["network"] = new.network.renamed({c.id: self._ids[c.id] for c in new.children})
        if node.stated and old.level is not Level.SYSTEM:
            values["level"] = new.level
        return {key: value for key, value in values.items() if not _same(value, getattr(old, key))}

    def _spare_fitted_lives(self, changes: dict[int, dict[str, Any]]) -> None:
        """A life that was fitted to field data says more than the figure in a parts list."""
        figures = {
            self._ids[unit_id]
            for unit_id, node in self._nodes.items()
            if node.figures or "life" not in self._table
        }
        fitted = [
            unit
            for unit in self._old
            if unit.life_source and unit.id in figures and "life" in changes[unit.id]
        ]
        if not fitted:
            return
        text = Message(
            "These units have lives that were fitted to field data, and the table has others: "
            "{units}.",
            units=first_few(fitted),
        )
        choices = {"keep": Message("Keep them"), "replace": Message("Take the table's")}
        question = Question("fitted-lives", Message("Fitted lives"), text, choices, default="keep")
        if self._table.ask(question) == "keep":
            self._table.warn(Message("{doubt} The fitted lives stay.", doubt=text))
            for unit in fitted:
                del changes[unit.id]["life"]

    def _families(self) -> dict[int, list[int]]:
        """The ids of each unit's children afterwards."""
        root, listed = self._new.root, set(self._ids.values())
        families: dict[int, list[int]] = {unit_id: [] for unit_id in self._units}
        placed: set[int] = set()
        for new in self._new:
            stays = new is root and not self._has_system  # the table does not say where these are
            children = (c for c in new.children if not (stays and c.id in self._pairs))
            families[self._ids[new.id]] = [self._ids[child.id] for child in children]
            placed.update(families[self._ids[new.id]])
        removed = self._removed(listed)
        for unit in self._old:
            others = [(n, c.id) for n, c in enumerate(unit.children) if c.id not in placed]
            for place, child_id in others:
                if child_id not in removed:
                    families[unit.id].insert(place, child_id)
        return {
            unit_id: children for unit_id, children in families.items() if unit_id not in removed
        }

    def _removed(self, listed: set[int]) -> set[int]:
        """The units that the table lacks, if they are to go."""
        tops = [self._new.root] if self._has_system else self._new.root.children
        staying = (self._ids[top.id] for top in tops if top.id in self._pairs)
        needed = {above.id for top in staying for above in self._old.ancestors(top)}
        scope = self._units[self._ids[self._new.root.id]]
        missing = [unit for unit in scope.walk() if unit.id not in listed and unit.id not in needed]
        if not missing:
            return set()
        text = Message(
            "The table lacks units that the project has ({count} in all): {units}.",
            count=format_number(len(missing)),
            units=first_few(missing),
        )
        chosen_rows = any(given.leaves_out or given.keeps_only for given in self._table.given)
        is_whole = self._has_system and len(self._new) > 1 and not chosen_rows
        choices = {"remove": Message("Remove them"), "keep": Message("Keep them")}
        title, default = Message("Units that the table lacks"), "remove" if is_whole else "keep"
        question = Question("missing-units", title, text, choices, default=default, lasting=False)
        if self._table.ask(question) != "remove":
            self._table.warn(Message("{doubt} They stay in the project.", doubt=text), first=True)
            return set()
        if worked := [unit for unit in missing if unit.modes or unit.calculations]:
            message = Message(
                "Failure modes or calculations are removed with {units}.", units=first_few(worked)
            )
            self._table.warn(message, first=True)
        self._table.warn(Message("{doubt} They are removed.", doubt=text), first=True)
        return {unit.id for unit in missing}

    def _settle_codes_and_levels(
        self, changes: dict[int, dict[str, Any]], families: dict[int, list[int]]
    ) -> None:
        """The table's codes come first, and a unit that has moved down takes a level that fits."""
        written = table_codes([self._old.root])
        given = {self._ids[unit.id]: unit.code for unit in self._new if self._nodes[unit.id].coded}
        claimed = set(given.values())
        kept = {self._units[i].code for i in families if i in self._old and i not in given}
        book = CodeBook(claimed | kept)
        stack: list[tuple[int, Level | None, str]] = [(self._old.root.id, None, "")]
        while stack:
            unit_id, above, parent_code = stack.pop()
            unit, fields = self._units[unit_id], changes.setdefault(unit_id, {})
            level = fields.get("level", unit.level)
            if above and not above.can_hold(level):
                level = fields["level"] = above.below
            code = given.get(unit_id, unit.code)
            code = unit.code if code == written.get(unit_id) else code
            taken = claimed if unit_id in self._old else book.taken
            if unit_id not in given and code in taken:
                code = book.next(level, parent_code)
            book.taken.add(code)
            if code != unit.code:
                fields["code"] = code
            stack += [(child, level, code) for child in reversed(families[unit_id])]


def _with_renamed_data_sets(project: Project, old: Tree) -> Project:
    """A data set that is called after its unit must not keep a code that is now another's."""
    renamed = []
    for each in project.field_data.data_sets:
        before, after = (tree.units.get(each.unit_id or 0) for tree in (old, project.tree))
        if before and after and before.title != after.title and each.name.startswith(before.title):
            renamed.append(each.changed(name=after.title[:200] + each.name[len(before.title) :]))
        else:
            renamed.append(each)
    if all(map(is_, renamed, project.field_data.data_sets)):
        return project
    return project.changed(field_data=project.field_data.changed(data_sets=tuple(renamed)))


def _is_split(old: Unit, new: Unit) -> bool:
    """Whether the list now gives the lives of a unit's parts, which replace its own."""
    return not old.children and any(part.life for part in new.walk())


def _same(new: Any, old: Any) -> bool:
    """A table keeps neither the blanks around a text nor the last digit of a rate."""
    if type(old) is str:
        return bool(new == cell_text(old.replace("\r\n", "\n")))
    if isinstance(new, Exponential) and isinstance(old, Exponential):
        return abs(new.rate / old.rate - 1) < 1e-12
    return bool(new == old)


def _changes(before: Project, after: Project) -> Iterator[Change]:
    old, new = before.tree, after.tree
    for unit in old:
        if unit.id not in new:
            yield Change("removed", unit)
    keys = [key for key in SPELLINGS if key != "parent"]
    for unit in new:
        former, above = old.units.get(unit.id), new.parents.get(unit.id)
        if former is None:
            yield Change("added", unit, "parent", None, above.title if above else None)
            continue
        if above and above.id != old.parents[unit.id].id:
            yield Change("moved", unit, "parent", old.parents[unit.id].title, above.title)
        for key in keys if former is not unit else ():
            if getattr(former, key) != getattr(unit, key):
                yield Change("changed", unit, key, getattr(former, key), getattr(unit, key))
        if former.children is not unit.children:
            yield from _reordered(former, unit)


def _reordered(before: Unit, after: Unit) -> Iterator[Change]:
    """The order of children counts in a chain of actions and on standby."""
    both = {child.id for child in before.children} & {child.id for child in after.children}
    places = {i: n for n, i in enumerate((c.id for c in before.children if c.id in both), 1)}
    for place, child in enumerate((child for child in after.children if child.id in both), 1):
        if places[child.id] != place:
            yield Change("moved", child, "position", places[child.id], place)
