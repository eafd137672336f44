"""Documents whose items take several rows, or stand in no table at all."""

import pytest

from supplier_desk.importing.documents.page import Page, Word
from supplier_desk.importing.reading import read_files
from tests.importing.papers import Paper
from tests.importing.sheets import cost, demand, offers, remarks, rows
from tests.importing.test_documents import COLUMNS, HEADINGS, LINES, READ, letter, quote

BIDS = [("Guardrail", "Acme Ltd", 1.6), ("Guardrail", "Birch Inc.", 1.7), ("Topsoil", "Acme Ltd", 85),
        ("Topsoil", "Birch Inc.", 80)]  # fmt: skip


@pytest.fixture
def read(tmp_path):
    return lambda paper: read_files([paper.save(tmp_path / "quote.pdf")])


def test_bids_under_each_item_are_named_by_the_key_of_bidders(read):
    paper = Paper().lines("Bid tabulation")
    paper.table((50, 300), ["Bidder 1|Bidder 2", "Acme Ltd|Birch Inc.", "Bid $2,450.00|Bid $2,500.00"], spacing=0).gap()
    for title, first, second in (
        ("Guardrail, (1000 FT)", "$1.60|$1,600.00", "$1.70|$1,700.00"),
        ("Topsoil, (10 CY)", "$85.00|$850.00", "$80.00|$800.00"),
    ):
        paper.lines(title).table((140, -260, -370), [f"Awd|{first}", f"2|{second}"])
    found = read(paper)
    assert offers(found) == BIDS and demand(found) == [("Guardrail", 1000), ("Topsoil", 10)]
    assert "Birch Inc.: 2 lines add up to the printed 2,500.00." in remarks(found)


def test_an_item_half_way_down_its_bidders_holds_for_all_of_them(read):
    lines = [
        "Description|Qty|Bidder|Unit price|Amount",
        "||Acme Ltd|1.60|1,600.00",
        "Guardrail|1000|Birch Inc.|1.70|1,700.00",
        "||Corvin LLC|1.80|1,800.00",
        "||Dale Ltd|90.00|900.00",
        "Topsoil|10|Birch Inc.|80.00|800.00",
        "||Acme Ltd|85.00|850.00",
    ]
    found = read(Paper().lines("Bid tabulation").table((50, -200, 230, -450, -545), lines, spacing=8))
    assert offers(found) == sorted([*BIDS, ("Guardrail", "Corvin LLC", 1.8), ("Topsoil", "Dale Ltd", 90)])


def test_the_totals_of_bidders_under_a_title_are_no_item(read):
    paper = Paper().lines("Bid tabulation").table((50, 100, -360, -450, -545), ["Item no|" + HEADINGS]).gap()
    for title, first, second in (
        ("A10|Guardrail", "1000|1.60|1,600.00", "1000|1.70|1,700.00"),
        ("A20|Topsoil", "10|85.00|850.00", "10|80.00|800.00"),
        ("|Total of all items in the base schedule", "||2,450.00", "||2,500.00"),
    ):
        paper.table((50, 100), [title]).gap(8)
        paper.table((130, -360, -450, -545), [f"Acme Ltd|{first}", f"Birch Inc.|{second}"], spacing=0).gap(24)
    assert [(item, price) for item, _, price in offers(read(paper))] == [
        ("A10", 1.6),
        ("A10", 1.7),
        ("A20", 85),
        ("A20", 80),
    ]


def test_an_item_half_way_down_its_steps(read):
    lines = [
        "|25 - 99|38.40",
        "Bracket|100 - 249|33.00",
        "|250 +|29.50",
        "|25 - 99|6.00",
        "Shaft|100 - 249|5.00",
        "|250 +|4.00",
    ]
    found = read(letter().table((50, -360, -450), ["Part|Order qty|Unit price", *lines], spacing=8))
    assert offers(found) == [("Bracket", "Acme Ltd", 38.4), ("Shaft", "Acme Ltd", 6)]
    assert rows(found, "price_breaks", "item", "price")[-1] == ("Shaft", 4)


def test_items_in_blocks_of_labelled_lines(read):
    paper = letter().gap(30).lines("Quotation")
    paper.lines("Product: Office suite", "Quantity: 3", "List price: 300.00 EUR", "Net price: 240.00 EUR")
    found = read(paper.lines("Product: Photo editor", "Quantity: 2", "Unit price: 80.00 EUR", "Total: 880.00 EUR"))
    assert offers(found) == [("Office suite", "Acme Ltd", 240), ("Photo editor", "Acme Ltd", 80)]
    assert cost(found) == 880


def test_sentences_that_add_up_need_no_title_and_may_put_the_price_first(read):
    lines = (
        "Hex bolt M8: £0.25 x 200 = £50.00",
        "Washer 8 mm: £0.05 x 400 = £20.00",
        "Spring pin: £3.10 x 10 = £31.00",
    )
    assert offers(read(letter().gap(30).lines(*lines, "Total: £101.00", "Deposit required (25%): £25.25"))) == READ


