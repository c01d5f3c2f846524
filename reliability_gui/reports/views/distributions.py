"""A distribution and its parameters in words."""

from reliability_gui.model.distributions import Distribution, Exponential
from reliability_gui.model.messages import Message, tr
from reliability_gui.model.numbers import format_number

# Name, explanation, and the power of the quantity's unit that the parameter has.
PARAMETERS = {
    ("weibull", "shape"): (
        Message("Shape β"),
        Message("Below 1: early failures. 1: random failures. Above 1: wear-out."),
        0,
    ),
    ("weibull", "scale"): (
        Message("Scale η"),
        Message("63.2% of all values lie within this much of the threshold."),
        1,
    ),
    ("weibull", "threshold"): (Message("Threshold"), Message("No value is below this."), 1),
    ("exponential", "rate"): (Message("Rate λ"), Message("One over the mean."), -1),
    ("normal", "mean"): (Message("Mean μ"), Message("The centre of the bell curve."), 1),
    ("normal", "sd"): (Message("Std. dev. σ"), Message("The standard deviation."), 1),
    ("lognormal", "mu"): (
        Message("Log mean μ"),
        Message("The mean of the natural logarithm: ln of the median."),
        0,
    ),
    ("lognormal", "sigma"): (
        Message("Log std. dev. σ"),
        Message("The standard deviation of the natural logarithm."),
        0,
    ),
    ("gamma", "shape"): (Message("Shape k"), Message("1 is the exponential distribution."), 0),
    ("gamma", "scale"): (Message("Scale θ"), Message("The mean divided by the shape."), 1),
    ("fixed", "value"): (Message("Value"), Message("Always exactly this."), 1),
}


def parameter_title(family: str, name: str) -> str:
    return str(PARAMETERS[family, name][0])


def parameter_unit(family: str, name: str, unit: str) -> str:
    return {0: "", 1: unit, -1: f"1/{unit}" if unit else ""}[PARAMETERS[family, name][2]]


def describe(distribution: Distribution, digits: int = 4, short: bool = False) -> str:
    """For reading: "Weibull (Shape β 2, Scale η 6,000)"; if `short`, "Weibull (β 2, η 6,000)"."""

    def named(name: str) -> str:
        title = parameter_title(distribution.family, name)
        return title.split()[-1] if short else title

    values = ", ".join(
        f"{named(name)} {format_number(value, digits)}"
        for name, value in distribution.parameters().items()
        if value or name != "threshold"
    )
    if isinstance(distribution, Exponential):
        mean = format_number(distribution.mean_value(), digits)
        values = tr("mean {mean}, {rate}", mean=mean, rate=values)
    return f"{distribution.label} ({values})"
