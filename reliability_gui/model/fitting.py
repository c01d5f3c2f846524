"""How each data set is fitted, and where a unit's fitted life came from."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliability_gui.model.base import Count, Model, NonNegative, Positive, Text
from reliability_gui.model.field_data import DEFAULT_CONFIDENCE, DataSet, FieldDataStudy
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.numbers import format_number

MAX_TIMES = 100

ModelName = Literal["weibull", "lognormal", "normal", "exponential", "gamma", "weibull3"]
Method = Literal["likelihood", "ranks"]
BoundsKind = Literal["likelihood-ratio", "fisher"]
Confidence = Annotated[float, Field(ge=0.5, le=0.9999)]

METHODS: dict[Method, Message] = {
    "likelihood": Message("Maximum likelihood"),
    "ranks": Message("Rank regression"),
}


class Recipe(Model):
    """All that decides which life comes of a data set."""

    model: ModelName | None = None  # None leaves the choice to the ranking
    method: Method = "likelihood"
    shape: Annotated[float, Field(ge=0.05, le=100)] | None = None  # fixes the Weibull shape
    without_zeros: bool = False  # failures at time 0 are set aside


class FitSettings(Model):
    """Of one data set, and in its unit of time."""

    data_set_id: int
    recipe: Recipe = Recipe()
    times: Annotated[tuple[NonNegative, ...], Field(max_length=MAX_TIMES)] = ()  # for R(t)
    class_width: Positive | None = None  # of the life table


class FitStudy(Model):
    confidence: Confidence = DEFAULT_CONFIDENCE  # two-sided
    bounds: BoundsKind = "likelihood-ratio"
    settings: tuple[FitSettings, ...] = ()

    def of(self, data_set_id: int) -> FitSettings:
        own = (each for each in self.settings if each.data_set_id == data_set_id)
        return next(own, None) or FitSettings(data_set_id=data_set_id)

    def replaced(self, settings: FitSettings) -> Self:
        if settings == self.of(settings.data_set_id):
            return self
        others = (each for each in self.settings if each.data_set_id != settings.data_set_id)
        return self.changed(settings=(*others, settings))


class LifeSource(Model):
    """The fit that gave a unit its life.

    `covariance` is of the life's parameters as they stand on the unit, so in running hours, and
    in their order. A Weibull's threshold has a row only where it was fitted.
    """

    data_set_id: int
    name: Text  # of the data set, for when it is gone
    fingerprint: Text
    hours: Positive = 1.0  # running hours in one of the data's units of time
    recipe: Recipe
    failures: Annotated[int, Field(ge=0)]  # with none, the life is a lower bound at 63.2%
    covariance: tuple[tuple[float, ...], ...] | None = None
    pieces: Count = 1  # whose failures the data pool; the life is that of one of them

    @model_validator(mode="after")
    def _square(self) -> Self:
        if any(len(row) != len(self.covariance or ()) for row in self.covariance or ()):
            raise InputError(Message("The covariance must be a square table."))
        return self

    def is_current(self, data_set: DataSet) -> bool:
        same = (data_set.data.fingerprint, data_set.hours) == (self.fingerprint, self.hours)
        return same and not data_set.holds_repair_times

    def problem(self, field_data: FieldDataStudy) -> Message | None:
        """Why the life no longer stands on the project's data, if it does not."""
        data_set = field_data.find(self.data_set_id)
        if data_set is None:
            return Message(
                "Its life was fitted to the data set “{name}”, which has been deleted.",
                name=excerpt(self.name),
            )
        if self.is_current(data_set):
            return None
        return Message(
            "The data set “{name}” has changed since its life was fitted. "
            "Refit it under Field data, Fit.",
            name=excerpt(data_set.name),
        )

    def description(self, field_data: FieldDataStudy) -> Message:
        name = excerpt((field_data.find(self.data_set_id) or self).name)
        if not self.failures:
            return Message("The life is a lower bound: nothing failed in “{name}”.", name=name)
        return Message(
            "Life fitted to “{name}”. {method}; failures: {count}.",
            name=name,
            method=METHODS[self.recipe.method],
            count=format_number(self.failures),
        )
