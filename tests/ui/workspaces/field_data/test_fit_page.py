from functools import partial

import numpy as np
import pytest

from reliability_gui.engine.fitting.goodness import goodness
from reliability_gui.engine.fitting.likelihood import fit
from reliability_gui.files.life.tables import read_life_data
from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.model.distributions import Weibull
from reliability_gui.model.edits import set_field
from reliability_gui.model.field_data import DataSet, FieldDataStudy
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.problems import find_problems
from reliability_gui.reports.views import fit_work as work
from reliability_gui.ui.document import Document
from reliability_gui.ui.tree.clipboard import settled
from reliability_gui.ui.tree.inspector import Inspector
from reliability_gui.ui.workspaces.field_data.fit.page import FitPage

WORN = LifeData([310, 420, 480, 560, 610, 690, 750, 830, 900], "FFFFFFFFS", [1] * 8 + [3])
WORSENING = RepairHistory(["A"] * 9, [500, 700, 800, 860, 910, 950, 975, 990, 1000], [1] * 8 + [0])


@pytest.fixture
def open_page(document, user, monkeypatch):
    monkeypatch.setattr(work, "goodness", partial(goodness, samples=19))

    def start(*all_data, **fields):
        fields = {"unit_id": document.tree.by_code["P5.1.1.1"].id} | fields
        sets = FieldDataStudy().added(*(DataSet(name="Rig", data=d, **fields) for d in all_data))
        page = user.show(FitPage(Document(document.project.changed(field_data=sets))))
        user.wait()
        return page

    return start


def bearing(page):
    return page.document.tree.by_code["P5.1.1.1"]


def change_data(page, user, data):
    project = page.document.project
    changed = project.field_data.replaced(page.data_set.changed(data=data))
    page.document.edit("Edit", project.changed(field_data=changed))
    user.wait()


def rows(page, view):
    page.tabs.setCurrentWidget(view)
    return {line[0]: line[1:] for line in view.table.texts()}


def test_it_is_fitted_at_first_sight_and_follows_the_settings(open_page, user):
    page, expected = open_page(WORN), fit(WORN, "weibull").distribution
    assert page.headline.value("Weibull shape") == f"{expected.shape:.4g}"
    assert page.headline.sentence.text().startswith("Wear-out")
    assert rows(page, page.goodness)["Anderson-Darling"][0] == "Not rejected"
    user.type(page.form["times"], "500, 1000")
    ratio = rows(page, page.values)["Reliability at 1,000 h"]
    assert ratio[1] == f"{expected.sf(1000):.4f}"
    user.choose(page.form["bounds"], "Fisher matrix")
    user.type(page.form["confidence"], "99")
    user.wait()
    assert float(rows(page, page.values)["Reliability at 1,000 h"][2]) < float(ratio[2])
    assert page.values.note.text().startswith("99% two-sided bounds: Fisher matrix")
    user.type(page.form["confidence"], "100")
    assert "99.99%" in page.form.error("confidence")
    user.type(page.form["class_width"], "300")
    user.wait()
    assert list(rows(page, page.life_table)) == ["0", "300", "600"]
    user.choose(page.form["method"], "Rank regression")
    user.wait()
    assert rows(page, page.values)["B10 life"][2:4] == ["–", "–"]


def test_a_click_in_the_ranking_shows_that_fit(open_page, user):
    page = open_page(WORN)
    table, place = page.ranking.table, list(rows(page, page.ranking)).index("Lognormal")
    user.click(table.viewport(), pos=table.visualRect(table.model().index(place, 0)).center())
    user.wait()
    assert page.answer.fit.name == "lognormal"
    page.document.undo_stack.undo()
    user.wait()
    assert page.answer.fit.name == "weibull"


@pytest.mark.parametrize(
    ("name", "offer", "scale"),
    [
        ("only_failure_is_last", "shape", 2198.7610148),
        ("failure_at_time_zero", "zeros", 597.594786),
    ],
)
def test_a_refusal_offers_a_way_on(open_page, user, data, name, offer, scale):
    page = open_page(read_life_data(data / f"awkward/{name}.csv").data, unit_id=None)
    assert page.notices.texts[0].startswith("The Weibull cannot be fitted.")
    user.click(page.offers.buttons[offer])
    user.wait()
    assert page.answer.of_model("weibull").parameters["scale"] == pytest.approx(scale)
    assert not page.offers.isVisible()
    assert ("dead on arrival: 1 of 9" in page.notices.texts[0]) == (offer == "zeros")


def test_no_failures_give_a_lower_bound_only(open_page, user):
    page = open_page(LifeData([1000], "S", 30), unit_id=None)
    assert not page.adoption.button.isEnabled()
    user.click(page.offers.buttons["shape"])
    user.wait()
    least = Weibull(2, 1000 * (30 / -np.log(0.025)) ** 0.5).quantile(0.1)
    assert page.headline.value("B10 life") == f"over {least:.4g} h"
    for tab in range(page.tabs.count()):
        page.tabs.setCurrentIndex(tab)
        page.grab()


