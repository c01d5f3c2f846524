"""Strength samples and staircase tests from tables. Stresses stay in the table's own unit."""

import re

import numpy as np

from reliability_gui.files.life.columns import STATUS_WORDS, UNDECIDED, split_names
from reliability_gui.files.tables.grid import ChoiceNeededError, cell_text
from reliability_gui.files.tables.remarks import (
    leave_out_remarks,
    some_rows,
)
from reliability_gui.files.tables.schema import Column, Schema, squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.life_data import FAILED, SUSPENDED
from reliability_gui.model.materials import MAX_SPECIMENS, Specimen, Staircase, StrengthSample
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt
from reliability_gui.model.numbers import format_number
from reliability_gui.model.steps import finish

_UNITS = ("MPa", "GPa", "kPa", "ksi", "psi", "N/mm2", "kN")
_STRENGTHS = split_names(
    "强度, 強度, tensile strength, ultimate strength, ultimate tensile "
    "strength, yield strength, uts, rm, rp0.2, σb, σs, stress, value, "
    "抗拉强度, 屈服强度, 强度极限, 屈服极限, 应力"
)
_STRESSES = split_names(
    "应力, 應力, stress amplitude, amplitude, stress level, load, 应力幅, 应力水平, 载荷"
)
_ONE_BROKE = split_names("broke, broken, failed, fractured, 是否断裂, 是否失效, 是否破坏")
_ONE_RAN_OUT = split_names("runout, ran out, survived, censored, 是否越出, 越出")
_OUTCOMES = split_names("结果, 結果, result, status, fracture, failure, 状态, 试验结果")
_BROKE = split_names("broke, broken, break, fracture, fractured, x, ×, ✕, 断裂, 斷裂, 破坏, 断")
_RAN_OUT = split_names(
    "ran out, runout, no failure, unbroken, o, ○, 〇, 越出, 通过, 未断, 未断裂, 未破坏"
)
# Test sheets often end in their own statistics, which would pass for specimens.
_SUMMARY = re.compile(
    r"(mean|average|avg|median|min(imum)?|max(imum)?|sd|std(ev|dev)?|standarddeviation|cov|cv|"
    r"coefficientofvariation|count|平均值?|均值|中位数|最[大小]值|标准偏?差|变异系数)(value|mpa)?"
)


def _with_units(names: tuple[str, ...]) -> tuple[str, ...]:
    """Also as in “Stress/MPa”, where no bracket sets the unit apart."""
    return (*names, *(f"{name} {unit}" for name in names for unit in _UNITS))


STRENGTH_SCHEMA = Schema(
    (
        Column(
            "strength", Message("Strength"), _with_units((*_STRENGTHS, "strength")), "number", True
        ),
        Column("specimen", Message("Specimen"), ("试样", "no", "id", "试样编号", "编号", "序号")),
    )
)
STAIRCASE_SCHEMA = Schema(
    (
        Column("stress", Message("Stress"), _with_units((*_STRESSES, "stress")), "number", True),
        Column(
            "outcome", Message("Outcome"), (*_OUTCOMES, *_ONE_BROKE, *_ONE_RAN_OUT), required=True
        ),
        STRENGTH_SCHEMA.by_key["specimen"],
    )
)
_OUTCOME_WORDS = (
    {name: code == FAILED for name, code in STATUS_WORDS.items() if code in (FAILED, SUSPENDED)}
    | dict.fromkeys(map(word, _BROKE), True)
    | dict.fromkeys(map(word, _RAN_OUT), False)
)


def parse_outcome(text: str) -> bool:
    """Whether a word or a mark says that the specimen broke."""
    if word(text) not in _OUTCOME_WORDS:
        message = Message(
            "“{text}” is not an outcome. Write “broke” (x) or “ran out” (o).", text=excerpt(text)
        )
        raise InputError(message if text else Message("A value is needed here."))
    return _OUTCOME_WORDS[word(text)]


def strength_sample(table: Table) -> StrengthSample:
    _keep_specimens(table, "strength")
    specimens = [_specimen(table, row, "strength") for row in table.rows]
    if blank := [row for row, each in zip(table.rows, specimens, strict=True) if not each.stress]:
        rows = some_rows(np.array(blank))
        table.warn(Message("These rows have no strength and were left out: {rows}.", rows=rows))
    if not (measured := [each for each in specimens if each.stress]):
        raise table.error(Message("This column holds no values."), key="strength")
    return StrengthSample.checked(specimens=measured, unit=_unit(table, "strength"))


def staircase(table: Table) -> Staircase:
    """Raises `ChoiceNeededError` for 0 and 1 that could mean either."""
    _keep_specimens(table, "outcome")
    specimens = [_specimen(table, row, "stress", _broke(table, row)) for row in table.rows]
    return Staircase.checked(specimens=specimens, unit=_unit(table, "stress"))


def _keep_specimens(table: Table, key: str) -> None:
    if len(table.rows) > MAX_SPECIMENS:
        limit = format_number(MAX_SPECIMENS)
        error = LimitError(Message("A set can have at most {limit} specimens.", limit=limit))
        raise table.placed(error, None, None)
    finish(leave_out_remarks(table, key, STATUS_WORDS))
    if summaries := [row for row in table.rows if _is_summary(table, row)]:
        table.rows = sorted(set(table.rows) - set(summaries))
        rows = some_rows(np.array(summaries))
        table.warn(Message("These rows hold statistics and were left out: {rows}.", rows=rows))


def _is_summary(table: Table, row: int) -> bool:
    first = next(filter(None, map(cell_text, table.grid.rows[row - 1])), "")
    return bool(_SUMMARY.fullmatch(squeezed(first)))


def _specimen(table: Table, row: int, key: str, broke: bool | None = None) -> Specimen:
    stress = table.number(row, key)
    try:
        return Specimen.checked(stress=stress, broke=broke)
    except InputError as error:
        raise table.placed(error, row, key) from None


def _unit(table: Table, key: str) -> str:
    header = squeezed(table.layout.header(table.columns[key]))
    found = table.unit(key) or next((u for u in _UNITS if header.endswith(squeezed(u))), "")
    if not found:
        table.warn(Message("The header names no unit, so MPa is assumed."))
    return found[:20] or "MPa"


def _broke(table: Table, row: int) -> bool:
    text = table.text(row, "outcome")
    if word(text) in UNDECIDED:
        return bool(UNDECIDED[word(text)]) == _one_broke(table, row)
    with table.at(row, "outcome"):
        return parse_outcome(text)


def _one_broke(table: Table, row: int) -> bool:
    if table.options.one_means:
        return table.options.one_means == "failed"
    # Anything more in the header, such as “(0 = broke)”, may turn its meaning round.
    header = squeezed(table.layout.header(table.columns["outcome"]))
    if header in map(squeezed, _ONE_BROKE + _ONE_RAN_OUT):
        return header in map(squeezed, _ONE_BROKE)
    message = Message(
        "Here 1 (or yes) could mean broke or ran out. Choose which, or head the column “broke” "
        "or “runout”."
    )
    raise table.placed(ChoiceNeededError(message, "one_means"), row, "outcome")
