"""Ratings, severity classes and probability levels, as cells write them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.model.fmeca import ProbabilityLevel, SeverityClass

GRADES: dict[str, list[SeverityClass] | list[ProbabilityLevel]] = {
    "severity_class": list(SeverityClass),
    "probability_level": list(ProbabilityLevel),
}
_WORDS = {
    "severity_class": (
        "catastrophic|灾难|灾难的|灾难性|灾难性的",
        "critical|致命|致命的|致命性",
        "marginal|moderate|中等|中等的|临界|临界的",
        "minor|negligible|轻度|轻度的|轻微|轻微的",
    ),
    "probability_level": (
        "frequent|经常|经常发生",
        "reasonablyprobable|probable|有时|有时发生",
        "occasional|偶然|偶然发生",
        "remote|很少|很少发生",
        "extremelyunlikely|unlikely|improbable|极少|极少发生",
    ),
}
STEPS = {
    mark: step
    for marks in (("I", "II", "III", "IV"), "1234", "一二三四", "ABCDE")
    for step, mark in enumerate(marks, 1)
}
_SIGNS = {"severity_class": r"IV|I{1,3}|[1-4]|[一二三四](?=[类级]|$)", "probability_level": "[A-E]"}
_ORDINAL = r"(?:category|class|level|cat\.?|第)?\s*"
_NOTE_FIRST = r"([^\d()]+?)\s*[(:=\s-]\s*({mark})[类级分]?\)?"
# After a number, these make it a range, a change or a frequency, and so no rating.
_NO_NOTE = re.compile(
    r"\W*(?:or|to|或|至|到)?\W*(?:\d+|[IV]+|[A-E])\W*$"
    r"|[.,]\d|\s*(?:%|/\s*\w|e[+-]?\d|(?:in|per|x|times?|ppm)\b|次)|\s*[-~–→>]+\s*\d+\b(?!%)",
    re.IGNORECASE,
)


class Mark(NamedTuple):
    """A rating, or the place of a class or a level among its kind, with the words beside it."""

    step: int
    note: str


def is_void(text: str) -> bool:
    return text.casefold() in PLACEHOLDERS


@lru_cache(maxsize=4096)
def rating_in(text: str) -> Mark | None:
    """The rating in 8, 8.0, “3 (visual)”, “8-严重” or “High (8)”. 3–4 and 2.5 have none."""
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    if re.fullmatch(r"\d(?:\.\d+)?[eE]\+?0?[0-2]", text) and float(text).is_integer():
        return Mark(int(float(text)), "")
    if found := re.fullmatch(r"(?:[SOD]\s*=?\s*)?(\d{1,4})(?!\d)(?:[.,]0+\b)?(.*)", text, re.S):
        return None if _NO_NOTE.match(found[2]) else Mark(int(found[1]), _note(found[2]))
    found = re.fullmatch(_NOTE_FIRST.format(mark=r"\d{1,2}"), text)
    return Mark(int(found[2]), _note(found[1])) if found and squeezed(found[1]) else None


@lru_cache(maxsize=4096)
def grade_in(text: str, key: str) -> Mark | None:
    """The mark of a class or a level in Ⅱ, II类, 2, “Critical (II)” or “B级”. I/II has none."""
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    leading = rf"{_ORDINAL}({_SIGNS[key]})(?![a-z\d])(.*)"
    if found := re.fullmatch(leading, text, re.IGNORECASE | re.S):
        return None if _NO_NOTE.match(found[2]) else Mark(STEPS[found[1].upper()], _note(found[2]))
    found = re.fullmatch(_NOTE_FIRST.format(mark=_SIGNS[key]), text)
    return Mark(STEPS[found[2]], _note(found[1])) if found else None


def grade(text: str, key: str, reverse: bool = False) -> str | None:
    """The class or level of a cell. A mark may be reversed, but a word such as Critical is not."""
    members = GRADES[key]
    if mark := grade_in(text, key):
        return members[-mark.step if reverse else mark.step - 1]
    name, named = squeezed(re.split("[(（]", text)[0]), zip(members, _WORDS[key], strict=True)
    return next((member for member, words in named if name in words.split("|")), None)


def _note(text: str) -> str:
    return text.strip().lstrip("分类级").strip(" ()-–—:=,.、")
