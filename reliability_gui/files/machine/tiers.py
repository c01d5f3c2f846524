"""A parts list with one column a level, in which a row names the units above it too."""

from itertools import pairwise

from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.table import Table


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
    for node in top.children:
        node.above = None
    return top.children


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
