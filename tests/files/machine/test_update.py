import random

import pytest
from openpyxl import load_workbook

from reliability_gui.files.examples import open_example
from reliability_gui.files.machine import save_machine
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.machine.update import update_steps
from reliability_gui.files.machine.writer import units_to_text
from reliability_gui.files.project_file import read_project
from reliability_gui.files.tables.grid import Pasted, ReadOptions
from reliability_gui.files.tables.reader import read_table
from reliability_gui.model import edits
from reliability_gui.model.distributions import Weibull
from reliability_gui.model.fitting import LifeSource, Recipe
from reliability_gui.model.fmeca import FailureMode
from reliability_gui.model.messages import InputError
from reliability_gui.model.steps import finish

LIST = "No.,Name,Qty,MTBF|1,Pump,1,|1.1,Drive,1,|1.1.1,Motor,1,900|1.1.2,Fan,2,800|1.2,Seal,1,700"


def updated(project, text, **answers):
    source, options = Pasted(text.replace("|", "\n")), ReadOptions(answers=answers)
    return finish(update_steps(project, read_table(source, MACHINE_SCHEMA, options)))


def listed(update):
    return [(change.kind, change.unit.name, change.field) for change in update.changes]


@pytest.fixture
def pump(parts):
    project = parts(LIST).project
    fan = project.tree.by_code["1.1.2"].id
    return edits.update_units(project, [fan], modes=(FailureMode(id=1, name="Bent"),), notes="Mine")


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
@pytest.mark.parametrize("key", ["gear-grinder", "scraper-conveyor", "rail-bogie"])
def test_to_a_table_and_back_changes_nothing(cli, tmp_path, key, ending):
    file, table, project = tmp_path / "m.sfma", tmp_path / f"m{ending}", open_example(key).project
    save_machine(file, project)
    assert cli("convert", file, table).code == 0
    assert cli("convert", table, file, "--json").json["changes"] == []
    assert read_project(file).project == project


def test_an_edited_table_changes_only_what_was_edited_and_leaves_a_backup(cli, tmp_path):
    file, table = tmp_path / "m.sfma", tmp_path / "m.xlsx"
    project = open_example("gear-grinder").project
    save_machine(file, project)
    cli("convert", file, table)
    book, unit = load_workbook(table), next(unit for unit in project.tree if unit.modes)
    next(row for row in book.active.iter_rows() if row[0].value == unit.code)[3].value = "New name"
    book.save(table)
    assert "New name" in cli("convert", table, file).out
    assert read_project(file).project.machine == (
        edits.update_units(project, [unit.id], name="New name").machine
    )
    assert read_project(file).project.field_data == project.field_data
    assert read_project(tmp_path / "m.sfma.bak").project == project


def test_another_machine_or_the_option_replaces_the_project_and_says_so(cli, data, tmp_path):
    file, table = tmp_path / "m.sfma", data / "plant/13a-level-numbers.csv"
    save_machine(file, open_example("gear-grinder").project)
    assert "was replaced" in cli("convert", table, file).err
    assert len(read_project(file).project.tree) == 5
    assert "changes nothing" in cli("convert", table, file).out
    assert cli("convert", table, file, "--replace", "--json").json["changes"] is None


def test_a_row_that_is_put_in_does_not_hand_failure_modes_to_its_neighbour(pump, outline):
    text = LIST.replace("1.1.2,Fan", "1.1.2,Belt,1,500|1.1.3,Fan")
    update = updated(pump, text)
    assert listed(update) == [("added", "Belt", "parent"), ("changed", "Fan", "code")]
    fan = update.project.tree.by_code["1.1.3"]
    assert (fan.modes[0].name, fan.notes) == ("Bent", "Mine")
    assert outline(update) == "Pump(Drive(Motor Belt Fan*2) Seal)"


def test_a_renamed_or_moved_unit_stays_itself(pump):
    renamed = updated(pump, LIST.replace("Fan", "Blower"))
    assert listed(renamed) == [("changed", "Blower", "name")]
    moved = updated(pump, LIST.replace("1.1.2,Fan,2,800|", "") + "|1.3,Fan,2,800")
    assert listed(moved) == [("moved", "Fan", "parent"), ("changed", "Fan", "code")]
    assert moved.project.tree.by_code["1.3"].modes


def test_a_whole_list_removes_what_it_lacks_unless_told_otherwise(pump, outline):
    text = LIST.replace("1.1.2,Fan,2,800|", "")
    assert listed(updated(pump, text)) == [("removed", "Fan", "")]
    assert updated(pump, text, **{"missing-units": "keep"}).project == pump


@pytest.mark.parametrize(
    "text",
    ["Code,Price|1.1.2,30|1.2,5", "Name,Price|Fan,30|Seal,5", "No.,Name,Price|1,Fan,30|2,Seal,5"],
)
def test_a_list_of_prices_changes_only_prices(pump, text):
    assert listed(updated(pump, text)) == [
        ("changed", "Fan", "price"),
        ("changed", "Seal", "price"),
    ]


def test_one_assemblys_list_leaves_the_rest_alone(pump, outline):
    update = updated(pump, "Level,Name,Qty|0,Drive,1|1,Fan,3|1,Guard,1")
    assert outline(update) == "Pump(Drive(Fan*3 Guard) Seal)"
    assert len(update.project.tree.by_code) == len(update.project.tree)


def test_a_fitted_life_outlasts_the_catalogues_figure(pump):
    source = LifeSource(data_set_id=1, name="Log", fingerprint="", recipe=Recipe(), failures=9)
    seal = pump.tree.by_code["1.2"].id
    pump = edits.update_units(pump, [seal], life=Weibull(2, 500), life_source=source)
    assert updated(pump, LIST).project == pump
    after = updated(pump, LIST, **{"fitted-lives": "replace"}).project.tree[seal]
    assert (after.mtbf, after.life_source) == (700, None)


@pytest.mark.parametrize("seed", range(12))
def test_any_edits_come_back_through_a_table(seed):
    rng, before = random.Random(seed), open_example("rail-bogie").project
    after = before
    for step in range(8):
        first, second = (rng.choice(list(after.tree)).id for _ in range(2))
        edit = rng.choice(
            [
                lambda p, a=first: edits.delete_units(p, [a]).project,
                lambda p, a=first: edits.add_child(p, a).project,
                lambda p, a=first, b=second: edits.move_units(p, [a], edits.Slot(b)).project,
                lambda p, a=first: edits.shift_units(p, [a], True).project,
                lambda p, a=first, n=step: edits.update_units(p, [a], name=f"N{n}", price=n),
            ]
        )
        try:
            after = edit(after)
        except InputError:
            continue
    text = units_to_text([after.machine])
    table = read_table(Pasted(text), MACHINE_SCHEMA)
    result = finish(update_steps(before, table)).project
    assert units_to_text([result.machine]) == text
    kept = (unit for unit in after.tree if unit.id in before.tree)
    assert all(result.tree[unit.id].modes == unit.modes for unit in kept)
