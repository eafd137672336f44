"""Sheets that are arranged otherwise than as a list or a plain matrix."""

import pytest

from supplier_desk import engine
from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.reading import read_files, read_order_lines
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.remarks import open_questions
from supplier_desk.tables.saved_file import open_project, project_bytes
from tests.helpers import said
from tests.importing.sheets import cost, demand, files, offers, pasted, questions, remarks, rows, workbook

TURNED = "Pump P-40\n|Acme Ltd|Birch Ltd\nQuantity|3|3\nUnit price|210|190\nLead time (days)|5|9\nTotal|630|570"


@pytest.mark.parametrize(
    ("text", "total"),
    [
        # One item
        (TURNED, 570),
        ("Supplier|Acme|Birch\nItem|Pump|Pump\nQty|3|3\nPrice|210|190", 570),
        ("Item: Pump\nSupplier|Qty|Unit price\nAcme|3|210\nBirch|3|190", 570),
        ("Quote no|Vendor|Qty|Unit price\nQ1|Acme|3|210\nQ2|Birch|3|190", 570),
        # Blocks, bands and sets
        (
            "Line 1|Hose|Qty:|5\nBidder|Unit price\nAcme|2\nBirch|3\n\n"
            "Line 2|Cap DN40|Qty:|2\nBidder|Unit price\nBirch|4",
            18,
        ),
        (
            "Item|Qty|Row|Acme Ltd|Birch Ltd\nA|5|Unit price|2|3\nA|5|Line total|10|15\n"
            "B|2|Unit price|5|4\nB|2|Line total|10|8",
            18,
        ),
        (
            "Item|Qty|Quote 1 vendor|Quote 1 price|Quote 2 vendor|Quote 2 price\n"
            "A|5|Acme|2|Birch|1\nB|2|Birch|5|Acme|4",
            13,
        ),
        ("||Acme Ltd||Birch Ltd\nItem|Qty|Price|Total|Price|Total|Vendor\nA|5|2|10|1|5|Birch Ltd", 5),
        ("Item|Quantity|||Unit price\nItem|North|South|Total|Acme Ltd|Birch Ltd\nA|2|3|5|2|1", 5),
        ("Item|Qty|Total price\nItem|Qty|Acme Ltd|Birch Ltd\nA|5|10|15\nB|2|10|8", 18),
        ("Item|Qty|List price at Acme|Net price at Acme|List price at Birch|Net price at Birch\nA|5|4|3|5|2", 10),
        ("Site|Hours|Acme Ltd|Birch Ltd\nDepot|5|2|3\nOffice|2|5|4", 18),
        ("Offers\nSupplier|Bolt|Nut\nQuantity to order|10|5\nAcme|2|4\nBirch|3|1\nLast year's price|1|1", 25),
        # Which column names the item
        (
            "Model|Description|Vendor|Qty|Price\nS2|Scale|Acme|2|5\nX9|Scale|Birch|2|4\nP1|Pump|Acme|1|7\nK3|Pump|Birch|1|9",
            15,
        ),
        ("Quote id|RFQ id|Vendor|Qty|Price\nQ1|R1|Acme|2|5\nQ2|R1|Birch|2|4\nQ3|R2|Acme|1|7\nQ4|R2|Birch|1|9", 15),
        ("Project|Item|Qty|Bidder|Price\nP1|Dig|2|Acme|5\nP1|Dig|2|Birch|4\nP2|Dig|7|Cedar|1\nP2|Dig|7|Acme|2", 15),
        # What does not count
        ("||Acme Ltd|Birch Ltd\n|Status|Valid|Withdrawn\nItem|Qty|Price|Price\nA|5|2|1", 10),
        ("||Acme Ltd||Birch Ltd\nItem|Qty|Rate|Check|Rate|Check\nA|5|2|OK|1|Rejected\nB|2|5|OK|4|OK", 18),
        ("||Acme Ltd||Birch Ltd\nItem|Qty|Rate|Total|Rate|Total\nA|5|2|10|3|15\nB|2|5|rate only|4|rate only", 10),
        ("Vendor|Item|Qty|Price|Total\nAcme|A|5|2|10\nAcme|B|2|5|10\nAcme|Bulk discount|1|-4|-4", 16),
        ("Item|On hand|Order qty|Acme Ltd|Birch Ltd\nA|4|6|2|3", 12),
        ("Bids\nBidder|Lime|Soda 25%\nUnit|t|l\nEstimated quantity|10|5\nAcme|2|4\nBirch|3|1\nLow bid|1|1", 25),
        ("Supplier: Acme\nItem|Qty|Unit|Net each\nCable|2|drum|60", 120),
        # Figures in words
        ("Item|Qty|Vendor|Price|Sconti %\nA|10|Acme|10|30+10\nB|1|Acme|10|20", 71),
        ("Item|Qty|Vendor|Each\nA|18 x|Acme|1.5\nB|Lot|Acme|2k", 2027),
        ("Artículo|Cantidad|Proveedor|Hasta 49 uds|De 50 a 250 uds|Más de 250 uds\nA|251|Acme|3|2|1", 251),
    ],
)
def test_the_award_is_the_same_however_the_sheet_is_arranged(text, total):
    found = pasted(text)
    assert cost(found) == total and not questions(found)


