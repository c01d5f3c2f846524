"""Cells from a workbook of any format: telling the format, and choosing the sheet."""

import io
import zipfile
from dataclasses import replace

from reliability_gui.files.disk import MEGABYTE
from reliability_gui.files.tables.decoding import Decoded
from reliability_gui.files.tables.grid import (
    HEADER_SEARCH_ROWS,
    ChoiceNeededError,
    Grid,
    ReadOptions,
    cell_text,
)
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.sheets.markup import is_markup, markup_sheets
from reliability_gui.files.tables.sheets.ods import ods_sheets
from reliability_gui.files.tables.sheets.sheet import Sheet
from reliability_gui.files.tables.sheets.xlsx import xlsx_sheets
from reliability_gui.files.tables.steps import Steps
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
_ZIP = b"PK\x03\x04"
# The container of Office files, and the first record of Excel 2, 3, 4 and 5 or later without it.
_OLD_EXCEL = (b"\xd0\xcf\x11\xe0", b"\t\0\x04\0", b"\t\x02\x06\0", b"\t\x04\x06\0", b"\t\x08")
_TOP_ROWS = 2 * HEADER_SEARCH_ROWS


def is_workbook(data: bytes) -> bool:
    """The content tells, since endings are often wrong."""
    return data.startswith((_ZIP, *_OLD_EXCEL)) or is_markup(data)


def read_workbook(data: bytes, schema: Schema, options: ReadOptions) -> Steps[Grid]:
    """Yields the share that is read so far, and returns the cells of one sheet."""
    try:
        sheets, decoded = yield from _sheets(data, schema, options.encoding)
        name = options.sheet
        sheet, notes = _best(sheets, schema) if name is None else (_named(sheets, name), ())
        yield from sheet.rest
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # zip, zlib and the parsers each raise errors of their own
        raise FileError(
            Message(
                "This is not an Excel workbook, or it is damaged. Save it again as .xlsx or .csv."
            )
        ) from error
    grid = replace(sheet.grid(), sheets=tuple(each.name for each in sheets), warnings=notes)
    if decoded is None:
        return grid
    return replace(grid, encoding=decoded.encoding, warnings=(*decoded.warnings, *notes))


def _sheets(
    data: bytes, schema: Schema, encoding: str | None
) -> Steps[tuple[list[Sheet], Decoded | None]]:
    if data.startswith(_OLD_EXCEL):
        from reliability_gui.files.tables.sheets.xls import code_page, xls_sheets

        decoded = code_page(data, schema, encoding)
        return (yield from xls_sheets(data, decoded.encoding if decoded else None)), decoded
    if not data.startswith(_ZIP):
        return (yield from markup_sheets(data, schema, encoding))
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_archive(archive, len(data))
    if "xl/workbook.bin" in archive.namelist():
        raise FileError(
            Message("This is a binary workbook (.xlsb). Open it in Excel and save it as .xlsx.")
        )
    is_open_document = not {"content.xml", "encrypted-package"}.isdisjoint(archive.namelist())
    return (yield from (ods_sheets if is_open_document else xlsx_sheets)(archive)), None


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
    least = (has_rows, min(most, enough))
    others = [
        sheet
        for sheet in visible
        if sheet is not best and (merits[sheet] >= least or _may_go_on(best, sheet))
    ]
    if not others or most < 0:
        return best, ()
    note = Message(
        "Only the sheet “{name}” was read. To read {others} instead, choose that sheet.",
        name=best.name,
        others=join_list(f"“{sheet.name}”" for sheet in others),
    )
    return best, (note,)


def _may_go_on(sheet: Sheet, other: Sheet) -> bool:
    """An export that fills one sheet goes on in the next, with rows as wide but no header."""
    own, others = (max(each.rows[:_TOP_ROWS], key=len, default=[]) for each in (sheet, other))
    return len(own) == len(others) and any(cell_text(cell)[:1].isdigit() for cell in others)


def _merit(sheet: Sheet, schema: Schema) -> tuple[bool, int]:
    """Whether there is a header with rows under it, and how many columns it names."""
    while len(sheet.rows) < _TOP_ROWS and next(sheet.rest, None) is not None:
        pass
    header, named = schema.find_header(sheet.rows[:_TOP_ROWS])
    return named > 0 and len(sheet.rows) > header, named if sheet.rows else -1
