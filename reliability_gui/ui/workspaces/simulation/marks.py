"""A short mark of all that a simulation depends on, to tell whether a run still holds."""

from hashlib import blake2b

from reliability_gui.model.project import Project
from reliability_gui.model.unit import Unit

_DESCRIPTIVE = {"code", "name", "notes", "kind", "part_number", "price", "children"}
_OF_ALLOCATION = {"level", "allocation_family", "allocation_shape", "allocation_spread"}
_NOT_SIMULATED = {"modes", "calculations"}  # but an allocation may draw on them
# More histories only tighten a result, and the stock is read off the demand that it holds.
_NOT_INPUTS = {"histories", "precision", "service_level"}


class Marks:
    """An edit shares its untouched branches, so only the path to it is marked again."""

    def __init__(self) -> None:
        self._ignored: set[str] = set()
        self._known: dict[int, tuple[Unit, bytes]] = {}

    def of(self, project: Project, unit_id: int) -> str:
        study, tree = project.simulation, project.tree
        ignored = _DESCRIPTIVE | (set() if study.use_allocated else _OF_ALLOCATION | _NOT_SIMULATED)
        if study.start == "new":
            ignored.add("ages")
        if ignored != self._ignored or len(self._known) > 2 * len(tree):
            self._ignored, self._known = ignored, {}
        surroundings = (
            study.model_dump_json(exclude=_NOT_INPUTS),
            study.use_allocated and project.allocation.model_dump_json(),
            tree.run_times[unit_id],
            tree.root.run_time,
            any(above.life is not None for above in tree.ancestors(unit_id)),
            unit_id,
        )
        # An allocated curve depends on the unit's neighbours too.
        branch = self._branch(tree.root if study.use_allocated else tree[unit_id])
        return blake2b(repr(surroundings).encode() + branch, digest_size=12).hexdigest()

    def _branch(self, unit: Unit) -> bytes:
        known = self._known.get(unit.id)
        if known is None or known[0] is not unit:
            own = unit.model_dump_json(exclude=self._ignored, exclude_defaults=True).encode()
            # Calculations are not simulated, but a run warns of those that the prediction counts.
            own += b"!" * any(each.in_prediction for each in unit.calculations)
            below = b"".join(map(self._branch, unit.children))
            known = self._known[unit.id] = unit, blake2b(own + below, digest_size=12).digest()
        return known[1]
