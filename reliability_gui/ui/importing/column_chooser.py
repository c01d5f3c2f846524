"""The drop-down above a column of the preview: its entries in groups, under a search box."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QListView

from reliability_gui.files.tables.schema import Column, Schema
from reliability_gui.model.messages import Message, tr
from reliability_gui.ui.widgets.basics import column
from reliability_gui.ui.widgets.fields import ComboBox
from reliability_gui.ui.widgets.grid_columns import folded

KEY, WORDS = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
_VISIBLE_ROWS = 18
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def column_entries(schema: Schema, parent: QObject) -> QStandardItemModel:
    """One list for all the drop-downs of a table. A group's heading has no key."""
    model = QStandardItemModel(parent)
    model.appendRow(_entry(tr("(leave out)"), "", ()))
    groups: dict[Message | None, list[Column]] = {None: []}
    for each in schema.columns:
        groups.setdefault(each.group, []).append(each)
    for group, columns in groups.items():
        if group is not None:
            heading = QStandardItem(str(group))
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            model.appendRow(heading)
        for each in columns:
            words = (each.key, each.label.source, *each.aliases)
            model.appendRow(_entry(str(each.label), each.key, words))
    return model


def _entry(text: str, key: str, words: tuple[str, ...]) -> QStandardItem:
    item = QStandardItem(text)
    item.setData(key, KEY)
    item.setData(folded("\n".join((text, *words))), WORDS)
    return item


class ColumnChooser(ComboBox):
    """The search finds an entry by its label, and by any header that is known for it."""

    def __init__(self) -> None:
        super().__init__()
        self._popup = QFrame(self, Qt.WindowType.Popup)
        self._popup.setFrameShape(QFrame.Shape.StyledPanel)
        self.search = QLineEdit(placeholderText=tr("Search"))
        self.search.setAccessibleName(tr("Search"))
        self._list = QListView()
        self._list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self._popup.setLayout(column(self.search, self._list, spacing=2, margin=2))
        self.search.textChanged.connect(self._narrow)
        self._list.clicked.connect(self._take)
        for widget in (self.search, self._list):
            widget.installEventFilter(self)

    def view(self) -> QListView:
        return self._list

    def showPopup(self) -> None:
        self._list.setModel(self.model())
        self.search.clear()
        self._narrow("")
        self._list.setCurrentIndex(self.model().index(self.currentIndex(), 0))
        rows = min(self.count(), _VISIBLE_ROWS) * self._list.sizeHintForRow(0)
        width = max(self.width(), self._list.sizeHintForColumn(0) + 36)
        self._popup.resize(width, rows + self.search.sizeHint().height() + 14)
        corner, room = self.mapToGlobal(self.rect().bottomLeft()), self.screen().availableGeometry()
        left = min(corner.x(), room.right() - width)
        self._popup.move(left, min(corner.y(), room.bottom() - self._popup.height()))
        self._popup.show()
        self.search.setFocus()

    def hidePopup(self) -> None:
        self._popup.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keys that move in the list and choose from it work from the search box too."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in _ENTER_KEYS:
            self._take(self._list.currentIndex())
            return True
        if event.key() in _LIST_KEYS and watched is self.search:
            QApplication.sendEvent(self._list, event)
            return True
        return False

    def _take(self, index: QModelIndex) -> None:
        if index.data(KEY) is not None and not self._list.isRowHidden(index.row()):
            self.hidePopup()
            self.setCurrentIndex(index.row())
            self.activated.emit(index.row())

    def _narrow(self, text: str) -> None:
        wanted, heading, found = folded(text), None, []
        for row in range(self.count()):
            words = self.itemData(row, WORDS)
            self._list.setRowHidden(row, words is None or wanted not in words)
            if words is None:
                heading = row
            elif wanted in words:
                found.append(row)
                if heading is not None:
                    self._list.setRowHidden(heading, False)
        if wanted and found:
            best = min(found, key=lambda row: not folded(self.itemText(row)).startswith(wanted))
            self._list.setCurrentIndex(self.model().index(best, 0))
