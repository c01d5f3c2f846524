"""The answers for all tops of a tree, as the command and scripts give them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from reliability_gui.engine.fault_trees.resolve import Resolved, resolved
from reliability_gui.engine.fault_trees.result import Solution
from reliability_gui.engine.fault_trees.solve import solved
from reliability_gui.model.fault_tree import FaultTree
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.project import Project


@dataclass(frozen=True, eq=False)
class Top:
    name: str
    tree: str  # the name of its tree
    mission_time: float | None
    solution: Solution
    warnings: tuple[Message, ...]

    @property
    def probability(self) -> float | None:
        return self.solution.probability

    @property
    def cut_set_count(self) -> int | None:
        return None if self.solution.cut_sets is None else self.solution.cut_sets.count


@dataclass(frozen=True, eq=False)
class Tops:
    tops: tuple[Top, ...]
    read_warnings: tuple[Message, ...]

    def __getitem__(self, name: str) -> Top:
        return {top.name: top for top in reversed(self.tops)}[name]

    @property
    def warnings(self) -> tuple[Message, ...]:
        own = (warning for top in self.tops for warning in top.warnings)
        return tuple(dict.fromkeys((*self.read_warnings, *own)))


def chosen_trees(project: Project, name: str | None) -> list[FaultTree]:
    """The project's trees of this name, or all of them."""
    if not project.fault_trees.trees:
        raise InputError(Message("The project has no fault tree."))
    if not (found := [tree for tree in project.fault_trees.trees if name in (None, tree.name)]):
        raise InputError(Message("No fault tree is called “{name}”.", name=excerpt(name or "")))
    return found


def solved_tops(
    project: Project | None, trees: Sequence[FaultTree], mission_time: float | None, **options: Any
) -> tuple[Top, ...]:
    """Every top is checked before any is solved. `options` are those of `solve`."""
    tops = []
    ready = [pair for tree in trees for pair in _resolved(project, tree, mission_time)]
    for tree, each in ready:
        name, solution = each.logic.top, solved(each.logic, **options)
        notes = (
            Message("“{name}”: {cause}", name=excerpt(name), cause=w) for w in solution.warnings
        )
        tops.append(Top(name, tree.name, each.mission_time, solution, (*each.warnings, *notes)))
    return tuple(tops)


def _resolved(
    project: Project | None, tree: FaultTree, mission_time: float | None
) -> Iterator[tuple[FaultTree, Resolved]]:
    if mission_time is not None:
        tree = tree.changed(mission_time=mission_time)
    try:
        for top in tree.tops() or (None,):
            yield tree, resolved(project, tree, top=top)
    except InputError as error:
        if project is None:
            raise
        cause = Message(
            "In the tree “{tree}”: {cause}", tree=excerpt(tree.name), cause=error.message
        )
        raise type(error)(cause, field=error.place.field) from None
