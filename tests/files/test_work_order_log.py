"""Logs as plants lay them out. All rows are made up."""

import random
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook

from reliability_gui.files.logs.kept import keeping, restoring
from reliability_gui.files.logs.reader import read_log, reading_sheet
from reliability_gui.files.logs.schema import LogSchema, schema_after
from reliability_gui.files.logs.words import guess_status, guess_work
from reliability_gui.files.tables.grid import ChoiceNeededError, Pasted, ReadOptions
from reliability_gui.files.tables.reader import read_table
from reliability_gui.model.messages import InputError
from reliability_gui.model.steps import finish
from reliability_gui.model.work_orders import KeptLog, Order, Work

HEADER = "date,asset,unit,kind,meter,downtime,cost\n"


def read(text, **options):
    """Rows are parted by a bar with blanks around it."""
    return read_log(Pasted(text.replace(" | ", "\n")), ReadOptions(**options))


def field(text, name, **options):
    return [getattr(order, name) for order in read(text, **options).orders]


def said(log):
    return " ".join(map(str, log.warnings))


def test_a_chinese_log(tmp_path):
    path = tmp_path / "工单.csv"
    text = "维修记录\n维修日期,设备编号,部件名称,维修类型,运行小时,停机时间(分钟),费用（元）\n"
    path.write_bytes((text + "2024年3月5日,1号机,轴封,故障,1200,90,¥800\n").encode("gb18030"))
    expected = Order(3, datetime(2024, 3, 5), "1号机", "轴封", "故障", "", 1200, 1.5, 800)
    assert read_log(path).orders == (expected,)


def test_a_workbook(tmp_path):
    book = Workbook()
    book.active.append(["Date", "Machine", "Part", "Work type", "Downtime"])
    book.active.append([datetime(2024, 3, 5, 8), 7, "Seal", "CM", time(2, 30)])
    book.active.append([45357, 7, " SEAL", "CM", "1:15"])
    book.active.append(["#REF!", 7, "Seal", "CM", 1])
    book.save(tmp_path / "log.xlsx")
    log = read_log(tmp_path / "log.xlsx")
    assert [(o.when.day, o.asset, o.unit, o.downtime) for o in log.orders] == [
        (5, "7", "Seal", 2.5),
        (6, "7", "Seal", 1.25),
    ]
    assert [remark.row for remark in log.unread] == [4]


def test_a_workbooks_clock_times(tmp_path):
    book = Workbook()
    book.active.append(["故障日期", "故障时间", "修复时间"])
    book.active.append([datetime(2024, 3, 5), time(8), time(11, 30)])
    book.active.append([datetime(2024, 3, 9), time(14), time(15)])
    book.active.append([datetime(2024, 3, 20), time(23), time(0, 30)])
    book.save(tmp_path / "log.xlsx")
    assert [order.downtime for order in read_log(tmp_path / "log.xlsx").orders] == [3.5, 1, 1.5]


def test_a_bad_number_keeps_its_row_and_a_bad_date_does_not():
    rows = "2024-01-01,A,x,CM,lots,-1,5\n2024-02-30,A,x,CM,,,\n2098-01-01,A,x,CM,,,\n"
    log = read(HEADER + rows + "2024-01-01,,x,CM,7,,\n")
    assert [order[6:9] for order in log.orders] == [(None, None, 5)]
    assert [remark.row for remark in log.remarks] == [2, 2]
    assert "cannot be read: 2" in said(log)
    assert [str(remark.text) for remark in log.unread] == [
        "“2024-02-30” is not a date.",
        "The date 2098-01-01 is in the future.",
        "The asset is blank.",
    ]


def test_ambiguous_dates_need_an_answer_and_evidence_beats_it():
    text, answers = HEADER + "05/03/2024,A,x,CM,,,\n", {"date-order": "month-first"}
    with pytest.raises(ChoiceNeededError, match="Choose the order"):
        read(text)
    assert field(text, "when", answers=answers)[0].month == 5
    assert field(text + "25/03/2024,A,x,CM,,,\n", "when", answers=answers)[0].month == 3
    assert field("Reported,Completed | 05/03/2024,25/03/2024", "when")[0].month == 3


