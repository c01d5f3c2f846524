"""An asset's running hours at each order and at any date, from its meter or from the calendar."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Order, Remark

_EPOCH = datetime(2000, 1, 1)


def day_of(when: datetime) -> float:
    return (when - _EPOCH) / timedelta(days=1)


class Reading(NamedTuple):
    day: float
    hours: float
    row: int


def can_follow(earlier: Reading, later: Reading) -> bool:
    """A meter never runs back, nor faster than the clock. A date may hide a day."""
    return 0 <= later.hours - earlier.hours <= 24 * (later.day - earlier.day + 1)


def sound_readings(orders: Sequence[Order]) -> tuple[list[Reading], list[Remark]]:
    """The readings in order of time, without single ones that their neighbours contradict."""
    found = sorted(Reading(day_of(o.when), o.meter, o.row) for o in orders if o.meter is not None)
    remarks, at = [], 1
    while at < len(found):
        if not can_follow(found[at - 1], found[at]):
            strays = [i for i in (at - 1, at) if _is_stray(found, i)]
            if strays:
                stray = found.pop(max(strays, key=lambda i: _distance_from_line(found, i)))
                text = Message(
                    "The meter reading {reading} does not fit those before and after it, so the "
                    "hours were estimated from the date.",
                    reading=format_number(stray.hours, 7),
                )
                remarks.append(Remark(stray.row, text))
                at = max(1, at - 1)
                continue
        at += 1
    return found, remarks


def _is_stray(found: list[Reading], at: int) -> bool:
    return 0 < at < len(found) - 1 and can_follow(found[at - 1], found[at + 1])


def _distance_from_line(found: list[Reading], at: int) -> float:
    before, this, after = found[at - 1 : at + 2]
    return abs(
        this.hours - np.interp(this.day, (before.day, after.day), (before.hours, after.hours))
    )


def usage(readings: Sequence[Reading]) -> tuple[float, float]:
    """Hours run and days passed, over the steps in which the meter ran properly."""
    steps = [(a, b) for a, b in pairwise(readings) if can_follow(a, b)]
    return sum(b.hours - a.hours for a, b in steps), sum(b.day - a.day for a, b in steps)


@dataclass
class Clock:
    """Running hours from an arbitrary zero: linear between readings, at `rate` hours a day beyond
    them. With no readings it is the calendar alone."""

    rate: float
    days: list[float] = field(default_factory=list)
    hours: list[float] = field(default_factory=list)
    by_row: dict[int, float] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)

    def at(self, when: datetime) -> float:
        day = day_of(when)
        if not self.days:
            return self.rate * day
        within = min(max(day, self.days[0]), self.days[-1])
        after = min(bisect_right(self.days, within), len(self.days) - 1)
        hours, days = self.hours[after], self.days[after] - self.days[max(0, after - 1)]
        if days:
            hours -= (hours - self.hours[after - 1]) * (self.days[after] - within) / days
        return hours + self.rate * (day - within)

    def of(self, order: Order) -> float:
        return self.by_row[order.row] if order.row in self.by_row else self.at(order.when)


def meter_clock(readings: Sequence[Reading], rate: float, new_on: datetime | None) -> Clock:
    """Joins the readings into one rising count. A jump or a reset is bridged at `rate`.

    The meter is taken to have read 0 on `new_on`, unless the readings say otherwise.
    """
    clock, shift = Clock(rate), 0.0
    if new_on is not None and readings and day_of(new_on) < readings[0].day:
        zero = Reading(day_of(new_on), 0.0, 0)
        readings = [zero, *readings] if can_follow(zero, readings[0]) else readings
    for before, reading in zip([None, *readings], readings, strict=False):
        if before is not None and not can_follow(before, reading):
            shift = clock.hours[-1] + rate * (reading.day - before.day) - reading.hours
            text = Message(
                "The meter goes from {before} to {after}, as if reset or changed. The hours "
                "between were estimated at {rate} a day.",
                before=format_number(before.hours, 7),
                after=format_number(reading.hours, 7),
                rate=format_number(rate, 3),
            )
            clock.remarks.append(Remark(reading.row, text))
        clock.days.append(reading.day)
        clock.hours.append(reading.hours + shift)
        clock.by_row[reading.row] = reading.hours + shift
    return clock
