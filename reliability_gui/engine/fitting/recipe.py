"""From a data set to a unit's life: which rows, which model, and the change to running hours."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reliability_gui.engine.fitting.likelihood import fit
from reliability_gui.engine.fitting.ranks import rank_regression
from reliability_gui.engine.fitting.result import Fit, FitRefusedError, Refusal
from reliability_gui.engine.recurrent.gaps import gap_warnings, gaps
from reliability_gui.model.distributions import Distribution
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.fitting import LifeSource, Recipe
from reliability_gui.model.life_data import FAILED, LifeData, RepairHistory
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project

CLEARLY_BETTER = 4.0  # in AICc
_TIME_POWERS = {"scale": 1, "threshold": 1, "mean": 1, "sd": 1, "rate": -1}


class Lives(NamedTuple):
    """What is fitted. `zeros` counts the data set's failures at time 0, set aside or not."""

    data: LifeData
    zeros: int
    warnings: tuple[Message, ...]


class UnitLife(NamedTuple):
    life: Distribution
    life_source: LifeSource


def logs_of_data_sets(project: Project) -> dict[int, int]:
    """For each data set that was derived from work orders, a number that stands for its log."""
    setups = enumerate((project.work_orders.plant, project.work_orders.example))
    return {each: log for log, setup in setups for each in setup.data_sets.values()}


def pooled_pieces(project: Project, data_set: DataSet) -> int:
    """A repair history from work orders counts the failures of all a machine's copies together."""
    unit_id = data_set.unit_id
    if not isinstance(data_set.data, RepairHistory) or unit_id not in project.tree:
        return 1
    return project.tree.copies(unit_id or 0) if data_set.id in logs_of_data_sets(project) else 1


def pooled_note(pieces: int) -> Message:
    return Message(
        "The history counts the failures of {pieces} pieces together. On the tree, one piece gets "
        "an exponential life with {pieces} times their MTBF.",
        pieces=format_number(pieces),
    )


def recipe_for(project: Project, data_set: DataSet) -> Recipe:
    """Its fit settings. Pooled failures say nothing of one piece's age, so have no shape."""
    recipe = project.fitting.of(data_set.id).recipe
    if data_set.is_rate:
        return Recipe(model="exponential")
    if recipe.model is None and recipe.shape is None and pooled_pieces(project, data_set) > 1:
        return recipe.changed(model="exponential")
    return recipe


def history_beside(project: Project, data_set: DataSet) -> RepairHistory | None:
    """For life data, the repair history of the same unit, which may show a trend."""
    of_lives = isinstance(data_set.data, LifeData) and not data_set.holds_repair_times
    if not of_lives or data_set.unit_id is None:
        return None
    others = (each.data for each in project.field_data.of_unit(data_set.unit_id))
    return next((data for data in others if isinstance(data, RepairHistory)), None)


def lives_of(data: LifeData | RepairHistory, without_zeros: bool) -> Lives:
    """Life data as they are, or the times between the repairs of a history."""
    if isinstance(data, RepairHistory):
        return Lives(gaps(data), 0, gap_warnings(data))
    at_zero = (data.time == 0) & (data.status == FAILED)
    zeros = int(data.count[at_zero].sum())
    if not (zeros and without_zeros):
        return Lives(data, zeros, ())
    rows = data.rows[at_zero].tolist()
    warning = Message(
        "Set aside as dead on arrival: {count} of {total} parts (row {rows}). "
        "The fit describes only the parts that start to work.",
        count=format_number(zeros),
        total=format_number(data.total()),
        rows=join_list(rows, 8),
    )
    return Lives(data.subset(~at_zero), zeros, (warning,))


def preferred(ranking: Sequence[Fit | Refusal]) -> Fit | Refusal:
    """The Weibull, whose shape guides maintenance, unless another model is clearly better.

    A shape that the user fixed stands. A threshold is never chosen for the user, since it needs
    a physical reason.
    """
    weibull = next(each for each in ranking if each.name == "weibull")
    fits = [each for each in ranking if isinstance(each, Fit) and each.name != "weibull3"]
    if isinstance(weibull, Refusal):
        return fits[0] if fits else weibull
    beaten = not weibull.fixed_shape and fits[0].aicc + CLEARLY_BETTER < weibull.aicc
    return fits[0] if beaten else weibull


def chosen_fit(data: LifeData, ranking: Sequence[Fit | Refusal], recipe: Recipe) -> Fit | Refusal:
    """The fit that the settings ask for, given the ranking of all maximum-likelihood fits."""
    if recipe.method == "likelihood":
        return next((each for each in ranking if each.name == recipe.model), preferred(ranking))
    name = recipe.model or preferred([each for each in ranking if each.name != "gamma"]).name
    try:
        return fit_by(data, recipe.changed(model=name))
    except FitRefusedError as error:
        return error.refusal


def fit_by(data: LifeData, recipe: Recipe) -> Fit:
    """The fit of a recipe that names its model. Raises `FitRefusedError`."""
    name = recipe.model or "weibull"
    method = rank_regression if recipe.method == "ranks" else fit
    return method(data, name, recipe.shape if name == "weibull" else None)


def unit_life(data_set: DataSet, recipe: Recipe, result: Fit, pieces: int = 1) -> UnitLife:
    """The fit in running hours, with its source. A parameter in hours^k is scaled by hours^k.

    Where the data pool the failures of several `pieces`, each has its share of the failure rate.
    """
    hours = data_set.hours
    if hours is None:
        message = Message(
            "The data set “{name}” is in {unit}. Say how many running hours one of those is.",
            name=excerpt(data_set.name),
            unit=data_set.time_unit,
        )
        raise InputError(message, field="hours_per_unit")
    if pieces > 1 and result.name != "exponential":
        message = Message(
            "These are the times between failures of any of {pieces} pieces. Only the exponential "
            "turns them into the life of one piece.",
            pieces=format_number(pieces),
        )
        raise InputError(message, field="model")
    covariance, stretch = None, hours * pieces
    if result.covariance is not None:
        factors = [stretch ** _TIME_POWERS.get(name, 0) for name in result.parameters]
        covariance = (np.array(result.covariance) * np.outer(factors, factors)).tolist()
    source = LifeSource.checked(
        data_set_id=data_set.id,
        name=data_set.name,
        fingerprint=data_set.data.fingerprint,
        hours=hours,
        recipe=recipe.changed(
            model=result.name, shape=recipe.shape if result.fixed_shape else None
        ),
        failures=result.counts.failures,
        covariance=covariance,
        pieces=pieces,
    )
    return UnitLife(_rounded(result.distribution.stretched(stretch)), source)


def _rounded(life: Distribution) -> Distribution:
    """With the fewest digits, from six, that change no share failed by a ten-thousandth of it."""
    ages = life.quantile([0.001, 0.5, 0.99])
    for digits in range(6, 17):
        short = type(life)(*(float(f"{value:.{digits}g}") for value in life.parameters().values()))
        if np.allclose(short.cdf(ages), life.cdf(ages), rtol=1e-4, atol=0):
            return short
    return life


def refitted(data_set: DataSet, source: LifeSource) -> UnitLife:
    """The same model by the same method, on the data as they are now."""
    if data_set.holds_repair_times:
        message = Message("“{name}” holds repair times, not lives.", name=excerpt(data_set.name))
        raise InputError(message)
    lives = lives_of(data_set.data, source.recipe.without_zeros)
    return unit_life(data_set, source.recipe, fit_by(lives.data, source.recipe), source.pieces)
