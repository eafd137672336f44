"""Files that could be read in a wrong way that looks right."""

import pytest

from supplier_desk import engine
from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.layout import Correction
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.reading import interpret, load_text, read_files
from supplier_desk.tables.dataset import Dataset
from tests.helpers import said
from tests.importing.sheets import cost, demand, files, offers, pasted, questions, remarks, rows, workbook


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("Vendor/Supplier Name", "name"),
        ("Item/Service Description", "description"),
        ("offered_unit_price_ugx", "price"),
        ("Nettostückpreis", "price"),
        ("PrecoPago", "price"),
        ("Qtd. Comprada", "quantity"),
        ("Quantiy", "quantity"),
        ("Prezzo unitario scontato", "price"),
        ("Leveranciersnaam", "name"),
        ("产品单价(元)", "price"),
        ("Cost per order", "value"),
        ("Date of delivery in warehouse", "delivery_date"),
        ("Payment received date", ""),
        ("Selling price", ""),
        ("Supplier rating", ""),
        ("Unit weight", ""),
    ],
)
def test_a_headings_words_are_weighed(heading, meaning):
    assert read_heading(heading).meaning == meaning


@pytest.mark.parametrize(
    ("text", "total"),
    [
        # Who bids
        ("Item|Qty|Target Trading|Average Joe Supplies|Average\nA|10|4|3|3.5\nB|10|5|7|6", 80),
        (
            "Item|Qty|Length (m)|Voltage|Lead time|Orrin Tools|Tamsin\nA|10|2|12|5|14.5|15.2\nB|10|3|24|5|19.8|18.9",
            334,
        ),
        ("Item|Qty|Zug|Orrin Ltd|Tamsin Ltd\nA|10|3|4.5|4.2\nB|10|3|190.5|188\nC|10|2|31|33", 2232),
        ("|||Euro Cent Co.||Miles Thousands Ltd\nItem|Qty|Unit|Price|Total|Price|Total\nA|10|ea|2|20|3|30", 20),
        ("||Acme Tel. 020 / 100||Birch\nItem|Qty|Price|Total|Price|Total\nA|10|2|20|3|30", 20),
        ("Item|Qty|Supplier A price|Supplier B price|Last price\nA|10|2|3|1", 20),
        ("Item|Qty|Acme total|Birch total\nA|10|20|30\nB|4|50|40", 60),
        ("||Acme Ltd|Birch Ltd\nItem|Qty|Amount|Amount\nA|10|20|30\nB|4|50|40", 60),
        ("Item|Qty|Acme||Birch|\n||Price|Total|Price|Total\nDig|2||20|15|30", 20),
        ("Prices\nSupplier|Bolt|Nut|Lead time\nQuantity|10|5|\nAcme|2|4|7\nBirch|3|1|9", 25),
        # Which figure is the price
        ("Part|Qty|Vendor|Each|Price\nA|6|Acme|1.5|9\nB|4|Acme|11|44", 53),
        ("Part|Ordered|Vendor|Tarifa|Amount\nA|6|Acme|1.5|9\nB|4|Acme|11|44", 53),
        ("Part|Zahl|Vendor|Price|Amount\nA|6|Acme|1.5|9\nB|4|Acme|11|44", 53),
        ("Part|Qty|Vendor|Price|Total\nA|600|Acme|15|90\nB|400|Acme|11|44", 134),
        ("Part|Qty|Vendor|Total\nA|6|Acme|9\nA|6|Birch|12", 9),
        ("Part|Qty|Vendor|MSRP|Your price\nA|6|Acme|3|2", 12),
        ("Part|Qty|Vendor|Price incl. VAT|Price excl. VAT\nA|6|Acme|2.4|2", 12),
        # What an item is
        ("Code|Description|Qty|Vendor|Price\n7|Kerb|2|Acme|5\n7|Gully|3|Acme|1\n7|Kerb|2|Birch|4", 11),
        ("Item|Description|Qty|Acme Ltd|Birch Ltd\nLot A\n1|Dig|2|5|6\n2|Fill|1|3|2\nLot B\n1|Dig|4|7|6", 36),
        ("Item|Qty|Vendor|Price|Total\nPipe|10|Acme|5|50\nCap|1|Acme|2|2\nPipe|3|Acme|5|15", 67),
        ("Item|Qty|Vendor|Price|Status\nA|10|Acme|1|Draft\nA|10|Birch|2|Storniert\nA|10|Cedar|3|Not cancelled", 30),
        ("MPN|Description|Qty|Vendor|Price\nN/A|Board|10|Acme|6\nN/A|Panel|10|Birch|1", 70),
        ("Item|Qty|Vendor|Price|Remarks\nA|10|Acme|1|cancelled\nA|10|Birch|2|", 20),
        ("Item|Qty|Vendor|Price|Valid\nA|10|Acme|1|No\nA|10|Birch|2|Yes", 20),
        ("Part|Package|Amount|Price|Total price|Vendor\nA|DIL28-3|7|2|14|Acme\nB|TO92|2|3|6|Acme", 20),
        ("Item|Qty|Vendor|Price\nA|10|Acme|1\nA|10|Acme|3\nA|10|Birch|2", 20),
        ("Item|Qty|Engineers (Unit Price)|0020789 (Unit Price)|0019290 (Unit Price)\nA|10|1|2|3", 20),
        ("Item|Qty|Vendor|Price|% off\nA|10|Acme|2|25", 15),
        ("Item|Qty|Vendor|Gross price (19% VAT)\nA|10|Acme|1.19", 10),
        ("Item|Qty|Vendor|Bruttopreis|MwSt %\nA|10|Acme|1.19|19", 10),
        # Steps
        ("Item|Qty|Vendor|Unit price|Volume price|From qty\nA|150|Acme|9|8|100\nB|20|Acme|9|8|100", 1380),
        ("Item|Qty|Vendor|From|To|Price\nA|300|Acme|1|99|5\nA|300|Acme|100|999|4", 1200),
        ("Item|Qty|Vendor|Up to qty|Price\nA|300|Acme|99|5\nA|300|Acme|999|4", 1200),
        ("Item|Qty|Vendor|Tier|Price\nA|300|Acme|<100|5\nA|300|Acme|≥100|4", 1200),
        ("Item|Qty|Vendor|up to 99|up to 499|500+\nA|100|Acme|6|5|4.9", 500),
        ("Item|Qty|Vendor|Price 1-9|Price 10-49|Price 50 and more\nA|12|Acme|6|5|4", 60),
        # Where the tables are
        ("Item|Qty||Item|Supplier|Price\nA|10||A|Acme|2\nB|5||A|Birch|1\n|||B|Acme|3", 25),
        ("Item|Qty|Supplier|Price|Lead time|Valid until\nA|10|Acme|2|ask|while stocks last", 20),
    ],
)
def test_the_reading_that_makes_most_sense_holds(text, total):
    found = pasted(text)
    assert cost(found) == total and not questions(found)


