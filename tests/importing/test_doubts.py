"""Where a file leaves two readings, one holds, the other is offered, and the plan is provisional."""

import pytest

from supplier_desk import engine
from supplier_desk.importing.reading import interpret, load_files, load_text
from tests.importing.sheets import cost, demand, files, offers, pasted, questions, remarks, rows

NEEDS = "Item|Qty\nBolt|10"


def answered(loaded, label):
    found = interpret(loaded)
    (sheet,) = (sheet for sheet in found.sheets if sheet.layout.questions)
    (answer,) = (answer for answer in sheet.layout.questions[0].answers if label in answer.label)
    return interpret(loaded, {sheet.grid: answer.applied_to(sheet.correction, sheet.layout.table)})


def typed(text):
    return load_text(text.replace("|", "\t"))


def test_the_first_of_an_items_quantities_counts():
    found = pasted("Item|Qty|Supplier|Price\nBolt|10|Acme|2\nBolt|12|Birch|3")
    assert demand(found) == [("Bolt", 10)]
    assert 'B3: The quantity of "Bolt" is 12 here, and 10 in row 2' in remarks(found)
    assert engine.solve(found.project).provisional


def test_prices_with_no_currency_beside_one_currency(tmp_path):
    quotes = {"a": "Item|Supplier|Price\nBolt|Acme|€2.00", "b": "Item|Supplier|Price\nBolt|Birch|1.50"}
    found = files(tmp_path, needs=NEEDS, **quotes)
    assert cost(found) == 15 and engine.solve(found.project).provisional
    agreed, denied = (answered(load_files([tmp_path]), label) for label in ("EUR too", "Our own"))
    assert rows(agreed, "offers", "currency") == [("EUR",), ("EUR",)] and not engine.solve(agreed.project).provisional
    assert engine.solve(denied.project).status == "bad_input"


def test_with_exchange_rates_a_bare_price_is_home_money(tmp_path):
    quotes = {"a": "Item|Supplier|Price\nBolt|Acme|€2.00", "b": "Item|Supplier|Price\nBolt|Birch|1.50"}
    found = files(tmp_path, needs=NEEDS, rates="Currency|Rate\nEUR|0.5", **quotes)
    assert cost(found) == 10 and not questions(found)


def test_bidders_with_a_price_for_each_year():
    text = "||Acme Ltd||Birch Ltd\nItem|Qty|2027 unit price|2028 unit price|2027 unit price|2028 unit price\n"
    loaded = typed(text + "Bolt|10|2|4|3|3.5\nNut|10|1|2|1.5|1.6")
    assert cost(interpret(loaded)) == 30 and cost(answered(loaded, "2028")) == 51


@pytest.mark.parametrize("rounds", ["Price round 1|Price round 2", "Round 1|Round 2", "Initial offer|Final offer"])
def test_of_several_rounds_the_last_holds(rounds):
    found = pasted(f"||Acme Ltd||Birch Ltd\nItem|Qty|{rounds}|{rounds}\nBolt|10|4|2|3.5|3\nNut|10|2|1|1.6|1.5")
    assert cost(found) == 30 and len(offers(found)) == 4


def test_a_suppliers_variants_compete():
    loaded = typed("Item|Qty|Supplier|Brand|Price\nLamp|10|Acme|Lux|5\nLamp|10|Acme|Eco|3\nLamp|10|Birch|Lux|4")
    assert cost(interpret(loaded)) == 30 and cost(answered(loaded, "dearest")) == 40
    assert len(offers(interpret(loaded))) == 3
