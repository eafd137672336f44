import pytest

from supplier_desk import engine
from supplier_desk.analysis.from_history import Periods, figures_for_offers, tender_from_year, with_figures
from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.tables.dataset import Dataset
from tests.helpers import award, cells, make, said, simple

HISTORY = """
    supplier,item,order_date,due_date,delivery_date,quantity,received,rejected,price,value,status
    Acme,Bolt,2025-01-01,2025-01-11,2025-01-11,100,100,2,2,,
    Acme,Bolt,2025-02-01,2025-02-11,2025-02-21,300,200,10,9,900,
    Acme,Bolt,2025-03-01,2025-03-11,2025-04-30,999,,,9,,Cancelled
    Birch,Bolt,2025-01-01,2025-01-20,2025-01-06,50,50,0,4,,
    Birch,Bolt,2025-05-01,2025-05-20,2025-05-06,50,50,0,4,,
    Birch,Nut,2026-01-01,2026-02-01,,10,0,,1,,
"""


def test_a_scorecard_by_hand():
    (acme, birch), problems = scorecards(Dataset(make(history=HISTORY)))
    assert (acme.lines, acme.spend) == (2, 200 + 900) and "not yet ordered: 1 line" in said(problems)
    # January's rate is 0 on 100 units and February's 1 on 300: the variance is 0.1875, times 2 / (2 - 1).
    assert acme.figures["late_rate"] == pytest.approx((0.75, 0.375**0.5, 2))
    assert acme.figures["defect_rate"].mean == pytest.approx(12 / 300)
    assert acme.figures["shortfall_rate"].mean == pytest.approx(100 / 400)
    assert acme.figures["lead_time"] == pytest.approx((15, 50**0.5, 2))
    assert birch.figures["shortfall_rate"] == (0, 0, 2)  # the open order is no shortfall


def test_what_cannot_be_known_is_null():
    history = "supplier,value,currency\nAcme,5,EUR\nAcme,5,USD\nBirch,2,USD"
    cards, problems = scorecards(Dataset(make(history=history)))
    assert [(c.supplier, c.spend, c.currency) for c in cards] == [("Birch", 2, "USD"), ("Acme", None, "")]
    assert cards[0].to_json()["late_rate"] is None and "no exchange rate" in said(problems, "warning")
    cards, _ = scorecards(Dataset(make(history=history, currencies="currency,rate\nEUR,1\nUSD,0.5")))
    assert (cards[0].spend, cards[0].currency) == (7.5, "EUR")


def test_only_blanks_are_filled_and_each_figure_says_what_it_rests_on():
    offers = "item,supplier,price,late_rate\nBolt,Acme,2,0.1\nNut,Acme,1,\nNut,Cedar,1,"
    project = simple(history=HISTORY, offers=offers, suppliers="supplier,lead_time\nAcme,3")
    figures = figures_for_offers(Dataset(project))
    bolt, nut, unknown = cells(with_figures(project, figures))["offers"]
    assert (bolt["late_rate"], nut["late_rate"], nut["defect_rate"]) == (0.1, 0.75, 0.04)
    assert "lead_time" not in nut and len(unknown) == 3
    assert {(figure.lines, figure.basis) for figure in figures} == {(2, "All items from this supplier")}


def test_an_export_alone_is_enough_to_run_risk():
    project = tender_from_year(make({"model": "risk"}, history=HISTORY), 2025, Periods.YEAR, {"max_late_rate": 0.01})
    tables = cells(project)
    assert tables["demand"] == [{"item": "Bolt", "quantity": 500}]
    assert [(offer["supplier"], offer["price"]) for offer in tables["offers"]] == [("Acme", 2.75), ("Birch", 4)]
    assert tables["items"] == [{"item": "Bolt", "current_supplier": "Acme", "current_price": 3, "max_late_rate": 0.01}]
    # 0.75 q + 1.645 * 0.612 q may be at most 5 late units, so Acme gets 2.
    assert award(engine.solve(project)) == {("Bolt", "Acme"): 2, ("Bolt", "Birch"): 498}


def test_a_year_by_quarters():
    demand = cells(tender_from_year(make(history=HISTORY), 2025, Periods.QUARTERS, {}))["demand"]
    assert [(row["period"], row["quantity"]) for row in demand] == [("2025-01", 450), ("2025-04", 50)]


def test_a_shortage_cost_follows_from_the_price_unless_the_item_has_one():
    for items, expected in (("item\nBolt", 6), ("item,shortage_cost\nBolt,50", 50)):
        project = tender_from_year(make(history=HISTORY, items=items), 2025, Periods.YEAR, {}, shortage_multiple=2)
        assert cells(project)["items"][0]["shortage_cost"] == expected
