"""How a worksheet names the unit of each row: by a code, a name, the units above, or a heading."""

import re
import unicodedata
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from reliability_gui.files.fmeca.columns import DOUBTFUL_CODES
from reliability_gui.files.fmeca.headers import is_among, unit_rank
from reliability_gui.files.fmeca.marks import is_void
from reliability_gui.files.fmeca.schema import rekey
from reliability_gui.files.fmeca.sections import Name
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.schema import is_numeric
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit

_DITTO = ('"', "〃", "″", "同上", "ditto", "same as above")
_LEAD_IN = re.compile(
    r"^(?:\d+(?:\.\d+)*(?:[.、)]\s*|\s+)|[一二三四五六七八九十]+、|[(（][\d一二三四五六七八九十]+[)）]"
    r"|[A-Z][.)]\s)?(?:(?:(?:sub-?)?system|item|component|unit|part|assembly|section|[子分]?系统"
    r"|部件|零件|单元|组件)\s*[:：])?\s*(?=\S)",
    re.IGNORECASE,
)


class Written(NamedTuple):
    """A unit as the sheet gives it. The path runs from the top down to its own name or code."""

    code: str
    path: tuple[Name, ...]


def plain(text: str) -> str:
    """Text without case and spaces. Punctuation stays, since 1.11 is not 11.1."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def heading_name(text: str) -> str:
    """The name in a heading such as “2. Subsystem: Seal”."""
    return _LEAD_IN.sub("", text, count=1)


class Directory:
    """The units of a machine by their codes and names."""

    def __init__(self, tree: Tree) -> None:
        self._codes: dict[str, list[Unit]] = defaultdict(list)
        self._numbers: dict[str, list[Unit]] = defaultdict(list)
        self._names: dict[str, list[Unit]] = defaultdict(list)
        for unit in tree:
            self._codes[plain(unit.code)].append(unit)
            self._numbers[plain(unit.part_number)].append(unit)
            for name in {plain(unit.name), plain(unit.title)}:
                self._names[name].append(unit)
        self._codes[""] = self._numbers[""] = self._names[""] = []

    def coded(self, code: str) -> list[Unit]:
        text = plain(code)
        # With decimal commas, Excel saves the code 1.2 as 1,2.
        found = self._codes.get(text) or self._codes.get(text.replace(",", "."))
        found = found or self._numbers.get(text, [])
        return [unit for unit in found if unit.code == code] or found

    def named(self, text: str) -> list[Unit]:
        """An “Item / Function” cell has the item in its first line, or before a slash or colon."""
        first = re.split(r"\n|\s/\s|[:：]", text)[0]
        for name in map(plain, (text, heading_name(text), first)):
            if found := self._names.get(name) or self._codes.get(name):
                return found
        return []


def written_units(
    table: Table, headings: dict[int, Name], directory: Directory
) -> Steps[dict[int, Written]]:
    """The unit of each row. A blank holds from above, also from a row that is left out."""
    _find_names(table, directory)
    found = yield from _held(table, headings, None)
    if "unit_code" in table and _has_codes(table, found, directory):
        found = yield from _held(table, headings, table.columns["unit_code"])
    return found


def _find_names(table: Table, directory: Directory) -> None:
    """A column left of the modes that mostly names the machine's units is that of the units."""

    def known(index: int) -> float:
        texts = set(map(cell_text, column_of(table.sample(), index)))
        found = sum(bool(directory.named(text)) for text in texts if not is_numeric(text))
        return found / max(1, len(texts))

    own = table.columns.get("unit_name")
    if own is not None and (own in table.layout.chosen or known(own)):
        return
    others = [*table.unused, *(table.all_of("function") if own is None else ())]
    others = [i for i in others if i < table.columns["mode"] and i not in table.layout.chosen]
    if (best := max(others, key=known, default=None)) is None or known(best) < 0.5:
        return
    if own is not None:
        rekey(table, own, "parent")
    rekey(table, best, "unit_name", say=True)


