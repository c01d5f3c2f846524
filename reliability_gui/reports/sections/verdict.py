"""The verdict: whether the target is met, by how much, what to improve, and what is open."""

import math
from collections.abc import Iterator

from reliability_gui.engine.allocation.result import format_reliability
from reliability_gui.engine.systems.gains import rank_gains
from reliability_gui.engine.systems.prediction import METHOD
from reliability_gui.engine.systems.verdict import Status, predicted_text
from reliability_gui.model.messages import excerpt, join_sentences, tr
from reliability_gui.model.numbers import format_number, format_percent
from reliability_gui.model.problems import Problem, find_problems
from reliability_gui.reports.content import (
    Block,
    Facts,
    Figure,
    Figures,
    Heading,
    Notice,
    Paragraph,
)
from reliability_gui.reports.sections.blocks import notices, table, tone_of, unit_column
from reliability_gui.reports.sections.scope import Scope
from reliability_gui.reports.sections.steps import Items, guarded
from reliability_gui.reports.views import standing
from reliability_gui.reports.views.parts import Column
from reliability_gui.reports.views.prediction import predicted_title
from reliability_gui.reports.views.standing import Standing

_MOST_GAINS = 5


def present(_scope: Scope) -> bool:
    return True


def items(scope: Scope) -> Items:
    findings = [Figure(each.study, each.text, tone=each.tone) for each in scope.findings]
    problems = _problems(scope)
    yield from guarded(scope, "", _judged(scope, len(problems)))
    if findings:
        yield Heading(tr("What the other studies show"), 2)
        yield Facts(findings)
    yield from _unknown(scope)
    yield from _listed_problems(scope, problems)
    if notes := scope.project.machine.notes.strip():
        yield Heading(tr("About this project"), 2)
        yield Paragraph(notes)


def _judged(scope: Scope, problems: int) -> Items:
    verdict, top = scope.verdict, scope.top
    value = verdict.prediction.units[top.id]
    stands, allowed = standing.standing_of(verdict, top.id), verdict.allocated_hazard(top.id)
    said = join_sentences(*standing.explanation(verdict, top.id))
    if scope.is_machine:
        stands, allowed = standing.machine_standing(verdict), verdict.target_hazard
        said = str(verdict.sentence)
    yield Notice(said, "warning" if stands is Standing.UNKNOWN else tone_of(stands.tone))
    yield _figures(scope, stands, allowed)
    if distance := _distance(value.least_hazard, allowed, value.hazard is not None):
        yield Paragraph(distance)
    yield Paragraph(
        join_sentences(METHOD, scope.is_machine and verdict.bound_note(top.id)), "muted"
    )
    if problems:
        count = format_number(problems)
        yield Notice(tr("Open problems: {count}. They are listed below.", count=count))
    if scope.caveat:
        yield Notice(scope.caveat)
    if not scope.is_machine:
        yield Paragraph(str(verdict.sentence))
    yield from _improvements(scope)


def _figures(scope: Scope, stands: Standing, allowed: float | None) -> Figures:
    verdict = scope.verdict
    value = verdict.prediction.units[scope.top.id]
    lower = verdict.lower_hazard(scope.top.id)
    found = [
        Figure(tr("Verdict"), str(stands.label), tone=tone_of(stands.tone)),
        Figure(
            predicted_title(value),
            predicted_text(value),
            "" if lower is None else f"≥ {format_reliability(lower)}",
            value=value.reliability,
        ),
        Figure(
            tr("Target") if scope.is_machine else tr("Allocated"),
            format_reliability(allowed),
            value=None if allowed is None else math.exp(-allowed),
        ),
    ]
    below = [verdict.statuses[unit.id] for unit in scope.units[1:]]
    if judged := len(below) - below.count(Status.UNKNOWN):
        short = below.count(Status.FALLS_SHORT)
        text = tr("{count} of {total}", count=format_number(short), total=format_number(judged))
        tone = tone_of("error" if short else "")
        found.append(Figure(tr("Units that fall short"), text, tone=tone, value=short))
    return Figures(found)


