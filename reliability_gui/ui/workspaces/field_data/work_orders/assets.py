"""The grid of the assets, each with its own span of watching."""

from collections.abc import Callable
from typing import Any

from reliability_gui.engine.work_orders.fleet import dates_of
from reliability_gui.model.messages import InputError, Message, excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.model.work_orders import Asset, LogSetup, name_key
from reliability_gui.ui.widgets.grid import Batch, Grid, GridColumn
from reliability_gui.ui.workspaces.field_data.work_orders.inputs import read_day
from reliability_gui.ui.workspaces.field_data.work_orders.work import Survey


class Assets:
    """Its rows are names. A dimmed date is the one that counts while the cell is blank."""

    def __init__(self, change: Callable[..., None]) -> None:
        self._change, self._setup = change, LogSetup()
        self._survey: Survey | None = None
        self._logged: dict[str, str] = {}  # by `name_key`
        self._given: dict[str, Asset] = {}  # likewise
        self._names: list[str] = []
        self.grid = Grid(tr("Assets"), self._columns(), self._set, growing=True)

    def show_survey(self, survey: Survey) -> None:
        self._survey = survey
        self._logged = {name_key(name): name for name in sorted(survey.assets)}

    def show_setup(self, setup: LogSetup) -> None:
        self._setup, self._given = setup, {name_key(each.name): each for each in setup.assets}
        added = (each.name for key, each in self._given.items() if key not in self._logged)
        self._names = [*self._logged.values(), *added]
        self.grid.show_rows(self._names, subject=id(self._survey))

    def _asset(self, name: str) -> Asset:
        return self._given.get(name_key(name)) or Asset(name=name)

    def _limit(self, name: str, side: int) -> str:
        """The first or the last day of watching."""
        asset, survey = self._asset(name), self._survey
        if survey is None or asset.same_as:
            return ""
        others = (a.name for a in self._setup.assets if name_key(a.same_as) == name_key(name) != "")
        own = [survey.spans[each][side] for each in (name, *others) if each in survey.spans]
        days = own if own and self._setup.watched == "own" else [survey.span[side]]
        return str(dates_of(asset, self._setup)[side] or (max if side else min)(days))

    def _columns(self) -> list[GridColumn]:
        def field(key: str, title: str, tip: str, **rest: Any) -> GridColumn:
            return GridColumn(
                key, title, lambda name: getattr(self._asset(name), key), tip=tip, **rest
            )

        def day(key: str, title: str, tip: str, usual: Callable[[str], str]) -> GridColumn:
            return field(key, title, tip, parse=read_day, placeholder=usual, width=12)

        return [
            GridColumn(
                "name",
                tr("Asset"),
                str,
                tip=tr("Add machines that have no orders at all: their parts are survivors."),
                editable=lambda name: name_key(name) not in self._logged,
                placeholder=tr("Machine"),
            ),
            GridColumn(
                "rows",
                tr("Row count"),
                lambda name: self._survey and self._survey.assets[name],
                "whole",
                computed=True,
            ),
            day(
                "since",
                tr("Watched from"),
                tr("Its log is complete since then."),
                lambda name: self._limit(name, 0),
            ),
            day(
                "until",
                tr("Watched until"),
                tr("Its log is complete until then."),
                lambda name: self._limit(name, 1),
            ),
            day(
                "in_service",
                tr("New on"),
                tr("Only if its log is complete since then."),
                lambda _: str(self._setup.in_service or ""),
            ),
            field(
                "hours_per_day",
                tr("Running (h/day)"),
                tr("Where it differs from the others. Meter readings come first."),
                kind="number",
                placeholder=lambda _: (
                    format_number(hours) if (hours := self._setup.daily_hours) else ""
                ),
            ),
            field("same_as", tr("Same machine as"), tr("Its orders then count for that asset.")),
        ]

    def _set(self, batch: Batch) -> None:
        def changed(asset: Any, fields: dict[str, Any]) -> Asset:
            known = self._asset(asset) if isinstance(asset, str) else asset
            return (known or Asset(name="")).changed(**fields)

        rows: list[Any] = batch.applied(self._names, changed)
        keys = [name_key(getattr(each, "name", each)) for each in rows]
        if len(set(keys)) < len(keys):
            raise InputError(Message("Each asset needs a name of its own."))
        if "" in keys and "" not in self._logged:
            raise InputError(Message("Enter the asset's name first."))
        found = (
            each if isinstance(each, Asset) else self._given.get(key)
            for key, each in zip(keys, rows, strict=True)
        )
        assets = [
            a
            for a in found
            if a and (name_key(a.name) not in self._logged or a != Asset(name=a.name))
        ]
        mains = {*keys, *self._logged} - {name_key(each.name) for each in assets if each.same_as}
        for asset in assets:
            if asset.same_as and name_key(asset.same_as) not in mains:
                message = Message(
                    "“{name}” must be another asset in this list, and not itself the same as a "
                    "third.",
                    name=excerpt(asset.same_as),
                )
                raise InputError(message)
        self._change(assets=tuple(assets))
