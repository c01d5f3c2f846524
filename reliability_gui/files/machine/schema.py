"""Recognising the columns of a parts list. Its headers suggest, and its cells decide."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from reliability_gui.files.machine.columns import GROUPS
from reliability_gui.files.machine.depths import is_dotted, level_number
from reliability_gui.files.machine.levels import rank_of_word
from reliability_gui.files.machine.lives import family_of
from reliability_gui.files.machine.rates import rate_unit
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.measures import PIECES, measure, plain
from reliability_gui.files.tables.schema import Column, Rows, Schema, is_numeric, squeezed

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
_NAMING = ("code", "name", "part_number", "position", "tier")


class MachineSchema(Schema):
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
        is_rate = start != header and super().match(start) is self.by_key["failure_rate"]
        return self.by_key["failure_rate"] if is_rate and rate_unit(header) else None

    def recognise(self, rows: Rows, number: int) -> tuple[tuple[str, ...], dict[int, str]]:
        headers = tuple(map(cell_text, rows[number - 1]))
        return headers, {i: column.key for i, h in enumerate(headers) if (column := self.match(h))}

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
        self._lone_tier()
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
        if key == "level" and is_dotted(texts) and not all(map(_is_level_number, texts)):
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
        if key == "measure" and not any(measure(t).label == PIECES for t in texts):
            is_name = not self._with("name") and len(set(texts)) > 0.7 * len(texts)
            return "name" if is_name and header.startswith("unit") else key
        if key == "life" and _most(texts, family_of):
            return "family"
        if key == "family" and _most(texts, lambda text: "=" in text):
            return "life"
        if key in ("failure_rate", "reliability", "shape", "scale") and not any(
            text.lstrip(".")[:1].isdigit() for text in texts
        ):
            return None
        if key == "failure_rate" and header == "failures":  # a count, unless a unit follows
            return None
        return key

    @property
    def _described(self) -> bool:
        return any(self._header(index) not in _ITEM for index in self._with("name"))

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
            if key in (*_NAMING, "parent_name", "measure", "price") or len(main) == 1:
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
            elif len(set(texts)) > 1 and all(rank_of_word(text) is not None for text in texts):
                ranks = [rank_of_word(text) or 0 for text in texts]
                if ranks[0] == min(ranks) and any(a > b for a, b in pairwise(ranks)):
                    self._give(index, "level")
                    return


def _most(texts: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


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
