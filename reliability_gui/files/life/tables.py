"""Life data and repair histories as tables. Times stay in the table's own unit."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from reliability_gui.files.life.columns import (
    EVENT_WORDS,
    LEFT,
    LIFE_SCHEMA,
    REPAIR_SCHEMA,
    STATUS_WORDS,
    UNDECIDED,
    meaning_of_one,
)
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, ReadOptions
from reliability_gui.files.tables.layout import SAMPLE_ROWS
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.remarks import (
    REMARKS_SHARE,
    leave_out_remarks,
    some_rows,
    unknown_columns,
)
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.files.tables.writer import Value, write_table
from reliability_gui.model.life_data import (
    END,
    FAILED,
    INTERVAL,
    REPAIR,
    STATUS_LETTERS,
    SUSPENDED,
    LifeData,
    RepairHistory,
)
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.records import Floats, Integers
from reliability_gui.model.steps import finish

_TIMES = ("time", "time_upper", "entry")
T = TypeVar("T")


class Imported(NamedTuple, Generic[T]):
    data: T  # its `rows` are the table's row numbers
    unit: str  # of the times, such as "h" or "km"; "" where the header names none
    warnings: tuple[Message, ...]


def read_life_data(source: Source, options: ReadOptions = AUTOMATIC) -> Imported[LifeData]:
    """Raises `ChoiceNeededError` for 0 and 1 that could mean either; `options.one_means` says."""
    return finish(life_data_steps(read_table(source, LIFE_SCHEMA, options)))


def read_repair_history(
    source: Source, options: ReadOptions = AUTOMATIC
) -> Imported[RepairHistory]:
    return finish(repair_history_steps(read_table(source, REPAIR_SCHEMA, options)))


def life_data_steps(table: Table) -> Steps[Imported[LifeData]]:
    yield from leave_out_remarks(table, "status", STATUS_WORDS)
    if "status" not in table:
        _find_status(table)
    _warn_of_repair_history(table)
    unit, rows = _time_unit(table), np.array(table.rows)
    time, count, upper, entry = yield from _numbers(table, "time", "count", "time_upper", "entry")
    if "status" in table:
        status = yield from _statuses(table)
    else:
        status = np.where(np.isnan(upper) | (upper == time), FAILED, INTERVAL)
    left = status == LEFT
    upper = np.where(left & np.isnan(upper), time, upper)
    _refuse(
        table,
        left & (time > 0) & (time != upper),
        "time_upper",
        Message("A left-censored row has one time: the age by which it had failed."),
    )
    time[left], status[left] = 0, INTERVAL
    upper[(status != INTERVAL) & (upper == time)] = np.nan  # the time, merely repeated
    count[np.isnan(count)] = 1
    kept = count != 0
    if not kept.any():
        raise table.error(Message("Every row has a count of 0."), key="count")
    if not kept.all():
        table.warn(
            Message("Rows with a count of 0 were left out: {rows}.", rows=some_rows(rows[~kept]))
        )
    columns = (values[kept] for values in (time, status, count, upper, entry))
    data = _built(table, lambda: LifeData(*columns, rows=rows[kept]))
    return Imported(data, unit, tuple(table.warnings))


def repair_history_steps(table: Table) -> Steps[Imported[RepairHistory]]:
    yield from leave_out_remarks(table, "event", STATUS_WORDS)
    unit = _time_unit(table)
    (time,) = yield from _numbers(table, "time")
    names, index = yield from _texts(table, "unit", 0.5, 0.75)
    texts, places = yield from _texts(table, "event", 0.75, 1.0)
    if "event" in table:
        event = np.array([EVENT_WORDS.get(word(text), np.nan) for text in texts])[places]
    else:
        _refuse_unknown_events(table)
        event = np.full(len(time), REPAIR)
    if "unit" not in table:
        names = ["1"]
        if (event == END).sum() > 1:
            raise table.error(Message("There are several units, but no column “unit” names them."))
        table.warn(Message("There is no unit column, so all rows were read as those of one unit."))
    _warn_of_like_names(table, names)
    history = _built(table, lambda: RepairHistory.indexed(names, index, time, event, table.rows))
    if "event" not in table:
        table.warn(
            Message(
                "There is no event column, so every row was read as a repair, and each unit as "
                "watched only up to its last repair."
            )
        )
    return Imported(history, unit, tuple(table.warnings))


def write_data(path: Path | str, data: LifeData | RepairHistory, unit: str = "") -> None:
    """Writes a .csv, .tsv or .xlsx file that reads back as the same data."""
    headers = [f"{key} ({unit})" if unit and key in _TIMES else key for key in data.FIELDS]
    columns: list[list[Value]] = data.matrix.tolist()
    if isinstance(data, LifeData):
        columns[1] = [STATUS_LETTERS[status] for status in data.status.tolist()]
    else:
        columns[0] = data.unit.tolist()
    write_table(path, headers, zip(*columns, strict=True))


def _built(table: Table, build: Callable[[], T]) -> T:
    try:
        return build()
    except InputError as error:
        raise table.placed(error, error.place.row, error.place.field) from None


def _refuse(table: Table, faulty: np.ndarray, key: str, cause: Message) -> None:
    if faulty.any():
        raise table.error(cause, table.rows[int(faulty.argmax())], key)


def _time_unit(table: Table) -> str:
    units = {key: unit for key in _TIMES if (unit := measure(table.unit(key)).label)}
    first = next(iter(units.values()), "")
    for key, unit in units.items():
        if unit != first:
            message = Message(
                "This column is in “{unit}” and another in “{other}”. Give all times in one unit.",
                unit=unit,
                other=first,
            )
            raise table.error(message, table.layout.header_row, key)
    return first


def _numbers(table: Table, *keys: str) -> Steps[Floats]:
    """A line of numbers for each key. This is the first half of the work."""
    values = np.empty((len(keys), len(table.rows)))
    for start in range(0, len(table.rows), ROWS_PER_STEP):
        rows = table.rows[start : start + ROWS_PER_STEP]
        for line, key in enumerate(keys):
            values[line, start : start + len(rows)] = table.numbers(key, rows)
        yield REMARKS_SHARE + (0.5 - REMARKS_SHARE) * start / len(table.rows)
    return values


def _texts(table: Table, key: str, first: float, last: float) -> Steps[tuple[list[str], Integers]]:
    """The distinct texts of a column, and each row's place among them."""
    places: dict[str, int] = {}
    index = np.empty(len(table.rows), dtype=np.int64)
    for start in range(0, len(table.rows), ROWS_PER_STEP):
        texts = table.texts(key, table.rows[start : start + ROWS_PER_STEP])
        own = {t: places.setdefault(" ".join(t.split()), len(places)) for t in dict.fromkeys(texts)}
        index[start : start + len(texts)] = [own[text] for text in texts]
        yield first + (last - first) * start / len(table.rows)
    return list(places), index