def _held(table: Table, headings: dict[int, Name], codes: int | None) -> Steps[dict[int, Written]]:
    columns = sorted(table.all_of("parent"), key=lambda i: (unit_rank(table.layout.header(i)), i))
    columns += table.all_of("unit_name")
    names, code = [""] * len(columns), ""
    section: list[Name] = []
    run = 0  # headings that follow each other are nested
    found = {}
    for count, row in enumerate(sorted({*table.rows, *table.left_out, *headings})):
        if row in headings:
            run += 1
            section = [*section[: max(run - 1, len(section) - _run_from(headings, row))]]
            section.append(headings[row])
            names, code = [""] * len(columns), ""
            continue
        run = 0
        texts = [_own_text(table, row, index) for index in columns]
        own = "" if codes is None else _own_text(table, row, codes)
        if own and own != code and "unit_name" in table:
            names[-1] = ""
        for place, text in enumerate(texts):
            if text and text != names[place]:
                names[place:], code = [text] + [""] * (len(columns) - place - 1), ""
        code = own or code
        path = [Name(index, text) for index, text in zip(columns, names, strict=True) if text]
        if codes is not None and code and not ("unit_name" in table and names[-1]):
            path.append(Name(codes, code))
        if "parent" not in table or not path:
            path = [*section, *path]
        path = [a for a, b in pairwise([*path, None]) if a and not (b and a.text == b.text)]
        found[row] = Written(code, tuple(path))
        if count % ROWS_PER_STEP == 0:
            yield 0.2
    return found


def _run_from(headings: dict[int, Name], row: int) -> int:
    """How many headings follow each other from this row on."""
    return next(count for count in range(1, len(headings) + 2) if row + count not in headings)


def _own_text(table: Table, row: int, index: int) -> str:
    text = table.shown(row, index)
    return "" if is_void(text) or text.casefold() in _DITTO else text


def _has_codes(table: Table, units: dict[int, Written], directory: Directory) -> bool:
    """Whether the column of codes tells units apart, rather than rows or modes."""
    index = table.columns["unit_code"]
    if index in table.layout.chosen:
        return True
    header = table.layout.header(index)
    is_doubtful = is_among(header, f"{DOUBTFUL_CODES}|item|step|项目")
    rows = [row for row in table.rows if _own_text(table, row, index)]
    rows = [row for row in rows if table.shown(row, table.columns["mode"])] or rows
    codes = [table.shown(row, index) for row in rows]
    names = [units[row].path[-1].text if units[row].path else "" for row in rows]
    modes = sum(bool(table.shown(row, table.columns["mode"])) for row in table.rows)
    is_per_row = len(set(codes)) == len(codes) == modes
    is_running = is_per_row and all(map(str.isdecimal, codes))
    is_running = is_running and all(float(b) - float(a) == 1 for a, b in pairwise(codes))
    pairs = set(zip(codes, names, strict=True))
    known = agree = clash = 0
    for code, name in pairs:
        coded = {unit.id for unit in directory.coded(code)}
        named = {unit.id for unit in directory.named(name)} if coded else set()
        known += bool(coded)
        agree += bool(coded & named)
        clash += bool(coded and named and not coded & named)
    is_split = is_per_row and len(set(names)) < len(pairs)  # one name has several codes
    verdict: bool | None
    if not any(names):
        if is_doubtful and known:
            verdict = None if is_running or known < len(pairs) else True
        else:
            verdict = not is_doubtful or not is_per_row
    elif agree == len(pairs):
        verdict = True
    elif is_doubtful:
        verdict = not is_per_row and not clash and (agree > 0 or not known)
    elif is_running and (clash or is_split):
        verdict = False
    elif known and not agree:
        verdict = None if clash < known else False
    else:
        verdict = agree > 0 or not is_split
    if verdict is None:
        text = Message(
            "The column “{name}” has codes of the machine's units, but nothing shows that it "
            "means those units. It may only number the rows or the modes.",
            name=table.layout.title(index),
        )
        choices = {"units": Message("Codes of units"), "rows": Message("Numbers of rows or modes")}
        title = Message("Column “{name}”", name=table.layout.title(index))
        verdict = table.ask(Question("codes", title, text, choices), None, "unit_code") == "units"
    elif not verdict and codes:
        message = Message(
            "The column “{name}” does not tell the machine's units apart, so it was not read as "
            "their code.",
            name=table.layout.title(index),
        )
        table.warn(message)
    if not verdict and codes:
        rekey(table, index, "row_number")
    return verdict
