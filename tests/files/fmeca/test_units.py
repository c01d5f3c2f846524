import random

import pytest

from reliability_gui.files.fmeca.reader import read_worksheet
from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted
from reliability_gui.model.problems import find_problems
from reliability_gui.model.project import new_project


def names(worksheet):
    return [row.unit.name for row in worksheet.modes]


def paths(worksheet):
    tree = worksheet.project.tree
    lines = ([row.unit, *tree.ancestors(row.unit.id)] for row in worksheet.modes)
    return ["/".join(unit.name for unit in reversed(line[:-1])) for line in lines]


def test_the_plants_sheets_reach_their_units(plant):
    assert names(plant("05a")) == ["Seal", "Seal", "Bearing"]
    assert names(plant("05c")) == ["Seal", "Seal", "Bearing", "Bearing"]
    modes = [(row.unit.name, row.mode.name) for row in plant("12e").modes]
    assert modes == [("Seal", "Faces worn"), ("Bearing", "Cage cracked")]


@pytest.mark.parametrize("header", ["ID", "Code", "编号", "代码", "Item", "Item No."])
@pytest.mark.parametrize("numbers", ["123", ("F-1", "F-2", "F-3")])
def test_the_number_of_a_row_or_a_mode_is_no_code(sheet, header, numbers):
    text = "{}|Component|Mode\n{}|Motor|A\n{}||B\n{}|Seal|C".format(header, *numbers)
    assert names(sheet(text)) == ["Motor", "Motor", "Seal"]


def test_a_column_with_any_header_is_the_units_if_its_cells_name_them(sheet):
    assert names(sheet("Ref|Description|Mode\n1|Seal|A\n2|Bearing|B")) == ["Seal", "Bearing"]
    assert paths(sheet("设备|对象|故障模式\n水泵|机械密封|A\n|叶轮|B")) == ["机械密封", "叶轮"]


def test_a_summary_row_is_named_and_is_no_mode(sheet):
    read = sheet("Item|Mode|S\nSeal|A|8\n|B|7\n|Average|7.5")
    assert (len(read.modes), read.left_out) == (2, (4,))


def test_codes_that_nothing_confirms_are_asked_about(sheet):
    for text in ("ID|Mode\n1|A\n2|B", "代码|名称|故障模式\n1|电机|A\n2|联轴器|B"):
        with pytest.raises(ChoiceNeededError, match="only number the rows"):
            sheet(text)
        assert names(sheet(text, answers={"codes": "units"})) == ["Motor", "Coupling"]
    assert names(sheet(text, answers={"codes": "rows"})) == ["电机", "联轴器"]
    assert names(sheet("ID|Mode\n4|A\n4|B\n1|C")) == ["Bearing", "Bearing", "Motor"]


def test_unknown_units_are_added_matched_or_left_out(plant):
    added = plant("13h")
    assert [unit.name for unit in added.new_units] == names(added) == ["Impeller", "Shaft"]
    assert "new units: P1 Impeller, P2 Shaft" in str(added.warnings[0])
    with pytest.raises(ChoiceNeededError, match="Impeller") as caught:
        plant("13h", answers={"new-units": "match"})
    assert "Shaft" in str(*caught.value.others)
    matched = plant("13h", words={"Impeller": "2", "Shaft": "Motor"})
    assert (names(matched), matched.new_units) == (["Coupling", "Motor"], ())
    assert plant("13h", words={"Shaft": "leave-out"}).left_out == (3,)


def test_new_units_go_beside_a_selected_part(pump_set):
    read = read_worksheet(
        Pasted("Item\tMode\nShaft\tBent"), pump_set, pump_set.tree.by_code["3"].id
    )
    assert paths(read) == ["Shaft"]


def test_rows_that_are_left_out_still_name_the_unit_below_them(sheet):
    text = "Item|Mode|State\nMotor|A|ok\nSeal|B|void\n|C|ok\nBearing|D|ok"
    assert names(sheet(text, words={"void": "leave-out"})) == ["Motor", "Seal", "Bearing"]
    read = sheet(text, words={"Seal": "leave-out"})
    assert (names(read), read.left_out) == (["Motor", "Bearing"], (3, 4))


def test_the_columns_above_a_unit_give_its_place(sheet):
    text = """Component|System|Subsystem|Mode
Bearing|Lathe|Spindle|A
|||B
Bearing||Feed|C
Nut|||D
||Turret|E"""
    read = sheet(text, new_project())
    assert read.project.machine.name == "Lathe"
    assert paths(read) == [*["Spindle/Bearing"] * 2, "Feed/Bearing", "Feed/Nut", "Turret"]
    assert not [p for p in find_problems(read.project) if p.field in ("code", "level")]
    more = sheet("Subsystem|Part|Mode\nTurret|Bearing|F\nFeed|Bearing|G", read.project)
    assert (paths(more), len(more.new_units)) == (["Turret/Bearing", "Feed/Bearing"], 1)


def test_a_next_higher_level_may_be_a_focus_element_itself(sheet):
    text = "Next higher level|Focus element|Mode\nSeal|Face|A\nPump|Seal|B\nFace|Coat|C"
    assert paths(sheet(text, new_project())) == ["Seal/Face", "Seal", "Seal/Face/Coat"]


def test_one_unit_is_not_given_the_modes_of_two_places_unasked(sheet):
    with pytest.raises(ChoiceNeededError, match="several places"):
        sheet("Subsystem|Part|Mode\nInlet|Seal|A\nOutlet|Seal|B")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mode|S\n1. Seal\nA|8\nSubsystem: Motor\nB|7", ["Seal", "Motor"]),
        ("No|Mode|S\n一、叶轮\n1|A|8\n2|B|7\n编制：王", ["叶轮", "叶轮"]),
        ("Mode|S\nDrive\nBelt\nA|8\nPulley\nB|7", ["Drive/Belt", "Drive/Pulley"]),
        ("Item|Mode|S\nFan\nHub|A|8\nPump\nHub|B|7", ["Fan/Hub", "Pump/Hub"]),
        ("Item|Mode|S\nSeal\n|A|8\nMotor\n|B|7\n|C", ["Seal", "Motor", "Motor"]),
        ("Mode|S\nA|8\nNot yet rated\nB|7", ["", "", ""]),
    ],
)
def test_a_heading_alone_in_its_row_names_the_units_below(sheet, text, expected):
    assert paths(sheet(text)) == expected


def test_any_sheet_keeps_all_its_modes_and_a_second_import_changes_nothing(sheet):
    draw = random.Random(7)
    for _ in range(25):
        places = [(draw.choice("ABC"), draw.choice(["Pin", "Nut", "Rod"])) for _ in range(9)]
        lines = ["ID|Subsystem|Part|Mode|S"]
        for n, place in enumerate(places):
            shown = ("", "") if n and place == places[n - 1] else place
            lines.append(f"{n + 1}|{shown[0]}|{shown[1]}|M{n}|8")
        read = sheet("\n".join(lines))
        assert paths(read) == list(map("/".join, places))
        assert sheet("\n".join(lines), read.project).project == read.project
