"""A parts list with one column a level, in which a row names the units above it too."""

from itertools import pairwise

from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, Message, excerpt


def name_by_tiers(table: Table, nodes: list[Node]) -> None:
    """Gives a row without a name that of its lowest level."""
    for node in nodes:
        if not node.fields.get("name"):
            node.fields["name"] = next(filter(None, reversed(_names(table, node))), "")


def link_by_tiers(table: Table, nodes: list[Node]) -> list[Node]:
    """The top nodes. A row's values belong to the lowest unit that it names.

    A blank cell stands for the name above it, until a column to its left changes. In a column
    that repeats its names, or merges them, a blank is a level that is skipped.
    """
    lines = [_names(table, node) for node in nodes]
    width = len(lines[0])
    repeating = [_repeats(lines, tier) for tier in range(width)]
    top = Node(None, {})
    known: dict[tuple[int, int, str], Node] = {}  # by the parent's identity, the tier and the name
    held = [""] * width
    for node, names in zip(nodes, lines, strict=True):
        named = bool(node.fields.get("name") or (width == 1 and node.title))
        lowest = width if named else max((t for t, name in enumerate(names) if name), default=width)
        if named and node.fields.get("name") == next(filter(None, reversed(names)), None):
            lowest = max(tier for tier, name in enumerate(names) if name)
        above, changed = top, False
        for tier, own in enumerate(names):
            name = own or ("" if changed or repeating[tier] or tier > lowest else held[tier])
            changed, held[tier] = changed or name != held[tier], name
            if name and tier < lowest:
                if (id(above), tier, name) not in known:
                    known[id(above), tier, name] = Node(None, {"name": name})
                    above.adopt(known[id(above), tier, name])
                above = known[id(above), tier, name]
        if lowest < width:
            node.fields["name"] = names[lowest]
            earlier = known.get((id(above), lowest, names[lowest]))
            if earlier is not None and earlier.row is None:  # its parts came before its own row
                earlier.row, earlier.fields, earlier.figures = node.row, node.fields, node.figures
                continue
            known[id(above), lowest, names[lowest]] = node
        above.adopt(node)
        if "group_quantity" in table and above is not top:
            _count_group(table, node.row or 0, above)
    for node in top.children:
        node.above = None
    return top.children


def _count_group(table: Table, row: int, group: Node) -> None:
    """Each part's row may say how many there are of the assembly that it is in."""
    try:
        count = table.number(row, "group_quantity")
    except InputError as error:
        table.refuse(error)
        return
    if count is None:
        return
    if count % 1 or count < 1:
        table.refuse(table.error(Message("Must be a whole number."), row, "group_quantity"))
    elif group.fields.setdefault("quantity", int(count)) != count:
        message = Message(
            "Another row gives “{name}” the quantity {count}.",
            name=excerpt(group.title),
            count=group.fields["quantity"],
        )
        table.refuse(table.error(message, row, "group_quantity"))


def _names(table: Table, node: Node) -> list[str]:
    texts = (table.shown(node.row or 0, index) for index in table.all_of("tier"))
    return ["" if text.casefold() in PLACEHOLDERS else text for text in texts]


def _repeats(lines: list[list[str]], tier: int) -> bool:
    """Whether a name is written again for the next of its parts."""
    return any(
        line[tier]
        and line[tier] == before[tier]
        and (any(line[tier + 1 :]) or not line[tier + 1 :])
        for before, line in pairwise(lines)
    )
