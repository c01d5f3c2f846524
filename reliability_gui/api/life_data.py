"""Fitting life distributions to failures and suspensions."""

from os import PathLike
from pathlib import Path

from reliability_gui.engine.fitting.comparison import Fits
from reliability_gui.engine.fitting.likelihood import fit_all
from reliability_gui.engine.fitting.result import MODELS, ranked
from reliability_gui.files.life.tables import read_life_data
from reliability_gui.files.tables.grid import AUTOMATIC, ReadOptions
from reliability_gui.model.life_data import LifeData


def fit(
    data: LifeData | str | PathLike[str],
    distribution: str = "all",
    shape: float | None = None,
    *,
    options: ReadOptions = AUTOMATIC,
) -> Fits:
    """Fits one life distribution, or all, by maximum likelihood. `shape` fixes the Weibull's."""
    lives, time_unit, warnings = (
        (data, "", ()) if isinstance(data, LifeData) else read_life_data(Path(data), options)
    )
    names = MODELS if distribution == "all" else (distribution,)
    return Fits(lives, ranked(fit_all(lives, names, shape)), time_unit, warnings)
