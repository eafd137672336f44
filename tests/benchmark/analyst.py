"""The solve command against the one big model that an analyst would write, given the same time limit."""

from pathlib import Path

from tests.benchmark.timing import desk, on_disk, run_json, show, tender

SECONDS = 10


def main():
    for seed in (1, 2, 3):
        for kind in ("wide", "monthly", "coupled"):
            with on_disk(tender(kind, seed)) as folder:
                ours, found = desk("solve", folder, "--set", f"time_limit={SECONDS}")
                theirs, known = run_json(Path(__file__).with_name("textbook.py"), folder, SECONDS)
            excess = known["objective"] and known["objective"] / found["objective"] - 1
            plan = "no plan" if excess is None else f"a plan {excess:.2%} dearer"
            measured = f"{found['status']} in {ours:.1f} s, textbook {plan} in {theirs:.1f} s"
            show(f"{kind}, seed {seed}", measured, "no dearer", excess is None or excess >= -1e-4)
