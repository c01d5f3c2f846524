"""The user's meanings for the words in a table's cells, and the rows that those leave out."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from reliability_gui.files.tables.doubts import Vocabulary
from reliability_gui.files.tables.grid import Cell, cell_text, column_letter
from reliability_gui.files.tables.layout import LEAVING_OUT, Layout, columns_called
from reliability_gui.files.tables.schema import squeezed

ONLY = "only"  # the meaning of a word whose rows alone are read


def word(cell: Cell) -> str:
    """A status or an event in the spelling that lists of known words use."""
    text = unicodedata.normalize("NFKC", cell_text(cell))
    if any(map(str.isdigit, text)):  # -1 and 0.1 must not lose their marks
        return re.sub(r"[.,]0+$", "", text).casefold()
    return squeezed(text) or text


def scoped(index: int, text: str) -> str:
    """The key of `ReadOptions.words` for a word of one column."""
    return f"{column_letter(index)}:{text}"


@dataclass(frozen=True)
class Given:
    """One entry of `ReadOptions.words`."""

    index: int | None  # of its column; None is any
    text: str
    meaning: str

    @property
    def leaves_out(self) -> bool:
        return squeezed(self.meaning) in LEAVING_OUT

    @property
    def keeps_only(self) -> bool:
        return squeezed(self.meaning) == ONLY


def given_words(words: Mapping[str, str] | None, layout: Layout, width: int) -> list[Given]:
    """What stands before a colon names a column by its letter or header, or else is of the word."""
    letters = {column_letter(index): [index] for index in range(width)}
    found = []
    for entry, meaning in (words or {}).items():
        name, colon, text = entry.partition(":")
        places = (letters.get(name) or columns_called(name, layout.headers)) if colon else []
        found.append(Given(places[0], text, meaning) if places else Given(None, entry, meaning))
    return found


def meaning_called(name: str, vocabulary: Vocabulary) -> str | None:
    """The meaning that the user names by its key, its label or any word that is known for it."""
    for spelt in (str.strip, word):  # to the letter first, since 1.11 is not 11.1
        for meaning, label in vocabulary.meanings.items():
            if spelt(name) in map(spelt, (meaning, label.source, str(label))):
                return meaning
    return vocabulary.guess(name)


def rows_with(
    lines: Sequence[Sequence[Cell]], rows: Iterable[int], index: int
) -> dict[str, list[int]]:
    """The numbers of the rows that have each word in one column. A blank cell is the word ""."""
    by_text: dict[str, list[int]] = {}
    for row in rows:
        line = lines[row - 1]
        by_text.setdefault(cell_text(line[index]) if index < len(line) else "", []).append(row)
    by_word: dict[str, list[int]] = {}
    for text, numbers in by_text.items():
        by_word.setdefault(word(text), []).extend(numbers)
    return by_word
