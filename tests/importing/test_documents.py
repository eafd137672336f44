"""Quotes and tabulations as PDF, Word and e-mail."""

import random

import pytest

from supplier_desk import engine, save
from supplier_desk.importing import limits
from supplier_desk.importing.progress import Stopped, Watch
from supplier_desk.importing.reading import load_files, read_files
from tests.helpers import award, said
from tests.importing.papers import Paper, long_quote, mail_file, word_file
from tests.importing.sheets import demand, offers, remarks, rows, text_file

COLUMNS = (50, -360, -450, -545)
HEADINGS = "Description|Qty|Unit price|Amount"
LINES = ["Hex bolt M8|200|0.25|50.00", "Washer 8 mm|400|0.05|20.00", "Spring pin|10|3.10|31.00"]
READ = [("Hex bolt M8", "Acme Ltd", 0.25), ("Spring pin", "Acme Ltd", 3.1), ("Washer 8 mm", "Acme Ltd", 0.05)]


def letter():
    return Paper().lines("Acme Ltd", size=14).lines("Bill to:", "Plant Engineering GmbH", "4 Mill Road")


def quote(lines=LINES, total="101.00", headings=HEADINGS, ruled=False):
    paper = letter().table(COLUMNS, [headings, *lines], ruled)
    return paper.table((400, -545), [f"Subtotal|{total}"]) if total else paper


@pytest.fixture
def read(tmp_path):
    return lambda paper: read_files([paper.save(tmp_path / "quote.pdf")])


@pytest.mark.parametrize("ruled", [False, True])
def test_a_quote_gives_its_lines_and_proves_them(read, ruled):
    found = read(quote(ruled=ruled))
    assert offers(found) == READ and demand(found)[0] == ("Hex bolt M8", 200)
    assert "page 1: 3 lines add up to the printed 101.00." in remarks(found) and not remarks(found, True)


@pytest.mark.parametrize(
    ("total", "warning"),
    [("131.00", "30.00 less than the printed 131.00"), ("", "no printed sum confirms that none is missing")],
)
def test_a_sum_that_does_not_confirm_the_lines_is_a_warning(read, total, warning):
    assert warning in remarks(read(quote(total=total)), True)


def test_a_price_list_has_no_quantities_and_nothing_to_confirm_it(read):
    found = read(letter().table((50, 200, -400), ["Size|Cores|Rate per 100 m", "1.5|3|120.00", "2.5|3|190.00"]))
    assert offers(found, "price_per")[0] == ("Size 1.5, Cores 3", "Acme Ltd", 120, 100)
    assert not demand(found) and "Nothing printed confirms" in remarks(found, True)


def test_wrapped_descriptions_and_sections_with_subtotals(read):
    paper = letter().table(COLUMNS, [HEADINGS, "FASTENERS", "Hex bolt M8, zinc plated,~boxed in tens|200|0.25|50.00"])
    paper.table(COLUMNS, [LINES[1], "||Subtotal|70.00", "PINS", LINES[2], "||Subtotal|31.00"], spacing=8)
    found = read(paper)
    assert [row[0] for row in offers(found)] == ["Hex bolt M8, zinc plated, boxed in tens", "Spring pin", "Washer 8 mm"]
    assert "add up to the printed subtotals, 101.00 in all" in remarks(found)


@pytest.mark.parametrize("repeats", [True, False])
def test_a_table_runs_over_pages_and_each_line_knows_its_own(read, tmp_path, repeats):
    paper = letter().table(COLUMNS, [HEADINGS, *LINES[:2]]).gap(500).lines("Page 1 of 2").turn()
    found = read(paper.table(COLUMNS, [HEADINGS] * repeats + ["Spring pin|10|-3.10|-31.00"]))
    save(found.project, tmp_path / "kept.sdesk")
    for project in (found.project, engine.load(tmp_path / "kept.sdesk")):
        assert len(project["offers"].rows) == 3
        assert {problem.cell for problem in engine.solve(project).problems if problem.severity == "error"} == {"page 2"}


def test_terms_come_from_the_text_around_the_table(read):
    paper = letter().lines("Quotation no. Q-1043", "Valid until 31 January 2099", "All prices in GBP")
    found = read(paper.table(COLUMNS, [HEADINGS, *LINES]).table((400, -545), ["Subtotal|101.00", "Freight|12.00"]))
    assert set(rows(found, "offers", "currency", "valid_until", "Quote no.")) == {("GBP", "2099-01-31", "Q-1043")}
    assert rows(found, "suppliers", "supplier", "order_cost") == [("Acme Ltd", 12)]


