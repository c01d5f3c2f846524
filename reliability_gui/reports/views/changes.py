"""What an update from a table changes, as the preview and the terminal show it."""

from collections.abc import Callable

from reliability_gui.files.machine.update import KINDS
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.reports.views.parts import Column


def change_columns(shortened: Callable[[str], str] = excerpt) -> list[Column]:
    """The values before and after are `shortened` to the room that there is."""
    return [
        Column(tr("Unit"), lambda change: excerpt(change.unit.title), None),
        Column(tr("What"), lambda c: c.label if c.kind == "changed" else KINDS[c.kind], None),
        Column(tr("Before"), lambda change: shortened(change.shown(change.before)), None),
        Column(tr("After"), lambda change: shortened(change.shown(change.after)), None),
    ]
