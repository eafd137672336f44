"""What stands beside the prices never blocks them, and what other tables know is looked up there."""

import pytest

from supplier_desk.importing.reading import read_files
from tests.importing.sheets import cost, files, offers, pasted, questions, remarks, rows, workbook


def quotes(heading, *cells):
    lines = ("A1|10|Acme|2.50", "A2|10|Acme|3.50", "A1|10|Birch|2.60", "A2|10|Birch|3.10")
    return pasted(
        "\n".join(map("|".join, zip(("Part no|Qty|Vendor|Unit price", *lines), (heading, *cells), strict=True)))
    )


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Lead time", "5", "-3"), ("Current price", "2.70", "-1"), ("Vendor part no", "X-1", "#N/A")],
)
def test_a_misfit_that_bears_on_no_price_is_unknown(heading, good, bad):
    found = quotes(heading, good, bad, good, bad)
    assert cost(found) == 56 and f'2 rows, which say "{bad}"' in remarks(found, True)


def test_an_unknown_defect_rate_keeps_the_plan_provisional():
    found = quotes("Defect rate", "1%", "ask QA", "2%", "1%")
    assert cost(found) == 56
    assert [remark.cell for remark in found.project.remarks if remark.is_question] == ["E3"]


def test_rates_above_one_are_per_cent():
    found = quotes("Defect rate", "1.5", "2", "0.8", "3")
    assert [rate for *_, rate in offers(found, "defect_rate")] == [0.015, 0.008, 0.02, 0.03]
    assert "3 was read as 3%" in remarks(found, True)


def test_a_column_of_other_choices_is_the_users_own(tmp_path):
    found = files(tmp_path, material_master="Part no|Part name|Criticality\nA1|Bolt|High\nA2|Nut|Low")
    assert rows(found, "items", "item", "criticality") == [("A1", None), ("A2", None)]
    assert any("High" in row.cells.values() for row in found.project["items"].rows)


def test_a_failed_look_up_of_a_code_leaves_the_description():
    found = pasted("Part no|Description|Vendor|Price\nA1|Bolt|Acme|2\n#N/A|Nut|Acme|3")
    assert offers(found) == [("A1", "Acme", 2), ("Nut", "Acme", 3)]


PRODUCTS = "Product ID|Unit cost|Supplier\nP1|2|Acme\nP2|3|Birch"


def test_orders_take_their_supplier_from_the_list_of_items(tmp_path):
    orders = "Order ID|Product ID|Order date|Quantity|Total cost\n1|P2|2026-01-05|4|12\n2|P1|2026-02-05|5|10"
    found = files(tmp_path, bought=orders, products=PRODUCTS)
    assert rows(found, "history", "supplier", "value") == [("Birch", 12), ("Acme", 10)]
    assert "its item's supplier in products.csv" in remarks(found, True)


def test_orders_without_a_cost_stay_needs(tmp_path):
    orders = "Order ID|Product ID|Order date|Quantity\n1|P2|2026-01-05|4\n2|P1|2026-02-05|5"
    assert cost(files(tmp_path, wanted=orders, products=PRODUCTS)) == 22


def test_a_cost_beside_a_price_is_asked_about_in_order_lines():
    found = pasted(
        "PO no|PO date|Supplier|Qty|General cost|Price\nP1|2026-01-05|Acme|2|50|1200\nP2|2026-01-09|Birch|3|8|10"
    )
    assert ["General cost" in question.text for question in questions(found)] == [True]


def test_a_list_goes_on_to_the_right_without_a_gap():
    found = pasted("Supplier: Acme\nProduct|Price|Product|Price\nGlue|1|Thread|3\nWax|2|Brush|4")
    assert offers(found) == [("Brush", "Acme", 4), ("Glue", "Acme", 1), ("Thread", "Acme", 3), ("Wax", "Acme", 2)]


def test_bidders_by_number_get_their_names_from_a_table_of_totals(tmp_path):
    tabulation = [["Item", "Qty", "Bidder 1", "Bidder 2"], ["Pipe", 10, 2.5, 2.6], ["Bend", 10, 3.5, 3.1]]
    totals = [["Bidder no", "Bidder name", "Amount"], ["Bidder 1", "Acme Ltd", 60], ["Bidder 2", "Birch Ltd", 57]]
    found = read_files([workbook(tmp_path / "bids.xlsx", Bids=tabulation, Totals=totals)])
    assert [offer[:2] for offer in offers(found)] == [
        (item, name) for item in ("Bend", "Pipe") for name in ("Acme Ltd", "Birch Ltd")
    ]
