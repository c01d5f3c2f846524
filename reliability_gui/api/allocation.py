"""Allocating a target down a machine."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from reliability_gui.api.machines import (
    Machine,
    design_shortfalls,
    read_machine,
    refuse_too_many_needed,
)
from reliability_gui.engine.allocation.methods import allocate_project, with_method
from reliability_gui.engine.allocation.result import Allocation
from reliability_gui.files.machine import is_project_file
from reliability_gui.files.machine.reader import USUAL_MISSION
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions
from reliability_gui.model.allocation import TargetKind
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.problems import NO_RUN_TIME
from reliability_gui.model.project import Project


def allocate(
    machine: Machine,
    target: float | None = None,
    method: str | None = None,
    *,
    mtbf: float | None = None,
    failure_rate: float | None = None,
    margin: float | None = None,
    factors: Mapping[str, float] | None = None,
    options: ReadOptions = AUTOMATIC,
) -> Allocation:
    """Allocates a target to every unit. What is left out is the project's own.

    The target is one of `target`, the reliability over the system's run time, `mtbf` in hours,
    and `failure_rate` per million hours. A machine table needs one given. `factors` are the
    weights of your own scoring factors, by name.
    """
    project, warnings, places = read_machine(machine, options)
    targets = zip(TargetKind, (target, mtbf, failure_rate), strict=True)
    given = {kind: value for kind, value in targets if value is not None}
    if len(given) > 1:
        raise InputError(Message("Give only one of a reliability, an MTBF and a failure rate."))
    is_table = not isinstance(machine, Project) and not is_project_file(Path(machine))
    if is_table and all(unit.run_time is None for unit in project.tree):
        project, warnings = _over_a_shift(project, warnings)
    if not given and is_table:
        raise InputError(
            Message("A machine table holds no target. Give one (--target)."), file=str(machine)
        )
    changes: dict[str, object] = {} if margin is None else {"margin": margin}
    for kind, value in given.items():
        changes |= {"target_kind": kind, kind.field: value}
    if factors is not None:
        changes["factors"] = [{"name": name, "weight": weight} for name, weight in factors.items()]
    if method is not None:
        project = with_method(project, method)
    study = project.allocation.changed(**changes)
    with places.naming():
        refuse_too_many_needed(project)
        result = allocate_project(project.changed(allocation=study), thorough=True)
    warnings += design_shortfalls(project, result)
    return replace(result, find_warnings=lambda: warnings + result.warnings)


def _over_a_shift(
    project: Project, warnings: tuple[Message, ...]
) -> tuple[Project, tuple[Message, ...]]:
    """A parts list has no run times, and then all its units run for the whole of any mission."""
    guess = Message(
        "The table has no run time, so one mission was taken as {hours} h. The MTBFs that come of "
        "a reliability target depend on that. To change it, give --answer run-time=HOURS.",
        hours=format_number(USUAL_MISSION),
    )
    others = (each for each in warnings if each.values.get("cause") != NO_RUN_TIME)
    return project.changed(machine=project.machine.changed(run_time=USUAL_MISSION)), (
        guess,
        *others,
    )
