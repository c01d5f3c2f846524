"""A parts list whose rows name their parents, in any order."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace

from reliability_gui.files.machine.hierarchy import Node
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt, join_list
from reliability_gui.model.numbers import format_number
from reliability_gui.model.tree import MAX_DEPTH, MAX_UNITS

_NO_PARENT = re.compile(r"0+|-1|root|top|根|顶层", re.IGNORECASE)


def loose(code: str) -> str:
    return unicodedata.normalize("NFKC", code).casefold()


def too_many_units() -> LimitError:
    limit = format_number(MAX_UNITS)
    return LimitError(Message("A machine can have at most {limit} units.", limit=limit))


def link_by_parents(table: Table, nodes: list[Node], parents_may_be_absent: bool) -> list[Node]:
    """The top nodes. A parent is named by whichever of code, part number, item and name fits."""
    column = "parent" if "parent" in table else "parent_name"
    named = [node.fields.get("parent") or table.text(node.row or 0, column) for node in nodes]
    heading = table.schema.match(table.layout.header(table.columns[column]))
    if heading and heading.key == "tier":  # an assembly is named once, beside its first part
        for place in range(1, len(named)):
            named[place] = named[place] or named[place - 1]
    key, own = _identifiers(table, nodes, named)
    exact, alike = _places(own), _places(list(map(loose, own)))
    tops: list[Node] = []
    absent: dict[str, list[Node]] = defaultdict(list)
    has_top = any(name.casefold() in PLACEHOLDERS for name in named)
    for place, (node, name) in enumerate(zip(nodes, named, strict=True)):
        places = (exact.get(name) or alike.get(loose(name))) if name else None
        if places and (has_top or places != [place]):
            # Of a part that occurs twice, the rows below belong to the one that they follow.
            nodes[places[max(0, bisect_left(places, place) - 1)]].adopt(node)
            node.linked = True
        elif places or name.casefold() in PLACEHOLDERS or _NO_PARENT.fullmatch(name):
            tops.append(node)
        else:
            absent[name].append(node)
    if parents_may_be_absent:
        tops = [node for node in nodes if node.above is None]
    elif len(absent) == 1 and not tops and not any(node.stated for node in nodes):
        tops = [_product(table, key, *absent.popitem())]
    else:
        for name, (node, *_) in absent.items():
            message = Message("No row has the code “{code}”.", code=excerpt(name))
            table.refuse(table.error(message, node.row, column))
        tops += [node for group in absent.values() for node in group]
    reached = {id(node) for top in tops for node in top.walk()}
    if lost := next((node for node in nodes if id(node) not in reached), None):
        raise _circle(table, lost, column)
    repeats = [[nodes[place] for place in places] for places in exact.values() if places[1:]]
    _refuse_nested(table, repeats, column)
    _fill_repeats(table, repeats)
    return tops


def _identifiers(table: Table, nodes: list[Node], named: list[str]) -> tuple[str, list[str]]:
    wanted = set(map(loose, named)) - {""}
    keys = [key for key in ("code", "part_number", "position", "name") if key in table]
    found = {key: [table.text(node.row or 0, key) for node in nodes] for key in keys}
    key = max(keys, key=lambda key: len(wanted & set(map(loose, found[key]))))
    if key == "position" and "code" not in table:
        for node, code in zip(nodes, found[key], strict=True):
            node.fields["code"] = code
    return key, found[key]


def _places(names: list[str]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = defaultdict(list)
    for place, name in enumerate(names):
        if name:
            places[name].append(place)
    return dict(places)


def _product(table: Table, key: str, code: str, children: list[Node]) -> Node:
    """An export of parent and child has no row for the product itself."""
    name = table.text(children[0].row or 0, "parent_name")
    top = Node(None, {"name": name, "code" if key == "position" else key: code})
    for child in children:
        top.adopt(child)
    return top


def _refuse_nested(table: Table, groups: list[list[Node]], column: str) -> None:
    """An assembly that is one of its own parts would never end."""
    for group in groups:
        if path := _nested(set(group)):
            raise _circle_error(table, path, column)


def _nested(group: set[Node]) -> list[Node] | None:
    """The way up from one of the group to another, if there is one."""
    for node in group:
        path = [node]
        while (above := path[-1].above) is not None and len(path) <= MAX_DEPTH:
            path.append(above)
            if above in group:
                return path
    return None


def fill_by_part_numbers(table: Table, nodes: list[Node]) -> None:
    """An export by levels may also list an assembly's parts only where it first occurs."""
    numbers = [node.fields.get("part_number", "") for node in nodes]
    repeats = ([nodes[place] for place in places] for places in _places(numbers).values())
    groups = [
        [node for node in group if node.children or not (node.figures or "life" in node.fields)]
        for group in repeats
        if group[1:] and len({node.title for node in group}) == 1
    ]
    _fill_repeats(table, [group for group in groups if not _nested(set(group))])


def _fill_repeats(table: Table, groups: list[list[Node]]) -> None:
    """An assembly that is used twice has its parts listed once, and both need them."""
    sources = {
        id(node): source
        for group in groups
        if (source := next((each for each in group if each.children), None))
        for node in group
        if not node.children
    }
    waiting = [node for group in groups for node in group if id(node) in sources]
    if waiting:
        names = join_list(dict.fromkeys(f"“{excerpt(node.title)}”" for node in waiting), 8)
        message = Message(
            "These assemblies occur more than once with their parts listed once, and each got "
            "those parts: {names}.",
            names=names,
        )
        table.warn(message)
    made = 0
    children = {id(n): list(n.children) for source in set(sources.values()) for n in source.walk()}
    stack = [(node, children[id(sources[id(node)])]) for node in waiting]
    while stack:
        node, below = stack.pop()
        for child in below:
            copy = replace(child, fields=dict(child.fields), children=[])
            node.adopt(copy)
            source = sources.get(id(child), child)
            stack.append((copy, children[id(source)]))
            if (made := made + 1) > MAX_UNITS:
                raise too_many_units()


def _circle(table: Table, node: Node, column: str) -> InputError:
    """Going up from a row that no top leads to must come round in a circle."""
    path: dict[Node, int] = {}
    while node not in path:
        path[node] = len(path)
        assert node.above is not None
        node = node.above
    return _circle_error(table, [*list(path)[path[node] :], node], column)


def _circle_error(table: Table, members: list[Node], column: str) -> InputError:
    circle = excerpt(" → ".join(n.fields.get("code") or n.title for n in members), 200)
    message = Message("The parents go round in a circle: {circle}.", circle=circle)
    return table.error(message, members[0].row, column)
