import random

import pytest
from openpyxl import Workbook

from reliability_gui import api
from reliability_gui.files.fmeca.marks import rating_in
from reliability_gui.files.tables.grid import ChoiceNeededError
from reliability_gui.files.translations import LANGUAGES, use_language
from reliability_gui.model.fmeca import RATINGS
from reliability_gui.model.messages import InputError

STEPS = (
    ("STRUCTURE ANALYSIS (STEP 2)", "结构分析（步骤二）", 3),
    ("FUNCTION ANALYSIS (STEP 3)", "功能分析（步骤三）", 3),
    ("FAILURE ANALYSIS (STEP 4)", "失效分析（步骤四）", 4),
    ("RISK ANALYSIS (STEP 5)", "风险分析（步骤五）", 5),
    ("OPTIMIZATION (STEP 6)", "优化（步骤六）", 7),
)
DESIGN = """1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type\
|1. Next Higher Level Function and Requirement|2. Focus Element Function and Requirement\
|3. Next Lower Level Function|1. Failure Effects (FE) to the Next Higher Level Element\
|Severity (S) of FE|2. Failure Mode (FM) of the Focus Element\
|3. Failure Cause (FC) of the Next Lower Element|Current Prevention Control (PC) of FC\
|Occurrence (O) of FC|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP\
|DFMEA Preventive Action|DFMEA Detection Action|Status|Severity (S)|Occurrence (O)|Detection (D)\
|DFMEA AP"""
PROCESS = """1. Process Item\nSystem, Subsystem or Name of Process|2. Process Step\nStation No.\
|3. Process Work Element\n4M Type|1. Function of the Process Item|2. Function of the Process Step\
|3. Function of the Process Work Element|1. Failure Effects (FE)|S|2. Failure Mode (FM) of the Step\
|3. Failure Cause (FC) of the Work Element|Current Prevention Control (PC)|Occ.\n(O)\
|Current Detection Control (DC)|Det.\n(D)|PFMEA AP|Prevention Action|Detection Action|Status\
|S|O|D|PFMEA AP"""
DESIGN_ZH = """1.上一较高级别|2.关注要素|3.下一较低级别或特性类型|1.上一较高级别功能及要求\
|2.关注要素功能及要求|3.下一较低级别功能及要求或特性|1.对于上一较高级别要素和/或最终用户的失效影响(FE)\
|失效影响的严重度(S)|2.关注要素的失效模式(FM)|3.下一较低级别要素或特性的失效起因(FC)\
|当前的对失效起因的预防措施(PC)|失效起因的频度(O)|当前的失效起因/失效模式的探测措施(DC)\
|失效起因/失效模式的探测度(D)|DFMEA措施优先级|预防措施|探测措施|状态|严重度(S)|频度(O)|探测度(D)\
|DFMEA AP"""
PROCESS_ZH = """1.过程项\n系统、子系统、零件要素或过程名称|2.过程步骤\n工位编号和关注要素名称\
|3.过程工作要素\n4M类型|1.过程项的功能|2.过程步骤的功能和产品特性|3.过程工作要素的功能和过程特性\
|1.失效影响（FE）|严重度|2.过程步骤的失效模式（FM）|3.工作要素的失效起因（FC）|当前预防控制（PC）\
|频度|当前探测控制（DC）|探测度|AP|预防措施|探测措施|状态|严重度|频度|探测度|AP"""
ROW = "Pump set|Seal|Face|Pump|Seal in|Slide|Leak|8|Worn|Dry|Flush|7|Test|6|H"
ROW += "|Switch|Probe|Open|8|2|3|L"


def ratings(worksheet, keys=RATINGS):
    return [tuple(getattr(row.mode, key) for key in keys) for row in worksheet.modes]


def present(worksheet):
    return ratings(worksheet, RATINGS[:3])


def grades(worksheet):
    return ratings(worksheet, ("severity_class", "probability_level"))


def said(worksheet):
    return " ".join(map(str, worksheet.warnings))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("number", ["04a", "04c"])
