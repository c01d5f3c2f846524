"""The rows of a worksheet that are no failure modes: section headings, notes and column numbers."""

import re
from collections.abc import Callable
from typing import NamedTuple

from reliability_gui.files.fmeca.marks import GRADES, grade_in, rating_in
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.model.fmeca import SCALES
from reliability_gui.model.messages import Message

_BRACKETED_NUMBER = re.compile(r"[(（]\d{1,2}[)）]|[①-⒇]")
_REMARK = re.compile(
    r"=|^[*※]|.{100}|^(?:notes?|legend|key|total|prepared|approved|checked|reviewed|page)\b"
    r"(?:\s*(?:by|[:：\d])|$)|^(?:注|备注|说明|编制|审核|批准|校对|会签|填表人?|合计)\s*(?:[:：\d]|$)",
    re.IGNORECASE | re.DOTALL,
)
_SUMMARY = re.compile(
    rf"(?:grand\s+)?(?:{'|'.join(TOTALS)}|average|mean|平均值?)(?:\s*RPN)?[\s:：]*", re.IGNORECASE
)
_LEGEND = re.compile(
    r"\b(?:rating|ranking|rank|scale|legend|key|score|severity|occurrence|detection)s?\b"
    "|评分|评价准则|等级|图例|说明|严[重酷]度|频度|发生度|探测度",
    re.IGNORECASE,
)
_LONGEST_LEGEND = 60  # rows
_UNIT_KEYS = ("unit_name", "parent")
_FIRST_KEYS = (None, "unit_code", "row_number", "function", "phase", "kept")


class Name(NamedTuple):
    """The words for a unit, and the index of the column in which they stand."""

    column: int
    text: str


class Sections(NamedTuple):
    headings: dict[int, Name]  # by row number
    remarks: list[int]


def find_sections(table: Table, is_unit: Callable[[str], bool]) -> Steps[Sections]:
    """Takes the headings and the remarks out of the table's rows."""
    top = table.grid.rows[: table.layout.header_row]  # printed forms repeat it on each page
    skipped: set[int] = set()
    remarks = _legend_below(table)
    lone: dict[int, Name] = {}
    rows = sorted((*table.rows, *table.left_out))
    for count, row in enumerate(rows):
        cells = table.grid.rows[row - 1]
        filled = [Name(i, text) for i, cell in enumerate(cells) if (text := cell_text(cell))]
        if cells in top or _is_header(table, row, [name.text for name in filled]):
            skipped.add(row)
        elif row in remarks or (filled and _SUMMARY.fullmatch(filled[0].text)):
            remarks.add(row)
        elif len(filled) == 1 and (row, filled[0].column) not in table.grid.merged:
            lone[row] = filled[0]
        elif (
            len(filled) == 2
            and _is_merged(table, row, filled[1].column)
            and len(filled[0].text) < 6
        ):
            lone[row] = filled[1]  # a heading with its number before it
        if count % ROWS_PER_STEP == 0:
            yield 0.2 * count / len(rows)
    rows = [row for row in rows if row not in skipped and row not in remarks]
    found = _sort_out(table, rows, lone, is_unit)
    found.remarks.extend(sorted(remarks))
    gone = {*skipped, *found.headings, *found.remarks}
    table.rows = [row for row in table.rows if row not in gone]
    return found


def _legend_below(table: Table) -> set[int]:
    """The rows of a table of scales, which follows the last rated mode after an empty row."""
    rated = {key: table.columns[key] for key in (*SCALES, *GRADES) if key in table}
    start, rows = None, table.rows
    for place in range(len(rows) - 1, max(0, len(rows) - _LONGEST_LEGEND), -1):
        texts = {key: table.shown(rows[place], index) for key, index in rated.items()}
        marks = [grade_in(t, key) if key in GRADES else rating_in(t) for key, t in texts.items()]
        if all(marks):
            break
        cells = table.grid.rows[rows[place] - 1]
        opening = next(filter(None, map(cell_text, cells)), "")
        if rows[place - 1] < rows[place] - 1 and _LEGEND.match(opening):
            start = place
    return set(rows[start:]) if start else set()


def _is_header(table: Table, row: int, texts: list[str]) -> bool:
    """Whether the row still belongs to the header, as (1) (2) (3) … does in some forms."""
    index = table.columns["mode"]
    mode = table.shown(row, index)
    if (row, index) in table.grid.merged and mode == table.shown(table.layout.header_row, index):
        return True
    if not _BRACKETED_NUMBER.fullmatch(mode):
        return len(texts) > 2 and all(squeezed(t) == str(n) for n, t in enumerate(texts, 1))
    # In brackets they are known also after columns have been moved, added or deleted.
    return 2 * sum(bool(_BRACKETED_NUMBER.fullmatch(text)) for text in texts) > len(texts)


def _is_merged(table: Table, row: int, index: int) -> bool:
    """Whether the cell is merged across another column that is read."""
    last = table.grid.spans.get((row, index), index)
    return last > index and sum(index <= other <= last for other in table.layout.keys) > 1


def _sort_out(
    table: Table, rows: list[int], lone: dict[int, Name], is_unit: Callable[[str], bool]
) -> Sections:
    keys = table.layout.keys
    end = next((row for row in reversed(rows) if row not in lone), 0)
    opens = bool(rows) and rows[0] in lone  # a sheet in sections begins with a heading
    has_merged = any(_is_merged(table, row, name.column) for row, name in lone.items())
    has_units = any(key in table for key in _UNIT_KEYS)
    found = Sections({}, [])
    doubtful = {}
    for row, name in lone.items():
        key, is_first = keys.get(name.column), name.column <= min(keys)
        if _is_merged(table, row, name.column) or (is_first and key in _FIRST_KEYS):
            is_heading = True
        elif key in _UNIT_KEYS:
            is_heading = opens and "parent" not in table
        else:
            is_heading = False
            if key == "mode" and (is_first or not has_units) and not has_merged and row < end:
                doubtful[row] = name
        if (is_heading or is_first or key in _UNIT_KEYS) and _REMARK.search(name.text) and end:
            found.remarks.append(row)
            doubtful.pop(row, None)
        elif is_heading and row > end:
            found.remarks.append(row)
        elif is_heading:
            found.headings[row] = name
    if doubtful:
        is_likely = opens or all(is_unit(name.text) for name in doubtful.values())
        found.headings.update(doubtful if _are_headings(table, list(doubtful), is_likely) else {})
    if found.headings:
        listed = row_list(found.headings)
        table.warn(Message("These rows were read as section headings: {rows}.", rows=listed))
    return found


def _are_headings(table: Table, rows: list[int], is_likely: bool) -> bool:
    text = Message(
        "These rows hold nothing but a text in the column of the modes: {rows}. They could be "
        "section headings, or modes that are not yet rated.",
        rows=row_list(rows),
    )
    choices = {"headings": Message("Section headings"), "modes": Message("Failure modes")}
    default = "headings" if is_likely else "modes"
    question = Question("lone-rows", Message("Rows with one cell"), text, choices, default=default)
    if table.ask(question) == "headings":
        return True
    table.warn(Message("{doubt} They were read as modes.", doubt=text))
    return False
