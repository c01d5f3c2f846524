"""The one Import: it finds out which kind of table a file is, and takes it where it belongs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reliability_gui.files import table_kinds
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.files.tables.reader import Source
from reliability_gui.model.messages import Message, tr
from reliability_gui.ui.importing.dialog import ask_preview, ask_table_path
from reliability_gui.ui.importing.field_data import LIFE_IMPORTER, REPAIR_IMPORTER
from reliability_gui.ui.importing.machine import MACHINE_IMPORTER, update_importer
from reliability_gui.ui.importing.preview import Importer
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.workspaces.design.fatigue.page import FATIGUE_IMPORTER
from reliability_gui.ui.workspaces.failures.fmeca_files import worksheet_importer
from reliability_gui.ui.workspaces.field_data.chooser import choose_data_set
from reliability_gui.ui.workspaces.field_data.work_orders import import_work_orders, log_importer

if TYPE_CHECKING:
    from reliability_gui.ui.window import MainWindow

Take = Callable[["MainWindow", Source, Any], bool]  # says whether the table was taken in


def import_table(window: "MainWindow", source: Source | None = None, update: bool = False) -> bool:
    """Previews the source, or a file that it asks for. With `update`, it is a parts list."""
    commit_typing()
    title = tr("Update from a table") if update else tr("Import")
    if (source := source or ask_table_path(window, title)) is None:
        return False
    kinds = [(i, take) for i, take in _kinds(window) if not update or take is _update]
    preview = ask_preview(window, title, source, [importer for importer, _ in kinds])
    if preview is None:
        return False
    take = next(take for importer, take in kinds if importer is preview.importer)
    return take(window, source, preview.value)


def _kinds(window: "MainWindow") -> list[tuple[Importer, Take]]:
    document = window.document
    like_update = partial(table_kinds.like_update, document.tree)
    kinds: list[tuple[Importer, Message, Callable[[table_kinds.Glance], int], Take]] = [
        (MACHINE_IMPORTER, Message("Parts list: a new project"), table_kinds.like_parts_list, _new),
        (
            update_importer(document.project),
            Message("Parts list: update this project"),
            like_update,
            _update,
        ),
        (log_importer(document), Message("Fault log or work orders"), table_kinds.like_log, _log),
        (LIFE_IMPORTER, Message("Life data"), table_kinds.like_life_data, _data_set),
        (REPAIR_IMPORTER, Message("Repair history"), table_kinds.like_repair_history, _data_set),
        (
            worksheet_importer(document),
            Message("FMEA worksheet"),
            table_kinds.like_worksheet,
            _worksheet,
        ),
        (FATIGUE_IMPORTER, Message("Fatigue tests"), table_kinds.like_fatigue_tests, _fatigue),
    ]
    return [(replace(each, title=title, likeness=like), take) for each, title, like, take in kinds]


def _new(window: "MainWindow", source: Source, read: Any) -> bool:
    return window.files.start_with(read.project)


def _update(window: "MainWindow", source: Source, update: Any) -> bool:
    window.document.edit(tr("Update from a table"), update.project)
    window.document.status.emit(str(update.summary))
    return True


def _log(window: "MainWindow", source: Source, sheet: Any) -> bool:
    if ids := import_work_orders(window, window.document, source, sheet):
        choose_data_set(window.document, ids[0])
        window.workbench.page("field-data", "data").refresh_now()
    return bool(ids)


def _data_set(window: "MainWindow", source: Source, imported: Any) -> bool:
    page: Any = window.workbench.page("field-data", "data")
    page.commands.add_imported(imported, None if isinstance(source, Pasted) else Path(source))
    return True


def _worksheet(window: "MainWindow", source: Source, worksheet: Any) -> bool:
    window.document.edit(tr("Import an FMECA worksheet"), worksheet.project)
    window.document.select([])  # the machine, so that all the modes are in view
    window.workbench.page("failures", "fmeca")
    return True


def _fatigue(window: "MainWindow", source: Source, imported: Any) -> bool:
    name = tr("Pasted data") if isinstance(source, Pasted) else Path(source).stem[:200]
    page: Any = window.workbench.page("design", "fatigue")
    page.add(imported.tests.changed(name=name))
    return True
