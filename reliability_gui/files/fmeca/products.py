"""The sheet's own RPN as the proof of which columns are its ratings."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import prod

from reliability_gui.files.fmeca.marks import is_void, rating_in
from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.files.tables.schema import Rows
from reliability_gui.model.fmeca import MAX_RATING, RATINGS, SCALES

_ROWS, _MOST_COLUMNS = 60, 16
# A column with another key is never a factor, whatever its numbers are.
_OPEN = (None, *RATINGS, "severity_class", "probability_level", "detection_method")


def proven_by_rpn(
    found: dict[int, str],
    hints: Mapping[int, str | None],
    sample: Rows,
    chosen: Mapping[int, str | None],
) -> dict[int, str]:
    """The keys, with those of the ratings on the columns whose product is the RPN.

    `hints` has the scale that each header suggests. Factors without one are S, O, D in turn.
    """
    keys = dict(found)
    taken: set[int] = set()
    for ending in ("", "_after"):
        rpn = next((index for index, key in keys.items() if key == f"rpn{ending}"), None)
        rows = [row for row in sample if rpn is not None and _number(row, rpn)][:_ROWS]
        if rpn is None or not rows:
            continue
        wanted = [scale + ending for scale in SCALES]
        held = [index for index, key in keys.items() if key in wanted]
        if len(held) > 1 and is_product(rows, held, rpn):
            taken.update(held)
            continue
        free = [
            index
            for index in hints
            if index not in taken and keys.get(index) in _OPEN and _holds_ratings(rows, index)
            if index not in chosen or index in held
        ]
        if ending:  # a present rating also counts after the action, where that is not rated anew
            free = [index for index in free if index in held or index not in keys]
        roles = _factors(rows, free[:_MOST_COLUMNS], rpn, hints, held)
        if not ending and any(keys.get(index) in RATINGS[3:] for index in roles):
            # An only RPN may be that after the action. It never makes such ratings the present.
            if "rpn_after" not in keys.values():
                keys[rpn] = "rpn_after"
            continue
        given = {scale + ending for scale in roles.values()}
        keys = {index: key for index, key in keys.items() if key not in given}
        keys |= {index: scale + ending for index, scale in roles.items()}
        taken.update(roles)
    return keys


def is_product(rows: Rows, factors: Sequence[int], rpn: int) -> bool:
    """Whether the RPN is the product of these columns in most of the rows that have them all."""
    lines = [[_number(row, index) for index in (rpn, *factors)] for row in rows]
    full = [line for line in lines if all(line)]
    return 2 * sum(line[0] == prod(line[1:]) for line in full) > max(len(full), len(rows) // 4)


def _factors(
    rows: Rows, free: list[int], rpn: int, hints: Mapping[int, str | None], held: list[int]
) -> dict[int, str]:
    """The scale of each factor. Two will do only where the headers name both."""
    sets = [*combinations(free, 3), *(c for c in combinations(free, 2) if all(map(hints.get, c)))]
    sets.sort(key=lambda c: (-len(c), -sum(bool(hints[i]) + (i in held) for i in c)))
    for columns in sets:
        named = [hints[index] for index in columns if hints[index]]
        rest = [scale for scale in SCALES if scale not in named]
        # A column with an unknown header never displaces one that is headed as that rating.
        displaces = len(named) < len(columns) and any(hints[index] in rest for index in held)
        if len(set(named)) == len(named) and not displaces and is_product(rows, columns, rpn):
            return {index: hints[index] or rest.pop(0) for index in columns}
    return {}


def _number(row: Sequence[Cell], index: int) -> int:
    """The cell's whole number, or 0."""
    mark = rating_in(cell_text(row[index])) if index < len(row) else None
    return mark.step if mark else 0


def _holds_ratings(rows: Rows, index: int) -> bool:
    filled = [row for row in rows if index < len(row) and not is_void(cell_text(row[index]))]
    return 2 * sum(0 < _number(row, index) <= MAX_RATING for row in filled) > len(filled)
