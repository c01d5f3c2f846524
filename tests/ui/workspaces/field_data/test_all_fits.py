from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication

from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.model.life_data import LifeData
from reliability_gui.model.numbers import format_number
from reliability_gui.ui.document import Document
from reliability_gui.ui.workspaces.field_data.fit.all_fits import AllFitsDialog, fit_all
from reliability_gui.ui.workspaces.field_data.fit.page import FitPage
from tests.engine.fitting.test_onto_tree import WORN, pump


def with_life(document):
    return [unit.code for unit in document.tree if unit.life]


def test_the_preview_follows_its_ticks_and_is_one_undo_step(user, tmp_path):
    project = pump(("pump", WORN), ("shaft", WORN), ("key", LifeData([5, 90])))
    document = Document(project)
    dialog = user.show(AllFitsDialog(None, document))
    user.wait()
    table, mean = dialog.table, dialog.fits.rows[0].fitted.life.mean_value()
    whole, shaft, key = map(table.topLevelItem, range(3))
    assert dialog.headline.value("Machine's mean life now") == "2,500 h"
    assert dialog.headline.value("With the ticked fits") == f"{format_number(mean)} h"
    assert "It replaces the lives of seal, shaft, key." in whole.text(6)
    assert "too few" in key.text(6)
    user.click(table.viewport(), pos=table.visualItemRect(whole).topLeft() + QPoint(10, 8))
    user.wait()
    ticks = whole.checkState(0), shaft.checkState(0)
    assert ticks == (Qt.CheckState.Unchecked, Qt.CheckState.Checked)
    assert document.project is project
    user.click(dialog.use_button)
    assert with_life(document) == ["seal", "shaft", "key"]
    assert document.tree.by_code["shaft"].life_source.failures == 8
    write_project(tmp_path / "pump.sfma", document.project)
    assert read_project(tmp_path / "pump.sfma").project == document.project
    document.undo_stack.undo()
    assert (document.project, document.undo_stack.count()) == (project, 1)


def answer_with(user, button):
    def answer():
        dialog = QApplication.activeModalWidget()
        user.wait()
        user.click(getattr(dialog, button))

    QTimer.singleShot(0, answer)


def test_the_fit_page_offers_it_and_cancelling_changes_nothing(user):
    page = user.show(FitPage(Document(pump(("pump", WORN)))))
    user.wait()
    answer_with(user, "cancel_button")
    assert (fit_all(page, page.document), page.document.modified) == (False, False)
    answer_with(user, "use_button")
    user.click(page.all_button)
    user.wait()
    assert with_life(page.document) == ["pump"]
    assert page.adoption.state.text() == "This fit is the unit's life."


def test_one_fit_replaces_the_lives_below_it_too(user):
    page = user.show(FitPage(Document(pump(("pump", WORN)))))
    user.wait()
    assert "It replaces the lives of seal, shaft, key." in page.adoption.state.text()
    user.click(page.adoption.button)
    assert with_life(page.document) == ["pump"]
