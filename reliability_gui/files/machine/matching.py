"""Which unit of a project each row of a table stands for."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from reliability_gui.files.machine.parents import loose
from reliability_gui.files.machine.reader import MachineTable
from reliability_gui.files.machine.writer import table_codes
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Level, Unit


def match_units(old: Tree, read: MachineTable, has_codes: bool) -> dict[int, Unit]:
    """By the id of a unit of the table, the project's unit that it is.

    Units are matched by code. But a row that is put in renumbers 1.1, 1.2, 1.3, so a code gives way
    where the name and part number prove another unit. Without codes, those two decide.
    """
    return _Matching(old, read, has_codes).pairs


def _identity(unit: Unit) -> tuple[str, str]:
    return loose(unit.name), loose(unit.part_number)


def _name(unit: Unit) -> str:
    return loose(unit.name or unit.part_number)


def _agree(new: Unit, old: Unit) -> bool:
    """Whether neither the name nor the part number says that these are different things."""
    pairs = zip(_identity(new), _identity(old), strict=True)
    return all(mine == theirs for mine, theirs in pairs if mine and theirs)


class _Matching:
    def __init__(self, old: Tree, read: MachineTable, has_codes: bool) -> None:
        self._old, self._new, self._nodes = old, read.project.tree, read.nodes
        self.pairs: dict[int, Unit] = {}
        self._taken: set[int] = set()
        self._codes = {loose(code): old[i] for i, code in table_codes([old.root]).items()}
        self._codes |= {code: old[i] for i, code in table_codes([old.root]).items()}
        self._match_root()
        self._match_families()
        for key in (_identity, lambda unit: loose(unit.part_number)):
            self._match_unique(key)
        self._match_families()
        self._match_codes(has_codes)
        self._match_families()
        self._match_unique(lambda unit: loose(unit.name))

    def _pair(self, new: Unit, old: Unit) -> None:
        self.pairs[new.id] = old
        self._taken.add(old.id)

    def _by_code(self, unit: Unit) -> Unit | None:
        found = self._codes.get(unit.code) or self._codes.get(loose(unit.code))
        is_free = found is not None and found.id not in self._taken
        return found if is_free and self._nodes[unit.id].coded else None

    def _match_root(self) -> None:
        """A table's top row is the machine, unless it is one of the machine's assemblies."""
        top, node = self._new.root, self._nodes[self._new.root.id]
        same = self._by_code(top)
        if not (same and _agree(top, same)):
            alike = [unit for unit in self._old if top.name and _identity(unit) == _identity(top)]
            same = alike[0] if len(alike) == 1 else None
        is_branch = same is not None and node.row is not None and not node.stated
        self._pair(top, same if same and is_branch else self._old.root)
        self._taken.add(self._old.root.id)

    def _match_families(self) -> None:
        """From the top down, the children of matched units: by code and name, then by name."""
        for new in self._new:
            free = [child for child in new.children if child.id not in self.pairs]
            if not free or (old := self.pairs.get(new.id)) is None:
                continue
            siblings = {child.id for child in old.children}
            # Below a system that the table lacks, a row may be any unit of the machine.
            anywhere = self._nodes[new.id].row is None and new.level is Level.SYSTEM
            for child in free:
                same = self._by_code(child)
                if same and (anywhere or same.id in siblings) and _agree(child, same):
                    self._pair(child, same)
            self._match_in_order(free, old.children, _identity)
            # The name alone decides where one of the two has no part number.
            bare = [unit for unit in old.children if not unit.part_number]
            self._match_in_order(free, bare, _name)
            self._match_in_order(
                [unit for unit in free if not unit.part_number], old.children, _name
            )

    def _match_in_order(
        self, news: Sequence[Unit], olds: Sequence[Unit], key: Callable[[Unit], Hashable]
    ) -> None:
        waiting: dict[Hashable, list[Unit]] = defaultdict(list)
        for unit in reversed(olds):
            if unit.id not in self._taken:
                waiting[key(unit)].append(unit)
        for unit in news:
            if unit.id not in self.pairs and any(_identity(unit)) and (alike := waiting[key(unit)]):
                self._pair(unit, alike.pop())

    def _match_unique(self, key: Callable[[Unit], Hashable]) -> None:
        """Units that have moved: those that are alone with their key on both sides."""
        olds: dict[Hashable, list[Unit]] = defaultdict(list)
        news: dict[Hashable, list[Unit]] = defaultdict(list)
        for unit in self._old:
            if unit.id not in self._taken:
                olds[key(unit)].append(unit)
        for unit in self._new:
            if unit.id not in self.pairs:
                news[key(unit)].append(unit)
        for name, (unit, *others) in news.items():
            if name not in ("", ("", "")) and not others and len(olds[name]) == 1:
                self._pair(unit, olds[name][0])

    def _match_codes(self, has_codes: bool) -> None:
        """What is left with the same code has been renamed or moved.

        An item number is only a place in the list. With another name and part number, it is
        another part.
        """
        for unit in self._new:
            if unit.id not in self.pairs and (same := self._by_code(unit)):
                pairs = zip(_identity(unit), _identity(same), strict=True)
                if has_codes or not all(new and old and new != old for new, old in pairs):
                    self._pair(unit, same)
