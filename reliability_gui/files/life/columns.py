"""The schemas of life data and repair histories: what the cells make of each header."""

import re
from collections.abc import Mapping, Sequence

from reliability_gui.files.life import headers as hints
from reliability_gui.files.life import names
from reliability_gui.files.life.headers import Sample, is_rising
from reliability_gui.files.life.words import STATUSES
from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.files.tables.measures import is_life_unit, measure
from reliability_gui.files.tables.schema import Column, Recognised, Rows, Schema, squeezed
from reliability_gui.files.tables.words import word

_MOST_COLUMNS = 200
_LONGEST_HEADER = 120
_DURATION = re.compile(r"^(?!.*(?:down|repair)).*time", re.IGNORECASE)


class TimesSchema(Schema):
    """What life data and repair histories share: a time may go by its unit alone."""

    timed = ("time", "times", "time_upper", "entry", "suspension_time", "gap", "end")

    def match(self, header: str) -> Column | None:
        """“Operating” counts parts and “Failed” is a status, but with “hours” both are times."""
        column, (name, unit) = super().match(header), self._split(header[:_LONGEST_HEADER])
        if column and column.key in (*names.GROUPED, "status") and is_life_unit(unit):
            return (
                column
                if "次" in header
                else self._named(f"{name} time") or self._named(f"{name}时间")
            )
        return column

    def unit(self, header: str) -> str:
        """Also of “Kilocycles” and “Millions of operations”."""
        counted = measure(header)
        whole = counted.factor != 1 and hints.TIME(header)
        return super().unit(header) or (header if whole else "")

    def is_among(self, header: str, known: Sequence[str]) -> bool:
        """Whether the header, less its unit, is one of these names."""
        name = squeezed(self._split(header)[0])
        return bool(name) and name in map(squeezed, known)


class LifeSchema(TimesSchema):
    """Several layouts share their headers: “Failed” can head a status, counts or times."""

    def is_lower(self, header: str) -> bool:
        return self.is_among(header, names.LOWER + names.STARTS)

    def is_vague_start(self, header: str) -> bool:
        """Whether the header leaves open what starts: a service, an interval or the watching."""
        return self.is_among(header, names.STARTS)

    def find_header(self, rows: Rows) -> tuple[int, int]:
        labels = self.row_labels(rows[:_MOST_COLUMNS])
        return (0, len(labels)) if labels else super().find_header(rows)

    def row_labels(self, rows: Rows) -> set[str]:
        """The keys that the first column names, where the table lies on its side."""
        labelled = [(self.match(cell_text(row[0])), row[1:]) for row in rows if len(row) > 2]
        for column, cells in labelled:
            times = Sample([[cell] for cell in cells], 0)
            is_time = column is not None and column.key == "time" and len(times.cells) > 1
            if is_time and all(Sample([[cell]], 0).are_figures for cell in times.cells):
                return {column.key for column, _ in labelled if column}
        return set()

    def recognise(self, rows: Rows, number: int) -> Recognised:
        """A main name displaces only other names of a time, since the cells settle the rest."""
        headers, found = super().recognise(rows, number)
        named = {i: column.key for i, text in enumerate(headers) if (column := self.match(text))}
        paired = {i: key for i, key in named.items() if key in ("installed", "removed")}
        last = {i: "time" for i in named if self.is_among(headers[i], names.LAST_SEEN)}
        return headers, found | paired | last

    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        weighing = _Weighing(self, found, headers, sample, chosen)
        weighing.times()
        weighing.counts()
        weighing.service()
        weighing.leftovers()
        return weighing.found


