import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from reliability_gui.files.examples import open_example
from reliability_gui.files.fmeca.columns import TEXTS
from reliability_gui.files.fmeca.marks import grade
from reliability_gui.files.fmeca.reader import read_worksheet
from reliability_gui.files.fmeca.writer import write_worksheet
from reliability_gui.files.tables.grid import Pasted, ReadOptions
from reliability_gui.model.edits import update_units
from reliability_gui.model.fmeca import RATINGS, FailureMode
from reliability_gui.model.messages import InputError
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit


def part(number, code, name, *children):
    return Unit(id=number, code=code, name=name, level="part", children=children)


BOX = part(2, "1.1", "轴箱", part(3, "1.11", "Bearing"), part(4, "11.1", "Seal"))
MOTOR = part(5, "2", "Motor", part(6, "2.1", "Bearing"))
BLANK = Project(machine=Unit(id=1, code="S", level="system", run_time=10, children=(BOX, MOTOR)))

GJB = """\
初始约定层次：列车|||任务：运营||审核：
约定层次：转向架
代码|产品或功能标志|故障模式|故障原因|故障影响|||严酷度类别|故障模式频数比α(%)|故障影响概率β
||||局部|高一层次|最终
(1)|(2)|(3)|(4)|(5)|(6)|(7)|(8)|(9)|(10)
1.11|Bearing|剥落|疲劳|振动|温升|停运|Ⅲ类|65|0.5
|||电蚀
||卡死|缺油|抱轴|燃轴|脱轨|灾难的|35|10%
1.1|轴箱|温升|轴承损伤||||Ⅱ|100|1
9.9|车钩|断裂
编制：
"""
GJB_MERGED = "A3:A4 B3:B4 C3:C4 D3:D4 E3:G3 H3:H4 I3:I4 J3:J4 A6:A8 B6:B8 C6:C7 H6:H7 I6:I7"
AIAG = """\
Potential Failure Mode and Effects Analysis
Item / Function|Potential Failure Mode|Potential Effect(s) of Failure|Sev|\
Potential Cause(s)/Mechanism(s) of Failure|Occur|Current Design Controls||Detec|R.P.N.|\
Recommended Action(s)|Action Results||||α
||||||Prevention|Detection||||Sev|Occ|Det|RPN
Seal|Leaks|Hot box|7|Wear|4|Renewal|Visual|3|84|Harder lip|7|2|3|42|1
||||Washing|2||Sample|8|100
"""
AIAG_MERGED = "A2:A3 B2:B3 D2:D3 G2:H2 L2:O2 A4:A5 B4:B5 C4:C5 D4:D5 P4:P5"


@pytest.fixture(params=["xlsx", "csv"])
def saved(request, tmp_path):
    """The form as a workbook with merged cells, and as Excel saves that as text."""

    def save(text, merged):
        rows = [line.split("|") for line in text.splitlines()]
        path, width = tmp_path / f"form.{request.param}", max(map(len, rows))
        if request.param == "csv":
            lines = (",".join(row + [""] * (width - len(row))) for row in rows)
            path.write_text("\n".join(lines), encoding="utf-8")
            return path
        book = Workbook()
        for row in rows:
            book.active.append([int(c) if c.isdigit() else c or None for c in row])
        for area in merged.split():
            book.active.merge_cells(area)
        book.create_sheet("Cover", 0).append(["Name", "Bogie"])
        book.save(path)
        return path

    return save


def pasted(text, project=BLANK, unit_id=None):
    return read_worksheet(Pasted(text.replace("|", "\t")), project, unit_id)


def said(imported):
    return " ".join(map(str, imported.warnings))


def fields(imported, unit_id, *names):
    return [tuple(getattr(m, n) for n in names) for m in imported.project.tree[unit_id].modes]


def test_a_gjb_form_is_read_linked_and_not_doubled(saved):
    path = saved(GJB, GJB_MERGED)
    options = ReadOptions(answers={"new-units": "leave-out"})
    imported = read_worksheet(path, BLANK, options=options)
    assert fields(imported, 3, "name", "cause", "local_effect", "next_mode", "end_effect") == [
        ("剥落", "疲劳\n电蚀", "振动", 1, "停运"),
        ("卡死", "缺油", "抱轴", None, "脱轨"),
    ]
    numbers = fields(imported, 3, "severity_class", "ratio", "effect_probability")
    assert numbers == [("III", 0.65, 0.5), ("I", 0.35, 0.1)]
    assert (imported.added, imported.left_out) == (3, (10, 11))
    assert "row 10: There is no unit “9.9 车钩”" in said(imported)
    again = read_worksheet(path, imported.project, options=options)
    assert (again.project, again.unchanged) == (imported.project, 3)


def test_an_aiag_form_keeps_the_ratings_of_each_cause(saved):
    imported = read_worksheet(saved(AIAG, AIAG_MERGED), BLANK)
    assert fields(
        imported, 4, "name", "cause", "detection_method", "rpn", "rpn_after", "ratio"
    ) == [
        ("Leaks", "Wear", "Visual", 84, 42, 0.5),
        ("Leaks", "Washing", "Sample", 112, None, 0.5),
    ]
    assert fields(imported, 4, "end_effect", "action") == [
        ("Hot box", "Harder lip"),
        ("Hot box", ""),
    ]
    assert "the product is used: 5." in said(imported)


