"""Dates as spreadsheets hold them and people type them. The order of day and month is never
guessed: a column proves it, or the user is asked."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.work_orders import DateOrder

Readings = dict[DateOrder, datetime]

_EXCEL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (18_264, 73_051)  # 1950 to 2099; a smaller number is more likely a year or a count
_YEARS = range(1950, 2100)
_NAMES = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_MONTHS = {"sept": 9} | {n[:end]: i for i, n in enumerate(_NAMES, 1) for end in (3, None)}
_WEEKDAY = re.compile(
    r"\(?(?:\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?"
    r"|(?:星期|周|週)[一二三四五六日天])\)?"
)
_TIME = re.compile(
    r"(?:(?<=\d)t)?(?P<before>上午|下午|晚上|凌晨|早上)?\s*(?<!\d)(?P<hour>\d{1,2})"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"|[时点時](?:(?P<fen>\d{1,2})分?(?:(?P<miao>\d{1,2})秒)?)?)"
    r"\s*(?P<after>[ap]\.?m\.?|上午|下午)?\s*(?:z|utc|gmt)?(?:[+-]\d\d(?::?\d\d)?)?$"
)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?z?)?")
_CHINESE = re.compile(r"(\d{4}|\d\d)\s*年\s*(\d{1,2})\s*月\s*(\d{1,2})\s*[日号號]?")
_THREE = re.compile(r"(\w+)[\s,./\\-]+(\w+)[\s,./\\-]+(\w+)\.?")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b(?: of\b)?")
_JOINED = re.compile(r"(\d{1,2})([a-z]{3})(\d{4}|\d\d)")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ][0-2]\d:\d\d(?::\d\d)?)?", re.ASCII)
_DASHES = str.maketrans("–—−‐‑。", "-----.")


def readings(cell: Cell) -> Readings:
    """The moment that the cell means under each order that fits it; empty if it is no date."""
    with suppress(ValueError, OverflowError):
        if isinstance(cell, date):
            moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
            return _certain(moment.replace(tzinfo=None))
        if len(text := cell_text(cell)) <= 60:
            return _from_text(unicodedata.normalize("NFKC", text).casefold().translate(_DASHES))
    return {}


def plain_moment(cell: Cell) -> datetime | None:
    """A quick way for the usual cells: a workbook's own dates, and 2024-03-05 08:00."""
    with suppress(ValueError):
        if isinstance(cell, str) and _ISO.fullmatch(cell):
            cell = datetime.fromisoformat(cell)
        if isinstance(cell, datetime) and cell.year in _YEARS and cell.tzinfo is None:
            return cell
    return None


def time_of_day(cell: Cell) -> timedelta | None:
    """The time since midnight, for a cell that holds a clock time and no date."""
    if isinstance(cell, datetime) and cell.year <= 1904:  # a spreadsheet's day 0
        cell = cell.time()
    if isinstance(cell, timedelta):
        return cell if timedelta() <= cell <= timedelta(days=1) else None
    if isinstance(cell, str | time) and len(text := cell_text(cell)) <= 30:
        with suppress(ValueError):
            clock = _TIME.match(unicodedata.normalize("NFKC", text).casefold())
            if clock and "-" not in text:  # 08:00-09:30 is a stretch of time, and no time zone
                return _time_of_day(clock)
    return None


def parse_date(cell: Cell, order: DateOrder | None = None) -> datetime:
    """One date. Without an `order`, one that can be read in two ways is refused."""
    return chosen_reading(cell, readings(cell), order)


def chosen_reading(cell: Cell, found: Readings, order: DateOrder | None) -> datetime:
    """`parse_date` for a cell whose `readings` are at hand."""
    if order is not None and order in found:
        return found[order]
    text, moments = excerpt(cell_text(cell)), sorted(set(found.values()))
    if not text:
        raise InputError(Message("The date is blank."))
    if not found:
        raise InputError(Message("“{text}” is not a date.", text=text))
    if order is not None:
        message = Message("“{text}” does not fit the order of the other dates.", text=text)
        raise InputError(message)
    if len(moments) > 1:
        raise InputError(
            Message(
                "“{text}” could be {first} or {second}. Write it as one of those.",
                text=text,
                first=moments[0].date(),
                second=moments[-1].date(),
            )
        )
    return moments[0]


@dataclass(frozen=True)
class Evidence:
    """What a column says about its order."""

    proven: DateOrder | None = None
    possible: tuple[DateOrder, ...] = ()  # the answers to the question
    question: Message | None = None  # None where the column settles it, or no date depends on it
    mixed: bool = False  # no one order fits all the dates