def test_dates_alone_are_a_log_and_without_them_there_is_none():
    log = read("Date | 2024-01-05 | 2024-02-05")
    assert (len(log.orders), log.kinds) == (2, {"": Work.FAILURE})
    assert "every row counts as a failure" in said(log)
    with pytest.raises(ChoiceNeededError, match="Date and time"):
        read("Date,Part | soon,Seal")


@pytest.mark.parametrize(
    ("text", "when", "downtime", "repair"),
    [
        ("Date,Time,Downtime | 2024-03-05,08:00,2:30", "08:00", 2.5, None),
        ("日期,故障时间,维修时间 | 2024-03-05,08:00,2:30", "08:00", None, 2.5),
        ("日期,停机时间,恢复时间 | 2024-03-05,22:00,01:00", "22:00", 3, None),
        ("Date,Start time,End time | 2024-03-05,11:00 PM,1:30 AM", "23:00", 2.5, None),
        ("Date,Start,Stop | 2024-03-05,08:00,09:00", "08:00", 1, None),
        ("日期,维修开始时间,维修结束时间 | 2024-03-05,09:00,10:30", "00:00", None, 1.5),
        ("日期,报修时间,开始时间,结束时间 | 2024-03-05,23:00,00:30,02:00", "23:00", 3, 1.5),
        (
            "Malfunct. start,Malf. start time,Malfunct. end,Malf. end time,Order"
            " | 2024-03-05,08:00:00,2024-03-07,09:00:00,7",
            "08:00",
            49,
            None,
        ),
        (
            "Due date,Finished,Started,Reported"
            " | 2024-04-01,2024-03-05 12:00,2024-03-05 10:00,2024-03-05 07:00",
            "07:00",
            5,
            2,
        ),
        ("出厂日期,故障日期,完成日期 | 2019-01-01,2024-03-05,2024-03-09", "00:00", None, None),
        (
            "Date,Down from,Downtime end,Repair start,Repair end | "
            "2024-03-05,8:00,12:00,9:00,11:00",
            "08:00",
            4,
            2,
        ),
        ("创建时间,处理日期 | 2024-03-20 10:00,2024-03-05", "00:00", None, None),
        ("Created,Completed | 2024-03-20,2024-03-05", "00:00", None, None),
        ("Opened,Closed | 2024-03-05 08:00,2024-03-20 10:00", "08:00", None, None),
        ("Basic fin. date,Bas. start date | 26.03.2024,05.03.2024", "00:00", None, None),
        ("年,月,日,停机起止时间 | 2024,3,5,23:00-00:30", "00:00", 1.5, None),
        ("Restored at,Time,Date | 45356.5,08:00,45356", "08:00", 4, None),
        ("Completed,Cost | 2024-03-05,45000", "00:00", None, None),
        ("故障时间,修复时间,停机时长 | 2024-03-05 08:00,2024-03-05 12:00,3", "08:00", 3, None),
        ("日期,故障时间(h),维修时间 | 2024-03-05,4,1小时30分", "00:00", 4, 1.5),
        ("Date,downtime_minutes,Repair hours | 2024-03-05,90,1", "00:00", 1.5, 1),
        ("Date,Downtime (days) | 2024-03-05,2", "00:00", 48, None),
    ],
)
def test_dates_clock_times_and_lengths(text, when, downtime, repair):
    (order,) = read(text).orders
    assert (f"{order.when:%F %R}", order.downtime, order.repair) == (
        f"2024-03-05 {when}",
        downtime,
        repair,
    )


def test_random_stops_keep_their_lengths_past_midnight():
    chance, rows, lengths = random.Random(3), [], []
    for day in range(60):
        start = datetime(2024, 1, 1) + timedelta(day, minutes=chance.randrange(1440))
        lengths.append(chance.randrange(5, 400))
        rows.append(f"{start:%F,%R},{start + timedelta(minutes=lengths[-1]):%R}")
    found = field(" | ".join(["日期,故障时间,修复时间", *rows]), "downtime")
    assert [60 * hours for hours in found] == pytest.approx(lengths)


def test_an_end_before_its_start_is_no_downtime():
    log = read("Failed at,Restored at | 2024-03-05 08:00,2024-03-04 09:00")
    assert (log.orders[0].downtime, "before the start" in said(log)) == (None, True)


