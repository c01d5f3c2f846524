"""Putting a worksheet's failure modes on the units of a machine."""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from reliability_gui.files.fmeca.columns import worksheet_schema
from reliability_gui.files.fmeca.rows import Entry, RowReader, row_list
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions, cell_text
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.edits import update_each
from reliability_gui.model.fmeca import MAX_MODES, FailureMode, wrong_ratio_sum
from reliability_gui.model.messages import LimitError, Message, excerpt
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.model.steps import finish
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit

_NAMED_CAUSES = 30


@dataclass(frozen=True)
class Imported:
    """The project with the worksheet in it, and how many modes fared how."""

    project: Project
    added: int
    changed: int
    unchanged: int
    left_out: tuple[int, ...]  # row numbers; the warnings say why
    warnings: tuple[Message, ...]


def read_worksheet(
    source: Source, project: Project, unit_id: int | None = None, options: ReadOptions = AUTOMATIC
) -> Imported:
    table = read_table(source, worksheet_schema(), options)
    return finish(worksheet_steps(project, unit_id or project.machine.id, table))


def worksheet_steps(project: Project, unit_id: int, table: Table) -> Steps[Imported]:
    """A name that several units have is looked for below `unit_id`.

    That unit also takes all modes of a table without a column for the unit.
    """
    rows = yield from RowReader(table, project.fmeca).read()
    finder = _Finder(project.tree, project.tree[unit_id], table)
    placed: dict[int, list[Entry]] = defaultdict(list)
    lost: dict[Message, list[int]] = defaultdict(list)
    for entry in rows.entries:
        if isinstance(found := finder.find(entry.unit), Unit):
            placed[found.id].append(entry)
        else:
            lost[found] += entry.rows
    if not placed:
        cause, (row, *_) = next(iter(lost.items()), (_NO_MODE, [*table.rows]))
        raise table.error(Message("No row can be imported. {cause}", cause=cause), row)
    if rows.without_mode:
        lost[_NO_MODE] = rows.without_mode
    merger = _Merger(project, table)
    result = yield from merger.merge(placed)
    for loss in reversed(_losses(lost)):
        table.warn(loss, first=True)
    _warn(table, [result.tree[key] for key in placed], finder.renamed)
    left_out = tuple(sorted(row for numbers in lost.values() for row in numbers))
    unchanged = sum(map(len, placed.values())) - merger.added - merger.changed
    warnings = tuple(table.warnings)
    return Imported(result, merger.added, merger.changed, unchanged, left_out, warnings)


def _losses(lost: dict[Message, list[int]]) -> list[Message]:
    causes = list(lost.items())
    if rest := [row for _, rows in causes[_NAMED_CAUSES:] for row in rows]:
        causes[_NAMED_CAUSES:] = [(Message("They have no mode, or match no unit."), rest)]
    return [
        Message("Left out, in row {rows}: {cause}", rows=row_list(rows), cause=cause)
        for cause, rows in causes
    ]


def _warn(table: Table, units: list[Unit], renamed: list[Unit]) -> None:
    if renamed:
        message = Message(
            "These units were found by their code, but the worksheet names them otherwise: "
            "{units}.",
            units=first_few(renamed),
        )
        table.warn(message)
    if wrong := [unit for unit in units if wrong_ratio_sum(unit.modes) is not None]:
        table.warn(Message("The mode ratios do not sum to 1 for {units}.", units=first_few(wrong)))
    if not {"rate", "hours", "cm", "cr"}.isdisjoint(table.columns):
        message = Message(
            "Failure rates, run times and criticality numbers are not imported. They are worked "
            "out from the machine's own lives and run times."
        )
        table.warn(message)


