"""Tables whose headings or figures say things in an unusual way."""

import pytest

from supplier_desk.importing.reading import read_files
from supplier_desk.tables.statuses import is_no_order
from tests.importing.sheets import cost, files, offers, pasted, questions, remarks, rows, workbook


def test_days_of_hire_multiply_the_price():
    found = pasted("Supplier: Acme\nItem|Qty|Days|Unit price|Total\nTent|2|3|50|300\nHeater|4|2|10|80\nTable|5|1|3|15")
    assert cost(found) == 395 and 'multiplied by its "Days"' in remarks(found) and not remarks(found, True)


def test_of_two_quantities_the_one_in_the_totals_counts():
    found = pasted("Supplier: Acme\nItem|Qty|Unit price|Qty|Total\nPanel|2 pallets|10|66|660\nCable|1 roll|2|20|40")
    assert cost(found) == 700


def test_a_sentence_with_a_year_is_no_price():
    found = pasted("Item|Vendor|Price\nModem|Acme|Available in Q1 2027\nSensor|Acme|4.50")
    assert offers(found) == [("Sensor", "Acme", 4.5)] and "Available in Q1 2027" in remarks(found, True)


def test_points_and_commas_may_both_part_thousands():
    found = pasted("Item|Vendor|Price\nDesk|Acme|$3,700,000\nLamp|Acme|$183.900\nSofa|Acme|$1.899.920")
    assert [price for *_, price in offers(found)] == [3_700_000, 183_900, 1_899_920]
    assert "with points and with commas" in remarks(found, True)


def test_a_discount_that_totals_with_tax_leave_out_is_already_off():
    found = pasted("""
        Supplier: Acme
        Item|Qty|Discount|Unit price|Total incl. VAT
        Design|1||500|600
        Upkeep|2|400|800|1920
    """)
    assert cost(found) == 2100 and "already taken off" in questions(found)[0].text


def test_sums_below_a_short_quote_do_not_hide_its_net_prices():
    found = pasted("""
        Line|Item number|Vendor|Qty|List price|List price ext|Reseller price|Reseller price ext|Discount %
        1|CV-1|Acme|1|5750|5750|3450|3450|40
        2|CV-2|Acme|1|0|0|621|621|0
        Grand total|||||5750||4071
        Summary of hardware||||||Total hardware|0
        Summary of software||||||Total software|3450
        Summary of services||||||Total services|621
    """)
    assert offers(found) == [("CV-1", "Acme", 3450), ("CV-2", "Acme", 621)] and cost(found) == 4071


def test_a_first_line_in_thousands_is_no_second_row_of_headings(tmp_path):
    found = files(tmp_path, quotation="Course|Amount\nData science in depth|55k\nSpark|40k\nWorkshop|15k/day")
    assert [price for *_, price in offers(found)] == [55_000, 40_000, 15_000]


def test_a_question_mark_is_no_supplier():
    found = pasted("Item|Vendor|Price\nBolt|Acme|2\nNut|?|3")
    assert offers(found) == [("Bolt", "Acme", 2)] and "Whose offer is in row 3?" in remarks(found, True)


def test_a_purchase_register_has_its_suppliers_under_particulars():
    found = pasted("Date|Particulars|Voucher No.|Value\n2026-06-03|Acme|G/338|2500\n2026-06-04|Birch|G/344|180")
    assert rows(found, "history", "supplier", "value") == [("Acme", 2500), ("Birch", 180)]


def test_quantities_on_which_suppliers_differ_are_asked_about():
    found = pasted("Vendor|Item|Price|Volume\nAcme|Foam|4|4161\nBirch|Foam|9|362\nAcme|Mesh|2|100\nBirch|Mesh|3|900")
    (question,) = questions(found)
    assert not rows(found, "demand", "item") and len(offers(found)) == 4
    assert [answer.roles[3].column for answer in question.answers] == ["own", "capacity", "min_order"]


def test_a_first_table_with_fewer_headings_than_the_second_is_read_too():
    found = pasted("""
        Supplier: Acme
        Item|Unit|Price
        Bolt|pcs|2

        Supplier: Birch
        Item|Unit|Price|Lead time|MOQ
        Bolt|pcs|3|5|10
    """)
    assert offers(found) == [("Bolt", "Acme", 2), ("Bolt", "Birch", 3)]


def test_a_sign_and_its_code_may_stand_together():
    assert offers(pasted("Item|Vendor|Price\nBolt|Acme|$1,500.00 MXN"), "currency") == [("Bolt", "Acme", 1500, "MXN")]


def test_a_tax_note_alone_heads_the_price():
    assert offers(pasted("Article|Fournisseur|HT\nVis|Acme|2,50")) == [("Vis", "Acme", 2.5)]


@pytest.mark.parametrize(
    "headings", ["Bestellt am|Zugesagt am|Ware eingegangen am", "Ordered|ETA|Arrived", "Commandé le|Prévu le|Reçu le"]
)
@pytest.mark.parametrize("days", ["2026-01-13|2026-01-30|2026-01-27", "13/01/2026|30/01/2026|27/01/2026"])
def test_columns_of_dates_need_no_word_for_a_date(headings, days):
    found = pasted(f"PO no|Supplier|Value|{headings}\nP1|Acme|50|{days}")
    assert rows(found, "history", "order_date", "due_date", "delivery_date") == [
        ("2026-01-13", "2026-01-30", "2026-01-27")
    ]


