import json
import math

import numpy as np
import pytest

from reliability_gui.engine.fitting.advice import shape_meaning
from reliability_gui.engine.fitting.censored import Rows, StandardNormal, location_scale
from reliability_gui.engine.fitting.likelihood import fit, fit_all, fit_stream
from reliability_gui.engine.fitting.newton import maximise
from reliability_gui.engine.fitting.result import MODELS, Fit, FitRefusedError, Refusal, ranked
from reliability_gui.files.life.tables import read_life_data
from reliability_gui.model.life_data import LifeData
from reliability_gui.model.messages import InputError
from reliability_gui.model.steps import finish
from tests.engine.fitting import careful

TWO_PARAMETERS = ("weibull", "lognormal", "normal", "gamma")
AWKWARD = (
    "early_failures_many_survivors",
    "only_failure_is_last",
    "bounds_far_beyond_data",
    "all_intervals_overlap",
    "left_censored_after_entry",
    "three_parameter_few_points",
    "failure_at_time_zero",
)


def expected(folder):
    return json.loads((folder / "expected.json").read_text(encoding="utf-8"))


def check(lives, references):
    for name, reference in references.items():
        if reference.get("outcome") == "refuse":
            refusal(lives, name)
            continue
        found = fit(lives, name)
        assert found.log_likelihood == pytest.approx(reference["loglik"], abs=1e-6)
        assert found.parameters == pytest.approx({k: reference[k] for k in found.parameters}, 1e-5)
        if "se" in reference:
            assert found.standard_errors == pytest.approx(reference["se"], rel=1e-4)


def refusal(lives, name):
    with pytest.raises(FitRefusedError) as raised:
        fit(lives, name)
    return raised.value.refusal


def test_reference_sets(shared_cases):
    cases = expected(shared_cases / "life")
    del cases["about"]
    for file, case in cases.items():
        check(read_life_data(shared_cases / "life" / file).data, case["mle"])


def test_published_three_parameter_fit(shared_cases):
    found = fit(read_life_data(shared_cases / "life" / "alloy_t7987.csv").data, "weibull3")
    reference = expected(shared_cases / "life")["alloy_t7987.csv"]["extra"]["weibull_3p"]
    assert found.log_likelihood == pytest.approx(reference["loglik"], abs=1e-6)
    assert found.parameters == pytest.approx({k: reference[k] for k in found.parameters}, 1e-5)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_sets(data, name):
    lives = read_life_data(data / "awkward" / f"{name}.csv").data
    check(lives, expected(data / "awkward")[f"{name}.csv"]["results"])
    assert isinstance(refusal(lives, "weibull3"), Refusal)


def test_a_failure_at_zero_is_named_and_stops_no_other_model(data):
    results = ranked(fit_all(read_life_data(data / "awkward" / "failure_at_time_zero.csv").data))
    assert [r.name for r in results if isinstance(r, Fit)] == ["exponential", "normal"]
    assert all(r.row == 2 and "Row 2" in str(r.reason) for r in results[2:])


def test_fixed_shape(data):
    found = fit(read_life_data(data / "awkward" / "only_failure_is_last.csv").data, "weibull", 2)
    assert found.parameters == pytest.approx({"shape": 2, "scale": 2198.7610148})
    assert found.standard_errors == pytest.approx({"shape": 0, "scale": 2198.7610148 / 2})
    assert found.aicc == pytest.approx(2 - 2 * found.log_likelihood + 4 / 4)


def test_no_failures_give_only_a_lower_bound():
    lives = LifeData([300, 500], "SS", entry=[None, 300])
    assert all("lower bound" in str(result.instead) for result in fit_all(lives))
    found = fit(lives, "weibull", 2)
    assert found.lower_bound and "Lower bound" in str(found.method)
    assert found.parameters["scale"] == pytest.approx(500)


@pytest.mark.parametrize(
    "lives",
    [
        LifeData([7, 7, 7]),
        LifeData([1, 2], "II", 5, [2, 3]),
        LifeData([0, 100], "IS", [3, 9], [100, None]),
        LifeData([0, 10, 0, 20], "ISIS", [5, 5, 2, 8], [10, None, 20, None]),
        LifeData([11, 11.1, 11.2, 11.5, 900], "FFFFS", entry=11),
        LifeData([0, 0, 10, 11], "IISS", 50, [10, 11, None, None], [None, None, 9, 10]),
    ],
    ids=["ties", "touching", "one inspection", "no rise", "late entry", "late survivors"],
)
def test_data_without_a_maximum(lives):
    for name in TWO_PARAMETERS:
        assert "exponential" in str(refusal(lives, name).instead)
    assert fit(lives, "exponential").parameters["rate"] > 0


