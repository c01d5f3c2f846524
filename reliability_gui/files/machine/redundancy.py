"""What a parts list says of spare pieces that are built in, such as “1oo2” and “一用一备”."""

import re
from typing import NamedTuple

from reliability_gui.files.machine.form import is_own_form
from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT, column_of
from reliability_gui.files.tables.measures import plain
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message, excerpt

_DIGITS = str.maketrans("一二两三四五六七八九", "1223456789")
_N = r"(\d{1,3})"
_OUT_OF = re.compile(rf"\b{_N}[ -]?(?:oo|out[ -]of)[ -]?{_N}\b", re.ASCII)
_TAKE = re.compile(rf"{_N}中?[取选]{_N}")
_DUTY_AND_STANDBY = re.compile(
    rf"{_N}台?\s*(?:[用开主运]|duty|working|running)[\s,+/]*{_N}台?\s*(?:备|standby|spare)"
)
_SHORT = re.compile(rf"{_N}\s*(/|of|\+)\s*{_N}|n\s*\+\s*{_N}")
_STANDBY = re.compile(r"duty\s*/\s*standby|主备|互为备用|冷[储贮]?备|cold standby")
_PARALLEL = re.compile(r"并联|冗余|热备|parallel|redundant|hot standby")
_SERIES = re.compile(r"串联|series|无冗余|no|否|single|simplex|0|1")


class Redundancy(NamedTuple):
    """`needed` or `spare` is None where it is the rest of the pieces."""

    needed: int | None
    spare: int | None
    standby: bool = False


def in_words(text: str) -> Redundancy | None:
    """The redundancy that a text states beyond doubt, wherever in the text that stands."""
    text = plain(text[:200]).casefold().translate(_DIGITS)
    if match := _DUTY_AND_STANDBY.search(text):
        return Redundancy(int(match[1]), int(match[2]), standby=True)
    if match := _OUT_OF.search(text) or _TAKE.search(text):
        needed, pieces = sorted(map(int, match.groups()))
        return Redundancy(needed, pieces - needed, bool(_STANDBY.search(text)))
    return Redundancy(None, 1, standby=True) if _STANDBY.search(text) else None


def _in_own_column(text: str) -> Redundancy | None:
    if found := in_words(text):
        return found
    text = plain(text).casefold()
    if not (match := _SHORT.fullmatch(text)):
        return Redundancy(1, None) if _PARALLEL.fullmatch(text.removesuffix("系统")) else None
    if match[4]:
        return Redundancy(None, int(match[4]))
    first, second = int(match[1]), int(match[3])
    return Redundancy(first, second if match[2] == "+" else second - first)


def find_redundancy(table: Table) -> int | None:
    """The index of a column of remarks that states redundancy, if the user confirms it."""
    if "redundancy" in table or is_own_form(table):
        return None
    for index in (*table.unused, *table.all_of("notes")):
        texts = dict.fromkeys(
            map(cell_text, column_of(table.grid.rows[table.rows[0] - 1 :], index))
        )
        if not (said := next((t for t in texts if (r := in_words(t)) and r.spare), None)):
            continue
        title = table.layout.title(index)
        text = Message(
            "The column “{name}” has words such as “{text}”. Say whether they mean that the "
            "machine runs on when one of those pieces fails.",
            name=title,
            text=excerpt(said),
        )
        choices = {"yes": Message("They state redundancy"), "no": Message("All pieces are needed")}
        question = Question(
            f"redundancy-in-{index + 1}", Message("Column “{name}”", name=title), text, choices
        )
        if table.ask(question, table.layout.header_row) == "yes":
            if index in table.unused:
                table.use("notes", index, say=False)
            return index
    return None


def group_redundant(table: Table, nodes: list[Node], remarks: int | None) -> None:
    """Puts redundant pieces under a unit of their own that needs only some of them."""
    keys = {"redundancy", "spare_pieces", "needs", "standby"}
    if is_own_form(table) or (remarks is None and keys.isdisjoint(table.columns)):
        return
    unclear, groups = [], {}
    for node in (node for node in nodes if node.row and not node.heading):
        stated, is_clear = _stated(table, node, remarks)
        if stated and stated.spare != 0:
            holder = _holder(node, stated)
            is_clear = holder is not None
            if holder and holder is not node:
                groups[node] = holder
        if not is_clear:
            unclear.append(node)
    for above in {group.above for group in groups.values() if group.above}:
        above.children = [groups.get(child, child) for child in above.children]
    if groups:
        message = Message(
            "Redundant pieces were put under a unit that needs only some of them: rows {rows}.",
            rows=row_list(node.row or 0 for node in groups),
        )
        table.warn(message)
    if unclear:
        _ask_about(table, unclear)


def _stated(table: Table, node: Node, remarks: int | None) -> tuple[Redundancy | None, bool]:
    """What the row says, and whether that could be understood."""
    row, fields = node.row or 0, node.fields
    if remarks is not None and (found := in_words(table.shown(row, remarks))):
        return found, True
    text = table.text(row, "redundancy")
    if text.casefold() not in PLACEHOLDERS and not _SERIES.fullmatch(text.casefold()):
        return (found := _in_own_column(text)), found is not None
    if spare := table.number(row, "spare_pieces") if "spare_pieces" in table else None:
        return Redundancy(None, int(spare), standby=True), spare == int(spare)
    if node.children:  # there, Needs and Standby speak of the children
        return None, True
    needs, standby = fields.pop("needs", None), fields.pop("standby", False)
    if needs and needs != fields.get("quantity", 1):
        return Redundancy(needs, None, standby), True
    return None, not standby


def _holder(node: Node, stated: Redundancy) -> Node | None:
    """The unit that needs only some pieces: the node itself, or a new one above it."""
    quantity = node.fields.get("quantity", 1)
    of_children = quantity == 1 and bool(node.children)
    pieces = sum(c.fields.get("quantity", 1) for c in node.children) if of_children else quantity
    if "quantity" not in node.fields and not node.children and stated.needed and stated.spare:
        pieces = stated.needed + stated.spare
    needed = stated.needed or pieces - (stated.spare or 0)
    size = pieces if stated.spare is None else needed + stated.spare
    if not 0 < needed < size or pieces % size or (of_children and pieces != size):
        return None
    if of_children:
        node.fields |= {"needs": needed, "standby": stated.standby}
        return node
    if node.above is None:
        return None
    name = f"{node.title} ({needed}/{size})"
    fields = {"name": name, "quantity": pieces // size, "needs": needed, "standby": stated.standby}
    group = Node(None, fields, above=node.above)
    node.fields["quantity"] = size
    group.adopt(node)
    return group


def _ask_about(table: Table, nodes: list[Node]) -> None:
    text = Message(
        "These rows speak of redundancy, but do not say how many of their pieces are needed: "
        "{rows}. Redundancy can be set in the tree afterwards.",
        rows=row_list(node.row or 0 for node in nodes),
    )
    choices = {"series": Message("All pieces are needed"), LEAVE_OUT: Message("Leave them out")}
    question = Question("unclear-redundancy", Message("Unclear redundancy"), text, choices)
    answer = table.ask(question, nodes[0].row)
    for node in nodes:
        node.dropped = node.dropped or answer == LEAVE_OUT
    if answer == "series":
        table.warn(text)
