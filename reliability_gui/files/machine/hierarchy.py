"""From the rows of a parts list to a tree of nodes, by whichever sign of depth the list has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reliability_gui.files.machine import depths
from reliability_gui.files.machine.depths import Parents
from reliability_gui.files.machine.levels import LEVELS, is_stated, rank_of
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message
from reliability_gui.model.unit import Level

FLAT = "flat"
NAMING = ("code", "name", "part_number", "tier")  # a list needs one of these columns
_WAYS = {
    "numbers": Message("Dotted numbers"),
    "levels": Message("The level column"),
    "levels-upwards": Message("The level column, parts first"),
    "columns": Message("One column a level"),
    "indent": Message("Indentation"),
    "outline": Message("Excel's row groups"),
    "codes": Message("The start of the codes"),
    "sections": Message("Section headings"),
    FLAT: Message("None: a flat list"),
}
_MARK = re.compile(r"\d{0,2}|[^一-鿿]")
_NAMES = ("name", "code", "part_number")


@dataclass(eq=False)
class Node:
    """One unit to be. `row` is None for one that has no row, such as a system that is added."""

    row: int | None
    fields: dict[str, Any]
    children: list["Node"] = field(default_factory=list)
    above: "Node | None" = None
    depth: int = 0
    level: Level | None = None
    stated: bool = False  # whether the table states the level
    linked: bool = False  # whether the table names the parent
    figures: bool = False  # whether its life comes from bare figures, such as an MTBF
    heading: bool = False  # whether its row holds nothing but one text
    dropped: bool = False  # whether the user leaves it out, with all below it
    coded: bool = False  # whether the table gives the code
    duty: float | None = None  # the share of the machine's running time in which it runs

    @property
    def title(self) -> str:
        return next(filter(None, map(self.fields.get, _NAMES)), "")

    def adopt(self, child: "Node") -> None:
        self.children.append(child)
        child.above = self

    def walk(self) -> Iterator["Node"]:
        """This node and all below it in tree order, each with its depth set."""
        stack = [self]
        while stack:
            node = stack.pop()
            node.depth = node.above.depth + 1 if node.above else 0
            yield node
            stack.extend(reversed(node.children))


class Way(NamedTuple):
    """One reading of the hierarchy. One that is not `certain` is only offered."""

    parents: Parents
    certain: bool = True


def read_levels(table: Table, nodes: list[Node]) -> list[int] | None:
    """The depth that the level column gives each node. Words also give the nodes their levels."""
    if "level" not in table:
        return None
    texts = [table.text(node.row or 0, "level") for node in nodes]
    numbers = {text: depths.level_number(text) for text in set(texts)}
    if 2 * sum(numbers[text] is not None for text in texts) > len(texts):
        return _numbered_levels(table, nodes, texts, numbers)
    if not any(texts):
        return None
    blank = [node.row or 0 for node, text in zip(nodes, texts, strict=True) if not text]
    for row in blank:
        table.refuse(table.error(Message("A value is needed here."), row, "level"))
    meanings = table.meanings("level", LEVELS, blank=False)
    for node, text in zip(nodes, texts, strict=True):
        if meaning := meanings.get(text):
            node.level, node.stated = Level(meaning), is_stated(text, meaning)
    ranks = {text: rank_of(text, meanings.get(text) or Level.PART) for text in numbers}
    return [ranks[text] for text in texts]


def _numbered_levels(
    table: Table, nodes: list[Node], texts: list[str], numbers: dict[str, int | None]
) -> list[int]:
    found = [numbers[text] for text in texts]
    if found[0] is None:  # exports often leave the level of the product itself blank
        found[0] = -1
    for node, text, number in zip(nodes, texts, found, strict=True):
        if number is None:
            message = Message("“{text}” is no level number, as the others are.", text=text)
            cause = message if text else Message("A value is needed here.")
            table.refuse(table.error(cause, node.row, "level"))
    return [99 if number is None else number for number in found]


def find_ways(table: Table, nodes: list[Node], levels: list[int] | None) -> dict[str, Way]:
    """The readings that put at least one row under another, the most reliable first."""
    # A list that starts deep and ends at the top may put each assembly after its parts.
    rises = bool(levels and levels[0] > levels[-1] == min(levels[:-1]))
    ways = {
        "numbers": _by_numbers(table, nodes),
        "levels": Way(depths.by_depths(levels), not rises) if levels else None,
        "levels-upwards": Way(depths.upwards(levels), False) if levels and rises else None,
        "columns": _by_marks(table, nodes),
        "indent": _by_indents(table, nodes),
        "outline": _by_outline(table, nodes),
        "codes": _by_codes(table, nodes),
        "sections": _by_sections(table, nodes),
    }
    return {
        key: way
        for key, way in ways.items()
        if way and any(parent is not None for parent in way.parents)
    }


def choose_way(table: Table, ways: dict[str, Way], has_tiers: bool) -> str:
    """The way to read the hierarchy. Where the signs disagree or only hint at one, it is asked."""
    certain = [key for key in _WAYS if key in ways and ways[key].certain]
    if has_tiers and not {"numbers", "levels"} & set(certain):
        certain.insert(0, "columns")
    offered = [key for key in _WAYS if key in ways or key == FLAT or key in certain]
    default: str | None = certain[0] if certain else FLAT
    text = Message("This is what shows which row is under which.")
    if {"numbers", "levels"} <= set(certain) and (row := _first_difference(ways)) is not None:
        default, text = (
            None,
            Message(
                "The dotted numbers and the level column put rows under different parents, first "
                "in row {row}. Choose which to follow.",
                row=table.rows[min(row, len(table.rows) - 1)],
            ),
        )
    elif ways and not certain:
        default, text = (
            None,
            Message(
                "Some rows may be under others, but nothing proves it. Choose how to read them."
            ),
        )
    if len(offered) == 1:
        return FLAT
    choices = {key: _WAYS[key] for key in offered}
    question = Question("hierarchy", Message("Hierarchy from"), text, choices, default=default)
    return table.ask(question) or offered[0]


def _first_difference(ways: dict[str, Way]) -> int | None:
    """Numbers often start afresh below the first row, which is the machine itself."""
    pairs = enumerate(zip(ways["numbers"].parents, ways["levels"].parents, strict=True))
    return next((row for row, (a, b) in pairs if a != b and (a, b) != (None, 0)), None)


def _texts(table: Table, nodes: list[Node], key: str) -> list[str]:
    texts = (table.text(node.row or 0, key) for node in nodes)
    return ["" if text.casefold() in PLACEHOLDERS else text for text in texts]


def _by_numbers(table: Table, nodes: list[Node]) -> Way | None:
    """Also makes the numbers the codes of rows that have none."""
    for key in ("position", "code"):
        if key not in table or not depths.is_dotted(list(filter(None, _texts(table, nodes, key)))):
            continue
        numbers = depths.mended_numbers(_texts(table, nodes, key))
        if key == "code" or ("code" not in table and len(set(numbers)) == len(numbers)):
            for node, number in zip(nodes, numbers, strict=True):
                node.fields["code"] = number
        parents = depths.by_codes(numbers)
        # A row without a number is a part of the last numbered one, unless it heads the list.
        last = None
        for row, number in enumerate(numbers):
            last, parents[row] = (row, parents[row]) if number else (last, last)
        return Way(parents, all(numbers[1:]))
    return None


def _by_codes(table: Table, nodes: list[Node]) -> Way | None:
    """Codes such as W1-PMP-DRV. Part numbers can start alike by chance, so most rows must fit."""
    for key in ("code", "part_number", "position"):
        codes = _texts(table, nodes, key)
        if not all(codes) or (key != "part_number" and len(set(codes)) < len(codes)):
            continue
        parents = depths.by_codes(codes)
        tops = parents.count(None)
        if 2 * tops <= len(codes):
            certain = key == "code" or tops == 1 or depths.in_tree_order(parents)
            if key == "part_number" and parents[0] is None and tops > 1:
                return Way(placed := depths.with_strangers(parents), certain and placed == parents)
            return Way(parents, certain)
        if key == "code" and tops < len(codes):
            return Way(parents, certain=False)
        parents = depths.by_prefixes(codes)
        tops = parents.count(None)
        if 2 * tops <= len(codes) > 2 and not depths.is_running_number(codes):
            regular = len({len(code) for code in codes}) > 1 and depths.in_tree_order(parents)
            if tops == 1 or depths.in_tree_order(parents):
                return Way(parents, tops == 1 or regular)
    return None


def _by_marks(table: Table, nodes: list[Node]) -> Way | None:
    """Columns 1, 2, 3, in one of which each row has a cross or its level's number."""
    tiers = table.all_of("tier")
    if not tiers or has_named_tiers(table):
        return None
    rows = (node.row or 0 for node in nodes)
    found = [next((n for n, i in enumerate(tiers) if table.shown(r, i)), len(tiers)) for r in rows]
    return Way(depths.by_depths(found))


