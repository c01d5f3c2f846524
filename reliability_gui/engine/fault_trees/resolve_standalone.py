"""A tree that stands without its project, for other programs: no transfers and no units."""

from reliability_gui.engine.fault_trees.resolve import mission_time, resolved
from reliability_gui.engine.fault_trees.resolve_transfers import joined
from reliability_gui.engine.fault_trees.resolve_units import followed
from reliability_gui.engine.systems.prediction import predict
from reliability_gui.model.distributions import Distribution, Exponential, Weibull
from reliability_gui.model.fault_tree import Event, FaultTree, Gate, House, Node, Transfer
from reliability_gui.model.fault_tree_checks import MISSION_TIME, applied
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.project import Project


def standalone(project: Project, tree: FaultTree) -> tuple[FaultTree, tuple[Message, ...]]:
    """The same tree with the same answers, and what is lost. An unfinished tree is refused.

    Only exponential and Weibull lives stay functions of time. Others keep their mission's value.
    """
    whole = joined(project.fault_trees, tree, tree.tops())
    answers = [resolved(project, tree, top=top) for top in tree.tops()]
    values = {name: e.probability for each in answers for name, e in each.logic.events.items()}
    warnings = list(dict.fromkeys(warning for each in answers for warning in each.warnings))
    nodes, frozen, loose = whole.by_name(), [], []
    for name, node in nodes.items():
        if isinstance(node, Event) and node.source in ("life", "unit"):
            if (timed := _timed(project, node)) is None and name in values:
                frozen.append(name)
            nodes[name] = timed or node.changed(source="probability", probability=values.get(name))
    for node in tree.nodes:
        if node.name not in nodes:
            if spare := _spare(project, node):
                nodes[node.name] = spare
            else:
                loose.append(node.name)
    if frozen:
        warnings.append(
            Message(
                "Open-PSA has no formula for the lives of {names}. They are written as their "
                "probabilities at the mission time, and do not change with it.",
                names=excerpt(join_list(frozen), 120),
            )
        )
    if loose:
        names = excerpt(join_list(loose), 120)
        warnings.append(Message("These are under no top, and are left out: {names}.", names=names))
    ordered = {node.name: nodes[node.name] for node in tree.nodes if node.name in nodes} | nodes
    time = mission_time(project, tree)
    found = whole.changed(nodes=tuple(ordered.values()), mission_time=time, origin=None)
    return found, tuple(warnings)


def _spare(project: Project, node: Node) -> Node | None:
    """An event that no gate uses is kept if it can be, as an imported model's data may have it."""
    if isinstance(node, Gate | Transfer):
        return None
    if isinstance(node, House):
        return None if node.inline else node
    try:
        return _timed(project, node) if node.source in ("life", "unit") else node
    except InputError:
        return None


def _timed(project: Project, event: Event) -> Event | None:
    if event.source == "life":
        return event if isinstance(event.life, Exponential | Weibull) else None
    prediction = predict(project)
    law, factor = followed(event, prediction)
    if law.groups or law.constant or not law.lives:
        return None
    if not factor:
        return event.changed(source="probability", probability=0.0)
    try:
        lives = [
            _in_mission_hours(life, pace / (prediction.mission_time or 1.0), copies * factor)
            for life, pace, copies in law.lives
        ]
    except (InputError, ArithmeticError):  # beyond the range of a number
        return None
    if not (known := [life for life in lives if life]) or len(known) < len(lives):
        return None
    if len(known) == 1:
        return event.changed(source="life", life=known[0])
    hazards = []
    for life in known:
        age = applied("max", applied("sub", MISSION_TIME, life.threshold), 0)
        hazards.append(applied("pow", applied("div", age, life.scale), life.shape))
    expression = applied("exponential", applied("add", *hazards), 1)
    return event.changed(source="expression", expression=expression)


def _in_mission_hours(life: Distribution, duty: float, factor: float) -> Weibull | None:
    """The life whose cumulative hazard at t is `factor` times that of `life` at `duty` × t."""
    if isinstance(life, Exponential):
        return Weibull(1.0, 1 / (life.rate * duty * factor))
    if isinstance(life, Weibull):
        scale = life.scale / duty / factor ** (1 / life.shape)
        return Weibull(life.shape, scale, life.threshold / duty)
    return None
