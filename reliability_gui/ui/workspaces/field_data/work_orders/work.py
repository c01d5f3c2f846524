"""The dialog's work on a worker: a survey of the log, and what the present choices make of it."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, TypeVar

from reliability_gui.engine.work_orders.data_sets import cautions, making_data_sets
from reliability_gui.engine.work_orders.derive import Derived, deriving
from reliability_gui.engine.work_orders.earlier import continues, joined, orders_before
from reliability_gui.engine.work_orders.guesses import UnitFinder, with_guesses
from reliability_gui.engine.work_orders.subjects import Offers, Subject, offering
from reliability_gui.files.logs.kept import keeping, restoring
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.model.work_orders import KeptLog, Log, LogSetup, Order, name_key

_MOST_COMPARISONS = 100_000  # of a name with a unit, in looking for near matches
T = TypeVar("T")


class Underway(NamedTuple):
    progress: float


@dataclass(frozen=True)
class Survey:
    log: Log
    setup: LogSetup  # with guesses, and with the orders to keep
    finder: UnitFinder
    names: Counter[str]  # of parts
    near: dict[str, list[Unit]]  # for the commonest names that are not linked
    assets: Counter[str]
    spans: dict[str, tuple[date, date]]  # of each asset's orders
    span: tuple[date, date]
    has_meters: bool
    adds: bool | None  # whether it keeps earlier orders that the file lacks; None if there are none


class RowFate(NamedTuple):
    row: int
    used: bool
    remarks: Sequence[Message]
    order: Order | None
    subject: Subject | None


@dataclass(frozen=True)
class Outcome:
    """Has `derived` or the `error` that stands in its way. The offers do not wait for that."""

    offers: Offers
    error: InputError | None = None
    derived: Derived | None = None
    sets: dict[str, DataSet] = field(default_factory=dict)
    cautions: dict[str, list[Message]] = field(default_factory=dict)  # by the subject's key
    rows: Sequence[RowFate] = ()  # those left out first


def surveying(
    log: Log | None, name: str, setup: LogSetup, tree: Tree, last: KeptLog, adds: bool | None
) -> Iterator[Underway | Survey]:
    """Without a `log`, of the `last` import. Unless `adds` says, the orders decide that."""
    if log is None:
        log, kept, adds = (yield from _part(restoring(last), 0, 0.7)), last, None
    else:
        starts_later = setup.covered is not None and log.span[0] > setup.covered[0]
        earlier = yield from _part(restoring(last if starts_later else KeptLog()), 0, 0.3)
        if not (before := orders_before(earlier, log)):
            adds = None
        elif adds := continues(earlier, before, log) if adds is None else adds:
            log = joined(before, log)
        kept = yield from _part(keeping(log, name), 0.3, 0.4)
    setup, finder, span = with_guesses(setup, log, tree), UnitFinder(tree), log.span
    if setup.covered and setup.until and span[1] > max(setup.covered[1], setup.until):
        setup = setup.changed(until=span[1])  # last time's end would cut off the news
    names = Counter(order.unit for order in log.orders if order.unit)
    unlinked = [text for text, _ in names.most_common() if name_key(text) not in setup.units]
    near = {}
    for text in unlinked[: min(200, _MOST_COMPARISONS // len(tree))]:
        near[text] = finder.near(text)
        yield Underway(0.8)
    moments = defaultdict(list)
    for order in log.orders:
        moments[order.asset].append(order.when)
    assets = Counter({asset: len(each) for asset, each in moments.items()})
    spans = {asset: (min(each).date(), max(each).date()) for asset, each in moments.items()}
    has_meters = any(order.meter is not None for order in log.orders)
    yield Survey(
        log, setup.changed(kept=kept), finder, names, near, assets, spans, span, has_meters, adds
    )


def working_out(log: Log, setup: LogSetup, tree: Tree) -> Iterator[Underway | Outcome]:
    offers = yield from _part(offering(log.orders, setup, tree), 0, 0.15)
    try:
        derived = yield from _part(deriving(log, setup, tree), 0.15, 0.6)
        sets = yield from _part(making_data_sets(derived, setup.kept.name, tree, setup), 0.75, 0.2)
    except InputError as error:
        yield Outcome(offers, error)
        return
    said = {}
    for record in (derived.machine, *derived.records):
        said[record.subject.key] = cautions(record)
        yield Underway(0.95)
    yield Outcome(offers, None, derived, sets, said, _fates(log, derived))


def _fates(log: Log, derived: Derived) -> list[RowFate]:
    orders = {order.row: order for order in log.orders}
    remarks: dict[int, tuple[Message, ...]] = {}
    for row, text in derived.remarks:
        if text not in (earlier := remarks.get(row, ())):
            remarks[row] = (*earlier, text)
    fates = [RowFate(row, False, (text,), orders.get(row), None) for row, text in derived.left_out]
    return fates + [
        RowFate(row, True, remarks.get(row, ()), order, derived.used[row])
        for row, order in orders.items()
        if row in derived.used
    ]


def _part(
    steps: Generator[float, None, T], start: float, share: float
) -> Generator[Underway, None, T]:
    try:
        while True:
            yield Underway(start + share * next(steps))
    except StopIteration as finished:
        result: T = finished.value
        return result
