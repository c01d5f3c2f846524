"""Ages from dates, or from a meter's readings, at which parts went into and out of service."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from reliability_gui.files.dates import chosen_reading, looks_swapped, readings, weigh
from reliability_gui.files.life.cells import Cells, Mask
from reliability_gui.files.life.headers import DISTANCE, Sample, is_open
from reliability_gui.files.life.words import STATUS_WORDS
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.life_data import SUSPENDED
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.records import Floats
from reliability_gui.model.work_orders import DateOrder

_EPOCH = datetime(2000, 1, 1)
_DATES = ("date", "日期")


def holds_dates(table: Table, keys: Sequence[str]) -> bool:
    """Whether these columns hold dates. Numbers that could be Excel's for dates are asked about."""
    indices = [table.columns[key] for key in keys if key in table]
    samples = [sample for i in indices if (sample := Sample(table.sample(), i)).cells]
    if any(sample.are_dates for sample in samples):
        return True
    if not samples or not all(sample.may_be_dates for sample in samples):
        return False
    headers = [table.layout.header(index) for index in indices]
    if any(name in header.casefold() for header in headers for name in _DATES):
        return True
    if any(map(DISTANCE, headers)) or any(table.unit(k) not in ("", "days") for k in keys):
        return False
    number = f"{samples[0].numbers[0]:.0f}"
    text = Message(
        "These numbers look like dates: {number} would be {date}. Choose what they are.",
        number=number,
        date=next(iter(readings(number).values())).date(),
    )
    choices = {"dates": Message("Dates"), "lives": Message("Times, as they stand")}
    question = Question("numbers", Message("The numbers are"), text, choices)
    if (answer := table.ask(question, key=next(key for key in keys if key in table))) is None:
        raise table.doubts.problems[0]  # all further questions depend on this one
    return answer == "dates"


def moments(cells: Cells, keys: Sequence[str]) -> Steps[list[Floats]]:
    """Each column's dates as numbers of days, with NaN for a blank and for a word such as 在用."""
    table, columns = cells.table, []
    for key in keys:
        columns.append((yield from cells.texts(key)))
    found = {text: readings(text) for texts, _ in columns for text in texts}
    order = _order(table, found, keys[0])
    cells.settled()
    days = []
    for key, (texts, places) in zip(keys, columns, strict=True):
        values = np.full(len(texts), np.nan)
        for place, text in enumerate(texts):
            if is_open(text) or STATUS_WORDS.get(word(text)) == SUSPENDED or text == "至今":
                continue
            try:
                values[place] = _days(chosen_reading(text, found[text], order))
            except InputError as error:
                table.refuse(table.placed(error, int(cells.rows[(places == place).argmax()]), key))
        days.append(values[places])
        top = (table.cell(row, key) for row in table.rows[:2000])
        if looks_swapped((cell, readings(cell)) for cell in top):
            cause = Message(
                "Excel holds the dates up to the 12th as dates and the later ones as text, so it "
                "has probably swapped days and months. Import the original export instead, "
                "without saving it in Excel."
            )
            raise table.error(cause, key=key)
    cells.settled()
    cells.unit = "days"
    return days


def ages_at_dates(cells: Cells, key: str, *others: str) -> Steps[list[Floats]]:
    """The days from going into service to the dates in each column."""
    start, *ends = yield from moments(cells, ("installed", key, *others))
    if "installed" not in cells.table:
        text = Message(
            "The times are dates, so an age needs the date of going into service. Enter it if it "
            "is the same for all rows, or choose the column that has it."
        )
        question = Question("in-service", Message("In service since"), text, typed="date")
        answer = cells.table.ask(question, key=key)
        cells.settled()
        start[:] = _days(datetime.fromisoformat(str(answer)))
    cells.refuse(np.isnan(start), "installed", Message("The date is blank."))
    ages = [np.round(end - start, 9) for end in ends]
    for each, age in zip((key, *others), ages, strict=True):
        cells.refuse(age < 0, each, Message("This is before the part went into service."))
    return [start, *ages]


def lives_in_service(cells: Cells, key: str, dated: bool) -> Steps[tuple[Floats, Mask]]:
    """Each part's life up to its removal under `key`, and whether it is still running."""
    if dated:
        start, life, watched = yield from ages_at_dates(cells, key, "watched")
    else:
        start = yield from cells.plain_times("installed")
        life = np.round((yield from cells.plain_times(key)) - start, 9)
        watched = np.round((yield from cells.plain_times("watched")) - start, 9)
        cells.refuse(np.isnan(start), "installed", Message("A value is needed here."))
        cells.refuse(life < 0, key, Message("This is before the part went into service."))
    running = ~np.isfinite(life)
    life[running] = watched[running]
    if (open_ended := np.isnan(life) & ~np.isnan(start)).any():
        life[open_ended] = _watched_until(cells, key, dated, open_ended) - start[open_ended]
        cause = Message("This part went into service after the end of watching.")
        cells.refuse(open_ended & (life < 0), "installed", cause)
    cells.table.warn(
        Message("Lives were counted in days, from the dates.")
        if dated
        else Message("Each life is the reading at removal less that at fitting.")
    )
    return life, running


def _watched_until(cells: Cells, key: str, dated: bool, rows: Mask) -> float:
    if dated:
        title = Message("Watched until")
        text = Message("Some parts are still in service. Enter the date up to which that is known.")
    else:
        title = Message("The meter now reads")
        text = Message(
            "Some parts are still in service. If they share one meter, enter its present reading. "
            "Otherwise choose the column that has each one's."
        )
    question = Question("until", title, text, typed="date" if dated else "number", lasting=False)
    answer = cells.table.ask(question, int(cells.rows[rows][0]), key)
    if answer is None:
        return np.nan
    cells.table.warn(Message("Parts in service were suspended at {end}.", end=excerpt(answer)))
    return _days(datetime.fromisoformat(answer)) if dated else float(answer)


def _order(table: Table, found: dict[str, dict[DateOrder, datetime]], key: str) -> DateOrder | None:
    evidence = weigh(found.items())
    if evidence.question is None or evidence.mixed:
        return evidence.proven or next(iter(evidence.possible), None)
    choices = {order.value: order.label for order in evidence.possible}
    question = Question("date-order", Message("Order of the dates"), evidence.question, choices)
    answer = table.ask(question, key=key)
    return DateOrder(answer) if answer else None


def _days(moment: datetime) -> float:
    return (moment - _EPOCH).total_seconds() / 86_400
