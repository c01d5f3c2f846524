import itertools
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication

from reliability_gui.files.examples import open_example
from reliability_gui.files.project_file import read_project, write_project
from reliability_gui.model.edits import set_field, update_units
from reliability_gui.model.project import Project, new_project
from reliability_gui.model.unit import Level, Unit
from reliability_gui.ui.document import Document
from reliability_gui.ui.workspaces.overview.layout import Folds, Layout
from reliability_gui.ui.workspaces.overview.page import OverviewPage
from reliability_gui.ui.workspaces.overview.view import MachineView


@pytest.fixture
def page(user, document):
    return user.show(OverviewPage(document))


def cards(page):
    return {card.unit.code: card for card in page.diagram.machine.layout.cards.values()}


def click(user, page, point, **more):
    user.click(page.diagram.viewport(), pos=page.diagram.to_view(point).toPoint(), **more)


def centre(page, code):
    return MachineView.area_of(cards(page)[code]).center()


def machine(*branching):
    ids = itertools.count(1)

    def unit(depth):
        number, width = next(ids), (*branching, 0)[depth]
        children = [unit(depth + 1) for _ in range(width)]
        return Unit(id=number, code=str(number), level=list(Level)[depth], children=children)

    return Project(machine=unit(0).changed(run_time=100))


def test_the_first_sight_has_the_answer_and_a_whole_chain(page):
    assert page.headline.value("Target over 100 h") == "0.9600"
    assert page.headline.value("Series check") == "0.6125"
    assert "does not guarantee" in page.findings.about.text()
    chain = [cards(page)[code] for code in ("M1.1", "A1.1.1", "A1.1.2", "A1.1.3")]
    assert all(a.right < b.x and a.y == b.y for a, b in itertools.pairwise(chain))
    assert page.diagram.zoom == 1
    assert page.diagram.visible_area().contains(MachineView.area_of(chain[-1]))


def test_no_cards_overlap_even_in_a_ragged_tree():
    nested = Unit(id=901, level="part", children=[Unit(id=902, level="part")])
    actions = [Unit(id=903, level="action", children=[nested]), Unit(id=904, level="action")]
    odd = Unit(id=905, level="sub-motion", children=[Unit(id=906, level="part"), *actions])
    root = open_example("scraper-conveyor").project.machine
    root = root.changed(children=(odd, Unit(id=907, level="part"), *root.children))
    areas = [MachineView.area_of(card) for card in Layout(root, Folds(Level.PART)).cards.values()]
    assert len(areas) == len(list(root.walk()))
    assert not any(a.intersects(b) for a, b in itertools.combinations(areas, 2))


def test_the_selection_is_linked_both_ways(user, page, document):
    click(user, page, centre(page, "A1.2.1"))
    assert "allocated 0.9941" in page.findings.about.text()
    click(user, page, centre(page, "M1"), stateKey=Qt.KeyboardModifier.ControlModifier)
    assert [document.tree[i].code for i in document.selection] == ["M1", "A1.2.1"]
    part = [unit for unit in document.tree if unit.level is Level.PART][-1]
    assert part.code not in cards(page)
    document.select([part.id])
    assert page.diagram.visible_area().contains(centre(page, part.code))


def test_the_keyboard_walks_and_folds(user, page, document):
    page.diagram.setFocus()
    visited = []
    for key in ("Down", "Down", "Right", "Right", "Right", "Down", "Left", "Left", "Left"):
        user.press(key)
        visited.append(document.current.code)
    assert visited == ["F", "M1", "M1.1", "A1.1.1", "A1.1.2", "A1.2.2", "A1.2.1", "M1.2", "M1"]
    user.press("Space")
    assert "M1.1" not in cards(page)
    user.press("Right")
    assert document.current.code == "M1.1"


