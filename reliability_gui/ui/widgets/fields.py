"""The fields of a form. Each shows one value and reads it back."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.numbers import exact, parse_integer, parse_number, parse_share


class _Mixed:
    """Stands for the differing values of several selected units."""


MIXED = _Mixed()


def common(values: Iterable[Any]) -> Any:
    """The one value that all have, or `MIXED`."""
    first, *others = values
    return first if all(other == first for other in others) else MIXED


def commit_typing() -> None:
    """Takes in what is being typed, as leaving the field would. Call before saving or running."""
    widget = QApplication.focusWidget()
    if isinstance(widget, LineEdit | _NotesEdit):
        widget.commit()
    elif isinstance(widget, QLineEdit | QPlainTextEdit):  # a cell's editor commits on leaving
        widget.clearFocus()


class LineEdit(QLineEdit):
    """Sends `committed` on Enter or on leaving, if the text was changed. Escape takes it back."""

    committed = Signal()

    def __init__(self, numeric: bool = False) -> None:
        super().__init__()
        self._shown = ""
        if numeric:
            self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setMinimumWidth(60)
        self.editingFinished.connect(self.commit)

    def display(self, text: str) -> None:
        self._shown = text
        self.setText(text)
        if not self.hasFocus():  # after Enter, more typing goes on from the end
            self.setCursorPosition(0)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.committed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.display(self._shown)
            self.committed.emit()
        else:
            super().keyPressEvent(event)

    def event(self, event: Any) -> bool:
        # With nothing being typed, Undo and Redo belong to the project, not to this text.
        if event.type() == event.Type.ShortcutOverride and not self.isModified():
            control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if control and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y):
                event.ignore()
                return False
        return super().event(event)


class ComboBox(QComboBox):
    """A drop-down that a passing mouse wheel does not change, and that does not widen a form."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(5)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


class Field(QObject):
    """`key` names the value, `tip` explains it, and `unit` stands after it."""

    edited = Signal()
    typed = Signal()  # a key was pressed, and the entry is not finished
    wide = False  # takes the whole row, under its label
    labels_itself = False

    def __init__(self, key: str, title: str, tip: str, widget: QWidget, unit: str = "") -> None:
        super().__init__()
        self.key, self.title, self.tip, self.unit, self.widget = key, title, tip, unit, widget
        widget.setObjectName(key)
        widget.setAccessibleName(title)

    def grid(self) -> QGridLayout | None:
        """A wide field's own `field_grid`, if it has one, for the form to line up with its own."""
        return None

    def read(self) -> Any:
        """The value as entered; raises `InputError`. `MIXED` means nothing was entered."""
        raise NotImplementedError

    def display(self, value: Any) -> None:
        raise NotImplementedError


class TextField(Field):
    """One line of text. With `parse` and `spell`, any value that has a spelling."""

    def __init__(
        self,
        key: str,
        title: str,
        tip: str,
        *,
        unit: str = "",
        placeholder: str = "",
        parse: Callable[[str], Any] = str.strip,
        spell: Callable[[Any], str] = str,
        numeric: bool = False,
    ) -> None:
        self.editor = LineEdit(numeric)
        super().__init__(key, title, tip, self.editor, unit)
        self._parse, self._spell, self._mixed = parse, spell, False
        self.set_placeholder(placeholder)
        self.editor.committed.connect(self.edited)
        self.editor.textEdited.connect(self.typed)

    def set_placeholder(self, text: str) -> None:
        """What a blank stands for, shown dimmed."""
        self._placeholder = text
        self.editor.setPlaceholderText(tr("(mixed)") if self._mixed else text)

    def read(self) -> Any:
        text = self.editor.text()
        untouched = self._mixed and not text and not self.editor.isUndoAvailable()
        return MIXED if untouched else self._parse(text)

    def display(self, value: Any) -> None:
        self._mixed = value is MIXED
        self.editor.display("" if value is None or self._mixed else self._spell(value))
        self.set_placeholder(self._placeholder)


class NumberField(TextField):
    """A number. Blank reads as `blank` if the field is `optional`. The model holds the limits.

    A `share` is from 0 to 1, and may be typed as 96% too. `digits` limits those that are shown.
    """

    def __init__(
        self,
        key: str,
        title: str,
        tip: str,
        *,
        unit: str = "",
        placeholder: str = "",
        whole: bool = False,
        share: bool = False,
        optional: bool = False,
        blank: float | None = None,
        digits: int | None = None,
    ) -> None:
        def parse(text: str) -> float | None:
            if unit == "%":
                text = text.strip().rstrip("%％")
            if text.strip():
                return (parse_integer if whole else parse_share if share else parse_number)(text)
            if optional:
                return blank
            raise InputError(Message("A value is needed here."))

        super().__init__(
            key,
            title,
            tip,
            unit=unit,
            placeholder=placeholder,
            parse=parse,
            spell=(lambda value: exact(float(f"{value:.{digits}g}"))) if digits else exact,
            numeric=True,
        )


class ChoiceField(Field):
    """One of several (value, label) choices."""

    def __init__(
        self,
        key: str,
        title: str,
        tip: str,
        choices: Iterable[tuple[Any, object]],
        wide: bool = False,
    ) -> None:
        self.editor = ComboBox()
        super().__init__(key, title, tip, self.editor)
        self.wide = wide
        self._values: list[Any] = []
        self._value: Any = None
        self.set_choices(choices)
        self.editor.activated.connect(self.edited)

    def set_choices(self, choices: Iterable[tuple[Any, object]]) -> None:
        pairs = list(choices)
        self._values = [value for value, _ in pairs]
        self.editor.clear()
        self.editor.addItems([str(text) for _, text in pairs])
        self.display(self._value)

    def read(self) -> Any:
        index = self.editor.currentIndex()
        self._value = self._values[index] if index >= 0 else MIXED
        return self._value

    def display(self, value: Any) -> None:
        self._value = value
        self.editor.setPlaceholderText(tr("(mixed)") if value is MIXED else "")
        self.editor.setCurrentIndex(self._values.index(value) if value in self._values else -1)


class CheckField(Field):
    wide = True
    labels_itself = True

    def __init__(self, key: str, title: str, tip: str) -> None:
        self.editor = QCheckBox(title)
        super().__init__(key, title, tip, self.editor)
        self.editor.clicked.connect(self.edited)

    def read(self) -> bool:
        self.editor.setTristate(False)
        return self.editor.isChecked()

    def display(self, value: Any) -> None:
        if value is MIXED:
            self.editor.setCheckState(Qt.CheckState.PartiallyChecked)
        else:
            self.editor.setTristate(False)
            self.editor.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)


class _NotesEdit(QPlainTextEdit):
    committed = Signal()

    def commit(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self.committed.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.commit()


class NotesField(Field):
    """Several lines of text."""

    wide = True

    def __init__(self, key: str, title: str, tip: str, lines: int = 3) -> None:
        self.editor = _NotesEdit()
        super().__init__(key, title, tip, self.editor)
        self.editor.setTabChangesFocus(True)
        self.editor.setFixedHeight(lines * self.editor.fontMetrics().lineSpacing() + 12)
        self.editor.committed.connect(self.edited)

    def read(self) -> str:
        return self.editor.toPlainText()

    def display(self, value: Any) -> None:
        self.editor.setPlaceholderText(tr("(mixed)") if value is MIXED else "")
        self.editor.setPlainText("" if value is MIXED else value)
