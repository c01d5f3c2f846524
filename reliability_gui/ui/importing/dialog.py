"""The import dialog, for any kind of table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSplitter,
    QWidget,
)

from reliability_gui.files.tables.grid import AUTOMATIC, Grid, Pasted, ReadOptions
from reliability_gui.files.tables.reader import TABLE_ENDINGS, Source
from reliability_gui.model.messages import InputError, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.ui.importing import memory
from reliability_gui.ui.importing.cells import CellsView
from reliability_gui.ui.importing.choices import Choices
from reliability_gui.ui.importing.preview import Importer, Preview, previewing
from reliability_gui.ui.importing.side import Side
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.answer import Notices
from reliability_gui.ui.widgets.basics import ElidedLabel, column, label, panel, row
from reliability_gui.ui.widgets.fields import ComboBox, commit_typing
from reliability_gui.ui.widgets.file_dialogs import ask_open_path
from reliability_gui.ui.widgets.run_bar import Progress

_NOTICE_LINES = 7


class ImportDialog(QDialog):
    """Shows the cells and what they are taken for. Import is possible once nothing is wrong.

    Given several importers, it finds out which kind of table this is, and the user can change that.
    """

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        source: Source,
        importers: Importer | Sequence[Importer],
        options: ReadOptions = AUTOMATIC,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.preview = Preview()
        self._source, self._options = source, options
        self._importers = [importers] if isinstance(importers, Importer) else list(importers)
        self._importer: Importer | None = None  # until it is found or chosen
        self._grid: Grid | None = None
        self._remembered: memory.Remembered | None = None
        self._recall, self._import_wanted = True, False
        self.job = Job(tr("Reading the table"), self)
        self.kind, self.choices, self.cells, self.side = ComboBox(), Choices(), CellsView(), Side()
        self.error, self.warnings = Notices(whole=True), Notices(whole=True)
        self.summary, self._progress = label(wrap=True), Progress()
        self.import_button = QPushButton(tr("Import"))
        self.reload_button = QPushButton(tr("&Read again"), autoDefault=False)
        self.forget_button = QPushButton(tr("&Forget those choices"), autoDefault=False)
        self._lay_out()
        self.kind.activated.connect(self._choose_kind)
        self.choices.changed.connect(self._choose)
        self.cells.assigned.connect(self._assign)
        self.side.questions.answered.connect(self._answer)
        self.side.words.chosen.connect(self._set_words)
        self.side.rows.chosen.connect(self._set_words)
        self.reload_button.clicked.connect(self._reload)
        self.forget_button.clicked.connect(self._forget)
        self.job.snapshot.connect(self._show_progress)
        self.job.finished.connect(self._finish)
        self.job.failed.connect(self._fail)
        self._start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field finishes that entry, not the import."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

    def accept(self) -> None:
        """An answer that was still being typed is read first, and the import follows by itself."""
        commit_typing()
        self._import_wanted = self.job.active
        if not self.job.active and self.preview.error is None:
            self._remember()
            super().accept()

    def done(self, result: int) -> None:
        self.job.clear()
        super().done(result)

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox()
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.addButton(self.import_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        set_role(self.import_button, "primary")
        self.reload_button.setToolTip(tr("Read the file again after correcting and saving it."))
        caption = label(tr("&Kind of table"))
        caption.setBuddy(self.kind)
        self.kind.addItems([str(each.title or "") for each in self._importers])
        self.kind.setSizeAdjustPolicy(ComboBox.SizeAdjustPolicy.AdjustToContents)
        self._recalled = ElidedLabel(role="muted")
        name = ElidedLabel(source_name(self._source), "heading")
        top = row(name, caption, self.kind, None, self._recalled, self.forget_button)
        top.insertSpacing(1, 16)
        halves = QSplitter(childrenCollapsible=False, handleWidth=1)
        halves.addWidget(self.cells)
        halves.addWidget(self.side)
        halves.setSizes([770, 470])
        self._notices = QScrollArea(widgetResizable=True)
        self._notices.setFrameShape(QScrollArea.Shape.NoFrame)
        self._notices.setWidget(panel(column(self.error, self.warnings, None, spacing=4)))
        bottom = row(self.summary, self.reload_button, buttons)
        bottom.setStretch(0, 1)
        parts = (top, self.choices, halves, self._progress, self._notices, bottom)
        layout = column(*parts, spacing=8, margin=12)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        for widget in (caption, self.kind):
            widget.setVisible(len(self._importers) > 1)
        for part in (self._recalled, self.forget_button, self._notices):
            part.hide()
        self.reload_button.setVisible(not isinstance(self._source, Pasted))
        self.import_button.setDefault(True)
        self.import_button.setEnabled(False)
        self.resize(QSize(1260, 670).boundedTo(self.screen().availableSize()))

    def _choose_kind(self, number: int) -> None:
        before, self._importer = self._importer, self._importers[number]
        if before is None or before.schema is not self._importer.schema:
            self._drop_choices()
            if self._grid and len(self._grid.sheets) > 1 and self._options.sheet is None:
                self._grid = None  # another sheet may be of this kind
        self._start()

    def _choose(self, option: str) -> None:
        if option in ("sheet", "delimiter"):  # this is another table now
            self._drop_choices()
            self._importer = None
        if option in ("sheet", "encoding", "delimiter"):
            self._grid = None
        self._change(**{option: self.choices.boxes[option].currentData()})

    def _drop_choices(self) -> None:
        self._recall, self._remembered = True, None
        self._options = replace(self._options, header_row=None, columns={}, words={}, answers={})

    def _assign(self, index: int, key: str | None) -> None:
        """Takes the meaning away from the column that had it, unless several can have it."""
        columns = dict(self._options.columns or {})
        if key and self._importer and not self._importer.schema.by_key[key].repeats:
            held = (self.preview.layout.keys if self.preview.layout else {}) | columns
            columns |= {other: None for other, its in held.items() if its == key}
        self._change(columns=columns | {index: key})

    def _answer(self, key: str, answer: str) -> None:
        self._change(answers={**(self._options.answers or {}), key: answer})

    def _set_words(self, chosen: Mapping[str, str | None]) -> None:
        words = {**(self._options.words or {}), **chosen}
        self._change(words={text: meaning for text, meaning in words.items() if meaning})

    def _change(self, **options: Any) -> None:
        self._options = replace(self._options, **options)
        self._start()

    def _reload(self) -> None:
        self._grid = None
        self._start()

    def _forget(self) -> None:
        if self._remembered:
            memory.forget(self._remembered)
        self._drop_choices()
        self._change(decimal=None)

    def _remember(self) -> None:
        grid, layout, options = self.preview.grid, self.preview.layout, self._options
        if not (grid and layout and layout.header_row and self._importer):
            return
        lasting = {question.key for question, _ in self.preview.questions if question.lasting}
        entry = memory.Remembered(
            kind=self._importer.kind,
            headers=memory.headers_in(grid.rows[layout.header_row - 1]),
            file=source_name(self._source),
            columns=layout.chosen,
            words=dict(options.words or {}),
            answers={k: answer for k, answer in (options.answers or {}).items() if k in lasting},
            decimal=options.decimal,
        )
        memory.remember(entry)

    def _start(self) -> None:
        self._import_wanted = False
        self.summary.setText(tr("Reading…"))
        known = memory.load_memory() if self._recall else ()
        importers = self._importer or self._importers
        self.job.start(
            partial(previewing, self._source, importers, self._options, self._grid, known)
        )

    def _show_progress(self, preview: Preview) -> None:
        self._progress.show_share(preview.progress)
        self._progress.show()
        if preview.importer is None:
            return
        self._importer, self._options, self._recall = preview.importer, preview.options, False
        self._remembered = preview.remembered or self._remembered
        self.kind.setCurrentIndex([each is self._importer for each in self._importers].index(True))
        if preview.grid is not self._grid:
            self._grid, self.preview = preview.grid, preview
            self.cells.show_preview(preview)

    def _finish(self) -> None:
        self._show(self.job.latest)
        if self._import_wanted:
            self.accept()

    def _fail(self, error: InputError) -> None:
        self._show(replace(self.preview, value=None, warnings=(), error=error))

    def _show(self, preview: Preview) -> None:
        self.preview, problems = preview, preview.problems
        self._progress.hide()
        self.choices.show_preview(preview)
        self.error.show_messages(map(_without_file, problems), "error")
        self.warnings.show_messages(preview.warnings)
        self._fit_notices()
        self.cells.show_preview(preview)
        self.side.show_preview(preview)
        recalled = self._remembered if self._remembered and self._remembered.has_choices else None
        if recalled:
            text = tr("Your choices for “{name}” were applied.", name=recalled.file)
            self._recalled.setText(text)
        for widget in (self._recalled, self.forget_button):
            widget.setVisible(recalled is not None)
        self.import_button.setEnabled(not problems)
        if preview.importer and not problems:
            self.summary.setText(preview.importer.describe(preview.value))
        else:
            count = format_number(len(problems))
            self.summary.setText(tr("Problems to settle before importing: {count}.", count=count))

    def _fit_notices(self) -> None:
        """As tall as the messages need, up to a few lines; more of them scroll."""
        content = self._notices.widget()
        assert content is not None
        self._notices.setVisible(bool(self.error.texts or self.warnings.texts))
        needed = content.heightForWidth(self.width() - 24)
        most = _NOTICE_LINES * self.fontMetrics().lineSpacing() + 16
        self._notices.setFixedHeight(max(0, min(needed, most)))


def source_name(source: Source) -> str:
    return tr("Pasted cells") if isinstance(source, Pasted) else Path(source).name


def _without_file(error: InputError) -> str:
    """The dialog already names the file and the sheet."""
    place = replace(error.place, file=None, sheet=None)
    text = str(InputError(error.message, **vars(place)))
    return text[:1].upper() + text[1:]


def ask_table_path(parent: QWidget | None, title: str) -> Path | None:
    return ask_open_path(parent, title, {TABLE_ENDINGS: tr("Tables")})


def ask_preview(
    parent: QWidget | None, title: str, source: Source, importers: Importer | Sequence[Importer]
) -> Preview | None:
    """The preview that the user accepted, or None if the user gives up."""
    dialog = ImportDialog(parent, title, source, importers)
    preview = dialog.preview if dialog.exec() else None
    dialog.deleteLater()
    return preview


def ask_table(
    parent: QWidget | None,
    title: str,
    importer: Importer,
    path: Path | None = None,
    text: str | None = None,
) -> Any:
    """The importer's result for a file or for pasted `text`, or None if the user gives up.

    With neither given, asks for a file first.
    """
    source = Pasted(text) if text is not None else path or ask_table_path(parent, title)
    preview = ask_preview(parent, title, source, importer) if source is not None else None
    return preview.value if preview else None
