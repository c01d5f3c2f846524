"""Life tables that count: how many failed, left and were still in service at each time."""

import re

import numpy as np

from reliability_gui.files.life.cells import Cells, Times
from reliability_gui.files.life.headers import is_rising
from reliability_gui.files.life.lives import (
    Lives,
    close_spans,
    joined,
    lives,
    read_spans,
    unfailed,
    withdrawn_at,
)
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.steps import Steps
from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import exact, format_number
from reliability_gui.model.records import Floats

_AT_RISK = re.compile("risk|enter|期初|风险", re.IGNORECASE)
_INSPECTION = re.compile("inspect|检查|检测", re.IGNORECASE)
_SURVIVING = re.compile("surviv|unfailed|not.?failed|未失效|未故障|完好", re.IGNORECASE)
_NUMBERS = {
    "before": Message("Those in service before the row's failures"),
    "after": Message("Those in service after the row's failures"),
    "separate": Message("A separate sample, inspected once"),
    "total": Message("The whole sample"),
    "leaving": Message("Those that left unfailed in that row"),
}


def grouped_lives(cells: Cells) -> Steps[Lives]:
    table = cells.table
    span = close_spans(cells, (yield from read_spans(cells)))
    failed = yield from cells.counts("failures", 0)
    left = yield from cells.counts("suspensions", 0)
    number = yield from cells.counts("at_risk", np.nan)
    total = yield from cells.counts("cumulative", np.nan)
    entry = yield from cells.plain_times("entry")
    cells.settled()
    cells.refuse(np.isnan(span.low), "time", Message("A time is needed."))
    for key, values in (("at_risk", number), ("cumulative", total)):
        cells.refuse(np.isnan(values) & (key in table), key, Message("A value is needed here."))
    cells.settled()
    if "count" in table:
        failed, left = yield from _with_count(cells, failed, left)
    elif "failures" not in table and "cumulative" in table:
        failed = _increments(cells, total, "cumulative")
    elif "failures" not in table:
        return _from_survivors(cells, span, number, left, entry)
    elif "cumulative" in table:
        cause = Message("The cumulative number is not the sum of the failures so far.")
        cells.refuse(np.cumsum(failed) != total, "cumulative", cause)
    elif cumulative(cells, failed, left):
        failed = _increments(cells, failed, "failures")
        total = np.cumsum(failed)
    kind = None
    if "at_risk" in table:
        kind = _kind_of_number(cells, "at_risk", span, failed, left, number)
    elif "suspensions" in table:
        kind = _kind_of_number(cells, "suspensions", span, failed, 0 * left, left)
        number, left = (left, 0 * left) if kind != "leaving" else (number, left)
    if kind == "separate":
        ages = np.where(np.isfinite(span.high), span.high, span.low)
        found = lives(cells, Times(0 * ages, ages), failed, entry)
        return joined(found, lives(cells, unfailed(ages), number - failed, entry))
    survivors = 0.0
    if kind in ("before", "after"):
        left = left + _unexplained(kind, failed, left, number)
        survivors = number[-1] if kind == "after" else 0
    elif kind == "total":
        survivors = number[0] - failed.sum() - left.sum()
    elif kind is None and not np.isinf(span.high).any():
        survivors = _ask_survivors(cells, failed.sum(), needed=not np.isnan(total).all())
    periodic = kind == "after" or not np.isnan(total).all()
    return _assembled(
        cells, _timing(cells, span, failed, periodic), span, failed, left, survivors, entry
    )


def cumulative(cells: Cells, failed: Floats, left: Floats) -> bool:
    """Failures that only rise, beside survivors that fall by as much, may be running totals."""
    steady = len(failed) > 2 and failed[-1] > failed[0] and is_rising(failed.tolist())
    if not (steady and left.any() and np.ptp(failed + left) == 0):
        return False
    return ask_cumulative(cells, "failures")


def ask_cumulative(cells: Cells, key: str, default: str | None = None) -> bool:
    text = Message("These counts only rise. Choose whether they are running totals.")
    choices = {"cumulative": Message("Running totals"), "each": Message("Each row's own")}
    question = Question("counts", Message("The counts are"), text, choices, default=default)
    return cells.table.ask(question, key=key) == "cumulative"


def _with_count(cells: Cells, failed: Floats, left: Floats) -> Steps[tuple[Floats, Floats]]:
    """Beside the suspensions alone, a plain count is that of the failures."""
    count = yield from cells.counts("count", 0)
    if "failures" in cells.table:
        cause = Message(
            "This is not the sum of the failed and the suspended. Leave the column out."
        )
        cells.refuse(count != failed + left, "count", cause)
        return failed, left
    raise cells.table.missing("failures")


def _increments(cells: Cells, total: Floats, key: str) -> Floats:
    steps: Floats = np.diff(total, prepend=0)
    cells.refuse(steps < 0, key, Message("A running total cannot fall."))
    return steps


def _unexplained(kind: str, failed: Floats, left: Floats, number: Floats) -> Floats:
    """The parts that are missing from the number in service without having failed or left."""
    if kind == "before":
        return number - failed - left - np.append(number[1:], 0)
    return np.append(0, -np.diff(number) - failed[1:] - left[1:])