def test_lengths_that_could_mean_two_things_are_asked_about():
    clocks, minutes = "日期,停机时间 | 2024-03-05,14:00", "日期,停机时间 | 2024-03-05,90"
    for text, doubt in ((clocks, "a time of day"), (minutes, "hours or minutes")):
        with pytest.raises(ChoiceNeededError, match=doubt):
            read(text)
    assert field(clocks, "downtime", answers={"downtime-is": "clock"}) == [None]
    assert field(clocks, "downtime", answers={"downtime-is": "length"}) == [14]
    assert field(minutes, "downtime", answers={"downtime-unit": "min"}) == [1.5]


@pytest.mark.parametrize(
    ("header", "first", "second", "assets"),
    [
        ("Machine,Serial no", "Lathe,771", "Lathe,772", ["771", "772"]),
        ("Equipment,Equipment ID", "Pump,P1", "Pump,P2", ["P1", "P2"]),
        ("Asset ID,Serial number", "P1,771", "P1,772", ["P1", "P1"]),
        ("设备名称,设备编号", "泵,1", "风机,1", ["泵 1", "风机 1"]),
        ("Line,Machine", "L1,Filler", "L2,Filler", ["L1 Filler", "L2 Filler"]),
        ("Unit,Component", "U1,Seal", "U2,Seal", ["U1", "U2"]),
        ("pump_id,Part", "P1,Seal", "P2,Seal", ["P1", "P2"]),
        ("设备名称,部件", "1号磨床,轴", "2号磨床,轴", ["1号磨床", "2号磨床"]),
    ],
)
def test_what_tells_the_assets_apart(header, first, second, assets):
    assert field(f"Date,{header} | 2024-03-05,{first} | 2024-03-06,{second}", "asset") == assets


def test_a_column_that_may_be_the_asset_is_asked_about():
    text = "Date,Kit,Qty | 2024-03-05,K-1,1 | 2024-03-06,K-2,1 | 2024-03-07,K-1,2"
    with pytest.raises(ChoiceNeededError, match="apart: “Kit”"):
        read(text)
    assert field(text, "asset", answers={"asset-column": "Kit"}) == ["K-1", "K-2", "K-1"]
    assert field(text, "asset", answers={"asset-column": "none"}) == [""] * 3


def test_blanks_can_mean_as_above():
    text = "日期,设备,部件 | 2024-03-05,M1,轴承 | ,,密封 | 2024-04-01,,皮带"
    assert [remark.row for remark in read(text).unread] == [3, 4]
    orders = read(text, answers={"blank-date": "above", "blank-asset": "above"}).orders
    assert [(order.when.month, order.asset) for order in orders] == [
        (3, "M1"),
        (3, "M1"),
        (4, "M1"),
    ]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Reason", "Changeover", "Jam"), ("Planned?", "Yes", "No"), ("Class", "Project", "Breakdown")],
)
def test_rows_that_may_be_no_failures_are_asked_about(header, first, second):
    with pytest.raises(ChoiceNeededError, match=f"mean: “{first}”"):
        read(f"Date,{header} | 2024-03-05,{first} | 2024-03-06,{second}")


def test_a_log_of_several_kinds_of_machine_says_so():
    assert "泵, 风机" in said(
        read("日期,设备名称,设备编号 | 2024-03-05,泵,P101 | 2024-03-06,风机,F101")
    )


def test_only_like_names_are_offered_for_merging():
    text = "Date,Asset" + "".join(
        f" | 2024-03-0{day},{name}" for day, name in enumerate(["1-12", "11-2", "3号", "3#"], 1)
    )
    assert field(text, "asset", answers={"like-assets": "merge"}) == ["1-12", "11-2", "3号", "3号"]


def test_kinds_and_statuses_are_found_by_their_words():
    text = (
        "Date,Type,Category,Flag | 2024-03-05,Lathe,Breakdown,正常 | "
        "2024-03-06,Mill,Inspection,正常 | 2024-03-07,Mill,Breakdown,作废"
    )
    with pytest.raises(ChoiceNeededError, match="“正常”"):
        read(text)
    assert field(text, "kind", words={"正常": "done"}) == ["Breakdown", "Inspection"]


