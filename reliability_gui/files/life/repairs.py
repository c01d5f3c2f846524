"""A repair history from its table: which rows end the watching, and whether times are ages."""

from itertools import groupby

import numpy as np

from reliability_gui.files.life import headers as hints
from reliability_gui.files.life import names
from reliability_gui.files.life.cells import Cells, Mask
from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.life.grouped import ask_cumulative
from reliability_gui.files.life.headers import Sample, as_number, is_rising
from reliability_gui.files.life.service import ages_at_dates, holds_dates
from reliability_gui.files.life.strays import (
    ask_about_numbers,
    column_words,
    find_time,
    is_aside,
    offer_to_leave_out,
    spare_columns,
    take_or_ask,
)
from reliability_gui.files.life.words import (
    EVENT_WORDS,
    STATUSES,
    UNDECIDED,
    is_code,
    known_words,
    legend,
)
from reliability_gui.files.tables.doubts import Question, Vocabulary
from reliability_gui.files.tables.layout import SAMPLE_ROWS
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.life_data import END, REPAIR, RepairHistory
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.records import Floats, Integers, check_length

_START = 2
_CODES = {"repair": REPAIR, "end": END, "start": _START}
_LABELS = {
    "repair": Message("Repair"),
    "end": Message("End of watching"),
    "start": Message("Start of watching"),
}
_WORDS = {name: "end" for name, said in STATUSES.words.items() if said == "suspended"}
_WORDS = {
    name: said for name, said in _WORDS.items() if not any(map(name.count, ("换", "prevent")))
}
_WORDS |= {name: "repair" if code == REPAIR else "end" for name, code in EVENT_WORDS.items()}
_WORDS |= known_words({"start": "start, begin, installed, new, 开始, 投用, 安装"})
_UPPER = ("time upper", "upper time", "upper", "时间上限")
_NO_INTERVAL = Message("A repair needs one time, not an interval.")
_OPPOSITE = {"repair": "end", "end": "repair"}


def read_history(cells: Cells) -> Steps[RepairHistory]:
    table = cells.table
    if "time" not in table and "gap" not in table:
        find_time(table)
    if (key := "gap" if "gap" in table else "time") not in table:
        raise table.missing("time")
    for index in spare_columns(table):
        if LIFE_SCHEMA.is_among(table.layout.header(index), _UPPER):
            table.refuse(table.error(_NO_INTERVAL, table.layout.header_row, key))
    if "unit" not in table:
        _find_unit(table)
    units, unit = yield from _units(cells)
    time, marked, end = yield from _times(cells, key)
    if "event" not in table and "count" not in table and "end" not in table and not marked.any():
        _find_event(table)
    event = yield from _events(cells, unit, time, marked)
    if "count" not in table and not table.doubts.problems:
        ask_about_numbers(table)
    count = yield from _counts(cells, unit, event)
    count[np.isnan(time) & ~np.isnan(end)] = 0
    cause = Message("Watching starts at age 0 here. A later start cannot be analysed.")
    cells.refuse((event == _START) & (time != 0), key, cause)
    count[event == _START] = 0
    if "unit" not in table:
        if (event == END).sum() > 1:
            table.refuse(table.missing("unit"))
        table.warn(Message("There is no unit column, so all rows were read as those of one unit."))
    cells.settled()
    if key == "gap" or _are_gaps(cells, unit, time, event):
        cells.refuse(time < 0, key, Message("A time cannot be negative."))
        time = _summed(unit, time)
        table.warn(Message("The times between failures were added up to ages, unit by unit."))
    if not (event == END).any() and np.isnan(end).all() and "event" not in table:
        table.warn(
            Message(
                "There is no event column, so every row was read as a repair, and each unit as "
                "watched only up to its last repair."
            )
        )
    check_length(int(count.sum()))
    records = np.repeat([unit, time, event, cells.rows], count.astype(np.int64), axis=1)
    ends = np.array([unit, end, np.full(len(end), END), cells.rows])[:, ~np.isnan(end)]
    distinct = np.sort(np.unique(ends[:2], axis=1, return_index=True)[1])
    try:
        return RepairHistory.indexed(units, *np.concatenate([records, ends[:, distinct]], axis=1))
    except InputError as error:
        raise table.placed(error, error.place.row, error.place.field) from None


def _find_unit(table: Table) -> None:
    """Takes a column of names that repeat, or that tell apart rows which each end a watching."""
    sample, events = table.sample(), table.texts("event", table.rows[:SAMPLE_ROWS])
    ends = sum(_WORDS.get(word(text)) == "end" for text in events)
    for index in spare_columns(table):
        header, cells = table.layout.header(index), Sample(sample, index).cells
        named = hints.NAME(header) or hints.ASSET(header)
        repeated = 1 < len(set(cells)) < len(sample)
        if (named and (repeated or len(set(cells)) == ends > 1)) or (
            repeated and not hints.STATUS(header) and _restarts(table, index)
        ):
            table.use("unit", index)
            return


