"""Checks of what ships beside the code, and of the files that the program writes."""

import struct
from pathlib import Path
from zipfile import ZipFile

from reliability_gui import api
from reliability_gui.files.examples import EXAMPLES, open_example
from reliability_gui.files.machine import open_machine, save_machine
from reliability_gui.files.manual import contents, follow
from reliability_gui.files.tables.reader import read_grid
from reliability_gui.files.tables.schema import Schema
from reliability_gui.files.translations import CHINESE, use_language
from reliability_gui.model.messages import tr
from reliability_gui.self_test.runner import Check, expect, require

_NAME = "磨齿机 Ø"  # in no one legacy code page


def examples(_: Path) -> None:
    for example in EXAMPLES:
        require(open_example(example.key).project.machine.children, f"{example.key} is empty")


def projects_and_tables(folder: Path) -> None:
    project = open_example("gear-grinder").project
    project = project.changed(machine=project.machine.changed(name=_NAME))
    for ending in (".sfma", ".csv", ".xlsx"):
        save_machine(path := folder / f"机床{ending}", project)
        read = open_machine(path).project
        require(read.machine.name == _NAME, f"{ending} changed a name to {read.machine.name}")
        expect(f"the number of units in {ending}", len(read.tree), len(project.tree))
        known = api.predict(project).reliability or 0
        expect(f"the reliability from {ending}", api.predict(read).reliability, known)


def other_workbooks(folder: Path) -> None:
    """The formats that are only read. Each file holds a name, and 820 beside it."""
    name = _NAME.encode("utf-16-le")
    records = (  # the start, a text, a number and the end of a sheet of Excel 97
        (0x809, struct.pack("<4H8x", 0x600, 0x10, 0, 1997)),
        (0x204, struct.pack("<4HB", 0, 0, 0, len(_NAME), 1) + name),
        (0x203, struct.pack("<3Hd", 0, 1, 0, 820)),
        (0x0A, b""),
    )
    book = (  # the start, a cell format, the place and name of the sheet, and the end
        (0x809, struct.pack("<4H8x", 0x600, 0x05, 0, 1997)),
        (0xE0, bytes(20)),
        (0x85, struct.pack("<I2x2Bc", 61, 1, 0, b"A")),
        (0x0A, b""),
    )
    (folder / "old.xls").write_bytes(
        b"".join(struct.pack("<2H", kind, len(body)) + body for kind, body in (*book, *records))
    )
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    with ZipFile(folder / "open.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><table:table><table:table-row>"
            f"<table:table-cell><text:p>{_NAME}</text:p></table:table-cell>"
            '<table:table-cell office:value-type="float" office:value="820"/>'
            "</table:table-row></table:table></office:document-content>",
        )
    (folder / "archive.xls").write_text(
        f"MIME-Version: 1.0\nContent-Type: text/html\n\n<table><tr><td>{_NAME}<td x:num=820>820",
        encoding="utf-8",
    )
    for file in ("old.xls", "open.ods", "archive.xls"):
        rows = read_grid(folder / file, Schema(())).rows
        require(rows == [[_NAME, 820]], f"{file} was read as {rows}")


def open_psa(folder: Path) -> None:
    events = "".join(
        f'<define-basic-event name="{name}"><float value="{chance}"/></define-basic-event>'
        for name, chance in (("a", 0.1), ("b", 0.2))
    )
    (path := folder / "tree.xml").write_text(
        '<opsa-mef><define-fault-tree name="tree"><define-gate name="top"><or>'
        '<basic-event name="a"/><basic-event name="b"/></or></define-gate>'
        f"{events}</define-fault-tree></opsa-mef>",
        encoding="utf-8",
    )
    expect("the probability", api.fault_tree(path).tops[0].probability, 1 - 0.9 * 0.8)


def reports(folder: Path) -> None:
    """In Chinese, which needs the font. M1 is allocated 0.9616."""
    project = open_example("gear-grinder").project
    for ending in (".html", ".pdf", ".xlsx"):
        api.report(project, folder / f"报告{ending}", sections=["allocation"], language=CHINESE)
    page, pdf = (folder / "报告.html").read_text("utf-8"), (folder / "报告.pdf").read_bytes()
    require("0.9616" in page and "可靠度" in page, "the web page lacks the allocation")
    require(pdf.startswith(b"%PDF") and b"/FontFile" in pdf, "the PDF has no text")
    # The map from its glyphs back to characters, by which a PDF is searched.
    require(b"<%X>" % ord("靠") in pdf, "the PDF has no Chinese")
    with ZipFile(folder / "报告.xlsx") as workbook:
        parts = map(workbook.read, workbook.namelist())
        require(any(b">M1" in part for part in parts), "the workbook lacks the units")


def translations(_: Path) -> None:
    use_language(CHINESE)
    require("可靠度" in tr("Reliability"), "the Chinese catalogue is incomplete")
    require(
        not open_example("gear-grinder").project.machine.name.isascii(), "an example is English"
    )


def manual(_: Path) -> None:
    require(contents(), "the manual has no pages")
    for page in contents():
        for link in page.links:
            require("://" in link or follow(page.path, link), f"{page.path.name} lacks {link}")


CHECKS: tuple[Check, ...] = (
    examples,
    projects_and_tables,
    other_workbooks,
    open_psa,
    reports,
    translations,
    manual,
)
