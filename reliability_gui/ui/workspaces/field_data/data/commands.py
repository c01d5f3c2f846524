"""Making, importing, copying, deleting and exporting data sets."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from reliability_gui.files.life.tables import Imported, write_data
from reliability_gui.model.base import MAX_TEXT
from reliability_gui.model.field_data import HOURS, DataSet, FieldDataStudy
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.messages import InputError, join_sentences, tr
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing.dialog import ask_table, ask_table_path
from reliability_gui.ui.importing.field_data import LIFE_IMPORTER, REPAIR_IMPORTER
from reliability_gui.ui.importing.preview import Importer
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.widgets import file_dialogs
from reliability_gui.ui.widgets.basics import action
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.workspaces.field_data.chooser import choose_data_set, current_data_set


def edit_data_sets(document: Document, text: str, study: FieldDataStudy) -> None:
    document.edit(text, document.project.changed(field_data=study))


class Commands(QObject):
    added = Signal()  # a new data set is the current one

    def __init__(self, document: Document, owner: QWidget) -> None:
        super().__init__(owner)
        self._document, self._owner = document, owner
        self.new_menu = QMenu(owner)
        self.import_lives = self._offer(tr("Import life data…"), self._import, LIFE_IMPORTER)
        self.paste_lives = self._offer(tr("Paste life data…"), self._paste, LIFE_IMPORTER)
        self.type_lives = self._offer(tr("Type life data"), self._type_lives)
        self.new_menu.addSeparator()
        repairs = REPAIR_IMPORTER
        self.import_repairs = self._offer(tr("Import a repair history…"), self._import, repairs)
        self.paste_repairs = self._offer(tr("Paste a repair history…"), self._paste, repairs)
        self.type_repairs = self._offer(tr("Type a repair history"), self._type_repairs)
        self.new_menu.addSeparator()
        self.work_orders = self._offer(tr("From work orders…"), self._from_work_orders)

    def _offer(self, text: str, slot: Callable[..., None], *arguments: object) -> QAction:
        return action(self.new_menu, text, partial(slot, *arguments))

    def _type_lives(self) -> None:
        self._add_new(tr("Life data"), LifeData())

    def _type_repairs(self) -> None:
        self._add_new(tr("Repair history"), RepairHistory())

    def _import(self, importer: Importer) -> None:
        if path := ask_table_path(self._owner, _title(importer)):
            self._preview(importer, path=path)

    def _paste(self, importer: Importer) -> None:
        self._preview(importer, text=QApplication.clipboard().text())

    def _preview(
        self, importer: Importer, path: Path | None = None, text: str | None = None
    ) -> None:
        if imported := ask_table(self._owner, _title(importer), importer, path, text):
            self.add_imported(imported, path)

    def add_imported(self, imported: Imported[Any], path: Path | None) -> None:
        """Adds what the preview made of a file, or of pasted cells."""
        source = [tr("Imported from {file}.", file=path.name)] if path else []
        notes = "\n".join([*source, *map(str, imported.warnings)])[:MAX_TEXT]
        name = path.stem if path else tr("Pasted data")
        self._add_new(name, imported.data, imported.unit or HOURS, notes)

    def _from_work_orders(self) -> None:
        from reliability_gui.ui.workspaces.field_data.work_orders.dialog import import_work_orders

        commit_typing()
        if ids := import_work_orders(self._owner, self._document):
            choose_data_set(self._document, ids[0])
            self.added.emit()

    def _add_new(
        self, name: str, data: LifeData | RepairHistory, unit: str = HOURS, notes: str = ""
    ) -> None:
        """Linked to the selected unit, unless that is the whole machine."""
        selected = self._document.current
        unit_id = None if selected is self._document.tree.root else selected.id
        data_set = DataSet(name=name, unit_id=unit_id, time_unit=unit, data=data, notes=notes)
        self._add(tr("New data set"), data_set)

    def _add(self, text: str, data_set: DataSet) -> None:
        commit_typing()
        try:
            study = self._document.project.field_data.added(data_set)
        except InputError as error:
            file_dialogs.complain(self._owner, tr("The data set was not added"), error)
            return
        choose_data_set(self._document, study.last_id)
        edit_data_sets(self._document, text, study)
        self.added.emit()

    def duplicate(self) -> None:
        commit_typing()
        if data_set := current_data_set(self._document):
            self._add(tr("Duplicate data set"), data_set)

    def delete(self) -> None:
        commit_typing()
        if data_set := current_data_set(self._document):
            study = self._document.project.field_data.removed(data_set.id)
            edit_data_sets(self._document, tr("Delete data set"), study)
            self._document.status.emit(
                tr("“{name}” was deleted. Undo brings it back.", name=data_set.name)
            )

    def export(self) -> None:
        """Writes on a worker, since a million rows take a while."""
        commit_typing()
        if (data_set := current_data_set(self._document)) is None:
            return
        kinds = file_dialogs.table_kinds()
        if path := file_dialogs.ask_save_path(self._owner, tr("Export"), data_set.name, kinds):
            done = [tr("Exported to {path}.", path=path), *map(str, data_set.warnings)]
            job = Job(tr("Exporting the data set"), self)
            job.finished.connect(partial(self._document.status.emit, join_sentences(*done)))
            job.failed.connect(self._not_written)
            job.compute(partial(write_data, path, data_set.data, data_set.time_unit))

    def _not_written(self, error: InputError) -> None:
        file_dialogs.complain(self._owner, tr("The file was not written"), error)


def _title(importer: Importer) -> str:
    return tr("Import life data") if importer is LIFE_IMPORTER else tr("Import a repair history")
