"""Tenders with the rules that buyers usually set, against a specialist's short cut."""

from pathlib import Path

from tests.benchmark import make_event
from tests.benchmark.timing import desk, on_disk, peak_gigabytes, run_json, show
from tests.helpers import make

EXPERT = Path(__file__).with_name("event_expert.py")


def event(kind, seed, scale):
    tables = make_event.make(kind, seed, scale)
    return make({row["setting"]: row["value"] for row in tables.pop("settings")}, **tables)


FIRST_PLAN = """
import os, sys
from supplier_desk import engine
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tuning import tune_interpreter
tune_interpreter()
engine.solve(engine.load(sys.argv[1]), Monitor(found=lambda result: (print(1, flush=True), os._exit(0))))
"""


def main():
    for kind, scale, allowed in (("event", 0.2, 2), ("quarterly", 1, 2), ("event", 1, 3)):
        for seed in (1, 2, 3):
            project = event(kind, seed, scale)
            with on_disk(project) as folder:
                (ours, found), (theirs, known) = (
                    desk("solve", folder, "--set", "time_limit=9.5"),
                    run_json(EXPERT, folder),
                )
                first, _ = run_json("-c", FIRST_PLAN, folder)
            gap = 1 - found["bound"] / found["objective"]
            dearer = found["objective"] / known["objective"] - 1
            measured = (
                f"first plan in {first:.1f} s, {found['objective']:,.0f} with gap {gap:.2%} in {ours:.1f} s, "
                f"{dearer:+.2%} on the expert's {known['objective']:,.0f} in {theirs:.1f} s"
            )
            is_met = first <= allowed and ours <= 10.5 and dearer <= 5e-4 and gap <= 0.01
            show(f"{kind}, scale {scale}, seed {seed}", measured, f"a plan in {allowed} s, +0.05%, gap 1%", is_met)
    with on_disk(event("event", 1, 1)) as folder:
        for limit in (3, 30):
            seconds, found = desk("solve", folder, "--set", f"time_limit={limit}")
            is_met = seconds <= 1.05 * limit + 1 and found["lines"]
            show(
                f"event, a time limit of {limit} s", f"{found['status']} in {seconds:.1f} s", "1 s and 5% more", is_met
            )
    with on_disk(event("event", 1, 10)) as folder:
        seconds, found = desk("solve", folder, "--set", "time_limit=57")
    peak = peak_gigabytes()
    gap = 1 - found["bound"] / found["objective"]
    measured = f"gap {gap:.2%} in {seconds:.1f} s, {peak:.2f} GB"
    show("event, scale 10", measured, "gap 1% in 60 s, 3 GB", gap <= 0.01 and seconds <= 60 and peak < 3)
