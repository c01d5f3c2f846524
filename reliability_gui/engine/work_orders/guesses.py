"""Finding the units that a log's names stand for. Where there is doubt there is no guess."""

import difflib
from collections import defaultdict

from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.model.work_orders import WITHIN, Log, LogSetup, UnitLink, name_key


class UnitFinder:
    """Finds units by code, by part number, by name, or by name with code or parent's name."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._codes: dict[str, list[Unit]] = defaultdict(list)
        self._names: dict[str, list[Unit]] = defaultdict(list)
        for unit in tree:
            self._codes[name_key(unit.code)].append(unit)
            names = [unit.name, unit.title, f"{unit.name} {unit.code}", unit.part_number]
            if (parent := tree.parents.get(unit.id)) and unit.name:
                names += [f"{parent.name} {unit.name}", parent.name + unit.name]
            for name in set(map(name_key, names)) - {""}:
                self._names[name].append(unit)

    def called(self, name: str) -> list[Unit]:
        """The units that are called so. Of “Turret › Seal”, only the seals in the turret.

        A seal that is not in the turret is no match. An assembly that the tree does not have
        says nothing, so any seal will do for it.
        """
        *outer, own = name.split(WITHIN)
        units = self._called(own)
        around = [found for found in map(self._called, outer) if found]
        if not units and around and not around[-1][0].children:  # known by its part number
            units = around.pop()
        for others in around:
            ids = {unit.id for unit in others}
            units = [unit for unit in units if not ids.isdisjoint(self.path(unit.id))]
        above = {each.id for unit in units for each in self._tree.ancestors(unit.id)}
        return [unit for unit in units if unit.id not in above]

    def near(self, name: str) -> list[Unit]:
        """Up to five units to offer, the likeliest first."""
        key = name_key(name.rpartition(WITHIN)[2])
        close = difflib.get_close_matches(key, self._names, n=5, cutoff=0.7)
        units = [*self._codes.get(key, []), *(unit for text in close for unit in self._names[text])]
        return list({unit.id: unit for unit in units}.values())[:5]

    def path(self, unit_id: int) -> list[int]:
        """The ids of the unit and of those above it."""
        return [unit_id, *(each.id for each in self._tree.ancestors(unit_id))]

    def _called(self, name: str) -> list[Unit]:
        key = name_key(name)
        return (self._codes.get(key) or self._names.get(key, [])) if key else []


def with_guesses(setup: LogSetup, log: Log, tree: Tree) -> LogSetup:
    """Takes over the log's kinds of work, and links the names that are new. Earlier links stand.

    In a project of format 1, a name that had data sets off the tree keeps them.
    """
    links, words = _on_the_tree(setup.units, tree), _on_the_tree(setup.words, tree)
    finder = UnitFinder(tree)
    alone = (
        {key.partition("/name:")[2] for key in setup.data_sets} if not setup.kept.lines else set()
    )
    for name in {order.unit for order in log.orders} - {""}:
        key = name_key(name)
        if key in alone and not links.get(key, UnitLink()).is_linked:
            links[key] = links.get(key, UnitLink()).to((), alone=True)
        elif key not in links and (units := finder.called(name)):
            links[key] = UnitLink().to(tuple(unit.id for unit in units))
    return setup.changed(kinds={**setup.kinds, **log.kinds}, units=links, words=words)


def _on_the_tree(links: dict[str, UnitLink], tree: Tree) -> dict[str, UnitLink]:
    return {key: link for key, link in links.items() if all(i in tree for i in link.unit_ids)}
