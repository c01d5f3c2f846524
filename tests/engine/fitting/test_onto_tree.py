import numpy as np
import pytest

from reliability_gui.engine.fitting.onto_tree import fitting_onto_tree
from reliability_gui.engine.fitting.recipe import refitted, unit_life
from reliability_gui.engine.systems.curves import mean_life
from reliability_gui.engine.work_orders.data_sets import stored
from reliability_gui.model.distributions import Exponential
from reliability_gui.model.field_data import DataSet, FieldDataStudy
from reliability_gui.model.fitting import FitSettings, Recipe
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.problems import find_problems
from reliability_gui.model.steps import finish, last
from reliability_gui.reports.views.fit_work import answers, question_for
from tests.engine.systems.machines import machine, part

CATALOGUE = Exponential(1e-4)
WORN = LifeData([310, 420, 480, 560, 610, 690, 750, 830, 900], "FFFFFFFFS", [1] * 8 + [3])


def history(failures, hours=6000):
    times = [hours * (n + 0.5) / failures for n in range(failures)]
    return RepairHistory(["A"] * (failures + 1), [*times, hours], [1] * failures + [0])


def pump(*data, logged=False, recipe=None, own=None, lives=CATALOGUE):
    """A pump of two seals, a shaft and a key. `data` are pairs of a code and its data."""
    parts = part(lives, code="seal", quantity=2), part(lives, code="shaft"), part(lives, code="key")
    project = machine(part(own, *parts, code="pump"))
    sets = FieldDataStudy().added(
        *(
            DataSet(name=code, unit_id=project.tree.by_code[code].id, data=each, **dict(more))
            for code, each, *more in data
        )
    )
    ids = {each.name: each.id for each in sets.data_sets}
    log = project.work_orders.plant.changed(data_sets=ids if logged else {})
    settings = [FitSettings(data_set_id=each, recipe=recipe or Recipe()) for each in ids.values()]
    return project.changed(
        field_data=sets,
        work_orders=project.work_orders.changed(plant=log),
        fitting=project.fitting.changed(settings=settings),
    )


def lives(result):
    return {unit.code: unit.life for unit in result.project.tree if unit.life}


