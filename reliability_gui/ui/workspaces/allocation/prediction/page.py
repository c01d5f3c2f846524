"""The Prediction page: the selected unit's reliability, from the lives at and below it."""

from functools import partial

from PySide6.QtCore import QTimer

from reliability_gui.engine.systems.prediction import METHOD
from reliability_gui.model.messages import excerpt, join_sentences, tr
from reliability_gui.model.numbers import format_probability
from reliability_gui.model.series import Axis
from reliability_gui.reports.views import prediction as tables
from reliability_gui.reports.views.parts import WAITING
from reliability_gui.reports.views.prediction import draw_curves, figures
from reliability_gui.reports.views.prediction_work import OverTime, Shown, work
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job, JobState
from reliability_gui.ui.widgets.answer import Figure
from reliability_gui.ui.widgets.basics import ElidedLabel, column, label, panel, row, tooltip
from reliability_gui.ui.widgets.fields import ComboBox
from reliability_gui.ui.widgets.page import Page
from reliability_gui.ui.widgets.plot import Plot
from reliability_gui.ui.widgets.run_time_prompt import RunTimePrompt
from reliability_gui.ui.widgets.table import ResultsTable
from reliability_gui.ui.widgets.tabs import RememberedTabs
from reliability_gui.ui.workspaces.allocation.prediction.characteristics import CharacteristicsGrid

_SPANS = (None, 1, 10, 100)  # missions
_SPAN_KEY = "prediction.span"


class PredictionPage(Page):
    help_page = "prediction"

    def __init__(self, document: Document) -> None:
        super().__init__(document, with_inputs=False)
        self.job = Job(tr("Predicting"), self)
        self.subject, self.span = ElidedLabel(role="heading"), ComboBox()
        self.span.addItems(
            [tr("Whole life"), tr("One mission"), tr("10 missions"), tr("100 missions")]
        )
        self.span.setSizeAdjustPolicy(ComboBox.SizeAdjustPolicy.AdjustToContents)
        self.span.setAccessibleName(tr("Curves over"))
        self.span.setToolTip(tooltip(tr("How far the curves reach.")))
        hours = Axis(tr("Its running hours from new (h)"), 0)
        chance = Axis(tr("Reliability"), spell=format_probability)
        self.reliability = Plot(tr("Reliability without maintenance"), hours, chance)
        self.rate = Plot(tr("Hazard rate"), hours, Axis(tr("Failures per million h"), 0))
        self.units = ResultsTable(tr("Predicted reliability"), key=lambda each: each.unit.id)
        self.gains = ResultsTable(tr("What to improve"), key=lambda each: each.unit.id)
        self.lives = ResultsTable(tr("B-lives"))
        self.characteristics = CharacteristicsGrid(document)
        self.tabs = self._build_tabs()
        top = row(self.subject, label(tr("Curves over")), self.span)
        top.setStretch(0, 1)
        self.prompt = RunTimePrompt(document)
        self.body.addWidget(self.prompt)
        self.body.addLayout(top)
        self.body.addLayout(row(self.reliability, self.rate), 1)
        self.body.addWidget(self.tabs, 1)
        self._drawn: tuple[int, int] | None = None
        self._overdue = QTimer(self, singleShot=True, interval=150)
        self._connect()

    def _build_tabs(self) -> RememberedTabs:
        tabs = RememberedTabs(self.document, "prediction.tab")
        advice = tr(
            "What the selected unit must keep within limits, such as backlash. Give the limits "
            "and a scatter, or a time to drift out."
        )
        tabs.addTab(self.units, tr("Units"))
        tabs.addTab(self.gains, tr("What to improve"))
        tabs.addTab(self.lives, tr("B-lives"))
        listing = column(label(advice, "muted", wrap=True), self.characteristics, margin=4)
        tabs.addTab(panel(listing), tr("Characteristics"))
        return tabs

    def _connect(self) -> None:
        self.job.snapshot.connect(self._show)
        self.job.failed.connect(self.show_empty)
        self._overdue.timeout.connect(self._withdraw)
        self.job.state_changed.connect(self._follow_job)
        self.span.activated.connect(self._choose_span)
        for table in (self.units, self.gains):
            table.activated.connect(partial(self._open_row, table))
            table.setToolTip(tooltip(tr("Double-click a unit, or press Enter, to go to it.")))

    def reset(self) -> None:
        self.job.clear()
        self._drawn = None

    def restore(self) -> None:
        self.span.setCurrentIndex(self.document.recall(_SPAN_KEY, 0) % len(_SPANS))
        self.tabs.restore()

    def run(self) -> None:
        self.refresh_now()

    def refresh(self) -> None:
        unit, span = self.document.current, self.span.currentIndex()
        self.subject.setText(excerpt(unit.title, 120))
        self.characteristics.refresh()
        self.prompt.refresh()
        self.span.setEnabled(self.document.tree.run_times[unit.id] is not None)
        if self._drawn != (unit.id, span):
            self._drawn = (unit.id, span)
            self.reliability.clear()
            self.rate.clear()
        self.job.start(partial(work, self.document.project, unit.id, _SPANS[span]))
        self._overdue.start()

    def _withdraw(self) -> None:
        """What is left from before an edit must not pass for the answer to it."""
        shown: Shown | None = self.job.latest
        if shown is None:
            waiting = [Figure(figure.title, WAITING) for figure in self.headline.figures]
            self.headline.show_figures(waiting, METHOD)
            for table in (self.units, self.gains, self.lives):
                table.show_rows([])
        if shown is None or shown.over_time is None:
            self.reliability.draw([], tr("Working…"))
            self.rate.draw([])

    def _follow_job(self) -> None:
        if self.job.state is JobState.STOPPED:
            self.show_empty(tr("The prediction was stopped. Press F5 to start it again."))

    def _choose_span(self, index: int) -> None:
        self.document.remember(_SPAN_KEY, index)
        self.refresh_now()

    def _open_row(self, table: ResultsTable, *_: object) -> None:
        self.document.select([each.unit.id for each in table.selected_items()[:1]])

    def _show(self, shown: Shown) -> None:
        verdict, value, curves = shown.verdict, shown.value, shown.over_time
        is_machine = value.unit is verdict.project.machine
        said = (verdict.sentence if is_machine else "", METHOD, verdict.bound_note(value.unit.id))
        self.headline.show_figures(figures(shown), join_sentences(*said))
        self.notices.show_messages(shown.warnings)
        rows = [verdict.prediction.units[unit.id] for unit in value.unit.walk()]
        self.units.show_rows(rows, tables.unit_columns(verdict))
        self.gains.show_rows(shown.gains, tables.gain_columns(value.complete))
        lives = list(curves.b_lives.items()) if isinstance(curves, OverTime) else []
        self.lives.show_rows(lives, tables.life_columns(value.complete))
        if isinstance(curves, OverTime):
            draw_curves(self.reliability, self.rate, shown, curves)
        elif curves:
            self.reliability.clear(str(curves))
            self.rate.clear()
