"""The criticality numbers of MIL-STD-1629A (task 102) and GJB/Z 1391.

    mode:  Cm = β α λp t        item:  Cr = Σ Cm over its modes of one severity class

λp t is the cumulative hazard H = −ln R of one piece over its run time in one mission, from new.
For a constant failure rate that is exactly λp t; for any other life it makes λp the mean failure
rate over the run time. R is the predicted one: the unit's own life, in series with whatever is
below it. Cm is multiplied by the number of pieces in the machine unless the study says otherwise.
The numbers have no unit, and those of different severity classes are not comparable.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from reliability_gui.engine.systems.prediction import predict
from reliability_gui.model.fmeca import FailureMode, SeverityClass, mode_ratios, wrong_ratio_sum
from reliability_gui.model.messages import Message
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit

METHOD = Message("Cm = β α λp t, as in MIL-STD-1629A and GJB/Z 1391, over one mission from new.")


class ModeCriticality(NamedTuple):
    mode: FailureMode
    ratio: float | None  # α as it counts
    effect_probability: float  # β as it counts
    criticality: float | None  # Cm; None without a life or a ratio


class ItemCriticality(NamedTuple):
    """A unit that has modes."""

    unit: Unit
    run_time: float | None
    hazard: float | None  # λp t of one piece; None where it is unknown
    pieces: int  # that Cm and Cr count
    modes: tuple[ModeCriticality, ...]
    wrong_sum: float | None  # of the ratios, where it is not 1
    # Cr of each class that it has modes of; None where the Cm of one of them is unknown.
    by_class: Mapping[SeverityClass, float | None]

    @property
    def rate(self) -> float | None:
        """λp of one piece, per running hour."""
        return self.hazard / self.run_time if self.hazard is not None and self.run_time else None

    @property
    def total(self) -> float | None:
        """Σ Cm over all its modes, whatever their class."""
        return _sum([each.criticality for each in self.modes])


@dataclass(frozen=True, eq=False)
class Criticality:
    tree: Tree
    items: Mapping[int, ItemCriticality]  # by unit id, in tree order

    def __getitem__(self, code: str) -> ItemCriticality:
        return self.items[self.tree.by_code[code].id]

    def under(self, unit_id: int) -> list[ItemCriticality]:
        """The items at and below a unit."""
        return [self.items[unit.id] for unit in self.tree[unit_id].walk() if unit.modes]


_last: dict[int, ItemCriticality] = {}  # an edit leaves most units the very same objects


def criticality(project: Project) -> Criticality:
    """Never raises: without a mission time, all that rests on a life is unknown."""
    global _last
    tree, known = project.tree, _last
    predicted = predict(project).units if tree.root.run_time != 0 else {}
    items = {}
    pieces: dict[int, int] = {}
    for unit in tree:
        parent = tree.parents.get(unit.id)
        pieces[unit.id] = unit.quantity * (pieces[parent.id] if parent else 1)
        if not unit.modes:
            continue
        value = predicted.get(unit.id)
        hours, hazard = (value.run_time, value.hazard) if value else (None, None)
        inputs = (hours, hazard, pieces[unit.id] if project.fmeca.count_pieces else 1)
        item = known.get(unit.id)
        same = item is not None and item.unit is unit and item[1:4] == inputs
        items[unit.id] = item if item and same else _item(unit, *inputs)
    _last = items
    return Criticality(tree, items)


def _item(unit: Unit, hours: float | None, hazard: float | None, pieces: int) -> ItemCriticality:
    modes = []
    classes: dict[SeverityClass, list[float | None]] = {}
    for mode, ratio in zip(unit.modes, mode_ratios(unit.modes), strict=True):
        effect = 1.0 if mode.effect_probability is None else mode.effect_probability
        number = None
        if ratio is not None and hazard is not None:
            # A life that is certain to end has an infinite hazard, and 0 × ∞ is no number.
            number = effect * ratio * hazard * pieces if effect * ratio else 0.0
        modes.append(ModeCriticality(mode, ratio, effect, number))
        if mode.severity_class is not None:
            classes.setdefault(mode.severity_class, []).append(number)
    by_class = {each: _sum(numbers) for each, numbers in classes.items()}
    wrong = wrong_ratio_sum(unit.modes)
    return ItemCriticality(unit, hours, hazard, pieces, tuple(modes), wrong, by_class)


def _sum(numbers: list[float | None]) -> float | None:
    known = [number for number in numbers if number is not None]
    return sum(known) if len(known) == len(numbers) else None
