"""The failure modes in a worksheet's rows, each with the words that name its unit."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from reliability_gui.files.fmeca.columns import TEXTS, UNNAMED, probability_level, severity_class
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import Unreadable, cell_text
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.fmeca import RATINGS, SCALES, FmecaStudy
from reliability_gui.model.messages import LimitError, Message, excerpt, join_list
from reliability_gui.model.numbers import exact, format_number

MAX_ROWS = 200_000
ROWS_PER_STEP = 200
_SHARES = ("ratio", "effect_probability")
_LISTED_ROWS = 200
_BRACKETED_NUMBER = re.compile(r"[(（]\d{1,2}[)）]|[①-⒇]")


@dataclass
class Entry:
    """One mode. `fields` has those of `FailureMode` that the worksheet has a column for."""

    rows: list[int]
    unit: tuple[str, str]  # code and name, as they are written
    fields: dict[str, Any]
    shares_ratio: bool = False  # with the entry before it: both are rows of one mode


@dataclass
class Rows:
    entries: list[Entry] = field(default_factory=list)
    without_mode: list[int] = field(default_factory=list)


def row_list(rows: list[int]) -> str:
    """Row numbers with runs shortened, as in 4–7, 9."""
    runs: list[list[int]] = []
    for row in sorted(rows):
        if runs and row == runs[-1][1] + 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    texts = [str(a) if a == b else f"{a}–{b}" for a, b in runs[:_LISTED_ROWS]]
    return join_list(texts + ["…"] * (len(runs) > _LISTED_ROWS))


class RowReader:
    def __init__(self, table: Table, study: FmecaStudy) -> None:
        self._table, self._study = table, study
        self._found = Rows()
        self._unit = ("", "")
        self._wrong_rpn: list[int] = []
        self._in_percent = cache(self._is_in_percent)

    def read(self) -> Steps[Rows]:
        table = self._table
        if len(table.rows) > MAX_ROWS:
            limit = format_number(MAX_ROWS)
            raise LimitError(Message("A worksheet can have at most {limit} rows.", limit=limit))
        top = table.grid.rows[: table.layout.header_row]  # printed forms repeat it on each page
        for count, row in enumerate(table.rows):
            if table.grid.rows[row - 1] not in top and not self._numbers_columns(row):
                self._take(row)
            if count % ROWS_PER_STEP == 0:
                yield count / len(table.rows)
        self._split_ratios()
        if self._wrong_rpn:
            message = Message(
                "In these rows the RPN is not severity × occurrence × detection, and the product "
                "is used: {rows}.",
                rows=row_list(self._wrong_rpn),
            )
            table.warn(message)
        return self._found

    def _numbers_columns(self, row: int) -> bool:
        """Whether this is the row (1) (2) (3) … that some forms have below the header."""
        texts = [text for cell in self._table.grid.rows[row - 1] if (text := cell_text(cell))]
        if not _BRACKETED_NUMBER.fullmatch(self._table.text(row, "mode")):
            return len(texts) > 2 and all(squeezed(t) == str(n) for n, t in enumerate(texts, 1))
        # In brackets they are known also after columns have been moved, added or deleted.
        return 2 * sum(bool(_BRACKETED_NUMBER.fullmatch(text)) for text in texts) > len(texts)

    def _is_own(self, row: int, key: str) -> bool:
        """Whether the row has a cell of its own here: neither blank nor merged from above."""
        table = self._table
        return bool(table.text(row, key)) and (row, table.columns[key]) not in table.grid.merged

    def _take(self, row: int) -> None:
        table, entries = self._table, self._found.entries
        written = (table.text(row, "unit_code"), table.text(row, "unit_name"))
        if any(part and part != held for part, held in zip(written, self._unit, strict=True)):
            self._unit = written
        last = entries[-1] if entries and entries[-1].unit == self._unit else None
        is_merged = (row, table.columns["mode"]) in table.grid.merged
        if last and not self._is_own(row, "mode") and (is_merged or last.rows[-1] == row - 1):
            self._continue(last, row)
        elif table.text(row, "mode"):
            fields = self._fields(row)
            if last and table.grid.delimiter and not any(written) and "function" in fields:
                # Saved as text, a cell that was merged down with its unit's is blank.
                fields["function"] = fields["function"] or last.fields["function"]
            self._check_rpn(row, fields)
            entries.append(Entry([row], self._unit, fields))
        else:
            self._found.without_mode.append(row)

    def _continue(self, last: Entry, row: int) -> None:
        """A further row of a mode adds its words to it, unless it has numbers of its own."""
        own = {
            key: value
            for key, value in self._fields(row).items()
            if key != "name" and value not in (None, "") and self._is_own(row, key)
        }
        self._check_rpn(row, last.fields | own)
        differs = any(last.fields[key] != own[key] for key in own if key not in TEXTS)
        if differs or "ratio" in own:
            fields = last.fields | own
            for key in fields.keys() - own.keys():  # an action belongs to its own cause
                if key == "action" or key.endswith("_after"):
                    merged = (row, self._table.columns[key]) in self._table.grid.merged
                    fields[key] = fields[key] if merged else ("" if key == "action" else None)
            self._found.entries.append(Entry([row], last.unit, fields, "ratio" not in own))
            return
        last.rows.append(row)
        for key in own.keys() & TEXTS:
            if own[key] not in last.fields[key].split("\n"):
                last.fields[key] = f"{last.fields[key]}\n{own[key]}".strip()

    def _split_ratios(self) -> None:
        """One ratio for several rows must count once."""
        groups: list[list[Entry]] = []
        for entry in self._found.entries:
            if not entry.shares_ratio:
                groups.append([])
            groups[-1].append(entry)
        rows = []
        for group in groups:
            if len(group) > 1 and (ratio := group[0].fields.get("ratio")):
                for entry in group:
                    entry.fields["ratio"] = ratio / len(group)
                    rows += entry.rows
        if rows:
            message = Message(
                "These rows have ratings of their own but one mode ratio between them, which was "
                "shared equally: {rows}.",
                rows=row_list(rows),
            )
            self._table.warn(message)

    def _fields(self, row: int) -> dict[str, Any]:
        table = self._table
        fields: dict[str, Any] = {key: table.text(row, key) for key in TEXTS if key in table}
        name = table.text(row, "mode")
        fields["name"] = "" if name == UNNAMED else name
        fields |= {key: self._rating(row, key) for key in RATINGS if key in table}
        fields |= {key: self._share(row, key) for key in _SHARES if key in table}
        fields |= {key: self._choice(row, key) for key in _CHOICES if key in table}
        return fields

    def _check_rpn(self, row: int, fields: dict[str, Any]) -> None:
        ratings: list[Any] = [fields.get(key) for key in SCALES]
        cells, index = self._table.grid.rows[row - 1], self._table.columns.get("rpn")
        if all(ratings) and index is not None and index < len(cells):
            text = "" if isinstance(cells[index], Unreadable) else cell_text(cells[index])
            if text.isdecimal() and text != str(ratings[0] * ratings[1] * ratings[2]):
                self._wrong_rpn.append(row)

    def _rating(self, row: int, key: str) -> int | None:
        value, top = self._table.number(row, key), self._study.top(key)
        if value is not None and value not in range(1, top + 1):
            message = Message(
                "A rating is a whole number from 1 to {top}, not {value}.",
                top=top,
                value=exact(value),
            )
            raise self._table.error(message, row, key)
        return None if value is None else int(value)

    def _choice(self, row: int, key: str) -> str | None:
        text = self._table.text(row, key)
        if text.casefold() in PLACEHOLDERS:
            return None
        parse, choices = _CHOICES[key]
        if (found := parse(text)) is None:
            message = Message(
                "“{text}” is not one of {choices}.", text=excerpt(text), choices=choices
            )
            raise self._table.error(message, row, key)
        return found

    def _share(self, row: int, key: str) -> float | None:
        table = self._table
        text = unicodedata.normalize("NFKC", table.text(row, key))
        if text.endswith("%"):
            with table.at(row, key):
                value: float | None = _hundredth(table.figures.parse(text[:-1]))
        else:
            value = table.number(row, key)
            value = _hundredth(value) if value and self._in_percent(key) else value
        if value is not None and not 0 <= value <= 1:
            message = Message("“{text}” is not from 0 to 1, or 0% to 100%.", text=excerpt(text))
            raise table.error(message, row, key)
        return value

    def _is_in_percent(self, key: str) -> bool:
        """Whether bare numbers are percentages. Excel holds a cell that shows 35% as 0.35."""
        table = self._table
        texts = (text.replace(",", ".") for text in table.texts(key))
        values = [float(text) for text in texts if text.replace(".", "", 1).isdecimal()]
        large = sum(value > 1 for value in values)
        title = table.layout.title(table.columns[key])
        header = unicodedata.normalize("NFKC", table.layout.header(table.columns[key]))
        if "%" in header and not large:
            table.warn(
                Message("No number in the column “{name}” is above 1, so 1 is 100%.", name=title)
            )
        elif "%" not in header and 2 * large > len(values):
            table.warn(Message("The column “{name}” was read as percentages.", name=title))
            return True
        return "%" in header and large > 0


def _hundredth(value: float) -> float:
    return float(f"{value / 100:.15g}")


_CHOICES = {
    "severity_class": (severity_class, "I, II, III, IV"),
    "probability_level": (probability_level, "A, B, C, D, E"),
}
