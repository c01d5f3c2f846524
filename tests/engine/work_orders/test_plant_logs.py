"""The logs among the made-up plant files, from the file to the tree."""

from datetime import date

import pytest
from scipy import stats

from reliability_gui.engine.fitting.onto_tree import fitting_onto_tree
from reliability_gui.engine.recurrent.analysis import analyse
from reliability_gui.engine.systems.curves import mean_life
from reliability_gui.engine.work_orders.data_sets import data_sets, for_the_tree, stored
from reliability_gui.engine.work_orders.derive import derive
from reliability_gui.engine.work_orders.guesses import with_guesses
from reliability_gui.engine.work_orders.subjects import offering
from reliability_gui.files.logs.reader import read_log
from reliability_gui.files.machine import open_machine
from reliability_gui.files.tables.grid import ChoiceNeededError, ReadOptions
from reliability_gui.model.life_data import FAILED, REPAIR
from reliability_gui.model.steps import finish
from reliability_gui.model.work_orders import LogSetup, UnitLink

TWO_YEARS = {"hours_per_year": 4800, "since": date(2024, 1, 1), "until": date(2025, 12, 31)}


class Imported:
    def __init__(self, folder, number, options=None, machine="tree.csv", **choices):
        (path,) = folder.glob(f"{number}[-.]*" if number[0].isdigit() else f"{number}.xlsx")
        self.project = open_machine(folder / machine).project
        self.tree, self.log = self.project.tree, read_log(path, ReadOptions(**options or {}))
        setup = LogSetup(
            **choices if "hours_per_year" in choices else {"hours_per_day": 24, **choices}
        )
        self.setup = with_guesses(setup, self.log, self.tree)
        self.derived = derive(self.log, self.setup, self.tree)
        self.sets = data_sets(self.derived, path.name, self.tree, self.setup)

    def set(self, kind, name):
        (unit,) = (unit for unit in self.tree if unit.name == name)
        return self.sets[f"{kind}/unit:{unit.id}"]

    def failed(self, name):
        data = self.set("lives", name).data
        return sorted(data.time[data.status == FAILED])

    def fitted(self, everything=False):
        project, setup = stored(self.project, self.setup, self.sets)
        project = project.changed(work_orders=project.work_orders.changed(plant=setup))
        ids = [setup.data_sets[key] for key in for_the_tree(self.sets)]
        return finish(fitting_onto_tree(project, None if everything else ids)).project


@pytest.fixture
def plant(data):
    return lambda *what, **choices: Imported(data / "plant", *what, **choices)


