"""Writing a fit to a unit, and keeping such lives in step with their data."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from reliability_gui.engine.fitting.overlap import Overlap, with_fitted_life
from reliability_gui.engine.fitting.recipe import UnitLife, refitted, unit_life
from reliability_gui.model.edits import update_each, update_units
from reliability_gui.model.field_data import DataSet, FieldDataStudy
from reliability_gui.model.fitting import LifeSource
from reliability_gui.model.messages import InputError, Message, excerpt, join_list, tr
from reliability_gui.model.naming import first_few
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit
from reliability_gui.reports.views.distributions import describe
from reliability_gui.reports.views.fit_work import Answer
from reliability_gui.ui.document import Document
from reliability_gui.ui.jobs import Job
from reliability_gui.ui.theme import icon, set_role
from reliability_gui.ui.widgets.basics import column, label, tooltip
from reliability_gui.ui.widgets.fields import ChoiceField, NumberField, commit_typing
from reliability_gui.ui.widgets.form import Form


class Adoption(QWidget):
    """Offers the data set's own unit first, and the one selected in the tree."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._data_set: DataSet | None = None
        self._answer: Answer | None = None
        self._offered: list[tuple[int, str]] = []
        self._unit_id = 0
        self.of_repairs = False
        unit_tip = tr("The data set's own unit, or the one that is selected in the tree.")
        hours_tip = tr(
            "A life on the tree counts the unit's own running hours. "
            "A day in which it runs for two shifts is 16."
        )
        fields = [
            ChoiceField("unit", tr("Unit"), unit_tip, [], wide=True),
            NumberField(
                "hours_per_unit", tr("Running hours"), hours_tip, unit=tr("h"), optional=True
            ),
        ]
        self.form = Form(fields, self._apply)
        self.state = label(role="muted", wrap=True)
        self.button = QPushButton(icon("file-tree"), tr("Use for this unit"))
        self.button.setToolTip(tooltip(tr("Writes this fit to the unit, in hours.")))
        self.button.clicked.connect(self._use)
        self.setLayout(column(self.form, self.state, self.button, spacing=4))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    @property
    def unit(self) -> Unit:
        return self._document.tree.units.get(self._unit_id, self._document.current)

    def refresh(self, data_set: DataSet | None, answer: Answer | None) -> None:
        """`answer` is None unless it is for the data set and settings as they are now."""
        another = (data_set and data_set.id) != (self._data_set and self._data_set.id)
        self._data_set, self._answer = data_set, answer
        self.setVisible(data_set is not None)
        if data_set is None:
            return
        self.of_repairs = data_set.holds_repair_times
        self.button.setText(
            tr("Use as its repair time") if self.of_repairs else tr("Use for this unit")
        )
        tree = self._document.tree
        ids = dict.fromkeys([data_set.unit_id, self._document.current.id])
        offered = [(i, excerpt(tree[i].title)) for i in ids if i is not None and i in tree]
        if another or offered != self._offered:
            self._offered, self._unit_id = offered, offered[0][0]
            self.form["unit"].set_choices(offered)
        values = {"unit": self._unit_id, "hours_per_unit": data_set.hours_per_unit}
        self.form.show_values(values, subject=data_set.id)
        self.form.set_visible(hours_per_unit=data_set.needs_hours)
        title = tr("Running hours / {unit}", unit=excerpt(data_set.time_unit, 10))
        self.form.set_title("hours_per_unit", title)
        self._show_state()

    def _show_state(self) -> None:
        unit, fitted = self.unit, self._answer is not None and self._answer.fit is not None
        in_use, refusal = False, None
        try:
            in_use = fitted and self._in_use(self._fitted())
        except InputError as error:
            refusal = error.message if error.place.field == "model" else None
        if refusal:
            text, fitted = str(refusal), False
        elif self.of_repairs and in_use:
            text = tr("This fit is the unit's repair time.")
        elif self.of_repairs:
            now = describe(unit.repair) if unit.repair else tr("Not given")
            text = tr("Its repair time now, in hours: {time}", time=now)
        elif in_use:
            text = tr("This fit is the unit's life.")
        else:
            text = "\n".join(self._consequences())
        self.state.setText(text)
        set_role(self.state, "good" if in_use else "muted")
        self.button.setEnabled(fitted and not in_use)

    def _consequences(self) -> Iterator[str]:
        assert self._data_set
        unit, overlap = self.unit, Overlap(self._document.project)
        if unit.life:
            yield tr("Its life now, in hours: {life}", life=describe(unit.life))
        elif unit.reliability is not None:
            yield tr("The fit replaces its fixed reliability.")
        else:
            yield tr("It has no life yet.")
        if below := overlap.lives_below(unit, self._data_set.id):
            yield tr("It replaces the lives of {units}.", units=first_few(below, by_code=True))
        elif above := next(overlap.lives_above(unit, self._data_set.id), None):
            yield tr(
                "{unit} above it has a life. If that counts these failures, remove it.",
                unit=excerpt(above.title, 30),
            )

    def _fitted(self) -> UnitLife:
        assert self._data_set and self._answer and self._answer.fit
        question = self._answer.question
        return unit_life(self._data_set, question.recipe, self._answer.fit, question.pieces)

    def _in_use(self, fitted: UnitLife) -> bool:
        unit = self.unit
        if self.of_repairs:
            return unit.repair == fitted.life
        below = Overlap(self._document.project).lives_below(unit, fitted.life_source.data_set_id)
        return (unit.life, unit.life_source) == fitted and not below

    def _apply(self, key: str, value: Any) -> None:
        if key == "unit":
            self._unit_id = value
            self._show_state()
        elif self._data_set:
            project = self._document.project
            field_data = project.field_data.replaced(self._data_set.changed(hours_per_unit=value))
            self._document.edit(
                tr("Change the running hours"), project.changed(field_data=field_data)
            )

    def _use(self) -> None:
        commit_typing()
        data_set, unit = self._data_set, self.unit
        if not (data_set and self._answer and self._answer.fit):
            return
        if self.form.error("hours_per_unit") and data_set.hours is not None:
            self.form.focus("hours_per_unit")  # what it shows is not what would be used
            return
        try:
            fitted = self._fitted()
        except InputError as error:
            self.form.set_error("hours_per_unit", error.message)
            self.form.focus("hours_per_unit")
            return
        if self.of_repairs:
            project = update_units(self._document.project, [unit.id], repair=fitted.life)
        else:
            project = with_fitted_life(self._document.project, unit, fitted)
        if data_set.unit_id not in project.tree.units:
            linked = project.field_data.replaced(data_set.changed(unit_id=unit.id))
            project = project.changed(field_data=linked)
        text = tr("Use the fit for {unit}", unit=excerpt(unit.title))
        self._document.edit(text, project, select=[unit.id])


