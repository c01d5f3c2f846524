import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_gui.files.examples import open_example
from reliability_gui.files.machine import open_machine, save_machine, units_from_text, units_to_text
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.machine.writer import COLUMNS
from reliability_gui.model.distributions import Fixed, Weibull
from reliability_gui.model.messages import InputError
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit


@pytest.fixture
def machine(tmp_path):
    def read(text):
        (tmp_path / "m.csv").write_text(text, "utf-8")
        return open_machine(tmp_path / "m.csv")

    return read


def said(warnings):
    return " ".join(map(str, warnings))


def test_every_field_of_a_unit_has_a_column_with_a_chinese_header():
    unwritten = {"id", "children", "life_source", "calculations", "modes"}
    assert set(COLUMNS) - {"parent"} == set(Unit.model_fields) - unwritten
    assert set(COLUMNS) <= set(MACHINE_SCHEMA.by_key)
    for column in MACHINE_SCHEMA.columns:
        assert not column.aliases[0].isascii()
        for header in (column.key, str(column.label), *column.aliases):
            assert MACHINE_SCHEMA.match(header) is column


@pytest.mark.parametrize("name", ["chinese-excel", "decimal-comma"])
def test_the_awkward_grinders_are_the_clean_one(data, name):
    def figures(path):
        opened = open_machine(data / path)
        assert opened.warnings == ()
        return [unit.changed(name="", children=()) for unit in opened.project.tree]

    assert figures(f"awkward/gear-grinder-{name}.csv") == figures("allocation/gear-grinder.csv")


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("key", ["gear-grinder", "scraper-conveyor", "rail-bogie"])
def test_the_examples_come_back_from_a_table(tmp_path, key, ending):
    def fields(project):
        unwritten = {"id": 1, "children": (), "life_source": None, "modes": (), "calculations": ()}
        return [(u.changed(**unwritten), len(u.children)) for u in project.tree]

    project = open_example(key).project
    warnings = save_machine(tmp_path / f"m{ending}", project)
    opened = open_machine(tmp_path / f"m{ending}")
    assert (fields(opened.project), opened.warnings) == (fields(project), ())
    assert "settings of the studies" in said(warnings)


TEXTS = st.text("a1.,;=+-@'\" \n\t(元)", max_size=8).map(str.strip)
SIZES = st.floats(1e-9, 1e15) | st.sampled_from([1.125, 1500.0])


@given(TEXTS.filter(bool), TEXTS, SIZES, SIZES)
def test_any_unit_comes_back_from_the_clipboard(code, name, hours, shape):
    child = Unit(
        id=2, code="child", level="part", allocation_family="normal", allocation_spread=shape
    )
    unit = Unit(
        id=1,
        code=code,
        level="action",
        name=name,
        run_time=hours,
        life=Weibull(shape, hours),
        ages=[{"age": hours, "count": 3}],
        children=(child,),
    )
    assert units_from_text(units_to_text([unit]))[0] == (unit,)


def test_pasted_rows_whose_parent_is_absent_are_tops():
    tops, _ = units_from_text("编号\t上级\t层级\nP\tA\t零件\nA\tM9\t元动作\nB\t\t元动作\n")
    assert [[unit.code for unit in top.walk()] for top in tops] == [["A", "P"], ["B"]]


def test_blank_and_repeated_codes_keep_their_places(tmp_path):
    parts = [
        Unit(id=n, code=code, level="part")
        for n, code in enumerate(["A", "A", "", "A~2", "1.10"], 2)
    ]
    warnings = save_machine(
        tmp_path / "m.csv", Project(machine=Unit(id=1, level="system", children=parts))
    )
    children = open_machine(tmp_path / "m.csv").project.machine.children
    assert [unit.code for unit in children] == ["A", "A~3", "~2", "A~2", "1.10"]
    assert "A~3" in said(warnings)
    assert "“1.10”" in said(warnings)


