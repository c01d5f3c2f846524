"""Reading an FMEA or FMECA worksheet."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from reliability_gui.files.fmeca.reader import Worksheet, read_worksheet
from reliability_gui.files.machine import is_project_file, open_machine
from reliability_gui.files.project_file import Opened, write_project
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, ReadOptions
from reliability_gui.model.messages import FileError, InputError, Message
from reliability_gui.model.project import Project, new_project


def fmeca(
    worksheet: str | PathLike[str],
    machine: Project | str | PathLike[str] | None = None,
    *,
    output: str | PathLike[str] | None = None,
    options: ReadOptions = AUTOMATIC,
) -> Worksheet:
    """The worksheet's modes on the units of the machine, or else on units of its own.

    `options` are for the worksheet. `output` is a project file to save the result in.
    """
    if output is not None and not is_project_file(Path(output)):
        message = Message("End the file name with one of {endings}.", endings=".sfma")
        raise FileError(message, file=str(output))
    opened = _opened(machine, Path(worksheet).stem)
    result = read_worksheet(Path(worksheet), opened.project, options=options)
    if output is not None:
        write_project(Path(output), result.project, opened.view, backup=True)
    return replace(result, warnings=(*result.warnings, *opened.warnings))


def _opened(machine: Project | str | PathLike[str] | None, name: str) -> Opened:
    if machine is None:
        empty = new_project()
        machine = empty.changed(machine=empty.machine.changed(name=name))
    if isinstance(machine, Project):
        return Opened(machine, {}, ())
    try:
        return open_machine(Path(machine))
    except ChoiceNeededError as error:  # the option that it would name is the worksheet's
        message = Message(
            "{doubt} Convert the machine to a project file first, and make the choice there.",
            doubt=error.message,
        )
        raise InputError(message, **vars(error.place)) from None
