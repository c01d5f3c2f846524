"""Finding the units that a worksheet names in the machine, and adding those that it lacks."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from reliability_gui.files.fmeca.headers import unit_rank
from reliability_gui.files.fmeca.naming import Directory, Written, heading_name, plain
from reliability_gui.files.fmeca.sections import Name
from reliability_gui.files.tables.doubts import Question, Vocabulary, Wording
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.files.tables.layout import LEAVE_OUT, LEAVING_OUT
from reliability_gui.files.tables.schema import squeezed
from reliability_gui.files.tables.steps import ROWS_PER_STEP, Steps
from reliability_gui.files.tables.table import MOST_WORDS, Table
from reliability_gui.files.tables.words import ONLY, word
from reliability_gui.model.codes import CodeBook
from reliability_gui.model.edits import update_each
from reliability_gui.model.messages import Message, excerpt, join_list
from reliability_gui.model.naming import first_few
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Level, Unit

ADD, MATCH = "add", "match"
_CHOICES = {
    ADD: Message("Add them to the machine"),
    MATCH: Message("Match each to a unit"),
    LEAVE_OUT: Message("Leave their rows out"),
}
Path = tuple[Name, ...]


@dataclass(eq=False)
class _New:
    """A unit that is to be added."""

    name: str
    code: str
    children: list["_New"] = field(default_factory=list)
    id: int = 0


class Placer:
    """Gives each written unit the id of a unit, or a sentence that says why its rows are left out.

    A name that several units have is looked for below `selected`, and new units go there, or
    beside it if it is a single part.
    """

    def __init__(
        self, project: Project, selected: Unit, table: Table, directory: Directory
    ) -> None:
        self.project, self._tree, self._selected = project, project.tree, selected
        self._table, self._directory = table, directory
        is_part = selected.level is Level.PART and not selected.children
        self._home = self._tree.parents[selected.id] if is_part else selected
        self._given = {(given.index, word(given.text)): given for given in table.given}
        self._places: dict[str, set[Path]] = defaultdict(set)  # where the sheet has each name
        self._top: Name | None = None  # the sheet's name for `_home`
        self._new: dict[tuple[int | _New, str, str], _New] = {}
        self._under: dict[int, list[_New]] = defaultdict(list)
        self._shown: dict[Name, str | None] = {}  # the meanings of the names that were not found
        self._doubts: dict[Name, Message] = {}
        self._renamed: list[Unit] = []
        self._moved: list[Unit] = []
        self.added: list[int] = []

    def place(self, rows: dict[Written, list[int]]) -> Steps[dict[Written, int | Message]]:
        """Afterwards `project` has the units that were `added`."""
        paths = self._whole_paths(rows)
        found: dict[Written, Unit | _New | Message] = {}
        lacking: dict[Written, Message | None] = {}
        for count, (written, path) in enumerate(paths.items()):
            if unwanted := [name for name in path if self._meaning(name) == LEAVE_OUT]:
                self._shown[unwanted[0]], text = LEAVE_OUT, excerpt(unwanted[0].text)
                found[written] = Message("You chose to leave “{text}” out.", text=text)
            elif not path:
                found[written] = self._for_no_name()
            elif isinstance(result := self._find(written.code, path), Unit):
                found[written] = result
            else:
                lacking[written] = result
            if count % ROWS_PER_STEP == 0:
                yield 0.8
        policy = self._policy([w.path[-1] for w, doubt in lacking.items() if doubt is None])
        for written, doubt in lacking.items():
            name = written.path[-1]
            meaning = self._meaning(name) or (None if doubt else policy)
            self._shown[name] = meaning if meaning in (ADD, LEAVE_OUT) else None
            cause = doubt or Message("There is no unit “{text}”.", text=_quoted(written.code, name))
            found[written] = self._add(written.code, paths[written]) if meaning == ADD else cause
            if self._shown[name] is None:
                self._doubts.setdefault(name, cause)
        self._show_words(rows)
        self._refuse_doubts(rows)
        self.project = self._grown()
        self._warn(self.project)
        return {each: to if isinstance(to, Message) else to.id for each, to in found.items()}

    def _refuse_doubts(self, rows: dict[Written, list[int]]) -> None:
        first = {name: each[0] for unit, each in reversed(rows.items()) for name in unit.path}
        for name, doubt in self._doubts.items():
            message = Message("{doubt} Choose the unit that is meant.", doubt=doubt)
            pattern = f"{excerpt(name.text)}=CODE|{ADD}|{LEAVE_OUT}"
            error = ChoiceNeededError(message, "words", pattern)
            key = self._table.layout.keys.get(name.column)
            self._table.refuse(self._table.placed(error, first.get(name), key))

    def _for_no_name(self) -> Unit:
        title = excerpt(self._selected.title)
        self._table.warn(Message("Rows that name no unit went to {unit}.", unit=title))
        return self._selected

    def _whole_paths(self, units: Iterable[Written]) -> dict[Written, Path]:
        """A next higher level that is the unit of other rows has its own place above it too."""
        above: dict[str, set[Path]] = defaultdict(set)
        for written in units:
            if len(written.path) > 1:
                above[plain(written.path[-1].text)].add(written.path[:-1])
        paths = {}
        for written in units:
            path = written.path
            while len(path) > 1 and len(places := above[plain(path[0].text)]) == 1:
                (top,) = places
                if len(top) > 1 or any(plain(top[0].text) == plain(name.text) for name in path):
                    break
                path = (*top, *path)
            paths[written] = path
        tops = {path[0] for path in paths.values() if len(path) > 1}
        if len(tops) == 1 and (top_name := tops.pop()).column in self._table.all_of("parent"):
            is_subsystem = 1 < unit_rank(self._table.layout.header(top_name.column)) < 5
            if not is_subsystem and not self._directory.named(top_name.text):
                self._top = top_name
        for path in paths.values():
            for depth, name in enumerate(path):
                self._places[plain(name.text)].add(path[:depth])
        return paths

    def _meaning(self, name: Name) -> str | None:
        """What the user has said that a name means."""
        text = word(name.text)
        given = self._given.get((name.column, text)) or self._given.get((None, text))
        if given is None or given.keeps_only:
            return None
        return LEAVE_OUT if given.leaves_out else given.meaning

    def _find(self, code: str, path: Path) -> Unit | Message | None:
        """The unit, or the doubt which of several it is. None where the machine has none."""
        *above, name = path
        if meaning := self._meaning(name):
            return self._chosen(name, meaning)
        if name == self._top:
            self._shown[name] = self._key(self._home)
            return self._home
        shown = _quoted(code, name)
        by_code, by_name = self._directory.coded(code), self._directory.named(name.text)
        named = {unit.id for unit in by_name} if by_code else set()
        found = [unit for unit in by_code if unit.id in named]
        if by_code and by_name and not found:
            return Message("The code and the name in “{text}” are of different units.", text=shown)
        found = found or by_code or by_name
        if above and found and not (by_code and len(found) == 1):
            parent = self._find("", tuple(above))
            inside = self._within(found, parent) if isinstance(parent, Unit) else []
            if not inside:
                if isinstance(parent, Unit):  # a unit of that name on another branch is not it
                    line = {unit.id for unit in self._tree.ancestors(parent.id)}
                    found = [u for u in found if self._tree.parents.get(u.id, u).id in line]
                if found and len(self._places[plain(name.text)]) > 1:
                    return None if isinstance(parent, Unit) else _several_places(shown, found)
                self._moved += found if len(found) == 1 else []
            found = inside or found
        if len(found) > 1:
            found = self._below(found, self._selected) or found
        if len(found) > 1:
            return Message("“{text}” could be {units}.", text=shown, units=first_few(found))
        if found and not by_name and name.text != code:
            self._renamed += found
        return found[0] if found else None

    def _below(self, units: list[Unit], top: Unit) -> list[Unit]:
        return [u for u in units if u is top or any(a is top for a in self._tree.ancestors(u.id))]

    def _within(self, units: list[Unit], top: Unit) -> list[Unit]:
        """Those of the units that are its children, or else anywhere below it."""
        children = [unit for unit in units if self._tree.parents.get(unit.id) is top]
        return children or self._below(units, top)

    def _chosen(self, name: Name, meaning: str) -> Unit | Message | None:
        if meaning in (ADD, LEAVE_OUT):
            return None
        number = meaning.removeprefix("#")
        if meaning.startswith("#") and number.isdecimal() and int(number) in self._tree:
            found = [self._tree[int(number)]]
        else:
            found = self._directory.coded(meaning) or self._directory.named(meaning)
        if len(found) > 1:
            return Message("“{text}” could be {units}.", text=meaning, units=first_few(found))
        if not found:
            return Message("There is no unit “{text}”.", text=excerpt(meaning))
        self._shown[name] = self._key(found[0])
        return found[0]

    def _policy(self, names: list[Name]) -> str | None:
        if not names:
            return None
        text = Message(
            "The machine has no unit called {names}.",
            names=join_list(dict.fromkeys(f"“{excerpt(name.text)}”" for name in names), 8),
        )
        title = Message("Units that the machine lacks")
        return self._table.ask(Question("new-units", title, text, _CHOICES, default=ADD))

    def _add(self, code: str, path: Path) -> _New:
        """The new unit, with new ones above it as far up as the machine lacks them."""
        *above, name = path
        parent: Unit | _New = self._home
        if above:
            known = self._find("", tuple(above))
            if isinstance(known, Unit):
                parent = known
            else:
                self._shown[above[-1]] = None if known else ADD
                self._doubts.update({above[-1]: known} if known else {})
                parent = self._add("", tuple(above))
        is_heading = self._table.layout.keys.get(name.column) not in ("unit_name", "parent")
        text = heading_name(name.text) if is_heading and not code else name.text
        text = " ".join(text.partition("\n")[0].split())
        owner = parent.id if isinstance(parent, Unit) else parent
        twin = self._new.get((owner, plain(text), ""))
        if twin and (not code or twin.code in ("", code)):
            twin.code = twin.code or code
            return twin
        key = (owner, plain(text), code if twin else "")
        if key not in self._new:
            self._new[key] = _New(text, code)
            siblings = self._under[parent.id] if isinstance(parent, Unit) else parent.children
            siblings.append(self._new[key])
        return self._new[key]

    def _grown(self) -> Project:
        """The project with the new units. An empty machine takes the sheet's name for it."""
        if not self._new:
            return self.project
        tree = self._tree
        last_id = max(self.project.last_id, *tree.units)
        free = {new.code for new in self._new.values()} - {"", *tree.by_code}
        book = CodeBook({*tree.by_code, *free})

        def built(new: _New, above: Level, parent_code: str) -> Unit:
            is_group = new.children and above.rank < Level.MOTION.rank
            level = above.below if is_group else Level.PART
            code = new.code if new.code in free else book.next(level, parent_code)
            free.discard(code)
            new.id = last_id + len(self.added) + 1
            self.added.append(new.id)
            children = tuple(built(child, level, code) for child in new.children)
            return Unit.checked(id=new.id, code=code, name=new.name, level=level, children=children)

        changes: dict[int, dict[str, object]] = defaultdict(dict)
        for unit_id, units in self._under.items():
            parent = tree[unit_id]
            children = (built(new, parent.level, parent.code) for new in units)
            changes[unit_id]["children"] = (*parent.children, *children)
        if self._top and len(tree) == 1:
            changes[tree.root.id]["name"] = self._top.text
        return update_each(self.project, changes).changed(last_id=last_id + len(self.added))

    def _key(self, unit: Unit) -> str:
        """The unit as the meaning of a word. A remembered code alone could fit another machine."""
        is_plain = squeezed(unit.title) not in (*LEAVING_OUT, ADD, ONLY)
        found = self._directory.coded(unit.title) or self._directory.named(unit.title)
        return unit.title if is_plain and len(found) == 1 and found[0] is unit else f"#{unit.id}"

    def _show_words(self, rows: dict[Written, list[int]]) -> None:
        """Lets the preview offer the machine's units for each name that was not found."""
        if not self._shown:
            return
        meanings = {ADD: Message("A new unit")}
        meanings |= {self._key(unit): Message("{text}", text=unit.title) for unit in self._tree}
        vocabulary = Vocabulary(meanings, lambda _: None)
        counts: Counter[Name] = Counter()
        for written, numbers in rows.items():
            counts.update(dict.fromkeys(written.path, len(numbers)))
        for index in {name.column for name in self._shown}:
            # The preview itself lists the words that the user has left out.
            listed = (n for n in self._shown if n.column == index and self._meaning(n) != LEAVE_OUT)
            names = list(islice(listed, MOST_WORDS))
            self._table.doubts.wordings[index] = Wording(
                index,
                vocabulary,
                {name.text: counts[name] for name in names},
                {name.text: self._shown[name] for name in names},
            )

    def _warn(self, project: Project) -> None:
        warn = self._table.warn
        if self.added and len(self._tree) > 1:
            units = first_few([project.tree[unit_id] for unit_id in self.added])
            if any(unit.life for unit in self._tree):
                message = Message(
                    "The new units have no lives. Until they get them, the machine's mean life is "
                    "only an upper limit. A name can also be given to a unit that is there."
                )
                warn(message, first=True)
            warn(Message("The machine gets these new units: {units}.", units=units), first=True)
        if self._top and len(self._tree) > 1 and not self._meaning(self._top):
            text, unit = excerpt(self._top.text), excerpt(self._home.title)
            warn(Message("The sheet's “{text}” was taken for {unit}.", text=text, unit=unit))
        if self._renamed:
            message = Message(
                "These units were found by their code, but the worksheet names them otherwise: "
                "{units}.",
                units=first_few(list({unit.id: unit for unit in self._renamed}.values())),
            )
            warn(message)
        if self._moved:
            message = Message(
                "These units were found by their name, but the worksheet has them under another "
                "unit: {units}.",
                units=first_few(list({unit.id: unit for unit in self._moved}.values())),
            )
            warn(message)


def _quoted(code: str, name: Name) -> str:
    return excerpt(name.text if code in name.text else f"{code} {name.text}")


def _several_places(text: str, units: list[Unit]) -> Message:
    return Message(
        "The sheet has “{text}” in several places, and the machine has {units}.",
        text=text,
        units=first_few(units),
    )
