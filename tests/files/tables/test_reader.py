from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted
from reliability_gui.files.tables.reader import read_table, reading
from reliability_gui.model.messages import InputError


def values(table):
    return [(table.text(row, "name"), table.number(row, "time")) for row in table.rows]


def said(table):
    return " ".join(map(str, table.warnings))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]
)
def test_chinese_in_any_encoding(read, encoding):
    table = read("名称,时间（小时）\r\n齿轮,１２．５\r\n".encode(encoding))
    assert (values(table), table.warnings) == ([("齿轮", 12.5)], [])


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("gb18030", "轴承"),
        ("gb18030", "X轴"),
        ("cp1252", "Größe"),
        ("cp1252", "Müller"),
        ("cp1252", "Arbre d’entrée Ø20"),
        ("cp1250", "Łożysko główne"),
        ("cp1251", "Подшипник главного вала"),
        ("cp1251", "Редуктор"),
        ("cp950", "主軸承與齒輪傳動系統"),
        ("cp932", "主軸のベアリングとギア"),
        ("mac-roman", "Größe"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_reported(read, encoding, name):
    table = read(f"name,time\n{name},1\n".encode(encoding))
    assert values(table) == [(name, 1)]
    assert "does not state its encoding" in said(table)


@pytest.mark.parametrize(("local", "name"), [("cp1250", "Převod"), ("cp1252", "Pøevod")])
def test_the_computers_code_page_breaks_a_tie(read, monkeypatch, local, name):
    monkeypatch.setattr("locale.getencoding", lambda: local)
    assert values(read(b"name,time\nP\xf8evod,1\n")) == [(name, 1)]


def test_a_chosen_encoding_is_used_or_refused(read):
    data = "name,time\nВал,1\n".encode("cp1251")
    assert values(read(data, encoding="cp1251")) == [("Вал", 1)]
    with pytest.raises(ChoiceNeededError, match="row 2"):
        read(data, encoding="utf-8")
    with pytest.raises(ChoiceNeededError, match="no encoding"):
        read(data, encoding="klingon")


@pytest.mark.parametrize(
    "text",
    [
        "name;time\na;1.200,5\nb;2",
        "sep=|\r\nname|time\r\na|1200.5\r\nb|2\r\n",
        'A title, with a comma\n\n,,\n, NAME , Time [h] \n,a, "1,200.5"\n,,\n,b,2\n',
        "name\ttime\ra\t1 200,5\rb\t2\r",
        "名称 Name，时间 (time)\na，1200.5\n名称 Name，时间 (time)\nb，2\n",
        'time_min,name\n72030,="a",\n2 h,b,\n\x1a',
    ],
)
def test_tables_as_people_save_them(read, text):
    assert values(read(text)) == [("a", 1200.5), ("b", 2)]


def test_one_column_with_decimal_commas_is_not_split(read):
    assert list(read("time\n1,5\n2\n").numbers("time")) == [1.5, 2]


def test_the_decimal_mark_is_settled_by_the_whole_table(read):
    assert list(read("name;time\na;1,500\nb;0,25").numbers("time")) == [1.5, 0.25]
    assert list(read("name;time\na;1,500\nb;0.25").numbers("time")) == [1500, 0.25]
    table = read("name;time\na;1.500\nb;0,25")
    assert list(table.numbers("time")) == [1500, 0.25]
    assert "read as thousands" in said(table)


@pytest.mark.parametrize(("text", "point", "comma"), [("1,500", 1500, 1.5), ("1.500", 1.5, 1500)])
def test_an_ambiguous_number_needs_a_choice(read, text, point, comma):
    content = f"name;time\na;{text}\n"
    with pytest.raises(ChoiceNeededError, match=r"row 2, column “time”.*1.5 or 1500") as doubt:
        read(content).numbers("time")
    assert doubt.value.option == "decimal"
    assert [read(content, decimal=mark).number(2, "time") for mark in ".,"] == [point, comma]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("name,time\n", "no rows"),
        ("name,tme\na,1", "No column was recognised as “Time”"),
        ("time,时间\n1,2", "Columns A and B"),
        ("name,time (days)\na,1", "column “time \\(days\\)”.*how many running hours"),
        ("name,time\na,3 days", "row 2.*how many running hours"),
        ('title\n\nname,time\n"a\nb",1\n\nc,x', "row 6, column “time”: “x” is not a number"),
        ("name,time\na,1\nb,1,5\nc,2", "row 3: This row has 3 cells"),
        ('name,time\n"a,1\nb,2\n', "row 2: A quotation mark"),
        ('name,time\n"a,1\n"b",2\n', "row 2: A quotation mark"),
        ("name,time\na,1e999", "too large"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0IHDR", "not a table"),
        ("<html><table>", "web page"),
        ("name,time\n磨齿机主轴轴承,1\n".encode() + b"\xff,2", "row 3.*UTF-8"),
    ],
)
def test_what_cannot_be_read_is_named(read, content, words):
    with pytest.raises(InputError, match=rf"t\.csv.*{words}"):
        values(read(content))


def test_unused_columns_are_named_unless_the_user_left_them_out(read):
    content = "time\tnames\tsupplier\t\t\n1\ta\tb\t\tc\n"
    assert "Did you mean “Name”" in said(read(content))
    assert "“supplier”, “E”" in said(read(content))
    table = read(content, columns={1: "name", 2: None, 4: None})
    assert (values(table), table.warnings) == ([("a", 1)], [])


def test_a_table_without_a_header_keeps_its_first_row(read):
    assert values(read("a,1\nb,2", columns={0: "name", 1: "time"})) == [("a", 1), ("b", 2)]


def test_long_tables_are_read_in_steps(schema):
    steps = list(reading(Pasted("time\n" + "1.5\n" * 20_000), schema))
    shares = [step.share for step in steps]
    assert len(steps) > 3
    assert shares == sorted(shares)
    assert len(steps[-1].grid.rows) == 20_001


@given(st.lists(st.sampled_from(["1", "2.5", "", "1.500", "007", ".5", "3e2"]), min_size=1))
def test_the_quick_column_agrees_with_cell_by_cell(schema, cells):
    table = read_table(Pasted("name\ttime (min)\n" + "".join(f"a\t{c}\n" for c in cells)), schema)
    np.testing.assert_array_equal(table.numbers("time"), [float(c or "nan") / 60 for c in cells])


@given(st.binary(max_size=30) | st.text('1,;."\t\r\n(=)a\0', max_size=30).map(str.encode))
def test_any_bytes_give_rows_or_a_refusal(tmp_path_factory, schema, tail):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(b"name,time\n" + tail)
    with suppress(InputError):
        assert values(read_table(path, schema))
