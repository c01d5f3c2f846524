"""Importing a parts list, as a new project or as an update of the open one."""

from collections.abc import Sequence
from functools import partial

from reliability_gui.files.machine.reader import MachineTable, machine_steps
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.machine.update import Change, Update, update_steps
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.reports.views.changes import change_columns
from reliability_gui.reports.views.parts import Column
from reliability_gui.ui.importing.preview import Importer


def _describe(read: MachineTable) -> str:
    tree = read.project.tree
    return tr(
        "“{name}” will open as a new project. Units: {count}, of which {lives} have a life.",
        name=excerpt(tree.root.name or tree.root.code),
        count=format_number(len(tree)),
        lives=format_number(sum(unit.life is not None for unit in tree)),
    )


MACHINE_IMPORTER = Importer(
    MACHINE_SCHEMA,
    machine_steps,
    _describe,
    tree=lambda read: read.project.machine,
)


def update_importer(project: Project) -> Importer:
    return Importer(
        MACHINE_SCHEMA,
        partial(update_steps, project),
        lambda update: str(update.summary),
        _changes,
        lambda update: update.project.machine,
    )


def _changes(update: Update) -> tuple[Sequence[Change], list[Column]]:
    return update.changes, change_columns(lambda text: excerpt(text, 200))
