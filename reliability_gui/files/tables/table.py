"""A table whose columns are known: its cells as text and numbers, and errors with their place."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reliability_gui.files.dates import parse_date
from reliability_gui.files.tables.checks import check_widths, unused_columns
from reliability_gui.files.tables.doubts import Doubts, Question, Vocabulary, Wording
from reliability_gui.files.tables.figures import Figures
from reliability_gui.files.tables.grid import (
    AUTOMATIC,
    Cell,
    ChoiceNeededError,
    Grid,
    ReadOptions,
    Unreadable,
    cell_text,
    column_letter,
    is_blank,
)
from reliability_gui.files.tables.layout import LEAVE_OUT, SAMPLE_ROWS, Layout, find_layout
from reliability_gui.files.tables.schema import Schema, squeezed
from reliability_gui.files.tables.selection import apply_filters, settle_hidden_rows
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.words import given_words, meaning_called, word
from reliability_gui.files.tables.writer import FORMULA_START
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import exact, parse_number
from reliability_gui.model.steps import finish

TOTALS = ("total", "totals", "sum", "subtotal", "合计", "总计", "小计")
MOST_WORDS = 500  # the distinct words of a column that can each be given a meaning
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how other programs keep Excel from changing a code


class Table:
    """The rows below the header. A row is known by its number in the file, as the user sees it.

    Building one refuses missing or doubled columns and rows whose cells have slipped. Whoever
    gives it meaning works inside `gathering`, so that all its problems are found in one reading.
    """

    def __init__(self, grid: Grid, schema: Schema, options: ReadOptions = AUTOMATIC) -> None:
        self._begin(grid, schema, options)
        finish(self.build())

    @classmethod
    def unbuilt(cls, grid: Grid, schema: Schema, options: ReadOptions) -> "Table":
        """A table that has only its layout, for a job that then runs `build` in steps."""
        table = cls.__new__(cls)
        table._begin(grid, schema, options)
        return table

    def _begin(self, grid: Grid, schema: Schema, options: ReadOptions) -> None:
        self.grid, self.schema, self.options = grid, schema, options
        self.layout: Layout = find_layout(grid, schema, options)
        self.width = max(map(len, grid.rows), default=0)
        self.given = given_words(options.words, self.layout, self.width)
        self.doubts, self.figures = Doubts(), Figures(self)
        self.columns: dict[str, int] = {}  # for a key that repeats, its first column
        self.rows: list[int] = []
        self.left_out: dict[int, Message] = {}  # by row number, why
        self._notes = list(grid.warnings)
        self._filled: set[int] = set()  # of the columns without a key, those that hold something

    def build(self) -> Steps[None]:
        if all(map(is_blank, self.grid.rows)):
            raise self.error(Message("The table is empty."))
        with self.gathering():
            self._assign_columns()
        widths: Counter[int] = Counter()
        for start in range(self.layout.last_row, len(self.grid.rows), ROWS_PER_STEP):
            widths.update(self._take_rows(start))
            yield start / len(self.grid.rows)
        if not self.rows:
            raise self.error(Message("There are no rows below the header."))
        check_widths(self, widths)
        settle_hidden_rows(self)
        yield from apply_filters(self)
        self.need_rows()

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    # What is said to the user.

    @property
    def warnings(self) -> list[Message]:
        """Those given so far, and then those about the columns that are not read."""
        return [*self._notes, *unused_columns(self, self.unused)]

    def warn(self, warning: Message, first: bool = False) -> None:
        if warning not in self._notes:
            self._notes.insert(0 if first else len(self._notes), warning)

    def error(self, message: Message, row: int | None = None, key: str | None = None) -> InputError:
        return self.placed(InputError(message), row, key)

    def placed(self, error: InputError, row: int | None, key: str | None) -> InputError:
        column = self.layout.title(self.columns[key]) if key in self.columns else None
        sheet = self.grid.sheet if len(self.grid.sheets) > 1 else None
        return error.at(file=self.grid.file, sheet=sheet, row=row or None, column=column, field=key)

    @contextmanager
    def at(self, row: int | None, key: str | None = None) -> Iterator[None]:
        """Gives the place to any `InputError` from inside; the column is by default its field."""
        try:
            yield
        except InputError as error:
            field = (error.place.field or "").partition(".")[0]
            raise self.placed(error, row, key or field) from None

    def gathering(self) -> AbstractContextManager[None]:
        """Inside, `refuse` and `ask` go on after a problem. Its end raises all of them as one."""
        return self.doubts.gathering()

    def refuse(self, error: InputError) -> None:
        """Keeps the problem inside `gathering`, and raises it elsewhere."""
        self.doubts.refuse(error if error.place.file else self.placed(error, None, None))

    def ask(self, question: Question, row: int | None = None, key: str | None = None) -> str | None:
        """The user's answer, or else the default. None, with a problem, where there is neither.

        A number comes back as `float` reads it, and a date as ``2024-03-05``.
        """
        if (known := self.doubts.questions.get(question.key)) and known[1] is not None:
            return known[1]
        given = (self.options.answers or {}).get(question.key)
        answer, cause = question.default, question.text
        try:
            answer = _checked(question, given.strip()) if given and given.strip() else answer
        except InputError as error:
            answer, cause = (
                None,
                Message(
                    "{doubt} This answer cannot be used. {cause}", doubt=cause, cause=error.message
                ),
            )
        self.doubts.questions[question.key] = (question, answer)
        if answer is None:
            pattern = f"{question.key}={'|'.join(question.choices) or question.typed.upper()}"
            self.refuse(self.placed(ChoiceNeededError(cause, "answers", pattern), row, key))
        return answer

    def meanings(
        self, key: str, vocabulary: Vocabulary, blank: bool = True
    ) -> dict[str, str | None]:
        """The meaning of each text in the column: the user's, or else the vocabulary's.

        A text with neither is a problem, and has None. A `blank` is the text "", or else
        is the caller's to settle.
        """
        index, texts = self.columns[key], self.texts(key)
        counts, first_rows = Counter(texts), dict(zip(texts[::-1], self.rows[::-1], strict=True))
        if not blank:
            del counts[""]
        if len(counts) > MOST_WORDS:
            message = Message(
                "This column has over {limit} different entries, so it is not “{known}”.",
                limit=MOST_WORDS,
                known=self.schema.by_key[key].label,
            )
            pattern = f"{self.layout.title(index)}={LEAVE_OUT}"
            raise self.placed(ChoiceNeededError(message, "columns", pattern), None, key)
        chosen = self.chosen_words(index, vocabulary)
        found = {text: chosen.get(word(text)) or vocabulary.guess(text) for text in counts}
        self.doubts.wordings[index] = Wording(index, vocabulary, counts, found)
        if unknown := [text for text, meaning in found.items() if meaning is None]:
            message = Message(
                "Choose what these words mean: {words}. Each can be one of {choices}.",
                words=join_list((f"“{excerpt(t)}”" if t else _BLANK for t in unknown), 12),
                choices=join_list(vocabulary.meanings.values()),
            )
            pattern = f"{excerpt(unknown[0])}={'|'.join([*vocabulary.meanings, LEAVE_OUT])}"
            error = ChoiceNeededError(message, "words", pattern)
            self.refuse(self.placed(error, first_rows[unknown[0]], key))
        return found

    def chosen_words(self, index: int, vocabulary: Vocabulary) -> dict[str, str]:
        """The meanings that the user has given and that fit this column, by `word`."""
        fitting = (given for given in self.given if given.index in (None, index))
        return {
            word(given.text): meaning
            for given in sorted(fitting, key=lambda given: given.index is not None)
            if (meaning := meaning_called(given.meaning, vocabulary))
        }

    # Columns and rows.

    def all_of(self, key: str) -> list[int]:
        """The indices of the columns with this key, from the left."""
        return sorted(index for index, held in self.layout.keys.items() if held == key)

    @property
    def unused(self) -> list[int]:
        """The columns that hold something, and that nobody has given a key or left out."""
        filters = {given.index for given in self.given}
        return sorted(self._filled - {*self.layout.keys, *self.layout.chosen, *filters})

    def use(self, key: str, index: int, say: bool = True) -> None:
        """Gives a key to a column that was not known by its header, and by default says so."""
        self.columns.setdefault(key, index)
        self.layout = replace(self.layout, keys=self.layout.keys | {index: key})
        if say:
            self.warn(
                Message(
                    "By what it holds, the column “{name}” was read as “{known}”.",
                    name=self.layout.title(index),
                    known=self.schema.by_key[key].label,
                )
            )

    def leave_out(self, rows: Collection[int], reason: Message) -> None:
        """Takes rows out of `rows`, and warns with the reason, which should name them."""
        if gone := set(rows):
            self.rows = [row for row in self.rows if row not in gone]
            self.left_out.update(dict.fromkeys(gone, reason))
            self.warn(reason)

    def need_rows(self) -> None:
        """Refuses the table if no row is left to read."""
        if not self.rows:
            raise self.error(Message("Every row is left out."))

    def sample(self) -> list[list[Cell]]:
        """The cells of the first rows in their order, and then of some of all the rest."""
        rows = self.rows[:SAMPLE_ROWS] + self.rows[SAMPLE_ROWS :: len(self.rows) // SAMPLE_ROWS + 1]
        return [self.grid.rows[row - 1] for row in rows]

    # Cells. `figures` has more ways to read numbers.

    def unit(self, key: str) -> str:
        """The unit in the column's header or under it, or else the one that all its cells show."""
        return self.figures.unit(key) if key in self else ""

    def cell(self, row: int, key: str) -> Cell:
        """The cell as it is stored, dates included; "" where it is blank or has no column."""
        cells, index = self.grid.rows[row - 1], self.columns.get(key)
        cell = cells[index] if index is not None and index < len(cells) else ""
        if isinstance(cell, Unreadable):
            raise self.error(cell.cause, row, key)
        return cell

    def text(self, row: int, key: str) -> str:
        return self._unquoted(cell_text(self.cell(row, key)))

    def shown(self, row: int, index: int) -> str:
        """The text in any column, whether or not it is read and can be used."""
        cells = self.grid.rows[row - 1]
        return self._unquoted(cell_text(cells[index])) if index < len(cells) else ""

    def texts(self, key: str, rows: Sequence[int] | None = None) -> list[str]:
        """`text` for many rows; quick where the same texts come again and again."""
        rows = self.rows if rows is None else rows
        if key not in self:
            return [""] * len(rows)
        index, cells = self.columns[key], self.grid.rows
        if self.grid.delimiter is None:
            return [self.text(row, key) for row in rows]
        raw = [line[index] if index < len(line := cells[row - 1]) else "" for row in rows]
        clean = {
            cell: self.text(row, key) for cell, row in dict(zip(raw, rows, strict=True)).items()
        }
        return [clean[cell] for cell in raw]

    def number(self, row: int, key: str) -> float | None:
        """The cell's number times its multiplier, in hours in a column of hours. None is blank."""
        try:
            return self.figures.number(row, key)
        except InputError as error:
            raise self.placed(error, row, key) from None

    def numbers(self, key: str, rows: Sequence[int] | None = None) -> NDArray[np.float64]:
        """`number` for many rows, quickly, with NaN for blanks and for the cells it refuses.

        A job passes slices of `rows`.
        """
        rows = self.rows if rows is None else rows
        if key not in self:
            return np.full(len(rows), np.nan)
        if (values := self.figures.plain_numbers(key, rows)) is not None:
            return values
        values = np.full(len(rows), np.nan)
        for place, row in enumerate(rows):
            try:
                values[place] = self.number(row, key)
            except InputError as error:
                self.refuse(error)
        return values

    def _unquoted(self, text: str) -> str:
        if self.grid.delimiter and text:
            if text[0] == "'" and FORMULA_START.match(text):
                return text[1:]
            if text[0] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(text)):
                return kept[1]
        return text

    def _assign_columns(self) -> None:
        layout = self.layout
        for fault in layout.faults:
            self.refuse(fault)
        for index, key in layout.keys.items():
            column, first = self.schema.by_key[key], self.columns.setdefault(key, index)
            if first != index and not column.repeats:
                message = Message(
                    "Columns {first} and {second} both give “{name}”. Leave one of them out.",
                    first=column_letter(first),
                    second=column_letter(index),
                    name=column.label,
                )
                error = ChoiceNeededError(message, "columns", f"{layout.title(index)}={LEAVE_OUT}")
                self.refuse(self.placed(error, layout.header_row, None))
        for column in self.schema.columns:
            if column.required and column.key not in self:
                self.refuse(self.missing(column.key))

    def missing(self, key: str) -> InputError:
        """The problem that no column has this key."""
        label = self.schema.by_key[key].label
        message = Message("No column was recognised as “{name}”. Choose it.", name=label)
        error = ChoiceNeededError(message, "columns", f"HEADER={key}")
        return self.placed(error, self.layout.header_row, None)

    def _take_rows(self, start: int) -> Iterator[int]:
        """Takes one step's rows and gives their widths. A header repeated on each page is none."""
        head = self.grid.rows[max(0, self.layout.header_row - 1) : self.layout.last_row]
        below = enumerate(self.grid.rows[start : start + ROWS_PER_STEP], start + 1)
        if self.grid.delimiter is None:
            rows = [number for number, row in below if row not in head and not is_blank(row)]
        else:  # all text, so there is a much quicker test
            rows = [n for n, row in below if row not in head and "".join(row).strip()]  # type: ignore[arg-type]
        self.rows += rows
        lines = [self.grid.rows[row - 1] for row in rows]
        unseen = set(range(max(map(len, lines), default=0))) - self._filled - set(self.layout.keys)
        for index in unseen:
            if any(cell_text(line[index]) for line in lines if index < len(line)):
                self._filled.add(index)
        return map(len, lines)


_BLANK = Message("(blank)")


def _checked(question: Question, answer: str) -> str:
    if question.choices:
        for value, label in question.choices.items():
            if answer == value or squeezed(answer) in (squeezed(value), squeezed(str(label))):
                return value
        choices = join_list(question.choices)
        raise InputError(
            Message("“{text}” is not one of {choices}.", text=excerpt(answer), choices=choices)
        )
    if question.typed == "number":
        if (number := parse_number(answer)) <= 0:
            raise InputError(Message("Must be more than {limit}.", limit=0))
        return exact(number)
    return parse_date(answer).date().isoformat() if question.typed == "date" else answer
