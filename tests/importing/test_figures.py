"""Sheets with headings in words that no list has, which are read by their figures."""

import pytest

from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.importing.layout import Correction
from supplier_desk.importing.reading import interpret, load_text, read_files
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.remarks import open_questions
from tests.importing.sheets import cost, demand, files, offers, pasted, questions, remarks, workbook

BY_FIGURES, FOR_THE_QUANTITY = "read by its figures", "how many you need"


@pytest.mark.parametrize(
    ("text", "question", "total"),
    [
        ("Garb|Heads|Hope|Baxter\nCap|10|2.5|2.6\nCoat|2|31.5|29.5\nSock|40|1.1|1.2", "Hope and Baxter", 128),
        ("Hope|Baxter||Linen|Heads\n2.5|2.6||Towel|10\n31.5|29.5||Robe|2\n1.1|1.2||Mat|40", "Hope and Baxter", 128),
        (
            "||Hope||Baxter\nGarb|Heads|Ask|Seen|Ask|Seen\nCap|10|2.5|x|2.6|x\nCoat|2|31.5|x|29.5|x\nSock|40|1.1|x|1.2|x",
            BY_FIGURES,
            128,
        ),
        (
            "Garb|S|M|Both|Hope|Baxter\nCap|4|6|10|2.5|2.6\nCoat|1|1|2|31.5|29.5\nSock|15|25|40|1.1|1.2",
            BY_FIGURES,
            128,
        ),
        ("Item|Heads|Acme Ltd|Birch Ltd\nCap|10|2.5|2.6\nCoat|2|31.5|29.5\nSock|40|1.1|1.2", FOR_THE_QUANTITY, 128),
        ("Item|Heads|Vendor|Price\nCap|10|Acme|2\nCap|10|Birch|3\nCoat|2|Acme|30", FOR_THE_QUANTITY, 80),
    ],
)
def test_a_guess_is_a_question_whose_answer_confirms_it(text, question, total):
    loaded = load_text(text.replace("|", "\t"))
    found = interpret(loaded)
    assert cost(found) == total and question in open_questions(found.project)[0]
    (sheet,) = found.sheets
    correction = Correction()
    for asked in sheet.layout.questions:
        correction = asked.answers[0].applied_to(correction, sheet.layout.table)
    confirmed = interpret(loaded, {sheet.grid: correction})
    assert cost(confirmed) == total and not open_questions(confirmed.project)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("||Hope||Baxter\nItem|Qty|$/M|Job cost|$/M|Job cost\nCard|2000|48|96|46|92\nForm|500|70|35|80|40", 127),
        ("||Hope||Baxter\nItem|Qty|Unit|Extd|Unit|Extd\nMop|20|4.5|90|4.6|92\nWax|5|70|350|60|300", 390),
        ("Item|Qty|Acme Ltd|Birch Ltd\nA|10|2|3\nB|2|5|4\nTo collection||30|38", 28),
        ("Item|Qty|Acme Ltd|Birch Ltd\nA|10|46p|50p\nB|2|£1.10|91p", 6.42),
        ("Item|Qty|Acme Ltd|Birch Ltd\nA|10|1€45|1€35\nB|2|10€00|11€50", 33.5),
        ("Item|Qty|Vendor|Price\nA|10|Acme|2\nditto|ditto|Birch|1\nB|2|Acme|5", 20),
        ("Item|Qty|Bidder|Price|Bidder|Price\nA|10|Acme|2|Birch|3\nB|2|Birch|4|Cedar|5", 28),
        ("Item|Qty|Vendor|Price|Disc 1|Disc 2|Total\nA|10|Acme|10|30%|10%|63\nB|2|Acme|5|20%|0%|8", 71),
        ("Item|Pack size|Qty|Vendor|Price|Total\nTips|960|12|Acme|5|60\nTubes|500|4|Acme|10|40", 100),
        ("Item|Qty|Vendor|Price|Remark\nA|10|Acme|1.13|incl. 13% VAT\nB|2|Acme|5|", 20),
        ("Item|Qty|Acme Ltd|Birch Ltd\nA|10|2|3\nB|2|5|4\n\nVendor: see the minutes", 28),
    ],
)
def test_what_the_figures_prove_needs_no_question(text, total):
    found = pasted(text)
    assert cost(found) == total and not questions(found)


def test_a_remark_beside_a_price_is_set_aside_and_one_with_a_figure_is_asked_about():
    found = pasted("Item|Qty|Acme Ltd|Birch Ltd\nA|10|2.00 in stock|3.00\nB|2|5.00|4.00 from 50 pcs")
    assert cost(found) == 28 and '"in stock"' in remarks(found, True)
    assert ['"from 50 pcs"' in question for question in open_questions(found.project)] == [True]


def test_a_no_bid_with_a_slash_is_no_price_per_hundred():
    found = pasted("Item|Unit|Qty|Acme Ltd|Birch Ltd\nA|box|10|2|n/c\nB|box|2|5|4")
    assert cost(found) == 28


def test_a_percentage_under_the_lines_is_not_passed_over_in_silence():
    found = pasted("Supplier: Acme\nItem|Qty|Price|Total\nA|10|2|20\nTotal|||20\n\nCables|45%")
    assert '"Cables 45%" may bear on the cost' in remarks(found, True)


def test_needs_in_everyday_words_beside_a_price_list(tmp_path):
    found = files(tmp_path, wishes="Code|Heads\nA1|10\nB2|2", acme="Supplier: Acme\nCode|Price\nA1|2\nB2|5")
    assert demand(found) == [("A1", 10), ("B2", 2)] and cost(found) == 30


def test_an_order_book_in_everyday_words():
    lines = [
        f"2026-01-{day:02}|{name}|White chalk|{day}|1.5|{1.5 * day}" for day, name in enumerate(["Hope", "Kuhn"] * 3, 2)
    ]
    found = pasted("\n".join(["When|Who|What for|Heads|Ask|Spent", *lines]))
    cards, _ = scorecards(Dataset(found.project))
    assert sorted((card.supplier, card.spend) for card in cards) == [("Hope", 18), ("Kuhn", 22.5)]


def test_a_side_sheet_is_not_guessed_at_beside_a_plain_one(tmp_path):
    bids = [["Item", "Qty", "Acme Ltd", "Birch Ltd"], ["A", 10, 2, 3]]
    rooms = [["Room", "North", "South"], ["Hall", 2.5, 2.6], ["Attic", 31.5, 29.5]]
    found = read_files([workbook(tmp_path / "bids.xlsx", Bids=bids, Rooms=rooms)])
    assert {supplier for _, supplier, _ in offers(found)} == {"Acme Ltd", "Birch Ltd"} and not questions(found)
