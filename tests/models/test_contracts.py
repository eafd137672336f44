import os
import random
from itertools import product

import pytest
from scipy.optimize import linprog

from supplier_desk import engine
from supplier_desk.analysis.headline import remarks
from supplier_desk.models.plan import mended
from supplier_desk.tables.dataset import Dataset
from tests.helpers import make, said, sample

CONTRACTS = [
    {"supplier": "A", "contract": "Spot", "min_quantity": 5, "discount": 0.0, "payment_delay": 0},
    {
        "supplier": "A",
        "contract": "Loyal",
        "min_quantity": 20,
        "discount": 0.2,
        "payment_delay": 0,
        "renewal_only": "yes",
    },
    {"supplier": "A", "contract": "Late", "min_quantity": 30, "discount": -0.05, "payment_delay": 2},
]


def best_value(item, demands, offers, settings):
    """Every choice of contracts, each with a linear program over (4 orders, 2 sales)."""
    worth, stock, values = 1 / (1 + settings["discount_rate"]), item["initial_stock"], []
    for deals in product([None, *CONTRACTS], [None, {}], repeat=2):
        used = [deal is not None for deal in deals]
        renews = [bool(deal and deal.get("renewal_only")) for deal in deals]
        if renews[0] or (renews[2] and not used[0]) or max(sum(used[:2]), sum(used[2:])) > item["max_suppliers"]:
            continue
        arrive = [1 - (1 - settings["delivery_level"]) * offer["shortfall_rate"] for offer in offers] * 2
        gains, bounds = [], []
        for at, (deal, offer) in enumerate(zip(deals, offers * 2, strict=True)):
            t, terms = at // 2 + 1, deal or {}
            paid = offer["price"] * (1 - terms.get("discount", 0)) * worth ** (t + terms.get("payment_delay", 0))
            gains.append(-arrive[at] * (paid + worth**t + (t == 1) * 0.5 * worth**2))
            bounds.append((max(1, terms.get("min_quantity", 1)), offer["capacity"]) if used[at] else (0, 0))
        gains += [22 * worth + 0.5 * worth**2, 22 * worth**2]
        constant = -sum((2 * demand + 0.5 * stock) * worth**t for t, demand in enumerate(demands, 1))
        kept = [*arrive[:2], 0, 0, -1, 0]
        rows = [
            ([-v for v in kept], stock),
            ([*(-a for a in arrive), 1, 1], stock),
            (kept, settings["storage_capacity"] - stock),
        ]
        if not settings["over_ordering"]:
            rows.append(([1, 1, 0, 0, 0, 0], max(demands[0], stock) - stock))
            rows.append(([*arrive[:2], 1, 1, -1, 0], max(demands[1], stock - demands[0]) - stock))
        if all(low <= high for low, high in bounds):
            found = linprog([-g for g in gains], *zip(*rows, strict=True), bounds=[*bounds, *((0, d) for d in demands)])
            values += [constant - found.fun] if found.success else []
    return max(values, default=None)


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", 24)) // 2))
def test_contracts_against_every_choice(seed):
    rng = random.Random(seed)
    item = {"item": "Board", "initial_stock": rng.choice([0, 10, 70]), "max_suppliers": rng.choice([1, 2])}
    demands = [rng.randrange(10, 70) for _ in range(2)]
    offers = [
        {"item": "Board", "supplier": name, "price": rng.randrange(8, 16), "capacity": rng.randrange(20, 70),
         "shortfall_rate": rng.choice([0, 0.2, 0.5])}
        for name in "AB"
    ]  # fmt: skip
    settings = {"delivery_level": rng.choice([0, 0.5, 1]), "discount_rate": 0.15, "over_ordering": rng.random() < 0.5}
    settings["storage_capacity"] = rng.choice([5, 1000])
    project = make(
        {"model": "contracts", "gap": 0, **settings},
        demand=[{"item": "Board", "period": t, "quantity": d} for t, d in enumerate(demands, 1)],
        items=[{**item, "sale_price": 20, "shortage_cost": 2, "holding_cost": 0.5, "processing_cost": 1}],
        offers=offers,
        contracts=CONTRACTS,
    )
    result, best = engine.solve(project), best_value(item, demands, offers, settings)
    if best is None:
        assert "storage capacity is 5" in result.conflicts[0].message
        assert engine.solve(mended(project, result.conflicts)).status == "optimal"
    else:
        assert (result.status, result.plan.objective) == ("optimal", pytest.approx(best))


def test_the_sample_and_its_cash_flow():
    result = engine.solve(sample("cardboard"))
    assert result.plan.objective == pytest.approx(291_471.88)
    assert result.plan.exhibits[0].totals()[-1] == pytest.approx(result.plan.objective)
    assert {"contract", "received"} <= result.to_json()["lines"][0].keys()


def test_a_broken_limit_that_it_does_not_enforce_is_a_warning():
    tables = {"demand": "item,quantity\nBoard,50", "offers": "item,supplier,price\nBoard,A,5"}
    assert "sale price" in said(engine.solve(make({"model": "contracts"}, **tables)).problems, "error")
    tables |= {"items": "item,sale_price\nBoard,9", "suppliers": "supplier,capacity\nA,10"}
    assert "does not enforce" in said(engine.solve(make({"model": "contracts"}, **tables)).problems, "warning")


def test_lost_sales_are_said_to_be_in_the_total():
    project = make(
        {"model": "contracts"},
        items="item,sale_price,shortage_cost\nBoard,9,2\nGlue,9,2",
        demand="item,quantity\nBoard,50\nGlue,5",
        offers="item,supplier,price,capacity\nBoard,A,5,20",
    )
    uncovered, *_, lost = remarks(Dataset(project), engine.solve(project), {})
    assert uncovered.endswith("not fully in the total: Glue.") and lost.endswith("is in the total: Board.")
