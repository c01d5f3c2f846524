"""The columns that no header names. Passing over a status or a count would give a wrong answer."""

import re
from collections import Counter
from itertools import groupby, pairwise

from reliability_gui.files.life import headers as hints
from reliability_gui.files.life.columns import LIFE_SCHEMA
from reliability_gui.files.life.headers import Sample
from reliability_gui.files.life.names import GROUPED, OF_FAILED
from reliability_gui.files.life.words import UNDECIDED, Outcomes, is_code, legend
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS
from reliability_gui.files.tables.grid import ChoiceNeededError, cell_text, column_letter
from reliability_gui.files.tables.remarks import is_summary_label
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.table import Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.messages import Message, excerpt, join_list

_MOST_COLUMNS = 200
_FEW = 12  # distinct words
_UNFAILED = re.compile(
    "suspend|censor|stillrunning|stillworking|nofailure|notfail|unfailed|runout|withoutfailure"
    "|preventi|scheduled|截尾|删失|未失效|未故障|未断|未坏|仍在|中止|预防|[到定]期更换|计划更换"
)
_PROVEN, _LIKELY, _POSSIBLE = 3, 2, 1


def spare_columns(table: Table) -> list[int]:
    """Those of `Table.unused`, and those whose words the user has begun to explain."""
    explained = {g.index for g in table.given if g.index is not None and not g.keeps_only}
    taken = {*table.layout.keys, *table.layout.chosen}
    spare = sorted({*table.unused, *explained} - taken)[:_MOST_COLUMNS]
    return [index for index in spare if not _is_in_margin(table, index)]


def _is_in_margin(table: Table, index: int) -> bool:
    """Whether the column holds statistics that somebody has worked out beside the table."""
    if not index or table.layout.header(index):
        return False
    return any(is_summary_label(table.shown(row, index - 1)) for row in table.rows[:_FEW])


def column_words(table: Table, index: int) -> set[str]:
    """The words of all rows where they are few, since one row in a million may differ."""
    lines = table.sample()
    if len({line[index] for line in lines if index < len(line)}) <= _FEW:
        lines = [table.grid.rows[row - 1] for row in table.rows]
    cells = {line[index] if index < len(line) else "" for line in lines}
    return {word(cell) for cell in cells if not is_summary_label(cell_text(cell))}


def is_aside(header: str) -> bool:
    """Whether the header says that its column is no status and no count."""
    kinds = (hints.NAME, hints.PART, hints.GROUP, hints.STRESS, hints.COMMENT)
    return any(kind(header) for kind in kinds) and not hints.STATUS(header)


def find_time(table: Table) -> None:
    """Takes the one column that can hold the times, if there is only one."""
    sample, header = table.sample(), table.layout.header
    cells = {index: Sample(sample, index) for index in spare_columns(table)}
    figures = [index for index, each in cells.items() if each.are_figures]
    if len(figures) > 1:
        figures = [i for i in figures if not cells[i].are_serial and not cells[i].are_codes]
    figures = [i for i in figures if not _are_years(header(i), cells[i])]
    named = [i for i in figures if hints.TIME(header(i)) and not hints.COUNT(header(i))]
    others = [i for i in figures if not is_aside(header(i))]
    if len(found := named or others) == 1:
        table.use("time", found[0], say=table.width > 1 or bool(header(found[0])))


def _are_years(header: str, cells: Sample) -> bool:
    return bool(re.search("year|年", header.casefold())) and min(cells.numbers, default=0) > 1900


def find_status(table: Table, kind: Outcomes) -> None:
    """Takes the column that looks most like a status. Its words are then proven, or asked."""
    ranks = {i: _rank(table, kind, i) for i in spare_columns(table)}
    best = max(ranks.values(), default=0)
    if not best:
        return
    found = [index for index, rank in ranks.items() if rank == best]
    if best == _PROVEN:
        table.use(kind.key, found[0])
    else:
        take_or_ask(table, kind.key, found)


