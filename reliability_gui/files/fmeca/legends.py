"""What a sheet's legend, headers and cells say about the direction and the length of its scales."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import fmean
from typing import NamedTuple

from reliability_gui.files.fmeca.marks import GRADES, STEPS
from reliability_gui.model.fmeca import MAX_RATING, SCALES

# The subject of each column that has a scale.
SUBJECTS = {key: key for key in SCALES} | {
    "severity_class": "severity",
    "probability_level": "occurrence",
}
_NAMES = {
    "severity": r"severity|\bsev\b|\bS\s*[:)]|严重度|严酷度|严重性",
    "detection": r"detection|detectability|\bdet\b|\(D\)|\bD\s*:\s*\d|探测度|检测度|难检度",
    "occurrence": r"occ(?:urr?[ea]nce|\b)|probability|likelihood|frequency|\bO\s*[:)]"
    "|发生度|频度|概率",
}
# The words for the good end of each scale, and then for its bad end.
_ENDS = {
    "severity": (
        r"no (?:\w+ )?(?:effect|impact)|negligible|minor|insignificant|slight|least severe"
        r"|not severe|无影响|没有影响|轻微|轻度|最轻|可忽略|不严重",
        r"catastroph|hazardous|fatal|death|critical|severe\b|灾难|致命|死亡|严重(?![度性])",
    ),
    "occurrence": (
        r"unlikely|improbable|rare|infrequent|seldom|never (?!det)"
        "|极少|很少|罕见|不可能发生|不发生",
        r"frequent|inevitable|very often|经常|频繁|必然发生",
    ),
    "detection": (
        r"(?<!not )(?<!不)(?:eas(?:y|ily)|obvious|(?:always|certain(?:ly)?|sure) (?:to )?"
        r"(?:be )?det|certain detection|容易|易于|肯定能|一定能|必定能)",
        r"undetect|(?:not|cannot|never|no) (?:be )?detect|(?:hard|difficult|impossible|unlikely) to"
        r"|无法|不能|不易|不容易|难以|很难",
    ),
}
# These words say something only where the scale is named. High detection is good.
_NAMED_ENDS = {
    "severity": (r"\b(?:low|lowest|none|best)\b|低", r"\b(?:high|highest|worst)\b|高"),
    "occurrence": (r"\b(?:low|lowest|remote|best)\b|低", r"\b(?:high|highest|certain|worst)\b|高"),
    "detection": (r"\b(?:certain|best)\b|肯定", r"\b(?:uncertain|impossible|remote|none|worst)\b"),
}
_MARK = re.compile(r"(?<![A-Za-z\d.])(10|\d|IV|I{1,3}|[A-E])(?![A-Za-z\d%]|\.\d)")
_RANGE = re.compile(r"(?<![\d./-])1\s*(?:-|–|~|to|至|到|\.\.\.?)\s*(10|[3-9])(?![\d./-])")
_NAME = re.compile("|".join(f"(?P<{key}>{words})" for key, words in _NAMES.items()), re.IGNORECASE)


class Clue(NamedTuple):
    step: int
    is_bad: bool
    text: str
    is_firm: bool  # a title such as “1 Critical pump” is a clue only beside one for the other end


class Legend:
    """The clues to each scale, by the key of its column."""

    def __init__(self) -> None:
        self.clues: dict[str, list[Clue]] = defaultdict(list)
        self._tops: dict[str | None, int] = {}  # by subject; None is for all

    def read(self, lines: Iterable[str], subject: str | None = None) -> None:
        """Takes in texts such as “Severity: 1 = none; 5 = catastrophic”."""
        for line in lines:
            named = subject
            for piece in re.split(r"[;,\n、。|]", unicodedata.normalize("NFKC", line[:2000])):
                for part in _parts(piece):
                    name = _NAME.search(part)
                    named = subject or (name.lastgroup if name else named)
                    if top := _RANGE.search(part):
                        self._tops[named] = int(top[1])
                    self._take(_RANGE.sub(" ", part), named, piece.strip())

    def add(
        self,
        key: str,
        step: int,
        words: str,
        text: str,
        is_named: bool = True,
        is_firm: bool = True,
    ) -> None:
        """Takes in that a step of one scale goes with these words."""
        subject = SUBJECTS[key]
        for good, bad in (_ENDS[subject], _NAMED_ENDS[subject])[: 1 + is_named]:
            for is_bad, pattern in enumerate((good, bad)):
                if re.search(pattern, words.casefold()):
                    self.clues[key].append(Clue(step, bool(is_bad), text, is_firm))
                    return

    def top(self, key: str) -> int | None:
        """The highest rating that the sheet states for a scale."""
        return self._tops.get(key) or self._tops.get(None)

    def against(self, key: str) -> Clue | None:
        """A clue that the scale runs the other way than the project's, if the clues say so."""
        clues = self.clues[key]
        good, bad = ([clue for clue in clues if clue.is_bad == end] for end in (False, True))
        if key in GRADES:  # the first class and the first level are the worst
            low, high, middle = good, bad, (len(GRADES[key]) + 1) / 2
            lone = [c for c in good if c.step == 1] + [c for c in bad if c.step > middle + 0.5]
        else:
            low, high, top = bad, good, self.top(key) or MAX_RATING
            lone = [c for c in bad if c.step == 1] + [c for c in good if c.step >= top]
        if low and high:
            is_reversed = fmean(c.step for c in low) < fmean(c.step for c in high)
            return min(low) if is_reversed else None
        return next((clue for clue in lone if clue.is_firm), None)

    def has_both_ends(self, key: str) -> bool:
        return len({clue.is_bad for clue in self.clues[key]}) == 2

    def _take(self, part: str, named: str | None, text: str) -> None:
        marks = _MARK.findall(part)
        marks = marks[1:] if len(marks) > 1 and marks[0] == "D" else marks
        if len(marks) != 1:
            return
        mark = marks[0]
        if mark.isdecimal():
            keys, step = [*SCALES, *["severity_class"] * (mark in STEPS)], int(mark)
        else:
            keys, step = ["probability_level" if mark in "ABCDE" else "severity_class"], STEPS[mark]
        for key in keys:
            is_own = named == SUBJECTS[key] or not mark.isdecimal()
            if is_own or named is None:
                self.add(key, step, part, text, is_own, bool(named) or "=" in part)


def _parts(piece: str) -> Iterator[str]:
    """A piece of a legend with several marks is cut before each of them."""
    starts = [found.start() for found in _MARK.finditer(_RANGE.sub(_blanks, piece))]
    if len(starts) < 2:
        yield piece
        return
    for start, end in zip([0, *starts], [*starts, len(piece)], strict=True):
        yield piece[start:end]


def _blanks(found: re.Match[str]) -> str:
    return " " * len(found[0])
