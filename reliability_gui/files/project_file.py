"""The project file (.sfma): one readable JSON object with a format name and a version."""

import json
import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import to_json

from reliability_gui.files.disk import MEGABYTE, check_size, digest, read_bytes, write_atomically
from reliability_gui.files.unit_places import UnitPlaces
from reliability_gui.model.base import explain
from reliability_gui.model.messages import FileError, InputError, LimitError, Message, excerpt
from reliability_gui.model.project import Project

FORMAT_NAME = "sfma-project"
FORMAT_VERSION = 2
MAX_BYTES = 256 * MEGABYTE
BACKUP_ENDING = ".bak"

_LEFT_OVER = (
    "The latest work-order import did not update this data set.",
    "最近一次工单导入未更新此数据集。",
)


def _from_version_1(project: dict[str, Any]) -> dict[str, Any]:
    """Version 1 marked a data set that the latest log did not give only in its notes."""
    with suppress(LookupError, TypeError):  # no data sets, or damage that is reported later
        for data_set in project["field_data"]["data_sets"]:
            if any(sentence in data_set["notes"] for sentence in _LEFT_OVER):
                data_set["left_over"] = True
    return project


# For each older version, what turns its "project" into that of the next version.
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: _from_version_1}


@dataclass(frozen=True)
class Opened:
    """A project, how the window last showed it, and what the user should know about the file."""

    project: Project
    view: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[Message, ...] = ()
    digest: str = field(default="", compare=False)  # of the file's bytes
    places: UnitPlaces = field(default_factory=UnitPlaces, compare=False)


@dataclass(frozen=True)
class Saved:
    digest: str
    warnings: tuple[Message, ...] = ()


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + BACKUP_ENDING)


def write_project(
    path: Path | str, project: Project, view: Mapping[str, Any] | None = None, backup: bool = False
) -> Saved:
    """Saves atomically, and with `backup` keeps what the file held before.

    A unit's defaults mean "blank" and are part of the format, so they are left out. Studies are
    written in full, so that a later change of a default cannot change a saved answer.
    """
    machine = project.machine.model_dump(mode="json", exclude_defaults=True)
    content = {
        "format": FORMAT_NAME,
        "version": FORMAT_VERSION,
        "project": {"machine": machine} | project.model_dump(mode="json", exclude={"machine"}),
        "view": dict(view or {}),
    }
    data = to_json(content, indent=2, inf_nan_mode="null") + b"\n"
    check_size(len(data), MAX_BYTES, path)  # never save what could not be opened again
    previous = b""
    with suppress(InputError):
        if backup and os.path.isfile(path):  # noqa: PTH113 (Path.is_file can raise)
            previous = read_bytes(path, MAX_BYTES)
    write_atomically(path, data)
    # Second, so that a failed save leaves the backup alone and the backup never takes its room.
    if previous and previous != data:
        try:
            write_atomically(backup_of(Path(path)), previous, like=Path(path))
        except InputError:
            return Saved(digest(data), (Message("No backup of the previous save could be made."),))
    return Saved(digest(data))


def read_project(path: Path | str) -> Opened:
    """Opens a project, or raises `InputError` with the file, the place in it and the cause."""
    data = read_bytes(path, MAX_BYTES)
    try:
        content = _parsed(data)
        project = _validated(_up_to_date(content))
    except RecursionError:
        raise _too_deep().at(file=str(path)) from None
    except InputError as error:
        raise error.at(file=str(path)) from None
    view = content.get("view", {})
    if _can_be_saved(view):
        return Opened(project, view, (), digest(data))
    warning = Message("The saved window layout was damaged and is not used.")
    return Opened(project, {}, (warning,), digest(data))


def _can_be_saved(view: object) -> bool:
    """Broken characters or deep nesting in the view would make every later save fail."""
    try:
        to_json({"view": view})
    except ValueError:
        return False
    return isinstance(view, dict)


def _parsed(data: bytes) -> dict[str, Any]:
    if not data.strip():
        raise FileError(Message("The file is empty."))
    try:
        content = json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            raise _not_a_project() from None
        raise FileError(
            Message(
                "The file is damaged or cut short at line {line}, character {character}.",
                line=error.lineno,
                character=error.colno,
            )
        ) from None
    except InputError:
        raise
    except ValueError:
        if not data.lstrip().startswith(b"{"):
            raise _not_a_project() from None
        raise FileError(
            Message("The file is damaged, or was saved in an encoding other than UTF-8.")
        ) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT_NAME:
        raise _not_a_project()
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        name = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise _damaged(excerpt(name), Message("This entry is given twice."))
    return entries


def _up_to_date(content: dict[str, Any]) -> dict[str, Any]:
    version, project = content.get("version"), content.get("project")
    if type(version) is not int or version < 1:
        raise _damaged("version", Message("Must be a whole number."))
    if version > FORMAT_VERSION:
        raise FileError(
            Message(
                "This project was saved by a newer SFMA Reliability Studio (file version "
                "{version}; this one reads up to {known}). Update the program to open it.",
                version=version,
                known=FORMAT_VERSION,
            )
        )
    if not isinstance(project, dict):
        raise _damaged("project", Message("A value is needed here."))
    for older in range(version, FORMAT_VERSION):
        project = MIGRATIONS[older](project)
    return project


def _validated(content: dict[str, Any]) -> Project:
    try:
        return Project.model_validate(content)
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
        if first["type"] == "recursion_loop":
            raise _too_deep() from None
        if not first["loc"]:  # the structure as a whole; the message names the units
            raise explain(error) from None
        place = _place(content, first["loc"])
        if first["type"] == "extra_forbidden":
            raise FileError(
                Message(
                    "The entry “{place}” is not known. The file is damaged, or was saved by a "
                    "newer SFMA Reliability Studio.",
                    place=place,
                )
            ) from None
        raise _damaged(place, explain(error).message) from None


def _place(content: Any, steps: Sequence[int | str]) -> str:
    """The path to an entry, starting from the code of the nearest unit that has one."""
    words: list[str] = []
    for step in steps:
        words.append(excerpt(str(step)))
        try:
            content = content[step]
        except (LookupError, TypeError):
            content = None
        if isinstance(content, dict) and content.get("code"):
            words = [excerpt(str(content["code"]))]
    return " > ".join(words)


def _damaged(place: str, cause: Message) -> FileError:
    return FileError(Message("The file is damaged at “{place}”. {cause}", place=place, cause=cause))


def _not_a_project() -> FileError:
    return FileError(Message("This is not a project file of SFMA Reliability Studio."))


def _too_deep() -> LimitError:
    return LimitError(Message("The file is nested more deeply than any project can be."))
