"""The columns of the grid, for life data and for a repair history."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.life.words import EVENT_WORDS, LEFT, STATUS_WORDS
from reliability_gui.files.tables.words import word
from reliability_gui.model.data_grid import DataGrid
from reliability_gui.model.life_data import END, FAILED, INTERVAL, REPAIR, SUSPENDED, LifeData
from reliability_gui.model.messages import InputError, Message, excerpt, join_list, tr
from reliability_gui.ui.widgets.grid import Flag, GridColumn
from reliability_gui.ui.widgets.grid_columns import Kind

STATUSES = {
    FAILED: Message("Failed"),
    SUSPENDED: Message("Suspended"),
    INTERVAL: Message("Interval"),
}
EVENTS = {REPAIR: Message("Repair"), END: Message("End of watching")}
_STATUS_WORDS = {name: code for name, code in STATUS_WORDS.items() if code != LEFT}


def grid_columns(grid: DataGrid) -> list[GridColumn]:
    is_life = isinstance(grid.data_set.data, LifeData)
    schema = LIFE_SCHEMA if is_life else REPAIR_SCHEMA

    def column(
        key: str, tip: str, timed: bool = False, kind: Kind = "number", **more: Any
    ) -> GridColumn:
        known = schema.by_key[key]
        title = f"{known.label}\n({grid.data_set.unit_name})" if timed else str(known.label)
        return GridColumn(
            key,
            title,
            partial(grid.value, key),
            kind,
            tip=tip,
            flag=partial(_flag, grid, key),
            values=partial(grid.values, key),
            headings=(key, str(known.label), known.aliases[0]),
            **more,
        )

    return _life_columns(column) if is_life else _repair_columns(column)


def _life_columns(column: Any) -> list[GridColumn]:
    return [
        column(
            "time",
            tr("The age at failure or suspension, or the last age at which it was seen working."),
            timed=True,
        ),
        column(
            "status",
            tr(
                "F: failed at this time. S: suspended, that is, still working or taken out "
                "unfailed. I: failed between this time and the upper time."
            ),
            **_choice(STATUSES, _STATUS_WORDS),
        ),
        column("count", tr("How many parts this row stands for. Blank is 1."), kind="whole"),
        column(
            "time_upper",
            tr("For an interval: the age at which the part was found failed."),
            timed=True,
        ),
        column(
            "entry",
            tr("The age at which watching began. Blank is from new."),
            timed=True,
        ),
    ]


def _repair_columns(column: Any) -> list[GridColumn]:
    return [
        column("unit", tr("The machine or assembly that was repaired."), kind="text"),
        column("time", tr("Its age since new, not the time since its last repair."), timed=True),
        column(
            "event",
            tr("A repair (1), or the age up to which the unit was watched (0)."),
            **_choice(EVENTS, EVENT_WORDS),
        ),
    ]


def _choice(labels: Mapping[int, Message], words: Mapping[str, int]) -> dict[str, Any]:
    """A column that takes its labels, and every word that a table may have for them."""
    known = {**words, **{word(str(label)): code for code, label in labels.items()}}

    def parse(text: str) -> int | None:
        if text and word(text) not in known:
            choices = join_list(labels.values())
            raise InputError(
                Message("“{text}” is not one of {choices}.", text=excerpt(text), choices=choices)
            )
        return known.get(word(text))

    return {"kind": "choice", "choices": list(labels.items()), "parse": parse}


def _flag(grid: DataGrid, key: str, row: int) -> Flag | None:
    cause = grid.causes.get((row, key))
    return Flag(cause) if cause else None
