"""Units wherever they stand, and the choices that settle what a table leaves open."""

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from reliability_gui.files.tables.doubts import MOST_PROBLEMS, Question, Vocabulary
from reliability_gui.files.tables.grid import ChoiceNeededError, ReadOptions
from reliability_gui.files.tables.measures import measure
from reliability_gui.files.tables.reader import read_table
from reliability_gui.model.messages import InputError, Message

SIZES = Vocabulary({"big": Message("Big"), "small": Message("Small")}, {"L": "big"}.get)


def said(table):
    return " ".join(map(str, table.warnings))


@pytest.mark.parametrize(
    ("unit", "factor", "label"),
    [
        ("Thousands of hours", 1e3, "h"),
        ("×10³ h", 1e3, "h"),
        ("x103 h", 1e3, "h"),
        ("kh", 1e3, "h"),
        ("万次", 1e4, "cycles"),
        ("10^6 rev", 1e6, "revolutions"),
        ("万公里", 1e4, "km"),
        ("千米", 1, "km"),
        ("m", 1, "m"),
        ("min", 1, "min"),
        ("per 100", 1, "per 100"),
        ("$000", 1e3, "$"),
    ],
)
def test_multipliers_and_what_only_looks_like_one(unit, factor, label):
    assert measure(unit) == (factor, label)


@pytest.mark.parametrize(
    "text",
    [
        "time (1000 h)\n1.5",
        "时间t/千小时\n1.5",
        "Time t [kh]\n1.5",
        "Thousands of hours\n1.5",
        "TimeMinutes\n90000",
        "name,time\n,(min)\na,90000",
        "name,time\n-,10^3 h\na,1.5",
        "time\n0.15万小时",
        "name time\n  a   1500 ",
    ],
)
def test_a_unit_counts_wherever_it_stands(read, text):
    assert list(read(text).numbers("time")) == [1500]


def test_a_first_row_with_units_in_its_cells_is_no_row_of_units(read):
    assert list(read("time\n1000 h\n2000 h").numbers("time")) == [1000, 2000]


def test_the_length_of_a_day_is_asked(read):
    with pytest.raises(ChoiceNeededError) as asked:
        read("time (days)\n3").numbers("time")
    assert asked.value.pattern == "hours-per-day=NUMBER"
    assert list(read("time (days)\n3", answers={"hours-per-day": "16"}).numbers("time")) == [48]
    with pytest.raises(ChoiceNeededError, match="“soon” is not a number"):
        read("time (days)\n3", answers={"hours-per-day": "soon"}).numbers("time")


@pytest.mark.parametrize("name", ["Odometer", "odometer ", "Odometer (h)", "B", 1])
def test_a_column_is_named_by_its_header_letter_or_index(read, name):
    table = read("A title\ntime,Odometer (h)\n1,2", columns={name: "time"})
    assert list(table.numbers("time")) == [2]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({"Odo": "time"}, "No column is headed “Odo”"), ({"x": "tme"}, "has no column “tme”")],
)
def test_a_mistyped_choice_is_refused(read, columns, cause):
    with pytest.raises(ChoiceNeededError, match=cause):
        read("time,x\n1,2", columns=columns)


def test_words_take_the_users_meaning_and_the_rest_are_asked_together(read):
    text = "name,time\nL,1\nM,2\nS,3"
    with pytest.raises(ChoiceNeededError, match=r"row 3.*“M”, “S”.*Big, Small"):
        read(text).meanings("name", SIZES)
    table = read(text, words={"m": "L", "name:S": "Small"})
    assert table.meanings("name", SIZES) == {"L": "big", "M": "big", "S": "small"}


@pytest.mark.parametrize(
    ("words", "times"),
    [
        ({"can": "leave-out"}, [1, 3]),
        ({"State:CAN": "skip"}, [1, 3]),
        ({"State:": "leave-out"}, [1, 2]),
        ({"State:DONE": "only"}, [1]),
    ],
)
def test_rows_are_left_out_by_a_columns_value(read, words, times):
    table = read("time,State\n1,DONE\n2,CAN\n3,", words=words)
    assert list(table.numbers("time")) == times
    assert "were left out" in said(table)


def test_a_word_in_two_columns_or_in_none_leaves_nothing_out_in_silence(read):
    with pytest.raises(ChoiceNeededError, match="several columns"):
        read("name,time,State\nX,1,Y\nY,2,X", words={"X": "leave-out"})
    assert "no row was left out" in said(read("time\n1", words={"X": "leave-out"}))


def test_hidden_rows_are_named_and_struck_ones_asked_about(tmp_path, schema):
    book, path = Workbook(), tmp_path / "t.xlsx"
    for cell in ("time", 1, 2, 3):
        book.active.append([cell])
    book.active.row_dimensions[3].hidden = True
    book.save(path)
    table = read_table(path, schema)
    assert (table.rows, "hidden in the sheet" in said(table)) == ([2, 4], True)
    assert read_table(path, schema, ReadOptions(answers={"hidden-rows": "read"})).rows == [2, 3, 4]
    book.active["A4"].font = Font(strike=True)
    book.save(path)
    with pytest.raises(ChoiceNeededError, match="struck through in the sheet: 4"):
        read_table(path, schema)


def test_all_problems_come_as_one_error_up_to_a_limit(read):
    table = read("time\nx\n2\ny")
    with pytest.raises(InputError) as refusal, table.gathering():
        table.numbers("time")
        table.ask(Question("q", Message("Q"), Message("Well?")))
    assert [error.place.row for error in (refusal.value, *refusal.value.others)] == [2, 4, None]
    table = read("time\n" + "x\n" * 1000)
    with pytest.raises(InputError) as refusal, table.gathering():
        table.numbers("time")
    assert len(refusal.value.others) == MOST_PROBLEMS - 1


def test_a_command_lists_every_problem_with_its_option(cli, tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("Level,Name,Failure rate\nsystem,Pump,\ngadget,Seal,20\n")
    refused = cli("predict", path)
    assert (refused.code, refused.err.count("error:")) == (2, 2)
    assert '--answer "failure-rate-unit=' in refused.err
    assert '--word "gadget=' in refused.err
    options = ("--answer", "failure-rate-unit=fit", "--word", "gadget=part")
    assert cli("predict", path, *options, "--json").json["mttf"] == pytest.approx(5e7)
