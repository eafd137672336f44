"""Cases small enough to work out by hand."""

from dataclasses import replace

import pytest

from supplier_desk import engine
from supplier_desk.models.award import from_tables
from supplier_desk.models.award.check import check
from supplier_desk.models.award.parts import split
from supplier_desk.models.award.quotes import Rates
from supplier_desk.models.award.targets import Treatment
from supplier_desk.solving.errors import SolverError
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey
from tests.helpers import DEMAND, award, hard_tender, said, sample, simple, solved

BOLTS = "item,quantity\nBolt,100"


def test_each_item_goes_to_its_cheapest_quote_when_nothing_else_counts():
    result = solved()
    assert award(result) == {("Bolt", "Acme"): 100, ("Nut", "Birch"): 50}
    assert (result.status, result.plan.total_cost, result.bound) == ("optimal", 250, 250)


def test_a_price_break_can_make_more_cost_less():
    result = solved(demand=BOLTS, price_breaks="item,supplier,from_quantity,price\nBolt,Birch,120,1.5")
    assert award(result) == {("Bolt", "Birch"): 120}
    assert [extra.quantity for extra in result.plan.surplus] == [20]


def test_surplus_is_bought_to_reach_a_spend_discount():
    result = solved(demand=BOLTS, discounts="supplier,from_spend,discount\nAcme,210,0.1")
    assert award(result) == {("Bolt", "Acme"): 105}
    assert result.plan.costs == pytest.approx({"goods": 210, "spend_discounts": -21})


def test_all_money_of_an_offer_is_in_its_currency():
    offers = "item,supplier,price,price_per,currency,freight,fixed_cost\nBolt,Acme,300,100,USD,0.5,10"
    result = solved(demand=BOLTS, offers=offers, currencies="currency,rate\nUSD,0.8")
    assert result.plan.costs == pytest.approx({"goods": 240, "freight": 40, "offer_fixed_costs": 8})


def test_an_offer_with_a_period_replaces_the_standing_one():
    result = solved(
        demand="item,period,quantity\nBolt,10,5\nBolt,9,5",
        offers="item,supplier,price,period\nBolt,Acme,2,\nBolt,Acme,9,10\nBolt,Birch,3,",
    )
    assert list(award(result)) == [("Bolt", "Acme", "9"), ("Bolt", "Birch", "10")]


def test_stock_is_carried_over_many_periods():
    demand = [{"item": "Bolt", "period": n, "quantity": 1} for n in range(1, 21)]
    result = solved(
        {"carry_stock": "yes"},
        demand=demand,
        offers="item,supplier,price,fixed_cost\nBolt,Acme,1,100",
        items="item,holding_cost,initial_stock\nBolt,0.1,2",
    )
    assert award(result) == {("Bolt", "Acme", "3"): 18}
    assert result.plan.costs["holding"] == pytest.approx(0.1 * (1 + sum(range(18))))


def test_fractions():
    offers = "item,supplier,price,capacity\nBolt,Acme,2,0.25\nBolt,Birch,3,"
    assert award(solved({"whole_units": "no"}, demand="item,quantity\nBolt,0.5", offers=offers)) == {
        ("Bolt", "Birch"): 0.5
    }
    assert award(solved(demand="item,quantity\nBolt,2.5")) == {("Bolt", "Acme"): 3}


def test_an_item_that_nobody_quoted_is_uncovered_and_the_rest_is_solved():
    result = solved(demand=DEMAND + "\nWasher,7")
    assert (result.status, result.plan.total_cost) == ("optimal", 250)
    assert "Nobody quoted item Washer" in said(result.problems, "warning")


def test_a_limit_that_is_not_enforced_is_a_warning():
    result = solved(demand=BOLTS, offers="item,supplier,price,production_rate\nBolt,Acme,2,60")
    assert "does not enforce" in said(result.problems, "warning")


def test_items_are_solved_apart_unless_something_ties_them():
    def parts(**tables):
        return len(split(from_tables.read_tender(Dataset(simple(**tables)), Treatment.HARD)))

    assert parts() == parts(suppliers="supplier,capacity\nAcme,150") == 2
    assert parts(suppliers="supplier,capacity\nAcme,149") == parts(suppliers="supplier,fixed_cost\nAcme,1") == 1


@pytest.mark.parametrize(
    ("tables", "quantity", "words"),
    [
        ({}, 99, "short"),
        ({}, 100.5, "not whole"),
        ({"offers": "item,supplier,price,min_order\nBolt,Acme,2,150"}, 100, "minimum order"),
        ({"offers": "item,supplier,price,capacity\nBolt,Acme,2,90"}, 100, "capacity"),
        ({"offers": "item,supplier,price,pack_size\nBolt,Acme,2,30"}, 100, "not whole"),
        ({"suppliers": "supplier,capacity\nAcme,90"}, 100, "capacity"),
        ({"items": "item,min_suppliers\nBolt,2"}, 100, "fewest suppliers"),
        ({"demand": "item,quantity,budget\nBolt,100,199"}, 100, "budget"),
        ({"items": "item,max_late_rate\nBolt,0.1", "suppliers": "supplier,late_rate\nAcme,0.2"}, 100, "late rate"),
        ({"rules": "rule,supplier,max\nshare,Acme,0.99"}, 100, "99%"),
    ],
)
def test_the_check_catches_a_broken_limit(tables, quantity, words):
    data = Dataset(simple(**{"demand": BOLTS, **tables}))
    assert words in " ".join(check(data, Treatment.HARD, {(OfferKey("bolt", "acme", ""), ""): quantity}).faults)


@pytest.mark.parametrize("slip", [{"capacity": 1e6}, {"cost": Rates()}, {"cost": Rates(unit=9.0)}])
def test_a_fault_in_the_solvers_model_is_an_error_and_never_a_result(monkeypatch, slip):
    sound = from_tables._quote
    monkeypatch.setattr(from_tables, "_quote", lambda *given: replace(sound(*given), **slip))
    with pytest.raises(SolverError, match="independent check"):
        solved(demand=BOLTS, offers="item,supplier,price,capacity,freight\nBolt,Acme,2,60,1\nBolt,Birch,3,,1")


def test_a_plan_without_proof_is_not_called_optimal():
    result = engine.solve(hard_tender().with_settings({"time_limit": 1.0}))
    assert result.status == "feasible"
    assert result.bound < result.plan.objective


def test_the_sample_differs_from_taking_each_cheapest_quote():
    project = sample()
    result = engine.solve(project)
    data = Dataset(project)

    def unit_price(offer):
        return offer.number("price") / offer.number("price_per", 1) * data.rate(offer)

    cheapest = {
        (min(data.offers(*slot).items(), key=lambda entry: unit_price(entry[1]))[0], slot[1]): data.need(*slot)
        for slot in data.demand
    }
    naive = check(data, Treatment.HARD, cheapest)
    assert result.status == "optimal"
    assert naive.faults and naive.plan.total_cost > 1.01 * result.plan.total_cost
