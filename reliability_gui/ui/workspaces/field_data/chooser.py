"""The one current data set that all Field data pages share, and the drop-down that picks it."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QWidget

from reliability_gui.model.field_data import DataSet
from reliability_gui.model.life_data import LifeData
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.records import Records
from reliability_gui.ui.document import Document
from reliability_gui.ui.theme import icon
from reliability_gui.ui.widgets.basics import ElidedLabel, column, label, tooltip
from reliability_gui.ui.widgets.fields import ComboBox
from reliability_gui.ui.widgets.page import Page, PageTabs

_RECENT = "field-data.recent"  # ids, the current one first
_SEEN_UNIT = "field-data.unit"  # what was selected in the tree when that was settled
_MOST_RECENT = 20


def current_data_set(document: Document, kind: type[Records] = Records) -> DataSet | None:
    """The data set of this kind that was last chosen, by hand or by selecting its unit."""
    study, unit_id = document.project.field_data, document.current.id
    if unit_id != document.recall(_SEEN_UNIT, 0):
        own = _by_recency(document, study.of_unit(unit_id))
        source = document.current.life_source
        in_use = source.data_set_id if source else None  # it comes first, and then the other lives
        own.sort(key=lambda each: (each.id != in_use, each.holds_repair_times))
        _put_first(document, [each.id for each in own])
    fitting = [each for each in study.data_sets if isinstance(each.data, kind)]
    return next(iter(_by_recency(document, fitting)), None)


def choose_data_set(document: Document, data_set_id: int) -> None:
    """Makes it the current one. The page in view must then be refreshed."""
    _put_first(document, [data_set_id])


def open_page(widget: QWidget, key: str) -> Page | None:
    """Goes from a widget of one Field data page to another: data, fit, repairs…"""
    parent = widget.parentWidget()
    while parent is not None:
        if isinstance(parent, PageTabs) and key in parent.tab_keys:
            page = parent.open(key)
            page.refresh_now()
            return page
        parent = parent.parentWidget()
    return None


def kind_icon(data_set: DataSet) -> QIcon:
    return icon("timer-sand" if isinstance(data_set.data, LifeData) else "wrench-outline", "muted")


def unit_text(document: Document, data_set: DataSet) -> str:
    """The code and name of the data set's unit, or "" where it has none."""
    if data_set.unit_id is None or data_set.unit_id not in document.tree:
        return ""
    unit = document.tree[data_set.unit_id]
    return f"{unit.code} {unit.name}".strip()


def _recent(document: Document) -> list[int]:
    return [each for each in document.recall(_RECENT, list[object]()) if isinstance(each, int)]


def _by_recency(document: Document, data_sets: Sequence[DataSet]) -> list[DataSet]:
    places = {data_set_id: place for place, data_set_id in enumerate(_recent(document))}
    return sorted(data_sets, key=lambda each: places.get(each.id, len(places)))


def _put_first(document: Document, ids: list[int]) -> None:
    document.remember(_RECENT, list(dict.fromkeys([*ids, *_recent(document)]))[:_MOST_RECENT])
    document.remember(_SEEN_UNIT, document.current.id)


class DataSetChooser(QWidget):
    """Offers the data sets of one `kind` (`LifeData`, `RepairHistory`), or all.

    A page connects `chosen` to `refresh_now`, and begins its `refresh` with
    ``data_set = self.chooser.refresh()``.
    """

    chosen = Signal()  # another data set is current: chosen here, or on another page meanwhile

    def __init__(self, document: Document, kind: type[Records] = Records) -> None:
        super().__init__()
        self._document, self._kind = document, kind
        self._offered: list[tuple[int, str]] = []
        self._shown: DataSet | None = None
        self.box, self.unit = ComboBox(), ElidedLabel(role="muted")
        self.box.setAccessibleName(tr("Data set"))
        self.box.setPlaceholderText(tr("None yet"))
        self.box.setMaxVisibleItems(25)
        tip = tr("The data to work on. Selecting a unit in the tree also picks its data set.")
        self.box.setToolTip(tooltip(tip))
        self.box.activated.connect(self._choose)
        self.setLayout(column(label(tr("Data set"), "heading"), self.box, self.unit, spacing=3))
        self.setFocusProxy(self.box)

    @property
    def data_set(self) -> DataSet | None:
        return current_data_set(self._document, self._kind)

    def refresh(self) -> DataSet | None:
        """Shows the project's data sets as they are now, and gives the current one."""
        all_sets = self._document.project.field_data.data_sets
        fitting = [each for each in all_sets if isinstance(each.data, self._kind)]
        if (offered := [(each.id, each.name) for each in fitting]) != self._offered:
            self._offered = offered
            self.box.clear()
            for each in fitting:
                self.box.addItem(kind_icon(each), excerpt(each.name, 80), each.id)
        current = self._shown = self.data_set
        self.box.setCurrentIndex(self.box.findData(current.id) if current else -1)
        self.box.setEnabled(current is not None)
        unit = unit_text(self._document, current) if current else ""
        self.unit.setText(tr("Unit: {unit}", unit=unit) if unit else tr("Not linked to a unit"))
        self.unit.setVisible(current is not None)
        return current

    def _choose(self) -> None:
        choose_data_set(self._document, self.box.currentData())
        self.chosen.emit()

    def showEvent(self, event: QShowEvent) -> None:
        if self._offered and self.data_set is not self._shown:
            self.chosen.emit()
