"""The search box above the tree."""

import unicodedata
from bisect import bisect_left, bisect_right

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.tree import Tree
from reliability_gui.ui.document import Document


def _folded(text: str) -> str:
    # Chinese keyboards type full-width letters and digits.
    return unicodedata.normalize("NFKC", text).casefold()


def find_units(tree: Tree, query: str) -> list[int]:
    """The units, in tree order, whose code, name, part number and notes hold all the words."""
    words = _folded(query).split()
    if not words:
        return []
    texts = {u.id: _folded(f"{u.code} {u.name} {u.part_number} {u.notes}") for u in tree}
    for word in words:
        texts = {unit_id: text for unit_id, text in texts.items() if word in text}
    return list(texts)


class SearchBox(QLineEdit):
    """Selects the first match while the user types, and steps through the others."""

    matches_changed = Signal()
    left = Signal()  # the user wants the keyboard back in the tree

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.matches: list[int] = []
        self.setPlaceholderText(tr("Search code, name, part number"))
        self.setAccessibleName(tr("Search the machine"))
        self.setToolTip(tr("Enter or F3 goes to the next match, with Shift to the one before."))
        self.setClearButtonEnabled(True)
        self.textChanged.connect(self._search)
        document.opened.connect(self.clear)
        document.changed.connect(self._refresh)

    @property
    def tally(self) -> str:
        """Where the selection stands among the matches; empty without a search."""
        if not self.matches:
            return tr("No match") if self.text().strip() else ""
        count, current = format_number(len(self.matches)), self._document.selection[0]
        if current not in self.matches:
            return tr("{count} found", count=count)
        number = format_number(self.matches.index(current) + 1)
        return tr("{number} of {count}", number=number, count=count)

    def _refresh(self) -> None:
        self.matches = find_units(self._document.tree, self.text())
        self.matches_changed.emit()

    def _search(self) -> None:
        self._refresh()
        if self.matches:
            self._document.select(self.matches[:1])

    def next_match(self) -> None:
        self._step(forward=True)

    def previous_match(self) -> None:
        self._step(forward=False)

    def _step(self, forward: bool) -> None:
        if not self.matches:
            self.setFocus()
            return
        order = {unit_id: place for place, unit_id in enumerate(self._document.tree.units)}
        here = order[self._document.selection[0]]
        if forward:
            place = bisect_right(self.matches, here, key=order.__getitem__)
        else:
            place = bisect_left(self.matches, here, key=order.__getitem__) - 1
        self._document.select([self.matches[place % len(self.matches)]])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._step(forward=Qt.KeyboardModifier.ShiftModifier not in event.modifiers())
        elif event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.left.emit()
        elif event.key() == Qt.Key.Key_Down:
            self.left.emit()
        else:
            super().keyPressEvent(event)
