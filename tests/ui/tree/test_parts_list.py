"""What a parts list brings: MTBFs, fixed reliabilities, part numbers and prices."""

from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.model.distributions import Exponential
from reliability_gui.reports.sections import hierarchy
from reliability_gui.reports.sections.scope import Scope
from reliability_gui.ui.tree.search import find_units
from tests.engine.systems.machines import machine, part

HOURS, MTBF, PART_NUMBER, PRICE = 1, 5, 6, 7


def open_parts(editor):
    editor.document.open(machine(part(code="A"), part(code="B"), part(code="C")))
    editor.select("A")
    return editor.inspector.form


def test_an_mtbf_is_an_exponential_life(editor, user):
    form = open_parts(editor)
    assert editor.view.isColumnHidden(MTBF)
    user.type(form["mtbf"], "30000")
    assert editor.unit("A").life == Exponential(1 / 30000)
    assert form["mtbf"].editor.text() == "30000"
    assert form["life"].editors["rate"].text() == "3.33333e-05"
    assert [editor.view.isColumnHidden(each) for each in (HOURS, MTBF)] == [True, False]
    assert editor.index("A", MTBF).data() == "30,000"
    user.choose(form["life"].family, "Exponential")
    assert editor.document.undo_stack.count() == 1
    user.type(form["mtbf"], "0")
    assert (form.error("mtbf"), editor.unit("A").mtbf) == ("Must be more than 0.", 30000)
    user.type(form["life"].editors["rate"], "0.002")
    assert form["mtbf"].editor.text() == "500"
    user.choose(form["life"].family, "Weibull")
    assert not form["mtbf"].editor.isVisible()
    editor.select("S")
    assert not form["mtbf"].editor.isVisible()
    editor.document.undo_stack.undo()
    user.type(form["mtbf"], "")
    assert editor.unit("A").life is None


def test_the_hours_come_back_to_be_typed(editor, user):
    user.type(open_parts(editor)["mtbf"], "30000")
    editor.select("B")
    editor.press("Shift+F2")
    editor.enter("40")
    assert (editor.unit("B").run_time, editor.view.isColumnHidden(HOURS)) == (40, False)


def test_a_fixed_reliability_gives_way_to_a_life(editor, user):
    form = open_parts(editor)
    user.type(form["reliability"], "95%")
    assert editor.index("A", 3).data() == "0.9500"
    user.type(form["mtbf"], "1000")
    assert editor.index("A", 3).data() == "0.9048"
    assert "The life counts." in editor.inspector.problems.text()


def test_part_numbers_and_prices(editor, user, tmp_path):
    form = open_parts(editor)
    editor.select("A B")
    user.type(form["part_number"], "6208-2RS")
    user.type(form["price"], "12345.5")
    document = editor.document
    assert find_units(document.tree, "6208-2rs") == [editor.unit(code).id for code in "AB"]
    assert editor.view.isColumnHidden(PRICE)
    editor.view.shown_columns.actions[PRICE].trigger()
    assert [editor.index(code, PRICE).data() for code in "BC"] == ["12,345.5", ""]
    write_project(path := tmp_path / "parts.sfma", document.project, document.view)
    opened = read_project(path)
    document.open(opened.project, path, opened.view)
    assert [editor.view.isColumnHidden(each) for each in (PART_NUMBER, PRICE)] == [True, False]
    _, table = hierarchy.items(Scope(document.project, document.project.machine))
    assert "6208-2RS" in repr(table)
    assert "12345.5" in repr(table)
