"""The dialog that turns a log of work orders into data sets, as one undo step."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QTabWidget, QWidget

from reliability_gui.engine.work_orders.data_sets import stale, stored, with_means
from reliability_gui.engine.work_orders.guesses import span, with_guesses
from reliability_gui.files.logs.reader import LogSheet, example_log
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.files.tables.reader import Source
from reliability_gui.model.messages import InputError, Message, excerpt, join_list, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Log, LogSetup
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.answer import Notices
from reliability_gui.ui.widgets.basics import column, label, panel, row
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.widgets.table import ResultsTable
from reliability_gui.ui.workspaces.field_data.work_orders import results
from reliability_gui.ui.workspaces.field_data.work_orders.inputs import setup_form
from reliability_gui.ui.workspaces.field_data.work_orders.mapping import Mappings
from reliability_gui.ui.workspaces.field_data.work_orders.source import SourceBar, source_name

KINDS, UNITS, ASSETS, RESULT, ROWS = range(5)


class WorkOrderDialog(QDialog):
    """Nothing changes in the project before Import. `imported` then has the data sets' ids."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import work orders"))
        self.document, self.setup = document, LogSetup()
        self.imported: list[int] = []
        self.outcome: results.Outcome | None = None
        self._sheet: LogSheet | None = None
        self._log: Log | None = None
        self._slot, self._name, self._fresh = "", "", False
        self._options = {"update": True, "means": False}
        self.job = Job(tr("Deriving lives"), self)
        self.source = SourceBar(document.project.work_orders.plant)
        self.form = setup_form(self._set)
        self.mappings = Mappings(document.tree, self._change)
        self.units, self.rows = ResultsTable(tr("Result")), ResultsTable(tr("Work-order rows"))
        self.tabs, self.error, self.warnings = QTabWidget(), Notices(), Notices()
        self.summary, self.import_button = label(wrap=True), QPushButton(tr("Import"))
        self._lay_out()
        self.source.read.connect(self._take)
        self.job.finished.connect(self._finish)
        self.job.failed.connect(self._refuse)
        self.form.errors_changed.connect(self._enable)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field or a cell finishes that entry, not the import."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(button := self.focusWidget(), QPushButton):
            button.click()

    def done(self, result: int) -> None:
        self.job.clear()
        self.source.job.clear()
        super().done(result)

    def _lay_out(self) -> None:
        self._hint = label(
            tr(
                "Open or paste a table with one work order a row: its date, asset, unit and kind "
                "of work. Columns for position, meter reading, downtime and cost are optional. "
                "Headers may be English or Chinese."
            ),
            "muted",
            wrap=True,
        )
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(120)
        export = QPushButton(tr("E&xport…"), autoDefault=False)
        export.clicked.connect(self.rows.export_action.trigger)
        rows = panel(column(self.rows, row(None, export), margin=4))
        mappings = self.mappings
        for page in (mappings.kinds, mappings.units, mappings.assets, self.units, rows):
            self.tabs.addTab(page, "")
        self.form.setFixedWidth(265)
        self._body = panel(row(self.form, self.tabs, spacing=12))
        buttons = QDialogButtonBox()
        buttons.addButton(self.import_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        set_role(self.import_button, "primary")
        bottom = row(self.summary, buttons)
        bottom.setStretch(0, 1)
        parts = (self.source, self._hint, self._body, self.error, self.warnings, bottom)
        layout = column(*parts, spacing=8, margin=12)
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._body.hide()
        self._enable()
        self.resize(1120, 620)

    def _take(self, source: Source, sheet: LogSheet) -> None:
        slot = "example" if source == example_log() else "plant"
        if slot != self._slot:
            self.setup = getattr(self.document.project.work_orders, slot)
        self._slot, self._name, self._sheet, self._fresh = slot, source_name(source), sheet, True
        file = "" if isinstance(source, Pasted) or slot == "example" else str(source)
        evidence = sheet.evidence
        order = evidence.proven or self.setup.date_order
        alike = sheet.assignments == self.setup.columns  # another system may have another order
        if evidence.question and (order not in evidence.possible or evidence.mixed or not alike):
            order = None
        self.setup = self.setup.changed(
            file=file, sheet=sheet.table.grid.sheet, columns=sheet.assignments, date_order=order
        )
        self.form["date_order"].set_choices((each, each.label) for each in evidence.possible)
        self.form.set_enabled(date_order=evidence.question is not None)
        self.form.set_visible(
            date_order=bool(evidence.possible),
            use_meters="meter" in sheet.table,
            update=bool(self.setup.data_sets),
        )
        self._hint.hide()
        self._body.show()
        self._date()
        self._change()

    def _date(self) -> None:
        assert self._sheet is not None
        try:
            log = self._log = self._sheet.dated(self.setup.date_order)
        except InputError:
            self._log = None
            self.mappings.show_log(Log(()))
            return
        self.setup = with_guesses(self.setup, log, self.document.tree)
        if log.orders and self.setup.covered and span(log)[1] > self.setup.covered[1]:
            self.setup = self.setup.changed(until=None)  # last time's end would cut off the news
        self.mappings.show_log(log)

    def _set(self, key: str, value: Any) -> None:
        if key in self._options:
            self._options[key] = value
        else:
            self.setup = self.setup.changed(**{key: value})
        if key == "date_order":
            self._date()
        self._change()

    def _change(self, **fields: Any) -> None:
        assert self._sheet is not None
        self.setup, self.outcome = self.setup.changed(**fields), None
        self.form.show_values(vars(self.setup) | self._options, self._slot)
        self.mappings.show_setup(self.setup)
        self._enable()
        if self._log is None:
            self.job.clear()
            question = self._sheet.evidence.question or Message("Choose the order of the dates.")
            self._refuse(InputError(question, field="date_order"))
            return
        self._name_tabs()
        tree = self.document.tree
        self.job.start(partial(results.working_out, self._log, self._chosen(), tree, self._name))

    def _chosen(self) -> LogSetup:
        if self._options["update"]:
            return self.setup
        return self.setup.changed(data_sets={}, covered=None)

    def _enable(self) -> None:
        ready = self.outcome is not None and bool(self.outcome.sets)
        self.import_button.setEnabled(ready and not self.form.has_errors())

    def _name_tabs(self) -> None:
        kinds, units = self.mappings.open_kinds(), self.mappings.open_units()
        left = len(self.outcome.derived.left_out) if self.outcome else 0
        titles = (
            tr("Kinds of work ({count} to choose)", count=kinds) if kinds else tr("Kinds of work"),
            tr("Units ({count} not linked)", count=units) if units else tr("Units"),
            tr("Assets"),
            tr("Result"),
            tr("Rows ({count} not used)", count=format_number(left)) if left else tr("Rows"),
        )
        for index, title in enumerate(titles):
            self.tabs.setTabText(index, title)

    def _refuse(self, error: InputError) -> None:
        self.error.show_messages([error], "error")
        self.warnings.show_messages([])
        self.summary.clear()
        self.units.show_rows([])
        self.rows.show_rows([])
        self._name_tabs()
        if self._fresh:
            self.tabs.setCurrentIndex(KINDS)
            if (field := error.place.field) and field in self.form:
                self.form.focus(field)
        self._fresh = False

    def _finish(self) -> None:
        assert self._sheet is not None
        outcome = self.outcome = self.job.latest
        derived = outcome.derived
        self.error.show_messages([])
        self.warnings.show_messages(self._warnings(outcome))
        self.units.show_rows(derived.records, results.unit_columns(outcome))
        self.rows.show_rows(outcome.rows, results.row_columns(self._sheet))
        self.summary.setText(
            tr(
                "{used} of {rows} rows are used. Units: {units}. Data sets: {sets}.",
                used=format_number(len(derived.used)),
                rows=format_number(len(outcome.rows)),
                units=len(derived.records),
                sets=len(outcome.sets),
            )
        )
        self._name_tabs()
        self._enable()
        if self._fresh:  # guesses are shown before they are relied on
            known = getattr(self.document.project.work_orders, self._slot).kinds
            later = UNITS if self.mappings.open_units() else RESULT
            self.tabs.setCurrentIndex(later if known == self.setup.kinds else KINDS)
            self.import_button.setFocus()
        self._fresh = False

    def _warnings(self, outcome: results.Outcome) -> list[object]:
        messages: list[object] = list(outcome.derived.warnings)
        if old := stale(self.document.project.field_data, self._chosen(), outcome.sets):
            names = excerpt(join_list(each.name for each in old), 200)
            messages.append(tr("This log does not update these data sets: {names}.", names=names))
        return messages + [
            tr("{unit}: {warning}", unit=excerpt(record.subject.title), warning=warning)
            for record in outcome.derived.records
            for warning in outcome.cautions[record.subject.key]
        ]

    def _import(self) -> None:
        commit_typing()
        if self.outcome is None or self._log is None or self.form.has_errors():
            return
        project, sets = self.document.project, self.outcome.sets
        try:
            study, setup = stored(project.field_data, self._chosen(), sets)
            if self._options["means"]:
                project = with_means(project, self.outcome.derived)
        except InputError as error:
            self.error.show_messages([error], "error")
            return
        kept = project.work_orders.changed(**{self._slot: setup.changed(covered=span(self._log))})
        self.document.edit(
            tr("Import work orders"), project.changed(field_data=study, work_orders=kept)
        )
        self.document.status.emit(self.summary.text())
        self.imported = [setup.data_sets[key] for key in sets]
        self.accept()


def import_work_orders(
    parent: QWidget | None,
    document: Document,
    source: Source | None = None,
    sheet: LogSheet | None = None,
) -> list[int]:
    """The ids of the data sets that were added or updated; none if the user gives up."""
    dialog = WorkOrderDialog(parent, document)
    if source is not None and sheet is not None:
        dialog.source.take(source, sheet)
    dialog.exec()
    dialog.deleteLater()
    return dialog.imported
