"""Recognising the columns of a parts list. Its headers suggest, and its cells decide."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from reliability_gui.files.machine.columns import GROUPS
from reliability_gui.files.machine.depths import is_dotted, level_number
from reliability_gui.files.machine.headings import headings, joined
from reliability_gui.files.machine.levels import rank_of_word
from reliability_gui.files.machine.lives import family_of
from reliability_gui.files.machine.quantities import TOTAL_HEADER
from reliability_gui.files.machine.rates import rate_unit
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.measures import PIECES, is_life_unit, measure, plain
from reliability_gui.files.tables.schema import (
    Column,
    Recognised,
    Rows,
    Schema,
    is_numeric,
    squeezed,
)

_NUMBERED_TIER = re.compile(
    r"(?:level|lvl|lv|l|tier|层级|层次)\d{1,2}(?:name|名称)?"
    r"|第?[\d一二三四五六七八九十]{1,2}[级层阶](?:名称|部件|系统|分类|目录|结构|设备)?"
)
_AROUND_A_LEVEL = re.compile(r"^所属|(?:名称|name)$")
_DESCRIPTION = re.compile(
    r"(?:part|item|material|object|component)?desc(?:ription)?|(?:物料)?描述|说明"
)
_ITEM = frozenset({"item", "items", "equipment", "element", "项目", "设备", "单元", "元器件"})
_BEFORE_A_UNIT = re.compile(r"[(\[/,×]|\bper\b|\bin\b|(?<![a-z])(?:x?\d|fit|fpmh)", re.IGNORECASE)
_LIKE_A_CODE = re.compile(r"[\w./#-]*\d[\w./#-]*", re.ASCII)
_QUALIFIED_LIFE = re.compile(r"(mtbf|mttf|平均故障间隔|平均无故障)|失效率|故障率|failurerate")
_NOT_A_PREDICTION = re.compile(
    r"target|goal|requir|alloc|budget|source|ref|unit|ratio|share|percent|system|base|total|upper|"
    r"lower|目标|要求|分配|指标|来源|依据|单位|占比|比例|系统|基本|通用|总|[上下]限|等级"
)
_OF_A_PARENT = re.compile(r"parent|父|上级|母件")
_FIGURES = ("quantity", "mtbf", "failure_rate")  # of two such columns, the user must choose
_NAMING = ("code", "name", "part_number", "position", "tier")


class MachineSchema(Schema):
    timed = ("mtbf", "scale", "threshold")
    hidden_rows = "read"  # a machine without its hidden parts would seem better than it is

    def match(self, header: str) -> Column | None:
        if column := super().match(header):
            return column
        name = squeezed(header[:60])
        if (
            _NUMBERED_TIER.fullmatch(name)
            or rank_of_word(_AROUND_A_LEVEL.sub("", name)) is not None
        ):
            return self.by_key["tier"]
        if _DESCRIPTION.fullmatch(name) or name in _ITEM:
            return self.by_key["name"]
        # A rate's unit has too many spellings to be split off as other units are.
        start = _BEFORE_A_UNIT.split(plain(header[:120]).replace("_", " "))[0]
        rate = super().match(start) if start != header else None
        if rate and rate.key in ("failure_rate", "total_rate") and rate_unit(header):
            return rate
        if (path := header.rpartition("/"))[0].casefold().startswith("bom"):  # “BoM Lines/Quantity”
            return self.match(path[2])
        if (life := _QUALIFIED_LIFE.search(name)) and not _NOT_A_PREDICTION.search(name):
            return self.by_key["mtbf" if life[1] else "failure_rate"] if len(name) < 25 else None
        return None

    def find_header(self, rows: Rows) -> tuple[int, int]:
        number, count = super().find_header(rows)
        is_upper = 0 < number < len(rows) and headings(self, rows[number - 1], rows[number])
        return number + bool(is_upper), count

    def recognise(self, rows: Rows, number: int) -> Recognised:
        if number > 1 and (pairs := headings(self, rows[number - 2], rows[number - 1])):
            named = [joined(self, *pair) for pair in pairs]
            return tuple(h for h, _ in named), {i: key for i, (_, key) in enumerate(named) if key}
        return self.suggested(rows, number)

    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        return _Weighing(self, dict(found), headers, sample, chosen).keys()


class _Weighing:
    def __init__(
        self,
        schema: Schema,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> None:
        self._schema, self._found, self._chosen = schema, found, chosen
        self._headers, self._sample = headers, sample

    def keys(self) -> dict[int, str]:
        self._staggered_columns()
        for index, key in list(self._found.items()):
            if index not in self._chosen:
                self._give(index, self._by_cells(index, key))
        self._parent_column()
        self._name_column()
        self._assembly_as_parent()
        self._lone_tier()
        self._counting_columns()
        self._weibull_columns()
        self._rivals()
        self._repeated_codes()
        self._unheaded_columns()
        return self._found

    def _texts(self, index: int) -> list[str]:
        texts = map(cell_text, column_of(self._sample, index))
        return [text for text in texts if text.casefold() not in PLACEHOLDERS]

    def _header(self, index: int) -> str:
        return squeezed(self._headers[index]) if index < len(self._headers) else ""

    def _with(self, key: str) -> list[int]:
        return sorted(index for index, held in self._found.items() if held == key)

    def _give(self, index: int, key: str | None) -> None:
        if index not in self._chosen:
            self._found.pop(index, None)
            self._found.update({index: key} if key else {})

    def _by_cells(self, index: int, key: str) -> str | None:
        texts, header = self._texts(index), self._header(index)
        if not texts:
            return key
        if key == "level" and is_dotted(texts) and not _most(texts, _is_level_number):
            return "position"
        if key in ("name", "tier") and header in (*_ITEM, "part", "component", "parts"):
            if _most(texts, is_numeric) or is_dotted(texts):
                return "position" if header in _ITEM else "part_number"
            return (
                "part_number" if _most(texts, _LIKE_A_CODE.fullmatch) and self._described else key
            )
        if key == "part_number" and header == "material":  # as often what the part is made of
            return key if len(set(texts)) > 0.7 * len(texts) and _most(texts, _is_code) else None
        if key == "code" and header in ("location", "asset", "位号"):
            return key if len(set(texts)) == len(texts) == len(self._sample) else None
        if key == "measure" and _most(texts, _is_unit_of_life) and self._has_lives:
            return "life_unit"
        if key == "measure" and not any(measure(t).label == PIECES for t in texts):
            is_name = not self._with("name") and len(set(texts)) > 0.7 * len(texts)
            return "name" if is_name and header.startswith("unit") else key
        if key == "life" and _most(texts, family_of):
            return "family"
        if key == "family" and _most(texts, lambda text: "=" in text):
            return "life"
        is_loose = key == "mtbf" and not self._schema.is_main_name(self._headers[index])
        if (
            is_loose or key in ("failure_rate", "reliability", "shape", "scale", "duty")
        ) and not any(text.lstrip(".≥>~约")[:1].isdigit() for text in texts):
            return None
        if key == "failure_rate" and header == "failures":  # a count, unless a unit follows
            return None
        return key

    @property
    def _described(self) -> bool:
        return any(self._header(index) not in _ITEM for index in self._with("name"))

    @property
    def _has_lives(self) -> bool:
        return any(map(self._with, ("mtbf", "failure_rate", "scale")))

    def _free(self) -> list[int]:
        return [i for i in range(len(self._headers)) if i not in self._found and self._texts(i)]

    def _parent_column(self) -> None:
        """A column that speaks of a parent is one if its cells name the rows of another column."""
        if self._with("parent") or self._with("parent_name"):
            return
        for index in (i for i in self._free() if _OF_A_PARENT.search(self._header(i))):
            wanted = set(self._texts(index))
            for other in (i for i in range(len(self._headers)) if i != index):
                own = self._texts(other)
                is_key = len(set(own)) > 0.7 * len(self._sample)
                if is_key and len(wanted - set(own)) <= min(1 + len(wanted) // 10, len(wanted) - 1):
                    self._give(index, "parent")
                    if other not in self._found and not self._with("code"):
                        self._give(other, "code")
                    return

    def _assembly_as_parent(self) -> None:
        """Lists of one level follow each other, and each but one is for a row of another."""
        naming = self._with("tier") + self._with("name")[:1]
        if len(naming) != 2 or self._with("level") or self._with("parent"):
            return
        first, second = naming
        listed = {row[second] for row in self._rows_with(*naming) if row[first] != row[second]}
        heads = set(self._texts(first))
        if len(heads - listed) == 1 < len(heads) and first in self._with("tier"):
            self._give(first, "parent_name")
            self._give(second, "name")

    def _name_column(self) -> None:
        """Without a name of the usual kind, the first “… name” that tells the rows apart."""
        for index in self._free() if not self._with("name") else ():
            header, texts = self._header(index), self._texts(index)
            if (
                header.endswith(("name", "名称"))
                and not re.search(r"supplier|vendor|maker|manufact|file|厂|商|材|文件", header)
                and not _OF_A_PARENT.search(header)
                and len(set(texts)) > 0.7 * len(self._sample)
            ):
                self._give(index, "name")
                return

    def _counting_columns(self) -> None:
        """Beside one quantity, a total adds nothing, and “Required” may be the pieces needed."""
        counts = self._with("quantity")
        totals = [index for index in counts if TOTAL_HEADER.search(self._header(index))]
        for index in totals if len(totals) < len(counts) else ():
            self._give(index, None)
        for index in self._with("group_quantity"):
            if not self._with("tier"):
                self._give(index, "quantity")
        for index in self._free() if counts else ():
            if self._header(index) in ("required", "k", "needed", "需要数量", "工作数量"):
                pairs = [(row[index], row[counts[0]]) for row in self._rows_with(index, counts[0])]
                numbers = [(int(a), int(b)) for a, b in pairs if a.isdecimal() and b.isdecimal()]
                if numbers and all(0 < needed <= there for needed, there in numbers):
                    self._give(index, "needs")

    def _rows_with(self, *indices: int) -> list[list[str]]:
        return [list(map(cell_text, row)) for row in self._sample if len(row) > max(indices)]

    def _staggered_columns(self) -> None:
        """Columns without a header, or headed 1, 2, 3, in which each row has one cell."""
        width = max(map(len, self._sample), default=0)
        for start in range(width):
            if (
                self._found.get(start) not in ("name", "level")
                and not self._header(start).isdigit()
            ):
                continue
            end = start + 1
            while end < width and end not in self._found and _is_bare(self._header(end)):
                end += 1
            counts = [sum(bool(cell_text(c)) for c in row[start:end]) for row in self._sample]
            used = [index for index in range(start, end) if self._texts(index)]
            if len(used) > 1 and max(counts) == 1 and sum(counts) > 0.8 * len(counts):
                self._found.update({i: "tier" for i in range(start, end) if i not in self._chosen})

    def _lone_tier(self) -> None:
        """A column such as “Component” names the rows themselves, unless it groups them."""
        tiers, names = self._with("tier"), self._with("name")
        if self._with("parent") or (self._with("level") and len(tiers) == 1):
            for index in tiers:
                self._give(index, "name" if index == tiers[-1] and not names else None)
            return
        if len(tiers) == 1 and not names:
            texts = self._texts(tiers[0])
            groups = len(set(texts)) < 0.7 * len(self._sample) and self._with("part_number")
            self._give(tiers[0], "tier" if groups else "name")
            return
        texts = self._texts(tiers[-1]) if tiers else []
        names_each_row = len(texts) == len(self._sample) and len(set(texts)) > 0.7 * len(texts)
        for index in names:
            is_description = _DESCRIPTION.fullmatch(self._header(index))
            if is_description and (names_each_row or len(tiers) > 2):
                self._give(index, "notes")
        if len(tiers) == 1 and names_each_row and not self._with("name"):
            self._give(tiers[0], "name")

    def _weibull_columns(self) -> None:
        """形状参数 is the allocation's shape, unless a scale stands beside it."""
        if self._with("scale") and not self._with("shape"):
            for index in self._with("allocation_shape"):
                if self._header(index) != "allocationshape":
                    self._give(index, "shape")
        if not self._with("shape"):  # “Scale” may be that of the drawing, and α a mode ratio
            for index in self._with("scale"):
                if not self._with("family") and self._header(index) in ("scale", "α", "alpha"):
                    self._give(index, None)

    def _rivals(self) -> None:
        """Of several columns for a name or a number, the best is kept. Others must be chosen."""
        for key in dict.fromkeys(self._found.values()):
            rivals = self._with(key)
            if len(rivals) < 2 or self._schema.by_key[key].repeats:
                continue
            main = [i for i in rivals if self._schema.is_main_name(self._headers[i])]
            is_settled = len(main) == 1 and (key not in _FIGURES or self._with("parent"))
            if key in (*_NAMING, "parent_name", "measure", "price") or is_settled:
                best = max(rivals, key=lambda index: self._merit(index, key, index in main))
                for index in set(rivals) - {best}:
                    self._give(index, "notes" if key == "name" else None)

    def _merit(self, index: int, key: str, is_main: bool) -> tuple[bool, ...]:
        texts = self._texts(index)
        if key == "position":
            return is_dotted(texts), is_main
        is_description = bool(_DESCRIPTION.fullmatch(self._header(index)))
        return is_main and bool(texts), not is_description, len(texts) == len(self._sample)

    def _repeated_codes(self) -> None:
        """A “code” that comes again with the same name, or is often blank, is a part's number."""
        codes, names = self._with("code"), self._with("name") or self._with("tier")[-1:]
        if not codes or not names or (self._header(codes[0]) == "code" and self._with("parent")):
            return
        seen: dict[str, set[str]] = {}
        for row in self._sample:
            code, name = (cell_text(row[i]) if i < len(row) else "" for i in (codes[0], names[0]))
            seen.setdefault(code, set()).add(name)
        blank = seen.pop("", None)
        repeats = len(seen) < len(self._texts(codes[0])) and all(len(n) == 1 for n in seen.values())
        if (repeats or (blank and len(blank) > 1)) and not self._with("part_number"):
            self._give(codes[0], "part_number" if not is_dotted(self._texts(codes[0])) else "code")

    def _unheaded_columns(self) -> None:
        """Levels and dotted numbers prove themselves, whatever their header."""
        if self._with("parent") or self._with("level"):
            return
        for index in range(max(map(len, self._sample), default=0)):
            texts = self._texts(index)
            if index in self._found or len(texts) < max(3, 0.9 * len(self._sample)):
                continue
            if is_dotted(texts, proven=True) and not any(
                is_dotted(self._texts(other)) for other in self._with("position")
            ):
                for other in self._with("position"):
                    self._give(other, None)
                self._give(index, "position")
            elif self._are_depths(texts):
                self._give(index, "level")
                return
            elif len(set(texts)) > 1 and all(rank_of_word(text) is not None for text in texts):
                ranks = [rank_of_word(text) or 0 for text in texts]
                if ranks[0] == min(ranks) and any(a > b for a, b in pairwise(ranks)):
                    self._give(index, "level")
                    return

    def _are_depths(self, texts: list[str]) -> bool:
        """Whether a row is followed by a deeper one just where it has no life of its own."""
        lives = [*self._with("mtbf"), *self._with("failure_rate")]
        if not lives or len(texts) < len(self._sample) or not all(map(_is_level_number, texts)):
            return False
        steps = [(level_number(b) or 0) - (level_number(a) or 0) for a, b in pairwise(texts)]
        bare = [not column_of([row], lives[0]) for row in self._sample]
        heads = [is_bare for step, is_bare in zip(steps, bare, strict=False) if step > 0]
        return max(steps) == 1 < len(heads) and all(heads) and 2 * sum(bare) <= len(bare)


def _most(texts: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


def _is_unit_of_life(text: str) -> bool:
    return is_life_unit(text) or rate_unit(text) is not None


def _is_code(text: str) -> bool:
    return len(text) > 5 and bool(_LIKE_A_CODE.fullmatch(text))


def _is_bare(header: str) -> bool:
    return not header or header.isdigit()


def _is_level_number(text: str) -> bool:
    return level_number(text) is not None


MACHINE_SCHEMA = MachineSchema(
    tuple(
        replace(column, group=group, aliases=(*column.aliases, column.label.source))
        for group, columns in GROUPS.items()
        for column in columns
    )
)
