"""Which rows of a log are orders: not the cancelled ones, nor totals, nor an export's doubles."""

from collections.abc import Mapping
from itertools import compress

from reliability_gui.files.dates import readings
from reliability_gui.files.logs.columns import MOMENTS
from reliability_gui.files.logs.moments import ROWS_PER_STEP
from reliability_gui.files.logs.words import (
    CANCELLED,
    DONE,
    OPEN,
    STATUSES,
    guess_status,
    guess_work,
)
from reliability_gui.files.tables.doubts import Question, Vocabulary
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.remarks import is_signature, is_summary_label
from reliability_gui.files.tables.selection import leave_out_as_remarks, row_list
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Work, name_key

# To the table reader “ignore” leaves rows out, but an inspection still shows a machine at work.
_MEANINGS = {work: work.value for work in Work} | {Work.IGNORE: "no-effect"}


def leave_out_remarks(table: Table) -> None:
    """Totals, and rows with only a text in the first column, such as a heading."""
    remarks = []
    for row in table.rows:
        line = table.grid.rows[row - 1]
        filled = [cell for cell in line if cell != ""]
        if isinstance(first := filled[0], str) and not first[:1].isdigit():
            is_text = len(set(filled)) == 1 < len(table.layout.keys) and line[0] != ""
            is_remark = is_text or is_summary_label(first) or is_signature(first)
            if is_remark and not _has_date(table, row):
                remarks.append(row)
    if len(remarks) < len(table.rows):
        leave_out_as_remarks(table, remarks)


def _has_date(table: Table, row: int) -> bool:
    indices = (index for key in MOMENTS for index in table.all_of(key))
    return any(readings(table.shown(row, index)) for index in indices)


def settle_statuses(table: Table) -> set[int]:
    """Leaves out the cancelled orders, and gives the rows of those that are not yet done."""
    cancelled, unfinished = set(), set()
    for index in table.all_of("status"):
        table.columns["status"] = index  # `meanings` reads one column of a key
        meanings = table.meanings("status", Vocabulary(STATUSES, guess_status))
        for row, text in zip(table.rows, table.texts("status"), strict=True):
            if (meaning := meanings[text] or DONE) == CANCELLED:
                cancelled.add(row)
            elif meaning == OPEN:
                unfinished.add(row)
    count = format_number(len(cancelled))
    table.leave_out(cancelled, Message("Cancelled orders were left out: {count}.", count=count))
    return unfinished


def settle_kinds(
    table: Table, earlier: Mapping[str, Work], unfinished: set[int]
) -> dict[str, Work]:
    """The meanings by `name_key`. An open order has had its failure, but no replacement yet."""
    if "kind" not in table:
        table.warn(Message("No column gives the kind of work, so every row counts as a failure."))
        return {"": Work.FAILURE}

    def guess(text: str) -> str | None:
        work = earlier.get(name_key(text)) or guess_work(text)
        return work and _MEANINGS[work]

    known = {meaning: work for work, meaning in _MEANINGS.items()}
    vocabulary = Vocabulary({meaning: work.label for meaning, work in known.items()}, guess)
    works = {text: known[each] for text, each in table.meanings("kind", vocabulary).items() if each}
    waiting = [
        row
        for row in unfinished.intersection(table.rows)
        if works.get(table.text(row, "kind")) in (Work.PLANNED, Work.INSTALLATION)
    ]
    count = format_number(len(waiting))
    message = Message("Planned orders that are not yet done were left out: {count}.", count=count)
    table.leave_out(waiting, message)
    return {name_key(text): work for text, work in works.items()}


def rows_above(table: Table, key: str, blank: list[bool]) -> list[int]:
    """For each of the table's rows, the place of the one whose cell counts for it."""
    places = list(range(len(blank)))
    if not any(blank):
        return places
    label, rows = table.schema.by_key[key].label, list(compress(table.rows, blank))
    text = Message(
        "“{name}” is blank in some rows: {rows}. A blank may mean the same as above.",
        name=label,
        rows=row_list(rows),
    )
    choices = {LEAVE_OUT: Message("Leave them out"), "above": Message("As in the row above")}
    title = Message("Rows without “{name}”", name=label)
    if table.ask(Question(f"blank-{key}", title, text, choices, default=LEAVE_OUT)) == "above":
        for place in compress(range(1, len(blank)), blank[1:]):
            places[place] = places[place - 1]
    return places


def settle_doubles(table: Table) -> Steps[None]:
    """With only a date and a name, two equal rows may well be two failures on one day."""
    seen, doubles = set(), []
    for done, row in enumerate(table.rows):
        if done % ROWS_PER_STEP == 0:
            yield done / len(table.rows)
        if (cells := "\t".join(map(cell_text, table.grid.rows[row - 1])).rstrip()) in seen:
            doubles.append(row)
        seen.add(cells)
    if not doubles:
        return
    text = Message(
        "Rows that equal an earlier row in every cell ({count} in all): {rows}.",
        count=format_number(len(doubles)),
        rows=row_list(doubles),
    )
    choices = {"each": Message("Count each"), "once": Message("Count once")}
    default = "once" if "number" in table or "meter" in table else "each"
    question = Question("equal-rows", Message("Equal rows"), text, choices, default=default)
    if table.ask(question) == "once":
        table.leave_out(doubles, Message("{doubt} They were left out.", doubt=text))
    else:
        table.warn(Message("{doubt} They were read like the others.", doubt=text))
