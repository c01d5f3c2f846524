"""Lives from tables with a part, or several alike, in each row or each cell."""

from typing import NamedTuple

import numpy as np

from reliability_gui.files.life import names
from reliability_gui.files.life.cells import Cells, Mask, Times
from reliability_gui.files.life.columns import LIFE_SCHEMA
from reliability_gui.files.life.headers import NAME
from reliability_gui.files.life.service import holds_dates, lives_in_service
from reliability_gui.files.life.strays import offer_to_leave_out
from reliability_gui.files.life.words import CODES, LEFT, STATUSES, outcome_meanings
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.steps import Steps
from reliability_gui.model.life_data import FAILED, INTERVAL, SUSPENDED
from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import exact
from reliability_gui.model.records import Floats, Integers

_UNSAID = -1


class Lives(NamedTuple):
    """The columns of `LifeData`, before they are checked. A count may be 0."""

    time: Floats
    status: Floats
    count: Floats  # type: ignore[assignment]
    upper: Floats
    entry: Floats
    rows: Floats


def lives(
    cells: Cells, span: Times, count: Floats | float = 1, entry: Floats | float = np.nan
) -> Lives:
    """One for each row: a failure where the span is a point, and a suspension where it is open."""
    low, high = span
    point = np.isnan(high) | (high == low)
    status = np.select([point, np.isinf(high)], [FAILED, SUSPENDED], INTERVAL)
    upper = np.where(status == INTERVAL, high, np.nan)
    return Lives(*np.broadcast_arrays(low, status, count, upper, entry, cells.rows))


def joined(*parts: Lives) -> Lives:
    """In the order of the rows, and without the entries that stand for no part."""
    matrix = np.concatenate([np.array(part, dtype=np.float64) for part in parts], axis=1)
    matrix = matrix[:, matrix[2] != 0]
    return Lives(*matrix[:, np.argsort(matrix[5], kind="stable")])


def unfailed(times: Floats) -> Times:
    return Times(times, np.full(len(times), np.inf))


def read_spans(cells: Cells, key: str = "time", upper_key: str = "time_upper") -> Steps[Times]:
    """The time, with the upper time where there is one. A blank upper time stays NaN."""
    low, high = yield from cells.times(key)
    if np.isinf(low).any():
        raise cells.table.error(Message("A time is needed."), int(cells.rows[low.argmax()]), key)
    if upper_key in cells.table:
        upper = yield from cells.plain_times(upper_key)
        high = np.where(np.isnan(upper), high, upper)
    if (ageless := np.isnan(low) & np.isinf(high)).any():  # a word such as “Survivors”
        text = Message("Some rows say only that parts had not failed. Enter their age.")
        ends = high[np.isfinite(high)]
        default = exact(float(ends.max())) if len(ends) else None
        title = Message("Age of the unfailed parts")
        question = Question("age", title, text, typed="number", default=default, lasting=False)
        if answer := cells.table.ask(question, int(cells.rows[ageless][0]), key):
            cells.table.warn(Message("Parts in service were suspended at {end}.", end=answer))
        low = np.where(ageless, float(answer or 0), low)
    return Times(low, high)


def close_spans(cells: Cells, span: Times, key: str = "time", upper: str = "time_upper") -> Times:
    """Without a status, a blank lower time is 0, and a blank upper time means not failed."""
    table, (low, high) = cells.table, span
    if upper not in table:
        return span
    low, blank = np.where(np.isnan(low) & np.isfinite(high), 0, low), np.isnan(high)
    if blank.any():
        ends = high[np.isfinite(high)]
        last = len(ends) and (np.isin(low[blank], ends) | (low[blank] > ends.max())).all()
        evident = LIFE_SCHEMA.is_lower(table.layout.header(table.columns[key])) or last
        default = "suspended" if evident and not np.isinf(high).any() else None
        text = Message(
            "Some rows have no upper time. Choose whether those parts were still working at their "
            "time, or failed exactly then."
        )
        choices = {name: STATUSES.labels[name] for name in ("suspended", "failed")}
        question = Question(
            "no-upper", Message("With no upper time"), text, choices, default=default
        )
        if table.ask(question, int(cells.rows[blank][0]), upper) == "suspended":
            table.warn(Message("Rows with no upper time were read as parts that had not failed."))
            high = np.where(blank, np.inf, high)
    return Times(low, high)


