import random

import pytest
from openpyxl.styles import Alignment

from reliability_gui.files.machine import open_machine, units_from_text
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.model.messages import InputError, LimitError

PUMP = "Pump(Drive(Motor Bearing*2) Wet(Seal))"


@pytest.mark.parametrize(
    ("name", "tree"),
    [
        ("13a-level-numbers", "Gearbox(Input stage(Bearing*2) Output stage(Bearing*2))"),
        ("13c-code-and-parent-only", "Pump set(Motor(Bearing))"),
        ("13d-one-column-a-level", "Pump set(Drive(Motor bearing*2 Coupling) Wet end(Seal))"),
        ("13g-functional-locations", "Pump set(Drive(Motor bearing) Wet end)"),
    ],
)
def test_the_plants_lists_give_the_evident_tree(data, outline, name, tree):
    assert outline(open_machine(data / f"plant/{name}.csv")) == tree


def test_one_part_number_may_occur_twice(data):
    tree = open_machine(data / "plant/13a-level-numbers.csv").project.tree
    bearings = [unit for unit in tree if unit.part_number == "BR-6204"]
    assert [unit.code for unit in bearings] == ["BR-6204", "BR-6204~2"]


def numbered(header, *marks):
    rows = zip(marks, ("Pump,1", "Drive,1", "Motor,1", "Bearing,2", "Wet,1", "Seal,1"), strict=True)
    return "|".join([f"{header},Name,Qty", *map(",".join, rows)])


LAYOUTS = [
    numbered("Level", *"012212"),
    numbered("层级", *"123323"),
    numbered("Lvl", "", ".1", "..2", "..2", ".1", "..2"),
    numbered("BOM层级", "0", "0.1", "..2", "..2", "0.1", "..2"),
    numbered("Level", "L1", "L2", "L3", "L3", "L2", "L3"),
    numbered("级别", "一级", "二级", "三级", "三级", "二级", "三级"),
    numbered("层次", "+", "++", "+++", "+++", "++", "+++"),
    numbered("层级", "整机", "子系统", "零件", "零件", "子系统", "零件"),
    numbered("层级", "整机", "系统", "部件", "部件", "系统", "部件"),
    numbered("类型", "整机", "部件", "零件", "标准件", "部件", "外购件"),
    numbered("Type", "System", "Assembly", "Part", "Part", "Assembly", "Part"),
    numbered("Item", "1", "1.1", "1.1.1", "1.1.2", "1.2", "1.2.1"),
    numbered("Level", "1", "1.1", "1.1.1", "1.1.2", "1.2", "1.2.1"),
    numbered("WBS", "1.0", "1.1", "1.1.1", "1.1.2", "1.2", "1.2.1"),
    numbered("序号", "0", "1", "1.1", "1.2", "2", "2.1"),
    numbered("序号", "", "1", "1-1", "1-2", "2", "2-1"),
    numbered("Whatever", "1", "1.1", "1.1.1", "1.1.2", "1.2", "1.2.1"),
    numbered("Code", "P", "P-D", "P-D-M", "P-D-B", "P-W", "P-W-S"),
    numbered("编码", "01", "0101", "010101", "010102", "0102", "010201"),
    numbered("Code", "1000", "1100", "1110", "1120", "1200", "1210"),
    numbered("图号", "CK-00-00", "CK-01-00", "CK-01-01", "CK-01-02", "CK-02-00", "CK-02-01"),
    "Name,Qty|Pump,1|  Drive,1|    Motor,1|    Bearing,2|  Wet,1|    Seal,1",
    "名称,数量|Pump,1|　Drive,1|　　Motor,1|　　Bearing,2|　Wet,1|　　Seal,1",
    "Name,Qty|Pump,1|├─ Drive,1|│  ├─ Motor,1|│  └─ Bearing,2|└─ Wet,1|   └─ Seal,1",
    "Name,Qty|Pump,1|..Drive,1|....Motor,1|....Bearing,2|..Wet,1|....Seal,1",
    "Name,Qty|Pump,|  Drive,|    Motor,1|    Bearing,2|  Wet,|    Seal,1",
    "System,Subsystem,Part,Qty|Pump,Drive,Motor,1|Pump,Wet,Seal,1|Pump,Drive,Bearing,2",
    "系统,部件,零件名称,数量|Pump,Drive,Motor,1|,,Bearing,2|,Wet,Seal,1",
    "Level 1,Level 2,Level 3,Qty|Pump,,,|,Drive,,|,,Motor,1|,,Bearing,2|,Wet,,|,,Seal,1",
    "一级,二级,三级,数量|Pump,,,|Pump,Drive,,|Pump,Drive,Motor,1|Pump,Drive,Bearing,2|Pump,Wet,Seal,1",
    "Name,,,Qty|Pump,,,1|,Drive,,1|,,Motor,1|,,Bearing,2|,Wet,,1|,,Seal,1",
    "1,2,3,Name,Qty|x,,,Pump,1|,x,,Drive,1|,,x,Motor,1|,,x,Bearing,2|,x,,Wet,1|,,x,Seal,1",
    "所属系统,名称,数量|Drive,Motor,1|Drive,Bearing,2|Wet,Seal,1",
    "Assembly,Description,Qty|Drive,Motor,1|,Bearing,2|Wet,Seal,1",
    "序号,名称,数量|一,Drive,|1,Motor,1|2,Bearing,2|二,Wet,|1,Seal,1",
    "No.,Name,Qty|Drive,,|1,Motor,1|2,Bearing,2|Wet,,|3,Seal,1|Total,,4|Note: illustrative,,",
    "Level,Name,Qty|1,Drive,1|2,Motor,1|2,Bearing,2|1,Wet,1|2,Seal,1",
    "Level,Name,Qty|2,Motor,1|2,Bearing,2|1,Drive,1|2,Seal,1|1,Wet,1|0,Pump,1",
    "ID,Parent ID,Name,Qty|3,2,Motor,1|1,0,Pump,1|2,1,Drive,1|4,2,Bearing,2|5,1,Wet,1|6,5,Seal,1",
    "Name,Parent,Qty|Pump,,1|Drive,Pump,1|Wet,Pump,1|Motor,Drive,1|Bearing,Drive,2|Seal,Wet,1",
    "父件编码,父件名称,子件编码,子件名称,用量|P,Pump,D,Drive,1|P,Pump,W,Wet,1|D,Drive,M,Motor,1"
    "|D,Drive,B,Bearing,2|W,Wet,S,Seal,1",
]


