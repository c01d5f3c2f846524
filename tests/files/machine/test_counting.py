"""Layouts in which a parts list could be counted wrongly. Each holds the same small lathe."""

import pytest

from reliability_gui import api
from reliability_gui.files.machine import convert, open_machine
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.model.messages import InputError

LATHE = "Pump(Head(Bearing*2 Motor) Feed*2(Screw Servo))"
MEAN_LIFE = 1 / (2 / 20000 + 1 / 10000 + 2 / 40000 + 2 / 20000)
ROWS = "1,Head,1,|2,Bearing,2,20000|2,Motor,1,10000|1,Feed,2,|2,Screw,{0},40000|2,Servo,{0},20000"
FLAT = "Bearing,2,20000{}|Motor,1,10000{}|Screw,2,40000{}|Servo,2,20000{}"


def mean_life(opened):
    return api.predict(opened.project).curves().mttf


@pytest.mark.parametrize(
    "text",
    [
        "Level,Name,Total Qty,MTBF|" + ROWS.format(2),
        "Level,Name,单台数量,MTBF|" + ROWS.format(1),
        "Ind.,Name,Qty,MTBF|"
        + ROWS.format(1).replace("|1,", "|B,").replace("|2,", "|C,").replace("1,H", "B,H"),
        "Tiefe,Name,Qty,MTBF|" + ROWS.format(1),
        "Level,Name,Qty,,Reliability data,|,,Each,Total,MTBF (h),MTTR (h)|1,Head,1,1,,|"
        "2,Bearing,2,2,20000,1|2,Motor,1,1,10000,1|1,Feed,2,2,,|2,Screw,1,2,40000,1|"
        "2,Servo,1,2,20000,1",
        "部件,部件数量,零件,零件数量,MTBF|Head,1,Bearing,2,20000|Head,1,Motor,1,10000|"
        "Feed,2,Screw,1,40000|Feed,2,Servo,1,20000",
        "Level,Name,用量:分子,用量:分母,MTBF|1,Head,1,1,|2,Bearing,2,1,20000|2,Motor,1,1,10000|"
        "1,Feed,2,1,|2,Screw,10,10,40000|2,Servo,1,1,20000",
        "Assembly,Component,Qty,MTBF|Pump,Head,1,|,Feed,2,|Head,Bearing,2,20000|,Motor,1,10000|"
        "Feed,Screw,1,40000|,Servo,1,20000",
        "key,parent_key,short name,qty,mtbf|a,,Pump,1,|b,a,Head,1,|c,b,Bearing,2,20000|"
        "d,b,Motor,1,10000|e,a,Feed,2,|f,e,Screw,1,40000|g,e,Servo,1,20000",
    ],
    ids=["totals", "proven", "letters", "depths", "two rows", "groups", "batch", "lists", "keys"],
)
def test_layouts_give_the_same_machine(parts, outline, text):
    opened = parts(text)
    assert outline(opened) == LATHE
    assert mean_life(opened) == pytest.approx(MEAN_LIFE, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Qty,总失效率(10⁻⁶/h)|Bearing,2,100|Motor,1,100|Screw,2,50|Servo,2,100",
        "Name,Qty,Failure rate,Rate unit|Bearing,2,50,FPMH|Motor,1,100000,FIT|Screw,2,25,FPMH|"
        "Servo,2,50,FPMH",
        "名称,数量,MTBF,单位|轴承,2,2,万小时|电机,1,10000,h|丝杠,2,40,kh|伺服,2,20000,小时",
        "单位：万小时,,|名称,数量,MTBF|轴承,2,2|电机,1,1|丝杠,2,4|伺服,2,2",
        "Name,Qty,MTBF|Bearing,2,20|Motor,1,10|Screw,2,40|Servo,2,20|"
        "Note: times in thousands of hours,,",
        "Name,Qty,FPMH|Bearing,2,50|Motor,1,100|Screw,2,25|Servo,2,50|Lathe,,350",
        "Name,Qty,FPMH,MTBF|Bearing,2,50,10000|Motor,1,100,10000|Screw,2,25,20000|Servo,2,50,10000",
        "名称,数量,MTBF预计值,MTBF目标值|" + FLAT.format(*[",5"] * 4) + "|第1页 共1页,,,",
        "Name,Qty,MTBF|Head,,|Bearing,2,20000|Motor,1,10000|Feed (2 sets),,|Screw,1,40000|"
        "Servo,1,20000",
        "Level,Part no,Name,Qty,MTBF|1,A,Bearing,2,20000|1,M,Motor,1,10000|1,F,Feed,1,|"
        "2,S,Screw,1,40000|2,V,Servo,1,20000|1,F,Feed,1,",
    ],
)
def test_figures_give_the_same_mean_life(parts, text):
    assert mean_life(parts(text)) == pytest.approx(MEAN_LIFE, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Level,Name,单台数量,MTBF|" + ROWS.format(2), {"quantities": "machine"}),
        (
            "Level,Name,Qty,MTBF|2,Bearing,2,20000|2,Motor,1,10000|1,Head,1,|2,Screw,1,40000|"
            "2,Servo,1,20000|1,Feed,2,",
            {"hierarchy": "levels-upwards"},
        ),
        (
            "图号,名称,数量,MTBF|CK-00-00,Pump,1,|CK-01-00,Head,1,|CK-01-01,Bearing,2,20000|"
            "GB/T 755,Motor,1,10000|CK-02-00,Feed,2,|CK-02-01,Screw,1,40000|1FK7,Servo,1,20000",
            {"hierarchy": "codes"},
        ),
        (
            "Name,Qty,MTBF,State|" + FLAT.format(*[",Active"] * 4) + "|Old motor,1,50,Obsolete",
            {"void-rows": "leave-out"},
        ),
    ],
)
def test_what_the_cells_do_not_prove_is_asked(parts, text, answer):
    with pytest.raises(ChoiceNeededError):
        parts(text)
    assert mean_life(parts(text, answers=answer)) == pytest.approx(MEAN_LIFE, rel=1e-4)


