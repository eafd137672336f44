from datetime import date

import pytest

from supplier_desk import engine
from supplier_desk.importing.reading import read_files
from tests.helpers import cells, said
from tests.importing.sheets import demand, offers, pasted, remarks, rows, text_file, workbook

TWO_BIDS = [("Bolt", "Acme", 2), ("Bolt", "Birch", 3), ("Nut", "Acme", 4), ("Nut", "Birch", 5)]


@pytest.mark.parametrize(
    "text",
    [
        "Item|Supplier|Price\nBolt|Acme|2\nBolt|Birch|3\nNut|Acme|4\nNut|Birch|5",
        "Our tender\n\nPart no.|Vendor|Unit price\nBolt|Acme|2\n|Birch|3\nSubtotal||5\n\n"
        "Nut|Acme|4\n|Birch|5\nTotal||14\n* net",
        "Vendor|Part|Price\nAcme|Bolt|2\n|Nut|4\nAcme Total||6\nBirch|Bolt|3\n|Nut|5\n||14",
        "Part|Vendor|Price\nBolt||\n|Acme|2\n|Birch|3\nNut||\n|Acme|4\n|Birch|5",
        "Part|Vendor|Unit\nnumber|name|price\nBolt|Acme|2\nBolt|Birch|3\nNut|Acme|4\nNut|Birch|5",
        "Item|Supplier|Price\nBolt|Acme|2\nBolt|Birch|3\nPage 2\nItem|Supplier|Price\nNut|Acme|4\nNut|Birch|5",
        "Bids\nItem|Acme|Birch|Estimate|Lowest|Total\nBolt|2|3|1|2|5\nNut|4|5|1|4|9",
        "Item|Acme||Birch||Budget|\n|Price|Total|Price|Total|Price|Total\nBolt|2|20|3|30|1|10\nNut|4|40|5|50|1|10",
        "||Acme||Birch\nItem|Price|Total|Price|Total\nBolt|2|20|3|30\nNut|4|40|5|50",
        "|Bidder 1||Bidder 2\n|Acme||Birch\n|Leeds||Leeds\nItem|Price|Total|Price|Total\nBolt|2|20|3|30\nNut|4|40|5|50",
        "|Acme||Birch|\nItem|Qty|Price|Qty|Price\nBolt|9|2|9|3\nNut|9|4|9|5",
        "Item|Unit price||Lead time|\n|Acme|Birch|Acme|Birch\nBolt|2|3|7|8\nNut|4|5|7|8",
        "Item|Acme price|Acme lead time|Birch price|Target price\nBolt|2|7|3|1\nNut|4|7|5|1",
        "Item|Supplier 1|Price 1|Supplier 2|Price 2\nBolt|Acme|2|Birch|3\nNut|Birch|5|Acme|4",
        "RFQ\nItem|Qty|Acme|Birch|Internal cost|2025 price\nBolt|1|2|3|1|1\nNut|1|4|5|1|1\n||8%|8%",
        "Bids\nBirch|Acme|Item\n3|2|Bolt\n5|4|Nut",
        "Item|Price (Acme)|Price (Birch)\nBolt|2|3\nNut|4|5",
        "Supplier: Acme\nItem|Price\nBolt|2\nNut|4\n\nSupplier: Birch\nItem|Price\nBolt|3\nNut|5",
        "Supplier: Acme\nItem|Price\nBolt|2\nNut|4\nSupplier: Birch\nBolt|3\nNut|5",
        "|Acme|\nItem|Price|Total\nBolt|2|20\nNut|4|40\n\n|Birch|\nItem|Price|Total\nBolt|3|30\nNut|5|50",
        "Artikelnummer|Lieferant|Einzelpreis\nBolt|Acme|2,00\nBolt|Birch|3,-\nNut|Acme|4\nNut|Birch|5\nSumme||14",
        "Référence|Fournisseur|Prix unitaire HT\nBolt|Acme|2\nBolt|Birch|3\nNut|Acme|4\nNut|Birch|5",
        "Artículo|Proveedor|Precio unitario\nBolt|Acme|2\nBolt|Birch|3\nNut|Acme|4\nNut|Birch|5",
        "MATNR|LIFNR|NETPR\nBolt|Acme|2\nBolt|Birch|3\nNut|Acme|4\nNut|Birch|5",
        "Item|Material|Vendor|Net Price\n10|Bolt|Acme|2\n10|Bolt|Birch|3\n20|Nut|Acme|4\n20|Nut|Birch|5",
        "Item|Part number|Vendor|Price\n1|Bolt|Acme|2\n2|Bolt|Birch|3\n3|Nut|Acme|4\n4|Nut|Birch|5",
        "Item Code|Item Name|Supplier|Rate\nBolt|b|Acme|2\nBolt|b|Birch|3\nNut|n|Acme|4\nNut|n|Birch|5",
    ],
)
def test_every_layout_gives_the_same_offers(text):
    assert offers(pasted(text)) == TWO_BIDS


