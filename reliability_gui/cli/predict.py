"""``predict``: the reliability of a machine, from the lives of its units."""

import argparse
import math
from pathlib import Path
from typing import Any

from reliability_gui.api import Predicted, predict
from reliability_gui.cli.table_options import add_table_options, table_options
from reliability_gui.cli.terminal import in_file, print_json, print_table, warn
from reliability_gui.engine.systems.prediction import METHOD, UnitPrediction
from reliability_gui.engine.systems.verdict import predicted_text
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.numbers import format_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "machine", metavar="MACHINE", type=Path, help=tr("a project file or a machine table")
    )
    add_table_options(parser)


def run(arguments: argparse.Namespace) -> None:
    try:
        result = predict(arguments.machine, options=table_options(arguments))
    except InputError as error:
        raise in_file(error, arguments.machine) from None
    lives, refusal = _lives(result)
    warnings = (*result.warnings, *refusal)
    warn(warnings)
    if arguments.json:
        print_json(_as_json(result, warnings) | lives)
    else:
        _print(result, lives)


def _lives(result: Predicted) -> tuple[dict[str, float | None], tuple[Message, ...]]:
    """The machine's lives, and why there are none where no other warning says so."""
    unknown = dict[str, float | None](mttf=None, b10=None, b50=None)
    if result.machine.faulty or not result.machine.complete:
        return unknown, ()
    try:
        curves = result.curves()
    except InputError as error:
        return unknown, (error.message,)
    b10, b50 = curves.b_life([0.1, 0.5]).tolist()
    return {"mttf": curves.mttf, "b10": b10, "b50": b50}, ()


def _as_json(result: Predicted, warnings: tuple[Message, ...]) -> dict[str, Any]:
    return {
        "reliability": result.reliability,
        "upper_bound": result.machine.upper_bound,
        "mission": result.mission_time,
        "units": [_unit_as_json(value) for value in result.units.values()],
        "without_life": [unit.code for unit in result.without_life],
        "warnings": [str(warning) for warning in warnings],
    }


def _unit_as_json(value: UnitPrediction) -> dict[str, Any]:
    return {
        "code": value.unit.code,
        "name": value.unit.name,
        "quantity": value.unit.quantity,
        "run_time": value.run_time,
        "reliability": value.reliability,
        "failure_probability": None if value.hazard is None else -math.expm1(-value.hazard),
        "upper_bound": value.upper_bound,
    }


def _print(result: Predicted, lives: dict[str, float | None]) -> None:
    print(METHOD)
    if result.mission_time is not None:
        hours = format_number(result.mission_time)
        print(tr("Values are for one copy of each unit, in a mission of {hours} h.", hours=hours))
    print()
    rows = (
        [
            "  " * len(list(result.tree.ancestors(unit_id))) + value.unit.code,
            value.unit.name,
            format_number(value.unit.quantity),
            format_number(value.run_time, 6),
            predicted_text(value),
        ]
        for unit_id, value in result.units.items()
    )
    headers = [tr("Code"), tr("Name"), tr("Quantity"), tr("Run time (h)"), tr("Predicted")]
    print_table(headers, rows, text_columns=2)
    if lives["mttf"] is not None:
        print()
        texts = {key: format_number(value) for key, value in lives.items()}
        print(tr("Machine: MTTF {mttf} h, B10 life {b10} h, median life {b50} h.", **texts))
