"""A log of work orders, and the user's choices that turn it into lives."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from reliability_gui.model.base import Count, Model, Text
from reliability_gui.model.messages import Message

HoursPerDay = Annotated[float, Field(gt=0, le=24)]
HoursPerYear = Annotated[float, Field(gt=0, le=8760)]
DAYS_IN_YEAR = 365
WITHIN = " › "  # joins the columns that name a part together, from the outermost


class Work(StrEnum):
    """What a kind of work means for the life of the part."""

    FAILURE = "failure"
    PLANNED = "planned"
    INSTALLATION = "installation"
    MINIMAL = "minimal"
    IGNORE = "ignore"

    @property
    def label(self) -> Message:
        return {
            Work.FAILURE: Message("Failure (part renewed)"),
            Work.PLANNED: Message("Planned replacement"),
            Work.INSTALLATION: Message("Installation or start"),
            Work.MINIMAL: Message("Minimal repair (part kept)"),
            Work.IGNORE: Message("No effect on the part"),
        }[self]

    @property
    def is_failure(self) -> bool:
        return self in (Work.FAILURE, Work.MINIMAL)


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    YEAR_FIRST = "year-first"

    @property
    def label(self) -> Message:
        return {
            DateOrder.DAY_FIRST: Message("Day first"),
            DateOrder.MONTH_FIRST: Message("Month first"),
            DateOrder.YEAR_FIRST: Message("Year first"),
        }[self]


def name_key(text: str) -> str:
    """A name without differences of case, width and spacing. Punctuation counts: 1.10, 11.0."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


class Order(NamedTuple):
    """One row of the log. Names have one spelling each, and a blank `unit` is the whole asset."""

    row: int
    when: datetime
    asset: str
    unit: str
    kind: str
    position: str = ""
    meter: float | None = None  # the asset's running hours
    downtime: float | None = None  # hours out of service, waiting included
    cost: float | None = None
    repair: float | None = None  # hours of repair work
    number: str = ""  # of the order
    symptom: str = ""
    cause: str = ""
    description: str = ""


class Remark(NamedTuple):
    row: int
    text: Message


@dataclass(frozen=True)
class Log:
    """Each row of the table is in `orders`, in `unread` or in `left_out`."""

    orders: tuple[Order, ...]
    unread: tuple[Remark, ...] = ()  # faulty rows
    remarks: tuple[Remark, ...] = ()  # on rows in `orders`
    warnings: tuple[Message, ...] = ()
    left_out: tuple[Remark, ...] = ()  # cancelled, filtered out, or no orders at all
    kinds: Mapping[str, Work] = field(default_factory=dict)  # by `name_key`

    @property
    def span(self) -> tuple[date, date]:
        moments = [order.when for order in self.orders]
        return min(moments).date(), max(moments).date()


class UnitLink(Model):
    """What a name or a word in the log stands for."""

    unit_id: int | None = None  # None is not on the tree
    pieces: Count | None = None  # in one asset; None is the tree's number
    whole_set: bool = False  # every replacement renews all the pieces
    others: tuple[int, ...] = ()  # like units that the log does not tell from `unit_id`
    alone: bool = False  # it gets data sets although it is not on the tree

    @property
    def unit_ids(self) -> tuple[int, ...]:
        return () if self.unit_id is None else (self.unit_id, *self.others)

    @property
    def is_linked(self) -> bool:
        return self.unit_id is not None or self.alone

    def to(self, unit_ids: tuple[int, ...], alone: bool = False) -> "UnitLink":
        return self.changed(unit_id=next(iter(unit_ids), None), others=unit_ids[1:], alone=alone)


class Asset(Model):
    """One machine of the fleet. Whatever is None is as for the whole log."""

    name: Text
    in_service: date | None = None
    until: date | None = None
    hours_per_day: HoursPerDay | None = None
    since: date | None = None
    same_as: Text = ""  # the asset that this is another name of


class TableChoices(Model):
    """What was chosen in the preview. It holds for any table with these headers."""

    headers: tuple[Text, ...] = ()
    columns: dict[int, Text | None] = Field(default_factory=dict)  # by index; None leaves it out
    words: dict[Text, Text] = Field(default_factory=dict)
    answers: dict[Text, Text] = Field(default_factory=dict)
    decimal: Literal[".", ","] | None = None


class KeptLog(Model):
    """The orders of the last import, each as one line with tabs between its fields."""

    name: Text = ""
    lines: tuple[str, ...] = ()
    warnings: tuple[Text, ...] = ()


class LogSetup(Model):
    """The choices of the last import. Kinds, units and words are keyed by `name_key`."""

    file: Text = ""
    sheet: Text | None = None
    # Projects of format 1 have these two in the place of `table`.
    columns: dict[Text, Text] = Field(default_factory=dict)  # header to key; "" leaves it out
    date_order: DateOrder | None = None
    kinds: dict[Text, Work] = Field(default_factory=dict)
    units: dict[Text, UnitLink] = Field(default_factory=dict)
    assets: tuple[Asset, ...] = ()
    use_meters: bool = True
    hours_per_day: HoursPerDay | None = None
    in_service: date | None = None  # all parts were new, and the log is complete since
    until: date | None = None  # None is as `watched` says
    covered: tuple[date, date] | None = None  # the first and last date of that log
    data_sets: dict[Text, int] = Field(default_factory=dict)  # the ids of what was derived
    hours_per_year: HoursPerYear | None = None  # counts where there is no `hours_per_day`
    since: date | None = None  # the log is complete since, but the parts were not new
    # Where no date is given, watching runs between each asset's own orders or those of the log.
    watched: Literal["own", "log"] = "own"
    words: dict[Text, UnitLink] = Field(default_factory=dict)  # confirmed, for free text
    table: TableChoices = TableChoices()
    kept: KeptLog = KeptLog()

    @property
    def daily_hours(self) -> float | None:
        yearly = self.hours_per_year
        return self.hours_per_day or (yearly / DAYS_IN_YEAR if yearly else None)


class WorkOrderStudy(Model):
    """The example has choices of its own, so that trying it never replaces the plant's data."""

    plant: LogSetup = LogSetup()
    example: LogSetup = LogSetup()
