"""Where a table's header is, and which of its columns means what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reliability_gui.files.tables.grid import (
    Cell,
    ChoiceNeededError,
    Grid,
    ReadOptions,
    cell_text,
    column_letter,
    is_blank,
)
from reliability_gui.files.tables.measures import measure, plain
from reliability_gui.files.tables.schema import Rows, Schema, is_figure, is_numeric, squeezed
from reliability_gui.model.messages import InputError, Message, excerpt, join_list

SAMPLE_ROWS = 2000
LEAVE_OUT = "leave-out"
# The ways to say that a column, or the rows with some word, shall not be read.
LEAVING_OUT = frozenset({"", "leaveout", "skip", "ignore", "exclude", "none", "忽略", "不导入"})
_IN_BRACKETS = re.compile(r"[(\[【](.*)[)\]】]")
_UNIT_SIGN = re.compile(r"[$€£¥%/]|元|^(?:fit|fpmh|rmb|cny|usd|eur)$", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """What was recognised or chosen. It may lack needed columns or have one twice."""

    header_row: int  # counted from 1; 0 where there is none
    headers: tuple[str, ...]  # with the unit from a row of units, where there is one
    keys: dict[int, str]  # by column index
    last_row: int  # the header's own, or the row of units under it; the data follow
    chosen: dict[int, str | None] = field(default_factory=dict)  # by the user
    faults: tuple[InputError, ...] = ()  # of the user's choices

    def header(self, index: int) -> str:
        return self.headers[index] if index < len(self.headers) else ""

    def title(self, index: int) -> str:
        """The column as messages call it: by its header, or else its letter."""
        return excerpt(self.header(index)) or column_letter(index)


def find_layout(grid: Grid, schema: Schema, options: ReadOptions) -> Layout:
    """Never fails, so that a preview can show what is wrong and let the user put it right."""
    number = options.header_row
    if number is None:
        number = _header_named(grid, options) or schema.find_header(grid.rows)[0]
        number = number or _unknown_header(grid)
    has_header = 0 < number <= len(grid.rows)
    headers, found = schema.recognise(grid.rows, number) if has_header else ((), {})
    chosen, faults = _chosen(
        headers, max(map(len, grid.rows[:SAMPLE_ROWS]), default=0), schema, options
    )
    last_row = number
    if has_header and (units := _units_below(grid.rows, number)):
        headers = tuple(f"{h} ({units[i]})" if i in units else h for i, h in enumerate(headers))
        last_row += 1
    found = _overruled(found, chosen, schema)
    found = schema.confirm(found, headers, sample_of(grid.rows, last_row), chosen)
    keys = dict(sorted(_overruled(found, chosen, schema).items()))
    return Layout(number, headers, keys, last_row, chosen, faults)


def sample_of(rows: Rows, start: int) -> list[Sequence[Cell]]:
    """The filled rows from `start`: the first ones in their order, then some of all the rest."""
    middle = start + SAMPLE_ROWS
    picked = (*rows[start:middle], *rows[middle :: len(rows) // SAMPLE_ROWS + 1])
    header = rows[start - 1] if 0 < start <= len(rows) else None
    return [row for row in picked if row != header and not is_blank(row)]


def column_of(rows: Rows, index: int) -> list[Cell]:
    """The cells of one column that are not blank."""
    return [row[index] for row in rows if index < len(row) and cell_text(row[index])]


def columns_called(name: str, headers: Sequence[str]) -> list[int]:
    """The columns with this header: to the letter, or else but for case, spacing and a unit."""
    wanted = squeezed(name)
    for alike in (
        lambda header: header == name.strip(),
        lambda header: squeezed(header) == wanted,
        lambda header: squeezed(re.split(r"[(（\[【]", header)[0]) == wanted,
    ):
        if found := [index for index, header in enumerate(headers) if header and alike(header)]:
            return found
    return []


def _overruled(
    found: dict[int, str], chosen: dict[int, str | None], schema: Schema
) -> dict[int, str]:
    """A key that the user gives to one column is taken from the others."""
    taken = {key for key in chosen.values() if key and not schema.by_key[key].repeats}
    kept = {i: key for i, key in found.items() if i not in chosen and key not in taken}
    return kept | {index: key for index, key in chosen.items() if key}


def _chosen(
    headers: Sequence[str], width: int, schema: Schema, options: ReadOptions
) -> tuple[dict[int, str | None], tuple[InputError, ...]]:
    chosen: dict[int, str | None] = {}
    faults = []
    letters = {column_letter(index): [index] for index in range(width)}
    for name, key in (options.columns or {}).items():
        places = [name] if isinstance(name, int) else columns_called(name, headers)
        places = places or letters.get(name, [])
        column = schema.by_key.get(key or "") or schema.names.get(squeezed(key or ""))
        if len(places) != 1:
            faults.append(ChoiceNeededError(_not_one_column(name, places, headers), "columns"))
        elif column or squeezed(key or "") in LEAVING_OUT:
            chosen[places[0]] = column.key if column else None
        else:
            message = Message(
                "This kind of table has no column “{key}”. Use one of {choices}.",
                key=excerpt(key or ""),
                choices=join_list([*schema.by_key, LEAVE_OUT]),
            )
            faults.append(ChoiceNeededError(message, "columns"))
    return chosen, tuple(faults)


def _not_one_column(name: str, places: list[int], headers: Sequence[str]) -> Message:
    if places:
        return Message(
            "Several columns are headed “{name}”. Name one by its letter: {letters}.",
            name=excerpt(name),
            letters=join_list(map(column_letter, places)),
        )
    return Message(
        "No column is headed “{name}”. The headers are {headers}.",
        name=excerpt(name),
        headers=join_list((f"“{excerpt(header)}”" for header in headers if header), 40),
    )


def _header_named(grid: Grid, options: ReadOptions) -> int:
    """The first row that holds all the headers that the user has named."""
    names = [
        n for n in options.columns or () if isinstance(n, str) and not re.fullmatch("[A-Z]", n)
    ]
    for number, row in enumerate(grid.rows[:50] if names else (), 1):
        texts = list(map(cell_text, row))
        if len(row) > 1 and all(columns_called(name, texts) for name in names):
            return number
    return 0


def _unknown_header(grid: Grid) -> int:
    """The first full row if it is all words; with a number in it, it is taken for data."""
    top = [[cell for cell in row if cell_text(cell)] for row in grid.rows[:20]]
    widest = max(map(len, top), default=0)
    for number, cells in enumerate(top, 1):
        if 2 * len(cells) > widest:
            return 0 if any(map(is_figure, cells)) else number
    return 0


def _units_below(rows: Rows, number: int) -> dict[int, str]:
    """The units in the row under the header, if it holds nothing else and numbers follow."""
    header, line = rows[number - 1], rows[number] if number < len(rows) else ()
    units = {}
    for index, cell in enumerate(line):
        text = plain(cell_text(cell))
        bracketed = _IN_BRACKETS.fullmatch(text)
        text = bracketed[1].strip() if bracketed else text
        if not text.strip("-—/") or (index < len(header) and cell == header[index]):
            continue
        if is_numeric(text) or not (bracketed or measure(text).is_known or _UNIT_SIGN.search(text)):
            return {}
        units[index] = text
    below = rows[number + 1 : number + 200]
    return units if any(any(map(is_numeric, column_of(below, i))) for i in units) else {}
