"""The files in data/sheets are one illustrative workbook, saved by LibreOffice in each format."""

import io
import random
import struct
import zipfile
from datetime import datetime, time, timedelta

import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table

from reliability_gui.files.tables.grid import Measured, Padded, ReadOptions, cell_text
from reliability_gui.files.tables.reader import read_grid, reading
from reliability_gui.files.tables.sheets.number_formats import format_code, number_format
from reliability_gui.model.messages import InputError, LimitError

SAVED = ["formats.xlsx", "formats.xls", "formats.ods", "formats-1904.xlsx", "formats-1904.xls"]


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return stream.getvalue()


def ods(rows, prolog=""):
    spaces = " ".join(
        f'xmlns:{name[0]}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table")
    )
    return zipped({"content.xml": f"{prolog}<o:d {spaces}><t:table>{rows}</t:table></o:d>"})


@pytest.mark.parametrize("name", SAVED)
def test_every_format_gives_the_same_grid(data, schema, name):
    grid = read_grid(data / "sheets" / name, schema)
    assert (grid.sheet, grid.sheets) == ("台账", ("Cover", "Old", "台账", "Filtered"))
    assert grid.rows[0] == ["名称", "time", "10^3 h"]
    assert [row[1] for row in grid.rows[1:5]] == [
        datetime(2024, 1, 3),
        datetime(2024, 1, 3, 8, 30),
        time(8, 30),
        timedelta(hours=36.5),
    ]
    shown = {row[0]: (type(row[-1]).__name__, cell_text(row[-1])) for row in grid.rows[5:23]}
    assert shown == {
        "flag": ("bool", "True"),
        "error": ("Unreadable", "#DIV/0!"),
        "formula": ("int", "6"),
        "empty": ("str", "empty"),
        "code": ("Padded", "1.10"),
        "zeros": ("Padded", "007"),
        "percent": ("Measured", "50%"),
        "days": ("Measured", "30 days"),
        "hours": ("Measured", "12 h"),
        "km": ("Measured", "1200 km"),
        "天": ("Measured", "3 天"),
        "scaled": ("int", "12500"),
        "万": ("int", "125000"),
        "price": ("float", "12.5"),
        "yuan": ("float", "12.5"),
        "rate": ("float", "2.5e-06"),
        "plural": ("Measured", "1 day"),
        "  two\nlines  x": ("float", "1.5"),
    }
    assert grid.rows[23:27] == [[], ["pump", 1], ["pump", 2], ["across"]]
    assert (grid.merged, grid.spans) == ({(26, 0)}, {(27, 0): 2})
    assert grid.indents == {(28, 0): 1, (29, 0): 2, (30, 0): 2}
    assert grid.outline == {28: 1, 29: 2, 30: 2}
    assert grid.hidden == {29: "outline", 30: "outline", 32: "hand"}
    assert (grid.struck, len(grid.rows)) == ({31}, 33)
    filtered = read_grid(data / "sheets" / name, schema, ReadOptions(sheet="Filtered"))
    assert filtered.hidden == {3: "filter"}


@pytest.mark.parametrize(
    ("code", "value", "shown"),
    [
        ("0.0%", 0.0725, "7.25%"),
        ('0"%"', 7, "7%"),
        ('0.0%"/年"', 0.02, "2 %/年"),
        ('0.0"万次"', 1.25, "1.25 万次"),
        ("0小时", 8, "8 小时"),
        ('G/通用格式"天"', 3, "3 天"),
        ('0.00E+00" /h"', 2.5, "2.5 /h"),
        ('[Blue]#,##0\\ \\k\\m_);[Red]\\(#,##0\\);"-"', 1200, "1200 km"),
        ('[<60]0" min";0" minutes"', 90, "90 minutes"),
    ],
)
def test_a_unit_in_a_format_is_kept(code, value, shown):
    cell = number_format(code)(value)
    assert isinstance(cell, Measured)
    assert cell.shown == shown


@pytest.mark.parametrize(
    "code",
    [
        *("General", "@", "#,##0", "# ?/?", "0.00E+00", "[$€-407]#,##0", '#,##0 "EUR"', '0"元"'),
        *('0.0,"k"', '0.0,,"M"', '0!.0,"万"', '0"."0000"万"', '[>999]0.0,"k";0" h"', '"No. "#'),
        '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)',
    ],
)
def test_currencies_spacing_and_scaling_leave_a_plain_number(code):
    assert repr(number_format(code)(12500.0)) == "12500"


def test_padding_never_rounds_and_chinese_dates_need_no_stated_format():
    assert not isinstance(number_format("0.00")(1.125), Padded)
    for number in (31, 57, 58):
        assert number_format(format_code(number, {}))(45294) == datetime(2024, 1, 3)


