"""The grids in which the log's names of parts, and the words of its free text, are linked."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtWidgets import QPushButton

from reliability_gui.engine.work_orders.subjects import Offers, titles
from reliability_gui.model.messages import InputError, Message, excerpt, tr
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.model.work_orders import LogSetup, UnitLink, name_key
from reliability_gui.ui.widgets.basics import tooltip
from reliability_gui.ui.widgets.grid import Batch, Flag, Grid, GridColumn
from reliability_gui.ui.workspaces.field_data.work_orders.work import Survey

_MOST_LISTED = 1000  # units in a cell's list; the others are typed
_UNLINKED = UnitLink()


class _Target(NamedTuple):
    unit_ids: tuple[int, ...]
    alone: bool = False


class Links:
    """Calls ``change(**fields)`` with the fields of the setup that the user has changed."""

    def __init__(self, tree: Tree, change: Callable[..., None]) -> None:
        self._tree, self._change, self._setup = tree, change, LogSetup()
        self._survey: Survey | None = None
        self._offers = Offers(Counter(), {}, {})
        self._names: list[str] = []
        self._words: list[str] = []
        self.units = Grid(tr("Units"), self._unit_columns(), self._set_units)
        self.words = Grid(tr("Free text"), self._word_columns(), self._set_words, growing=True)
        self.take_button = _tool(
            self.units,
            tr("&Take the near match"),
            tr("Links the current row to the first of its near matches."),
            self._take_near_match,
        )
        self.confirm_button = _tool(
            self.words,
            tr("Con&firm all"),
            tr("Uses every word that is offered. Look at the examples first."),
            lambda: self._use(dict.fromkeys(self._words, True)),
        )

    def show_survey(self, survey: Survey) -> None:
        self._survey, self._setup, self._words = survey, survey.setup, []
        self._names = [name for name, _ in survey.names.most_common()]
        self.units.show_rows(self._names, subject=id(survey))

    def show_setup(self, setup: LogSetup) -> None:
        self._setup = setup
        self._words = list(dict.fromkeys([*self._words, *setup.words]))
        self.units.show_rows(self._names)
        self.words.show_rows(self._words)

    def show_offers(self, offers: Offers) -> None:
        """The words that are listed keep their places."""
        self._offers = offers
        wanted = dict.fromkeys(
            [*(word for word, _ in offers.rows.most_common()), *self._setup.words]
        )
        words = [word for word in dict.fromkeys([*self._words, *wanted]) if word in wanted]
        if words != self._words or not self.words.view.isVisible():
            self._words = words
            self.words.show_rows(words, subject=tuple(words))
        self.words.view.viewport().update()

    def open_units(self) -> int:
        return sum(not self._link(name).is_linked for name in self._names)

    def open_words(self) -> int:
        return sum(word not in self._setup.words for word in self._words)

    def _link(self, name: str) -> UnitLink:
        return self._setup.units.get(name_key(name), _UNLINKED)

    def _word_link(self, word: str) -> UnitLink:
        return self._setup.words.get(word) or _UNLINKED.to(self._offers.units.get(word, ()))

    def _near(self, name: str) -> list[Unit]:
        return self._survey.near.get(name, []) if self._survey else []

    def _target_column(
        self, link: Callable[[str], UnitLink], flag: Callable[[str], Flag | None]
    ) -> GridColumn:
        usual = [*(unit.title for unit in islice(self._tree, _MOST_LISTED)), _off_the_tree()]

        def listed(name: str) -> list[str]:
            near = [unit.title for unit in self._near(name)]
            return list(dict.fromkeys([*near, *usual])) if near else usual

        return GridColumn(
            "target",
            tr("Unit on the tree"),
            lambda name: (
                _Target(link(name).unit_ids, link(name).alone) if link(name).is_linked else None
            ),
            tip=tr(
                "Choose a unit, or type its code or name. Join like units with “+” if the log does "
                "not tell them apart. Delete the entry to leave it unlinked."
            ),
            placeholder=tr("not linked"),
            flag=flag,
            spell=self._spell,
            parse=self._parse,
            offers=listed,
            width=36,
        )

    def _spell(self, target: _Target) -> str:
        return titles([self._tree[each] for each in target.unit_ids]) or _off_the_tree()

    def _parse(self, text: str) -> _Target | None:
        if not text or self._survey is None:
            return None
        if text == _off_the_tree():
            return _Target((), alone=True)
        called, ids = self._survey.finder.called, {}
        for name in [text] if called(text) else text.split("+"):
            if not (units := called(name)):
                raise InputError(Message("No unit is called “{name}”.", name=excerpt(name)))
            ids.update(dict.fromkeys(unit.id for unit in units))
        return _Target(tuple(ids))

    def _unit_columns(self) -> list[GridColumn]:
        def flag(name: str) -> Flag | None:
            if self._link(name).others:
                return Flag(
                    tr("The log does not tell these units apart, so they are pooled."), "accent"
                )
            unlinked = Flag(
                tr("Its failures count only for the whole machine, unless a word links them.")
            )
            return None if self._link(name).is_linked else unlinked

        def pieces(name: str) -> str:
            return str(sum(map(self._tree.copies, self._link(name).unit_ids)) or "")

        def near(name: str) -> str:
            return (
                "" if self._link(name).is_linked else "; ".join(u.title for u in self._near(name))
            )

        return [
            GridColumn("name", tr("In the log"), str, editable=False),
            GridColumn(
                "rows",
                tr("Row count"),
                lambda name: self._survey and self._survey.names[name],
                "whole",
                computed=True,
            ),
            self._target_column(self._link, flag),
            GridColumn(
                "pieces",
                tr("Pieces"),
                lambda name: self._link(name).pieces,
                "whole",
                tr("How many one machine has. Blank is the tree's number."),
                placeholder=pieces,
            ),
            GridColumn(
                "whole_set",
                tr("An order renews"),
                lambda name: self._link(name).whole_set,
                "choice",
                tr("If several pieces are replaced one at a time, lives need a position column."),
                [(False, tr("One piece")), (True, tr("The whole set"))],
                required=True,
            ),
            GridColumn("near", tr("Near matches"), near, computed=True),
        ]

    def _word_columns(self) -> list[GridColumn]:
        def flag(word: str) -> Flag | None:
            return None if self._word_link(word).is_linked else Flag(tr("Choose its unit."))

        offered = Flag(tr("It is only offered, and links nothing until you confirm it."))
        return [
            GridColumn(
                "word",
                tr("Word in the text"),
                str,
                tip=tr("Add your own words in the last row, such as “brg” for a bearing."),
                editable=lambda _: False,
            ),
            GridColumn(
                "rows",
                tr("Row count"),
                lambda word: self._offers.rows[word],
                "whole",
                computed=True,
            ),
            GridColumn(
                "used",
                tr("Confirmed"),
                lambda word: word in self._setup.words,
                "choice",
                tr("Orders whose text has a confirmed word count for its unit."),
                [(True, tr("Yes")), (False, tr("No"))],
                required=True,
                flag=lambda word: None if word in self._setup.words else offered,
            ),
            self._target_column(self._word_link, flag),
            GridColumn(
                "example",
                tr("For example"),
                lambda word: self._offers.examples.get(word),
                computed=True,
            ),
        ]

    def _set_units(self, batch: Batch) -> None:
        links = {}
        for row, fields in batch.by_row().items():
            name = self._names[row]
            links[name_key(name)] = _changed(self._link(name), fields)
        self._change(units=self._setup.units | links)

    def _take_near_match(self) -> None:
        view = self.units.view
        if 0 <= (line := view.currentIndex().row()) < len(view.items):
            name = view.items[line]
            if not self._link(name).is_linked and (near := self._near(name)):
                link = self._link(name).to((near[0].id,))
                self._change(units=self._setup.units | {name_key(name): link})

    def _set_words(self, batch: Batch) -> None:
        """A word that is typed in, or given a unit, is thereby confirmed."""
        if batch.deleted:
            gone = {self._words[row] for row in batch.deleted}
            self._words = [word for word in self._words if word not in gone]
            self._use(dict.fromkeys(gone, False))
            return
        words, links, uses = batch.applied(self._words, _word_in), {}, {}
        if len(set(words)) < len(words):
            raise InputError(Message("This word is already listed."))
        for row, fields in batch.by_row().items():
            word = words[row]
            uses[word] = fields.get("used", True)
            links[word] = _changed(
                self._word_link(word), {k: v for k, v in fields.items() if k == "target"}
            )
        self._words = words
        self._use(uses, links)

    def _use(self, uses: dict[str, bool], links: dict[str, UnitLink] | None = None) -> None:
        chosen = {word: self._word_link(word) for word in uses} | (links or {})
        words = self._setup.words | chosen
        self._change(words={word: link for word, link in words.items() if uses.get(word, True)})


def _tool(grid: Grid, text: str, tip: str, slot: Callable[[], None]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tooltip(tip))
    button.clicked.connect(slot)
    grid.tools.insertWidget(grid.tools.count() - 1, button)
    return button


def _off_the_tree() -> str:
    return tr("Its own data sets, off the tree")


def _changed(link: UnitLink, fields: dict[str, Any]) -> UnitLink:
    if "target" in fields:
        link = link.to(*(fields["target"] or _Target(())))
    return link.changed(**{key: value for key, value in fields.items() if key != "target"})


def _word_in(word: str | None, fields: dict[str, Any]) -> str:
    if word := word or name_key(fields.get("word", "")):
        return word
    raise InputError(Message("Enter the word first."))
