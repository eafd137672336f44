"""A sweep against the same points solved one by one, the negotiation list, and Stop in a study."""

import threading
from contextlib import closing, suppress

from supplier_desk import engine
from supplier_desk.samples import samples
from supplier_desk.solving.pool import Pool, Stopped
from supplier_desk.studies import changes
from supplier_desk.studies.base_case import BaseCase
from supplier_desk.studies.negotiation import negotiation_list
from supplier_desk.studies.sweeps import steps
from tests.benchmark.events import event
from tests.benchmark.timing import desk, on_disk, show, timed


def studies():
    stop = threading.Event()
    with closing(Pool(engine.warm_up, stop.is_set)) as pool:
        seconds, _ = timed(lambda: list(negotiation_list(BaseCase(samples()["pump-parts"].load(), pool))))
        show("the negotiation list for the pump parts", f"{seconds:.1f} s", "10 s", seconds <= 10)
        base_case = BaseCase(event("event", 1, 1), pool)
        threading.Timer(5, stop.set).start()
        seconds, _ = timed(lambda: solve_until_stopped(base_case))
        show("Stop in a study", f"{seconds - 5:.2f} s", "1 s", seconds <= 6)


def solve_until_stopped(base_case):
    with suppress(Stopped):
        list(base_case.solve([base_case.project] * 4))


def main():
    studies()
    project, separate = samples()["pump-parts"].load(), 0.0
    for factor in steps(0.81, 1.19, 0.02):
        with on_disk(
            changes.changed(project, [changes.scaled("offers", "price", factor, supplier="Dravnik")])
        ) as folder:
            separate += desk("solve", folder)[0]
    with on_disk(project) as folder:
        together, found = desk("sweep", folder, "--vary", "price:Dravnik=0.81:1.19:0.02")
    measured = f"{together:.1f} s against {separate:.1f} s, ratio {together / separate:.2f}"
    show(f"{len(found['runs'])} points of the pump parts tender", measured, "0.6", together <= 0.6 * separate)
