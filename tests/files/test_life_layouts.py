"""Made-up tables in the layouts of plants and textbooks. In each, | ends a row."""

import numpy as np
import pytest

from reliability_gui.files.life.tables import read_life_data, read_repair_history
from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted, ReadOptions
from reliability_gui.model.messages import InputError


def pasted(text):
    return Pasted(text.replace("|", "\n"))


def lives(text, **options):
    """The rows in short: 5 is a failure, 5+ a suspension, 0-5 an interval, and x3 a count."""
    data = read_life_data(pasted(text), ReadOptions(**options)).data
    return " ".join(
        f"{time:g}{['', '+', f'-{upper:g}'][int(status)]}"
        + f"x{count:g}" * bool(count > 1)
        + f"@{entry:g}" * bool(entry > 0)
        for time, status, count, upper, entry in data.matrix.T
    )


def repairs(text, **options):
    data = read_repair_history(pasted(text), ReadOptions(**options)).data
    rows = zip(data.unit, data.time, data.event, strict=True)
    return " ".join(f"{unit}{time:g}{'' if event else '+'}" for unit, time, event in rows)


def warnings(text):
    return " ".join(map(str, read_life_data(pasted(text)).warnings))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("120|250", "120 250"),
        ("120+|250|300", "120+ 250 300"),
        ("1,120,F|2,250,S|3,300,F", "120 250+ 300"),
        ("120,250,300,440", "120 250 300 440"),
        ("Failure times (h),,|12,25,30|44,50,", "12 25 30 44 50"),
        ("序号,时间,序号,时间|1,10,3,30|2,20,4,40", "10 30 20 40"),
        ("序号,1,2,3|失效时间/h,12,25,30|序号,4,5,|失效时间/h,40,50+,", "12 25 30 40 50+"),
        ("Time,12,25,30|Status,F,S,F", "12 25+ 30"),
        ("cycles|1,250,000|2,400,000", "1.25e+06 2.4e+06"),
        ("time|10|20+|30*|>40|<5|1.2×10³|1e-3", "10 20+ 30+ 40+ 0-5 1200 0.001"),
        ("区间,失效数|0-500,2|500~1000,3|>1000,31", "0-500x2 500-1000x3 1000+x31"),
        ("Interval (1000 h),Count|0 to 0.5,2|0.5+,31", "0-500x2 500+x31"),
        ("里程,数量|1-2万,3|2万以上,30", "10000-20000x3 20000+x30"),
        ("Interval,Failures|0-100,2|Survivors,40", "0-100x2 100+x40"),
        ("lower,upper|,500|500,∞|300,300", "0-500 500+ 300"),
        ("Start,End,Frequency|*,5,2|5,9,3|9,*,30", "0-5x2 5-9x3 9+x30"),
        ("Years Lower,Years Upper,Censoring Indicator|0,1,Left|3,,Right", "0-1 3+"),
        (
            "Number in State,Last Inspected,State F or S,State End Time|2,0,F,5|1,7,F,7|9,8,S,12",
            "0-5x2 7 12+x9",
        ),
        ("time,status,N|10,F,1|20,F,2|35,S,40", "10 20x2 35+x40"),
        ("时间,状态,台数|10,失效,3|20,截尾,40", "10x3 20+x40"),
        ("Millions of Operations,Failure Mode|1,Spring|2,Censored", "1e+06 2e+06+"),
        ("Hours,Failed,Still running|10,1,|20,,4", "10 20+x4"),
        ("from,to,failed,withdrawn|0,5,2,0|5,9,4,30", "0-5x2 5-9x4 9+x30"),
        ("time,n.risk,n.event|9,11,1|13,10,1|18,8,2", "9 13 13+ 18x2 18+x6"),
        ("Hours,Failures,Survivors|10,2,48|20,3,45|30,5,40", "0-10x2 10-20x3 20-30x5 30+x40"),
        ("时间,残存数|0,50|10,48|20,45", "0-10x2 10-20x3 20+x45"),
        ("Hours,Number inspected,Number failed|4,39,0|10,53,4", "4+x39 0-10x4 10+x49"),
        ("Failures,Suspensions|12,50|25,|44,", "12 50+ 25 44"),
        ("失效时间,截尾时间|12,50|,60", "12 50+ 60+"),
        ("Failed (h),Suspended (h)|10,30|20,", "10 30+ 20"),
        ("编号,安装日期,故障时间|A,2021/1/4,2021/2/4", "31"),
        ("Installed,Removed,Last seen|2021-01-01,2021-01-11,|2021-01-01,,2021-02-01", "10 31+"),
        ("Hours at fitting,Hours at removal,Reason|100,350,Failed|350,500,Preventive", "250 150+"),
        ("Install date,Failure date,Operating hours|2021-01-01,2021-02-01,400", "400"),
        ("time|100 h|90 min", "100 1.5"),
        ("time (h),entry (min)|10,90", "10@1.5"),
        ("No,time|1,10|2,20|平均值：,15|标准差,7|n,2", "10 20"),
        ("No,time,Note|1,10,|2,20,|,15,Mean|,20,Max", "10 20"),
        ("time,status|10,F|20,S|15,Average life", "10 20+"),
        ("No,time,,|1,10,Mean,15|2,20,Max,20", "10 20"),
        ("time,status|----,--|10,F", "10"),
        ("Name,time|Max,10|Li,20|Wu,30", "10 20 30"),
    ],
)
def test_evident_layouts_go_in_unaided(text, expected):
    assert lives(text) == expected


