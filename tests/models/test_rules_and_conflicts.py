import pytest

from supplier_desk import engine
from supplier_desk.models.plan import mended
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Place
from supplier_desk.tables.rule_wording import rule_sentence
from tests.helpers import award, sample, simple, solved

COUNTRIES = "supplier,country,co2\nAcme,CN,5\nBirch,DE,1"
BOLTS = "item,quantity\nBolt,100"


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        (
            {"rule": "spend_share", "supplier": "country=CN", "max": 0.2},
            "Suppliers with country = CN get at most 20% of spend on all items",
        ),
        ({"rule": "suppliers", "item": "each", "min": 2.0}, "Use at least 2 suppliers for each item"),
        (
            {"rule": "share", "item": "each category", "supplier": "current", "min": 0.25, "penalty": 3.0},
            "Current suppliers get at least 25% of the demand for the items of each category, "
            "or each unit missed costs 3",
        ),
        ({"rule": "quantity", "supplier": "Acme", "max": 0.0}, "Acme gets nothing of all items"),
        (
            {"rule": "average", "property": "late_rate", "item": "Bolt", "min": 0.01, "max": 0.1},
            "The average late rate of item Bolt is between 1% and 10%",
        ),
    ],
)
def test_rules_read_as_sentences(rule, sentence):
    assert rule_sentence(Dataset(simple()), rule) == sentence


def test_a_rule_shows_its_achieved_value_and_whether_it_binds():
    rules = "rule,supplier,max\nquantity,country=CN,40\nspend,each country,1000"
    result = solved(suppliers=COUNTRIES, rules=rules)
    assert award(result)["Bolt", "Acme"] == 40
    assert [(s.achieved, s.binds) for s in result.plan.limit_checks] == [(40, True), (80, False), (230, False)]


def test_a_penalty_is_in_the_objective_but_not_in_the_cost():
    plan = solved(demand=BOLTS, suppliers=COUNTRIES, rules="rule,property,max,penalty\naverage,co2,2,0.1").plan
    assert (plan.total_cost, plan.objective) == pytest.approx((200, 200 + 0.1 * 3 * 100))


@pytest.mark.parametrize(
    ("tables", "message", "place", "cause"),
    [
        (
            {"offers": "item,supplier,price,capacity\nBolt,Acme,2,60\nBolt,Birch,3,30"},
            "Demand for Bolt is 100, and its suppliers can deliver 90.",
            Place("demand", 0, "quantity"),
            "Acme 60",
        ),
        (
            {
                "offers": "item,supplier,price,capacity\nBolt,Acme,2,60\nBolt,Birch,3,60",
                "items": "item,max_suppliers\nBolt,1",
            },
            "Item Bolt: the number of suppliers cannot go below 2, and the limit is 1.",
            Place("items", 0, "max_suppliers"),
            "Capacity",
        ),
        (
            {
                "demand": "item,quantity,budget\nBolt,100,250",
                "offers": "item,supplier,price,min_order\nBolt,Acme,2,150",
            },
            "Item Bolt: the spend cannot go below 300.00, and the budget is 250.00.",
            Place("demand", 0, "budget"),
            "Minimum order",
        ),
        (
            {"demand": "item,quantity\nBolt,100\nNut,50", "suppliers": "supplier,capacity\nAcme,120\nBirch,10"},
            "Acme: the quantity needed from it cannot go below 140, and its capacity is 120.",
            Place("suppliers", 0, "capacity"),
            "10 for Birch",
        ),
        (
            {
                "demand": "item,quantity\nBolt,100\nNut,50",
                "offers": "item,supplier,price\nBolt,Acme,2\nNut,Birch,1",
                "rules": "rule,max\nsuppliers,1\nspend,9999",
            },
            "“Use at most 1 supplier for all items” cannot be met: the closest possible is 2.",
            Place("rules", 0, "max"),
            "",
        ),
    ],
)
def test_a_conflict_names_the_limit_its_cell_and_what_is_in_the_way(tables, message, place, cause):
    project = simple(**{"demand": BOLTS, **tables})
    (conflict,) = engine.solve(project).conflicts
    assert (conflict.message, conflict.place) == (message, place)
    assert [cause in found.message for found in conflict.causes] == [True] * bool(cause)
    assert engine.solve(mended(project, [conflict])).status == "optimal"


def test_the_fix_for_a_target_is_the_smallest():
    project = sample("goals-paper").with_settings({"model": "lowest-cost"})
    conflicts = engine.solve(project).conflicts
    assert conflicts[0].message == "Item B, period 1: the late rate cannot go below 24%, and the limit is 20%."
    for conflict in conflicts:
        almost = mended(project, conflicts).with_cell(conflict.place, conflict.needed - 0.0001)
        assert engine.solve(almost).status == "infeasible"


def test_a_shortfall_covers_all_it_can():
    offers = "item,supplier,price,capacity\nBolt,Acme,2,60\nBolt,Birch,300,30"
    assert solved(demand=BOLTS, offers=offers).conflicts[0].supply_is_short
    plan = solved({"allow_shortfall": "yes"}, demand=BOLTS, offers=offers).plan
    assert (plan.total_cost, plan.uncovered[0].quantity) == (9120, 10)