def test_tax_that_is_added_to_the_sum_is_not_in_the_prices(read):
    paper = quote().table((400, -545), ["VAT 20%|20.20", "Total|121.20"]).gap().lines("Total price including VAT")
    assert set(rows(read(paper), "offers", "tax_included")) == {(None,)}


def test_tax_that_is_part_of_the_sum_is_taken_off_the_prices(read):
    paper = quote().table((400, -545), ["VAT 25%|20.20", "Total|101.00"])
    assert set(rows(read(paper), "offers", "tax_included")) == {(0.25,)}


def test_the_sender_may_stand_in_the_footer_and_is_never_the_addressee(read):
    paper = Paper().lines("To:", "Plant Engineering GmbH", "4 Mill Road").table(COLUMNS, [HEADINGS, *LINES])
    assert offers(read(paper.gap(400).lines("Acme Ltd | VAT no. GB123456789"))) == READ
    unsigned = read(Paper().lines("To:", "Plant Engineering GmbH").table(COLUMNS, [HEADINGS, *LINES]))
    assert offers(unsigned)[0][1] == "quote" and "No supplier is named" in remarks(unsigned, True)


@pytest.mark.parametrize("headings", ["Product|Amount|Price|Total", "Work|Hours|Fee|Amount", "Tuote|Kpl|Hinta|Yht", ""])
def test_arithmetic_finds_the_columns_under_strange_headings(read, headings):
    found = read(quote(headings=headings))
    assert offers(found) == READ and demand(found)[0] == ("Hex bolt M8", 200)


def test_a_line_with_only_an_amount_is_one_and_a_line_printed_twice_counts_twice(read):
    found = read(quote(["Tooling|||80.00", LINES[0], LINES[0]], total="180.00"))
    assert demand(found) == [("Tooling", 1), ("Hex bolt M8", 200), ("Hex bolt M8 (2)", 200)]


@pytest.mark.parametrize("step", [1, -1])
def test_a_sections_sum_under_any_name_is_no_line(read, step):
    lines = ["Design|130.00", "Drafts|100.00", "Theme|30.00", "Build|90.00", "Pages|70.00", "Forms|20.00"][::step]
    found = read(letter().table((50, -545), ["Description|Amount", *lines, "Total|220.00"]))
    assert [row[0] for row in offers(found)] == ["Drafts", "Forms", "Pages", "Theme"]


def test_a_priced_line_outside_the_table_is_pointed_out(read):
    paper = quote().gap(60).table((50, 120, 160, 200), ["Extra crate|3|7.00|21.00"])
    assert '1 line outside the table looks priced, as "Extra crate 3 7.00 21.00"' in remarks(read(paper), True)


def test_bidders_side_by_side(read):
    paper = Paper().lines("Bid tabulation").table((215, 340, 455), ["Engineer's Estimate|Acme Ltd|Birch Inc."])
    table = [
        "Item|Description|Qty|Unit price|Total|Unit price|Total|Unit price|Total",
        "1|Kerb|10|9.00|90.00|8.00|80.00|11.00|110.00",
        "2|Paving|5|20.00|100.00|25.00|125.00|19.00|95.00",
        "|Total bid|||190.00||205.00||205.00",
    ]
    found = read(paper.table((50, 85, -190, -255, -310, -375, -430, -495, -550), table))
    assert award(engine.solve(found.project)) == {("1", "Acme Ltd"): 10, ("2", "Birch Inc."): 5}
    assert "Birch Inc.: 2 lines add up to the printed 205.00." in remarks(found)


def test_a_row_for_each_bidder(read):
    table = ["Item|Description|Contractor|Qty|Unit price|Amount", "A1|Kerb|Acme Ltd|10|8.00|80.00"]
    table += ["||Birch Inc.|10|11.00|110.00", "||Engineer's Estimate|10|9.00|90.00"]
    found = read(Paper().table((50, 90, 200, -380, -460, -545), table, ruled=True))
    assert offers(found) == [("A1", "Acme Ltd", 8), ("A1", "Birch Inc.", 11)]