def test_ratings_after_the_action_are_not_the_present_ones(plant, number, language):
    use_language(language)
    assert ratings(plant(number))[0] == (8, 7, 6, 8, 2, 2)


@pytest.mark.parametrize("has_groups", [True, False])
@pytest.mark.parametrize("headers", [DESIGN, PROCESS, DESIGN_ZH, PROCESS_ZH], ids="abcd")
def test_the_aiag_vda_form(tmp_path, pump_set, headers, has_groups):
    book, column = Workbook(), 1
    book.active.append(["New product FMEA"])
    for *names, width in STEPS if has_groups else ():
        book.active.cell(2, column, names[not headers.isascii()])
        book.active.merge_cells(None, 2, column, 2, column + width - 1)
        column += width
    book.active.append(headers.split("|"))
    book.active.append([int(cell) if cell.isdigit() else cell for cell in ROW.split("|")])
    book.save(tmp_path / "form.xlsx")
    read = api.fmeca(tmp_path / "form.xlsx", pump_set)
    assert (read.modes[0].unit.code, ratings(read)) == ("3", [(8, 7, 6, 8, 2, 3)])
    texts = (
        "name",
        "function",
        "end_effect",
        "cause",
        "compensation",
        "detection_method",
        "action",
    )
    assert ratings(read, texts) == [
        ("Worn", "Seal in", "Leak", "Dry", "Flush", "Test", "Switch\nProbe")
    ]
    kept = [line.partition(": ")[2] for line in read.modes[0].mode.remarks.splitlines()]
    assert kept == ["Face", "Open", "H", "L"]
    assert api.fmeca(tmp_path / "form.xlsx", read.project).project == read.project


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("||Target|||Current\nItem|Mode|S|O|D|S|O|D\nSeal|A|8|2|3|8|7|6", (8, 7, 6, 8, 2, 3)),
        ("||改进后\n名称|故障模式|S|O|D\nSeal|A|8|2|3", (None, None, None, 8, 2, 3)),
        (
            "名称|故障模式|严重度||频度\n||改进前|改进后|改进前|改进后\nSeal|A|8|6|7|2",
            (8, 7, None, 6, 2, None),
        ),
        ("Item|Mode|S|S'|O|O'|D|D'\nSeal|A|8|8|7|2|6|3", (8, 7, 6, 8, 2, 3)),
        ("Item|Mode|S1|O1|D1|S2|O2|D2\nSeal|A|8|7|6|8|2|3", (8, 7, 6, 8, 2, 3)),
        ("Item|Mode|S|O|D before|D_after\nSeal|A|8|7|6|3", (8, 7, 6, None, None, 3)),
        ("Item|Mode|S|Xq|D|Action|S|O|D\nSeal|A|8|7|6|Do|8|2|3", (8, None, 6, 8, 2, 3)),
        ("Item|Mode|S|Xq|D|RPN|S|O|D\nSeal|A|8|7|6|336|8|2|3", (8, 7, 6, 8, 2, 3)),
        ("Item|Mode|S|O|D|S|O|D|RPN\nSeal|A|8|7|6|8|2|3|48", (8, 7, 6, 8, 2, 3)),
        ("Item|Mode|S|O|D|New S|New O|New D\nSeal|A|8|7|6|0|0|0", (8, 7, 6, None, None, None)),
        ("Item|Mode|Gravité|Fréq.|Xq|Wq|RPN\nSeal|A|8|7|9|6|336", (8, 7, 6, None, None, None)),
    ],
)
def test_the_present_ratings_are_told_from_those_after(sheet, text, expected):
    assert ratings(sheet(text)) == [expected]


