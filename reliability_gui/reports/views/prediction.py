"""The columns of the Prediction page's tables."""

import math

from reliability_gui.engine.allocation.result import format_reliability, reliability_of
from reliability_gui.engine.systems.prediction import UnitPrediction
from reliability_gui.engine.systems.verdict import Status, Verdict, predicted_text
from reliability_gui.model.allocation import MILLION
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number, format_percent, format_probability
from reliability_gui.model.series import Axis, Line, Points, Series
from reliability_gui.reports.views.parts import (
    WAITING,
    Canvas,
    Column,
    Figure,
)
from reliability_gui.reports.views.prediction_work import OverTime, Shown

_TONES = {Status.MEETS: "good", Status.FALLS_SHORT: "error", Status.UNKNOWN: ""}


def _names() -> list[Column]:
    return [
        Column(tr("Code"), lambda each: each.unit.code, None),
        Column(tr("Name"), lambda each: each.unit.name, None),
    ]


def unit_columns(verdict: Verdict) -> list[Column]:
    def outcome(value: UnitPrediction) -> str:
        if not value.complete and not value.least_hazard and covered(value.unit.id):
            return tr("In a life above")
        return str(verdict.statuses[value.unit.id].label)

    covered = verdict.prediction.is_covered
    return [
        *_names(),
        Column(tr("Verdict"), outcome, None),
        Column(tr("Quantity"), lambda value: value.unit.quantity),
        Column(tr("Run time (h)"), lambda value: value.run_time),
        Column(
            tr("Allocated"),
            lambda value: reliability_of(verdict.allocated_hazard(value.unit.id)),
            format_probability,
        ),
        Column(
            tr("Predicted"),
            lambda value: predicted_text(value) if value.hazard is None else value.reliability,
            format_probability,
            tr("Of one copy over its run time. ≤ marks the most that the known units allow."),
        ),
        Column(
            tr("Lower bound"),
            lambda value: verdict.lower_bound(value.unit.id),
            format_probability,
            tr(
                "One-sided, at {confidence} confidence, where the unit holds exactly one life "
                "that was fitted to data.",
                confidence=format_percent(verdict.confidence),
            ),
        ),
    ]


def gain_columns(complete: bool) -> list[Column]:
    return [
        *_names(),
        Column(
            tr("Reliability if it never failed") if complete else tr("At most, if it never failed"),
            lambda each: each.reliability,
            format_probability,
            tr("Of the selected unit, if no copy of this one failed by itself."),
        ),
        Column(tr("Gain"), lambda each: each.gain, lambda gain: format_number(gain, 3)),
        Column(
            tr("Failures avoided"),
            lambda each: each.share,
            format_percent,
            tr("The share of the selected unit's chance of failure that would go."),
        ),
    ]


def life_columns(complete: bool) -> list[Column]:
    return [
        Column(tr("Life"), lambda pair: f"B{format_number(100 * pair[0])}", None),
        Column(tr("Share failed"), lambda pair: pair[0], format_percent),
        Column(tr("Running hours") if complete else tr("Running hours, at most"), lambda p: p[1]),
    ]


def draw_curves(reliability: Canvas, rate: Canvas, shown: Shown, curves: OverTime) -> None:
    hours = Axis(tr("Its running hours from new (h)"), 0)
    reliability.set_axes(hours, Axis(tr("Reliability"), spell=format_probability))
    rate.set_axes(hours, Axis(tr("Failures per million h"), 0))
    value = shown.value
    name = tr("Predicted") if value.complete else tr("At most (known units only)")
    series: list[Series] = [
        Line(curves.hours, curves.reliability, name, 0, "solid" if value.complete else "dash")
    ]
    allowed = shown.verdict.allocated_hazard(value.unit.id)
    if allowed is not None and value.run_time is not None:
        series.append(Points([value.run_time], [math.exp(-allowed)], tr("Allocated"), 1, "d"))
    reliability.draw(series)
    name = tr("Predicted") if value.complete else tr("Known units only")
    rate.draw([Line(curves.hours, MILLION * curves.rate, name)])


def predicted_title(value: UnitPrediction) -> str:
    if value.run_time is None:
        return tr("Predicted")
    return tr("Predicted over {hours} h", hours=format_number(value.run_time))


def figures(shown: Shown) -> list[Figure]:
    value, curves = shown.value, shown.over_time
    status = shown.verdict.statuses[value.unit.id]
    allowed = format_reliability(shown.verdict.allocated_hazard(value.unit.id))
    against = tr("Against the allocated {value}", value=allowed)
    if shown.verdict.allocation is None and value.unit is shown.verdict.project.machine:
        status, against = shown.verdict.status, tr("Against the target")
    mttf = b10 = WAITING if curves is None else format_number(None)
    if isinstance(curves, OverTime):
        mttf, b10 = (_hours(each, value.complete) for each in (curves.mttf, curves.b_lives[0.1]))
    return [
        Figure(
            predicted_title(value),
            predicted_text(value),
            tr("The chance that one copy gets through its run time in one mission."),
        ),
        Figure(against, str(status.label), tone=_TONES[status]),
        Figure(tr("MTTF"), mttf, tr("The mean of its running hours to the first failure.")),
        Figure(tr("B10 life"), b10, tr("The running hours by which 10% have failed.")),
    ]


def _hours(hours: float, complete: bool) -> str:
    if math.isinf(hours):
        return tr("No limit") if complete else format_number(None)
    text = format_number(hours)
    return tr("{hours} h", hours=text) if complete else tr("≤ {hours} h", hours=text)