@pytest.mark.parametrize(
    "column",
    [
        "Serial 1001 1007 1003",
        "Number 3 1 2",
        "Specimen 2 5 9",
        "Stress 150 170 170",
        "Group 1 2 1",
        "Sex F M F",
        "Side Left Right Left",
        "Comment leak crack crack",
        "Failure_mode leak crack crack",
        "Failure_type leak crack crack",
        "Hardness 212 230 209",
    ],
)
def test_what_merely_stands_beside_the_times_is_no_question(column):
    assert lives("time,{}|10,{}|25,{}|30,{}".format(*column.split())) == "10 25 30"
    assert lives("time,status,{}|10,F,{}|25,S,{}|30,F,{}".format(*column.split())) == "10 25+ 30"


@pytest.mark.parametrize(
    "column", ["x 2 1 2", "x D W D", "判定 更换 继续使用 更换", "x √ × √", "Result 10 20 10"]
)
def test_a_column_of_codes_is_never_passed_over(column):
    name, failed, suspended, _ = column.split()
    text = "time,{}|10,{}|25,{}|30,{}".format(*column.split())
    with pytest.raises(ChoiceNeededError) as caught:
        lives(text)
    assert [error.option for error in (caught.value, *caught.value.others)] == ["words", "columns"]
    assert lives(text, words={failed: "F", suspended: "S"}) == "10 25+ 30"
    assert (
        lives(text, words={f"B:{failed}": "failed", f"B:{suspended}": "suspended"}) == "10 25+ 30"
    )
    assert lives(text, columns={name: None}) == "10 25 30"


def test_one_suspension_among_many_rows_is_found():
    text = "time,x|" + "|".join(f"{n}.5,{'S' if n == 7778 else 'F'}" for n in range(9000))
    assert lives(text).count("+") == 1


def test_the_second_word_follows_from_the_first_only_for_codes():
    assert lives("time,event|10,1|20,2", words={"2": "failed"}) == "10+ 20"
    assert lives("time,status|10,F|20,S", words={"F": "S", "S": "F"}) == "10+ 20"
    with pytest.raises(ChoiceNeededError, match="“Crack”"):
        lives("time,status|10,Wear|20,Crack", words={"Wear": "failed"})


@pytest.mark.parametrize(
    ("text", "key", "readings"),
    [
        ("time,status,xx|10,F,1|20,F,2|35,S,40", "column-C", {"count": "10 20x2 35+x40"}),
        ("Time,Failed,Removed|1,1,0|2,0,4", "column-C", {"suspensions": "1 2+x4"}),
        ("Time,Failures,xx|1,2,0|2,0,4", "column-C", {"suspensions": "1x2 2+x4", "other": "1x2"}),
        ("Time,Until|100,200|200,400|400,", "column-B", {"time_upper": "100-200 200-400 400+"}),
        ("time,time_upper|1,|2,3", "no-upper", {"failed": "1 2-3", "suspended": "1+ 2-3"}),
        ("lower,upper,status|,5,F", "no-lower", {"before": "0-5", "at": "5"}),
        ("时间,累计失效数|0,0|10,3|20,8", "parts", {"50": "0-10x3 10-20x5 20+x42"}),
        (
            "Hours,Failed,Survivors|10,2,48|20,5,45|30,9,41",
            "counts",
            {"cumulative": "0-10x2 10-20x3 20-30x4 30+x41"},
        ),
        (
            "Hours,Failed,Survivors|10,2,40|25,5,20",
            "number",
            {"leaving": "10x2 10+x40 25x5 25+x20"},
        ),
        (
            "from,to,failed,withdrawn|0,4,2,1|4,8,0,3",
            "withdrawn",
            {"middle": "0-4x2 2+ 6+x3", "end": "0-4x2 4+ 8+x3"},
        ),
        (
            "start,stop|10,50|20,80",
            "start-and-end",
            {"intervals": "10-50 20-80", "readings": "40 60", "ages": "50@10 80@20"},
        ),
        ("Unit,Failure time,Censoring time|A,1,3|B,,3", "two-times", {"one": "1 3+"}),
        ("120 250 300|440 500 610", "block", {"yes": "120 250 300 440 500 610"}),
        ("Installed,Removed|44200,44621", "numbers", {"dates": "421"}),
        ("Installed,Removed|01/02/2021,03/02/2021", "date-order", {"day-first": "2"}),
        ("Installed (h),Removed (h)|100,350|350,", "until", {"600": "250 250+"}),
        ("故障日期|2021-03-01", "in-service", {"2021-01-01": "59"}),
        ("time|100|3 days", "unit", {"days": "100 3"}),
        ("time (h)|100|3 days", "hours-per-day", {"8": "100 24"}),
    ],
)
def test_what_the_cells_leave_open_is_asked(text, key, readings):
    with pytest.raises(ChoiceNeededError) as caught:
        lives(text)
    assert caught.value.pattern.startswith(f"{key}=")
    assert {answer: lives(text, answers={key: answer}) for answer in readings} == readings


