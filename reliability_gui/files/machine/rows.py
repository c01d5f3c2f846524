"""The values in the rows of a parts list, each row as one node that has no place in a tree yet."""

import re
from typing import Any

from reliability_gui.files.machine.columns import SPELLINGS
from reliability_gui.files.machine.depths import indent_of
from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.machine.lives import LIFE_COLUMNS, bare_life, read_life
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import ChoiceNeededError, cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT, column_of
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.model.base import MAX_TEXT
from reliability_gui.model.messages import InputError, Message, excerpt, join_list

NAMING = ("code", "name", "part_number", "tier")
_ROWS_PER_STEP = 500
_TOTAL = re.compile(
    rf"(?:grand)?(?:{'|'.join(TOTALS)})(?:cost|price|parts|金额|数量)?|.{{1,12}}[合小]计"
)
_SIGNATURE = re.compile(
    r"(?:编制|制表|审核|批准|校对|会签|日期|prepared by|checked by|approved by)\s*[:：]", re.I
)
_BULK = re.compile(
    r"k?g|t|lbs?|oz|[mck]?m[23²³]?|ft|in|m?l|gal|千克|公斤|克|吨|米|毫米|厘米|平方米|立方米|升|毫升",
    re.I,
)
_NOT_A_COUNT = re.compile(
    r"rev|ver|sheet|page|weight|mass|grade|class|priorit|critical|severity|rank|status|type|group|"
    r"stock|spare|zone|版|页|张|重|等级|类|状态|优先|关键|库存|备件|组别"
)


def is_own_form(table: Table) -> bool:
    """Whether the table has code, parent and level, as those that this program writes have."""
    return all(key in table for key in ("code", "parent", "level"))


def read_rows(table: Table) -> Steps[list[Node]]:
    if not any(key in table for key in NAMING):
        raise table.missing("name")
    _find_quantities(table)
    _keep_other_columns(table)
    _leave_out_totals(table)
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
                if key != "quantity" or isinstance(error, ChoiceNeededError) or is_own_form(table):
                    table.refuse(table.placed(error, row, key))
                else:
                    uncounted.append(node)
        node.fields["notes"] = _notes(table, row, notes)
        if has_figures:
            _add_life(table, node)
        if count % _ROWS_PER_STEP == 0:
            yield count / len(table.rows)
    return _settle_quantities(table, nodes, uncounted)


def _value(table: Table, node: Node, key: str) -> Any:
    row = node.row or 0
    if key == "life" and table.text(row, key)[:1].isdigit():
        node.figures = True
        return bare_life(table, row)
    value = SPELLINGS[key].read(table, row, key)
    node.figures |= key == "reliability" and value is not None and not is_own_form(table)
    if key in NAMING and "parent" not in table:
        return indent_of(value)[1]
    return value


def _add_life(table: Table, node: Node) -> None:
    try:
        life = read_life(table, node.row or 0)
    except InputError as error:
        table.refuse(error)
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


def _leave_out_totals(table: Table) -> None:
    gone = []
    for row in table.rows:
        texts = filter(None, map(cell_text, table.grid.rows[row - 1]))
        first = next(texts, "")
        labels = {first, *(table.shown(row, table.columns[k]) for k in NAMING if k in table)}
        is_total = any(len(text) < 30 and _TOTAL.fullmatch(squeezed(text)) for text in labels)
        placed = any(table.text(row, key) not in ("", first) for key in ("level", "parent"))
        if (is_total and not placed) or _SIGNATURE.match(first):
            gone.append(row)
    leave_out_remarks(table, gone)
    if not table.rows:
        raise table.error(Message("Every row is left out."))


def leave_out_remarks(table: Table, rows: list[int]) -> None:
    message = Message(
        "These rows hold only a remark or a total and were left out: {rows}.", rows=row_list(rows)
    )
    table.leave_out(rows, message)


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


def _find_quantities(table: Table) -> None:
    """Counting each part once would be badly wrong if the quantities have an unknown header."""
    if "quantity" in table or is_own_form(table):
        return
    sample = table.sample()
    for index in table.unused:
        texts, title = list(map(cell_text, column_of(sample, index))), table.layout.title(index)
        counts = [int(text) for text in texts if text.isdecimal() and len(text) < 5]
        if len(counts) < max(0.9 * len(texts), 0.4 * len(sample)) or max(counts, default=0) < 2:
            continue
        is_running = counts == sorted(set(counts)) and len(counts) > 2
        if sorted(counts)[len(counts) // 2] > 8 or is_running or _NOT_A_COUNT.search(title.lower()):
            continue
        text = Message(
            "No column is headed as the quantity, but “{name}” looks like one. Say whether it is.",
            name=title,
        )
        choices = {"yes": Message("Is the quantity"), "no": Message("Is something else")}
        question = Question(
            f"quantity-in-{index + 1}", Message("Column “{name}”", name=title), text, choices
        )
        if table.ask(question, table.layout.header_row) == "yes":
            table.use("quantity", index, say=False)
            return


def _settle_quantities(table: Table, nodes: list[Node], uncounted: list[Node]) -> list[Node]:
    """Grease in kg and hose in metres are one piece each. Other odd quantities are asked about."""
    if is_own_form(table):
        return nodes
    bulk = [node for node in nodes if _BULK.fullmatch(table.text(node.row or 0, "measure"))]
    for node in bulk:
        node.fields.pop("quantity", None)
    if bulk and "quantity" in table:
        rows = row_list(node.row or 0 for node in bulk)
        table.warn(
            Message("Material by weight or length counts as one piece: rows {rows}.", rows=rows)
        )
    odd = {node for node in nodes if (count := node.fields.get("quantity", 1)) % 1 or count < 1}
    odd |= set(uncounted) - set(bulk)
    if not odd:
        return nodes
    first = min(odd, key=lambda node: node.row or 0)
    text = Message(
        "Quantities such as “{text}” are no number of pieces: rows {rows}.",
        text=excerpt(table.shown(first.row or 0, table.columns["quantity"])),
        rows=row_list(node.row or 0 for node in odd),
    )
    choices = {"one": Message("Count one piece"), LEAVE_OUT: Message("Leave them out")}
    harmless = not any(node.fields.keys() & {"life", "reliability"} for node in odd)
    question = Question(
        "odd-quantities",
        Message("Odd quantities"),
        text,
        choices,
        default="one" if harmless else None,
    )
    answer = table.ask(question, first.row, "quantity")
    for node in odd:
        node.fields.pop("quantity", None)
        node.dropped = answer == LEAVE_OUT
    if answer == "one":
        table.warn(Message("{doubt} Each counts as one piece.", doubt=text))
    return nodes
