"""The inspector's fields: one for each field of a unit, and when each applies."""

from collections.abc import Callable

from reliability_gui.model.distributions import FAMILIES
from reliability_gui.model.maintenance import RepairEffect
from reliability_gui.model.messages import tr
from reliability_gui.model.unit import (
    ActionKind,
    AgeClass,
    CurveFamily,
    Level,
    PopulationStep,
    Unit,
)
from reliability_gui.ui.widgets.basics import label
from reliability_gui.ui.widgets.distribution_field import DistributionField
from reliability_gui.ui.widgets.fields import (
    CheckField,
    ChoiceField,
    Field,
    NotesField,
    NumberField,
    TextField,
)
from reliability_gui.ui.widgets.form import Section
from reliability_gui.ui.widgets.pairs_field import PairsField

_SHAPED = (CurveFamily.WEIBULL, CurveFamily.GAMMA)
_KIJIMA = (RepairEffect.KIJIMA_1, RepairEffect.KIJIMA_2)


class _Line(Field):
    """Tells of a value that is set on another page. It is only read."""

    wide = labels_itself = True

    def __init__(self, key: str, title: str, tip: str) -> None:
        self.editor = label(role="muted", wrap=True)
        super().__init__(key, title, tip, self.editor)

    def display(self, value: object) -> None:
        self.editor.setText(str(value or ""))


def _ages(unit: Unit) -> bool:
    return unit.level is Level.PART or unit.life is not None


def _fails(unit: Unit) -> bool:
    """A lowest unit without a life may still take its allocated curve."""
    return unit.life is not None or not unit.children


def _awaits_life(unit: Unit) -> bool:
    """An MTBF above other lives would count on top of them, and the system's is its target."""
    if unit.level is Level.SYSTEM and unit.children:
        return False
    return unit.life is None and not any(
        each.life or each.reliability for child in unit.children for each in child.walk()
    )


def _is_replaced(unit: Unit) -> bool:
    rules = (unit.replace_at, unit.replace_every, unit.opportunity_age)
    return _fails(unit) or any(rule is not None for rule in rules)


def _where(rule: Callable[[Unit], bool], *keys: str) -> dict[str, Callable[[Unit], bool]]:
    """Fields that apply by this rule, and wherever they hold a value."""

    def applies(key: str) -> Callable[[Unit], bool]:
        default = Unit.model_fields[key].default
        return lambda unit: rule(unit) or getattr(unit, key) != default

    return {key: applies(key) for key in keys}


# Fields that are not listed apply to every unit. One that holds a value never hides it, unless
# the value has no effect.
APPLIES: dict[str, Callable[[Unit], bool]] = {
    "level": lambda unit: unit.level is not Level.SYSTEM,
    "kind": lambda unit: unit.level is Level.ACTION,
    "quantity": lambda unit: unit.level is not Level.SYSTEM or unit.quantity != 1,
    "needs": lambda unit: (bool(unit.children) and not unit.network) or unit.needs is not None,
    "allocation_shape": lambda unit: unit.allocation_family in _SHAPED,
    "allocation_spread": lambda unit: unit.allocation_family not in _SHAPED,
    "mtbf": lambda unit: unit.mtbf is not None or _awaits_life(unit),
    **_where(_awaits_life, "reliability"),
    **_where(lambda unit: unit.level is not Level.SYSTEM, "part_number", "price"),
    "life_source": lambda unit: unit.life_source is not None,
    "characteristics": lambda unit: bool(unit.characteristics),
    "calculations": lambda unit: bool(unit.calculations),
    "replacement_life": lambda unit: _ages(unit) or unit.replacement_life is not None,
    "ages": lambda unit: _ages(unit) or bool(unit.ages),
    "population": lambda unit: _ages(unit) or bool(unit.population),
    **_where(lambda unit: unit.needs is not None, "standby"),
    **_where(_fails, "repair", "failure_cost", "repair_effect", "inspect_every"),
    **_where(lambda unit: unit.repair_effect in _KIJIMA, "age_kept"),
    **_where(lambda unit: bool(unit.inspect_every), "warning_time", "detection", "inspection_cost"),
    **_where(_is_replaced, "planned_repair", "planned_cost", "stock"),
    **_where(lambda unit: unit.stock is not None, "reorder_point", "lead_time"),
}