@pytest.mark.parametrize("seed", range(12))
def test_any_order_and_alignment_of_columns_gives_the_same_offers(read, seed):
    rng = random.Random(seed)
    order, x, columns = [*rng.sample(range(3), 3), 3], 50, []
    for at in order:
        width = rng.randint(130, 200) if at == 0 else rng.randint(65, 95)
        columns.append(x if at == 0 or rng.random() < 0.3 else -(x + width - 12))
        x += width
    table = ["|".join(line.split("|")[at] for at in order) for line in (HEADINGS, *LINES)]
    paper = letter().table(columns, table, ruled=rng.random() < 0.5, spacing=rng.randint(1, 14))
    assert offers(read(paper.gap(rng.randint(0, 90)).lines("Call us on 020 7946 0000 by 12 May"))) == READ


def test_a_word_document(tmp_path):
    table = [HEADINGS, *LINES, "||Subtotal|101.00"]
    found = read_files([word_file(tmp_path / "q.docx", "To: Plant Engineering GmbH", table, header="Acme Ltd")])
    assert offers(found) == READ and "3 lines add up to the printed 101.00." in remarks(found)


def test_an_email_gives_its_attachments_and_names_those_it_cannot_read(tmp_path):
    needs = text_file(tmp_path / "needs.csv", "Item,Quantity\nSpring pin,7")
    attached = quote().save(tmp_path / "quote.pdf"), needs, text_file(tmp_path / "pin.dwg", "?")
    found = read_files([mail_file(tmp_path / "mail.eml", *attached)])
    assert offers(found) == READ and demand(found) == [("Spring pin", 7)]
    assert "pin.dwg is no PDF" in said(engine.import_problems(found))
    assert "no attachment" in said(read_files([mail_file(tmp_path / "bare.eml")]).errors)


def test_a_scan_is_named_as_one_also_among_other_pages(read):
    assert "is a scan" in said(read(Paper().scan()).errors)
    found = read(quote().turn().scan())
    assert offers(found) == READ and "Page 2 is a scan" in remarks(found, True)


def test_documents_that_cannot_be_read_say_why(tmp_path):
    whole = word_file(tmp_path / "whole.docx", "Text").read_bytes()
    (tmp_path / "cut.docx").write_bytes(whole[:80])
    (tmp_path / "cut.pdf").write_bytes(quote().save(tmp_path / "locked.pdf", is_locked=True).read_bytes()[:60])
    paper = Paper()
    for _ in range(limits.MOST_PAGES):
        paper.turn()
    paper.save(tmp_path / "long.pdf")
    reasons = {"locked.pdf": "password", "cut.pdf": "damaged", "cut.docx": "damaged", "long.pdf": "200 pages"}
    for name, reason in {**reasons, "whole.docx": "No table"}.items():
        assert reason in said(read_files([tmp_path / name]).errors)


def test_a_folders_other_documents_do_not_block_its_quotes(tmp_path):
    quote().save(tmp_path / "quote.pdf")
    Paper().lines("General terms of business", "Ownership passes on payment.").save(tmp_path / "terms.pdf")
    found = read_files([tmp_path])
    assert offers(found) == READ and "No table" in said(engine.import_problems(found))


def test_reading_tells_of_each_page_and_can_be_stopped(tmp_path):
    told = []
    with pytest.raises(Stopped):
        watch = Watch(lambda: "page 2" in "".join(told), lambda text, _: told.append(text))
        load_files([long_quote(4).save(tmp_path / "long.pdf")], watch)
    assert told[-1] == "Reading long.pdf, page 2 of 4"


def test_a_documents_own_sums_tell_its_decimal_mark(read):
    found = read(quote(["Pump|1|55,000|55,000", "Bracket|1|1,500|1,500"], total="56,500"))
    assert [row[2] for row in offers(found)] == [1500, 55000] and "seldom has three decimals" in remarks(found, True)
    found = read(quote(["Pump|1|4,835 €|4,835 €", "Bracket|1|7,479 €|7,479 €"], total="12,31 €"))
    assert [row[2] for row in offers(found)] == [7.479, 4.835]


def test_amounts_that_the_subtotal_proves_count_in_place_of_the_prices(read):
    found = read(quote(["Speaker|2|100.00|600.00", "Mixer|1|50.00|200.00"], total="800.00"))
    assert offers(found, "price_per") == [("Mixer", "Acme Ltd", 200, None), ("Speaker", "Acme Ltd", 600, 2)]
    assert "they count in place of the prices" in remarks(found, True)


