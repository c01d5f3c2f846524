"""Analysing a repair history."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from reliability_gui.engine.recurrent.analysis import Repairs, analyse
from reliability_gui.files.life.tables import read_repair_history
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions
from reliability_gui.model.field_data import DEFAULT_CONFIDENCE
from reliability_gui.model.life_data import RepairHistory


def recurrent(
    data: RepairHistory | str | PathLike[str],
    confidence: float = DEFAULT_CONFIDENCE,
    *,
    options: ReadOptions = AUTOMATIC,
) -> Repairs:
    """The mean cumulative function, the trend and the power law of a repair history."""
    if isinstance(data, RepairHistory):
        return analyse(data, confidence)
    history, time_unit, warnings = read_repair_history(Path(data), options)
    result = analyse(history, confidence, time_unit)
    return replace(result, warnings=warnings + result.warnings)
