"""What a report is about, and the answers that several of its sections share."""

from dataclasses import dataclass, field

from reliability_gui.engine.allocation.methods import allocate_project
from reliability_gui.engine.allocation.result import Allocation
from reliability_gui.engine.systems.verdict import Verdict, judge
from reliability_gui.model.cached import cached_property
from reliability_gui.model.messages import InputError
from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit
from reliability_gui.reports.content import Tone


@dataclass(frozen=True)
class Finding:
    """What one study comes to, in a sentence or two, for the verdict to repeat."""

    study: str
    text: str
    tone: Tone = "plain"


@dataclass(eq=False)
class Scope:
    """`top` and all below it. `findings` grows as the sections are built."""

    project: Project
    top: Unit
    findings: list[Finding] = field(default_factory=list)
    caveat: str = ""  # that must stand beside the verdict itself
    warned: set[str] = field(default_factory=set)  # by the simulation, so not again for its plans

    def find(self, study: str, text: object, tone: Tone = "plain") -> None:
        self.findings.append(Finding(study, str(text), tone))

    @property
    def is_machine(self) -> bool:
        return self.top is self.project.machine

    @cached_property
    def units(self) -> list[Unit]:
        """In tree order."""
        return list(self.top.walk())

    @cached_property
    def depths(self) -> dict[int, int]:
        """Steps below the top, by unit id."""
        found = {self.top.id: 0}
        for unit in self.units:
            found.update((child.id, found[unit.id] + 1) for child in unit.children)
        return found

    def depth(self, unit: Unit) -> int:
        return self.depths[unit.id]

    def covers(self, unit_id: int | None) -> bool:
        """What belongs to no unit, or to a deleted one, is reported with the whole machine."""
        return self.is_machine or unit_id in self.depths

    @cached_property
    def allocation(self) -> Allocation:
        """Raises `InputError` where the target cannot be allocated."""
        return allocate_project(self.project, thorough=True)

    @cached_property
    def allocation_if_any(self) -> Allocation | None:
        try:
            return self.allocation
        except InputError:
            return None

    @cached_property
    def verdict(self) -> Verdict:
        """Raises `InputError` where the system's run time is 0."""
        return judge(self.project, self.allocation_if_any)
