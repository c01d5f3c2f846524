import pytest

from reliability_gui.files.life.tables import read_repair_history
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.life_data import RepairHistory
from reliability_gui.ui.document import Document
from reliability_gui.ui.workspaces.field_data.repairs.page import RepairsPage


@pytest.fixture
def page(user):
    return user.show(RepairsPage(Document()))


def add(page, user, name, history, unit="h"):
    project = page.document.project
    study = project.field_data.added(DataSet(name=name, data=history, time_unit=unit))
    page.document.edit("Add", project.changed(field_data=study))
    user.choose(page.chooser.box, name)
    user.wait()


def test_the_page_follows_the_data_set_and_undo(page, user, data):
    assert "Data page" in page.empty.text()
    history = read_repair_history(data / "awkward" / "mcf_queries_off_the_grid.csv").data
    add(page, user, "Pumps", history, "days")
    assert page.headline.value("Average MTBF") == "98 days"
    assert page.headline.value("Power-law shape") == "1.37"
    assert page.cumulative.series[1].x[-1] == 200
    assert page.units.columns[0].text(page.units.items[0]) == "A"
    add(page, user, "Press", RepairHistory(["A"] * 6, [70, 80, 90, 95, 99, 100], [1] * 5 + [0]))
    assert page.headline.value("Trend") == "Worsening"
    assert "Getting worse" in page.headline.sentence.text()
    page.document.undo_stack.undo()
    user.wait()
    assert page.headline.value("Trend") == "None found"


def test_confidence_narrows_the_bounds_and_is_undone(page, user):
    add(page, user, "Press", RepairHistory(["A"] * 3, [20, 70, 100], [1, 1, 0]))
    upper = page.estimates.items[0][3]
    user.type(page.form["confidence"], "80%")
    user.wait()
    assert page.estimates.items[0][3] < upper
    assert page.document.project.fitting.confidence == 0.8
    page.document.undo_stack.undo()
    user.wait()
    assert page.estimates.items[0][3] == upper


@pytest.mark.parametrize(("time", "event"), [(50, 0), (0, 0), (0, 1), (50, 1)])
def test_a_refusal_is_no_number(page, user, time, event):
    add(page, user, "Quiet", RepairHistory(["A"], [time], [event]))
    assert page.headline.value("Present MTBF") == "–"
    assert any("power law" in text for text in page.notices.texts)


def test_an_empty_history_says_so(page, user):
    add(page, user, "New", RepairHistory())
    assert "no rows" in page.empty.text()