def unit_fields() -> list[Field | Section]:
    life = DistributionField(
        "life",
        tr("Life"),
        tr("Time to failure of one copy, in its own running hours."),
        blank=tr("Not given"),
    )
    notes = NotesField("notes", tr("Notes"), tr("Anything worth keeping. Search finds it."))
    return [
        *_identity(),
        *_structure(),
        _Line(
            "life_source",
            tr("Source of the life"),
            tr("Where this life came from. Editing the life ends the link to its data."),
        ),
        NumberField(
            "mtbf",
            tr("MTBF"),
            tr(
                "Mean time between failures of one copy, in its own running hours. Typing one "
                "gives the unit an exponential life, whose failure rate is constant."
            ),
            unit=tr("h"),
            optional=True,
            digits=8,
        ),
        life,
        NumberField(
            "reliability",
            tr("Fixed reliability"),
            tr(
                "Instead of a life: the chance that one copy works through one mission, such as "
                "0.95. It gives no mean life or curves, and is not simulated."
            ),
            share=True,
            optional=True,
        ),
        _Line(
            "characteristics",
            tr("Characteristics"),
            tr("What the unit must keep within limits. They count in its predicted reliability."),
        ),
        _Line(
            "calculations",
            tr("Calculations"),
            tr("Checks of machine elements that are saved on this unit."),
        ),
        *_purchase(),
        Section(tr("Allocation"), _allocation(), folded=True),
        Section(tr("Ages and replacements"), _ageing(), folded=True),
        Section(tr("Repair and cost"), _repair(), folded=True),
        Section(tr("Maintenance plan"), _plan(), folded=True),
        Section(tr("Spares"), _spares(), folded=True),
        notes,
    ]


def _identity() -> list[Field]:
    levels = [(level, level.label) for level in Level if level is not Level.SYSTEM]
    kinds = [(None, tr("Not given")), *((kind, kind.label) for kind in ActionKind)]
    return [
        TextField("name", tr("Name"), tr("What the unit is called.")),
        TextField("code", tr("Code"), tr("Unique in the machine. Any text will do.")),
        ChoiceField("level", tr("Level"), tr("Must be lower than the parent's level."), levels),
        ChoiceField("kind", tr("Movement"), tr("Whether the action turns or slides."), kinds),
    ]


def _purchase() -> list[Field]:
    number = tr("Its number in the parts list or the catalogue. Several units may share one.")
    return [
        TextField("part_number", tr("Part number"), number),
        _optional("price", tr("Price each"), tr("The price of one piece. Use one currency.")),
    ]


def _structure() -> list[Field]:
    return [
        NumberField(
            "run_time",
            tr("Run time"),
            tr("Hours that the unit runs in one mission. Empty is as long as its parent."),
            unit=tr("h"),
            optional=True,
        ),
        NumberField(
            "quantity",
            tr("Quantity"),
            tr("Identical copies in each copy of the parent."),
            whole=True,
            optional=True,
            blank=1,
        ),
        NumberField(
            "needs",
            tr("Children needed"),
            tr("How many of its children must work, copies counted. Empty is all of them."),
            placeholder=tr("all"),
            whole=True,
            optional=True,
        ),
        CheckField(
            "standby",
            tr("The others wait on standby"),
            tr("Children beyond those needed do not run or age until one of the others is out."),
        ),
    ]


def _allocation() -> list[Field]:
    return [
        ChoiceField(
            "allocation_family",
            tr("Curve"),
            tr("The kind of life curve on which allocation reads this unit."),
            [(family, FAMILIES[family].label) for family in CurveFamily],
        ),
        NumberField(
            "allocation_shape",
            tr("Shape"),
            tr(
                "Below 1: early failures. 1: random failures. Above 1: wear-out. For a part or "
                "the last action of a chain it changes the curve, but not the allocated value."
            ),
            placeholder="1",
            optional=True,
        ),
        NumberField(
            "allocation_spread",
            tr("Spread"),
            tr(
                "The standard deviation: in hours for a normal curve, and of the natural "
                "logarithm for a lognormal one."
            ),
            optional=True,
        ),
    ]