def test_a_price_column_that_the_total_adds_up_holds_amounts(read):
    paper = letter().table((50, -350, -545), ["Description|Quantity|Price", "Apple|5|250.00", "Kiwi|10|450.00"])
    found = read(paper.table((400, -545), ["Total|700.00"]))
    assert offers(found, "price_per") == [("Apple", "Acme Ltd", 250, 5), ("Kiwi", "Acme Ltd", 450, 10)]


def test_a_total_far_above_the_proven_subtotal_is_a_warning(read):
    found = read(quote().lines("Travel as agreed").table((400, -545), ["Total|400.00"]))
    assert "but the total is 400.00" in remarks(found, True)


def test_a_basis_under_its_price_and_a_discount_under_any_heading(read):
    rows = ["Description|Qty|Price|Desc.|Amount", "Cable|600|68.90~per 100|0|413.40", "Switch|4|10.00|25|30.00"]
    found = read(letter().table((50, -300, -380, -450, -545), [*rows, "Plug|2|5.00|10|9.00"]))
    assert offers(found, "price_per", "discount")[::2] == [
        ("Cable", "Acme Ltd", 68.9, 100, 0),
        ("Switch", "Acme Ltd", 10, None, 0.25),
    ]


def test_a_list_in_two_panels(read):
    rows = ["Product|Price|Product|Price", "Flour|1.20|Sugar|0.90", "Yeast|0.35|Butter|2.10", "Seeds|4.00||"]
    for lines in (rows, [*rows[1:3], "Seeds|4.00|Cream|1.10"]):
        found = read(letter().table((50, -250, 320, -545), lines))
        assert {("Flour", "Acme Ltd", 1.2), ("Butter", "Acme Ltd", 2.1), ("Seeds", "Acme Ltd", 4)} <= set(offers(found))


def test_bidders_named_over_their_prices_alone(read):
    rows = ["Description|Qty|Birch Supply|Cedar Inc.", "Paper|10|$4.20|$4.10", "Glue|5|$1.00|No Bid"]
    assert offers(read(letter().table((50, -250, -400, -545), rows))) == [
        ("Glue", "Birch Supply", 1),
        ("Paper", "Birch Supply", 4.2),
        ("Paper", "Cedar Inc.", 4.1),
    ]


def test_a_summary_of_taxes_has_no_lines(read):
    paper = (
        quote(total="")
        .gap()
        .lines("SUMMARY")
        .table(COLUMNS, ["VAT %|Net worth|VAT|Gross worth", "10%|101.00|10.10|111.10"])
    )
    assert offers(read(paper)) == READ


def test_prices_hold_the_tax_beside_them_if_the_net_sum_says_so(read):
    rows = ["Description|Qty|Price|Amount|VAT", "Pump|2|61.00|122.00|22%", "Book|1|11.00|11.00|10%"]
    paper = letter().table((50, -300, -380, -470, -545), rows).table((400, -545), ["Subtotal|110.00", "Total|133.00"])
    assert [row[3] for row in offers(read(paper), "tax_included")] == [0.1, 0.22]


def test_a_duplicate_behind_its_original_counts_once(read):
    paper = Paper()
    for copy in ("Original", "Duplicate"):
        paper.lines("Acme Ltd", copy).gap().table(COLUMNS, [HEADINGS, *LINES]).turn()
    assert offers(read(paper)) == READ


def test_the_company_over_an_attention_line_is_the_addressee(read):
    paper = Paper().lines("Bouw De Ruiter B.V.", "T.a.v. de heer De Ruiter", "Molenkade 7").gap(40)
    paper.lines("Houthandel Veenstra B.V.", "KvK 05081127", x=350).gap(30).table(COLUMNS, [HEADINGS, *LINES])
    assert {row[1] for row in offers(read(paper))} == {"Houthandel Veenstra B.V."}


def test_bidders_under_a_title_for_each_item(read):
    paper = Paper().lines("Bid tabulation").gap()
    for title, price in (("Line 1: Hydrant|Quantity: 25", 20), ("Line 2: Valve|Quantity: 4", 7)):
        bids = [f"Birch Supply|{price}.00|{price * 25}.00", f"Cedar Inc|{price + 1}.00|{price * 25 + 25}.00"]
        paper.table((50, 400), [title]).table((50, -400, -545), ["Supplier|Unit price|Extended", *bids]).gap()
    found = read(paper)
    assert demand(found) == [("Hydrant", 25), ("Valve", 4)] and offers(found)[2] == ("Valve", "Birch Supply", 7)


