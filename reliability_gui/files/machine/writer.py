"""A machine as a table with one unit a row, and what such a table cannot hold."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from reliability_gui.files.machine.columns import SPELLINGS
from reliability_gui.files.network_text import network_text
from reliability_gui.files.tables.writer import Value, table_text, write_table
from reliability_gui.model.messages import Message, excerpt, join_list
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit

# Scripts may count on the columns' places, so a new one goes at the end.
COLUMNS = [
    "code",
    "parent",
    "level",
    "name",
    "kind",
    "run_time",
    "allocation_shape",
    "allocation_family",
    "allocation_spread",
    "quantity",
    "needs",
    "standby",
    "network",
    "life",
    "characteristics",
    "replacement_life",
    "ages",
    "population",
    "repair",
    "planned_repair",
    "replace_at",
    "failure_cost",
    "planned_cost",
    "repair_effect",
    "age_kept",
    "replace_every",
    "opportunity_age",
    "inspect_every",
    "warning_time",
    "detection",
    "inspection_cost",
    "stock",
    "reorder_point",
    "lead_time",
    "allocation_method",
    "locked_reliability",
    "locked_mtbf",
    "present_reliability",
    "present_rate",
    "score_complexity",
    "score_novelty",
    "score_time",
    "score_environment",
    "factor_scores",
    "modules",
    "importance",
    "feasibility",
    "ceiling",
    "cost_scale",
    "notes",
    "part_number",
    "price",
    "reliability",
]
_CHANGED_BY_EXCEL = re.compile(
    r"0\d+|\d+\.\d*0|\d{1,2}[-/]\d{1,2}([-/]\d{1,4})?|\d+[eE]\d+|\d{12,}"
)


def write_machine(path: Path | str, project: Project) -> tuple[Message, ...]:
    """Writes .csv, .tsv or .xlsx by the ending. Warns of what a table cannot hold."""
    codes = table_codes([project.machine])
    write_table(path, COLUMNS, _rows([project.machine], codes))
    return (*_losses(project), *_code_warnings(path, project, codes))


def units_to_text(units: Sequence[Unit]) -> str:
    """These subtrees as a machine table for the clipboard."""
    return table_text(COLUMNS, _rows(units, table_codes(units)))


def table_codes(tops: Sequence[Unit]) -> dict[int, str]:
    """A code for each id. A table links its rows by code, so blank and doubled ones must go."""
    units = [unit for top in tops for unit in top.walk()]
    own = {unit.code.strip() for unit in units}
    codes: dict[int, str] = {}
    last_number: dict[str, int] = {}
    for unit in units:
        code = stem = unit.code.strip()
        if stem and stem not in last_number:
            last_number[stem] = 1
        else:
            while not code or code in own:
                last_number[stem] = last_number.get(stem, 0) + 1
                code = f"{stem}~{last_number[stem]}"
        codes[unit.id] = code
    return codes


def _rows(units: Sequence[Unit], codes: dict[int, str], parent: str = "") -> Iterator[list[Value]]:
    for unit in units:
        values = unit.__dict__ | {"code": codes[unit.id], "parent": parent}
        if unit.network:
            values["network"] = network_text(
                unit.network, {c.id: codes[c.id] for c in unit.children}
            )
        yield [_cell(key, values[key]) for key in COLUMNS]
        yield from _rows(unit.children, codes, codes[unit.id])


def _cell(key: str, value: object) -> Value:
    is_default = key in Unit.model_fields and value == Unit.model_fields[key].default
    return None if is_default else SPELLINGS[key].write(value)


def _losses(project: Project) -> Iterator[Message]:
    if project != Project(machine=project.machine, last_id=project.last_id):
        yield Message(
            "A table holds only the units. The reliability target and the settings of the "
            "studies are kept only in a project file (.sfma)."
        )
    if any(unit.life_source for unit in project.tree):
        yield Message("A table holds the fitted lives, but not the data sets that they came from.")
    if any(unit.modes for unit in project.tree):
        yield Message("A machine table holds no failure modes. Export them from the FMECA page.")
    if any(unit.calculations for unit in project.tree):
        yield Message("The calculations of machine elements are kept only in a project file.")
    unwritten = Unit.model_fields.keys() - COLUMNS
    for key in sorted(unwritten - {"id", "children", "life_source", "modes", "calculations"}):
        if any(getattr(unit, key) != Unit.model_fields[key].default for unit in project.tree):
            yield Message("A table has no column for the units' “{name}”.", name=key)


def _code_warnings(path: Path | str, project: Project, codes: dict[int, str]) -> Iterator[Message]:
    if changed := [codes[unit.id] for unit in project.tree if codes[unit.id] != unit.code.strip()]:
        yield Message(
            "In a table each unit needs a code of its own, so blank and repeated codes were "
            "written as {codes}.",
            codes=excerpt(join_list(changed), 200),
        )
    fragile = next(filter(_CHANGED_BY_EXCEL.fullmatch, codes.values()), None)
    if fragile and Path(path).suffix.lower() != ".xlsx":
        yield Message(
            "Excel will take codes such as “{code}” in this file for numbers or dates. "
            "To edit the table in Excel, save it as .xlsx.",
            code=fragile,
        )
