"""The whole solve command against the whole process of a specialist's script."""

from pathlib import Path

from tests.benchmark.timing import desk, on_disk, peak_gigabytes, run_json, show, tender

HERE = Path(__file__).parent


def expert(kind, folder, *seconds):
    return run_json(HERE / "expert.py", kind, folder, *seconds)


def main():
    for seed in (1, 2, 3):
        for kind, allowed in (("wide", 0.5), ("monthly", 0.5)):
            with on_disk(tender(kind, seed)) as folder:
                (ours, found), (theirs, known) = desk("solve", folder), expert(kind, folder)
            is_right = found["status"] == "optimal" and abs(found["objective"] / known["objective"] - 1) <= 1e-4
            measured = f"{found['status']} in {ours:.1f} s, expert {theirs:.1f} s, ratio {ours / theirs:.2f}"
            show(f"{kind}, seed {seed}", measured, f"proven, ratio {allowed}", is_right and ours <= allowed * theirs)
        with on_disk(tender("coupled", seed)) as folder:
            (ours, found), (_, known) = desk("solve", folder, "--set", "time_limit=9.5"), expert("coupled", folder, 40)
        gap = 1 - found["bound"] / found["objective"]
        measured = (
            f"{found['objective']:,.0f} with gap {gap:.2%} in {ours:.1f} s, expert {known['objective']:,.0f} after 40 s"
        )
        is_met = ours <= 10 and found["objective"] <= known["objective"] and gap <= 0.01
        show(f"coupled, seed {seed}", measured, "as cheap, within 1%, in 10 s", is_met)
    times = []
    for scale in (1, 10):
        with on_disk(tender("wide", scale=scale)) as folder:
            seconds, found = desk("solve", folder, "--set", "time_limit=600")
        times.append(seconds)
    peak = peak_gigabytes()
    measured = f"{found['status']} in {times[1]:.1f} s, {times[1] / times[0]:.1f} times scale 1, {peak:.2f} GB"
    show("wide, scale 10", measured, "12 times, 2 GB", times[1] <= 12 * times[0] and peak < 2)
