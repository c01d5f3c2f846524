"""The preview's grid of words and their meanings, and its list of the rows to read."""

from collections import Counter
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from reliability_gui.files.tables.doubts import Vocabulary
from reliability_gui.files.tables.grid import cell_text
from reliability_gui.files.tables.layout import LEAVE_OUT
from reliability_gui.files.tables.table import MOST_WORDS
from reliability_gui.files.tables.words import given_words, meaning_called, scoped, word
from reliability_gui.model.messages import InputError, Message, excerpt, join_list, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.ui.importing.preview import Preview
from reliability_gui.ui.widgets.basics import column, label, row
from reliability_gui.ui.widgets.fields import ComboBox
from reliability_gui.ui.widgets.grid import Batch, Flag, Grid, GridColumn

_LEFT_OUT = Message("(leave these rows out)")
_TEXT = Qt.ItemDataRole.UserRole


class _Word(NamedTuple):
    place: int  # the index of its column
    column: str
    text: str
    rows: int | None
    meaning: str | None
    vocabulary: Vocabulary

    @property
    def label(self) -> str:
        return str(self.vocabulary.meanings.get(self.meaning, _LEFT_OUT)) if self.meaning else ""

    @property
    def offers(self) -> list[str]:
        return [*map(str, self.vocabulary.meanings.values()), str(_LEFT_OUT)]


def _left_out(preview: Preview, index: int) -> list[str]:
    assert preview.layout is not None
    given = given_words(preview.options.words, preview.layout, preview.width)
    return [each.text for each in given if each.index == index and each.leaves_out]


class Words(QWidget):
    """Every word that the reader gave a meaning, or could not."""

    chosen = Signal(object)  # entries of `ReadOptions.words`; None takes one back

    def __init__(self) -> None:
        super().__init__()
        self._words: list[_Word] = []
        missing = Flag(tr("Choose a meaning."), "error")
        columns = [
            GridColumn("column", tr("Column"), lambda w: w.column, editable=False),
            GridColumn(
                "word", tr("Word"), lambda w: w.text, editable=False, placeholder=tr("(blank)")
            ),
            GridColumn("rows", tr("Row count"), lambda w: w.rows, "whole", computed=True),
            GridColumn(
                "meaning",
                tr("Meaning"),
                lambda w: w.label,
                placeholder=tr("Choose…"),
                flag=lambda w: None if w.meaning else missing,
                offers=lambda w: w.offers,
                width=20,
            ),
        ]
        self.grid = Grid(tr("Words"), columns, self._apply, bar=False)
        self.setLayout(column(self.grid))

    @property
    def unknown(self) -> int:
        return sum(each.meaning is None for each in self._words)

    def show_preview(self, preview: Preview) -> None:
        self._words = []
        for wording in preview.wordings:
            assert preview.layout is not None
            index, vocabulary = wording.index, wording.vocabulary
            title = preview.layout.title(index)
            found = [(text, n, wording.meanings[text]) for text, n in wording.counts.items()]
            gone = [(text, None, LEAVE_OUT) for text in _left_out(preview, index)]
            self._words += [_Word(index, title, *each, vocabulary) for each in (*found, *gone)]
        self.grid.show_rows(self._words)

    def _apply(self, batch: Batch) -> None:
        chosen = {}
        for number, text in batch.cells.get("meaning", {}).items():
            entry = self._words[number]
            meaning = meaning_called(text, entry.vocabulary) if text else None
            meaning = LEAVE_OUT if text == str(_LEFT_OUT) else meaning
            if text and meaning is None:
                choices = join_list(entry.offers, 12)
                raise InputError(
                    Message(
                        "“{text}” is not one of {choices}.", text=excerpt(text), choices=choices
                    )
                )
            chosen[scoped(entry.place, entry.text)] = meaning
        self.chosen.emit(chosen)


class RowFilter(QWidget):
    """The values of one column with a tick each, like a filter in Excel."""

    chosen = Signal(object)  # as that of `Words`

    def __init__(self) -> None:
        super().__init__()
        self._preview = Preview()
        self.column, self.values = ComboBox(), QListWidget()
        self.column.setAccessibleName(tr("Column to filter"))
        self.values.setAccessibleName(tr("Values whose rows are read"))
        self._hint = label(role="muted", wrap=True)
        self.all_button = QPushButton(tr("Tick all"), autoDefault=False)
        self.none_button = QPushButton(tr("Tick none"), autoDefault=False)
        top = row(self.column, self.all_button, self.none_button)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.values, self._hint, margin=4))
        self.column.activated.connect(self._list_values)
        self.values.itemChanged.connect(self._take)
        self.all_button.clicked.connect(lambda: self._tick(Qt.CheckState.Checked))
        self.none_button.clicked.connect(lambda: self._tick(Qt.CheckState.Unchecked))

    def show_preview(self, preview: Preview) -> None:
        before, self._preview, layout = self._preview, preview, preview.layout
        same = before.grid is preview.grid and before.layout is not None and layout is not None
        if same and before.layout and layout and before.layout.last_row == layout.last_row:
            self._show_ticks()
            return
        self.column.clear()
        self.column.addItem(tr("Choose a column…"), None)
        for index in range(preview.width if layout else 0):
            self.column.addItem(layout.title(index) if layout else "", index)
        filtered = (index for index in range(self.column.count() - 1) if _left_out(preview, index))
        self.column.setCurrentIndex(next(filtered, -1) + 1)
        self._list_values()

    def _list_values(self) -> None:
        grid, layout, index = self._preview.grid, self._preview.layout, self.column.currentData()
        counts: Counter[str] = Counter()
        if grid and layout and index is not None:
            lines = filter(any, grid.rows[layout.last_row :])
            counts.update(cell_text(line[index]) if index < len(line) else "" for line in lines)
        self.values.clear()
        for text, count in counts.most_common(MOST_WORDS):
            item = QListWidgetItem(f"{excerpt(text) or tr('(blank)')}  ({format_number(count)})")
            item.setData(_TEXT, text)
            self.values.addItem(item)
        self._show_ticks()
        hint = tr("Rows are left out where their value in this column has no tick.")
        if len(counts) > MOST_WORDS:
            hint = tr("{hint} The {count} commonest are listed.", hint=hint, count=MOST_WORDS)
        self._hint.setText(hint)

    def _items(self) -> list[QListWidgetItem]:
        return [self.values.item(number) for number in range(self.values.count())]

    def _show_ticks(self) -> None:
        index = self.column.currentData()
        gone = set(map(word, _left_out(self._preview, index))) if index is not None else set()
        self.values.blockSignals(True)
        for item in self._items():
            read = word(item.data(_TEXT)) not in gone
            item.setCheckState(Qt.CheckState.Checked if read else Qt.CheckState.Unchecked)
        self.values.blockSignals(False)

    def _take(self, item: QListWidgetItem) -> None:
        self._send([item], item.checkState())

    def _tick(self, state: Qt.CheckState) -> None:
        self._send([item for item in self._items() if item.checkState() != state], state)

    def _send(self, items: list[QListWidgetItem], state: Qt.CheckState) -> None:
        index, meaning = self.column.currentData(), LEAVE_OUT
        texts = [item.data(_TEXT) for item in items]
        if items and state == Qt.CheckState.Checked:  # also the other spellings of these words
            words = set(map(word, texts))
            texts = [text for text in _left_out(self._preview, index) if word(text) in words]
            self.chosen.emit({scoped(index, text): None for text in texts})
        elif items:
            self.chosen.emit({scoped(index, text): meaning for text in texts})
