"""The window with 100,000 offers. It uses the display if there is one."""

import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from tests.benchmark.timing import on_disk, show, tender, timed

APPEAR = """
import os
from supplier_desk.tuning import tune_interpreter
tune_interpreter()
from supplier_desk.ui import application
app = application.start_application()
window = application.MainWindow()
window.show()
app.processEvents()
os._exit(0)
"""


def start_up():
    def best(script):
        return min(timed(lambda: subprocess.run([sys.executable, "-c", script], check=True))[0] for _ in range(5))

    ours, bare = best(APPEAR), best("import os, PySide6.QtWidgets, pyqtgraph, pandas; os._exit(0)")
    show(
        "the window appears", f"{ours:.2f} s, {ours / bare:.2f} times the bare imports", "1.5 times", ours <= 1.5 * bare
    )


class Watched:
    def __init__(self):
        from supplier_desk.tuning import tune_interpreter
        from supplier_desk.ui import application

        tune_interpreter()
        self.app, self.window = application.start_application(), application.MainWindow()
        self.window.show()
        application.warm_up(self.window)
        self.wait()  # nobody can import before the window is drawn

    def is_busy(self):
        window = self.window
        workers = (window.runner, window.files.background, window.exports.runner, window.compare_page)
        return window.document.is_checking or any(worker.is_busy for worker in workers)

    def wait(self, action=lambda: None, until=None):
        """The seconds until all is quiet, and the longest time between two turns of the event loop."""
        from PySide6.QtCore import QEventLoop, QTimer

        loop, timer, turns = QEventLoop(), QTimer(interval=5), [time.perf_counter()]

        def turn():
            turns.append(time.perf_counter())
            if dialog := self.app.activeModalWidget():
                dialog.accept()
            elif len(turns) > 3 and (until() if until else not self.is_busy()):
                loop.quit()

        timer.timeout.connect(turn)
        timer.start()
        QTimer.singleShot(0, action)
        loop.exec()
        timer.stop()
        return turns[-1] - turns[0], max(after - before for before, after in pairwise(turns))

    def stall(self, what, action):
        seconds, stall = self.wait(action)
        show(f"longest stall while {what}", f"{stall * 1000:.0f} ms in {seconds:.1f} s", "100 ms", stall <= 0.1)

    def respond(self, what, action, target):
        seconds, _ = timed(lambda: (action(), self.window.repaint()))
        show(what, f"{seconds * 1000:.0f} ms", f"{target * 1000:.0f} ms", seconds <= target)
        self.wait()

    def open(self, project):
        self.wait(lambda: self.window.document.open(project, "Benchmark"))


def large_project(watched, folder):
    from supplier_desk.decisions.kept import Decision
    from supplier_desk.reports.export import report_job

    window = watched.window
    with on_disk(tender("wide", scale=5)) as tables:
        watched.stall("importing", lambda: window.files.open_paths([Path(tables)]))
    watched.wait(lambda: (window.show_page("Data"), window.data_page.show_table("offers")))
    view = window.data_page.editor.view
    grid, price = view.grid, view.grid.position_of("price")
    watched.respond("an edit", lambda: grid.setData(grid.index(3, price), "9.5"), 0.05)
    watched.respond("a sort", lambda: grid.arrange(("price", False), "", {}), 0.5)
    watched.respond("a filter", lambda: grid.arrange(None, "V017", {}), 0.5)
    grid.arrange(None, "", {})
    watched.app.clipboard().setText("".join(f"{20 + n / 1000:.2f}\n" for n in range(10_000)))
    view.go_to(0, price)
    watched.respond("a paste of 10,000 cells", view.paste, 0.5)
    watched.wait(window.document.undo_stack.undo)
    watched.stall("solving", window.solve)
    export = Decision(window.document.project, window.document.outcome.result)
    watched.stall("exporting", lambda: window.exports.write(report_job, export, folder / "report.xlsx"))


def comparing(watched):
    from supplier_desk.tables.project import Project, Row, Table

    window, rng = watched.window, random.Random(1)
    demand = [Row({"item": f"P{n}", "quantity": float(rng.randrange(1, 900))}) for n in range(5000)]
    offers = [
        Row({"item": row.cells["item"], "supplier": f"Bidder {n}", "price": round(rng.uniform(8, 12), 2)})
        for row in demand
        for n in range(50)
    ]
    watched.open(Project({"demand": Table(tuple(demand)), "offers": Table(tuple(offers))}))
    grid = window.compare_page.prices.grid
    seconds, _ = watched.wait(lambda: window.show_page("Compare"), until=lambda: len(grid.model.items) == 5000)
    show("the comparison of 5,000 items and 50 suppliers opens", f"{seconds:.2f} s", "1 s", seconds <= 1)

    def scroll(when):
        longest = 0.0
        for step in range(1, 41):
            bar = grid.table.horizontalScrollBar() if step % 4 == 0 else grid.table.verticalScrollBar()
            bar.setValue(rng.randrange(bar.maximum()))
            longest = max(longest, timed(watched.app.processEvents)[0])
        show(f"longest stall in 40 jumps through it, {when}", f"{longest * 1000:.0f} ms", "50 ms", longest <= 0.05)

    adding, _ = timed(lambda: (scroll("while it adds up"), watched.wait()))
    show("its totals and ranks follow", f"{adding:.1f} s later", "none", True)
    scroll("afterwards")
    window.show_page("Data")


def solving_again(watched):
    from supplier_desk.tables.project import Place

    window, document = watched.window, watched.window.document
    watched.open(tender("wide"))
    first, _ = watched.wait(window.solve)
    watched.wait(lambda: document.edit("Edit", document.project.with_cell(Place("offers", 5, "price"), 9.0)))
    again, _ = watched.wait(window.solve)
    show(
        "the wide plan after one edit",
        f"{again:.2f} s after {first:.2f} s, ratio {again / first:.2f}",
        "0.1",
        again <= first / 10,
    )
    watched.open(tender("coupled"))
    seconds, _ = watched.wait(window.solve, until=lambda: "best so far" in window.plan_page.status.text())
    show("a coupled tender's first plan", f"{seconds:.2f} s", "2 s", seconds <= 2)
    seconds, _ = watched.wait(window.runner.stop)
    show("Stop", f"{seconds:.2f} s", "1 s", seconds <= 1 and document.outcome.result.plan)


def main():
    if sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        start_up()
        watched = Watched()
        large_project(watched, Path(folder))
        solving_again(watched)
        comparing(watched)
        watched.window.document.undo_stack.setClean()
        watched.window.close()
