"""Failure rates in the units that handbooks and suppliers give them in."""

import re
from functools import lru_cache

from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.measures import CALENDAR_HOURS_IN, HOURS_IN, measure, plain
from reliability_gui.files.tables.table import Table
from reliability_gui.model.messages import Message

YEAR = CALENDAR_HOURS_IN["years"]
# How much one of each is: the failures, and the unit of time that they are in.
_UNITS = {
    "per-hour": (1.0, "h"),
    "per-1000-hours": (1e-3, "h"),
    "percent-per-1000-hours": (1e-5, "h"),
    "fpmh": (1e-6, "h"),
    "fit": (1e-9, "h"),
    "per-year": (1.0, "years"),
    "percent-per-year": (0.01, "years"),
}
_LABELS = {
    "per-hour": Message("Per hour"),
    "per-1000-hours": Message("Per 1,000 hours"),
    "percent-per-1000-hours": Message("Percent per 1,000 hours"),
    "fpmh": Message("Per million hours"),
    "fit": Message("FIT, per 10⁹ hours"),
    "per-year": Message("Per year"),
    "percent-per-year": Message("Percent per year"),
}
_NAMED = re.compile(r"\bfits?\b|菲特|\bfp?mh\b")
_NOISE = re.compile(
    r"failures?|faults?|\brate\b|\bf(?=/)|λp?|lambda|[失故][效障]率?|次|件|[()\[\]]"
)
_INVERSE = re.compile(r"(.*?)[\s·*]*([^\W\d]+)\s*\^?-1")
_PER = re.compile(r"(.*?)(?:/|\bper\b|每)([^/]+)")
_BARE_POWER = re.compile(r"(?<![\d.])e(?=[+-]?\d)")
_WITH_UNIT = re.compile(r"([\d.,]+(?:[eE][+-]?\d+)?)\s*(\S.*)")
_FEW_PER_HOUR = 1e-3  # under this, a rate per million hours would be a life of over 10⁹ h


@lru_cache(maxsize=256)
def rate_unit(text: str) -> tuple[float, str] | None:
    """“10⁻⁶/h” is (1e-6, "h"), and “%/年” is (0.01, "years"). None if it is no unit of a rate."""
    text = plain(text).casefold().replace("_", " ")
    if named := _NAMED.search(text):
        return _UNITS["fpmh" if "mh" in named[0] else "fit"]
    text = _BARE_POWER.sub("1e", _NOISE.sub(" ", text)).strip(" ,")
    if not (match := _INVERSE.fullmatch(text) or _PER.fullmatch(text)):
        match = re.fullmatch(r"(.*(?:\^|e|10)-\d+)\s*(h?)", text)  # “10⁻⁶ h” is often so meant
    if not match:
        return None
    above, below = match[1].strip(" /,·"), measure(match[2].strip() or "h")
    count = {"": 1.0, "1": 1.0, "%": 0.01, "ppm": 1e-6}.get(above)
    if count is None and measure(above).is_multiplier and measure(above).factor < 1:
        count = measure(above).factor
    if count is None or not below.is_known or below.label in ("", "%"):
        return None
    # No rate is per millionth of an hour: “/10⁻⁶ h” is a slip for “10⁻⁶/h”.
    return count * min(below.factor, 1 / below.factor), below.label


def read_rate(table: Table, row: int, key: str, usual: str | None = None) -> float | None:
    """Failures in one running hour. `usual` is the unit where neither header nor cell has one."""
    cell, text = table.cell(row, key), plain(table.text(row, key))
    if text.casefold() in PLACEHOLDERS:
        return None
    own = _WITH_UNIT.fullmatch(text) if isinstance(cell, str) or hasattr(cell, "unit") else None
    if own and (unit := rate_unit(own[2])) and not measure(own[2]).is_multiplier:
        value = table.figures.parse(own[1])
    else:
        value, shown = table.figures.written(row, key) or (0.0, "")
        beside = rate_unit(table.text(row, "life_unit")) if usual is None else None
        unit = beside or _column_unit(table, key, usual, shown == "%")
        value *= measure(shown).factor
    count, per = unit
    hours = HOURS_IN.get(per) or table.figures.hours_in(per, key, YEAR if per == "years" else None)
    return float(f"{value * count / hours:.15g}")


def _column_unit(table: Table, key: str, usual: str | None, percent: bool) -> tuple[float, str]:
    name = f"{key.replace('total', 'failure').replace('_', '-')}-unit"
    if (known := table.doubts.questions.get(name)) is not None:
        return _UNITS[known[1] or "per-hour"]
    header, stated = table.layout.header(table.columns[key]), table.unit(key)
    unit = rate_unit(stated) or rate_unit(header) or rate_unit(f"/{stated}")
    if re.search(r"annual|yearly|\bafr\b|年(?:[失故]|均|平均)", header, re.IGNORECASE):
        unit = unit or _UNITS["percent-per-year" if stated == "%" else "per-year"]
    if unit:
        return (0.01, unit[1]) if percent and unit[0] == 1 else unit
    if usual and not stated:
        return _UNITS[usual]
    title = table.layout.title(table.columns[key])
    text = Message("The column “{name}” does not say the unit of its failure rates.", name=title)
    default = None if stated or percent else _by_size(table, key)
    question = Question(name, Message("Unit of the failure rates"), text, _LABELS, default=default)
    if answer := table.ask(question, table.layout.header_row, key):
        table.warn(Message("{doubt} It was taken as: {unit}.", doubt=text, unit=_LABELS[answer]))
    return _UNITS[answer or "per-hour"]


def _by_size(table: Table, key: str) -> str | None:
    """Rates such as 2e-5 can only be per hour. Larger ones could be in any unit."""
    written = (table.figures.written(row, key) for row in table.rows[:2000])
    rates = sorted(each[0] * measure(each[1]).factor for each in written if each and each[0])
    small = rates and rates[len(rates) // 2] <= _FEW_PER_HOUR and rates[-1] < 50 * _FEW_PER_HOUR
    return "per-hour" if small else None
