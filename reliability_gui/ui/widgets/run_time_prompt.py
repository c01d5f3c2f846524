"""Asks for the system's run time where a page would have more to say with it."""

from typing import Any

from PySide6.QtWidgets import QWidget

from reliability_gui.model.edits import set_field
from reliability_gui.model.messages import InputError, Message, tr
from reliability_gui.model.problems import lacks_run_time
from reliability_gui.ui.document import Document
from reliability_gui.ui.widgets.basics import label, row
from reliability_gui.ui.widgets.fields import NumberField
from reliability_gui.ui.widgets.form import Form


class RunTimePrompt(QWidget):
    """It is in view only while the run time is missing. Call `refresh` with the page."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        tip = tr("The hours of one mission. Reliabilities and the target hold for this time.")
        field = NumberField("run_time", tr("System's run time"), tip, unit=tr("h"), optional=True)
        self.form = Form([field], self._apply)
        self.form.setFixedWidth(17 * self.fontMetrics().height())
        advice = label(tr("For example, 8 for a shift. It can be changed at any time."), "muted")
        self.setLayout(row(self.form, advice, None, spacing=12))
        self.hide()

    def refresh(self) -> None:
        self.form.show_values({"run_time": self._document.project.machine.run_time})
        self.setVisible(self._document.derived(lacks_run_time))

    def _apply(self, key: str, value: Any) -> None:
        if value is not None and value <= 0:
            raise InputError(Message("Give the system a run time of more than 0."))
        project = self._document.project
        changed = set_field(project, [project.machine.id], key, value)
        self._document.edit(tr("Change the system's run time"), changed)
