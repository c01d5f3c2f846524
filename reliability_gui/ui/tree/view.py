"""The tree view: keeps selection, folding and scroll in step with the document, and drags."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from uuid import uuid4

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QMimeData,
    QModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QDrag, QDragMoveEvent, QDropEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTreeView, QWidget

from reliability_gui.model.edits import Slot, check_levels, check_move
from reliability_gui.model.messages import InputError, tr
from reliability_gui.model.unit import Unit
from reliability_gui.ui.document import Document
from reliability_gui.ui.tree.adapter import DRAG_TYPE, TreeAdapter, runs
from reliability_gui.ui.tree.columns import COLUMNS
from reliability_gui.ui.tree.delegate import UnitDelegate
from reliability_gui.ui.tree.shown_columns import ShownColumns

_FIRST_ROWS = 30  # how many rows a project without saved folding opens to
_Command = QItemSelectionModel.SelectionFlag
_Drop = QTreeView.DropIndicatorPosition
_Hint = QAbstractItemDelegate.EndEditHint
_TAB_STEPS = {_Hint.EditNextItem: 1, _Hint.EditPreviousItem: -1}


class MachineView(QTreeView):
    dropped = Signal(object, bool)  # the selection was dropped on a Slot; whether to copy it

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._open: set[int] = set()  # ids of deleted units stay, so that undo reopens them
        self._following = False
        self._selected: tuple[int, ...] = ()
        self._just_opened = False
        self._drag_token = b""
        self.adapter = TreeAdapter(document, self)
        self.delegate = UnitDelegate(document, self.adapter, self)
        self.setModel(self.adapter)
        self.setItemDelegate(self.delegate)
        self._configure()
        self.shown_columns = ShownColumns(document, self)
        self._restore()
        self.delegate.too_narrow.connect(self._widen, Qt.ConnectionType.QueuedConnection)
        self.expanded.connect(self._note_fold)
        self.collapsed.connect(self._note_fold)
        self.verticalScrollBar().valueChanged.connect(self._note_scroll)
        self.selectionModel().selectionChanged.connect(self._tell_selection)
        self.selectionModel().currentChanged.connect(self._tell_selection)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self._follow_change)
        document.selection_changed.connect(self._follow_selection)

    def _configure(self) -> None:
        self.setAccessibleName(tr("Machine tree"))
        self.setUniformRowHeights(True)
        self.setIndentation(12)
        self.setAllColumnsShowFocus(True)
        self.setExpandsOnDoubleClick(False)
        self.setSelectionMode(QTreeView.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QTreeView.EditTrigger.DoubleClicked)
        self.setDragDropMode(QTreeView.DragDropMode.DragDrop)
        self.setDefaultDropAction(Qt.DropAction.MoveAction)
        self.setAutoExpandDelay(700)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        for section, column in enumerate(COLUMNS):
            if column.sample:
                widths = map(
                    self.fontMetrics().horizontalAdvance, (column.sample, str(column.title))
                )
                header.resizeSection(section, max(widths) + 10)
            else:
                header.setSectionResizeMode(section, QHeaderView.ResizeMode.Stretch)

    def _widen(self, section: int, width: int) -> None:
        self.setColumnWidth(section, max(width, self.columnWidth(section)))

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """What happens to the view in here is not the user's doing, and is not passed on."""
        before, self._following = self._following, True
        try:
            yield
        finally:
            self._following = before

    def _start_afresh(self) -> None:
        with self._quietly():
            self.adapter.rebuild()
        self._restore()
        self._just_opened = True

    def _restore(self) -> None:
        document = self._document
        saved = document.recall("tree.open", [0])
        first = saved == [0]
        self._open = _first_folding(document.tree.root) if first else set(_integers(saved))
        with self._quietly():
            self._reopen([document.tree.root])
            self._show_selection(reveal=first)
        if not first:
            self._restore_scroll()

    def _restore_scroll(self) -> None:
        row = self._document.recall("tree.scroll", 0)
        with self._quietly():
            self.executeDelayedItemsLayout()
            self.verticalScrollBar().setValue(max(0, min(row, len(self._document.tree))))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous() and "tree.scroll" in self._document.view:
            self._restore_scroll()  # only now is it known how far the view can scroll

    def _follow_change(self) -> None:
        if self._just_opened:
            self._just_opened = False
            return
        document, row = self._document, self.verticalScrollBar().value()
        with self._quietly():
            branches = self.adapter.follow()
            if branches:
                self._reopen(branches)
                self.executeDelayedItemsLayout()
                self.verticalScrollBar().setValue(row)
            if branches or document.selection != self._selected:
                line = {document.current.id, *_ids(document.tree.ancestors(document.current.id))}
                moved = not line.isdisjoint(_ids(branches))
                self._show_selection(reveal=moved or document.selection != self._selected)
        self._note_scroll()

    def _follow_selection(self) -> None:
        if self._document.selection != self._selected:
            with self._quietly():
                self._show_selection(reveal=True)
            self._note_scroll()

    def _show_selection(self, reveal: bool) -> None:
        tree, adapter = self._document.tree, self.adapter
        self._selected = self._document.selection
        current = adapter.index_of(self._selected[0])
        selection = QItemSelection()
        for first, last in self._selected_runs():
            selection.select(adapter.index_of(first), adapter.index_of(last, len(COLUMNS) - 1))
        self.setAutoScroll(False)  # or Qt would unfold the way to the current row
        self.selectionModel().setCurrentIndex(current, _Command.NoUpdate)
        self.selectionModel().select(selection, _Command.ClearAndSelect)
        self.setAutoScroll(True)
        if reveal:
            closed = [u for u in tree.ancestors(self._selected[0]) if u.id not in self._open]
            if closed:
                self._set_folding(self._open.union(_ids(closed)))
            self.scrollTo(current)

    def _selected_runs(self) -> Iterator[tuple[int, int]]:
        """The ids at both ends of each block of selected siblings."""
        tree = self._document.tree
        if len(self._selected) == 1:
            yield self._selected[0], self._selected[0]
            return
        rows: dict[int, list[int]] = {}
        for unit_id in self._selected:
            if unit_id == tree.root.id:
                yield unit_id, unit_id
            else:
                rows.setdefault(tree.parents[unit_id].id, []).append(tree.rows[unit_id])
        for parent_id, chosen in rows.items():
            children = tree[parent_id].children
            yield from ((children[run[0]].id, children[run[-1]].id) for run in runs(sorted(chosen)))

    def _tell_selection(self) -> None:
        if self._following:
            return
        tree, chosen = self._document.tree, []
        selection = self.selectionModel().selection()
        for block in (selection.at(position) for position in range(selection.count())):
            parent_id = self.adapter.unit_id(block.parent())
            family = tree[parent_id].children if parent_id else (tree.root,)
            chosen += _ids(family[block.top() : block.bottom() + 1])
        current = self.adapter.unit_id(self.currentIndex())
        if chosen:
            self._selected = tuple(
                dict.fromkeys([current, *chosen] if current in chosen else chosen)
            )
            self._document.select(self._selected)
        else:  # the document always has a subject, so the view shows one too
            with self._quietly():
                self._show_selection(reveal=False)

    def _reopen(self, branches: Iterable[Unit]) -> None:
        self.scheduleDelayedItemsLayout()  # with a layout pending, `expand` only takes a note
        for branch in branches:
            for unit in branch.walk():
                if unit.id in self._open:
                    self.expand(self.adapter.index_of(unit.id))

    def _set_folding(self, opened: set[int]) -> None:
        tree = self._document.tree
        with self._quietly():
            self.scheduleDelayedItemsLayout()
            for unit_id in opened ^ self._open:
                if unit_id in tree:
                    self.setExpanded(self.adapter.index_of(unit_id), unit_id in opened)
        self._open = opened
        self._document.remember("tree.open", sorted(opened))

    def unfold_all(self) -> None:
        self._set_folding({unit.id for unit in self._document.tree if unit.children})

    def fold_all(self) -> None:
        self._set_folding({self._document.tree.root.id})

    def _note_fold(self, index: QModelIndex) -> None:
        if not self._following:
            note = self._open.add if self.isExpanded(index) else self._open.discard
            note(self.adapter.unit_id(index))
            self._document.remember("tree.open", sorted(self._open))

    def _note_scroll(self) -> None:
        if not self._following:
            self._document.remember("tree.scroll", self.verticalScrollBar().value())
            if "tree.open" not in self._document.view:
                self._document.remember("tree.open", sorted(self._open))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Asterisk:
            below = (unit.id for unit in self._document.current.walk() if unit.children)
            self._set_folding(self._open.union(below))
        else:
            super().keyPressEvent(event)

    def edit_field(self, field: str) -> None:
        """Opens the current unit's cell for `field`."""
        column = next(n for n, c in enumerate(COLUMNS) if c.typing and c.typing.field == field)
        index = self.adapter.index_of(self._document.current.id, column)
        self.showColumn(column)
        self.setFocus()
        self.scrollTo(index)
        self.selectionModel().setCurrentIndex(index, _Command.NoUpdate)
        self.edit(index)

    def commitData(self, editor: QWidget) -> None:
        # Qt commits an open cell whose row goes, which would be an edit in the middle of an undo.
        if not self._following:
            super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        cancelled = self._following or hint == _Hint.RevertModelCache
        if not cancelled and self.delegate.was_refused and editor.hasFocus():
            return  # what was typed stays, to be corrected
        step = _TAB_STEPS.get(hint)
        super().closeEditor(editor, _Hint.NoHint if step else hint)
        if step and not cancelled:
            self._edit_neighbour(step)

    def _edit_neighbour(self, step: int) -> None:
        """Tab goes along the row and then to the next, as in a spreadsheet. Qt's only goes down."""
        fields = {n: column.typing.field for n, column in enumerate(COLUMNS) if column.typing}
        index, order = self.currentIndex(), list(fields)[::step]
        ahead = [n for n in order if (n - index.column()) * step > 0]
        if not ahead:
            first = index.siblingAtColumn(0)
            index = self.indexBelow(first) if step > 0 else self.indexAbove(first)
        if index.isValid():
            self._document.select([self.adapter.unit_id(index)])
            self.edit_field(fields[(ahead or order)[0]])

    def drag_data(self) -> QMimeData:
        """Stands for this view's selection, and means nothing to any other window."""
        self._drag_token = uuid4().bytes
        data = QMimeData()
        data.setData(DRAG_TYPE, self._drag_token)
        return data

    def startDrag(self, _actions: Qt.DropAction) -> None:
        # Qt's own version would remove the dragged rows afterwards, behind the document's back.
        drag = QDrag(self)
        drag.setMimeData(self.drag_data())
        drag.setPixmap(
            self.viewport().grab(self.visualRect(self.currentIndex().siblingAtColumn(0)))
        )
        drag.exec(Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, Qt.DropAction.MoveAction)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)
        if self._landing(event) is None:
            event.ignore()
        else:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        slot = self._landing(event)
        self.stopAutoScroll()
        self.setState(QTreeView.State.NoState)
        self.viewport().update()
        if slot is None:
            event.ignore()
        else:
            event.acceptProposedAction()
            self.dropped.emit(slot, event.proposedAction() == Qt.DropAction.CopyAction)

    def _landing(self, event: QDropEvent) -> Slot | None:
        """Where the drag would land. If it cannot, the status bar says why."""
        if event.mimeData().data(DRAG_TYPE).data() != self._drag_token:
            return None
        tree = self._document.tree
        units = tree.topmost(self._document.selection)
        refusal = ""
        for slot in self._slots_at(event.position().toPoint()):
            try:
                if event.proposedAction() == Qt.DropAction.CopyAction:
                    check_levels(tree[slot.parent_id], units)
                else:
                    check_move(tree, units, slot.parent_id)
            except InputError as error:
                refusal = refusal or str(error)
            else:
                self._document.status.emit("")
                return slot
        self._document.status.emit(refusal)
        return None

    def _slots_at(self, point: QPoint) -> list[Slot]:
        """The places that the drop mark can stand for, the likeliest first."""
        tree, position = self._document.tree, self.dropIndicatorPosition()
        unit_id = self.adapter.unit_id(self.indexAt(point))
        if unit_id in (0, tree.root.id):
            return [Slot(tree.root.id, 0 if position == _Drop.BelowItem else None)]
        if position not in (_Drop.AboveItem, _Drop.BelowItem):
            return [Slot(unit_id)]
        if position == _Drop.AboveItem:
            return [Slot(tree.parents[unit_id].id, tree.rows[unit_id])]
        slots = [Slot(unit_id, 0)] if unit_id in self._open and tree[unit_id].children else []
        # The line under a last child is also the line under its parent.
        for parent in tree.ancestors(unit_id):
            slots.append(Slot(parent.id, tree.rows[unit_id] + 1))
            if parent.children[-1].id != unit_id:
                break
            unit_id = parent.id
        return slots


def _ids(units: Iterable[Unit]) -> list[int]:
    return [unit.id for unit in units]


def _integers(values: Iterable[object]) -> Iterator[int]:
    return (value for value in values if isinstance(value, int))


def _first_folding(root: Unit) -> set[int]:
    """Opens whole levels for as long as the rows stay few."""
    opened, level, rows = {root.id}, list(root.children), 1 + len(root.children)
    while level:
        below = [child for unit in level for child in unit.children]
        rows += len(below)
        if rows > _FIRST_ROWS:
            break
        opened.update(unit.id for unit in level if unit.children)
        level = below
    return opened
