"""Data and fits: each data set with its fit, or with its trend if it is a repair history."""

from collections.abc import Iterator

from reliability_gui.engine.recurrent.analysis import analysing
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.fitting import METHODS
from reliability_gui.model.life_data import FAILED, INTERVAL, SUSPENDED, LifeData, RepairHistory
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.reports.content import Block, Notice, Paragraph
from reliability_gui.reports.sections.blocks import (
    Sheet,
    Sketch,
    as_entered,
    facts,
    in_words,
    notices,
    tiles,
)
from reliability_gui.reports.sections.scope import Scope
from reliability_gui.reports.sections.steps import Items, last_of, studies, too_long
from reliability_gui.reports.views import fit_tables, fit_wording, repair_charts, repair_tables
from reliability_gui.reports.views.fit_charts import draw_paper
from reliability_gui.reports.views.fit_work import Answer, answers, question_for, verdicts

_MOST_LISTED = 200  # rows of data that are written out
_SEED = 1  # of the bootstrap of the tests of fit


def present(scope: Scope) -> bool:
    return bool(_data_sets(scope))


def items(scope: Scope) -> Items:
    parts = [
        (each.name, (_repairs if isinstance(each.data, RepairHistory) else _fit)(scope, each))
        for each in _data_sets(scope)
    ]
    yield from studies(scope, parts)


def _data_sets(scope: Scope) -> list[DataSet]:
    """Those of the units here, and those that their lives came from."""
    used = {unit.life_source.data_set_id for unit in scope.units if unit.life_source}
    every = scope.project.field_data.data_sets
    return [e for e in every if len(e.data) and (scope.covers(e.unit_id) or e.id in used)]


def _fit(scope: Scope, data_set: DataSet) -> Items:
    yield from _stale(scope, data_set)
    answer = yield from last_of(answers(question_for(scope.project, data_set), None))
    assert isinstance(answer, Answer)
    tests = (yield from last_of(verdicts(answer), lambda _: True)) if answer.can_be_tested else None
    unit = data_set.unit_name
    yield from _headline(answer, data_set)
    warnings = [*data_set.warnings, *fit_wording.warnings(answer, tests), *data_set.import_warnings]
    if tests and not tests.verdicts:
        warnings.append(tr("{name}: {cause}", name=tr("Goodness of fit"), cause=too_long()))
    yield from notices(warnings)
    yield _fit_inputs(scope, data_set, answer)
    plot = Sketch(tr("Probability plot"), note=fit_wording.summary(answer))
    draw_paper(plot, answer, unit, data_set.holds_repair_times)
    yield from plot.charts()
    values, ranking = Sheet(tr("Fitted values")), Sheet(tr("Distributions compared"))
    fit_tables.show_values(values, answer, fit_tables.ages_for(scope.project, data_set), unit)
    fit_tables.show_ranking(
        ranking, answer, tr("Ranked by maximum likelihood; a lower AICc is better.")
    )
    goodness = Sheet(tr("Goodness of fit"))
    fit_tables.show_goodness(goodness, tests, "")
    yield from (*values.tables, *ranking.tables, *goodness.tables)


def _stale(scope: Scope, data_set: DataSet) -> Iterator[Block]:
    for unit in scope.units:
        source = unit.life_source
        if source and source.data_set_id == data_set.id and not source.is_current(data_set):
            yield Notice(
                tr(
                    "The life of {unit} is out of date: it was fitted before these data changed. "
                    "The other sections use that life, {life}, and not the fit below.",
                    unit=excerpt(unit.title),
                    life=in_words(unit.life),
                )
            )


def _headline(answer: Answer, data_set: DataSet) -> Iterator[Block]:
    if (fit := answer.fit) is None:
        return
    if data_set.holds_repair_times:
        yield tiles(fit_wording.repair_figures(answer, fit, data_set.unit_name))
        yield Paragraph(tr("These are repair times, not lives."))
    else:
        yield tiles(fit_wording.figures(answer, fit, data_set.unit_name))
        yield Paragraph(fit_wording.sentence(answer, fit))