def _restarts(table: Table, index: int) -> bool:
    """Whether the times fall, but only where the name in this column changes."""
    rows = table.rows[:SAMPLE_ROWS]
    times = [as_number(table.text(row, "time")) or 0 for row in rows]
    groups = [
        [time for _, time in run]
        for _, run in groupby(
            zip(rows, times, strict=True), lambda pair: table.shown(pair[0], index)
        )
    ]
    distinct = {table.shown(row, index) for row in rows}
    return len(groups) == len(distinct) and all(map(is_rising, groups)) and not is_rising(times)


def _units(cells: Cells) -> Steps[tuple[list[str], Integers]]:
    """The names, and each row's place among them. A blank name holds from above."""
    table = cells.table
    texts, places = yield from cells.texts("unit")
    if "unit" not in table:
        return ["1"], places
    known: dict[str, int] = {}
    places = np.array([known.setdefault(" ".join(t.split()), len(known)) for t in texts])[places]
    if "" in known and places[0] != known[""]:
        named = np.where(places != known[""], np.arange(len(places)), 0)
        places = places[np.maximum.accumulate(named)]
        table.warn(Message("Rows that name no unit were read as those of the unit above."))
    seen: dict[str, str] = {}
    for name in known:
        if (other := seen.setdefault("".join(name.casefold().split()), name)) != name:
            message = Message(
                "“{first}” and “{second}” were read as two units. If they are one, spell them "
                "alike.",
                first=excerpt(other),
                second=excerpt(name),
            )
            table.warn(message)
            break
    return list(known), places


def _times(cells: Cells, key: str) -> Steps[tuple[Floats, Mask, Floats]]:
    """The times, whether each is marked as an end, and those in a column of ends."""
    table = cells.table
    if key == "time" and holds_dates(table, ("installed", key)):
        _, time, end = yield from ages_at_dates(cells, key, "end")
        table.warn(Message("Ages were counted in days, from the dates."))
        return time, np.zeros(len(time), dtype=bool), end
    time, high = yield from cells.times(key)
    cells.refuse(np.isfinite(high), key, _NO_INTERVAL)
    cells.refuse(np.isinf(time), key, Message("A time is needed."))
    end = yield from cells.plain_times("end")
    start = np.nan_to_num((yield from cells.plain_times("installed")))
    return time - (start if key == "time" else 0), np.isinf(high), end - start


def _find_event(table: Table) -> None:
    """Taking all rows for repairs would count each end of watching as one."""
    found = []
    for index in spare_columns(table):
        header, words = table.layout.header(index), column_words(table, index)
        ending = any(_WORDS.get(each) == "end" and not is_code(each) for each in words)
        serial = len(words) == len(table.rows) and not words <= _WORDS.keys()
        coded = "0" in words and all(map(is_code, words))
        aside = is_aside(header) or hints.MODE(header) or REPAIR_SCHEMA.match(header)
        if hints.TIME(header) and not ending:
            continue
        if ending or (1 < len(words) <= 3 and not serial and (coded or not aside)):
            found.append(index)
    if found:
        named = [index for index in found if hints.STATUS(table.layout.header(index))]
        take_or_ask(table, "event", named or found)


def _events(cells: Cells, unit: Integers, time: Floats, marked: Mask) -> Steps[Integers]:
    table = cells.table
    if "event" not in table:
        return np.where(marked, END, REPAIR)
    texts, places = yield from cells.texts("event")
    words = {word(text) for text in texts}
    plain = Vocabulary(_LABELS, lambda text: _WORDS.get(word(text)))
    chosen = table.chosen_words(table.columns["event"], plain)
    chosen = {each: meaning for each, meaning in chosen.items() if each in words}
    found = {} if chosen and words == {"0", "1"} else _evident_events(table, words)
    if len(words) == 2 and not found and not chosen:
        ending = [t for n, t in enumerate(texts) if _ends_each_unit(places == n, unit, time)]
        found = {word(text): "end" for text in ending if len(ending) == 1}
    found |= _other_event(table, texts, found | chosen, bool(chosen))

    def guess(text: str) -> str | None:
        return found.get(word(text)) if word(text) in words else plain.guess(text)

    meanings = table.meanings("event", Vocabulary(_LABELS, guess))
    offer_to_leave_out(table, "event")
    event: Integers = np.array([_CODES[meanings[text] or "repair"] for text in texts])[places]
    return np.where(marked, END, event)