def _kind_of_number(
    cells: Cells, key: str, span: Times, failed: Floats, left: Floats, number: Floats
) -> str:
    """Sums that come out in every row prove what a number counts. Otherwise it is asked."""
    table = cells.table
    header = table.layout.header(table.columns[key])
    ordered = bool((np.diff(span.low) > 0).all())
    gaps = {kind: _unexplained(kind, failed, left, number) for kind in ("before", "after")}
    fitting = [kind for kind, gap in gaps.items() if ordered and (gap >= 0).all()]
    proven = [kind for kind in fitting if not gaps[kind][: -1 if kind == "before" else None].any()]
    if key == "suspensions":
        if "after" not in fitting or len(number) < 2 or not number[-2]:
            return "leaving"
        if not _SURVIVING.search(header) and ("after" not in proven or len(number) < 3):
            return "leaving"
        fitting, proven = ["after", "leaving"], [k for k in proven if k == "after"]
    else:
        if "before" in fitting and _AT_RISK.search(header):
            return "before"
        fitting += ["separate"] * bool((failed <= number).all() and not left.any())
        fitting += ["total"] * bool(np.ptp(number) == 0 and (failed + left).sum() <= number[0])
    if not fitting:
        message = Message(
            "The numbers in service do not agree with the failures. If the table has several "
            "samples, leave out the rows of all but one."
        )
        raise table.error(message, table.layout.header_row, key)
    default = proven[0] if len(proven) == 1 and len(number) > 2 else None
    default = fitting[0] if len(fitting) == 1 else default
    name = table.layout.title(table.columns[key])
    text = Message("Choose which parts the column “{name}” counts.", name=name)
    choices = {kind: _NUMBERS[kind] for kind in fitting}
    title = Message("“{name}” counts", name=name)
    answer = table.ask(Question("number", title, text, choices, default=default), key=key)
    if answer:
        table.warn(Message("“{name}” was read as: {what}.", name=name, what=_NUMBERS[answer]))
    return answer or fitting[0]


def _ask_survivors(cells: Cells, gone: float, needed: bool) -> float:
    """A table of failures alone may leave its sample's size to the title."""
    text = Message("The table counts only failures. Enter how many parts there were at the start.")
    default = None if needed else exact(gone)
    question = Question(
        "parts", Message("Parts at the start"), text, typed="number", default=default, lasting=False
    )
    parts = float(cells.table.ask(question) or gone) if gone else 0.0
    if parts < gone or parts % 1:
        message = Message(
            "The number of parts must be a whole number, and at least the {count} that failed.",
            count=format_number(gone, 12),
        )
        raise cells.table.error(message)
    if parts == gone and not needed:
        cells.table.warn(Message("No column counts unfailed parts, so none were added."))
    return parts - gone


def _timing(cells: Cells, span: Times, failed: Floats, periodic: bool) -> Times:
    """When the failures happened, where a row has one time: then, or between two rows' times."""
    table, time = cells.table, span.low
    if not np.isnan(span.high).all() or not (np.diff(time) > 0).all():
        return span
    regular = len(time) > 2 and np.ptp(np.round(np.diff(time), 9)) == 0
    default: str | None = "at"
    if time[0] == 0 and failed[0]:
        default = None
    elif _INSPECTION.search(table.layout.header(table.columns["time"])):
        default = "since"
    elif periodic and failed.max() > 1:
        default = "since" if regular or time[0] == 0 else None
    elif "at_risk" in table and regular and failed.max() > 1:
        default = None
    choices = {
        "at": Message("Exactly at the row's time"),
        "since": Message("Since the time of the row before"),
        "until": Message("Before the time of the next row"),
    }
    text = Message("Each row has one time. Choose when its failures happened.")
    question = Question("failed", Message("Parts failed"), text, choices, default=default)
    answer = table.ask(question, key="time")
    if answer and (answer != "at" or regular):
        table.warn(Message("The failures of a row were placed: {when}.", when=choices[answer]))
    if answer == "until":
        return Times(time, np.append(time[1:], 2 * time[-1] - time[-2] if regular else np.inf))
    return Times(np.append(0, time[:-1]), time) if answer == "since" else span


def _from_survivors(
    cells: Cells, span: Times, number: Floats, left: Floats, entry: Floats
) -> Lives:
    """With no count of failures, the parts that go missing between two rows have failed."""
    table = cells.table
    if "at_risk" not in table:
        if not _SURVIVING.search(table.layout.header(table.columns["suspensions"])):
            raise table.missing("failures")
        number, left = left, 0 * left
    time = span.low
    if not np.isnan(span.high).all():
        text = Message("Choose whether the parts in service were counted as each interval began.")
        choices = {"start": Message("At its start"), "end": Message("At its end")}
        question = Question("counted", Message("Parts were counted"), text, choices)
        if table.ask(question, key="at_risk") == "end":
            time = np.where(np.isfinite(span.high), span.high, span.low)
    if left.any():
        raise table.missing("failures")
    failed = np.append(0, -np.diff(number))
    cause = Message("With rising times, the number in service can only fall.")
    cells.refuse((failed < 0) | np.append(False, np.diff(time) < 0), "time", cause)
    if time[0] > 0:
        failed[0] = _ask_survivors(cells, number[0], needed=True)
    since = Times(np.append(0, time[:-1]), time)
    table.warn(Message("Parts that are missing from the row before were read as failed since."))
    return _assembled(cells, since, Times(time, time), failed, left, number[-1], entry)


def _assembled(
    cells: Cells,
    failing: Times,
    span: Times,
    failed: Floats,
    left: Floats,
    rest: float,
    entry: Floats,
) -> Lives:
    """The `rest` were still working at the table's last time."""
    ends = np.where(np.isfinite(span.high), span.high, span.low)
    last = np.arange(len(ends)) == ends.argmax()
    return joined(
        lives(cells, failing, failed, entry),
        lives(cells, unfailed(withdrawn_at(cells, span, left > 0)), left, entry),
        lives(cells, unfailed(ends), rest * last, entry),
    )
