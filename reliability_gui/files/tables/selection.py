"""Which rows of a table are read: hidden ones, and those that the user leaves out by a word."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.words import Given, rows_with, word
from reliability_gui.model.messages import Message, excerpt, join_list
from reliability_gui.model.numbers import format_number

if TYPE_CHECKING:
    from reliability_gui.files.tables.table import Table

_CHOICES = {"read": Message("Read them"), LEAVE_OUT: Message("Leave them out")}


def row_list(rows: Iterable[int], most: int = 12) -> str:
    """Row numbers with runs shortened, as in 4–7, 9."""
    runs: list[list[int]] = []
    for row in sorted(rows):
        if runs and row == runs[-1][1] + 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return join_list((str(a) if a == b else f"{a}–{b}" for a, b in runs), most)


def leave_out_as_remarks(table: "Table", rows: list[int]) -> None:
    message = Message(
        "These rows hold only a remark or a total and were left out: {rows}.", rows=row_list(rows)
    )
    table.leave_out(rows, message)


def settle_hidden_rows(table: "Table") -> None:
    """A closed group only folds its rows away. A filter or a stroke may mean that they are void."""
    grid = table.grid
    if not (grid.hidden or grid.struck):
        return
    if folded := [row for row in table.rows if grid.hidden.get(row) == "outline"]:
        message = Message("Rows in closed groups were read too: {rows}.", rows=row_list(folded))
        table.warn(message)
    if rows := [row for row in table.rows if grid.hidden.get(row) in ("filter", "hand")]:
        text = Message(
            "Rows are hidden in the sheet, by a filter or by hand ({count} in all): {rows}.",
            count=format_number(len(rows)),
            rows=row_list(rows),
        )
        default = table.schema.hidden_rows
        question = Question("hidden-rows", Message("Hidden rows"), text, _CHOICES, default=default)
        _settle(table, question, rows)
    if rows := [row for row in table.rows if row in grid.struck]:
        text = Message("Rows are struck through in the sheet: {rows}.", rows=row_list(rows))
        _settle(table, Question("struck-rows", Message("Struck rows"), text, _CHOICES), rows)


def _settle(table: "Table", question: Question, rows: list[int]) -> None:
    answer = table.ask(question)
    if answer == LEAVE_OUT:
        table.leave_out(rows, Message("{doubt} They were left out.", doubt=question.text))
    elif answer:
        table.warn(Message("{doubt} They were read like the others.", doubt=question.text))


def apply_filters(table: "Table") -> Steps[None]:
    """Leaves out the rows that have a word which means so, or that lack one which means “only”."""
    by_column: dict[int, list[Given]] = defaultdict(list)
    for given in table.given:
        if given.leaves_out or given.keeps_only:
            index = given.index if given.index is not None else (yield from _column(table, given))
            if index is not None:
                by_column[index].append(given)
    for index, filters in by_column.items():
        rows = rows_with(table.grid.rows, table.rows, index)
        kept = {word(given.text) for given in filters if given.keeps_only} or set(rows)
        gone = {word(given.text) for given in filters if given.leaves_out} | (set(rows) - kept)
        numbers = [row for each in gone for row in rows.get(each, ())]
        first_rows = sorted(rows[each][0] for each in gone if each in rows)
        message = Message(
            "As you chose, rows with {words} in the column “{name}” were left out: {count}.",
            words=join_list((f"“{excerpt(table.shown(row, index))}”" for row in first_rows), 8),
            name=table.layout.title(index),
            count=format_number(len(numbers)),
        )
        table.leave_out(numbers, message)
        yield 1.0


def _column(table: "Table", given: Given) -> Steps[int | None]:
    """The one column that has the word."""
    found = []
    for index in range(table.width):
        if word(given.text) in rows_with(table.grid.rows, table.rows, index):
            found.append(index)
        yield 1.0
    if len(found) == 1:
        return found[0]
    text = excerpt(given.text)
    if found:
        names = [table.layout.title(index) for index in found]
        message = Message(
            "“{text}” stands in several columns: {names}. Say which of them is meant.",
            text=text,
            names=join_list(names, 8),
        )
        pattern = f"{names[0]}:{text}={given.meaning}"
        table.refuse(ChoiceNeededError(message, "words", pattern))
    elif given.keeps_only:
        table.refuse(ChoiceNeededError(Message("No cell is “{text}”.", text=text), "words"))
    else:
        table.warn(Message("No cell is “{text}”, so no row was left out for it.", text=text))
    return None
