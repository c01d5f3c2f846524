"""What a table of records holds besides them: totals, statistics and footnotes."""

import re
from collections.abc import Container

from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.schema import is_numeric
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import TOTALS, Table
from reliability_gui.files.tables.words import word
from reliability_gui.model.messages import Message, join_list

_STATISTICS = (
    r"(?:grand |sub-? ?|sample |overall |arithmetic |geometric )?(?:"
    + "|".join(TOTALS)
    + r"|mean|average|avg|median|minimum|maximum|variance|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?"
    r"|st\.? ?dev(?:\.[sp])?|standard error|coefficient of variation|sample size|mt[tb]f|b10)"
    r"|(?:样本|算术|总)?(?:平均|均值|中位|最[大小]值|标准偏?差|均方差|方差|变异系数|离散系数|极差)"
    r"|合 *[计計]|[总總] *[计計和数]|共计|样本[量数]|標準差"
)
# These can also be a name, a site or a grade.
_SHORT = r"min|max|s\.?d|std|cov|cv|count|range|n|最[大小]|个数|计数"
_OF_WHAT = (
    r"(?: (?:value|life|time|hours|cycles|strength|stress|failures|units|mpa))?"
    r"(?:值|数|寿命|时间|强度|故障间隔时间)?"
)
_SUMMARY = re.compile(
    rf"^(?!\d)[ \t]*(?:{_STATISTICS}|(?P<short>{_SHORT}))\.?{_OF_WHAT} *(?:[(（/][^\n]{{1,20}})?"
    r" *(?:[:：=][ \d.,]*[a-z]{0,6})?[ \t\r]*$",
    re.IGNORECASE | re.MULTILINE,
)
_FOOTNOTE = re.compile(r"[*#※(（+]?\s*[^\W\d_].{3}")
_SIGNATURE = re.compile(
    r"(?:编制|制表|填表|记录|试验|统计|审核|批准|校对|会签|日期"
    r"|(?:prepared|checked|approved|tested) by)"
    r"[人员]?\s*[:：]|[第共]\s*\d+\s*[页张]|page \d+(?: ?(?:of|/) ?\d+)?$",
    re.IGNORECASE,
)
_MOST_FOOTNOTES = 10
REMARKS_SHARE = 0.2


def is_summary_label(text: str) -> bool:
    """Whether the text can only name a total or a statistic, as “Mean” and “标准差：” do."""
    return bool((match := _SUMMARY.fullmatch(text)) and not match["short"])


def is_signature(text: str) -> bool:
    """Whether the text starts a form's line for signatures, or is the number of a page."""
    return bool(_SIGNATURE.match(text))


def leave_out_remarks(table: Table, kind: str, known: Container[str]) -> Steps[None]:
    """Leaves out footnotes and summary rows. A row with a `known` word under `kind` is neither."""
    labelled: dict[int, bool] = {}  # whether the label alone proves the row to be a summary
    for start in range(0, len(table.rows), ROWS_PER_STEP):
        rows = table.rows[start : start + ROWS_PER_STEP]
        lines = [table.grid.rows[row - 1] for row in rows]
        texts = {cell for line in lines for cell in line if isinstance(cell, str)}
        labels = {match[0].strip() for match in _SUMMARY.finditer("\n".join(texts))}
        for row in rows if labels else ():
            if (sure := _label(table, row, labels, kind, known)) is not None:
                labelled[row] = sure
        yield REMARKS_SHARE * start / len(table.rows)
    gone = {row for row, sure in labelled.items() if sure}
    gone.update(row for row in (*table.rows[:1], *table.rows[-1:]) if _is_rule(table, row))
    for row in (*labelled, *reversed(labelled)):
        if row - 1 in gone or row + 1 in gone:
            gone.add(row)
    for place, row in enumerate(reversed(table.rows[1:][-_MOST_FOOTNOTES:])):
        if row not in labelled and not _is_footnote(table, row, known):
            break
        if row not in labelled or _is_closing(table, row, labelled, place):
            gone.add(row)
    if len(gone) < len(table.rows):
        message = Message(
            "These rows hold only a remark, a statistic or a total and were left out: {rows}.",
            rows=join_list(sorted(gone), 20),
        )
        table.leave_out(gone, message)


def _filled(table: Table, row: int) -> dict[int, str]:
    texts = enumerate(map(cell_text, table.grid.rows[row - 1]))
    return {index: text for index, text in texts if text}


def _label(
    table: Table, row: int, labels: set[str], kind: str, known: Container[str]
) -> bool | None:
    """Whether the row's label proves it a summary, or only suggests so. None is a record."""
    filled = _filled(table, row)
    place = next((index for index, text in filled.items() if text in labels), None)
    said = filled.get(table.columns.get(kind, -1), "")
    if place is None or word(said) in known:
        return None
    sure = is_summary_label(filled[place])
    if not sure and (said or word(filled[place]) == "n") and place == table.columns.get(kind):
        return None  # N is also “no”
    if place == min(filled):
        return sure if sure or not said else None
    # Beside a record, a label is a comment on it or belongs to a calculation in the margin.
    others = [index for index in filled if index != place]
    if all(index in table.layout.keys and is_numeric(filled[index]) for index in others):
        return False if word(filled[place]) != "n" else None
    return None


def _is_closing(table: Table, row: int, labelled: dict[int, bool], place: int) -> bool:
    """Whether a doubtful label at the table's foot is a summary, and not one name among others."""
    filled = _filled(table, row)
    index = next(i for i, text in filled.items() if _SUMMARY.fullmatch(text))
    if sum(table.shown(other, index) == filled[index] for other in labelled) > 1:
        return False
    alone = place == 0 and row - 1 not in labelled
    return not alone or index == min(filled) or is_summary_label(filled[index])


def _is_rule(table: Table, row: int) -> bool:
    """Whether the row is a line of dashes, such as reports draw under their headers."""
    return not "".join(_filled(table, row).values()).strip("-—–_=`: ")


def _is_footnote(table: Table, row: int, known: Container[str]) -> bool:
    filled = list(_filled(table, row).values())
    if filled and is_signature(filled[0]):
        return True
    return len(filled) == 1 and bool(_FOOTNOTE.match(filled[0])) and word(filled[0]) not in known
