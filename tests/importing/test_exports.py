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


def test_saps_supplier_or_plant_however_it_is_cut_short():
    found = pasted(
        "Document d'achat|Date du document|Fournisseur/Division fourn.|Quantité|Prix net\n"
        "4500111041|2026-03-02|Giraud|600|1.4"
    )
    assert rows(found, "history", "supplier", "price") == [("Giraud", 1.4)]


@pytest.mark.parametrize(
    "head",
    [
        "QUOTATION\nCustomer||||Harlow Ltd\nSt Anne Academy||||Unit 4, Mill Lane",
        "FROM|||TO\nHarlow Ltd|||Marula Mills Ltd",
        "Harlow Ltd|||Estimate\nMaple Court",
    ],
)
def test_the_sender_beside_the_addressee_or_the_title(head):
    assert offers(pasted(f"{head}\n\nDescription|Qty|Rate|Total\nMop|50|4|200")) == [("Mop", "Harlow Ltd", 4)]


def test_a_cover_with_a_letterhead_names_the_supplier(tmp_path):
    cover = [["Laurentide Supply Inc."], ["450 Speers Rd"], ["Prepared for", "Brant Foods Ltd."]]
    book = workbook(
        tmp_path / "Quote 77310.xlsx", Cover=cover, Pricing=[["Item", "Qty", "Unit price"], ["Belt", 24, 12]]
    )
    assert offers(read_files([book])) == [("Belt", "Laurentide Supply Inc.", 12)]


def test_list_and_net_in_a_currency_are_prices():
    found = pasted("Supplier: Acme\nCodice|Listino €|Sconto %|Netto €\nC1|2|20|1.6\nC2|12|25|9")
    assert offers(found, "discount") == [("C1", "Acme", 1.6, None), ("C2", "Acme", 9, None)]


def test_totals_across_the_foot_are_no_line():
    found = pasted(
        "Supplier: Acme\nCode|Description|Qty|Price|Amount\n7852|Pipe|20|5|100\n\n"
        "Sum|Discount|Net|VAT|Total\n100|3|97|20|117"
    )
    assert offers(found) == [("7852", "Acme", 5)]


def test_bidders_towns_between_their_names_and_the_headings():
    found = pasted("""
        Description|Quantity|Unit|Tolliver Construction||Sierra Grade Inc.
        |||Redding, CA||Chico, CA
        |||Unit price|Total|Unit price|Total
        Curb|250|LF|10.42|2605|8.75|2187.5
        Base|120|TON|30.09|3610.8|26.96|3235.2
    """)
    assert {name for _, name, _ in offers(found)} == {"Tolliver Construction", "Sierra Grade Inc."}
