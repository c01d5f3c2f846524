"""The right half of the preview: the reader's questions, and what will result."""

from PySide6.QtWidgets import QTabWidget, QWidget

from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number
from reliability_gui.ui.importing.preview import Preview
from reliability_gui.ui.importing.questions import Questions
from reliability_gui.ui.importing.tree import TreePreview
from reliability_gui.ui.importing.words import RowFilter, Words
from reliability_gui.ui.widgets.basics import column
from reliability_gui.ui.widgets.table import ResultsTable


class Side(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.questions, self.tabs = Questions(), QTabWidget()
        self.result, self.tree = ResultsTable(tr("Result")), TreePreview()
        self.words, self.rows = Words(), RowFilter()
        self.tabs.addTab(self.result, tr("Result"))
        self.tabs.addTab(self.tree, tr("Machine tree"))
        self.tabs.addTab(self.words, tr("Words"))
        self.tabs.addTab(self.rows, tr("Leave rows out"))
        self._last = Preview()
        layout = column(self.questions, self.tabs)
        layout.setContentsMargins(8, 0, 0, 0)
        self.setLayout(layout)

    def show_preview(self, preview: Preview) -> None:
        importer, ready, unknown = preview.importer, preview.error is None, self.words.unknown
        columns, tree = (importer.columns, importer.tree) if importer else (None, None)
        self.questions.show_questions(preview.questions, dict(preview.options.answers or {}))
        self.words.show_preview(preview)
        self.rows.show_preview(preview)
        self.result.show_rows(*(columns(preview.value) if columns and ready else ((), ())))
        self.tree.show_machine(tree(preview.value) if tree and ready else None)
        shown = (columns, tree, preview.wordings, True)
        for index, wanted in enumerate(shown):
            self.tabs.setTabVisible(index, bool(wanted))
        count = format_number(self.words.unknown)
        title = tr("Words ({count} to choose)", count=count) if self.words.unknown else tr("Words")
        self.tabs.setTabText(self.tabs.indexOf(self.words), title)
        afresh = importer is not self._last.importer
        if self.words.unknown and (afresh or not unknown):
            self.tabs.setCurrentWidget(self.words)
        elif afresh:
            self.tabs.setCurrentIndex(next(i for i, wanted in enumerate(shown) if wanted))
        self._last = preview
