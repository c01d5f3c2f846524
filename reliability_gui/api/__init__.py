"""The Python interface: each command as a function. What is named here stays in later releases.

A name is imported when it is first used, so a command loads only its own engine.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reliability_gui.api.allocation import allocate as allocate
    from reliability_gui.api.elements import design as design
    from reliability_gui.api.fault_trees import export_fault_tree as export_fault_tree
    from reliability_gui.api.fault_trees import fault_tree as fault_tree
    from reliability_gui.api.life_data import fit as fit
    from reliability_gui.api.prediction import Predicted as Predicted
    from reliability_gui.api.prediction import predict as predict
    from reliability_gui.api.repairs import recurrent as recurrent
    from reliability_gui.api.reporting import Reported as Reported
    from reliability_gui.api.reporting import report as report
    from reliability_gui.api.simulation import Simulation as Simulation
    from reliability_gui.api.simulation import simulate as simulate
    from reliability_gui.api.sn_curves import fatigue as fatigue
    from reliability_gui.api.worksheets import fmeca as fmeca
    from reliability_gui.engine.ageing.curves import AgeCurves as AgeCurves
    from reliability_gui.engine.ageing.curves import age as age
    from reliability_gui.engine.allocation.result import Allocation as Allocation
    from reliability_gui.engine.design.elements.entries import Designed as Designed
    from reliability_gui.engine.design.interference import Interference as Interference
    from reliability_gui.engine.design.interference import interference as interference
    from reliability_gui.engine.fatigue.analysis import SnFit as SnFit
    from reliability_gui.engine.fault_trees.resolve_tops import Top as Top
    from reliability_gui.engine.fault_trees.resolve_tops import Tops as Tops
    from reliability_gui.engine.fitting.comparison import Fits as Fits
    from reliability_gui.engine.fitting.result import Fit as Fit
    from reliability_gui.engine.fitting.result import Refusal as Refusal
    from reliability_gui.engine.maintenance.age import BestAge as BestAge
    from reliability_gui.engine.maintenance.age import replacement_age as replacement_age
    from reliability_gui.engine.recurrent.analysis import Repairs as Repairs
    from reliability_gui.files.fmeca.reader import Worksheet as Worksheet
    from reliability_gui.files.machine import convert as convert
    from reliability_gui.files.tables.grid import ReadOptions as ReadOptions
    from reliability_gui.model.life_data import LifeData as LifeData
    from reliability_gui.model.life_data import RepairHistory as RepairHistory
    from reliability_gui.model.messages import InputError as InputError

_NAMES = {
    "api.allocation": ("allocate",),
    "api.elements": ("design",),
    "api.fault_trees": ("export_fault_tree", "fault_tree"),
    "api.life_data": ("fit",),
    "api.prediction": ("Predicted", "predict"),
    "api.repairs": ("recurrent",),
    "api.reporting": ("Reported", "report"),
    "api.simulation": ("Simulation", "simulate"),
    "api.sn_curves": ("fatigue",),
    "api.worksheets": ("fmeca",),
    "engine.ageing.curves": ("AgeCurves", "age"),
    "engine.allocation.result": ("Allocation",),
    "engine.design.elements.entries": ("Designed",),
    "engine.design.interference": ("Interference", "interference"),
    "engine.fatigue.analysis": ("SnFit",),
    "engine.fault_trees.resolve_tops": ("Top", "Tops"),
    "engine.fitting.comparison": ("Fits",),
    "engine.fitting.result": ("Fit", "Refusal"),
    "engine.maintenance.age": ("BestAge", "replacement_age"),
    "engine.recurrent.analysis": ("Repairs",),
    "files.fmeca.reader": ("Worksheet",),
    "files.machine": ("convert",),
    "files.tables.grid": ("ReadOptions",),
    "model.life_data": ("LifeData", "RepairHistory"),
    "model.messages": ("InputError",),
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}

if not TYPE_CHECKING:  # a type checker must still refuse a name that is not here
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"reliability_gui.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
