from reliability_gui.files.project_file import read_project

KEYS = ("unit", "mode", "severity", "occurrence", "detection", "rpn")


def test_the_modes_are_listed_in_the_sheets_order(cli, data):
    plant = data / "plant"
    run = cli("fmeca", plant / "04a-aiag-vda.xlsx", "--machine", plant / "tree.csv", "--json")
    assert [tuple(map(mode.get, KEYS)) for mode in run.json["modes"]] == [
        ("Seal", "Faces worn", 8, 7, 6, 336),
        ("Bearing", "Cage cracked", 7, 5, 7, 245),
    ]
    assert (run.json["modes"][0]["unit_code"], run.json["modes"][0]["rpn_after"]) == ("3", 32)
    assert "10 is the most severe" in run.err


def test_a_sheet_creates_its_units_and_is_saved(cli, data, tmp_path):
    sheet, saved = data / "plant/13h-worksheet-without-a-tree.csv", tmp_path / "pump.sfma"
    run = cli("fmeca", sheet, "--output", saved)
    assert run.out.splitlines()[2].split() == ["P1", "Impeller", "Eroded", "6", "4", "5", "120"]
    parts = read_project(saved).project.machine.children
    assert [(part.name, part.modes[0].rpn) for part in parts] == [("Impeller", 120), ("Shaft", 64)]
    assert cli("fmeca", sheet, "--output", tmp_path / "pump.xlsx").code == 2


def test_the_table_options_are_the_worksheets(cli, data):
    words = ("fmeca", data / "plant/13h-worksheet-without-a-tree.csv", "--json")
    words += ("--machine", data / "plant/tree.csv", "--answer", "new-units=match")
    refused = cli(*words)
    assert refused.code == 2
    assert '--word "Shaft=CODE|add|leave-out"' in refused.err
    run = cli(*words, "--word", "Impeller=add", "--word", "Shaft=2", "--column", "D=leave-out")
    assert [mode["unit"] for mode in run.json["modes"]] == ["Impeller", "Coupling"]
    assert run.json["modes"][0]["detection"] is None
