"""Life data and repair histories from tables, and back. Times stay in the table's own unit."""

from itertools import product
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from reliability_gui.files.life import headers as hints
from reliability_gui.files.life import names
from reliability_gui.files.life.blocks import find_block, turned, unpacked
from reliability_gui.files.life.cells import Cells
from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.life.grouped import grouped_lives
from reliability_gui.files.life.lives import Lives, paired_lives, row_lives
from reliability_gui.files.life.repairs import read_history
from reliability_gui.files.life.strays import (
    ask_about_numbers,
    find_status,
    find_time,
    spare_columns,
    warn_of_mixture,
)
from reliability_gui.files.life.words import STATUS_WORDS, STATUSES
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, ReadOptions
from reliability_gui.files.tables.layout import LEAVE_OUT, SAMPLE_ROWS
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.remarks import leave_out_remarks
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.writer import Value, write_table
from reliability_gui.model.life_data import STATUS_LETTERS, SUSPENDED, LifeData, RepairHistory
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.steps import finish

_TIMES = ("time", "time_upper", "entry")
_CLASHES = (
    (names.GROUPED, ("status", "suspension_time", "installed", "removed")),
    (("suspension_time",), ("time_upper", "installed", "removed")),
    (("removed",), ("time", "time_upper")),
)
T = TypeVar("T")


class Imported(NamedTuple, Generic[T]):
    data: T  # its `rows` are the table's row numbers
    unit: str  # of the times, such as "h" or "km"; "" where the table names none
    warnings: tuple[Message, ...]


def read_life_data(source: Source, options: ReadOptions = AUTOMATIC) -> Imported[LifeData]:
    """Raises `ChoiceNeededError` for whatever the table leaves open and the `options` do too."""
    return finish(life_data_steps(read_table(source, LIFE_SCHEMA, options)))


def read_repair_history(
    source: Source, options: ReadOptions = AUTOMATIC
) -> Imported[RepairHistory]:
    return finish(repair_history_steps(read_table(source, REPAIR_SCHEMA, options)))


def life_data_steps(table: Table) -> Steps[Imported[LifeData]]:
    shown = table
    with table.gathering():
        table = turned(table) or table
        yield from leave_out_remarks(table, "status", STATUS_WORDS)
        find_block(table)
        table = unpacked(table, "time") or table
        cells = Cells(table)
        found = yield from _lives(cells)
        unit = cells.unit or _unit_of_distance(table)
        cells.settled()
        data = _checked(table, found)
    if not data.total(SUSPENDED) and spare_columns(table) and _has_only_times(table):
        message = Message("There is no status column, so every row was read as a failure.")
        table.warn(message, first=True)
    warn_of_mixture(table)
    _warn_of_repair_history(table)
    return Imported(data, unit, _warnings(shown, table))


def repair_history_steps(table: Table) -> Steps[Imported[RepairHistory]]:
    shown = table
    with table.gathering():
        yield from leave_out_remarks(table, "event", STATUS_WORDS)
        find_block(table)
        table = unpacked(table, "gap" if "gap" in table else "time") or table
        cells = Cells(table)
        history = yield from read_history(cells)
        unit = cells.unit or _unit_of_distance(table)
    return Imported(history, unit, _warnings(shown, table))


def write_data(path: Path | str, data: LifeData | RepairHistory, unit: str = "") -> None:
    """Writes a .csv, .tsv or .xlsx file that reads back as the same data."""
    headers = [f"{key} ({unit})" if unit and key in _TIMES else key for key in data.FIELDS]
    columns: list[list[Value]] = data.matrix.tolist()
    if isinstance(data, LifeData):
        columns[1] = [STATUS_LETTERS[status] for status in data.status.tolist()]
    else:
        columns[0] = data.unit.tolist()
    write_table(path, headers, zip(*columns, strict=True))


def _lives(cells: Cells) -> Steps[Lives]:
    """Finds the columns that no header names, and reads the table in the layout that they make."""
    table = cells.table
    if "time" not in table and not ("installed" in table and "removed" in table):
        find_time(table)
    if "time" not in table and "removed" not in table and "suspension_time" not in table:
        raise table.missing("removed" if "installed" in table else "time")
    if table.columns.keys().isdisjoint(("status", "suspension_time", *names.GROUPED)):
        find_status(table, STATUSES)
    ask_about_numbers(table)
    _refuse_clashes(table)
    grouped = any(key in table for key in names.GROUPED)
    if (grouped or "suspension_time" in table) and "time" not in table:
        raise table.missing("time")
    if grouped:
        return (yield from grouped_lives(cells))
    return (yield from (paired_lives if "suspension_time" in table else row_lives)(cells))


def _refuse_clashes(table: Table) -> None:
    """Columns of two layouts cannot both be read, and neither may be passed over."""
    for ones, others in _CLASHES:
        for one, other in product(ones, others):
            if one in table and other in table:
                title = table.layout.title(table.columns[other])
                message = Message(
                    "This column does not go with “{name}”. Leave one out.", name=title
                )
                error = ChoiceNeededError(message, "columns", f"{title}={LEAVE_OUT}")
                raise table.placed(error, table.layout.header_row, one)


def _checked(table: Table, found: Lives) -> LifeData:
    kept = found.count != 0
    if not kept.any():
        raise table.error(Message("Every row has a count of 0."), key="count")
    if not kept.all():
        rows = row_list(found.rows[~kept].astype(int).tolist())
        table.warn(Message("Rows with a count of 0 were left out: {rows}.", rows=rows))
    *columns, rows_kept = (values[kept] for values in found)
    try:
        return LifeData(*columns, rows=rows_kept)
    except InputError as error:
        raise table.placed(error, error.place.row, error.place.field) from None


def _warnings(shown: Table, read: Table) -> tuple[Message, ...]:
    """Those of a rearranged table become those of the one that the preview shows."""
    if read is not shown:
        for warning in read.warnings:
            shown.warn(warning)
    return tuple(shown.warnings)


def _has_only_times(table: Table) -> bool:
    return table.columns.keys() <= {"time", "count", "time_upper", "entry"}


def _unit_of_distance(table: Table) -> str:
    """A mileage with no unit is at any rate not in hours."""
    header = next(filter(hints.DISTANCE, map(table.layout.header, table.layout.keys)), "")
    if not header:
        return ""
    text = Message("The header names no unit of distance, so the unit is a guess.")
    default = "miles" if "mile" in header.casefold() else "km"
    choices = {"km": "km", "miles": "miles"}
    unit = table.ask(
        Question("distance", Message("Distances are in"), text, choices, default=default)
    )
    table.warn(Message("The distances were taken to be in “{unit}”.", unit=unit))
    return unit or ""


def _warn_of_repair_history(table: Table) -> None:
    """Ages at repair are no lives, yet the columns time and event would pass for them."""
    headers = [REPAIR_SCHEMA.match(header) for header in table.layout.headers]
    keys = [column and column.key for column in headers]
    if "unit" in keys and "event" in keys:
        units = [table.shown(row, keys.index("unit")) for row in table.rows[:SAMPLE_ROWS]]
        if len(set(units)) < len(units):
            doubt = Message(
                "This looks like a repair history, with several rows for one unit. If its times "
                "are ages at repair, they are not lives: read it as a repair history."
            )
            table.warn(doubt, first=True)
