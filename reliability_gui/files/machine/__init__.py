"""A machine in either form: a project file, or a table with one unit a row."""

from reliability_gui.files.machine.files import (
    convert,
    is_project_file,
    open_machine,
    save_machine,
    units_from_text,
)
from reliability_gui.files.machine.writer import units_to_text

__all__ = [
    "convert",
    "is_project_file",
    "open_machine",
    "save_machine",
    "units_from_text",
    "units_to_text",
]
