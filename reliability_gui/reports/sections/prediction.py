"""The prediction: every unit against its allocation, the curves, and the lives behind them."""

from collections.abc import Iterator

from reliability_gui.engine.systems.prediction import METHOD
from reliability_gui.engine.systems.verdict import Status
from reliability_gui.model.messages import join_sentences, tr
from reliability_gui.model.series import Axis
from reliability_gui.model.unit import Unit
from reliability_gui.reports.content import Block, Paragraph
from reliability_gui.reports.sections.blocks import (
    Sketch,
    as_entered,
    explained,
    in_words,
    notices,
    ranking,
    table,
    tiles,
    unit_column,
)
from reliability_gui.reports.sections.scope import Scope
from reliability_gui.reports.sections.steps import Items, last_of
from reliability_gui.reports.views import prediction as views
from reliability_gui.reports.views.parts import Column, titled
from reliability_gui.reports.views.prediction_work import OverTime, Shown, work


def present(scope: Scope) -> bool:
    return any(
        unit.life
        or unit.reliability
        or unit.characteristics
        or any(each.in_prediction for each in unit.calculations)
        for unit in scope.units
    )


def items(scope: Scope) -> Items:
    shown = yield from last_of(work(scope.project, scope.top.id, None, scope.allocation_if_any))
    yield tiles(views.figures(shown))
    assumed = tr("Failures are independent, and a unit's own life is in series with its children.")
    yield Paragraph(join_sentences(METHOD, assumed, shown.verdict.bound_note(scope.top.id)))
    yield from notices(shown.warnings)
    if isinstance(shown.over_time, OverTime):
        plots = Sketch(tr("Reliability without maintenance"), True), Sketch(tr("Hazard rate"), True)
        views.draw_curves(*plots, shown, shown.over_time)
        yield from (chart for plot in plots for chart in plot.charts())
    elif shown.over_time:
        yield Paragraph(str(shown.over_time), "muted")
    if len(shown.gains) > 1:
        bars = [(gain.unit.title, gain.share) for gain in shown.gains]
        across = Axis(tr("Failures avoided if it never failed (%)"))
        yield ranking(tr("What to improve"), across, [(name, 100 * share) for name, share in bars])
    yield _units(scope, shown)
    yield from _lives(scope)
    yield from _fixed(scope)
    yield from _characteristics(scope)


def _units(scope: Scope, shown: Shown) -> Block:
    verdict = shown.verdict
    values = [verdict.prediction.units[unit.id] for unit in scope.units]
    _code, _name, outcome, _quantity, *numbers = views.unit_columns(verdict)
    bounded = any(verdict.lower_bound(unit.id) is not None for unit in scope.units)
    return table(
        tr("Predicted reliability"),
        values,
        [unit_column(), *numbers, outcome],
        explained(numbers if bounded else numbers[:-1]),
        depth=lambda value: scope.depth(value.unit),
        tone=lambda value: "error" * (verdict.statuses[value.unit.id] is Status.FALLS_SHORT),
    )


def _lives(scope: Scope) -> Iterator[Block]:
    data = scope.project.field_data

    def source(unit: Unit) -> object:
        if unit.life_source:
            return unit.life_source.problem(data) or unit.life_source.description(data)
        return tr("Typed in")

    def stale(unit: Unit) -> str:
        return "warning" if unit.life_source and unit.life_source.problem(data) else ""

    columns = [
        unit_column(lambda unit: unit),
        Column(tr("Life"), lambda unit: in_words(unit.life), None),
        Column(tr("Taken from"), source, None),
    ]
    if units := [unit for unit in scope.units if unit.life]:
        note = tr("Lives are in the unit's own running hours.")
        yield table(tr("Inputs: lives"), units, columns, note, tone=stale)


def _fixed(scope: Scope) -> Iterator[Block]:
    columns = [
        unit_column(lambda unit: unit),
        Column(tr("Fixed reliability"), lambda unit: unit.reliability, as_entered),
    ]
    if units := [unit for unit in scope.units if unit.fixed_hazard is not None]:
        note = tr("Each is the chance that one copy works through one mission.")
        yield table(tr("Inputs: fixed reliabilities"), units, columns, note)


def _characteristics(scope: Scope) -> Iterator[Block]:
    def number(title: str, field: str) -> Column:
        return Column(title, lambda pair: getattr(pair[1], field), as_entered)

    columns = [
        unit_column(lambda pair: pair[0]),
        Column(tr("Characteristic"), lambda pair: titled(pair[1].name, pair[1].measure), None),
        number(tr("Lower limit"), "lower"),
        number(tr("Upper limit"), "upper"),
        number(tr("Mean"), "mean"),
        number(tr("Std. dev."), "sd"),
        Column(tr("Time to drift out (h)"), lambda pair: in_words(pair[1].drift), None),
    ]
    if pairs := [(unit, each) for unit in scope.units for each in unit.characteristics]:
        yield table(tr("Inputs: characteristics"), pairs, columns)
