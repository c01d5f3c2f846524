"""From a fault tree as it is saved to the plain logic that the solver is given.

Transfers are followed, every connective becomes AND, OR, k-of-n, NOT and XOR, and the members of
a common-cause group become gates over the group's independent events, named like ``[A B]``.
What is refused is named in the message, and is the error's `place.field`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from reliability_gui.engine.fault_trees import logic
from reliability_gui.engine.fault_trees.common_cause import joint_failures
from reliability_gui.engine.fault_trees.expressions import Evaluator, Value
from reliability_gui.engine.fault_trees.logic import BasicEvent, Logic, Operator
from reliability_gui.engine.fault_trees.resolve_transfers import joined
from reliability_gui.model.distributions import Array
from reliability_gui.model.fault_tree import (
    MAX_NODES,
    CommonCauseGroup,
    Event,
    FaultTree,
    FaultTreeStudy,
    Gate,
    GateKind,
    House,
    free_name,
)
from reliability_gui.model.fault_tree_checks import refusal
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt
from reliability_gui.model.numbers import exact, format_number

if TYPE_CHECKING:  # an Open-PSA model has no machine, and starts sooner without loading one
    from reliability_gui.model.project import Project

_OPERATORS = {
    GateKind.AND: Operator.AND,
    GateKind.INHIBIT: Operator.AND,
    GateKind.OR: Operator.OR,
    GateKind.PASS: Operator.OR,
    GateKind.NOT: Operator.NOT,
    GateKind.XOR: Operator.XOR,
}
_NEGATED = {GateKind.NAND: Operator.AND, GateKind.NOR: Operator.OR, GateKind.IFF: Operator.XOR}
_ROUNDING = 1e-12  # by which an expression may leave the range from 0 to 1
_OVERRULED = Message("It takes the probability of its common-cause group, not its own.")
_CUT_OFF = Message("More than 1% of a normal life is negative, and is cut off at zero.")


@dataclass(frozen=True, eq=False)
class Resolved:
    logic: Logic
    mission_time: float | None  # None where none is given, and no event needs one
    labels: dict[str, str]  # of the events, those of other trees and of common causes included
    warnings: tuple[Message, ...]


def resolve(
    project: "Project | None",
    tree: FaultTree,
    times: ArrayLike | None = None,
    top: str | None = None,
) -> Logic:
    """The logic alone; `resolved` also has the warnings that a result must carry."""
    return resolved(project, tree, times, top).logic


def resolved(
    project: "Project | None",
    tree: FaultTree,
    times: ArrayLike | None = None,
    top: str | None = None,
) -> Resolved:
    """`times` are hours for the curves, and `top` is another gate than the tree's own top."""
    top = top or tree.top or ""
    whole = joined(project.fault_trees if project else FaultTreeStudy(), tree, [top] if top else [])
    mission = mission_time(project, tree)
    hours = None if times is None else np.asarray(times, dtype=np.float64).ravel()
    if mission is None and _needs_time(project, whole):
        raise InputError(Message("Give the tree a mission time."), field="mission_time")
    builder = _Builder(project, whole, np.append(mission or 0.0, [] if hours is None else hours))
    events = builder.events
    if not builder.has_curves:
        hours, events = None, {name: BasicEvent(e.probability) for name, e in events.items()}
    found = Logic(top, builder.gates, events, hours)
    return Resolved(found, mission, builder.labels, tuple(dict.fromkeys(builder.warnings(tree))))


def mission_time(project: "Project | None", tree: FaultTree) -> float | None:
    """The tree's own, or else the system's run time."""
    if tree.mission_time is not None or project is None:
        return tree.mission_time
    return project.machine.run_time


def _needs_time(project: "Project | None", tree: FaultTree) -> bool:
    events = [node for node in tree.nodes if isinstance(node, Event)]
    if tree.common_causes or any(each.source not in ("probability", "unit") for each in events):
        return True
    if project is None:
        return False
    from reliability_gui.engine.fault_trees.resolve_units import ages

    units = project.tree.units
    followers = ((each, units.get(each.unit_id or 0)) for each in events if each.source == "unit")
    return any(unit and ages(event, unit) for event, unit in followers)


