import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from reliability_gui.files.examples import open_example
from reliability_gui.files.machine import open_machine
from reliability_gui.model.edits import update_units
from reliability_gui.ui.document import Document
from reliability_gui.ui.workspaces.allocation.compare_page import ComparePage
from reliability_gui.ui.workspaces.failures.fmeca_files import export_worksheet, import_worksheet


def test_a_worksheet_is_exported_for_print_and_imported_in_one_step(user, dialogs, tmp_path):
    project, path = open_example("rail-bogie").project, tmp_path / "bogie.xlsx"
    dialogs.paths += [path, path]
    export_worksheet(None, Document(project), 1)
    sheet = load_workbook(path).active
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("D6", "$4:$5")
    assert (sheet.page_setup.orientation, sheet["C6"].alignment.wrap_text) == ("landscape", True)
    assert {"A4:A5", "G4:I4", "A6:A7"} <= set(map(str, sheet.merged_cells.ranges))
    crack = next(row for row in sheet.values if row[2] == "Fatigue crack")
    cm = dict(zip((cell.value for cell in sheet[5]), crack, strict=True))["Cm"]
    assert cm == pytest.approx(0.5 * 0.3 * (1000 / 900_000) ** 2 * 2)

    def accept():
        user.wait()
        user.click(QApplication.activeModalWidget().import_button)

    bare = update_units(project, project.tree.units, modes=())
    document = Document(bare)
    QTimer.singleShot(0, accept)
    import_worksheet(None, document)
    assert document.project == project
    document.undo_stack.undo()
    assert document.project == bare


def test_an_unknown_unit_is_matched_and_another_added_in_one_step(user, data):
    project = open_machine(data / "plant/tree.csv").project
    document, seen = Document(project), []

    def choose():
        user.wait()
        dialog = QApplication.activeModalWidget()
        try:
            side = dialog.side
            side.tabs.setCurrentWidget(side.words)
            view = side.words.grid.view
            user.activate(dialog)
            view.setFocus()
            cell = view.visualRect(view.model().index(1, 3))
            user.click(view.viewport(), pos=cell.center())
            user.press("F2")
            user.type(dialog.focusWidget(), "2 Coupling")
            user.wait()
            seen.extend(row[:2] for row in side.result.texts())
            user.click(dialog.import_button)
        finally:
            dialog.close()

    QTimer.singleShot(0, choose)
    import_worksheet(None, document, data / "plant/13h-worksheet-without-a-tree.csv")
    assert seen == [["P1 Impeller", "Eroded"], ["2 Coupling", "Bent"]]
    rated = {unit.name: unit.modes[0].rpn for unit in document.tree if unit.modes}
    assert rated == {"Impeller": 120, "Coupling": 64}
    document.undo_stack.undo()
    assert document.project == project


def test_an_empty_worksheet_is_not_exported(dialogs):
    dialogs.buttons.append("Ok")
    export_worksheet(None, Document(), 1)
    assert "no failure modes" in dialogs.texts[0]


@pytest.mark.parametrize(
    ("key", "outcome"), [("rail-bogie", "Meets"), ("scraper-conveyor", "Lacks failure modes")]
)
def test_criticality_is_compared_with_the_other_methods(user, key, outcome):
    page = user.show(ComparePage(Document(open_example(key).project)))
    user.wait()
    assert outcome in {row[0]: row[2] for row in page.methods.texts()}["Criticality"]
