"""Giving each row of a parts list one of our six levels, by its word or by its depth."""

from typing import TYPE_CHECKING

from reliability_gui.files.tables.doubts import Question, Vocabulary
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message, excerpt, join_list
from reliability_gui.model.unit import Level

if TYPE_CHECKING:
    from reliability_gui.files.machine.hierarchy import Node

# From the top down. A plant's own words only suggest a level; ours, marked True, state it.
_WORDS = (
    (Level.SYSTEM, True, "整机, machine"),
    (Level.SYSTEM, False, "产品, 设备, 成品, 机组, product, equipment, plant, top assembly"),
    (Level.SYSTEM, True, "system, 系统, 系统层"),
    (Level.FUNCTION, True, "function, 功能, 功能层"),
    (Level.FUNCTION, False, "subsystem, 子系统, 分系统, equipment unit"),
    (Level.MOTION, True, "motion, 运动, 主运动, 运动层"),
    (Level.MOTION, False, "assembly, assy, asm, module, subunit, 总成, 机构, 装置, 模块, 装配体"),
    (Level.SUB_MOTION, True, "sub-motion, 分运动, 子运动, 分运动层"),
    (Level.ACTION, True, "action, 元动作, 动作, 元动作层, meta-action"),
    (Level.PART, True, "部件"),
    (Level.ACTION, False, "subassembly, subassy, 组件, 分总成, 子装配, 合件, 子部件"),
    (Level.PART, True, "component, 零部件"),
    (Level.PART, False, "maintainable item, lru, subcomponent"),
    (Level.PART, True, "part, 零件"),
    (
        Level.PART,
        False,
        "标准件, 外购件, 自制件, 元件, 元器件, 备件, 易损件, piece part, spare part",
    ),
)
_RANKS = {squeezed(w): rank for rank, entry in enumerate(_WORDS) for w in entry[2].split(", ")}
_LOWEST = _RANKS["part"]
_BY_DEPTH = (Level.FUNCTION, Level.MOTION, Level.ACTION)


def rank_of_word(text: str) -> int | None:
    """How far down a word for a level is, as 部件 is below 子系统. None is no such word."""
    rank = _RANKS.get(squeezed(text))
    return None if rank is None else min(rank, _LOWEST)


def is_plant_word(text: str) -> bool:
    """Whether the text is a word for a level, but none of our own."""
    rank = _RANKS.get(squeezed(text))
    return rank is not None and not _WORDS[rank][1]


def _guess(text: str) -> str | None:
    rank = _RANKS.get(squeezed(text))
    return None if rank is None else _WORDS[rank][0].value


LEVELS = Vocabulary({level.value: level.label for level in Level}, _guess)


def rank_of(text: str, meaning: str) -> int:
    """The rank of a word that may have been given another meaning than its usual one."""
    return rank_of_word(text if _guess(text) == meaning else meaning) or 0


def is_stated(text: str, meaning: str) -> bool:
    """Whether the level is certain: one of our own words, or the user's choice."""
    return _guess(text) != meaning or _WORDS[_RANKS[squeezed(text)]][1]


def give_levels(table: Table, nodes: list["Node"], root_is_system: bool, strict: bool) -> None:
    """Gives a level to each of the nodes, which are in tree order.

    A word gives way where its parent could not hold that level, unless the table is `strict`
    and the word is one of our own.
    """
    inner = [node for node in nodes if node.children and node.level is None]
    first = 1 if root_is_system else 0
    deepest = max((node.depth for node in inner), default=-1) + 1 - first
    usual = _BY_DEPTH if deepest <= len(_BY_DEPTH) else tuple(Level)[1:-1]
    by_depth = {}
    for depth in sorted({node.depth for node in inner if node.depth >= first})[: len(Level)]:
        default = usual[depth - first] if depth - first < len(usual) else Level.PART
        examples = [node for node in inner if node.depth == depth][:3]
        title = Message("Assemblies at depth {depth}", depth=depth + 1 - first)
        by_depth[depth] = _ask(table, f"level-{depth + 1 - first}", title, examples, default)
    lowest = [node for node in nodes[first:] if not node.children and node.level is None]
    last = _ask(table, "level-lowest", Message("Lowest rows"), lowest[:3], Level.PART)
    for node in nodes:
        if node.above is None and root_is_system:
            node.level = Level.SYSTEM
            continue
        level = node.level or (by_depth.get(node.depth, Level.PART) if node.children else last)
        above = node.above.level if node.above else None
        fixed = strict and node.stated and not (level is Level.SYSTEM and not node.linked)
        if above and not above.can_hold(level) and not fixed:
            level, node.stated = above.below, False
        node.level = level


def _ask(table: Table, key: str, title: Message, examples: list["Node"], default: Level) -> Level:
    if not examples:
        return default
    text = Message(
        "The table does not say which level {examples} and their like are.",
        examples=join_list(f"“{excerpt(node.title, 30)}”" for node in examples),
    )
    choices = {level.value: level.label for level in Level if level is not Level.SYSTEM}
    return Level(table.ask(Question(key, title, text, choices, default=default.value)) or default)
