import math

import numpy as np
import pytest
from scipy import optimize, stats

from reliability_gui.engine.fitting.bounds import (
    FISHER,
    LIKELIHOOD_RATIO,
    NO_FAILURES,
    fisher_bounds,
    lower_reliability,
    ratio_bounds,
)
from reliability_gui.engine.fitting.likelihood import fit
from reliability_gui.engine.fitting.result import MODELS
from reliability_gui.files.life.tables import read_life_data
from reliability_gui.model.distributions import FAMILIES
from reliability_gui.model.life_data import LifeData
from reliability_gui.model.messages import InputError
from tests.engine.fitting import careful

LIVES = LifeData([62, 71, 88, 95, 120, 133, 150, 180, 210, 140], "FFFFFFFFFS", entry=[30] * 10)


def ends(interval):
    return [interval.lower, interval.upper]


def test_fisher_bounds_far_beyond_the_data(data):
    found = fit(read_life_data(data / "awkward" / "bounds_far_beyond_data.csv").data, "weibull")
    interval = fisher_bounds(found, 0.95).reliability(1500)
    assert interval.estimate == pytest.approx(0.37371025551)
    assert math.log(interval.lower) == pytest.approx(math.log(2.5756589584e-73), rel=1e-4)
    assert interval.upper == pytest.approx(0.99422053989)
    stored = lower_reliability(found.distribution, found.covariance, 1500, 0.975)
    assert stored == pytest.approx(interval.lower, abs=0)


def test_shock_absorbers(shared_cases):
    """Bounds on a public data set, pinned to three figures."""
    lives = read_life_data(shared_cases / "life" / "shock_absorber.csv").data
    found = fit(lives, "weibull")
    ratio, fisher = ratio_bounds(lives, found, 0.95), fisher_bounds(found, 0.95)
    assert ends(ratio.b_life(0.1)) == pytest.approx([9400, 17300], abs=50)
    assert ends(fisher.b_life(0.1)) == pytest.approx([10200, 18100], abs=50)
    sigma = 1 / np.array(ends(ratio.parameters()["shape"]))
    assert sigma == pytest.approx([0.527, 0.210], abs=5e-4)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "normal", "gamma"])
def test_ratio_bounds_against_a_constrained_search(name):
    found = fit(LIVES, name)
    bounds = ratio_bounds(LIVES, found, 0.9)
    centre, root = np.array([*found.parameters.values()]), np.linalg.cholesky(found.covariance)
    floor = found.log_likelihood - stats.chi2.ppf(0.9, 1) / 2

    def extreme(measure, sign):
        inside = {
            "type": "ineq",
            "fun": lambda u: careful.log_likelihood(LIVES, name, centre + root @ u) - floor,
        }

        def value(u):
            return sign * math.log(measure(FAMILIES[name](*np.abs(centre + root @ u)).as_life()))

        end = optimize.minimize(value, [0, 0], constraints=inside, method="SLSQP", tol=1e-9)
        return math.exp(sign * end.fun)

    assert bounds.method == LIKELIHOOD_RATIO
    for interval, measure in (
        (bounds.b_life(0.1), lambda life: life.quantile(0.1)),
        (bounds.mean_life(), lambda life: life.mean_value()),
        (bounds.reliability(100), lambda life: life.sf(100)),
    ):
        assert interval.estimate == pytest.approx(measure(found.distribution.as_life()))
        assert ends(interval) == pytest.approx([extreme(measure, 1), extreme(measure, -1)], 1e-4)


def test_exponential_bounds_in_closed_form():
    lives = LifeData([10, 30, 60, 100], "FFFS")
    found, z = fit(lives, "exponential"), stats.norm.ppf(0.975)
    rate = fisher_bounds(found).parameters()["rate"]
    assert ends(rate) == pytest.approx(0.015 * np.exp(np.array([-z, z]) / math.sqrt(3)))
    for end in ends(ratio_bounds(lives, found).parameters()["rate"]):
        assert 3 * math.log(0.015 / end) - 3 + 200 * end == pytest.approx(z * z / 2)