@pytest.mark.parametrize("seed", range(6))
def test_it_chooses_what_the_fit_page_chooses(seed):
    rng = np.random.default_rng(seed)
    times = rng.lognormal(6, 1.5, 150) if seed % 2 else 900 * rng.weibull(2, 12)
    recipe = [Recipe(), Recipe(method="ranks"), Recipe(shape=1.5)][seed // 2]
    project = pump(("shaft", LifeData(times)), recipe=recipe)
    data_set = project.field_data.data_sets[0]
    on_page = unit_life(data_set, recipe, last(answers(question_for(project, data_set), None)).fit)
    result = finish(fitting_onto_tree(project))
    shaft = result.project.tree.by_code["shaft"]
    assert (shaft.life, shaft.life_source) == on_page
    assert (result.rows[0].replaced, result.rows[0].failures) == (CATALOGUE, len(times))
    assert find_problems(result.project) == ()


def test_an_assembly_replaces_the_lives_below_it_until_it_is_unticked():
    result = finish(fitting_onto_tree(pump(("shaft", WORN), ("pump", WORN))))
    whole, shaft = result.rows
    assert [unit.code for unit in whole.below] == ["seal", "shaft", "key"]
    assert "The fit of pump counts the same failures" in str(shaft.reason)
    assert list(lives(result)) == ["pump"]
    assert mean_life(result.project) == pytest.approx(whole.fitted.life.mean_value())
    by_parts = {"seal": CATALOGUE, "shaft": shaft.fitted.life, "key": CATALOGUE}
    assert lives(result.ticked(whole.data_set.id, False)) == by_parts
    assert lives(other := result.ticked(shaft.data_set.id, True)) == by_parts
    assert other.ticked(whole.data_set.id, True).project == result.project


def test_each_failure_of_one_log_counts_once():
    data = ("pump", history(5)), ("seal", history(12)), ("shaft", history(7))
    project = pump(*data, logged=True, recipe=Recipe(model="exponential"))
    result = finish(fitting_onto_tree(project))
    assert list(lives(result)) == ["pump", "seal", "shaft"]
    assert mean_life(result.project) == pytest.approx(6000 / 24, rel=1e-5)
    again = finish(fitting_onto_tree(result.project))
    assert again.project == result.project


def test_failures_that_end_up_in_no_life_are_named():
    project = pump(("pump", WORN), ("shaft", history(2)), logged=True, lives=None)
    assert [unit.code for unit in finish(fitting_onto_tree(project)).rows[0].uncounted] == ["shaft"]


def test_an_earlier_import_may_hold_the_same_failures():
    project = pump(("pump", WORN), ("shaft", WORN), logged=True)
    setup, (_, shaft) = project.work_orders.plant, project.field_data.data_sets
    result = finish(fitting_onto_tree(stored(project, setup, {"shaft": shaft})[0]))
    assert list(lives(result)) == ["seal", "shaft", "key"]
    assert "counts the same failures" in str(result.rows[0].reason)


def test_a_logs_constant_rate_comes_before_its_few_lives():
    project = pump(("shaft", WORN), ("shaft", LifeData([700], "F", [6])))
    log = project.work_orders.plant.changed(data_sets={"lives/shaft": 1, "rate/shaft": 2})
    project = project.changed(work_orders=project.work_orders.changed(plant=log))
    result = finish(fitting_onto_tree(project))
    assert lives(result)["shaft"].mean_value() == pytest.approx(700, rel=1e-5)
    assert lives(result.ticked(1, True))["shaft"].family == "weibull"


def test_a_history_of_several_pieces_gives_each_its_share():
    project = pump(("seal", history(12)), logged=True)
    data_set, seal = project.field_data.data_sets[0], finish(fitting_onto_tree(project)).rows[0]
    assert seal.fitted.life == Exponential(12 / (2 * 6000))
    assert seal.fitted.life_source.covariance[0][0] == pytest.approx(0.001**2 / 12)
    assert refitted(data_set, seal.fitted.life_source) == seal.fitted
    assert last(answers(question_for(project, data_set), None)).fit.name == "exponential"
    shaped = pump(("seal", history(12)), logged=True, recipe=Recipe(model="weibull"))
    assert "Only the exponential" in str(finish(fitting_onto_tree(shaped)).rows[0].reason)


@pytest.mark.parametrize(
    ("data", "recipe", "words"),
    [
        (LifeData([100, 200], "SS"), Recipe(shape=2), "Nothing has failed"),
        (LifeData([100, 200, 900], "FFS"), Recipe(model="exponential"), "(2) are too few"),
        (WORN.subset(WORN.time > 600), Recipe(), "needs 5 values, and there are only 4"),
        (LifeData([0, 100, 200, 350, 900]), Recipe(model="weibull"), "failure at time 0"),
        (LifeData(), Recipe(), "Nothing has failed"),
    ],
)
def test_thin_data_change_nothing_and_say_why(data, recipe, words):
    project = pump(("shaft", data), recipe=recipe)
    result = finish(fitting_onto_tree(project))
    assert words in str(result.rows[0].reason)
    assert result.ticked(result.rows[0].data_set.id, True).project == result.project == project


def test_a_life_above_is_not_doubled():
    result = finish(fitting_onto_tree(pump(("shaft", WORN), own=CATALOGUE, lives=None)))
    assert "The life of pump above it already counts" in str(result.rows[0].reason)
    assert lives(result) == {"pump": CATALOGUE}


def test_lives_come_before_a_history_and_repair_times_go_beside_them():
    repairs = "shaft", LifeData([1, 2, 2.5, 3, 6, 4]), ("times_are", "repair-times")
    in_days = "key", WORN, ("time_unit", "days")
    result = finish(
        fitting_onto_tree(pump(("shaft", history(20)), ("shaft", WORN), repairs, in_days))
    )
    gaps, worn, days, repair = result.rows
    shaft = result.project.tree.by_code["shaft"]
    assert (shaft.life, shaft.repair) == (worn.fitted.life, repair.fitted.life)
    assert "is used instead" in str(gaps.reason)
    assert "how many running hours" in str(days.reason)
    assert lives(result.ticked(worn.data_set.id, False))["shaft"] == CATALOGUE
    only = finish(fitting_onto_tree(result.before, [gaps.data_set.id]))
    assert (len(only.rows), lives(only)["shaft"]) == (1, gaps.fitted.life)
