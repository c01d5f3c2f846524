"""Edits of the machine. Each returns a new project that shares every untouched branch."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from reliability_gui.model.codes import CodeBook, checked_code, fresh_codes, is_automatic
from reliability_gui.model.distributions import Exponential
from reliability_gui.model.fmeca import FailureMode, following, rehomed
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Level, Unit

_IMMOVABLE = Message("The system cannot be moved.")


class Edited(NamedTuple):
    """The project after a change of structure, and the units that are then worth selecting."""

    project: Project
    unit_ids: tuple[int, ...]


class Slot(NamedTuple):
    """A place among a parent's children: before `row`, or at the end."""

    parent_id: int
    row: int | None = None


def update_units(project: Project, unit_ids: Iterable[int], **fields: Any) -> Project:
    """Gives several units the same values."""
    return update_each(project, dict.fromkeys(unit_ids, fields))


def update_each(project: Project, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """Gives each unit its own new values, `children` among them if the structure changes."""
    tree = project.tree
    touched = set(changes)
    for unit_id in changes:
        touched.update(ancestor.id for ancestor in tree.ancestors(unit_id))

    def rebuilt(unit: Unit) -> Unit:
        fields = dict(changes.get(unit.id, {}))
        children = fields.get("children", unit.children)
        if unit.network and "children" in fields:  # a child that leaves takes its links along
            fields.setdefault("network", unit.network.renamed({c.id: c.id for c in children}))
        children = tuple(rebuilt(c) if c.id in touched else c for c in children)
        if "modes" in fields or "children" in fields:
            modes = fields.get("modes", unit.modes)
            children = tuple(_with_links(tree, child, unit.id, modes) for child in children)
        elif relinked := {c.id for c in children if "modes" in changes.get(c.id, ())}:
            children = tuple(
                _with_links(tree, c, unit.id, unit.modes) if c.id in relinked else c
                for c in children
            )
        fields["children"] = children
        try:
            return unit.changed(**fields)
        except InputError as error:
            raise error.at(unit_id=unit.id) from None

    return project.changed(machine=rebuilt(project.machine))


def _with_links(tree: Tree, child: Unit, parent_id: int, above: Sequence[FailureMode]) -> Unit:
    """Its next effects follow the parent's modes, also when it has only just come to the parent."""
    if not child.modes:
        return child
    former = tree.parents.get(child.id)
    if former and former.id == parent_id:
        modes = following(child.modes, above)
    else:
        modes = rehomed(following(child.modes, former.modes) if former else child.modes, above)
    return child if modes is child.modes else child.changed(modes=modes)


def set_field(project: Project, unit_ids: Sequence[int], field: str, value: Any) -> Project:
    """A value as the user enters it, with the checks and the consequences of its field."""
    tree = project.tree
    if field == "code":
        if len(unit_ids) > 1:
            raise InputError(Message("Several units cannot share one code."), field="code")
        value = checked_code(tree, unit_ids[0], value)
    elif field == "level":
        return update_each(project, _level_changes(tree, unit_ids, Level(value)))
    elif field == "run_time":
        return update_units(project, _with_their_chains(tree, unit_ids), run_time=value)
    elif field == "mtbf":  # no field of its own, but a way to enter an exponential life
        if value is not None and not value > 0:
            raise InputError(Message("Must be more than {limit}.", limit="0"), field="mtbf")
        changing = [unit_id for unit_id in unit_ids if tree[unit_id].mtbf != value]
        return update_units(project, changing, life=value and Exponential(1 / value))
    elif field == "allocation_family":  # a spread in hours must not become a lognormal's sigma
        changing = [unit_id for unit_id in unit_ids if tree[unit_id].allocation_family != value]
        return update_units(project, changing, allocation_family=value, allocation_spread=None)
    return update_units(project, unit_ids, **{field: value})


def _with_their_chains(tree: Tree, unit_ids: Sequence[int]) -> list[int]:
    """A chain runs as one, so actions that state their sub-motion's time follow it."""
    followers = [
        action.id
        for unit_id in unit_ids
        for action in tree[unit_id].chain
        if action.run_time is not None and action.run_time == tree.run_times[unit_id]
    ]
    return [*unit_ids, *followers]


def _level_changes(tree: Tree, unit_ids: Sequence[int], level: Level) -> dict[int, dict[str, Any]]:
    book = CodeBook(tree.by_code)
    changes: dict[int, dict[str, Any]] = {}
    for unit in (tree[unit_id] for unit_id in unit_ids if tree[unit_id].level is not level):
        changes[unit.id] = {"level": level, "kind": None}
        if is_automatic(unit) and unit.id in tree.parents:
            changes[unit.id]["code"] = book.next(level, tree.parents[unit.id].code)
    return changes


def renumber(project: Project, keep_own: bool = True) -> Project:
    """Makes the codes follow the order of the tree again."""
    tree = project.tree
    codes = fresh_codes(tree, keep_own).items()
    return update_each(project, {i: {"code": code} for i, code in codes if code != tree[i].code})


def add_child(project: Project, parent_id: int, level: Level | None = None) -> Edited:
    """A new last child: by default like the present last one, or else of the next level."""
    parent = project.tree[parent_id]
    usual = parent.children[-1].level if parent.children else parent.level.below
    return insert_units(project, [Unit(id=1, level=level or usual)], Slot(parent_id))


def add_sibling(project: Project, unit_id: int) -> Edited:
    """A new unit of the same level, straight after this one."""
    tree = project.tree
    if unit_id == tree.root.id:
        raise InputError(Message("A project has one system. Add a unit under it instead."))
    return insert_units(project, [Unit(id=1, level=tree[unit_id].level)], _after(tree, unit_id))


def duplicate_units(project: Project, unit_ids: Iterable[int]) -> Edited:
    """Copies of the units and all below them, after the last original under each parent."""
    tree = project.tree
    groups = _by_parent(tree, unit_ids, Message("The system cannot be duplicated."))
    copier = _Copier(project)
    changes, made = {}, []
    for parent_id, units in groups.items():
        copies = [copier.copy(unit, tree[parent_id].code) for unit in units]
        children = _spliced(tree[parent_id].children, _row(tree, units[-1].id) + 1, copies)
        changes[parent_id] = {"children": children}
        made += [copy.id for copy in copies]
    return Edited(update_each(project, changes).changed(last_id=copier.last_id), tuple(made))


def insert_units(
    project: Project, units: Sequence[Unit], slot: Slot, keep_ids: bool = False
) -> Edited:
    """Puts in copies of `units`, with new ids, and with new codes where theirs are taken.

    `keep_ids` is for units that were cut from this project: they come back as themselves, so
    that whatever refers to them still does.
    """
    tree = project.tree
    parent = tree[slot.parent_id]
    check_levels(parent, units)
    keep_ids = keep_ids and not any(each.id in tree for unit in units for each in unit.walk())
    copier = _Copier(project, units, keep_ids)
    copies = [copier.copy(unit, parent.code) for unit in units]
    edited = update_units(
        project, [parent.id], children=_spliced(parent.children, slot.row, copies)
    )
    return Edited(edited.changed(last_id=copier.last_id), tuple(copy.id for copy in copies))


def paste_units(
    project: Project, units: Sequence[Unit], target_id: int, keep_ids: bool = False
) -> Edited:
    """Puts units under the target if they are of lower levels, or else after it or its ancestor.

    A whole system stands for its children. An empty machine takes on its values too.
    """
    systems = [unit for unit in units if unit.level is Level.SYSTEM]
    units = [each for u in units for each in (u.children if u.level is Level.SYSTEM else (u,))]
    root = project.machine
    if systems and not root.children:
        adopted = {"id": root.id, "code": systems[0].code or root.code, "children": ()}
        project = project.changed(machine=systems[0].changed(**adopted))
        if network := systems[0].network:
            project, made = insert_units(project, units, Slot(root.id), keep_ids)
            wired = network.renamed({unit.id: new for unit, new in zip(units, made, strict=True)})
            return Edited(update_units(project, [root.id], network=wired), made)
    elif not units:
        raise InputError(Message("There are no units to paste."))
    tree = project.tree
    highest = min((unit.level.rank for unit in units), default=Level.PART.rank)
    slot = Slot(target_id)
    while tree[slot.parent_id].level.rank >= highest:
        slot = _after(tree, slot.parent_id)
        if all(tree[slot.parent_id].level.can_hold(unit.level) for unit in units):
            break
    return insert_units(project, units, slot, keep_ids)


def delete_units(project: Project, unit_ids: Iterable[int]) -> Edited:
    """Removes the units and all below them. A neighbour of the first is left to select."""
    tree = project.tree
    groups = _by_parent(tree, unit_ids, Message("The system cannot be deleted."))
    left = {parent_id: _without(tree[parent_id], units) for parent_id, units in groups.items()}
    parent_id, (first, *_) = next(iter(groups.items()))
    siblings = left[parent_id]
    neighbour = siblings[min(_row(tree, first.id), len(siblings) - 1)].id if siblings else parent_id
    edited = _with_children(project, left)
    return Edited(edited.changed(last_id=_last_id(project)), (neighbour,))


def check_move(tree: Tree, units: Sequence[Unit], parent_id: int) -> None:
    """Raises the reason why the units cannot be moved under this parent, if there is one."""
    if any(unit.id == tree.root.id for unit in units):
        raise InputError(_IMMOVABLE)
    above = {parent_id, *(ancestor.id for ancestor in tree.ancestors(parent_id))}
    if any(unit.id in above for unit in units):
        raise InputError(Message("A unit cannot be moved into itself."))
    check_levels(tree[parent_id], units)


def move_units(project: Project, unit_ids: Sequence[int], slot: Slot) -> Edited:
    """Moves units, with their ids and codes. The slot's row counts as before the move."""
    tree = project.tree
    units = tree.topmost(unit_ids)
    check_move(tree, units, slot.parent_id)
    moved = {unit.id for unit in units}
    sources = {tree.parents[unit_id].id for unit_id in moved} | {slot.parent_id}
    children = {i: tuple(c for c in tree[i].children if c.id not in moved) for i in sources}
    row = sum(child.id not in moved for child in tree[slot.parent_id].children[: slot.row])
    children[slot.parent_id] = _spliced(children[slot.parent_id], row, units)
    return Edited(_with_children(project, children), tuple(unit_ids))


def shift_units(project: Project, unit_ids: Sequence[int], up: bool) -> Edited:
    """Moves each unit one place among its siblings, as far as there is room."""
    tree = project.tree
    children = {}
    for parent_id, units in _by_parent(tree, unit_ids, _IMMOVABLE).items():
        chosen = {unit.id for unit in units}
        order = list(tree[parent_id].children[:: 1 if up else -1])
        for row in range(1, len(order)):
            if order[row].id in chosen and order[row - 1].id not in chosen:
                order[row - 1], order[row] = order[row], order[row - 1]
        children[parent_id] = tuple(order[:: 1 if up else -1])
    if all(order == tree[parent_id].children for parent_id, order in children.items()):
        raise InputError(
            Message("This is already the first unit under its parent.")
            if up
            else Message("This is already the last unit under its parent.")
        )
    return Edited(_with_children(project, children), tuple(unit_ids))


def indent_units(project: Project, unit_ids: Sequence[int]) -> Edited:
    """Moves siblings under the unit just before the first of them. Levels stay as they are."""
    tree = project.tree
    parent, first = _one_family(tree, unit_ids)
    if _row(tree, first.id) == 0:
        raise InputError(Message("There is no unit before this one to move it under."))
    return move_units(project, unit_ids, Slot(parent.children[_row(tree, first.id) - 1].id))


def outdent_units(project: Project, unit_ids: Sequence[int]) -> Edited:
    """Moves siblings out of their parent, to straight after it. Levels stay as they are."""
    tree = project.tree
    parent, _ = _one_family(tree, unit_ids)
    if parent.id == tree.root.id:
        raise InputError(Message("Every unit must stay under the system."))
    return move_units(project, unit_ids, _after(tree, parent.id))


class _Copier:
    """Makes copies that fit into a project: unique in id and in code."""

    def __init__(
        self, project: Project, arriving: Sequence[Unit] = (), keep_ids: bool = False
    ) -> None:
        self.last_id = _last_id(project)
        self._ids = None if keep_ids else count(self.last_id + 1)
        taken = {unit.code for unit in project.tree}
        # Set aside first, so that no automatic code takes one that a later arrival brings.
        self._free = {each.code for unit in arriving for each in unit.walk()} - taken
        self._book = CodeBook(taken | self._free)

    def copy(self, unit: Unit, parent_code: str) -> Unit:
        unit_id = unit.id if self._ids is None else next(self._ids)
        self.last_id = max(self.last_id, unit_id)
        if unit.code.strip() and unit.code in self._free:
            code = unit.code
            self._free.remove(code)
        else:
            code = self._book.next(unit.level, parent_code)
        children = tuple(self.copy(child, code) for child in unit.children)
        network = unit.network and unit.network.renamed(
            {old.id: new.id for old, new in zip(unit.children, children, strict=True)}
        )
        return unit.changed(id=unit_id, code=code, children=children, network=network)


def _last_id(project: Project) -> int:
    # A machine that came from a table or a script has ids that `last_id` knows nothing of.
    return max(project.last_id, max(project.tree.units))


def check_levels(parent: Unit, units: Iterable[Unit]) -> None:
    """Raises the reason why `parent` cannot hold the units, if there is one."""
    for unit in units:
        if not parent.level.can_hold(unit.level):
            raise InputError(
                Message(
                    "{child} ({child_level}) cannot be under {parent} ({parent_level}): "
                    "a child must be of a lower level.",
                    child=excerpt(unit.title),
                    child_level=unit.level.label,
                    parent=excerpt(parent.title),
                    parent_level=parent.level.label,
                )
            )


def _by_parent(tree: Tree, unit_ids: Iterable[int], if_system: Message) -> dict[int, list[Unit]]:
    groups: dict[int, list[Unit]] = {}
    for unit in tree.topmost(unit_ids):
        if unit.id == tree.root.id:
            raise InputError(if_system)
        groups.setdefault(tree.parents[unit.id].id, []).append(unit)
    if not groups:
        raise InputError(Message("Select a unit first."))
    return groups


def _one_family(tree: Tree, unit_ids: Iterable[int]) -> tuple[Unit, Unit]:
    """The parent that the units share, and the first of them."""
    (parent_id, units), *others = _by_parent(tree, unit_ids, _IMMOVABLE).items()
    if others:
        raise InputError(Message("Select units that have the same parent."))
    return tree[parent_id], units[0]


def _row(tree: Tree, unit_id: int) -> int:
    # `Tree.rows` would number the whole machine, and each edit makes a new tree.
    return [child.id for child in tree.parents[unit_id].children].index(unit_id)


def _after(tree: Tree, unit_id: int) -> Slot:
    return Slot(tree.parents[unit_id].id, _row(tree, unit_id) + 1)


def _without(parent: Unit, units: Iterable[Unit]) -> tuple[Unit, ...]:
    gone = {unit.id for unit in units}
    return tuple(child for child in parent.children if child.id not in gone)


def _spliced(children: Sequence[Unit], row: int | None, units: Iterable[Unit]) -> tuple[Unit, ...]:
    row = len(children) if row is None else row
    return (*children[:row], *units, *children[row:])


def _with_children(project: Project, children: Mapping[int, tuple[Unit, ...]]) -> Project:
    return update_each(project, {i: {"children": units} for i, units in children.items()})
