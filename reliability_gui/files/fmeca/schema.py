"""Which column of a worksheet is which: by its header, its place among the others and its cells."""

import re
from collections.abc import Mapping, Sequence

from reliability_gui.files.fmeca import headers as wording
from reliability_gui.files.fmeca.columns import (
    AFTER_LABELS,
    DOUBTFUL_CLASSES,
    DOUBTFUL_RATINGS,
    worksheet_columns,
)
from reliability_gui.files.fmeca.marks import grade, grade_in, is_void, rating_in
from reliability_gui.files.fmeca.products import proven_by_rpn
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.schema import Column, Rows, is_numeric
from reliability_gui.files.tables.stacked import Heading, StackedSchema
from reliability_gui.files.tables.table import Table
from reliability_gui.model.cached import cached_property
from reliability_gui.model.fmeca import MAX_RATING, SCALES

_SAMPLE_ROWS = 300
_IN_WORDS = {
    "severity": "severity_class",
    "occurrence": "probability_level",
    "detection": "detection_method",
}
_IN_NUMBERS = {words: rating for rating, words in _IN_WORDS.items()}
_TIMED = (*AFTER_LABELS, "severity_class", "probability_level")
_CONTROLS = ("compensation", "detection_method")
# A long header is known by its subject only for these: “Name of the author” is no unit's name.
_SUBJECTS = (*_TIMED, *_CONTROLS, "mode", "cause", "end_effect", "function", "action", "kept")
_CODE = re.compile(r"[A-Za-z]{0,3}[-.]?\d[\d.,-]*")
_AFTER = "_after"


class WorksheetSchema(StackedSchema):
    hidden_rows = "read"

    def match(self, header: str) -> Column | None:
        """Also ``Potential Effect(s) of Failure``, ``1. Severity (S) of FE`` and ``改进后 O``."""
        return self.by_key.get(self.key_of((header,)) or "")

    def key_of(self, heading: Heading) -> str | None:
        if heading not in self._keys:
            self._keys[heading] = self._key_of(tuple(map(wording.tidy, heading)))
        key = self._keys[heading]
        return key and (key if key in self.by_key else key.removesuffix(_AFTER))

    def weight(self, heading: Heading) -> int:
        """A row of groups counts for the header where it tells before from after."""
        return (self._keys.get(heading) or "").endswith(_AFTER)

    @cached_property
    def _keys(self) -> dict[Heading, str | None]:
        """A class, a level or a control may be marked as after here, though it has no such key."""
        return {}

    def _key_of(self, texts: Heading) -> str | None:
        if not texts:
            return None
        joined = (self._named_key(" ".join(texts[start:])) for start in range(len(texts) - 1))
        key = next(filter(None, joined), None) or self._own_key(texts[-1])
        # “Revised: 5 May” in a title block is not the name of a group.
        groups = [text for text in texts[:-1] if not re.search(r"[:：]\s*$|[:：].*\d\d", text)]
        if key in (*_TIMED, *_CONTROLS) and not wording.is_before(texts[-1]):
            nearest = [text for text in groups if wording.is_after(text) or wording.is_before(text)]
            if nearest and wording.is_after(nearest[-1]):
                return f"{key}{_AFTER}"
        return key

    def _own_key(self, text: str) -> str | None:
        if key := self._named_key(text):
            return key
        for part in wording.languages(text) or [text]:
            if (key := wording.by_opening(part)) is not None:
                return key or None
            if len(part) > 1 and (key := self._named_key(part)):
                return self._timed(key, text)
            if (key := self._named_key(wording.subject(part))) in _SUBJECTS and len(part) > 1:
                return self._timed(key, text)
        return None

    def _named_key(self, text: str) -> str | None:
        if key := self._spelt(text):
            return self._timed(key, text)
        key = self._spelt(wording.timeless(text))
        return self._timed(key, text) if key in _TIMED else None

    def _timed(self, key: str, text: str) -> str:
        return f"{key}{_AFTER}" if key in _TIMED and wording.is_after(text) else key

    def _spelt(self, text: str) -> str | None:
        """By one of its names, or by two side by side, as in 严重度S."""
        names = list(wording.spellings(text))
        if column := next(filter(None, map(self.names.get, names)), None):
            return column.key
        for name in {name for name in names if 2 < len(name) < 50}:
            for cut in range(1, len(name)):
                first, second = self.names.get(name[:cut]), self.names.get(name[cut:])
                if first and second and second.key in (first.key, _IN_NUMBERS.get(first.key)):
                    return second.key
        return None

    def settle(self, found: dict[int, str], headings: list[Heading], data: Rows) -> dict[int, str]:
        texts = {
            index: [t for t in map(cell_text, column_of(data[:_SAMPLE_ROWS], index)) if t]
            for index in found
        }
        keys = {}
        for index in found:
            key = self._keys[headings[index]] or ""
            cells = [text for text in texts[index] if not is_void(text)]
            if base := _by_content(key.removesuffix(_AFTER), headings[index][-1], cells):
                keys[index] = base + _AFTER * key.endswith(_AFTER)
        _place_units(keys, headings, texts)
        _place_ratings(keys, headings)
        settled: dict[int, str] = {}
        for index, key in keys.items():
            rival = next((other for other, held in settled.items() if held == key), None)
            if key not in self.by_key:
                continue
            if rival is None or self.by_key[key].repeats:
                settled[index] = key
            elif self.is_main_name(headings[index][-1]) > self.is_main_name(headings[rival][-1]):
                settled[index] = settled.pop(rival)
        return settled

    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        hints = {index: self.rating_named(header) for index, header in enumerate(headers)}
        return proven_by_rpn(found, hints, sample, chosen)

    def rating_named(self, header: str) -> str | None:
        """The one of the `SCALES` that a header suggests, in numbers or in words."""
        key = (self.key_of(tuple(header.split(" / "))) or "").removesuffix(_AFTER)
        return key if key in SCALES else _IN_NUMBERS.get(key)