@pytest.mark.parametrize("text", LAYOUTS, ids=range(len(LAYOUTS)))
def test_one_machine_in_every_layout(parts, outline, text):
    assert outline(parts(text)) == PUMP


ROWS = [["Name", "Qty"], ["Pump"], ["Drive"], ["Motor", 1], ["Bearing", 2], ["Wet"], ["Seal", 1]]
DEPTHS = dict(enumerate([0, 1, 2, 2, 1, 2], 2))


def test_a_cells_indent_gives_the_depth(workbook, outline):
    def indent(sheet):
        for row, depth in DEPTHS.items():
            sheet.cell(row, 1).alignment = Alignment(horizontal="left", indent=depth)

    assert outline(workbook(ROWS, indent)) == PUMP


def test_closed_row_groups_give_the_depth_and_are_read(workbook, outline):
    def group(sheet):
        for row, depth in DEPTHS.items():
            sheet.row_dimensions[row].outlineLevel = depth
            sheet.row_dimensions[row].hidden = depth == 2

    opened = workbook(ROWS, group)
    assert outline(opened) == PUMP
    assert "closed groups were read too: 4–5, 7" in " ".join(map(str, opened.warnings))


def test_merged_cells_hold_for_their_rows_and_a_blank_beside_them_skips_a_level(workbook, outline):
    rows = [["系统", "部件", "零件"], ["Pump", "Drive", "Motor"], [None, None, "Fan"]]
    rows += [[None, None, "Base"]]

    def merge(sheet):
        sheet.merge_cells("A2:A4")
        sheet.merge_cells("B2:B3")

    assert outline(workbook(rows, merge)) == "Pump(Drive(Motor Fan) Base)"


def test_excels_shortened_numbers_are_mended(workbook):
    rows = [["序号", "名称"], [1, "Pump"], *([float(f"1.{n}"), f"P{n}"] for n in range(1, 12))]
    codes = [unit.code for unit in workbook(rows).project.machine.children]
    assert codes == [f"1.{n}" for n in range(1, 12)]


@pytest.mark.parametrize(
    "codes",
    [
        [str(n) for n in range(1, 25)],
        [f"WL{n:05}" for n in range(10, 30)],
        [str(10 * n) for n in range(1, 25)],
        [f"P{n}" for n in (1, 2, 3, 5, 10, 11, 12, 20)],
        ["6204", "6204-2RS", "6305", "M8", "M8-20", "A17", "B9"],
    ],
    ids=range(5),
)
@pytest.mark.parametrize("header", ["Code", "Part number", "No."])
def test_numbers_that_start_alike_by_chance_make_no_hierarchy(parts, header, codes):
    text = "|".join([f"{header},Name,Qty", *(f"{code},x{n},1" for n, code in enumerate(codes))])
    try:
        machine = parts(text).project.machine
    except ChoiceNeededError as error:
        assert error.pattern.startswith("hierarchy=")
        machine = parts(text, answers={"hierarchy": "flat"}).project.machine
    assert len(machine.children) == len(codes)


