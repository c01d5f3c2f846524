"""The columns of the tree. A new one is one more entry in `COLUMNS`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon

from reliability_gui.engine.systems.verdict import Verdict
from reliability_gui.model.messages import InputError, Message, excerpt, tr
from reliability_gui.model.numbers import NO_VALUE, exact, format_number, parse_number
from reliability_gui.model.project import Project
from reliability_gui.model.unit import ActionKind, Level, Unit
from reliability_gui.reports.views.distributions import describe
from reliability_gui.reports.views.parts import WAITING, format_price
from reliability_gui.reports.views.standing import Standing, explanation, standing_of, with_bound
from reliability_gui.ui.answers import answers
from reliability_gui.ui.document import Document
from reliability_gui.ui.theme import icon, theme
from reliability_gui.ui.widgets.basics import tooltip

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ICONS: dict[Level | ActionKind, str] = {
    Level.SYSTEM: "robot-industrial",
    Level.FUNCTION: "target",
    Level.MOTION: "axis-arrow",
    Level.SUB_MOTION: "link-variant",
    Level.ACTION: "cog-outline",
    Level.PART: "nut",
    ActionKind.ROTATION: "rotate-right",
    ActionKind.TRANSLATION: "arrow-left-right",
}


def _nothing(_document: Document, _unit: Unit) -> None:
    return None


@dataclass(frozen=True)
class Typing:
    """How a cell is edited in place."""

    field: str
    undo_text: Message
    show: Callable[[Unit], str]
    read: Callable[[str], Any]


@dataclass(frozen=True)
class Showing:
    """When an optional column is in view, unless the user has chosen."""

    key: str  # under which that choice is saved
    width: int  # in lines of text: from this width of the tree, the names stay readable beside it
    filled: Callable[[Project], bool] = lambda _: True


@dataclass(frozen=True)
class Column:
    """Its functions are called for the rows on screen only."""

    title: Message
    explanation: Message
    text: Callable[[Document, Unit], str]
    tooltip: Callable[[Document, Unit], str | None] = _nothing
    colour: Callable[[Document, Unit], QColor | None] = _nothing
    icon: Callable[[Document, Unit], QIcon | None] = _nothing
    typing: Typing | None = None
    alignment: Qt.AlignmentFlag = _RIGHT
    sample: str = ""  # sets the first width; without one, the column takes the room that is left
    optional: Showing | None = None
    mark: Callable[[Document, Unit], Standing | None] | None = None  # drawn in place of the text


def _kind(unit: Unit) -> ActionKind | None:
    return unit.kind if unit.level is Level.ACTION else None


def _life_text(unit: Unit) -> str:
    if unit.mtbf is not None:
        return tr("MTBF {hours} h", hours=format_number(unit.mtbf, 6))
    if unit.life is not None:
        return tr("Life in hours: {life}", life=describe(unit.life))
    return (
        tr("Fixed reliability {value}", value=exact(unit.reliability)) if unit.reliability else ""
    )


def _mean_life(_document: Document, unit: Unit) -> str:
    return format_number(unit.life.as_life().mean_value()) if unit.life else ""


def _unit_tooltip(document: Document, unit: Unit) -> str:
    kind = _kind(unit)
    problems = (p.message for p in answers(document).problems() if p.unit_id == unit.id)
    lines = (
        excerpt(unit.title, 200),
        tr("{level} ({kind})", level=unit.level.label, kind=kind.label)
        if kind
        else unit.level.label,
        unit.part_number and tr("Part number {number}", number=excerpt(unit.part_number)),
        _life_text(unit),
        excerpt(unit.notes, 300),
        *problems,
    )
    return tooltip("\n".join(str(line) for line in lines if line))


def _hours_tooltip(document: Document, unit: Unit) -> str | None:
    if unit.run_time is not None or unit.id not in document.tree.parents:
        return None
    return tr("Runs as long as its parent. Double-click to give it a run time of its own.")


def _allocated(document: Document, unit: Unit) -> str:
    try:
        allocation = answers(document).allocation()
    except InputError:
        return NO_VALUE
    return WAITING if allocation is None else allocation.units[unit.id].text


def _allocated_tooltip(document: Document, unit: Unit) -> str | None:
    try:
        allocation = answers(document).allocation()
    except InputError as error:
        return tooltip(str(error))
    if allocation is None:
        return None
    allocated = allocation.units[unit.id]
    if allocated.locked:
        return tr("Locked to {value}. The Allocation tab unlocks it.", value=allocated.text)
    if allocated.reliability is None:
        return tr("No value can be allocated to this unit. The Allocation tab says why.")
    return tr(
        "Each copy must get through its {hours} h with a reliability of {value}.",
        hours=format_number(allocated.run_time, 6),
        value=allocated.text,
    )


def _verdict(document: Document) -> Verdict | None:
    try:
        return answers(document).verdict()
    except InputError:
        return None


def _predicted(document: Document, unit: Unit) -> str:
    try:
        verdict = answers(document).verdict()
    except InputError:
        return NO_VALUE
    return WAITING if verdict is None else with_bound(verdict, unit.id)


def _standing(document: Document, unit: Unit) -> Standing | None:
    return standing_of(verdict, unit.id) if (verdict := _verdict(document)) else None


def _standing_text(document: Document, unit: Unit) -> str:
    return str(standing.label) if (standing := _standing(document, unit)) else ""


def _standing_tooltip(document: Document, unit: Unit) -> str | None:
    verdict = _verdict(document)
    return tooltip("\n".join(explanation(verdict, unit.id))) if verdict else None


COLUMNS = (
    Column(
        Message("Unit"),
        Message("Code and name. The icon shows the level, or an action's kind of movement."),
        text=lambda _, unit: excerpt(unit.title, 200),
        tooltip=_unit_tooltip,
        icon=lambda _, unit: icon(_ICONS[_kind(unit) or unit.level], "accent"),
        typing=Typing("name", Message("Rename unit"), lambda unit: unit.name, str.strip),
        alignment=_LEFT,
    ),
    Column(
        Message("Hours"),
        Message("Run time in one mission. A dimmed value is taken from the parent."),
        text=lambda document, unit: format_number(document.tree.run_times[unit.id], 6),
        tooltip=_hours_tooltip,
        colour=lambda _, unit: theme.colour("muted") if unit.run_time is None else None,
        typing=Typing(
            "run_time",
            Message("Change run time"),
            lambda unit: "" if unit.run_time is None else exact(unit.run_time),
            lambda text: parse_number(text) if text.strip() else None,
        ),
        sample="88.88",
    ),
    Column(
        Message("Allocated"),
        Message("The reliability that one copy must reach over its own run time."),
        text=_allocated,
        tooltip=_allocated_tooltip,
        sample="0.999999",
    ),
    Column(
        Message("Predicted"),
        Message("From the lives. In brackets, the lower confidence bound of a life from data."),
        text=_predicted,
        tooltip=_standing_tooltip,
        sample="0.999999",
        optional=Showing("predicted", 34),
    ),
    Column(
        Message("OK"),
        Message(
            "Predicted against allocated: a tick meets, a cross falls short, a question mark is "
            "unknown. Point at a mark, or widen the tree, for the numbers."
        ),
        text=_standing_text,
        tooltip=_standing_tooltip,
        mark=_standing,
        alignment=Qt.AlignmentFlag.AlignCenter,
        sample="OK",
    ),
    Column(
        Message("MTBF (h)"),
        Message("Of one copy. A dimmed value is the mean of a life that is not exponential."),
        text=_mean_life,
        tooltip=lambda _, unit: tooltip(_life_text(unit)),
        colour=lambda _, unit: theme.colour("muted") if unit.mtbf is None else None,
        sample="88,888",
        optional=Showing("mtbf", 38, lambda p: any(unit.mtbf for unit in p.tree)),
    ),
    Column(
        Message("Part number"),
        Message("Its number in the parts list or the catalogue. Several units may share one."),
        text=lambda _, unit: excerpt(unit.part_number, 60),
        tooltip=lambda _, unit: tooltip(excerpt(unit.part_number, 200)),
        alignment=_LEFT,
        sample="WL-8888-8888",
        optional=Showing("part_number", 46, lambda p: any(unit.part_number for unit in p.tree)),
    ),
    Column(
        Message("Price each"),
        Message("The price of one piece. Use one currency."),
        text=lambda _, unit: format_price(unit.price),
        sample="88,888",
        optional=Showing("price", 52, lambda p: any(unit.price is not None for unit in p.tree)),
    ),
)
