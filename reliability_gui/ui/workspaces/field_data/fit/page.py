"""The Fit page. The chosen data set is fitted at once, and the fit follows every change."""

from functools import partial
from operator import attrgetter

from PySide6.QtWidgets import QPushButton

from reliability_gui.engine.fitting.goodness import Goodness
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.life_data import RepairHistory
from reliability_gui.model.messages import InputError, tr
from reliability_gui.model.numbers import format_percent
from reliability_gui.reports.views import fit_tables as tables
from reliability_gui.reports.views import fit_wording as wording
from reliability_gui.reports.views.fit_work import (
    NO_SINGLE_LIVES,
    Answer,
    Question,
    Snapshot,
    Underway,
    answers,
    question_for,
    verdicts,
)
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job, JobState
from reliability_gui.ui.widgets.basics import label, tooltip
from reliability_gui.ui.widgets.fields import commit_typing
from reliability_gui.ui.widgets.page import Page
from reliability_gui.ui.widgets.tabs import RememberedTabs
from reliability_gui.ui.workspaces.field_data.chooser import DataSetChooser
from reliability_gui.ui.workspaces.field_data.fit.adoption import Adoption, Outdated
from reliability_gui.ui.workspaces.field_data.fit.all_fits import fit_all
from reliability_gui.ui.workspaces.field_data.fit.charts import Curves, ProbabilityPlot
from reliability_gui.ui.workspaces.field_data.fit.inputs import Inputs, Offers
from reliability_gui.ui.workspaces.field_data.fit.noted_table import NotedTable