def test_rows_come_in_any_order_and_siblings_keep_theirs(machine):
    opened = machine(
        "code,parent,level\n1.10,s,Meta-action\n1.1,S,元动作\nS,-,SYSTEM\nDrawn in May,,\n"
    )
    assert [unit.code for unit in opened.project.tree] == ["S", "1.10", "1.1"]
    assert "were left out: 5" in said(opened.warnings)


def test_times_are_converted_to_hours(machine):
    opened = machine(
        "code,parent,level,run time/min,life (min),repair [s],ages (min),replace_at\n"
        "S,,system,90,weibull(shape=2, scale=600),1800,2@120,30 min\n"
    )
    unit = opened.project.machine
    assert (unit.run_time, unit.life, unit.repair) == (1.5, Weibull(2, 10), Fixed(0.5))
    assert (unit.ages[0].age, unit.replace_at) == (2, 0.5)
    assert "“life (min)” was converted to hours" in said(opened.warnings)


def test_numbers_in_a_distribution_follow_the_tables_decimal_mark(machine):
    opened = machine(
        "code;parent;level;run_time;life\nS;;system;0,5;weibull(shape=1.125; scale=2.000)\n"
    )
    assert opened.project.machine.life == Weibull(1.125, 2000)


def test_costs_may_have_a_currency_and_a_multiplier(machine):
    opened = machine('code,parent,level,故障费用(万元)\nS,,system,"¥1,200.50"\n')
    assert opened.project.machine.failure_cost == 12_005_000
    assert "万元" in said(opened.warnings)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,S,part,,\nA,S,part,,", "row 4, column “code”: The code “A” is already used in row 3"),
        ("1.1,S,part,,\n1.1,S,part,,", "Excel shortens"),
        ("A,X,part,,", "row 3, column “parent”: No row has the code “X”"),
        ("C,A,part,,\nA,B,part,,\nB,A,part,,", "row 4, column “parent”.*A → B → A"),
        ("A,A,part,,", "A → A"),
        ("A,,part,,", "row 3, column “parent”: “A” has no parent"),
        (",S,part,,", "row 3, column “code”"),
        ("A,S,,,", "row 3, column “level”: A value is needed"),
        ("A,S,gadget,,", "row 3, column “level”: Choose what these words mean: “gadget”"),
        ("A,S,part,,\nB,A,motion,,", "row 4, column “level”.*lower level"),
        ("A,S,part,2.5,", "row 3, column “Qty”: Must be a whole number"),
        ("A,S,part,1e300,", "row 3, column “Qty”"),
        ("A,S,part,,500", "row 3, column “life”: “500” is not a distribution"),
        ("0,S,part,,\n" + "".join(f"{n + 1},{n},part,,\n" for n in range(60)), "at most 50"),
    ],
    ids=range(14),
)
def test_a_bad_row_is_named_with_its_cause(machine, rows, words):
    with pytest.raises(InputError, match=rf"m\.csv.*{words}"):
        machine(f"code,parent,level,Qty,life\nS,,system,,\n{rows}\n")


def test_totals_and_words_for_blank_are_pointed_out(machine):
    opened = machine("code,parent,level,quantity\nS,,system,n/a\n合计,,,12\n")
    assert [unit.quantity for unit in opened.project.tree] == [1]
    assert "“n/a” was read as a blank" in said(opened.warnings)
    assert "were left out: 3" in said(opened.warnings)


def test_a_unit_in_a_header_is_never_passed_over(machine):
    header = "code,parent,level,allocation_family,allocation_spread (min),life ({})\n"
    row = "S,,system,normal,90,fixed(value=2)\n"
    unit = machine(header.format("distribution") + row).project.machine
    assert (unit.allocation_spread, unit.life) == (1.5, Fixed(2))
    assert machine(header.format("1000 h") + row).project.machine.life == Fixed(2000)
    with pytest.raises(InputError, match="one “day”"):
        machine(header.format("days") + row)


def test_a_synonym_gives_way_to_the_columns_own_name(machine):
    opened = machine("code,parent,level,count,quantity\nS,,system,,\nA,S,part,7,2\n")
    assert opened.project.tree.by_code["A"].quantity == 2
    assert "left out: “count”" in said(opened.warnings)
