import csv

import numpy as np
import pytest

from reliability_gui.files.examples import open_example
from reliability_gui.files.life.columns import LIFE_SCHEMA
from reliability_gui.files.life.tables import (
    life_data_steps,
    read_life_data,
    read_repair_history,
    write_data,
)
from reliability_gui.files.tables.grid import AUTOMATIC, ChoiceNeededError, Pasted, ReadOptions
from reliability_gui.files.tables.reader import read_grid
from reliability_gui.files.tables.table import Table
from reliability_gui.model.life_data import LifeData, RepairHistory
from reliability_gui.model.messages import InputError

TWO = LifeData([10, 20], "FS")


def lives(text, **options):
    return read_life_data(Pasted(text.replace("|", "\n")), ReadOptions(**options))


def repairs(text):
    return read_repair_history(Pasted(text.replace("|", "\n")))


def said(imported):
    return " ".join(map(str, imported.warnings))


@pytest.mark.parametrize(
    "text",
    [
        "time,status|10,F|20,S",
        "Time (h);STATUS|10,0; Failed |20;censored",
        "时间（小时）,状态|10,失效|20,删失",
        "时间\t状态|10\t故障|20\t截尾",
        "time,failed|10,1|20,0",
        "time,Event|1e1,1.0|20,0.0",
        "time,censored|10,0|20,1",
        "time,censored|10,FALSE|20,TRUE",
        "time,event (0 = failed)|10,0|20,1",
        "time,状态(1失效 0删失)|10,1|20,0",
        "time,status|10,F|20,C",
        "time,Censoring code|10,Exact|20,Right",
        "Operating time,状态|10,损坏|20,完好",
        "time|10|20+",
        "time|10F|20 (suspended)",
        "time,status,count,time_upper,entry|10,F,,10,|20,S,1,-,",
    ],
)
def test_the_ways_of_writing_a_status(text):
    imported = lives(text)
    assert (imported.data, imported.warnings) == (TWO, ())


@pytest.mark.parametrize("header", ["status", "censor", "flag", "状态", "event (0 = yes)"])
def test_zero_and_one_are_asked_about(header):
    text = f"time,{header}|10,0|20,1"
    with pytest.raises(ChoiceNeededError) as caught:
        lives(text)
    assert (caught.value.option, caught.value.place.column) == ("one_means", header)
    assert lives(text, one_means="suspended").data == TWO
    assert lives(text, one_means="failed").data == LifeData([10, 20], "SF")


def test_without_a_status_all_failed_unless_another_column_holds_it():
    assert lives("time|10|20") == (LifeData([10, 20]), "", ())
    assert "every row was read as a failure" in said(lives("time,who|10,Li|20,Wu"))
    found = lives("time,outcome|10,F|20,S")
    assert found.data == TWO
    assert said(found) == "By what it holds, the column “outcome” was read as “Status”."
    assert lives("time,line|10,0|20,1", columns={1: None}).data == LifeData([10, 20])


def test_intervals_counts_and_entry_keep_their_rows_and_their_unit():
    imported = lives(
        "Seal test||time (days),status,count,time_upper,entry|0,I,6,60,10||60,I,0,90,|30,L,2,,|"
        "95,S,4,,20|Total,,12,,|Source: rig 2"
    )
    assert imported.data == LifeData([0, 0, 95], "IIS", [6, 2, 4], [60, 30, None], [10, None, 20])
    assert (imported.data.rows.tolist(), imported.unit) == ([4, 7, 8], "days")
    assert "total and were left out: 9, 10" in said(imported)
    assert "count of 0 were left out: 6" in said(imported)
    assert lives("time (min)|30")[:2] == (LifeData([30]), "min")
    assert lives("no,time|1,10|2,20|合计,30").data == LifeData([10, 20])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "time,status|10,F||20,maybe",
            "row 4, column “status”: Choose what these words mean: “maybe”",
        ),
        ("time,status|10,F|20,", "row 3, column “status”: Choose what these words mean: (blank)"),
        ("time,failed|10,1|20,-1", "Choose what these words mean: “1”, “-1”"),
        ("time,status|10,F|,S", "row 3, column “time”: A time is needed"),
        ("time,status|10,F|2O,S", "row 3, column “time”: “2O” is not a number"),
        ("time,status|-1,F", "row 2, column “time”: A time cannot be negative"),
        ("time,status|10,I", "row 2: A failure in an interval needs"),
        ("time (h),entry (km)|10,1", "row 1, column “entry (km)”: This column is in “km”"),
        ("time,status|10+,F", "row 2, column “time”: The status says failed, but the time"),
        ("time|50-20", "row 2: The interval must end later"),
        ("time,count|10,1.5", "row 2, column “count”: A count must be a whole number"),
        ("time,cumulative failures|10,5|20,3", "row 3, column “cumulative failures”: A running"),
        ("time,at risk,failures|10,5,9|20,8,1", "do not agree with the failures"),
        ("installed,removed|2021-03-01,2020-03-01", "row 2, column “removed”: This is before"),
        ("time;status|1.500;F", "could be 1.5 or 1500"),
    ],
)
def test_bad_cells_are_named(text, words):
    with pytest.raises(InputError) as caught:
        lives(text)
    assert words in str(caught.value)


