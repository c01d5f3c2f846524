"""The Overview: whether the machine meets its target, its diagram, and what to improve."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from reliability_gui.engine.allocation.result import format_reliability
from reliability_gui.engine.allocation.wording import LEVEL_PLURALS
from reliability_gui.engine.systems.curves import mean_life
from reliability_gui.engine.systems.prediction import METHOD
from reliability_gui.engine.systems.verdict import Verdict, predicted_text
from reliability_gui.model.messages import InputError, tr
from reliability_gui.model.numbers import NO_VALUE, format_number
from reliability_gui.model.unit import Level
from reliability_gui.reports.views import allocation as figures
from reliability_gui.reports.views.standing import machine_standing
from reliability_gui.ui.answers import answers, is_light
from reliability_gui.ui.document import Document
from reliability_gui.ui.widgets.answer import Figure
from reliability_gui.ui.widgets.basics import ElidedLabel, label, row, tooltip
from reliability_gui.ui.widgets.fields import ComboBox
from reliability_gui.ui.widgets.page import Page
from reliability_gui.ui.widgets.run_time_prompt import RunTimePrompt
from reliability_gui.ui.workspaces.overview.findings import Findings
from reliability_gui.ui.workspaces.overview.view import MachineView

_DEPTHS = tuple(Level)[1:]


class OverviewPage(Page):
    help_page = "overview"

    def __init__(self, document: Document) -> None:
        super().__init__(document, with_inputs=False)
        self.diagram = MachineView(document)
        self.lowest_level = ComboBox()
        self.lowest_level.addItems([str(LEVEL_PLURALS[level]) for level in _DEPTHS])
        self.lowest_level.setSizeAdjustPolicy(ComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lowest_level.setAccessibleName(tr("Show down to"))
        self.lowest_level.setToolTip(tooltip(tr("Unfolds every unit down to this level.")))
        self.lowest_level.activated.connect(self._choose_depth)
        self.diagram.folds_changed.connect(self._show_depth)
        self._show_depth()
        hint = ElidedLabel(
            tr("On each card: allocated reliability first, predicted last."), "muted"
        )
        tools = row(label(tr("Show down to")), self.lowest_level, hint, self.diagram.tool_row())
        tools.setStretch(2, 1)
        self.prompt = RunTimePrompt(document)
        self.body.addWidget(self.prompt)
        self.body.addLayout(tools)
        self.findings = Findings(document)
        halves = QSplitter(Qt.Orientation.Vertical)
        halves.addWidget(self.diagram)
        halves.addWidget(self.findings)
        halves.setCollapsible(0, False)
        halves.setSizes([700, 300])
        self.body.addWidget(halves, 1)
        answers(document).arrived.connect(self.refresh_now)

    def refresh(self) -> None:
        if not self.document.tree.root.children:
            self.show_empty(
                tr(
                    "This machine has no units yet.\n\nSelect the system in the tree on the left "
                    "and press Insert to add its first function. Or use the File menu to import "
                    "a table from Excel, or to open an example."
                )
            )
            return
        self.prompt.refresh()
        found, refusals = answers(self.document), []
        allocation = verdict = None
        try:
            allocation = found.allocation()
        except InputError as error:  # the structure is still worth seeing
            if self.document.tree.root.run_time is not None:  # or the prompt asks for it
                refusals.append(error)
        try:
            verdict = found.verdict()
        except InputError as error:
            self.headline.show_figures([])
            self.notices.show_messages([*refusals, error])
            self.findings.hide()
        else:
            self._show_verdict(verdict, refusals)
        self.diagram.show_machine(allocation, verdict)

    def _show_verdict(self, verdict: Verdict | None, refusals: list[InputError]) -> None:
        self.findings.show()
        self.findings.show_verdict(verdict)
        if verdict is None:
            self.headline.show_figures(figures.waiting(self.headline.figures), tr("Predicting…"))
            return
        standing, allocation = machine_standing(verdict), verdict.allocation
        tip = tr("Whether the reliability predicted from the units' lives reaches the target.")
        shown = [
            Figure(tr("The machine"), str(standing.label), tip, standing.tone),
            _predicted_figure(verdict),
            figures.target_figure(verdict.project),
        ]
        if allocation:
            shown.append(figures.series_figure(allocation))
        elif verdict.prediction.machine.untimed and is_light(verdict.project):
            shown.insert(1, _mean_life_figure(self.document.derived(mean_life)))
        self.headline.show_figures(shown, verdict.sentence)
        self.notices.show_messages(
            [*refusals, *verdict.warnings, *(allocation.warnings if allocation else ())]
        )

    def _choose_depth(self, index: int) -> None:
        self.diagram.show_down_to(_DEPTHS[index])

    def _show_depth(self) -> None:
        self.lowest_level.setCurrentIndex(max(0, self.diagram.folds.level.rank - 1))


def _mean_life_figure(hours: float | None) -> Figure:
    text = NO_VALUE if hours is None else tr("{hours} h", hours=format_number(hours))
    return Figure(tr("MTTF"), text, tr("The mean of its running hours to the first failure."))


def _predicted_figure(verdict: Verdict) -> Figure:
    root_id = verdict.project.machine.id
    lower = verdict.lower_hazard(root_id)
    return Figure(
        tr("Predicted"),
        predicted_text(verdict.prediction.machine),
        f"{METHOD}\n{verdict.bound_note(root_id) or ''}",
        note="" if lower is None else tr("lower bound {bound}", bound=format_reliability(lower)),
    )
