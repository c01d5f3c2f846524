import pytest

from reliability_gui.files.machine import save_machine
from tests.engine.design.test_saved import machine, rod

COMMANDS = [
    ("allocate", "--target", "0.9"),
    ("predict",),
    ("simulate", "--horizon", "10", "--histories", "2"),
]


@pytest.mark.parametrize("command", COMMANDS)
def test_needing_too_many_is_refused_at_its_cell(cli, tmp_path, command):
    path = tmp_path / "pumps.csv"
    rows = ["code,parent,level,run_time,所需数量,life", "P,A,part,,,exponential(rate=1)", "Pumps"]
    path.write_text("\n".join([*rows, "A,S,action,,2,", "S,,system,100,,"]), "utf-8")
    refused = cli(*command, path, "--json")
    assert (refused.code, refused.out) == (2, "")
    assert "pumps.csv, row 4, column “所需数量”: A: Needs 2" in refused.err


@pytest.mark.parametrize("command", COMMANDS[:2])
def test_a_missing_mission_names_the_row_of_the_system(cli, tmp_path, command):
    path = tmp_path / "bare.csv"
    path.write_text("code,parent,level,run_time\nA,S,action,4\nS,,system,\n", "utf-8")
    assert "bare.csv, row 3, column “run_time”" in cli(*command, path).err


def test_a_calculation_that_misses_its_allocation_is_warned_of(cli, tmp_path):
    path = tmp_path / "rod.sfma"
    save_machine(path, machine(rod(0.93)))
    for command in ("allocate", "predict"):
        assert "reaches 0.9300, less than the allocated 0.9600" in cli(command, path).err
    assert "less than" not in cli("allocate", path, "--target", "0.9").err
