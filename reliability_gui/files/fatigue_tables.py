"""Fatigue tests as a table, with headers and words in English or Chinese."""

import re
import unicodedata
from typing import NamedTuple

from reliability_gui.files.life.columns import STATUS_WORDS, UNDECIDED, split_names
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, ReadOptions
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.remarks import (
    leave_out_remarks,
    unknown_columns,
)
from reliability_gui.files.tables.schema import Column, Schema, squeezed
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.fatigue import MAX_ROWS, MEGAPASCAL, FatigueTests, Measure, Specimen
from reliability_gui.model.life_data import FAILED, SUSPENDED
from reliability_gui.model.messages import InputError, LimitError, Message, excerpt
from reliability_gui.model.numbers import format_number
from reliability_gui.model.steps import finish

_MEASURES: dict[Measure, tuple[str, ...]] = {
    "amplitude": split_names(
        "应力, stress, 應力, s, sa, σ, σa, amplitude, stress amplitude, stress level, load, "
        "应力幅, 应力幅值, 应力水平, 载荷"
    ),
    "range": split_names("stress range, range, Δσ, 应力范围"),
    "maximum": split_names("max stress, maximum stress, smax, σmax, 最大应力"),
}
_STRESSES = tuple(name + unit for unit in ("", " MPa") for n in _MEASURES.values() for name in n)
_CYCLES = split_names(
    "循环次数, 循環次數, n, nf, life, cycle, cycles to failure, number of cycles, fatigue life, "
    "寿命, 疲劳寿命, 循环数, 循环周次, 周次, 次数, 循环次数/次, 寿命/次"
)
_ONE_RAN_OUT = split_names(
    "越出, runout, runouts, is runout, censored, suspended, survived, unbroken, 是否越出, 未断, "
    "未断裂, 未失效, 是否删失, 是否截尾"
)
_ONE_BROKE = split_names("failed, broke, broken, fracture, fractured, 是否断裂, 是否失效, 是否破坏")
_RESULTS = split_names("status, result, outcome, 状态, 结果, 试验结果")

FATIGUE_SCHEMA = Schema(
    (
        Column("stress", Message("Stress"), _STRESSES, "number", required=True),
        Column("cycles", Message("Cycles"), _CYCLES, "number", required=True),
        Column("runout", Message("Run-out"), _ONE_RAN_OUT + _ONE_BROKE + _RESULTS),
    )
)
_RAN_OUT = {
    **{w: code == SUSPENDED for w, code in STATUS_WORDS.items() if code in (FAILED, SUSPENDED)},
    **dict.fromkeys(
        split_names("runout, ro, unbroken, notbroken, nofailure, 越出, 通过, 未断"), True
    ),
    **dict.fromkeys(split_names("未断裂, 未破坏"), True),
    **dict.fromkeys(split_names("broke, broken, fracture, fractured, 断裂, 破坏, 断"), False),
}
_MULTIPLES = {
    **dict.fromkeys(("", "-", "1", "n", "nf"), 1.0),
    **dict.fromkeys(("k", "kilo", "thousand", "thousands", "千"), 1e3),
    "万": 1e4,
    **dict.fromkeys(("m", "mega", "million", "millions", "百万"), 1e6),
}
_CYCLE_WORDS = re.compile(r"cycles?|\bof\b|\bin\b|[周次x×*\s]")
_POWER = re.compile(r"(?:10\^?|1e\+?0?)([1-9])|1(0+)")


class ImportedTests(NamedTuple):
    tests: FatigueTests
    warnings: tuple[Message, ...]


def read_fatigue_tests(source: Source, options: ReadOptions = AUTOMATIC) -> ImportedTests:
    return finish(fatigue_steps(read_table(source, FATIGUE_SCHEMA, options)))


def fatigue_steps(table: Table) -> Steps[ImportedTests]:
    if len(table.rows) > MAX_ROWS:
        message = Message("A set holds at most {limit} specimens.", limit=format_number(MAX_ROWS))
        raise table.placed(LimitError(message), None, None)
    yield from leave_out_remarks(table, "runout", STATUS_WORDS)
    if "runout" not in table:
        _find_runouts(table)
    multiple = _multiple(table)
    specimens = []
    for number, row in enumerate(table.rows):
        with table.at(row):
            specimens.append(_specimen(table, row, multiple))
        if number % 500 == 0:
            yield number / len(table.rows)
    longest = max(specimen.cycles or 0 for specimen in specimens)
    if sum(s.cycles == longest and not s.runout for s in specimens) > 1:
        table.warn(
            Message(
                "Several specimens were read as broken at exactly {cycles} cycles. If the test "
                "was stopped there, mark them as run-outs.",
                cycles=format_number(longest),
            )
        )
    tests = FatigueTests(
        specimens=tuple(specimens),
        stress_unit=table.unit("stress")[:20] or MEGAPASCAL,
        measure=_measure(_header(table, "stress")),
    )
    return ImportedTests(tests, tuple(table.warnings))


