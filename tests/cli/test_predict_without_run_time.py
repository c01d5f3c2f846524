import math

import pytest

from reliability_gui.files.project_file import write_project
from reliability_gui.model.distributions import Exponential
from tests.engine.systems.machines import machine, part


def test_lives_alone_give_the_mean_life(cli, tmp_path):
    parts = part(Exponential(1 / 3000), quantity=2), part(Exponential(1 / 1000))
    write_project(path := tmp_path / "parts.sfma", machine(*parts, run_time=None))
    found = cli("predict", path, "--json").json
    assert (found["reliability"], found["mission"]) == (None, None)
    assert (found["mttf"], found["b50"]) == pytest.approx((600, 600 * math.log(2)))
    printed = cli("predict", path)
    assert "MTTF 600 h" in printed.out
    assert "Reliabilities need the system's run time" in printed.err


def test_fixed_reliabilities_alone_give_the_reliability(cli, tmp_path):
    blocks = part(reliability=0.9, code="A"), part(reliability=0.95, code="B")
    write_project(path := tmp_path / "pair.sfma", machine(*blocks, needs=1, run_time=None))
    found = cli("predict", path, "--json").json
    assert (found["reliability"], found["mttf"]) == (pytest.approx(0.995), None)
    (warning,) = found["warnings"]
    assert warning.endswith("These need a life or an MTBF: A, B.")
    assert "0.9950" in cli("predict", path).out
