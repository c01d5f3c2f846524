"""``convert``: a machine between project files and tables."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from reliability_gui.cli.table_options import add_table_options, table_options
from reliability_gui.cli.terminal import print_json, print_table, warn
from reliability_gui.files.machine.files import converted
from reliability_gui.files.machine.update import Change
from reliability_gui.model.messages import tr
from reliability_gui.reports.views.changes import change_columns


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="IN", type=Path, help=tr("a project file (.sfma) or a machine table")
    )
    parser.add_argument(
        "destination",
        metavar="OUT",
        type=Path,
        help=tr("the file to write: .sfma, .csv, .tsv or .xlsx"),
    )
    about = tr("start a new project from the table, instead of updating the one that is there")
    parser.add_argument("--replace", action="store_true", help=about)
    add_table_options(parser)


def run(arguments: argparse.Namespace) -> None:
    file, options = arguments.destination, table_options(arguments)
    warnings, changes = converted(arguments.source, file, options, arguments.replace)
    warn(warnings)
    if arguments.json:
        listed = None if changes is None else list(map(_entry, changes))
        print_json({"output": str(file), "warnings": list(map(str, warnings)), "changes": listed})
    elif changes is None:
        print(tr("Saved {file}.", file=file))
    elif changes:
        _print_changes(changes)
        print(tr("Updated {file}. What it held before is kept as {file}.bak.", file=file))
    else:
        print(tr("The table changes nothing in {file}.", file=file))


def _entry(change: Change) -> dict[str, str | None]:
    return {
        "change": change.kind,
        "code": change.unit.code,
        "name": change.unit.name,
        "field": change.field or None,
        "before": change.shown(change.before),
        "after": change.shown(change.after),
    }


def _print_changes(changes: Sequence[Change]) -> None:
    columns = change_columns()
    rows = ([column.text(change) for column in columns] for change in changes)
    print_table([column.title for column in columns], rows, text_columns=len(columns))