@pytest.mark.parametrize(
    ("text", "words", "costs"),
    [
        ("Item|Qty|Vendor|Price|Pack qty\nGlove|600|Acme|18.00|100", "or of a pack of 100?", [10800, 108]),
        ("Item|Qty|Vendor|Price|Pack qty\nGlove|600|Acme|18|100\nGlove|600|Birch|2|10", "a pack of 100?", [108, 1200]),
        ("Item|Qty|Vendor|Quoted price|Offer price\nA|10|Acme|2|3", "Which is the price", [20, 30]),
        ("Item|Qty|Vendor|Price|Discount\nA|10|Acme|20|5", "a percentage, or an amount", [190, 150]),
        ("Item|Qty|Vendor|Net price|Discount %\nA|10|Acme|20|5", "already taken off", [200, 190]),
        ("Item|Qty|Vendor|Price|Shipping\nA|10|Acme|2|9\nB|10|Acme|1|9", "freight for each unit", [39, 48, 210]),
        ("Bids\nItem|Qty|Benchmark Office|Penfold|Quill\nA|10|3|4.2|4", '"Benchmark Office" a bidder', [30, 40]),
        ("Item|Qty|Zug|Orrin Ltd|Tamsin Ltd\nA|10|12|14.5|15.2", 'Is "Zug" a bidder', [145, 120]),
        ("Item|Qty|Acme Ltd|Birch Ltd\nA|10|20|30\nB|4|50|40\nTotal||70|70", "or the total for the line", [60, 360]),
    ],
)
def test_two_readings_are_a_question_and_one_click_answers_it(text, words, costs):
    loaded = load_text(text.replace("|", "\t"))
    found = interpret(loaded)
    (question,) = questions(found)
    result = engine.solve(found.project)
    assert words in question.text and question.text in said(result.problems, "warning")
    assert result.to_json()["provisional"] and result.status == "optimal" and cost(found) == costs[0]
    for answer, expected in zip(question.answers, costs, strict=True):
        answered = interpret(loaded, {loaded.books[0][0]: answer.applied_to(Correction(), "offers")})
        assert cost(answered) == expected and not engine.solve(answered.project).provisional


