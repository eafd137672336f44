"""Prices that a sheet gives as a share off a list, by a discount group, in steps, or on several sheets."""

import pytest

from supplier_desk.importing.extraction.cell_steps import ladder_in
from supplier_desk.importing.reading import read_files
from tests.importing.sheets import cost, files, offers, pasted, questions, remarks, rows, workbook

LINES = "\nValve|10|20|50%|40%\nTube|100|2|0%|25%\nElbow|1|10||10%"


@pytest.mark.parametrize(
    "headings",
    [
        "Item|Qty|List price|Acme Ltd discount|Birch Ltd discount",
        "Item|Qty|List price|% off: Acme Ltd|% off: Birch Ltd",
        "|||% off list\nItem|Qty|List price|Acme Ltd|Birch Ltd",
        "|||Acme Ltd|Birch Ltd\nItem|Qty|List price|Discount|Discount",
        "Discounts offered\n\nItem|Qty|List price|Acme Ltd|Birch Ltd",
        "Artikel|Menge|Listenpreis|Rabatt Acme Ltd|Rabatt Birch Ltd",
    ],
)
def test_bids_off_a_common_list_price(headings):
    found = pasted(headings + LINES)
    assert offers(found) == [
        ("Elbow", "Birch Ltd", 9),
        ("Tube", "Acme Ltd", 2),
        ("Tube", "Birch Ltd", 1.5),
        ("Valve", "Acme Ltd", 10),
        ("Valve", "Birch Ltd", 12),
    ]
    assert cost(found) == 259 and not questions(found)


def test_a_list_price_keeps_its_currency_and_basis():
    found = pasted("Item|Qty|List price (EUR per 100)|Acme Ltd disc %|Birch Ltd disc %\nBolt|300|20|50|40")
    assert offers(found, "price_per", "currency")[0] == ("Bolt", "Acme Ltd", 10, 100, "EUR") and cost(found) == 30


def test_names_over_discounts_that_are_no_companies_are_asked_about():
    found = pasted("Item|Qty|List price|Ferris discount|Winslow discount" + LINES)
    assert cost(found) == 259 and "Are Ferris and Winslow suppliers" in questions(found)[0].text


@pytest.mark.parametrize("headings", ["Discount 1|Discount 2", "Discount|VAT", "Dealer discount|Reseller discount"])
def test_one_suppliers_discounts_are_no_bidders(headings):
    found = pasted(f"Supplier: Acme\nItem|Qty|List price|{headings}" + LINES)
    assert {supplier for _, supplier, _ in offers(found)} == {"Acme"}


def test_discount_groups_below_a_price_list(tmp_path):
    lines = "Item|List price|Group\nCable|10|K\nSwitch|20|S\nLamp|5|L\n\nGroup|Discount\nK|40%\nS|12,5 %"
    found = files(tmp_path, needs="Item|Qty\nCable|10\nSwitch|2\nLamp|1", Acme=lines)
    assert cost(found) == 60 + 35 + 5
    assert "of row 4, so the list price counts" in remarks(found, True) and "not used" not in remarks(found)


@pytest.mark.parametrize(
    ("text", "starts"),
    [
        ("2.50, from 100: 2.00", [0, 100]),
        ("€ 2,50\nvanaf 500 st. € 2,00", [0, 500]),
        ("2,50 € / ab 1.000 Stk. 2,00 €", [0, 1000]),
        ("1-99: $2.50; 100+: $2.00", [1, 100]),
        ("<100 2.50 | 100+ 2.00", [0, 100]),
        ("$2.50 (10+), $2.00 (50+)", [10, 50]),
        ("2.50 each, 2.00 for 100+", [0, 100]),
    ],
)
def test_steps_in_one_cell(text, starts):
    assert ladder_in(text).steps == list(zip(starts, [1, 0.8], strict=True))


@pytest.mark.parametrize(
    "text",
    ["2.50 - 3.00", "2.50 (was 3.00)", "2.50 + 0.30 freight", "$2.50, from 100: €2.00", "100+: 2.00; 50+: 2.50"],
)
def test_other_figures_in_a_cell_are_no_steps(text):
    assert ladder_in(text) is None


def test_steps_in_a_cell_become_price_breaks():
    found = pasted("Item|Qty|Acme Ltd|Birch Ltd\nPad|200|2.50, from 100: 2.00|2.20\nPen|10|1.00|5+: 0.90; 50+: 0.81")
    assert rows(found, "price_breaks", "item", "from_quantity", "price") == [("Pad", 100, 2), ("Pen", 50, 0.81)]
    assert cost(found) == 409 and not remarks(found, True)


@pytest.mark.parametrize(("item", "suppliers"), [("Tile", {"Azevedo"}), ("Brick", {"Masonry", "Roofing"})])
def test_sheets_with_different_items_are_the_quote_of_the_supplier_on_the_cover(tmp_path, item, suppliers):
    headings = ["Item", "Qty", "Unit price"]
    book = workbook(
        tmp_path / "quote.xlsx",
        Cover=[["Supplier:", "Azevedo"], ["Quote 118"]],
        Masonry=[headings, ["Brick", 10, 2]],
        Roofing=[headings, [item, 10, 3]],
    )
    assert {supplier for _, supplier, _ in offers(read_files([book]))} == suppliers


def test_a_discount_without_a_list_price_is_no_bid_and_is_said():
    found = pasted("Item|Acme Ltd discount|Birch Ltd discount|List price|Qty\nValve|50%|40%|20|1\nTube|10%|||2")
    assert offers(found) == [("Valve", "Acme Ltd", 10), ("Valve", "Birch Ltd", 12)]
    assert "D3: Acme Ltd's discount has no list price" in remarks(found, True)


def test_one_percentage_for_each_bidder_comes_off_the_whole_bill():
    found = pasted("""
        Item|Qty|List price|Amount
        Digging|10|20|200
        Concrete|2|100|200
        Total|||400

        Bidder|Discount
        Acme Ltd|10%
        Birch Ltd|25%
    """)
    assert offers(found) == [
        ("Concrete", "Acme Ltd", 90),
        ("Concrete", "Birch Ltd", 75),
        ("Digging", "Acme Ltd", 18),
        ("Digging", "Birch Ltd", 15),
    ]
    assert cost(found) == 300 and not remarks(found, True)
