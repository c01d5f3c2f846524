"""Made-up parts lists of 5,000 and 50,000 rows: ``python tests/benchmarks/parts_lists.py``.

Each case runs in a process of its own, in the real preview. An update changes one price in ten.
The pause is the longest time for which the window did not answer.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

HEADERS = ["层级", "物料编码", "名称", "数量", "单位", "MTBF(h)", "单价(元)", "供应商"]


def write_list(path, rows, dearer=0):
    from reliability_gui.files.tables.writer import write_table

    chance, lines = random.Random(1), []
    for number in range(rows):
        level = 1 if number % 500 == 0 else 2 if number % 20 in (0, 1) else 3
        price = chance.randrange(9000) + dearer * (number % 10 == 5)
        figures = [chance.randrange(10**4, 10**7), price] if level == 3 else ["", ""]
        count = chance.randint(1, 4) if level == 3 else 1
        lines.append([level, f"M{number:07}", f"零件{number}", count, "件", *figures, "甲厂"])
    write_table(path, HEADERS, lines)


def peak_megabytes():
    """`getrusage` would start from the peak of the parent process."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measure(path, project):
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from reliability_gui.files.machine import open_machine
    from reliability_gui.ui.importing.dialog import ImportDialog
    from reliability_gui.ui.importing.machine import MACHINE_IMPORTER, update_importer
    from reliability_gui.ui.jobs import Collector

    application = QApplication([])
    Collector(application)
    importer = update_importer(open_machine(project).project) if project else MACHINE_IMPORTER
    before, ticks = peak_megabytes(), [time.perf_counter()]
    dialog, loop = ImportDialog(None, "", path, importer), QEventLoop()
    dialog.show()

    def tick():
        ticks.append(time.perf_counter())
        if dialog.import_button.isEnabled():
            loop.quit()

    timer = QTimer(interval=20)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    grown = peak_megabytes() - before
    pause = max(b - a for a, b in pairwise(ticks))
    print(f"{ticks[-1] - ticks[0]:5.1f} s, {grown:4.0f} MB, pause {pause:.2f} s")


def run(title, *arguments):
    print(f"{title}: ", end="", flush=True)
    subprocess.run([sys.executable, __file__, *arguments], check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(Path(sys.argv[1]), sys.argv[2] if sys.argv[2:] else None)
        sys.exit()
    from reliability_gui.files.machine import convert

    with tempfile.TemporaryDirectory() as folder:
        for rows in (5_000, 50_000):
            text, book, project = (Path(folder, f"{rows}.{end}") for end in ("csv", "xlsx", "sfma"))
            write_list(text, rows)
            write_list(book, rows, dearer=1)
            convert(text, project)
            run(f"{rows:>6,} rows, CSV   ", text)
            run(f"{rows:>6,} rows, XLSX  ", book)
            run(f"{rows:>6,} rows, update", book, project)