def withdrawn_at(cells: Cells, span: Times, rows: Mask) -> Floats:
    """The age at which parts left unfailed, where these rows give only an interval for it."""
    table, (low, high) = cells.table, span
    within = np.isfinite(high) & (high > low)
    if not (rows & within).any():
        return low
    header = table.layout.header(table.columns["time"]) if "time" in table else ""
    at_the_end = (high[rows & within] == high[within].max()).all()
    text = Message("Some parts left unfailed within an interval. Choose when they are counted out.")
    choices = {
        "end": Message("At its end"),
        "middle": Message("In its middle"),
        "start": Message("At its start"),
    }
    default = "end" if at_the_end or LIFE_SCHEMA.is_among(header, names.LAST_SEEN) else None
    question = Question(
        "withdrawn", Message("Unfailed parts leave"), text, choices, default=default
    )
    answer = table.ask(question, int(cells.rows[rows & within][0]))
    if answer == default == "end":
        table.warn(Message("Unfailed parts were counted up to the end of their interval."))
    share = {"start": 0, "middle": 0.5}.get(answer or "", 1)
    return np.where(within, low + share * (np.where(within, high, low) - low), low)


def row_lives(cells: Cells) -> Steps[Lives]:
    """Each row is a life, by its time, its interval, or its dates or readings in service."""
    table = cells.table
    key = "time" if "time" in table else "removed"
    dated = holds_dates(table, ("installed", key) if key == "removed" else (key,))
    if not dated and ("installed" in table) != (key == "removed"):
        raise table.missing("removed" if "installed" in table else "installed")
    kind = "readings" if dated else _kind_of_span(cells) if key == "removed" else "times"
    running = np.zeros(len(cells.rows), dtype=bool)
    keys = ("installed", "removed") if kind == "intervals" else (key, "time_upper")
    if kind == "readings":
        life, running = yield from lives_in_service(cells, key, dated)
        span = Times(life, np.where(running, np.inf, np.nan))
    else:
        span = yield from read_spans(cells, *keys)
    entry = yield from cells.plain_times("installed" if kind == "ages" else "entry")
    count = yield from cells.counts("count", 1)
    if "status" in table:
        status = yield from _statuses(cells, np.isinf(span.high))
        span = _with_status(cells, span, status, keys[0])
    else:
        span = close_spans(cells, span, *keys)
        if kind == "readings" and not running.all():
            table.warn(
                Message("There is no status column, so every removal was read as a failure.")
            )
    return lives(cells, span, count, entry)


def paired_lives(cells: Cells) -> Steps[Lives]:
    """Failure times stand in one column and suspension times in another, of any length."""
    failed = yield from cells.times("time")
    survived, _ = yield from cells.times("suspension_time")
    count = yield from cells.counts("count", 1)
    entry = yield from cells.plain_times("entry")
    both = ~np.isnan(failed.low) & ~np.isnan(survived)
    cause = Message("This row has two times, so it is not clear which of them this belongs to.")
    for key in {"count", "entry"} & cells.table.columns.keys():
        cells.refuse(both, key, cause)
    if "status" in cells.table:  # it says which of the two times holds
        status = yield from _statuses(cells, np.isnan(failed.low))
        low = np.where((status == SUSPENDED) & ~np.isnan(survived), survived, failed.low)
        return lives(
            cells, _with_status(cells, Times(low, failed.high), status, "time"), count, entry
        )
    if both.any() and _are_single_parts(cells, failed.low[both], survived[both]):
        survived = np.where(both, np.nan, survived)
    return joined(
        lives(cells, failed, count * ~np.isnan(failed.low), entry),
        lives(cells, unfailed(survived), count * ~np.isnan(survived), entry),
    )


