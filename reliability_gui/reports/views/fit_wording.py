"""The fit in a few numbers and sentences."""

import math
from collections.abc import Iterator
from functools import partial
from typing import SupportsFloat

from reliability_gui.engine.fitting.advice import fisher_cautions, shape_meaning
from reliability_gui.engine.fitting.bounds import FISHER, Interval
from reliability_gui.engine.fitting.goodness import Goodness
from reliability_gui.engine.fitting.result import Fit, Refusal
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.reports.views.fit_work import NO_SINGLE_LIVES, Answer
from reliability_gui.reports.views.parts import (
    Figure,
)

Triple = tuple[float, float | None, float | None]  # an estimate and its bounds


def triple(interval: Interval | None, estimate: SupportsFloat) -> Triple:
    value = float(estimate)
    return (
        (value, float(interval.lower), float(interval.upper)) if interval else (value, None, None)
    )


def parameter(answer: Answer, fit: Fit, name: str) -> Triple:
    free = answer.bounds and not (name == "shape" and fit.fixed_shape)
    interval = answer.bounds.parameters().get(name) if free and answer.bounds else None
    return triple(interval, fit.parameters[name])


def b_life(answer: Answer, fit: Fit, share: float) -> Triple:
    interval = answer.bounds.b_life(share) if answer.bounds else None
    return triple(interval, fit.distribution.as_life().quantile(share))


def mean_life(answer: Answer, fit: Fit) -> Triple:
    interval = answer.bounds.mean_life() if answer.bounds else None
    return triple(interval, fit.distribution.as_life().mean_value())


def bounds_name(answer: Answer) -> str:
    if answer.bounds is None:
        return tr("Rank regression gives no bounds; maximum likelihood does.")
    return tr(
        "{confidence} two-sided bounds: {method}",
        confidence=format_percent(answer.question.confidence, 4),
        method=answer.bounds.method,
    )


def _figure(answer: Answer, title: str, values: Triple, unit: str, tip: str) -> Figure:
    value, low, high = values
    text = f"{format_number(value)} {unit}".strip()
    if low is None or high is None:
        note = ""
    elif math.isinf(high):
        note = tr("{low} or more", low=format_number(low, 3))
    else:
        note = tr("{low} to {high}", low=format_number(low, 3), high=format_number(high, 3))
    if answer.fit and answer.fit.lower_bound and unit:
        text = tr("over {time} {unit}", time=format_number(low), unit=unit)
        note = tr("{share} sure", share=format_percent((1 + answer.question.confidence) / 2, 4))
    return Figure(title, text, f"{tip}\n{bounds_name(answer)}", note=note)


def repair_figures(answer: Answer, fit: Fit, time_unit: str) -> list[Figure]:
    figure, tip = partial(_figure, answer), tr("Time out of service after a failure.")
    return [
        figure(tr("Median time"), b_life(answer, fit, 0.5), time_unit, tip),
        figure(tr("Mean time"), mean_life(answer, fit), time_unit, tip),
        figure(tr("90% done in"), b_life(answer, fit, 0.9), time_unit, tip),
    ]


def figures(answer: Answer, fit: Fit, time_unit: str) -> list[Figure]:
    figure = partial(_figure, answer)
    mean = figure(
        tr("Mean life"), mean_life(answer, fit), time_unit, tr("The average of all lives.")
    )
    if answer.question.is_rate:  # a B10 life would rest on a shape that nobody has seen
        return [mean, Figure(tr("Times failed"), format_number(fit.counts.failures))]
    if "shape" in fit.parameters:
        title = tr("Gamma shape") if fit.name == "gamma" else tr("Weibull shape")
        tip = tr("Below 1: early failures. 1: chance failures. Above 1: wear-out.")
        first = figure(title, parameter(answer, fit, "shape"), "", tip)
    else:
        tip = tr("Half of the parts have failed by this age.")
        first = figure(tr("Median life"), b_life(answer, fit, 0.5), time_unit, tip)
    tenth = tr("A tenth of the parts have failed by this age.")
    return [first, figure(tr("B10 life"), b_life(answer, fit, 0.1), time_unit, tenth), mean]


def sentence(answer: Answer, fit: Fit) -> str:
    if answer.question.is_rate:
        return str(NO_SINGLE_LIVES)
    confidence, bounds = answer.question.confidence, None
    if "shape" in fit.parameters:
        _, low, high = parameter(answer, fit, "shape")
        bounds = None if low is None or high is None else (low, high)
    meaning, weibull = shape_meaning(fit, bounds, confidence), answer.of_model("weibull")
    if "shape" in fit.parameters or isinstance(weibull, Refusal) or weibull.fixed_shape:
        return str(meaning)
    tested = shape_meaning(weibull, None, confidence)
    return tr("{meaning} {weibull}", meaning=meaning, weibull=tested)


def summary(answer: Answer) -> str:
    """What was fitted to what."""
    data, chosen = answer.lives.data, answer.chosen
    if isinstance(chosen, Refusal):
        return tr("No fit of {count} parts", count=format_number(data.total()))
    return tr(
        "{model}: {failures} failed, {suspensions} suspended. {method}",
        model=chosen.label,
        failures=format_number(chosen.counts.failures),
        suspensions=format_number(chosen.counts.suspensions),
        method=chosen.method,
    )


def warnings(answer: Answer, tests: Goodness | None) -> Iterator[object]:
    """The gravest first, since only one shows until they are unfolded."""
    chosen, weibull = answer.chosen, answer.of_model("weibull")
    if isinstance(chosen, Refusal):
        yield chosen.message
    elif isinstance(weibull, Refusal) and answer.question.recipe.model is None:
        yield tr("The Weibull cannot be fitted. {reason}", reason=weibull.message)
    yield from answer.lives.warnings
    if isinstance(chosen, Fit):
        # One test decides; any of three would cry wolf more often than one time in twenty.
        lead = next((v for v in tests.verdicts if not v.refused), None) if tests else None
        if lead and lead.rejects:
            yield _misfit(lead.label, lead.p_value)
        yield from chosen.warnings
        if answer.bounds and answer.question.bounds == "fisher":
            yield from fisher_cautions(chosen)
        if answer.bounds and answer.bounds.method is FISHER and answer.question.bounds != "fisher":
            yield tr("This fit has no likelihood-ratio bounds, so Fisher bounds are shown.")
    if answer.estimate:
        yield from answer.estimate.warnings
    if answer.trouble and not answer.question.is_rate:
        yield answer.trouble.message


def _misfit(test: object, p_value: float | None) -> str:
    return tr(
        "The data contradict this distribution ({test} test, p = {p}). Try another, and look at "
        "the plot for a bend: it may mean two kinds of failure.",
        test=test,
        p=format_number(p_value, 2),
    )
