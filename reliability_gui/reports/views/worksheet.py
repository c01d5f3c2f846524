"""An imported FMECA worksheet, as the preview and the terminal show it."""

from collections.abc import Sequence
from operator import attrgetter

from reliability_gui.files.fmeca.reader import Worksheet, WorksheetRow
from reliability_gui.model.messages import join_sentences, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.reports.views.parts import Column


def worksheet_summary(worksheet: Worksheet) -> str:
    modes = tr(
        "New modes: {added}. Changed: {changed}. Unchanged: {unchanged}. Rows left out: {left}.",
        added=format_number(worksheet.added),
        changed=format_number(worksheet.changed),
        unchanged=format_number(worksheet.unchanged),
        left=format_number(len(worksheet.left_out)),
    )
    count = len(worksheet.new_units)
    return join_sentences(modes, count and tr("New units: {count}.", count=format_number(count)))


def worksheet_table(worksheet: Worksheet) -> tuple[Sequence[WorksheetRow], list[Column]]:
    """The modes with their units, and those ratings that any of them has."""
    columns = [
        Column(tr("Unit"), lambda row: row.unit.title, None),
        Column(tr("Failure mode"), lambda row: " ".join(row.mode.name.split()), None),
    ]
    for key, title in (
        ("severity_class", tr("Severity class")),
        ("probability_level", tr("Probability level")),
        ("severity", "S"),
        ("occurrence", "O"),
        ("detection", "D"),
        ("rpn", "RPN"),
        ("severity_after", tr("{rating} after", rating="S")),
        ("occurrence_after", tr("{rating} after", rating="O")),
        ("detection_after", tr("{rating} after", rating="D")),
        ("rpn_after", tr("{rating} after", rating="RPN")),
        ("ratio", "α"),
        ("effect_probability", "β"),
    ):
        value = attrgetter(f"mode.{key}")
        if any(value(row) is not None for row in worksheet.modes):
            is_text = key in ("severity_class", "probability_level")
            columns.append(Column(title, value, None if is_text else _number))
    return worksheet.modes, columns


def _number(value: float | None) -> str:
    return "" if value is None else format_number(value)