def parse_runout(text: str, one_ran_out: bool = True) -> bool | None:
    """Whether the specimen did not break; None for a blank."""
    said = word(text)
    if not said:
        return None
    if said in UNDECIDED:
        return UNDECIDED[said] == one_ran_out
    if said not in _RAN_OUT:
        message = Message("“{text}” is neither “broke” nor “run-out”.", text=excerpt(text))
        raise InputError(message, field="runout")
    return _RAN_OUT[said]


def _specimen(table: Table, row: int, multiple: float) -> Specimen:
    text = unicodedata.normalize("NFKC", table.text(row, "cycles"))
    if beyond := text.startswith((">", "≥")):  # how test reports mark a run-out
        with table.at(row, "cycles"):
            cycles: float | None = table.figures.parse(text.lstrip(">≥= ")) * multiple
    else:
        cycles = table.number(row, "cycles")
    if (stress := table.number(row, "stress")) is None or cycles is None:
        field = "stress" if stress is None else "cycles"
        raise InputError(Message("A value is needed here."), field=field)
    runout = _runout(table, row, beyond)
    return Specimen.checked(stress=stress, cycles=cycles, runout=runout)


def _runout(table: Table, row: int, beyond: bool) -> bool:
    text = table.text(row, "runout")
    runout = parse_runout(text, word(text) not in UNDECIDED or _one_ran_out(table))
    if beyond and runout is False:
        message = Message("The cycles are marked with “>”, but the specimen as broken.")
        raise InputError(message, field="runout")
    if runout is None and "runout" in table and not beyond:
        if _name(_header(table, "runout")) in map(squeezed, _ONE_BROKE):
            raise InputError(Message("A value is needed here."), field="runout")
        table.warn(Message("Specimens with a blank result were read as broken."))
    return beyond or bool(runout)


def _header(table: Table, key: str) -> str:
    return unicodedata.normalize("NFKC", table.layout.header(table.columns[key]))


def _name(header: str) -> str:
    return squeezed(re.split(r"[(\[【]", header)[0])


def _one_ran_out(table: Table) -> bool:
    if table.options.one_means:
        return table.options.one_means == "suspended"
    header = _header(table, "runout")
    if legend := re.search(r"([01])\s*[=:]\s*([^,;)\]]+)", header):
        meant = True if squeezed(legend[2]) == "didnotbreak" else _RAN_OUT.get(word(legend[2]))
        if meant is not None:
            return meant == (legend[1] == "1")
    elif (name := _name(header)) in map(squeezed, _ONE_RAN_OUT + _ONE_BROKE):
        return name in map(squeezed, _ONE_RAN_OUT)
    message = Message(
        "Here 1 (or yes) could mean broken or run-out. Choose which, or head the column "
        "“failed” or “runout”."
    )
    raise ChoiceNeededError(message, "one_means").at(field="runout")


def _find_runouts(table: Table) -> None:
    """Taking all for fractures would be badly wrong if the result is under an unknown header."""
    for index, words in unknown_columns(table):
        if (words <= set(UNDECIDED) and words) or any(_RAN_OUT.get(w) for w in words if w != "s"):
            table.use("runout", index)
            return
    table.warn(Message("There is no run-out column, so only cycles marked “>” are run-outs."))


def _multiple(table: Table) -> float:
    """What a header such as “Cycles (×10³)” or “寿命 (万次)” counts in."""
    unit = _CYCLE_WORDS.sub("", table.unit("cycles").casefold())
    if power := _POWER.fullmatch(unit):
        multiple = 10.0 ** (int(power[1]) if power[1] else len(power[2]))
    elif (multiple := _MULTIPLES.get(unit, 0.0)) == 0:
        message = Message("“{unit}” is not a number of cycles.", unit=table.unit("cycles"))
        raise table.error(message, table.layout.header_row, "cycles")
    if multiple != 1:
        factor = format_number(multiple)
        table.warn(Message("As the header says, the cycles were multiplied by {n}.", n=factor))
    return multiple


def _measure(header: str) -> Measure:
    name = _name(header).removesuffix("mpa")
    found = (key for key, names in _MEASURES.items() if name in map(squeezed, names))
    return next(found, "amplitude")
