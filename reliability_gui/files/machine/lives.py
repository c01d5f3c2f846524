"""A unit's life from a parts list's columns: an MTBF, a failure rate, or shape and scale."""

import math
from typing import TYPE_CHECKING

from reliability_gui.files.machine.rates import YEAR, rate_unit, read_rate
from reliability_gui.files.tables.doubts import Question
from reliability_gui.files.tables.figures import PLACEHOLDERS, Amount
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.measures import is_life_unit, measure
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.selection import row_list
from reliability_gui.files.tables.table import Table
from reliability_gui.model.distributions import Distribution, Exponential, Gamma, Weibull
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.numbers import format_number

if TYPE_CHECKING:
    from reliability_gui.files.machine.hierarchy import Node

LIFE_COLUMNS = ("mtbf", "failure_rate", "total_rate", "shape", "scale")
_FAMILIES = {
    "exponential": "exponential exp 指数 constant",
    "weibull": "weibull weibull2 weibull3 weibull2p weibull3p 2pweibull 3pweibull 威布尔 韦布尔",
    "gamma": "gamma 伽马",
    "other": "normal lognormal 正态 对数正态",
}
_AGREEMENT = 0.05  # two figures for one life may differ by this share, as rounding leaves them


def family_of(text: str) -> str | None:
    name = squeezed(text).removesuffix("分布").removesuffix("distribution")
    return next((key for key, names in _FAMILIES.items() if name in names.split()), None)


def read_life(table: Table, row: int, quantity: float) -> Distribution | None:
    """The life that the row's numbers give. Where they give it twice, they must agree."""
    mean, scale = _hours(table, row, "mtbf"), _hours(table, row, "scale")
    rate = _rate_of_one(table, row, quantity)
    if mean and rate and abs(mean * rate * quantity - 1) < _AGREEMENT < abs(mean * rate - 1):
        mean = None  # it is that of all the row's pieces together
    is_settled = all(answer is not None for _, answer in table.doubts.questions.values())
    if mean and rate and is_settled and abs(mean * rate - 1) > _AGREEMENT:
        message = Message(
            "The MTBF of {mtbf} h and the failure rate, which makes {other} h, do not agree. "
            "Check the rate's unit, or leave one of the columns out.",
            mtbf=format_number(mean),
            other=format_number(1 / rate),
        )
        raise table.error(message, row, "failure_rate")
    shape, family = _positive(table, row, "shape", table.number(row, "shape")), _family(table, row)
    if family == "exponential" or (shape is None and family is None and scale is None):
        mean = mean or scale
        return Exponential(1 / mean) if mean else Exponential(rate) if rate else None
    mean = mean or (1 / rate if rate else None)
    if shape is None and scale is None and mean is None:
        return None
    if shape is None or not (scale or mean):
        message = Message("A life of this kind needs a shape, and a scale or an MTBF.")
        raise table.error(message, row, next(k for k in ("shape", "scale", "family") if k in table))
    with table.at(row, "shape"):
        if family == "gamma":
            return Gamma(shape, scale or (mean or 0) / shape)
        threshold = _hours(table, row, "threshold", may_be_zero=True) or 0.0
        usual = ((mean or 0) - threshold) * math.exp(-math.lgamma(1 + 1 / shape))
        return Weibull(shape, scale or usual, threshold)


def _rate_of_one(table: Table, row: int, quantity: float) -> float | None:
    """The rate of all the row's pieces together is read only where that of one is not given."""
    key = "failure_rate" if "failure_rate" in table else "total_rate"
    if key not in table:
        return None
    with table.at(row, key):
        rate = read_rate(table, row, key)
        if rate is not None and rate < 0:
            raise InputError(Message("Must be at least {limit}.", limit=0))
    return rate / max(quantity, 1) if rate and key == "total_rate" else rate


def bare_life(table: Table, row: int) -> Distribution | None:
    """A number under “Life” may be a mean, a rated life or a replacement age, so it is asked."""
    text = Message(
        "“{text}” is not a distribution. Such a number can be read as an MTBF only if it is the "
        "mean life, and not a rated life such as L10 or a replacement age.",
        text=excerpt(table.text(row, "life")),
    )
    choices = {"mtbf": Message("Are MTBFs"), LEAVE_OUT: Message("Leave them out")}
    question = Question("bare-lives", Message("Numbers under “Life”"), text, choices)
    asked = table.doubts.questions.get(question.key)
    if (asked[1] if asked else table.ask(question, row, "life")) != "mtbf":
        return None
    mean = _hours(table, row, "life")
    return Exponential(1 / mean) if mean else None


