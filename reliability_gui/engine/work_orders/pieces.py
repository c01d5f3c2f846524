"""Following the pieces of one unit in one asset through its orders.

A life runs from a renewal to a failure, or is suspended by any other renewal or by the end of
watching. A minimal repair is a failure after which the same piece enters again at its age: the
likelihood of such rows is that of the minimal-repair process, ∏ h(tᵢ) · R(end).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from reliability_gui.model.messages import Message
from reliability_gui.model.work_orders import Remark

ALL = "*"
_OTHERS = ""  # the pieces that no order has named yet
_NOT_RUN = Message("The part had not run since it was fitted, so this gives no life.")
_UNKNOWN_START = Message("It is not known when this part was fitted, so this ends no life.")


class Event(NamedTuple):
    hours: float  # on the asset's clock
    row: int
    failed: bool
    renewed: bool
    position: str  # `ALL`, a position, or "" where it is not known
    downtime: float | None = None
    cost: float | None = None
    start: bool = False  # an installation: no earlier part is implied
    repair: float | None = None


class Life(NamedTuple):
    time: float
    failed: bool
    pieces: int
    entry: float
    asset: str
    row: int | None  # the order that ended it; None is the end of watching


class UntraceableError(Exception):
    """The log does not say which piece an order was for."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@dataclass
class _Group:
    """Pieces with one history."""

    count: int
    born: float | None
    seen: float | None = None  # the last minimal repair


@dataclass
class Traced:
    lives: list[Life] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    unknown: int = 0  # pieces whose first life has no known start
    instant: int = 0  # failures with no running since the last order


def trace(
    asset: str, events: Sequence[Event], pieces: int, born: float | None, end: float, duty: float
) -> Traced:
    """Lives in the unit's own hours, which are the asset's times `duty`. `events` are in order."""
    groups, traced = {_OTHERS: _Group(pieces, born)}, Traced()

    def close(group: _Group, now: float, failures: int, row: int | None) -> None:
        if group.born is None:
            return
        time = (now - group.born) * duty
        entry = 0.0 if group.seen is None else (group.seen - group.born) * duty
        if time > entry:
            for failed, count in ((True, failures), (False, group.count - failures)):
                if count:
                    traced.lives.append(Life(time, failed, count, entry, asset, row))
        elif failures and row:
            traced.remarks.append(Remark(row, _NOT_RUN))
            traced.instant += 1

    for event in events:
        touched = _touched(groups, event, pieces)
        if any(group.born is None for group in touched) and event.failed:
            traced.remarks.append(Remark(event.row, _UNKNOWN_START))
        for number, group in enumerate(touched):
            close(group, event.hours, int(event.failed and number == 0), event.row)
            if event.renewed:
                traced.unknown += group.count if group.born is None and not event.start else 0
                group.born, group.seen = event.hours, None
            else:
                group.seen = event.hours
    for group in groups.values():
        traced.unknown += group.count if group.born is None else 0
        close(group, end, 0, None)
    return traced


def _touched(groups: dict[str, _Group], event: Event, pieces: int) -> list[_Group]:
    if event.position == ALL:
        touched = [group for group in groups.values() if group.count]
        if not event.failed or len({group.born for group in touched}) == 1:
            return touched
    if event.position in (ALL, ""):
        raise UntraceableError(
            Message(
                "Row {row} does not say which of the {pieces} pieces it was for, so true lives "
                "cannot be found. They need a position column, or that the whole set is replaced.",
                row=event.row,
                pieces=pieces,
            )
        )
    if event.position not in groups:
        others = groups[_OTHERS]
        if not others.count:
            raise UntraceableError(
                Message(
                    "By row {row} the log has named more positions than there are pieces "
                    "({pieces}), so true lives cannot be found. Correct one or the other.",
                    row=event.row,
                    pieces=pieces,
                )
            )
        groups[event.position] = replace(others, count=1)
        others.count -= 1
    return [groups[event.position]]
