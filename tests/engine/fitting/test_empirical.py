import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability_gui.engine.fitting import empirical_turnbull
from reliability_gui.engine.fitting.empirical import Spans, estimate, turnbull
from reliability_gui.engine.fitting.life_table import life_table, reliable_life
from reliability_gui.files.life.tables import read_life_data
from reliability_gui.model.life_data import LifeData
from reliability_gui.model.messages import InputError, LimitError

ROWS = st.lists(
    st.tuples(st.integers(0, 6), st.integers(1, 6), st.sampled_from("FS"), st.integers(1, 4)),
    min_size=1,
    max_size=12,
)


def late(rows):
    entry, watched, status, count = zip(*rows, strict=True)
    return LifeData(np.add(entry, watched), status, count, entry=entry)


def test_kaplan_meier_and_its_bounds_are_scipys():
    rng = np.random.default_rng(1)
    time, count = rng.integers(1, 40, 60), rng.integers(1, 4, 60)
    suspended = (rng.random(60) < 0.4) | (time > 35)
    ours = estimate(LifeData(time, suspended.astype(int), count))
    peer = stats.ecdf(
        stats.CensoredData.right_censored(time.repeat(count), suspended.repeat(count))
    )
    assert ours.reliability == pytest.approx(peer.sf.evaluate(ours.upper), rel=1e-12)
    bounds = peer.sf.confidence_interval(0.9, method="log-log")
    for mine, theirs in zip(ours.bounds(0.9), (bounds.low, bounds.high), strict=True):
        assert mine == pytest.approx(theirs.evaluate(ours.upper), rel=1e-10)


@given(ROWS)
def test_late_entry_against_counting_and_against_turnbull(rows):
    data, expected = late(rows), [1.0]
    for age in range(1, int(data.time.max()) + 1):
        at_risk = sum(n for entry, span, _, n in rows if entry < age <= entry + span)
        failing = sum(n for entry, span, kind, n in rows if kind == "F" and entry + span == age)
        expected.append(expected[-1] * (1 - failing / (at_risk or 1)))
    for method in (estimate, turnbull):
        assert method(data).at(range(len(expected))) == pytest.approx(expected, abs=1e-7)


def test_what_late_entry_hides_is_said():
    def said(*arguments, **more):
        return " ".join(map(str, estimate(LifeData(*arguments, **more)).warnings))

    assert "before the age 5" in said([10, 20], entry=5)
    assert "falls to zero" in said([10, 50, 60], entry=[0, 20, 20])
    assert "between the ages 10 and 20" in said([10, 50, 60], "SFF", entry=[0, 20, 20])
    assert said([10, 50, 60], "SFF") == ""


def test_overlapping_intervals_put_everything_in_their_common_part(data):
    result = estimate(read_life_data(data / "awkward/all_intervals_overlap.csv").data)
    assert (*result.lower, *result.upper, *result.probability) == (260, 400, 1)
    np.testing.assert_equal(result.at([260, 300, 400, 900]), [1, np.nan, 0, 0])


def test_one_inspection_each_gives_the_pooled_shares():
    ages, failed, working = [10, 20, 30, 40], [1, 5, 3, 8], [9, 5, 7, 2]
    data = LifeData([0] * 4 + ages, "IIIISSSS", failed + working, ages + [None] * 4)
    assert 1 - estimate(data).at(ages) == pytest.approx([0.1, 0.4, 0.4, 0.8], abs=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_no_distribution_is_likelier_than_turnbulls(seed):
    """Against plain self-consistency with ghosts, on a grid of every age and half age."""
    rng = np.random.default_rng(seed)
    entry = rng.integers(0, 5, 60) * (rng.random(60) < 0.5)
    time, status = entry + rng.integers(1, 8, 60), rng.integers(0, 3, 60)
    upper = np.where(status == 2, time + rng.integers(1, 6, 60), np.nan)
    data, grid = LifeData(time, status, 1, upper, entry), np.arange(0.5, 20, 0.5)
    low, high, _, _ = (column[:, None] for column in Spans.of(data))
    inside, seen = (
        ((grid > low) | (low == high)) & (grid >= low) & (grid <= high),
        grid > entry[:, None],
    )
    mass = np.full(len(grid), 1 / len(grid))
    for _ in range(3000):
        mass = mass * ((1 / (inside @ mass)) @ inside + (1 / (seen @ mass)) @ ~seen)
        mass /= mass.sum()
    result, ours = estimate(data), np.zeros(len(grid))
    ours[np.searchsorted(grid, result.upper)] = result.probability
    ours[-1] += result.reliability[-1]
    mine, plain = (np.log((inside @ p) / (seen @ p)).sum() for p in (ours, mass))
    assert -1e-9 < mine - plain < 1e-2


def test_an_unconverged_estimate_is_not_shown(monkeypatch):
    monkeypatch.setattr(empirical_turnbull, "MOST_STEPS", 1)
    with pytest.raises(InputError, match="did not converge"):
        estimate(LifeData([0, 1, 2, 3, 1], "IIIIF", [3, 1, 4, 1, 5], [2, 3, 4, 5, None]))


def table_of(data, width=None):
    return life_table(data, estimate(data), width)


def test_the_life_table_follows_the_textbooks_equations():
    """100 parts on a test that ends at 300 h."""
    data = LifeData([50, 100, 150, 280, 300], "FFFFS", [6, 4, 18, 36, 36])
    table = table_of(data, 100)
    assert table.working.tolist() == [100, 90, 72]
    assert table.reliability == pytest.approx([90 / 100, 72 / 100, 36 / 100])
    assert table.density == pytest.approx(np.array([10, 18, 36]) / (100 * 100))
    assert table.hazard == pytest.approx([10 / 10_000, 18 / 9000, 36 / 7200])
    worked = [700 + 90 * 100, 3400 + 72 * 200, 3400 + 36 * 280 + 36 * 300]
    assert table.average_rate == pytest.approx(np.array([10, 28, 64]) / worked)
    assert table.mean_life == pytest.approx(worked[-1] / 64)
    lives = [reliable_life(estimate(data), r) for r in (0.9, 0.5, 0.1)]
    np.testing.assert_equal(lives, [100, 280, math.nan])


@given(ROWS, st.sampled_from([None, 0.3, 1, 5, 50]))
def test_the_life_table_accounts_for_every_part_and_hour(rows, width):
    data = late(rows)
    table = table_of(data, width)
    assert table.failures.sum() + table.suspensions.sum() == data.total()
    assert table.working[0] + table.entered.sum() == data.total()
    worked = sum(span * count for _, span, _, count in rows)
    assert table.average_rate[-1] == pytest.approx(data.total(0) / worked)


def test_inspections_set_the_classes_and_give_no_time_worked():
    table = table_of(LifeData([0, 10, 30], "IIS", [2, 4, 4], [10, 30, None]))
    assert (table.end.tolist(), table.failures.tolist()) == ([10, 30], [2, 4])
    assert table.hazard == pytest.approx([2 / 100, 4 / 160])
    assert math.isnan(table.mean_life)


def test_class_edges_are_the_decimals_that_were_meant():
    assert table_of(LifeData([0.9, 1.2]), 0.3).failures.tolist() == [0, 0, 1, 1]
    with pytest.raises(LimitError, match="1,000 classes"):
        table_of(LifeData([5000]), 1)