def worksheet_schema() -> WorksheetSchema:
    return WorksheetSchema(worksheet_columns())


def rekey(table: Table, index: int, key: str, say: bool = False) -> None:
    """Gives a column another key, once the machine or the user has shown what it holds."""
    table.use(key, index, say)
    table.columns = {key: index for index, key in sorted(table.layout.keys.items(), reverse=True)}


def _by_content(key: str, header: str, cells: list[str]) -> str | None:
    """Ratings are numbers. Classes, levels and methods are mostly not."""
    steps = [mark.step for mark in map(rating_in, cells) if mark]
    numbers = sum(bool(rating_in(cell)) or is_numeric(cell) for cell in cells)
    rated = 2 * sum(step <= MAX_RATING for step in steps) > len(cells)
    if key == "occurrence" and cells and not rated and wording.is_among(header, DOUBTFUL_RATINGS):
        return _IN_WORDS[key] if any(grade(cell, _IN_WORDS[key]) for cell in cells) else None
    if key == "rpn" and cells and not numbers and wording.is_among(header, "risk"):
        return None
    if key in SCALES:
        return _IN_WORDS[key] if 2 * numbers < len(cells) else key
    if key == "severity_class" and wording.is_among(header, DOUBTFUL_CLASSES):
        return key if cells and not numbers and all(grade_in(c, key) for c in cells) else None
    if key == "severity_class" and rated:
        is_score = max(steps) > 4 or re.search(r"\bs\b|esr", wording.tidy(header), re.ASCII)
        return "severity" if is_score else key
    if key == "probability_level" and 2 * numbers > len(cells):
        return "occurrence" if rated else None
    if key == "end_effect" and rated and wording.is_among(header, "impact|consequence"):
        return "severity"
    return key


def _place_units(
    keys: dict[int, str], headings: list[Heading], texts: dict[int, list[str]]
) -> None:
    """Of the columns that name units, the lowest is the unit's and the others give its place."""
    mode = next((index for index, key in keys.items() if key == "mode"), 0)
    for index, key in keys.items():
        is_early = key == "next_effect" and index < mode and "local_effect" not in keys.values()
        if is_early and not re.search("effect|影响", wording.tidy(" ".join(headings[index]))):
            keys[index] = "parent"
    names = [index for index, key in keys.items() if key == "unit_name"]
    filled = [index for index in names if texts[index]] or names
    codes = [i for i in filled if texts[i] and all(map(_CODE.fullmatch, texts[i]))]
    # Numbers under “Item” are codes or count the rows, and R12 under “Part” is a name.
    codes = [i for i in codes if len(codes) < len(filled) or all(map(is_numeric, texts[i]))]
    named = [index for index in filled if index not in codes]
    named = [index for index in named if index < mode] or named
    own = max(named, key=lambda i: (wording.unit_rank(headings[i][-1]), i), default=None)
    for index in names:
        if index in codes:
            keys[index] = "row_number" if "unit_code" in keys.values() else "unit_code"
        elif index not in named:
            del keys[index]
        elif index != own:
            keys[index] = "parent"


def _place_ratings(keys: dict[int, str], headings: list[Heading]) -> None:
    """Marks the columns as after the action that are so by their place alone.

    Those are a rating that comes again, and one that stands among such ratings.
    """
    stated = {i for i in keys if wording.is_before(wording.tidy(" ".join(headings[i])))}
    for key in AFTER_LABELS:
        same = sorted((i for i in keys if keys[i] == key), key=lambda i: (i not in stated, i))
        if later := [index for index in same[1:] if index not in stated]:
            keys[later[0]] = f"{key}{_AFTER}" if f"{key}{_AFTER}" not in keys.values() else key
    has_after = any(key.endswith(_AFTER) for key in keys.values())
    present: set[str] = set()
    is_past = False
    for index, key in keys.items():
        has_rpn = "rpn" in present
        opens = key.endswith(_AFTER) or (key == "action" and (has_after or has_rpn))
        is_past = is_past or (opens and len(present & {*SCALES}) > 1)
        if key.removesuffix(_AFTER) in _CONTROLS:
            is_action = key.endswith(_AFTER) or (key in present and present >= {*SCALES})
            keys[index] = "action" if is_action else key
        elif is_past and key in SCALES and index not in stated:
            keys[index] = key if f"{key}{_AFTER}" in keys.values() else f"{key}{_AFTER}"
        present.add(keys[index])
