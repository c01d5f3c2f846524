"""Words for the user, kept apart from their values so that they can be translated.

`tr` translates at once, for text that is shown at once. A `Message` is translated each time it
is shown, for errors, warnings and labels that are defined at import. Both take a plain string
literal with ``{named}`` placeholders, never an f-string, so that a tool can collect them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self

_translations: dict[str, str] = {}
_WIDE_STOPS = ("。", "！", "？")


def use_translations(catalogue: Mapping[str, str]) -> None:
    """Replaces the catalogue, which maps English source text to the user's language."""
    _translations.clear()
    _translations.update(catalogue)


def tr(source: str, /, **values: object) -> str:
    """`source` in the user's language, with its placeholders filled."""
    text = _translations.get(source, source)
    return text.format(**values) if values else text


class Message:
    """A sentence and the values that go into it. ``str()`` gives it in the user's language."""

    __slots__ = ("source", "values")

    def __init__(self, source: str, /, **values: object) -> None:
        self.source = source
        self.values = values

    def __str__(self) -> str:
        return tr(self.source, **self.values)

    def __repr__(self) -> str:
        return f"Message({self.source!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Message):
            return NotImplemented
        return (self.source, self.values) == (other.source, other.values)

    def __hash__(self) -> int:
        return hash(self.source)


def excerpt(text: str, length: int = 60) -> str:
    """The user's text, on one line and short enough to quote in a message."""
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1] + "…"


def join_list(items: Iterable[object], most: int | None = None) -> str:
    """A list within a sentence, in the user's language. After `most` items it ends in “…”."""
    rest = map(str, items)
    texts = list(islice(rest, most))
    cut = next(rest, None) is not None
    return "".join([*(tr("{item}, ", item=text) for text in texts[:-1]), *texts[-1:], "…" * cut])


def join_sentences(*sentences: object) -> str:
    """A paragraph of those that are not empty. A Chinese stop brings its own space."""
    texts = [str(each) for each in sentences if each]
    spaced = (text if text.endswith(_WIDE_STOPS) else text + " " for text in texts[:-1])
    return "".join([*spaced, *texts[-1:]])


@dataclass(frozen=True)
class Place:
    """Where bad input is. `unit_id` and `field` lead the window there and are not printed."""

    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    unit_id: int | None = None
    field: str | None = None

    def __str__(self) -> str:
        words = (
            self.file,
            self.sheet and tr("sheet “{name}”", name=self.sheet),
            self.row and tr("row {number}", number=self.row),
            self.column and tr("column “{name}”", name=self.column),
        )
        return tr(", ").join(word for word in words if word)


class InputError(ValueError):
    """Input that cannot be used, with the cause and the place. Never a defect of the program."""

    def __init__(self, message: Message, **place: Any) -> None:
        super().__init__(message)
        self.message = message
        self.place = Place(**place)
        self.others: tuple[InputError, ...] = ()  # further problems that were found with this one

    def at(self, **place: Any) -> Self:
        """Adds what the caller knows of the place: ``raise error.at(row=3) from None``."""
        self.place = replace(self.place, **place)
        return self

    def __str__(self) -> str:
        place = str(self.place)
        if not place:
            return str(self.message)
        return tr("{place}: {cause}", place=place, cause=self.message)


class LimitError(InputError):
    """Input beyond one of the stated limits on size or depth."""


class FileError(InputError):
    """A file that cannot be read or written."""
