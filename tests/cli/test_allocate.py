import json

import pytest

GRINDER = "allocation/gear-grinder.csv"


@pytest.mark.parametrize(
    "table",
    [
        GRINDER,
        "awkward/gear-grinder-chinese-excel.csv",
        "awkward/gear-grinder-decimal-comma.csv",
    ],
)
def test_the_published_values_in_tree_order(cli, data, table):
    expected = json.loads((data / "allocation/expected.json").read_text(encoding="utf-8"))
    result = cli("allocate", data / table, "--target", "0.96", "--json").json
    assert result["method"] == "sfma"
    assert round(result["series_reliability"], 6) == expected["series_product"]["action"]
    assert [unit["code"] for unit in result["units"]] == list(expected["units"])
    for unit, printed in zip(result["units"], expected["units"].values(), strict=True):
        assert round(unit["reliability"], 4) == printed["reliability"]
        assert "scale" not in printed or round(unit["scale"], 2) == printed["scale"]


def test_the_table_ends_with_the_series_check(cli, data):
    out = cli("allocate", data / GRINDER, "--target", "0.96", "--method", "sfma").out
    assert "A7.2.3" in out
    assert out.endswith("0.6125 over 100 h, not 0.9600.\n")


def test_a_project_has_its_own_target_and_a_table_has_none(cli, data, tmp_path):
    refused = cli("allocate", data / GRINDER)
    assert refused.code == 2
    assert "--target" in refused.err
    project = tmp_path / "grinder.sfma"
    assert cli("convert", data / GRINDER, project).code == 0
    assert cli("allocate", project, "--json").json["target"] == 0.96
    assert cli("allocate", project, "--target", "0.5", "--json").json["target"] == 0.5


@pytest.mark.parametrize("target", ["0", "1", "96", "nan", "high"])
def test_a_bad_target_is_refused(cli, data, target):
    refused = cli("allocate", data / GRINDER, "--target", target, "--json")
    assert (refused.code, refused.out) == (2, "")
    assert "--target" in refused.err


def test_problems_go_to_standard_error_and_what_overflows_is_null(cli, tmp_path):
    table = tmp_path / "machine.csv"
    table.write_text(
        "code,parent,level,run_time,allocation_shape\nS,,system,10,\nM,S,motion,20,0.0001\n"
    )
    finished = cli("allocate", table, "--target", "0.9", "--json")
    assert finished.json["units"][1]["scale"] is None
    assert "longer" in finished.err
    assert "No curve" in finished.err


def test_a_table_without_run_times_is_allocated_over_a_shift_and_says_so(cli, tmp_path):
    table = tmp_path / "machine.csv"
    table.write_text("code,parent,level\nS,,system\nA,S,action\n")
    done = cli("allocate", table, "--target", "0.9")
    assert (done.code, "taken as 8 h" in done.err) == (0, True)
    assert "taken as" not in cli("allocate", table, "--target", "0.9", "--answer", "run-time=5").err


def test_a_system_without_run_time_names_the_file_and_column(cli, tmp_path):
    table = tmp_path / "machine.csv"
    table.write_text("code,parent,level,run_time\nS,,system,\nA,S,action,4\n")
    refused = cli("allocate", table, "--target", "0.9")
    assert refused.code == 2
    assert "machine.csv" in refused.err
    assert "run_time" in refused.err