def _distance(hazard: float, allowed: float | None, known: bool) -> str:
    """By chances of failure, since 0.92 against 0.96 reads as close and is twice as bad."""
    if not allowed or not hazard:
        return ""
    chance, most = -math.expm1(-hazard), -math.expm1(-allowed)
    digits = next(
        (n for n in range(2, 12) if format_percent(chance, n) != format_percent(most, n)), 2
    )
    values = {"chance": format_percent(chance, digits), "allowed": format_percent(most, digits)}
    if chance <= most * (1 + 1e-9):
        text = tr(
            "The chance of a failure in one mission is {chance}, where {allowed} is allowed. "
            "It uses {share} of that allowance.",
            share=format_percent(chance / most, 2),
            **values,
        )
        return text if known else ""
    values["share"] = format_percent(1 - most / chance, 2)
    if known:
        return tr(
            "The chance of a failure in one mission is {chance}, where {allowed} is allowed. "
            "To get there, {share} of these failures must be prevented.",
            **values,
        )
    return tr(
        "The chance of a failure in one mission is at least {chance}, where {allowed} is allowed. "
        "To get there, at least {share} of these failures must be prevented.",
        **values,
    )


def _improvements(scope: Scope) -> Iterator[Block]:
    verdict, top = scope.verdict, scope.top
    gains = rank_gains(verdict.prediction, top.id)
    if gains and top.children:
        known = verdict.prediction.units[top.id].hazard is not None
        then = tr("Reliability if it never failed") if known else tr("At most, if it never failed")
        *columns, share, last = standing.ranking_columns(verdict)
        columns.append(Column(tr("Failures avoided"), share.value, share.spell))
        columns.append(Column(then, last.value, last.spell))
        note = tr(
            "Allocated and predicted are of one copy. The last two columns are for {unit}, if no "
            "copy of the listed unit failed by itself.",
            unit=excerpt(top.title),
        )
        if any(verdict.lower_hazard(gain.unit.id) is not None for gain in gains[:_MOST_GAINS]):
            note = join_sentences(note, columns[2].tip)
        if not known:
            note = join_sentences(
                note, tr("Units without a life are not ranked, and may matter more.")
            )
        first = tr(
            "The most is to be gained at {unit}: if it never failed, the chance of a failure "
            "would fall by {share}.",
            unit=excerpt(gains[0].unit.title),
            share=format_percent(gains[0].share, 2),
        )
        yield Heading(tr("What to improve"), 2)
        if known:
            yield Paragraph(first)
        yield table(tr("Most worth improving"), gains[:_MOST_GAINS], columns, note)
    if short := [u for u in scope.units[1:] if verdict.statuses[u.id] is Status.FALLS_SHORT]:
        ids = {unit.id for unit in short}
        lowest = [unit.title for unit in short if ids.isdisjoint(c.id for c in unit.children)]
        text = tr(
            "The lowest units that fall short of their allocation: {units}.", units=_listed(lowest)
        )
        yield Paragraph(text)


def _listed(titles: list[str], most: int = 20) -> str:
    names = "; ".join(map(excerpt, titles[:most]))
    if len(titles) <= most:
        return names
    return tr("{names} and {count} more", names=names, count=format_number(len(titles) - most))


def _unknown(scope: Scope) -> Iterator[Block]:
    if scope.project.machine.run_time == 0:
        return
    prediction, top = scope.verdict.prediction, scope.top
    lacking = [unit.title for unit in prediction.lacking(top.id)]
    # The first warning names a few of these, and stale lives are among the problems.
    warnings = prediction.warnings_of(top.id)[bool(lacking) :]
    if lacking or warnings:
        yield Heading(tr("What is unknown"), 2)
    if lacking and prediction.is_covered(top.id):
        yield Paragraph(tr("It has no prediction of its own. A life above it stands for it."))
    if lacking:
        yield Paragraph(
            tr(
                "Units without a life ({count}): {units}. They can only lower the prediction.",
                count=format_number(len(lacking)),
                units=_listed(lacking),
            )
        )
    yield from notices(warnings)


def _problems(scope: Scope) -> list[Problem]:
    project = scope.project
    found: list[Problem] = list(find_problems(project))
    if any(unit.calculations for unit in scope.units):
        from reliability_gui.engine.design.shortfalls import shortfalls

        found += shortfalls(project, scope.allocation_if_any)
    return [problem for problem in found if scope.covers(problem.unit_id)]


def _listed_problems(scope: Scope, problems: list[Problem]) -> Iterator[Block]:
    yield Heading(tr("Open problems"), 2)
    if not problems:
        yield Paragraph(tr("The checks of the inputs find no problem here."))
        return
    columns = [
        unit_column(lambda problem: scope.project.tree[problem.unit_id]),
        Column(tr("Problem"), lambda problem: problem.message, None),
    ]
    yield table(
        tr("Problems"), problems, columns, tr("Results that rest on these units are in doubt.")
    )