def _are_single_parts(cells: Cells, failed: Floats, survived: Floats) -> bool:
    """A row that names a part may give its failure and when its test would have ended."""
    table = cells.table
    if (failed > survived).any() or not any(NAME(table.layout.header(i)) for i in table.unused):
        return False
    text = Message(
        "Some rows have both a failure time and a suspension time. Choose what they are."
    )
    choices = {"two": Message("Two parts"), "one": Message("One part, which failed")}
    return (
        table.ask(Question("two-times", Message("A row with two times is"), text, choices)) == "one"
    )


def _kind_of_span(cells: Cells) -> str | None:
    """Minitab's Start and End bound a failure, and R's start and stop bound the watching."""
    table = cells.table
    index = table.columns["installed"]
    if not LIFE_SCHEMA.is_vague_start(table.layout.header(index)):
        return "readings"
    text = Message("A start and an end can be read in three ways. Choose what they are.")
    choices = {
        "intervals": Message("Ages between which the part failed"),
        "readings": Message("Meter readings at fitting and removal"),
        "ages": Message("Ages at which watching began and ended"),
    }
    answer = table.ask(Question("start-and-end", Message("Start and end are"), text, choices))
    cells.settled()
    return answer


def _statuses(cells: Cells, marked: Mask) -> Steps[Integers]:
    """`marked` rows say by themselves that the part has not failed, and need no status."""
    texts, places = yield from cells.texts("status")
    blank = "" in texts and marked[places == texts.index("")].all()
    meanings = outcome_meanings(cells.table, STATUSES, texts, "suspended" if blank else None)
    offer_to_leave_out(cells.table, "status")
    codes: Integers = np.array([CODES.get(meanings[text] or "", _UNSAID) for text in texts])[places]
    return codes


def _with_status(cells: Cells, span: Times, status: Integers, key: str) -> Times:
    """The span of each life, where the status and the times agree."""
    low, high = span
    failed, left, closed = status == FAILED, status == LEFT, np.isfinite(high)
    cause = Message("The status says failed, but the time says that the part had not failed.")
    cells.refuse(np.isinf(high) & (failed | left), key, cause)
    cause = Message("A left-censored row has one time: the age by which it had failed.")
    cells.refuse(left & (low > 0) & closed & (low != high), "time_upper", cause)
    cause = Message("A failure in an interval needs the time at which the interval ends.")
    cells.refuse((status == INTERVAL) & ~closed, "time_upper", cause)
    cause = Message("The interval must end later than it starts.")
    cells.refuse((high < low) | ((status == INTERVAL) & (high == low)), "time_upper", cause)
    if (lone := np.isnan(low) & closed).any():
        low = np.where(lone, high, low)
        left |= lone & (status == INTERVAL)
        if (lone & failed).any() and _failed_before(cells, lone & failed):
            left |= lone & failed
    suspended = status == SUSPENDED
    time = np.where(suspended, withdrawn_at(cells, Times(low, high), suspended), low)
    upper = np.select([suspended, left & ~closed], [np.inf, low], high)
    cause = Message("The interval must end later than it starts.")
    cells.refuse(left & (upper == 0), key, cause)
    return Times(np.where(left & ~np.isnan(upper), 0, time), upper)


def _failed_before(cells: Cells, rows: Mask) -> bool:
    text = Message("Some failures have only an upper time. Choose when those parts failed.")
    choices = {"before": Message("At some time before it"), "at": Message("Exactly then")}
    question = Question("no-lower", Message("With only an upper time"), text, choices)
    return cells.table.ask(question, int(cells.rows[rows][0])) == "before"