def _ageing() -> list[Field]:
    return [
        DistributionField(
            "replacement_life",
            tr("Life of replacements"),
            tr("For replacements that differ from the originals, such as remanufactured ones."),
            blank=tr("As the original"),
        ),
        PairsField(
            "ages",
            tr("Today's ages"),
            tr("How old the pieces are, in their own running hours. Those not listed are new."),
            AgeClass,
            [("age", tr("Age (h)")), ("count", tr("Pieces"))],
        ),
        PairsField(
            "population",
            tr("Population changes"),
            tr("From each time, in the machine's running hours, there are this many pieces."),
            PopulationStep,
            [("time", tr("From (h)")), ("quantity", tr("Pieces"))],
        ),
    ]


def _repair() -> list[Field]:
    return [
        _duration("repair", tr("Repair time"), tr("Hours out of service after a failure.")),
        _optional(
            "failure_cost",
            tr("Failure cost"),
            tr("The cost of one failure, without labour and downtime. Use one currency."),
        ),
        ChoiceField(
            "repair_effect",
            tr("After repair"),
            tr(
                "How old a repaired unit is. Kijima I takes back part of the ageing since the "
                "last repair, and Kijima II part of the whole age."
            ),
            [(effect, effect.label) for effect in RepairEffect],
        ),
        _optional(
            "age_kept",
            tr("Age kept (q)"),
            tr("The share of the age that a repair leaves: 0 is as good as new, 1 is minimal."),
            tr("0 to 1"),
        ),
    ]


def _plan() -> list[Field]:
    return [
        _hours(
            "replace_at",
            tr("Replace at"),
            tr("The running age of a planned replacement. Empty is to run until failure."),
            tr("no set age"),
        ),
        _hours(
            "replace_every",
            tr("Replace every"),
            tr(
                "Calendar hours between replacements, whatever the age. Units that are due "
                "together share one stop."
            ),
            tr("no set interval"),
        ),
        _hours(
            "opportunity_age",
            tr("In a stop, from age"),
            tr("From this running age, it is replaced when another unit stops the machine."),
            tr("never"),
        ),
        _hours(
            "inspect_every",
            tr("Inspect every"),
            tr("Calendar hours between inspections. A unit found to be failing is replaced."),
            tr("never"),
        ),
        _hours(
            "warning_time",
            tr("Warning time"),
            tr("The P-F interval: for how many of its running hours a coming failure shows."),
        ),
        NumberField(
            "detection",
            tr("Detection chance"),
            tr("The chance, from 0 to 1, that one inspection sees a warning that is there."),
            placeholder="1",
            share=True,
            optional=True,
        ),
        _optional("inspection_cost", tr("Inspection cost"), tr("For inspecting one piece once.")),
        _duration(
            "planned_repair",
            tr("Planned repair time"),
            tr("Hours out of service for a planned replacement."),
        ),
        _optional(
            "planned_cost",
            tr("Planned cost"),
            tr("The cost of one planned replacement, without labour and downtime."),
        ),
    ]


def _spares() -> list[Field]:
    return [
        NumberField(
            "stock",
            tr("Stock"),
            tr("Spares on the shelf at the start; orders fill it up to this. Empty is no limit."),
            placeholder=tr("always enough"),
            whole=True,
            optional=True,
        ),
        NumberField(
            "reorder_point",
            tr("Reorder point"),
            tr("An order goes out when the spares on the shelf and on order fall to this."),
            placeholder=tr("at each use"),
            whole=True,
            optional=True,
        ),
        _duration("lead_time", tr("Lead time"), tr("Calendar hours from an order to its arrival.")),
    ]


def _optional(key: str, title: str, tip: str, placeholder: str = "") -> Field:
    return NumberField(key, title, tip, placeholder=placeholder, optional=True)


def _hours(key: str, title: str, tip: str, placeholder: str = "") -> Field:
    return NumberField(key, title, tip, unit=tr("h"), placeholder=placeholder, optional=True)


def _duration(key: str, title: str, tip: str) -> Field:
    return DistributionField(key, title, tip, blank=tr("None"), preview=False)