def test_work_with_no_effect_stays_in_the_log():
    log = read("Date,Kind | 2024-03-05,CM | 2024-04-05,PM", words={"PM": "no-effect"})
    assert (len(log.orders), log.kinds["pm"]) == (2, Work.IGNORE)


def test_an_open_order_has_failed_but_has_not_renewed():
    text = "Date,Kind,Status | 2024-03-05,CM,INPRG | 2024-03-06,Planned replacement,WAPPR"
    log = read(text + " | 2024-03-07,Planned replacement,TECO CNF PRT")
    assert ([order.row for order in log.orders], log.left_out[0].row) == ([2, 4], 3)


def test_rows_are_left_out_by_any_columns_value():
    text = "Date,Shift | 2024-03-05,day | 2024-03-06,night | Total,2"
    log = read(text, words={"Shift:night": "leave-out"})
    assert ([o.row for o in log.orders], [r.row for r in log.left_out]) == ([2], [3, 4])


def test_equal_rows_are_pointed_out_and_count_once_only_under_one_order_number():
    bare = read("Date,Part | 2024-03-05,Seal | 2024-03-05,Seal")
    assert (len(bare.orders), "in every cell (1 in all): 3" in said(bare)) == (2, True)
    numbered = "WO,Date | 71,2024-03-05 | 71,2024-03-05 | 72,2024-03-05"
    assert field(numbered, "number") == ["71", "72"]
    assert len(read(numbered, answers={"equal-rows": "each"}).orders) == 3


def test_the_users_columns_stand():
    text = "Reported,Noticed,What | 2024-03-05,2024-03-01,Seal"
    (order,) = read(text, columns={"Noticed": "date", "What": "unit"}).orders
    assert (order.when.day, order.unit) == (1, "Seal")


def test_the_columns_of_a_format_1_project():
    earlier = {"Closed": "date", "Date": "", "故障部位": "unit", "故障零件": "", "Status": ""}
    text = "Closed,Date,故障部位,故障零件,Status,维修时间\n2024-03-09,2024-03-05,刀架,电机,COMP,2\n"
    text += "2024-03-19,2024-03-15,刀架,电机,CAN,2"
    table = read_table(Pasted(text), schema_after(earlier | {"维修时间": "downtime"}))
    (order,) = finish(reading_sheet(table)).log.orders
    assert (order.when.day, order.unit, order.repair) == (9, "刀架", 2)
    assert LogSchema().match("Closed") is None


def test_kept_orders_come_back_as_they_were():
    text = 'WO,Date,Part,Cost,Notes | 7,2024-03-05 08:10,轴,0.1,"a\tb\nc" | 8,2024-03-06,,,'
    log = read(text)
    assert finish(restoring(finish(keeping(log, "log")))).orders == log.orders
    with pytest.raises(InputError, match="damaged"):
        finish(restoring(KeptLog(lines=("2\tnever",))))


@pytest.mark.parametrize(
    ("work", "kinds"),
    [
        (Work.FAILURE, "Breakdown|Corrective|Unplanned replacement|CM|故障更换|非计划更换|抢修"),
        (Work.FAILURE, "Corrective Maintenance (CM)|Emergency repair|故障维修|事后维修"),
        (Work.PLANNED, "Preventive replacement|Scheduled change|计划更换|定期更换"),
        (Work.INSTALLATION, "Commissioning|Installed|安装|投产"),
        (Work.MINIMAL, "Minimal repair|Temporary fix|故障调整"),
        (Work.IGNORE, "Inspection|Planned lubrication|点检|定期保养"),
        (None, "Replacement|PM|更换|维修|No fault found|无故障|计划小修|Failure-finding check|"),
        (None, "Install new guard|Fault check|Check valve broken|故障排查|安装不当|清洗泵故障"),
    ],
)
def test_guesses_at_kinds_of_work(work, kinds):
    assert {guess_work(kind) for kind in kinds.split("|")} == {work}


def test_guesses_at_statuses():
    texts = ["CAN", "已取消", "作废", "CLSD DLFL PRC", "Cannot start", "未取消", "Closed", "维修中"]
    assert list(map(guess_status, texts)) == [*["cancelled"] * 4, None, None, "done", "open"]