def test_lines_with_quantities_and_neither_headings_nor_amounts(read):
    lines = ["Hex bolt M8|200 pcs|0.25", "Washer 8 mm|400 pcs|0.05", "Spring pin|10 pcs|3.10"]
    found = read(letter().gap(30).table(COLUMNS, lines))
    assert offers(found) == READ and cost(found) == 101


def test_an_amount_that_wraps_below_its_currency(read):
    lines = [
        "Hex bolt M8|200|USD 0.25|USD~50.00",
        "Washer 8 mm|400|USD 0.05|USD~20.00",
        "Spring pin|10|USD 3.10|USD~31.00",
    ]
    found = read(quote(lines))
    assert offers(found) == READ and not remarks(found, True)


@pytest.mark.parametrize("name", ["Standard Shipping (International)", "Versand und Verpackung"])
def test_freight_among_the_lines_is_no_item(read, name):
    found = read(quote([*LINES, f"{name}|1|12.00|12.00"], total="113.00"))
    assert offers(found) == READ and rows(found, "suppliers", "order_cost") == [(12,)]


def test_a_payee_that_stands_nowhere_else_is_doubted(read):
    paper = Paper().lines("Invoice").table(COLUMNS, [HEADINGS, *LINES]).gap(30).lines("Make payable to: Kestrel")
    assert 'the quote of "Kestrel"' in remarks(read(paper), True)


def test_a_name_under_somebody_elses_telephone_number_is_doubted(read):
    paper = Paper().lines("canuza", "+54 223 597 2802").gap().lines("Name: Garage Services SRL")
    assert "Check that" in remarks(read(paper.table(COLUMNS, [HEADINGS, *LINES, "||Subtotal|101.00"])), True)


def test_a_last_line_with_only_an_amount_counts_if_the_subtotal_has_it(read):
    found = read(quote([*LINES, "Fitting on site|||35.00"], total="136.00", headings="Description|Qty|Unit price|PT"))
    assert cost(found) == 136 and not remarks(found, True)


def test_a_figure_below_the_lines_that_is_no_charge_confirms_nothing(read):
    paper = quote(total="").gap(70).table((50, -545), ["Fitting on site|35.00", "Total|136.00", "Amount due|136.00"])
    assert "35.00 less than the printed 136.00" in remarks(read(paper), True)


def test_an_option_below_the_total_is_left_out_with_a_warning(read):
    lines = ["Description|Price", "Design|$200.00", "Build|$300.00", "Subtotal|$500.00", "I.V.A (21%)|$105.00"]
    found = read(letter().table((50, -545), [*lines, "Total|$605.00", "Monthly upkeep|$40.00"]))
    assert cost(found) == 500 and "leaves out the last priced line" in remarks(found, True)


def test_an_amount_that_is_pushed_above_its_line(read):
    paper = letter().table(COLUMNS, [HEADINGS, *LINES[:2]]).table(COLUMNS, ["|||31.00"], spacing=-6)
    found = read(paper.table(COLUMNS, ["Spring pin|10|3.10", "||Subtotal|101.00"]))
    assert offers(found) == READ and not remarks(found, True)


def test_whom_it_was_quoted_for_is_the_addressee_in_any_language(read):
    paper = Paper().lines("contacto@hazling.com").gap().lines("Cotizado para", "Empresa Innovadora S.A.S").gap()
    assert {name for _, name, _ in offers(read(paper.table(COLUMNS, [HEADINGS, *LINES])))} == {"Hazling"}


def test_two_letters_over_a_rate_are_a_kind_and_no_bidder(read):
    found = read(
        letter().table((50, -360, -450), ["Item|Rate (TT)|Rate (SS)", "Small plate|60.00|15.00", "Nail|65.00|20.00"])
    )
    assert offers(found) == [("Nail", "Acme Ltd", 65), ("Small plate", "Acme Ltd", 60)]
    assert "Are TT and SS suppliers" in remarks(found, True)


def test_a_delivery_to_somewhere_is_freight(read):
    found = read(quote([*LINES, "Delivery to job site|1|12.00|12.00"], total="113.00"))
    assert offers(found) == READ and rows(found, "suppliers", "order_cost") == [(12,)]


def test_a_discount_with_no_heading_beside_its_price(read):
    found = read(quote(["Desk|2|100.00 -25%|150.00", LINES[2]], total="181.00"))
    assert offers(found, "discount")[0] == ("Desk", "Acme Ltd", 100, 0.25) and not remarks(found, True)


def test_the_hours_for_which_prices_hold_are_no_unit(read):
    assert offers(read(quote().gap(30).lines("Prices are firm for 48 hours.")), "unit") == [
        (*row, None) for row in READ
    ]


