"""Draws the tree's cells with their marks, and edits them in place."""

from PySide6.QtCore import QAbstractItemModel, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPalette
from PySide6.QtWidgets import (
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeView,
    QWidget,
)

from reliability_gui.model.edits import set_field
from reliability_gui.model.messages import InputError
from reliability_gui.model.numbers import format_number
from reliability_gui.model.problems import Problem
from reliability_gui.model.unit import Unit
from reliability_gui.ui.answers import answers
from reliability_gui.ui.document import Document
from reliability_gui.ui.standing import paint_mark
from reliability_gui.ui.theme import icon
from reliability_gui.ui.tree.adapter import Index, TreeAdapter
from reliability_gui.ui.tree.columns import COLUMNS

_MARK = 14
_GAP = 4
_MATCH = QColor(240, 200, 40, 80)  # translucent, so that it suits light and dark alike


class UnitDelegate(QStyledItemDelegate):
    refused = Signal(str)
    too_narrow = Signal(int, int)  # a column, and the width that one of its numbers needs

    def __init__(self, document: Document, adapter: TreeAdapter, view: QTreeView) -> None:
        super().__init__(view)
        self._document, self._adapter, self._view = document, adapter, view
        self._problems: tuple[Problem, ...] = ()
        self._marks: dict[int, bool] = {}
        self.matches: set[int] = set()
        self.was_refused = False
        answers(document).arrived.connect(view.viewport().update)

    def marks(self) -> dict[int, bool]:
        """True for a unit with a problem, False for one with a problem somewhere below it."""
        problems = answers(self._document).problems()
        if problems is not self._problems:
            parents = self._document.tree.parents
            self._problems = problems
            self._marks = {problem.unit_id: True for problem in problems}
            for unit_id in list(self._marks):
                while (parent := parents.get(unit_id)) and parent.id not in self._marks:
                    unit_id = parent.id
                    self._marks[unit_id] = False
        return self._marks

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if mark := COLUMNS[index.column()].mark:
            primitive = QStyle.PrimitiveElement.PE_PanelItemViewItem
            self._view.style().drawPrimitive(primitive, option, painter, self._view)
            if (marked := self._unit(index)) and (standing := mark(self._document, marked)):
                paint_mark(painter, standing, QRectF(option.rect).center())
            return
        if index.column():
            needed = option.fontMetrics.horizontalAdvance(index.data() or "") + 2 * _GAP
            if needed > option.rect.width():
                self.too_narrow.emit(index.column(), needed)
        unit = None if index.column() else self._unit(index)
        if unit is not None and unit.id in self.matches:
            painter.fillRect(option.rect, _MATCH)
        if unit is None or (unit.quantity == 1 and unit.id not in self.marks()):
            super().paint(painter, option, index)
        else:
            self._paint_with_marks(painter, QStyleOptionViewItem(option), index, unit)

    def _paint_with_marks(
        self, painter: QPainter, option: QStyleOptionViewItem, index: Index, unit: Unit
    ) -> None:
        """The name gives way to the quantity and the mark, so that neither is ever cut off."""
        self.initStyleOption(option, index)
        style, metrics, mark = self._view.style(), option.fontMetrics, self.marks().get(unit.id)
        quantity = f"×{format_number(unit.quantity)}" if unit.quantity > 1 else ""
        room = style.subElementRect(QStyle.SubElement.SE_ItemViewItemText, option, self._view)
        room.setRight(option.rect.right() - (0 if mark is None else _MARK + _GAP))
        width = room.width() - metrics.horizontalAdvance(quantity) - 3 * _GAP
        option.text = metrics.elidedText(option.text, Qt.TextElideMode.ElideRight, width)
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, option, painter, self._view)
        selected = QStyle.StateFlag.State_Selected in option.state
        role = QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text
        painter.save()
        painter.setPen(option.palette.color(role))
        painter.drawText(
            room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, quantity
        )
        if mark is not None:
            box = QRect(room.right() + _GAP, room.center().y() - _MARK // 2 + 1, _MARK, _MARK)
            name = "alert" if mark else "circle-medium"
            icon(name, "warning").paint(painter, box)
        painter.restore()

    def _unit(self, index: Index) -> Unit | None:
        return self._document.tree.units.get(self._adapter.unit_id(index))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = COLUMNS[index.column()]
        self.was_refused = False
        if column.typing is None:
            return None  # type: ignore[return-value]  # Qt's way to say "not editable"
        editor = QLineEdit(parent)
        editor.setFrame(False)
        editor.setAlignment(column.alignment)
        editor.setAccessibleName(str(column.title))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if not editor.isModified():
            editor.setText(index.data(Qt.ItemDataRole.EditRole) or "")

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        typing, unit = COLUMNS[index.column()].typing, self._unit(index)
        self.was_refused = False
        if typing is None or unit is None or editor.text() == typing.show(unit):
            return
        try:
            value = typing.read(editor.text())
            project = set_field(self._document.project, [unit.id], typing.field, value)
        except InputError as error:
            self.was_refused = True
            self.refused.emit(str(error))
        else:
            self._document.edit(str(typing.undo_text), project)
