"""Small logs whose answers are worked out in the comments, and logs simulated from known lives."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from reliability_gui.engine.recurrent.trend import laplace
from reliability_gui.engine.work_orders.data_sets import (
    data_sets,
    life_data,
    repair_history,
    stored,
)
from reliability_gui.engine.work_orders.derive import derive
from reliability_gui.engine.work_orders.guesses import UnitFinder, with_guesses
from reliability_gui.engine.work_orders.words import words_of
from reliability_gui.model.life_data import FAILED
from reliability_gui.model.messages import InputError
from reliability_gui.model.project import Project
from reliability_gui.model.tree import Tree
from reliability_gui.model.unit import Unit
from reliability_gui.model.work_orders import Asset, Log, LogSetup, Order, UnitLink, Work

START = datetime(2020, 1, 1)
SEAL = Unit(id=3, code="1.10", level="part", name="Seal")
PUMP = Unit(id=2, code="1.1", level="action", name="Pump", run_time=50, children=(SEAL,))
BOLTS = Unit(id=4, code="2", level="part", name="Bolts", quantity=3)
BELT = Unit(id=5, code="3", level="part", name="Belt")
TREE = Tree(Unit(id=1, code="S", level="system", run_time=100, children=(PUMP, BOLTS, BELT)))
KINDS = dict(zip("fpimx", Work, strict=True))


def day(number):
    return (START + timedelta(number)).date()


def derived(*rows, **choices):
    """A row is a day, asset, unit and kind, and then position, meter, downtime and cost."""
    log = Log(tuple(Order(n, START + timedelta(r[0]), *r[1:]) for n, r in enumerate(rows, 2)))
    usual = {"kinds": KINDS, "hours_per_day": 10, "in_service": day(0), "until": day(100)}
    return derive(log, with_guesses(LogSetup(**usual | choices), log, TREE), TREE)


def sets_of(result):
    return data_sets(result, "log", TREE, LogSetup())


def record(result, name):
    return next(each for each in result.records if name in each.subject.title)


def lives(result, name):
    found = record(result, name).lives
    return sorted((round(life.time, 6), "SF"[life.failed], life.pieces) for life in found)


def test_failures_planned_replacements_and_survivors_in_the_units_own_hours():
    result = derived(
        (20, "A", "Seal", "f", "", None, 2, 100),
        (50, "A", "Seal", "p", "", None, 1, 40),
        (90, "A", "1.10", "f", "", None, 6, 300),
        (5, "B", "Belt", "x"),
        assets=(Asset(name="C", in_service=day(40), hours_per_day=20),),
    )
    # 5 h a day: A has 20, 30, 40 and 10 days, and B 100. C has 60 days at 10 h.
    expected = [(50, "S"), (100, "F"), (150, "S"), (200, "F"), (500, "S"), (600, "S")]
    assert [life[:2] for life in lives(result, "Seal")] == expected
    assert "without failure: C." in str(result.warnings[0])
    seal = record(result, "Seal")
    assert seal.histories == [("A", (100, 450), 500), ("B", (), 500), ("C", (), 600)]
    assert (seal.mean("downtime"), seal.mean("cost"), seal.mean("cost", False)) == (4, 200, 40)


def test_a_first_life_of_unknown_start_is_dropped_openly():
    rows = (20, "A", "Belt", "f"), (50, "A", "Belt", "f"), (30, "B", "Seal", "x")
    result = derived(*rows, (60, "C", "", "i"), in_service=None)
    assert lives(result, "Belt") == [(300, "F", 1), (400, "S", 1), (500, "S", 1)]
    assert record(result, "Belt").unknown_starts == 2
    assert "not known when" in str([str(remark.text) for remark in result.remarks])


def test_an_asset_does_not_age_before_its_installation():
    assert lives(derived((60, "A", "", "i"), (70, "A", "Belt", "f")), "Belt") == [
        (100, "F", 1),
        (300, "S", 1),
    ]


def test_a_new_assembly_has_new_parts():
    result = derived((20, "A", "Pump", "f"), (30, "A", "Seal", "f"))
    assert lives(result, "Seal") == [(50, "F", 1), (100, "S", 1), (350, "S", 1)]


def test_a_minimal_repair_keeps_the_age():
    found = record(derived((20, "A", "Belt", "m"), (50, "A", "Belt", "f")), "Belt").lives
    assert [(life.entry, life.time, life.failed) for life in found] == [
        (0, 200, True),
        (200, 500, True),
        (0, 500, False),
    ]


def test_several_pieces():
    rows = (20, "A", "Bolts", "f"), (50, "A", "Bolts", "f")
    unknown = derived(*rows)
    assert list(sets_of(unknown)) == ["history/unit:1", "history/unit:4", "rate/unit:4"]
    assert "failures: 2; piece-hours: 3,000" in sets_of(unknown)["rate/unit:4"].notes
    assert "which of the 3 pieces" in str(record(unknown, "Bolts").untraceable)
    placed = derived((*rows[0], "left"), (*rows[1], "Left"), (60, "A", "Bolts", "p", "全部"))
    expected = [(100, "S", 1), (200, "F", 1), (300, "F", 1), (400, "S", 1), (400, "S", 2)]
    assert lives(placed, "Bolts") == [*expected, (600, "S", 2)]
    sets = derived(*rows, units={"bolts": UnitLink(unit_id=4, whole_set=True)})
    expected = [(200, "F", 1), (200, "S", 2), (300, "F", 1), (300, "S", 2), (500, "S", 3)]
    assert lives(sets, "Bolts") == expected
    assert not lives(derived((20, "A", "Belt", "f", "L"), (50, "A", "Belt", "f", "R")), "Belt")


def test_orders_of_one_day_count_each_and_lines_of_one_order_once():
    failure = (20, "A", "Belt", "f", "", None, 2, 10)
    result = derived((20, "A", "Belt", "p", "", None, 1, 5), failure, failure)
    belt = record(result, "Belt")
    assert lives(result, "Belt") == [(200, "F", 1), (800, "S", 1)]
    assert (belt.failures, belt.mean_life, belt.mean("cost"), result.left_out) == (2, 500, 10, ())
    lines = [
        (20, "A", part, "f", "", None, 2, 10, None, "WO7") for part in ("Belt", "Belt", "Seal")
    ]
    result = derived(*lines)
    assert [each.failures for each in (result.machine, *result.records)] == [1, 1, 1]
    assert (result.machine.mean("downtime"), result.machine.mean("cost")) == (2, 30)


def test_a_part_that_is_mostly_replaced_on_plan_gets_no_constant_rate():
    rows = (10, "A", "Belt", "f"), (40, "A", "Belt", "p")
    assert "planned replacements as in" in sets_of(derived(*rows))["rate/unit:5"].cautions[1]
    assert "rate/unit:5" not in sets_of(derived(*rows, (70, "A", "Belt", "p")))


def test_a_failure_on_the_first_day_counts():
    result = derived((0, "A", "Belt", "f"), (50, "A", "Belt", "f"))
    assert record(result, "Belt").histories == [("A", (5, 500), 1000)]


def test_own_spans_bias_neither_the_rate_nor_the_trend():
    """Machines come and go, and fail three times on average, once in 1,000 h."""
    random, rows = np.random.default_rng(8), []
    for asset in range(2000):
        start = random.uniform(0, 900)
        rows += [
            (d, str(asset), "Bolts", "f") for d in start + random.uniform(0, 300, random.poisson(3))
        ]
    result = derived(*rows, in_service=None, until=None)
    # Over many seeds the standard error is 66 h. With the last failures it would be 1,830 h.
    assert record(result, "Bolts").mean_life == pytest.approx(3000, abs=3 * 66)
    assert abs(laplace(repair_history(result.machine)).statistic) < 2.5
    assert "only mark where" in str(result.warnings[0])


def test_an_assets_own_dates_and_other_names():
    rows = (
        (20, "A", "Belt", "f"),
        (50, "Old A", "Belt", "f"),
        (30, "B", "Belt", "f"),
        (90, "B", "Belt", "f"),
    )
    assets = Asset(name="Old A", same_as="a"), Asset(name="B", since=day(10), until=day(60))
    result = derived(*rows, assets=assets, in_service=None, since=day(0))
    assert record(result, "Belt").histories == [("A", (200, 500), 1000), ("B", (200,), 500)]
    assert [remark.row for remark in result.left_out] == [5]
    with pytest.raises(InputError, match="before it begins"):
        derived(*rows, since=day(200))


def test_names_that_share_a_unit_share_its_failures():
    units = {"either": UnitLink(unit_id=3, others=(5,))}
    result = derived((20, "A", "Either", "f"), (50, "A", "Belt", "f"), units=units)
    sets = sets_of(result)
    # The seal runs for 500 h and the belt for 1,000 h.
    assert [list(sets[f"rate/unit:{each}"].data.time) for each in (3, 5)] == [[750], [750]]
    assert sets["history/unit:3+5"].unit_id is sets["history/unit:1"].unit_id is None


def test_an_unlinked_name_gets_data_sets_only_if_asked_or_if_it_had_them():
    rows = (20, "A", "Hose", "f"), (50, "A", "Hose", "f")
    assert not derived(*rows).records
    for choices in (
        {"units": {"hose": UnitLink(alone=True)}},
        {"data_sets": {"lives/name:hose": 4}},
    ):
        assert sets_of(derived(*rows, **choices))["lives/name:hose"].data.total(FAILED) == 2


def test_words_link_free_text():
    words = {"seal": 3, "pump": 2, "belt": 5, "皮带": 5, "皮带螺栓": 4}
    texts = [
        "PUMP SEALS leak",
        "resealed",
        "belt and seal",
        "更换皮带螺栓",
        "皮带断裂",
        "pump2 hot",
    ]
    rows = [
        (10 * n, "A", "", "f", *[""], *[None] * 4, "", "", "", text)
        for n, text in enumerate(texts, 1)
    ]
    result = derived(*rows, words={word: UnitLink(unit_id=unit) for word, unit in words.items()})
    assert [each and each.units[0].id for each in result.used.values()] == [3, None, None, 4, 5, 2]
    assert "several units (belt, seal)" in str([str(remark.text) for remark in result.remarks])


def test_shorter_words_are_offered_for_the_trees_names():
    parts = [
        Unit(id=n, level="part", name=name)
        for n, name in enumerate(["电机轴承6208", "Fan belt"], 2)
    ]
    words = words_of(Tree(Unit(id=1, level="system", children=parts)))
    assert (words["轴承"], words["电机轴承"], words["belt"]) == ((2,), (2,), (3,))


@pytest.mark.parametrize(
    "meters",
    [
        (80, 160, 240, 320, 400),
        (80, 160, None, 320, 400),
        (80, 160, 2400, 320, 400),
        (80, 160, 340, 320, 400),
        (80, 160, 24, 320, 400),
        (80, 160, 5, 85, 165),
        (80, 160, 240, 320, 40),
        (8000, 160, 240, 320, 400),
    ],
)
def test_missing_mistyped_and_reset_meters(meters):
    rows = [(10 * n, "A", "Belt", "f", "", meter) for n, meter in enumerate(meters, 1)]
    result = derived(*rows)
    assert lives(result, "Belt") == [(80, "F", 1)] * 5 + [(400, "S", 1)]
    assert len(result.remarks) == (meters != (80, 160, 240, 320, 400))


def test_readings_that_are_not_a_meter_are_refused():
    rows = [(n, "A", "Belt", "f", "", 900 * n) for n in range(1, 9)]
    with pytest.raises(InputError, match="not the machine's hour meter"):
        derived(*rows)
    assert lives(derived(*rows, use_meters=False), "Belt")[0] == (10, "F", 1)


def test_nothing_is_assumed():
    with pytest.raises(InputError, match="hours a day"):
        derived((20, "A", "Belt", "f"), hours_per_day=None)
    with pytest.raises(InputError, match="“Replacement”"):
        derived((20, "A", "Belt", "Replacement"))


def test_a_log_that_starts_late_is_doubted():
    rows = [(n, "A", "Belt", "f") for n in range(10, 100, 10)]
    assert not derived(*rows).warnings
    assert "no order between" in str(derived(*rows, in_service=date(2015, 1, 1)).warnings[0])
    assert "no longer counted" in str(derived(*rows, covered=(day(-50), day(5))).warnings[0])


def test_a_trend_stays_with_the_lives_and_repair_times_are_not_a_life():
    rows = [(n, "A", "Belt", "f", "", None, n / 10) for n in (60, 80, 88, 92, 95, 97, 98, 99)]
    sets = sets_of(derived(*rows))
    assert "more often" in sets["lives/unit:5"].notes
    assert (sets["repair/unit:5"].unit_id, sets["repair/unit:5"].holds_repair_times) == (5, True)
    assert not sets["lives/unit:5"].holds_repair_times
    late = sets_of(derived(*rows, in_service=date(2015, 1, 1)))["lives/unit:5"]
    assert any("no order between" in text for text in late.cautions)
    project, setup = stored(Project(machine=TREE.root), LogSetup(), sets)
    again, later = stored(project, setup, sets_of(derived(rows[0])))
    found = {key: again.field_data.find(number) for key, number in later.data_sets.items()}
    assert setup.data_sets.items() <= later.data_sets.items()
    assert found["lives/unit:5"].data.total(FAILED) == 1
    assert "did not update" in found["repair/unit:5"].notes
    assert again.fitting.of(found["rate/unit:5"].id).recipe.model == "exponential"


ROWS = st.tuples(
    st.integers(-5, 110),
    st.sampled_from("AB"),
    st.sampled_from(["Seal", "Pump", "Bolts", "Belt", "Other", "S", ""]),
    st.sampled_from(list(KINDS)),
    st.sampled_from(["", "", "1", "2", "all"]),
    st.none() | st.integers(0, 900),
)


@given(st.lists(ROWS, max_size=12), st.sampled_from([None, day(0)]), st.randoms())
def test_every_row_is_used_or_listed_in_any_order(rows, since, random):
    rows = [(1, "A", "Belt", "f", "", None), *rows]
    try:
        result = derived(*rows, in_service=since)
    except InputError as error:
        assert error.place.field == "use_meters"
        return
    listed = [remark.row for remark in result.left_out]
    assert sorted([*result.used, *listed]) == list(range(2, len(rows) + 2))
    assert all(len(each.data) for each in sets_of(result).values())
    random.shuffle(rows)
    shuffled = derived(*rows, in_service=since)
    assert lives(shuffled, "Belt") == lives(result, "Belt")
    assert sum(each.failures for each in result.records) <= result.machine.failures


def weibull_fit(data):
    """Maximum likelihood with suspensions and late entry, from the profile score."""
    time, entry = data.time / 1000, np.nan_to_num(data.entry, nan=1e-200) / 1000
    failed = data.count * (data.status == FAILED)

    def exposure(shape):
        return data.count @ (time**shape - entry**shape)

    def score(shape):
        slope = data.count @ (time**shape * np.log(time) - entry**shape * np.log(entry))
        return 1 / shape + failed @ np.log(time) / failed.sum() - slope / exposure(shape)

    shape = brentq(score, 0.3, 10)
    return shape, 1000 * (exposure(shape) / failed.sum()) ** (1 / shape)


@pytest.mark.parametrize(
    ("name", "duty", "positions", "metered", "known"),
    [("Seal", 0.5, [""], True, True), ("Bolts", 1, "abc", False, False)],
)
def test_a_fit_recovers_the_life_that_made_the_log(name, duty, positions, metered, known):
    random, rows = np.random.default_rng(4), []
    for asset in range(150):
        rate = random.uniform(6, 20) if metered else 10
        rows.append((1500, str(asset), "", "x", "", 1500 * rate if metered else None))
        for position in positions:
            born, age = (0 if known else -random.uniform(0, 3000)), 0
            while True:
                age = 1000 * ((age / 1000) ** 2.5 + random.exponential()) ** 0.4
                kind = "p" if age > 1200 else random.choice(["f", "m"], p=[0.7, 0.3])
                hours = born + min(age, 1200) / duty
                if hours > 1500 * rate:
                    break
                if hours > 0:
                    meter = hours if metered else None
                    rows.append((int(hours / rate), str(asset), name, str(kind), position, meter))
                if kind != "m":
                    born, age = hours, 0
    result = derived(*rows, in_service=day(0) if known else None, until=day(1500))
    shape, scale = weibull_fit(life_data(record(result, name)))
    # About three standard errors, with 1,500 failures or more.
    assert shape == pytest.approx(2.5, rel=0.06)
    assert scale == pytest.approx(1000, rel=0.03)


def test_near_matches_are_only_offered():
    finder = UnitFinder(TREE)
    names = "1.10", "1.1", "pump SEAL", "Seals", "Pump › Seal", "Pump › Belt", "Drive › Belt"
    assert list(map(finder.called, names)) == [[SEAL], [PUMP], [SEAL], [], [SEAL], [], [BELT]]
    assert finder.near("Seals")[0] is SEAL


def test_the_notes_say_when_the_hours_are_not_the_machines():
    found = derived(*((n, "A", "Belt", "f") for n in (10, 30, 60)))
    record = found.records[0]
    for duty, said in ((1.0, False), (0.895, True)):
        records = [replace(record, subject=record.subject._replace(duty=duty))]
        notes = sets_of(replace(found, records=records))["lives/unit:5"].notes
        assert ("own running hours: 89.5% of the machine's" in notes) == said