def _statuses(table: Table) -> Steps[Integers]:
    texts, places = yield from _texts(table, "status", 0.5, 1.0)
    words = [word(text) for text in texts]
    codes = [STATUS_WORDS.get(each, UNDECIDED.get(each)) for each in words]
    if None in codes:
        unknown = codes.index(None)
        message = Message(
            "“{text}” is not a status. Write F (failed), S (suspended) or I (failed in an "
            "interval).",
            text=excerpt(texts[unknown]),
        )
        blank = Message(
            "A status is needed: F (failed), S (suspended) or I (failed in an interval)."
        )
        _refuse(table, places == unknown, "status", message if texts[unknown] else blank)
    if undecided := [place for place, each in enumerate(words) if each in UNDECIDED]:
        one_failed = _one_is_failed(table, table.rows[int((places == undecided[0]).argmax())])
        for place in undecided:
            codes[place] = FAILED if UNDECIDED[words[place]] == one_failed else SUSPENDED
    statuses: Integers = np.array(codes, dtype=np.int64)[places]
    return statuses


def _one_is_failed(table: Table, row: int) -> bool:
    by_header = meaning_of_one(table.layout.header(table.columns["status"]))
    meaning = table.options.one_means or by_header
    if meaning is None:
        message = Message(
            "Here 1 (or yes) could mean failed or suspended. Choose which, or head the column "
            "“failed” or “censored”."
        )
        raise table.placed(ChoiceNeededError(message, "one_means"), row, "status")
    if by_header not in (None, meaning):
        table.warn(
            Message(
                "As you chose, 0 and 1 were read as the opposite of what the header “{name}” says.",
                name=table.layout.title(table.columns["status"]),
            )
        )
    return meaning == "failed"


def _refuse_unknown_events(table: Table) -> None:
    """Taking all for repairs would count each end of watching as one."""
    for index, words in unknown_columns(table):
        if words <= set(EVENT_WORDS) and END in map(EVENT_WORDS.get, words):
            message = Message(
                "There is no event column, but “{name}” looks like one. Head it “event” if 1 is "
                "a repair and 0 the end of watching, or else leave it out.",
                name=table.layout.title(index),
            )
            raise table.error(message, table.layout.header_row)


def _find_status(table: Table) -> None:
    """Taking all for failures would be badly wrong if the status is under an unknown header."""
    unknown = False
    for index, words in unknown_columns(table):
        unknown |= bool(words)
        if (words <= set(UNDECIDED) and 0 in map(UNDECIDED.get, words)) or (
            words <= set(STATUS_WORDS) and {FAILED, SUSPENDED} <= set(map(STATUS_WORDS.get, words))
        ):
            table.use("status", index)
            return
    if unknown:
        message = Message("There is no status column, so every row was read as a failure.")
        table.warn(message, first=True)


def _warn_of_repair_history(table: Table) -> None:
    """Ages at repair are no lives, yet the columns time and event would pass for them."""
    headers = [REPAIR_SCHEMA.match(header) for header in table.layout.headers]
    keys = [column and column.key for column in headers]
    if "unit" in keys and "event" in keys:
        index, top = (
            keys.index("unit"),
            (table.grid.rows[row - 1] for row in table.rows[:SAMPLE_ROWS]),
        )
        names = [cells[index] for cells in top if index < len(cells)]
        if len(set(names)) < len(names):
            doubt = Message(
                "This looks like a repair history, with several rows for one unit. If its times "
                "are ages at repair, they are not lives: read it as a repair history."
            )
            table.warn(doubt, first=True)


def _warn_of_like_names(table: Table, names: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        other = seen.setdefault("".join(name.casefold().split()), name)
        if other != name:
            table.warn(
                Message(
                    "“{first}” and “{second}” were read as two units. If they are one, spell "
                    "them alike.",
                    first=excerpt(other),
                    second=excerpt(name),
                )
            )
            return
