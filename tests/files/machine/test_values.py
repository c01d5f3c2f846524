import math

import pytest
from openpyxl import load_workbook

from reliability_gui import api
from reliability_gui.files.machine import open_machine
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.model.distributions import Exponential, Gamma, Weibull
from reliability_gui.model.messages import InputError


def said(opened):
    return " ".join(map(str, opened.warnings))


@pytest.fixture
def part(parts):
    def read(headers, cells, **options):
        return parts(f"Name,{headers}|Seal,{cells}", **options).project.machine.children[0]

    return read


def test_the_lathe_has_its_prices_and_lives_and_a_mean_life_of_504_hours(cli, data):
    path = data / "plant/lathe-parts.xlsx"
    rows = list(load_workbook(path).active.iter_rows(min_row=4, values_only=True))
    by_hand = 1 / sum(row[5] / row[8] for row in rows if row[8])
    tree = open_machine(path).project.tree
    assert [(u.code, u.part_number, u.name, u.price, u.mtbf) for u in tree] == [
        (row[0], row[2], row[3], row[7], row[8]) for row in rows
    ]
    assert (len(tree), round(by_hand, 2)) == (57, 504.04)
    assert api.predict(path).curves().mttf == pytest.approx(by_hand, rel=1e-6)
    shares = cli("allocate", path, "--mtbf", 1500, "--method", "equal", "--json").json["units"]
    rates = (unit["quantity"] / unit["mtbf"] for unit in shares if unit["level"] == "part")
    assert 1 / sum(rates) == pytest.approx(1500)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("MTBF", "50000"),
        ("MTBF(h)", "50000"),
        ("MTTF [kh]", "50"),
        ("平均无故障时间/万小时", "5"),
        ("MTBF (×10³ h)", "50"),
        ("MTBF hours", "5万"),
        ("Mean life", "50000 h"),
        ("MTBF (years)", str(50000 / 8760)),
        ("failure_rate", "2e-5"),
        ("Failure rate (1/h)", "0.00002"),
        ("λ/h⁻¹", "2×10⁻⁵"),
        ("失效率λ(10⁻⁶/h)", "20"),
        ("失效率（×10-6/h）", "20"),
        ("失效率/(10^-6·h^-1)", "20"),
        ("故障率(次/百万小时)", "20"),
        ("故障率(次/千小时)", "0.02"),
        ("Failure rate (E-6/hr)", "20"),
        ("Failure rate per million hours", "20"),
        ("Failures per 10^6 hours", "20"),
        ("Failure rate [FPMH]", "20"),
        ("FPMH", "20"),
        ("Failure rate (FIT)", "20000"),
        ("FIT", "20000"),
        ("Failure rate FIT", "20000"),
        ("failure_rate_per_hour", "0.00002"),
        ("Failure rate", "20000 FIT"),
        ("Failure rate (%/1000 h)", "2"),
        ("Failure rate (per year)", "0.1752"),
        ("Failure rate (1/a)", "0.1752"),
        ("故障率(次/年)", "0.1752"),
        ("Failures per year", "0.1752"),
        ("Annual failure rate", "17.52%"),
    ],
)
def test_one_life_in_every_unit(part, header, cell):
    assert part(header, cell).life.rate == pytest.approx(2e-5, rel=1e-12)


def test_a_unit_may_stand_in_a_row_of_its_own(parts):
    opened = parts("Name,Qty,Failure rate,Price|,pcs,10^-6/h,万元|Seal,2,20,0.5")
    (seal,) = opened.project.machine.children
    assert (seal.quantity, seal.mtbf, seal.price) == (2, 50000, 5000)


def test_a_rate_without_a_unit_is_asked_about_unless_its_size_proves_it(part):
    with pytest.raises(ChoiceNeededError) as asked:
        part("Failure rate", "20")
    assert asked.value.pattern.startswith("failure-rate-unit=per-hour|")
    assert part("Failure rate", "20", answers={"failure-rate-unit": "fpmh"}).mtbf == 50000


def test_the_hours_of_a_year_are_stated_and_can_be_changed(parts, part):
    assert "“year” was taken as 8,760 h" in said(parts("Name,Failures per year|Seal,2"))
    assert part("Failures per year", "2", answers={"hours-per-year": "4800"}).mtbf == 2400
    with pytest.raises(ChoiceNeededError, match="one “cycle”"):
        part("MTBF (cycles)", "2000")


@pytest.mark.parametrize(
    ("headers", "cells", "life"),
    [
        ("Shape,Scale (h)", "2,900", Weibull(2, 900)),
        ("形状参数,尺度参数", "2,900", Weibull(2, 900)),
        ("形状参数β,特征寿命η(千小时)", "2,0.9", Weibull(2, 900)),
        ("Beta,Eta,γ", "2,900,100", Weibull(2, 900, 100)),
        ("Weibull β,Weibull η,MTBF", ",,500", Exponential(0.002)),
        ("寿命分布,β,η", "指数分布,,500", Exponential(0.002)),
        ("Distribution,Shape,Scale", "Gamma,2,50", Gamma(2, 50)),
        ("Life,MTBF", '"weibull(shape=2, scale=900)",10', Weibull(2, 900)),
    ],
)
def test_shape_and_scale(part, headers, cells, life):
    assert part(headers, cells).life == life


