"""The preview's choices, remembered on this computer for the next file with the same headers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field, TypeAdapter, ValidationError
from PySide6.QtCore import QSettings

from reliability_gui.files.tables.grid import HEADER_SEARCH_ROWS, Cell, Grid, ReadOptions, cell_text
from reliability_gui.model.base import Model

_SETTING = "import-choices"
_MOST = 50


class Remembered(Model):
    kind: str
    headers: tuple[str, ...]  # the cells of the header's row
    file: str
    columns: dict[int, str | None] = Field(default_factory=dict)
    words: dict[str, str] = Field(default_factory=dict)
    answers: dict[str, str] = Field(default_factory=dict)
    decimal: Literal[".", ","] | None = None

    @property
    def has_choices(self) -> bool:
        return bool(self.columns or self.words or self.answers or self.decimal)


def headers_in(row: Sequence[Cell]) -> tuple[str, ...]:
    texts = list(map(cell_text, row))
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def load_memory() -> list[Remembered]:
    """The newest first. Damaged settings count as none."""
    try:
        return TypeAdapter(list[Remembered]).validate_json(str(QSettings().value(_SETTING, "[]")))
    except ValidationError:
        return []


def remember(entry: Remembered) -> None:
    _save([entry, *_others(entry)][:_MOST])


def forget(entry: Remembered) -> None:
    _save(_others(entry))


def recalled(
    memory: Sequence[Remembered], grid: Grid, kinds: Sequence[str], options: ReadOptions
) -> tuple[Remembered | None, ReadOptions]:
    """The newest entry whose headers the grid has, and the options with its choices in them."""
    top = list(map(headers_in, grid.rows[: 2 * HEADER_SEARCH_ROWS] if memory else ()))
    for entry in memory:
        if entry.kind in kinds and entry.headers in top:
            return entry, replace(
                options,
                header_row=top.index(entry.headers) + 1,
                columns=entry.columns | dict(options.columns or {}),
                words=entry.words | dict(options.words or {}),
                answers=entry.answers | dict(options.answers or {}),
                decimal=options.decimal or entry.decimal,
            )
    return None, options


def _others(entry: Remembered) -> list[Remembered]:
    return [old for old in load_memory() if (old.kind, old.headers) != (entry.kind, entry.headers)]


def _save(memory: list[Remembered]) -> None:
    QSettings().setValue(_SETTING, TypeAdapter(list[Remembered]).dump_json(memory).decode())
