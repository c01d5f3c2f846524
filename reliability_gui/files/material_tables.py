"""Strength samples and staircase tests from tables. Stresses stay in the table's own unit."""

from reliability_gui.files.life.words import (
    FRACTURES,
    Outcomes,
    known_words,
    outcome_meanings,
    split_names,
)
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.remarks import leave_out_remarks
from reliability_gui.files.tables.schema import Column, Schema, squeezed
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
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
_RESULTS = split_names("结果, 結果, result, status, fracture, failure, 状态, 试验结果")
_OUTCOMES = Outcomes(
    "outcome",
    {"failed": Message("Broke"), "suspended": Message("Ran out")},
    FRACTURES | known_words({"failed": "x, ×, ✕", "suspended": "o, ○, 〇"}),
    _ONE_BROKE,
    _ONE_RAN_OUT,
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
            "outcome", Message("Outcome"), (*_RESULTS, *_ONE_BROKE, *_ONE_RAN_OUT), required=True
        ),
        STRENGTH_SCHEMA.by_key["specimen"],
    )
)


def parse_outcome(text: str) -> bool:
    """Whether a typed word or mark says that the specimen broke."""
    if word(text) not in _OUTCOMES.words:
        message = Message(
            "“{text}” is not an outcome. Write “broke” (x) or “ran out” (o).", text=excerpt(text)
        )
        raise InputError(message if text else Message("A value is needed here."))
    return _OUTCOMES.words[word(text)] == "failed"


def strength_sample(table: Table) -> StrengthSample:
    with table.gathering():
        _keep_specimens(table)
        specimens = [_specimen(table, row, "strength") for row in table.rows]
    if blank := [row for row, each in zip(table.rows, specimens, strict=True) if not each.stress]:
        rows = row_list(blank)
        table.leave_out(
            blank, Message("These rows have no strength and were left out: {rows}.", rows=rows)
        )
    if not (measured := [each for each in specimens if each.stress]):
        raise table.error(Message("This column holds no values."), key="strength")
    return StrengthSample.checked(specimens=measured, unit=_unit(table, "strength"))


def staircase(table: Table) -> Staircase:
    """Raises `ChoiceNeededError` for words, such as 0 and 1, that could mean either outcome."""
    with table.gathering():
        _keep_specimens(table)
        texts = table.texts("outcome")
        meanings = outcome_meanings(table, _OUTCOMES, list(dict.fromkeys(texts)))
        specimens = [
            _specimen(table, row, "stress", meanings[text] == "failed")
            for row, text in zip(table.rows, texts, strict=True)
        ]
    return Staircase.checked(specimens=specimens, unit=_unit(table, "stress"))


def _keep_specimens(table: Table) -> None:
    if len(table.rows) > MAX_SPECIMENS:
        limit = format_number(MAX_SPECIMENS)
        error = LimitError(Message("A set can have at most {limit} specimens.", limit=limit))
        raise table.placed(error, None, None)
    finish(leave_out_remarks(table, "outcome", _OUTCOMES.words))


def _specimen(table: Table, row: int, key: str, broke: bool | None = None) -> Specimen:
    try:
        return Specimen.checked(stress=table.number(row, key), broke=broke)
    except InputError as error:
        table.refuse(table.placed(error, row, key))
        return Specimen()


def _unit(table: Table, key: str) -> str:
    """Without its multiplier, which is already in the numbers."""
    header = squeezed(table.layout.header(table.columns[key]))
    found = measure(table.unit(key)).label
    found = found or next((unit for unit in _UNITS if header.endswith(squeezed(unit))), "")
    if not found:
        table.warn(Message("The header names no unit, so MPa is assumed."))
    return found[:20] or "MPa"
