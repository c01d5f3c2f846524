"""``reliability-cli fatigue``: the S-N and P-S-N curves of fatigue tests."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from reliability_gui import api
from reliability_gui.cli.table_options import add_table_options, table_options
from reliability_gui.cli.terminal import argument, print_json, print_table, warn
from reliability_gui.engine.fatigue.analysis import SnFit
from reliability_gui.model.fatigue import METHODS, FatigueStudy
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number, format_percent, parse_number

_MOST_LEVELS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("data", type=Path, metavar="DATA", help=tr("a table of stress, cycles and runout"))
    add("--method", choices=list(METHODS), default="basquin", help=tr("basquin unless given"))
    add("--slope", type=argument(parse_number), help=tr("fixes Basquin's slope, such as -5"))
    add(
        "--survival",
        type=argument(_share),
        action="append",
        metavar="P",
        help=tr("of a P-S-N curve; may be repeated; 0.9 and 0.99 unless given"),
    )
    add(
        "--confidence",
        type=argument(_share),
        default=0.95,
        help=tr("of the one-sided lower bounds; 0.95 unless given"),
    )
    add(
        "--one-means",
        choices=("failed", "suspended"),
        help=tr("what 1 means where the header does not say; a run-out is suspended"),
    )
    add_table_options(parser)


def _share(text: str) -> float:
    return FatigueStudy.checked(survivals=(parse_number(text),)).survivals[0]


def run(arguments: argparse.Namespace) -> None:
    options = replace(table_options(arguments), one_means=arguments.one_means)
    fit = api.fatigue(arguments.data, arguments.method, arguments.slope, options=options)
    warn(fit.warnings)
    curves = _curves(fit, arguments.survival or FatigueStudy().survivals, arguments.confidence)
    if arguments.json:
        if fit.curve is None:
            warn([tr("No curve: {cause}", cause=fit.refused)])
        print_json(_as_json(fit) | {"confidence": arguments.confidence, "curves": curves})
    elif fit.curve is None:
        print(tr("No curve: {cause}", cause=fit.refused))
        if fit.slope_needed:
            print(tr("--slope fixes the slope."))
    else:
        _print(fit, curves, arguments.confidence)


def _curves(fit: SnFit, survivals: Any, confidence: float) -> list[dict[str, Any]]:
    if fit.curve is None:
        return []
    stresses = [level.stress for level in fit.levels[:: len(fit.levels) // _MOST_LEVELS + 1]]
    return [
        {
            "survival": survival,
            "stress": stresses,
            "cycles": fit.curve.life(stresses, survival),
            "lower": fit.curve.life(stresses, survival, confidence),
        }
        for survival in dict.fromkeys((0.5, *survivals))
    ]


def _as_json(fit: SnFit) -> dict[str, Any]:
    keys = ("intercept", "slope", "sigma", "limit", "log_likelihood", "standard_errors")
    level_keys = ("stress", "specimens", "runouts", "mean", "sd")
    return {
        "method": fit.tests.method,
        **{key: getattr(fit.curve, key, None) for key in keys},
        **({"refused": str(fit.refused)} if fit.refused else {}),
        "specimens": len(fit.sample.stress),
        "runouts": int(fit.sample.runout.sum()),
        "levels": [{key: getattr(level, key) for key in level_keys} for level in fit.levels],
        "warnings": [str(warning) for warning in fit.warnings],
    }


def _print(fit: SnFit, curves: list[dict[str, Any]], confidence: float) -> None:
    assert fit.curve is not None
    names = {"intercept": tr("Intercept"), "slope": tr("Slope"), "sigma": tr("Scatter of log10 N")}
    if fit.curve.limit:
        names["limit"] = tr("Fatigue limit")
    errors = fit.curve.standard_errors
    print_table(
        [str(METHODS[fit.tests.method]), tr("Estimate"), tr("Standard error")],
        (
            [name, format_number(getattr(fit.curve, key), 6), format_number(errors.get(key))]
            for key, name in names.items()
        ),
        text_columns=1,
    )
    level = format_percent(confidence, 6)
    print("\n" + tr("Cycles survived, and lower bounds at {level} confidence", level=level))
    headers, columns = [tr("Stress")], [curves[0]["stress"]]
    for curve in curves:
        headers += [format_percent(curve["survival"], 6), tr("Lower")]
        columns += [curve["cycles"], curve["lower"]]
    print_table(headers, (list(map(format_number, row)) for row in zip(*columns, strict=True)))
