"""One unit's lives, repair history, failure rate, repair times and costs, over all the assets."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Literal, NamedTuple

from reliability_gui.engine.fitting.advice import TOO_FEW_FOR_A_SHAPE
from reliability_gui.engine.work_orders.fleet import Fleet, Watch
from reliability_gui.engine.work_orders.pieces import ALL, Event, Life, UntraceableError, trace
from reliability_gui.engine.work_orders.subjects import Subject
from reliability_gui.model.messages import Message
from reliability_gui.model.work_orders import Order, Remark, Work, name_key

_EVERY_PIECE = {"all", "both", "set", "whole set", ALL, "全部", "整套", "全套", "整组", "所有"}
_LEAST_SHARE_TRACED = 2 / 3  # of the failures; the lives of fewer say less than all their count
_MOST_SPANS = 500  # beyond this, the survivors of assets without orders are grouped
_ASSETS_PER_STEP = 200

Measure = Literal["downtime", "repair", "cost"]


class Job(NamedTuple):
    order: Order
    work: Work
    hours: float  # on the asset's clock


class Watched(NamedTuple):
    """One asset's failures and its end of watching, in the unit's hours since watching began."""

    asset: str
    failures: tuple[float, ...]
    end: float


class Totals:
    """Sums over the whole fleet, so that a unit need only visit the assets that have its orders."""

    def __init__(self, fleet: Fleet) -> None:
        self.watches = fleet.watches
        spans = {name: watch.end - watch.start for name, watch in fleet.watches.items()}
        self.hours = sum(spans.values())
        self.new = {name: span for name, span in spans.items() if fleet.watches[name].new}
        if len(set(self.new.values())) > _MOST_SPANS:
            self.new = {name: float(f"{span:.3g}") for name, span in self.new.items()}
        self.new_spans = Counter(self.new.values())


@dataclass
class UnitRecord:
    subject: Subject
    pieces: int
    lives: list[Life] = field(default_factory=list)
    histories: list[Watched] = field(default_factory=list)
    has_all_histories: bool = True  # else only those of the assets with orders for it
    stops: list[Event] = field(default_factory=list)
    jobs: Sequence[Job] = ()
    piece_hours: float = 0.0  # in its own running hours
    inner_failures: int = 0  # those that neither begin nor end a watch
    unknown_starts: int = 0
    instant_failures: int = 0
    untraceable: Message | None = None
    remarks: list[Remark] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def failures(self) -> int:
        return sum(stop.failed for stop in self.stops)

    @property
    def planned(self) -> int:
        return sum(not (stop.failed or stop.start) for stop in self.stops)

    @property
    def mean_life(self) -> float | None:
        """Of one piece, at a constant rate."""
        return (
            self.piece_hours / self.inner_failures
            if self.inner_failures and self.piece_hours
            else None
        )

    @property
    def needs_rate(self) -> bool:
        """Whether a constant rate says more than the lives that could be traced.

        For a part that is mostly replaced on plan, it would credit the part with the plan's work.
        """
        if self.lives and self.planned > self.failures:
            return False
        enough = max(TOO_FEW_FOR_A_SHAPE, _LEAST_SHARE_TRACED * self.inner_failures)
        return self.mean_life is not None and self.count(failed=True) < enough

    def count(self, failed: bool) -> int:
        return sum(life.pieces for life in self.lives if life.failed == failed)

    def values(self, measure: Measure, failed: bool = True) -> list[float]:
        """Of failures or of planned replacements. A time of 0 is taken for “not recorded”."""
        stops = (stop for stop in self.stops if stop.failed == failed and not stop.start)
        values = (getattr(stop, measure) for stop in stops)
        return [value for value in values if value or (value == 0 and measure == "cost")]

    def mean(self, measure: Measure, failed: bool = True) -> float | None:
        return fmean(values) if (values := self.values(measure, failed)) else None


def recording(
    subject: Subject,
    jobs: Sequence[Job],
    above: Sequence[tuple[Job, bool]],
    totals: Totals,
    all_histories: bool,
) -> Generator[None, None, UnitRecord]:
    """`above` renewed the machine or an assembly around the unit: the only one, or one of many."""
    own: dict[str, list[Job]] = defaultdict(list)
    for job in jobs:
        own[job.order.asset].append(job)
    named = (len({_named(job) for job in each} - {"", ALL}) for each in own.values())
    record = UnitRecord(subject, subject.pieces or max([1, *named]), jobs=jobs)
    outer: dict[str, list[Event]] = defaultdict(list)
    for job, single in above if subject.has_lives else ():
        start = job.work is Work.INSTALLATION
        place = ALL if single or record.pieces == 1 or (start and not _named(job)) else ""
        outer[job.order.asset].append(
            Event(job.hours, job.order.row, False, True, place, start=start)
        )
    hours, busy = totals.hours, {*own, *outer}
    for done, name in enumerate(sorted(busy)):
        if done % _ASSETS_PER_STEP == 0:
            yield None
        watch, events = totals.watches[name], _events(own[name], record)
        record.stops += events
        # At one moment, a part's own failure comes before the renewal of what is around it.
        events = sorted([*events, *outer[name]], key=lambda e: (e.hours, not e.failed))
        hours -= _add_history(record, watch, events) - watch.start
        if subject.has_lives and not record.untraceable:
            _add_lives(record, watch, events)
    record.piece_hours = max(0.0, hours) * subject.duty * record.pieces
    record.has_all_histories = all_histories
    _add_quiet_assets(record, totals, busy)
    if record.untraceable:
        record.lives, record.unknown_starts, record.instant_failures = [], 0, 0
    record.warnings = list(
        _warnings(record, any(j.work is not Work.INSTALLATION for j, _ in above))
    )
    return record


def _named(job: Job) -> str:
    position = job.order.position and name_key(job.order.position)
    return ALL if position in _EVERY_PIECE else position


def _events(jobs: Sequence[Job], record: UnitRecord) -> list[Event]:
    """Each order is an event. Rows with one order number and one date are lines of one order."""
    subject = record.subject
    single = record.pieces == 1 and len({_named(job) for job in jobs} - {"", ALL}) <= 1
    whole = single or subject.whole_set or not (subject.units or subject.has_lives)
    orders: dict[object, list[Job]] = defaultdict(list)
    places: dict[object, str] = {}
    for job in jobs:
        position, order = _named(job), job.order
        if whole or (not position and job.work is Work.INSTALLATION):
            position = ALL
        key = (order.number, order.when, position) if order.number else order.row
        orders[key].append(job)
        places[key] = position
    return [_event(lines, places[key], record) for key, lines in orders.items()]


def _event(lines: list[Job], position: str, record: UnitRecord) -> Event:
    order, work, hours = lines[0]
    if len(lines) == 1:
        renewed, start = work is not Work.MINIMAL, work is Work.INSTALLATION
        values = (order.downtime, order.cost, start, order.repair)
        return Event(hours, order.row, work.is_failure, renewed, position, *values)
    text = Message(
        "It is one order with row {row}, so they count once, with the longest time and all costs.",
        row=order.row,
    )
    record.remarks += [Remark(job.order.row, text) for job in lines[1:]]
    works, costs = {job.work for job in lines}, _given(job.order.cost for job in lines)
    return Event(
        hours,
        order.row,
        any(each.is_failure for each in works),
        works != {Work.MINIMAL},
        position,
        max(_given(job.order.downtime for job in lines), default=None),
        sum(costs) if costs else None,
        works == {Work.INSTALLATION},
        max(_given(job.order.repair for job in lines), default=None),
    )


def _given(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _add_history(record: UnitRecord, watch: Watch, events: Sequence[Event]) -> float:
    """Gives the start of the history, which is later than the watch's for a part fitted later."""
    start, duty = watch.start, record.subject.duty
    if events and events[0].start and events[0].position == ALL and not watch.new:
        start = events[0].hours
    failures = [event for event in events if event.failed and event.row != watch.opener]
    if watch.end > start:
        # A date has no time of day, so a failure on the first day is put in its middle.
        later = (event.hours for event in failures if event.hours > start)
        least = min(watch.clock.rate / 2, next(later, watch.end) - start)
        times = tuple(
            (event.hours - start if event.hours > start else least) * duty for event in failures
        )
        record.histories.append(Watched(watch.name, times, (watch.end - start) * duty))
    record.inner_failures += sum(event.row != watch.closer for event in failures)
    return start


