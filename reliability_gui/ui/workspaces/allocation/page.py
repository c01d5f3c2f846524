"""The Allocate page: the method and the target, what they ask of each unit, and the check."""

from functools import partial
from pathlib import Path

from reliability_gui.engine.allocation.catalogue import METHODS
from reliability_gui.engine.allocation.result import Allocation
from reliability_gui.engine.allocation.wording import series_verdict
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit
from reliability_gui.reports.views import allocation as figures
from reliability_gui.ui.answers import answers
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.widgets import file_dialogs
from reliability_gui.ui.widgets.basics import action, row, tool_button, tooltip
from reliability_gui.ui.widgets.grid import Batch, Grid
from reliability_gui.ui.widgets.page import Page
from reliability_gui.ui.widgets.plot_data import Hit
from reliability_gui.ui.workspaces.allocation.charts import LevelChart
from reliability_gui.ui.workspaces.allocation.columns import allocation_columns
from reliability_gui.ui.workspaces.allocation.details import Details
from reliability_gui.ui.workspaces.allocation.entries import method_for, with_batch
from reliability_gui.ui.workspaces.allocation.inputs import AllocationInputs
from reliability_gui.ui.workspaces.allocation.levels import LevelTabs
from reliability_gui.ui.workspaces.allocation.series_panel import SeriesPanel


class AllocationPage(Page):
    help_page = "allocation"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.settings, self.series = AllocationInputs(document), SeriesPanel()
        self.inputs.addWidget(self.settings)
        self.inputs.addWidget(self.series)
        self.levels = LevelTabs(document, "allocation.level")
        self.chart, self.details = LevelChart(), Details(document)
        self.grid = Grid(tr("Allocation"), [], self._take, key=lambda unit: unit.id)
        self.table = self.grid.view
        self.table.verticalHeader().hide()
        self._add_sheet()
        upper = row(self.chart, self.details)
        upper.setStretch(0, 1)
        upper.setStretch(1, 1)
        self.body.addLayout(upper, 1)
        self.body.addWidget(self.levels)
        self.body.addWidget(self.grid, 1)
        self._answers = answers(document)
        self._allocation: Allocation | None = None
        self._listed: tuple[object, ...] = (None, None, None)
        self._answers.arrived.connect(self.refresh_now)
        self.levels.chosen.connect(self._choose_level)
        self.chart.picked.connect(self._pick)
        self.grid.picked.connect(document.select)

    def _add_sheet(self) -> None:
        self.sheet_action = action(
            self, tr("Requirement sheet…"), self._export_sheet, None, "file-document-outline"
        )
        tip = tr("Writes what a supplier must reach and prove, for the rows in the table.")
        self.sheet_action.setToolTip(tooltip(tip))
        self.grid.tools.addWidget(tool_button(self.sheet_action, True))
        self.sheet_job = Job(tr("Writing the requirement sheet"), self)
        self.sheet_job.finished.connect(self._sheet_written)
        self.sheet_job.failed.connect(self._sheet_failed)

    def restore(self) -> None:
        self.levels.restore()

    def refresh(self) -> None:
        self.settings.refresh()
        if not self.document.tree.root.run_time:
            self.series.hide()
            advice = Message(
                "One input is missing: the system's run time, the hours of one mission.\n\n"
                "Enter it on the left, such as 8 for a shift. The target is then shared out."
            )
            raise InputError(advice)
        self.levels.follow()
        try:
            allocation, refusal = self._answers.allocation(), None
        except InputError as error:  # the table stays, since it is there that inputs are mended
            allocation, refusal = None, error
        self._allocation = allocation
        if allocation is None:
            self._show_none(refusal)
        else:
            self._show(allocation)
        self.sheet_action.setEnabled(allocation is not None)
        self.details.show_allocation(allocation)
        self._list_units()

    def _show_none(self, refusal: InputError | None) -> None:
        self.series.hide()
        self.chart.clear(tr("Nothing is allocated.") if refusal else tr("Allocating…"))
        if refusal:
            self.headline.show_figures([])
            self.notices.show_messages([refusal.message], "error")
        else:  # the cards keep their room, so that the table does not jump under the cursor
            self.headline.show_figures(figures.waiting(self.headline.figures), tr("Allocating…"))

    def _show(self, allocation: Allocation) -> None:
        document, levels = self.document, self.levels
        share, cost = allocation.units[document.current.id], allocation.total_cost
        self.headline.show_figures(
            [
                figures.target_figure(document.project),
                figures.series_figure(allocation),
                figures.unit_figure(share),
                figures.mtbf_figure(share) if cost is None else figures.cost_figure(cost),
            ],
            _sentence(allocation),
        )
        tone = "error" if allocation.impossible else "warning"
        self.notices.show_messages(allocation.warnings, tone)
        self.series.show_checks(allocation)
        self.chart.show_level(allocation, levels.level, levels.units, document.selection)

    def _list_units(self) -> None:
        project, level, units = self.document.project, self.levels.level, self.levels.units
        listed = (project, self._allocation, level)
        if any(now is not before for now, before in zip(listed, self._listed, strict=True)):
            self._listed = listed
            columns = allocation_columns(project, self._allocation, units, level is None)
            subject = (level, [unit.id for unit in units])
            self.grid.show_rows(units, columns, subject)
            if self._allocation is not None:
                self.table.fit_columns()  # another method may give longer numbers
        self.grid.select_keys(self.document.selection)

    def _take(self, batch: Batch) -> None:
        self.document.edit(batch.text, with_batch(self.document.project, self.levels.units, batch))
        self.refresh_now()

    def _choose_level(self) -> None:
        self.refresh_now()
        self.table.scrollTo(self.table.currentIndex())

    def _pick(self, hit: Hit) -> None:
        self.document.select([self.chart.unit_at(hit).id])

    def _export_sheet(self) -> None:
        file_dialogs.export(self, tr("Requirements"), file_dialogs.table_kinds(), self._write_sheet)

    def _write_sheet(self, path: Path) -> None:
        from reliability_gui.ui.workspaces.allocation.requirements import write_requirements

        project, allocation, units = self.document.project, self._allocation, list(self.table.items)
        if allocation is not None:
            study, source = project.demonstration, partial(_source, project)
            self.sheet_job.compute(
                partial(write_requirements, path, allocation, units, study, source)
            )

    def _sheet_written(self) -> None:
        self.document.status.emit(tr("Wrote {name}.", name=self.sheet_job.latest.name))

    def _sheet_failed(self, error: InputError) -> None:
        file_dialogs.complain(self, tr("The file was not written"), error)


def _sentence(allocation: Allocation) -> object:
    """The best that can be had is left to the warnings."""
    if not allocation.impossible:
        return series_verdict(allocation)
    if allocation.impossible[0].unit is allocation.tree.root:
        return tr("The machine cannot reach what is asked of it.")
    return tr("A unit cannot reach what is asked of it.")


def _source(project: Project, unit: Unit) -> str:
    if unit.locked_reliability or unit.locked_mtbf:
        return tr("Locked")
    return str(METHODS[method_for(project, unit)].label)
