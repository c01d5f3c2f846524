"""What a log says about the machine and its units. Each row is used, or left out for a reason."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field

from reliability_gui.engine.work_orders.fleet import (
    Fleet,
    assets_of,
    dates_of,
    main_names,
    watching,
)
from reliability_gui.engine.work_orders.subjects import (
    ORDERS_PER_STEP,
    REPLACEABLE,
    Links,
    Subject,
    linking,
    machine_subject,
)
from reliability_gui.engine.work_orders.units import Job, Measure, Totals, UnitRecord, recording
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import format_number
from reliability_gui.model.steps import finish, showing
from reliability_gui.model.tree import Tree
from reliability_gui.model.work_orders import Asset, Log, LogSetup, Order, Remark, Work, name_key

_MOST_HISTORY_ROWS = 100_000  # beyond the log's own; a history has a row for every asset
_NOTABLE_SHARE = 0.02  # of the failures
_UNLINKED = Message("It is linked to no unit, so it counts only for the whole machine.")
_OPENS = Message("Watching begins with this failure, so it is not in the repair history.")


@dataclass(frozen=True)
class Derived:
    """`used` and `left_out` share out the log's rows. `remarks` are on rows that were used."""

    machine: UnitRecord  # all failures, whatever their unit
    records: tuple[UnitRecord, ...]
    used: dict[int, Subject | None]  # by row, the unit that it is booked on
    left_out: tuple[Remark, ...]
    remarks: tuple[Remark, ...]
    warnings: tuple[Message, ...]
    repairs_from: Measure  # downtimes stand in where the log has no repair times


@dataclass
class _Booking:
    """The orders, shared out."""

    machine: list[Job] = field(default_factory=list)
    renewals: list[Job] = field(default_factory=list)  # of whole assets, after their arrival
    jobs: dict[str, list[Job]] = field(default_factory=lambda: defaultdict(list))
    subjects: dict[str, Subject] = field(default_factory=dict)
    used: dict[int, Subject | None] = field(default_factory=dict)
    left_out: list[Remark] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    unlinked: int = 0  # failures


def derive(log: Log, setup: LogSetup, tree: Tree) -> Derived:
    """Raises `InputError`, with the field of `setup`, while a choice is missing."""
    return finish(deriving(log, setup, tree))


def deriving(log: Log, setup: LogSetup, tree: Tree) -> Generator[float, None, Derived]:
    """`derive` in steps that can be cancelled. Yields the share done."""
    works, booking = _works(log, setup), _Booking(left_out=[*log.unread, *log.left_out])
    assets = assets_of({order.asset for order in log.orders}, setup)
    mains = main_names(assets)
    assets = [asset for asset in assets if asset.name not in mains]
    orders = _within_dates(log, assets, mains, setup, booking.left_out)
    links = yield from showing(0.1, linking(orders, setup, tree))
    wholes = _whole_names(orders, setup, tree)
    fleet = yield from showing(
        0.2, watching(orders, assets, setup, _arrivals(orders, works, wholes))
    )
    yield from showing(0.3, _book(booking, orders, works, wholes, links, fleet))
    if not booking.machine and not booking.jobs:
        raise InputError(
            Message("No row is a failure, a replacement or the installation of a part.")
        )
    totals = Totals(fleet)
    machine = yield from showing(
        0.4, recording(machine_subject(tree), booking.machine, (), totals, True)
    )
    by_unit = {unit.id: key for key, each in booking.subjects.items() for unit in each.units}
    histories = (_MOST_HISTORY_ROWS + len(orders)) // len(assets)
    records: list[UnitRecord] = []
    for key in sorted(booking.jobs, key=lambda key: (-len(booking.jobs[key]), key)):
        subject = booking.subjects[key]
        above = _above(subject, booking, by_unit, tree)
        steps = recording(subject, booking.jobs[key], above, totals, len(records) < histories)
        records.append((yield from showing(0.5 + 0.5 * len(records) / len(booking.jobs), steps)))
    places = {unit_id: place for place, unit_id in enumerate(tree.units)}
    records.sort(
        key=lambda r: ([places[u.id] for u in r.subject.units] or [len(places)], r.subject.title)
    )
    remarks = [*log.remarks, *fleet.remarks, *booking.remarks, *machine.remarks]
    remarks += [remark for record in records for remark in record.remarks]
    repairs_from: Measure = "repair" if any(order.repair for order in orders) else "downtime"
    warnings = (
        *_doubts(log, setup, mains, fleet.remarks),
        *fleet.warnings,
        *_of_limits(machine),
        *_of_links(machine, records, booking.unlinked, histories),
        *log.warnings,
    )
    kept = tuple(remark for remark in remarks if remark.row in booking.used)
    left_out = tuple(sorted(booking.left_out, key=lambda remark: remark.row))
    return Derived(machine, tuple(records), booking.used, left_out, kept, warnings, repairs_from)


