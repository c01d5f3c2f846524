"""The headline numbers of an allocation."""

import math
from collections.abc import Sequence

from reliability_gui.engine.allocation.result import Allocation, UnitAllocation, format_reliability
from reliability_gui.engine.allocation.wording import series_texts
from reliability_gui.engine.systems.verdict import target_hazard
from reliability_gui.model.allocation import Method
from reliability_gui.model.distributions import Lognormal, Normal
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import NO_VALUE, format_number, format_probability
from reliability_gui.model.project import Project
from reliability_gui.reports.views.parts import (
    WAITING,
    Figure,
)


def target_figure(project: Project) -> Figure:
    hours = project.machine.run_time
    return Figure(
        tr("Target") if hours is None else tr("Target over {hours} h", hours=format_number(hours)),
        format_reliability(target_hazard(project)),
        tr("The wanted chance that the machine runs this long without a failure."),
    )


def waiting(figures: Sequence[Figure]) -> list[Figure]:
    """The same cards, while their new values are worked out."""
    return [Figure(figure.title, WAITING) for figure in figures]


def series_figure(allocation: Allocation) -> Figure:
    return Figure(
        tr("Series check"),
        series_texts(allocation)[0],
        tr("The machine's reliability if each of its lowest units just meets its allocation."),
        {True: "good", False: "warning", None: ""}[allocation.series.meets_target],
    )


def cost_figure(cost: float) -> Figure:
    tip = tr("Of all steps, in the units of the cost scales. With none given, it is relative.")
    return Figure(tr("Total cost"), format_number(cost), tip)


def unit_figure(share: UnitAllocation) -> Figure:
    return Figure(
        tr("Allocated to {unit}", unit=excerpt(share.unit.code or share.unit.title, 24)),
        share.text,
        tr(
            "The reliability asked of one copy of the selected unit over its own {hours} h.",
            hours=format_number(share.run_time),
        ),
    )


def mtbf_figure(share: UnitAllocation) -> Figure:
    return Figure(
        tr("Equivalent MTBF"),
        NO_VALUE if share.mtbf is None else tr("{hours} h", hours=format_number(share.mtbf)),
        tr(
            "The mean running time between failures at which a constant failure rate would give "
            "the selected unit its allocated value."
        ),
    )


def series_advice(allocation: Allocation) -> str:
    if Method.SFMA in allocation.methods.values():
        return tr(
            "SFMA gives each unit a value on its own, so together they can fall short. "
            "A method such as By duty shares the target out."
        )
    if allocation.agree_hazard is not None:
        return tr("AGREE eases units of low importance. This check counts every failure in full.")
    return ""


def reliability_text(value: float | str) -> str:
    if isinstance(value, str):
        return value
    return format_reliability(-math.log(value)) if value > 0.5 else format_probability(value)


def reliability_cell(share: UnitAllocation) -> float | str | None:
    """As text where the number itself would be a false 1."""
    return share.text if share.reliability == 1 and share.hazard else share.reliability


def curve_text(share: UnitAllocation) -> str:
    match curve := share.curve:
        case Normal():
            mean, spread = format_number(curve.mean), format_number(curve.sd)
            return tr("Normal, mean {mean} h, spread {spread} h", mean=mean, spread=spread)
        case Lognormal():
            mu, sigma = format_number(curve.mu), format_number(curve.sigma)
            return tr("Lognormal, μ {mu}, σ {sigma}", mu=mu, sigma=sigma)
    return "" if curve is None else str(curve.label)
