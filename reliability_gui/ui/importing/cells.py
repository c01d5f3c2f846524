"""The cells of the table being imported, with a drop-down above each column."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from reliability_gui.files.tables.grid import cell_text, column_letter
from reliability_gui.files.tables.layout import column_of
from reliability_gui.files.tables.schema import Schema
from reliability_gui.model.messages import Message, excerpt, tr
from reliability_gui.ui.importing.column_chooser import ColumnChooser, column_entries
from reliability_gui.ui.importing.preview import Preview
from reliability_gui.ui.theme import theme
from reliability_gui.ui.widgets.basics import tooltip

MOST_COLUMNS = 200
_WIDEST = 220
_ROOT = QModelIndex()
Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.preview = Preview()
        self.faults: dict[tuple[int, int | None], Message] = {}

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.preview.grid.rows) if self.preview.grid and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else min(self.preview.width, MOST_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.DisplayRole:
            if orientation is Qt.Orientation.Vertical:
                return section + 1
            header = self.preview.layout.header(section) if self.preview.layout else ""
            return " ".join([column_letter(section), *excerpt(header).split()])
        if role == Role.TextAlignmentRole and orientation is Qt.Orientation.Horizontal:
            return Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        grid, layout = self.preview.grid, self.preview.layout
        if grid is None or layout is None:
            return None
        row, column, cells = index.row() + 1, index.column(), grid.rows[index.row()]
        text = cell_text(cells[column]) if column < len(cells) else ""
        fault = self.faults.get((row, column)) or self.faults.get((row, None))
        if role == Role.DisplayRole:
            return excerpt(text, 200)
        if role == Role.ToolTipRole:
            return tooltip(str(fault or self.preview.left_out.get(row) or text[:1000]))
        if role == Role.ForegroundRole:
            unread = row < layout.header_row or row in self.preview.left_out
            return theme.colour("muted") if unread or column not in layout.keys else None
        if role == Role.BackgroundRole and fault:
            return theme.colour("error_fill")
        if role == Role.FontRole:
            font = QFont()
            font.setBold(layout.header_row <= row <= layout.last_row)
            font.setStrikeOut(row in self.preview.left_out)
            return font
        return None


def _faults(preview: Preview) -> dict[tuple[int, int | None], Message]:
    """The causes of the problems, by row number and column index as far as they name them."""
    columns = {key: i for i, key in reversed(preview.layout.keys.items())} if preview.layout else {}
    return {
        (error.place.row, columns.get(error.place.field or "")): error.message
        for error in preview.problems
        if error.place.row is not None
    }


class CellsView(QTableView):
    assigned = Signal(int, object)  # a column's index, and its key or None

    def __init__(self) -> None:
        super().__init__()
        self.choosers: list[ColumnChooser] = []
        self._schema: Schema | None = None
        self._entries = QStandardItemModel(self)
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName(tr("Cells of the table"))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        line = self.fontMetrics().height()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(line + 7)
        header = self.horizontalHeader()
        header.setFixedHeight(2 * line + 18)
        header.setSectionsClickable(False)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.setHighlightSections(False)
        header.sectionResized.connect(self._place_choosers)
        header.geometriesChanged.connect(self._place_choosers)

    def show_preview(self, preview: Preview) -> None:
        new_cells = preview.grid is not self._cells.preview.grid
        if new_cells:
            self._cells.beginResetModel()
        self._cells.preview, self._cells.faults = preview, _faults(preview)
        if preview.importer and preview.importer.schema is not self._schema:
            self._schema = preview.importer.schema
            self._entries = column_entries(self._schema, self)
        if new_cells:
            self._cells.endResetModel()
        self._show_choosers(preview.layout.keys if preview.layout else {}, new_cells)
        self.viewport().update()
        if self._cells.faults:
            row, column = next(iter(self._cells.faults))
            self.scrollTo(self._cells.index(row - 1, column or max(0, self.columnAt(0))))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._place_choosers()

    def focusNextPrevChild(self, forward: bool) -> bool:
        moved = super().focusNextPrevChild(forward)
        focused = self.window().focusWidget()
        if isinstance(focused, ColumnChooser) and focused in self.choosers:
            self.scrollTo(self._cells.index(max(0, self.rowAt(0)), self.choosers.index(focused)))
        return moved

    def _show_choosers(self, keys: dict[int, str], new_cells: bool) -> None:
        count = self._cells.columnCount()
        while len(self.choosers) < count:
            self._add_chooser()
        for index, chooser in enumerate(self.choosers):
            chooser.setVisible(index < count)
            chooser.setModel(self._entries)
            chooser.setCurrentIndex(max(0, chooser.findData(keys.get(index, ""))))
            needed = chooser.fontMetrics().horizontalAdvance(chooser.currentText()) + 42
            width = self._needed_width(index) if new_cells else self.columnWidth(index)
            self.setColumnWidth(index, max(needed, width))
        self._place_choosers()

    def _needed_width(self, index: int) -> int:
        """For the header and the first rows below it. A title above them widens no column."""
        grid, layout = self._cells.preview.grid, self._cells.preview.layout
        top = max(0, layout.header_row - 1) if layout else 0
        cells = column_of(grid.rows[top : top + 30], index) if grid else ()
        widths = (self.fontMetrics().horizontalAdvance(excerpt(cell_text(c))) for c in cells)
        return min(max(widths, default=0) + 14, _WIDEST)

    def _add_chooser(self) -> None:
        index, chooser = len(self.choosers), ColumnChooser()
        chooser.setParent(self.horizontalHeader().viewport())
        purpose = tr("What column {letter} holds", letter=column_letter(index))
        chooser.setToolTip(purpose)
        chooser.setAccessibleName(purpose)
        chooser.activated.connect(lambda: self.assigned.emit(index, chooser.currentData() or None))
        self.setTabOrder(self.choosers[-1] if self.choosers else self, chooser)
        self.choosers.append(chooser)

    def _place_choosers(self) -> None:
        header, top = self.horizontalHeader(), self.fontMetrics().height() + 4
        for index, chooser in enumerate(self.choosers):
            left, width = header.sectionViewportPosition(index), header.sectionSize(index)
            chooser.setGeometry(left + 2, top, width - 5, header.height() - top - 3)
