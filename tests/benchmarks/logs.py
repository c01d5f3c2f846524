"""Importing logs of 20,000 and 200,000 made-up orders: ``python tests/benchmarks/logs.py``.

Each case runs in a process of its own, in the real dialog. The pause is the longest time for which
the window did not answer.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

CASES = {"few": (10, 20), "many": (4000, 400), "text": (4000, 400)}  # assets and parts


def write_log(path, rows, assets, parts, free_text):
    chance, lines = random.Random(1), ["Order,Failed at,Restored at,Asset,Part,Type,Cost,Notes"]
    for number in range(rows):
        start = datetime(2015, 1, 1) + timedelta(minutes=chance.randrange(5_000_000))
        end = start + timedelta(minutes=chance.randrange(10, 600))
        part = f"Part {chance.randrange(parts)}"
        lines.append(
            f"W{number},{start},{end},M{chance.randrange(assets)},{'' if free_text else part},"
            f"{chance.choice(['Breakdown', 'Breakdown', 'Planned replacement', 'Inspection'])},"
            f"{chance.randrange(9000)},{part} was noisy in job {number}"
        )
    path.write_text("\n".join(lines))


def measure(path, parts):
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from reliability_gui.model.project import Project
    from reliability_gui.model.unit import Unit
    from reliability_gui.model.work_orders import LogSetup, UnitLink, WorkOrderStudy
    from reliability_gui.ui.document import Document
    from reliability_gui.ui.jobs import Collector
    from reliability_gui.ui.workspaces.field_data.work_orders.dialog import WorkOrderDialog

    application = QApplication([])
    Collector(application)
    units = [Unit(id=n + 2, code=f"P{n}", level="part", name=f"Part {n}") for n in range(parts)]
    words = {unit.name.lower(): UnitLink(unit_id=unit.id) for unit in units}
    setup = LogSetup(hours_per_day=16, in_service=date(2015, 1, 1), words=words)
    machine = Unit(id=1, code="S", level="system", children=units)
    document = Document(Project(machine=machine, work_orders=WorkOrderStudy(plant=setup)))
    dialog, loop, ticks = WorkOrderDialog(None, document), QEventLoop(), [time.perf_counter()]
    dialog.show()
    before, started = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()

    def tick():
        ticks.append(time.perf_counter())
        if dialog.imported:
            loop.quit()
        elif dialog.outcome:
            dialog.import_button.click()

    timer = QTimer(interval=20)
    timer.timeout.connect(tick)
    timer.start()
    dialog.source.load(path)
    loop.exec()
    grown = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
    print(
        f"{ticks[-1] - ticks[0]:5.1f} s ({time.process_time() - started:.1f} s of processor), "
        f"{grown:4.0f} MB, pause {max(b - a for a, b in pairwise(ticks)):.2f} s, "
        f"{len(dialog.imported):,} data sets"
    )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(Path(sys.argv[1]), int(sys.argv[2]))
        sys.exit()
    with tempfile.TemporaryDirectory() as folder:
        for name, (assets, parts) in CASES.items():
            for rows in (20_000, 200_000):
                log = Path(folder, "log.csv")
                write_log(log, rows, assets, parts, name == "text")
                print(
                    f"{name}: {rows:>7,} rows, {assets:>5,} assets, {parts} parts: ",
                    end="",
                    flush=True,
                )
                subprocess.run([sys.executable, __file__, log, str(parts)], check=True)