def test_folds_zoom_and_place_survive_saving(user, page, document, tmp_path):
    user.choose(page.lowest_level, "Sub-motions")
    click(user, page, QPointF(*cards(page)["M1"].outlet))
    click(user, page, QPointF(*cards(page)["M2.1"].outlet))
    assert {"M1.1", "A2.1.1", "A2.2.1"} & set(cards(page)) == {"A2.1.1"}
    page.diagram.zoom_in()
    page.diagram.verticalScrollBar().setValue(150)
    assert not document.modified
    write_project(tmp_path / "a.sfma", document.project, document.view)
    opened, again = read_project(tmp_path / "a.sfma"), Document()
    again.open(opened.project, None, opened.view)
    other = user.show(OverviewPage(again))
    assert set(cards(other)) == set(cards(page))
    assert (other.diagram.zoom, other.diagram.verticalScrollBar().value()) == (1.25, 150)
    assert other.lowest_level.currentText() == "Sub-motions"


def test_a_damaged_view_is_ignored(page, document):
    view = {"overview.level": "x", "overview.folded": [[], None], "overview.zoom": -3.0}
    document.open(document.project, None, view | {"overview.top": 10**30})
    assert "A1.1.1" in cards(page)
    assert page.diagram.zoom > 0


def test_zooming_and_dragging(user, qtbot, page, document):
    view, at = page.diagram, QPointF(300, 200)
    under = view.to_drawing(at)
    control, phase = Qt.KeyboardModifier.ControlModifier, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(
        at, at, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, control, phase, False
    )
    QApplication.sendEvent(view.viewport(), turn)
    assert view.zoom == 1.25**2
    assert (view.to_view(under) - at).manhattanLength() <= 1
    qtbot.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(300, 200))
    qtbot.mouseMove(view.viewport(), QPoint(260, 120))
    qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(260, 120))
    assert (view.to_view(under) - QPointF(260, 120)).manhattanLength() <= 1
    assert document.current.code == "S"
    qtbot.keyClicks(view, "f")
    qtbot.waitUntil(lambda: view.visible_area().height() >= view.drawing.size.height())
    qtbot.keyClicks(view, "0-")
    assert view.zoom == 0.8


def test_an_edit_shows_and_markup_stays_text(page, document):
    unit_id = document.tree.by_code["M1"].id
    project = set_field(document.project, [unit_id], "run_time", 50)
    document.edit("Edit", set_field(project, [unit_id], "name", "<b>砂轮 🙂"))
    tip = page.diagram.drawing.tooltip(centre(page, "M1"))
    assert "&lt;b&gt;砂轮" in tip
    assert f"{0.96**0.5:.4f}" in tip
    assert not page.grab().isNull()


def test_cards_follow_a_reordered_chain(page, document):
    motion = document.tree.by_code["M1.1"]
    document.edit(
        "Edit", update_units(document.project, [motion.id], children=motion.children[::-1])
    )
    assert cards(page)["A1.1.3"].x < cards(page)["A1.1.1"].x


def test_export_and_copy_hold_the_whole_diagram(user, page, dialogs, tmp_path):
    for name in ("a.png", "a.svg"):
        dialogs.paths.append(tmp_path / name)
        page.diagram.tools["export"].trigger()
    size = page.diagram.drawing.size.toSize() * 2
    assert QImage(str(tmp_path / "a.png")).size() == size
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()}
    assert {"A7.2.3", "0.9641", "89.5 h", "Power flow"} <= texts
    page.diagram.setFocus()
    user.press("Ctrl+C")
    assert QApplication.clipboard().image().size() == size


def test_a_large_machine_starts_folded_and_is_too_large_a_picture(user, page, document, dialogs):
    document.open(machine(2, 20, 20))
    assert len(cards(page)) == 43
    user.choose(page.lowest_level, "Parts")
    dialogs.buttons.append("Ok")
    page.diagram.copy_image()
    assert "SVG" in dialogs.texts[0]


def test_without_a_run_time_the_structure_still_shows(page, document):
    document.edit("Edit", set_field(document.project, [document.tree.root.id], "run_time", None))
    assert page.prompt.isVisible()
    assert "0.9616" not in page.diagram.drawing.tooltip(centre(page, "M1"))


def test_an_empty_project_says_what_to_do(page, document):
    document.open(new_project())
    assert page.empty.isVisible()
    assert "Insert" in page.empty.text()
