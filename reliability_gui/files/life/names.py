"""The columns of life data and of repair histories, with their headers in English and Chinese."""

from reliability_gui.files.life.words import STATUSES, split_names
from reliability_gui.files.tables.schema import Column
from reliability_gui.model.messages import Message

AGES = split_names(
    "时间, 時間, age, hours, days, cycles, km, running time, run time, 运行时间, 工作时间"
)
LIVES = split_names(
    "life, lifetime, time to failure, failure time, ttf, time lower, 寿命, 失效时间, 故障时间, "
    "时间下限"
)
# These yield to any of the above.
OTHER_AGES = split_names(
    "t, times, working time, failed time, duration, mileage, odometer, distance, operating time, "
    "service time, test time, time in service, time to event, failure times, failure age, "
    "age at failure, 里程, 行驶里程, 故障里程, 使用时间, 试验时间, 运行时长, 使用时长, 运转时间, "
    "役龄, 循环次数"
)
OTHER_LIVES = split_names(
    "service life, life time, survival time, time to f or s, state end time, inspection time, "
    "interval, time interval, time range, period, 使用寿命, 壽命, 失效時間, 检查时间, 检测时间, "
    "观测时间, 时间区间, 时间段, 区间, 寿命区间, 失效时间区间, 失效前时间, 首次故障时间"
)
LAST_SEEN = split_names("last inspected, last inspection, time of last inspection, 上次检查时间")
LOWER = LAST_SEEN + split_names(
    "time lower, lower, lower time, lower bound, lower limit, left, left time, time left, l, "
    "interval start, 时间下限, 下限, 区间下限, 区间起点"
)
GAPS = split_names(
    "故障间隔时间, tbf, time between failures, time between failure, times between failures, "
    "time between repairs, time since last failure, time since last repair, interarrival time, "
    "interarrival, interfailure time, gap time, gap, 故障间隔, 间隔时间, 失效间隔时间, "
    "无故障工作时间, 无故障时间, 故障间隔期, 维修间隔"
)
TOTAL_AGES = split_names(
    "cumulative time, cum time, cumulative hours, cumulative operating time, system age, "
    "hour meter, 累计时间, 累积时间, 累计运行时间, 累计工作时间, 累计故障时间"
)
STARTS = split_names("start, start time, tstart, from, time from, begin, 开始, 开始时间, 起始时间")
ENDS = split_names("end, end time, stop, tstop, to, time to, 结束, 结束时间, 终止时间")
_IN, _OUT = "installed, install, installation, fitted, fitting", "removed, removal, replacement"
UNSURE_COUNTS = split_names(
    "n, number, num, units, items, sample size, 次数, 样本数, 样本量, 试样数"
)
OF_FAILED = split_names("failed, failure, fail, 失效, 故障")
OF_SUSPENDED = split_names("suspended, censored, 删失, 截尾")


def _numbers_of(english: str, chinese: str) -> tuple[str, ...]:
    forms = ("{}", "number {}", "number of {}", "no {}", "no of {}", "n {}", "num {}", "{} count")
    names = [f.format(n) for n in split_names(english) for f in (*forms, "qty {}", "{} qty")]
    names += [f.format(n) for n in split_names(english) for f in ("units {}", "{} units")]
    endings = ("数", "数量", "个数", "台数", "件数", "次数", "频数", "产品数")
    return (*(name + ending for name in split_names(chinese) for ending in endings), *names)


def _moments(english: str, chinese: str) -> tuple[str, ...]:
    """A date or a meter's reading at one of these occasions."""
    kinds = ("date", "time", "meter", "hour meter", "reading", "odometer", "mileage", "smu", "on")
    forms = ("{0} {1}", "{1} {0}", "{1} at {0}", "{1} of {0}", "{0} at {1}")
    names = [f.format(n, k) for n in split_names(english) for k in kinds for f in forms]
    endings = ("日期", "时间", "读数", "里程", "时读数", "时里程", "时小时表", "时表读数", "时时间")
    return (*(name + ending for name in split_names(chinese) for ending in endings), *names)


def _without(names: tuple[str, ...], *taken: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in names if not any(name in each for each in taken))