def _outdated(project: Project) -> list[tuple[Unit, LifeSource]]:
    sourced = ((unit, unit.life_source) for unit in project.tree if unit.life_source)
    return [(unit, source) for unit, source in sourced if source.problem(project.field_data)]


def _refits(
    field_data: FieldDataStudy, sources: Sequence[LifeSource]
) -> Iterator[dict[LifeSource, UnitLife | Message]]:
    results: dict[LifeSource, UnitLife | Message] = {}
    for source in dict.fromkeys(sources):
        if data_set := field_data.find(source.data_set_id):
            try:
                results[source] = refitted(data_set, source)
            except InputError as error:
                results[source] = error.message
        yield dict(results)


class Outdated(QWidget):
    """The units whose data have changed or gone since they were fitted."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._refitting: FieldDataStudy | None = None
        self._refused: dict[LifeSource, Message] = {}
        self.text = label(role="warning", wrap=True)
        self.refit_button = QPushButton(icon("refresh"), tr("Refit"))
        tip = tr("Fits the same distribution by the same method to the data as they are now.")
        self.refit_button.setToolTip(tooltip(tip))
        self.refit_button.clicked.connect(self._refit)
        self.keep_button = QPushButton(tr("Keep the life as it is"))
        self.keep_button.setToolTip(tooltip(tr("Ends the link to the deleted data.")))
        self.keep_button.clicked.connect(self._keep)
        self.job = Job(tr("Refitting"), self)
        self.job.finished.connect(self._refitted)
        self.setLayout(column(self.text, self.refit_button, self.keep_button, spacing=4))

    def _units(self, with_data: bool) -> list[tuple[Unit, LifeSource]]:
        find = self._document.project.field_data.find
        outdated = self._document.derived(_outdated)
        return [pair for pair in outdated if (find(pair[1].data_set_id) is not None) == with_data]

    def refresh(self) -> None:
        changed, gone, lines = self._units(True), self._units(False), []
        if self._refitting is not self._document.project.field_data:
            self._refused = {}
        if changed:
            lines.append(
                tr("The data have changed since the fit of {units}.", units=_named(changed))
            )
        for unit, source in [pair for pair in changed if pair[1] in self._refused][:1]:
            cause = self._refused[source]
            lines.append(tr("{unit} cannot be refitted. {cause}", unit=unit.code, cause=cause))
        if gone:
            lines.append(tr("The data behind {units} have been deleted.", units=_named(gone)))
        self.text.setText("\n".join(lines))
        self.refit_button.setVisible(bool(changed))
        self.keep_button.setVisible(bool(gone))
        self.setVisible(bool(lines))

    def _refit(self) -> None:
        self._refitting = self._document.project.field_data
        sources = [source for _, source in self._units(True)]
        self.job.start(partial(_refits, self._refitting, sources))

    def _refitted(self) -> None:
        project, results = self._document.project, self.job.latest or {}
        if project.field_data is not self._refitting:
            return  # the data changed again meanwhile, and the units are still flagged
        self._refused = {key: why for key, why in results.items() if isinstance(why, Message)}
        lives = ((unit, results.get(source)) for unit, source in self._units(True))
        changes = {unit.id: life._asdict() for unit, life in lives if isinstance(life, UnitLife)}
        if changes:
            self._document.edit(tr("Refit the lives"), update_each(project, changes))
        self.refresh()

    def _keep(self) -> None:
        ids = [unit.id for unit, _ in self._units(False)]
        project = update_units(self._document.project, ids, life_source=None)
        self._document.edit(tr("Keep the life as it is"), project)


def _named(units: Sequence[tuple[Unit, LifeSource]]) -> str:
    if len(units) == 1:
        return excerpt(units[0][0].title, 40)
    return join_list((excerpt(unit.code, 16) for unit, _ in units), 4)
