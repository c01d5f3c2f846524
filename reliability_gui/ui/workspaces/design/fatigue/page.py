"""The S-N curve page. The curves follow the specimens at once."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QPushButton, QTabWidget

from reliability_gui.engine.fatigue.analysis import fit_tests
from reliability_gui.files.fatigue_tables import FATIGUE_SCHEMA, ImportedTests, fatigue_steps
from reliability_gui.model.fatigue import EXAMPLE_TESTS, Entry, FatigueTests, Specimen
from reliability_gui.model.messages import Message, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.reports.views import fatigue as views
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing import ask_table, ask_table_path
from reliability_gui.ui.importing.preview import Importer
from reliability_gui.ui.widgets.basics import tooltip
from reliability_gui.ui.widgets.grid import Batch
from reliability_gui.ui.widgets.plot import Plot
from reliability_gui.ui.widgets.table import ResultsTable
from reliability_gui.ui.workspaces.design.fatigue import inputs
from reliability_gui.ui.workspaces.design.fatigue.shelf import ShelfPage


def _describe(imported: ImportedTests) -> str:
    specimens = imported.tests.specimens
    runouts = sum(bool(specimen.runout) for specimen in specimens)
    return tr(
        "Ready to import. Broke: {broke}. Run-outs: {runouts}.",
        broke=format_number(len(specimens) - runouts),
        runouts=format_number(runouts),
    )


FATIGUE_IMPORTER = Importer(FATIGUE_SCHEMA, fatigue_steps, _describe)


class FatiguePage(ShelfPage[FatigueTests]):
    help_page = "fatigue"
    shelf = "tests"
    nothing_yet = Message("Press New to type, import or paste fatigue tests.")

    def __init__(self, document: Document) -> None:
        super().__init__(document, tr("Fatigue tests"), inputs.fields())
        self.type_action = self.chooser.offer(tr("Type specimens"), self._type)
        self.import_action = self.chooser.offer(tr("Import a table…"), self._import)
        self.paste_action = self.chooser.offer(tr("Paste a table…"), self._paste)
        self.example_action = self.chooser.offer(tr("Example"), partial(self.add, EXAMPLE_TESTS))
        self.slope_button = QPushButton(tr("Fix the slope"))
        self.slope_button.setToolTip(tooltip(tr("Fits a line with an exponent that you give.")))
        self.slope_button.clicked.connect(self._fix_slope)
        self.inputs.addWidget(self.slope_button)
        self.plot, self.table = Plot(tr("S-N curve")), ResultsTable(tr("Stress levels"))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.grid, tr("Specimens"))
        self.tabs.addTab(self.table, tr("Stress levels"))
        self.lay_out(self.plot, self.tabs)

    def refresh(self) -> None:
        self.slope_button.hide()
        super().refresh()

    def show_entry(self, entry: FatigueTests) -> None:
        study, fit = self.study, fit_tests(entry)
        self.form.show_values(study, self.subject)
        self.form.set_visible(exponent=entry.method == "fixed-slope")
        self.grid.show_rows(entry.specimens, inputs.grid_columns(entry), self.subject)
        self.slope_button.setVisible(fit.slope_needed)
        warnings: list[object] = list(fit.warnings)
        if curve := fit.curve:
            figures = views.figures(fit, curve, study)
            self.headline.show_figures(figures, views.sentence(curve, study))
            warnings += views.reading_warnings(fit, curve, study)
        else:
            self.headline.show_figures([], fit.refused)
        self.notices.show_messages(warnings)
        views.draw(self.plot, fit, study)
        self.table.show_rows(fit.levels, views.columns(fit, study))

    def set_cells(self, batch: Batch) -> None:
        rows = batch.applied(
            self.entry.specimens, lambda old, new: (old or Specimen()).changed(**new)
        )
        self.change(batch.text, specimens=tuple(rows))

    def add(self, entry: Entry) -> None:
        self.tabs.setCurrentWidget(self.grid)
        super().add(entry)

    def _fix_slope(self) -> None:
        self.change(tr("Fix the slope"), method="fixed-slope")
        self.form.focus("exponent")

    def _type(self) -> None:
        self.add(FatigueTests(name=tr("Fatigue tests")))

    def _import(self) -> None:
        if path := ask_table_path(self, tr("Import fatigue tests")):
            self._preview(path.stem[:200], path=path)

    def _paste(self) -> None:
        self._preview(tr("Pasted data"), text=QApplication.clipboard().text())

    def _preview(self, name: str, path: Path | None = None, text: str | None = None) -> None:
        if imported := ask_table(self, tr("Import fatigue tests"), FATIGUE_IMPORTER, path, text):
            self.add(imported.tests.changed(name=name))
