"""Importing and exporting the FMECA worksheet."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from reliability_gui.engine.fmeca.criticality import METHOD, ItemCriticality, criticality
from reliability_gui.files.fmeca.reader import worksheet_steps
from reliability_gui.files.fmeca.schema import worksheet_schema
from reliability_gui.files.fmeca.writer import Figures, write_worksheet
from reliability_gui.model.fmeca import SeverityClass
from reliability_gui.model.messages import excerpt, tr
from reliability_gui.model.numbers import format_number
from reliability_gui.reports.views.worksheet import worksheet_summary, worksheet_table
from reliability_gui.ui.document import Document
from reliability_gui.ui.importing.dialog import ask_table
from reliability_gui.ui.importing.preview import Importer
from reliability_gui.ui.widgets.file_dialogs import complain, export


def worksheet_importer(document: Document) -> Importer:
    interpret = partial(worksheet_steps, document.project, document.current.id)
    return Importer(
        worksheet_schema(),
        interpret,
        worksheet_summary,
        columns=worksheet_table,
        tree=lambda worksheet: worksheet.project.machine,
    )


def import_worksheet(parent: QWidget, document: Document, path: Path | None = None) -> None:
    """Previews a worksheet and puts its modes on their units, as one undo step."""
    title = tr("Import an FMECA worksheet")
    if imported := ask_table(parent, title, worksheet_importer(document), path):
        document.edit(title, imported.project)
        document.status.emit(worksheet_summary(imported))


def export_worksheet(parent: QWidget, document: Document, unit_id: int) -> None:
    """Asks where, and writes the modes at and below the unit."""
    top, items = document.tree[unit_id], document.derived(criticality).under(unit_id)
    if not items:
        cause = tr("There are no failure modes at or below {unit}.", unit=excerpt(top.title))
        complain(parent, tr("Export"), cause)
        return
    notes = tr(
        "Machine: {machine}. Mission: {hours} h. {method} Cm and Cr count the pieces shown.",
        machine=excerpt(document.tree.root.title),
        hours=format_number(document.tree.root.run_time),
        method=METHOD,
    )

    def write(path: Path) -> None:
        write_worksheet(path, top, {item.unit.id: _figures(item) for item in items}, notes)
        document.status.emit(tr("Exported {name}.", name=path.name))

    export(parent, tr("FMECA {unit}", unit=top.title), {".xlsx": tr("Excel workbook")}, write)


def _figures(item: ItemCriticality) -> Figures:
    classes = (each for each in SeverityClass if each in item.by_class)
    cr = "\n".join(f"{each}: {format_number(item.by_class[each], 3)}" for each in classes)
    return Figures(
        {"rate": item.rate, "hours": item.run_time, "pieces": item.pieces, "cr": cr},
        {"cm": [each.criticality for each in item.modes]},
    )