def test_a_turned_sheet_keeps_its_own_cell_names_when_saved(tmp_path):
    found = pasted(TURNED.replace("|190", "|-190"))
    assert offers(found, "lead_time")[0] == ("Pump P-40", "Acme Ltd", 210, 5)
    (path := tmp_path / "turned.sdesk").write_bytes(project_bytes(found.project))
    errors = [problem for problem in engine.find_problems(open_project(path)) if problem.severity == "error"]
    assert [problem.cell for problem in errors] == ["C4"]


def test_a_key_names_the_lettered_bidders():
    found = pasted("Item|Qty|Tenderer A|Tenderer B\nA|5|2.5|3.5\n\nTenderer A|Acme Ltd\nTenderer B|Birch Ltd")
    assert offers(found) == [("A", "Acme Ltd", 2.5), ("A", "Birch Ltd", 3.5)]


def test_items_in_bands_keep_their_lead_times():
    found = pasted("|Bolt||Nut\nSupplier|Price|Lead time|Price|Lead time\nAcme|2|5|1|7")
    assert offers(found, "lead_time") == [("Bolt", "Acme", 2, 5), ("Nut", "Acme", 1, 7)]


def test_prices_that_a_total_adds_up_are_asked_about():
    found = pasted("Supplier: Acme\nItem|Qty|Price\nSite|144|5400\nTests|16|600\nTotal||6000")
    assert cost(found) == 6000 and "the total for the line" in questions(found)[0].text


def test_a_heading_and_a_column_that_name_other_currencies_are_asked_about():
    found = pasted("Item|Vendor|Price (EUR)|Currency\nA|Acme|2|USD\nA|Birch|3|EUR")
    assert offers(found, "currency") == [("A", "Acme", 2, "EUR"), ("A", "Birch", 3, "EUR")]
    assert [answer.label for answer in questions(found)[0].answers] == ["All in EUR", "In each row's currency"]


def test_an_offer_of_nobody_keeps_the_plan_provisional():
    found = pasted("Item|Qty|Vendor|Price\nA|1|Acme|2\nA|1|Birch|3\nB|1|Acme|4\nB|1||1")
    assert cost(found) == 6 and "Whose offer is in row 5?" in open_questions(found.project)[0]


def test_a_summary_counts_once_beside_the_sheets_behind_it(tmp_path):
    summary = [["Item", "Qty", "Acme Ltd", "Birch Ltd"], ["A", 5, 2, 3], ["B", 2, 5, 4]]
    acme = [["Supplier:", "Acme Ltd"], ["Item", "Price", "Lead time"], ["A", 2, 7], ["B", 5, 9]]
    found = read_files([workbook(tmp_path / "bids.xlsx", Summary=summary, First=acme)])
    assert cost(found) == 18 and ("A", "Acme Ltd", 2, 7) in offers(found, "lead_time")


def test_a_second_panel_is_of_the_same_supplier():
    found = pasted("Acme Ltd\n\nCode|Price||Code|Price\nA1|2||B1|4\nA2|3||B2|5")
    assert {supplier for _, supplier, _ in offers(found)} == {"Acme Ltd"} and len(offers(found)) == 4


