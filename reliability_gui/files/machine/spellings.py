"""How each kind of value of a unit is spelt in the cell of a machine table."""

import json
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from enum import StrEnum
from typing import Any

from reliability_gui.files.machine.rates import read_rate
from reliability_gui.files.tables.decimals import is_ambiguous
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import ChoiceNeededError, cell_text
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.schema import Content, squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.writer import Value
from reliability_gui.model.allocation import FactorScore, Method
from reliability_gui.model.characteristics import Characteristic
from reliability_gui.model.distributions import FAMILIES, Distribution, Fixed, as_distribution
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import exact, parse_number
from reliability_gui.model.unit import ActionKind, AgeClass, CurveFamily, PopulationStep

# As in the header "Life (Weibull)".
_NOT_A_UNIT = re.compile("|".join([*FAMILIES, "distribution", "分布"]), re.IGNORECASE)
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "是", "有"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "否"), False
)


@dataclass(frozen=True)
class Spelling:
    """How a kind of value is read from a cell (None where it is blank) and written to one."""

    read: Callable[[Table, int, str], Any]
    write: Callable[[Any], Value] = lambda value: value
    content: Content = "text"


def _given(table: Table, row: int, key: str) -> str:
    text = unicodedata.normalize("NFKC", table.text(row, key))
    return "" if text.casefold() in PLACEHOLDERS else text


def _code(table: Table, row: int, key: str) -> str:
    if isinstance(cell := table.cell(row, key), date | time | timedelta):
        raise InputError(
            Message(
                "Excel has turned this code into a date ({text}). "
                "Format the column as Text and type the code again.",
                text=cell_text(cell),
            )
        )
    return table.text(row, key)


def _choice(words: Mapping[Any, tuple[str, ...]]) -> Spelling:
    members: dict[str, StrEnum] = {
        squeezed(word): member for member, others in words.items() for word in (member, *others)
    }
    choices = join_list(f"{member} ({others[0]})" for member, others in words.items())

    def read(table: Table, row: int, key: str) -> StrEnum | None:
        text = _given(table, row, key)
        member = members.get(squeezed(text))
        if text and member is None:
            raise InputError(
                Message("“{text}” is not one of {choices}.", text=excerpt(text), choices=choices)
            )
        return member

    return Spelling(read, str)


def _yes_or_no(table: Table, row: int, key: str) -> bool | None:
    text = _given(table, row, key)
    if text and text.casefold() not in _ANSWERS:
        raise InputError(Message("“{text}” should be yes (是) or no (否).", text=excerpt(text)))
    return _ANSWERS.get(text.casefold())


def _share(table: Table, row: int, key: str) -> float | None:
    return table.figures.share(row, key)


def _inner_number(table: Table, text: str) -> float:
    """A number inside a longer cell. Excel leaves those alone, so a point stays a point."""
    # We never write a last zero, so 1.500 is the user's and follows the table's spelling.
    if is_ambiguous(text) and ("," in text or text.strip().endswith("0")):
        return table.figures.parse(text.strip())
    return parse_number(text)


def _distribution(table: Table, row: int, key: str) -> Distribution | None:
    text = _given(table, row, key)
    return _spelt_distribution(table, key, text) if text else None


def _spelt_distribution(table: Table, key: str, text: str) -> Distribution:
    text = re.sub(
        r"(?<==)\s*\d+[.,]\d{3}(?=\s*(\)|[,;]\s*[A-Za-z]))",
        lambda match: exact(_inner_number(table, match[0])),
        text,
    )
    distribution = as_distribution(text)
    hours = 1 if _NOT_A_UNIT.search(table.unit(key)) else table.figures.hours(1, key)
    return distribution if hours == 1 else distribution.stretched(hours)


def _duration(table: Table, row: int, key: str) -> Distribution | None:
    """A repair time, for which a bare number is that many hours."""
    text = _given(table, row, key)
    if "(" in text:
        return _distribution(table, row, key)
    hours = table.number(row, key)
    return None if hours is None else Fixed(hours)


