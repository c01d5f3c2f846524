"""Getting the log: from a file or the clipboard, through the preview where that is needed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from reliability_gui.files.logs.moments import DATE_ORDER
from reliability_gui.files.logs.reader import LogSheet, example_log, reading_sheet
from reliability_gui.files.logs.schema import schema_after
from reliability_gui.files.tables.grid import AUTOMATIC, Pasted, ReadOptions
from reliability_gui.files.tables.reader import Source
from reliability_gui.model.messages import Message, excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import LogSetup, TableChoices
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing import dialog as importing
from reliability_gui.ui.importing import memory
from reliability_gui.ui.importing.preview import Importer, previewing
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.widgets.basics import ElidedLabel, row, tooltip
from reliability_gui.ui.widgets.table import Column
from reliability_gui.ui.workspaces.field_data.work_orders.results import order_columns


def log_importer(document: Document) -> Importer:
    """Also hands the project's choices to the preview, if this computer does not know them yet."""
    setup = document.project.work_orders.plant
    importer = _importer(setup)
    known = {(entry.kind, entry.headers) for entry in memory.load_memory()}
    for entry in _remembered(setup, importer):
        if entry.has_choices and (entry.kind, entry.headers) not in known:
            memory.remember(entry)
    return importer


def choices_in(sheet: LogSheet) -> TableChoices:
    table, layout = sheet.table, sheet.table.layout
    if not layout.header_row:
        return TableChoices()
    lasting = {key for key, (question, _) in table.doubts.questions.items() if question.lasting}
    return TableChoices(
        headers=memory.headers_in(table.grid.rows[layout.header_row - 1]),
        columns=layout.chosen,
        words=dict(table.options.words or {}),
        answers={
            key: text for key, text in (table.options.answers or {}).items() if key in lasting
        },
        decimal=table.options.decimal,
    )


def source_name(source: Source) -> str:
    if source == example_log():
        return tr("Illustrative log (made-up data)")
    return importing.source_name(source)


def _importer(setup: LogSetup) -> Importer:
    interpret = partial(reading_sheet, kinds=setup.kinds)
    title = Message("Fault log or work orders")
    return Importer(schema_after(setup.columns), interpret, _describe, _columns, title=title)


def _remembered(setup: LogSetup, importer: Importer) -> list[memory.Remembered]:
    entry = memory.Remembered(kind=importer.kind, file=setup.kept.name, **vars(setup.table))
    return [entry] if entry.headers else []


def _describe(sheet: LogSheet) -> str:
    log = sheet.log
    first, last = log.span
    text = tr(
        "Work orders: {count}, from {first} to {last}.",
        count=format_number(len(log.orders)),
        first=first,
        last=last,
    )
    if not log.unread:
        return text
    return tr(
        "{summary} Rows that cannot be read: {count}. Row {row}: {cause}",
        summary=text,
        count=format_number(len(log.unread)),
        row=log.unread[0].row,
        cause=log.unread[0].text,
    )


def _columns(sheet: LogSheet) -> tuple[Sequence[Any], Sequence[Column]]:
    orders = sheet.log.orders
    return orders, [Column(tr("Row"), lambda order: order.row, str), *order_columns(orders)]


class SourceBar(QWidget):
    read = Signal(object, object)  # the source and its `LogSheet`

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, last = document, document.project.work_orders.plant
        self._source: Source | None = None
        self._wanted: Source = ""
        self._options = AUTOMATIC
        self.job = Job(tr("Reading the work orders"), self)
        self.job.finished.connect(self._finish)
        self.name = ElidedLabel(role="heading")
        again = tr(
            "&Read “{name}” again", name=excerpt(Path(last.file).name, 28).replace("&", "&&")
        )
        self.again_button = self._button(again, last.file)
        self.open_button = self._button(tr("&Open a log…"), tr("An Excel workbook or a CSV file."))
        self.paste_button = self._button(tr("&Paste"), tr("Cells copied with their headers."))
        self.columns_button = self._button(
            tr("&Columns and kinds of work…"),
            tr("Choose what each column holds, what its words mean, and which rows to leave out."),
        )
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
        study = self._document.project.work_orders
        last = study.example if source == example_log() else study.plant
        importer, self._wanted = _importer(last), source
        answers = {DATE_ORDER: last.date_order.value} if last.date_order else {}
        options = ReadOptions(sheet=last.sheet, answers=answers)
        known = _remembered(last, importer)
        self.job.start(partial(previewing, source, importer, options, None, known))

    def take(self, source: Source, sheet: LogSheet) -> None:
        self._source, self._options = source, sheet.table.options
        self.name.setText(source_name(source))
        self.columns_button.show()
        self.read.emit(source, sheet)

    def _button(self, text: str, tip: str) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.setToolTip(tooltip(tip))
        return button

    def _open(self) -> None:
        if path := importing.ask_table_path(self, tr("Open a log of work orders")):
            self._preview(path)

    def _paste(self) -> None:
        self._preview(Pasted(QApplication.clipboard().text()))

    def _reassign(self) -> None:
        if self._source is not None:
            self._preview(self._source, self._options)

    def _finish(self) -> None:
        preview = self.job.latest
        if preview.error is None:
            self.take(self._wanted, preview.value)
        else:
            self._preview(
                self._wanted, replace(preview.options, sheet=preview.grid and preview.grid.sheet)
            )

    def _preview(self, source: Source, options: ReadOptions = AUTOMATIC) -> None:
        self.job.clear()
        is_example = source == example_log()
        importer = _importer(LogSetup()) if is_example else log_importer(self._document)
        dialog = importing.ImportDialog(self, tr("Columns of the log"), source, importer, options)
        dialog.import_button.setText(tr("Next"))
        dialog.accepted.connect(lambda: self.take(source, dialog.preview.value))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