_TIMES = (*AGES, *LIVES, *OTHER_AGES, *OTHER_LIVES, *LOWER, *GAPS)
_EACH, _COUNTS, _SERVICE = Message("Lives"), Message("Counts in columns"), Message("In service")
_INSTALLED = Column(
    "installed",
    Message("Installed (date or meter)"),
    _moments(f"{_IN}, in, start, in service, commissioning", "安装, 装机, 装上, 投用, 投运, 启用")
    + split_names(f"{_IN}, commissioned, 开始日期, 投产日期, 上机时间, 上机日期")
    + STARTS,
    "number",
    group=_SERVICE,
)
LIFE_COLUMNS = (
    Column("time", Message("Time"), _TIMES, "number", group=_EACH),
    Column(
        "status",
        Message("Status"),
        split_names(
            "状态, 狀態, state, f/s, s/f, f or s, state f or s, censor, censoring, cens, 事件, "
            "censoring indicator, censoring code, censor code, censoring type, 失效状态, 删失状态"
        )
        + OF_FAILED
        + OF_SUSPENDED
        + STATUSES.one_failed
        + STATUSES.one_suspended,
        group=_EACH,
    ),
    Column(
        "count",
        Message("Count"),
        split_names(
            "数量, 數量, quantity, qty, counts, frequency, freq, number in state, number in group, "
            "number of units, no of units, number of items, number of parts, unit count, pcs, "
            "个数, 件数, 台数, 频数, 频次, 只数, 套数"
        )
        + UNSURE_COUNTS,
        "number",
        group=_EACH,
    ),
    Column(
        "time_upper",
        Message("Upper time"),
        split_names(
            "时间上限, upper time, upper, upper bound, upper limit, right, right time, time right, "
            "u, r, time2, interval end, 上限, 区间上限, 区间终点"
        ),
        "number",
        group=_EACH,
    ),
    Column(
        "entry",
        Message("Entry age"),
        split_names(
            "进入时间, entry age, entry time, age at entry, truncation time, left truncation, "
            "truntime, 左截断时间"
        ),
        "number",
        group=_EACH,
    ),
    Column(
        "suspension_time",
        Message("Suspension time"),
        split_names(
            "截尾时间, suspension times, suspended time, censoring time, censored time, censor "
            "time, censored times, time to suspension, suspension age, right censored time, "
            "删失时间, 中止时间, 未失效时间, 悬置时间"
        ),
        "number",
        group=_EACH,
    ),
    Column("times", Message("Block of times"), (), "number", group=_EACH, repeats=True),
    Column(
        "failures",
        Message("Number failed"),
        _without(
            _numbers_of(
                "failures, failed, failing, deaths, events, event, cracked, broken, failures found",
                "失效, 故障",
            ),
            OF_FAILED,
            STATUSES.one_failed,
        ),
        "number",
        group=_COUNTS,
    ),
    Column(
        "suspensions",
        Message("Number suspended"),
        _without(
            _numbers_of(
                "suspensions, suspended, censored, censor, withdrawn, withdrawals, survivors, "
                "survived, unfailed, not failed, lost, retired, intact, still running",
                "截尾, 删失, 中止, 撤出, 退出, 未失效, 未故障, 完好, 悬置",
            ),
            OF_SUSPENDED,
            ("censor",),
        ),
        "number",
        group=_COUNTS,
    ),
    Column(
        "at_risk",
        Message("Number in service"),
        _numbers_of(
            "at risk, risk, entering, surviving, remaining, working, operating, inspected, tested, "
            "on test",
            "在用, 残存, 存活, 剩余, 幸存, 在试, 期初, 风险, 受试, 检查, 正常工作, 仍在工作",
        ),
        "number",
        group=_COUNTS,
    ),
    Column(
        "cumulative",
        Message("Cumulative failures"),
        _numbers_of(
            "cumulative failures, cumulative failed, cum failures, total failures, total failed",
            "累计失效, 累积失效, 累计故障, 累积故障",
        )
        + split_names(
            "cumulative number of failures, cumulative number failed, 累计失效, 累计故障"
        ),
        "number",
        group=_COUNTS,
    ),
    _INSTALLED,
    Column(
        "removed",
        Message("Removed (date or meter)"),
        _without(
            _moments(
                f"{_OUT}, out, end, failure, failed, out of service",
                "拆除, 拆下, 拆卸, 更换, 换下, 失效, 故障, 报废, 停用, 下机",
            ),
            _TIMES,
            ("time of failure", "time at failure", "failed time", "time failed"),
        )
        + split_names(f"{_OUT}, out of service, 结束日期")
        + ENDS,
        "number",
        group=_SERVICE,
    ),
    Column(
        "watched",
        Message("Last seen running (date or meter)"),
        _moments("last seen, current", "截止, 当前, 统计")
        + split_names(
            "last seen, censoring date, censor date, suspension date, cutoff date, as of, "
            "observed until"
        ),
        "number",
        group=_SERVICE,
    ),
)
GROUPED = ("failures", "suspensions", "at_risk", "cumulative")


REPAIR_COLUMNS = (
    Column(
        "unit",
        Message("Unit"),
        split_names(
            "设备, asset, machine, system, 单元, 设备编号, 机器, unit id, unit no, unit number, "
            "system id, system no, asset id, machine id, machine no, equipment, equipment id, "
            "vehicle, engine, 机床, 机床编号, 机床号, 设备号, 车号, 系统编号"
        ),
    ),
    Column(
        "time",
        Message("Time"),
        AGES
        + OTHER_AGES
        + TOTAL_AGES
        + split_names(
            "failure time, time to failure, stop, tstop, 故障时间, 失效时间, "
            "date, failure date, repair date, 日期, 故障日期, 维修日期"
        ),
        "number",
    ),
    Column("gap", Message("Time between failures"), GAPS, "number"),
    Column("times", Message("Block of times"), (), "number", repeats=True),
    Column("event", Message("Event"), split_names("事件, repair, event type, 事件类型")),
    Column(
        "count",
        Message("Number of repairs"),
        _numbers_of("repairs, failures, events, replacements", "故障, 维修, 修理, 失效")
        + split_names("counts, quantity, qty, frequency, 数量, 次数, 个数"),
        "number",
    ),
    Column(
        "end",
        Message("End of watching"),
        split_names(
            "end time, end age, end of observation, observed until, censoring time, censoring "
            "age, current age, total time, 截尾时间, 观测结束时间, 截止时间, 总运行时间"
        ),
        "number",
    ),
    _INSTALLED,
)