def test_repair_histories():
    history = RepairHistory(["1.10", "1.1", "1.10"], [5, 7, 9], [1, 0, 0])
    assert repairs("unit,time,event|1.10,5,1|1.1,7,0|1.10,9,0") == (history, "", ())
    assert repairs("设备,时间(天),事件|1.10,5,维修|1.1,7,结束|1.10,9,结束") == (history, "days", ())
    assert "were read as two units" in said(repairs("unit,time,event|a 1,5,1|A1,7,0"))
    assert "up to its last repair" in said(repairs("unit,time|A,5"))
    assert "looks like a repair history" in said(lives("unit,time,event|A,5,1|A,9,0"))
    untidy = repairs("unit,time,event|A\xa01,5,1|A 1,9,0|Total,14,1")
    assert untidy.data == RepairHistory(["A 1", "A 1"], [5, 9], [1, 0])
    with pytest.raises(InputError, match="No column was recognised as “Unit”"):
        repairs("time,event|5,0|9,0")
    with pytest.raises(InputError, match="row 3, column “time”: This repair is later"):
        repairs("unit,time,event|A,5,0|A,9,1")


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_an_export_reads_back(tmp_path, ending):
    path = tmp_path / f"data{ending}"
    data = LifeData([0, 0.1 + 0.2, 123.456], "IFS", [2, 1, 9], [4, None, None], [1, None, 3])
    write_data(path, data, "km")
    assert read_life_data(path) == (data, "km", ())
    history = RepairHistory(["=A1", "泵", "007"], [1, 2.5, 3], [1, 0, 1])
    write_data(path, history, "h")
    assert read_repair_history(path) == (history, "h", ())


def test_every_stage_of_a_long_table_works_in_steps():
    text = "time,status\n" + "".join(f"{n}.125,{'FS'[n % 2]}\n" for n in range(1, 30_001))
    grid = read_grid(Pasted(text), LIFE_SCHEMA)
    assert len(list(Table.unbuilt(grid, LIFE_SCHEMA, AUTOMATIC).build())) == 3
    shares = list(life_data_steps(Table(grid, LIFE_SCHEMA)))
    assert len(shares) == 9
    assert shares == sorted(shares)
    assert np.array_equal(read_life_data(Pasted(text)).data.time, np.arange(1, 30_001) + 0.125)


def test_the_reference_sets_are_read_as_the_csv_module_reads_them(shared_cases):
    paths = sorted((shared_cases / "life").glob("*.csv"))
    assert paths
    for path in paths:
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        data, _, warnings = read_life_data(path)
        assert warnings == ()
        assert ["FSI"[status] for status in data.status] == [row["status"] for row in rows]
        for key in ("time", "count", "time_upper", "entry"):
            np.testing.assert_array_equal(
                getattr(data, key), [float(r[key] or "nan") for r in rows]
            )


def test_the_examples_data_sets_are_linked_and_marked_as_illustrative():
    project = open_example("gear-grinder").project
    assert len(project.field_data.data_sets) >= 3
    for data_set in project.field_data.data_sets:
        assert data_set.unit_id in project.tree
        assert "illustrative" in data_set.name