def test_a_box_with_the_quotes_number_and_total_is_no_table(read):
    paper = letter().table(
        (50, 150, 260, -545), ["Quote #|Quote date|Quote reference|Grand total", "P482|4/21/2026|Refresh|101.00"]
    )
    assert offers(read(paper.gap(30).table(COLUMNS, [HEADINGS, *LINES]))) == READ


def test_a_return_address_over_the_addressee_is_the_senders(read):
    paper = Paper().lines("Acme Ltd · 4 Dock Road · 84030 Landshut", "Yilmaz & Sohn", "Herrn Kemal Yilmaz").gap()
    assert offers(read(paper.table(COLUMNS, [HEADINGS, *LINES]))) == READ


def test_further_bidders_on_the_next_page(read):
    paper = Paper()
    for names, prices in (("Acme Works|Birch Paving", (2, 3)), ("Corvin Builders|Dale Supply", (4, 1))):
        bids = "|".join(f"{price}.00|{10 * price}.00" for price in prices)
        paper.table((300, 450), [names])
        paper.table(
            (50, -250, -340, -400, -490, -550),
            ["Description|Qty|Unit price|Total|Unit price|Total", f"Pipe|10|{bids}", f"Bend|10|{bids}"],
        )
        paper.turn()
    paper.pages.pop()
    found = read(paper)
    assert len(offers(found)) == 8 and cost(found) == 20


def test_typed_bars_are_rules():
    words = [
        Word(text, left, top, left + 6 * len(text), top + 9)
        for top in range(0, 60, 12)
        for text, left in (("8.45", 0), ("|", 26), ("9.10", 34))
    ]
    assert [phrase.text for phrase in Page(1, words).lines[0].phrases] == ["8.45", "9.10"]


def test_delivery_and_collection_are_both_paid(read):
    found = read(quote([*LINES, "Delivery charge|1|12.00|12.00", "Freight - return trip|1|8.00|8.00"], total="121.00"))
    assert rows(found, "suppliers", "order_cost") == [(20,)]


def test_a_clerk_under_from_gives_way_to_the_letterhead(read):
    paper = Paper().lines("Acme Ltd", size=14).lines("From: Cherry Wang", x=350)
    assert offers(read(paper.table(COLUMNS, [HEADINGS, *LINES]))) == READ


def test_a_table_of_bidders_under_each_items_title(read):
    paper = Paper().lines("Bid tabulation").gap()
    for title, lines in (
        ("Guardrail", ["Acme Ltd|1000|1.60|1,600.00", "Birch Inc.|1000|1.70|1,700.00"]),
        ("Topsoil", ["Birch Inc.|10|80.00|800.00", "Acme Ltd|10|85.00|850.00"]),
    ):
        paper.lines(title).table(COLUMNS, ["Supplier|Qty|Unit price|Extended", *lines]).gap()
    assert offers(read(paper)) == BIDS


def test_items_across_with_their_quantities_under_their_names(read):
    paper = Paper().lines("Bid tabulation").table((230, 400), ["Guardrail|Topsoil", "1000 ft|10 tons"], spacing=0)
    lines = ["Acme Ltd|1.60|1,600.00|85.00|850.00", "Birch Inc.|1.70|1,700.00|80.00|800.00"]
    found = read(paper.table((50, -260, -330, -430, -500), ["Bidder|Unit price|Total|Unit price|Total", *lines]))
    assert offers(found) == BIDS and demand(found) == [("Guardrail", 1000), ("Topsoil", 10)]


@pytest.mark.parametrize(
    ("foot", "said"),
    [
        ("||Subtotal|180.00\n||Packing|8.00\n||Total|188.00", '"Packing 8.00" may bear on the cost'),
        ("||Subtotal|180.00\n||Special project price|150.00", '"Special project price 150.00" may bear on the cost'),
        ("||Total|210.00", "30.00 less than the printed 210.00"),
    ],
)
def test_a_foot_that_the_lines_do_not_explain_keeps_the_plan_provisional(read, foot, said):
    table = f"Description|Qty|Unit price|Amount\nDesk|10|9.00|90.00\nLamp|5|18.00|90.00\n{foot}"
    found = read(Paper().lines("Acme Ltd").typeset(table))
    assert cost(found) == 180 and any(said in own.message and own.is_question for own in found.project.remarks)


@pytest.mark.parametrize(
    "around",
    [
        "RECEBEMOS DE Acme Ltda OS PRODUTOS CONSTANTES DA NOTA\nDestinatário / Remetente\nBirch Comercial Ltda\n{}",
        "Order Confirmation\n{}\nAcme Ltda\nFor questions call Birch Business Services, Shared Services",
    ],
)
def test_neither_a_title_nor_a_sentence_is_the_sender(read, around):
    found = read(Paper().typeset(around.format("Description|Qty|Unit price|Amount\nDesk|10|9.00|90.00")))
    assert offers(found) == [("Desk", "Acme Ltda", 9)]
