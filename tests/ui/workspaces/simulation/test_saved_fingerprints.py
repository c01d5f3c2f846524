"""Saved runs carry fingerprints. The expected ones are those that format version 1 wrote."""

import pytest

from reliability_gui.engine.fault_trees.generate import generate
from reliability_gui.files.project_file import read_project
from reliability_gui.model.edits import update_units
from reliability_gui.ui.workspaces.simulation.marks import Marks


@pytest.fixture
def project(data):
    return read_project(data / "formats" / "version-1.sfma").project


@pytest.mark.parametrize(
    ("use_allocated", "saved"),
    [(False, "586a9e6167f252c573bb554f"), (True, "e413175ae9add9231af493ea")],
)
def test_runs_of_version_1_stay_current(project, use_allocated, saved):
    project = project.changed(simulation=project.simulation.changed(use_allocated=use_allocated))
    top, blank = project.machine.id, project.tree.by_code["P11"].id
    assert Marks().of(project, top) == saved
    assert Marks().of(update_units(project, [blank], part_number="6208", price=9), top) == saved
    assert Marks().of(update_units(project, [blank], reliability=0.9), top) != saved


def test_generated_fault_trees_of_version_1_stay_current(project):
    assert generate(project, project.machine.id).origin.digest == "7c1affde547f823e"