def _about(scope: Scope, data_set: DataSet) -> dict[str, object]:
    unit = scope.project.tree.units.get(data_set.unit_id or 0)
    users = [u for u in scope.units if u.life_source and u.life_source.data_set_id == data_set.id]
    return {
        tr("Describes"): unit and unit.title,
        tr("Gave the life of"): "; ".join(f"{u.title}: {in_words(u.life)}" for u in users),
        tr("Notes"): data_set.notes,
        tr("Times are in"): data_set.unit_name,
        tr("Running hours in one of these"): data_set.hours if data_set.needs_hours else None,
    }


def _fit_inputs(scope: Scope, data_set: DataSet, answer: Answer) -> Block:
    recipe = answer.question.recipe
    values = _about(scope, data_set)
    if answer.fit and not data_set.holds_repair_times and not values[tr("Gave the life of")]:
        values[tr("Gave the life of")] = tr("No unit here; the prediction does not use this fit.")
    if isinstance(data_set.data, LifeData):
        values |= _records(data_set.data)
    else:
        values[tr("Data")] = tr("The times between repairs")
    values |= {
        tr("Distribution"): answer.chosen.label,
        tr("Method"): METHODS[recipe.method],
        tr("Fixed shape"): recipe.shape,
        tr("Failures at time 0"): tr("Set aside") if recipe.without_zeros else None,
        tr("Bounds"): fit_wording.bounds_name(answer) if answer.fit else None,
        tr("Seed of the tests of fit"): _SEED if answer.fit else None,
    }
    return facts(tr("Inputs and method"), values)


def _records(data: LifeData) -> dict[str, str]:
    """The data themselves by status, or their counts alone where they are many."""
    titles = {
        FAILED: tr("Failed ({count})", count=format_number(data.total(FAILED))),
        INTERVAL: tr("Failed between ({count})", count=format_number(data.total(INTERVAL))),
        SUSPENDED: tr("Suspended ({count})", count=format_number(data.total(SUSPENDED))),
    }
    found = {}
    for status, title in titles.items():
        if not (rows := (data.status == status).nonzero()[0]).size:
            continue
        if len(data) > _MOST_LISTED:
            found[title] = tr("Too many to list; they are in the project file.")
        else:
            ordered = rows[data.time[rows].argsort(kind="stable")]
            found[title] = "; ".join(_record(data, row) for row in ordered)
    return found


def _record(data: LifeData, row: int) -> str:
    text = as_entered(data.time[row])
    if data.status[row] == INTERVAL:
        text = f"{text}–{as_entered(data.time_upper[row])}"
    if data.entry[row] > 0:
        text = tr("{time} (watched from {entry})", time=text, entry=as_entered(data.entry[row]))
    return text if data.count[row] == 1 else f"{text} × {format_number(int(data.count[row]))}"


def _repairs(scope: Scope, data_set: DataSet) -> Items:
    assert isinstance(data_set.data, RepairHistory)
    yield from _stale(scope, data_set)
    confidence = scope.project.fitting.confidence
    result = yield from last_of(analysing(data_set.data, confidence, data_set.unit_name))
    assert result is not None
    yield tiles(repair_tables.figures(result))
    yield Paragraph(str(result.verdict))
    if result.trend.direction == "worse":
        scope.find(data_set.name, result.verdict, "warning")
    yield from notices([*data_set.warnings, *data_set.import_warnings, *result.warnings])
    values = _about(scope, data_set) | {
        tr("Units watched"): result.fleet.units,
        tr("Repairs"): result.fleet.repairs,
        tr("Confidence, two-sided"): format_percent(confidence, 4),
    }
    yield facts(tr("Inputs and method"), values)
    counted, rate = Sketch(tr("Mean cumulative repairs"), True), Sketch(tr("Rate of repairs"), True)
    repair_charts.draw_cumulative(counted, result)
    repair_charts.draw_rate(rate, result)
    estimates, units = Sheet(tr("Estimates")), Sheet(tr("Repairs by unit"))
    repair_tables.show_estimates(estimates, result)
    if result.fleet.units <= _MOST_LISTED:
        repair_tables.show_units(units, result)
    yield from (*counted.charts(), *rate.charts())
    yield from (*estimates.tables, *units.tables)