def _plain(text: str) -> str:
    """Punctuation stays, since 1.11 is not 11.1."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


class _Finder:
    def __init__(self, tree: Tree, selected: Unit, table: Table) -> None:
        self._selected, self._table = selected, table
        self._below = {unit.id for unit in selected.walk()}
        self._codes: dict[str, list[Unit]] = defaultdict(list)
        self._names: dict[str, list[Unit]] = defaultdict(list)
        for unit in tree:
            self._codes[_plain(unit.code)].append(unit)
            for name in {_plain(unit.name), _plain(unit.title)}:
                self._names[name].append(unit)
        self._codes[""] = self._names[""] = []
        self.renamed: list[Unit] = []
        self.find = cache(self._find)

    def _find(self, written: tuple[str, str]) -> Unit | Message:
        """The unit of this code and name, or why there is none."""
        if "unit_code" not in self._table and "unit_name" not in self._table:
            title = excerpt(self._selected.title)
            self._table.warn(
                Message("No column names the unit, so all modes go to {unit}.", unit=title)
            )
            return self._selected
        code, name = written
        shown = excerpt(f"{code} {name}")
        by_code, by_name = self._codes.get(_plain(code), []), self._named(name or code)
        # With decimal commas, Excel saves the code 1.2 as 1,2.
        by_code = by_code or self._codes.get(_plain(code).replace(",", "."), [])
        named = {unit.id for unit in by_name}
        found = [unit for unit in by_code if unit.id in named]
        if by_code and by_name and name and not found:
            return Message("The code and the name in “{text}” are of different units.", text=shown)
        found = found or by_code or by_name
        found = [unit for unit in found if code and unit.code == code] or found
        found = [unit for unit in found if unit.id in self._below] or found
        if len(found) > 1:
            return Message("“{text}” could be {units}.", text=shown, units=first_few(found))
        if not found:
            return Message("There is no unit “{text}”.", text=shown) if shown else _NO_UNIT
        if name and not by_name:
            self.renamed += found
        return found[0]

    def _named(self, text: str) -> list[Unit]:
        """An "Item / Function" cell has the item in its first line."""
        for name in map(_plain, (text, text.partition("\n")[0])):
            if found := self._names.get(name) or self._codes.get(name):
                return found
        return []


class _Merger:
    """A row updates the mode of its name, which keeps its id; other modes are left alone."""

    def __init__(self, project: Project, table: Table) -> None:
        self._project, self._table = project, table
        self.added = self.changed = 0

    def merge(self, placed: dict[int, list[Entry]]) -> Steps[Project]:
        """Parents come first, so that a next effect can be linked to a mode that is new."""
        tree = self._project.tree
        modes: dict[int, tuple[FailureMode, ...]] = {}
        for unit in (unit for unit in tree if unit.id in placed):
            parent = tree.parents.get(unit.id)
            above = modes.get(parent.id, parent.modes) if parent else ()
            modes[unit.id] = self._modes(unit, placed[unit.id], above)
            yield 1.0
        return update_each(self._project, {key: {"modes": each} for key, each in modes.items()})

    def _modes(
        self, unit: Unit, entries: list[Entry], above: tuple[FailureMode, ...]
    ) -> tuple[FailureMode, ...]:
        modes = {mode.id: mode for mode in unit.modes}
        links = {_plain(mode.name): mode for mode in reversed(above) if mode.name}
        last_id = max([self._project.fmeca.last_id, *modes])
        for entry, old in zip(entries, _pair(entries, unit.modes), strict=True):
            last_id += old is None
            base = old or FailureMode(id=last_id)
            fields = {k: v for k, v in entry.fields.items() if v != _as_read(getattr(base, k))}
            if "next_effect" in fields:
                target = links.get(_plain(fields["next_effect"]))
                fields["next_mode"] = target.id if target else None
            with self._table.at(entry.rows[0]):
                modes[base.id] = base.changed(**fields) if fields else base
            if len(modes) > MAX_MODES:
                limit = format_number(MAX_MODES)
                message = Message("A unit can have at most {limit} failure modes.", limit=limit)
                raise self._table.placed(LimitError(message), entry.rows[0], None)
            self.added += old is None
            self.changed += bool(old and fields)
        return tuple(modes.values())


def _as_read(value: Any) -> Any:
    """A table does not keep the blanks around a text, and that is no change."""
    return cell_text(value.replace("\r\n", "\n")) if type(value) is str else value


def _pair(entries: list[Entry], modes: tuple[FailureMode, ...]) -> list[FailureMode | None]:
    """The mode that each entry stands for: by name and cause, and then by name alone."""
    pairs: list[FailureMode | None] = [None] * len(entries)
    for keys in (("name", "cause"), ("name",)):
        taken = {mode.id for mode in pairs if mode}
        free = defaultdict(list)
        for mode in modes:
            if mode.id not in taken:
                free[tuple(_plain(getattr(mode, key)) for key in keys)].append(mode)
        for index, entry in enumerate(entries):
            alike = free[tuple(_plain(entry.fields.get(key, "")) for key in keys)]
            if alike and pairs[index] is None:
                pairs[index] = alike.pop(0)
    return pairs


_NO_MODE = Message("There is no failure mode.")
_NO_UNIT = Message("No unit is named.")