@pytest.mark.parametrize("all_data", [[WORSENING], [WORN, WORSENING]], ids=["gaps", "same unit"])
def test_a_trend_is_the_first_warning(open_page, all_data):
    assert "Laplace test" in open_page(*all_data).notices.texts[0]


def test_days_are_asked_for_in_hours_and_the_source_is_saved(open_page, user, tmp_path):
    page = open_page(WORN, time_unit="days")
    before = page.document.project
    user.click(page.adoption.button)
    assert "running hours" in page.adoption.form.error("hours_per_unit")
    assert page.document.project is before
    user.type(page.adoption.form["hours_per_unit"], "16")
    user.click(page.adoption.button)
    unit, in_hours = bearing(page), fit(WORN.scaled(16), "weibull")
    assert unit.life.parameters() == pytest.approx(in_hours.distribution.parameters(), rel=1e-5)
    np.testing.assert_allclose(unit.life_source.covariance, in_hours.covariance, rtol=1e-6)
    assert page.adoption.state.text() == "This fit is the unit's life."
    write_project(tmp_path / "p.sfma", page.document.project)
    reopened = read_project(tmp_path / "p.sfma").project
    assert (reopened, find_problems(reopened)) == (page.document.project, ())
    page.document.undo_stack.undo()
    assert page.document.project.machine == before.machine


def test_changed_data_are_flagged_and_refitted(open_page, user):
    page = open_page(WORN)
    user.click(page.adoption.button)
    scale = bearing(page).life.scale
    change_data(page, user, WORN.subset(np.arange(len(WORN))[::-1]))
    assert not page.outdated.isVisible()
    change_data(page, user, WORN.scaled(2))
    (problem,) = find_problems(page.document.project)
    assert "has changed" in str(problem.message)
    user.click(page.outdated.refit_button)
    user.wait()
    assert bearing(page).life.scale == pytest.approx(2 * scale, rel=1e-5)
    assert not page.outdated.isVisible()
    change_data(page, user, LifeData([100], "S"))
    user.click(page.outdated.refit_button)
    user.wait()
    assert "cannot be refitted. Nothing has failed" in page.outdated.text.text()


def test_the_link_ends_with_an_edit_by_hand_or_with_the_data(open_page, user, document):
    page = open_page(WORN)
    user.click(page.adoption.button)
    project, unit = page.document.project, bearing(page)
    inspector = Inspector(page.document, page)
    assert "Life fitted to “Rig”" in inspector.form["life_source"].editor.text()
    assert set_field(project, [unit.id], "name", "Other").tree[unit.id].life_source
    assert not set_field(project, [unit.id], "life", Weibull(2, 9)).tree[unit.id].life_source
    assert settled(unit, project).life_source
    assert not settled(unit, document.project).life_source
    page.document.edit("Delete", project.changed(field_data=FieldDataStudy()))
    assert "deleted" in str(find_problems(page.document.project)[0].message)
    assert "no data to fit" in page.empty.text()
    user.click(page.outdated.keep_button)
    assert (bearing(page).life, bearing(page).life_source) == (unit.life, None)


def test_repair_times_never_become_a_life(open_page, user):
    page = open_page(WORN.scaled(0.01), unit_id=None)
    project, before = page.document.project, bearing(page)
    study = project.field_data.replaced(
        project.field_data.find(1).changed(times_are="repair-times")
    )
    page.document.edit("Mark", project.changed(field_data=study), select=[before.id])
    assert "repair times" in page.headline.sentence.text()
    user.click(page.adoption.button)
    assert bearing(page).life == before.life
    assert not any("Reliability at" in title for title in rows(page, page.values))
    assert bearing(page).repair.scale == pytest.approx(page.answer.fit.distribution.scale, rel=1e-5)


def test_the_warnings_follow_the_import_and_the_kind_of_bounds(open_page, user):
    page = open_page(WORN, cautions=("The log has a gap.",))
    assert "Work orders: The log has a gap." in page.notices.texts
    assert "Prefer" not in " ".join(page.notices.texts)
    user.choose(page.form["bounds"], "Fisher matrix")
    user.wait()
    assert "Prefer likelihood-ratio" in " ".join(page.notices.texts)


def test_a_life_is_flagged_when_its_data_turn_out_to_be_repair_times(open_page, user):
    page = open_page(WORN)
    user.click(page.adoption.button)
    project = page.document.project
    study = project.field_data.replaced(page.data_set.changed(times_are="repair-times"))
    page.document.edit("Mark", project.changed(field_data=study))
    user.wait()
    user.click(page.outdated.refit_button)
    user.wait()
    assert "holds repair times" in page.outdated.text.text()


def test_the_example_bearings_have_the_life_of_their_data(document):
    unit, study = document.tree.by_code["P5.1.1.1"], document.project.field_data
    assert unit.life_source.problem(study) is None
    expected = fit(study.find(unit.life_source.data_set_id).data, "weibull").distribution
    assert (unit.life.shape, unit.life.scale) == pytest.approx(
        (expected.shape, expected.scale), 1e-5
    )
