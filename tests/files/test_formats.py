"""A file of every format version must open whole for ever. Never rewrite a released sample."""

import json

import pytest

from reliability_gui.files.logs.kept import restoring
from reliability_gui.files.project_file import FORMAT_VERSION, read_project
from reliability_gui.model.project import Project
from reliability_gui.model.steps import finish
from reliability_gui.model.unit import Unit


def sample(data, version):
    return data / "formats" / f"version-{version}.sfma"


def leaves(value, place=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*place, key))
    else:
        yield place, value


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_version_has_a_sample_that_opens(data, version):
    assert json.loads(sample(data, version).read_bytes())["version"] == version
    assert read_project(sample(data, version)).warnings == ()


def test_the_newest_sample_uses_everything_and_loses_nothing(data):
    path = sample(data, FORMAT_VERSION)
    project, written = read_project(path).project, json.loads(path.read_bytes())["project"]
    assert set(leaves(written)) <= set(leaves(project.model_dump(mode="json")))
    for name, field in Project.model_fields.items():
        assert getattr(project, name) != field.default, name
    for name, field in Unit.model_fields.items():
        assert any(getattr(unit, name) != field.default for unit in project.tree), name


def test_version_1_means_what_it_meant(data):
    project = read_project(sample(data, 1)).project
    units = project.tree.by_code
    bearing, blank = units["P6"], units["P11"]
    assert (len(project.tree), bearing.name, bearing.quantity) == (12, "主轴轴承", 4)
    assert (bearing.life.shape, bearing.life.scale, units["P9"].life.rate) == (2.5, 1000, 0.0002)
    assert (bearing.repair_effect, bearing.age_kept, bearing.stock) == ("kijima-1", 0.25, 3)
    assert (bearing.ages[0].age, bearing.modes[0].severity) == (300, 7)
    assert (units["F2"].needs, units["F2"].standby, len(units["F3"].network.links)) == (1, True, 4)
    # What the file leaves out.
    assert (blank.quantity, blank.repair_effect, blank.allocation_family) == (1, "new", "weibull")
    assert (blank.standby, blank.needs, blank.run_time, blank.stock) == (False, None, None, None)
    assert not units["F3"].network.links[0].both_ways
    assert (project.allocation.target, project.allocation.margin) == (0.93, 0.05)
    assert (project.ageing.kept[0].groups[0].quantity, project.sweep.period) == (16, 25)
    assert (project.simulation.seed, project.plans.plans[0].units[0].replace_at) == (12, 400)
    assert (project.optimiser.objective, project.fitting.bounds) == ("availability", "fisher")
    assert project.field_data.data_sets[0].name == "Bearings"
    assert project.work_orders.plant.in_service.isoformat() == "2020-03-01"
    assert (project.demonstration.reliability, project.fmeca.rpn_limit) == (0.97, 80)
    assert project.fault_trees.trees[0].nodes[4].rate == 2e-5
    assert project.interference.strength.scale == 520
    assert project.elements.scratch == bearing.calculations != ()
    assert project.materials.samples[0].specimens[1].stress == 715
    assert project.fatigue.spectra[0].unit_id == 6


def test_version_2_means_what_it_meant(data):
    project = read_project(sample(data, 2)).project
    bearing, rate = project.tree.by_code["P6"], project.field_data.data_sets[-1]
    assert (bearing.part_number, bearing.price) == ("6208-2RS", 120.5)
    assert [unit.reliability for unit in project.tree if unit.reliability] == [0.95]
    assert [unit.life_source.pieces for unit in project.tree if unit.life_source] == [4]
    assert (rate.is_rate, rate.left_over, rate.data.total()) == (True, True, 3)
    log = project.work_orders.plant
    assert (log.hours_per_year, log.watched, log.words["seal"].others) == (4800, "log", (9,))
    assert (log.table.columns, log.assets[-1].same_as) == ({1: "asset", 2: None}, "P-101")
    (order,) = finish(restoring(log.kept)).orders
    assert (order.asset, order.downtime, order.repair, order.cause) == ("P-101", 3.5, 1.5, "Worn")


@pytest.mark.parametrize(
    ("notes", "left_over"),
    [
        ("The latest work-order import did not update this data set.\nMine", True),
        ("最近一次工单导入未更新此数据集。", True),
        ("Mine", False),
    ],
)
def test_version_1_marked_left_over_data_sets_in_their_notes(data, tmp_path, notes, left_over):
    content = json.loads(sample(data, 1).read_bytes())
    content["project"]["field_data"]["data_sets"][0]["notes"] = notes
    (tmp_path / "old.sfma").write_text(json.dumps(content))
    data_set = read_project(tmp_path / "old.sfma").project.field_data.data_sets[0]
    assert (data_set.left_over, data_set.notes) == (left_over, notes)