def test_dates_agree_with_openpyxl():
    draw = random.Random(1)
    for _ in range(500):
        serial = draw.randrange(86_400 * draw.choice((1, 70, 50_000))) / 86_400
        for epoch in (WINDOWS_EPOCH, MAC_EPOCH):
            assert number_format("d/m/y", epoch == MAC_EPOCH)(serial) == from_excel(serial, epoch)
        assert number_format("[mm]:ss")(serial) == from_excel(serial, timedelta=True)


def test_only_a_filter_in_use_is_said_to_hide_rows(read):
    book = Workbook()
    sheet = book.active
    for cell in ("time", 1, 2, 3, 4):
        sheet.append([cell])
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[5].hidden = True
    sheet.row_dimensions[4].outlineLevel = sheet.row_dimensions[5].outlineLevel = 1
    sheet.add_table(table := Table(displayName="T", ref="A1:A4", autoFilter=AutoFilter("A1:A4")))
    assert read(saved(book)).grid.hidden == {3: "hand", 5: "hand"}
    table.autoFilter.add_filter_column(0, ["1"])
    assert read(saved(book)).grid.hidden == {3: "filter", 5: "hand"}


def test_the_fullest_header_wins_and_a_sheet_that_goes_on_is_named(read):
    book = Workbook()
    sheets = {
        "Cover": [["time"], ["May"]],
        "Blank form": [["name", "time"]],
        "Data": [["name", "time"], ["a", 1]],
        "More": [["b", 2]],
        "Notes": [["Written by", "Li"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    grid = read(saved(book)).grid
    assert grid.sheet == "Data"
    assert "“More”" in str(grid.warnings[0])
    assert "Notes" not in str(grid.warnings[0])


def test_an_old_workbook_is_read_in_steps(tmp_path, schema):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Log")
    for row in range(5000):
        sheet.write(row, 0, row or "time")
    book.save(path := tmp_path / "log.xls")
    steps = list(reading(path, schema))
    shares = [step.share for step in steps]
    assert len(set(shares)) > 4
    assert shares == sorted(shares)
    assert steps[-1].grid.rows[1:] == [[row] for row in range(1, 5000)]


def records(*pairs):
    return b"".join(struct.pack("<2H", kind, len(body)) + body for kind, body in pairs)


@pytest.mark.parametrize("stated", [[], [(0x42, struct.pack("<H", 1252))]])
def test_an_export_in_the_format_of_excel_2_is_read_in_chinese(read, stated):
    label = "时间".encode("gbk")
    content = records(
        (0x09, struct.pack("<2H", 2, 0x10)),
        *stated,
        (0x04, struct.pack("<2H3xB", 0, 0, len(label)) + label),
        (0x03, struct.pack("<2H3xd", 1, 0, 820)),
        (0x0A, b""),
    )
    grid = read(content).grid
    assert (grid.rows, grid.encoding) == ([["时间"], [820]], "gb18030")


def test_repeats_in_an_open_document_cost_nothing_unless_they_are_filled(read):
    def row(cell, down=1, across=1):
        return (
            f'<t:table-row t:number-rows-repeated="{down}">'
            f'<t:table-cell t:number-columns-repeated="{across}" {cell}/></t:table-row>'
        )

    header, five = row('o:string-value="time"'), 'o:value-type="float" o:value="5"'
    content = ods(header + row("", 2, 16_384) + row(five, 2, 2) + row("", 10**9, 10**9))
    assert read(content).grid.rows == [["time"], [], [], [5, 5], [5, 5]]
    with pytest.raises(LimitError, match="at most"):
        read(ods(header + row(five, 1_000_000, 1000)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (records((0x809, struct.pack("<4H8x", 0x600, 5, 0, 1997)), (0x2F, bytes(6))), "password"),
        (
            zipped({"content.xml": "?", "META-INF/manifest.xml": "<m><encryption-data/></m>"}),
            "password",
        ),
        (zipped({"xl/workbook.bin": "?"}), r"\.xlsb"),
        (zipped({"notes.txt": "?"}), "damaged"),
        (ods("<t:table-row>"), "damaged"),
        (ods("&a;", '<!DOCTYPE d [<!ENTITY a "b">]>'), "damaged"),
    ],
    ids=range(6),
)
def test_what_cannot_be_opened_is_named(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize("name", SAVED[:3])
def test_a_workbook_that_is_cut_short_is_refused(data, read, name):
    content = (data / "sheets" / name).read_bytes()
    for tenths in range(1, 9):
        with pytest.raises(InputError, match="damaged"):
            read(content[: len(content) * tenths // 10])