def weigh(column: Iterable[tuple[Cell, Readings]]) -> Evidence:
    """An order is ruled out by a date that it cannot read and another order can."""
    telling = [(cell, found) for cell, found in column if found and not _is_certain(found)]
    if not telling:
        return Evidence()
    fitting = tuple(order for order in DateOrder if all(order in found for _, found in telling))
    if not fitting:
        return _contradiction(telling)
    for cell, found in telling:
        if len(moments := sorted({found[order] for order in fitting})) > 1:
            question = Message(
                "“{text}” could be {first} or {second}, and the other dates do not settle which. "
                "Choose the order of the dates.",
                text=excerpt(cell_text(cell)),
                first=moments[0].date(),
                second=moments[-1].date(),
            )
            return Evidence(None, fitting, question)
    return Evidence(fitting[0], fitting)


def _contradiction(telling: list[tuple[Cell, Readings]]) -> Evidence:
    first, its = min(telling, key=lambda pair: len(pair[1]))
    second = min(telling, key=lambda pair: len(its.keys() & pair[1].keys()))[0]
    question = Message(
        "The dates are not all in one order: compare “{first}” and “{second}”. Correct them, "
        "or choose an order; the rows that do not fit it are then left out.",
        first=excerpt(cell_text(first)),
        second=excerpt(cell_text(second)),
    )
    possible = tuple(order for order in DateOrder if any(order in f for _, f in telling))
    return Evidence(None, possible, question, mixed=True)


def looks_swapped(column: Iterable[tuple[Cell, Readings]]) -> bool:
    """Excel, opening dates of the other order, converts those up to the 12th, wrongly, and leaves
    the rest as text."""
    converted, left = [], []
    for cell, found in column:
        if isinstance(cell, date):
            converted.append(cell.day <= 12)
        elif found and not _is_certain(found):
            left.append(not {DateOrder.DAY_FIRST, DateOrder.MONTH_FIRST} <= found.keys())
    return len(converted) > 1 and bool(left) and all(converted) and all(left)


def _is_certain(found: Readings) -> bool:
    return len(found) == len(DateOrder) and len(set(found.values())) == 1


def _certain(moment: datetime) -> Readings:
    return dict.fromkeys(DateOrder, moment) if moment.year in _YEARS else {}


def _from_text(text: str) -> Readings:
    text = _WEEKDAY.sub("", text).strip(" ,'")
    if _SERIAL.fullmatch(text):
        days = float(text.replace(",", "."))
        moment = _EXCEL_EPOCH + timedelta(seconds=round(days * 86_400))
        return _certain(moment) if _SERIALS[0] <= days < _SERIALS[1] else {}
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second = map(int, compact.groups("0"))
        return _certain(datetime(year, month, day, hour, minute, second))
    offset = timedelta()
    if clock := _TIME.search(text):
        text, offset = text[: clock.start()].strip(" ,"), _time_of_day(clock)
    return {order: day + offset for order, day in _days(_ORDINAL.sub("", text)).items()}


def _time_of_day(clock: re.Match[str]) -> timedelta:
    """As written: a time zone is passed over, since a plant's log keeps to one."""
    hour, half = int(clock["hour"]), clock["before"] or clock["after"]
    minute = int(clock["minute"] or clock["fen"] or 0)
    second = int(clock["second"] or clock["miao"] or 0)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half[0] in "p下晚" else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(clock[0])
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _days(text: str) -> Readings:
    if chinese := _CHINESE.fullmatch(text):
        return _certain(_day(*chinese.groups()))
    if not (match := _THREE.fullmatch(text) or _JOINED.fullmatch(text)):
        return {}
    first, second, third = match.groups()
    if first in _MONTHS:
        return _certain(_day(third, str(_MONTHS[first]), second))
    if len(first) == 4:
        return _certain(_day(first, str(_MONTHS.get(second, second)), third))
    if second in _MONTHS:  # 05-Mar-24 is Excel's own format, with the day first in every country
        return _certain(_day(third, str(_MONTHS[second]), first))
    found = {}
    for order, parts in (
        (DateOrder.DAY_FIRST, (third, second, first)),
        (DateOrder.MONTH_FIRST, (third, first, second)),
        (DateOrder.YEAR_FIRST, (first, second, third)),
    ):
        with suppress(ValueError):
            found[order] = _day(*parts)
    return found


def _day(year: str, month: str, day: str) -> datetime:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 69 else 1900
    if number not in _YEARS or len(month) > 2 or len(day) > 2:
        raise ValueError(year)
    return datetime(number, int(month), int(day))
