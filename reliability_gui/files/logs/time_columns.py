"""Which of a log's columns are dates and clock times, and which moment of an order each gives."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from reliability_gui.files import dates
from reliability_gui.files.logs.columns import MOMENTS
from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.schema import Rows
from reliability_gui.model.work_orders import name_key

DURATIONS = ("downtime", "repair_time")
_CELLS_TRIED = 200
_DAY = timedelta(days=1)
_SAYS_DATE = re.compile(r"date|time|day|日期|时间|ed(?:[ _](?:at|on))?$")
_SAYS_LENGTH = re.compile(r"duration|hours|hrs|\bh\b|min|时长|用时|耗时|小时|分钟")
_WORK = "repair|work|maint|job|act|维修|修理|检修|处理"
_START = "start|beg[aiu]n|开始|开工"
_END = r"\bend|end\b|finish|\bfin\b|complet|resol|fixed|repaired|结束|终止|完成|完工|完毕|修复|修好"
_DOWN = "fail|fault|break|malf|occur|incident|down|outage|故障|发生|发现|停机|失效"
_ENTERED, _CAUSE = 3, 8  # the ranks of when the order was typed in, and of when it was reported
# The first pattern that a header has gives its moment, and its rank among rivals for that moment.
_HEADERS = (
    (
        r"\bdue|(?<!un)plan(?!t)|sched|target|next|last|prev(?!ent)|install|purchas|manufact|"
        "warrant|commission|in.service date|updat|modif|export|deadline|expected|required|计划|"
        "预计|要求|下次|上次|出厂|投用|投产|启用|安装|购|更新|修改|导出",
        "",
        0,
    ),
    (r"clos|verif|approv|验收|验证|关闭|确认|审核", "date", 2),
    (r"restor|resum|return|restart|back in|\bup\b|恢复|开机|复机", "restored", 2),
    (rf"^(?!.*(?:repair|修))(?=.*(?:{_DOWN})).*(?:{_END})", "restored", 1),
    (_END, "finished", 1),
    (rf"(?=.*(?:{_WORK})).*(?:{_START})|started|arriv|到场|到达", "started", 1),
    (_DOWN, "date", 9),
    (r"report|request|notif|rais|报修|报告|申请", "date", _CAUSE),
    (r"creat|open|enter|创建|录入|登记|填报", "date", _ENTERED),
    (_START, "start", 7),
    (r"\bstop", "stop", 7),
    (rf"{_WORK}|servic|replac|更换", "date", 5),
    (r"^(?:date|time|stamp|and|day|日期|时间|时刻|\W)*$", "any", 6),
)
_YEAR_MONTH_DAY = (("year", "年", "年份"), ("month", "月", "月份"), ("day", "日"))
_CHOSEN = 10


class _Timed(NamedTuple):
    place: int  # the column's index
    is_clock: bool
    moment: str  # "" where it is no moment of the order, and "any" where the header is silent
    rank: int
    has_times: bool = False


def is_clock_column(cells: Sequence[Cell]) -> bool:
    tried = _tried(cells)
    return 2 * sum(dates.time_of_day(cell) is not None for cell in tried) > len(tried)


def has_times(cells: Sequence[Cell]) -> bool:
    """Whether a column of dates has times of day too."""
    return any(map(_clock_in, _tried(cells)))


def says_length(header: str) -> bool:
    return bool(_SAYS_LENGTH.search(name_key(header)))


def with_moments(
    found: dict[int, str], headers: Sequence[str], sample: Rows, chosen: Mapping[int, str | None]
) -> dict[int, str]:
    """`found`, with each moment given to at most one date column and one clock column."""
    keys, timed = dict(found), list[_Timed]()
    for index in range(max(map(len, sample), default=0)):
        header, cells = "".join(headers[index : index + 1]), column_of(sample, index)
        key = chosen.get(index, found.get(index))
        if index in chosen:
            if key in MOMENTS:
                timed.append(_Timed(index, is_clock_column(cells), key, _CHOSEN))
        elif _is_date_column(cells, key in MOMENTS or bool(_SAYS_DATE.search(name_key(header)))):
            timed.append(_Timed(index, False, *_moment_in(header), has_times(cells)))
            keys.pop(index, None)
        elif is_clock_column(cells) and not says_length(header):
            timed.append(_Timed(index, True, *_moment_in(header)))
            if key not in DURATIONS:
                keys.pop(index, None)
        elif key in MOMENTS:
            del keys[index]
            if (
                re.match("故障时间|failure time", name_key(header))
                and "downtime" not in keys.values()
            ):
                keys[index] = "downtime"
    timed = _settled([each for each in timed if not _is_afterwards(each, timed, sample)])
    taken = _best([each for each in timed if each.place not in keys or each.place in chosen])
    for each in timed:
        if each.place not in chosen and each.place in keys:
            taken |= _clock_among_durations(each, keys, taken, timed, sample)
    if not any(not is_clock for _, is_clock in taken):
        keys |= dict.fromkeys(year_month_day(headers), "date")
    return keys | {each.place: each.moment for each in taken.values()}


def year_month_day(headers: Sequence[str]) -> tuple[int, ...]:
    """The three columns of a date that is spread over them, or none."""
    names = [name_key(header) for header in headers]
    found = [[i for i, name in enumerate(names) if name in part] for part in _YEAR_MONTH_DAY]
    return tuple(each[0] for each in found) if all(found) else ()


def _is_afterwards(column: _Timed, timed: list[_Timed], sample: Rows) -> bool:
    """Whether it is only a date of the paperwork, which mostly comes after the work."""
    later = (e for e in timed if e.moment in MOMENTS[1:] and not e.is_clock)
    if column.moment != "date" or column.rank > _ENTERED or not (work := next(later, None)):
        return False
    rows = [row for row in sample[:_CELLS_TRIED] if len(row) > max(column.place, work.place)]
    pairs = [(dates.readings(row[column.place]), dates.readings(row[work.place])) for row in rows]
    signs = [own[order] > other[order] for own, other in pairs for order in own.keys() & other]
    return 2 * sum(signs) > len(signs)


def _tried(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Some cells from all over the column, without “-” and “open”, which stand for no date."""
    some = cells[:: len(cells) // _CELLS_TRIED + 1]
    return [cell for cell in some if any(map(str.isdigit, cell_text(cell)))]


def _is_date_column(cells: Sequence[Cell], is_headed_so: bool) -> bool:
    """A cost can look like a date's serial number, and a code like 1.2.10. Those need a header."""
    tried = _tried(cells)
    if 10 * len(tried) < min(len(cells), _CELLS_TRIED / 2):
        return False
    sure = re.compile(r"\d{4}\D\d{1,2}\D|\d\D\d{4}\b|/.*/|[a-z]{3}", re.IGNORECASE)
    dated = (c for c in tried if is_headed_so or isinstance(c, date) or sure.search(cell_text(c)))
    count = sum(bool(dates.readings(cell)) for cell in dated)
    return count > 0 and (3 if is_headed_so else 1.5) * count >= len(tried)


def _moment_in(header: str) -> tuple[str, int]:
    text = name_key(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header))
    return next(((key, rank) for has, key, rank in _HEADERS if re.search(has, text)), ("any", 1))


