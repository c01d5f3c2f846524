"""The form that shows and edits the selected units."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from reliability_gui.model.edits import set_field
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.unit import CurveFamily, Unit
from reliability_gui.ui.answers import answers
from reliability_gui.ui.document import Document
from reliability_gui.ui.tree.unit_fields import APPLIES, unit_fields
from reliability_gui.ui.widgets.basics import ElidedLabel, column, label, panel
from reliability_gui.ui.widgets.fields import MIXED, common
from reliability_gui.ui.widgets.form import Form


class Inspector(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._opened = 0  # ids begin again in each project, and typed text must not carry over
        self.heading = ElidedLabel(role="heading")
        self.problems = label(role="warning", wrap=True)
        self.form = Form(unit_fields(), self._apply)
        self._keys = [key for key in (*Unit.model_fields, "mtbf") if key in self.form]
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        body = column(self.form)
        body.setContentsMargins(6, 0, 6, 6)
        self.area.setWidget(panel(body))
        top = column(self.heading, self.problems, spacing=2, margin=6)
        self.setLayout(column(top, self.area, spacing=0))
        document.opened.connect(self._count_opening)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        answers(document).arrived.connect(self._follow_problems)
        document.field_wanted.connect(self._focus)
        self._refresh()

    def _count_opening(self) -> None:
        self._opened += 1

    def _refresh(self) -> None:
        document = self._document
        tree = document.tree
        units = [tree[unit_id] for unit_id in document.selection]
        values = {key: common([getattr(unit, key) for unit in units]) for key in self._keys}
        if (source := values["life_source"]) is MIXED:
            values["life_source"] = tr("These lives come from different fits.")
        elif source:
            values["life_source"] = source.description(document.project.field_data)
        values["characteristics"] = tr("Has performance characteristics: see Allocation, Predict.")
        values["calculations"] = tr("Has strength calculations: see Design, Elements.")
        self.form.show_values(values, subject=(self._opened, document.selection))
        applies = {key: all(map(rule, units)) for key, rule in APPLIES.items()}
        self.form.set_visible(code=len(units) == 1, **applies)
        self._show_hints(units, values)
        self._show_heading(units)

    def _show_hints(self, units: Sequence[Unit], values: Mapping[str, Any]) -> None:
        tree, form = self._document.tree, self.form
        parents = [tree.parents.get(unit.id) for unit in units]
        inherited = common(parent and tree.run_times[parent.id] for parent in parents)
        if inherited is None:
            hint = ""
        elif inherited is MIXED:
            hint = tr("as the parent")
        else:
            hint = tr("{hours}, as the parent", hours=format_number(inherited, 6))
        form["run_time"].set_placeholder(hint)
        in_hours = values["allocation_family"] is CurveFamily.NORMAL
        form.set_title("allocation_spread", tr("Spread"), tr("h") if in_hours else "")
        for key in ("ages", "population"):
            title = form[key].title
            mixed = values[key] is MIXED
            form.set_title(key, tr("{field} (mixed)", field=title) if mixed else title)

    def _follow_problems(self) -> None:
        self._show_heading([self._document.tree[each] for each in self._document.selection])

    def _show_heading(self, units: Sequence[Unit]) -> None:
        unit, problems = units[0], []
        if len(units) > 1:
            text = tr("{count} units selected", count=format_number(len(units)))
        else:
            text = tr("{level}: {unit}", level=unit.level.label, unit=excerpt(unit.title, 200))
            found = answers(self._document).problems()
            problems = [str(problem.message) for problem in found if problem.unit_id == unit.id]
        self.heading.setText(text)
        self.problems.setText("\n".join(problems[:2]))
        self.problems.setVisible(bool(problems))

    def _apply(self, key: str, value: Any) -> None:
        document = self._document
        project = set_field(document.project, document.selection, key, value)
        document.edit(self.form.undo_text(key), project)

    def _focus(self, field: str) -> None:
        key = field.partition(".")[0]
        if key in self.form:
            self.form.focus(key)
