"""What other systems export: web pages, web archives and XML under the name .xls, and text."""

import base64
import csv
import io
import quopri
import random
from datetime import datetime, time, timedelta

import pytest

from reliability_gui.files.tables.grid import Pasted, ReadOptions, cell_text
from reliability_gui.files.tables.reader import read_grid
from reliability_gui.model.messages import InputError


@pytest.fixture
def grid(tmp_path, schema):
    def run(content, **options):
        path = tmp_path / "export.xls"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_grid(path, schema, ReadOptions(**options))

    return run


def table(*rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(row.split()) for row in rows) + "</table>"


def test_a_web_page_keeps_its_layout(grid):
    found = grid(
        """<html><head><title>Export</title><style><!-- .xl2 {mso-char-indent-count:2} --></style>
        <script>write("<table><tr><td>no")</script></head><body><h2>Parts</h2><TABLE>
        <tr><th colspan=2>name<th>10<sup>3</sup> h
        <tr><td rowspan="2">Pump &amp;
            motor</td><td>&nbsp;&nbsp;Seal</td><td x:num="1234.56">1,235</td></tr>
        <tr style="display: none; mso-outline-level:1"><td class=xl2>a<br>b<td>&nbsp;
        <tr><td><s>Old</s><td style="text-decoration:line-through">="007"
        <tr><td><div style="margin-left:10pt">Shaft</div><td><table><tr><td><td>Key</table>
        <td x:num="0.5">50%</TABLE>"""
    )
    assert found.rows == [
        ["Parts"],
        ["name", "", "10^3 h"],
        ["Pump & motor", "  Seal", 1234.56],
        ["Pump & motor", "a\nb"],
        ["Old", "007"],
        ["Shaft", "Key", "50%"],
    ]
    assert (found.spans, found.merged) == ({(2, 0): 1}, {(4, 0)})
    assert (found.indents, found.struck) == ({(4, 1): 2, (6, 0): 1}, {5})
    assert (found.outline, found.hidden) == ({4: 1}, {4: "outline"})


@pytest.mark.parametrize(
    "page",
    [
        table("name time", "a 1") + table("name time", "b 2"),
        table("name time", "a 1") + "<p>第 2 页</p>" + table("b 2"),
        table("name time") + table("a 1", "b 2") + table("Printed by Li"),
        "<table><tr><td>" + table("name time", "a 1", "b 2") + "</td></tr></table>",
    ],
)
def test_the_pages_of_one_table_are_put_together(grid, page):
    found = grid(page)
    assert (found.rows, found.warnings) == ([["name", "time"], ["a", "1"], ["b", "2"]], ())


@pytest.mark.parametrize("second", [("name time", "b 2"), ("b 2", "c 3")])
def test_tables_under_headings_of_their_own_are_never_pooled(grid, second):
    page = "<h1>Seals</h1>" + table("name time", "a 1") + "<h1>Gears</h1>" + table(*second)
    assert grid(page).rows == [["Seals"], ["name", "time"], ["a", "1"]]
    assert "“2”" in str(grid(page).warnings[0])
    assert ["b", "2"] in grid(page, sheet="2").rows


@pytest.mark.parametrize(
    ("stated", "encoding"),
    [("gb2312", "gbk"), ("gb2312", "utf-8"), ("utf-8", "gbk"), ("x", "utf-16"), ("x", "utf-8-sig")],
)
def test_a_stated_charset_counts_where_the_bytes_agree(grid, stated, encoding):
    page = f'\r\n<meta content="text/html; charset={stated}">' + table("名称 时间", "镕炉 1")
    assert grid(page.encode(encoding)).rows == [["名称", "时间"], ["镕炉", "1"]]


