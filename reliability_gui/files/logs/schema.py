"""Weighing a log's headers against its cells."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from reliability_gui.files.logs.columns import COLUMNS
from reliability_gui.files.logs.time_columns import DURATIONS, with_moments
from reliability_gui.files.logs.words import (
    CANCELLED,
    guess_status,
    guess_work,
    is_kind_of_work,
    is_other_stop,
)
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.schema import Column, Recognised, Rows, Schema, squeezed
from reliability_gui.model.work_orders import Work

_MOST_CODES = 40  # a column with more distinct entries is no list of kinds or statuses
_MEASURES = frozenset(
    ["kg", "g", "t", "l", "ltr", "m", "ft", "lb", "gal", "kit", "box", "pair", "pr", "roll", "lot"]
) | frozenset(
    ["st", "unit", "公斤", "千克", "升", "米", "桶", "盒", "包", "卷", "对", "块", "把", "瓶"]
)
_MACHINES = (
    "asset|machine|equip(?:ment)?|eqpt?|device|vehicle|truck|bus|pump|compressor|turbine|engine|"
    "robot|press|crane|tool|unit|fleet|设备|机床|机器|机台|机组|车辆|资产|风机|泵"
)
_MACHINE_ID = re.compile(rf"(?:{_MACHINES})(?:id|no|nr|num|number|code|tag|编号|编码|代码|号)")
_OF = "(?:failed|faulty|affected|replaced|spare|故障|损坏|失效|更换|维修|报修|所属)*"
_PARTS = "(?:parts?|components?|零?部件|零件|配件|备件|元件)"
# Headers that are put together from the usual words.
_COMPOUNDS = {
    "asset": re.compile(rf"{_OF}(?:{_MACHINE_ID.pattern}|{_MACHINES})"),
    "unit": re.compile(rf"{_OF}{_PARTS}(?:name|affected|名称)?"),
    "part_number": re.compile(rf"{_OF}{_PARTS}(?:id|no|number|code|编号|编码|代码)"),
    "symptom": re.compile(r".{0,2}(?:故障|异常|问题)(?:现象|描述|情况|内容).{0,6}"),
    "cost": re.compile(r"(?:维修|修理|检修|维护|故障)(?:总?费用?|金额|花费)"),
    "cause": re.compile(r".{0,4}原因|.{0,10}(?:cause|reason)"),
}
_FLAG = re.compile(r"(?:is|是否)?(?:(?:un)?(?:planned|scheduled)|breakdown|failure|计划内?|故障)")
_SERIAL = re.compile(r"serial.*|sn|出厂编号|序列号")
_PLACE = re.compile(r"(?:production)?line(?:id|no|name)?|site|plant|产线|生产线|线别|车间")
_SHORT_NUMBER = re.compile(r"#?\d{1,2}[#号]?|[A-Z]")
_YES_AND_NO = {"", "x", "y", "n", "yes", "no", "true", "false", "0", "1", "是", "否", "√"}
_FREE_TEXT = re.compile(r"desc|shorttext|longtext|comment|remark|notes$|描述|内容")
_NAMING = ("asset", "assembly", "unit", "part_number", "position", "meter")
_VAGUE_KINDS = {"type", "work", "activity", "action", "event", "类型", "类别"}


@dataclass(frozen=True)
class LogSchema(Schema):
    """Also knows the headers that the user assigned last time; "" leaves one out."""

    columns: tuple[Column, ...] = COLUMNS
    assigned: Mapping[str, str] = field(default_factory=dict, compare=False)

    hidden_rows = None  # a filter that was left on would take a whole machine or month away

    def match(self, header: str) -> Column | None:
        if self.assigned.get(header) in self.by_key:
            return self.by_key[self.assigned[header]]
        if column := super().match(header):
            return column
        name = squeezed(self._split(header[:40])[0])
        return next(
            (self.by_key[k] for k, form in _COMPOUNDS.items() if form.fullmatch(name)), None
        )

    def recognise(self, rows: Rows, number: int) -> Recognised:
        """Keeps all the rivals for a key, since `confirm` chooses among them by their cells."""
        return self.suggested(rows, number)

    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        taken = {key for key in chosen.values() if key}
        earlier = {
            index: self.assigned[header] or None
            for index, header in enumerate(headers)
            if header in self.assigned and self.assigned[header] in {"", *self.by_key} - taken
        }
        fixed = {**earlier, **chosen}
        columns = _Columns(with_moments(found, headers, sample, fixed), headers, sample, fixed)
        columns.settle_status()
        columns.settle_kind()
        columns.settle_parts()
        columns.settle_assets()
        columns.settle_the_rest(self)
        return columns.keys


def schema_after(columns: Mapping[str, str]) -> LogSchema:
    """With the columns of a project of format 1, as far as its data sets depend on them.

    That format also lists what it did not understand as left out, and any duration as a downtime.
    """
    usual, assigned = LogSchema(), {}
    for header, key in columns.items():
        suggested = column.key if (column := usual.match(header)) else ""
        if suggested not in DURATIONS if key == "downtime" else key or suggested in _NAMING:
            assigned[header] = key
    return LogSchema(assigned=assigned)


class _Columns:
    """The keys while they are being settled. Those that the user has fixed are never changed."""

    def __init__(
        self,
        keys: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        fixed: Mapping[int, str | None],
    ) -> None:
        self.keys = {index: key for index, key in {**keys, **fixed}.items() if key}
        self._fixed, self._headers = fixed, headers
        self._names = [squeezed(header[:80]) for header in headers]
        self._cells = [
            [cell_text(row[index]) if index < len(row) else "" for row in sample]
            for index in range(len(headers))
        ]
        self._distinct = [
            {text for text in set(cells) if text.casefold() not in PLACEHOLDERS}
            for cells in self._cells
        ]

    def settle_status(self) -> None:
        for index in self._open("status"):
            if len(self._distinct[index]) > _MOST_CODES:
                del self.keys[index]
        for index in self._unused():
            if len(self._distinct[index]) <= _MOST_CODES:
                known = [guess_status(text) for text in self._distinct[index]]
                if CANCELLED in known and (len(known) <= 6 or 2 * known.count(None) < len(known)):
                    self.keys[index] = "status"

    def settle_kind(self) -> None:
        """Of several, the one whose words are kinds of work. A header such as “Type” is vague."""
        rivals = self._open("kind")
        for index in rivals:
            is_text = len(self._distinct[index]) > _MOST_CODES and self._is_vague(index)
            self._set(index, "description" if is_text else None)
        if self._is_fixed("kind"):
            return
        rivals = [index for index in rivals if index not in self.keys and self._distinct[index]]
        rivals += [index for index in self._unused() if self._holds_kinds(index)]
        rivals = rivals or [
            index
            for index in (*self._unused(), *self._open("cause", "symptom"))
            if self._count(index) <= _MOST_CODES
            and (self._share(index, is_other_stop) or self._is_flag(index))
        ]
        if rivals:
            best = max(rivals, key=lambda i: (self._is_apt(i), self._share(i, is_kind_of_work)))
            self.keys.update({i: "description" for i in rivals if self._names[i] == "action"})
            self.keys[best] = "kind"

    def settle_parts(self) -> None:
        """The finest column names the part, and the coarser ones say where it is."""
        for index in self._open("unit", "assembly", "part_number"):
            is_item_number = self._names[index] == "item" and self._is_counter(index)
            if is_item_number or not self._distinct[index] or self._share(index, _is_measure) > 0.7:
                del self.keys[index]
        parts = self._open("unit")
        bare = [index for index in parts if self._names[index] == "unit"]
        numbered = bare and self._share(bare[0], lambda text: text.casefold().startswith("unit"))
        if bare and (numbered or len(parts) > 1 or self._is_fixed("unit")):  # such as “Unit 3”
            self._set(bare[0], "assembly" if "asset" in self.keys.values() else "asset")
        if self._is_fixed("unit"):
            parts = self._open("unit")
        else:
            parts = self._open("unit") or self._open("part_number") or self._open("assembly")
            if parts:
                parts.sort(key=lambda index: len(self._distinct[index]))
                self.keys[parts.pop()] = "unit"
        self.keys.update(dict.fromkeys(parts, "assembly"))

    def settle_assets(self) -> None:
        """An identifier comes before a name, which may be that of a kind of machine."""
        rivals = self._open("asset", "asset_type")
        types = self._open("asset_type")
        for index in rivals:
            del self.keys[index]
        rivals = [i for i in rivals if self._distinct[i] and not self._is_row_serial(i)]
        if not self._is_fixed("asset") and rivals:
            best = max(rivals, key=lambda index: (self._rank(index, types), self._count(index)))
            rivals.remove(best)
            self.keys[best] = "asset"
            # “Pump 1” and “Fan 1” are two machines, and so are the fillers of two lines.
            is_short = self._share(best, lambda text: bool(_SHORT_NUMBER.fullmatch(text))) > 0.5
            is_name = self._share(best, lambda text: not any(map(str.isdigit, text))) > 0.5
            places = [index for index in self._unused() if _PLACE.fullmatch(self._names[index])]
            for index in (rivals if is_short else []) + (places if is_short or is_name else []):
                if self._splits(best, index):
                    self.keys[index] = "asset"
        rivals = [i for i in rivals if i not in self.keys and self._rank(i, types) == 0]
        if rivals and not self._is_fixed("asset_type"):
            self.keys[min(rivals, key=self._count)] = "asset_type"

    def settle_the_rest(self, schema: Schema) -> None:
        for index in self._open("meter", "downtime", "repair_time", "cost"):
            if self._distinct[index] and not self._share(index, _has_digit):
                del self.keys[index]  # such as “停机” over 是 and 否
        for column in schema.columns:
            rivals = [] if column.repeats else self._open(column.key)
            rivals.sort(
                key=lambda i: (not schema.is_main_name(self._headers[i]), self._is_counter(i))
            )
            for index in rivals if self._is_fixed(column.key) else rivals[1:]:
                del self.keys[index]
        for index in self._unused():
            if _FREE_TEXT.search(self._names[index]):
                self.keys[index] = "description"

    def _open(self, *keys: str) -> list[int]:
        return sorted(i for i, key in self.keys.items() if key in keys and i not in self._fixed)

    def _unused(self) -> list[int]:
        taken = {*self.keys, *self._fixed}
        return [index for index, texts in enumerate(self._distinct) if texts and index not in taken]

    def _is_fixed(self, key: str) -> bool:
        return key in self._fixed.values()

    def _set(self, index: int, key: str | None) -> None:
        if key:
            self.keys[index] = key
        else:
            del self.keys[index]

    def _count(self, index: int) -> int:
        return len(self._distinct[index])

    def _share(self, index: int, test: Callable[[str], bool]) -> float:
        """Of the column's distinct entries, or of some where there are many."""
        texts = sorted(self._distinct[index])
        texts = texts[:: len(texts) // 100 + 1]
        return sum(map(test, texts)) / max(1, len(texts))

    def _is_vague(self, index: int) -> bool:
        return self._names[index] in _VAGUE_KINDS

    def _holds_kinds(self, index: int) -> bool:
        if self._share(index, is_kind_of_work) > 0.5:
            return True
        texts = self._distinct[index] if 1 < self._count(index) <= _MOST_CODES else ()
        return any(guess_work(text) is Work.FAILURE for text in texts)

    def _is_flag(self, index: int) -> bool:
        """Such as “Planned?” over Yes and No, or “Breakdown” over X and blanks."""
        texts = set(self._cells[index])
        return (
            len(texts) == 2
            and {text.casefold() for text in texts} <= _YES_AND_NO
            and bool(_FLAG.fullmatch(self._names[index]))
        )

    def _is_apt(self, index: int) -> bool:
        return not self._is_vague(index) and self._share(index, is_kind_of_work) > 0

    def _is_counter(self, index: int) -> bool:
        """Whether the column numbers the rows: 1, 2, 3."""
        first = self._cells[index][:20]
        return len(first) > 1 and first == [str(number + 1) for number in range(len(first))]

    def _is_row_serial(self, index: int) -> bool:
        return bool(_SERIAL.fullmatch(self._names[index])) and self._is_counter(index)

    def _rank(self, index: int, types: list[int]) -> int:
        """A serial number that never comes twice may be the part's, so it ranks as a name does."""
        name, count = self._names[index], self._count(index)
        if 2 * self._cells[index].count("") > len(self._cells[index]):
            return -1
        if index in types:
            return 0
        if _SERIAL.fullmatch(name):
            return 1 if count < len(self._cells[index]) else 0
        return 2 if _MACHINE_ID.fullmatch(name) or name in ("tag", "设备位号") else 0

    def _splits(self, index: int, other: int) -> bool:
        """Whether one entry of the first column stands beside several of the other."""
        beside = defaultdict(set)
        for text, second in zip(self._cells[index], self._cells[other], strict=True):
            if text and second:
                beside[text].add(squeezed(second))
        return any(len(seconds) > 1 for seconds in beside.values())


def _is_measure(text: str) -> bool:
    return measure(text).is_known or text.casefold() in _MEASURES


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
