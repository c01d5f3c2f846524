"""Putting the fits of many data sets on the tree in one step, so that each failure counts once."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from reliability_gui.engine.fitting.advice import TOO_FEW_FOR_A_SHAPE
from reliability_gui.engine.fitting.likelihood import fit_stream
from reliability_gui.engine.fitting.overlap import NO_LIFE, Overlap, has_life
from reliability_gui.engine.fitting.recipe import (
    UnitLife,
    chosen_fit,
    history_beside,
    lives_of,
    pooled_note,
    pooled_pieces,
    recipe_for,
    unit_life,
)
from reliability_gui.engine.fitting.result import MODELS, Fit, FitRefusedError, Refusal
from reliability_gui.engine.recurrent.trend import trend_warning
from reliability_gui.model.distributions import Distribution
from reliability_gui.model.edits import update_each
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.life_data import REPAIR, SUSPENDED, LifeData, RepairHistory
from reliability_gui.model.messages import InputError, Message, excerpt
from reliability_gui.model.project import Project
from reliability_gui.model.steps import showing
from reliability_gui.model.unit import Unit

TOO_FEW_FOR_A_SCALE = 3

_UNLINKED = Message("It is not linked to a unit. Choose one on the Data page.")
_UNTICKED = Message("Not ticked.")


class FitRow(NamedTuple):
    """One data set. `reason` says why its fit does not go on the tree, and is None if it does."""

    data_set: DataSet
    unit: Unit | None  # as it was before
    failures: int
    fitted: UnitLife | None = None
    reason: Message | None = None
    warnings: tuple[Message, ...] = ()
    below: tuple[Unit, ...] = ()  # the units whose lives it replaces
    uncounted: tuple[Unit, ...] = ()  # below it, with failures that are then in no life

    @property
    def used(self) -> bool:
        return self.reason is None

    @property
    def replaced(self) -> Distribution | None:
        """The unit's life or repair time before the fit."""
        if self.unit is None:
            return None
        return self.unit.repair if self.data_set.holds_repair_times else self.unit.life

    @property
    def target(self) -> tuple[int | None, bool]:
        """Rows with the same target compete for one field of one unit."""
        return self.data_set.unit_id, self.data_set.holds_repair_times


class Underway(NamedTuple):
    progress: float


@dataclass(frozen=True, eq=False)
class OntoTree:
    before: Project
    project: Project
    rows: tuple[FitRow, ...]  # lives, then repair times, each in tree order
    wanted: tuple[int, ...]  # ids of data sets; of two that exclude each other, the first is used

    def ticked(self, data_set_id: int, on: bool) -> "OntoTree":
        """The result with one data set put before all others, or with its unit left as it is."""
        rows = {row.data_set.id: row for row in self.rows}
        others = [each for each in self.wanted if rows[each].target != rows[data_set_id].target]
        first = [data_set_id] if on and rows[data_set_id].fitted else []
        return _placed(self.before, self.rows, first + others)


def fitting_onto_tree(
    project: Project, data_set_ids: Iterable[int] | None = None
) -> Generator[Underway, None, OntoTree]:
    """Fits these data sets, or all, each by its own fit settings as on the Fit page."""
    ids = None if data_set_ids is None else set(data_set_ids)
    places: dict[int | None, int] = {each: n for n, each in enumerate(project.tree.units)}
    chosen = [each for each in project.field_data.data_sets if ids is None or each.id in ids]
    chosen.sort(key=lambda each: (each.holds_repair_times, places.get(each.unit_id, len(places))))
    rows: list[FitRow] = []
    for data_set in chosen:
        rows.append(
            (yield from showing(Underway(len(rows) / len(chosen)), _row(project, data_set)))
        )

    def precedence(row: FitRow) -> tuple[bool, int, bool, bool, int]:
        """The latest import first; then assemblies, the data in use, lives, the most failures."""
        source = row.unit and row.unit.life_source
        in_use = bool(source and source.data_set_id == row.data_set.id)
        of_gaps = isinstance(row.data_set.data, RepairHistory)
        return (
            row.data_set.left_over,
            places[row.data_set.unit_id],
            not in_use,
            of_gaps,
            -row.failures,
        )

    passed_over = _beside_a_rate(project, chosen)
    usable = (row for row in rows if row.fitted and row.data_set.id not in passed_over)
    fitted = sorted(usable, key=precedence)
    return _placed(project, rows, [row.data_set.id for row in fitted])


def _beside_a_rate(project: Project, chosen: Sequence[DataSet]) -> set[int]:
    """An import gives a unit a constant rate where that says more than its lives and history."""
    current, found = {each.id for each in chosen if not each.left_over}, set()
    for setup in (project.work_orders.plant, project.work_orders.example):
        for key, number in setup.data_sets.items():
            kind, _, owner = key.partition("/")
            if kind in ("lives", "history") and setup.data_sets.get(f"rate/{owner}") in current:
                found.add(number)
    return found


