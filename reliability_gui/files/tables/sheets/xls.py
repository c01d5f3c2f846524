"""The sheets of an old Excel workbook (.xls), or of one by WPS (.et), through xlrd."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from reliability_gui.files.tables.decoding import Decoded, decode
from reliability_gui.files.tables.grid import MAX_ROWS, Cell
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.tables.sheets.number_formats import error, format_code, number_format
from reliability_gui.files.tables.sheets.sheet import (
    PLAIN,
    Area,
    Entry,
    Run,
    Sheet,
    Style,
    has_password,
    joined,
)
from reliability_gui.files.tables.steps import Steps

_ROWS_PER_STEP = 500
_UNICODE_SINCE = 80  # the version of Excel 97
_WESTERN = 1252
_FILTER_MODE, _END_OF_SHEET = 0x9B, 0x0A  # kinds of record
_CENTRE, _RIGHT, _SUPERSCRIPT = 2, 3, 1


def code_page(data: bytes, schema: Schema, encoding: str | None) -> Decoded | None:
    """The encoding of a format before Excel 97, where exports state none, or Western regardless."""
    book = _open(data, None)
    stated = book.codepage
    if book.biff_version >= _UNICODE_SINCE or (stated not in (None, _WESTERN) and not encoding):
        return None
    book = _open(data, "latin-1")
    rows = (row for sheet in book.sheets() for row in sheet.get_rows())
    texts = [cell.value for row in rows for cell in row if cell.ctype == xlrd.XL_CELL_TEXT]
    texts += [book.user_name, *book.sheet_names(), *(font.name for font in book.font_list)]
    texts += [each.format_str for each in book.format_list]
    sample = "\n".join(filter(None, texts)).replace("\0", "").encode("latin-1", "ignore")
    decoded = decode(sample, encoding, schema.names)
    if stated and not encoding and decoded.encoding not in ("gb18030", "utf-8"):
        return Decoded("", f"cp{_WESTERN}")
    return decoded


def xls_sheets(data: bytes, encoding: str | None) -> Steps[list[Sheet]]:
    """Yields progress while xlrd loads the sheets, and returns them unread."""
    book = _open(data, encoding)
    styles = {index: _style(book, each) for index, each in enumerate(book.xf_list)}
    sheets = []
    for index in range(book.nsheets):
        yield 0.5 * index / book.nsheets
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, not source.visibility)
        sheet.merges = [
            Area(top + 1, left, end, after - 1) for top, end, left, after in source.merged_cells
        ]
        sheet.rest = _read(source, styles, sheet)
        sheets.append(sheet)
    return sheets


def _open(data: bytes, encoding: str | None) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            encoding_override=encoding,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # a flaw in the container that PHP exports have
        )
    except xlrd.XLRDError as problem:
        if "encrypted" in str(problem) or "EncryptedPackage".encode("utf-16-le") in data:
            raise has_password() from None
        raise


def _style(book: Any, style: Any) -> Style:
    stated = book.format_map.get(style.format_key)
    code = format_code(style.format_key, {style.format_key: stated.format_str} if stated else {})
    from_left = style.alignment.hor_align not in (_CENTRE, _RIGHT)
    return Style(
        number_format(code, bool(book.datemode)),
        style.alignment.indent_level if from_left else 0,
        any(font.struck_out for font in book.font_list[style.font_index : style.font_index + 1]),
    )


def _read(source: Any, styles: dict[int, Style], sheet: Sheet) -> Iterator[float]:
    for index in range(source.nrows):
        row = source.rowinfo_map.get(index)
        hidden = row is not None and bool(row.hidden or (row.height_mismatch and not row.height))
        sheet.add(
            index + 1, _entries(source, index, styles), row.outline_level if row else 0, hidden
        )
        if index % _ROWS_PER_STEP == 0:
            yield 0.5 + 0.5 * index / source.nrows
    if sheet.hidden and _is_filtered(source):
        sheet.filters.append(_filtered_rows(source))


def _entries(source: Any, row: int, styles: dict[int, Style]) -> Iterator[Entry]:
    cell: Cell
    for column, (kind, value) in enumerate(
        zip(source.row_types(row), source.row_values(row), strict=True)
    ):
        if value == "":
            continue
        style = styles.get(source.cell_xf_index(row, column), PLAIN)
        if kind == xlrd.XL_CELL_TEXT:
            if fonts := source.rich_text_runlist_map.get((row, column)):
                value, style = joined(_runs(value, fonts, source.book), style)
            cell = value.replace("\r\n", "\n")
        elif kind == xlrd.XL_CELL_BOOLEAN:
            cell = bool(value)
        elif kind == xlrd.XL_CELL_ERROR:
            cell = error(xlrd.error_text_from_code.get(value, "#N/A"))
        else:
            cell = style.number(value)
        yield column, cell, style


def _runs(text: str, fonts: list[tuple[int, int]], book: Any) -> list[Run]:
    """`fonts` holds the place at which each font begins, and its index."""
    runs = [Run(text[: fonts[0][0]])]
    ends = [start for start, _ in fonts[1:]] + [len(text)]
    for (start, index), end in zip(fonts, ends, strict=True):
        font = book.font_list[index if index < len(book.font_list) else 0]
        runs.append(Run(text[start:end], font.escapement == _SUPERSCRIPT, bool(font.struck_out)))
    return runs


def _is_filtered(source: Any) -> bool:
    """xlrd passes over the record that says so."""
    book, kind = source.book, None
    if not book.on_demand:  # the format is older than filters
        return False
    place = book._sh_abs_posn[source.number]
    while kind not in (_FILTER_MODE, _END_OF_SHEET):
        kind, size = struct.unpack_from("<HH", book.mem, place)
        place += 4 + size
    return kind == _FILTER_MODE


def _filtered_rows(source: Any) -> range:
    if name := source.book.name_and_scope_map.get(("_filterdatabase", source.number)):
        try:
            _, top, end, _, _ = name.area2d(clipped=False)
        except xlrd.XLRDError:
            return range(MAX_ROWS + 1)
        return range(top + 2, end + 1)
    return range(MAX_ROWS + 1)
