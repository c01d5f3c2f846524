import pytest

from reliability_gui.model.distributions import Exponential
from reliability_gui.ui.document import Document
from reliability_gui.ui.workspaces.allocation.prediction.page import PredictionPage
from reliability_gui.ui.workspaces.overview.page import OverviewPage
from tests.engine.systems.machines import machine, part


@pytest.mark.parametrize("kind", [OverviewPage, PredictionPage])
def test_the_page_gives_the_mean_life_and_asks_for_the_run_time(user, kind):
    document = Document(machine(part(Exponential(0.001), quantity=2), run_time=None))
    page = user.show(kind(document))
    user.wait()
    assert (page.headline.value("MTTF"), page.headline.value("Predicted")) == ("500 h", "–")
    user.type(page.prompt.form["run_time"], "0")
    assert "more than 0" in page.prompt.form.error("run_time")
    user.type(page.prompt.form["run_time"], "8")
    user.wait()
    assert "0.9841" in [figure.value for figure in page.headline.figures]
    assert page.prompt.isHidden()
    document.undo_stack.undo()
    user.wait()
    assert page.prompt.isVisible()


def test_fixed_reliabilities_are_judged_without_one(user):
    page = user.show(OverviewPage(Document(machine(part(reliability=0.97), run_time=None))))
    assert (page.headline.value("The machine"), page.prompt.isHidden()) == ("Meets", True)
