"""Reading a table for the preview, on a worker: as far as it goes, and why it went no further."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reliability_gui.files.table_kinds import AnySchema, Glance
from reliability_gui.files.tables.doubts import Question, Wording
from reliability_gui.files.tables.grid import AUTOMATIC, Grid, ReadOptions
from reliability_gui.files.tables.layout import Layout
from reliability_gui.files.tables.reader import Source, reading
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.unit import Unit
from reliability_gui.reports.views.parts import Column
from reliability_gui.ui.importing.memory import Remembered, recalled


@dataclass(frozen=True)
class Importer:
    """One kind of import.

    `interpret` runs on a worker and turns the table into the result, or raises `InputError`. A
    slow one is a generator that yields the share done and returns the result. `describe` says
    in a sentence what the result is. The preview shows it as the rows and columns of `columns`,
    and as the machine that `tree` gives.
    """

    schema: Schema
    interpret: Callable[[Table], Any]
    describe: Callable[[Any], str]
    columns: Callable[[Any], tuple[Sequence[Any], Sequence[Column]]] | None = None
    tree: Callable[[Any], Unit] | None = None
    # Where it is one of several kinds: its name, and how much a table looks like it.
    title: Message | None = None
    likeness: Callable[[Glance], int] = lambda table: 0

    @property
    def kind(self) -> str:
        """What choices are remembered under. Importers with one schema share them."""
        return " ".join(sorted(self.schema.by_key)[:4])


@dataclass(frozen=True)
class Preview:
    progress: float | None = None
    grid: Grid | None = None
    width: int = 0
    layout: Layout | None = None
    importer: Importer | None = None
    options: ReadOptions = AUTOMATIC  # with the remembered choices in them
    remembered: Remembered | None = None
    decimal: str | None = None
    left_out: Mapping[int, Message] = field(default_factory=dict)  # by row number
    questions: Sequence[tuple[Question, str | None]] = ()
    wordings: Sequence[Wording] = ()
    value: Any = None
    warnings: tuple[Message, ...] = ()
    error: InputError | None = None

    @property
    def problems(self) -> tuple[InputError, ...]:
        return (self.error, *self.error.others) if self.error else ()


def previewing(
    source: Source,
    importers: Importer | Sequence[Importer],
    options: ReadOptions,
    grid: Grid | None,
    memory: Sequence[Remembered] = (),
) -> Iterator[Preview]:
    """The last snapshot has the value or the error. A `grid` saves reading the source again.

    Of several importers, it takes the one that the table is most like.
    """
    offered = [importers] if isinstance(importers, Importer) else list(importers)
    schemas = [each.schema for each in offered]
    try:
        if grid is None:
            schema = schemas[0] if len(schemas) == 1 else AnySchema.of(schemas)
            for step in reading(source, schema, options):
                grid = step.grid
                yield Preview(0.4 * step.share)
    except InputError as error:
        yield Preview(options=options, error=error)
        return
    assert grid is not None
    remembered, options = recalled(memory, grid, [each.kind for each in offered], options)
    importer, *others = (each for each in offered if not remembered or each.kind == remembered.kind)
    if others:
        importer = max(importer, *others, key=lambda i: i.likeness(Glance(grid, i.schema, options)))
    table = Table.unbuilt(grid, importer.schema, options)
    shown = Preview(0.4, grid, table.width, table.layout, importer, options, remembered)
    yield shown
    try:
        with table.gathering():
            yield from _with_progress(table.build(), shown, 0.4, 0.1)
            value = importer.interpret(table)
            if isinstance(value, Generator):
                value = yield from _with_progress(value, shown, 0.5, 0.5)
        shown = replace(shown, value=value)
    except InputError as error:
        shown = replace(shown, error=error)
    yield replace(
        shown,
        layout=table.layout,  # interpreting may have found more columns
        decimal=table.figures.decimal,
        left_out=table.left_out,
        questions=tuple(table.doubts.questions.values()),
        wordings=tuple(table.doubts.wordings.values()),
        warnings=tuple(table.warnings),
    )


def _with_progress(
    steps: Generator[float, None, Any], shown: Preview, start: float, share: float
) -> Generator[Preview, None, Any]:
    try:
        while True:
            yield replace(shown, progress=start + share * next(steps))
    except StopIteration as finished:
        return finished.value
