"""Quantities up to a thousand million, just above and below capacities and price breaks."""

import os
import random
from itertools import product

import pytest

from supplier_desk import engine
from tests.helpers import make

SEEDS = int(os.environ.get("SEEDS", 24))


def large_tender(seed):
    rng = random.Random(seed)
    size = 10 ** rng.randint(5, 8)
    tables = {"demand": [], "offers": [], "price_breaks": []}
    for item in "PQ":
        need = rng.randint(2, 10) * size
        tables["demand"].append({"item": item, "quantity": need + rng.choice([-1, 0, 1, 1, 7])})
        for supplier in "ABC":
            key, price = {"item": item, "supplier": supplier}, rng.randint(80, 120) / rng.choice([100, 100, 10_000])
            capacity = rng.choice([need, need, need // 2, 2 * need])
            tables["offers"].append(
                {**key, "price": price, "capacity": capacity, "min_order": rng.choice([1, 1, size])}
            )
            if rng.random() < 0.4:
                start = rng.choice([need, need // 2]) + rng.choice([0, 1, 2])
                tables["price_breaks"].append({**key, "from_quantity": start, "price": round(price * 0.95, 6)})
    tables["suppliers"] = [{"supplier": supplier, "fixed_cost": rng.randint(2000, 9000)} for supplier in "ABC"]
    return tables


def ranges(offer, tables):
    """Each price of an offer, with the least and the most that can be bought at it."""
    breaks = [row for row in tables["price_breaks"] if all(row[key] == offer[key] for key in ("item", "supplier"))]
    starts = [0, *(row["from_quantity"] for row in breaks), 10**12]
    for at, row in enumerate([offer, *breaks]):
        least, most = max(starts[at], offer["min_order"]), min(starts[at + 1] - 1, offer["capacity"])
        if least <= most:
            yield row["price"], least, most, offer


def lowest_cost(tables):
    """Try every choice of ranges, and give what is left to the lowest prices."""
    costs = []
    for chosen in product(*([None, *ranges(offer, tables)] for offer in tables["offers"])):
        used = sorted(filter(None, chosen), key=lambda one: one[0])
        left = {row["item"]: row["quantity"] for row in tables["demand"]}
        for _, least, _, offer in used:
            left[offer["item"]] -= least
        cost = sum(
            row["fixed_cost"] for row in tables["suppliers"] if row["supplier"] in [u[3]["supplier"] for u in used]
        )
        for price, least, most, offer in used:
            more = max(0, min(left[offer["item"]], most - least))
            left[offer["item"]] -= more
            cost += price * (least + more)
        if max(left.values()) <= 0:
            costs.append(cost)
    return min(costs, default=None)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_plan_is_the_cheapest_to_the_last_unit(seed):
    tables = large_tender(seed)
    result, best = engine.solve(make({"gap": 0}, **tables)), lowest_cost(tables)
    assert result.status == ("infeasible" if best is None else "optimal")
    assert best is None or result.plan.objective == pytest.approx(best, rel=2e-9)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_ranked_goals_meet_the_targets_that_can_be_met(seed):
    rng, tables = random.Random(seed), large_tender(seed)
    for offer in tables["offers"]:
        offer |= {"defect_rate": rng.choice([0.005, 0.005, 0.03]), "late_rate": rng.choice([0.01, 0.01, 0.05, 0.1])}
    tables["items"] = [
        {"item": item, "max_suppliers": 2, "max_defect_rate": 0.01, "max_late_rate": 0.04} for item in "PQ"
    ]
    firm = engine.solve(make({"model": "lowest-cost", "gap": 0}, **tables))
    ranked = engine.solve(make({"model": "goals", "goal_mode": "ranked", "gap": 0}, **tables))
    assert {firm.status, ranked.status} <= {"optimal", "infeasible"}
    is_met = bool(ranked.plan) and not any(limit_check.miss for limit_check in ranked.plan.limit_checks)
    assert is_met == bool(firm.plan)
    assert not is_met or ranked.plan.objective == pytest.approx(firm.plan.objective, rel=1e-8)
