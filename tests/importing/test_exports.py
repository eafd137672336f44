"""The habits of accounting systems, and of quotes that are named for their numbers."""

import pytest

from supplier_desk.importing.reading import read_files
from tests.importing.sheets import cost, offers, pasted, rows, workbook


@pytest.mark.parametrize(("heading", "no", "yes"), [("CANCEL_FLAG", "N", "Y"), ("PODetail_VoidLine", "False", "True")])
def test_a_flag_cancels_its_line(heading, no, yes):
    found = pasted(f"PO no|PO date|Vendor|Value|{heading}\nP1|2026-01-21|Acme|50|{no}\nP2|2026-01-22|Acme|70|{yes}")
    assert rows(found, "history", "value", "status") == [(50, None), (70, "deleted")]


def test_sums_in_headings_are_unwrapped():
    found = pasted("PO Id|Order date|Supplier|sum(PO Quantity)|sum(PO Spend)(USD)\nP1|2026-01-21|Acme|16|362.08")
    assert rows(found, "history", "quantity", "value", "currency") == [(16, 362.08, "USD")]


def test_the_contact_of_an_order_is_its_supplier():
    found = pasted("ContactName|PurchaseOrderNumber|Date|Quantity|UnitAmount\nPennine|PO-1041|2026-01-21|2|24.19")
    assert rows(found, "history", "supplier", "quantity") == [("Pennine", 2)]


@pytest.mark.parametrize("number", ["Q-20871", "AN-25-0412", "QU0562"])
def test_a_quotes_number_is_not_its_supplier(tmp_path, number):
    sheet = [["Hartwell Supply, Inc."], ["Quote no.:", number], ["Item", "Qty", "Unit price"], ["Belt", 24, 13]]
    assert offers(read_files([workbook(tmp_path / f"Quote {number}.xlsx", Sheet1=sheet)])) == [
        ("Belt", "Hartwell Supply, Inc.", 13)
    ]


def test_prices_that_are_firm_for_ten_days_are_not_for_ten_units():
    assert cost(pasted("Supplier: Acme\nItem|Qty|Price\nValve|12|780\n\nPVC prices are firm for 10 days.")) == 9360


def test_an_opinion_of_probable_cost_is_no_bid():
    found = pasted("Item|Qty|Acme Ltd|Birch Ltd|Opinion of Probable Cost\nPipe|10|2.5|2.6|2.0\nBend|10|3.5|3.1|3.0")
    assert cost(found) == 56 and rows(found, "items", "estimated_price") == [(2,), (3,)]
