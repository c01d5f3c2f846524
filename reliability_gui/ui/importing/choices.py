"""The row of choices above the preview: sheet, encoding, separator, decimal mark and header."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from reliability_gui.files.tables.decoding import ENCODINGS
from reliability_gui.files.tables.delimited import DELIMITERS
from reliability_gui.files.tables.grid import HEADER_SEARCH_ROWS, ChoiceNeededError
from reliability_gui.model.messages import Message, tr
from reliability_gui.ui.importing.preview import Preview
from reliability_gui.ui.theme import set_role
from reliability_gui.ui.widgets.basics import column, label, panel, row, tooltip
from reliability_gui.ui.widgets.fields import ComboBox

_MARKS = {".": Message("Point: 1,234.5"), ",": Message("Comma: 1.234,5")}
# Each field of `ReadOptions` with its caption, its width in letters and its tooltip.
_CHOICES = (
    ("sheet", Message("&Sheet"), 22, Message("Which sheet of the workbook to read.")),
    ("encoding", Message("&Encoding"), 32, Message("Change this if the text looks garbled.")),
    ("delimiter", Message("Se&parator"), 16, Message("What separates the cells of a row.")),
    ("decimal", Message("&Decimal mark"), 18, Message("Decides whether 1,500 is 1.5 or 1500.")),
    ("header_row", Message("&Header row"), 12, Message("This row and those above are not data.")),
)


class Choices(QWidget):
    changed = Signal(str)  # the name of the option

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {name: ComboBox() for name, *_ in _CHOICES}
        self._captions = {name: label(str(caption)) for name, caption, *_ in _CHOICES}
        self._panels: dict[str, QWidget] = {}
        for name, _, width, hint in _CHOICES:
            box = self.boxes[name]
            box.addItem(tr("Automatic"), None)
            box.setMinimumContentsLength(width // 2 + 1)
            box.setToolTip(tooltip(str(hint)))
            box.activated.connect(lambda _, name=name: self.changed.emit(name))
            self._captions[name].setBuddy(box)
            self._panels[name] = panel(column(self._captions[name], box, spacing=2))
        self.setLayout(row(*self._panels.values(), None, spacing=10))
        self._offer("encoding", ENCODINGS)
        self._offer("delimiter", DELIMITERS)
        self._offer("decimal", _MARKS)
        self.boxes["header_row"].addItem(tr("No header"), 0)
        for number in range(1, HEADER_SEARCH_ROWS + 1):
            self.boxes["header_row"].addItem(str(number), number)
        for name in ("sheet", "encoding", "delimiter"):
            self._panels[name].hide()

    def show_preview(self, preview: Preview) -> None:
        """Shows the choices that apply to this source, what was found, and which is in doubt."""
        found: dict[str, object] = {"decimal": preview.decimal}
        if (grid := preview.grid) and preview.layout:
            if self.boxes["sheet"].count() == 1:
                self._offer("sheet", {name: name for name in grid.sheets})
            found |= {"sheet": grid.sheet, "encoding": grid.encoding, "delimiter": grid.delimiter}
            found["header_row"] = preview.layout.header_row
        in_doubt = {e.option for e in preview.problems if isinstance(e, ChoiceNeededError)}
        for name, box in self.boxes.items():
            value = found.get(name)
            box.setCurrentIndex(max(0, box.findData(getattr(preview.options, name))))
            if value is not None or name in in_doubt:
                self._panels[name].show()
            set_role(self._captions[name], "error" if name in in_doubt else "")
            text = tr("Automatic")
            if value is not None and box.currentIndex() == 0:
                text = tr("Auto: {choice}", choice=box.itemText(box.findData(value)) or value)
            box.setItemText(0, text)
            box.setMinimumWidth(
                min(320, box.fontMetrics().horizontalAdvance(box.currentText()) + 40)
            )

    def _offer(self, name: str, choices: Mapping[str, object]) -> None:
        for value, text in choices.items():
            self.boxes[name].addItem(str(text), value)