def _evident_events(table: Table, words: set[str]) -> dict[str, str]:
    """A 1 is a repair only under our own header, and not where the codes are 1 and 2."""
    header = table.layout.header(table.columns["event"])
    found = dict(_WORDS)
    if {"s", "e"} <= words:  # ReliaSoft's start, failure and end
        found |= {"s": "start", "e": "end"}
    if not REPAIR_SCHEMA.match(header) or ("2" in words and "0" not in words):
        found = {each: meaning for each, meaning in found.items() if each not in UNDECIDED}
    found |= legend(header, _WORDS)
    return {each: found[each] for each in words & found.keys()}


def _other_event(
    table: Table, texts: list[str], settled: dict[str, str], chosen: bool
) -> dict[str, str]:
    """The one word beside ends is a repair, and the one code beside a chosen repair is an end."""
    unknown = {word(text): text for text in texts if word(text) not in settled}
    said = set(settled.values()) - {"start"}
    coded = chosen and len(settled) == 1 and all(map(is_code, (*settled, *unknown)))
    if len(unknown) != 1 or not (said == {"end"} or (said == {"repair"} and coded)):
        return {}
    (other, text), meaning = unknown.popitem(), _OPPOSITE[said.pop()]
    message = Message(
        "The only other word, “{word}”, was read as “{meaning}”.",
        word=excerpt(text) or Message("(blank)"),
        meaning=_LABELS[meaning],
    )
    table.warn(message)
    return {other: meaning}


def _ends_each_unit(rows: Mask, unit: Integers, time: Floats) -> bool:
    """Whether these rows are one for each unit, and each unit's last or its oldest."""
    if not (np.bincount(unit[rows], minlength=unit.max() + 1) == 1).all():
        return False
    oldest = np.zeros(unit.max() + 1)
    np.fmax.at(oldest, unit, time)
    return bool((time[rows] == oldest[unit[rows]]).all() or _is_last(unit)[rows].all())


def _is_last(unit: Integers) -> Mask:
    last = np.zeros(len(unit), dtype=bool)
    last[len(unit) - 1 - np.unique(unit[::-1], return_index=True)[1]] = True
    return last


def _steps_within(unit: Integers, values: Floats) -> Floats:
    """Each value less that in its unit's row before, which for the first is 0."""
    order = np.argsort(unit, kind="stable")
    first = np.append(True, np.diff(unit[order]) != 0)[: len(unit)]
    steps = np.empty(len(unit))
    steps[order] = np.where(first, values[order], np.diff(values[order], prepend=0))
    return steps


def _counts(cells: Cells, unit: Integers, event: Integers) -> Steps[Floats]:
    """How many records each row is. With no event column, a last row with 0 becomes an end."""
    count = yield from cells.counts("count", 1)
    repairs = event == REPAIR
    steps = _steps_within(unit[repairs], count[repairs])
    later = steps != count[repairs]
    if (steps >= 0).all() and (steps[later] > 0).sum() > 1:
        numbered = bool((steps == 1).all())
        if ask_cumulative(cells, "count", "cumulative" if numbered else None):
            cells.table.warn(Message("The counts of repairs were read as running totals."))
            count[repairs] = steps
    if "event" not in cells.table and "end" not in cells.table:
        event[(count == 0) & _is_last(unit)] = END
    cause = Message("An end of watching is that of one unit, so it cannot have this count.")
    cells.refuse((event == END) & (count > 1), "count", cause)
    return np.where(event == END, 1, count)


def _are_gaps(cells: Cells, unit: Integers, time: Floats, event: Integers) -> bool:
    """Ages rise within a unit. Times that fall are ages out of order, or gaps between failures."""
    table = cells.table
    header = table.layout.header(table.columns["time"])
    if REPAIR_SCHEMA.is_among(header, names.TOTAL_AGES) or holds_dates(table, ("time",)):
        return False
    falls = (_steps_within(unit, time) < 0) & (event == END)
    repairs = event == REPAIR
    falls[repairs] = _steps_within(unit[repairs], time[repairs]) < 0
    if not (falls & (time >= 0)).any():
        return False
    text = Message(
        "The times fall within a unit. Choose whether they are ages since new, or each the time "
        "since the failure before."
    )
    choices = {"ages": Message("Ages since new"), "gaps": Message("Times between failures")}
    question = Question("times", Message("The times are"), text, choices)
    answer = table.ask(question, int(cells.rows[falls][0]), "time")
    cells.settled()
    return answer == "gaps"


def _summed(unit: Integers, gaps: Floats) -> Floats:
    ages, order = np.empty(len(gaps)), np.argsort(unit, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(unit[order])) + 1):
        ages[rows] = np.nancumsum(gaps[rows])
    return np.where(np.isnan(gaps), np.nan, np.round(ages, 9))
