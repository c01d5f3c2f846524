"""The values in the rows of a parts list, each row as one node that has no place in a tree yet."""

from typing import Any

from reliability_gui.files.machine.columns import SPELLINGS
from reliability_gui.files.machine.depths import indent_of
from reliability_gui.files.machine.extras import drop_void_items, leave_out_totals, without_sums
from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.hierarchy import NAMING, Node
from reliability_gui.files.machine.lives import LIFE_COLUMNS, bare_life, read_life
from reliability_gui.files.machine.quantities import (
    find_quantities,
    per_base,
    settle_odd_quantities,
)
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import ChoiceNeededError, Unreadable, cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.base import MAX_TEXT
from reliability_gui.model.messages import InputError, Message, join_list

_ROWS_PER_STEP = 500


def read_rows(table: Table) -> Steps[list[Node]]:
    if not any(key in table for key in NAMING):
        raise table.missing("name")
    _warn_of_second_list(table)
    find_quantities(table)
    _keep_other_columns(table)
    leave_out_totals(table)
    keys = [key for key in table.columns if key in SPELLINGS and key not in ("level", "notes")]
    has_figures, notes = any(key in table for key in LIFE_COLUMNS), _captions(table)
    nodes, uncounted = [], []
    for count, row in enumerate(table.rows):
        node = Node(row, {})
        nodes.append(node)
        if text := _lone_text(table, row):
            node.heading, node.fields = True, {"name": indent_of(text[1])[1]}
            node.fields |= {"code": text[1], "name": ""} if text[0] == "code" else {}
            continue
        for key in keys:
            try:
                if (value := _value(table, node, key)) is not None:
                    node.fields[key] = value
            except InputError as error:
                if key != "quantity" or not _is_odd_quantity(table, row, error):
                    table.refuse(table.placed(error, row, key))
                else:
                    uncounted.append(node)
        node.fields["notes"] = _notes(table, row, notes)
        if has_figures or "duty" in table:
            _add_life(table, node)
        if count % _ROWS_PER_STEP == 0:
            yield count / len(table.rows)
    settle_odd_quantities(table, nodes, uncounted)
    drop_void_items(table, nodes)
    return without_sums(table, nodes) if has_figures else nodes


def _is_odd_quantity(table: Table, row: int, error: InputError) -> bool:
    """Whether the cell is such as “as required”, and no fault that the user must mend."""
    line, index = table.grid.rows[row - 1], table.columns["quantity"]
    is_fault = isinstance(error, ChoiceNeededError) or isinstance(line[index], Unreadable)
    return not (is_fault or is_own_form(table) or error.place.field == "base_quantity")


def _warn_of_second_list(table: Table) -> None:
    """Reading one of two lists that stand side by side would lose half of the machine."""
    headers = [header for header in table.layout.headers if header]
    half = len(headers) // 2
    if half > 1 and headers[:half] == headers[half:]:
        table.warn(
            Message(
                "The headers occur twice, as if two lists stood side by side. Only one of them "
                "can be read; put the second below the first to read both."
            ),
            first=True,
        )


def _value(table: Table, node: Node, key: str) -> Any:
    row = node.row or 0
    if key == "life" and table.text(row, key)[:1].isdigit():
        node.figures = True
        return bare_life(table, row)
    value = SPELLINGS[key].read(table, row, key)
    node.figures |= key == "reliability" and value is not None and not is_own_form(table)
    if key == "quantity" and value is not None:
        return per_base(table, row, value)
    if key in NAMING and "parent" not in table:
        return indent_of(value)[1]
    return value


def _add_life(table: Table, node: Node) -> None:
    try:
        life = read_life(table, node.row or 0, node.fields.get("quantity", 1))
        node.duty = table.figures.share(node.row or 0, "duty") if "duty" in table else None
    except InputError as error:
        table.refuse(error if error.place.row else table.placed(error, node.row, "duty"))
        return
    if life and "life" in node.fields:
        table.warn(Message("Where a row has a distribution under “Life”, that one was used."))
    elif life:
        node.fields["life"], node.figures = life, True
        if node.fields.pop("reliability", None) is not None:
            table.warn(Message("Where a row has a life, its reliability follows from that life."))


def _captions(table: Table) -> dict[int, str]:
    """For each column that is kept as notes, its header, unless that only says “Notes”."""
    captions = {}
    for index in table.all_of("notes"):
        known = table.schema.match(table.layout.header(index))
        captions[index] = (
            "" if known and known.key in ("notes", "name") else table.layout.title(index)
        )
    return captions


def _notes(table: Table, row: int, captions: dict[int, str]) -> str:
    lines = []
    for index, caption in captions.items():
        if text := table.shown(row, index):
            lines.append(f"{caption}: {text}" if caption else text)
    return "\n".join(lines)[:MAX_TEXT]


def _lone_text(table: Table, row: int) -> tuple[str | None, str] | None:
    """The key and the text of a row's only cell, if that could be a heading or a remark."""
    line = table.grid.rows[row - 1]
    filled = [(index, text) for index, cell in enumerate(line) if (text := cell_text(cell))]
    if len(filled) != 1 or (key := table.layout.keys.get(filled[0][0])) == "tier":
        return None
    is_words = any(map(str.isalpha, filled[0][1])) and key not in ("parent", *LIFE_COLUMNS)
    return (key, filled[0][1]) if is_words and len(table.layout.keys) > 1 else None


def _keep_other_columns(table: Table) -> None:
    if not (unused := table.unused):
        return
    text = Message(
        "These columns are not used: {names}. Their text can be kept in each unit's notes.",
        names=join_list((f"“{table.layout.title(index)}”" for index in unused), 12),
    )
    choices = {LEAVE_OUT: Message("Leave them out"), "notes": Message("Keep them as notes")}
    question = Question("other-columns", Message("Other columns"), text, choices, default=LEAVE_OUT)
    if table.ask(question) == "notes":
        for index in unused:
            table.use("notes", index, say=False)
