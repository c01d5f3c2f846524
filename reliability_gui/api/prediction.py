"""Predicting a machine's reliability from its units' lives."""

from dataclasses import dataclass

from reliability_gui.api.machines import (
    Machine,
    design_shortfalls,
    read_machine,
    refuse_too_many_needed,
)
from reliability_gui.engine.systems import prediction
from reliability_gui.engine.systems.curves import LifeCurves
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions
from reliability_gui.model.messages import InputError, Message, excerpt


@dataclass(frozen=True, eq=False)
class Predicted(prediction.Prediction):
    """A prediction, with the curves of any unit."""

    read_warnings: tuple[Message, ...]

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self.read_warnings + super().warnings

    def curves(self, code: str | None = None) -> LifeCurves:
        """Of the system, or of the unit with this code. One that is unknown is refused."""
        if code is not None and code not in self.tree.by_code:
            raise InputError(Message("No unit has the code “{code}”.", code=excerpt(code)))
        value = self.machine if code is None else self[code]
        if not value.complete:
            raise InputError(self.warnings_of(value.unit.id)[0])
        return LifeCurves(self, value.unit.id)


def predict(machine: Machine, *, options: ReadOptions = AUTOMATIC) -> Predicted:
    """Every unit's reliability in one mission, from new and without maintenance.

    Without the system's run time, what rests on a life has curves but no reliability.
    """
    project, warnings, places = read_machine(machine, options)
    with places.naming():
        refuse_too_many_needed(project)
        found = prediction.predict(project)
        if found.mission_time is None and not found.own_hazards:  # so there is nothing to give
            message = Message("Give the system a run time of more than 0.")
            raise InputError(message, unit_id=project.machine.id, field="run_time")
    return Predicted(project.tree, found.units, warnings + design_shortfalls(project))
