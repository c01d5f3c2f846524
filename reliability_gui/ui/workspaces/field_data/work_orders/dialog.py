"""The dialog that turns a log of work orders into data sets, as one undo step."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QTabWidget, QWidget

from reliability_gui.engine.work_orders import data_sets
from reliability_gui.engine.work_orders.derive import Derived
from reliability_gui.files.logs.reader import LogSheet, example_log
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.files.tables.reader import Source
from reliability_gui.model.messages import InputError, excerpt, join_list, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import DAYS_IN_YEAR, Log, LogSetup
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.answer import Notices
from reliability_gui.ui.widgets.basics import column, label, panel, row, tooltip
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.widgets.run_bar import Progress
from reliability_gui.ui.widgets.table import ResultsTable
from reliability_gui.ui.workspaces.field_data.fit.all_fits import fit_all
from reliability_gui.ui.workspaces.field_data.work_orders import results, work
from reliability_gui.ui.workspaces.field_data.work_orders.assets import Assets
from reliability_gui.ui.workspaces.field_data.work_orders.inputs import setup_form
from reliability_gui.ui.workspaces.field_data.work_orders.links import Links
from reliability_gui.ui.workspaces.field_data.work_orders.source import (
    SourceBar,
    choices_in,
    source_name,
)

UNITS, WORDS, ASSETS, RESULT, ROWS = range(5)
_OTHER_HOURS = {"hours_per_day": "hours_per_year", "hours_per_year": "hours_per_day"}


class WorkOrderDialog(QDialog):
    """Nothing changes in the project before Import. `imported` then has the data sets' ids, and
    `to_fit` those whose fits the user wants on the tree."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import work orders"))
        self.document, self.setup = document, LogSetup()
        self.imported: list[int] = []
        self.to_fit: list[int] = []
        self.outcome: work.Outcome | None = None
        self._survey: work.Survey | None = None
        self._slot, self._fresh = "", False
        self._read: tuple[Log | None, str] = (None, "")  # the file's own orders, and its name
        self._wanted: QPushButton | None = None  # pressed while the result was being worked out
        self._options = {"update": True, "adds": False, "means": False}
        self.job = Job(tr("Deriving lives"), self)
        self.source, self.form = SourceBar(document), setup_form(self._set)
        self.links, self.assets = Links(document.tree, self._change), Assets(self._change)
        self.units, self.rows = ResultsTable(tr("Result")), ResultsTable(tr("Work-order rows"))
        self.tabs, self.error, self.warnings = QTabWidget(), Notices(), Notices()
        self.summary, self._progress = label(wrap=True), Progress()
        self.import_button = QPushButton(tr("Import"))
        self.fit_button = QPushButton(tr("Import and fit…"))
        self._lay_out()
        self.source.read.connect(self._take)
        for job in (self.job, self.source.job):
            job.state_changed.connect(self._show_progress)
            job.snapshot.connect(self._show_progress)
        self.job.finished.connect(self._finish)
        self.job.failed.connect(self._refuse)
        self.form.errors_changed.connect(self._enable)

    def show_last_import(self) -> None:
        """The orders that the project has kept, if it has any."""
        if (setup := self.document.project.work_orders.plant).kept.lines:
            self.source.name.setText(tr("As last imported: {name}", name=setup.kept.name))
            self._slot, self.setup = "plant", setup
            self._begin(None, setup.kept.name)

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
                "Open or paste a table with one fault or work order a row. It needs only dates. "
                "The asset, the part, the kind of work, times and costs are used where it has "
                "them. Headers may be English or Chinese."
            ),
            "muted",
            wrap=True,
        )
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(120)
        export = QPushButton(tr("E&xport…"), autoDefault=False)
        export.clicked.connect(self.rows.export_action.trigger)
        rows = panel(column(self.rows, row(None, export), margin=4))
        for page in (self.links.units, self.links.words, self.assets.grid, self.units, rows):
            self.tabs.addTab(page, "")
        self.form.setFixedWidth(275)
        self._body = panel(row(self.form, self.tabs, spacing=12))
        buttons = QDialogButtonBox()
        for button in (self.fit_button, self.import_button):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.AcceptRole)
            button.clicked.connect(partial(self._import, button))
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        set_role(self.fit_button, "primary")
        tip = tr("Imports, and then offers the fitted lives and repair times for the tree.")
        self.fit_button.setToolTip(tooltip(tip))
        bottom = row(self.summary, buttons)
        bottom.setStretch(0, 1)
        parts = (
            self.source,
            self._hint,
            self._body,
            self._progress,
            self.error,
            self.warnings,
            bottom,
        )
        layout = column(*parts, spacing=8, margin=12)
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._body.hide()
        self._show_progress()
        self.resize(QSize(1260, 670).boundedTo(self.screen().availableSize()))

    def _take(self, source: Source, sheet: LogSheet) -> None:
        slot = "example" if source == example_log() else "plant"
        if slot != self._slot:
            self._slot, self.setup = slot, getattr(self.document.project.work_orders, slot)
        file = "" if isinstance(source, Pasted) or slot == "example" else str(source)
        self.setup = self.setup.changed(
            file=file, sheet=sheet.table.grid.sheet, table=choices_in(sheet), date_order=None
        )
        self._begin(sheet.log, source_name(source))

    def _begin(self, log: Log | None, name: str, adds: bool | None = None) -> None:
        last, self._read = getattr(self.document.project.work_orders, self._slot), (log, name)
        self._survey, self.outcome, self._fresh = None, None, True
        self._body.setEnabled(False)
        tree = self.document.tree
        self.job.start(partial(work.surveying, log, name, self.setup, tree, last.kept, adds))

    def _keep_earlier_orders(self, adds: bool) -> None:
        """Without them, the log is no longer complete since the dates that were given."""
        last = getattr(self.document.project.work_orders, self._slot) if adds else LogSetup()
        self.setup = self.setup.changed(since=last.since, in_service=last.in_service)
        self._begin(*self._read, adds)

    def _set(self, key: str, value: Any) -> None:
        if key in self._options:
            was_adding, self._options[key] = self._options["adds"], value
            if key == "adds" or (key == "update" and was_adding and not value):
                self._keep_earlier_orders(value)
            else:
                self._change()
        elif key in _OTHER_HOURS:
            self._change(**{key: value, _OTHER_HOURS[key]: None})
        else:
            self._change(**{key: value})

    def _change(self, **fields: Any) -> None:
        if self._survey is None:
            return
        self.setup, self.outcome, self._wanted = self.setup.changed(**fields), None, None
        self.form.show_values(vars(self.setup) | self._options, self._slot)
        for key, days in (("hours_per_day", 1), ("hours_per_year", DAYS_IN_YEAR)):
            hours = self.setup.daily_hours
            self.form[key].set_placeholder(format_number(hours * days) if hours else "")
        self.links.show_setup(self.setup)
        self.assets.show_setup(self.setup)
        self._name_tabs()
        self.job.start(
            partial(work.working_out, self._survey.log, self._chosen(), self.document.tree)
        )

    def _chosen(self) -> LogSetup:
        if self._options["update"]:
            return self.setup
        return self.setup.changed(data_sets={}, covered=None)

    def _show_progress(self, *_: object) -> None:
        job = self.source.job if self.source.job.active else self.job
        self._progress.setVisible(job.active)
        self._progress.show_share(job.progress)
        self._enable()

    def _enable(self) -> None:
        """While the result is worked out they stay as they are, so that no click is lost."""
        if self._survey and self.job.active:
            return
        sets = self.outcome.sets if self.outcome and not self.form.has_errors() else {}
        self.import_button.setEnabled(bool(sets))
        self.fit_button.setEnabled(bool(data_sets.for_the_tree(sets)))

    def _name_tabs(self) -> None:
        units, words = map(format_number, (self.links.open_units(), self.links.open_words()))
        derived = self.outcome and self.outcome.derived
        left = format_number(len(derived.left_out) if derived else 0)
        titles = (
            tr("Units") if units == "0" else tr("Units ({count} not linked)", count=units),
            tr("Free text") if words == "0" else tr("Free text ({count} to confirm)", count=words),
            tr("Assets"),
            tr("Result"),
            tr("Rows") if left == "0" else tr("Rows ({count} not used)", count=left),
        )
        for index, title in enumerate(titles):
            self.tabs.setTabText(index, title)

    def _finish(self) -> None:
        if isinstance(found := self.job.latest, work.Survey):
            self._show_survey(found)
            return
        self.outcome = found
        self.links.show_offers(found.offers)
        if found.derived:
            self._show_result(found, found.derived)
        else:
            self._refuse(found.error)
        self._name_tabs()
        self._enable()
        if self._fresh:
            self._open_first_tab(found)
        elif self._wanted:
            self._wanted.click()
        self._fresh = False

    def _show_survey(self, survey: work.Survey) -> None:
        self._survey, self.setup = survey, survey.setup
        self._options["adds"] = bool(survey.adds)
        self.form.set_visible(
            use_meters=survey.has_meters,
            update=bool(self.setup.data_sets),
            adds=survey.adds is not None,
        )
        self.links.show_survey(survey)
        self.assets.show_survey(survey)
        self._hint.hide()
        self._body.setEnabled(True)
        self._body.show()
        self._change()

    def _open_first_tab(self, outcome: work.Outcome) -> None:
        """Guesses and offers are shown before they are relied on."""
        known = getattr(self.document.project.work_orders, self._slot).units
        if (
            self._survey
            and self._survey.names
            and (self.links.open_units() or known != self.setup.units)
        ):
            self.tabs.setCurrentIndex(UNITS)
        else:
            self.tabs.setCurrentIndex(
                WORDS if self.links.open_words() else RESULT if outcome.sets else ASSETS
            )
        if outcome.error and (field := outcome.error.place.field) and field in self.form:
            self.form.focus(field)
        elif outcome.sets:
            (self.fit_button if self.fit_button.isEnabled() else self.import_button).setFocus()

    def _refuse(self, error: InputError) -> None:
        self.error.show_messages([error], "error")
        self.warnings.show_messages([])
        self.summary.clear()
        self.units.show_rows([])
        self.rows.show_rows([])

    def _show_result(self, outcome: work.Outcome, derived: Derived) -> None:
        assert self._survey is not None
        records = [derived.machine, *derived.records]
        too_short = tr(
            "No running hours lie between these orders. Enter from when until when the machines "
            "were watched."
        )
        self.error.show_messages([] if outcome.sets else [too_short], "error")
        self.warnings.show_messages(self._warnings(outcome, derived))
        self.units.show_rows(records, results.unit_columns(outcome, records))
        self.rows.show_rows(outcome.rows, results.row_columns(self._survey.log.orders))
        self.summary.setText(
            tr(
                "{used} of {rows} rows are used. Failures: {failures}. Units: {units}. Data sets: "
                "{sets}.",
                used=format_number(len(derived.used)),
                rows=format_number(len(outcome.rows)),
                failures=format_number(derived.machine.failures),
                units=format_number(sum(len(each.subject.units) or 1 for each in derived.records)),
                sets=format_number(len(outcome.sets)),
            )
        )

    def _warnings(self, outcome: work.Outcome, derived: Derived) -> list[object]:
        messages: list[object] = list(derived.warnings)
        if derived.repairs_from == "downtime" and derived.machine.values("downtime"):
            messages.append(data_sets.DOWNTIMES_STAND_IN)
        if old := data_sets.stale(self.document.project.field_data, self._chosen(), outcome.sets):
            names = excerpt(join_list(each.name for each in old), 200)
            messages.append(tr("This log does not update these data sets: {names}.", names=names))
        return messages

    def _import(self, button: QPushButton, *_: object) -> None:
        commit_typing()
        outcome, self._wanted = self.outcome, button if self.job.active else None
        if not (outcome and outcome.derived and self._survey) or self.form.has_errors():
            return
        try:
            project, setup = data_sets.stored(self.document.project, self._chosen(), outcome.sets)
            if self._options["means"]:
                project = data_sets.with_means(project, outcome.derived)
        except InputError as error:
            self.error.show_messages([error], "error")
            return
        kept = project.work_orders.changed(**{self._slot: setup.changed(covered=self._survey.span)})
        self.document.edit(tr("Import work orders"), project.changed(work_orders=kept))
        self.document.status.emit(self.summary.text())
        self.imported = [setup.data_sets[key] for key in outcome.sets]
        if button is self.fit_button:
            self.to_fit = [setup.data_sets[key] for key in data_sets.for_the_tree(outcome.sets)]
        self.accept()


def import_work_orders(
    parent: QWidget, document: Document, source: Source | None = None, sheet: LogSheet | None = None
) -> list[int]:
    """The ids of the data sets that were added or updated; none if the user gives up.

    `sheet` is what the preview has made of `source`. Without them, it shows the last import.
    """
    dialog = WorkOrderDialog(parent, document)
    if source is None:
        dialog.show_last_import()
    elif sheet is None:
        dialog.source.load(source)
    else:
        dialog.source.take(source, sheet)
    dialog.exec()
    dialog.deleteLater()
    if dialog.to_fit:
        fit_all(parent, document, dialog.to_fit)
    return dialog.imported
