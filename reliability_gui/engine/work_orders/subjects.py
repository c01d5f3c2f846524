"""Which unit of the tree each order is for: by the name in its part column, or by its words."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Sequence
from typing import NamedTuple

from reliability_gui.engine.work_orders.words import WordFinder, text_of, words_of
from reliability_gui.model.messages import tr
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Level, Unit
from reliability_gui.model.work_orders import LogSetup, Order, UnitLink, name_key

REPLACEABLE = (Level.ACTION, Level.PART)
ORDERS_PER_STEP = 2000


class Subject(NamedTuple):
    """What gets data sets: a unit, like units that the log does not tell apart, or a bare name."""

    key: str  # the same from one import to the next
    title: str
    units: tuple[Unit, ...]
    pieces: int | None  # None is as many as the log names positions
    whole_set: bool
    duty: float  # the mean over its pieces
    has_lives: bool  # a repair can make it new, and all its pieces run alike


class Links(NamedTuple):
    subjects: list[Subject | None]  # for each order
    words: dict[int, tuple[str, ...]]  # by row, the confirmed words in its text


def machine_subject(tree: Tree) -> Subject:
    return Subject(f"unit:{tree.root.id}", tr("Whole machine"), (), 1, False, 1.0, False)


def linking(orders: Sequence[Order], setup: LogSetup, tree: Tree) -> Generator[float, None, Links]:
    """An order whose words name several units is linked only if all but one are around that one."""
    keys = {name: name_key(name) for name in {order.unit for order in orders}}
    named = {key: setup.units[key] for key in keys.values() if key in setup.units}
    spellings = {key: name for name, key in keys.items()}
    by_name, by_word = _subjects(named, spellings, setup, tree)
    finder, links = WordFinder(by_word), Links([], {})
    known: dict[tuple[str, str], tuple[tuple[str, ...], Subject | None]] = {}
    for done, order in enumerate(orders):
        if done % ORDERS_PER_STEP == 0:
            yield done / len(orders)
        subject = by_name.get(keys[order.unit])
        if by_word and (subject is None or any(unit.children for unit in subject.units)):
            text = text_of(order, subject is not None)
            if (order.unit, text) not in known:
                words = finder.found_in(text)
                found = [*filter(None, [subject]), *(by_word[word] for word in words)]
                known[order.unit, text] = words, _innermost(found, tree) or subject
            words, subject = known[order.unit, text]
            if words:
                links.words[order.row] = words
        links.subjects.append(subject)
    return links


class Offers(NamedTuple):
    rows: Counter[str]  # for each word that is offered or confirmed
    units: dict[str, tuple[int, ...]]  # for each word that is offered
    examples: dict[str, str]


def offering(
    orders: Sequence[Order], setup: LogSetup, tree: Tree
) -> Generator[float, None, Offers]:
    """The tree's words in the texts of those orders that no name links to a part."""
    links = ((name, setup.units.get(name_key(name))) for name in {order.unit for order in orders})
    linked = {name: link.unit_ids for name, link in links if link and link.is_linked}
    parts = {name for name, ids in linked.items() if not any(tree[each].children for each in ids)}
    texts = Counter(text_of(o, o.unit in linked) for o in orders if o.unit not in parts)
    units = words_of(tree) if any(texts) else {}
    finder, offers = WordFinder([*setup.words, *units]), Offers(Counter(), units, {})
    for done, (text, count) in enumerate(texts.items()):
        if done % ORDERS_PER_STEP == 0:
            yield done / len(texts)
        for word in finder.found_in(text):
            offers.rows[word] += count
            offers.examples.setdefault(word, text)
    return offers


def _innermost(subjects: list[Subject], tree: Tree) -> Subject | None:
    distinct = list({subject.key: subject for subject in subjects}.values())
    for subject in distinct:
        above = {each.id for unit in subject.units for each in tree.ancestors(unit.id)}
        others = (other for other in distinct if other is not subject)
        if all(any(unit.id in above for unit in other.units) for other in others):
            return subject
    return None


def _subjects(
    named: dict[str, UnitLink], spellings: dict[str, str], setup: LogSetup, tree: Tree
) -> tuple[dict[str, Subject], dict[str, Subject]]:
    """By name and by word. Links that share a unit share their subject, so nothing counts twice."""
    links = [*named.values(), *setup.words.values()]
    pools = _pools(link.unit_ids for link in links if tree.root.id not in link.unit_ids)
    same = defaultdict(list)
    for link in links:
        if link.unit_id in pools:
            same[pools[link.unit_id]].append(link)
    pooled = {ids: _of_units(ids, each, setup, tree) for ids, each in same.items()}

    def subjects(chosen: dict[str, UnitLink]) -> dict[str, Subject]:
        found = {}
        for key, link in chosen.items():
            if link.unit_id in pools:
                found[key] = pooled[pools[link.unit_id]]
            elif link.alone:
                title = spellings.get(key, key)
                found[key] = Subject(f"name:{key}", title, (), link.pieces, link.whole_set, 1, True)
        return found

    return subjects(named), subjects(setup.words)


def _pools(groups: Iterable[tuple[int, ...]]) -> dict[int, tuple[int, ...]]:
    """For each unit, all those that it cannot be told from."""
    pools: dict[int, tuple[int, ...]] = {}
    for ids in set(groups):
        pool = tuple(sorted({other for each in ids for other in pools.get(each, (each,))}))
        pools.update(dict.fromkeys(pool, pool))
    return pools


def _of_units(ids: tuple[int, ...], links: list[UnitLink], setup: LogSetup, tree: Tree) -> Subject:
    units, copies = tuple(tree[each] for each in ids), [tree.copies(each) for each in ids]
    duties = [tree.duty(each) for each in ids]
    key, alike = "unit:" + "+".join(map(str, ids)), len(set(duties)) == 1
    duty = duties[0] if alike else sum(map(float.__mul__, duties, copies)) / sum(copies)
    # The times between the failures of a subsystem are no lives, as a repair leaves most of it old.
    renewed = all(unit.level in REPLACEABLE or not unit.children for unit in units)
    has_lives = alike and (renewed or f"lives/{key}" in setup.data_sets)
    pieces = max(link.pieces or 0 for link in links) or sum(copies)
    whole_set = any(link.whole_set for link in links)
    return Subject(key, titles(units), units, pieces, whole_set, duty, has_lives)


def titles(units: Sequence[Unit]) -> str:
    return " + ".join(unit.title for unit in units)