def test_skipped_rows_and_guesses_are_told_with_their_cells():
    found = pasted("Tender\nPart|Vendor|Price\nBolt|Acme|2\n|Birch|3\nTotal||5\nAll prices are net.")
    for text in (
        'A2: Read as Offers: "Part" as Item',
        "A5: Skipped as a total",
        "A6: Skipped as a note",
        "A4: Item is",
    ):
        assert text in remarks(found)


def test_names_that_look_like_totals_are_kept():
    assert offers(pasted("Item|Supplier|Price\nOil|Total|2\nTotal station|Acme|3")) == [
        ("Oil", "Total", 2),
        ("Total station", "Acme", 3),
    ]
    assert demand(pasted("Item|Qty\nBolt|5\nTotal station|2\nTotal tools|7")) == [("Bolt", 5), ("Total station", 2)]


def test_a_blank_item_is_never_added_to_the_one_above():
    assert demand(pasted("Item|Qty\nBolt|5\nNut|2\n|7")) == [("Bolt", 5), ("Nut", 2)]
    assert "Item is empty" in said(engine.import_problems(pasted("Item|Qty\nBolt|5\nNut|2\n|4")), "error")


def test_no_bid_in_a_matrix_and_a_free_offer_in_a_list():
    matrix = pasted("Bids\nItem|Qty|Acme|Birch|NA\nBolt|5|0|-|1\nNut|6|n/a|No Bid|2\nPin|7||3|$0.00")
    assert offers(matrix) == [("Bolt", "NA", 1), ("Nut", "NA", 2), ("Pin", "Birch", 3)]
    assert demand(matrix) == [("Bolt", 5), ("Nut", 6), ("Pin", 7)]
    result = engine.solve(pasted("Item|Supplier|Price|Qty\nBolt|Acme|0|5\nBolt|Birch|1|5").project)
    assert result.plan.total_cost == 0 and "counts as free" in said(result.problems, "warning")


def test_other_numbers_beside_a_demand_are_no_bids():
    found = pasted("Item|Qty|Weight|Stock|Shelf\nBolt|5|1|2|3")
    assert demand(found) == [("Bolt", 5)] and not offers(found)
    assert "Are Leeds and York suppliers" in remarks(pasted("Item|Qty|Leeds|York\nBolt|5|1|2"), warnings_only=True)


def test_prices_without_a_bidder_are_refused():
    found = pasted("|Acme||Birch|||\nItem|Price|Total|Price|Total|Price|Total\nBolt|2|20|3|30|1|10")
    assert [problem.cell for problem in found.errors] == ["F2"]


def test_a_matrix_over_several_sheets_counts_its_quantities_once(tmp_path):
    def tab(name, price):
        return [["Works", "", name], ["Job 7"], ["Item No.", "Qty", "Unit Price", "Total"], ["01", 5, price, 5 * price]]

    def merge(sheet):
        sheet.merge.append([0, 2, 1, 3])

    path = workbook(tmp_path / "t.xlsx", merge, One=tab("Acme Ltd", 2), Two=tab("Birch Inc.", 3), EE=tab("Estimate", 1))
    found = read_files([path])
    assert offers(found) == [("01", "Acme Ltd", 2), ("01", "Birch Inc.", 3)] and demand(found) == [("01", 5)]


def test_a_sheet_for_each_supplier(tmp_path):
    def quote(price):
        return [["Item", "Qty", "Price"], ["Bolt", 5, price]]

    found = read_files([workbook(tmp_path / "t.xlsx", Acme=quote(2), Birch=quote(3), Budget=quote(1))])
    assert offers(found) == TWO_BIDS[:2] and demand(found) == [("Bolt", 5)]
    assert 'the quote of "Acme"' in remarks(found, warnings_only=True)