def test_01a_each_asset_has_its_own_span(plant):
    imported = plant("01a")
    shape, _, scale = stats.weibull_min.fit(imported.failed("Seal"), floc=0)
    life = imported.fitted().tree.by_code["3"].life
    assert (life.shape, life.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert (round(life.shape, 2), round(life.scale)) == (9.43, 3211)
    assert "of their watching: P1." in str(plant("01a", watched="log").derived.warnings[0])


def test_01c_like_names_are_offered_for_merging(plant):
    with pytest.raises(ChoiceNeededError, match="P-101 = P101 = P 101"):
        plant("01c")
    merged = plant("01c", {"answers": {"like-assets": "merge"}})
    assert merged.failed("Seal") == [24 * days for days in (76, 79, 82, 87)]
    apart = plant("01c", {"answers": {"like-assets": "apart"}})
    assert len({order.asset for order in apart.log.orders}) == 3


@pytest.mark.parametrize(
    ("number", "hours"), [("03c", [1.5, 2]), ("09a", [3.5, 1]), ("14e", [3.5, 1])]
)
def test_downtimes_are_called_so(plant, number, hours):
    downtimes = plant(number).set("repair", "机械密封")
    assert list(downtimes.data.time) == hours
    assert downtimes.name.endswith("downtimes")
    assert "no repair times" in downtimes.cautions[0]


def test_09d_a_unit_of_measure_is_no_part(plant):
    assert [r.subject.title for r in plant("09d").derived.records] == ["3 Seal", "4 Bearing"]


def test_09e_a_kind_of_machine_is_no_asset(plant):
    assert plant("09e").failed("机械密封") == [5088, 5208]


@pytest.mark.parametrize(
    ("number", "words"),
    [
        ("11a", "“Failure finding”, “Emergency stop test”, “Oil leak”, “Repair after inspection”."),
        ("11b", "“点检发现异常后维修”, “小修”, “润滑不良”."),
    ],
)
def test_no_kind_is_guessed_from_one_word(plant, number, words):
    with pytest.raises(ChoiceNeededError, match=f"mean: {words}"):
        plant(number)


@pytest.mark.parametrize("options", [{}, {"words": {"CAN": "leave-out"}}])
def test_12b_cancelled_orders_are_no_failures(plant, options):
    imported = plant("12b", options)
    assert imported.failed("Seal") == [3864, 3912]
    assert [remark.row for remark in imported.derived.left_out] == [3, 5]


def test_12c_both_orders_of_a_day_count(plant):
    imported = plant("12c", since=date(2023, 1, 1))
    assert (imported.derived.records[0].failures, imported.derived.left_out) == (3, ())
    assert list(imported.set("repair", "Seal").data.time) == [2, 2, 3]
    assert (imported.set("history", "Seal").data.event == REPAIR).sum() == 3
    assert plant("12c").derived.machine.failures == 3


def test_14a_every_row_is_a_failure(plant):
    imported = plant("14a", since=date(2023, 1, 1), until=date(2023, 1, 31))
    assert list(imported.set("history", "机械密封").data.time) == [9 * 24, 30 * 24]
    assert "every row counts as a failure" in imported.set("history", "机械密封").notes
    assert plant("14a").derived.machine.failures == 1


def test_14b_rows_without_a_part_give_the_machines_history(plant):
    imported = plant("14b", since=date(2023, 1, 1), until=date(2023, 12, 31))
    history = imported.set("history", "Pump set")
    assert history.unit_id == imported.tree.root.id
    assert analyse(history.data).average_mtbf == 2 * 364 * 24 / 4
    assert list(plant("14b").set("history", "Pump set").data.time) == [1968, 7176, 7176]


def test_14c_words_are_offered_and_link_once_confirmed(plant):
    imported = plant("14c")
    offers = finish(offering(imported.log.orders, imported.setup, imported.tree))
    assert (offers.rows, imported.derived.records) == ({"seal": 3, "bearing": 1}, ())
    confirmed = plant("14c", words={"seal": UnitLink().to(offers.units["seal"])})
    assert confirmed.failed("Seal") == [1968, 3360]


def test_14f_only_what_is_linked_is_imported(plant):
    imported = plant("14f")
    names = ["Whole machine: repair history", "3 Seal: repair history", "3 Seal: lives"]
    assert [each.name for each in imported.sets.values()] == names
    assert "2,548 of 2,600" in str(imported.derived.warnings[0])


@pytest.mark.parametrize("name", ["lathe-faults", "lathe-faults-by-part"])
def test_the_lathes_log(plant, name):
    imported = plant(name, None, "lathe-parts.xlsx", **TWO_YEARS)
    machine, tree = imported.derived.machine, imported.tree
    assert (machine.failures, imported.derived.left_out) == (150, ())
    assert machine.mean("repair") == pytest.approx(2.135, abs=5e-4)
    assert analyse(
        imported.sets[f"history/unit:{tree.root.id}"].data
    ).average_mtbf == pytest.approx(512)
    assert 1 - 150 * machine.mean("downtime") / 76_800 == pytest.approx(0.9923, abs=1e-4)
    booked = [subject.units[0].id for subject in imported.derived.used.values()]
    below = [{unit.id for unit in subsystem.walk()} for subsystem in tree.root.children]
    assert [sum(each in ids for each in booked) for ids in below] == [67, 17, 30, 36]
    repairs = imported.sets[f"repair/unit:{tree.root.id}"]
    assert repairs.data.time.mean() == pytest.approx(machine.mean("repair"))


def test_subsystems_get_constant_rates_in_the_place_of_their_parts(plant):
    imported = plant("lathe-faults", None, "lathe-parts.xlsx", **TWO_YEARS)
    assert not any(key.startswith("lives/") for key in imported.sets)
    for everything in (False, True):
        assert mean_life(imported.fitted(everything)) == pytest.approx(512, rel=1e-4)


def test_the_parts_lives_count_each_failure_once(plant):
    imported = plant("lathe-faults-by-part", None, "lathe-parts.xlsx", **TWO_YEARS)
    rates = [each for key, each in imported.sets.items() if key.startswith("rate/")]
    copies = imported.tree.copies
    assert sum(copies(each.unit_id) / each.data.time[0] for each in rates) == pytest.approx(1 / 512)
    tree = imported.fitted(everything=True).tree
    lives = {name: [u.life.rate for u in tree if u.name == name] for name in ("密封圈", "直线导轨")}
    assert lives["密封圈"] == pytest.approx([20 / 4 / 76_800, 7 / 2 / 76_800], rel=1e-4)
    assert lives["直线导轨"] == pytest.approx([6 / 4 / 76_800] * 2, rel=1e-4)
    assert not any(unit.life for unit in tree if unit.children)


def test_each_logged_part_gets_a_life(plant):
    imported = plant("lathe-faults-by-part", None, "lathe-parts.xlsx", **TWO_YEARS)
    logged = {unit.id for record in imported.derived.records for unit in record.subject.units}
    project = imported.fitted()
    assert {unit.id for unit in project.tree if unit.life_source} == logged
    # The X servo motor and the gear motor never failed, and keep the parts list's MTBFs.
    assert mean_life(project) == pytest.approx(1 / (1 / 512 + 1 / 60_000 + 1 / 30_000), rel=1e-4)
