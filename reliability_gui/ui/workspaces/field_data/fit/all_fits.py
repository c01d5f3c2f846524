"""The preview of putting the fits of all data sets on the tree, as one undo step."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from reliability_gui.engine.fitting.onto_tree import FitRow, OntoTree, Underway, fitting_onto_tree
from reliability_gui.engine.systems.curves import mean_life
from reliability_gui.model.distributions import Distribution, Exponential
from reliability_gui.model.messages import excerpt, join_sentences, tr
from reliability_gui.model.naming import first_few
from reliability_gui.model.numbers import format_number
from reliability_gui.model.project import Project
from reliability_gui.reports.views.distributions import describe
from reliability_gui.reports.views.parts import WAITING, Figure
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.answer import Headline
from reliability_gui.ui.widgets.basics import column, label, tooltip
from reliability_gui.ui.widgets.run_bar import Progress

_WIDTHS = (15, 9, 0, 16, 5, 0)  # in lines of text; none is narrower than its title
_NUMBERS = (2, 4, 5)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def fit_all(parent: QWidget, document: Document, data_set_ids: Iterable[int] | None = None) -> bool:
    """Offers the fits of these data sets, or of all. Says whether any went on the tree."""
    dialog = AllFitsDialog(parent, document, data_set_ids)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


class _MeanLives(NamedTuple):
    before: float | None
    after: float | None


def _fitting(project: Project, ids: tuple[int, ...] | None) -> Iterator[Underway | OntoTree]:
    yield (yield from fitting_onto_tree(project, ids))


def _mean_lives(result: OntoTree) -> _MeanLives:
    return _MeanLives(mean_life(result.before), mean_life(result.project))


class AllFitsDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, document: Document, data_set_ids: Iterable[int] | None = None
    ) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle(tr("Put the fits on the tree"))
        self.resize(1180, 620)
        self._document = document
        self.fits: OntoTree | None = None
        self.headline, self._progress = Headline(), Progress()
        self.table = self._build_table()
        self.details = label(wrap=True)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.details.setFixedHeight(4 * self.fontMetrics().lineSpacing())
        buttons, role = QDialogButtonBox(), QDialogButtonBox.ButtonRole
        self.use_button = buttons.addButton(tr("Put on the tree"), role.AcceptRole)
        self.cancel_button = buttons.addButton(tr("Cancel"), role.RejectRole)
        self.use_button.setEnabled(False)
        set_role(self.use_button, "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        parts = (self.headline, self._progress, self.table, self.details, buttons)
        self.setLayout(column(*parts, margin=12))
        self.job, self.predicting = Job(tr("Fitting"), self), Job(tr("Predicting"), self)
        self.job.snapshot.connect(self._arrived)
        self.job.failed.connect(partial(self.headline.show_figures, []))
        self.predicting.state_changed.connect(self._show_figures)
        ids = None if data_set_ids is None else tuple(data_set_ids)
        self.job.start(partial(_fitting, document.project, ids))

    def _build_table(self) -> QTreeWidget:
        table = QTreeWidget()
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setAlternatingRowColors(True)
        table.setAccessibleName(tr("Put the fits on the tree"))
        titles = [tr("Unit"), tr("Data set"), tr("Times failed"), tr("Fitted, in hours")]
        table.setHeaderLabels([*titles, tr("Mean (h)"), tr("Mean now (h)"), tr("Remarks")])
        for place, width in enumerate(_WIDTHS):
            least = table.header().sectionSizeHint(place) + 8
            table.setColumnWidth(place, max(least, width * self.fontMetrics().height()))
        for place in _NUMBERS:
            table.headerItem().setTextAlignment(place, _RIGHT)
        table.setStyleSheet("QTreeView::item { padding: 1px 4px 1px 4px; }")
        table.itemChanged.connect(self._ticked)
        table.currentItemChanged.connect(self._show_details)
        return table

    def _arrived(self, snapshot: Underway | OntoTree) -> None:
        if isinstance(snapshot, Underway):
            self._progress.show_share(snapshot.progress)
            return
        self._progress.hide()
        self.table.addTopLevelItems([QTreeWidgetItem() for _ in snapshot.rows])
        self._show(snapshot)
        self.table.setFocus()

    def _ticked(self, item: QTreeWidgetItem) -> None:
        assert self.fits is not None
        row = self.fits.rows[self.table.indexOfTopLevelItem(item)]
        self._show(self.fits.ticked(row.data_set.id, item.checkState(0) == Qt.CheckState.Checked))

    def _show(self, fits: OntoTree) -> None:
        self.fits = fits
        self.table.blockSignals(True)
        for line, row in enumerate(fits.rows):
            if item := self.table.topLevelItem(line):
                self._fill(item, row)
        self.table.blockSignals(False)
        self.use_button.setEnabled(fits.project != fits.before)
        self._show_details()
        self.predicting.compute(partial(_mean_lives, fits))

    def _fill(self, item: QTreeWidgetItem, row: FitRow) -> None:
        muted = self.palette().placeholderText()
        if row.fitted:
            item.setCheckState(0, Qt.CheckState.Checked if row.used else Qt.CheckState.Unchecked)
        for place, text in enumerate(_cells(row)):
            item.setText(place, text)
            item.setToolTip(place, tooltip(row.data_set.name if place == 1 else text))
            item.setData(place, Qt.ItemDataRole.ForegroundRole, None if row.used else muted)
            if place in _NUMBERS:
                item.setTextAlignment(place, _RIGHT)

    def _show_details(self, *_: Any) -> None:
        line = self.table.currentIndex().row()
        if self.fits is None or line < 0:
            self.details.setText(tr("Select a row to read its remarks."))
            return
        row = self.fits.rows[line]
        now = row.replaced and tr("Now: {life}.", life=describe(row.replaced))
        said = join_sentences(now, _remarks(row))
        self.details.setText(f"{excerpt(row.data_set.name, 120)}\n{excerpt(said, 500)}")

    def _show_figures(self) -> None:
        if self.fits is None:
            return
        rows, means = self.fits.rows, self.predicting.latest
        before, after = map(_hours, means or (None, None))
        if self.predicting.active:
            before = after = WAITING
        tip = tr(
            "The machine's predicted mean time to its first failure, from new. It is unknown "
            "while a unit has no life."
        )
        used = [row for row in rows if row.used]
        repairs = sum(row.data_set.holds_repair_times for row in used)
        figures = [
            Figure(tr("Machine's mean life now"), before, tip),
            Figure(tr("With the ticked fits"), after, tip),
            Figure(tr("Fitted lives"), format_number(len(used) - repairs)),
            Figure(tr("Fitted repair times"), format_number(repairs)),
        ]
        if any(row.fitted for row in rows):
            sentence = tr(
                "Each ticked fit replaces the unit's life and the lives below it that count the "
                "same failures. The other units stay as they are."
            )
        else:
            sentence = tr("No data set gives a fit for the tree. The remarks say why.")
        self.headline.show_figures(figures, sentence)

    def done(self, result: int) -> None:
        self.job.stop()
        self.predicting.stop()
        if result == QDialog.DialogCode.Accepted and self.fits:
            self._document.edit(tr("Put the fits on the tree"), self.fits.project)
        super().done(result)


def _hours(hours: float | None) -> str:
    if hours is None:
        return tr("Unknown")
    return tr("No limit") if math.isinf(hours) else tr("{hours} h", hours=format_number(hours))


def _mean(life: Distribution | None) -> str:
    return format_number(life.as_life().mean_value()) if life else ""


def _cells(row: FitRow) -> list[str]:
    data_set, life = row.data_set, row.fitted.life if row.fitted else None
    title, name = row.unit.title if row.unit else "", data_set.name
    if name.startswith(title):  # as an import of work orders names its data sets
        name = name.removeprefix(title).lstrip(":： ") or name
    fitted = describe(life, short=True) if life else ""
    return [
        title,
        name,
        format_number(row.failures),
        str(life.label) if isinstance(life, Exponential) else fitted,
        _mean(life),
        _mean(row.replaced),
        _remarks(row),
    ]


def _remarks(row: FitRow) -> str:
    below = row.below and tr("It replaces the lives of {units}.", units=first_few(row.below))
    uncounted = row.uncounted and tr(
        "The failures of {units} are booked apart, and do not count until those have lives.",
        units=first_few(row.uncounted),
    )
    return join_sentences(row.reason, uncounted, below, *row.warnings)