def test_a_shape_beside_an_mtbf_keeps_that_mean(part):
    assert part("Beta,MTBF", "2,1000").life.scale == pytest.approx(1000 / math.gamma(1.5))
    alone = part("形状参数,MTBF", "2,1000")
    assert (alone.allocation_shape, alone.mtbf) == (2, 1000)


def test_fixed_reliabilities_multiply(parts):
    project = parts("Block,Qty,Reliability|A,2,0.9|B,1,95%").project
    assert api.predict(project).reliability == pytest.approx(0.9**2 * 0.95)


def test_all_bad_cells_are_named_at_once(parts):
    rows = "A,soon,,|B,-5,,|C,1000,0.5,|D,,,2|E,1000,0.001,"
    with pytest.raises(InputError) as refusal:
        parts(f"Name,MTBF,Failure rate (1/h),Beta|{rows}")
    places = [(e.place.row, e.place.column) for e in (refusal.value, *refusal.value.others)]
    assert places == [(2, "MTBF"), (3, "MTBF"), (4, "Failure rate (1/h)"), (5, "Beta")]


def test_a_bare_life_is_not_taken_for_an_mtbf_unasked(part):
    with pytest.raises(ChoiceNeededError, match="L10"):
        part("设计寿命(h)", "20000")
    assert part("设计寿命(h)", "20000", answers={"bare-lives": "mtbf"}).mtbf == 20000


def test_an_assemblys_figure_never_counts_on_top_of_its_parts_unasked(parts):
    def mean_life(own, **answers):
        text = f"Level,Name,Qty,MTBF|0,Pump,1,|1,Drive,1,{own}|2,Motor,1,3000|2,Bearing,2,3000"
        return api.predict(parts(text, answers=answers).project).curves().mttf

    assert mean_life(1000) == pytest.approx(1000)
    with pytest.raises(ChoiceNeededError, match="rows 3"):
        mean_life(4000)
    found = [mean_life(4000, **{"assembly-lives": a}) for a in ("parts", "assembly", "both")]
    assert found == pytest.approx([1000, 4000, 800])


def test_quantities_under_an_unknown_header_are_not_passed_over(parts, outline):
    text = "Name,Stk,Rev,MTBF|A,1,1,900|B,4,2,900|C,1,1,900"
    with pytest.raises(ChoiceNeededError, match="“Stk” looks like one") as asked:
        parts(text)
    assert not asked.value.others
    assert outline(parts(text, columns={"Stk": "quantity"})) == "Pump(A B*4 C)"
    assert outline(parts(text, columns={"Stk": None})) == "Pump(A B C)"


def test_grease_and_hose_are_one_piece(parts, outline):
    opened = parts("名称,数量,单位|油脂,0.5,kg|油管,3,m|螺栓,8件,件|垫片,按需,")
    assert outline(opened) == "Pump(油脂 油管 螺栓*8 垫片)"
    text = "Name,Qty,MTBF|Option,0,900|Seal,1,900"
    with pytest.raises(ChoiceNeededError, match="no number of pieces"):
        parts(text)
    assert outline(parts(text, answers={"odd-quantities": "leave-out"})) == "Pump(Seal)"


def test_other_columns_can_be_kept_as_notes(part):
    headers, cells = "Maker,Finish,Remarks", "ACME,zinc,spare"
    assert part(headers, cells).notes == "spare"
    assert part(headers, cells, columns={"Maker": "notes"}).notes == "Maker: ACME\nspare"
    kept = part(headers, cells, answers={"other-columns": "notes"})
    assert kept.notes == "Maker: ACME\nFinish: zinc\nspare"


def test_only_allocation_guesses_a_mission_and_it_says_so(cli, data):
    path = data / "plant/13a-level-numbers.csv"
    assert open_machine(path).project.machine.run_time is None
    guessed = cli("allocate", path, "--target", 0.9, "--json")
    assert (guessed.json["units"][0]["run_time"], guessed.err.count("warning")) == (8, 1)
    assert "taken as 8 h" in guessed.err
    given = cli("allocate", path, "--target", 0.9, "--answer", "run-time=24", "--json")
    assert (given.json["units"][0]["run_time"], given.err) == (24, "")


def test_a_cells_format_reads_as_its_text_would(data, parts):
    with pytest.raises(InputError, match="“50%” is not a number"):
        open_machine(data / "plant/17a-run-time-as-percent.xlsx")
    with pytest.raises(InputError, match="“50%” is not a number"):
        parts("code,parent,level,run_time|S,,system,100|A,S,part,50%")
    formatted = open_machine(data / "plant/17b-formatted-as-days.xlsx")
    typed = parts("code,parent,level,lead_time|S,,system,|A,S,part,30 days")
    for opened in (formatted, typed):
        assert opened.project.tree.by_code["A"].lead_time.value == 720