@pytest.mark.parametrize("name", MODELS)
def test_bands_are_ordered_and_both_methods_meet_in_large_samples(name):
    time = 50 + 100 * np.random.default_rng(2).weibull(2.5, 80)
    lives = LifeData(time, "FFFS" * 20, 10_000)
    found = fit(lives, name)
    fisher, ratio = fisher_bounds(found, 0.9), ratio_bounds(lives, found, 0.9)
    assert ratio.method == (FISHER if name == "weibull3" else LIKELIHOOD_RATIO)
    for bounds in (fisher, ratio):
        estimate, lower, upper = bounds.reliability(np.append(0, np.geomspace(1e-6, 1e9, 200)))
        assert ((lower >= 0) & (lower <= estimate) & (estimate <= upper) & (upper <= 1)).all()
        assert lower[0] == 1
    for key, interval in fisher.parameters().items():
        width = 2 * 1.644854 * found.standard_errors[key]
        assert interval.upper - interval.lower == pytest.approx(width, rel=1e-3)
        assert ends(ratio.parameters()[key]) == pytest.approx(ends(interval), abs=width / 100)


def test_an_uncertain_threshold_is_not_certain_survival():
    found = fit(LifeData(50 + 100 * np.random.default_rng(2).weibull(2.5, 80)), "weibull3")
    estimate, lower, _ = fisher_bounds(found).reliability(0.99 * found.parameters["threshold"])
    assert estimate == 1 and 0.9 < lower < 0.9999


def test_one_side():
    found = fit(LIVES, "weibull")
    both = ratio_bounds(LIVES, found, 0.9).b_life(0.1)
    lower, upper = (ratio_bounds(LIVES, found, 0.95, side) for side in ("lower", "upper"))
    assert ends(lower.b_life(0.1)) == pytest.approx([both.lower, math.inf])
    assert ends(upper.b_life(0.1)) == pytest.approx([0, both.upper])
    assert lower.reliability(100).upper == 1


def test_bounds_are_open_where_the_data_set_no_limit():
    lives = LifeData([0, 10, 0, 20], "ISIS", [3, 7, 4, 6], [10, None, 20, None])
    bounds = ratio_bounds(lives, fit(lives, "weibull"))
    assert bounds.parameters()["shape"].lower == 0
    assert bounds.b_life(0.01).lower == 0 and bounds.b_life(0.01).upper < 10
    assert bounds.mean_life().upper == math.inf
    assert 0.3 < bounds.reliability(15).lower < bounds.reliability(15).upper < 0.9


def test_no_failures_agree_with_the_success_run():
    lives = LifeData([1000], "S", 22)
    found = fit(lives, "weibull", 2)
    bounds = ratio_bounds(lives, found, 0.9, "lower")
    assert bounds.method == NO_FAILURES
    assert ends(bounds.reliability(1000)) == pytest.approx([0.1 ** (1 / 22), 1])
    assert fisher_bounds(found).mean_life().upper == math.inf
    assert lower_reliability(found.distribution, found.covariance, 1000) < 0.1 ** (1 / 22)


@pytest.mark.parametrize("confidence", [0, 1, 95, math.nan])
def test_bad_confidence(confidence):
    with pytest.raises(InputError, match="confidence"):
        fisher_bounds(fit(LIVES, "weibull"), confidence)


def test_coverage():
    """90% bounds on R(t), with about 40 failures; the margins are three standard errors."""
    rng, fisher, ratio = np.random.default_rng(0), [], []
    for trial in range(400):
        life = rng.weibull(2, 60)
        lives = LifeData(np.minimum(life, 1.05), (life > 1.05).astype(int))
        found = fit(lives, "weibull")
        for hits, bounds in [(fisher, fisher_bounds(found, 0.9))] + (
            [(ratio, ratio_bounds(lives, found, 0.9))] if trial < 30 else []
        ):
            _, lower, upper = bounds.reliability(0.5)
            hits.append(lower < math.exp(-0.25) < upper)
    assert np.mean(fisher) == pytest.approx(0.9, abs=0.045)
    assert np.mean(ratio) == pytest.approx(np.mean(fisher[:30]), abs=0.05)
