"""``reliability-cli fit``: life distributions from failures and suspensions."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from reliability_gui import api
from reliability_gui.cli.table_options import add_table_options, table_options
from reliability_gui.cli.terminal import argument, print_json, print_table, warn
from reliability_gui.engine.fitting.advice import fisher_cautions, shape_meaning
from reliability_gui.engine.fitting.bounds import Bounds, Interval
from reliability_gui.engine.fitting.result import MODELS, Fit, Refusal
from reliability_gui.model.field_data import DEFAULT_CONFIDENCE
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.numbers import (
    format_number,
    format_percent,
    format_probability,
    parse_number,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    number, add = argument(parse_number), parser.add_argument
    add("data", type=Path, metavar="DATA", help=tr("a table of time and status"))
    add("--distribution", type=str.lower, choices=(*MODELS, "all"), default="all")
    add("--shape", type=number, help=tr("fixes the Weibull's shape, for few or no failures"))
    add("--bounds", choices=("fisher", "likelihood-ratio"), default="fisher")
    add(
        "--confidence",
        type=number,
        default=DEFAULT_CONFIDENCE,
        help=tr("of the bounds; 0.95 unless given"),
    )
    add("--sides", choices=("both", "lower", "upper"), default="both")
    add(
        "--at",
        type=argument(_age),
        action="append",
        default=[],
        metavar="AGE",
        help=tr("also give the reliability at this age; may be repeated"),
    )
    add("--one-means", choices=("failed", "suspended"), help=tr("in a status column of 0 and 1"))
    add_table_options(parser)


def _age(text: str) -> float:
    if (age := parse_number(text)) < 0:
        raise InputError(Message("A time cannot be negative."))
    return age


def _warnings(fit: Fit, bounds: str) -> tuple[Message, ...]:
    return fit.warnings + (fisher_cautions(fit) if bounds == "fisher" else ())


def run(arguments: argparse.Namespace) -> None:
    result = _fitted(arguments)
    fits = [fit for fit in result.fits if isinstance(fit, Fit)]
    bounds = {
        fit.name: result.bounds(fit, arguments.bounds, arguments.confidence, arguments.sides)
        for fit in (fits if arguments.json else fits[:1])
    }
    of_best = _warnings(fits[0], arguments.bounds) if fits else ()
    warn(dict.fromkeys(result.warnings + of_best))
    if arguments.json:
        entries = [
            _entry(fit, bounds[fit.name], arguments) if isinstance(fit, Fit) else _refused(fit)
            for fit in result.fits
        ]
        warnings = [str(warning) for warning in result.warnings]
        print_json({"fits": entries, "time_unit": result.time_unit, "warnings": warnings})
        return
    if fits:
        _print_ranking(fits)
        _print_bounds(fits[0], bounds[fits[0].name], arguments.at)
        weibull = next((fit for fit in fits if fit.name == "weibull"), fits[0])
        print(f"\n{_meaning(weibull, bounds.get(weibull.name), arguments.confidence)}\n")
    for refusal in result.fits:
        if isinstance(refusal, Refusal):
            print(tr("{model}: no fit. {cause}", model=refusal.label, cause=refusal.message))


def _fitted(arguments: argparse.Namespace) -> api.Fits:
    options = replace(table_options(arguments), one_means=arguments.one_means)
    return api.fit(arguments.data, arguments.distribution, arguments.shape, options=options)


def _meaning(fit: Fit, bounds: Bounds | None, confidence: float) -> Message:
    if bounds is None or bounds.sides != "both" or "shape" not in fit.parameters:
        return shape_meaning(fit, None, confidence)
    _, lower, upper = bounds.parameters()["shape"]
    return shape_meaning(fit, (float(lower), float(upper)))


def _refused(refusal: Refusal) -> dict[str, Any]:
    return {
        "distribution": refusal.name,
        "refused": str(refusal.reason),
        "instead": str(refusal.instead),
        "row": refusal.row,
    }


def _entry(fit: Fit, bounds: Bounds, arguments: argparse.Namespace) -> dict[str, Any]:
    ages = arguments.at
    return {
        "distribution": fit.name,
        "parameters": fit.parameters,
        "log_likelihood": fit.log_likelihood,
        "aicc": fit.aicc,
        "standard_errors": None if fit.lower_bound else fit.standard_errors,
        "life": str(fit.distribution),
        "method": str(fit.method),
        "lower_bound": fit.lower_bound,
        "counts": fit.counts._asdict(),
        "bounds": {
            "method": str(bounds.method),
            "confidence": bounds.confidence,
            "sides": bounds.sides,
            "parameters": {name: ends._asdict() for name, ends in _free(fit, bounds).items()},
            "b10": bounds.b_life(0.1)._asdict(),
            "mean_life": bounds.mean_life()._asdict(),
            "reliability": {"time": ages} | bounds.reliability(ages)._asdict(),
        },
        "meaning": str(_meaning(fit, bounds, bounds.confidence)),
        "warnings": [str(warning) for warning in _warnings(fit, arguments.bounds)],
    }


def _free(fit: Fit, bounds: Bounds) -> dict[str, Interval]:
    found = bounds.parameters()
    return {name: found[name] for name in found if not (fit.fixed_shape and name == "shape")}


def _print_ranking(fits: list[Fit]) -> None:
    rows = [
        (
            str(fit.label),
            ", ".join(f"{key}={format_number(value, 6)}" for key, value in fit.parameters.items()),
            format_number(fit.log_likelihood, 8),
            format_number(fit.aicc, 6),
        )
        for fit in fits
    ]
    print_table([tr("Model"), tr("Parameters"), tr("Log-likelihood"), "AICc"], rows, text_columns=2)


def _print_bounds(fit: Fit, bounds: Bounds, ages: list[float]) -> None:
    values = {
        "model": fit.label,
        "method": fit.method,
        "confidence": format_percent(bounds.confidence, 4),
        "bounds": bounds.method,
    }
    print()
    if bounds.sides == "both":
        print(tr("{model}. {method}. Two-sided {confidence} bounds: {bounds}.", **values))
    else:
        print(tr("{model}. {method}. One-sided {confidence} bounds: {bounds}.", **values))
    lives = {tr("B10 life"): bounds.b_life(0.1), tr("Mean life"): bounds.mean_life()}
    rows = [
        (name, *(format_number(float(value), 6) for value in interval))
        for name, interval in (_free(fit, bounds) | lives).items()
    ]
    for age in ages:
        ends = (format_probability(float(value)) for value in bounds.reliability(age))
        rows.append((f"R({format_number(age, 12)})", *ends))
    value = tr("At least") if fit.lower_bound else tr("Estimate")
    print_table(["", value, tr("Lower"), tr("Upper")], rows, text_columns=1)