def _hours(table: Table, row: int, key: str, may_be_zero: bool = False) -> float | None:
    if key not in table:
        return None
    with table.at(row, key):
        amount = table.figures.amount(row, key)
        if amount and not amount.unit and (beside := table.text(row, "life_unit")):
            unit = measure(beside)
            if not (rate_unit(beside) or is_life_unit(beside) or unit.is_multiplier):
                message = Message("“{text}” is no unit of a life.", text=excerpt(beside))
                raise table.error(message, row, "life_unit")
            if not rate_unit(beside):
                amount = Amount(amount.value * unit.factor, unit.label)
        if amount and amount.unit and not is_life_unit(amount.unit):
            if amount.unit != table.unit(key):
                raise InputError(Message("“{text}” is not a number.", text=table.text(row, key)))
            table.warn(
                Message(
                    "The column “{name}” names no unit of time, and was read as hours.",
                    name=table.layout.title(table.columns[key]),
                )
            )
            amount = amount._replace(unit="")
        hours = None if amount is None else table.figures.in_hours(amount, key, YEAR)
    return hours if may_be_zero else _positive(table, row, key, hours)


def _positive(table: Table, row: int, key: str, value: float | None) -> float | None:
    """Exports write 0 for a figure that they do not have."""
    if value is not None and value < 0:
        raise table.error(Message("Must be more than {limit}.", limit=0), row, key)
    if value == 0:
        name = table.layout.title(table.columns[key])
        message = Message(
            "In the column “{name}”, “{text}” was read as a blank cell.", name=name, text="0"
        )
        table.warn(message)
    return value or None


def _family(table: Table, row: int) -> str | None:
    text = table.text(row, "family")
    if text.casefold() in PLACEHOLDERS:
        return None
    if (family := family_of(text)) in (None, "other"):
        message = Message(
            "A life “{text}” cannot be given by shape and scale. Write it under “Life”, as in "
            "{example}.",
            text=excerpt(text),
            example="lognormal(mu=6.5, sigma=0.6)",
        )
        raise table.error(message, row, "family")
    return family


def settle_assemblies(table: Table, nodes: list["Node"]) -> None:
    """An assembly's life counts on top of those below it, but a parts list often holds their sum.

    The nodes are in tree order. Only figures are doubted, not a distribution that is spelt out.
    """
    rates: dict[int, float] = {}  # of all that is below one piece, by the node's identity
    sums: list[Node] = []
    doubted: list[Node] = []
    for node in reversed(nodes):
        own, below = series_rate(node), rates.get(id(node), 0.0)
        if own and below and node.figures:
            totals = (below, below * node.fields.get("quantity", 1))
            is_sum = any(abs(own / total - 1) < _AGREEMENT / 5 for total in totals)
            (sums if is_sum else doubted).append(node)
            own = 0.0
        if node.above:
            share = (own + below) * node.fields.get("quantity", 1)
            rates[id(node.above)] = rates.get(id(node.above), 0.0) + share
    if sums:
        message = Message(
            "The figures of these assemblies only sum up their parts, and were not counted again: "
            "rows {rows}.",
            rows=row_list({node.row or 0 for node in sums}),
        )
        table.warn(message)
    answer = _ask_about(table, doubted) if doubted else None
    below_doubted = (each for node in doubted for child in node.children for each in child.walk())
    gone = {"parts": doubted, "assembly": below_doubted}.get(answer or "", ())
    for node in (*sums, *gone):
        node.fields.pop("life", None)
        node.fields.pop("reliability", None)


def series_rate(node: "Node") -> float:
    """What adds up in series: the mean failure rate, or the cumulative hazard of a mission."""
    if life := node.fields.get("life"):
        return 1 / max(float(life.as_life().mean_value()), 1e-300)
    reliability = node.fields.get("reliability") or 1.0
    return -math.log(reliability) if 0 < reliability < 1 else 0.0


def _ask_about(table: Table, nodes: list["Node"]) -> str | None:
    text = Message(
        "These assemblies have a figure of their own, and so have their parts: rows {rows}. "
        "If it stands for the whole assembly, counting both would count its failures twice.",
        rows=row_list({node.row or 0 for node in nodes}),
    )
    choices = {
        "parts": Message("Use the parts' figures"),
        "assembly": Message("Use the assembly's figure"),
        "both": Message("Add both"),
    }
    return table.ask(Question("assembly-lives", Message("Assemblies with a life"), text, choices))
