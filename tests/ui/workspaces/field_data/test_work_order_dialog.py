import json
from datetime import date

import pytest
from PySide6.QtCore import QSettings

from reliability_gui.files.machine import open_machine
from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.files.tables.grid import ReadOptions
from reliability_gui.model.life_data import FAILED
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing.dialog import ImportDialog
from reliability_gui.ui.workspaces.field_data.fit.all_fits import AllFitsDialog
from reliability_gui.ui.workspaces.field_data.work_orders import import_work_orders, log_importer
from reliability_gui.ui.workspaces.field_data.work_orders.dialog import (
    ROWS,
    UNITS,
    WORDS,
    WorkOrderDialog,
)

LOG = """Noted,Machine,Piece of kit,Work type,Downtime,Shift,Symptom
01/02/2024,G1,Fan belts,Swap,2,day,squeals
01/03/2024,G1,Fan belts,Swap,4,day,snapped
02/03/2024,G1,Fan belts,Inspection,,day,
03/03/2024,G1,Fan belts,Swap,4,trial,
"""
CHOICES = {
    "columns": {2: "unit"},
    "words": {"D:Swap": "failure", "F:trial": "leave-out"},
    "answers": {"date-order": "day-first"},
}


@pytest.fixture
def start(user):
    return lambda document: user.show(WorkOrderDialog(None, document), 1260, 670)


@pytest.fixture
def pumps(data):
    return Document(open_machine(data / "plant" / "tree.csv").project)


def enter(user, dialog, grid, row, column, text):
    dialog.tabs.setCurrentWidget(grid)
    grid.view.setFocus()
    grid.view.setCurrentIndex(grid.view.model().index(row, column))
    user.qtbot.keyClicks(grid.view, text[0])
    user.qtbot.keyClicks(dialog.focusWidget(), text[1:])
    user.press("Return")
    user.qtbot.wait(10)
    user.wait()


def shown(view):
    model = view.model()
    cells = range(model.columnCount())
    return [[model.index(row, at).data() for at in cells] for row in range(len(view.items))]


def through_the_preview(user, dialog, dialogs, path):
    dialogs.paths.append(path)
    user.click(dialog.source.open_button)
    preview = user.activate(dialog.findChildren(ImportDialog)[-1])
    user.wait()
    user.click(preview.import_button)
    user.activate(dialog)
    user.wait()


def test_the_example_is_one_undo_step(user, document, start, dialogs, tmp_path):
    before, dialog = document.project, start(document)
    assert not dialog.import_button.isEnabled()
    user.click(dialog.source.example_button)
    user.wait()
    dialog.tabs.setCurrentIndex(ROWS)
    dialogs.paths.append(tmp_path / "rows.csv")
    dialog.rows.export_action.trigger()
    user.wait()
    lines = (tmp_path / "rows.csv").read_text("utf-8-sig").splitlines()
    assert len(lines) == 100
    assert sum("equal an earlier row" in line for line in lines) == 1
    user.click(dialog.form["means"].editor)
    user.click(dialog.import_button)  # before the result is there
    user.wait()
    seal = document.tree.by_code["P6.1.2.1"]
    assert "made-up" in document.project.field_data.of_unit(seal.id)[0].notes
    assert seal.repair != before.tree[seal.id].repair
    assert not document.project.work_orders.plant.data_sets
    document.undo_stack.undo()
    assert document.project is before


def test_from_a_plants_log_to_next_months(user, document, start, dialogs, tmp_path):
    path, dialog = tmp_path / "log.csv", start(document)
    path.write_text(LOG, "utf-8")
    preview = user.show(
        ImportDialog(None, "", path, log_importer(document), ReadOptions(**CHOICES))
    )
    user.wait()
    user.activate(dialog).source.take(path, preview.preview.value)
    user.wait()
    assert "hours a day" in dialog.error.texts[0]
    user.type(dialog.form["hours_per_day"], 25)
    assert "at most 24" in dialog.form.error("hours_per_day")
    user.type(dialog.form["hours_per_day"], 8)
    user.type(dialog.form["hours_per_year"], 3650)
    assert dialog.form["hours_per_day"].editor.placeholderText() == "10"
    assert shown(dialog.assets.grid.view)[0][2:4] == ["2024-02-01", "2024-03-02"]
    enter(user, dialog, dialog.assets.grid, 1, 0, "G2")
    enter(user, dialog, dialog.assets.grid, 1, 4, "2024-02-21")
    assert dialog.tabs.tabText(UNITS) == "Units (1 not linked)"
    dialog.tabs.setCurrentIndex(UNITS)
    view = dialog.links.units.view
    view.setCurrentIndex(view.model().index(0, 0))
    user.click(dialog.links.take_button)
    user.wait()
    user.click(dialog.import_button)
    belt = document.tree.by_code["A7.2.2"].id
    (lives,) = (s for s in document.project.field_data.of_unit(belt) if s.name.endswith("lives"))
    assert list(lives.data.time) == pytest.approx([290 * 0.895, 10 * 0.895, 100 * 0.895])

    write_project(tmp_path / "p.sfma", document.project)
    document.open(read_project(tmp_path / "p.sfma").project)
    path.write_text(LOG + "01/04/2024,G1,Fan belts,Swap,3,day,\n", "utf-8")
    QSettings().clear()  # as on a colleague's computer
    again = start(document)
    again.show_last_import()
    user.wait()
    assert {"squeals", "snapped"} < {cell for row in shown(again.rows) for cell in row}
    user.click(again.source.again_button)
    user.wait()
    assert again.summary.text().startswith("3 of 5 rows")
    through_the_preview(user, again, dialogs, path)
    user.click(again.import_button)
    assert set(dialog.imported) <= set(again.imported)
    assert document.project.field_data.find(lives.id).data.total(FAILED) == 2