def test_priced_needs_without_a_supplier_are_asked_about():
    loaded = load_text("Item\tQty\tPrice\nBolt\t5\t2")
    (question,) = questions(found := interpret(loaded))
    assert demand(found) == [("Bolt", 5)] and not offers(found)
    assert cost(interpret(loaded, {loaded.books[0][0]: question.answers[1].applied_to(Correction(), "demand")})) == 10


NEEDS = "Part no|Description|Qty\nP-101|Hex bolt M8x40|10\nP-102|Hex nut M8|20"


@pytest.mark.parametrize(
    "quote",
    [
        "Art. no|Zeichen|Price\n5501|P-101|2\n5502|P-102|1",
        "Item|Description|Price\n1|Nut, hex, M8|1\n2|Bolt, hex, M8x40|2",
        "Pos|Our part no|Your part no|Price|On hand\n1|X-1|P-101|2|900\n2|X-2|P-102|1|900",
        "Code|Description|Qty|Price\nX-1|Bolt for P-101|99|2\nX-2|Nut (P-102)|99|1",
    ],
)
def test_a_quote_finds_the_buyers_items_and_leaves_them_as_they_are(tmp_path, quote):
    found = files(tmp_path, a=f"Supplier: Acme\n{quote}", needs=NEEDS)
    assert cost(found) == 40
    assert rows(found, "items", "item", "description") == [("P-101", "Hex bolt M8x40"), ("P-102", "Hex nut M8")]


def test_line_numbers_name_an_item_only_while_the_wording_agrees(tmp_path):
    found = files(
        tmp_path,
        needs="Item|Description|Qty\n1|Hex bolt M8x40|10\n2|Hex nut M8|200",
        a="Supplier: Acme\nItem|Description|Price\n1|Hex nut M8|1\n2|Hex bolt M8x40|2",
    )
    assert cost(found) == 220


def test_without_a_list_two_quotes_for_the_same_things_do_not_double_the_need(tmp_path):
    found = files(
        tmp_path,
        a="Supplier: Acme\nSKU|Description|Qty|Price\nA-7|Hex bolt M8x40|10|2\nA-8|Hose clamp 20-32|5|3",
        b="Supplier: Birch\nSKU|Description|Qty|Price\n901|Clamp, hose, 20-32|5|1\n902|Bolt hex M8x40|10|4",
    )
    assert demand(found) == [("A-7", 10), ("A-8", 5)] and cost(found) == 25


@pytest.mark.parametrize(
    ("above", "below", "supplier"),
    [
        ("Acme Tools Ltd\nTo: Buyer Works Inc.", "", "Acme Tools Ltd"),
        ("Quotation\nBill to:\nBuyer Works Inc.\n\nAcme GmbH", "", "Acme GmbH"),
        ("Quotation\nCustomer|Buyer Works Inc.", "\n\nAcme S.r.l.", "Acme S.r.l."),
        ("Carnofluxe\nTel. 01 23 45 67 89\nDevis", "", "Carnofluxe"),
        ("Quotation\nSold to\nCompany:|Buyer Works Inc.", "", "Corvin"),
    ],
)
def test_the_supplier_is_the_sender_and_never_the_addressee(tmp_path, above, below, supplier):
    found = files(tmp_path, **{"Corvin quote rev2": f"{above}\n\nItem|Qty|Price\nBolt|5|2{below}"})
    assert offers(found) == [("Bolt", supplier, 2)]


def test_a_heading_that_merged_cells_leave_beside_its_values_still_heads_them(tmp_path):
    form = [["Acme Ltd"], ["Item", "", "Quantity", "Unit price", ""], ["", "Bolt", 5, "€", 2], ["", "Nut", 1, "€", 3]]
    assert offers(read_files([workbook(tmp_path / "t.xlsx", Sheet1=form)]), "currency") == [
        ("Bolt", "Acme Ltd", 2, "EUR"),
        ("Nut", "Acme Ltd", 3, "EUR"),
    ]