class _Weighing:
    """The steps of `confirm`. Each changes `found`, but never the user's choices."""

    def __init__(
        self,
        schema: TimesSchema,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> None:
        self.schema, self.found = schema, dict(found)
        self.headers = [*headers, *[""] * (max(found, default=0) + 1)]
        width = min(len(headers), _MOST_COLUMNS)
        self.cells = {index: Sample(sample, index) for index in {*found, *range(width)}}
        self.chosen = chosen

    def of(self, *keys: str) -> list[int]:
        return [index for index, key in self.found.items() if key in keys]

    def named(self, key: str, known: Sequence[str]) -> list[int]:
        found = (i for i in self.of(key) if i not in self.chosen)
        return [i for i in found if self.schema.is_among(self.headers[i], known)]

    def put(self, indices: Sequence[int], key: str | None) -> None:
        for index in set(indices) - set(self.chosen):
            if key:
                self.found[index] = key
            else:
                del self.found[index]

    def times(self) -> None:
        cells, times = self.cells, self.of("time")
        dated = [i for i in times if cells[i].are_dates]
        if any(cells[i].are_dates or cells[i].may_be_dates for i in self.of("installed")):
            unitless = [i for i in times if not self.schema.unit(self.headers[i])]
            dated += [i for i in unitless if cells[i].may_be_dates]
        if self.of("installed") or len(dated) < len(times):
            self.put(dated, "removed")
        self.put([i for i in self.of("suspension_time") if cells[i].are_dates], "watched")
        others = self.named("time", names.OTHER_AGES + names.OTHER_LIVES + names.GAPS + names.LOWER)
        self.put([i for i in others if cells[i].cells and not cells[i].are_figures], None)
        lower = self.named("time", names.LAST_SEEN)
        if lower and len(self.of("time")) == 2 and not self.of("time_upper"):
            self.put([i for i in self.of("time") if i not in lower], "time_upper")
        usual = self.named("time", names.AGES + names.LIVES)
        if usual and not self.of("time_upper") and not self.named("time", ("age",)):
            self.put([i for i in others if i in self.of("time") and i not in usual], None)
        if not self.named("time", names.LOWER):  # R is also a stress ratio, and U a voltage
            self.put(self.named("time_upper", ("u", "r", "right", "time2")), None)
        if len(times := self.of("time")) > 1 and len({self.headers[i] for i in times}) == 1:
            self.put(times, "times")

    def counts(self) -> None:
        cells = self.cells
        if any(cells[i].cells for i in self.of("status")):
            self.put([i for i in self.of("status") if not cells[i].cells], None)
        failed = [i for i in self.named("status", names.OF_FAILED) if cells[i].numbers]
        suspended = [i for i in self.named("status", names.OF_SUSPENDED) if cells[i].numbers]
        failed, suspended = failed + self.of("failures"), suspended + self.of("suspensions")
        if not self.of("time", "times", "installed") and failed and not self._spare_times():
            self.put(failed, "time")
            self.put(suspended, "suspension_time")
            return
        beside = self.of("at_risk", "cumulative") or (failed and suspended)
        for indices, key in ((failed, "failures"), (suspended, "suspensions")):
            for index in indices:
                most = max(cells[index].numbers, default=0)
                counted = self.found[index] == key or self.of("time_upper")
                if cells[index].are_whole and (beside or most > (1 if counted else 3)):
                    self.put([index], key)
                elif cells[index].cells:
                    self.put([index], None if self.of("status") not in ([], [index]) else "status")
        for index in self.of("at_risk", "cumulative"):
            in_percent = "%" in self.headers[index]
            ranks = self.found[index] == "cumulative" and cells[index].are_serial
            if in_percent or not cells[index].are_whole or (ranks and not failed):
                self.put([index], None)
        unsure = self.named("count", names.UNSURE_COUNTS)
        self.put([index for index in unsure if not cells[index].are_counts], None)
        if not self.of("failures", "cumulative", "at_risk"):  # alone, survivors can only dwindle
            rising = (i for i in self.of("suspensions") if not is_rising(cells[i].numbers[::-1]))
            self.put(list(rising), None)

    def service(self) -> None:
        """Meters go before dates, and either only where no column gives the lives themselves."""
        pair = self.of("installed", "removed", "watched")
        numeric = [i for i in pair if self.cells[i].are_figures and not self.cells[i].may_be_dates]
        vague = self.named("installed", names.STARTS) + self.named("removed", names.ENDS)
        vague = [index for index in vague if index in numeric]
        if len(vague) == 2:
            self.put(self.named("time", ("age",)), None)
        if self.of("time", "times"):
            self.put(pair, None)
        elif {"installed", "removed"} <= {self.found[index] for index in numeric}:
            self.put([index for index in pair if index not in numeric], None)
            if len(vague) == 2 and self.of("count", *names.GROUPED) and not self.of("status"):
                self.put(self.of("installed"), "time")
                self.put(self.of("removed"), "time_upper")
        elif not self.of("installed") and len(numeric) == 1:
            self.put(numeric, "time")
            self.put([index for index in pair if index not in numeric], None)

    def leftovers(self) -> None:
        if len(statuses := self.of("status")) > 1:
            plain = [i for i in statuses if _are_statuses(self.cells[i].cells)]
            self.put([i for i in statuses if i not in plain] if len(plain) == 1 else [], None)
        if self.of("status") and not set(self.of(*names.GROUPED)) & set(self.chosen):
            self.put(self.of(*names.GROUPED), None)
        if self.of("failures", "cumulative") and not self.of("at_risk"):
            self.put(self.of("count"), "at_risk")
        if self.named("time", ("age",)):  # beside another time, it may be that of the whole plant
            self.put([i for i in self._spare_times() if _DURATION.search(self.headers[i])], "time")

    def _spare_times(self) -> list[int]:
        """The columns of numbers whose headers are unknown, but speak of a time."""
        spare = sorted(self.cells.keys() - {*self.found, *self.chosen})
        return [i for i in spare if hints.TIME(self.headers[i]) and self.cells[i].are_figures]


def _are_statuses(cells: list[Cell]) -> bool:
    words = set(map(word, cells))
    return bool(words) and len(STATUSES.guesses(words)) == len(words)


class RepairSchema(TimesSchema):
    def confirm(
        self,
        found: dict[int, str],
        headers: Sequence[str],
        sample: Rows,
        chosen: Mapping[int, str | None],
    ) -> dict[int, str]:
        """Ages go before gaps, and numbers before dates."""
        weighing = _Weighing(self, found, headers, sample, chosen)
        of, put, cells = weighing.of, weighing.put, weighing.cells
        put([i for i in of("end", "installed", "count") if not cells[i].cells], None)
        if all(cells[i].are_dates for i in of("time", "gap")):
            spare = [i for i in cells if i not in found and cells[i].are_figures]
            put([i for i in spare if hints.GAP(headers[i])], "gap")
        dated = [i for i in of("time") if cells[i].are_dates]
        put(dated if len(dated) < len(of("time", "gap")) else [], None)
        for best in (names.TOTAL_AGES, names.AGES):
            if first := weighing.named("time", best):
                put([i for i in of("time") if i not in first], None)
        if of("time") and of("gap"):
            put(of("time" if set(of("gap")) & set(chosen) else "gap"), None)
        if not any(cells[i].are_dates or cells[i].may_be_dates for i in of("time")):
            put(weighing.named("installed", names.STARTS), None)
            put([i for i in of("installed", "end") if cells[i].are_dates], None)
        if len(units := of("unit")) > 1:  # a machine's number tells more than its type
            put(sorted(units, key=lambda i: -len(set(cells[i].cells)))[1:], None)
        return weighing.found


LIFE_SCHEMA = LifeSchema(names.LIFE_COLUMNS)
REPAIR_SCHEMA = RepairSchema(names.REPAIR_COLUMNS)
