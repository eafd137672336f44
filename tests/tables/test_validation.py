import pytest

from supplier_desk import engine
from tests.helpers import DEMAND, OFFERS, said, sample, simple, write_folder


def test_every_problem_is_reported_at_once_with_its_cell(tmp_path):
    folder = write_folder(
        tmp_path,
        demand="item,quantity\nBolt,-5\n,3",
        offers="item,supplier,price,defect_rate\nBolt,Acme,cheap,2\n\nbolt , ACME,2,",
        price_breaks="item,supplier,from_quantity,price\nBolt,Nobody,10,1",
    )
    found = {(p.file, p.cell) for p in engine.find_problems(engine.load(folder)) if p.severity == "error"}
    assert found == {
        ("demand.csv", "B2"), ("demand.csv", "A3"), ("offers.csv", "C2"), ("offers.csv", "D2"), ("offers.csv", "A4"),
        ("price_breaks.csv", "B2"),
    }  # fmt: skip


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"demand": DEMAND + "\nbolt,1"}, "duplicate"),
        ({"demand": ""}, "Demand has no rows"),
        ({"demand": "item,period,quantity\nBolt,1,5\nNut,,5"}, "Period is empty"),
        ({"demand": "item,period,quantity\nBolt,01/02/2026,5\nBolt,02/01/2026,5"}, "day/month"),
        ({"offers": "item,supplier,price,currency\nBolt,A,1,EUR\nBolt,B,1,GBP"}, "GBP has no exchange rate"),
        ({"offers": "item,supplier,price,currency\nBolt,A,1,\nBolt,B,1,GBP"}, "GBP has no exchange rate"),
        ({"offers": "item,supplier,price,late_rate\nBolt,A,1,5"}, "write 5% or 0.05"),
        ({"offers": "item,supplier,price,pack_size\nBolt,A,1,0"}, "above 0"),
        ({"offers": "item,supplier,price,break_type\nBolt,A,1,some"}, "all_units or incremental"),
        ({"offers": "item,supplier,price\nBolt,A,#N/A"}, "spreadsheet error #N/A"),
        ({"offers": "item,supplier,price\nBolt,A,1e30"}, "too large"),
        ({"items": "item,min_suppliers\nBolt,1.5"}, "whole number"),
        ({"items": "item,min_suppliers,max_suppliers\nBolt,3,2"}, "above most suppliers"),
        ({"items": "item,max_defect_rate\nBolt,0.1"}, "a blank is not taken as 0"),
        ({"discounts": "supplier,from_spend,discount\nAcmee,10,0.1"}, 'Did you mean "Acme"'),
        ({"rules": "rule,supplier,max\nshare,Nobody,0.5"}, 'no supplier "Nobody"'),
        ({"rules": "rule,supplier,max\nshare,country=CN,0.5"}, 'no filled column "country"'),
        ({"rules": "rule,supplier,max\nshare,country=CN,0.5", "suppliers": "supplier,country\nAcme,DE"}, "There is DE"),
        ({"rules": "rule,supplier,min\nshare,current,0.5"}, "matches nothing"),
        ({"rules": "rule,max\nshare,20"}, "at most 100%"),
        ({"rules": "rule,item\nspend,Bolt"}, "no limit"),
        ({"rules": "rule,min,max\nspend,5,4"}, "minimum is above"),
        ({"rules": "rule,property,max\naverage,co2,4"}, "needs a property"),
        ({"rules": "rule,property,max\naverage,co2,4", "suppliers": "supplier,co2\nAcme,3"}, "Birch's offer for Bolt"),
    ],
)
def test_errors(tables, words):
    assert words in said(engine.find_problems(simple(**tables)), "error")


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"offers": OFFERS + "\nBolt,Cedar,0"}, "counts as free"),
        ({"offers": OFFERS + "\nBolt,Cedar,250"}, "Cedar's price for Bolt, 250 a unit, is far above"),
        (
            {"offers": OFFERS + "\nBoltt,Cedar,2", "settings": {"accept_matches": "none"}},
            '"Boltt" may be Bolt',
        ),
        ({"offers": "item,supplier,price,capcity\nBolt,Acme,2,5"}, 'Did you mean "Capacity"'),
        ({"offers": "item,supplier,price,period\nBolt,Acme,2,7"}, 'no period "7"'),
        ({"offers": "item,supplier,price,min_order,capacity\nBolt,Acme,2,9,5"}, "cannot be used"),
    ],
)
def test_warnings(tables, words):
    problems = engine.find_problems(simple(**tables))
    assert words in said(problems, "warning")
    assert not said(problems, "error")


def test_prices_are_compared_for_one_unit_in_home_money():
    offers = "item,supplier,price,price_per,currency\nBolt,A,2,,EUR\nBolt,B,210,100,EUR\nBolt,C,300,,JPY"
    assert not said(engine.find_problems(simple(offers=offers, currencies="currency,rate\nEUR,1\nJPY,0.006")))


def test_a_rule_that_is_switched_off_is_not_checked():
    assert not engine.find_problems(simple(rules="rule,supplier,max,active\nshare,Nobody,0.5,no"))


def test_what_the_model_does_not_use_is_named():
    project = simple({"confidence": 0.9}, items="item,sale_price\nBolt,4", contracts="supplier,contract\nAcme,Spot")
    notices = said(engine.find_problems(project), "notice")
    assert all(word in notices for word in ("sale_price", "Contracts", "confidence"))


def test_the_main_sample_is_clean():
    assert all(problem.severity == "notice" for problem in engine.find_problems(sample()))


def test_a_need_without_an_item_is_an_error_also_beside_a_rule():
    project = simple(demand="item,quantity\nBolt,5\n,3", rules="rule,max\nsuppliers,1")
    assert "Item is empty" in said(engine.find_problems(project), "error")
