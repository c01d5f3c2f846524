"""Reading a table for the preview, on a worker: as far as it goes, and why it went no further."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any

from reliability_gui.files.tables.grid import Grid, ReadOptions
from reliability_gui.files.tables.layout import Layout, find_layout
from reliability_gui.files.tables.reader import Source, reading
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, Message


@dataclass(frozen=True)
class Importer:
    """One kind of import.

    `interpret` runs on a worker and turns the table into the result, or raises `InputError`. A
    slow one is a generator that yields the share done and returns the result. `describe` says
    in a sentence what the result is.
    """

    schema: Schema
    interpret: Callable[[Table], Any]
    describe: Callable[[Any], str]


@dataclass(frozen=True)
class Preview:
    progress: float | None = None
    grid: Grid | None = None
    width: int = 0
    layout: Layout | None = None
    decimal: str | None = None
    value: Any = None
    warnings: tuple[Message, ...] = ()
    error: InputError | None = None


def previewing(
    source: Source, importer: Importer, options: ReadOptions, grid: Grid | None
) -> Iterator[Preview]:
    """The last snapshot has the value or the error. A `grid` saves reading the source again."""
    shown = Preview()
    table: Table | None = None
    try:
        if grid is None:
            for step in reading(source, importer.schema, options):
                grid = step.grid
                yield Preview(0.4 * step.share)
        assert grid is not None
        layout = find_layout(grid, importer.schema, options)
        shown = Preview(0.4, grid, max(map(len, grid.rows), default=0), layout)
        yield shown
        table = Table.unbuilt(grid, importer.schema, options)
        yield from _with_progress(table.build(), shown, 0.4, 0.2)
        value = importer.interpret(table)
        if isinstance(value, Generator):
            value = yield from _with_progress(value, shown, 0.6, 0.4)
        shown = replace(shown, layout=table.layout)  # interpreting may have found more columns
        yield replace(shown, decimal=table.figures.decimal, value=value, warnings=tuple(table.warnings))
    except InputError as error:
        shown = replace(shown, layout=table.layout) if table else shown
        yield replace(shown, error=error, warnings=grid.warnings if grid else ())


def _with_progress(
    steps: Generator[float, None, Any], shown: Preview, start: float, share: float
) -> Generator[Preview, None, Any]:
    try:
        while True:
            yield replace(shown, progress=start + share * next(steps))
    except StopIteration as finished:
        return finished.value
