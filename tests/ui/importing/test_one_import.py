"""The toolbar's Import, with real clicks and keys."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QToolBar

from reliability_gui import api
from reliability_gui.files.project_file import read_project
from reliability_gui.files.tables.grid import AUTOMATIC
from reliability_gui.ui import any_import, language
from reliability_gui.ui.importing import ImportDialog
from reliability_gui.ui.importing.field_data import LIFE_IMPORTER
from reliability_gui.ui.importing.preview import previewing
from reliability_gui.ui.tree.inspector import Inspector


@pytest.fixture
def answer(monkeypatch, user):
    """Queues what the user does in each dialog that opens."""
    steps = []

    def run(dialog):
        user.activate(dialog)
        user.wait()
        steps.pop(0)(dialog)
        user.wait()
        assert not dialog.isVisible()
        return dialog.result()

    monkeypatch.setattr(QDialog, "exec", run)
    yield steps.append
    assert steps == []


@pytest.fixture
def take_in(window, user, dialogs):
    def click(path):
        dialogs.paths.append(path)
        user.click(window.findChild(QToolBar).widgetForAction(window.menus.import_table))
        user.activate(window)

    return click


@pytest.fixture
def preview(user, tmp_path):
    def show(text, name="lives.csv"):
        (tmp_path / name).write_text(text)
        dialog = user.show(ImportDialog(None, "Import", tmp_path / name, LIFE_IMPORTER))
        user.wait()
        return dialog

    return show


def test_every_plant_file_is_taken_for_its_kind(window, data):
    kinds = {
        "Parts list: a new project": ("13a", "13c", "13d", "13g", "17", "lathe-p", "tree"),
        "Fault log or work orders": (
            "01",
            "03c",
            "09a",
            "09d",
            "09e",
            "11",
            "12b",
            "12c",
            "lathe-f",
        ),
        "Life data": (
            "02",
            "03a",
            "07a",
            "07b",
            "07d",
            "08",
            "09b",
            "12a",
            "12d",
            "14d",
            "15",
            "16a",
        ),
        "Repair history": ("07e", "09c"),
        "FMEA worksheet": ("04", "05", "06", "12e", "13h"),
    }
    importers = [importer for importer, _ in any_import._kinds(window)]
    for kind, starts in kinds.items():
        paths = [path for path in (data / "plant").iterdir() if path.name.startswith(starts)]
        assert len(paths) >= len(starts)
        for path in paths:
            shown = next(p for p in previewing(path, importers, AUTOMATIC, None) if p.importer)
            assert str(shown.importer.title) == kind, path.name


def test_the_lathe_from_its_spreadsheets_in_the_chinese_window(
    window, user, answer, take_in, data, dialogs, tmp_path
):
    def parts_list(dialog):
        assert dialog.kind.currentText() == "产品结构（BOM）：新建项目"
        assert dialog.side.tree.model().index(0, 0).data() == "1 CK6150数控车床"
        user.type(dialog.side.questions.form["run-time"], 8, enter=False)
        user.click(dialog.import_button)

    def orders(dialog):
        user.type(dialog.form["hours_per_year"], 4800)
        user.wait()
        user.click(dialog.fit_button)

    language.choose(window, "zh_CN")
    answer(parts_list)
    take_in(data / "plant/lathe-parts.xlsx")
    document = window.document
    assert (len(document.tree), document.tree.root.run_time) == (57, 8)
    page = window.workbench.page("allocation", "prediction")
    user.wait()
    assert "504 h" in [figure.value for figure in page.headline.figures]
    user.type(window.workbench.page("allocation", "allocate").settings.target["target"], 0.99)
    assert api.allocate(document.project)["1.1"].reliability == pytest.approx(0.99)

    answer(lambda dialog: user.click(dialog.import_button))
    answer(orders)
    answer(lambda dialog: user.click(dialog.use_button))
    take_in(data / "plant/lathe-faults-by-part.xlsx")
    assert sum(unit.life_source is not None for unit in document.tree) >= 27
    assert 447 < api.predict(document.project).curves().mttf < 589  # the log's own 90% bounds
    motor, fitted = document.tree.by_code["1.1.1.1.1"], document.project
    document.select([motor.id])
    page = window.workbench.page("field-data", "fit")
    user.wait()
    # A constant rate has a mean, the same as on the tree, and neither a shape nor a B10 life.
    assert [figure.value for figure in page.headline.figures] == [f"{motor.mtbf:,.0f} h", "5"]
    mtbf = window.findChild(Inspector).form["mtbf"].editor
    assert len(mtbf.text()) < 10
    mtbf.setFocus()
    user.press("Return")
    assert document.project is fitted
    dialogs.paths.append(tmp_path / "lathe.sfma")
    user.press("Ctrl+S")
    assert read_project(tmp_path / "lathe.sfma").project == document.project


def test_the_machines_own_table_updates_it_in_one_undo_step(
    window, user, answer, take_in, tmp_path
):
    def confirm(dialog):
        assert dialog.kind.currentText() == "Parts list: update this project"
        table = dialog.side.result
        assert [column.text(table.items[0]) for column in table.columns][1:] == ["Price", "", "120"]
        user.click(dialog.import_button)

    before = window.document.project
    unit = next(unit for unit in before.tree if unit.modes)
    (tmp_path / "prices.csv").write_text(f"Code,Name,Price\n{unit.code},{unit.name},120\n")
    answer(confirm)
    take_in(tmp_path / "prices.csv")
    assert window.document.tree[unit.id] == unit.changed(price=120)
    user.press("Ctrl+Z")
    assert window.document.project is before


def test_a_dropped_table_of_lives_becomes_a_data_set(window, user, answer, qtbot, data):
    dropped, count = QMimeData(), len(window.document.project.field_data.data_sets)
    dropped.setUrls([QUrl.fromLocalFile(data / "plant/08a-frequency-column.csv")])
    answer(lambda dialog: user.click(dialog.import_button))
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, dropped, *buttons))
    qtbot.waitUntil(lambda: len(window.document.project.field_data.data_sets) > count)
    assert window.document.project.field_data.data_sets[-1].data.total() == 100


def test_the_kind_can_be_changed(window, user, answer, take_in, data):
    def as_repairs(dialog):
        user.choose(dialog.kind, "Repair history")
        user.wait()
        assert dialog.preview.importer.title.source == "Repair history"
        user.press("Escape")

    answer(as_repairs)
    take_in(data / "plant/08a-frequency-column.csv")
    assert not window.document.modified


def test_a_drop_down_is_searched_by_typing(preview, user, qtbot):
    dialog = preview("time,status,lot\n10,F,2\n20,S,3\n")
    chooser = dialog.cells.choosers[2]
    user.click(chooser)
    qtbot.keyClicks(chooser.search, "qty")
    listed = [row for row in range(chooser.count()) if not chooser.view().isRowHidden(row)]
    assert "Count" in map(chooser.itemText, listed)
    assert "Status" not in map(chooser.itemText, listed)
    qtbot.keyClick(chooser.search, Qt.Key.Key_Return)
    user.wait()
    assert (chooser.currentText(), dialog.preview.value.data.total()) == ("Count", 5)


def test_all_problems_show_at_once_and_mark_their_cells(preview):
    dialog = preview("time,status\nsoon,F\n20,Q\nlate,S\n")
    cells = dialog.cells.model()
    fill = Qt.ItemDataRole.BackgroundRole
    marked = {(r, c) for r in range(4) for c in range(2) if cells.index(r, c).data(fill)}
    assert (len(dialog.error.texts), marked) == (3, {(1, 0), (2, 1), (3, 0)})
    assert not dialog.import_button.isEnabled()


def test_words_and_left_out_rows_are_remembered_for_next_month(preview, user, qtbot):
    dialog = preview("time,status,Line\n10,ZX,A\n20,S,A\n30,ZX,B\n", "may.csv")
    assert dialog.side.tabs.currentWidget() is dialog.side.words
    words = dialog.side.words.grid.view
    words.setFocus()
    words.go_to(0, 3)
    qtbot.keyClicks(words, "F")
    qtbot.keyClicks(QApplication.focusWidget(), "ailed")
    user.press("Return")
    user.wait()
    rows = dialog.side.rows
    dialog.side.tabs.setCurrentWidget(rows)
    user.choose(rows.column, "Line")
    rows.values.setFocus()
    rows.values.setCurrentRow(1)
    user.press("Space")
    user.wait()
    assert list(dialog.preview.value.data.time) == [10, 20]
    user.click(dialog.import_button)

    dialog = preview("Report for June\ntime,status,Line\n40,ZX,B\n50,ZX,A\n", "june.csv")
    assert (list(dialog.preview.value.data.time), dialog.forget_button.isVisible()) == ([50], True)
    user.click(dialog.forget_button)
    user.wait()
    assert "“ZX”" in dialog.error.texts[0]
