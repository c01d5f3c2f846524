"""Which lives on the tree count the same failures as a data set.

A unit's own life is in series with the lives below it. Data on an assembly are taken to hold all
of its failures, so its fitted life replaces the lives below it. Data sets from one work-order log
are the exception: each order is booked on one unit only, so a unit with data from that log keeps
its life, and the assembly's life stands for the other units below it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from reliability_gui.engine.fitting.recipe import UnitLife, logs_of_data_sets
from reliability_gui.model.edits import update_each
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit

NO_LIFE: Mapping[str, Any] = {"life": None, "life_source": None, "reliability": None}


def has_life(unit: Unit) -> bool:
    return unit.life is not None or unit.reliability is not None


class Overlap:
    def __init__(self, project: Project) -> None:
        self._project, logs = project, logs_of_data_sets(project)
        sets = [s for s in project.field_data.data_sets if s.id in logs and not s.left_over]
        self._logs = {each.id: logs[each.id] for each in sets}
        self._logged = {(logs[each.id], each.unit_id) for each in sets}

    def are_apart(self, one: int, other: int) -> bool:
        """Whether the data sets of two units are known to share no failure."""
        return one in self._logs and self._logs[one] == self._logs.get(other)

    def is_logged(self, unit: Unit, data_set_id: int) -> bool:
        """Whether the log that gave the data set has orders that are booked on this unit."""
        return (self._logs.get(data_set_id), unit.id) in self._logged

    def lives_below(self, unit: Unit, data_set_id: int) -> tuple[Unit, ...]:
        """The units whose lives or fixed reliabilities give way to this fit of `unit`."""
        below = (each for child in unit.children for each in child.walk() if has_life(each))
        return tuple(each for each in below if not self.is_logged(each, data_set_id))

    def lives_above(self, unit: Unit, data_set_id: int) -> Iterator[Unit]:
        """The assemblies whose lives stand for `unit`, where that has had no life until now."""
        if any(map(has_life, unit.walk())):
            return
        for above in filter(has_life, self._project.tree.ancestors(unit.id)):
            source = above.life_source
            apart = source and self.are_apart(source.data_set_id, data_set_id)
            if not (source and apart) or source.problem(self._project.field_data):
                yield above


def with_fitted_life(project: Project, unit: Unit, fitted: UnitLife) -> Project:
    """One fit on one unit, in the place of the lives below it."""
    below = Overlap(project).lives_below(unit, fitted.life_source.data_set_id)
    changes = {each.id: NO_LIFE for each in below}
    return update_each(project, changes | {unit.id: {**NO_LIFE, **fitted._asdict()}})
