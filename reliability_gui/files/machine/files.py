"""Opening, saving and converting a machine, as a project file or as a table."""

import os
from pathlib import Path
from typing import NamedTuple

from reliability_gui.files.machine.reader import machine_steps, subtree_steps
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.machine.update import Change, update_steps
from reliability_gui.files.machine.writer import write_machine
from reliability_gui.files.project_file import Opened, backup_of, read_project, write_project
from reliability_gui.files.tables.grid import AUTOMATIC, Pasted, ReadOptions
from reliability_gui.files.tables.reader import read_table
from reliability_gui.files.tables.writer import ENDINGS
from reliability_gui.model.messages import FileError, InputError, Message, join_list
from reliability_gui.model.project import Project
from reliability_gui.model.steps import finish
from reliability_gui.model.unit import Unit

PROJECT_ENDING = ".sfma"


class Converted(NamedTuple):
    warnings: tuple[Message, ...]
    changes: tuple[Change, ...] | None = None  # None unless a project was updated


def is_project_file(path: Path | str) -> bool:
    return Path(path).suffix.lower() == PROJECT_ENDING


def open_machine(path: Path | str, options: ReadOptions = AUTOMATIC) -> Opened:
    """Opens a project file (.sfma), or any table as a new project."""
    if is_project_file(path):
        return read_project(path)
    table = read_table(path, MACHINE_SCHEMA, options)
    read = finish(machine_steps(table))
    return Opened(read.project, {}, tuple(table.warnings), places=read.places)


def save_machine(path: Path | str, project: Project) -> tuple[Message, ...]:
    """Saves as .sfma, .csv, .tsv or .xlsx by the ending. Warns of what a table cannot hold."""
    _check_ending(path)
    if is_project_file(path):
        write_project(path, project)
        return ()
    return write_machine(path, project)


def convert(
    source: Path | str,
    destination: Path | str,
    options: ReadOptions = AUTOMATIC,
    *,
    replace: bool = False,
) -> tuple[Message, ...]:
    """Converts between project files and tables, and returns the warnings.

    A table updates a project file that is already there, unless it is to `replace` it. Either
    way, what the file held is kept beside it as a backup.
    """
    return converted(source, destination, options, replace).warnings


def converted(
    source: Path | str, destination: Path | str, options: ReadOptions, replace: bool
) -> Converted:
    """`convert`, with the changes of an update."""
    _check_ending(destination)
    if not is_project_file(destination):
        opened = open_machine(source, options)
        if not is_project_file(source) and _same_file(source, destination):
            message = Message(
                "This would overwrite the table that is being read. Choose another name."
            )
            raise FileError(message, file=str(destination))
        return Converted(opened.warnings + write_machine(destination, opened.project))
    exists = os.path.isfile(destination) and os.path.getsize(destination) > 0  # noqa: PTH113, PTH202
    if exists and not replace and not is_project_file(source):
        try:
            old = read_project(destination)
        except InputError:
            old = None  # there is nothing in it to keep but its bytes
        if old is not None:
            table = read_table(source, MACHINE_SCHEMA, options)
            update = finish(update_steps(old.project, table))
            if update.is_same_machine and update.project is old.project:
                return Converted(tuple(table.warnings), ())
            if update.is_same_machine:
                saved = write_project(destination, update.project, old.view, backup=True)
                return Converted((*table.warnings, *saved.warnings), update.changes)
    opened = open_machine(source, options)
    saved = write_project(destination, opened.project, opened.view, backup=True)
    replaced = Message(
        "The project in {file} was replaced. It is kept as {backup}.",
        file=Path(destination).name,
        backup=backup_of(Path(destination)).name,
    )
    said = (
        (replaced,) if exists and not saved.warnings and not _same_file(source, destination) else ()
    )
    return Converted((*opened.warnings, *said, *saved.warnings))


def units_from_text(text: str) -> tuple[tuple[Unit, ...], tuple[Message, ...]]:
    """The subtrees in pasted cells, and the warnings. The caller gives the units new ids."""
    table = read_table(Pasted(text), MACHINE_SCHEMA)
    return finish(subtree_steps(table)), tuple(table.warnings)


def _same_file(first: Path | str, second: Path | str) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return False


def _check_ending(path: Path | str) -> None:
    endings = (PROJECT_ENDING, *ENDINGS)
    if Path(path).suffix.lower() not in endings:
        raise FileError(
            Message("End the file name with one of {endings}.", endings=join_list(endings)),
            file=str(path),
        )