def _works(log: Log, setup: LogSetup) -> dict[str, Work]:
    kinds, known = sorted({order.kind for order in log.orders}), {**setup.kinds, **log.kinds}
    if unknown := [f"“{kind}”" for kind in kinds if name_key(kind) not in known]:
        message = Message(
            "Choose what these kinds of work mean: {kinds}.", kinds=excerpt(join_list(unknown), 200)
        )
        raise InputError(message, field="kinds")
    return {kind: known[name_key(kind)] for kind in kinds}


def _within_dates(
    log: Log,
    assets: Sequence[Asset],
    mains: dict[str, str],
    setup: LogSetup,
    left_out: list[Remark],
) -> list[Order]:
    """The orders in order of time, without those outside the time of watching."""
    limits, orders = {asset.name: dates_of(asset, setup) for asset in assets}, []
    for since, until, _ in set(limits.values()):
        if since and until and until < since:
            message = Message(
                "Watching ends on {until}, before it begins on {since}.", until=until, since=since
            )
            raise InputError(message, field="until")
    for logged in sorted(log.orders, key=lambda order: order.when):
        order = logged._replace(asset=mains[logged.asset]) if logged.asset in mains else logged
        (since, until, _), day = limits[order.asset], order.when.date()
        if since and day < since:
            reason = Message("It is before the start of watching on {date}.", date=since)
        elif until and day > until:
            reason = Message("It is after the end of watching on {date}.", date=until)
        else:
            orders.append(order)
            continue
        left_out.append(Remark(order.row, reason))
    if not orders:
        raise InputError(Message("No order has a date within the time of watching."), field="until")
    return orders


def _whole_names(orders: Sequence[Order], setup: LogSetup, tree: Tree) -> set[str]:
    """The names that stand for the whole machine."""
    links = ((name, setup.units.get(name_key(name))) for name in {o.unit for o in orders})
    return {"", *(name for name, link in links if link and tree.root.id in link.unit_ids)}


def _arrivals(
    orders: Sequence[Order], works: dict[str, Work], wholes: set[str]
) -> dict[str, Order]:
    """For each asset whose story begins with its installation, that order."""
    firsts: dict[str, Order] = {}
    for order in orders:
        if works[order.kind] is not Work.IGNORE:
            firsts.setdefault(order.asset, order)
    return {
        name: order
        for name, order in firsts.items()
        if works[order.kind] is Work.INSTALLATION and order.unit in wholes
    }


def _book(
    booking: _Booking,
    orders: Sequence[Order],
    works: dict[str, Work],
    wholes: set[str],
    links: Links,
    fleet: Fleet,
) -> Generator[None, None, None]:
    ignored = {
        kind: Message(
            "“{kind}” has no effect on the part. Only its date counts.", kind=excerpt(kind)
        )
        for kind in works
    }
    for done, (order, subject) in enumerate(zip(orders, links.subjects, strict=True)):
        if done % ORDERS_PER_STEP == 0:
            yield None
        watch, work, row = fleet.watches[order.asset], works[order.kind], order.row
        if work is Work.IGNORE:
            metered = row in watch.clock.by_row
            reason = Message("Only its meter reading counts.") if metered else ignored[order.kind]
            booking.left_out.append(Remark(row, reason))
            continue
        job = Job(order, work, watch.clock.of(order))
        booking.used[row] = subject
        if work is not Work.INSTALLATION:
            booking.machine.append(job)
        if work.is_failure and row == watch.opener:
            booking.remarks.append(Remark(row, _OPENS))
        if subject and subject.duty:
            booking.jobs[subject.key].append(job)
            booking.subjects[subject.key] = subject
        elif work is Work.INSTALLATION and order.unit in wholes:
            booking.renewals += [job] if job.hours > watch.start else []
        else:
            booking.unlinked += work.is_failure
            if reason_why := _why_unlinked(order, subject, links.words.get(row, ())):
                booking.remarks.append(Remark(row, reason_why))


