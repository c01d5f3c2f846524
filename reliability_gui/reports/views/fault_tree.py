"""Solving the shown tree on a worker, and putting the result in words."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from reliability_gui.engine.fault_trees.logic import Logic
from reliability_gui.engine.fault_trees.resolve import mission_time, resolved
from reliability_gui.engine.fault_trees.result import (
    MinimalSets,
    Solution,
    Stage,
)
from reliability_gui.engine.fault_trees.solve import solve
from reliability_gui.model.fault_edits import below
from reliability_gui.model.fault_tree import FaultTree, FaultTreeStudy, Transfer
from reliability_gui.model.messages import LimitError, Message, excerpt, tr
from reliability_gui.model.numbers import NO_VALUE, format_count, format_number, format_probability
from reliability_gui.model.project import Project
from reliability_gui.model.series import Axis, Line, Points, Series
from reliability_gui.reports.views.parts import (
    Canvas,
    Figure,
)

_POINTS, _MISSIONS = 101, 2  # of the curve, and how far it goes
_EASY_NODES, _EASY_GATES, _MOST_GATES = 5_000, 500, 100
STAGES = {
    Stage.PROBABILITY: Message("Working out the probability…"),
    Stage.IMPORTANCE: Message("Working out the importance…"),
    Stage.CUT_SETS: Message("Counting the cut sets…"),
    Stage.PATH_SETS: Message("Counting the path sets…"),
    Stage.FUSSELL_VESELY: Message("Working out Fussell-Vesely…"),
    Stage.DONE: Message("Working out the gates' probabilities…"),
}


@dataclass(frozen=True, eq=False)
class Answer:
    """A snapshot of the work on one top event."""

    solution: Solution = field(default_factory=Solution)
    mission: float | None = None
    timed: bool = False  # some event changes with time
    probabilities: Mapping[str, float] = field(default_factory=dict)  # of events and some gates
    labels: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()

    @property
    def progress(self) -> float | None:
        """By stages: how long a decision diagram takes to build cannot be foreseen."""
        return list(Stage).index(self.solution.stage) / (len(Stage) - 1) or None


def answers(project: Project, tree: FaultTree, top: str) -> Iterator[Answer]:
    mission = mission_time(project, tree)
    times = np.linspace(0, min(_MISSIONS * mission, 1e300), _POINTS) if mission else None
    found = resolved(project, tree, times, top)
    events = found.logic.events
    chances = {name: event.probability for name, event in events.items()}
    timed = mission is not None and (
        not mission
        or found.logic.times is None
        or any(event.curve is not None for event in events.values())
    )
    yield (answer := Answer(Solution(), mission, timed, chances, found.labels, found.warnings))
    for solution in solve(found.logic):
        if solution is not answer.solution:
            answer = replace(answer, solution=solution)
        yield answer
    if answer.solution.nodes <= _EASY_NODES and len(found.logic.gates) <= _EASY_GATES:
        yield from _with_gates(answer, found.logic, tree)


def _with_gates(answer: Answer, logic: Logic, tree: FaultTree) -> Iterator[Answer]:
    """Adds the exact probability of the gates nearest the top, each solved as a top of its own."""
    nodes, chances = tree.by_name(), dict(answer.probabilities)
    names = (name for name in below(nodes, [logic.top]) if name in logic.gates)
    for name in [name for name in names if nodes[name].type != "house"][1 : _MOST_GATES + 1]:
        part = replace(logic, top=name, times=None)
        with suppress(LimitError):  # it then shows no number
            for solution in solve(part, cut_sets=False, path_sets=False, importance=False):
                if solution.probability is not None:
                    chances[name] = solution.probability
                yield answer
    yield replace(answer, probabilities=chances)


def same_question(old: Project, new: Project) -> bool:
    """Whether no result can differ, so that describing an event does not restart a long run."""
    before, after = old.fault_trees.trees, new.fault_trees.trees
    if old.machine is not new.machine or len(before) != len(after):
        return False
    return all(a is b or _bare(a) == _bare(b) for a, b in zip(before, after, strict=True))


def _bare(tree: FaultTree) -> object:
    nodes = [node.__dict__ | {"label": ""} for node in tree.nodes]
    return tree.__dict__ | {"name": "", "nodes": nodes}


def figures(solution: Solution) -> list[Figure]:
    def count(sets: MinimalSets | None) -> str:
        return NO_VALUE if sets is None else format_count(sets.count)

    cuts = solution.cut_sets
    alone = NO_VALUE if cuts is None else format_count(dict(cuts.by_order).get(1, 0))
    causes = tr("The smallest combinations of events that bring the top event about.")
    guards = tr("The smallest combinations of events whose absence rules the top event out.")
    return [
        Figure(tr("Top probability"), probability_text(solution.probability), str(solution.method)),
        Figure(tr("Minimal cut sets"), count(cuts), causes),
        Figure(tr("Minimal path sets"), count(solution.path_sets), guards),
        Figure(tr("Single-event causes"), alone, tr("Minimal cut sets of one event.")),
    ]


def sentence(answer: Answer, title: str) -> str:
    chance = answer.solution.probability
    text = probability_text(chance)
    if chance and 1e-12 < chance < 0.1:
        odds = format_number(float(f"{1 / chance:.3g}"))
        text = tr("{chance}, about 1 in {odds}", chance=text, odds=odds)
    values = {"top": excerpt(title, 32), "chance": text, "hours": format_number(answer.mission)}
    if answer.timed:
        return tr("At {hours} h, “{top}” has the probability {chance}.", **values)
    return tr("“{top}” has the probability {chance}.", **values)


def drawn_events(study: FaultTreeStudy, tree: FaultTree, names: tuple[str, ...]) -> list[str]:
    """The nodes that stand for a result's events.

    A common cause is all its members, and an event of another tree is the transfer to it.
    """
    known, found = tree.by_name(), []
    members = [member for group in tree.common_causes for member in group.members]
    for name in names:
        shared = f" {name.strip('[]')} "
        found += [name] if name in known else [m for m in members if f" {m} " in shared]
    transfers = (node for node in tree.nodes if isinstance(node, Transfer))
    return found + [node.name for node in transfers if _reached(study, node) & set(names)]


def _reached(study: FaultTreeStudy, transfer: Transfer) -> set[str]:
    names: set[str] = set()
    queue, seen = [transfer], set()
    for each in queue:
        if (tree := study.get(each.tree_id)) and (each.tree_id, each.gate) not in seen:
            seen.add((each.tree_id, each.gate))
            nodes = tree.by_name()
            names.update(found := below(nodes, [each.gate or tree.top or ""]))
            queue += [node for name in found if isinstance(node := nodes.get(name), Transfer)]
    return names


def probability_text(value: float | None) -> str:
    """Five significant digits, and never rounded to 0 or 1."""
    small = value is not None and value < 0.99
    return format_number(value, 5) if small else format_probability(value, 5)


def short_text(value: float | None) -> str:
    """Three digits, but more where they would hide a difference from 1."""
    near_one = value is not None and 0 < abs(value - 1) < 0.01
    return format_number(value, 5 if near_one else 3)


def draw_curve(plot: Canvas, solution: Solution, mission: float | None, why_not: str) -> None:
    plot.set_axes(Axis(tr("Time (h)"), 0), Axis(tr("Probability of the top event"), 0))
    if solution.probability is None:
        plot.clear(why_not)
    elif solution.times is None or solution.curve is None:
        plot.clear(tr("No event changes with time. Give one a failure rate or a life."))
    else:
        series: list[Series] = [Line(solution.times, solution.curve, tr("Top event"))]
        if mission is not None:
            series.append(Points([mission], [solution.probability], tr("Mission time"), 1))
        plot.draw(series)
