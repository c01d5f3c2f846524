"""For each asset: its clock, and from when to when it was watched.

Without dates, an asset is watched from its first order to its last. Those two orders are then no
chance events within the span but its limits: of n failures that come at a constant rate λ, the
n − 2 inner ones have the expectation λ × span.
"""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import pairwise
from typing import NamedTuple

from reliability_gui.engine.work_orders.clock import (
    Clock,
    Reading,
    day_of,
    meter_clock,
    sound_readings,
    usage,
)
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Asset, LogSetup, Order, Remark, name_key

_SHORTEST_RATE_DAYS = 7  # over fewer, dates without times say little about hours a day
_LONG_SILENCE_DAYS = 90
_MOST_WARNINGS = 10
_UNLIKELY = 0.02  # the chance that any asset of a fleet that was watched throughout is doubted


@dataclass(frozen=True)
class Watch:
    """`start` and `end` are on the asset's clock. If `new`, every part was new at the start."""

    name: str
    clock: Clock
    start: float
    end: float
    new: bool
    opener: int | None = None  # the row of the order that begins the watch, where no date does
    closer: int | None = None  # likewise for its end


@dataclass
class Fleet:
    watches: dict[str, Watch] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


class Dates(NamedTuple):
    """What the user has said of an asset's watching; None is left to the orders."""

    since: date | None
    until: date | None
    new: bool


def dates_of(asset: Asset, setup: LogSetup) -> Dates:
    new_on = asset.in_service or setup.in_service
    since = max(filter(None, (new_on, asset.since or setup.since)), default=None)
    return Dates(since, asset.until or setup.until, new_on is not None and new_on == since)


def assets_of(names: set[str], setup: LogSetup) -> list[Asset]:
    """Those in the log under the log's spelling, then those that only the user has named."""
    given = {name_key(asset.name): asset for asset in setup.assets}
    logged = [
        own.changed(name=name) if (own := given.pop(name_key(name), None)) else Asset(name=name)
        for name in sorted(names)
    ]
    return [*logged, *given.values()]


def main_names(assets: Sequence[Asset]) -> dict[str, str]:
    """For each name that is the same machine as another, the name that its orders go by."""
    mains = {name_key(asset.name): asset.name for asset in assets if not asset.same_as}
    others = (asset for asset in assets if asset.same_as)
    return {a.name: mains[name_key(a.same_as)] for a in others if name_key(a.same_as) in mains}


def watching(
    orders: Sequence[Order], assets: Sequence[Asset], setup: LogSetup, arrivals: dict[str, Order]
) -> Generator[None, None, Fleet]:
    """`orders` are in order of time, and within their dates. `arrivals` installed the assets."""
    fleet, own = Fleet(), defaultdict(list)
    for order in orders:
        own[order.asset].append(order)
    readings: dict[str, list[Reading]] = {}
    for asset in assets:
        readings[asset.name], strays = sound_readings(own[asset.name] if setup.use_meters else ())
        fleet.remarks += strays
        yield None
    usual, is_metered = _rate([usage(each) for each in readings.values()]), any(readings.values())
    estimates, doubted = [], []
    for asset in assets:
        yield None
        name, found, dates = asset.name, readings[asset.name], dates_of(asset, setup)
        rate = asset.hours_per_day or _rate([usage(found)]) or setup.daily_hours or usual
        if not rate:
            message = Message("Enter how many hours a day or a year the machines run, on average.")
            raise InputError(message, field="hours_per_day")
        clock = meter_clock(
            found, rate, _midnight(dates.since) if dates.since and dates.new else None
        )
        limits = own[name] if own[name] and setup.watched == "own" else orders
        watch = fleet.watches[name] = _watch(
            name, clock, own[name], limits, dates, arrivals.get(name)
        )
        fleet.remarks += clock.remarks
        _check_meter(name, found, clock)
        if is_metered:
            last = _midnight(dates.until) if dates.until else limits[-1].when
            estimates += _estimates(name, found, rate, last)
            fleet.remarks += _unmetered(own[name])
        if not (asset.since or asset.until) and _chance(watch, own[name]) < _UNLIKELY / len(assets):
            doubted.append(name)
    starts = [dates_of(asset, setup).since for asset in assets]
    fleet.warnings += [
        *_silences(orders, starts, setup),
        *_absences(doubted),
        *estimates[:_MOST_WARNINGS],
    ]
    return fleet


