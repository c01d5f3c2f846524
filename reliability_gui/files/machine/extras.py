"""The rows of a parts list that are no part of the machine: totals, signatures and void items."""

import re

from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.hierarchy import NAMING, Node
from reliability_gui.files.machine.lives import series_rate
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.remarks import is_signature
from reliability_gui.files.tables.schema import is_figure, squeezed
from reliability_gui.files.tables.selection import leave_out_as_remarks, row_list
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.model.messages import Message, excerpt, join_list

_TOTAL = re.compile(
    rf"(?:grand|system|系统|整机)?(?:{'|'.join(TOTALS)}|汇总|总(?=.))"
    r"(?:cost|price|parts|failurerate|fit|mtbf|金额|数量|失效率|故障率|(?<!总))"
    r"|.{1,12}(?:[合小]计|汇总)|.{1,20}subtotal"
)
_OF_ALL = re.compile(r"total|sum|system|overall|machine|系统|整机|总|∑|σ", re.IGNORECASE)
_VOID = re.compile(
    r"obsolete|superseded|deleted|inactive|cancell?ed|alternat(?:iv)?e|substitute|option(?:al)?"
    r"|dn[pif]|not (?:fitted|installed|used)|do not (?:fit|populate|place)|reference only"
    r"|已?(?:作废|停用|删除|取消|淘汰|禁用)|替代[件料]?|代用件?|[选不]装件?|选配件?|随机备件",
    re.I,
)
_SAME = 0.005  # a total may differ from its rounded terms by this share


def _is_placed(table: Table, row: int, label: str = "") -> bool:
    return any(table.text(row, key) not in ("", label) for key in ("level", "parent"))


def leave_out_totals(table: Table) -> None:
    """The rows whose labels call them totals, and lines of comments, signatures or mere words."""
    naming = [index for key in (*NAMING, "position") for index in table.all_of(key)]
    gone = []
    for row in table.rows:
        texts = list(filter(None, map(cell_text, table.grid.rows[row - 1])))
        first = texts[0] if texts else ""
        labels = {first, *(table.shown(row, table.columns[k]) for k in NAMING if k in table)}
        is_comment = len(texts) == 1 and first.startswith("# ")
        is_nameless = len(texts) > 1 and not any(table.shown(row, index) for index in naming)
        is_words = is_nameless and not any(map(is_figure, texts)) and not _is_placed(table, row)
        is_total = any(len(text) < 30 and _TOTAL.fullmatch(squeezed(text)) for text in labels)
        is_remark = is_comment or is_words or is_signature(first)
        if is_remark or (is_total and not _is_placed(table, row, first)):
            gone.append(row)
    leave_out_as_remarks(table, gone)
    table.need_rows()


def without_sums(table: Table, nodes: list[Node]) -> list[Node]:
    """Leaves out the rows whose failure rate proves them to be the sum of the rows above."""
    kept, gone = [], []
    whole, section, count = 0.0, 0.0, 0
    for node in nodes:
        row, rate = node.row or 0, series_rate(node) if node.figures else 0.0
        is_sum = count > 1 and any(abs(rate - each) < _SAME * each for each in (whole, section))
        if is_sum and _may_be_a_sum(table, node):
            gone.append(row)
            section = 0.0
            continue
        kept.append(node)
        share = rate * node.fields.get("quantity", 1)
        whole, section, count = whole + share, section + share if rate else 0.0, count + bool(rate)
    leave_out_as_remarks(table, gone)
    return kept


def _may_be_a_sum(table: Table, node: Node) -> bool:
    row = node.row or 0
    if _is_placed(table, row) or table.text(row, "position") or row in table.grid.outline:
        return False
    uncounted = "quantity" in table and table.text(row, "quantity").casefold() in PLACEHOLDERS
    is_last = row == table.rows[-1]
    return (uncounted and is_last) or ((uncounted or is_last) and bool(_OF_ALL.search(node.title)))


def drop_void_items(table: Table, nodes: list[Node]) -> None:
    """Obsolete, alternative and optional items are in many lists, and seldom in the machine."""
    columns = () if is_own_form(table) else (*table.unused, *table.all_of("notes"))
    void = {
        node: word
        for index in columns
        for node in nodes
        if _VOID.fullmatch(word := table.shown(node.row or 0, index))
        if node.row not in table.grid.struck  # these have been asked about
    }
    if not void:
        return
    text = Message(
        "These rows are marked as {words}, so their parts may not be in the machine: {rows}.",
        words=join_list((f"“{excerpt(each)}”" for each in dict.fromkeys(void.values())), 6),
        rows=row_list(node.row or 0 for node in void),
    )
    choices = {"read": Message("Read them"), LEAVE_OUT: Message("Leave them out")}
    answer = table.ask(Question("void-rows", Message("Parts that may be absent"), text, choices))
    for node in void:
        node.dropped = node.dropped or answer == LEAVE_OUT
