"""Putting a worksheet's failure modes on the units of a machine."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from reliability_gui.files.fmeca.columns import TEXTS
from reliability_gui.files.fmeca.marks import GRADES
from reliability_gui.files.fmeca.naming import Directory, Written, plain, written_units
from reliability_gui.files.fmeca.rows import LISTED_ROWS, Entry, RowReader
from reliability_gui.files.fmeca.scales import Scales
from reliability_gui.files.fmeca.schema import worksheet_schema
from reliability_gui.files.fmeca.sections import find_sections
from reliability_gui.files.fmeca.units import Placer
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions, cell_text
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.model.edits import update_each
from reliability_gui.model.fmeca import MAX_MODES, RATINGS, FailureMode, wrong_ratio_sum
from reliability_gui.model.messages import InputError, LimitError, Message
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.model.steps import finish
from reliability_gui.model.unit import Unit

MAX_ROWS = 200_000
_NAMED_CAUSES = 30
_NO_MODE = Message("There is no failure mode.")


class WorksheetRow(NamedTuple):
    """A mode of the worksheet as it now is in the project, with the number of its first row."""

    row: int
    unit: Unit
    mode: FailureMode


@dataclass(frozen=True)
class Worksheet:
    """The project with the worksheet in it, and how many modes fared how."""

    project: Project
    modes: tuple[WorksheetRow, ...]  # in the sheet's order
    new_units: tuple[Unit, ...]
    added: int
    changed: int
    left_out: tuple[int, ...]  # row numbers; the warnings say why
    warnings: tuple[Message, ...]

    @property
    def unchanged(self) -> int:
        return len(self.modes) - self.added - self.changed


def read_worksheet(
    source: Source, project: Project, unit_id: int | None = None, options: ReadOptions = AUTOMATIC
) -> Worksheet:
    table = read_table(source, worksheet_schema(), options)
    return finish(worksheet_steps(project, unit_id or project.machine.id, table))


def worksheet_steps(project: Project, unit_id: int, table: Table) -> Steps[Worksheet]:
    """A name that several units have is looked for below `unit_id`.

    That unit also takes the new units, and the modes for which the sheet names no unit.
    """
    if len(table.rows) > MAX_ROWS:
        limit = format_number(MAX_ROWS)
        raise LimitError(Message("A worksheet can have at most {limit} rows.", limit=limit))
    directory, first_row = Directory(project.tree), table.rows[0]
    with table.gathering():
        headings, remarks = yield from find_sections(table, lambda t: bool(directory.named(t)))
        _refuse_unreadable(table)
        units = yield from written_units(table, headings, directory)
        found = yield from RowReader(table, Scales(table, project, remarks), units).read()
        rows: dict[Written, list[int]] = defaultdict(list)
        for entry in found.entries:
            rows[entry.unit] += entry.rows
        placer = Placer(project, project.tree[unit_id], table, directory)
        places = yield from placer.place(rows)
    placed: dict[int, list[Entry]] = defaultdict(list)
    lost: dict[Message, list[int]] = defaultdict(list)
    for entry in found.entries:
        if isinstance(place := places[entry.unit], int):
            placed[place].append(entry)
        else:
            lost[place] += entry.rows
    if not placed:
        cause, (row, *_) = next(iter(lost.items()), (_NO_MODE, [first_row]))
        raise table.error(Message("No row can be imported. {cause}", cause=cause), row)
    if found.without_mode or remarks:
        lost[_NO_MODE] = found.without_mode + remarks
    merger = _Merger(placer.project, table)
    result = yield from merger.merge(placed)
    for loss in reversed(_losses(lost)):
        table.warn(loss, first=True)
    tree = result.tree
    _warn(table, [tree[key] for key in placed])
    modes = {(key, mode.id): mode for key in placed for mode in tree[key].modes}
    return Worksheet(
        result,
        tuple(
            WorksheetRow(row, tree[ids[0]], modes[ids]) for row, ids in sorted(merger.ids.items())
        ),
        tuple(tree[key] for key in placer.added),
        merger.added,
        merger.changed,
        tuple(sorted({*table.left_out, *(row for numbers in lost.values() for row in numbers)})),
        tuple(table.warnings),
    )


def _refuse_unreadable(table: Table) -> None:
    """Reports every cell such as #REF! that would be read, and goes on without their rows."""
    keys = [key for key in ("mode", *TEXTS, *RATINGS, *GRADES) if key in table]
    broken = set()
    for row in table.rows if table.grid.delimiter is None else ():
        for key in keys:
            try:
                table.cell(row, key)
            except InputError as error:
                table.refuse(error)
                broken.add(row)
    table.rows = [row for row in table.rows if row not in broken]


def _losses(lost: dict[Message, list[int]]) -> list[Message]:
    causes = list(lost.items())
    if rest := [row for _, rows in causes[_NAMED_CAUSES:] for row in rows]:
        causes[_NAMED_CAUSES:] = [(Message("They have no mode, or match no unit."), rest)]
    return [
        Message("Left out, in row {rows}: {cause}", rows=row_list(rows, LISTED_ROWS), cause=cause)
        for cause, rows in causes
    ]


def _warn(table: Table, units: list[Unit]) -> None:
    if wrong := [unit for unit in units if wrong_ratio_sum(unit.modes) is not None]:
        table.warn(Message("The mode ratios do not sum to 1 for {units}.", units=first_few(wrong)))
    if not {"rate", "hours", "cm", "cr"}.isdisjoint(table.columns):
        message = Message(
            "Failure rates, run times and criticality numbers are not imported. They are worked "
            "out from the machine's own lives and run times."
        )
        table.warn(message)


class _Merger:
    """A row updates the mode of its name, which keeps its id; other modes are left alone."""

    def __init__(self, project: Project, table: Table) -> None:
        self._project, self._table = project, table
        self.added = self.changed = 0
        self.ids: dict[int, tuple[int, int]] = {}  # of the unit and the mode, by row number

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
        links = {plain(mode.name): mode for mode in reversed(above) if mode.name}
        last_id = max([self._project.fmeca.last_id, *modes])
        for entry, old in zip(entries, _pair(entries, unit.modes), strict=True):
            last_id += old is None
            base = old or FailureMode(id=last_id)
            fields = entry.fields | _remarks(entry, base)
            fields = {k: v for k, v in fields.items() if v != _as_read(getattr(base, k))}
            self.ids[entry.rows[0]] = (unit.id, base.id)
            if "next_effect" in fields:
                target = links.get(plain(fields["next_effect"]))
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


def _remarks(entry: Entry, old: FailureMode) -> dict[str, str]:
    """The notes follow the remarks, in place of those that an earlier import put there."""
    if not entry.notes:
        return {}
    labels = tuple(note.partition(": ")[0] + ": " for note in entry.notes)
    own = [line for line in old.remarks.split("\n") if not line.startswith(labels)]
    remarks = entry.fields.get("remarks", "\n".join(own))
    return {"remarks": "\n".join([remarks, *entry.notes]).strip()}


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
                free[tuple(plain(getattr(mode, key)) for key in keys)].append(mode)
        for index, entry in enumerate(entries):
            alike = free[tuple(plain(entry.fields.get(key, "")) for key in keys)]
            if alike and pairs[index] is None:
                pairs[index] = alike.pop(0)
    return pairs
