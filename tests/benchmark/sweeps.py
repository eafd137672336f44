"""A sweep against the same points solved one by one."""

from supplier_desk.samples import samples
from supplier_desk.studies import changes
from supplier_desk.studies.sweeps import steps
from tests.benchmark.timing import desk, on_disk, show


def main():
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