def test_signs_that_disagree_are_asked_about(parts, outline):
    text = "No.,Level,Name|1,1,Pump|1.1,2,Drive|1.2,3,Motor"
    with pytest.raises(ChoiceNeededError, match="first in row 4"):
        parts(text)
    assert outline(parts(text, answers={"hierarchy": "levels"})) == "Pump(Drive(Motor))"
    assert outline(parts(text, answers={"hierarchy": "numbers"})) == "Pump(Drive Motor)"


def test_an_assembly_that_is_used_twice_has_its_parts_twice(parts, outline):
    once = "Parent,Part number,Qty|T,L,1|T,R,1|L,W,2|R,W,1|W,B,2|W,H,1"
    twice = "Parent,Part number,Qty|T,L,1|L,W,2|W,B,2|W,H,1|T,R,1|R,W,1|W,B,2|W,H,1"
    tree = "T(L(W*2(B*2 H)) R(W~2(B~2*2 H~2)))"
    assert outline(parts(once)) == outline(parts(twice)) == tree


def test_an_assembly_inside_itself_is_refused(parts):
    with pytest.raises(InputError, match="A → B → A"):
        parts("Parent,Part number|T,A|A,B|B,A")


def test_depths_and_words_become_levels_that_can_be_changed(parts):
    def levels(text, **options):
        return [unit.level.value for unit in parts(text, **options).project.tree][:4]

    chain = "Level,Name|0,a|1,b|2,c|3,d"
    assert levels(chain) == ["system", "function", "motion", "part"]
    answers = {"level-2": "sub-motion", "level-lowest": "action"}
    assert levels(chain, answers=answers)[2:] == ["sub-motion", "action"]
    words = "层级,名称|整机,a|子系统,b|大件,c|零件,d"
    with pytest.raises(ChoiceNeededError, match="“大件”"):
        parts(words)
    assert levels(words, words={"大件": "action"}) == ["system", "function", "action", "part"]


def test_the_system_above_several_rows_is_named_by_the_title(parts):
    opened = parts("CK6150 车床 零件明细表,|名称,数量|主轴,1|刀架,1")
    assert opened.project.machine.name == "CK6150 车床"
    assert "was added above the top rows" in str(opened.warnings[0])


def test_pasted_rows_need_no_levels(outline):
    tops, _ = units_from_text("Name\tQty\nDrive\t1\n  Motor\t2\nSeal\t1\n")
    assert list(map(outline, tops)) == ["Drive(Motor*2)", "Seal"]


def test_too_deep_a_list_is_refused(parts):
    with pytest.raises(LimitError, match="at most 50"):
        parts("|".join(["Level,Name", *(f"{n},x{n}" for n in range(60))]))


@pytest.mark.parametrize("seed", range(15))
def test_a_random_tree_comes_back_from_every_layout(parts, seed):
    rng = random.Random(seed)
    paths = [(1,), (1, 1)]
    for _ in range(rng.randrange(3, 40)):
        last = paths[-1]
        depth = rng.randint(2, min(len(last) + 1, 6))
        paths.append((*last, 1) if depth > len(last) else (*last[: depth - 1], last[depth - 1] + 1))
    name = {path: f"Unit {chr(97 + n % 26)}{n}" for n, path in enumerate(paths)}
    width = max(map(len, paths))
    shuffled = rng.sample(paths, len(paths))
    layouts = [
        ["Level,Name", *(f"{len(p)},{name[p]}" for p in paths)],
        ["Item,Name", *(f"{'.'.join(map(str, p))},{name[p]}" for p in shuffled)],
        ["Name,Qty", *(f"{'  ' * len(p)}{name[p]},1" for p in paths)],
        ["Name,Parent", *(f"{name[p]},{name.get(p[:-1], '')}" for p in shuffled)],
        [
            ",".join(f"Level {n}" for n in range(width)),
            *(",".join(name[p] if n == len(p) - 1 else "" for n in range(width)) for p in paths),
        ],
    ]
    for lines in layouts:
        tree = parts("|".join(lines)).project.tree
        found = {tree[unit_id].name: parent.name for unit_id, parent in tree.parents.items()}
        assert found == {name[p]: name[p[:-1]] for p in paths[1:]}, lines[0]