def _watch(
    name: str,
    clock: Clock,
    own: Sequence[Order],
    limits: Sequence[Order],
    dates: Dates,
    arrival: Order | None,
) -> Watch:
    first, last = limits[0], limits[-1]
    hours = [clock.of(order) for order in own]

    def limit(day: date | None, order: Order) -> float:
        if day is None and order.asset == name:
            return clock.of(order)
        return clock.at(_midnight(day) if day else order.when)

    start = min([limit(dates.since, first), *hours])
    if arrival:  # the asset was not there before, whenever the others entered service
        start = clock.of(arrival)
    elif clock.days:  # a meter cannot have read less than nothing
        start = max(start, 0.0)
    end = max([limit(dates.until, last), start, *hours])
    opener = None if dates.since or arrival else first.row
    closer = None if dates.until else last.row
    return Watch(name, clock, start, end, dates.new or arrival is not None, opener, closer)


def _chance(watch: Watch, own: Sequence[Order]) -> float:
    """That n days with orders, at random in the watch, leave a share g at one end: 2 (1 − g)ⁿ."""
    if not own or watch.end <= watch.start:
        return 1.0
    silence = max(watch.clock.of(own[0]) - watch.start, watch.end - watch.clock.of(own[-1]))
    count = len({order.when.date() for order in own})
    return 2 * (1 - silence / (watch.end - watch.start)) ** count if count > 2 else 1.0


def _absences(names: list[str]) -> Iterator[Message]:
    if names:
        yield Message(
            "These assets have no orders for much of their watching: {names}. If they were not in "
            "service then, the MTBF is too long and a trend is false. Give their dates under "
            "Assets.",
            names=join_list((excerpt(name, 30) for name in names), 8),
        )


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def _rate(usages: Sequence[tuple[float, float]]) -> float | None:
    hours, days = sum(each[0] for each in usages), sum(each[1] for each in usages)
    return min(24.0, hours / days) if days >= _SHORTEST_RATE_DAYS else None


def _check_meter(name: str, readings: Sequence[Reading], clock: Clock) -> None:
    if len(clock.remarks) > max(2, len(readings) / 3):
        message = Message(
            "The readings of “{asset}” often run backwards or faster than 24 hours a day, so they "
            "are not the machine's hour meter. Take the running hours from the dates instead.",
            asset=excerpt(name),
        )
        raise InputError(message, field="use_meters")


def _unmetered(orders: Sequence[Order]) -> list[Remark]:
    text = Message("There is no meter reading, so the hours were estimated from the date.")
    return [Remark(order.row, text) for order in orders if order.meter is None]


def _estimates(name: str, found: Sequence[Reading], rate: float, last: datetime) -> list[Message]:
    values = {"asset": excerpt(name), "rate": format_number(rate, 3)}
    if not found:
        return [Message("“{asset}” has no meter readings; {rate} h a day were assumed.", **values)]
    if (days := round(day_of(last) - found[-1].day)) > _LONG_SILENCE_DAYS:
        message = Message(
            "“{asset}” has no reading in its last {days} days; {rate} h a day were assumed. If it "
            "was taken out of service, enter the date under Assets.",
            days=days,
            **values,
        )
        return [message]
    return []


def _silences(orders: Sequence[Order], since: list[date | None], setup: LogSetup) -> list[Message]:
    """Long stretches without any order are more often a gap in the log than good luck."""
    days = sorted({order.when.date() for order in orders})
    days = sorted({*days, *filter(None, [*since, setup.until])})
    if len(days) < 3:
        return []
    before, after = max(pairwise(days), key=lambda pair: pair[1] - pair[0])
    gap = (after - before).days
    usual = ((days[-1] - days[0]).days - gap) / (len(days) - 2)
    if gap <= max(_LONG_SILENCE_DAYS, 12 * usual):
        return []
    message = Message(
        "The log has no order between {first} and {last}. If orders are missing or a date is "
        "mistyped, the lives come out too long.",
        first=before,
        last=after,
    )
    return [message]
