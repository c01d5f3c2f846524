"""The columns of a machine table: for each field of a unit, its headers and its spelling."""

import json
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from enum import StrEnum
from typing import Any

from reliability_gui.files.tables.decimals import is_ambiguous
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.schema import Column, Content, Schema, squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.writer import Value
from reliability_gui.model.allocation import FactorScore, Method
from reliability_gui.model.characteristics import Characteristic
from reliability_gui.model.distributions import FAMILIES, Distribution, Fixed, as_distribution
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import InputError, Message, excerpt, join_list
from reliability_gui.model.numbers import exact, parse_number
from reliability_gui.model.unit import ActionKind, AgeClass, CurveFamily, Level, PopulationStep

# As in the header "Life (Weibull)".
_NOT_A_UNIT = re.compile("|".join([*FAMILIES, "distribution", "分布"]), re.IGNORECASE)
_PER_MILLION = r"fpmh|(per|每)?\W*(10\W*6|1e\W*6|million|百万)\W*(h|hours|小时)"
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
    """Per million hours. Under a header with any other unit it would be wrong by powers of ten."""
    rate, unit = table.number(row, key), squeezed(unicodedata.normalize("NFKC", table.unit(key)))
    if rate is not None and unit and not re.fullmatch(_PER_MILLION, unit):
        raise InputError(
            Message(
                "Failure rates must be per million hours, not “{unit}”.",
                unit=excerpt(table.unit(key)),
            )
        )
    return rate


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
NUMBER = Spelling(Table.number, content="number")
HOURS = Spelling(Table.number, content="hours")
MONEY = Spelling(Table.number, content="money")
SPREAD = Spelling(_spread, content="number")
RATE = Spelling(_rate, content="number")
SHARE = Spelling(_share, content="number")
YES_OR_NO = Spelling(_yes_or_no, lambda _: "yes")  # a default is written as a blank
LIFE = Spelling(_distribution, str)
DURATION = Spelling(_duration, str, content="hours")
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
LEVEL = _choice(
    {
        Level.SYSTEM: ("系统", "整机", "系统层", "machine"),
        Level.FUNCTION: ("功能", "功能层"),
        Level.MOTION: ("运动", "主运动", "运动层"),
        Level.SUB_MOTION: ("分运动", "子运动", "分运动层"),
        Level.ACTION: ("元动作", "动作", "元动作层", "meta-action"),
        Level.PART: ("零件", "部件", "零部件", "component"),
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

# The field of `Unit`, its label, its spelling, and its other headers with the Chinese one first.
_FIELDS: tuple[tuple[str, Message, Spelling, str], ...] = (
    ("code", Message("Code"), CODE, "编号, 编码, 代号, 代码, unit code"),
    ("parent", Message("Parent"), CODE, "上级, 上级编号, 上级编码, 父级, parent code"),
    ("level", Message("Level"), LEVEL, "层级, 层次, 级别"),
    ("name", Message("Name"), TEXT, "名称, 单元名称, unit name"),
    ("kind", Message("Kind of action"), KIND, "动作类型, action kind, kind of action"),
    ("run_time", Message("Run time"), HOURS, "运行时间, 工作时间, running time, operating time"),
    ("allocation_shape", Message("Allocation shape"), NUMBER, "形状参数"),
    ("allocation_family", Message("Allocation family"), FAMILY, "分配分布"),
    ("allocation_spread", Message("Allocation spread"), SPREAD, "离散参数"),
    ("quantity", Message("Quantity"), NUMBER, "数量, qty"),
    ("needs", Message("Needs"), NUMBER, "所需数量"),
    ("standby", Message("Standby"), YES_OR_NO, "冷备用, 冷储备, 备用, cold standby"),
    (
        "network",
        Message("Network"),
        TEXT,
        "网络连接, 网络, wiring",
    ),  # read once the rows are linked
    ("life", Message("Life"), LIFE, "寿命分布, 寿命, life distribution"),
    ("characteristics", Message("Characteristics"), CHARACTERISTICS, "性能特征, 性能参数"),
    ("replacement_life", Message("Replacement life"), LIFE, "更换件寿命分布, 更换件寿命"),
    ("ages", Message("Ages today"), AGES, "当前役龄, ages today"),
    ("population", Message("Population"), STEPS, "数量变化"),
    ("repair", Message("Repair time"), DURATION, "修复时间, repair time"),
    ("planned_repair", Message("Planned repair"), DURATION, "计划维修时间, planned repair time"),
    ("replace_at", Message("Replace at"), HOURS, "更换周期"),
    ("failure_cost", Message("Failure cost"), MONEY, "故障费用"),
    ("planned_cost", Message("Planned cost"), MONEY, "计划费用"),
    ("repair_effect", Message("Repair effect"), EFFECT, "维修效果, 修复效果"),
    ("age_kept", Message("Age kept"), SHARE, "役龄保留系数, kijima q"),
    ("replace_every", Message("Replace every"), HOURS, "定期更换间隔, 成批更换间隔"),
    ("opportunity_age", Message("Opportunity age"), HOURS, "机会更换役龄, 机会维修役龄"),
    ("inspect_every", Message("Inspect every"), HOURS, "检查间隔, 检查周期, inspection interval"),
    ("warning_time", Message("Warning time"), HOURS, "预警时间, P-F间隔, P-F interval"),
    (
        "detection",
        Message("Detection chance"),
        SHARE,
        "检出概率, 检出率, detection chance, chance of detection",
    ),
    ("inspection_cost", Message("Inspection cost"), MONEY, "检查费用"),
    ("stock", Message("Stock"), NUMBER, "备件库存, 库存, spares in stock"),
    ("reorder_point", Message("Reorder point"), NUMBER, "订货点, 再订货点"),
    ("lead_time", Message("Lead time"), DURATION, "供货周期, 采购提前期, 交货期"),
    ("allocation_method", Message("Allocation method"), METHOD, "分配方法"),
    ("locked_reliability", Message("Locked reliability"), SHARE, "锁定可靠度"),
    ("locked_mtbf", Message("Locked MTBF"), HOURS, "锁定MTBF"),
    ("present_reliability", Message("Present reliability"), SHARE, "现有可靠度"),
    ("present_rate", Message("Present failure rate"), RATE, "现有失效率, present failure rate"),
    ("score_complexity", Message("Complexity score"), NUMBER, "复杂度评分, complexity score"),
    (
        "score_novelty",
        Message("State of the art score"),
        NUMBER,
        "技术水平评分, state of the art score",
    ),
    ("score_time", Message("Operating time score"), NUMBER, "工作时间评分, operating time score"),
    ("score_environment", Message("Environment score"), NUMBER, "环境条件评分, environment score"),
    ("factor_scores", Message("Other scores"), FACTOR_SCORES, "其他评分, other scores"),
    ("modules", Message("Modules"), NUMBER, "模块数"),
    ("importance", Message("AGREE importance"), SHARE, "重要度系数, AGREE importance"),
    ("feasibility", Message("Feasibility"), SHARE, "可行度"),
    ("ceiling", Message("Reliability ceiling"), SHARE, "可靠度上限, reliability ceiling"),
    ("cost_scale", Message("Cost scale"), MONEY, "费用系数"),
    ("notes", Message("Notes"), TEXT, "备注, 说明, note, comment, comments, remarks"),
)

SPELLINGS = {key: spelling for key, _, spelling, _ in _FIELDS}
MACHINE_SCHEMA = Schema(
    tuple(
        Column(key, label, tuple(others.split(", ")), spelling.content, required=number < 3)
        for number, (key, label, spelling, others) in enumerate(_FIELDS)
    )
)
