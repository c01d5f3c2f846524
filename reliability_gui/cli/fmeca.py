"""``reliability-cli fmeca``: the failure modes of a worksheet, on their units."""

import argparse
from pathlib import Path
from typing import Any

from reliability_gui import api
from reliability_gui.cli.table_options import add_table_options, table_options
from reliability_gui.cli.terminal import print_json, print_table, warn
from reliability_gui.files.fmeca.reader import WorksheetRow
from reliability_gui.model.messages import tr
from reliability_gui.reports.views.worksheet import worksheet_summary, worksheet_table

_FIELDS = (
    "severity",
    "occurrence",
    "detection",
    "rpn",
    "severity_after",
    "occurrence_after",
    "detection_after",
    "rpn_after",
    "severity_class",
    "probability_level",
    "ratio",
    "effect_probability",
    "cause",
    "end_effect",
    "action",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("worksheet", type=Path, metavar="WORKSHEET", help=tr("an FMEA or FMECA worksheet"))
    about = tr("a project file or a machine table; without it the sheet creates its own units")
    add("--machine", type=Path, metavar="M", help=about)
    add("--output", type=Path, metavar="FILE", help=tr("save the project with the modes (.sfma)"))
    add_table_options(parser)


def run(arguments: argparse.Namespace) -> None:
    output, options = arguments.output, table_options(arguments)
    result = api.fmeca(arguments.worksheet, arguments.machine, output=output, options=options)
    warn(result.warnings)
    if arguments.json:
        print_json(
            {
                "modes": list(map(_as_json, result.modes)),
                "new_units": [{"code": unit.code, "name": unit.name} for unit in result.new_units],
                "left_out": result.left_out,
                "output": output and str(output),
                "warnings": list(map(str, result.warnings)),
            }
        )
        return
    rows, columns = worksheet_table(result)
    cells = ([column.text(row) for column in columns] for row in rows)
    print_table([c.title for c in columns], cells, sum(not c.numeric for c in columns))
    print(f"\n{worksheet_summary(result)}")
    if output:
        print(tr("Saved {file}.", file=output))


def _as_json(entry: WorksheetRow) -> dict[str, Any]:
    row, unit, mode = entry
    names = {"unit": unit.name or unit.code, "unit_code": unit.code, "mode": mode.name, "row": row}
    return names | {key: getattr(mode, key) for key in _FIELDS}
