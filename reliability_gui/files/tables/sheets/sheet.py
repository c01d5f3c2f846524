"""One sheet as a reader fills it, and the grid that it becomes."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from reliability_gui.files.tables.grid import Cell, Grid, Hidden, Unreadable, check_extent
from reliability_gui.files.tables.sheets.number_formats import NumberFormat, plain
from reliability_gui.model.messages import FileError, Message

MAX_COLUMNS = 16_384  # as in Excel and LibreOffice
_EXPONENT = re.compile(r"\s*[-−–+]?\d+\s*")
_LENGTH = re.compile(r"\s*(\d*\.?\d+)\s*(pt|px|cm|mm|in|em)")
_POINTS = {"pt": 1, "px": 0.75, "cm": 72 / 2.54, "mm": 7.2 / 2.54, "in": 72, "em": 10}
_USUAL_INDENT = 10  # points


class Style(NamedTuple):
    """What matters of a cell's format."""

    number: NumberFormat = plain
    indent: int = 0
    struck: bool = False


PLAIN = Style()


class Run(NamedTuple):
    """A stretch of a cell's text in one font. `struck` is None where the cell's font holds."""

    text: str
    raised: bool = False
    struck: bool | None = None


class Area(NamedTuple):
    """Row numbers and column indices, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


Entry = tuple[int, Cell, Style]  # with the index of its column


def joined(runs: Sequence[Run], style: Style) -> tuple[str, Style]:
    """The text of the runs, in which 10 with a raised 3 is 10^3, and whether it is all struck."""
    text = ""
    for raised, group in groupby(runs, key=lambda run: run.raised):
        piece = "".join(run.text for run in group)
        text += f"^{piece.lstrip()}" if raised and text and _EXPONENT.fullmatch(piece) else piece
    marks = {style.struck if run.struck is None else run.struck for run in runs if run.text.strip()}
    struck = marks == {True}
    return text, style if struck == style.struck else style._replace(struck=struck)


def not_calculated(formula: str) -> Unreadable:
    cause = Message(
        "This formula has never been calculated. Open the workbook in Excel and save it again."
    )
    return Unreadable(formula, cause)


def has_password() -> FileError:
    return FileError(
        Message("This workbook has a password. Open it, and save a copy without the password.")
    )


def points(length: str) -> int:
    """A length such as 0.35cm, in whole points. Whatever is not a length is 0."""
    match = _LENGTH.match(length)
    return round(float(match[1]) * _POINTS[match[2]]) if match else 0


@dataclass(eq=False)
class Sheet:
    """A sheet may be read only in part: `rest` reads on, and yields the share that is done."""

    name: str
    visible: bool = True
    rest: Iterator[float] = field(default_factory=lambda: iter(()))
    rows: list[list[Cell]] = field(default_factory=list)
    cells: int = 0
    merges: list[Area] = field(default_factory=list)
    filters: list[Container[int]] = field(default_factory=list)  # the rows of each active filter
    indents: dict[tuple[int, int], int] = field(default_factory=dict)
    indents_are_points: bool = False
    outline: dict[int, int] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    struck: set[int] = field(default_factory=set)

    def add(
        self, number: int, entries: Iterable[Entry], level: int = 0, hidden: bool = False
    ) -> None:
        """Puts cells into the row of this number. A row without any leaves no trace."""
        row = self.rows[number - 1] if number <= len(self.rows) else []
        before, struck = len(row), True
        for column, cell, style in entries:
            if cell == "":
                continue
            if column == len(row):
                row.append(cell)
            else:
                check_extent(0, self.cells + column)
                row.extend([""] * (column + 1 - len(row)))
                row[column] = cell
            if style.indent:
                self.indents[number, column] = style.indent
            struck = struck and style.struck
        if not row:
            return
        self.cells += len(row) - before
        check_extent(number, self.cells)
        self.rows.extend([] for _ in range(number - len(self.rows)))
        self.rows[number - 1] = row
        if level:
            self.outline[number] = level
        if hidden:
            self.hidden.add(number)
        if struck:
            self.struck.add(number)

    def grid(self) -> Grid:
        """The sheet once it is read to its end."""
        merged, spans = self._fill_merged()
        return Grid(
            self.rows,
            sheet=self.name,
            merged=frozenset(merged),
            spans=spans,
            indents=_in_steps(self.indents) if self.indents_are_points else self.indents,
            outline=self.outline,
            hidden=self._causes(),
            struck=frozenset(self.struck),
        )

    def _fill_merged(self) -> tuple[set[tuple[int, int]], dict[tuple[int, int], int]]:
        """A cell merged down several rows holds for each of them."""
        merged, spans, filled = set(), {}, 0
        for top, left, bottom, right in self.merges:
            if not 0 < top <= len(self.rows) or left >= len(self.rows[top - 1]):
                continue
            for number, row in enumerate(self.rows[top - 1 : bottom], top):
                filled += max(1, left + 1 - len(row))
                check_extent(0, filled)
                if not row:  # a row with nothing of its own only makes the one above taller
                    continue
                if right > left:
                    spans[number, left] = right
                if number > top:
                    row.extend([""] * (left + 1 - len(row)))
                    row[left] = self.rows[top - 1][left]
                    merged.add((number, left))
                    if indent := self.indents.get((top, left)):
                        self.indents[number, left] = indent
        return merged, spans

    def _causes(self) -> dict[int, Hidden]:
        """A group counts as collapsed where all its rows are hidden, as it does in Excel."""
        causes: dict[int, Hidden] = dict.fromkeys(sorted(self.hidden), "hand")
        for level in set(self.outline.values()) if causes else ():
            deep = sorted(number for number, own in self.outline.items() if own >= level)
            for _, adjacent in groupby(enumerate(deep), key=lambda pair: pair[1] - pair[0]):
                group = [number for _, number in adjacent]
                if self.hidden.issuperset(group):
                    causes.update(dict.fromkeys(group, "outline"))
        for number in causes:
            if any(number in rows for rows in self.filters):
                causes[number] = "filter"
        return causes


def _in_steps(indents: dict[tuple[int, int], int]) -> dict[tuple[int, int], int]:
    """Indents in points as counts of steps. The width of a step varies with the font."""
    widths = sorted({0, *indents.values()})
    step: float = _USUAL_INDENT
    if any(width % _USUAL_INDENT for width in widths):
        step = min((b - a for a, b in pairwise(widths) if b - a > 3), default=_USUAL_INDENT)
    counts, count = {0: 0}, 0
    for narrower, width in pairwise(widths):
        counts[width] = count = count + round((width - narrower) / step)
    return {place: counts[width] for place, width in indents.items() if counts[width]}
