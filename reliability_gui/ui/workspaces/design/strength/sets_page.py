"""A page whose inputs are named sets of specimens: choosing, importing and typing them."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtWidgets import QApplication, QBoxLayout, QPushButton

from reliability_gui.model.materials import Specimen, SpecimenSet
from reliability_gui.model.messages import InputError, Message, excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing import ask_table, ask_table_path
from reliability_gui.ui.importing.preview import Importer
from reliability_gui.ui.widgets import file_dialogs
from reliability_gui.ui.widgets.basics import tooltip
from reliability_gui.ui.widgets.fields import Field, TextField, commit_typing
from reliability_gui.ui.widgets.form import Form
from reliability_gui.ui.widgets.grid import Batch, Grid, GridColumn
from reliability_gui.ui.widgets.page import Page
from reliability_gui.ui.widgets.percentages import (
    confidence_field,
    parse_survival,
    spell_percentage,
)
from reliability_gui.ui.workspaces.design.set_chooser import SetChooser

Kind = TypeVar("Kind", bound=SpecimenSet)


class SetsPage(Page, Generic[Kind]):
    """A subclass writes `columns` and `show_set`, and sets `moments` there if it has them."""

    help_page = "materials"
    kept_in: ClassVar[str]  # the field of the study
    importer: ClassVar[Importer]
    example: Kind

    def __init__(self, document: Document, fields: Sequence[Field] = ()) -> None:
        super().__init__(document)
        self.moments: tuple[float, float] | None = None  # mean and standard deviation
        self._seen: tuple[Kind, ...] | None = None
        self._generation = 0  # tells the form and the grid when their subject is another
        self.form = Form([*_naming(), *fields, *_shares()], self._set_field)
        self.grid = Grid(tr("Specimens"), (), self._set_cells, growing=True, bar=False)
        self._add_chooser()
        self.inputs.addWidget(self.form)
        self.inputs.addWidget(self.grid, 1)
        if isinstance(outer := self.inputs.parent(), QBoxLayout):
            outer.setStretch(1, 0)
            outer.setStretch(0, 1)
        self.copy_button = QPushButton(tr("Copy mean and variation"))
        tip = tr("Copies the mean and the coefficient of variation, for a strength input.")
        self.copy_button.setToolTip(tooltip(tip))
        self.copy_button.clicked.connect(self._copy)
        self.controls.addWidget(self.copy_button)

    def _add_chooser(self) -> None:
        self.chooser = SetChooser(tr("Set of specimens"), self._duplicate, self._delete)
        self.chooser.picked.connect(self._choose)
        offer = self.chooser.offer
        self.type_action = offer(tr("Type specimens"), self._type)
        self.import_action = offer(tr("Import a table…"), self._import)
        self.paste_action = offer(tr("Paste a table…"), self._paste)
        self.example_action = offer(tr("Example"), partial(self._add, self.example))
        self.inputs.addWidget(self.chooser)

    def columns(self, chosen: Kind) -> list[GridColumn]:
        """The grid's columns. A row's item is its place in the set."""
        raise NotImplementedError

    def show_set(self, chosen: Kind) -> None:
        raise NotImplementedError

    @property
    def sets(self) -> tuple[Kind, ...]:
        sets: tuple[Kind, ...] = getattr(self.document.project.materials, self.kept_in)
        return sets

    @property
    def place(self) -> int:
        wanted = self.document.recall(f"materials.{self.kept_in}", 0)
        return min(max(wanted, 0), len(self.sets) - 1)

    def reset(self) -> None:
        self._seen = None
        self._generation += 1

    def refresh(self) -> None:
        self._follow_change()
        self.chooser.show_titles((each.title for each in self.sets), self.place)
        for each in (self.form, self.grid):
            each.setVisible(bool(self.sets))
        self.moments = None
        self.copy_button.setEnabled(False)
        if not self.sets:
            raise InputError(Message("Press New to type, import or paste test results."))
        chosen, subject = self.sets[self.place], (self._generation, self.place)
        self.form.show_values(chosen, subject)
        self.form["name"].set_placeholder(str(chosen.title))
        self.grid.show_rows(range(len(chosen.specimens)), self.columns(chosen), subject)
        self.show_set(chosen)
        self.copy_button.setEnabled(self.moments is not None)

    def show_warnings(self, chosen: Kind, warnings: Sequence[object]) -> None:
        made_up = tr("These specimens are illustrative: they are made up, not measured.")
        self.notices.show_messages([*[made_up] * chosen.illustrative, *warnings])

    def _follow_change(self) -> None:
        """Turns to the set that was just added, or that Undo has changed."""
        before, self._seen = self._seen, self.sets
        if before is None or before == self.sets:
            return
        if len(before) != len(self.sets):
            self._generation += 1
        if len(before) <= len(self.sets):
            same = [old is new for old, new in zip(before, self.sets, strict=False)]
            self._remember([*same, False].index(False))

    def _remember(self, place: int) -> None:
        self.document.remember(f"materials.{self.kept_in}", place)

    def _choose(self, place: int) -> None:
        self._remember(place)
        self.refresh_now()

    def _keep(self, text: str, sets: Sequence[SpecimenSet]) -> None:
        self.document.edit_study(text, "materials", **{self.kept_in: tuple(sets)})
        self._catch_up()  # the grid needs its answer at once, however large the machine

    def _change(self, text: str, **fields: Any) -> None:
        sets = list(self.sets)
        sets[self.place] = sets[self.place].changed(**fields)
        self._keep(text, sets)

    def _set_field(self, key: str, value: Any) -> None:
        self._change(self.form.undo_text(key), **{key: value})

    def _set_cells(self, batch: Batch) -> None:
        chosen = self.sets[self.place]
        rows = batch.applied(chosen.specimens, lambda old, new: (old or Specimen()).changed(**new))
        made_up = chosen.illustrative and _overlap(self.example.specimens, rows)
        self._change(batch.text, specimens=tuple(rows), illustrative=made_up)

    def _add(self, new: SpecimenSet) -> None:
        commit_typing()
        try:
            self._keep(tr("New set of specimens"), [*self.sets, new])
        except InputError as error:
            file_dialogs.complain(self, tr("The set was not added"), error)
        self.grid.setFocus()

    def _type(self) -> None:
        self._add(type(self.example)(name=tr("Set {number}", number=len(self.sets) + 1)))
        self.grid.view.go_to(0, 0)

    def _duplicate(self) -> None:
        chosen = self.sets[self.place]
        self._add(chosen.changed(name=tr("Copy of {name}", name=excerpt(str(chosen.title), 200))))

    def _delete(self) -> None:
        name = excerpt(str(self.sets[self.place].title))
        others = [each for place, each in enumerate(self.sets) if place != self.place]
        self._keep(tr("Delete “{name}”", name=name), others)
        self.document.status.emit(tr("“{name}” was deleted. Undo brings it back.", name=name))

    def _import(self) -> None:
        if path := ask_table_path(self, tr("Import specimens")):
            self._preview(path.stem, path=path)

    def _paste(self) -> None:
        self._preview(tr("Pasted data"), text=QApplication.clipboard().text())

    def _preview(self, name: str, path: Path | None = None, text: str | None = None) -> None:
        if imported := ask_table(self, tr("Import specimens"), self.importer, path, text):
            self._add(imported.changed(name=name))

    def _copy(self) -> None:
        commit_typing()
        if self.moments:
            mean, sd = self.moments
            QApplication.clipboard().setText(f"{mean:.6g}\t{sd / mean:.4g}")
            self.document.status.emit(tr("The mean and its variation are on the clipboard."))


def describe(imported: SpecimenSet) -> str:
    count = format_number(sum(each.stress is not None for each in imported.specimens))
    return tr("Specimens: {count}, in {unit}.", count=count, unit=imported.unit)


def _overlap(example: Sequence[Specimen], rows: Sequence[Specimen]) -> bool:
    """Whether a run of the example's rows is left. A single one may be a coincidence."""
    run = SequenceMatcher(None, example, rows, autojunk=False).find_longest_match().size
    return run > 0 and run >= min(3, len(rows))


def _naming() -> list[Field]:
    return [
        TextField("name", tr("Name"), tr("The material, its condition and what was measured.")),
        TextField(
            "unit", tr("Stress unit"), tr("The unit of the numbers. Changing it converts nothing.")
        ),
    ]


def _shares() -> list[Field]:
    survival = TextField(
        "survival",
        tr("Survival"),
        tr("The share of all pieces that must be stronger than the limit."),
        unit="%",
        parse=lambda text: parse_survival(
            text, Message("The survival must be from 50% to 99.9999%.")
        ),
        spell=spell_percentage,
        numeric=True,
    )
    return [survival, confidence_field(tr("How sure the limit is to be on the safe side."))]
