"""New, open, save and export, with the recent files and the prompt before losing work."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from reliability_gui.files.examples import open_example
from reliability_gui.files.project_file import (
    BACKUP_ENDING,
    Opened,
    backup_of,
    read_project,
    write_project,
)
from reliability_gui.model.messages import InputError, join_sentences, tr
from reliability_gui.model.project import Project, new_project
from reliability_gui.ui import file_questions
from reliability_gui.ui.document import Document
from reliability_gui.ui.file_questions import Button
from reliability_gui.ui.file_watch import FileWatch, digest_on_disk
from reliability_gui.ui.jobs import board
from reliability_gui.ui.locks import ProjectLock
from reliability_gui.ui.recovery import Autosave, Slot, abandoned
from reliability_gui.ui.widgets import file_dialogs
from reliability_gui.ui.widgets.fields import commit_typing

FIRST_EXAMPLE = "gear-grinder"
_MOST_RECENT = 10


class ProjectFiles(QObject):
    """The public methods ask what they must, report what fails, and say whether they got done."""

    renamed = Signal()

    def __init__(
        self, document: Document, window: QWidget, import_table: Callable[[Path], bool]
    ) -> None:
        super().__init__(window)
        self._document, self._window, self._import_table = document, window, import_table
        self._lock: ProjectLock | None = None
        self.autosave = Autosave(document, self)
        self.watch = FileWatch(document, self)
        self.watch.found.connect(self._compare)
        self._mentioned: str | None = None  # the state of the file that the user knows about

    @property
    def name(self) -> str:
        document = self._document
        return document.path.stem if document.path else document.tree.root.name or tr("Untitled")

    @property
    def recent(self) -> list[Path]:
        names = QSettings().value("recent") or []
        return [Path(name) for name in ([names] if isinstance(names, str) else names)]

    def open_first(self, path: Path | None) -> None:
        """What the window shows when it starts."""
        if path is None:
            path = next((last for last in self.recent[:1] if _is_free(last)), None)
        if path is None or not self.open(path):
            self.open_example(FIRST_EXAMPLE)

    def new(self) -> None:
        if self.may_leave():
            self._show(new_project())

    def open_example(self, key: str) -> None:
        if self.may_leave():
            example = open_example(key)
            self._show(example.project, None, example.view)

    def open(self, path: Path | None = None) -> bool:
        """Opens a project. Any other file is handed on as a table to import."""
        path = path or self._ask_path()
        if path is None:
            return False
        if path.name.lower().endswith(f".sfma{BACKUP_ENDING}"):
            return self.may_leave() and self._open_copy(path)
        if path.suffix.lower() != ".sfma":
            return self._import_table(path)
        return self.may_leave() and self._open_project(path.absolute())

    def _ask_path(self) -> Path | None:
        from reliability_gui.files.tables.reader import TABLE_ENDINGS  # slow to import

        kinds = {
            ".sfma": tr("Project"),
            TABLE_ENDINGS: tr("Tables"),
            BACKUP_ENDING: tr("Previous save of a project"),
        }
        return file_dialogs.ask_open_path(self._window, tr("Open"), kinds)

    @property
    def backup(self) -> Path | None:
        """The previous save of the open project, if there is one."""
        path = self._document.path
        return backup_of(path) if path and os.access(backup_of(path), os.R_OK) else None

    def open_backup(self) -> bool:
        path = self.backup
        # Read first: saving the open project on the way out replaces the backup.
        opened = self._read(path) if path else None
        if opened is None or not self.may_leave():
            return False
        self._show_copy(opened)
        return True

    def offer_recovery(self) -> None:
        """Asks about the work that a crash left, newest first, until some is recovered."""
        for slot in abandoned():
            if slot.discarded or not slot.claim():
                continue
            answer = file_questions.recover(self._window, slot)
            if answer == Button.Open and self.recover(slot):
                return
            slot.set_discarded(answer == Button.Discard)
            slot.lock.unlock()

    def recover(self, slot: Slot) -> bool:
        """Opens autosaved work as unsaved changes to the file that it came from."""
        opened = self._read(slot.file) if slot.claim() else None
        if opened is None or not self.may_leave():
            slot.lock.unlock()
            return False
        origin = slot.origin
        self._show(opened.project, Path(origin.path) if origin.path else None, opened.view)
        self.autosave.digest = origin.digest
        self._document.undo_stack.resetClean()
        self.autosave.adopt(slot)
        self._report([tr("The work has been recovered. Save it to keep it.")])
        return True

    def start_with(self, project: Project) -> bool:
        """Opens a project that was made from a table."""
        if not self.may_leave():
            return False
        self._show(project)
        self._document.undo_stack.resetClean()  # it is in no project file yet
        return True

    def save(self) -> bool:
        return self.save_as(self._document.path)

    def save_as(self, path: Path | None = None) -> bool:
        commit_typing()
        kinds = {".sfma": tr("Project")}
        while path := path or file_dialogs.ask_save_path(
            self._window, tr("Save as"), self.name, kinds
        ):
            answer = self._may_replace(path := path.absolute())
            if answer == Button.Yes:
                try:
                    self._write(path)
                    return True
                except InputError as error:
                    self.autosave.save()
                    if not file_questions.save_elsewhere(self._window, error):
                        return False
            elif answer != Button.Save:
                return False
            path = None
        return False

    def export_table(self) -> None:
        from reliability_gui.files.machine import save_machine

        commit_typing()

        def write(path: Path) -> None:
            self._report(save_machine(path, self._document.project))

        file_dialogs.export(self._window, self.name, file_dialogs.table_kinds(), write)

    def may_leave(self) -> bool:
        """Whether the project is saved, or the user has agreed to lose the changes."""
        commit_typing()
        if not self._document.modified:
            return True
        button = QMessageBox.StandardButton
        question = tr("Save the changes to “{name}”?", name=self.name)
        buttons = button.Save | button.Discard | button.Cancel
        box = file_dialogs.message_box(self._window, tr("Unsaved changes"), question, buttons)
        box.setDefaultButton(button.Save)
        answer = file_dialogs.ask(box)
        return answer == button.Discard or (answer == button.Save and self.save())

    def close(self) -> None:
        """Call once the user may leave."""
        self.watch.stop()
        self.autosave.close()
        self._hold(None)

    def _read(self, path: Path) -> Opened | None:
        try:
            return read_project(path)
        except InputError as error:
            title, backup = tr("The file was not opened"), backup_of(path)
            if not os.access(backup, os.R_OK):
                file_dialogs.complain(self._window, title, error)
            elif file_questions.open_backup(self._window, title, error):
                self._open_copy(backup)
            return None

    def _open_project(self, path: Path) -> bool:
        before = self._document.project
        if (opened := self._read(path)) is None:
            return self._document.project is not before  # its backup may have been opened
        lock = ProjectLock(path)
        if computer := lock.take():
            answer = file_questions.open_in_use(self._window, path, computer)
            if answer == Button.Open:
                self._show_copy(opened)
            if answer != Button.Ignore:
                return answer == Button.Open
            lock.take_over()
        lock.release()
        self._show(opened.project, path, opened.view)
        self._note_file(path, opened.digest)
        self._report(opened.warnings)
        return True

    def _open_copy(self, path: Path) -> bool:
        if opened := self._read(path):
            self._show_copy(opened)
        return opened is not None

    def _show_copy(self, opened: Opened) -> None:
        self._show(opened.project, None, opened.view)
        self._document.undo_stack.resetClean()
        self._report([tr("This is a copy. Saving it asks for a file name."), *opened.warnings])

    def _may_replace(self, path: Path) -> int:
        """Yes, Save for another name, or Cancel."""
        if self._is_open(path):
            if digest_on_disk(path) not in (None, self.autosave.digest):
                return file_questions.replace_changed(self._window, path)
            return Button.Yes
        lock = ProjectLock(path)
        computer = lock.take()
        lock.release()
        if computer:
            return file_questions.replace_in_use(self._window, path, computer)
        return Button.Yes

    def _is_open(self, path: Path) -> bool:
        own = self._document.path
        return own is not None and os.path.realpath(own) == os.path.realpath(path)

    def _compare(self, found: str | None) -> None:
        """Tells the user, once, that the file is no longer what was opened or saved."""
        document, path = self._document, self._document.path
        if path is None or (found or "") in (self.autosave.digest, self._mentioned):
            return
        if QApplication.activeModalWidget():
            return  # closing that dialog activates the window, which looks again
        self._mentioned = found or ""
        commit_typing()
        if found is None:
            text = tr("{path} can no longer be read. Save the project to keep it.", path=path)
            self._report([text])
        elif file_questions.reload(self._window, path, document.modified) and self._reload(path):
            return
        document.undo_stack.resetClean()  # this version is now in no file
        self.autosave.schedule()

    def _reload(self, path: Path) -> bool:
        kept = not self._document.modified or self.autosave.set_aside() or self.may_leave()
        return kept and self._open_project(path)

    def _report(self, warnings: Iterable[object]) -> None:
        self._document.status.emit(join_sentences(*warnings))

    def _write(self, path: Path) -> None:
        document = self._document
        self.watch.stop()
        document.remember("selection", list(document.selection))
        # Saving twice over must not push the last different version out of the backup.
        differs = document.modified or digest_on_disk(path) != self.autosave.digest
        saved = write_project(path, document.project, document.view, backup=differs)
        document.path = path
        document.undo_stack.setClean()
        self.autosave.forget()
        self._hold(path)
        self._note_file(path, saved.digest)
        self._report([tr("Saved to {path}", path=path), *saved.warnings])
        self.renamed.emit()

    def _note_file(self, path: Path, digest: str) -> None:
        self.autosave.digest = digest
        others = [other for other in self.recent if other != path]
        QSettings().setValue("recent", [str(each) for each in [path, *others][:_MOST_RECENT]])

    def _hold(self, path: Path | None) -> None:
        self.watch.stop()
        self._mentioned = None
        if self._lock:
            self._lock.release()
        self._lock = ProjectLock(path) if path else None
        if self._lock:
            self._lock.take()

    def _show(
        self, project: Project, path: Path | None = None, view: dict[str, object] | None = None
    ) -> None:
        board.stop_all()
        self.autosave.forget()
        self.autosave.digest = ""
        self._hold(path)
        self._document.open(project, path, view)


def _is_free(path: Path) -> bool:
    """Whether the file is there and no other window has it."""
    lock = ProjectLock(path)
    free = os.access(path, os.R_OK) and not lock.take()
    lock.release()
    return free