def test_two_taxes_side_by_side_are_no_bidders(read):
    paper = letter().table((-380, -460), ["CGST|SGST"])
    rows = ["Item|Qty|Rate|Amt|Amt|Amount", "Motor|6|100.00|54.00|54.00|600.00", "Gear|3|50.00|13.50|13.50|150.00"]
    found = read(paper.table((50, -220, -300, -380, -460, -545), rows))
    assert offers(found) == [("Gear", "Acme Ltd", 50), ("Motor", "Acme Ltd", 100)]


def test_a_letter_to_the_manager_is_from_whoever_signs_it(read):
    paper = Paper().lines("The Manager,", "North Bank", "1 High Street").table(COLUMNS, [HEADINGS, *LINES])
    assert offers(read(paper.gap(40).lines("Yours truly,", "Eco Enterprises")))[0][1] == "Eco Enterprises"


def test_prices_with_three_decimals_are_doubted_even_where_another_column_has_that_mark(read):
    lines = ["Description|Qty|Unit price|Disc|Amount", "Filter|1|400.000|0.00%|400.000", "Lamp|2|500.000|0.00%|1000"]
    found = read(letter().table((50, -300, -380, -450, -545), lines))
    assert '"400.000" was read as 400' in remarks(found, True)


@pytest.mark.parametrize(
    "lines",
    [
        ["Hex bolt M8: £0.25", "Washer 8 mm - £0.05 each", "Spring pin ...... £3.10"],
        ["- Hex bolt M8, 200 x £0.25 = £50.00", "- Washer 8 mm: 400 pcs @ £0.05", "- Spring pin £3.10"],
        ["1. Hex bolt M8", "200 x 0.25 = 50.00", "2. Washer 8 mm", "400 x 0.05 = 20.00", "Spring pin:", "GBP 3.10"],
    ],
)
def test_a_quote_in_sentences_is_read_with_a_warning(read, lines):
    terms = ("Delivery: £20.00", "VAT: £4.00", "Total: £97.10", "Call us on 0161 555 0100")
    found = read(letter().gap(30).lines("Quotation", *lines, *terms))
    assert offers(found) == READ and "read from its sentences" in remarks(found, True)


def test_fees_in_terms_of_business_are_no_quote(read):
    found = read(letter().lines("Terms of business", "Reminder letter: £5.00", "Returned cheque: £12.00"))
    assert "No table of items" in said(found.errors, "error")


def test_a_discount_printed_under_a_line_is_that_lines_alone(read):
    found = read(quote(["Desk|2|100.00|150.00", "|||(Discount 25%)", LINES[2]], total="181.00"))
    assert offers(found, "discount") == [("Desk", "Acme Ltd", 100, 0.25), ("Spring pin", "Acme Ltd", 3.1, None)]
    assert not rows(found, "discounts", "discount") and not remarks(found, True)


def test_a_discount_among_the_lines_that_no_amount_shows_is_not_taken_off_the_whole(read):
    found = read(quote([LINES[0], "|||(Discount 25%)", *LINES[1:]]))
    assert not rows(found, "discounts", "discount") and "may bear on the cost" in remarks(found, True)


def test_the_discount_on_a_quote_with_two_tables_counts_once(read):
    paper = quote(total="").gap(30).table((50, 250, -360, -450, -545), [f"Code|{HEADINGS}", "H1|Hose|2|5.00|10.00"])
    found = read(paper.gap(30).lines("Discount 5% on orders over 50"))
    assert len(found.sheets) == 2 and rows(found, "discounts", "discount") == [(0.05,)]


def test_a_footer_on_every_page_is_no_line(read):
    paper = letter()
    for line in LINES:
        paper.table(COLUMNS, [HEADINGS, line, ""]).y = 180
        paper.table(COLUMNS, ["Registered office, Mill Lane|1|1|1"]).turn().gap(60)
    assert offers(read(paper)) == READ


def test_dot_leaders_are_no_part_of_a_name(read):
    lines = ["Hex bolt M8|0.25", "Washer 8 mm|0.05", "Spring pin|3.10", "Delivery|9.00", "VAT at 20%|2.48"]
    assert offers(read(letter().table((50, -400), [line.replace("|", " ..........|") for line in lines]))) == READ
