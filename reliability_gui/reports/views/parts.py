"""What a view is made of, and what it is drawn on: a page's widget, or a report's stand-in."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from reliability_gui.model.numbers import format_number
from reliability_gui.model.series import Axis, Series

WAITING = "…"


@dataclass(frozen=True)
class Figure:
    """`value` is ready to read, with its unit. `tone` is good, warning, error or nothing."""

    title: str
    value: str
    tip: str = ""
    tone: str = ""
    note: str = ""  # a few characters beside the title, such as the margin of error


@dataclass(frozen=True)
class Column:
    """`value` takes a row's item to a number, which `spell` shows; or to text, if that is None."""

    title: str
    value: Callable[[Any], Any]
    spell: Callable[[Any], str] | None = format_number
    tip: str = ""

    @property
    def numeric(self) -> bool:
        return self.spell is not None

    def text(self, item: Any) -> str:
        value = self.value(item)
        if self.spell is None or isinstance(value, str):
            return "" if value is None else str(value)
        return self.spell(value)

    def cell(self, item: Any) -> str | float | None:
        """For export: a number with all its digits, or text."""
        value = self.value(item)
        if value is None:
            return None
        if self.spell is None or isinstance(value, str) or math.isinf(value):
            return self.text(item)
        return None if math.isnan(value) else value if isinstance(value, int) else float(value)


class Canvas(Protocol):
    """Takes a plot."""

    def set_axes(self, x: Axis | str | None = None, y: Axis | str | None = None) -> None: ...

    def draw(self, series: Sequence[Series], remark: str = "") -> None: ...

    def clear(self, remark: str = "") -> None: ...


class Listing(Protocol):
    """Takes a table."""

    def show_rows(self, items: Sequence[Any], columns: Sequence[Column] | None = None) -> None: ...


class NotedListing(Protocol):
    """Takes a table with notes beneath it."""

    def fill(self, rows: Sequence[Any], columns: Sequence[Column], *notes: object) -> None: ...

    def clear(self, remark: str = "") -> None: ...


def with_unit(value: float, unit: str) -> str:
    return f"{format_number(value)} {unit}".strip()


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def format_price(price: float | None) -> str:
    """Every digit that was entered; a blank stays blank."""
    return "" if price is None else format_number(price, 12)