def test_a_sender_may_be_named_at_the_foot():
    found = pasted("Cliente:|Obras SA\nCant.|Concepto|Precio|Importe\n2|Casco|5|10\n\nEmitido por:|Ibarra")
    assert offers(found) == [("Casco", "Ibarra", 5)] and demand(found) == [("Casco", 2)]


def test_order_lines_find_their_supplier_in_the_heads(tmp_path):
    heads = "PO number|Vendor|Order date|PO total\nP1|Acme|2026-01-05|16\nP2|Birch|2026-02-05|3"
    lines = "PO number|Item|Qty|Unit cost\nP1|A|2|5\nP1|B|1|6\nP2|A|1|3"
    found = files(tmp_path, heads=heads, lines=lines)
    assert rows(found, "history", "supplier", "item", "order_date") == [
        ("Acme", "A", "2026-01-05"),
        ("Acme", "B", "2026-01-05"),
        ("Birch", "A", "2026-02-05"),
    ]
    assert "looked up in heads.csv" in remarks(found)


@pytest.mark.parametrize(
    "text",
    [
        "Supplier|Invoice number|Part|Cost|Purchase date\nAcme|7|A|10|2026-01-05\nAcme|8|B|6|2026-01-09",
        "POID|Vendor|PODate|InvoiceAmount|POAmount\nP1|Acme|2026-01-05|11|10\nP2|Acme|2026-01-09|7|6",
        "PO_NUM|DISTRIB_NUM|VENDOR_NAME|ORDER_DATE|AMOUNT\n1|1|Acme|2026-01-05|10\n2|2|Acme|2026-01-09|6",
    ],
)
def test_a_ledger_gives_its_spend(tmp_path, text):
    files(tmp_path, export=text)
    cards, _ = scorecards(Dataset(read_order_lines([tmp_path / "export.csv"]).project))
    assert [(card.supplier, card.spend) for card in cards] == [("Acme", 16)]


def test_catalogue_numbers_make_no_orders():
    found = pasted(
        "Anzahl|Bauteil|Bestellnummer|Lieferant|Preis\n1|A|2119|X|1\n1|B|3-113-02|X|1\n1|C|LED 3|Y|1\n1|D|1N 4|Y|1"
    )
    assert len(offers(found)) == 4


def test_a_column_called_price_in_a_list_of_suppliers_is_the_users_own(tmp_path):
    found = files(tmp_path, suppliers="supplier|country|price\nAcme|DE|3")
    assert rows(found, "suppliers", "supplier", "price") == [("Acme", 3)]


def test_a_fraction_that_is_rounded_up_is_said():
    found = pasted("Item|Qty|Unit|Acme Ltd|Birch Ltd\nSteel|6.5|t|100|110")
    assert cost(found) == 700 and "You need 6.5 t of Steel" in said(engine.import_problems(found), "warning")


def test_a_table_under_its_own_title_and_headings_is_read_too(tmp_path):
    found = files(
        tmp_path, Acme="Item|Notes|Unit|Price\nPump|new|ea|500\nHose|long|ea|20\n\nWork\nItem|Price\nFitting|90"
    )
    assert [(item, price) for item, _, price in offers(found)] == [("Fitting", 90), ("Hose", 20), ("Pump", 500)]


@pytest.mark.parametrize("headings", [["Supplier", "Month", "Spend"], ["Supplier", "Order date", "Amount"]])
def test_a_summary_or_a_list_of_contacts_beside_the_orders_adds_no_spend(tmp_path, headings):
    lines = [["Acme", "2026-01-05", 10], ["Birch", "2026-01-06", 20], ["Acme", "2026-02-05", 30]]
    book = workbook(
        tmp_path / "book.xlsx",
        One=[["Supplier", "Contact"], ["Acme", "Sales"], ["Birch", "Desk"]],
        Two=[headings, *lines],
        Three=[["Supplier", "Total"], ["Acme", 40], ["Birch", 20]],
    )
    assert rows(read_order_lines([book]), "history", "value") == [(10,), (20,), (30,)]


def test_a_catalogue_beside_orders_without_a_supplier_is_no_history(tmp_path):
    files(tmp_path, bought="Order date|Item|Qty\n2026-01-05|Bolt|5", range="Item|Supplier|Unit cost\nBolt|Acme|2")
    assert not read_order_lines(sorted(tmp_path.iterdir())).project["history"].rows
