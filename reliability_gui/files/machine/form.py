"""Telling a machine table in this program's own form from a plant's parts list."""

from weakref import WeakKeyDictionary

from reliability_gui.files.machine.depths import level_number
from reliability_gui.files.machine.levels import is_plant_word
from reliability_gui.files.tables.table import Table

_KNOWN: WeakKeyDictionary[Table, bool] = WeakKeyDictionary()


def is_own_form(table: Table) -> bool:
    """Whether the table has code, parent and our own levels, as those that we write have.

    Such a table means what it says, so nothing in it is mended or doubted.
    """
    if table not in _KNOWN:
        is_own = all(key in table for key in ("code", "parent", "level"))
        words = {table.shown(row, table.columns["level"]) for row in table.rows} if is_own else ()
        plants = (is_plant_word(word) or level_number(word) is not None for word in words)
        _KNOWN[table] = is_own and not any(plants)
    return _KNOWN[table]
