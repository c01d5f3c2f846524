"""The reader's questions about a table, as the fields of a form."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from reliability_gui.files.tables.doubts import Question
from reliability_gui.model.messages import tr
from reliability_gui.ui.widgets.fields import ChoiceField, Field, TextField
from reliability_gui.ui.widgets.form import Form

_TALLEST = 220


class Questions(QScrollArea):
    answered = Signal(str, str)  # the question's key, and the answer

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.form = Form([], self.answered.emit)
        self._asked: list[Question] = []
        self.hide()

    def show_questions(
        self, questions: Sequence[tuple[Question, str | None]], typed: dict[str, str]
    ) -> None:
        """What was `typed` stays in its field, also where it could not be used."""
        # Those that hold up the import, or that are for this file alone, come first.
        questions = sorted(questions, key=lambda q: q[0].default is not None and q[0].lasting)
        if (asked := [question for question, _ in questions]) != self._asked:
            self._asked, focused = asked, self.focusWidget()
            key = focused.objectName() if focused is not None and focused.hasFocus() else ""
            self.form = Form(list(map(_field, asked)), self.answered.emit)
            if (old := self.takeWidget()) is not None:
                old.deleteLater()
            self.setWidget(self.form)
            if key in self.form:
                self.form.focus(key)
        for question, answer in questions:
            shown = answer if question.choices else typed.get(question.key) or answer or ""
            self.form.show_values({question.key: shown})
            self.form.set_error(question.key, None if answer is not None else _awaited(question))
        self.setVisible(bool(questions))
        self.setFixedHeight(min(_TALLEST, _height(self.form)))


def _height(form: QWidget) -> int:
    return max(form.sizeHint().height(), form.minimumSizeHint().height()) + 4


def _awaited(question: Question) -> str:
    if question.choices:
        return tr("Choose an answer.")
    return tr("Write it as 2024-03-05.") if question.typed == "date" else tr("Enter a value.")


def _field(question: Question) -> Field:
    key, title, tip = question.key, str(question.title), str(question.text)
    if question.choices:
        return ChoiceField(key, title, tip, question.choices.items(), wide=len(title) > 24)
    blank = tr("may stay blank") if question.default == "" else ""
    return TextField(key, title, tip, placeholder=blank, numeric=question.typed == "number")
