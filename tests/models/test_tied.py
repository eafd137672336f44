"""The search item by item, against the full model and the independent check."""

import os
import random
import threading

import pytest

from supplier_desk import engine
from supplier_desk.models.award.check import check
from supplier_desk.models.award.from_tables import read_tender
from supplier_desk.models.award.part_search import PartSearch
from supplier_desk.models.award.parts import split
from supplier_desk.models.award.program import Program
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.award.tender import COST
from supplier_desk.models.award.tied.search import TiedSearch
from supplier_desk.models.award.tied.stocks import stocks_and_ties
from supplier_desk.solving.monitor import Deadline, Monitor
from supplier_desk.solving.search import Search
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import errors
from tests.benchmark import make_event
from tests.helpers import hard_tender, make
from tests.models.brute_force import random_tender

SEEDS = int(os.environ.get("SEEDS", 24))


def treatment_of(settings):
    if settings["model"] == "risk":
        return Treatment.SUMMED if settings.get("risk_basis") == "summed" else Treatment.VOLUME
    return Treatment(settings["goal_mode"]) if settings["model"] == "goals" else Treatment.HARD


def searched(part):
    """Every plan up to the end of the first pass, and the bound."""
    plans = []
    search = TiedSearch(part, lambda: plans.append(search.best))
    search.start(Deadline.after(60))
    search.raise_bound(Deadline.after(60))
    return plans, search.bound


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("model", ["lowest-cost", "goals", "risk"])
def test_no_bound_is_above_and_no_plan_below_the_full_model(model, seed):
    tiny = random_tender(seed, model, rules=True, terms=seed % 2 == 0)
    project = tiny.project()
    problems = engine.find_problems(project)
    parts = [] if errors(problems) else split(read_tender(Dataset(project), treatment_of(tiny.settings)))
    for part in (part for part in parts if part.tender.quotes and part.tender.needs):
        program = Program(part)
        full = Search(program.matrix, [0] * len(program.aims))
        full.run(Deadline.after(60))
        plans, bound = searched(part)
        assert not (full.infeasible and plans)
        best = [] if full.infeasible else [round(full.value(full.best, at), 3) for at in range(len(program.aims))]
        assert full.infeasible or bound <= best[program.aims.index(COST)] + 1e-3
        for plan in plans:
            assert all(limit.miss or limit.holds(plan.bought) for limit in part.tender.limits)
            assert [round(plan.aims[aim], 3) + 1e-3 for aim in program.aims] >= best


def event(seed, kind="event", scale=0.08):
    tables = make_event.make(kind, seed, scale)
    return {row["setting"]: row["value"] for row in tables.pop("settings")}, tables


def with_targets(settings, tables, rng, **more):
    settings |= more
    for offer in tables["offers"]:
        offer |= {"defect_rate": rng.choice([0.002, 0.005, 0.01, 0.03]), "defect_sd": 0.001}
    for item in tables["items"][::3]:
        item["max_defect_rate"] = 0.018


def with_category_discounts(_, tables, __, **more):
    for row in tables["discounts"]:
        row |= {"item": "each category", "from_spend": row["from_spend"] / 3, **more}


def rule(name, **cells):
    return lambda _, tables, __: tables["rules"].append({"rule": name, **cells})


def for_all(table, **cells):
    return lambda _, tables, __: [row.update(cells) for row in tables[table]]


VARIATIONS = {
    "as it is": lambda *_: None,
    "two suppliers an item": for_all("items", min_suppliers=2, min_share=0.2),
    "a cap on each item's share": rule("share", item="each", supplier="each", max=0.7),
    "a least share": rule("spend_share", supplier="country=PL", min=0.3),
    "a least quantity": rule("quantity", supplier="V007", min=3000),
    "a least count": rule("suppliers", item="each category", min=4),
    "an average": rule("average", item="each category", property="co2", max=2.4, penalty=1),
    "capacities": for_all("suppliers", capacity=9000),
    "freight": for_all("suppliers", order_cost=300, free_freight_from=20000, min_order_value=5000),
    "discounts by category": with_category_discounts,
    "bundles": lambda *given: with_category_discounts(*given, only_if_all=True),
    "any amount": lambda settings, tables, _: [
        settings.update(whole_units=False),
        *(o.pop("pack_size") for o in tables["offers"]),
    ],
    "shortfall": lambda settings, *_: settings.update(allow_shortfall=True),
    "firm targets": with_targets,
    "weighted goals": lambda *given: with_targets(*given, model="goals", goal_mode="weighted", defect_weight=50),
    "ranked goals": lambda *given: with_targets(*given, model="goals", goal_mode="ranked"),
    "risk": lambda *given: with_targets(*given, model="risk"),
}


@pytest.mark.parametrize("variation", VARIATIONS)
def test_an_event_gets_a_sound_plan_near_its_bound(variation):
    settings, tables = event(1)
    VARIATIONS[variation](settings, tables, random.Random(1))
    data, treatment, plans = Dataset(make(settings, **tables)), treatment_of(settings), []
    (part,) = split(read_tender(data, treatment))
    search = TiedSearch(part, lambda: plans.append(search.best))
    search.start(Deadline.after(60))
    search.run(Deadline.after(60, lambda: bool(plans)))
    assert plans
    for plan in plans:
        checked, faults = check(data, treatment, {(q.offer, data.periods[q.period]): x for q, x in plan.bought.items()})
        assert not faults and not checked.uncovered
        assert search.bound <= checked.objective <= plan.aims[COST] + 0.01
        assert all(extra.reason.startswith("For ") for extra in checked.surplus)


def test_an_order_at_its_minimum_share_needs_no_further_excuse():
    project = make(
        items="item,min_suppliers,min_share\nBolt,2,0.2",
        demand="item,quantity\nBolt,69",
        offers="item,supplier,price,pack_size\nBolt,A,1,10\nBolt,B,2,1",
    )
    (part,) = split(read_tender(Dataset(project), Treatment.HARD))
    (stock,), _ = stocks_and_ties(*part)
    assert [stock.is_lean(dict(zip(stock.quotes, (60, units), strict=True))) for units in (14, 15)] == [True, False]


@pytest.mark.parametrize(("kind", "scale", "baseline"), [("event", 0.2, 741_329), ("quarterly", 1, 2_840_812)])
def test_the_first_plan_for_an_event_is_as_cheap_as_a_specialists(kind, scale, baseline):
    settings, tables = event(1, kind, scale)
    found = []
    watching = Monitor(stopped=lambda: bool(found), found=found.append)
    result = engine.solve(make({**settings, "time_limit": 120}, **tables), watching)
    assert result.status == "feasible"
    assert 0.985 * baseline < result.bound < result.plan.objective < 1.0005 * baseline


def test_a_solver_that_does_not_hear_the_time_limit_is_left_behind(monkeypatch):
    released, is_deaf = threading.Event(), threading.Event()
    prove = PartSearch._prove

    def deaf(search, deadline, improved):
        is_deaf.set()
        released.wait(100)
        prove(search, Deadline.after(1), improved)

    monkeypatch.setattr(PartSearch, "_prove", deaf)
    try:
        result = engine.solve(hard_tender(30).with_settings({"time_limit": 3.0}))
        assert is_deaf.is_set() and result.status == "feasible" and result.bound < result.plan.objective
    finally:
        released.set()
