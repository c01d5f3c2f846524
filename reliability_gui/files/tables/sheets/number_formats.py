"""What a number is, by the format of its cell: a date, a duration, a padded code or a quantity."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from functools import lru_cache, partial

from reliability_gui.files.tables.grid import Cell, Measured, Padded, Unreadable
from reliability_gui.model.messages import Message

NumberFormat = Callable[[float], Cell]

EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
# A file gives only the numbers of these formats. From 27 on, most are the dates and times of East
# Asian and Thai Excel, such as 2024年1月3日.
_DATES = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82))
_BUILT_IN = dict.fromkeys(_DATES, "yyyy") | {1: "0", 2: "0.00", 9: "0%", 10: "0%", 46: "[h]"}
_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*!].|General|G/通用格式|E[+-]|.', re.I | re.S)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}
_DIGITS = {"0", "#", "?", "general", "g/通用格式"}
_PADDING = re.compile(r"(0+)(?:\.(0+))?")
_CURRENCY = re.compile(
    r"[A-Z]{0,2}[$¥￥€£₽₩₹]|RMB|CNY|USD|EUR|GBP|JPY|CHF|HKD|TWD|SEK|NOK|DKK|PLN|CZK|DM|TL"
    r"|元|圆|円|人民币|美元|欧元|日元|港元|kr|zł|Kč|Ft|lei|руб|р"
)


def plain(value: float) -> Cell:
    """Formats differ in whether they store 3 or 3.0, so a whole number is always an int."""
    if not math.isfinite(value):
        return error("#NUM!")
    return int(value) if value % 1 == 0 and abs(value) < 1e15 else value


def error(shown: str) -> Unreadable:
    return Unreadable(shown, Message("This cell holds Excel's error {error}.", error=shown))


def format_code(number: int, stated: Mapping[int, str]) -> str:
    """The code of the format that a workbook refers to by this number."""
    return stated.get(number) or _BUILT_IN.get(number, "General")


@lru_cache(maxsize=1000)
def number_format(code: str, from_1904: bool = False) -> NumberFormat:
    """The function that makes a cell of a number with this format code of Excel's."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    epoch = EPOCH_1904 if from_1904 else EPOCH_1900
    choices = [
        (next(filter(None, map(_CONDITION.fullmatch, tokens)), None), _section(tokens, epoch))
        for tokens in sections
    ]
    if choices[0][0] is None:  # the other sections only restyle negative numbers and zero
        return choices[0][1]

    def by_condition(value: float) -> Cell:
        for condition, section in choices:
            if condition is None or _COMPARE[condition[1]](value, float(condition[2])):
                return section(value)
        return plain(value)

    return by_condition


def _section(tokens: list[str], epoch: datetime) -> NumberFormat:
    is_elapsed = any(map(_ELAPSED.fullmatch, tokens))
    if is_elapsed or any(token.lower() in ("y", "m", "d", "h", "s") for token in tokens):
        return partial(_moment, epoch, is_elapsed)
    tokens = [token for token in tokens if token[0] not in "[_*"]  # colours, currencies and spacing
    digits = [index for index, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return plain
    within, after = tokens[digits[0] : digits[-1]], tokens[digits[-1] + 1 :]
    # The formats 0.0,"k" and 0\.0000"万" show the true value on a smaller scale.
    if after[:1] == [","] or after[:2] == [".", ","] or {"\\.", "!.", '"."'} & set(within):
        return plain
    unit = "".join(map(_literal, after)).strip(" \xa0.()（）")
    if "%" in tokens:
        return partial(_percent, unit if "%" in unit else f"%{unit}")
    if unit == "%":  # a quoted sign does not scale the number
        return lambda value: Measured.of(value / 100, "%")
    if re.search(r"[^\W\d_]|[%‰°℃]|10", unit) and not _CURRENCY.fullmatch(unit):
        return partial(Measured.of, unit=unit)
    if padding := _PADDING.fullmatch("".join(map(_literal, tokens)).rstrip()):
        decimals = len(padding[2] or "")
        layout = f"0{len(padding[1]) + decimals + bool(decimals)}.{decimals}f"
        return lambda value: padded(value, format(value, layout))
    return plain


def _literal(token: str) -> str:
    return token[1:] if token[0] in "\\!" else token.strip('"')


def _moment(epoch: datetime, is_elapsed: bool, value: float) -> Cell:
    try:
        span = timedelta(milliseconds=round(value * 86_400_000))
        if is_elapsed:
            return span
        if span.days == 0:
            return (epoch + span).time()
        # Excel counts a 29 February 1900, which never was.
        return epoch + span + timedelta(days=epoch == EPOCH_1900 and 0 < span.days < 60)
    except (OverflowError, ValueError):
        return error("#VALUE!")


def _percent(unit: str, value: float) -> Measured:
    cell = Measured.of(value, "%")
    cell.unit = unit  # which may go on, as in %/year
    return cell


def padded(value: float, shown: str) -> Cell:
    """The number with the text that shows it, unless that text is rounded."""
    if float(shown) != value:
        return plain(value)
    cell = Padded(value)
    cell.shown = shown
    return cell
