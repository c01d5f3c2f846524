import math
import random
from itertools import product

import pytest

from reliability_gui import api
from reliability_gui.engine.ageing.rollup import roll_up
from reliability_gui.engine.fault_trees.generate import generate
from reliability_gui.engine.fault_trees.resolve_tops import solved_tops
from reliability_gui.engine.fmeca.criticality import criticality
from reliability_gui.engine.maintenance.units import advise
from reliability_gui.engine.simulation.subjects import select
from reliability_gui.engine.systems.curves import mean_life
from reliability_gui.engine.systems.importance import importances
from reliability_gui.engine.systems.prediction import predict
from reliability_gui.engine.systems.verdict import Status, judge
from reliability_gui.model.distributions import Exponential, Weibull
from reliability_gui.model.fmeca import FailureMode
from reliability_gui.model.messages import InputError
from reliability_gui.model.network import IN, OUT, Link, Network
from reliability_gui.model.problems import find_problems
from tests.engine.systems.brute_force import conducts, random_structure
from tests.engine.systems.machines import machine, part


def block(reliability, *children, **fields):
    return part(None, *children, reliability=reliability, **fields)


def bridge(run_time):
    a, b, c, d, e = blocks = [block(0.9) for _ in range(5)]
    pairs = (IN, a.id), (IN, b.id), (a.id, c.id), (b.id, d.id), (c.id, OUT), (d.id, OUT)
    pairs += (a.id, e.id), (b.id, e.id), (e.id, c.id), (e.id, d.id)
    network = Network(links=[Link(source=source, target=target) for source, target in pairs])
    return machine(*blocks, network=network, run_time=run_time)


def top_probability(project, hours=None):
    return solved_tops(project, [generate(project, 1)], hours)[0].probability


@pytest.mark.parametrize("hours", [None, 1, 5000])
def test_textbook_diagrams_with_any_run_time_or_none(hours):
    cases = [
        (machine(block(0.9), block(0.95), needs=1, run_time=hours), 0.995),
        (machine(block(0.9, quantity=3), needs=2, run_time=hours), 0.972),
        (machine(block(0.9, quantity=3), block(1), run_time=hours), 0.729),
        (bridge(hours), 0.97848),
    ]
    for project, known in cases:
        result = api.predict(project)
        assert (result.reliability, result.warnings) == (pytest.approx(known, rel=1e-12), ())
        assert top_probability(project) == pytest.approx(1 - known, rel=1e-9)
        assert judge(project).status is (Status.MEETS if known > 0.96 else Status.FALLS_SHORT)
        assert "–" not in str(judge(project).sentence)


def by_every_state(unit):
    """The reliability of one copy, from every count of working copies of each child."""
    below, total = [by_every_state(child) for child in unit.children], 0.0
    for counts in product(*(range(child.quantity + 1) for child in unit.children)):
        rows = list(zip(unit.children, below, counts, strict=True))
        if unit.network:
            works = conducts(unit, {child.id: n for child, _, n in rows})
        else:
            works = sum(counts) >= (unit.needs or sum(child.quantity for child in unit.children))
        total += works * math.prod(
            math.comb(c.quantity, n) * r**n * (1 - r) ** (c.quantity - n) for c, r, n in rows
        )
    return total * (unit.reliability or 1)


@pytest.mark.parametrize("seed", range(20))
def test_random_structures_against_every_state(seed):
    top, hazards = random_structure(random.Random(seed))

    def fixed(unit):
        own = math.exp(-hazards[unit.id]) if unit.id in hazards else None
        return unit.changed(reliability=own, children=tuple(map(fixed, unit.children)))

    project = machine(run_time=None).changed(machine=fixed(top).changed(level="system"))
    known = by_every_state(project.machine)
    assert predict(project).reliability == pytest.approx(known, rel=1e-10)
    tree = generate(project, project.machine.id)
    assert solved_tops(project, [tree], None)[0].probability == pytest.approx(1 - known, rel=1e-9)


def test_importance_of_the_bridge():
    found = predict(bridge(None))
    rows = importances(found.tree.root, found.hazards, found.own_hazards)
    assert [row.birnbaum for row in rows] == pytest.approx([0.1062] * 4 + [0.0162])


def test_beside_a_life_and_behind_one():
    project = machine(block(0.9, code="A"), part(Exponential(0.001), reliability=0.5, code="B"))
    assert predict(project).reliability == pytest.approx(0.9 * math.exp(-0.1))
    (problem,) = find_problems(project)
    assert (problem.field, str(problem.message)[-16:]) == ("reliability", "The life counts.")
    assert api.predict(project).curves("B").mttf == pytest.approx(1000)


def test_allocation_starts_from_it():
    project = machine(block(0.7, code="A"), block(0.8, code="B"), block(0.9, code="C"))
    result = api.allocate(project, target=0.65, method="minimum-effort")
    raised = math.sqrt(0.65 / 0.9)
    assert [result[code].reliability for code in "ABC"] == pytest.approx([raised, raised, 0.9])


def test_whatever_needs_time_names_the_units():
    valve = block(0.9, code="Valve", modes=[FailureMode(id=1, name="Sticks")])
    project = machine(valve, part(Weibull(2, 500)))
    with pytest.raises(InputError, match=r"no mean life.*Valve"):
        api.predict(project).curves()
    assert mean_life(project) is None
    with pytest.raises(InputError, match="Valve holds only for the system's run time of 100 h"):
        top_probability(project, 200)
    assert "Valve: A fixed reliability" in str(select(project, project.machine).warnings[0])
    with pytest.raises(InputError, match=r"cannot be simulated.*Valve"):
        select(project, valve)
    assert "Valve" in str(roll_up(project.tree, 1).warnings[0])
    assert "fixed reliability" in str(next(advise(project, 1, "cost")).kept)
    assert criticality(project)["Valve"].rate == pytest.approx(-math.log(0.9) / 100)
    untimed = criticality(machine(valve, run_time=None))["Valve"]
    assert (untimed.hazard, untimed.rate) == (pytest.approx(-math.log(0.9)), None)


def test_standby_is_not_guessed():
    found = predict(machine(block(0.9, code="Valve", quantity=2), needs=1, standby=True))
    assert found.reliability is None
    assert "switch standby off: Valve." in str(found.warnings[0])


def test_lives_without_a_run_time_have_curves_but_no_reliability():
    project = machine(part(Exponential(0.001), quantity=2), needs=1, run_time=None)
    result = api.predict(project)
    assert (result.reliability, judge(project).status) == (None, Status.UNKNOWN)
    assert result.curves().mttf == pytest.approx(1500)
    assert result.curves().reliability(1000) == pytest.approx(1 - (1 - math.exp(-1)) ** 2)
    assert top_probability(project, 1000) == pytest.approx((1 - math.exp(-1)) ** 2)
    with pytest.raises(InputError, match="mission time"):
        top_probability(project)


def test_a_share_of_an_unknown_run_time_is_not_guessed():
    timed = part(Exponential(0.001), run_time=5, code="Pump")
    project = machine(timed, part(Exponential(0.001)), run_time=None)
    assert predict(project)["Pump"].reliability == pytest.approx(math.exp(-0.005))
    with pytest.raises(InputError, match="what share of it these run: Pump"):
        api.predict(project).curves()
    with pytest.raises(InputError, match="Give the system a run time"):
        top_probability(project, 1000)
