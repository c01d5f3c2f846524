"""The top of an answer: the few numbers that matter, what they mean, and the warnings."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from reliability_gui.model.messages import tr
from reliability_gui.reports.views.parts import Figure
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.basics import (
    ElidedLabel,
    column,
    label,
    row,
    toggle_button,
    tooltip,
)

_MOST_NOTICES = 12


class _Card(QFrame):
    def __init__(self) -> None:
        super().__init__()
        set_role(self, "card")
        self.title, self.value = ElidedLabel(role="muted"), ElidedLabel()
        font = self.value.font()
        font.setPointSizeF(font.pointSizeF() * 1.5)
        font.setBold(True)
        self.value.setFont(font)
        self.note = label(role="muted")
        top = row(self.title, self.note, spacing=0)
        top.setStretch(0, 1)
        layout = column(top, self.value, spacing=0)
        layout.setContentsMargins(9, 3, 6, 3)
        self.setLayout(layout)


class Headline(QWidget):
    """Two to four figures, and a sentence that says what they mean."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: Sequence[Figure] = ()
        self._cards: list[_Card] = []
        self._row = row()
        self.sentence = label(wrap=True)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(column(self._row, self.sentence))
        self.hide()

    def show_figures(self, figures: Sequence[Figure], sentence: object = "") -> None:
        self.figures = figures
        while len(self._cards) < len(figures):
            self._cards.append(_Card())
            self._row.addWidget(self._cards[-1], 1)
        for card, figure in zip(self._cards, figures, strict=False):
            card.title.setText(figure.title)
            card.value.setText(figure.value)
            card.note.setText(figure.note)
            whole = f"{figure.title}: {figure.value} {figure.note}".strip()
            card.setToolTip(tooltip(f"{whole}\n{figure.tip}".strip()))
            set_role(card.value, figure.tone)
        for number, card in enumerate(self._cards):
            card.setVisible(number < len(figures))
        self.sentence.setText(str(sentence))
        self.sentence.setVisible(bool(str(sentence)))
        self.setVisible(bool(figures or str(sentence)))

    def value(self, title: str) -> str:
        return {figure.title: figure.value for figure in self.figures}[title]


class Notices(QFrame):
    """Warnings, inline. The first always shows; the others unfold, so plots keep their room.

    Where they stand in a scroll area, they can be shown `whole`.
    """

    def __init__(self, whole: bool = False) -> None:
        super().__init__()
        self._whole = whole
        self.setProperty("box", True)
        self.texts: list[str] = []
        self._label: QLabel = label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._more = toggle_button()
        self._more.toggled.connect(self._write)
        layout = row(self._label)
        layout.setStretch(0, 1)
        layout.addWidget(self._more, 0, Qt.AlignmentFlag.AlignTop)
        layout.setContentsMargins(8, 3, 4, 3)
        self.setLayout(layout)
        self.hide()

    def show_messages(self, messages: Iterable[object], tone: str = "warning") -> None:
        self.texts = list(dict.fromkeys(str(message) for message in messages))
        set_role(self, tone)
        self._write()

    def _write(self) -> None:
        unfolded, others = self._more.isChecked(), len(self.texts) - 1
        lines = self.texts[: _MOST_NOTICES if unfolded else 1]
        if unfolded and len(self.texts) > _MOST_NOTICES:
            lines.append(tr("…and {count} more.", count=len(self.texts) - _MOST_NOTICES))
        self._label.setText("\n".join(self.texts if self._whole else lines))
        self._more.setText(tr("Less") if unfolded else tr("{count} more", count=others))
        self._more.setVisible(others > 0 and not self._whole)
        self.setVisible(bool(self.texts))
