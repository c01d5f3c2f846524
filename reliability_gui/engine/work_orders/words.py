"""Finding the words that name a part in an order's free text, in English and in Chinese."""

import re
from collections import defaultdict
from collections.abc import Iterable

from reliability_gui.model.tree import Tree
from reliability_gui.model.work_orders import Order, name_key

_TOKEN = re.compile(r"[\u3400-\u9fff]|\d+|[^\W\d_\u3400-\u9fff]+")
_PLURAL = re.compile(r"(?<=\w\w[^s])s$|(?<=ch|sh|ss|\wx)es$")
_MODEL = re.compile(r"(?<=[\u3400-\u9fff])[a-z\d][\w\s./-]*$|\s+\S*\d\S*$|\s*\(.*\)$", re.ASCII)
_CHINESE = re.compile(r"[\u3400-\u9fff]{3,}$")

Tokens = tuple[str, ...]


def text_of(order: Order, is_linked: bool) -> str:
    """The cause is not searched, since it often names another part than the one that failed."""
    name = "" if is_linked else order.unit
    return " | ".join(filter(None, (name, order.symptom, order.description)))


class WordFinder:
    """Matches whole words, singular or plural. Of two that overlap, the longer one counts."""

    def __init__(self, words: Iterable[str]) -> None:
        self._singular: dict[str, str] = {}
        self._words: dict[Tokens, str] = {}
        lengths = defaultdict(set)
        for word in words:
            if tokens := self._tokens(word):
                self._words.setdefault(tokens, word)
                lengths[tokens[0]].add(len(tokens))
        self._lengths = {first: sorted(each, reverse=True) for first, each in lengths.items()}

    def found_in(self, text: str) -> tuple[str, ...]:
        tokens, found, reached = self._tokens(text), dict[str, None](), 0
        for start, token in enumerate(tokens):
            for length in self._lengths.get(token, ()):
                word = self._words.get(tokens[start : start + length])
                if word and min(start + length, len(tokens)) > reached:
                    found[word], reached = None, start + length
                    break
        return tuple(found)

    def _tokens(self, text: str) -> Tokens:
        known = self._singular
        return tuple(
            known.get(token)
            or known.setdefault(token, _PLURAL.sub("", token).removesuffix("e") or token)
            for token in _TOKEN.findall(name_key(text))
        )


def words_of(tree: Tree) -> dict[str, tuple[int, ...]]:
    """The units' names, and the shorter words that people use for them, with the units' ids.

    “电机轴承6208” is also “电机轴承” and “轴承”, and a “Fan belt” is also a “belt”.
    """
    names, short = defaultdict(list), defaultdict(list)
    for unit in tree:
        name = name_key(unit.name)
        if unit is tree.root or not name:
            continue
        names[name].append(unit.id)
        if not unit.children:
            bare = _MODEL.sub("", name) or name
            heads = (bare[-2:], bare[:-1][-2:]) if _CHINESE.search(bare) else bare.split()[-1:]
            for word in {bare, *heads}:
                short[word].append(unit.id)
    found = {word: ids for word, ids in short.items() if len(word) > 1} | names
    return {word: tuple(ids) for word, ids in found.items()}