def take_or_ask(table: Table, key: str, found: list[int]) -> None:
    """Uses the only one of these columns unless the user objects, and asks which of several."""
    titles = {column_letter(index): table.layout.title(index) for index in found}
    text = Message(
        "It looks as if {names} could tell which rows are failures. Choose that column, or none.",
        names=join_list((f"“{title}”" for title in titles.values()), 8),
    )
    question = Question(
        f"{key}-column",
        Message("Column that tells the failures"),
        text,
        {**titles, "none": Message("None of them")},
        default=next(iter(titles)) if len(found) == 1 else None,
    )
    if (answer := table.ask(question)) in titles:
        index = found[list(titles).index(str(answer))]
        table.use(key, index)


def offer_to_leave_out(table: Table, key: str) -> None:
    """Where the words of a column that was only guessed are in doubt, so is the column."""
    wording = table.doubts.wordings.get(table.columns[key])
    if f"{key}-column" in table.doubts.questions and wording and None in wording.meanings.values():
        message = Message(
            "This column was taken for “{known}” by what it holds. If it is something else, "
            "leave it out.",
            known=table.schema.by_key[key].label,
        )
        pattern = f"{table.layout.title(wording.index)}=leave-out"
        table.refuse(table.placed(ChoiceNeededError(message, "columns", pattern), None, key))


def _rank(table: Table, kind: Outcomes, index: int) -> int:
    header, words = table.layout.header(index), column_words(table, index)
    filled = words - PLACEHOLDERS - {"na"}
    known = kind.guesses(filled)
    meanings = set(known.values())
    explained = (g for g in table.given if g.index in (None, index))
    if any(word(g.text) in filled and not (g.leaves_out or g.keeps_only) for g in explained):
        return _PROVEN
    if legend(header, kind.words):
        return _PROVEN
    telling = len(known) == len(filled) and filled - {"left", "right", "l", "good", "ok"}
    if telling and (not is_aside(header) or {"failed", "suspended"} <= meanings):
        return _PROVEN if len(meanings) > 1 or min(map(len, filled)) > 1 else _LIKELY
    if any(_UNFAILED.search(each) for each in filled):
        return _LIKELY
    if filled <= UNDECIDED.keys() and (0 in map(UNDECIDED.get, filled) or len(words) > 1):
        return _LIKELY if hints.STATUS(header) else _POSSIBLE if filled else 0
    if hints.MODE(header):  # a part with no mode may not have failed
        return _LIKELY if filled and (words - filled or "0" in words) else 0
    if is_aside(header) or not filled:
        return 0
    if hints.STATUS(header) and not hints.TIME(header) and not hints.COUNT(header):
        figures = Sample(table.sample(), index)
        if (
            not figures.are_dates
            and len(words) <= _FEW
            and (len(words) <= 3 or not figures.numbers)
        ):
            return _LIKELY if len(words) > 1 or filled <= known.keys() else 0
    if len(words) > 3 or len(words) < 2 or hints.COUNT(header) or hints.TIME(header):
        return _LIKELY if "suspended" in meanings and len(words) <= _FEW else 0
    if all(map(is_code, filled)):
        serial = len(words) == len(table.rows) and "1" in words
        return _POSSIBLE if max(map(len, filled)) <= 2 and not serial else 0
    numeric = any(character.isdigit() for each in filled for character in each)
    return _POSSIBLE if known or (len(words) < len(table.rows) and not numeric) else 0


def ask_about_numbers(table: Table) -> None:
    """Asks about each column of numbers that could hold counts, survivors or further times."""
    for index in spare_columns(table):
        if keys := _possible_keys(table, index):
            name = table.layout.title(index)
            text = Message(
                "The numbers in the column “{name}” could change the result. Choose what they are.",
                name=name,
            )
            choices = {key: table.schema.by_key[key].label for key in keys}
            choices["other"] = Message("Something else")
            title = Message("“{name}” holds", name=name)
            answer = table.ask(Question(f"column-{column_letter(index)}", title, text, choices))
            if answer == "suspensions" and "status" in table:
                table.use("failures", table.columns.pop("status"), say=False)
            if answer in keys:
                table.use(answer, index, say=False)


