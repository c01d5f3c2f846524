import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from reliability_gui.files.life.tables import read_life_data
from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.project import new_project
from reliability_gui.model.series import Bars, Points
from reliability_gui.ui.importing import ImportDialog
from reliability_gui.ui.importing.field_data import LIFE_IMPORTER
from reliability_gui.ui.jobs import board
from reliability_gui.ui.workspaces.field_data.chooser import DataSetChooser, current_data_set
from reliability_gui.ui.workspaces.field_data.data.page import DataPage


@pytest.fixture
def page(user, document):
    return user.show(DataPage(document))


@pytest.fixture
def keys(qtbot):
    def press(text):
        for character in text:
            key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character)
            qtbot.keyClick(QApplication.focusWidget(), key)
            QApplication.processEvents()

    return press


def current(page):
    return current_data_set(page.document)


def select(document, code):
    document.select([document.tree.by_code[code].id])


def paste(page, user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")
    assert page.grid.view.error == ""


def test_rows_are_typed_from_nothing(page, keys):
    page.document.open(new_project())
    assert "no data sets yet" in page.empty.text()
    page.commands.type_lives.trigger()
    keys("120\tf\n300\ts\t4\n0\ti\t\t50\n")
    assert current(page).data == LifeData([120, 300, 0], "FSI", [1, 4, 1], [None, None, 50])
    assert [figure.value for figure in page.headline.figures] == ["6", "2", "4", "300 h"]
    marks = {s.name: list(s.x) for s in page.plot.series if isinstance(s, Points)}
    assert marks == {"Failed": [120], "Suspended": [300] * 4}


def test_a_half_typed_row_is_kept_saved_and_not_used(page, keys, tmp_path):
    page.commands.type_lives.trigger()
    keys("120\n300\tf\n")
    assert "Row 1: A status is needed" in page.advice.text()
    assert current(page).data == LifeData([300])
    assert "Unfinished rows are left out (1 in all): 1" in str(current(page).warnings[0])
    write_project(tmp_path / "p.sfma", page.document.project, page.document.view)
    opened = read_project(tmp_path / "p.sfma")
    page.document.open(opened.project, None, opened.view)
    assert [row[:2] for row in page.grid.view.texts()] == [["120", ""], ["300", "Failed"]]
    page.grid.view.go_to(0, 1)
    keys("s\n")
    assert (current(page).data, current(page).warnings) == (LifeData([120, 300], "SF"), ())
    page.document.undo_stack.undo()
    assert current(page).data == LifeData([300])


def test_pasting_into_the_grid(page, user):
    page.commands.type_lives.trigger()
    paste(page, user, "时间\t状态\n10\t失效\n20\t删失\n30\n40\n")
    user.click(page.failed_button)
    assert current(page).data == LifeData([10, 20, 30, 40], "FSFF")
    page.grid.view.enter(0, 1, "1")
    assert "“1” is not one of Failed" in page.grid.view.error


def test_a_repair_after_the_end_waits_until_the_end_is_moved(page, user):
    page.commands.type_repairs.trigger()
    paste(page, user, "B\t50\t0\nB\t70\t1\nA\t5\trepair\n")
    assert "Row 2: This repair is later" in page.advice.text()
    page.grid.view.enter(0, 1, "90")
    assert current(page).data == RepairHistory(list("BBA"), [90, 70, 5], [0, 1, 1])
    assert page.headline.value("Time watched") == "95 h"


def test_importing_asks_what_one_means(page, user, dialogs, tmp_path):
    path = tmp_path / "Seals.csv"
    path.write_text("time (km),flag\n10,0\n20,1\n")
    dialogs.paths.append(path)
    select(page.document, "P6.1.2.1")

    def answer():
        dialog = QApplication.activeModalWidget()
        try:
            user.wait()
            assert not dialog.import_button.isEnabled()
            assert dialog.cells.choosers[1].currentText() == "Status"
            dialog.side.tabs.setCurrentWidget(dialog.side.words)
            dialog.side.words.grid.view.enter(1, 3, "Suspended")
            user.wait()
            assert dialog.side.result.texts() == [
                ["2", "10", "Failed", "1"],
                ["3", "20", "Suspended", "1"],
            ]
            assert "Failed: 1. Suspended: 1. Times are in km." in dialog.summary.text()
            user.click(dialog.import_button)
        finally:
            dialog.close()

    QTimer.singleShot(0, answer)
    page.commands.import_lives.trigger()
    made = current(page)
    assert (made.name, made.data, made.hours) == ("Seals", LifeData([10, 20], "FS"), None)
    assert made.unit_id == page.document.current.id
    user.activate(page)
    user.type(page.details.form["hours_per_unit"], "0.02")
    assert current(page).hours == 0.02
    user.choose(page.details.form["time_unit"], "cycles")
    assert (current(page).hours, current(page).data) == (None, made.data)


def test_a_long_import_can_be_cancelled(user):
    source = Pasted("time,status\n" + "1,F\n" * 300_000)
    dialog = user.show(ImportDialog(None, "Import", source, LIFE_IMPORTER))
    dialog.reject()
    assert not board.jobs
    assert dialog.preview.value is None


def test_rename_link_duplicate_delete_and_export(page, user, dialogs, tmp_path):
    document, before = page.document, page.document.project
    page.sets.list.setFocus()
    user.press("F2")
    user.type(QApplication.focusWidget(), "<b>Mine</b>")
    select(document, "A1.1.1")
    user.click(page.details.link_button)
    page.sets.duplicate_action.trigger()
    assert (current(page).name, current(page).unit_id) == ("<b>Mine</b> (2)", document.current.id)
    dialogs.paths.append(tmp_path / "out.xlsx")
    page.grid.view.export_action.trigger()
    user.wait()
    assert read_life_data(tmp_path / "out.xlsx").data == current(page).data
    page.sets.list.setFocus()
    user.press("Del")
    assert page.sets.list.count() == len(before.field_data.data_sets)
    page.sets.list.setCurrentRow(1)
    document.undo_stack.undo()
    assert current(page).name == "<b>Mine</b> (2)"
    document.undo_stack.setIndex(0)
    assert document.project == before


def test_the_pages_share_one_current_data_set(page, user):
    document = page.document
    bearings, scrapers, pumps = document.project.field_data.data_sets[:3]
    chooser = DataSetChooser(document, LifeData)
    select(document, "P7.1.3.2")
    assert chooser.refresh() is scrapers
    select(document, "A6.1.2")
    assert (current(page), chooser.refresh()) == (pumps, scrapers)
    assert page.headline.value("Units watched") == "6"
    page.hide()
    user.choose(user.show(chooser).box, bearings.name)
    user.activate(page)
    assert page.sets.list.currentItem().text() == bearings.name


def test_many_rows_are_counted_in_bins(page):
    data = LifeData(range(1000), "FSSS" * 250, count=2)
    study = page.document.project.field_data.added(DataSet(name="Many", data=data))
    page.document.edit("Add", page.document.project.changed(field_data=study))
    heights = {s.name: sum(s.y - s.base) for s in page.plot.series if isinstance(s, Bars)}
    assert heights == {"Failed": 500, "Suspended": 1500}


def test_the_button_leads_to_the_analysis_of_the_chosen_data_set(window, user):
    page = window.workbench.page("field-data", "data")
    page.sets.list.setCurrentRow(1)
    user.click(page.analyse_button)
    assert window.workbench.page().chooser.box.currentText().startswith("Scraper inspections")