class FitPage(Page):
    help_page = "fit"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.data_set: DataSet | None = None
        self.answer: Answer | None = None  # an earlier one stays for an instant
        self._asked: Question | None = None
        self._earlier: Answer | None = None
        self._tested: object = None
        self._error: InputError | None = None
        self._openings = 0
        self.job = Job(tr("Fitting"), self)
        self.job.snapshot.connect(self._arrived)
        self.job.finished.connect(self._test)
        self.job.failed.connect(self._failed)
        self.job.state_changed.connect(self._job_changed)
        self.testing = Job(tr("Testing the fit"), self)
        self.testing.state_changed.connect(self._testing_changed)
        self._build_inputs()
        self._build_tabs()

    def _build_inputs(self) -> None:
        self.chooser = DataSetChooser(self.document)
        self.chooser.chosen.connect(self.refresh_now)
        self.gaps_note = label(tr("The times between its repairs are fitted."), "muted", wrap=True)
        self.fields, self.outdated = Inputs(self.document), Outdated(self.document)
        self.form = self.fields.form
        self.adoption = Adoption(self.document)
        for widget in (self.chooser, self.gaps_note, self.outdated, self.fields):
            self.inputs.addWidget(widget)
        self.all_button = QPushButton(tr("Put all fits on the tree…"))
        tip = tr("Fits every data set, and shows what would change before it does.")
        self.all_button.setToolTip(tooltip(tip))
        self.all_button.clicked.connect(self._fit_all)
        self.controls.addWidget(self.adoption)
        self.controls.addWidget(self.all_button)

    def _fit_all(self) -> None:
        commit_typing()
        fit_all(self, self.document)

    def _build_tabs(self) -> None:
        self.offers = Offers(self.fields)
        self.plot, self.curves = ProbabilityPlot(), Curves()
        self.ranking = NotedTable(tr("Fit all"), key=attrgetter("name"))
        self.ranking.table.picked.connect(self._picked)
        self.values = NotedTable(tr("Fitted values"))
        self.life_table = NotedTable(tr("Life table"))
        self.goodness = NotedTable(tr("Goodness of fit"))
        self.tabs = RememberedTabs(self.document, "fit.tab")
        self.tabs.addTab(self.plot, tr("Probability plot"))
        self.tabs.addTab(self.ranking, tr("Fit all"))
        self.tabs.addTab(self.curves, tr("Curves"))
        self.tabs.addTab(self.values, tr("Values"))
        self.tabs.addTab(self.life_table, tr("Life table"))
        self.tabs.addTab(self.goodness, tr("Goodness of fit"))
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.body.addWidget(self.offers)
        self.body.addWidget(self.tabs, 1)

    @property
    def tests(self) -> Goodness | None:
        """The goodness of the fit in view, once it is known."""
        ready = self.answer and self._tested == self.answer.question.of_fit
        return self.testing.latest if ready and self.testing.state is JobState.DONE else None

    def reset(self) -> None:
        self._openings += 1
        self.outdated.job.clear()
        self._forget()

    def _forget(self) -> None:
        self._asked = self._earlier = self._tested = self._error = self.data_set = None
        self.job.clear()
        self.testing.clear()
        self._withdraw()

    def restore(self) -> None:
        self.tabs.restore()

    def run(self) -> None:
        self._forget()
        self.refresh_now()

    def refresh(self) -> None:
        before, data_set = self.data_set, self.chooser.refresh()
        self.data_set = data_set
        self.gaps_note.setVisible(bool(data_set and isinstance(data_set.data, RepairHistory)))
        self.all_button.setVisible(data_set is not None)
        self.outdated.refresh()
        self.fields.refresh(data_set, self._openings)
        if data_set is None:
            self._forget()
            self.show_empty(tr("There are no data to fit yet. Add a data set on the Data page."))
            return
        question = question_for(self.document.project, data_set)
        if question != self._asked:
            if before is None or before.id != data_set.id:
                self._withdraw()
            self._ask(question)
        elif self._error:
            self.show_empty(self._error)
        self._show()

    def _ask(self, question: Question) -> None:
        self._asked, self._error = question, None
        if self._tested != question.of_fit:
            self._tested = None
            self.testing.clear()
        self.job.start(partial(answers, question, self._earlier))

    @property
    def _current(self) -> Answer | None:
        return self.answer if self.answer and self.answer.question is self._asked else None

    def _arrived(self, snapshot: Snapshot) -> None:
        if isinstance(snapshot, Underway):
            self._withdraw(tr("Fitting… {share}", share=format_percent(snapshot.progress, 2)))
        else:
            self.answer = self._earlier = snapshot
            self._show()

    def _test(self) -> None:
        answer = self._current
        if answer and answer.can_be_tested and self._tested != answer.question.of_fit:
            self._tested = answer.question.of_fit
            self.testing.start(partial(verdicts, answer))

    def _failed(self, error: InputError) -> None:
        self._error = error
        self._withdraw()
        self.show_empty(error)

    def _job_changed(self) -> None:
        if self.job.state is JobState.STOPPED:
            self._withdraw(tr("Stopped. Press F5 to fit again."))

    def _testing_changed(self) -> None:
        if self._current:
            self._show_warnings()
            if self.tabs.currentWidget() is self.goodness:
                self._fill_tab()

    def _withdraw(self, remark: str = "") -> None:
        """Takes away numbers that no longer belong to the inputs."""
        self.answer = None
        self.headline.show_figures([])
        self.notices.show_messages([])
        self.offers.show_answer(None)
        self.adoption.refresh(self.data_set, None)
        self.plot.title.setText(tr("Probability plot"))
        for view in (
            self.plot,
            self.ranking,
            self.curves,
            self.values,
            self.life_table,
            self.goodness,
        ):
            view.clear(remark)

    def _show(self) -> None:
        answer = self._current
        self.adoption.refresh(self.data_set, answer)
        if answer is None or self.data_set is None:
            return
        if (fit := answer.fit) and self.adoption.of_repairs:
            figures = wording.repair_figures(answer, fit, self.data_set.time_unit)
            self.headline.show_figures(figures, tr("These are repair times, not lives."))
        elif fit:
            figures = wording.figures(answer, fit, self.data_set.time_unit)
            self.headline.show_figures(figures, wording.sentence(answer, fit))
        else:
            self.headline.show_figures([])
        self.offers.show_answer(answer, self.adoption.unit.life)
        self.fields.follow(answer)
        self._show_warnings()
        self._fill_tab()

    def _show_warnings(self) -> None:
        if (answer := self._current) and self.data_set:
            found, of_data = list(wording.warnings(answer, self.tests)), self.data_set.warnings
            refused = self.offers.isVisibleTo(self)
            gravest = [*found, *of_data] if refused else [*of_data, *found]
            self.notices.show_messages([*gravest, *self.data_set.import_warnings])

    def _fill_tab(self) -> None:
        answer, view = self._current, self.tabs.currentWidget()
        if answer is None or self.data_set is None:
            return
        unit = self.data_set.time_unit
        if isinstance(view, ProbabilityPlot):
            view.show_answer(answer, unit, self.data_set.holds_repair_times)
        elif isinstance(view, Curves):
            view.show_answer(answer, unit)
        elif view is self.ranking:
            hint = tr(
                "Ranked by maximum likelihood; a lower AICc is better. "
                "Click a row to show that fit."
            )
            tables.show_ranking(self.ranking, answer, hint)
            self.ranking.table.select_keys([answer.chosen.name], scroll=False)
        elif view is self.values:
            ages = tables.ages_for(self.document.project, self.data_set)
            tables.show_values(self.values, answer, ages, unit)
        elif view is self.life_table:
            tables.show_life_table(self.life_table, answer, unit)
        else:
            tables.show_goodness(self.goodness, self.tests, self._why_untested(answer))

    def _why_untested(self, answer: Answer) -> str:
        if answer.fit is None:
            return tr("There is no fit to test.")
        if answer.question.is_rate:
            return str(NO_SINGLE_LIVES)
        if self.testing.active or self.job.active:
            return tr("Testing…")
        return tr("The tests were not finished. Press F5 to run them again.")

    def _tab_chosen(self) -> None:
        self._fill_tab()

    def _picked(self, names: list[str]) -> None:
        if self.data_set and not (self._current and names[0] == self._current.chosen.name):
            self.fields.change(tr("Change “{field}”", field=tr("Distribution")), model=names[0])
