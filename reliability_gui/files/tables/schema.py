"""Which columns a kind of table has, and how to recognise their headers."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import ClassVar, Literal

from reliability_gui.files.tables.grid import HEADER_SEARCH_ROWS, Cell, cell_text
from reliability_gui.files.tables.measures import is_life_unit, measure, plain, unit_in
from reliability_gui.files.translations import CHINESE, catalogue
from reliability_gui.model.cached import cached_property
from reliability_gui.model.messages import Message

# All but text are numbers. Hours are converted from their unit, and calendar hours also from days
# and weeks. Money may carry a currency sign.
Content = Literal["text", "number", "hours", "calendar", "money"]
Rows = Sequence[Sequence[Cell]]
Recognised = tuple[tuple[str, ...], dict[int, str]]  # headers, and keys by column index

_LONGEST_HEADER = 120
_BRACKETED = re.compile(r"(.+?)\s*[(\[{【〔]([^(\[{【〔]*)[)\]}】〕]", re.DOTALL)
_DIVIDED = re.compile(r"(.+?)\s*(?:[/,]|\s(?=per\s))\s*(.+)", re.DOTALL)
_SYMBOL = re.compile(r"(.+?)(?:[\s_,]+|(?<=[一-鿿]))(?:[A-Za-zΑ-ω]_?[ifp]?)", re.DOTALL)
_CURRENCY = re.compile(r"[$€£¥]|元|rmb|cny|usd|eur|%", re.IGNORECASE)
_NUMERIC = re.compile(r"[+-]?[.\d][\d.,:/\s-]*(?:[eE][+-]?\d+)?")


@dataclass(frozen=True)
class Column:
    """One column. Its key and its aliases, English and Chinese, are all accepted as its header."""

    key: str
    label: Message
    aliases: tuple[str, ...] = ()
    content: Content = "text"
    required: bool = False
    group: Message | None = None  # its heading in the preview's drop-down
    repeats: bool = False  # whether several columns of a table may have this key


def squeezed(text: str) -> str:
    """Text without what people vary freely: case, width, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def is_numeric(cell: Cell | None) -> bool:
    """Whether the cell is a number or a date, and so no header."""
    if isinstance(cell, str):
        return bool(_NUMERIC.fullmatch(cell.strip()))
    return isinstance(cell, float | int | date) and not isinstance(cell, bool)


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table."""

    columns: tuple[Column, ...]
    # What becomes of rows that a filter or the user has hidden, until the user says. None asks.
    hidden_rows: ClassVar[Literal["read", "leave-out"] | None] = "leave-out"
    # The keys of the columns that take their unit from a note such as “Unit: 1000 h”.
    timed: ClassVar[tuple[str, ...]] = ()

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def names(self) -> dict[str, Column]:
        """Every accepted header, squeezed. A table that was written in Chinese has the labels."""
        chinese = catalogue(CHINESE)
        labels = {squeezed(chinese.get(c.label.source, c.key)): c for c in self.columns}
        return labels | {squeezed(name): c for c in self.columns for name in (c.key, *c.aliases)}

    def match(self, header: str) -> Column | None:
        """The column that a header such as ``Run time [h]``, ``寿命t/h`` or ``编号 Code`` names."""
        if len(header) > _LONGEST_HEADER:
            return None
        return self._named(self._split(header)[0])

    def is_main_name(self, header: str) -> bool:
        """Whether the header is a column's key or first alias, rather than a mere synonym."""
        column, name = self.match(header), squeezed(self._split(header)[0])
        return column is not None and name in map(squeezed, (column.key, *column.aliases[:1]))

    def unit(self, header: str) -> str:
        """The unit or multiplier that a header names, or ""."""
        return self._split(header[-_LONGEST_HEADER:])[1]

    def _named(self, text: str) -> Column | None:
        name = squeezed(text)
        if name in self.names:
            return self.names[name]
        english = "".join(filter(str.isascii, name))
        chinese = "".join(c for c in name if not c.isascii())
        if (column := self.names.get(english)) and column is self.names.get(chinese):
            return column
        symbol = _SYMBOL.fullmatch(text.strip())
        return self.names.get(squeezed(symbol[1])) if symbol else None

    @cached_property
    def _splits(self) -> dict[str, tuple[str, str]]:
        return {}

    def _split(self, header: str) -> tuple[str, str]:
        """The header's name and its unit."""
        if header not in self._splits:
            if len(self._splits) > 10_000:
                self._splits.clear()
            self._splits[header] = self._parts(plain(header).strip(" *:\n"))
        return self._splits[header]

    def _parts(self, text: str) -> tuple[str, str]:
        if match := _BRACKETED.fullmatch(text):
            (name, inner), aside = self._parts(match[1]), match[2].strip()
            again = self.names.get(squeezed(aside))
            if again and again is self._named(name) and not is_life_unit(aside):
                return name, inner  # the same name in another language
            if inner and measure(aside).is_multiplier:
                return name, f"{aside} {inner}"
            return name, aside if measure(aside).is_known or not inner else inner
        divided = _DIVIDED.fullmatch(text)
        if divided and squeezed(text) not in self.names and self._named(divided[1]):
            unit = divided[2]
            if measure(unit).is_known or _CURRENCY.search(unit) or re.match(r"per\s|\d", unit):
                return divided[1], unit
        if found := unit_in(text):
            before, unit, after = found
            # “Days to failure” and “停机分钟” are times, whose unit stands for the word.
            words = ("", " time ", "时间", measure(unit).label)
            names = (text, *(before + word + after for word in words))
            return next(filter(self._named, names), text), unit
        return text, text if is_life_unit(text) and len(text) > 1 else ""

    def nearest(self, header: str) -> Column | None:
        """The column whose header this may be a misspelling of."""
        name = squeezed(self._split(header[:_LONGEST_HEADER])[0])
        close = difflib.get_close_matches(name, self.names, n=1, cutoff=0.8)
        return self.names[close[0]] if close else None

    def suggested(self, rows: Rows, number: int) -> Recognised:
        """The headers in the row of this number, and the key that each suggests."""
        headers = tuple(map(cell_text, rows[number - 1]))
        return headers, {i: column.key for i, h in enumerate(headers) if (column := self.match(h))}

    def recognise(self, rows: Rows, number: int) -> Recognised:
        """What is `suggested`, with a mere synonym giving way to a column's main name."""
        headers, found = self.suggested(rows, number)
        # Beside a column "notes", one headed "comment" is something else.
        main = {index for index in found if self.is_main_name(headers[index])}
        named = {found[index] for index in main if not self.by_key[found[index]].repeats}
        return headers, {i: key for i, key in found.items() if key not in named or i in main}

    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        """The keys of the columns, once a `sample` of the rows has been weighed against `found`.

        A kind of table overrides this to drop, change or add keys by what the cells hold. What
        the user has `chosen` is already in `found`, and stands whatever is returned.
        """
        return found

    def find_header(self, rows: Rows) -> tuple[int, int]:
        """The number of the first row that names the most columns, and how many; or (0, 0)."""
        best = (0, 0)
        filled = ((number, row) for number, row in enumerate(rows, 1) if any(row))
        for number, row in islice(filled, HEADER_SEARCH_ROWS):
            named = {self.match(cell_text(cell)) for cell in row if isinstance(cell, str) and cell}
            count = len(named - {None})
            if count > best[1] and not _is_data(row, rows[number : number + 3], count):
                best = (number, count)
        return best


def is_figure(cell: Cell | None) -> bool:
    """Whether the cell has digits and no letter, as 120, 120+ and >500 have."""
    if isinstance(cell, str) and not any(map(str.isalpha, cell)):
        return any(map(str.isdigit, cell))
    return is_numeric(cell)


def _is_data(row: Sequence[Cell], below: Rows, named: int) -> bool:
    """A row can hold a word such as “Failed”, but no header has numbers above other numbers."""
    figures = [index for index, cell in enumerate(row) if is_figure(cell)]
    if named > 2 or not figures:
        return False
    return not below or any(i < len(line) and is_figure(line[i]) for line in below for i in figures)
