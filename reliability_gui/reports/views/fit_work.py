"""What the Fit page works out on its job. No widget is touched here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reliability_gui.engine.fitting.bounds import Bounds, fisher_bounds, ratio_steps
from reliability_gui.engine.fitting.empirical import Estimate, Spans, estimating
from reliability_gui.engine.fitting.goodness import Goodness, goodness
from reliability_gui.engine.fitting.life_table import LifeTable, life_table
from reliability_gui.engine.fitting.likelihood import fit_stream
from reliability_gui.engine.fitting.newton import Steps
from reliability_gui.engine.fitting.ranks import Ranks, adjusted_ranks, has_ranks
from reliability_gui.engine.fitting.recipe import (
    Lives,
    chosen_fit,
    fit_by,
    history_beside,
    lives_of,
    pooled_note,
    pooled_pieces,
    recipe_for,
)
from reliability_gui.engine.fitting.result import MODELS, Fit, Refusal
from reliability_gui.engine.recurrent.trend import trend_warning
from reliability_gui.model.field_data import DataSet
from reliability_gui.model.fitting import BoundsKind, Recipe
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.messages import InputError, Message
from reliability_gui.model.project import Project
from reliability_gui.model.steps import showing

_MOST_POINTS = 1500
NO_SINGLE_LIVES = Message(
    "These data hold only the number of failures and the hours watched, so there are no lives to "
    "plot or to test, and they cannot show wear."
)


@dataclass(frozen=True)
class Question:
    """All that an answer depends on."""

    data: LifeData | RepairHistory
    recipe: Recipe
    confidence: float
    bounds: BoundsKind
    class_width: float | None
    history: RepairHistory | None = None  # of the same unit, which may show a trend
    pieces: int = 1  # whose failures the data pool
    is_rate: bool = False  # the data hold no single lives, to plot or to test

    @property
    def of_ranking(self) -> object:
        return self.data, self.recipe.without_zeros, self.recipe.shape, self.history, self.pieces

    @property
    def of_fit(self) -> object:
        return self.data, self.recipe


@dataclass(frozen=True)
class Underway:
    progress: float


@dataclass(frozen=True, eq=False)
class Answer:
    """It comes first without the empirical estimate, which can take longest."""

    question: Question
    lives: Lives
    ranking: tuple[Fit | Refusal, ...]
    chosen: Fit | Refusal
    bounds: Bounds | None
    last_age: float
    ranks: Ranks | None
    estimate: Estimate | None = None
    table: LifeTable | None = None
    trouble: InputError | None = None  # why there is no estimate, or no table

    @property
    def fit(self) -> Fit | None:
        return self.chosen if isinstance(self.chosen, Fit) else None

    @property
    def can_be_tested(self) -> bool:
        return self.fit is not None and not self.question.is_rate

    def of_model(self, name: str) -> Fit | Refusal:
        return next(each for each in self.ranking if each.name == name)


Snapshot = Underway | Answer


def question_for(project: Project, data_set: DataSet) -> Question:
    study = project.fitting
    asked = study.confidence, study.bounds, study.of(data_set.id).class_width
    beside = history_beside(project, data_set), pooled_pieces(project, data_set)
    return Question(data_set.data, recipe_for(project, data_set), *asked, *beside, data_set.is_rate)


def answers(question: Question, earlier: Answer | None) -> Iterator[Snapshot]:
    """Takes over from the `earlier` answer whatever the new question leaves the same."""
    recipe, known = question.recipe, None
    if earlier and earlier.question.of_ranking == question.of_ranking:
        lives, ranking, known = earlier.lives, earlier.ranking, earlier.estimate
    else:
        lives, ranking = lives_of(question.data, recipe.without_zeros), ()
        if not len(lives.data):
            raise InputError(Message("There are no lives to fit yet. Enter them on the Data page."))
        if question.history is not None and (trend := trend_warning(question.history)):
            lives = lives._replace(warnings=(trend, *lives.warnings))
        if question.pieces > 1:
            lives = lives._replace(warnings=(pooled_note(question.pieces), *lives.warnings))
        for ranking in fit_stream(lives.data, MODELS, recipe.shape):
            yield Underway(len(ranking) / (len(MODELS) + 1))
    chosen, waiting = chosen_fit(lives.data, ranking, recipe), Underway(1 - 1 / (len(MODELS) + 1))
    bounds = yield from showing(waiting, _bounds(lives.data, chosen, question))
    spans = Spans.of(lives.data)
    if question.is_rate:
        trouble = InputError(NO_SINGLE_LIVES)
        yield Answer(
            question, lives, ranking, chosen, bounds, 3 * spans.last_age, None, trouble=trouble
        )
        return
    ranks = adjusted_ranks(spans, _MOST_POINTS) if has_ranks(spans) else None
    answer = Answer(question, lives, ranking, chosen, bounds, spans.last_age, ranks, known)
    slow = spans.has_intervals and len(lives.data) > _MOST_POINTS
    yield (yield from showing(answer if slow else waiting, _empirical(answer)))


def verdicts(answer: Answer) -> Iterator[Goodness]:
    assert answer.fit is not None
    recipe = answer.question.recipe.changed(model=answer.fit.name)
    return goodness(answer.lives.data, answer.fit, lambda data: fit_by(data, recipe).distribution)


def _bounds(data: LifeData, chosen: Fit | Refusal, question: Question) -> Steps[Bounds | None]:
    if isinstance(chosen, Refusal) or chosen.covariance is None:
        return None
    if question.bounds == "fisher":
        return fisher_bounds(chosen, question.confidence)
    return (yield from ratio_steps(data, chosen, question.confidence))


def _empirical(answer: Answer) -> Steps[Answer]:
    data = answer.lives.data
    try:
        estimate = answer.estimate or (yield from estimating(data))
        answer = replace(answer, estimate=estimate)
        yield None
        return replace(answer, table=life_table(data, estimate, answer.question.class_width))
    except InputError as error:
        return replace(answer, trouble=error)
