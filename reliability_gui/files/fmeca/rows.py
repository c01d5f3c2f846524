"""The failure modes in a worksheet's rows."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from math import prod
from typing import Any

from reliability_gui.files.fmeca.columns import TEXTS, UNNAMED
from reliability_gui.files.fmeca.marks import is_void, rating_in
from reliability_gui.files.fmeca.naming import Written
from reliability_gui.files.fmeca.scales import Scales
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.fmeca import RATINGS, SCALES
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.numbers import format_number

LISTED_ROWS = 200
_ROWS_PER_STEP = 200
_SHARES = ("ratio", "effect_probability")
_NOTED = ("kept", "action_priority", "action_priority_after")


@dataclass
class Entry:
    """One mode. `fields` has those of `FailureMode` that the worksheet has a column for."""

    rows: list[int]
    unit: Written
    fields: dict[str, Any]
    notes: list[str]  # lines for its remarks, as in “Status: Done”
    sources: dict[str, int]  # the row that gave each rating
    shares_ratio: bool = False  # with the entry before it: both are rows of one mode


@dataclass
class Rows:
    entries: list[Entry] = field(default_factory=list)
    without_mode: list[int] = field(default_factory=list)


class RowReader:
    def __init__(self, table: Table, scales: Scales, units: dict[int, Written]) -> None:
        self._table, self._scales, self._units = table, scales, units
        self._found = Rows()
        self._last: Entry | None = None  # the mode that a row without one of its own continues
        self._wrong_rpn: list[int] = []
        self._in_percent = cache(self._is_in_percent)
        self._columns = {key: table.all_of(key) for key in (*TEXTS, *_NOTED) if key in table}
        self._labels = {i: self._label(i) for key in (*_NOTED, *RATINGS) for i in table.all_of(key)}

    def read(self) -> Steps[Rows]:
        table = self._table
        for count, row in enumerate(self._units):
            try:
                (self._skip if row in table.left_out else self._take)(row)
            except InputError as error:
                table.refuse(error)
            if count % _ROWS_PER_STEP == 0:
                yield 0.2 + 0.6 * count / len(self._units)
        self._split_ratios()
        if self._wrong_rpn:
            message = Message(
                "In these rows the RPN is not severity × occurrence × detection, and the product "
                "is used: {rows}.",
                rows=row_list(self._wrong_rpn, LISTED_ROWS),
            )
            table.warn(message)
        self._check_actions()
        return self._found

    def _label(self, index: int) -> str:
        """What the cells of a column are called in the remarks."""
        key = self._table.layout.keys[index]
        if key != "kept":
            return str(self._table.schema.by_key[key].label)
        line = self._table.layout.header(index).rpartition(" / ")[2].partition("\n")[0]
        return excerpt(re.sub(r"^\d[.、]\s*", "", line))

    def _skip(self, row: int) -> None:
        """A row that is left out ends the mode above only if it has a mode of its own."""
        index = self._table.columns["mode"]
        if self._table.shown(row, index) and (row, index) not in self._table.grid.merged:
            self._last = None

    def _take(self, row: int) -> None:
        table, unit = self._table, self._units[row]
        last = self._last if self._last and self._last.unit == unit else None
        is_merged = (row, table.columns["mode"]) in table.grid.merged
        follows = last and (is_merged or last.rows[-1] == row - 1 or row - 1 in table.left_out)
        if last and follows and not self._has_own(row, "mode"):
            self._continue(last, row)
        elif table.text(row, "mode"):
            entry = Entry(
                [row], unit, self._fields(row), self._notes(row), dict.fromkeys(SCALES, row)
            )
            if "function" not in table and unit.path and "\n" in unit.path[-1].text:
                entry.fields["function"] = unit.path[-1].text.partition("\n")[2].strip()
            if last:
                self._hold_from_above(last, entry)
            self._check_rpn(row, entry.sources)
            self._begin(entry)
        else:
            self._found.without_mode.append(row)

    def _begin(self, entry: Entry) -> None:
        self._found.entries.append(entry)
        self._last = entry

    def _hold_from_above(self, last: Entry, entry: Entry) -> None:
        """Saved as text, a cell that was merged down is blank."""
        table, fields, row = self._table, entry.fields, entry.rows[0]
        is_named = table.text(row, "unit_code") or table.text(row, "unit_name")
        if table.grid.delimiter and not is_named and "function" in fields:
            fields["function"] = fields["function"] or last.fields["function"]
        if "severity" in table and not table.text(row, "severity"):
            sources = entry.sources | {"severity": last.sources["severity"]}
            if self._rpn_agrees(row, sources):
                entry.sources, fields["severity"] = sources, last.fields["severity"]
                if fields.get("end_effect") == "":
                    fields["end_effect"] = last.fields["end_effect"]

    def _continue(self, last: Entry, row: int) -> None:
        """A further row of a mode adds its words to it, unless it has numbers of its own."""
        own = {
            key: value
            for key, value in self._fields(row).items()
            if key != "name" and value not in (None, "") and self._has_own(row, key)
        }
        sources = last.sources | dict.fromkeys(own.keys() & SCALES, row)
        self._check_rpn(row, sources)
        differs = any(last.fields[key] != own[key] for key in own if key not in TEXTS)
        if differs or "ratio" in own:
            fields = last.fields | own
            for key in fields.keys() - own.keys():  # an action belongs to its own cause
                if key == "action" or key.endswith("_after"):
                    merged = (row, self._table.columns[key]) in self._table.grid.merged
                    fields[key] = fields[key] if merged else ("" if key == "action" else None)
            notes = self._notes(row)
            self._begin(Entry([row], last.unit, fields, notes, sources, "ratio" not in own))
            return
        last.rows.append(row)
        last.notes += [note for note in self._notes(row) if note not in last.notes]
        for key in own.keys() & TEXTS:
            if f"\n{own[key]}\n" not in f"\n{last.fields[key]}\n":
                last.fields[key] = f"{last.fields[key]}\n{own[key]}".strip()

    def _has_own(self, row: int, key: str) -> bool:
        table, indices = self._table, self._columns.get(key) or [self._table.columns[key]]
        return any(table.shown(row, i) and (row, i) not in table.grid.merged for i in indices)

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
                rows=row_list(rows, LISTED_ROWS),
            )
            self._table.warn(message)

    def _fields(self, row: int) -> dict[str, Any]:
        table = self._table
        fields: dict[str, Any] = {key: self._text(row, key) for key in TEXTS if key in table}
        name = table.text(row, "mode")
        fields["name"] = "" if name == UNNAMED else name
        fields |= {key: each[table.text(row, key)] for key, each in self._scales.values.items()}
        for key in (key for key in _SHARES if key in table):
            try:
                fields[key] = self._share(row, key)
            except InputError as error:
                fields[key] = None
                table.refuse(error)
        return fields

    def _text(self, row: int, key: str) -> str:
        """Where several columns have one key, each gives a line."""
        others = (self._table.shown(row, index) for index in self._columns[key][1:])
        lines = (self._table.text(row, key), *(text for text in others if not is_void(text)))
        return "\n".join(dict.fromkeys(filter(None, lines)))

    def _notes(self, row: int) -> list[str]:
        """The cells that have no field of their own, and the ratings that have a note."""
        notes = []
        for index, label in self._labels.items():
            text = self._table.shown(row, index)
            if self._table.layout.keys[index] in RATINGS:
                text = text if (mark := rating_in(text)) and mark.note else ""
            if not is_void(text):
                notes.append(f"{label}: {' '.join(text.split())}")
        return notes

    def _check_rpn(self, row: int, sources: dict[str, int]) -> None:
        if self._rpn_agrees(row, sources) is False:
            self._wrong_rpn.append(row)

    def _rpn_agrees(self, row: int, sources: dict[str, int]) -> bool | None:
        """Whether the row's RPN is the product of the ratings as written, where it has them."""
        table, written = self._table, self._scales.written
        if "rpn" not in table or not written.keys() >= {*SCALES}:
            return None
        rpn = rating_in(table.shown(row, table.columns["rpn"]))
        product = prod(written[key][table.text(sources[key], key)] or 0 for key in SCALES)
        return rpn.step == product if rpn and product else None

    def _check_actions(self) -> None:
        """Actions lower a risk, so ratings that only rise are swapped or run the other way."""
        steps = [
            fields[f"{key}_after"] - fields[key]
            for fields in (entry.fields for entry in self._found.entries)
            for key in SCALES
            if fields.get(key) and fields.get(f"{key}_after")
        ]
        if (rises := sum(step > 0 for step in steps)) > sum(step < 0 for step in steps):
            message = Message(
                "More ratings rise after the action than fall ({count} rise). Check which columns "
                "are the present ones, and which way the scales run.",
                count=format_number(rises),
            )
            self._table.warn(message, first=True)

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
