"""The headers and the words of life data and of repair histories, in English and Chinese."""

import re
import unicodedata

from reliability_gui.files.tables.grid import OneMeans
from reliability_gui.files.tables.schema import Column, Schema, squeezed
from reliability_gui.model.life_data import END, FAILED, INTERVAL, REPAIR, SUSPENDED
from reliability_gui.model.messages import Message

LEFT = 3  # failed by `time`; it becomes an interval from 0


def split_names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


_ONE_IS_FAILED = split_names("failed, event, is failed, 是否失效, 是否故障")
_ONE_IS_SUSPENDED = split_names("censored, is censored, 是否删失, 是否截尾")
_AGES = split_names(
    "时间, 時間, age, hours, days, cycles, km, running time, run time, 运行时间, 工作时间"
)

LIFE_SCHEMA = Schema(
    (
        Column(
            "time",
            Message("Time"),
            _AGES
            + split_names("life, lifetime, time to failure, failure time, ttf, time lower")
            + split_names("寿命, 失效时间, 故障时间, 时间下限"),
            "number",
            required=True,
        ),
        Column(
            "status",
            Message("Status"),
            split_names(
                "状态, 狀態, state, f/s, censor, censoring, suspended, 删失, 截尾, 失效, 故障, 事件"
            )
            + _ONE_IS_FAILED
            + _ONE_IS_SUSPENDED,
        ),
        Column(
            "count",
            Message("Count"),
            split_names("数量, 數量, quantity, qty, 个数, 件数"),
            "number",
        ),
        Column(
            "time_upper",
            Message("Upper time"),
            split_names("时间上限, upper time, upper"),
            "number",
        ),
        Column(
            "entry", Message("Entry age"), split_names("进入时间, entry age, entry time"), "number"
        ),
    )
)
REPAIR_SCHEMA = Schema(
    (
        Column(
            "unit",
            Message("Unit"),
            split_names("设备, asset, machine, system, 单元, 设备编号, 机器"),
        ),
        Column("time", Message("Time"), _AGES, "number", required=True),
        Column("event", Message("Event"), split_names("事件, repair")),
    )
)


def _words(meanings: dict[int, str]) -> dict[str, int]:
    return {squeezed(name): code for code, text in meanings.items() for name in split_names(text)}


STATUS_WORDS = _words(
    {
        FAILED: "f, failed, fail, failure, 失效, 故障, 已失效, 损坏",
        SUSPENDED: "s, suspended, suspension, censored, right censored, survived, running, "
        "still running, 删失, 刪失, 截尾, 右删失, 右截尾, 未失效, 未故障, 中止",
        INTERVAL: "i, interval, interval censored, 区间, 区间删失, 区间截尾, 區間",
        LEFT: "l, left censored, 左删失, 左截尾",
    }
)
# What these mean depends on the header.
UNDECIDED = _words({1: "1, yes, y, true, 是", 0: "0, no, n, false, 否"})
EVENT_WORDS = _words(
    {
        REPAIR: "1, true, repair, repaired, failure, failed, f, 修复, 维修, 修理, 故障, 失效",
        END: "0, false, end, end of watching, s, suspended, censored, 结束, 观测结束, 删失, 截尾",
    }
)
_LEGEND = re.compile(r"[01]\s*[=:]|[=:]\s*[01]")


def meaning_of_one(header: str) -> OneMeans | None:
    """What the header of a status column says that 1 means, if it is beyond doubt."""
    header = unicodedata.normalize("NFKC", header)
    if _LEGEND.search(header):  # “event (0 = failed)” has a rule of its own
        return None
    name = squeezed(re.split(r"[(\[【]", header)[0])
    if name in map(squeezed, _ONE_IS_FAILED):
        return "failed"
    return "suspended" if name in map(squeezed, _ONE_IS_SUSPENDED) else None