def _settled(timed: list[_Timed]) -> list[_Timed]:
    """Gives a moment to the columns whose headers say only “Time”, “Start” or “Stop”."""
    has_start = any(each.moment == "start" for each in timed)
    has_cause = any(each.moment == "date" and each.rank >= _CAUSE for each in timed)
    has_own_clock = any(each.moment == "date" and each.is_clock for each in timed)
    settled: list[_Timed] = []
    for each in timed:
        moment = each.moment
        if moment == "start":
            is_later = has_own_clock or (has_cause and (not each.is_clock or _follows(settled)))
            moment = "started" if is_later else "date"
        elif moment == "stop":
            moment = "finished" if has_start else "date"
        elif moment == "any":
            beside = each.is_clock and settled and settled[-1].place == each.place - 1
            lacks_it = beside and not (settled[-1].is_clock or settled[-1].has_times)
            moment = settled[-1].moment if lacks_it else "date"
        settled.append(each._replace(moment=moment))
    return settled


def _follows(settled: list[_Timed]) -> bool:
    return bool(settled) and settled[-1].moment == "started"


def _best(timed: list[_Timed]) -> dict[tuple[str, bool], _Timed]:
    best: dict[tuple[str, bool], _Timed] = {}
    for each in sorted(timed, key=lambda each: -each.rank):
        if each.moment:
            best.setdefault((each.moment, each.is_clock), each)
    return best


def _clock_among_durations(
    column: _Timed,
    keys: dict[int, str],
    taken: dict[tuple[str, bool], _Timed],
    timed: list[_Timed],
    sample: Rows,
) -> dict[tuple[str, bool], _Timed]:
    """Under “修复时间”, 11:30 is a clock time if it comes soon after the failure's 08:00."""
    is_end = keys[column.place] == "repair_time"
    moment = "finished" if is_end else "date"
    others = ("date", "started") if is_end else ("finished", "restored")
    partners = [each for each in timed if each.moment in others and each != column]
    for partner in partners if (moment, True) not in taken else ():
        start, end = (partner, column) if is_end else (column, partner)
        rows = [row for row in sample[:_CELLS_TRIED] if len(row) > max(start.place, end.place)]
        pairs = [(_clock_in(row[start.place]), _clock_in(row[end.place])) for row in rows]
        both = [(a, b) for a, b in pairs if a and b]
        if both and median((b - a) % _DAY for a, b in both) < median(p[is_end] for p in both):  # type: ignore[type-var]
            return {(moment, True): column._replace(moment=moment)}
    return {}


def _clock_in(cell: Cell) -> timedelta | None:
    for moment in dates.readings(cell).values():
        return moment - moment.replace(hour=0, minute=0, second=0)
    return dates.time_of_day(cell)