class _Builder:
    """`times` begins with the mission time."""

    def __init__(self, project: "Project | None", tree: FaultTree, times: Array) -> None:
        self._project, self._tree, self._times = project, tree, times
        self._evaluator = Evaluator(tree.parameters, times)
        self._taken = {node.name for node in tree.nodes}
        self._notes: list[Message] = []
        self._followers: list[Event] = []
        self.gates: dict[str, logic.Gate] = {}
        self.events: dict[str, BasicEvent] = {}
        self.labels: dict[str, str] = {}
        self.has_curves = True
        self._add_groups(tree.common_causes)
        for node in tree.nodes:
            if isinstance(node, Gate):
                self.gates[node.name] = self._gate(node)
            elif isinstance(node, House):
                self.gates[node.name] = logic.Gate(Operator.TRUE if node.state else Operator.FALSE)
            elif isinstance(node, Event) and node.name not in self.gates:
                self.events[node.name] = self._checked(node.name, self._probability(node))
                self.labels[node.name] = node.label

    def warnings(self, saved: FaultTree) -> Iterator[Message]:
        yield from self._notes
        yield from self._evaluator.notes
        if self._project and (self._followers or self._tree.origin):
            from reliability_gui.engine.fault_trees.generate import machine_warnings

            yield from machine_warnings(self._project, saved, self._followers)

    def _fresh(self, wanted: str) -> str:
        self._taken.add(name := free_name(wanted, self._taken))
        return name

    def _gate(self, gate: Gate) -> logic.Gate:
        def inner(operator: Operator, inputs: tuple[str, ...], least: int = 0) -> str:
            name = self._fresh(f"{gate.name} ({operator})")
            self.gates[name] = logic.Gate(operator, inputs, least)
            return name

        kind, inputs, least = gate.kind, gate.inputs, gate.minimum or 0
        if kind in _OPERATORS:
            return logic.Gate(_OPERATORS[kind], inputs)
        if kind is GateKind.IFF and len(inputs) % 2:  # each further input negates the parity
            return logic.Gate(Operator.XOR, inputs)
        if kind in _NEGATED:
            return logic.Gate(Operator.NOT, (inner(_NEGATED[kind], inputs),))
        if kind is GateKind.IMPLY:
            return logic.Gate(Operator.OR, (inner(Operator.NOT, inputs[:1]), inputs[1]))
        enough = (
            logic.Gate(Operator.AT_LEAST, inputs, least) if least else logic.Gate(Operator.TRUE)
        )
        if kind is GateKind.AT_LEAST or (most := gate.maximum or 0) >= len(inputs):
            return enough
        too_many = inner(Operator.AT_LEAST, inputs, most + 1)
        both = (inner(enough.operator, enough.inputs, least), inner(Operator.NOT, (too_many,)))
        return logic.Gate(Operator.AND, both)

    def _add_groups(self, groups: Iterable[CommonCauseGroup]) -> None:
        own = {node.name: node for node in self._tree.nodes if isinstance(node, Event)}
        for group in groups:
            causes: dict[str, list[str]] = {name: [] for name in group.members if name in own}
            if not causes:
                continue
            for members, value in joint_failures(group, self._evaluator):
                if reached := [member for member in members if member in causes]:
                    name = self._fresh(f"[{' '.join(members)}]")
                    self.events[name] = self._checked(group.name, value)
                    shared = group.label or group.name
                    self.labels[name] = shared if members[1:] else own[members[0]].label
                    for member in reached:
                        causes[member].append(name)
            for member, names in causes.items():
                if member in self.gates:
                    raise refusal(member, Message("It is in two common-cause groups."))
                self.gates[member] = logic.Gate(Operator.OR, tuple(names))
                if (own[member].source, own[member].expression) != ("expression", group.total):
                    self._notes.append(refusal(member, _OVERRULED).message)
            if len(self.events) > MAX_NODES:
                limit = format_number(MAX_NODES)
                message = Message("Common causes can make at most {limit} events.", limit=limit)
                raise LimitError(message, field=group.name)

    def _probability(self, event: Event) -> Value:
        if event.source == "probability" and event.probability is not None:
            return event.probability
        if event.source == "rate" and event.rate is not None:
            with np.errstate(over="ignore"):
                return -np.expm1(-event.rate * self._times)
        if event.source == "life" and event.life is not None:
            if event.life.negative_share() > 0.01:
                self._notes.append(refusal(event.name, _CUT_OFF).message)
            return event.life.as_life().cdf(self._times)
        if event.source == "expression" and event.expression is not None:
            return self._evaluator.value(event.name, event.expression)
        if event.source == "unit" and self._project is not None:
            return self._of_unit(event, self._project)
        raise refusal(event.name, Message("This event has no probability."))

    def _of_unit(self, event: Event, project: "Project") -> Value:
        from reliability_gui.engine.fault_trees.resolve_units import followed, is_for_one_mission
        from reliability_gui.engine.systems.prediction import predict

        prediction = predict(project)
        law, factor = followed(event, prediction)
        self._followers.append(event)
        if not factor:
            return 0.0
        if is_for_one_mission(event, prediction, float(self._times[0])):
            self.has_curves = False
        # The mission on its own, since some laws are exact for one time and tabulated for many.
        missions = self._times / (prediction.mission_time or 1.0)
        hazards = [law(part) for part in (missions[:1], missions[1:]) if part.size]
        with np.errstate(over="ignore"):
            return -np.expm1(-factor * np.concatenate(hazards))

    def _checked(self, name: str, value: Value) -> BasicEvent:
        values = np.ravel(value)
        valid = (values >= -_ROUNDING) & (values <= 1 + _ROUNDING)
        if not valid[0]:
            raise refusal(name, self._why_not(float(values[0])))
        if self.has_curves and not valid.all():
            self.has_curves = False
            note = Message(
                "There is no curve over time, because “{name}” has no probability from 0 to 1 "
                "at {hours} h.",
                name=excerpt(name),
                hours=format_number(float(self._times[np.argmin(valid)])),
            )
            self._notes.append(note)
        values = np.clip(values, 0, 1) + 0.0  # never −0
        return BasicEvent(float(values[0]), values[1:] if values.size > 1 else None)

    def _why_not(self, value: float) -> Message:
        if np.isnan(value) and self._evaluator.undefined:
            return Message(
                "Its probability is undefined: <{tag}> has an argument that is out of range.",
                tag=self._evaluator.undefined,
            )
        return Message("Its probability is {value}, which is not from 0 to 1.", value=exact(value))
