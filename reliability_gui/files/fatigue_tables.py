"""Fatigue tests as a table, with headers and words in English or Chinese."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from reliability_gui.files.life.cells import Cells, Mask
from reliability_gui.files.life.columns import TimesSchema
from reliability_gui.files.life.strays import find_status, offer_to_leave_out
from reliability_gui.files.life.words import (
    FRACTURES,
    UNDECIDED,
    Outcomes,
    outcome_meanings,
    split_names,
)
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.reader import Source, read_table
from reliability_gui.files.tables.remarks import leave_out_remarks
from reliability_gui.files.tables.schema import Column, squeezed
from reliability_gui.files.tables.steps import Steps
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.fatigue import MAX_ROWS, MEGAPASCAL, FatigueTests, Measure, Specimen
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

FATIGUE_SCHEMA = TimesSchema(
    (
        Column("stress", Message("Stress"), _STRESSES, "number", required=True),
        Column("cycles", Message("Cycles"), _CYCLES, "number", required=True),
        Column("runout", Message("Run-out"), _ONE_RAN_OUT + _ONE_BROKE + _RESULTS),
    )
)
_OUTCOMES = Outcomes(
    "runout",
    {"failed": Message("Broke"), "suspended": Message("Run-out")},
    FRACTURES,
    _ONE_BROKE,
    _ONE_RAN_OUT,
)
_CYCLE_UNITS = ("", "cycles", "n", "nf", "1")


class ImportedTests(NamedTuple):
    tests: FatigueTests
    warnings: tuple[Message, ...]


def read_fatigue_tests(source: Source, options: ReadOptions = AUTOMATIC) -> ImportedTests:
    return finish(fatigue_steps(read_table(source, FATIGUE_SCHEMA, options)))


def fatigue_steps(table: Table) -> Steps[ImportedTests]:
    if len(table.rows) > MAX_ROWS:
        message = Message("A set holds at most {limit} specimens.", limit=format_number(MAX_ROWS))
        raise table.placed(LimitError(message), None, None)
    with table.gathering():
        yield from leave_out_remarks(table, "runout", FRACTURES)
        specimens = yield from _specimens(table)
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
        stress_unit=measure(table.unit("stress")).label[:20] or MEGAPASCAL,
        measure=_measure(table.layout.header(table.columns["stress"])),
    )
    return ImportedTests(tests, tuple(table.warnings))


def parse_runout(text: str) -> bool | None:
    """Whether a typed word says that the specimen did not break; None for a blank."""
    said = word(text)
    if not said:
        return None
    if said in UNDECIDED:
        return bool(UNDECIDED[said])
    if said not in FRACTURES:
        message = Message("“{text}” is neither “broke” nor “run-out”.", text=excerpt(text))
        raise InputError(message, field="runout")
    return FRACTURES[said] == "suspended"


def _specimens(table: Table) -> Steps[list[Specimen]]:
    cells = Cells(table)
    cycles, beyond = yield from cells.times("cycles")
    if cells.unit.casefold() not in _CYCLE_UNITS:
        message = Message("“{unit}” is not a number of cycles.", unit=cells.unit)
        table.refuse(table.error(message, table.layout.header_row, "cycles"))
    cause = Message("A specimen needs one number of cycles, not an interval.")
    cells.refuse(np.isfinite(beyond), "cycles", cause)
    stresses = table.numbers("stress")
    runouts = yield from _runouts(cells, np.isinf(beyond))
    cells.settled()
    specimens = []
    for row, stress, life, runout in zip(table.rows, stresses, cycles, runouts, strict=True):
        try:
            if np.isnan(stress) or np.isnan(life):
                field = "stress" if np.isnan(stress) else "cycles"
                raise InputError(Message("A value is needed here."), field=field)
            specimens.append(
                Specimen.checked(stress=float(stress), cycles=float(life), runout=bool(runout))
            )
        except InputError as error:
            table.refuse(table.placed(error, row, error.place.field))
    return specimens


def _runouts(cells: Cells, beyond: Mask) -> Steps[Mask]:
    """`beyond` marks cycles such as >1e7, which is how test reports show a run-out."""
    table = cells.table
    if "runout" not in table:
        find_status(table, _OUTCOMES)
    if "runout" not in table:
        table.warn(Message("There is no run-out column, so only cycles marked “>” are run-outs."))
        return beyond
    texts, places = yield from cells.texts("runout")
    blank = places == (texts.index("") if "" in texts else -1)
    # Where only fractures are noted, a blank may well be a run-out.
    fractures = _OUTCOMES.one_means(table.layout.header(table.columns["runout"])) == "failed" or (
        {FRACTURES.get(word(text)) for text in texts if text} == {"failed"}
    )
    unmarked = (blank & ~beyond).any()
    guess = None if fractures and unmarked else "failed" if unmarked else "suspended"
    meanings = outcome_meanings(table, _OUTCOMES, texts, guess)
    offer_to_leave_out(table, "runout")
    said = np.array([meanings[text] or "" for text in texts])[places]
    if unmarked and meanings[""] == "failed":
        table.warn(Message("Specimens with a blank result were read as broken."))
    cause = Message("The cycles are marked with “>”, but the specimen as broken.")
    cells.refuse(beyond & ~blank & (said == "failed"), "runout", cause)
    runouts: Mask = beyond | (said == "suspended")
    return runouts


def _measure(header: str) -> Measure:
    """“Stress range Δσ (MPa)” is a range: the longest name that the header begins with."""
    name = squeezed(re.split(r"[(\[【]", unicodedata.normalize("NFKC", header))[0])
    found = [
        (len(known), key)
        for key, names in _MEASURES.items()
        for known in map(squeezed, names)
        if name.startswith(known)
    ]
    return max(found)[1] if found else "amplitude"
