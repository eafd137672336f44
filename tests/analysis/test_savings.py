import pytest

from supplier_desk import engine
from supplier_desk.analysis.views import Views
from tests.helpers import DEMAND, make, solved


@pytest.mark.parametrize(
    ("items", "name", "saving"),
    [
        ("item,current_price\nBolt,2.4\nNut,1.2\nWasher,9", "current prices", 50),
        ("item,current_price\nBolt,2.4", "current prices (1 item) and the average quote (1)", 52.5),
        ("", "the average quote", 62.5),
    ],
)
def test_the_baseline_is_named_and_leaves_out_what_is_uncovered(items, name, saving):
    baseline = solved(demand=DEMAND + "\nWasher,7", items=items).baseline
    assert (baseline.name, baseline.saving) == (name, pytest.approx(saving))


def test_charts_of_many_suppliers_show_the_largest_and_lose_nothing():
    project = make(
        demand=[{"item": f"P{n}", "period": t, "quantity": n + 1} for n in range(100) for t in (1, 2)],
        offers=[{"item": f"P{n}", "supplier": f"S{n}", "price": 1} for n in range(100)],
    )
    by_supplier, _, by_period = Views(project, engine.solve(project)).charts
    assert (by_supplier.categories[0], by_supplier.categories[-1]) == ("S99", "89 others")
    assert len(set(by_supplier.colours)) == 12
    assert sum(by_supplier.series[0].values) == sum(sum(series.values) for series in by_period.series) == 10100
