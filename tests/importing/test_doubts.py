"""Where a file leaves two readings, one holds, the other is offered, and the plan is provisional."""

import pytest

from supplier_desk import engine
from supplier_desk.importing.layout import OWN, Correction, Role
from supplier_desk.importing.reading import interpret, load_files, load_text, read_files
from tests.importing.sheets import cost, demand, files, offers, pasted, questions, remarks, rows, workbook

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


@pytest.mark.parametrize("remark", ["plus $50 shipping", "price per box of 10", "replaces the withdrawn quote"])
def test_a_remark_that_would_change_the_award_keeps_the_plan_provisional(remark):
    found = pasted(f"Item|Qty|Supplier|Price|Notes\nDesk|10|Acme|8|{remark}\nDesk|10|Birch|9|free shipping")
    assert f'E2: Does "{remark}" change the offer in row 2?' in remarks(found)
    assert cost(found) == 80 and engine.solve(found.project).provisional


@pytest.mark.parametrize(
    "text",
    [
        "Item|Qty|Acme Ltd|Birch Ltd (less 10%)\nDesk|10|9|10\nLamp|5|18|22",
        "Item|Qty|Acme Ltd|Birch Ltd\nDesk|10|10|9\nLamp|5|18|20\nFuel surcharge||0%|15%",
        "All prices in thousands\nItem|Qty|Acme Ltd|Birch Ltd\nDesk|10|10|9\nLamp|5|18|20",
        "Item|Qty|Supplier|Price\nDesk|10|Acme|18\nDesk|10|Acme|12",
    ],
)
def test_a_figure_that_is_not_used_keeps_the_plan_provisional(text):
    found = pasted(text)
    assert cost(found) == 180 and engine.solve(found.project).provisional


def test_a_markup_counts_only_if_the_user_says_so():
    loaded = typed("Item|Qty|Supplier|Base cost|Markup %\nDesk|10|Acme|8|25%\nDesk|10|Birch|9|0%")
    assert cost(interpret(loaded)) == 80 and cost(answered(loaded, "percentage")) == 90


def test_needs_that_may_be_settled_are_asked_about(tmp_path):
    needs = "Item|Qty|Status\nBolt|10|Open\nNut|5|On hold"
    found = files(tmp_path, plant=needs, bids="Item|Supplier|Price\nBolt|Acme|2\nNut|Acme|1")
    assert cost(found) == 25 and 'Is what is marked "On hold" still to be bought?' in remarks(found, True)


def test_further_columns_of_our_own_tables_bear_on_nothing(tmp_path):
    bids = "Item|Supplier|Price|Tooling|Approved\nBolt|Acme|2|900|No\nBolt|Birch|3|10|Yes"
    found = files(tmp_path, Demand=NEEDS, Offers=bids)
    assert cost(found) == 20 and not engine.solve(found.project).provisional


def test_sheets_named_for_their_goods_are_one_price_list(tmp_path):
    lamps, cables = ([["Item", "Price"], [item, 2]] for item in ("LED lamp 5 W", "Power cable 2 m"))
    found = read_files([workbook(tmp_path / "Kestrel prices.xlsx", Lamps=lamps, Cables=cables)])
    assert {supplier for _, supplier, _ in offers(found)} == {"Kestrel"}


def test_with_both_decimal_marks_a_doubtful_price_is_read_by_its_size():
    plain = "".join(f"\nTap {n}|Acme|{20 + n}.399,00\nPipe {n}|Acme|{20 + n},399.50" for n in range(15))
    found = pasted(f"Item|Supplier|Price\nBasin|Acme|36.204{plain}")
    assert offers(found)[0] == ("Basin", "Acme", 36204) and "read by size" in remarks(found, True)


def test_prices_whose_supplier_column_was_given_another_role_get_an_error():
    loaded = load_text("Item\tQty\tVendor 1\tPrice 1\tVendor 2\tPrice 2\nDesk\t10\tAcme\t10\tBirch\t9")
    found = interpret(loaded, {loaded.books[0][0]: Correction("offers", roles={4: Role(OWN)})})
    assert [problem.message for problem in found.errors] == [
        'No supplier is named for the prices under "Price 2". Write one above them.'
    ]


def test_a_file_of_invoices_does_not_double_the_spend_of_its_orders(tmp_path):
    found = files(
        tmp_path,
        invoices="Invoice no|PO number|Invoice date|Vendor|Amount\nA1|1|2026-01-25|Acme|20\nB7|2|2026-03-19|Birch|99",
        placed="PO number|Order date|Vendor|Amount\n1|2026-01-05|Acme|20\n2|2026-02-19|Birch|100",
    )
    assert rows(found, "history", "supplier", "value") == [("Acme", 20), ("Birch", 100)]
    assert "its orders are those of placed.csv" in remarks(found, warnings_only=True)