def test_schedules_keep_their_lines_apart_and_the_blank_form_and_notes_block_nothing(tmp_path):
    def tab(text, quantity):
        return [
            ["", "", "", "Acme Ltd", "Birch Ltd"],
            ["Item", "Description", "Qty", "Price", "Price"],
            ["01", text, quantity, 2, 3],
        ]

    form = [["Item", "Description", "Qty", "Price"], ["01", "Dig", ""]]
    notes = [["Item", "Supplier", "Price"], ["checked", "by", "purchasing"]]
    path = workbook(tmp_path / "t.xlsx", Form=form, Base=tab("Dig", 5), Alternate_1=tab("Dig", 1), Notes=notes)
    found = read_files([path])
    assert rows(found, "items", "item", "category") == [("Base 01", "Base"), ("Alternate 1 01", "Alternate 1")]
    assert cost(found) == 12


def test_part_numbers_that_a_spreadsheet_cut_short_are_never_added_up():
    found = pasted("Item|Qty\n4.00638E+12|5\n4.00638E+12|7")
    assert [quantity for _, quantity in demand(found)] == [5, 7] and "last digits are lost" in remarks(found, True)


def test_needs_in_units_that_convert_add_up_in_the_first():
    found = pasted("Item|Qty\nSteel|5 t\nSteel|500 kg")
    assert demand(found) == [("Steel", 5.5)] and rows(found, "items", "unit") == [("t",)]


def test_a_hidden_column_is_read_and_said_to_be(tmp_path):
    path = workbook(tmp_path / "t.xlsx", lambda sheet: sheet.set_column(3, 3, None, None, {"hidden": True}),
                    Bids=[["Item", "Qty", "Acme Ltd", "Birch Ltd"], ["Bolt", 1, 2, 1]])  # fmt: skip
    assert 'Hidden, and read like the other columns: "Birch Ltd"' in remarks(read_files([path]), True)


@pytest.mark.parametrize(
    ("text", "lines", "spend"),
    [
        ("Qty|Price|Discount %\n100|2|25\n10|30|", 2, 450),
        ("Qty|Price|Status\n1|5|Draft\n1|7|To approve\n1|3|Partially cancelled\n1|2|Rejected", 2, 5),
        ("PO|Item|Qty|Price|Order total\n7|A|100|2|260\n7|B|10|6|260", 2, 260),
        ("PO|Item|Qty|Amount\n7|A|100|260\n7|B|10|260\n8|A|5|10", 3, 270),
        ("PO|Item|Qty|Received|Price\n7|A|100|60|3\n7|A|100|40|3", 1, 300),
        ("PO|Item|Qty|Received|Price\n7|A|100|100|3\n7|A|100|100|3", 2, 600),
        ("PO|Line|Qty|Received|Price|Amount\n7|1|100|50|3|150\n7|1|100|50|3|150", 1, 300),
        ("Qty|Price|Total\n100|5|500\n-20|5|100", 2, 400),
        ("Type|Qty|Price|Total\nPurchase|100|5|500\nReturn|20|5|100\nQuotation|9|5|45", 2, 400),
        ("Qty|Price|Discount amount\n100|2|50", 1, 150),
        ("PO|Item|Qty|Price|Total\n7|A|100|2|260\n|B|10|6|", 2, 260),
    ],
)
def test_an_order_line_counts_once_and_as_it_was_paid(text, lines, spend):
    head, *body = text.splitlines()
    found = pasted("\n".join([f"Supplier|Order date|{head}", *(f"Acme|2026-03-02|{line}" for line in body)]))
    (card,), _ = scorecards(Dataset(found.project))
    assert (card.lines, card.spend) == (lines, spend)
    assert card.to_json()["blanks"]["late_rate"] == "no line has both a due date and a delivery date"


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("Item|Qty|Vendor|Price|Total\nPaint|100|Acme|$.54|$54.00\nTape|2|Acme|$3.00|$6.00", 60),
        ("Item|Qty|Vendor|Price\nPaint|10|Acme|Rs.54", 540),
        ("Item|Quantity|Store|Price per|Total\nCell|2|Acme|0.95|1.90\nLED|5|Birch|0.25|1.25", 3.15),
        ("Supplier: Acme\nPart|Qty|Unit price|Amount after 20% discounted on list\nA|7|100|560\nB|1|50|40", 600),
        ("Supplier: Acme\nPart|Qty|Price|Total\nA|7|100|630\nB|2|50|90\nC|3|10|27", 747),
        ("Supplier: Acme\nPart|Qty|Price|Total\nA|7|100|630\nB|2|50|100", 800),
        ("Supplier: Acme\nPos|Details|Qty|Price\nRouter|Asus|3|80\nConsole||2|200", 640),
        ("Supplier: Acme\nDescription|Qty|Price|Supplied item\nCamera|3|80|1\nRack|2|200|1", 640),
        ("Item|Qty|Vendor|Price|Quoted date\nA|10|Acme|3|2026-01-05\nA|10|Acme|2|2026-03-05", 20),
        (
            "Vendor|Qty|Price\nBolt M8|10|\nAcme||2\nBirch||3\n\nItem: Nut M8|5|\nAcme||4\nCedar||\nBirch||1\nCedar||9",
            25,
        ),
        ("Item|Qty|Price\nAcme Ltd\nBolt|10|2\nNut|5|4\nSubtotal||6\nBirch GmbH\nBolt|10|3\nNut|5|1", 25),
        ("品名|需求數量|供應商|採購單價\n螺絲|10|甲|2\n螺絲|10|乙|3", 20),
    ],
)
def test_more_readings(text, total):
    assert cost(pasted(text)) == total


