"""Units and multipliers, as they stand in a header, in a row under it, or beside a number."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from reliability_gui.model.messages import excerpt

HOURS_IN = {"h": 1.0, "min": 1 / 60, "s": 1 / 3600}
# On the calendar only. In running hours a day may be 24 or one shift, and a cycle any time at all.
CALENDAR_HOURS_IN = {"days": 24.0, "weeks": 168.0, "months": 730.0, "years": 8760.0}
PIECES = "pieces"

# Each unit's one spelling, and the others. A life can be counted in any of these.
_LIFE_UNITS = {
    "h": "hr hrs hour hours std stunden 小时 时 小時",
    "min": "mins minute minutes minuten 分 分钟 分鐘",
    "s": "sec secs second seconds 秒",
    "days": "d day tage 天 日",
    "weeks": "wk wks week 周 週 星期",
    "months": "mo mos month 月 个月",
    "years": "y a yr yrs year annum 年",
    "shifts": "shift 班",
    "cycles": "cycle cyc 次 周次 循环",
    "km": "kms kilometer kilometers kilometre kilometres 公里 千米",
    "miles": "mi mile 英里",
    "revolutions": "rev revs revolution 转",
}
_OTHER_UNITS = {
    PIECES: "piece pc pcs ea each off set sets no nos 件 个 只 套 台 根 条 片 组 副 支",
    "%": "percent",
    "MPa": "n/mm^2 n/mm2 兆帕",
    "ksi": "",
    "kN": "",
    "mm": "毫米",
}
_LABELS = {
    spelling.casefold(): label
    for label, others in (_LIFE_UNITS | _OTHER_UNITS).items()
    for spelling in (label, *others.split())
}
_FACTORS = {
    "hundred": 1e2,
    "thousand": 1e3,
    "kilo": 1e3,
    "million": 1e6,
    "mega": 1e6,
    "billion": 1e9,
    "百万": 1e6,
    "千万": 1e7,
    "十万": 1e5,
    "百": 1e2,
    "千": 1e3,
    "万": 1e4,
    "萬": 1e4,
    "亿": 1e8,
}
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
# A superscript that lost its format leaves 103 for 10³ and 10-6 for 10⁻⁶.
_POWER = r"10\s*(?:\^|\*\*)\s*[({]?[+-]?\d{1,2}[)}]?|1e[+-]?\d{1,2}|10-\d|10[3-9](?!\d)"
_NUMBER = rf"{_POWER}|1(?:[,' ]?0){{2,9}}(?:'?s\b)?|'?000'?s?"
_WORDS = "|".join(f"{name}s?" if name.isascii() else name for name in _FACTORS)
_MULTIPLIER = rf"(?:[x×*]\s*)?(?:{_NUMBER})|(?:{_WORDS})(?!米|克|瓦)"
_PREFIX = r"k(?=\s|$|h|cyc|mil|rev|[$€£¥]|usd|eur)|m(?= ?cyc| ?rev)"
_LEADING = re.compile(rf"({_MULTIPLIER}|{_PREFIX})[\s·*x×]*(.*)")
_TRAILING = re.compile(rf"(.*?)[\s,(]*({_MULTIPLIER})\)?")
_FILLER = re.compile(r"\b(?:in|of|running|operating|units?(?=:))\b|单位|运行|[:.]|^\s*/")

# Inside a header, a short unit counts only at the end, so that “Min life” is not in minutes.
_LONG = (
    "hours|hrs|minutes|mins|seconds|secs|days|weeks|months|years|cycles|revolutions|revs|miles"
    "|kilomet(?:er|re)s|km"
)
_SHORT = "h|kh|hr|hour|min|minute|s|sec|d|day|week|month|y|yr|year|cycle|mi|mile|rev|k|std"
_CHINESE = "小时|小時|分钟|分鐘|公里|千米|英里|个月|(?<=[/万千\\d])[时分秒天日周月年次转]"
_BEFORE = rf"(?:\bin\s+)?(?:(?:{_MULTIPLIER}|\bk|\bm(?= ?cyc| ?rev))\s*(?:of\s+)?|\b)"
_IN_HEADER = re.compile(
    rf"{_BEFORE}(?:{_LONG})\b|(?<=.){_BEFORE}(?<![a-z])(?:{_SHORT})$"
    rf"|(?:(?:{_MULTIPLIER})\s*)?(?:(?:{_CHINESE})数?|[秒天周月年]数)$"
    rf"|(?:\bin\s+)?(?<![a-z\d])(?:{_MULTIPLIER})$",
    re.ASCII,
)
_NOTED = re.compile(
    r"(?:单位均?\s*[:为是]\s*|\bunits?\s*:\s*|\b(?:times?|lives|mt[bt]fs?|values?)(?: are)? in )"
    r"([^;,。)]+)",
    re.IGNORECASE,
)


class Measure(NamedTuple):
    """A unit such as “1000 h”, as its multiplier and the unit's one spelling ("" for none)."""

    factor: float
    label: str

    @property
    def is_known(self) -> bool:
        return self.label in _LIFE_UNITS or self.label in _OTHER_UNITS or self.is_multiplier

    @property
    def is_multiplier(self) -> bool:
        return not self.label and self.factor != 1


def plain(text: str) -> str:
    """The text in ordinary characters, with 10³ as 10^3. NFKC alone would turn that into 103."""
    marked = _SUPERSCRIPTS.sub(lambda match: f"^{match[0]}", text)
    return unicodedata.normalize("NFKC", marked).replace("−", "-").replace("–", "-")


@lru_cache(maxsize=4096)
def measure(unit: str) -> Measure:
    """What “Thousands of hours”, “万次” or “×10³” counts in. An unknown unit stays as it is."""
    text = " ".join(_FILLER.sub(" ", plain(unit[:80]).casefold()).split()).removesuffix("数")
    if text in _LABELS or not text.strip("-"):
        return Measure(1.0, _LABELS.get(text, ""))
    if unit == "M":  # a small m is a metre
        return Measure(1e6, "")
    if text.startswith(("per ", "每")):
        return Measure(1.0, excerpt(unit, 40))
    if match := _LEADING.fullmatch(text):
        multiplier, rest = match.groups()
    elif match := _TRAILING.fullmatch(text):
        rest, multiplier = match.groups()
    else:
        return Measure(1.0, excerpt(unit, 40))
    return Measure(_factor(multiplier), _LABELS.get(rest, excerpt(rest, 40)))


def _factor(multiplier: str) -> float:
    text = multiplier.lstrip("x×* ")
    if word := {"k": 1e3, "m": 1e6}.get(text) or _FACTORS.get(text.removesuffix("s")):
        return word
    if re.fullmatch(_POWER, text):
        return float("1e" + re.sub(r"[^\d-]", "", text[2:]))
    return float(10 ** text.count("0"))


def is_life_unit(unit: str) -> bool:
    """Whether a life can be counted in it: hours, days, cycles, km and the like."""
    return measure(unit).label in _LIFE_UNITS


def noted_unit(text: str) -> str | None:
    """The unit of life in a note such as “单位：千小时” or “Times in thousands of cycles”."""
    units = (unit.strip() for unit in _NOTED.findall(plain(text[:200])))
    return next(filter(is_life_unit, units), None)


def unit_in(header: str) -> tuple[str, str, str] | None:
    """A header that has a unit among its words: the text before it, the unit, and that after."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", header).casefold().strip()
    found = list(_IN_HEADER.finditer(spaced))
    if not found:
        return None
    match = found[-1]
    return spaced[: match.start()], match[0].strip(), spaced[match.end() :]
