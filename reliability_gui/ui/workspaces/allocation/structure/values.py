"""The predicted values that the page shows, and what it works out from them."""

import math
from dataclasses import dataclass

from reliability_gui.engine.systems.importance import Importance, importances
from reliability_gui.engine.systems.prediction import Prediction, predict
from reliability_gui.engine.systems.sets import Hazards, Sets, find_sets
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number, format_probability
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit
from reliability_gui.ui.widgets.answer import Figure


@dataclass(frozen=True)
class Analysis:
    sets: Sets | None = None
    refusal: InputError | None = None  # why there are no sets
    importance: tuple[Importance, ...] = ()
    notes: tuple[Message, ...] = ()


@dataclass(frozen=True)
class Values:
    """Without a prediction, the structure is still worth seeing."""

    prediction: Prediction | None
    refusal: Message | None = None

    def text(self, unit: Unit, own: bool = False) -> str:
        if self.prediction is None:
            return format_probability(None)
        value = self.prediction.units[unit.id]
        if own and value.own_hazard is not None and not (value.faulty or value.untimed):
            return format_probability(math.exp(-value.own_hazard))
        return format_probability(value.reliability)

    def figure(self, unit: Unit) -> Figure:
        title = tr("Reliability")
        if self.prediction and (hours := self.prediction.units[unit.id].run_time) is not None:
            title = tr("Reliability over {hours} h", hours=format_number(hours))
        tip = tr("Predicted for one copy over its run time in one mission, from the units' lives.")
        return Figure(title, self.text(unit), tip)

    def notes(self, top: Unit) -> tuple[Message, ...]:
        if self.prediction is None:
            return (self.refusal,) if self.refusal else ()
        return self.prediction.warnings_of(top.id)

    def analyse(self, top: Unit, opened: frozenset[int]) -> Analysis:
        hazards, own, covered = self._hazards(top)
        ranked = tuple(row for row in importances(top, hazards, own) if row.unit.id not in covered)
        try:
            sets = find_sets(top, opened, hazards, own)
        except InputError as error:
            return Analysis(None, error, ranked)
        notes = sets.warnings
        if perfect := {b.unit.id: b.unit for b in sets.blocks if b.unit.id in covered}:
            note = Message(
                "A life above stands for these, so in the sets they add no failures: {units}.",
                units=first_few(list(perfect.values())),
            )
            notes += (note,)
        return Analysis(sets, None, ranked, notes)

    def _hazards(self, top: Unit) -> tuple[Hazards, Hazards, set[int]]:
        """As the prediction has it, a unit below a life needs none. Such units come last."""
        if (prediction := self.prediction) is None:
            return {}, {}, set()
        hazards, own, below, covered = {}, dict[int, float | None](), set[int](), set()
        for unit in top.walk():
            value = prediction.units[unit.id]
            hazards[unit.id] = value.hazard
            if value.own_hazard is not None:
                own[unit.id] = None if value.faulty or value.untimed else value.own_hazard
            if unit.id in below or unit.id in own:
                below.update(child.id for child in unit.children)
            if unit.id in below and not (value.complete or value.faulty or value.untimed):
                hazards[unit.id] = value.least_hazard
                covered.add(unit.id)
        return hazards, own, covered


def values_of(project: Project) -> Values:
    try:
        return Values(predict(project))
    except InputError as error:
        return Values(None, error.message)
