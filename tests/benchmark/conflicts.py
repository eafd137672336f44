"""How long the whole command takes to explain why a 200-item tender has no plan."""

from supplier_desk.tables.project import Place
from tests.benchmark.timing import desk, on_disk, show, tender


def cases(seed):
    base = tender("coupled", seed)
    yield "one item's demand", base.with_cell(Place("demand", 16, "quantity"), 1e6)
    yield (
        "one item's supplier count",
        base.with_table("items", base["items"].with_cells({16: {"min_suppliers": 7.0, "max_suppliers": None}})),
    )
    yield (
        "two rules that contradict",
        tender("coupled", seed, rules="rule,supplier,min,max\nshare,V001,0.03,\nquantity,V001,,1000"),
    )
    yield "at most 5 suppliers", tender("coupled", seed, rules="rule,max\nsuppliers,5")


def main():
    for seed in (1, 2, 3):
        for name, project in cases(seed):
            with on_disk(project) as folder:
                seconds, found = desk("solve", folder)
            said = found["conflicts"][0]["message"] if found["conflicts"] else "no cause"
            show(f"{name}, seed {seed}", f"{seconds:.1f} s. {said}", "5 s", seconds <= 5 and found["conflicts"])
