"""Cells from a workbook of any format: telling the format, and choosing the sheet."""

import io
import zipfile
from collections.abc import Generator
from dataclasses import replace

from reliability_gui.files.disk import MEGABYTE
from reliability_gui.files.tables.grid import HEADER_SEARCH_ROWS, ChoiceNeededError, Grid
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.sheets.sheet import Sheet
from reliability_gui.files.tables.sheets.xlsx import xlsx_sheets
from reliability_gui.model.messages import (
    FileError,
    InputError,
    LimitError,
    Message,
    excerpt,
    join_list,
)
from reliability_gui.model.numbers import format_number

MAX_UNPACKED_BYTES = 1000 * MEGABYTE
MAX_PACKING_RATIO = 200  # real sheets pack 5 to 30 times
_TOP_ROWS = 2 * HEADER_SEARCH_ROWS


def read_workbook(data: bytes, schema: Schema, name: str | None) -> Generator[float, None, Grid]:
    """Yields the share that is read so far, and returns the cells of one sheet."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_archive(archive, len(data))
        sheets = yield from xlsx_sheets(archive)
        sheet, notes = (_named(sheets, name), ()) if name is not None else _best(sheets, schema)
        yield from sheet.rest
    except InputError:
        raise
    except Exception as error:  # zip, zlib and the parsers each raise errors of their own
        raise FileError(
            Message(
                "This is not an Excel workbook, or it is damaged. Save it again as .xlsx or .csv."
            )
        ) from error
    return replace(sheet.grid(), sheets=tuple(each.name for each in sheets), warnings=notes)


def _check_archive(archive: zipfile.ZipFile, packed: int) -> None:
    # zipfile never unpacks more than these declared sizes.
    size = sum(member.file_size for member in archive.infolist())
    if size > min(MAX_UNPACKED_BYTES, 10 * MEGABYTE + MAX_PACKING_RATIO * packed):
        raise LimitError(
            Message(
                "This workbook would unpack to {size} MB, too much for a table. "
                "Save the sheet that you need as .csv.",
                size=format_number(size // MEGABYTE),
            )
        )


def _named(sheets: list[Sheet], name: str) -> Sheet:
    for sheet in sheets:
        if sheet.name.casefold() == name.casefold():
            return sheet
    raise ChoiceNeededError(
        Message(
            "There is no sheet “{name}”. The workbook has {sheets}.",
            name=excerpt(name),
            sheets=join_list(sheet.name for sheet in sheets),
        ),
        "sheet",
    )


def _best(sheets: list[Sheet], schema: Schema) -> tuple[Sheet, tuple[Message, ...]]:
    """The first visible sheet whose header names the most columns, and a note on its rivals."""
    visible = [sheet for sheet in sheets if sheet.visible] or sheets
    merits = {sheet: _merit(sheet, schema) for sheet in visible}
    best = max(visible, key=merits.__getitem__)
    has_rows, most = merits[best]
    # Beside a full table, a sheet with one known word is a cover and no rival.
    enough = max(1 if most <= 2 else 2, sum(column.required for column in schema.columns))
    others = [s for s in visible if s is not best and merits[s] >= (has_rows, min(most, enough))]
    if not others or most < 0:
        return best, ()
    note = Message(
        "Only the sheet “{name}” was read. To read {others} instead, choose that sheet.",
        name=best.name,
        others=join_list(f"“{sheet.name}”" for sheet in others),
    )
    return best, (note,)


def _merit(sheet: Sheet, schema: Schema) -> tuple[bool, int]:
    """Whether there is a header with rows under it, and how many columns it names."""
    while len(sheet.rows) < _TOP_ROWS and next(sheet.rest, None) is not None:
        pass
    header, named = schema.find_header(sheet.rows[:_TOP_ROWS])
    return named > 0 and len(sheet.rows) > header, named if sheet.rows else -1
