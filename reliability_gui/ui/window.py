"""The main window. It paints at once, and loads the heavy libraries afterwards."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import shiboken6
from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QIcon,
    QPaintEvent,
)
from PySide6.QtWidgets import QLabel, QMainWindow, QMenu

from reliability_gui.files.bundled import resource
from reliability_gui.model.messages import tr
from reliability_gui.ui.jobs import board
from reliability_gui.ui.theme import theme

if TYPE_CHECKING:
    from reliability_gui.files.tables.reader import Source
    from reliability_gui.ui.document import Document
    from reliability_gui.ui.project_files import ProjectFiles
    from reliability_gui.ui.workbench import Workbench


class MainWindow(QMainWindow):
    """`document`, `files` and `workbench` exist once `furnish` has run."""

    document: "Document"
    files: "ProjectFiles"
    workbench: "Workbench"

    def __init__(self) -> None:
        super().__init__()
        self.furnished = False
        self._waiting: tuple[Path | None] | None = None
        self.follow_theme()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.follow_theme)
        self.setWindowTitle(tr("SFMA Reliability Studio"))
        self.setWindowIcon(QIcon(str(resource("icons", "app.svg"))))
        self.setCentralWidget(QLabel(tr("Opening…"), alignment=Qt.AlignmentFlag.AlignCenter))
        geometry = QSettings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(room.width(), 1500), min(room.height(), 900))
            if room.width() <= 1500:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def start(self, path: Path | None) -> None:
        """After the first paint, opens `path`, or else the last project, or else an example."""
        self._waiting = (path,)
        QTimer.singleShot(1000, self, self._begin)  # a window that starts minimised never paints

    def furnish(self) -> None:
        from reliability_gui.ui.document import Document
        from reliability_gui.ui.project_files import ProjectFiles

        self.document = Document(parent=self)
        self.files = ProjectFiles(self.document, self, self.import_table)
        self._fill()
        self.setAcceptDrops(True)
        self.document.changed.connect(self._retitle)
        self.document.undo_stack.cleanChanged.connect(self._mark)
        self.files.renamed.connect(self._retitle)
        self.furnished = True
        self._retitle()

    def refurnish(self, meanwhile: Callable[[], None]) -> None:
        """Builds the menus and pages anew around the same document, as another language needs."""
        board.stop_all()
        layout = self.workbench.sizes()
        menus = self.menuBar().findChildren(QMenu)  # one without a title is Qt's, for overflow
        for part in (*filter(QMenu.title, menus), *self._parts):
            if shiboken6.isValid(part):
                shiboken6.delete(part)
        meanwhile()
        self.document.forget_derived()
        self._fill()
        self.workbench.setSizes(layout)
        self.workbench.tree_panel.setFocus()
        self._retitle()

    def _fill(self) -> None:
        from reliability_gui.ui.menus import Menus
        from reliability_gui.ui.status_bar import StatusBar
        from reliability_gui.ui.workbench import Workbench

        self.menuBar()
        lasting = {*self.children(), *self.document.children()}
        self.workbench = Workbench(self.document)
        self.menus = Menus(self)
        self.setStatusBar(StatusBar(self.document, self.workbench))
        self.setCentralWidget(self.workbench)
        self._parts = [p for p in (*self.children(), *self.document.children()) if p not in lasting]

    def import_table(self, source: "Source | None" = None, update: bool = False) -> bool:
        """Previews a table of any kind and takes it in. Without a source, asks for a file."""
        from reliability_gui.ui.any_import import import_table

        return import_table(self, source, update)

    def follow_theme(self) -> None:
        theme.apply(str(QSettings().value("theme", "system")))

    def _begin(self) -> None:
        if self._waiting is not None:
            (path,), self._waiting = self._waiting, None
            self.furnish()
            self.files.open_first(path)
            self.workbench.tree_panel.setFocus()
            self.files.offer_recovery()

    def _retitle(self) -> None:
        # Doubled, Qt's own mark for a modified window stays text in a name.
        name = self.files.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {tr('SFMA Reliability Studio')}")

    def _mark(self, clean: bool) -> None:
        self.setWindowModified(not clean)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if (
            event.type() == QEvent.Type.ActivationChange
            and self.furnished
            and self.isActiveWindow()
        ):
            self.files.watch.look()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._waiting is not None:
            QTimer.singleShot(0, self, self._begin)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        # Not from here: the program that the file was dragged from waits until this returns.
        QTimer.singleShot(0, self, lambda: self.files.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.furnished and not self.files.may_leave():
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        if self.furnished:
            self.files.close()
        board.shut_down(patience=0.3)
