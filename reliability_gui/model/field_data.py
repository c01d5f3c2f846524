"""The project's data sets: lives and repair histories, with what their times mean."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from reliability_gui.model.base import Model, Positive, Text
from reliability_gui.model.life_data import LifeData, RepairHistory, loaded
from reliability_gui.model.messages import InputError, Message, join_list
from reliability_gui.model.numbers import format_number

MAX_DATA_SETS = 5000
MAX_UNFINISHED = 10_000
MAX_CAUTIONS = 50
DEFAULT_CONFIDENCE = 0.95
HOURS = "h"
TIME_UNITS = {
    HOURS: Message("h"),
    "min": Message("min"),
    "s": Message("s"),
    "days": Message("days"),
    "weeks": Message("weeks"),
    "months": Message("months"),
    "years": Message("years"),
    "km": Message("km"),
    "cycles": Message("cycles"),
}
_HOURS_IN = {HOURS: 1.0, "min": 1 / 60, "s": 1 / 3600}


def _data(value: Any) -> LifeData | RepairHistory:
    try:
        return value if isinstance(value, LifeData | RepairHistory) else loaded(value)
    except InputError as error:
        if error.place.row is None:
            raise
        cause = Message("Row {row}: {cause}", row=error.place.row, cause=error.message)
        raise InputError(cause) from None


Data = Annotated[
    LifeData | RepairHistory,
    PlainValidator(_data),
    PlainSerializer(lambda data: data.saved(), when_used="json"),
]


class UnfinishedRow(Model):
    """A row of the grid that cannot be used yet. It is kept, and left out of every analysis."""

    row: Annotated[int, Field(ge=1)]  # its number in the grid
    cells: tuple[float | Text | None, ...]  # one for each of the data's `FIELDS`

    @property
    def is_begun(self) -> bool:
        return any(cell is not None for cell in self.cells)


class DataSet(Model):
    id: int = 0  # given by `FieldDataStudy.added`, and never to another
    name: Text
    unit_id: int | None = None  # the unit that it describes, which may since have been deleted
    times_are: Literal["lives", "repair-times"] = "lives"
    time_unit: Annotated[str, Field(min_length=1, max_length=40)] = HOURS  # or days, km, cycles…
    hours_per_unit: Positive | None = None  # as the user gave it; read `hours`
    data: Data = LifeData()
    unfinished: Annotated[tuple[UnfinishedRow, ...], Field(max_length=MAX_UNFINISHED)] = ()
    notes: Text = ""
    cautions: Annotated[tuple[Text, ...], Field(max_length=MAX_CAUTIONS)] = ()  # of its import
    # The data only sum up failures and hours, as so many failures at the mean life.
    is_rate: bool = False
    left_over: bool = False  # from an earlier import of work orders than the latest

    @model_validator(mode="after")
    def _numbered_as_in_the_grid(self) -> Self:
        numbers = [row.row for row in self.unfinished]
        if (
            numbers != sorted(set(numbers))
            or max(numbers, default=0) > len(self.data) + len(numbers)
            or not all(map(self._fits, self.unfinished))
        ):
            raise InputError(Message("The unfinished rows do not fit the data."))
        self.__dict__["data"] = self.data.renumbered(numbers)
        return self

    def _fits(self, row: UnfinishedRow) -> bool:
        return len(row.cells) == len(self.data.FIELDS) and all(
            cell is None or isinstance(cell, str) == (field == "unit")
            for field, cell in zip(self.data.FIELDS, row.cells, strict=True)
        )

    @property
    def hours(self) -> float | None:
        """How many of the unit's running hours one `time_unit` is; None until that is given."""
        return _HOURS_IN.get(self.time_unit, self.hours_per_unit)

    @property
    def unit_name(self) -> str:
        """The `time_unit` in the user's language."""
        return str(TIME_UNITS.get(self.time_unit, self.time_unit))

    @property
    def holds_repair_times(self) -> bool:
        """Whether the times are spent out of service, and so are no lives."""
        return self.times_are == "repair-times" and isinstance(self.data, LifeData)

    @property
    def needs_hours(self) -> bool:
        """Whether only the user can say how long one `time_unit` is."""
        return self.time_unit not in _HOURS_IN

    @property
    def warnings(self) -> tuple[Message, ...]:
        """What every analysis of this data set should say."""
        numbers = [row.row for row in self.unfinished if row.is_begun]
        if not numbers:
            return ()
        return (
            Message(
                "Unfinished rows are left out ({count} in all): {rows}. "
                "Finish or delete them on the Data page.",
                count=format_number(len(numbers)),
                rows=join_list(numbers, 8),
            ),
        )

    @property
    def import_warnings(self) -> tuple[Message, ...]:
        """The doubts about the log that these data were derived from."""
        return tuple(Message("Work orders: {caution}", caution=text) for text in self.cautions)


class FieldDataStudy(Model):
    data_sets: Annotated[tuple[DataSet, ...], Field(max_length=MAX_DATA_SETS)] = ()
    last_id: int = 0

    @model_validator(mode="after")
    def _distinct_ids(self) -> Self:
        if len({data_set.id for data_set in self.data_sets}) < len(self.data_sets):
            raise InputError(Message("Two data sets have the same id."))
        return self

    def find(self, data_set_id: int | None) -> DataSet | None:
        return next((each for each in self.data_sets if each.id == data_set_id), None)

    def of_unit(self, unit_id: int) -> tuple[DataSet, ...]:
        return tuple(each for each in self.data_sets if each.unit_id == unit_id)

    def added(self, *data_sets: DataSet) -> Self:
        """With these at the end, each under a new id and a name that no other has."""
        last_id = max([self.last_id, *(each.id for each in self.data_sets)])
        all_sets, names = list(self.data_sets), {each.name for each in self.data_sets}
        for data_set in data_sets:
            name, number, last_id = data_set.name, 1, last_id + 1
            while name in names:
                number += 1
                name = f"{data_set.name} ({number})"
            names.add(name)
            all_sets.append(data_set.changed(id=last_id, name=name))
        return self.changed(data_sets=tuple(all_sets), last_id=last_id)

    def replaced(self, data_set: DataSet) -> Self:
        """With this in the place of the one that has its id."""
        all_sets = (data_set if each.id == data_set.id else each for each in self.data_sets)
        return self.changed(data_sets=tuple(all_sets))

    def removed(self, data_set_id: int) -> Self:
        return self.changed(data_sets=tuple(s for s in self.data_sets if s.id != data_set_id))
