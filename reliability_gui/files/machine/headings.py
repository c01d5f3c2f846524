"""A parts list's header of two rows, in which a group's name spreads over the columns below it."""

from collections.abc import Sequence

from reliability_gui.files.tables.grid import Cell, cell_text
from reliability_gui.files.tables.schema import Schema, is_figure


def headings(schema: Schema, upper: Sequence[Cell], lower: Sequence[Cell]) -> list[tuple[str, str]]:
    """Each column's group and its own heading. Empty unless the two rows are one header."""
    width = max(len(upper), len(lower))
    tops, owns = ([*map(cell_text, row), *[""] * (width + 1 - len(row))] for row in (upper, lower))
    found, group, spreads = [], "", False
    for index, (top, own) in enumerate(zip(tops[:-1], owns, strict=False)):
        if not own or own == top:
            group = ""
            found.append(("", top))
            continue
        starts_group = bool(top and not tops[index + 1] and owns[index + 1])
        if (top and not starts_group) or (is_figure(own) and not _counts_up(owns, index)):
            return []
        group, spreads = top or group, spreads or starts_group
        found.append((group, own))
    is_header = sum(map(bool, tops)) > 1 and any(schema.match(top) for top in tops if top)
    return found if spreads and is_header else []


def _counts_up(texts: list[str], index: int) -> bool:
    """Whether the number is one of the 1, 2, 3 that head the columns of the levels."""
    runs = (texts[start : start + 3] for start in range(max(0, index - 2), index + 1))
    return any("".join(run) in "0123456789" and all(run) and len(run) == 3 for run in runs)


def joined(schema: Schema, group: str, own: str) -> tuple[str, str | None]:
    """The header that is shown, which ends with the unit if either part has one, and the key."""
    names = (f"{group} {own}", f"{own} {group}", own, group) if group else (own,)
    key = next((column.key for name in names if (column := schema.match(name))), None)
    parts = (own, group) if schema.unit(group) and not schema.unit(own) else (group, own)
    return " / ".join(filter(None, parts)), key