@pytest.mark.parametrize(
    ("transfer", "encode"),
    [("base64", base64.encodebytes), ("quoted-printable", quopri.encodestring)],
)
def test_a_web_archive_gives_its_sheets_by_name(grid, transfer, encode):
    names = "".join(f"<x:ExcelWorksheet>\n<x:Name>{name}</x:Name>" for name in ("封面", "数据"))
    pages = {
        "book": f"<html><!--[if gte mso 9]><xml>{names}</xml><![endif]--></html>",
        "sheet001": table("说明"),
        "sheet002": table("名称 时间", "轴承 820"),
        "tabstrip": table("封面 数据"),
    }
    content = b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
    for name, page in pages.items():
        content += (
            f"--b\nContent-Location: {name}.htm\nContent-Transfer-Encoding: {transfer}\n"
            'Content-Type: text/html; charset="gb2312"\n\n'
        ).encode()
        content += encode(page.encode("gbk")) + b"\n"
    found = grid(content + b"--b--\n")
    assert (found.sheets, found.sheet) == (("封面", "数据"), "数据")
    assert found.rows == [["名称", "时间"], ["轴承", "820"]]


def test_an_xml_spreadsheet(grid):
    def cell(kind, text, more=""):
        return f'<Cell {more}><Data ss:Type="{kind}">{text}</Data></Cell>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    found = grid(
        f"""
        <?xml version="1.0" encoding="GB2312"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>
        <Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>
        <Style ss:ID="h"><NumberFormat ss:Format="[h]:mm"/></Style>
        <Style ss:ID="i" ss:Parent="p">
        <Alignment ss:Indent="2"/><Font ss:StrikeThrough="1"/></Style>
        </Styles><Worksheet ss:Name="Old"><Table><Row>{cell("String", "time")}</Row></Table>
        <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
        <Worksheet ss:Name="台账"><Table><Column ss:Index="3" ss:StyleID="h"/>
        <Row>{cell("String", "名称", 'ss:MergeAcross="1"')}{cell("String", "10<Sup>3</Sup>")}</Row>
        <Row ss:Index="3">{cell("String", "R&D", 'ss:MergeDown="1"')}
        {cell("DateTime", "2024-01-03T08:30:00.000")}{cell("DateTime", "1900-01-01T12:30:00")}</Row>
        <Row ss:Hidden="1">{cell("DateTime", "1899-12-31T08:30:00.000", 'ss:Index="2"')}</Row>
        <Row>{cell("Number", "0.5", 'ss:StyleID="i"')}</Row>
        <Row>{cell("Boolean", "1")}{cell("Error", "#N/A")}<Cell ss:Formula="=2*3"/></Row>
        </Table><AutoFilter Range="R1C1:R6C3"><AutoFilterColumn/></AutoFilter></Worksheet>
        </Workbook>""".encode("gbk")
    )
    assert found.rows[:4] == [
        ["名称", "", "10^3"],
        [],
        ["R&D", datetime(2024, 1, 3, 8, 30), timedelta(hours=36.5)],
        ["R&D", time(8, 30)],
    ]
    shown = [list(map(cell_text, row)) for row in found.rows[4:]]
    assert shown == [["50%"], ["True", "#N/A", "=2*3"]]
    assert (found.sheet, found.spans, found.hidden) == ("台账", {(1, 0): 1}, {4: "filter"})
    assert (found.indents, found.struck, found.warnings) == ({(5, 0): 2}, {5}, ())


def test_xml_that_declares_entities_or_holds_no_table_is_refused(grid):
    with pytest.raises(InputError, match="damaged"):
        grid('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Workbook>&b;</Workbook>')
    with pytest.raises(InputError, match="holds no table"):
        grid('<?xml version="1.0"?><orders><order/></orders>')


def test_text_keeps_the_spaces_that_indent_a_cell(schema):
    found = read_grid(Pasted('name,time\n  a, "1,200.5"\n"b, ""c""",  2\n, \n'), schema)
    assert found.rows[1:] == [["  a", "1,200.5"], ['b, "c"', "  2"], ["", ""]]
    draw = random.Random(1)
    rows = [
        ["".join(draw.choices(' ,"\nab', k=draw.randrange(5))) + "x" for _ in range(3)]
        for _ in range(500)
    ]
    csv.writer(stream := io.StringIO()).writerows(rows)
    assert read_grid(Pasted(stream.getvalue()), schema, ReadOptions(delimiter=",")).rows == rows
