"""Reading a table from a file or the clipboard, at once or in steps that can be cancelled."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from reliability_gui.files.disk import MEGABYTE, check_size, read_bytes
from reliability_gui.files.tables.decoding import decode
from reliability_gui.files.tables.delimited import read_delimited
from reliability_gui.files.tables.grid import AUTOMATIC, Grid, Pasted, ReadOptions
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.workbook import is_workbook, read_workbook
from reliability_gui.model.messages import InputError, tr
from reliability_gui.model.steps import last

MAX_BYTES = 200 * MEGABYTE
TABLE_ENDINGS = ".xlsx .xlsm .xls .et .ods .csv .tsv .txt .htm .html .mht .mhtml"

Source = Path | str | Pasted  # a str is a path


class Reading(NamedTuple):
    """How far reading has come. Only the last has the grid."""

    share: float
    grid: Grid | None = None


def read_table(source: Source, schema: Schema, options: ReadOptions = AUTOMATIC) -> Table:
    """The table in a workbook, a text file or pasted text, with its columns recognised."""
    return Table(read_grid(source, schema, options), schema, options)


def read_grid(source: Source, schema: Schema, options: ReadOptions = AUTOMATIC) -> Grid:
    """The raw cells. The schema only helps to find the encoding, separator and sheet."""
    grid = last(reading(source, schema, options)).grid
    assert grid is not None
    return grid


def reading(source: Source, schema: Schema, options: ReadOptions = AUTOMATIC) -> Iterator[Reading]:
    """`read_grid` in short steps, for a job that shows progress."""
    name = tr("Pasted cells") if isinstance(source, Pasted) else str(source)
    steps = _steps(source, name, schema, options)
    try:
        while True:
            yield Reading(next(steps))
    except StopIteration as finished:
        yield Reading(1.0, replace(finished.value, file=name))
    except InputError as error:
        raise error.at(file=name) from None


def _steps(
    source: Source, name: str, schema: Schema, options: ReadOptions
) -> Generator[float, None, Grid]:
    if isinstance(source, Pasted):
        check_size(len(source.text), MAX_BYTES, name)
        return (yield from read_delimited(source.text, schema, options.delimiter))
    data = read_bytes(source, MAX_BYTES)
    if is_workbook(data):
        return (yield from read_workbook(data, schema, options))
    decoded = decode(data, options.encoding, schema.names)
    grid = yield from read_delimited(decoded.text, schema, options.delimiter)
    return replace(grid, encoding=decoded.encoding, warnings=decoded.warnings)
