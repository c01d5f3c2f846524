"""The fault tree of a unit, from its structure and its failure modes.

Its top is the failure of one copy of the unit, and has the probability 1 − R of the prediction.
Events follow their units, so new lives, run times and mode ratios count at once; a new structure
needs a new tree, which `is_outdated` tells.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence

from reliability_gui.engine.fault_trees.generate_nodes import grow
from reliability_gui.engine.fault_trees.resolve_units import mode_shares, units_in
from reliability_gui.engine.systems.prediction import predict
from reliability_gui.model.fault_tree import Event, FaultTree, Node, Origin
from reliability_gui.model.fault_tree_checks import refusal
from reliability_gui.model.fmeca import mode_ratios, wrong_ratio_sum
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.naming import first_few
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit

OUTDATED = Message("The machine has changed since this tree was generated. Generate it again.")
_RATIOS = Message("Its mode ratios add up to more than 1, and have been scaled down.")
_NO_RATIO = Message(
    "Its failure modes are counted together until each has a Ratio α, on the Criticality tab of "
    "the FMECA."
)
_PERFECT = Message("A redundant member has no life, and is taken never to fail.")
_FIXED = Message("A fixed reliability holds for one mission, so there is no curve over time.")
_OVERLAP = Message(
    "Several events stand for the same failure, and are counted as independent. Use one repeated "
    "event instead."
)


def generate(project: Project, unit_id: int) -> FaultTree:
    """A tree for `FaultTreeStudy.added`. A unit without a life becomes an undeveloped event."""
    if unit_id not in project.tree:
        raise InputError(Message("The unit that this tree was generated from has been deleted."))
    unit = project.tree[unit_id]
    nodes = grow(project.tree, unit)
    # Without the labels, which depend on the language, but with the user's words in them.
    logic = [node.model_dump_json(exclude={"label"}, exclude_defaults=True) for node in nodes]
    words = [(each.name, [mode.name for mode in each.modes]) for each in unit.walk()]
    origin = Origin(unit_id=unit_id, digest=_digest((logic, words)), drawn=_drawn(nodes))
    return FaultTree(name=unit.title, top=nodes[0].name, nodes=nodes, origin=origin)


def regenerate(project: Project, tree: FaultTree) -> FaultTree:
    """A generated tree afresh, under its id, name and mission time. Edits to it are lost."""
    if tree.origin is None:
        raise InputError(Message("This tree was not generated from the machine."))
    new = generate(project, tree.origin.unit_id)
    return new.changed(id=tree.id, name=tree.name, label=tree.label, mission_time=tree.mission_time)


def is_outdated(project: Project, tree: FaultTree) -> bool:
    """Whether the machine would now give another tree than it gave."""
    if tree.origin is None:
        return False
    try:
        now = generate(project, tree.origin.unit_id).origin
    except InputError:
        return True
    return now is None or now.digest != tree.origin.digest


def is_edited(tree: FaultTree) -> bool:
    """Whether generating the tree again would lose the user's work on it."""
    return tree.origin is None or tree.origin.drawn != _drawn(tree.nodes)


def machine_warnings(project: Project, tree: FaultTree, events: Sequence[Event]) -> list[Message]:
    """What a result must say of its tree's origin, and of the `events` that follow units."""
    concerned: dict[Message, dict[int, Unit]] = defaultdict(dict)
    for unit, note in (*_notes(project, events), *_overlaps(project, events)):
        concerned[note][unit.id] = unit
    trees = _with_transfers(project, tree)
    for node in (node for each in trees if each.origin for node in each.nodes):
        if node.type == "house" and node.unit_id in project.tree and not node.state:
            concerned[_PERFECT][node.unit_id or 0] = project.tree[node.unit_id or 0]
    outdated = [
        OUTDATED if each is tree else refusal(each.name, OUTDATED).message
        for each in trees
        if is_outdated(project, each)
    ]
    return outdated + [
        Message("{units}: {warning}", units=first_few(list(units.values())), warning=note)
        for note, units in concerned.items()
    ]


def _with_transfers(project: Project, tree: FaultTree) -> list[FaultTree]:
    trees = [tree]
    for each in trees:
        ids = {node.tree_id for node in each.nodes if node.type == "transfer"}
        ids -= {known.id for known in trees}
        trees += [other for other in project.fault_trees.trees if other.id in ids]
    return trees


def _notes(project: Project, events: Sequence[Event]) -> Iterator[tuple[Unit, Message]]:
    for event in events:
        prediction, unit = predict(project), project.tree[event.unit_id or 0]
        for each in (unit,) if event.scope == "own" else unit.walk():
            yield from ((each, note) for note in prediction.units[each.id].notes)
        yield from ((each, _FIXED) for each in units_in(event, unit) if each.fixed_hazard)
        if event.scope == "children" and not all(
            prediction.units[child.id].complete for child in unit.children
        ):
            yield unit, _PERFECT
        if event.mode_id is not None and (wrong_ratio_sum(unit.modes) or 0) > 1:
            yield unit, _RATIOS
        together = event.scope == "own" and event.mode_id is None
        if together and None in mode_ratios(unit.modes):
            yield unit, _NO_RATIO


def _overlaps(project: Project, events: Sequence[Event]) -> Iterator[tuple[Unit, Message]]:
    """The units of which the events count more copies than the machine has."""
    tree = project.tree
    counted: dict[tuple[int, int | None], int] = defaultdict(int)  # by unit and mode
    for event in events:
        unit = tree[event.unit_id or 0]
        if event.scope != "children":
            whole = event.mode_id is None and not event.other_modes
            for mode_id in mode_shares(unit.modes) if whole else [event.mode_id]:
                counted[unit.id, mode_id] += event.copies
        if event.scope != "own" and event.mode_id is None and not event.other_modes:
            for each in list(unit.walk())[1:]:
                copies = event.copies * tree.copies(each.id, unit.id) // unit.quantity
                for mode_id in mode_shares(each.modes):
                    counted[each.id, mode_id] += copies
    for (unit_id, _), copies in counted.items():
        if copies > tree.copies(unit_id):
            yield tree[unit_id], _OVERLAP


def _drawn(nodes: Sequence[Node]) -> str:
    return _digest(sorted(node.model_dump_json(exclude_defaults=True) for node in nodes))


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode("utf-8", "backslashreplace")).hexdigest()[:16]
