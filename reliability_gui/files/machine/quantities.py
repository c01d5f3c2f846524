"""How many pieces each row of a parts list stands for in one piece of its parent."""

import re

from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT, column_of
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message, excerpt

_BULK = re.compile(
    r"k?g|t|lbs?|oz|[mck]?m[23²³]?|ft|in|m?l|gal|千克|公斤|克|吨|米|毫米|厘米|平方米|立方米|升|毫升",
    re.I,
)
_NOT_A_COUNT = re.compile(
    r"rev|ver|sheet|page|weight|mass|grade|class|priorit|critical|severity|rank|status|type|group|"
    r"stock|spare|zone|版|页|张|重|等级|类|状态|优先|关键|库存|备件|组别"
)
TOTAL_HEADER = re.compile(r"total|^ext|rolled|总[数用计]|合计|累计")
_PER_MACHINE = re.compile(r"单[台机]|每台|整机|装机|per(?:machine|system)|cun")
_PER_PARENT = re.compile(r"per|qpa|单[件位]|分子")
_SETS = re.compile(
    r"[(（]\s*(?:共|[x×*])?\s*(\d{1,3})\s*(?:[套组台个件]|sets?|off|pcs|[x×])\s*[)）]$"
)
_TIMES = re.compile(r"(?:[(（]\s*[x×]\s*(\d{1,3})\s*[)）]|(?:(?<=\s)x|×)\s?(\d{1,2}))$")


def find_quantities(table: Table) -> None:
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


def per_base(table: Table, row: int, quantity: float) -> float:
    """An ERP gives the quantity for a batch of parents, as a numerator and a denominator."""
    base = table.number(row, "base_quantity") if "base_quantity" in table else None
    share = quantity / base if base and base > 0 else quantity
    return int(share) if share == int(share) else share


def settle_odd_quantities(table: Table, nodes: list[Node], uncounted: list[Node]) -> None:
    """Grease in kg and hose in metres are one piece each. Other odd quantities are asked about."""
    if is_own_form(table):
        return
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
        return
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
        node.dropped = node.dropped or answer == LEAVE_OUT
    if answer == "one":
        table.warn(Message("{doubt} Each counts as one piece.", doubt=text))


def count_assemblies(table: Table, nodes: list[Node]) -> None:
    """Gives quantities to the assemblies that have none, and makes all count in one parent."""
    if is_own_form(table):
        return
    for node in (node for node in nodes if node.children and "quantity" not in node.fields):
        if match := _SETS.search(node.title) or _TIMES.search(node.title):
            node.fields["quantity"] = max(1, int(match[match.lastindex or 1]))
            message = Message(
                "As its name says, “{name}” counts {count} times.",
                name=excerpt(node.title),
                count=node.fields["quantity"],
            )
            table.warn(message)
    if "quantity" in table:
        _settle_totals(table, nodes)


def _settle_totals(table: Table, nodes: list[Node]) -> None:
    """Two screws under two feeds are four screws, or two if the list counts in the whole machine.

    One quantity that is no multiple of its parent's proves the first.
    """
    totals: dict[Node | None, int] = {None: 1}  # if the list counts in the whole machine
    for node in nodes:
        totals[node] = node.fields.get("quantity", totals[node.above]) if node.above else 1
    below = [n for n in nodes if totals[n.above] > 1 and "quantity" in n.fields]
    if not below:
        return
    index = table.columns["quantity"]
    header = squeezed(table.layout.header(index))
    is_total = bool(TOTAL_HEADER.search(header))
    odd = next((node for node in below if totals[node] % totals[node.above]), None)
    if odd and not is_total:
        return
    example = odd or below[0]
    assert example.above is not None
    text = Message(
        "“{parent}” is there {count} times, and “{child}” under it has the quantity {quantity}. "
        "That may be the number in each, or in the whole machine.",
        parent=excerpt(example.above.title),
        count=totals[example.above],
        child=excerpt(example.title),
        quantity=totals[example],
    )
    choices = {"parent": Message("In each parent"), "machine": Message("In the whole machine")}
    doubted = _PER_MACHINE.search(header) or (odd and is_total)
    default = None if doubted else "machine" if is_total else "parent"
    question = Question("quantities", Message("Quantities count"), text, choices, default=default)
    answer = table.ask(question, example.row, "quantity")
    if answer and not (answer == "parent" and _PER_PARENT.search(header)):
        table.warn(Message("{doubt} It was taken as: {unit}.", doubt=text, unit=choices[answer]))
    for node in below if answer == "machine" else ():
        if totals[node] % totals[node.above]:
            message = Message(
                "{quantity} pieces cannot be shared equally among {count} parents.",
                quantity=totals[node],
                count=totals[node.above],
            )
            table.refuse(table.error(message, node.row, "quantity"))
        node.fields["quantity"] = max(1, int(totals[node] // totals[node.above]))
