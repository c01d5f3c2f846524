import pytest

from reliability_gui import api
from reliability_gui.files.fmeca.reader import read_worksheet
from reliability_gui.files.machine import open_machine
from reliability_gui.files.tables.grid import Pasted, ReadOptions


@pytest.fixture
def pump_set(data):
    """The parts 1 Motor, 2 Coupling, 3 Seal, 4 Bearing and 5 机械密封."""
    return open_machine(data / "plant/tree.csv").project


@pytest.fixture
def sheet(pump_set):
    """Reads an illustrative worksheet whose cells are divided by bars."""

    def read(text, project=pump_set, **options):
        source = Pasted(text.replace("|", "\t"))
        return read_worksheet(source, project, options=ReadOptions(**options))

    return read


@pytest.fixture
def plant(data, pump_set):
    def read(number, **options):
        (path,) = (data / "plant").glob(f"{number}-*")
        return api.fmeca(path, pump_set, options=ReadOptions(**options))

    return read
