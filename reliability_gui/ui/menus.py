"""The menu bar and the tool bar."""

import re
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QSizePolicy, QToolBar

from reliability_gui import __version__
from reliability_gui.files.examples import EXAMPLES
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.model.allocation import AllocationStudy, TargetKind
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import exact, format_number
from reliability_gui.ui.jobs import board
from reliability_gui.ui.language import language_menu
from reliability_gui.ui.recovery_menu import RecoveryMenu
from reliability_gui.ui.widgets import file_dialogs
from reliability_gui.ui.widgets.basics import action, label
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.workspaces.catalogue import workspaces

if TYPE_CHECKING:
    from reliability_gui.ui.window import MainWindow

Key = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._action = partial(action, window)
        self._tools = QToolBar(movable=False, iconSize=QSize(18, 18))
        self._tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._tools.toggleViewAction().setVisible(False)
        window.addToolBar(self._tools)
        self._add(tr("&File"), self._file_items())
        self._add(tr("&Edit"), self._edit_items())
        self._add(tr("&View"), self._view_items())
        self._add(tr("&Analyse"), self._analyse_items())
        self._add(tr("&Help"), self._help_items())
        for item in self._tools.actions():  # Qt would leave the key of “新建(&N)” on its button
            item.setIconText(re.sub(r"\(\w\)", "", item.iconText()))
        self.target = label(role="muted")
        self.target.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.target.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._tools.addWidget(self.target)
        window.document.changed.connect(self._follow)
        self._follow()

    def _add(self, title: str, items: Iterable[QAction | QMenu | None]) -> None:
        menu = self._window.menuBar().addMenu(title)
        for item in items:
            if item is None:
                menu.addSeparator()
            elif isinstance(item, QMenu):
                menu.addMenu(item)
            else:
                menu.addAction(item)

    def _file_items(self) -> list[QAction | QMenu | None]:
        files = self._window.files
        new = self._action(tr("&New"), files.new, Key.New, "file-outline")
        open_ = self._action(tr("&Open…"), files.open, Key.Open, "folder-open-outline")
        save = self._action(tr("&Save"), files.save, Key.Save, "content-save-outline")
        report = self._action(tr("Repor&t…"), self._report, "Ctrl+P", "file-chart-outline")
        take_in = self._window.import_table
        self.import_table = self._action(tr("&Import…"), take_in, "Ctrl+I", "import")
        self.import_table.setToolTip(
            tr("Import a parts list, a fault log, life data or an FMEA worksheet (Ctrl+I)")
        )
        self._tools.addActions([new, open_, self.import_table, save, report])
        self.recent = QMenu(tr("Open &recent"), self._window)
        self.recent.aboutToShow.connect(self._list_recent)
        examples = QMenu(tr("Open e&xample"), self._window)
        for example in EXAMPLES:
            examples.addAction(
                self._action(str(example.title), partial(files.open_example, example.key))
            )
        return [
            new,
            open_,
            self.recent,
            examples,
            RecoveryMenu(files, self._window),
            None,
            save,
            self._action(tr("Save &as…"), files.save_as, "Ctrl+Shift+S"),
            None,
            self.import_table,
            self._action(tr("Import &pasted cells…"), self._paste_table, "Ctrl+Shift+V"),
            self._action(tr("&Update from a table…"), partial(take_in, update=True)),
            self._action(tr("&Export machine table…"), files.export_table, None, "export"),
            None,
            report,
            None,
            self._action(tr("&Quit"), self._window.close, "Ctrl+Q"),
        ]

    def _paste_table(self) -> None:
        self._window.import_table(Pasted(QApplication.clipboard().text()))

    def _report(self) -> None:
        from reliability_gui.ui.report_dialog import show_report_dialog  # slow to import

        show_report_dialog(self._window.document, self._window)

    def _list_recent(self) -> None:
        files = self._window.files
        self.recent.clear()
        for path in files.recent:
            action(self.recent, str(path).replace("&", "&&"), partial(files.open, path))
        if not files.recent:
            self.recent.addAction(tr("No recent projects")).setEnabled(False)

    def _edit_items(self) -> list[QAction | None]:
        stack = self._window.document.undo_stack
        self.undo = self._action(tr("Undo"), stack.undo, "Ctrl+Z", "undo")
        self.redo = self._action(tr("Redo"), stack.redo, None, "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        for item, can in ((self.undo, stack.canUndoChanged), (self.redo, stack.canRedoChanged)):
            item.setIconText(item.text())
            item.setToolTip(f"{item.text()} ({item.shortcut().toString()})")
            item.setEnabled(False)
            can.connect(item.setEnabled)
        # These slots must not ask the stack anything: it also signals while it is being destroyed.
        stack.undoTextChanged.connect(self._name_undo)
        stack.redoTextChanged.connect(self._name_redo)
        self._tools.addSeparator()
        self._tools.addActions([self.undo, self.redo])
        return [self.undo, self.redo, None, *self._window.workbench.tree_panel.edit_actions]

    def _name_undo(self, step: str) -> None:
        self.undo.setText(tr("Undo {step}", step=step.replace("&", "&&")).strip())

    def _name_redo(self, step: str) -> None:
        self.redo.setText(tr("Redo {step}", step=step.replace("&", "&&")).strip())

    def _view_items(self) -> list[QAction | QMenu | None]:
        bench = self._window.workbench
        themes = QMenu(tr("&Colours"), self._window)
        group = QActionGroup(themes)
        for mode, text in (
            ("system", tr("As the system")),
            ("light", tr("Light")),
            ("dark", tr("Dark")),
        ):
            item = action(themes, text, partial(self._choose_theme, mode))
            item.setCheckable(True)
            item.setChecked(QSettings().value("theme", "system") == mode)
            group.addAction(item)
        return [
            *(
                self._action(tab.title, partial(bench.page, tab.key), f"Ctrl+{number}")
                for number, tab in enumerate(workspaces(), 1)
            ),
            None,
            self._action(tr("Go to the &tree"), bench.tree_panel.setFocus, "F6"),
            None,
            themes,
            language_menu(self._window),
        ]

    def _analyse_items(self) -> list[QAction | QMenu | None]:
        items: list[QAction | QMenu | None] = [
            self._action(tr("&Run"), self._run, "F5", "play"),
            self._action(tr("&Stop"), board.stop_all, "Shift+F5", "stop"),
            None,
        ]
        go = self._window.workbench.page
        for group in workspaces():
            if group.pages:
                menu = QMenu(group.title, self._window)
                for page in group.pages:
                    action(menu, page.title, partial(go, group.key, page.key))
                items.append(menu)
        return items

    def _help_items(self) -> list[QAction | None]:
        # A click on a tab leaves the focus in the tree, although the user has turned to the page.
        self._turned_from: QObject | None = None
        self._window.workbench.tabs.tabBarClicked.connect(self._turn_to_page)
        self._window.document.selection_changed.connect(self._turn_back)
        return [
            self._action(tr("Help on this &page"), self._help, "F1"),
            self._action(tr("&Manual"), self._manual),
            None,
            self._action(tr("&About"), self._about),
        ]

    def _turn_to_page(self) -> None:
        self._turned_from = self._window.focusWidget()

    def _turn_back(self) -> None:
        self._turned_from = None

    def _help(self) -> None:
        bench, focus = self._window.workbench, self._window.focusWidget()
        beside = (bench.tree_panel, bench.inspector)
        in_tree = focus is not None and any(part.isAncestorOf(focus) for part in beside)
        wants_tree = in_tree and focus is not self._turned_from
        self._manual("tree" if wants_tree else bench.page().help_page)

    def _manual(self, page: str | None = None) -> None:
        from reliability_gui.ui.manual import show_manual

        show_manual(self._window, page)

    def _run(self) -> None:
        commit_typing()
        self._window.workbench.page().run()

    def _choose_theme(self, mode: str) -> None:
        QSettings().setValue("theme", mode)
        self._window.follow_theme()

    def _follow(self) -> None:
        document = self._window.document
        study, hours = document.project.allocation, document.tree.root.run_time
        self.target.setText(_target_text(study, hours) if hours else "")

    def _about(self) -> None:
        text = tr(
            "SFMA Reliability Studio {version}\n\nReliability engineering on one machine tree. "
            "It works offline and sends nothing anywhere.",
            version=__version__,
        )
        box = file_dialogs.message_box(
            self._window, tr("About"), text, QMessageBox.StandardButton.Ok
        )
        box.setIconPixmap(self._window.windowIcon().pixmap(64))
        file_dialogs.ask(box)


def _target_text(study: AllocationStudy, hours: float) -> str:
    if study.target_kind is TargetKind.MTBF:
        return tr("Target MTBF {hours} h", hours=format_number(study.target_mtbf, 6))
    if study.target_kind is TargetKind.FAILURE_RATE:
        return tr("Target {rate} failures per million h", rate=format_number(study.target_rate, 6))
    return tr("Target {target} over {hours} h", target=exact(study.target), hours=exact(hours))
