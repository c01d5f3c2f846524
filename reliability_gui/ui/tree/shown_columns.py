"""Which of the tree's optional columns are in view: by its width, or as the user chose."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTreeView

from reliability_gui.model.project import Project
from reliability_gui.ui.document import Document
from reliability_gui.ui.tree.columns import COLUMNS

_CHOSEN = "tree.columns"
_HOURS = 1  # its place in `COLUMNS`


class ShownColumns(QObject):
    """The header's context menu has a tick for each optional column that some unit fills."""

    def __init__(self, document: Document, view: QTreeView) -> None:
        super().__init__(view)
        self._document, self._view = document, view
        self.actions: dict[int, QAction] = {}
        view.header().setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for section, column in enumerate(COLUMNS):
            if column.optional:
                action = self.actions[section] = QAction(str(column.title), self, checkable=True)
                action.triggered.connect(partial(self._choose, section))
                view.header().addAction(action)
        view.installEventFilter(self)
        document.changed.connect(self._follow)
        self._follow()

    def eventFilter(self, _view: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._follow()
        return False

    def _choose(self, section: int, *_: object) -> None:
        optional = COLUMNS[section].optional
        assert optional is not None
        chosen = self._document.recall(_CHOSEN, dict[str, object]())
        self._document.remember(_CHOSEN, chosen | {optional.key: self.actions[section].isChecked()})
        self._follow()

    def _follow(self) -> None:
        document, view = self._document, self._view
        chosen = document.recall(_CHOSEN, dict[str, object]())
        gives_way = False
        for section, action in self.actions.items():
            optional = COLUMNS[section].optional
            assert optional is not None
            filled = document.derived(optional.filled)
            fits = view.width() >= optional.width * view.fontMetrics().height()
            if optional.key == "mtbf" and filled and not fits and chosen.get("mtbf", True):
                fits = gives_way = document.derived(_has_one_run_time)
            action.setEnabled(filled)
            action.setChecked(filled and bool(chosen.get(optional.key, fits)))
            view.setColumnHidden(section, not action.isChecked())
        view.setColumnHidden(_HOURS, gives_way)


def _has_one_run_time(project: Project) -> bool:
    """Then the hours say the same in every row, and a narrow tree shows the MTBF instead."""
    return all(unit.run_time is None for unit in project.tree if unit is not project.machine)
