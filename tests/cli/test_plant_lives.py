"""The made-up life tables and repair histories of a plant, through the commands."""

import pytest
from scipy.stats import CensoredData, weibull_min


@pytest.fixture
def run(cli, data):
    def run(command, number, *options):
        (path,) = (data / "plant").glob(f"{number}-*")
        only = ("--distribution", "weibull") if command == "fit" else ()
        return cli(command, path, "--json", *only, *options)

    return run


def weibull(done):
    parameters = done.json["fits"][0]["parameters"]
    return parameters["shape"], parameters["scale"]


def independent(failed, suspended=()):
    shape, _, scale = weibull_min.fit(CensoredData(failed, right=suspended), floc=0)
    return pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("02a", (1.498, 3739)),
        ("02c", (1.970, 611.4)),
        ("03a", (2.114, 3932)),
        ("07a", (1.757, 3000)),
        ("07b", (1.097, 133_480)),
        ("08a", (1.208, 4986)),
        ("08c", (1.656, 1730)),
        ("08d", (1.608, 723.3)),
        ("12a", (3.638, 1602)),
        ("15a", (1.919, 45_344)),
    ],
)
def test_evident_tables_go_in_unaided(run, number, expected):
    assert weibull(run("fit", number)) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    "options",
    [
        "--word 2=failed",
        "--word 2=F --word 1=S",
        "--word 1=censored",
        "--word outcome:2=失效",
        "--column outcome=status --word 2=failed",
        "--one-means suspended",
    ],
)
def test_codes_are_asked_about(run, options):
    refused = run("fit", "07d")
    assert refused.code == 2 and '--word "2=' in refused.err and "--column" in refused.err
    assert weibull(run("fit", "07d", *options.split())) == pytest.approx((1.747, 554.1), rel=5e-4)


@pytest.mark.parametrize("options", [(), ("--word", "Replacement=repair")])
def test_the_only_word_beside_end_is_a_repair(run, options):
    found = run("recurrent", "07e", *options).json
    assert (found["repairs"], found["units"]) == (3, 2)


def test_date_serials_are_asked_about(run):
    refused = run("fit", "09b")
    assert refused.code == 2 and "2023-03-27" in refused.err and "--answer" in refused.err
    serials = [45012, 45130, 45244, 45371, 45500]
    dated = run("fit", "09b", "--answer", "numbers=dates", "--answer", "in-service=2023-01-01")
    assert weibull(dated) == independent([serial - 44927 for serial in serials])
    assert run("fit", "09b", "--answer", "numbers=lives").code == 0


def test_falling_times_are_asked_about(run):
    refused = run("recurrent", "09c")
    assert refused.code == 2 and '--answer "times=ages|gaps"' in refused.err
    for options in (("--answer", "times=gaps"), ("--column", "time=gap")):
        assert round(run("recurrent", "09c", *options).json["average_mtbf"]) == 511


def test_summary_rows_and_hidden_rows_are_named(run):
    assert "left out: 7, 8" in run("fit", "12a").err
    filtered = run("fit", "12d")
    assert "hidden" in filtered.err
    assert weibull(filtered) == pytest.approx((3.79, 1321), rel=2e-3)


def test_dates_in_and_out_of_service(run):
    refused = run("fit", "14d")
    assert refused.code == 2 and '--answer "until=DATE"' in refused.err
    done = run("fit", "14d", "--answer", "until=2023-05-20")
    assert (weibull(done), done.json["time_unit"]) == (independent([421, 704], [730]), "days")


@pytest.mark.parametrize("number", ["16a", "16b"])
def test_other_workbooks(run, number):
    assert weibull(run("fit", number))[0] == pytest.approx(1.581, rel=5e-4)
