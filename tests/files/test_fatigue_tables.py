import pytest

from reliability_gui.files.fatigue_tables import read_fatigue_tests
from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted, ReadOptions
from reliability_gui.model.messages import InputError


def read(text, **options):
    return read_fatigue_tests(Pasted(text), ReadOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        "stress,cycles,runout\n400,120000,0\n300,1e7,1",
        "Stress (MPa),Cycles to failure,Failed\n400,120000,yes\n300,1e7,no",
        "应力/MPa,寿命（万次）,结果\n400,12,断裂\n300,1000,越出",
        "S,N (×10³),Run-out\n400,120,\n300,10000,TRUE",
        "S,N (x1000),note\n400,120,broke\n300,10000,run-out",
        "stress,cycles\n400,120000\n300,>1e7",
        "stress,cycles\n400,1.2×10⁵\n300,1e7+",
        "应力,寿命\nMPa,万次\n400,12\n300,>1000\n平均值：,506",
        "stress,Kilocycles,Mode\n400,120,Surface\n300,10000,Censored",
        "stress;cycles;runout (0 = run-out)\n400;120000;1\n300;1e7;0",
        "stress,cycles,runout (1 = did not break)\n400,120000,0\n300,1e7,1\nTotal,2,",
    ],
)
def test_spellings(text):
    rows = [(s.stress, s.cycles, s.runout) for s in read(text).tests.specimens]
    assert rows == [(400, 120000, False), (300, 1e7, True)]


def test_the_header_gives_the_measure_and_the_unit():
    tests = read("Stress range [ksi],cycles\n40,1000").tests
    assert (tests.measure, tests.stress_unit) == ("range", "ksi")


@pytest.mark.parametrize("header", ["status", "flag"])
def test_an_ambiguous_one_is_asked_about(header):
    text = f"stress,cycles,{header}\n400,120000,1\n300,1e7,0"
    with pytest.raises(ChoiceNeededError):
        read(text)
    assert [s.runout for s in read(text, one_means="failed").tests.specimens] == [False, True]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("-4,100,0", "row 2, column “stress”: Must be more than 0"),
        ("400,0,0", "row 2, column “cycles”: Must be more than 0"),
        ("400,,0", "row 2, column “cycles”: A value is needed"),
        ("400,100,2", "row 2, column “runout”: Choose what these words mean: “2”"),
        ("400,>100,0", "row 2, column “runout”: The cycles are marked"),
    ],
)
def test_bad_cells_are_placed(row, cause):
    with pytest.raises(InputError, match=cause):
        read("stress,cycles,runout\n" + row)


def test_words_can_be_mapped_and_a_column_of_codes_is_not_passed_over():
    text = "stress,cycles,code\n400,120000,2\n300,1e7,1\n300,1e7,1"
    with pytest.raises(ChoiceNeededError):
        read(text)
    for words in ({"2": "broke"}, {"1": "run-out"}, {"C:2": "failed", "C:1": "suspended"}):
        assert [s.runout for s in read(text, words=words).tests.specimens] == [False, True, True]


def test_a_multiplier_of_the_stress_is_not_left_in_its_unit():
    tests = read("Stress (1000 psi),cycles\n40,1000").tests
    assert (tests.specimens[0].stress, tests.stress_unit) == (40_000, "psi")


def test_doubtful_lives():
    assert "mark them as run-outs" in str(read("S,N\n300,1e7\n280,1e7").warnings[-1])
    with pytest.raises(InputError, match="not a number of cycles"):
        read("stress,life (log10)\n400,5.1")
