import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_gui.files import project_file
from reliability_gui.files.examples import open_example
from reliability_gui.files.project_file import backup_of, read_project, write_project
from reliability_gui.model.edits import update_units
from reliability_gui.model.messages import InputError
from reliability_gui.model.project import Project
from reliability_gui.model.tree import MAX_DEPTH
from reliability_gui.model.unit import Unit
from tests.files.killed_saves import prove


@pytest.fixture(scope="module")
def project():
    return update_units(open_example("scraper-conveyor").project, [1], name="刮板输送机")


@pytest.fixture
def path(tmp_path, project):
    write_project(tmp_path / "a.sfma", project, {"tab": "allocation"})
    return tmp_path / "a.sfma"


def test_everything_comes_back_from_readable_text(path, project):
    opened = read_project(path)
    assert (opened.project, opened.view, opened.warnings) == (project, {"tab": "allocation"}, ())
    assert '"name": "刮板输送机"' in path.read_text("utf-8")


def test_studies_are_saved_with_their_defaults(path):
    write_project(path, Project(machine=Unit(id=1, level="system")))
    saved = json.loads(path.read_bytes())["project"]
    assert saved["allocation"]["target"] == 0.96
    assert saved["machine"] == {"id": 1, "level": "system"}


def test_the_unit_defaults_that_files_rely_on_stay():
    """Changing one needs a new format version and a migration."""
    unit = Unit(id=1, level="part").model_dump(mode="json")
    assert (unit["quantity"], unit["allocation_family"]) == (1, "weibull")
    assert not any(unit[key] for key in ("run_time", "needs", "allocation_shape", "life", "ages"))


def test_the_deepest_machine_can_be_saved(path):
    unit = Unit(id=MAX_DEPTH, level="part")
    for number in range(MAX_DEPTH - 1, 0, -1):
        unit = Unit(id=number, level="part" if number > 1 else "system", children=(unit,))
    write_project(path, Project(machine=unit))
    assert read_project(path).project.machine == unit


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 2', '"version": 3', "newer"),
        ('"version": 2', '"version": "2"', "damaged at “version”"),
        ("sfma-project", "other", "not a project file"),
        ('"quantity": 400', '"quantity": -4', "“P1.1.4.1 > quantity”. Must be at least 1"),
        ('"quantity": 400', '"quantity": 4, "quantity": 5', "given twice"),
        ('"quantity": 400', '"colour": 4', "“P1.1.4.1 > colour” is not known"),
        ('"quantity": 400', '"quantity": 4 4', "at line"),
        ('"quantity": 400', '"quantity": ' + "9" * 5000, "damaged"),
        ('"quantity": 400', '"quantity": ' + "[" * 100_000, "nested"),
        ('"run_time": 100.0', '"run_time": NaN', "finite"),
        ("weibull(shape=", "weibull(shape=-", "> life”"),
        ('"id": 2,', '"id": 1,', "Two units have the id 1"),
    ],
    ids=range(12),
)
def test_damage_is_refused_by_place_and_the_file_left_alone(path, old, new, words):
    damaged = path.read_bytes().replace(old.encode(), new.encode(), 1)
    path.write_bytes(damaged)
    with pytest.raises(InputError, match=words) as refusal:
        read_project(path)
    assert "a.sfma" in str(refusal.value)
    assert path.read_bytes() == damaged


@given(st.floats(0, 0.999))
def test_a_file_cut_short_is_refused(tmp_path_factory, project, share):
    path = tmp_path_factory.getbasetemp() / "cut.sfma"
    write_project(path, project)
    data = path.read_bytes()
    path.write_bytes(data[: int(share * len(data))])
    with pytest.raises(InputError):
        read_project(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_notepad_opens(path, project, encoding):
    path.write_text(path.read_text("utf-8"), encoding)
    assert read_project(path).project == project


def test_older_versions_are_migrated(path, monkeypatch):
    monkeypatch.setattr(project_file, "FORMAT_VERSION", 3)
    monkeypatch.setitem(project_file.MIGRATIONS, 2, lambda old: old | {"last_id": 999})
    assert read_project(path).project.last_id == 999


def test_the_previous_save_is_kept_with_the_same_permissions(path, project):
    path.chmod(0o600)
    for _ in range(2):  # the same content again leaves the backup alone
        write_project(path, project.changed(last_id=999), backup=True)
    assert read_project(backup_of(path)).project == project
    assert backup_of(path).stat().st_mode == path.stat().st_mode


def test_a_backup_that_fails_does_not_stop_the_save(path, project):
    backup_of(path).mkdir()
    saved = write_project(path, project.changed(last_id=999), backup=True)
    assert "No backup" in str(saved.warnings[0])
    assert (read_project(path).project.last_id, read_project(path).digest) == (999, saved.digest)


@pytest.mark.parametrize("value", ['"\\ud800"', "[" * 400 + "]" * 400], ids=["text", "depth"])
def test_a_view_that_could_not_be_saved_again_is_dropped(path, value):
    path.write_bytes(path.read_bytes().replace(b'"tab": "allocation"', f'"a": {value}'.encode()))
    opened = read_project(path)
    assert (opened.view, len(opened.warnings)) == ({}, 1)


def test_a_killed_save_leaves_a_whole_project_and_no_litter(tmp_path):
    counts = prove(tmp_path, kills=3)
    assert counts.total() - counts["while writing"] == 3