@pytest.mark.parametrize(
    "lives", [LifeData(), LifeData([0, 0]), LifeData([0], "S"), LifeData([0, 0], "II", 1, [5, 9])]
)
def test_data_that_say_nothing(lives):
    assert all(isinstance(result, Refusal) for result in fit_all(lives))


@pytest.mark.parametrize(
    ("name", "shape"), [("beta", None), ("normal", 2), ("weibull", 0), ("weibull", math.nan)]
)
def test_bad_choices(name, shape):
    with pytest.raises(InputError) as raised:
        fit(LifeData([1, 2, 3]), name, shape)
    assert raised.value.place.field in ("distribution", "shape")


@pytest.mark.parametrize("seed", range(12))
def test_awkward_data_against_a_slow_search(seed):
    lives, name = careful.awkward_data(seed), TWO_PARAMETERS[seed % 4]
    (found,) = fit_all(lives, [name])
    if isinstance(found, Refusal):
        assert "search" not in str(found.reason) or (lives.entry > 0).any()
        return
    value = careful.log_likelihood(lives, name, found.parameters.values())
    assert found.log_likelihood == pytest.approx(value, abs=1e-6)
    assert found.log_likelihood > careful.best(lives, name)[0] - 1e-6


@pytest.mark.parametrize("factor", [1e-30, 3600, 1e30])
def test_time_unit_and_row_order_change_nothing(factor):
    rng = np.random.default_rng(2)
    time = 50 + 100 * rng.weibull(2.5, 80)
    lives = LifeData(time, "FFFS" * 20, entry=time * rng.uniform(0, 0.7, 80))
    other = lives.subset(rng.permutation(80)).scaled(factor)
    for one, two in zip(fit_all(lives), fit_all(other), strict=True):
        assert two.log_likelihood + 60 * math.log(factor) == pytest.approx(one.log_likelihood)
        assert two.distribution.quantile(0.1) / factor == pytest.approx(
            one.distribution.quantile(0.1)
        )


@pytest.mark.parametrize("name", ["gamma", "weibull3"])
def test_covariance_against_differences(name):
    lives = LifeData(50 + 100 * np.random.default_rng(2).weibull(2.5, 80), "FFFS" * 20)
    found = fit(lives, name)
    point = np.array(list(found.parameters.values()))
    steps = np.diag(1e-4 * point)

    def bend(one, two):
        corners = [(a * b, point + a * one + b * two) for a in (1, -1) for b in (1, -1)]
        family = found.distribution.family
        total = sum(sign * careful.log_likelihood(lives, family, at) for sign, at in corners)
        return total / (4 * one.sum() * two.sum())

    information = -np.array([[bend(one, two) for one in steps] for two in steps])
    assert np.array(found.covariance) == pytest.approx(np.linalg.inv(information), rel=1e-3)


def test_a_narrow_interval_is_a_failure():
    time = np.array([3.0, 5, 8, 13])
    for width in (1e-6, 1e-12):
        for name in TWO_PARAMETERS:
            narrow = fit(LifeData(time, "IIII", 1, time + width), name)
            assert narrow.parameters == pytest.approx(fit(LifeData(time), name).parameters, 1e-5)


def test_a_large_set_streams_to_its_exact_maximum():
    rng = np.random.default_rng(3)
    life, end = 200 + 1000 * rng.weibull(2, 4000), rng.uniform(0, 3000, 4000)
    lives = LifeData(np.minimum(life, end), (life > end).astype(int))
    snapshots = list(fit_stream(lives))
    assert snapshots[0] == () and len(snapshots) > 100
    assert len(snapshots[-1]) == len(MODELS) and snapshots[-1][0].name == "weibull3"
    for found in snapshots[-1]:
        point, family = np.array(list(found.parameters.values())), found.distribution.family
        assert found.log_likelihood == pytest.approx(
            careful.log_likelihood(lives, family, point), abs=1e-6
        )
        for step in np.vstack([np.diag(point), -np.diag(point)]) * 1e-5:
            assert careful.log_likelihood(lives, family, point + step) < found.log_likelihood


def test_the_core_fits_a_regression():
    x, y = np.arange(6.0), np.array([1.1, 2.9, 5.2, 6.8, 9.1, 10.7])
    rows = [Rows("exact", np.stack([-np.ones(6), -x, y]), np.ones(6))]
    found = finish(maximise(lambda p: location_scale(StandardNormal(), rows, p), np.ones(3)))
    assert found.point[1::-1] / found.point[2] == pytest.approx(np.polyfit(x, y, 1))


@pytest.mark.parametrize(
    ("shape", "size", "words"),
    [
        (3, 30, "Wear-out"),
        (0.5, 30, "Early failures"),
        (1, 300, "Chance failures"),
        (1.2, 8, "too few"),
        (9, 3, "too few"),
    ],
)
def test_what_the_shape_means(shape, size, words):
    time = (-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / shape)
    assert words in str(shape_meaning(fit(LifeData(time), "weibull")))