def test_the_rpn_finds_the_ratings_among_any_columns(sheet):
    draw = random.Random(4)
    for _ in range(20):
        rows = [[draw.randint(1, 10) for _ in range(5)] for _ in range(8)]
        order = draw.sample(range(5), 5)
        names = ["Sev", "Xq", "Det", "Crew", "Shift"]
        lines = ["|".join(["Item|Mode|RPN", *(names[i] for i in order)])]
        for n, row in enumerate(rows):
            cells = (row[0] * row[1] * row[2], *(row[i] for i in order))
            lines.append("|".join(["Seal", f"M{n}", *map(str, cells)]))
        assert present(sheet("\n".join(lines))) == [tuple(row[:3]) for row in rows]


def test_the_rpn_proves_that_a_severity_is_a_score(plant, sheet):
    read = plant("06a")
    assert ratings(read, ("severity", "severity_class")) == [(4, None), (1, None), (3, None)]
    assert present(sheet("名称|故障模式|严酷度|概率等级|RPN\nSeal|A|4|3|12")) == [(4, 3, None)]


def test_severities_up_to_four_are_asked_about_where_nothing_proves_them(sheet):
    text = "名称|故障模式|严酷度\nSeal|A|1\nSeal|B|4"
    with pytest.raises(ChoiceNeededError, match="scores"):
        sheet(text)
    assert grades(sheet(text, answers={"severity-numbers": "class"}))[0] == ("I", None)
    assert present(sheet(text, answers={"severity-numbers": "score"}))[1] == (4, None, None)
    assert grades(sheet(text.replace("严酷度", "严酷度类别")))[0] == ("I", None)


def test_a_rating_may_have_a_note(plant):
    read = plant("06c")
    assert present(read) == [(8, 5, 3), (8, 5, 6)]
    assert "3 (visual)" in read.modes[0].mode.remarks


@pytest.mark.parametrize(
    "text", ["8", "8.0", "8E+00", "8-严重", "８分", "High (8)", "8 (100% check)", "S8"]
)
def test_spellings_of_a_rating(text):
    assert rating_in(text).step == 8


@pytest.mark.parametrize(
    "text", ["3-4", "3 or 4", "2.5", "8→2", "5%", "1 in 500", "3次/年", "2/year", "1e-3", "1,5"]
)
def test_a_range_or_a_frequency_is_no_rating(text):
    assert rating_in(text) is None


def test_all_bad_cells_are_reported_at_once_and_words_can_be_rated(sheet):
    with pytest.raises(InputError) as caught:
        sheet("Item|Mode|S|O|α\nSeal|A|11|2|0.5\nSeal|B|8|0|7\nSeal|C|12|2|0.1")
    places = {(e.place.row, e.place.column) for e in (caught.value, *caught.value.others)}
    assert places == {(2, "S"), (4, "S"), (3, "O"), (3, "α")}
    text = "Item|Mode|S\nSeal|A|High\nSeal|B|8\nSeal|C|7"
    assert present(sheet(text, words={"High": "9"}))[0][0] == 9


def test_all_error_cells_of_a_workbook_are_reported_at_once(tmp_path):
    book = Workbook()
    for row in (["Mode", "S", "O"], ["A", "#REF!", 2], ["B", 8, "#N/A"], ["C", 7, 3], ["D", 11, 3]):
        book.active.append(row)
    book.save(tmp_path / "broken.xlsx")
    with pytest.raises(InputError) as caught:
        api.fmeca(tmp_path / "broken.xlsx")
    assert [error.place.row for error in (caught.value, *caught.value.others)] == [2, 3, 5]


def test_a_legend_that_runs_the_other_way_reverses_classes_and_levels(plant):
    read = plant("06b")
    assert grades(read) == [("I", "A"), ("IV", "E")]
    assert "IV is the most severe, so it was reversed" in said(read)
    kept = plant("06b", answers={"severity-class-scale": "usual"})
    assert grades(kept) == [("IV", "A"), ("I", "E")]
    assert "I is the most severe" in said(kept)


