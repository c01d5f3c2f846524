"""The tree that a parts list will become, drawn in the preview."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTreeView

from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number, format_probability
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.ui.widgets.basics import tooltip
from reliability_gui.ui.widgets.table_base import ALIGN, DISPLAY, LEFT, RIGHT, ROOT, TIP, Index

_UNFOLDED_UNITS = 2000


def _life(unit: Unit) -> str:
    if unit.life is not None:
        return format_number(unit.life.as_life().mean_value())
    return "" if unit.reliability is None else f"R = {format_probability(unit.reliability)}"


class _Units(QAbstractItemModel):
    def __init__(self, parent: QTreeView) -> None:
        super().__init__(parent)
        self.tree: Tree | None = None
        self._titles = (tr("Unit"), tr("Level"), tr("Qty"), tr("Mean life (h)"))

    def _below(self, parent: Index) -> tuple[Unit, ...]:
        if self.tree is None or parent.column() > 0:
            return ()
        return self.tree[parent.internalId()].children if parent.isValid() else (self.tree.root,)

    def index(self, row: int, column: int, parent: Index = ROOT) -> QModelIndex:
        units = self._below(parent)
        return self.createIndex(row, column, units[row].id) if 0 <= row < len(units) else ROOT

    def parent(self, index: Index = ROOT) -> QModelIndex:  # type: ignore[override]
        if self.tree is None or (above := self.tree.parents.get(index.internalId())) is None:
            return ROOT
        return self.createIndex(self.tree.rows[above.id], 0, above.id)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self._below(parent))

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        return self._titles[section] if role == DISPLAY else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == ALIGN:
            return RIGHT if index.column() > 1 else LEFT
        if self.tree is None or role not in (DISPLAY, TIP):
            return None
        unit = self.tree[index.internalId()]
        if role == TIP:
            parts = (unit.title, unit.part_number, str(unit.life or ""), unit.notes[:1000])
            return tooltip("\n".join(filter(None, parts)))
        quantity = format_number(unit.quantity)
        return (excerpt(unit.title, 100), str(unit.level.label), quantity, _life(unit))[
            index.column()
        ]


class TreePreview(QTreeView):
    def __init__(self) -> None:
        super().__init__(uniformRowHeights=True, indentation=14)
        self._units = _Units(self)
        self.setModel(self._units)
        self.setAccessibleName(tr("The tree that will result"))
        header = self.header()
        header.setStretchLastSection(False)
        header.setResizeContentsPrecision(50)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def show_machine(self, machine: Unit | None) -> None:
        position = self.verticalScrollBar().value()
        self._units.beginResetModel()
        tree = self._units.tree = Tree(machine) if machine else None
        self._units.endResetModel()
        if tree is not None and len(tree) <= _UNFOLDED_UNITS:
            self.expandAll()
        else:
            self.expand(self._units.index(0, 0))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(position)
