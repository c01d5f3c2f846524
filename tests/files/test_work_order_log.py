from datetime import datetime, time

import pytest
from openpyxl import Workbook

from reliability_gui.files.logs.reader import LogSchema, read_log
from reliability_gui.files.tables.grid import Pasted
from reliability_gui.model.messages import InputError
from reliability_gui.model.work_orders import DateOrder, Order

HEADER = "date,asset,unit,kind,meter,downtime,cost\n"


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


def test_a_bad_number_keeps_its_row_and_a_bad_date_does_not():
    rows = "2024-01-01,A,x,CM,lots,-1,5\n2024-02-30,A,x,CM,,,\n2098-01-01,A,x,CM,,,\n"
    log = read_log(Pasted(HEADER + rows + "2024-01-01,,x,CM,,,\n"))
    assert [order[-3:] for order in log.orders] == [(None, None, 5)]
    assert [remark.row for remark in log.remarks] == [2, 2]
    assert [str(remark.text) for remark in log.unread] == [
        "“2024-02-30” is not a date.",
        "The date 2098-01-01 is in the future.",
        "The asset is blank.",
    ]


def test_ambiguous_dates_need_an_answer_and_evidence_beats_it():
    text = HEADER + "05/03/2024,A,x,CM,,,\n"
    with pytest.raises(InputError, match="Choose the order"):
        read_log(Pasted(text))
    assert read_log(Pasted(text), DateOrder.MONTH_FIRST).orders[0].when.month == 5
    proven = Pasted(text + "25/03/2024,A,x,CM,,,\n")
    assert read_log(proven, DateOrder.MONTH_FIRST).orders[0].when.month == 3


def test_assigned_headers_come_before_known_ones():
    schema = LogSchema(assigned={"Closed": "date", "Date": ""})
    assert schema.match("Closed").key == "date"
    assert schema.match("Date") is None