@pytest.mark.parametrize(
    "text",
    [
        "Item|Mode|Severity\nSeal|A|IV Catastrophic\nSeal|B|I Minor",
        "名称|故障模式|严酷度类别\nSeal|A|Ⅳ\nSeal|B|Ⅰ\n注：Ⅰ类 轻微，Ⅳ类 灾难",
        "Item|Mode|Severity class (1 = minor, 4 = catastrophic)\nSeal|A|4\nSeal|B|1",
        "Item|Mode|Severity\nSeal|A|IV\nSeal|B|I\n\nKey|Meaning\nI|Minor\nIV|Catastrophic",
        "IV|Catastrophic\nI|Negligible\nItem|Mode|Severity\nSeal|A|IV\nSeal|B|I",
    ],
)
def test_a_legend_counts_wherever_it_stands(sheet, text):
    assert grades(sheet(text)) == [("I", None), ("IV", None)]


@pytest.mark.parametrize(
    ("legend", "key"),
    [
        ("Detection: 1 = cannot be detected, 10 = certain detection", "detection"),
        ("探测度：1=无法探测，10=肯定能探测", "detection"),
        ("Severity 1 (catastrophic) 10 (no effect)", "severity"),
        ("Occurrence: 1 = high; 10 = low", "occurrence"),
    ],
)
def test_ratings_that_run_the_other_way_are_asked_about(sheet, legend, key):
    text = f"{legend}\nItem|Mode|S|O|D|RPN\nSeal|A|10|10|10|1000\nSeal|B|3|3|3|27"
    with pytest.raises(ChoiceNeededError) as caught:
        sheet(text)
    assert (caught.value.pattern, caught.value.others) == (f"{key}-scale=usual|reversed", ())
    read = sheet(text, answers={f"{key}-scale": "reversed"})
    assert ratings(read, [key]) == [(1,), (8,)]
    assert "the RPN is not" not in said(read)


@pytest.mark.parametrize(
    "legend",
    [
        "Detection: 1 = almost certain, 9 = very remote, 10 = cannot detect",
        "Detection: 1 = very high; 10 = very low",
        "S: 1 = not severe, 10 = hazardous; O: 1 = infrequent, 10 = inevitable",
        "严重度：1=不严重，10=很严重；探测度：1=容易，10=不容易",
        "FMEA of 1 Critical pump",
    ],
)
def test_the_usual_direction_is_only_stated(sheet, legend):
    read = sheet(f"{legend}\nItem|Mode|S|O|D\nSeal|A|8|7|6")
    assert present(read) == [(8, 7, 6)]
    assert "10 is the hardest to detect" in said(read)


def test_effects_that_contradict_their_class_are_asked_about(sheet):
    with pytest.raises(ChoiceNeededError, match="No effect"):
        sheet("Item|Mode|Effect|Severity\nSeal|A|No effect|I\nSeal|B|Stops|III")


def test_a_short_scale_is_kept_spread_or_reversed_within_itself(sheet):
    text = "Item|Mode|Severity (1-5)\n" + "\n".join(f"Seal|M{n}|{n}" for n in range(1, 6))

    def severities(**answers):
        read = sheet(text, answers={key.replace("_", "-"): v for key, v in answers.items()})
        return [row.mode.severity for row in read.modes]

    assert "from 1 to 5" in said(sheet(text))
    assert severities() == [1, 2, 3, 4, 5]
    assert severities(short_scale="stretch") == [1, 3, 6, 8, 10]
    assert severities(severity_scale="reversed") == [5, 4, 3, 2, 1]
    with pytest.raises(ChoiceNeededError, match="highest step"):
        sheet(text.replace(" (1-5)", ""), answers={"severity-scale": "reversed"})
    with pytest.raises(ChoiceNeededError, match="from 1 to 5"):
        sheet(text, sheet("Item|Mode|S\nMotor|Burns|9").project)


def test_the_rpn_shows_that_a_blank_severity_holds_from_above(sheet):
    read = sheet("Item|Mode|S|O|D|RPN\nSeal|A|8|2|3|48\n|B||4|3|96\n|C||4|3|")
    assert [row.mode.severity for row in read.modes] == [8, 8, None]
