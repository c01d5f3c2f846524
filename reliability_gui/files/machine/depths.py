"""The ways in which a parts list shows which row is under which, each as the rows' parents.

Rows count from 0 here, and the parent of a top row is None.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

Parents = list[int | None]

_CHINESE_DIGITS = "零一二三四五六七八九十"
_LEVEL = re.compile(
    r"(?:level|lvl|lv|l|第|0(?=\.))?[\s._*+…·-]*(\d{1,2}|[零一二三四五六七八九十])\s*[级层阶]?[.…\s]*"
)
_MARKS = re.compile(r"[.+*>#•·-]{1,20}")
_DOTTED = re.compile(r"[A-Za-z]{0,3}\d{1,4}(?:[.,-]\d{1,4})*\.?")
_SEPARATORS = re.compile(r"[.,\-_/\\:>\s]+")
_INDENT = re.compile(r"[\s|│┃├└┣┗─━┬╰•·>]*(?:(?:[.\-+_`]{2,}|[.\-+](?=\s))[\s|│├└─]*)*")
# From the outside in: 一、 (一) 1 (1) a.
_NUMBERINGS = [
    re.compile(pattern)
    for pattern in (
        r"[一二三四五六七八九十]+[、.]?|[IVX]+\.?|[A-H]\.?",
        r"\([一二三四五六七八九十]+\)",
        r"\d+[、.]?",
        r"\d+\.\d+",
        r"\d+\.\d+\.\d+",
        r"\(?\d+\)",
        r"\(?[a-z]\)?\.?",
    )
]


def _narrow(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip()


def level_number(text: str) -> int | None:
    """The depth in 2, ..2, L2, 二级, C or ++. Excel turns the level .1 into 0.1."""
    text = _narrow(text).casefold()
    if match := _LEVEL.fullmatch(text):
        return int(match[1]) if match[1].isdigit() else _CHINESE_DIGITS.index(match[1])
    if len(text) == 1 and text in "abcdefgh":  # the indenture codes of parts catalogues
        return ord(text) - ord("a")
    return len(text) if _MARKS.fullmatch(text) else None


def by_depths(depths: Sequence[Any]) -> Parents:
    """Each row is under the nearest row above it that is less deep.

    Where only the last row is of the least depth, assemblies follow their parts instead.
    """
    if len(depths) > 1 and depths[-1] < min(depths[:-1]):
        return upwards(depths)
    return _in_order(depths, range(len(depths)))


def upwards(depths: Sequence[Any]) -> Parents:
    """Each row is under the nearest row below it that is less deep."""
    return _in_order(depths, range(len(depths) - 1, -1, -1))


def _in_order(depths: Sequence[Any], rows: range) -> Parents:
    parents: Parents = [None] * len(depths)
    path: list[int] = []
    for row in rows:
        while path and depths[path[-1]] >= depths[row]:
            path.pop()
        parents[row] = path[-1] if path else None
        path.append(row)
    return parents


def indent_of(text: str) -> tuple[int, str]:
    """The width of the blanks, dots or lines of a tree before a name, and the name itself."""
    match = _INDENT.match(text)
    assert match is not None
    if match.end() == len(text):
        return 0, text.strip()
    lead = match[0].expandtabs(4)
    return len(lead) + lead.count("\u3000"), text[match.end() :].strip()


def is_dotted(texts: Sequence[str], proven: bool = False) -> bool:
    """Whether these are numbers such as 1.2.3. Decimals can look so; `proven` rules them out."""
    if 10 * sum(bool(_DOTTED.fullmatch(_narrow(text))) for text in texts) < 8 * len(texts):
        return False
    parents = by_codes(mended_numbers(texts))
    linked = sum(parent is not None for parent in parents)
    if proven:
        return 2 * linked > len(texts) and in_tree_order(parents) and _counts_up(texts, parents)
    return linked > 0 and (2 * linked >= len(texts) or _counts_up(texts, parents))


def _counts_up(texts: Sequence[str], parents: Parents) -> bool:
    """Whether each first child is number 1, as decimals would be only by chance."""
    firsts = {parent: row for row, parent in reversed(list(enumerate(parents)))}
    ends = (_segments(texts[row])[-1] for parent, row in firsts.items() if parent is not None)
    return all(end.lstrip("0") == "1" for end in ends)


def mended_numbers(texts: Sequence[str]) -> list[str]:
    """Excel shortens 1.10 to 1.1. After 1.9, it can only have been 1.10."""
    mended, last = [], dict[str, int]()
    for text in texts:
        if match := re.fullmatch(r"(\d+)([.,])(\d+)", text):
            following = str(last.get(match[1], 0) + 1)
            number = following if following.rstrip("0") == match[3] else match[3]
            last[match[1]], text = int(number), match[1] + match[2] + number
        mended.append(text)
    return mended


def _segments(code: str) -> tuple[str, ...]:
    """The parts between separators, without the zeros that fill up 1.2.0."""
    parts = [part for part in _SEPARATORS.split(_narrow(code).casefold()) if part]
    while len(parts) > 1 and not parts[-1].strip("0"):
        parts.pop()
    return tuple(parts)


def by_codes(codes: Sequence[str]) -> Parents:
    """A row is under the one whose code is the longest start of its own, up to a separator."""
    return _by_starts([_segments(code) for code in codes])


def by_prefixes(codes: Sequence[str]) -> Parents:
    """The same without separators, as in 01, 0102 and, filled up with zeros, 1000, 1200, 1210."""
    keys = [_SEPARATORS.sub("", _narrow(code).casefold()) for code in codes]
    if len({len(key) for key in keys}) == 1:
        keys = [key.rstrip("0") or "0" for key in keys]
    return _by_starts(keys)


def _by_starts(keys: Sequence[Sequence[str]]) -> Parents:
    """A key that comes again stands for its latest row, as where each group counts from 1."""
    rows = {key: row for row, key in reversed(list(enumerate(keys)))}
    parents: Parents = []
    for row, key in enumerate(keys):
        starts = (key[:end] for end in range(min(len(key), 100) - 1, 0, -1))
        parents.append(next((rows[start] for start in starts if start in rows), None))
        rows[key] = row
    if keys and "".join(keys[0]).strip("0") == "" and any(p is not None for p in parents):
        return [None, *(0 if parent is None else parent for parent in parents[1:])]  # row 0 is top
    return parents


def with_strangers(parents: Parents) -> Parents:
    """A bought part has no drawing number of the family, and belongs with the row before it."""
    holders, placed = set(parents), list(parents)
    for row in range(1, len(parents)):
        if parents[row] is None and row not in holders:
            placed[row] = row - 1 if row - 1 in holders else placed[row - 1]
    return placed


def is_running_number(codes: Sequence[str]) -> bool:
    """Whether the codes mostly rise by one step, so that 1 before 10 to 19 means nothing."""
    numbers = [int(re.sub(r"\D", "", code)[-15:] or 0) for code in codes]
    steps = [after - before for before, after in pairwise(numbers)]
    return len(set(steps)) == 1 or (len(steps) > 8 and steps.count(1) > 0.85 * len(steps))


def by_numbering(texts: Sequence[str]) -> Parents | None:
    """Sections that are numbered 一, 二, with rows numbered 1, 2 in each."""
    depths = [
        next((n for n, style in enumerate(_NUMBERINGS) if style.fullmatch(_narrow(text))), -1)
        for text in texts
    ]
    return by_depths(depths) if min(depths) in (0, 1) else None


def in_tree_order(parents: Parents) -> bool:
    """Whether every row follows its parent, or the last unit below an elder sibling."""
    path: list[int] = []
    for row, parent in enumerate(parents):
        while path and path[-1] != parent:
            path.pop()
        if parent is not None and not path:
            return False
        path.append(row)
    return True