def test_columns_of_two_layouts_are_refused():
    with pytest.raises(ChoiceNeededError, match="does not go with “status”"):
        lives("time,status,n|10,F,2|20,S,3", columns={"n": "failures"})


def test_a_mixture_of_parts_is_named_and_can_be_sorted_out():
    text = "time,Part|10,Seal|20,Bearing|30,Seal"
    assert "“Part” has several values (Seal, Bearing)" in warnings(text)
    assert lives(text, words={"Seal": "only"}) == "10 30"


@pytest.mark.parametrize("seed", range(10))
def test_every_layout_of_one_inspected_sample_gives_the_same_lives(seed):
    failed = np.random.default_rng(seed).integers(2, 9, 5)
    ends, gone = 100 * np.arange(1, 6), failed.cumsum()

    def read(header, form, *columns, first="", last="", **answers):
        rows = [form.format(*cells) for cells in zip(ends - 100, ends, *columns, strict=True)]
        return lives("|".join([header, first, *rows, last]), answers=answers)

    rest = 90 - gone[-1]
    found = {
        read("lower,upper,count", "{},{},{}", failed, last=f"500,,{rest}"),
        read("interval,failures", "{}-{},{}", failed, last=f">500,{rest}"),
        read("from,to,at risk,failed", "{},{},{},{}", 90 - gone + failed, failed),
        read("time,failures,remaining", "{1},{2},{3}", failed, 90 - gone),
        read("time,number surviving", "{1},{2}", 90 - gone, first="0,90"),
        read("time,cumulative failures", "{1},{2}", gone, parts="90"),
    }
    spans = (f"{end - 100}-{end}x{count}" for end, count in zip(ends, failed, strict=True))
    assert found == {f"{' '.join(spans)} 500+x{rest}"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("unit,TBF|A,10|A,5|B,7|A,2+", "A10 A15 B7 A17+"),
        ("机床编号,故障间隔时间/h|A,10|,5|B,7", "A10 A15 B7"),
        ("unit,Time between breakdowns|A,5|A,9", "A5 A14"),
        ('设备,故障间隔时间|A,"10, 5, 7"', "A10 A15 A22"),
        ("unit,TBF,Cumulative time|A,5,5|A,3,8", "A5 A8"),
        ("System ID,Event,Time to Event|A,S,0|A,F,5|A,E,9", "A5 A9+"),
        ("unit,time,status|A,5,1|A,9,0", "A5 A9+"),
        ("unit,time,censored|A,5,0|A,9,1|B,4,1", "A5 A9+ B4+"),
        ("unit,time,repairs|A,5,2|A,7,1|A,9,0", "A5 A5 A7 A9+"),
        ("unit,time,end time|A,5,20|A,7,20|B,,15", "A5 A7 A20+ B15+"),
        ("serial,time,event|A,5,0|B,9,0", "A5+ B9+"),
        ("pump,time|A,5|A,9|B,3|B,18", "A5 A9 B3 B18"),
        ("unit,time,event|A,9,0|A,5,1|A,7,1", "A9+ A5 A7"),
        ("unit,Installed,Date|A,2021-01-01,2021-03-01", "A59"),
        ("unit,time,part,downtime|A,5,Seal,1|A,9,Cam,2|B,10,Seal,1", "A5 A9 B10"),
    ],
)
def test_evident_repair_histories_go_in_unaided(text, expected):
    assert repairs(text) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("unit,time|A,9|A,5", {"answers": {"times": "ages"}}, "A9 A5"),
        ("unit,time,event|A,9,1|A,5,0", {"answers": {"times": "gaps"}}, "A9 A14+"),
        ("unit,time,event|A,5,Repair|A,7,PM|A,9,End", {"words": {"PM": "leave-out"}}, "A5 A9+"),
        ("unit,time,,|A,5,9,20|B,4,8,", {"answers": {"block": "yes"}}, "A5 A9 A20 B4 B8"),
        (
            "unit,time,failures|A,5,1|A,7,3|A,9,4",
            {"answers": {"counts": "cumulative"}},
            "A5 A7 A7 A9",
        ),
    ],
)
def test_doubtful_repair_histories_are_asked_about(text, options, expected):
    with pytest.raises(ChoiceNeededError):
        repairs(text)
    assert repairs(text, **options) == expected


def test_turning_one_event_code_round_turns_the_other():
    assert repairs("unit,time,event|A,5,0|A,9,1", words={"0": "repair"}) == "A5 A9+"


def test_repairs_in_intervals_and_watching_that_starts_late_are_refused():
    with pytest.raises(InputError, match="not an interval"):
        repairs("time,time_upper,failures|0,330,12|330,660,6")
    with pytest.raises(InputError, match="row 2, column “time”: Watching starts at age 0"):
        repairs("unit,time,event|A,7,Start|A,9,Fail|A,12,End")
