"""The choices that hold for the whole log."""

from collections.abc import Callable
from datetime import date
from typing import Any

from reliability_gui.files.dates import parse_date
from reliability_gui.model.messages import tr
from reliability_gui.ui.widgets.fields import CheckField, ChoiceField, NumberField, TextField
from reliability_gui.ui.widgets.form import Form, Section


def read_day(text: str) -> date | None:
    return parse_date(text).date() if text.strip() else None


def _day_field(key: str, title: str, tip: str, placeholder: str) -> TextField:
    tip = "\n".join((tip, tr("Write it as 2024-03-05.")))
    return TextField(key, title, tip, placeholder=placeholder, parse=read_day)


def setup_form(apply: Callable[[str, Any], None]) -> Form:
    """Keyed by the fields of `LogSetup`, and by ``update``, ``adds`` and ``means``."""
    running = [
        ChoiceField(
            "use_meters",
            tr("Hours from"),
            tr("Each unit's hours are the machine's times the unit's share of the run time."),
            [(True, tr("Meter readings")), (False, tr("Dates"))],
        ),
        NumberField(
            "hours_per_day",
            tr("Running"),
            tr(
                "Averaged over all calendar days: two 8-hour shifts on five days a week are 11.4. "
                "With meters, it serves only for assets that have too few readings."
            ),
            unit=tr("h/day"),
            optional=True,
        ),
        NumberField(
            "hours_per_year",
            tr("or"),
            tr("The running hours in a year of 365 days, if you know those better."),
            unit=tr("h/year"),
            optional=True,
        ),
    ]
    watching = [
        ChoiceField(
            "watched",
            tr("Where no date is given"),
            tr(
                "A machine that came late or left early must not count as running without failure. "
                "Single machines get their own dates under Assets."
            ),
            [
                ("own", tr("Each from its first order to its last")),
                ("log", tr("All for the whole log")),
            ],
            wide=True,
        ),
        _day_field(
            "since",
            tr("Watched from"),
            tr("The log is complete since this date, for all the machines."),
            tr("first order"),
        ),
        _day_field(
            "until",
            tr("Watched until"),
            tr("The log is complete up to this date. Parts still running then are suspensions."),
            tr("last order"),
        ),
        _day_field(
            "in_service",
            tr("New on"),
            tr(
                "When the machines entered service with new parts and meters at 0. Give it only "
                "if the log is complete since then. Without it, first lives are left out."
            ),
            tr("not known"),
        ),
    ]
    importing = [
        CheckField(
            "update",
            tr("Update the last import's data sets"),
            tr("Replaces their rows and notes. Switch it off for the log of another fleet."),
        ),
        CheckField(
            "adds",
            tr("Keep the earlier orders"),
            tr("This log starts later than the last one. Its orders are added to those before it."),
        ),
        CheckField(
            "means",
            tr("Put means on the tree"),
            tr("Replaces the linked units' repair times and costs with the means under Result."),
        ),
    ]
    sections = [
        Section(tr("Running hours"), running),
        Section(tr("Watching"), watching),
        Section(tr("On import"), importing),
    ]
    return Form(sections, apply)
