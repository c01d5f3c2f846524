import pytest
from openpyxl import Workbook

from reliability_gui.files.machine import open_machine
from reliability_gui.files.tables.grid import ReadOptions


@pytest.fixture
def parts(tmp_path):
    """Opens text, with | for a line end, as a parts list. Keywords are `ReadOptions`."""

    def read(text, **options):
        (tmp_path / "Pump.csv").write_text(text.replace("|", "\n"), "utf-8")
        return open_machine(tmp_path / "Pump.csv", ReadOptions(**options))

    return read


@pytest.fixture
def workbook(tmp_path):
    """Opens rows as a workbook, after `format_sheet` has been at its sheet."""

    def read(rows, format_sheet=lambda sheet: None, **options):
        book = Workbook()
        for row in rows:
            book.active.append(row)
        format_sheet(book.active)
        book.save(tmp_path / "Pump.xlsx")
        return open_machine(tmp_path / "Pump.xlsx", ReadOptions(**options))

    return read


@pytest.fixture(scope="session")
def outline():
    """A machine as ``Pump(Drive(Motor Bearing*2) Seal)``."""

    def draw(unit):
        unit = getattr(getattr(unit, "project", unit), "machine", unit)
        text = (unit.name or unit.code) + (f"*{unit.quantity}" if unit.quantity != 1 else "")
        return text + (f"({' '.join(map(draw, unit.children))})" if unit.children else "")

    return draw
