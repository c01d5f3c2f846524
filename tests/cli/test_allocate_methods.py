import math

import pytest

from reliability_gui import api
from reliability_gui.files.machine import open_machine
from reliability_gui.model.messages import InputError

TABLE = """code,parent,level,run_time,life,锁定MTBF,Present failure rate (per 10⁶ h),Other scores
S,,system,100,,,,
A,S,part,,exponential(rate=0.001),,,Access=2
B,S,part,,,,3000,Access=6
C,S,part,,,10000,,
"""


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "machine.csv"
    path.write_text(TABLE, encoding="utf-8")
    return path


@pytest.mark.parametrize("method", ["equal", "duty", "agree"])
def test_the_grinder_recombines_to_its_target(cli, data, method):
    path = data / "allocation/gear-grinder.csv"
    result = cli("allocate", path, "--target", "0.96", "--method", method, "--json").json
    assert result["method"] == method
    assert result["series_reliability"] == pytest.approx(0.96, abs=1e-12)
    assert all(unit["scale"] > 0 for unit in result["units"])


@pytest.mark.parametrize(
    "options",
    [
        ("--method", "arinc", "--mtbf", "2000"),
        ("--method", "arinc", "--failure-rate", "600", "--margin", "20%"),
        ("--method", "scoring", "--mtbf", "2000", "--factor", "Access=1"),
    ],
)
def test_targets_locks_and_inputs_from_a_table(cli, table, options):
    units = cli("allocate", table, *options, "--json").json["units"]
    assert [unit["failure_rate"] for unit in units] == pytest.approx([500, 100, 300, 100])
    assert [unit["locked"] for unit in units] == [False, False, False, True]


def test_minimum_cost_prints_the_cost_of_each_step(cli, table):
    out = cli("allocate", table, "--target", "0.8", "--method", "minimum-cost").out
    assert "Cost, all copies" in out
    assert "so meets its target of 0.8000" in out


def test_a_run_that_leaves_units_without_values_fails(cli, table, data):
    impossible = cli("allocate", table, "--target", "0.999", "--method", "equal", "--json")
    assert (impossible.code, impossible.out) == (2, "")
    assert "reaches only 0.9900" in impossible.err
    path = data / "allocation/gear-grinder.csv"
    lacking = cli("allocate", path, "--target", "0.9", "--method", "arinc")
    assert lacking.code == 2
    assert "A1.1.1" in lacking.err


def test_a_failure_rate_in_another_unit_is_converted(table):
    def rates():
        units = open_machine(table).project.tree
        return [unit.present_rate for unit in units if unit.present_rate]

    usual = rates()
    table.write_text(TABLE.replace("per 10⁶ h", "FIT"), encoding="utf-8")
    assert usual
    assert rates() == pytest.approx([rate / 1000 for rate in usual])


def test_the_inputs_survive_a_project_file_and_a_workbook(cli, table):
    for source, copy in ((".csv", ".sfma"), (".sfma", ".xlsx")):
        assert cli("convert", table.with_suffix(source), table.with_suffix(copy)).code == 0
    result = api.allocate(
        table.with_suffix(".xlsx"), method="scoring", mtbf=2000, factors={"Access": 1}
    )
    assert result["B"].reliability == pytest.approx(math.exp(-0.03))
    with pytest.raises(InputError, match="only one"):
        api.allocate(table, 0.9, mtbf=2000)
