"""What a header that names no column of ours still hints at, and what a column's cells are like."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date

from reliability_gui.files.dates import readings
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.schema import Rows


class Hint:
    """Words, any of which may stand in a header. English ones count only as whole words."""

    def __init__(self, english: str, chinese: str) -> None:
        whole, parts = "|".join(english.split()), "|".join(chinese.split())
        self._pattern = re.compile(rf"(?<![a-z])(?:{whole})s?(?![a-z])|{parts}")

    def __call__(self, header: str) -> bool:
        text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header[:200]))
        return bool(self._pattern.search(text.casefold()))


NAME = Hint(
    "id serial sn s/n specimen sample item tag name index rank order row ^no\\.?$ ^unit$ "
    "unit.n(?:o|umber)",
    "编号 序号 编码 名称 试样 试件 样品 样本号 位号 # 号$",
)
PART = Hint("part component model material product assembly subsystem", "部件 零件 型号 材料 产品")
GROUP = Hint(
    "group grp batch lot vendor supplier manufacturer maker brand plant site line machine asset "
    "equipment vehicle rig station position location side shift operator who technician design "
    "grade alloy treatment treat sex gender region customer fleet subset lubricant year month",
    "组 批 厂 供应商 品牌 车间 产线 设备 机床 机台 位置 部位 工位 班 人员 操作 方案 工况 牌号",
)
ASSET = Hint("unit machine asset equipment system vehicle engine station", "设备 机床 机台 车")
STRESS = Hint(
    "stress load temp temperature volt voltage kv pressure speed rpm humidity current force torque "
    "strain amplitude level ratio ^r$ mpa kn degrees?.?c celsius hz diameter size length cost "
    "price",
    "应力 载荷 负荷 温度 电压 压力 转速 湿度 电流 扭矩 应变 直径 尺寸 费用 价 ℃ °",
)
COMMENT = Hint("comment note remark description observation", "备注 说明 描述 注释 现象")
MODE = Hint(
    "mode cause mechanism symptom (?:fail(?:ed|ure)|fault).(?:type|description|part|component)",
    "模式 机理 (?:故障|失效)(?:原因|类型|形式|现象|部件)",
)
STATUS = Hint(
    "status state stat fustat outcome result reason flag indicator event cens[a-z]* delta observed "
    "fail fail(?:ed|ure) suspen[a-z]* condition disposition",
    "状态 结果 原因 标志 标记 是否 删失 截尾 情况",
)
COUNT = Hint(
    "count qty quantity freq[a-z]* weight wt ^n$ ^num ^number number.of no\\.?.of units pieces pcs",
    "数量 [个件台频只套]数",
)
TIME = Hint(
    "[a-z]*time life duration hour hrs day week month year cycle kilocycle mile km mrev "
    "revolution operation actuation mileage",
    "时间 时长 寿命 里程 小时 天数 循环",
)
GAP = Hint("between gap interval tbf since.last", "间隔")
SURVIVOR = Hint(
    "surviv[a-z]* suspen[a-z]* censor[a-z]* unfailed still running", "截尾 删失 未失效 仍"
)
DISTANCE = Hint("mileage odometer", "里程")

_FIGURE = re.compile(r"(?:[<>≤≥(\[=]|[大小]于|超过|over |under )*\s*[+-]?[.,]?\d.{0,40}")
_OPEN = re.compile(r"[+-]?(?:inf(?:inity)?|∞)|[*.]|nan|无穷大?", re.IGNORECASE)
_SERIALS = (32_874, 51_136)  # Excel's numbers for the days of 1990 to 2039


def is_open(text: str) -> bool:
    """Whether the text stands for an end that an interval does not have."""
    return text.casefold() in PLACEHOLDERS or bool(_OPEN.fullmatch(text))


def is_date(cell: Cell) -> bool:
    """Whether the cell is written as a date, and not merely a number that could be one."""
    return isinstance(cell, date) or (as_number(cell) is None and bool(readings(cell)))


def as_number(cell: Cell) -> float | None:
    try:
        number = float(cell_text(cell).replace(",", ""))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


class Sample:
    """The filled cells of one column in some of the rows."""

    def __init__(self, rows: Rows, index: int) -> None:
        self.cells = [cell for cell in column_of(rows, index) if not is_open(cell_text(cell))]
        self.numbers = [n for cell in self.cells if (n := as_number(cell)) is not None]

    def _mostly(self, count: int) -> bool:
        """A few cells may be labels of summary rows, or slips that are refused later."""
        return count > 0 and 2 * count >= len(self.cells)

    @property
    def are_dates(self) -> bool:
        cells = self.cells[:100]
        return 2 * sum(map(is_date, cells)) >= max(1, sum(map(_has_digit, cells)))

    @property
    def are_figures(self) -> bool:
        """Numbers, also with units and marks or as intervals."""
        figures = sum(bool(_FIGURE.fullmatch(cell_text(cell))) for cell in self.cells)
        return self._mostly(figures) and not self.are_dates

    @property
    def are_whole(self) -> bool:
        return self._mostly(len(self.numbers)) and all(n >= 0 and n % 1 == 0 for n in self.numbers)

    @property
    def are_codes(self) -> bool:
        return self.are_whole and len(set(self.numbers)) <= 3 and max(self.numbers) <= 3

    @property
    def are_counts(self) -> bool:
        """Unlike counts, the numbers of specimens never repeat, and lie close together."""
        numbers = self.numbers
        if not self.are_whole:
            return False
        return len(set(numbers)) < len(numbers) or (
            min(numbers) < 6 and max(numbers) > 4 * len(numbers)
        )

    @property
    def are_serial(self) -> bool:
        """Row numbers, in any order. The sample of a long table has gaps after its first rows."""
        numbers = sorted(self.numbers[:1000])
        if len(numbers) < 2 or not self.are_whole or len(set(numbers)) < len(numbers):
            return False
        return numbers[-1] - numbers[0] == len(numbers) - 1 and (numbers[0] < 2 or len(numbers) > 3)

    @property
    def may_be_dates(self) -> bool:
        """Numbers such as 45012 and 20240305."""
        return bool(self.numbers) and all(map(_may_be_date, self.numbers))


def is_rising(values: Sequence[float]) -> bool:
    return list(values) == sorted(values)


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, cell_text(cell)))


def _may_be_date(number: float) -> bool:
    return _SERIALS[0] <= number < _SERIALS[1] or (
        19_900_101 <= number < 20_400_000 and bool(readings(f"{number:.0f}"))
    )