def _spread(table: Table, row: int, key: str) -> float | None:
    """The sd of a normal curve is a time, but the sigma of a lognormal one has no unit."""
    spread = table.number(row, key)
    if spread is None or FAMILY.read(table, row, "allocation_family") is not CurveFamily.NORMAL:
        return spread
    return table.figures.hours(spread, key)


def _rate(table: Table, row: int, key: str) -> float | None:
    """Per million hours, which is also the unit where none is named."""
    rate = read_rate(table, row, key, usual="fpmh")
    return None if rate is None else float(f"{1e6 * rate:.15g}")


def _price(table: Table, row: int, key: str) -> float | None:
    """A price such as “on request” must not keep a parts list out."""
    try:
        return table.number(row, key)
    except ChoiceNeededError:
        raise
    except InputError:
        name = table.layout.title(table.columns[key])
        table.warn(
            Message("Prices in the column “{name}” that are no number stay blank.", name=name)
        )
        return None


def _reliability(table: Table, row: int, key: str) -> float | None:
    """Under “Reliability (1000 h)” the number is a time, and no multiplier."""
    if measure(table.unit(key)).factor == 1:
        return _share(table, row, key)
    written = table.figures.written(row, key)
    table.warn(
        Message(
            "The column “{name}” was read as the reliability over one mission. Give the system "
            "that run time.",
            name=table.layout.title(table.columns[key]),
        )
    )
    return written and (written[0] / 100 if written[1] == "%" else written[0])


def _pairs(table: Table, row: int, key: str, example: str) -> list[tuple[float, float]] | None:
    """``100@500; 20@1500``: so many pieces at so many hours."""
    pairs = []
    for entry in filter(str.strip, _given(table, row, key).split(";")):
        count, at, hours = entry.partition("@")
        if not at:
            raise InputError(
                Message(
                    "“{text}” should be a number of pieces, @ and hours, as in {example}.",
                    text=excerpt(entry),
                    example=example,
                )
            )
        pairs.append(
            (_inner_number(table, count), table.figures.hours(_inner_number(table, hours), key))
        )
    return pairs or None


def _ages(table: Table, row: int, key: str) -> tuple[AgeClass, ...] | None:
    pairs = _pairs(table, row, key, "100@500; 20@1500")
    return tuple(AgeClass.checked(age=age, count=count) for count, age in pairs) if pairs else None


def _population(table: Table, row: int, key: str) -> tuple[PopulationStep, ...] | None:
    pairs = _pairs(table, row, key, "160@4000; 100@12000")
    return tuple(PopulationStep.checked(time=t, quantity=n) for n, t in pairs) if pairs else None


def _factor_scores(table: Table, row: int, key: str) -> tuple[FactorScore, ...] | None:
    """``Access=7; Cost=3``. A name may hold anything but ``=`` followed by a number and ``;``."""
    text = table.text(row, key) if _given(table, row, key) else ""
    entry = r"\s*(.+?)\s*[=＝]\s*(\d[\d.,]*)\s*(?:[;；]|$)"
    scores, start = [], 0
    while start < len(text):
        if not (match := re.compile(entry).match(text[: start + 200], start)):
            message = Message(
                "“{text}” should be a factor, = and its score, as in Access=7; Cost=3.",
                text=excerpt(text[start:]),
            )
            raise InputError(message)
        scores.append(FactorScore.checked(name=match[1], score=_inner_number(table, match[2])))
        start = match.end()
    return tuple(scores) or None


_SETTING = re.compile(
    r'\s*(\w+)\s*[=＝]\s*("(?:[^"\\]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*"|\w+\s*[(（][^)）]*[)）]'
    r"|(?:[^,;，；=]|,(?=\d))*)\s*([,;，；]|$)"
)