@pytest.mark.parametrize(
    "text",
    [
        "Supplier:|Acme\nSKU|10+|100+|1,000+\nBolt|3|2|1",
        "Item|Supplier|10|100|1000\nBolt|Acme|3|2|1",
        "Item|Supplier|Qty 1|Price 1|Qty 2|Price 2|Qty 3|Price 3\nBolt|Acme|10|3|100|2|1000|1",
        "Vendor|Product Template|Quantity|Price|Delivery Lead Time\nAcme|Bolt|10|3|1\nAcme|Bolt|100|2|1\n"
        "Acme|Bolt|1000|1|1",
        "Quote from Acme\nSKU|10-99|100-999|≥1000\nBolt|3|2|1",
        "Vendor|Acme\nPart|From qty|Price\nBolt|100|2\nBolt|10|3\nBolt|1000|1",
        "Vendor|Product|Quantity|Price\nAcme|Bolt|10|3\nAcme|Bolt|100|2\nAcme|Bolt|1000|1",
        "Lieferant|Artikel|Mindestmenge|Preis\nAcme|Bolt|10|3\n||100|2\n||1000|1",
    ],
)
def test_price_breaks_as_rows_or_columns(text):
    found = pasted(text)
    assert offers(found, "min_order") == [("Bolt", "Acme", 3, 10)] and not demand(found)
    assert rows(found, "price_breaks", "from_quantity", "price") == [(100, 2), (1000, 1)]


@pytest.mark.parametrize(
    ("headings", "periods"),
    [
        ("Item|Jan 2027|Feb 2027|Total", ["Jan 2027", "Feb 2027"]),
        ("Artikel|Mär 27|Mai 27|Summe", ["Mär 27", "Mai 27"]),
        ("Item|Q1|Q2|2027", ["Q1", "Q2"]),
        ("Item|1|2|Total", ["1", "2"]),
        ("|2026|2027|\nItem|Dec|Jan|Annual qty", ["Dec 2026", "Jan 2027"]),
    ],
)
def test_demand_with_periods_across(headings, periods):
    found = pasted(f"{headings}\nBolt|10|20|30\nNut|-|5|5")
    assert rows(found, "demand", "period", "quantity") == [
        (periods[0], 10),
        (periods[0], 0),
        (periods[1], 20),
        (periods[1], 5),
    ]


def test_periods_may_be_date_cells(tmp_path):
    months = [(date(2027, month, 1), "mmm yy") for month in (1, 2)]
    found = read_files([workbook(tmp_path / "t.xlsx", Sheet1=[["Item", *months], ["Bolt", 1, 2]])])
    assert rows(found, "demand", "period") == [("2027-01-01",), ("2027-02-01",)]


def test_items_demand_and_offers_in_one_sheet():
    found = pasted("Item|Description|Annual qty|Supplier|Price\nBolt|M6|10|Acme|2\nBolt|M6|10|Birch|3")
    assert demand(found) == [("Bolt", 10)] and rows(found, "items", "item", "description") == [("Bolt", "M6")]


def test_lines_of_a_list_add_up_and_a_repeated_list_does_not(tmp_path):
    needs = [["Item", "Qty"], ["Bolt", 5], ["bolt", 5], ["Nut", 1]]
    found = read_files([workbook(tmp_path / "t.xlsx", Sheet1=needs, Sheet2=needs)])
    assert demand(found) == [("Bolt", 10), ("Nut", 1)]
    assert "B3: Several lines for one item were added up" in remarks(found) and "counts once" in remarks(found)


def test_returned_requests_for_quote_are_offers_only(tmp_path):
    headings = [
        "Item",
        "Item description",
        "Item unit",
        "Quantity requested",
        "Supplier",
        "Price",
        "Currency",
        "Lead time (days)",
    ]
    paths = [
        workbook(
            tmp_path / f"{name}.xlsx",
            Offers=[["Supplier Desk request for quote"], [f"To: {name}"], [], headings,
                    ["Bolt", "M6", "pcs", 99, name, price, "EUR", 7], ["Nut", "M6", "pcs", 9, name, "", "EUR"]],
        )
        for name, price in (("Acme", 2), ("Birch", 3))
    ]  # fmt: skip
    found = read_files(paths)
    assert list(cells(found.project)) == ["offers"] and offers(found) == TWO_BIDS[:2]
    assert remarks(found).count("Skipped as no bid: row 6") == 2 and not remarks(found, warnings_only=True)
    assert demand(read_files([*paths, text_file(tmp_path / "demand.csv", "item,quantity\nBolt,5")])) == [("Bolt", 5)]