def test_ratings_are_told_by_their_cells_and_their_order():
    imported = pasted("Unit|Mode|Severity|Detection|O|O\nSeal|Leaks|Critical|By eye|5|2")
    names = ("severity_class", "detection_method", "occurrence", "occurrence_after")
    assert fields(imported, 4, *names) == [("II", "By eye", 5, 2)]


def test_doubtful_units_are_asked_and_the_selection_settles_a_name():
    with pytest.raises(InputError, match=r"row 2.*could be") as caught:
        pasted("Code|Name|Mode\n|Bearing|A\n2|Seal|B\n1.1|轴箱|C")
    assert "different units" in str(*caught.value.others)
    assert "otherwise: 2 Motor" in said(pasted("Code|Name|Mode\n11.1|seal|C\n2|Engine|D"))
    assert fields(pasted("Name|Mode\nBearing|A", unit_id=5), 6, "name") == [("A",)]
    assert fields(pasted("Code|Mode\n1,11|A"), 3, "name") == [("A",)]
    assert fields(pasted("Mode|Cause\nA|B", unit_id=4), 4, "name") == [("A",)]


def test_a_second_import_changes_only_what_it_has():
    first = pasted("Code|Mode|Cause|S\n2|A|x|3\n2|A|y|4\n2|B|z|5").project
    second = pasted("Code|Mode|Cause|O\n2|A|y|9\n2|C||", first)
    assert fields(second, 5, "id", "name", "severity", "occurrence") == [
        (1, "A", 3, None),
        (2, "A", 4, 9),
        (3, "B", 5, None),
        (4, "C", None, None),
    ]


@pytest.mark.parametrize(
    ("header", "cell"), [("S", "11"), ("O", "2.5"), ("α", "120%"), ("严酷度类别", "I/II")]
)
def test_a_bad_value_is_refused_in_its_place(header, cell):
    with pytest.raises(InputError) as caught:
        pasted(f"Code|Mode|{header}\n2|A|{cell}")
    assert (caught.value.place.row, caught.value.place.column) == (2, header)


def test_column_numbers_are_skipped_also_out_of_order():
    imported = pasted("Code|Mode|α|Notes\n(1)|(4)|(2)|new\n2|A|1")
    assert (fields(imported, 5, "name"), imported.left_out) == ([("A",)], ())


def test_one_slip_does_not_make_a_column_percentages():
    with pytest.raises(InputError, match="row 4"):
        pasted("Code|Mode|α\n2|A|0.3\n2|B|0.35\n2|C|3.5")


@pytest.mark.parametrize(
    "text", ["Ⅱ", "ii", "2", "II类", "Category II", "Ⅱ（致命的）", "II Critical"]
)
def test_spellings_of_a_class(text):
    assert grade(text, "severity_class") == "II"


@pytest.mark.parametrize("key", ["gear-grinder", "rail-bogie"])
def test_an_example_comes_back_from_its_export(tmp_path, key):
    project = open_example(key).project
    write_worksheet(tmp_path / "w.xlsx", project.machine, {})
    bare = update_units(project, project.tree.units, modes=())
    assert read_worksheet(tmp_path / "w.xlsx", bare).project == project


def test_a_row_is_as_high_as_its_wrapped_text(tmp_path):
    modes = (FailureMode(id=1, name="Seizure"), FailureMode(id=2, name="轴承" * 20))
    write_worksheet(tmp_path / "w.xlsx", update_units(BLANK, [3], modes=modes).machine, {})
    rows = load_workbook(tmp_path / "w.xlsx").active.row_dimensions
    assert rows[6].height < 30
    assert rows[7].height > 4 * 12  # 80 columns of text in a column of 20


MODES = st.fixed_dictionaries(
    {key: st.text("a1=+-'%/ \n无\x02", max_size=5).map(str.strip) for key in TEXTS}
    | {key: st.none() | st.integers(1, 10) for key in RATINGS}
    | {key: st.none() | st.floats(0, 1) for key in ("ratio", "effect_probability")}
    | {"probability_level": st.sampled_from([None, *"ABCDE"])}
)


@settings(max_examples=15, deadline=None)
@given(st.lists(MODES, min_size=1, max_size=3))
def test_any_modes_come_back_and_no_text_is_a_formula(tmp_path_factory, drawn):
    modes = tuple(FailureMode(id=n, **mode) for n, mode in enumerate(drawn, 1))
    project, path = (
        update_units(BLANK, [3, 6], modes=modes),
        tmp_path_factory.mktemp("w") / "w.xlsx",
    )
    write_worksheet(path, project.machine, {})
    assert read_worksheet(path, BLANK).project == project
    assert all(cell.data_type != "f" for row in load_workbook(path).active for cell in row)
