"""How a unit stands against its allocation, and which units are most worth improving."""

from enum import Enum

from reliability_gui.engine.allocation.result import format_reliability
from reliability_gui.engine.systems.prediction import NO_RUN_TIME
from reliability_gui.engine.systems.verdict import Status, Verdict, predicted_text
from reliability_gui.model.messages import Message, tr
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number, format_percent, format_probability
from reliability_gui.reports.views.parts import (
    Column,
)


class Standing(Enum):
    """Each has a shape of its own, so that colour is never needed to tell them apart."""

    MEETS = (Status.MEETS.label, "good")
    UNPROVEN = (Message("Meets, unproven"), "warning")  # the estimate does, its bound does not
    FALLS_SHORT = (Status.FALLS_SHORT.label, "error")
    UNKNOWN = (Status.UNKNOWN.label, "muted")

    def __init__(self, label: Message, tone: str) -> None:
        self.label, self.tone = label, tone


def standing_of(verdict: Verdict, unit_id: int) -> Standing:
    allowed = verdict.allocated_hazard(unit_id)
    return _standing(verdict.statuses[unit_id], verdict.lower_hazard(unit_id), allowed)


def machine_standing(verdict: Verdict) -> Standing:
    """Against the target itself, without the design margin."""
    lower = verdict.lower_hazard(verdict.project.machine.id)
    return _standing(verdict.status, lower, verdict.target_hazard)


def _standing(status: Status, lower: float | None, allowed: float | None) -> Standing:
    doubted = lower is not None and allowed is not None and lower > allowed * (1 + 1e-9)
    return Standing.UNPROVEN if status is Status.MEETS and doubted else Standing[status.name]


def with_bound(verdict: Verdict, unit_id: int) -> str:
    """The predicted reliability, and its lower bound where there is one."""
    text, lower = predicted_text(verdict.prediction.units[unit_id]), verdict.lower_hazard(unit_id)
    return text if lower is None else f"{text} (≥ {format_reliability(lower)})"


def explanation(verdict: Verdict, unit_id: int) -> list[str]:
    """The unit's standing, then what it rests on, a sentence each."""
    prediction, standing = verdict.prediction, standing_of(verdict, unit_id)
    value = prediction.units[unit_id]
    lines = [
        tr(
            "{standing}: predicted {predicted}, allocated {allocated}.",
            standing=standing.label,
            predicted=predicted_text(value),
            allocated=format_reliability(verdict.allocated_hazard(unit_id)),
        )
    ]
    if standing is Standing.UNPROVEN:
        lines.append(tr("The estimate meets the allocation, but its lower bound does not."))
    if note := verdict.bound_note(unit_id):
        lines.append(str(note))
    if lacking := prediction.lacking(unit_id):
        lines.append(
            tr("It has no prediction of its own. A life above it stands for it.")
            if prediction.is_covered(unit_id)
            else tr("There is no life for {units}.", units=first_few(lacking, by_code=True))
        )
    if value.untimed:
        lines.append(str(NO_RUN_TIME))
    return lines + [str(note) for note in value.notes]


def ranking_heading(verdict: Verdict | None) -> str:
    if verdict is None or verdict.prediction.reliability is not None:
        return tr("Most worth improving")
    if verdict.prediction.machine.untimed:
        return tr("Most worth improving: enter the system's run time to rank the units")
    if verdict.gains:
        return tr("Most worth improving among the units with a life; the others may matter more")
    return tr("Most worth improving: give the units their lives to rank them")


def tally(verdict: Verdict) -> str:
    meets, short, unknown = (format_number(verdict.counts[status]) for status in Status)
    return tr(
        "Units: {meets} meet, {short} fall short, {unknown} unknown.",
        meets=meets,
        short=short,
        unknown=unknown,
    )


def ranking_columns(verdict: Verdict) -> list[Column]:
    known = verdict.prediction.reliability is not None
    return [
        Column(tr("Unit"), lambda gain: gain.unit.title, None),
        Column(
            tr("Allocated"),
            lambda gain: format_reliability(verdict.allocated_hazard(gain.unit.id)),
            str,
        ),
        Column(
            tr("Predicted"),
            lambda gain: with_bound(verdict, gain.unit.id),
            str,
            tr("In brackets, the lower confidence bound of a life that came from data."),
        ),
        Column(tr("Verdict"), lambda gain: standing_of(verdict, gain.unit.id).label, None),
        Column(
            tr("Gain"),
            lambda gain: gain.share,
            format_percent,
            tr("The share of the machine's known chance of failure that goes if it never fails."),
        ),
        Column(
            tr("Machine then") if known else tr("Then at most"),
            lambda gain: gain.reliability,
            format_probability,
            tr("The machine's reliability if no copy of this unit ever failed."),
        ),
    ]