@pytest.mark.parametrize(
    "text",
    [
        "Purchasing Document|Item|Material|Vendor/supplying plant|Document Date|Order Quantity|"
        "Net price|Price unit|Deletion indicator\n"
        "45|10|Bolt|Acme|01.02.2026|5|200|100|\n45|20|Nut|Acme|01.02.2026|6|300|100|L",
        "Order Reference|Vendor|Confirmation Date|Order Lines/Product|Order Lines/Quantity|Order Lines/Unit Price\n"
        "45|Acme|2026-02-01 09:30:00|Bolt|5|2\n|||Nut|6|3",
        "Date|Status|Purchase Order|Supplier|Item Code|Qty|Received Qty|Amount\n"
        "2026-02-01|Completed|45|Acme|Bolt|5|5|10\n2026-02-01|Cancelled|45|Acme|Nut|6|0|18",
    ],
)  # fmt: skip
def test_order_lines_from_sap_odoo_and_erpnext(text):
    assert rows(pasted(text), "history", "order", "supplier", "item", "order_date", "quantity") == [
        ("45", "Acme", "Bolt", "2026-02-01", 5), ("45", "Acme", "Nut", "2026-02-01", 6),
    ]  # fmt: skip


def test_a_table_named_so_says_what_it_lacks(tmp_path):
    found = read_files([text_file(tmp_path / "offers.csv", "item,price\nBolt,2")])
    assert 'needs a column "Supplier"' in said(found.errors)
    assert "the same column" in said(pasted("Item|Supplier|Price|Price\nBolt|Acme|1|2").errors)
    assert "No table was found" in said(pasted("Dear Sir\nthank you").errors)


def test_similar_names_are_pointed_out_and_not_merged():
    found = pasted("Item|Supplier|Price\nBolt|ACME GmbH|2\nNut|Acme G.m.b.H.|3\nNut|Acme Tools|3")
    assert len({supplier for _, supplier, _ in offers(found)}) == 3
    assert '"ACME GmbH" and "Acme G.m.b.H." look like one supplier' in said(engine.import_problems(found), "warning")


@pytest.mark.parametrize(
    "text",
    [
        "Item|Acme (EUR)|Birch (USD)\nBolt|2|3",
        "Item|Acme|Birch\n|EUR|USD\nBolt|2|3",
        "Item|Acme|Birch\nCurrency|€|$\nBolt|2|3",
        "|Acme||Birch\n|EUR||USD\nItem|Price|Total|Price|Total\nBolt|2||3|",
        "Item|Acme|Birch\nBolt|€2|$3",
    ],
)
def test_each_bidder_keeps_its_currency(text):
    assert offers(pasted(text), "currency") == [("Bolt", "Acme", 2, "EUR"), ("Bolt", "Birch", 3, "USD")]


def test_companies_with_everyday_words_in_their_names_bid():
    found = pasted("Bids\nItem|Max Müller|Delta Supply|Budget Tools Ltd|Max|Delta\nBolt|1|2|3|3|2")
    assert [supplier for _, supplier, _ in offers(found)] == ["Budget Tools Ltd", "Delta Supply", "Max Müller"]


def test_a_title_may_give_the_price_basis():
    assert offers(pasted("Prices per 100 pieces\nSupplier: Acme\nItem|Price\nBolt|20"), "price_per")[0][3] == 100


@pytest.mark.parametrize(
    ("text", "severity", "words"),
    [
        ("Item|Qty|Unit\nSteel|5|t\nSteel|500|m", "error", "do not convert"),
        ("Item|Supplier|Price|UOM|Qty\nBolt|Acme|2|EA|5\nBolt|Birch|3|Box|", "error", '"Box"'),
        ("Item|Supplier|Qty|Price|Total\nBolt|Acme|200|5|70", "warning", "not the price times the quantity"),
        ("Item|Vendor|Price|Shipping\nBolt|Acme|2|50", "warning", "for each unit, for the line, or for the order?"),
        ("Item|Qty|Price\nBolt|5|2", "warning", "no supplier is named"),
        ("Item|Vendor|Price\nBolt|Acme|1\nBolt|Birch|1\nNut|Acme|1\nPin||1", "warning", "Whose offer is in row 5?"),
        ("Item|Vendor|Price\nBolt|Acme|####", "error", "not a number"),
    ],
)
def test_what_could_be_misread_is_said(text, severity, words):
    assert words in said(engine.import_problems(pasted(text)), severity)
