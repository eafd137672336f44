import pytest

from supplier_desk import engine
from supplier_desk.importing.combining.merging import Way, merged
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.matches import with_confirmed
from tests.helpers import award, make

ITEMS = """
    item,description
    P-101,Hex bolt M8x40 zinc
    P-102,Hex bolt M8x50 zinc
    P-103,Hose clamp 20-32 mm
    P-104,Grease nipple M6
"""
DEMAND = "item,quantity\nP-101,10\nP-102,10\nP-103,10"


def quoted(*lines, **settings):
    offers = [
        {"item": f"X{number}", "supplier": "Acme", "supplier_description": text, "price": 1}
        for number, text in enumerate(lines)
    ]
    return make(settings, items=ITEMS, demand=DEMAND, offers=offers)


def items_of(project):
    return [match.item for match in Dataset(project).matches]


def test_numbers_weigh_most_and_each_item_gets_one_line():
    project = quoted("BOLT HEX ZN M8 X 50", "BOLT HEX ZN M8 X 40", "Clamp for hoses 20/32", "Coffee beans 1 kg")
    assert items_of(project) == ["P-102", "P-101", "P-103", None]


def test_another_size_is_never_sure():
    assert items_of(quoted("Hex bolt M8x45 zinc")) == [None]


def test_a_line_with_the_buyers_code_is_that_item_even_if_it_is_not_needed():
    assert items_of(quoted("Hex bolt M8x40 zinc, your P-104")) == ["P-104"]


@pytest.mark.parametrize(("accepted", "item"), [("sure", "P-103"), ("best", "P-103"), ("none", None)])
def test_the_setting_says_which_proposals_count(accepted, item):
    assert items_of(quoted("Hose clamp 20-32", accept_matches=accepted)) == [item]


def test_a_person_has_the_last_word_and_it_holds_for_the_next_file():
    project = quoted("Hose clamp 20-32", "Thing")
    clamp, thing = (match.offer for match in Dataset(project).matches)
    project = with_confirmed(project, [(clamp, None), (thing, "P-101")])
    reworded = make(offers="item,supplier,supplier_description,price\nX1,Acme,Other words,3")
    result = engine.solve(merged(project, reworded, Way.UPDATE))
    assert award(result) == {("P-101", "Acme"): 10} and result.plan.total_cost == 30 and not result.provisional


def test_a_quote_that_lies_unused_makes_the_plan_provisional():
    offers = "item,supplier,price\nP-101,Birch,1\nP-102,Birch,1\nP-103,Birch,1\nZZ,Acme,1"
    content = engine.solve(make(items=ITEMS, demand=DEMAND, offers=offers)).to_json()
    assert (content["status"], content["provisional"]) == ("optimal", True)
    assert "The quote of Acme is not used" in content["provisional_reasons"][0]
