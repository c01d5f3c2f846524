"""What a fit means for maintenance, and when not to trust it."""

import math

from scipy import special

from reliability_gui.engine.fitting.result import Fit
from reliability_gui.model.field_data import DEFAULT_CONFIDENCE
from reliability_gui.model.messages import Message
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.model.problems import NEGATIVE_SHARE_LIMIT

FEW_FAILURES = 10
TOO_FEW_FOR_A_SHAPE = 5
_FAR = 3  # times the longest life seen


def cautions(fit: Fit, last_time: float) -> tuple[Message, ...]:
    """The warnings of a fit to data that reach up to `last_time`."""
    if fit.lower_bound:
        bound = Message(
            "Nothing has failed, so this is a lower bound on the life, not an estimate. "
            "It holds only if the shape is right."
        )
        return (bound,)
    found, life = [], fit.distribution
    if fit.counts.failures < FEW_FAILURES:
        few = Message(
            "With so few failures ({count}), the fit is rough.",
            count=fit.counts.failures,
        )
        found.append(few)
    if life.as_life().quantile(0.5) > _FAR * last_time:
        far = Message(
            "The data end at {time}, long before half of the pieces would fail. The mean life and "
            "anything else beyond that time rest on the choice of distribution, not on the data.",
            time=format_number(last_time),
        )
        found.append(far)
    if life.negative_share() > NEGATIVE_SHARE_LIMIT:
        negative = Message(
            "{share} of this normal distribution lies below zero. As a life, that part is cut off.",
            share=format_percent(life.negative_share()),
        )
        found.append(negative)
    if fit.name == "weibull3":
        found.append(_threshold_caution(fit))
    return tuple(found)


def fisher_cautions(fit: Fit) -> tuple[Message, ...]:
    """The warnings to add where Fisher bounds were chosen."""
    if fit.lower_bound or fit.counts.failures >= FEW_FAILURES:
        return ()
    narrow = Message(
        "With few failures, Fisher bounds tend to be too narrow. Prefer likelihood-ratio bounds."
    )
    return (narrow,)


def _threshold_caution(fit: Fit) -> Message:
    if fit.parameters["shape"] <= 2:
        return Message(
            "A threshold claims that nothing can fail before it; use it only with a physical "
            "reason. With a shape of 2 or less, its standard errors and bounds are only a guide."
        )
    return Message(
        "A threshold claims that nothing can fail before it; use it only with a physical reason."
    )


def shape_meaning(
    fit: Fit,
    shape_bounds: tuple[float, float] | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
) -> Message:
    """What the fit says about replacing by age.

    `shape_bounds` are two-sided; without them, Fisher bounds at `confidence` are used.
    """
    if "shape" not in fit.parameters:
        return _WITHOUT_SHAPE[fit.name]
    value = fit.parameters["shape"]
    shape = format_number(value, 3)
    if fit.fixed_shape:
        return Message(
            "The shape of {shape} was assumed, so this fit cannot tell whether parts wear out.",
            shape=shape,
        )
    if fit.counts.failures < TOO_FEW_FOR_A_SHAPE:
        return Message(
            "The shape is {shape}, but the failures ({count}) are too few to tell wear-out from "
            "chance. Do not set a replacement age on this alone.",
            shape=shape,
            count=fit.counts.failures,
        )
    if shape_bounds is None:
        if fit.covariance is None:
            return Message("Fit by maximum likelihood to tell wear-out from chance.")
        margin = special.ndtri((1 + confidence) / 2) * fit.standard_errors["shape"] / value
        shape_bounds = value * math.exp(-margin), value * math.exp(min(margin, 700))
    return _verdict(shape, *shape_bounds)


def _verdict(shape: str, low: float, high: float) -> Message:
    values = {"shape": shape, "low": format_number(low, 3), "high": format_number(high, 3)}
    if low > 1:
        return Message(
            "Wear-out: the shape is {shape} ({low} to {high}), so failures grow more likely with "
            "age. Planned replacement can pay if a failure costs more than a planned stop.",
            **values,
        )
    if high < 1:
        return Message(
            "Early failures: the shape is {shape} ({low} to {high}), so new parts fail more often "
            "than old ones. Replacing by age does harm; look at fitting, supply and running-in.",
            **values,
        )
    if low > 0.75 and high < 1.33:
        return Message(
            "Chance failures: the shape is {shape} ({low} to {high}), so age hardly matters. "
            "Replacing by age gains little; watch the condition or keep spares.",
            **values,
        )
    return Message(
        "The shape is {shape}, but could be from {low} to {high}: the data are too few to tell "
        "wear-out from chance. Do not set a replacement age on this alone.",
        **values,
    )


_WITHOUT_SHAPE = {
    "exponential": Message(
        "The exponential assumes that age does not matter, so that replacing by age never pays. "
        "The Weibull's shape tests that."
    ),
    "normal": Message(
        "The normal assumes wear-out, whatever the data. The Weibull's shape tests that."
    ),
    "lognormal": Message(
        "The lognormal's failure rate rises and then falls with age. "
        "The Weibull's shape tells whether replacing by age can pay."
    ),
}
