"""The yearly models against the papers, and against grids written from the manual with no product code."""

import math
import os
import random
from itertools import product

import numpy as np
import pytest
from scipy.special import ndtri

from supplier_desk import engine
from supplier_desk.models.joint_lots.check import Lot
from supplier_desk.models.joint_lots.views import stock_profiles
from supplier_desk.models.plan import mended
from supplier_desk.models.reorder.mixes import PlainMixes, SolverMixes
from supplier_desk.models.yearly.data import Year
from supplier_desk.models.yearly.shares import splits, yearly_tender
from tests.helpers import make, said, sample
from tests.models import yearly_cases

SEEDS = range(int(os.environ.get("SEEDS", 24)) // 3)


def grid(count, steps):
    return [
        np.array([*head, steps - sum(head)]) / steps
        for head in product(range(steps + 1), repeat=count - 1)
        if sum(head) <= steps
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_joint_lots_against_a_grid(seed):
    tables = yearly_cases.joint_lots(seed, 3)
    (item,), demand = tables["items"], tables["demand"][0]["quantity"]
    item["max_suppliers"] = 2 + seed % 2

    def cost(offer, quantity):
        if quantity > offer["capacity"] + 1e-6:
            return math.inf
        n = np.arange(1, 31)
        per_lot = item["order_cost"] + offer["setup_cost"] + offer["delivery_cost"] * n
        holding = (14 + offer["supplier_holding_cost"] * (quantity * (2 - n) / offer["production_rate"] + n - 1)) / n
        return offer["price"] * quantity + np.sqrt(2 * quantity * per_lot * holding).min()

    # Demand and capacities are whole thousands, so the grid holds every corner, and with it the best plan.
    mixes = (x for x in grid(3, int(demand // 1000)) if np.count_nonzero(x) <= item["max_suppliers"])
    best = min(sum(map(cost, tables["offers"], x * demand)) for x in mixes)
    result = engine.solve(make({"model": "joint-lots", "gap": 1e-7, "max_deliveries": 30}, **tables))
    assert (result.status, result.plan.objective) == ("optimal", pytest.approx(best, rel=2e-7))


def blend_cost(offers, pattern, x):
    def column(name):
        return np.array([offer[name] for offer in offers])

    turn = (column("arrival") == "in_turn" if pattern == "mixed" else np.full(len(x), pattern == "in_turn")) & (x > 0)
    grades = [column("grade0") @ x]
    if pattern == "mixed":
        grades += [column("grade0")[~turn] @ x[~turn] + grade * x[turn].sum() for grade in column("grade0")[turn]]
    if not all(9.8 - 1e-7 <= grade <= 11.5 + 1e-7 for grade in grades) or any(x * 1e5 > column("capacity") + 1e-3):
        return math.inf
    u = (column("price") + column("freight")) * (1 + column("moisture"))
    w = 0.3 * u * (1 - column("usage_ratio"))
    holding = w[~turn] @ x[~turn] + (w[turn] @ x[turn] ** 2 / x[turn].sum() if turn.any() else 0)
    return 1e5 * u @ x + math.sqrt(2e5 * column("order_cost")[x > 0].sum() * holding)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("pattern", ["together", "mixed", "in_turn"])
def test_blend_against_a_grid(pattern, seed):
    tables = yearly_cases.blend(seed, 3, 1)
    project = make({"model": "blend", "blend_pattern": pattern, "gap": 1e-7}, **tables)
    result, best = engine.solve(project), min(blend_cost(tables["offers"], pattern, x) for x in grid(3, 50))
    if not result.plan:
        assert (result.status, best) == ("infeasible", math.inf)
        assert engine.solve(mended(project, result.conflicts)).status == "optimal"
        return
    shares = {line.supplier: line.quantity / 1e5 for line in result.plan.lines}
    own = blend_cost(tables["offers"], pattern, np.array([shares.get(o["supplier"], 0) for o in tables["offers"]]))
    assert (result.status, result.plan.objective) == ("optimal", pytest.approx(own))
    assert own <= best * (1 + 2e-7)


def reorder_cost(item, demand, offers, shares, sizes):
    """For two offers, with arrays of order quantities."""

    def mean(values):
        return sum(share * value for share, value in zip(shares, values, strict=True))

    h, b = item["holding_cost"], item["backorder_share"]
    good = [size * (1 - offer["defect_rate"]) for size, offer in zip(sizes, offers, strict=True)]
    orders, price = demand * mean([1 / g for g in good]), mean([offer["price"] for offer in offers])
    margin = max(0, item["sale_price"] - price)
    level = item["service_level"] or np.clip(margin / (margin + h / orders), 0.5, 0.9999)
    k = ndtri(level)
    spread = math.sqrt(
        mean([item["demand_sd"] ** 2 * o["lead_time"] / 365 + (demand * o["lead_time_sd"] / 365) ** 2 for o in offers])
    )
    short = spread * (np.exp(-k * k / 2) / math.sqrt(2 * math.pi) - k * (1 - level))
    cost = demand * price + h * (mean(good) / 2 + k * spread + (1 - b) * short)
    cost = cost + demand * mean([o["order_cost"] / g for o, g in zip(offers, good, strict=True)])
    cost = cost + orders * (item["shortage_cost"] + margin * (1 - b)) * short
    for offer, g, share in zip(offers, good, shares, strict=True):
        tied_up = offer["price"] * (g - demand * offer["payment_days"] / 365 - b * short + k * spread)
        is_over = (tied_up > item.get("stock_budget", math.inf) + 1e-6) | (share * demand > offer["capacity"] + 1e-6)
        cost = np.where(is_over, math.inf, cost)
    return cost


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("budget", [None, 250])
def test_reorder_against_a_grid(budget, seed):
    tables = yearly_cases.reorder(seed, 1, 3, scale=500)
    (item,), demand = tables["items"], tables["demand"][0]["quantity"]
    item |= {"max_suppliers": 2, **({"stock_budget": budget} if budget else {})}
    sizes = np.meshgrid(np.arange(1, 130), np.arange(1, 130))
    best = min(
        reorder_cost(item, demand, (one, other), (n / 20, 1 - n / 20), sizes).min()
        for at, one in enumerate(tables["offers"])
        for other in tables["offers"][at + 1 :]
        for n in range(2, 19)
    )
    project = make({"model": "reorder", "gap": 1e-6}, **tables)
    result = engine.solve(project)
    if not result.plan:
        assert (result.status, best) == ("infeasible", math.inf)
        assert engine.solve(mended(project, result.conflicts)).plan
        return
    offers = [next(o for o in tables["offers"] if o["supplier"] == line.supplier) for line in result.plan.lines]
    shares, sizes = ([line.details[name] for line in result.plan.lines] for name in ("share", "order_quantity"))
    assert result.plan.objective == pytest.approx(float(reorder_cost(item, demand, offers, shares, sizes)))
    assert result.bound <= best * (1 + 1e-9)
    assert result.plan.objective <= best * (1 + 2e-5)
    assert (result.status == "optimal") == (result.gap <= 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_quick_mixes_agree_with_the_pyomo_model(seed):
    rng = random.Random(seed)
    for split in splits(yearly_tender(Year(make(**yearly_cases.reorder(seed, 6, 5))))):
        costs, low = [rng.uniform(1, 2) for _ in range(5)], [rng.choice([0.0, 0.0, 0.0, 0.3]) for _ in range(5)]
        high = [min(most, rng.choice([0.05, 0.4, 1, 1])) for most in split.most]
        low = list(map(min, low, high))
        quick, solved = (kind(split).cheapest(costs, low, high) for kind in (PlainMixes, SolverMixes))
        assert (quick and quick[0]) == (solved and pytest.approx(solved[0]))


def test_the_papers_results():
    lots = engine.solve(sample("joint-lots-paper")).plan
    assert round(lots.total_cost) == 16_333_602
    assert {line.supplier: line.details["deliveries"] for line in lots.lines} == {"S2": 8, "S3": 15, "S4": 13, "S5": 19}
    assert "Planning together saves" in lots.remarks[0] and lots.exhibits[0].totals()[-1] > 0
    blend = engine.solve(sample("iron-ore-blend").with_settings({"gap": 1e-8})).plan
    assert round(blend.total_cost) == 286_884_318_549
    assert round(sum(line.details["order_quantity"] for line in blend.lines)) == 100_884


def test_the_drawn_stocks_have_the_means_that_are_charged():
    buyer, supplier = (np.array(points).T for points in stock_profiles(Lot(1000, 200, 4), 2500))
    one_cycle = np.linspace(0.2, 0.4, 20001)
    assert np.interp(one_cycle, *buyer).mean() == pytest.approx(200 / 8, rel=1e-3)
    assert np.interp(one_cycle, *supplier).mean() == pytest.approx(200 / 8 * (0.4 * (2 - 4) + 3), rel=1e-3)


def test_the_simulated_service_level_meets_the_predicted_one():
    plan = engine.solve(
        make(
            {"model": "reorder"},
            demand="item,quantity\nSalt,50000",
            items="item,holding_cost,service_level,demand_sd\nSalt,1,0.9,2000",
            offers="item,supplier,price,order_cost,lead_time,lead_time_sd\nSalt,Acme,4,300,20,3",
        )
    ).plan
    *_, predicted, simulated = plan.exhibits[0].rows[0]
    assert (predicted, simulated) == (0.9, pytest.approx(0.9, abs=0.02))


def test_doubling_the_main_suppliers_lead_times_changes_some_choices():
    def mains(project):
        plan = engine.solve(project).plan
        assert len(plan.lines) == 34 and min(line.details["share"] for line in plan.lines) >= 0.1 - 1e-9
        return {(line.item, line.supplier) for line in plan.lines if line.details["role"] == "Main"}

    project = sample("food-maker")
    before, offers = mains(project), project["offers"]
    slower = {
        at: {"lead_time": 2 * row.cells["lead_time"]}
        for at, row in enumerate(offers.rows)
        if (row.cells["item"], row.cells["supplier"]) in before
    }
    assert len({row.cells["supplier"] for row in offers.rows}) == 24
    assert 0 < len(mains(project.with_table("offers", offers.with_cells(slower))) - before) < 17


MODELS = {
    "reorder": yearly_cases.reorder(1, 1, 4),
    "joint-lots": yearly_cases.joint_lots(1, 4),
    "blend": {**yearly_cases.blend(1, 4, 1), "rules": []},
}


@pytest.mark.parametrize("model", MODELS)
def test_rules_for_one_item_are_honoured(model):
    main = max(engine.solve(make({"model": model}, **MODELS[model])).plan.lines, key=lambda line: line.quantity)
    rule = {"rule": "share", "supplier": main.supplier, "max": 0.15}
    plan = engine.solve(make({"model": model}, **{**MODELS[model], "rules": [rule]})).plan
    assert plan.limit_checks[0].achieved <= 0.15 + 1e-9
    soft = engine.solve(make({"model": model}, **{**MODELS[model], "rules": [{**rule, "penalty": 1e-4}]})).plan
    assert (
        soft.objective - soft.total_cost == pytest.approx(1e-4 * soft.limit_checks[0].miss)
        and soft.limit_checks[0].miss
    )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("cause", ["demand", "count"])
def test_without_a_plan_the_cause_is_named_and_can_be_mended(model, cause):
    tables = dict(MODELS[model])
    name = tables["demand"][0]["item"]
    if cause == "demand":
        tables["demand"] = [{"item": name, "period": period, "quantity": 1e6} for period in (1, 2)]
    else:
        tables["items"] = [{**tables["items"][0], "min_suppliers": 5, "max_suppliers": None}]
    project = make({"model": model}, **tables)
    result = engine.solve(project)
    assert (result.status, result.conflicts[0].item) == ("infeasible", name)
    assert ("suppliers can deliver" if cause == "demand" else "cannot go above 4") in result.conflicts[0].message
    assert engine.solve(mended(project, result.conflicts)).plan


def test_a_rule_over_several_items_is_named_and_warned_of():
    result = engine.solve(make({"model": "reorder"}, **yearly_cases.reorder(1, 2, 3), rules="rule,max\nsuppliers,1"))
    assert "does not enforce rule 1" in said(result.problems, "notice")
    assert "Use at most 1 supplier" in said(result.problems, "warning")