def _possible_keys(table: Table, index: int) -> list[str]:
    """What the column could be, of all that the table lacks."""
    held, keys = table.columns.keys(), []
    if "time" not in held or "suspensions" not in table.schema.by_key:
        return ["count"] if "count" not in held and _looks_like_counts(table, index) else []
    if "failures" in held:
        cells, header = Sample(table.sample(), index), table.layout.header(index)
        lacking = held.isdisjoint(("suspensions", "at_risk"))
        telling = cells.are_whole and any(cells.numbers) and not cells.are_serial
        return ["suspensions", "at_risk"] if lacking and telling and not is_aside(header) else []
    if held & {*GROUPED, "suspension_time"}:
        return []
    if "count" not in held and _looks_like_counts(table, index):
        status = table.columns.get("status")
        counted = status is not None and LIFE_SCHEMA.is_among(
            table.layout.header(status), OF_FAILED
        )
        keys += ["count", "suspensions"] if counted else ["count"]
    if held.isdisjoint(("status", "time_upper")) and _looks_like_times(table, index):
        keys += ["suspension_time", "time_upper"]
    return keys


def _looks_like_times(table: Table, index: int) -> bool:
    """A second list of times is of another length, and upper times are the next rows' lower."""
    header, sample = table.layout.header(index), table.sample()
    cells, times = Sample(sample, index), Sample(sample, table.columns["time"]).numbers
    if not (cells.are_figures and cells.numbers and times) or is_aside(header) or cells.are_serial:
        return False
    if hints.SURVIVOR(header) or table.schema.match(header) is table.schema.by_key["time_upper"]:
        return len(header) > 1
    if not header or not max(times) / 10 <= max(cells.numbers) <= 10 * max(times):
        return False
    chained = len(set(cells.numbers) & set(times)) >= max(2, len(set(times)) / 2)
    return len(cells.numbers) != len(times) or (chained and min(cells.numbers) > min(times))


def _looks_like_counts(table: Table, index: int) -> bool:
    header, sample = table.layout.header(index), table.sample()
    cells = Sample(sample, index)
    numbers = cells.numbers
    if not cells.are_whole or max(numbers) < 2 or cells.are_serial or cells.may_be_dates:
        return False
    if (known := table.schema.match(header)) and known.key != "count":
        return known.key in GROUPED or (known.key == "removed" and 0 in numbers)
    if squeezed(header) in ("", "no") and header:  # “#” and “No.” may number or count
        return cells.are_counts and "status" in table and len(set(numbers)) != max(numbers)
    if re.search("count|qty|quantity|[个件台频]数|数量", header.casefold()):
        return not hints.TIME(header)
    if is_aside(header) or hints.TIME(header) or hints.MODE(header) or table.schema.unit(header):
        return False
    if hints.COUNT(header):
        return min(numbers) <= 9 or len(set(numbers)) < len(numbers)
    read = [i for i, key in table.layout.keys.items() if key != "count"]
    records = {tuple(line[i] for i in read if i < len(line)) for line in sample}
    if len(records) < 0.9 * len(sample):  # rows that are alike would have been counted as one
        return False
    times = Sample(sample, table.columns.get("time", index)).numbers
    if len(times) > 3 and len({round(b - a, 9) for a, b in pairwise(times)}) == 1:
        return True
    tally, runs = Counter(numbers), sum(1 for _ in groupby(numbers))
    if set(tally) == set(range(1, len(tally) + 1)):  # groups are numbered so, and are of like size
        return tally[1] > 1.5 * tally[2] and runs > len(tally)
    return min(numbers) <= 9 and (tally[1] > 0 or runs > len(numbers) / 2)


def warn_of_mixture(table: Table) -> None:
    """Lives of different parts, or under different loads, are not one sample."""
    for hint in (hints.PART, hints.STRESS, hints.GROUP):
        for index in spare_columns(table):
            header = table.layout.header(index)
            texts = [cell_text(cell) for cell in Sample(table.sample(), index).cells]
            values = list(dict.fromkeys(texts))
            most = len(texts) - 1 if hint is hints.PART else min(_FEW, len(texts) / 2)
            if hint(header) and 1 < len(values) <= most:
                message = Message(
                    "The column “{name}” has several values ({values}), but all rows were read as "
                    "one sample. To fit one of them, leave out the rows of the others.",
                    name=table.layout.title(index),
                    values=join_list(map(excerpt, values), 5),
                )
                table.warn(message, first=True)
                return
