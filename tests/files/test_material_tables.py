import pytest

from reliability_gui.files import material_tables as tables
from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted, ReadOptions
from reliability_gui.files.tables.reader import read_table
from reliability_gui.model.messages import InputError


def strengths(text):
    table = read_table(Pasted(text), tables.STRENGTH_SCHEMA)
    return tables.strength_sample(table), table.warnings


def outcomes(text, **options):
    table = read_table(Pasted(text), tables.STAIRCASE_SCHEMA, ReadOptions(**options))
    return [each.broke for each in tables.staircase(table).specimens]


@pytest.mark.parametrize("header", ["抗拉强度/GPa", "Strength [GPa]", "Rm GPa"])
def test_a_test_sheet_without_its_statistics(header):
    found, warnings = strengths(f"No;{header}\n1;1,25\n2;1,5\n平均值;1,375\nStd. dev.;0,18\n")
    assert ([each.stress for each in found.specimens], found.unit) == ([1.25, 1.5], "GPa")
    assert "4, 5" in str(warnings[-1])


@pytest.mark.parametrize("cell", ["-3", "0", "high"])
def test_a_bad_strength_is_placed(cell):
    with pytest.raises(InputError) as caught:
        strengths(f"strength\n500\n{cell}\n510\n")
    assert (caught.value.place.row, caught.value.place.column) == (3, "strength")


@pytest.mark.parametrize(
    "column",
    ["outcome Broke Run-out", "结果 断裂 越出", "result × ○", "runout 0 1", "failed yes no"],
)
def test_outcomes_in_their_spellings(column):
    assert outcomes("stress,{}\n500,{}\n480,{}".format(*column.split())) == [True, False]


@pytest.mark.parametrize("header", ["result", "runout (0 = yes)"])
def test_zero_and_one_are_not_guessed(header):
    text = f"stress,{header}\n500,1\n480,0"
    with pytest.raises(ChoiceNeededError):
        outcomes(text)
    assert outcomes(text, one_means="suspended") == [False, True]
    assert outcomes(text, words={"0": "broke"}) == [False, True]


def test_blank_strengths_are_left_out_but_an_empty_column_is_refused():
    found, warnings = strengths("no,strength (MPa)\n1,500\n2,n/a\n3,510\n")
    assert [each.stress for each in found.specimens] == [500, 510]
    assert str(warnings[-1]).endswith(": 3.")
    with pytest.raises(InputError, match="no values"):
        strengths("no,strength\n1,\n2,\n")