@pytest.mark.parametrize(
    ("status", "counts"), [("Draft - not sent", False), ("Not cancelled", True), ("Cancelled in part, partial", True)]
)
def test_a_negation_holds_only_for_what_follows_it(status, counts):
    assert is_no_order(status) is not counts


def test_a_lower_price_with_the_word_discount_is_what_is_paid():
    found = pasted("Vendor|Item|List price|Discount price\nAcme|Paint|260|189\nBirch|Paint|215|204")
    assert [price for *_, price in offers(found)] == [189, 204]


@pytest.mark.parametrize(
    "steps", [("1 à 199", "200 et plus"), ("1 t/m 199", "200 en meer"), ("de 1 a 199", "200 ou mais")]
)
def test_ranges_of_quantities_in_any_language_are_steps(steps):
    found = pasted(f"Vendor|Item|Price|Qty\nAcme|Jar|1.90|{steps[0]}\nAcme|Jar|1.55|{steps[1]}")
    assert rows(found, "price_breaks", "from_quantity", "price") == [(200, 1.55)]


def test_a_column_of_currencies_counts_under_a_strange_heading(tmp_path):
    found = files(tmp_path, approved="Vendor|Country|Trading currency\nNordbeslag|Sweden|SEK\nOkucia|Poland|PLN")
    assert rows(found, "suppliers", "supplier", "currency") == [("Nordbeslag", "SEK"), ("Okucia", "PLN")]


def test_machines_times_weeks_is_asked_about_as_the_need():
    found = pasted("Plant|Qty|Weeks|Hire weeks|Acme Ltd|Birch Ltd\nDigger|2|12|24|439|393\nDumper|3|10|30|223|209")
    assert cost(found) == 24 * 393 + 30 * 209
    assert [answer.label for answer in questions(found)[0].answers] == ["Hire weeks", "Qty"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Unit cost|Bulk from (qty)|Bulk price", "4.17|100|3.67"),
        ("Stukprijs|Staffel vanaf|Staffelprijs", "4.17|100|3.67"),
        ("Moins de 100|100 et +", "4.17|3.67"),
        ("单价（1个起）|单价（100个起）", "4.17|3.67"),
    ],
)
def test_a_break_beside_the_price(headings, cells):
    found = pasted(f"Item|Vendor|{headings}\nMask|Acme|{cells}")
    assert rows(found, "price_breaks", "from_quantity", "price") == [(100, 3.67)]


def test_the_end_of_a_step_is_no_quantity_in_tonnes():
    found = pasted("Item|Vendor|Qty from|Qty to|Price\nValve|Acme|1|99|29\nValve|Acme|100|499|26")
    assert offers(found, "unit", "capacity") == [("Valve", "Acme", 29, None, None)] and not rows(
        found, "demand", "item"
    )


def test_the_rate_of_included_tax_may_follow_in_brackets():
    assert offers(pasted("Article|Fournisseur|PU TTC (TVA 20 %)\nVis|Acme|12"), "tax_included") == [
        ("Vis", "Acme", 12, 0.2)
    ]


def test_whoever_prepared_a_list_is_no_supplier():
    found = pasted("""
        Elaborado por: Compras
        Razão Social|Produto|Preço líquido|Unidade de preço
        Ipê|Tomada|540|100
        Sulfer|Tomada|6|1
    """)
    assert offers(found, "price_per") == [("Tomada", "Ipê", 540, 100), ("Tomada", "Sulfer", 6, 1)]


def test_a_priced_bill_with_the_estimates_figures_is_no_bid(tmp_path):
    bill = [["Town Works Ltd"], ["Item", "Qty", "Unit price"], ["Pipe", 10, 2], ["Bend", 10, 3]]
    tabulation = [
        ["Item", "Qty", "Estimate", "Acme Ltd", "Birch Ltd"],
        ["Pipe", 10, 2, 2.5, 2.6],
        ["Bend", 10, 3, 3.5, 3.1],
    ]
    assert cost(read_files([workbook(tmp_path / "tender.xlsx", Bill=bill, Bids=tabulation)])) == 56


def test_orders_may_count_only_their_packs():
    found = pasted("PO no|PO date|Supplier|Comprimés par boîte|Nb de boîtes|Value\nP1|2026-01-21|Acme|60|140|1092")
    assert rows(found, "history", "quantity") == [(140,)]


def test_bids_that_end_in_each_are_prices():
    found = pasted("Prices\nPart|Qty|Ellery|Brakeline\nDisc|2|31.90 ea|30.10 ea\nBulb|10|2.89 ea|2.95 ea")
    assert cost(found) == 89.1


def test_a_web_form_names_each_item_in_brackets():
    found = pasted("Company|Unit price [Shirt]|Unit price [Socks]|Anything else?\nAcme|24|4.5|\nBirch|23|5|No caps")
    assert [price for *_, price in offers(found)] == [24, 23, 4.5, 5]


def test_an_empty_column_does_not_part_quantities_from_their_totals():
    found = pasted("Supplier: Acme\nQty|Description||Part code|Each|Total\n4|Dock||D-1|10|40\n3|Lamp||L-1|7|21")
    assert cost(found) == 61


def test_dated_lines_are_grouped_by_plain_names():
    found = pasted("""
        Purchases [Supplier Detail]
        Date|Quantity|Description|Amount
        Coastal
        2026-03-11|24|Sign|296.88
        2026-04-07|12|Soap|178.92
        Yarra
        2026-04-09|10|Soap|110.80
        2026-05-09|10|Soap|110.80
    """)
    assert rows(found, "history", "supplier") == [("Coastal",), ("Coastal",), ("Yarra",), ("Yarra",)]