def _row(project: Project, data_set: DataSet) -> Generator[object, None, FitRow]:
    yield None
    data, unit = data_set.data, project.tree.units.get(data_set.unit_id or 0)
    if isinstance(data, LifeData):
        row = FitRow(data_set, unit, data.total() - data.total(SUSPENDED))
    else:
        row = FitRow(data_set, unit, int((data.event == REPAIR).sum()))
    if unit is None:
        return row._replace(reason=_UNLINKED)
    if not row.failures:
        return row._replace(reason=Message("Nothing has failed, so there is nothing to fit."))
    recipe, pieces = recipe_for(project, data_set), pooled_pieces(project, data_set)
    lives = lives_of(data, recipe.without_zeros)
    ranking: tuple[Fit | Refusal, ...] = ()
    try:
        for ranking in fit_stream(lives.data, MODELS, recipe.shape):
            yield ranking
        fit = chosen_fit(lives.data, ranking, recipe)
        if isinstance(fit, Refusal):
            raise FitRefusedError(fit)
        if reason := _too_thin(fit, data_set):
            return row._replace(reason=reason)
        fitted = unit_life(data_set, recipe, fit, pieces)
    except InputError as error:
        return row._replace(reason=error.message)
    history = history_beside(project, data_set)
    trend = None if history is None else trend_warning(history)
    pooled = pooled_note(pieces) if pieces > 1 else None
    warnings: tuple[Message | None, ...] = (
        trend,
        pooled,
        *data_set.warnings,
        *lives.warnings,
        *fit.warnings,
    )
    warnings += data_set.import_warnings
    return row._replace(fitted=fitted, warnings=tuple(filter(None, warnings)))


def _too_thin(fit: Fit, data_set: DataSet) -> Message | None:
    """Leaving out the rates of units that seldom fail would keep only the bad news of a log."""
    count = fit.counts.failures
    least = TOO_FEW_FOR_A_SHAPE if fit.free_parameters > 1 else TOO_FEW_FOR_A_SCALE
    if count >= least or data_set.is_rate:
        return None
    if count >= TOO_FEW_FOR_A_SCALE:
        return Message(
            "A shape needs {least} values, and there are only {count}. On the Fit page, choose the "
            "exponential or fix the shape.",
            least=least,
            count=count,
        )
    if data_set.holds_repair_times:
        return Message("The repairs ({count}) are too few to fit.", count=count)
    return Message("The failures ({count}) are too few to fit.", count=count)


def _placed(project: Project, rows: Sequence[FitRow], wanted: Sequence[int]) -> OntoTree:
    by_id = {
        row.data_set.id: row._replace(reason=_UNTICKED, below=(), uncounted=())
        if row.fitted
        else row
        for row in rows
    }
    placing = _Placing(project)
    for each in wanted:
        by_id[each] = placing.placed(by_id[each])
    after = update_each(project, placing.changes) if placing.changes else project
    failed = {row.target for row in rows if row.failures}
    for key, row in by_id.items():
        if row.reason is _UNTICKED and (other := placing.taken.get(row.target)):
            reason = Message("The data set “{name}” is used instead.", name=excerpt(other.name))
            by_id[key] = row._replace(reason=reason)
        elif row.used and row.unit and not row.data_set.holds_repair_times:
            bare = (unit for unit in after.tree[row.unit.id].walk() if not has_life(unit))
            logged = (unit for unit in bare if placing.overlap.is_logged(unit, key))
            by_id[key] = row._replace(uncounted=tuple(u for u in logged if (u.id, False) in failed))
    return OntoTree(project, after, tuple(by_id.values()), tuple(wanted))


class _Placing:
    """Takes rows in order of precedence, and refuses those that would count a failure again."""

    def __init__(self, project: Project) -> None:
        self._project, self.overlap = project, Overlap(project)
        self.taken: dict[tuple[int | None, bool], DataSet] = {}
        self.changes: dict[int, dict[str, Any]] = {}

    def placed(self, row: FitRow) -> FitRow:
        assert row.unit and row.fitted
        unit, data_set = row.unit, row.data_set
        if row.target in self.taken:
            return row
        fields: dict[str, Any] = {"repair": row.fitted.life}
        if not data_set.holds_repair_times:
            if clash := next(self._clashes(unit, data_set.id), None):
                return row._replace(reason=clash)
            fields = {**NO_LIFE, **row.fitted._asdict()}
            row = row._replace(below=self.overlap.lives_below(unit, data_set.id))
        for each in row.below:
            self.changes.setdefault(each.id, {}).update(NO_LIFE)
        self.changes.setdefault(unit.id, {}).update(fields)
        self.taken[row.target] = data_set
        return row._replace(reason=None)

    def _clashes(self, unit: Unit, data_set_id: int) -> Iterator[Message]:
        overlap = self.overlap
        above = list(self._project.tree.ancestors(unit.id))
        for other in (*above, *unit.walk()):
            taken = self.taken.get((other.id, False))
            if taken and not overlap.are_apart(taken.id, data_set_id):
                yield Message(
                    "The fit of {unit} counts the same failures.", unit=excerpt(other.title)
                )
        covers = overlap.lives_above(unit, data_set_id)
        if cover := next((c for c in covers if "life" not in self.changes.get(c.id, ())), None):
            yield Message(
                "The life of {unit} above it already counts its failures. Remove that life first.",
                unit=excerpt(cover.title),
            )
