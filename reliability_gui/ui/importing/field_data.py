"""Importing life data and repair histories through the preview."""

from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.life.tables import Imported, life_data_steps, repair_history_steps
from reliability_gui.model.life_data import FAILED, INTERVAL, SUSPENDED, LifeData, RepairHistory
from reliability_gui.model.messages import tr
from reliability_gui.model.numbers import format_number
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


LIFE_IMPORTER = Importer(LIFE_SCHEMA, life_data_steps, _describe_lives)
REPAIR_IMPORTER = Importer(REPAIR_SCHEMA, repair_history_steps, _describe_repairs)