def has_named_tiers(table: Table) -> bool:
    """Whether the columns for the levels hold names, and not only marks."""
    texts = {table.shown(row, i) for i in table.all_of("tier") for row in table.rows[:500]}
    named = any(key in table for key in _NAMES)
    return "tier" in table and not (named and all(map(_MARK.fullmatch, texts)))


def _by_indents(table: Table, nodes: list[Node]) -> Way | None:
    grid = table.grid
    for index in (table.columns[key] for key in (*_NAMES, "position") if key in table):
        found = []
        for row in (node.row or 0 for node in nodes):
            line = grid.rows[row - 1]
            cell = line[index] if index < len(line) else ""
            blanks = depths.indent_of(cell)[0] if isinstance(cell, str) else 0
            found.append(2 * grid.indents.get((row, index), 0) + blanks)
        indented = len(found) - found.count(min(found))
        if indented and found[0] == min(found):
            # A stray space before a few names is no hierarchy.
            stray = max(found) - min(found) == 1 and 2 * indented < len(found)
            if not (stray and 10 * indented < len(found)):
                return Way(depths.by_depths(found), not stray)
    return None


def _by_outline(table: Table, nodes: list[Node]) -> Way | None:
    found = [table.grid.outline.get(node.row or 0, 0) for node in nodes]
    if found[0] > found[-1] == min(found):  # Excel's default: each group's own row is below it
        return Way(depths.upwards(found))
    return Way(depths.by_depths(found))


def _by_sections(table: Table, nodes: list[Node]) -> Way | None:
    numbers = _texts(table, nodes, "position")
    if all(numbers) and (parents := depths.by_numbering(numbers)):
        return Way(parents)
    headings = [node.heading for node in nodes]
    return Way(depths.by_depths([not each for each in headings])) if headings[0] else None


def link(nodes: list[Node], parents: Parents) -> list[Node]:
    """Puts the nodes under their parents, and gives those that have none."""
    for node, parent in zip(nodes, parents, strict=True):
        if parent is not None:
            nodes[parent].adopt(node)
    return [node for node in nodes if node.above is None]
