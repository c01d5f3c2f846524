"""Switching the window's language."""

import itertools
import re
import shutil
from pathlib import Path

import pytest
import qtawesome
from PySide6.QtCore import SIGNAL, QLocale, QSettings
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QToolButton

from reliability_gui.files.life.tables import read_life_data, read_repair_history
from reliability_gui.files.translations import CHINESE, ENGLISH, current_language
from reliability_gui.model.life_data import LifeData
from reliability_gui.ui import language
from reliability_gui.ui.jobs import Job, board
from reliability_gui.ui.widgets.run_bar import RunBar
from reliability_gui.ui.widgets.table_base import BaseTable

find_family = language.chinese_family.__wrapped__


@pytest.fixture(autouse=True)
def _any_computer(monkeypatch):
    font = QApplication.font()
    monkeypatch.setattr(language, "chinese_family", lambda: "A Chinese font")
    yield
    language.speak(ENGLISH)
    QApplication.setFont(font)


@pytest.fixture
def pick(qtbot, user):
    def click(window, text):
        (menu,) = [each for each in window.findChildren(QMenu) if "语言" in each.title()]
        menu.popup(window.pos())
        (item,) = [each for each in menu.actions() if each.text() == text]
        user.click(menu, pos=menu.actionGeometry(item).center())
        qtbot.wait(1)
        user.activate(window)

    return click


def titles(window):
    return [item.text() for item in window.menuBar().actions()]


def test_switching_keeps_the_project_its_history_and_the_view(window, user, pick):
    document = window.document
    document.select([document.tree.by_code["P1.4.1.1"].id])
    window.workbench.page("allocation", "compare")
    start, selection = document.project, document.selection
    document.edit_study("Change the target", "allocation", target=0.9)
    edited = document.project
    pick(window, "简体中文")
    assert titles(window)[:3] == ["文件(&F)", "编辑(&E)", "视图(&V)"]
    assert "新建" in [button.text() for button in window.findChildren(QToolButton)]
    assert window.windowTitle().endswith("SFMA 可靠性工作室")
    assert (document.project, document.selection, document.modified) == (edited, selection, True)
    assert type(window.workbench.page()).__name__ == "ComparePage"
    assert window.menus.undo.text() == "撤销 更改目标"
    assert QSettings().value("language") == CHINESE
    user.press("Ctrl+Z")
    assert document.project is start
    pick(window, "English")
    assert window.menus.redo.text() == "Redo Change the target"
    user.press("Ctrl+Y")
    assert document.project is edited


def test_an_untouched_example_is_translated_and_nothing_old_lingers(window, pick):
    def counts():
        listeners = window.document.receivers(SIGNAL("changed()"))
        return listeners, len(window.actions()), len(window.findChildren(QMenu))

    before = counts()
    window.document.select([5])
    pick(window, "简体中文")
    assert (window.document.tree.root.name, window.document.selection) == ("磨齿机", (5,))
    assert not window.document.modified
    pick(window, "English")
    assert window.document.tree.root.name == "Gear grinder"
    assert counts() == before


def test_a_run_is_not_stopped_without_asking(window, pick, dialogs):
    job = Job("Endless", window.workbench)
    RunBar(job, print).setParent(window.workbench.tabs)
    job.start(itertools.count)
    job.pause()
    dialogs.buttons.append("No")
    pick(window, "简体中文")
    assert (current_language(), job.active) == (ENGLISH, True)
    assert QSettings().value("language") is None
    dialogs.buttons.append("Yes")
    pick(window, "简体中文")
    assert (current_language(), board.jobs) == (CHINESE, [])


def test_each_data_set_exported_from_the_chinese_grid_is_read_back(open_window, tmp_path):
    language.speak(CHINESE)
    window = open_window()
    page = window.workbench.page("field-data", "data")
    for data_set in window.document.project.field_data.data_sets:
        window.document.select([data_set.unit_id])
        page.grid.findChild(BaseTable).export(tmp_path / "数据.csv")
        read = read_life_data if isinstance(data_set.data, LifeData) else read_repair_history
        assert read(tmp_path / "数据.csv").data == data_set.data


def test_qt_speaks_the_language_too():
    def cancel():
        button = QMessageBox.StandardButton.Cancel
        box = QMessageBox(QMessageBox.Icon.NoIcon, "", "", button)
        return re.sub(r"\(&.\)|&", "", box.button(button).text())

    language.speak(CHINESE)
    assert cancel() == "取消"
    language.speak(ENGLISH)
    assert cancel() == "Cancel"


@pytest.mark.parametrize(
    ("system", "chosen", "expected"),
    [
        ("zh_CN", None, CHINESE),
        ("zh_SG", "damaged", CHINESE),
        ("zh_CN", ENGLISH, ENGLISH),
        ("de_DE", None, ENGLISH),
        ("de_DE", CHINESE, CHINESE),
    ],
)
def test_it_starts_in_the_chosen_language_or_the_systems(system, chosen, expected, monkeypatch):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    if chosen:
        QSettings().setValue("language", chosen)
    language.start()
    assert current_language() == expected
    assert "A Chinese font" in QApplication.font().families()


def test_the_first_language_that_is_spoken_wins():
    assert language.language_for(["ja-JP", "zh-Hans-CN", "en-US"]) == CHINESE
    assert language.language_for(["en-GB", "zh-CN"]) == ENGLISH
    assert language.language_for(["C"]) == ENGLISH


def test_without_a_font_it_stays_english_and_says_why(window, pick, dialogs, monkeypatch):
    monkeypatch.setattr(language, "chinese_family", lambda: None)
    dialogs.buttons.append("Ok")
    pick(window, "简体中文")
    assert current_language() == ENGLISH
    assert "no Chinese font" in dialogs.texts[0]


def test_a_shipped_font_is_used_and_a_japanese_one_is_not(tmp_path, monkeypatch):
    monkeypatch.setattr(language, "_CHINESE_FAMILIES", ())
    monkeypatch.setattr(language, "resource", lambda _: tmp_path)
    monkeypatch.setattr(QFontDatabase, "families", lambda _: ["Noto Sans CJK JP", "KaiTi"])
    assert find_family() == "KaiTi"
    stand_in = next((Path(qtawesome.__file__).parent / "fonts").glob("codicon*.ttf"))
    shutil.copy(stand_in, tmp_path)
    assert find_family() == "codicon"
