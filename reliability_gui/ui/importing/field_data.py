"""Importing life data and repair histories through the preview."""

from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.life.tables import Imported, life_data_steps, repair_history_steps
from reliability_gui.model.life_data import (
    END,
    FAILED,
    INTERVAL,
    REPAIR,
    SUSPENDED,
    LifeData,
    RepairHistory,
)
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number
from reliability_gui.reports.views.parts import Column
from reliability_gui.ui.importing.preview import Importer


def _describe_lives(imported: Imported[LifeData]) -> str:
    counted = tr(
        "Ready to import. Failed: {failed}. Suspended: {suspended}.",
        failed=format_number(imported.data.total(FAILED, INTERVAL)),
        suspended=format_number(imported.data.total(SUSPENDED)),
    )
    return f"{counted} {_describe_unit(imported.unit)}"


def _describe_repairs(imported: Imported[RepairHistory]) -> str:
    counted = tr(
        "Ready to import. Units: {units}. Repairs: {repairs}.",
        units=format_number(len(imported.data.names)),
        repairs=format_number(int(imported.data.event.sum())),
    )
    return f"{counted} {_describe_unit(imported.unit)}"


def _describe_unit(unit: str) -> str:
    if unit:
        return tr("Times are in {unit}.", unit=unit)
    return tr("Times are taken as hours; you can change that afterwards.")


def _number(title: str, values: NDArray[Any]) -> Column:
    return Column(
        title, values.item, lambda value: "" if isnan(value) else format_number(value, 10)
    )


def _titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _life_rows(imported: Imported[LifeData]) -> tuple[range, list[Column]]:
    data, unit, _ = imported
    status = data.status
    labels = {FAILED: tr("Failed"), SUSPENDED: tr("Suspended"), INTERVAL: tr("Interval")}
    columns = [
        Column(tr("Row"), data.rows.item, str),
        _number(_titled(tr("Time"), unit), data.time),
        Column(tr("Status"), lambda place: labels[status[place]], None),
        _number(tr("Count"), data.count),
    ]
    for title, values in ((tr("Upper time"), data.time_upper), (tr("Entry age"), data.entry)):
        if not np.isnan(values).all():
            columns.append(_number(_titled(title, unit), values))
    return range(len(data)), columns


def _repair_rows(imported: Imported[RepairHistory]) -> tuple[range, list[Column]]:
    data, unit, _ = imported
    index, event = data.unit_index, data.event
    labels = {REPAIR: tr("Repair"), END: tr("End of watching")}
    return range(len(data)), [
        Column(tr("Row"), data.rows.item, str),
        Column(tr("Unit"), lambda place: data.names[index[place]], None),
        _number(_titled(tr("Age"), unit), data.time),
        Column(tr("Event"), lambda place: labels[event[place]], None),
    ]


LIFE_IMPORTER = Importer(LIFE_SCHEMA, life_data_steps, _describe_lives, columns=_life_rows)
REPAIR_IMPORTER = Importer(
    REPAIR_SCHEMA, repair_history_steps, _describe_repairs, columns=_repair_rows
)