def test_a_log_of_the_last_month_adds_to_the_earlier_orders(user, pumps, start, dialogs, tmp_path):
    def opened(*days):
        rows = "".join(f"2024-{day},P-1\n" for day in days)
        (tmp_path / "log.csv").write_text(f"Date,Machine\n{rows}Prepared by: A,Checked by: B\n")
        dialog = start(pumps)
        through_the_preview(user, dialog, dialogs, tmp_path / "log.csv")
        return dialog

    first = opened("01-11", "01-31", "02-20", "03-11")
    for key, text in (("hours_per_day", 10), ("since", "2024-01-01"), ("until", "2024-03-21")):
        user.type(first.form[key], text)
    user.wait()
    user.click(first.import_button)
    for _ in range(2):  # the same file again adds nothing more
        later = opened("03-11", "04-10")
        machine = later.outcome.derived.machine
        assert (machine.failures, machine.mean_life) == (5, pytest.approx(100 * 10 / 5))
        user.click(later.import_button)
    alone = opened("03-11", "04-10")
    user.click(alone.form["adds"].editor)
    user.wait()
    assert (alone.outcome.derived.machine.failures, alone.setup.since) == (2, None)


def test_words_are_confirmed_and_added(user, pumps, start, dialogs, data):
    dialog = start(pumps)
    through_the_preview(user, dialog, dialogs, data / "plant" / "14c-part-only-in-free-text.csv")
    user.type(dialog.form["hours_per_day"], 24)
    user.wait()
    words = dialog.links.words
    assert dialog.tabs.currentIndex() == WORDS
    assert shown(words.view)[0] == ["seal", "3", "No", "3 Seal", "SEAL LEAKING DE"]
    enter(user, dialog, words, 0, 2, "Yes")
    assert list(dialog.outcome.sets["lives/unit:4"].data.time[:2]) == [1968, 3360]
    enter(user, dialog, words, 2, 0, "Noisy")
    enter(user, dialog, words, 2, 3, "Gearbox")
    assert "No unit is called “Gearbox”" in words.refusal.texts[0]
    enter(user, dialog, words, 2, 3, "motor + 2")
    assert dialog.outcome.derived.used[5].title == "1 Motor + 2 Coupling"
    user.click(dialog.links.confirm_button)
    user.wait()
    assert dialog.outcome.derived.used[5] is None  # “noisy bearing” now names two subjects


def test_the_lathes_log_goes_on_to_the_tree(user, data, monkeypatch):
    document = Document(open_machine(data / "plant" / "lathe-parts.xlsx").project)
    path = data / "plant" / "lathe-faults-by-part.xlsx"
    preview = user.show(ImportDialog(None, "", path, log_importer(document)))
    user.wait()

    def importing(dialog):
        user.activate(dialog)
        user.wait()
        for key, text in (("hours_per_year", 4800), ("since", "2024-1-1"), ("until", "2025-12-31")):
            user.type(dialog.form[key], text)
        user.wait()
        assert "Failures: 150" in dialog.summary.text()
        user.click(dialog.fit_button)

    def fitting(dialog):
        user.activate(dialog)
        user.wait()
        user.click(dialog.use_button)
        return dialog.result()

    monkeypatch.setattr(WorkOrderDialog, "exec", importing, raising=False)
    monkeypatch.setattr(AllFitsDialog, "exec", fitting, raising=False)
    assert import_work_orders(preview, document, path, preview.preview.value)
    (jaws,) = (unit for unit in document.tree if unit.name == "卡爪")
    assert jaws.life.mean_value() == pytest.approx(3 * 76_800 / 12, rel=1e-4)
    assert document.undo_stack.count() == 2


def test_a_format_1_project_updates_its_data_sets(user, start, data, tmp_path):
    log, content = (
        tmp_path / "log.csv",
        json.loads((data / "formats" / "version-1.sfma").read_bytes()),
    )
    log.write_text(
        "Closed,Line,Part,Type\n01/04/2020,Line 1,bearing,CM\n01/05/2020,Line 1,hose,CM\n"
    )
    sets = [each["id"] for each in content["project"]["field_data"]["data_sets"]]
    content["project"]["work_orders"]["plant"] |= {
        "file": str(log),
        "columns": {"Closed": "date", "Line": "asset", "Part": "unit", "Type": "kind"},
        "data_sets": {"lives/unit:6": sets[0], "lives/name:hose": sets[1]},
    }
    (tmp_path / "old.sfma").write_text(json.dumps(content))
    document = Document(read_project(tmp_path / "old.sfma").project)
    dialog = start(document)
    user.click(dialog.source.again_button)
    user.wait()
    user.click(dialog.import_button)
    study, days = document.project.field_data, (date(2020, 4, 1) - date(2020, 3, 1)).days
    assert study.find(sets[0]).data.time[0] == pytest.approx(8 * days * document.tree.duty(6))
    assert list(study.find(sets[1]).data.time) == [8 * (days + 30)]
