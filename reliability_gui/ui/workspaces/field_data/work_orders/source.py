"""Getting the log: from a file or the clipboard, through the preview where that is needed."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from reliability_gui.files.logs.reader import LogSchema, LogSheet, example_log, reading_sheet
from reliability_gui.files.tables.grid import Pasted, ReadOptions
from reliability_gui.files.tables.reader import Source
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import LogSetup
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing.dialog import ImportDialog
from reliability_gui.ui.importing.preview import Importer, Preview, previewing
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.widgets.basics import ElidedLabel, row, tooltip
from reliability_gui.ui.widgets.file_dialogs import ask_open_path


def _describe(sheet: LogSheet) -> str:
    return tr("Work orders: {count}.", count=format_number(len(sheet.table.rows)))


def log_importer(document: Document) -> Importer:
    assigned = document.project.work_orders.plant.columns
    return Importer(LogSchema(assigned=assigned), reading_sheet, _describe)


class SourceBar(QWidget):
    read = Signal(object, object)  # the source and its `LogSheet`

    def __init__(self, last: LogSetup) -> None:
        super().__init__()
        self._last = last
        self._source: Source | None = None
        self._wanted: Source = ""
        self.job = Job(tr("Reading the work orders"), self)
        self.job.finished.connect(self._finish)
        self.name = ElidedLabel(role="heading")
        again = tr(
            "&Read “{name}” again", name=excerpt(Path(last.file).name, 28).replace("&", "&&")
        )
        self.again_button = self._button(again, last.file)
        self.open_button = self._button(tr("&Open a log…"), tr("An Excel workbook or a CSV file."))
        self.paste_button = self._button(tr("&Paste"), tr("Cells copied with their headers."))
        self.columns_button = self._button(tr("&Columns…"), tr("Choose what each column holds."))
        self.example_button = self._button(
            tr("&Example"), tr("An illustrative, made-up log for the gear grinder.")
        )
        self.again_button.clicked.connect(lambda: self.load(Path(last.file)))
        self.open_button.clicked.connect(self._open)
        self.paste_button.clicked.connect(self._paste)
        self.columns_button.clicked.connect(self._reassign)
        self.example_button.clicked.connect(lambda: self.load(example_log()))
        buttons = (self.again_button, self.open_button, self.paste_button, self.example_button)
        layout = row(*buttons, self.name, self.columns_button, spacing=8)
        layout.setStretch(len(buttons), 1)
        self.setLayout(layout)
        self.again_button.setVisible(bool(last.file))
        self.columns_button.hide()

    def load(self, source: Source) -> None:
        """Reads it as last time, and opens the preview only if that fails."""
        self._wanted = source
        sheet = None if source == example_log() else self._last.sheet
        importer = self._importer(source)

        def work() -> Iterator[Preview]:
            return previewing(source, importer, ReadOptions(sheet=sheet), None)

        self.job.start(work)

    def _button(self, text: str, tip: str) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.setToolTip(tooltip(tip))
        return button

    def _importer(self, source: Source) -> Importer:
        assigned = {} if source == example_log() else self._last.columns
        return Importer(LogSchema(assigned=assigned), reading_sheet, _describe)

    def _open(self) -> None:
        kinds = {".xlsx .xlsm .csv .tsv .txt": tr("Tables")}
        if path := ask_open_path(self, tr("Open a log of work orders"), kinds):
            self._preview(path)

    def _paste(self) -> None:
        self._preview(Pasted(QApplication.clipboard().text()))

    def _reassign(self) -> None:
        if self._source is not None:
            self._preview(self._source)

    def _finish(self) -> None:
        if self.job.latest.error is None:
            self.take(self._wanted, self.job.latest.value)
        else:
            self._preview(self._wanted)

    def _preview(self, source: Source) -> None:
        self.job.clear()
        dialog = ImportDialog(self, tr("Columns of the log"), source, self._importer(source))
        dialog.import_button.setText(tr("Next"))
        dialog.accepted.connect(lambda: self.take(source, dialog.preview.value))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def take(self, source: Source, sheet: LogSheet) -> None:
        self._source = source
        if source != example_log():
            self._last = self._last.changed(columns=sheet.assignments)
        self.name.setText(source_name(source))
        self.columns_button.show()
        self.read.emit(source, sheet)


def source_name(source: Source) -> str:
    if source == example_log():
        return tr("Illustrative log (made-up data)")
    return tr("Pasted cells") if isinstance(source, Pasted) else Path(source).name