def _why_unlinked(order: Order, subject: Subject | None, words: Sequence[str]) -> Message | None:
    if subject:
        return Message("{unit} has a run time of 0, so it has no hours.", unit=subject.title)
    if words:
        return Message(
            "Its text names several units ({words}), so it counts only for the whole machine.",
            words=join_list(words, 5),
        )
    return _UNLINKED if order.unit else None


def _above(
    subject: Subject, booking: _Booking, by_unit: dict[int, str], tree: Tree
) -> list[tuple[Job, bool]]:
    """The orders that renewed something with this unit in it, and whether that is the only one.

    Functions and motions are not things that can be replaced, so only their installation counts.
    """
    found = [(job, True) for job in booking.renewals]
    around = {
        by_unit[a.id]: a for u in subject.units for a in tree.ancestors(u.id) if a.id in by_unit
    }
    for key, unit in around.items():
        single = booking.subjects[key].pieces == 1 == len(subject.units)
        found += [
            (job, single)
            for job in (booking.jobs[key] if key != subject.key else ())
            if job.work is Work.INSTALLATION
            or (job.work is not Work.MINIMAL and unit.level in REPLACEABLE)
        ]
    return found


def _of_limits(machine: UnitRecord) -> Iterator[Message]:
    limits = machine.failures - machine.inner_failures
    if limits > _NOTABLE_SHARE * machine.failures:
        yield Message(
            "Of {failures} failures, {count} only mark where an asset's watching begins or ends, "
            "so constant rates leave them out. A repair history keeps the last, and its average "
            "MTBF tends to be short. Enter from when until when the machines were watched, and all "
            "count.",
            failures=format_number(machine.failures),
            count=format_number(limits),
        )


def _of_links(
    machine: UnitRecord, records: list[UnitRecord], unlinked: int, histories: int
) -> Iterator[Message]:
    if records and unlinked:
        yield Message(
            "Failures that are linked to no unit: {count} of {failures}. They count only for the "
            "whole machine, so the units' lives together promise more than the log does.",
            count=format_number(unlinked),
            failures=format_number(machine.failures),
        )
    if len(records) > histories:
        yield Message(
            "With so many assets, only the units with the most orders get a repair history: "
            "{count}.",
            count=format_number(histories),
        )


def _doubts(
    log: Log, setup: LogSetup, mains: dict[str, str], estimated: list[Remark]
) -> Iterator[Message]:
    if setup.covered and (first := log.span[0]) > setup.covered[0]:
        yield Message(
            "This log starts on {first}, but the last one started on {earlier}. The orders in "
            "between are no longer counted, so check the date from which the log is complete.",
            first=first,
            earlier=setup.covered[0],
        )
    logged = {name_key(name) for name in {*(o.asset for o in log.orders), *mains, *mains.values()}}
    if quiet := [asset.name for asset in setup.assets if name_key(asset.name) not in logged]:
        yield Message(
            "These assets have no orders and count as having run without failure: {names}.",
            names=excerpt(join_list(quiet), 200),
        )
    if log.unread:
        yield Message(
            "Rows that cannot be used: {count}. If one is a replacement, two lives count as one "
            "long life. The import lists them under Rows.",
            count=len(log.unread),
        )
    rows = {remark.row for remark in estimated}
    if odd := [order.row for order in log.orders if order.row in rows and order.meter is not None]:
        yield Message(
            "Meter readings that run backwards or jump: {count}, first in row {row}. The hours "
            "there were estimated from the dates.",
            count=len(odd),
            row=min(odd),
        )
