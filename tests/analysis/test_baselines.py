import pytest

from tests.helpers import solved

ITEMS = "item,current_price,estimated_price\nBolt,2.5,4\nNut,2,3"
SUPPLIERS = "supplier,order_cost\nAcme,10"


@pytest.mark.parametrize(
    ("baseline", "cost"),
    [
        ("current_prices", 250 + 100),
        ("estimate", 400 + 150),
        ("best_single_bidder", 200 + 75 + 10),
        ("average_quote", 250 + 62.5 + 5),
        ("first_round", 200 + 50 + 10),
    ],
)
def test_the_baseline_is_the_chosen_one_and_never_moves_with_the_plan(baseline, cost):
    free, ruled = (
        solved({"baseline": baseline}, items=ITEMS, suppliers=SUPPLIERS, **more)
        for more in ({}, {"rules": "rule,item,supplier,max\nquantity,Bolt,Acme,0"})
    )
    assert free.baseline.cost == ruled.baseline.cost == cost
    assert free.baseline.saving - ruled.baseline.saving == pytest.approx(ruled.plan.total_cost - free.plan.total_cost)


def test_duty_is_a_cost_and_what_only_steers_is_not():
    offers = "item,supplier,price,duty_rate,payment_days,price_adjustment\nBolt,Acme,2,0.1,365,0.05"
    plan = solved({"cost_of_capital": 0.02}, demand="item,quantity\nBolt,100", offers=offers).plan
    assert plan.costs == pytest.approx({"goods": 200, "duty": 20}) and plan.objective == pytest.approx(220 + 200 * 0.03)
