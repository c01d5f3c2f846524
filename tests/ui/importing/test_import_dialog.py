import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from reliability_gui.files.tables.grid import Pasted
from reliability_gui.ui.importing import ImportDialog, ask_table
from reliability_gui.ui.importing.machine import MACHINE_IMPORTER
from reliability_gui.ui.importing.preview import Importer


@pytest.fixture
def preview(user):
    def show(source, importer=MACHINE_IMPORTER):
        dialog = user.show(ImportDialog(None, "Import", source, importer))
        user.wait()
        return dialog

    return show


def test_columns_can_be_reassigned(preview, user):
    dialog = preview(Pasted("Thing\tparent\tlevel\trun time\tHours\nS\t\tsystem\t1\t100\n"))
    assert not dialog.import_button.isEnabled()
    assert "No column was recognised as “Name”" in dialog.error.texts[0]
    user.choose(dialog.cells.choosers[0], "Code")
    user.choose(dialog.cells.choosers[4], "Run time")
    user.wait()
    assert dialog.cells.choosers[3].currentText() == "(leave out)"
    assert dialog.error.texts == dialog.warnings.texts == []
    user.click(dialog.import_button)
    assert dialog.result() == ImportDialog.DialogCode.Accepted
    assert dialog.preview.value.project.machine.run_time == 100


def test_doubts_are_shown_in_place_and_settled_by_the_choices(preview, user, tmp_path):
    path = tmp_path / "m.csv"
    path.write_bytes("code;parent;level;name;run_time\nS;;system;Şaft;1,500\n".encode("cp1254"))
    dialog = preview(path)
    assert dialog.error.texts[0].startswith("Row 2, column “run_time”")
    cells = dialog.cells.model()
    marked = [n for n in range(5) if cells.index(1, n).data(Qt.ItemDataRole.BackgroundRole)]
    assert marked == [4]
    user.choose(dialog.choices.boxes["decimal"], "Comma: 1.234,5")
    user.choose(dialog.choices.boxes["encoding"], "Turkish (Windows-1254)")
    user.wait()
    assert (
        dialog.preview.value.project.machine.name,
        dialog.preview.value.project.machine.run_time,
    ) == (
        "Şaft",
        1.5,
    )


def test_a_corrected_file_can_be_read_again(preview, user, tmp_path):
    dialog = preview(tmp_path / "m.csv")
    assert "no such file" in dialog.error.texts[0]
    (tmp_path / "m.csv").write_text("code,parent,level\nS,,system\n")
    user.click(dialog.reload_button)
    user.wait()
    assert dialog.import_button.isEnabled()


def test_tab_reaches_each_columns_drop_down(preview, user):
    dialog = preview(Pasted("code\tparent\tlevel\nS\t\tsystem\n"))
    dialog.cells.setFocus()
    for chooser in dialog.cells.choosers:
        user.press("Tab")
        assert QApplication.focusWidget() is chooser


def test_a_slow_interpretation_can_work_in_steps(preview):
    def count(table):
        yield 0.5
        return len(table.rows)

    importer = Importer(MACHINE_IMPORTER.schema, count, str)
    assert preview(Pasted("code,parent,level\na,b,c\nd,e,f"), importer).summary.text() == "2"


@pytest.mark.parametrize(("key", "units"), [(Qt.Key.Key_Return, 54), (Qt.Key.Key_Escape, None)])
def test_importing_a_chosen_file(qtbot, dialogs, data, key, units):
    def answer():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not dialog.job.active:
            qtbot.keyClick(dialog, key)

    dialogs.paths.append(data / "awkward/gear-grinder-chinese-excel.csv")
    timer = QTimer(interval=10)
    timer.timeout.connect(answer)
    timer.start()
    read = ask_table(None, "Import", MACHINE_IMPORTER)
    timer.stop()
    assert (read and len(read.project.tree)) == units
