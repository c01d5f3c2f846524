"""The examples, tables and commands in Chinese."""

import re

import pytest

from reliability_gui.engine.allocation.methods import allocate_project
from reliability_gui.engine.work_orders.guesses import UnitFinder
from reliability_gui.files.examples import EXAMPLES, example_key, open_example
from reliability_gui.files.fatigue_tables import FATIGUE_SCHEMA
from reliability_gui.files.fmeca.reader import read_worksheet
from reliability_gui.files.fmeca.writer import write_worksheet
from reliability_gui.files.life.columns import LIFE_SCHEMA, REPAIR_SCHEMA
from reliability_gui.files.logs.reader import example_log, read_log
from reliability_gui.files.logs.schema import LogSchema
from reliability_gui.files.logs.words import guess_work
from reliability_gui.files.machine.schema import MACHINE_SCHEMA
from reliability_gui.files.material_tables import STAIRCASE_SCHEMA, STRENGTH_SCHEMA
from reliability_gui.files.translations import CHINESE, ENGLISH, catalogue, use_language
from reliability_gui.model.messages import Message
from tests.catalogues import texts_in

KEYS = [example.key for example in EXAMPLES]
HAN = re.compile("[一-鿿]")


def example(key, language):
    use_language(language)
    return open_example(key).project


def test_a_message_follows_the_language():
    message = Message("row {number}", number=3)
    use_language(CHINESE)
    assert str(message) == "第 3 行"
    use_language(ENGLISH)
    assert str(message) == "row 3"
    with pytest.raises(ValueError, match="zh_CN"):
        use_language("../examples/x")


@pytest.mark.parametrize("key", KEYS)
def test_an_example_changes_its_words_and_nothing_else(key):
    english, chinese = example(key, ENGLISH), example(key, CHINESE)
    assert all(HAN.search(unit.name) for unit in chinese.tree)
    assert all(HAN.search(text) for text in texts_in(chinese.model_dump(mode="json")))
    assert [(u.id, u.code, u.life) for u in chinese.tree] == [
        (u.id, u.code, u.life) for u in english.tree
    ]
    shares = [allocate_project(project).units.values() for project in (english, chinese)]
    assert [one.reliability for one in shares[0]] == [one.reliability for one in shares[1]]
    assert (example_key(chinese), example_key(english)) == (key, None)


@pytest.mark.parametrize("key", KEYS)
def test_different_words_of_an_example_stay_different_so_that_no_link_is_added(key):
    texts = texts_in(example(key, ENGLISH).model_dump(mode="json"))
    words = catalogue(CHINESE, "examples")
    assert len({words[text] for text in texts}) == len(texts)


def test_the_chinese_log_of_work_orders_means_what_the_english_one_does():
    def meaning(language):
        finder = UnitFinder(example("gear-grinder", language).tree)
        return [
            (
                (order.when, order.asset, order.meter, order.downtime, order.cost),
                guess_work(order.kind),
                [unit.id for unit in finder.near(order.unit)[:1]],
            )
            for order in read_log(example_log()).orders
        ]

    assert meaning(CHINESE) == meaning(ENGLISH)


@pytest.mark.parametrize(
    "schema",
    [
        MACHINE_SCHEMA,
        LIFE_SCHEMA,
        REPAIR_SCHEMA,
        FATIGUE_SCHEMA,
        STRENGTH_SCHEMA,
        STAIRCASE_SCHEMA,
        LogSchema(),
    ],
)
def test_each_chinese_label_is_understood_as_a_header_in_either_language(schema):
    use_language(CHINESE)
    labels = {str(column.label): column.key for column in schema.columns}
    use_language(ENGLISH)
    assert len(labels) == len(schema.columns)
    assert {label: getattr(schema.match(label), "key", None) for label in labels} == labels


@pytest.mark.parametrize("key", ["gear-grinder", "rail-bogie"])
def test_a_chinese_fmeca_worksheet_is_read_back(key, tmp_path):
    project = example(key, CHINESE)
    write_worksheet(tmp_path / "表.xlsx", project.machine, {})

    def bare(unit):
        return unit.changed(modes=(), children=tuple(map(bare, unit.children)))

    def rows(tree):
        return [[mode.model_dump(exclude={"id"}) for mode in unit.modes] for unit in tree]

    use_language(ENGLISH)
    empty = project.changed(machine=bare(project.machine))
    read = read_worksheet(tmp_path / "表.xlsx", empty)
    assert rows(read.project.tree) == rows(project.tree)


STRESS = ("--stress", "normal(mean=380, sd=42)", "--strength", "normal(mean=560, sd=45)")


def test_a_command_speaks_chinese_only_when_asked(cli, monkeypatch):
    monkeypatch.setenv("LANG", "zh_CN.UTF-8")
    before = cli("--language", "zh_CN", "interference", *STRESS)
    assert "可靠度" in before.out
    assert cli("interference", "--language=zh_CN", *STRESS).out == before.out
    assert "输出一个 JSON 对象" in cli("interference", "--language", "zh_CN", "--help").out
    assert cli("--language", "zh_CN", "allocate", "missing.sfma").err.startswith("错误：")
    assert not HAN.search(cli("interference", *STRESS).out)
    assert cli("--language", "fr", "interference", *STRESS).code == 2


def test_json_is_the_same_in_every_language(cli, tmp_path):
    (tmp_path / "lives.csv").write_text("time\n100\n250\n400\n")
    words = ("fit", tmp_path / "lives.csv", "--json")
    assert cli(*words, "--language", "zh_CN").json == cli(*words).json