def test_a_size_in_a_column_without_a_role_tells_lines_apart():
    found = pasted("Supplier: Acme\nItem|Bore|Qty|Price|Total\nPipe|DN40|2|5|10\nPipe|DN50|3|7|21")
    assert demand(found) == [("Pipe DN40", 2), ("Pipe DN50", 3)]


def test_bids_that_a_workbook_has_both_as_a_list_and_side_by_side_count_once(tmp_path):
    listed = [["Item No", "Organization Name", "Quantity", "Price"], [1, "Acme", 5, 2], [1, "Birch", 5, 3]]
    listed += [[2, "Acme", 4, 9], [2, "Birch", 4, 8]]
    across = [["Description", "Quantity", "Acme", "Birch"], ["Post", 5, 2, 3], ["Sign", 4, 9, 8]]
    assert cost(read_files([workbook(tmp_path / "bids.xlsx", Summary=listed, All=across)])) == 42


def test_suppliers_down_are_known_by_their_total():
    found = pasted("Vendor|Syringe|Mask|Total\nAcme|1.5|2.2|3.7\nBirch|1.4|2.5|3.9")
    assert len(offers(found)) == 4


@pytest.mark.parametrize(
    ("text", "table", "expected"),
    [
        (
            "Phone 8|Lazo|249\nPhone 8|Hyper|279\nTablet|Hyper|489\nTablet|Lazo|499",
            "offers",
            ("Phone 8", "Lazo", 249, None),
        ),
        ("Our list\nBolt|4|2.5|10\nNut|6|1.5|9\nPin|3|2|6", "offers", ("Bolt", "Pasted text", 2.5, None)),
        ("Bolt|400\nNut|60\nPin|30", "demand", ("Bolt", None, None, 400)),
    ],
)
def test_a_list_without_headings_is_read_with_a_question(text, table, expected):
    found = pasted(text)
    assert rows(found, table, "item", "supplier", "price", "quantity")[0] == expected
    (question,) = questions(found)
    loaded = load_text(text.replace("|", "\t"))
    answered = interpret(loaded, {loaded.books[0][0]: question.answers[0].applied_to(Correction(), table)})
    assert not questions(answered) and rows(answered, table, "item") == rows(found, table, "item")


def test_an_order_without_a_supplier_is_not_given_to_the_one_above():
    lines = ["1|Acme", "2|Birch", "3|", "4|Acme", "4|", "5|Birch", "6|Acme"]
    found = pasted("PO number|Vendor|PO date|Amount\n" + "\n".join(f"{line}|2026-01-05|10" for line in lines))
    assert [name for (name,) in rows(found, "history", "supplier")] == [
        "Acme",
        "Birch",
        "Acme",
        "Acme",
        "Birch",
        "Acme",
    ]
    assert "a line with no supplier: row 4" in remarks(found, warnings_only=True)


def test_bidders_own_part_numbers_do_not_name_the_lines():
    found = pasted("Item No|Vendor|Part #|Qty|Price\n1|Acme|A-7|5|2\n1|Birch||5|1\n2|Acme|A-9|4|3\n2|Birch|B4|4|8")
    assert cost(found) == 17


def test_a_capacity_is_no_demand():
    assert demand(pasted("Item|Vendor|weekly_capacity_units|Price\nA|Acme|260|5\nA|Birch|100|7")) == []


def test_round_sums_with_a_currency_are_thousands():
    found = pasted("Item|Vendor|Cost\nSite|Acme|KSH 4,000\nTest|Acme|KSH 2,500")
    assert offers(found, "currency") == [("Site", "Acme", 4000, "KES"), ("Test", "Acme", 2500, "KES")]
    assert "seldom has three decimals" in remarks(found, warnings_only=True)