def test_a_plain_quantity_counts_in_each_parent_and_says_so(parts, outline):
    opened = parts("Level,Name,Qty,MTBF|" + ROWS.format(2))
    assert "Feed*2(Screw*2 Servo*2)" in outline(opened)
    assert any("In each parent" in str(warning) for warning in opened.warnings)


@pytest.mark.parametrize("second", ["Installed", "Field MTBF"])
def test_of_two_columns_for_one_figure_the_user_chooses(parts, second):
    with pytest.raises(ChoiceNeededError, match="both give"):
        parts(f"Name,Qty,MTBF,{second}|" + FLAT.format(*[",3"] * 4))


def test_comments_and_rows_of_mere_words_are_no_units(parts, outline):
    opened = parts("Name,Qty,MTBF|,each,predicted|# Exported in May,,|A,1,50|B,2,50")
    assert outline(opened) == "Pump(A B*2)"
    assert any("2–3" in str(warning) for warning in opened.warnings)


def test_a_last_part_that_only_happens_to_equal_the_sum_stays(parts, outline):
    assert outline(parts("Name,Qty,FPMH|A,1,50|B,1,50|C,1,100")) == "Pump(A B C)"


@pytest.mark.parametrize(
    ("header", "cell", "quantity", "life"),
    [
        ("Redundancy", "1oo2", 2, 1500),
        ("Redundancy", "parallel", 3, 1000 * (1 + 1 / 2 + 1 / 3)),
        ("冗余方式", "一用一备", 2, 2000),
        ("冗余方式", "两用一备", 3, 1000),
        ("冗余方式", "三取二", "", 1000 * (1 / 2 + 1 / 3)),
        ("Redundancy", "N+1", 3, 1000 * (1 / 2 + 1 / 3)),
        ("Required", "1", 2, 1500),
        ("其中备用", "1", 2, 2000),
        ("冗余方式", "串联", 2, 500),
    ],
)
def test_redundancy_gives_the_textbook_mean_life(parts, header, cell, quantity, life):
    opened = parts(f"Name,Qty,MTBF,{header}|Fan,{quantity},1000,{cell}")
    assert mean_life(opened) == pytest.approx(life, rel=1e-3)


def test_redundancy_in_a_remark_or_without_its_numbers_is_asked(parts):
    remark = "Name,Qty,MTBF,备注|Fan,2,1000,进口，一用一备"
    with pytest.raises(ChoiceNeededError, match="一用一备"):
        parts(remark)
    opened = parts(remark, answers={"redundancy-in-4": "yes"})
    assert mean_life(opened) == pytest.approx(2000, rel=1e-3)
    with pytest.raises(ChoiceNeededError, match="how many of their pieces"):
        parts("Name,Qty,MTBF,Redundancy|Fan A,1,1000,1oo2|Fan B,1,1000,1oo2")


def test_a_duty_cycle_stretches_a_life(parts):
    opened = parts("Name,MTBF,Duty cycle (%)|Motor,1000,100|Brake,1000,25")
    assert mean_life(opened) == pytest.approx(800, rel=1e-4)
    with pytest.raises(InputError, match="row 3"):
        parts("Name,MTBF,Duty cycle|Motor,1000,1|Brake,1000,25")


def test_a_life_table_takes_its_unit_from_the_title_too(tmp_path):
    path = tmp_path / "test.csv"
    path.write_text("试验时间单位：千小时,\n累计试验时间,状态\n1,失效\n2,失效\n3,失效\n", "utf-8")
    assert api.fit(path, "exponential").best.distribution.mean_value() == pytest.approx(2000)


@pytest.fixture
def updated(tmp_path):
    def update(*texts):
        for text in texts:
            (tmp_path / "Pump.csv").write_text("Item,Part no,Name,Price,MTBF\n" + text, "utf-8")
            convert(tmp_path / "Pump.csv", tmp_path / "Pump.sfma")
        return open_machine(tmp_path / "Pump.sfma")

    return update


BEFORE = "1,A,Head,,\n1.1,B,Bearing,5,1000\n1.2,M,Motor,9,1000\n"


def test_the_lives_of_new_parts_replace_that_of_their_assembly(updated):
    after = BEFORE.replace("9,1000", ",") + "1.2.1,R,Rotor,,2000\n1.2.2,T,Stator,,2000\n"
    opened = updated(BEFORE, after)
    assert mean_life(opened) == pytest.approx(500, rel=1e-4)
    assert opened.project.tree.by_code["1.2"].price == 9


def test_another_part_under_an_item_number_inherits_nothing(updated):
    pump = updated(BEFORE, BEFORE.replace("M,Motor,9,1000", "Z,Oil pump,,")).project.tree.by_code
    assert (pump["1.2"].name, pump["1.2"].life, pump["1.2"].price) == ("Oil pump", None, None)


def test_an_update_that_changes_nothing_writes_nothing(updated, tmp_path):
    updated(BEFORE, BEFORE)
    assert not list(tmp_path.glob("*.bak"))