def _characteristics(table: Table, row: int, key: str) -> tuple[Characteristic, ...] | None:
    """``name=Backlash, upper=0.05, mean=0.03, sd=0.005; name=Speed, drift=gamma(…)``."""
    text = table.text(row, key).strip() if _given(table, row, key) else ""
    found, start = [], 0
    fields: dict[str, object] = {}
    while start < len(text):
        match = _SETTING.match(text, start)
        name = match[1].lower() if match else ""
        if not match or name in fields or name not in Characteristic.model_fields:
            message = Message(
                "“{text}” should be written as in {example}, with ; between characteristics.",
                text=excerpt(text[start:]),
                example="name=Backlash, upper=0.05, mean=0.03, sd=0.005",
            )
            raise InputError(message)
        value, start = match[2].strip(), match.end()
        if name in ("name", "measure"):
            quoted = re.fullmatch(r'"(?:[^"\\]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*"', value)
            fields[name] = json.loads(value, strict=False) if quoted else value
        elif name == "drift":
            fields[name] = _spelt_distribution(table, key, value)
        else:
            fields[name] = _inner_number(table, value)
        if match[3] in ";；" or start == len(text):
            found.append(Characteristic.checked(**fields))
            fields = {}
    return tuple(found) or None


def _characteristic_text(characteristic: Characteristic) -> str:
    def spelt(value: object) -> str:
        if isinstance(value, str):
            return json.dumps(value, ensure_ascii=False)
        return exact(value) if isinstance(value, float) else str(value)

    given = (
        (key, value) for key, value in characteristic if key == "name" or value not in (None, "")
    )
    return ", ".join(f"{key}={spelt(value)}" for key, value in given)


CHARACTERISTICS = Spelling(
    _characteristics, lambda each: "; ".join(map(_characteristic_text, each))
)
CODE = Spelling(_code)
TEXT = Spelling(Table.text)
LEVEL = Spelling(Table.text, str)
NUMBER = Spelling(Table.number, content="number")
HOURS = Spelling(Table.number, content="hours")
MONEY = Spelling(Table.number, content="money")
SPREAD = Spelling(_spread, content="number")
RATE = Spelling(_rate, content="number")
SHARE = Spelling(_share, content="number")
YES_OR_NO = Spelling(_yes_or_no, lambda _: "yes")  # a default is written as a blank
LIFE = Spelling(_distribution, str)
DURATION = Spelling(_duration, str, content="hours")
CALENDAR_HOURS = Spelling(Table.number, content="calendar")
CALENDAR_DURATION = Spelling(_duration, str, content="calendar")
PRICE = Spelling(_price, content="money")
RELIABILITY = Spelling(_reliability, content="number")
AGES = Spelling(_ages, lambda ages: "; ".join(f"{a.count}@{exact(a.age)}" for a in ages))
STEPS = Spelling(
    _population, lambda steps: "; ".join(f"{s.quantity}@{exact(s.time)}" for s in steps)
)
FACTOR_SCORES = Spelling(
    _factor_scores, lambda scores: "; ".join(f"{s.name}={exact(s.score)}" for s in scores)
)
METHOD = _choice(
    {
        Method.SFMA: ("SFMA分配法",),
        Method.EQUAL: ("等分配法", "等分配"),
        Method.DUTY: ("按工作时间分配", "by duty"),
        Method.ARINC: ("比例分配法", "比例组合法"),
        Method.SCORING: ("评分分配法", "评分法"),
        Method.AGREE: ("AGREE分配法", "代数分配法"),
        Method.CRITICALITY: ("危害度分配法", "按危害度分配"),
        Method.MINIMUM_EFFORT: ("最少工作量法", "再分配法"),
        Method.MINIMUM_COST: ("最小费用法", "最小成本法"),
    }
)
KIND = _choice(
    {
        ActionKind.ROTATION: ("转动", "旋转", "rotating"),
        ActionKind.TRANSLATION: ("移动", "平移", "translating"),
    }
)
FAMILY = _choice(
    {
        CurveFamily.WEIBULL: ("威布尔", "威布尔分布"),
        CurveFamily.NORMAL: ("正态", "正态分布"),
        CurveFamily.LOGNORMAL: ("对数正态", "对数正态分布"),
        CurveFamily.GAMMA: ("伽马", "伽马分布"),
    }
)
EFFECT = _choice(
    {
        RepairEffect.NEW: ("修复如新", "完全维修", "as good as new", "perfect"),
        RepairEffect.MINIMAL: ("最小维修", "修复如旧", "as bad as old"),
        RepairEffect.KIJIMA_1: ("不完全维修I", "不完全维修1", "kijima I"),
        RepairEffect.KIJIMA_2: ("不完全维修II", "不完全维修2", "kijima II"),
    }
)