def _add_lives(record: UnitRecord, watch: Watch, events: Sequence[Event]) -> None:
    born = watch.start if watch.new else None
    try:
        traced = trace(watch.name, events, record.pieces, born, watch.end, record.subject.duty)
    except UntraceableError as error:
        record.untraceable = error.message  # keeping the other assets would keep just the good ones
        return
    record.lives += traced.lives
    record.remarks += traced.remarks
    record.unknown_starts += traced.unknown
    record.instant_failures += traced.instant


def _add_quiet_assets(record: UnitRecord, totals: Totals, busy: set[str]) -> None:
    """In the assets with no order for it, the unit has survived."""
    duty = record.subject.duty
    if record.has_all_histories:
        quiet = (w for name, w in totals.watches.items() if name not in busy and w.end > w.start)
        record.histories += [Watched(w.name, (), (w.end - w.start) * duty) for w in quiet]
    if record.subject.has_lives and not record.untraceable:
        spans = totals.new_spans - Counter(totals.new[name] for name in busy if name in totals.new)
        record.lives += [
            Life(span * duty, False, count * record.pieces, 0.0, "", None)
            for span, count in spans.items()
            if span > 0
        ]
        record.unknown_starts += (len(totals.watches) - len(busy) - spans.total()) * record.pieces


def _warnings(record: UnitRecord, renewed_from_above: bool) -> Iterator[Message]:
    """Those that concern the lives."""
    if record.unknown_starts:
        yield Message(
            "First lives left out because their start is not known: {count}. If the log is "
            "complete since the machines were new, enter when they entered service.",
            count=record.unknown_starts,
        )
    if record.instant_failures:
        yield Message(
            "Failures with no running since the last one end no life: {count}. They count in the "
            "repair history.",
            count=record.instant_failures,
        )
    if renewed_from_above and record.lives:
        yield Message("Where the assembly around it was replaced, it counts as renewed too.")
