import random
from datetime import date, timedelta

import pytest

from supplier_desk import engine
from supplier_desk.importing.meanings.headings import break_start, read_heading
from supplier_desk.importing.meanings.vocabulary import whole_headings
from supplier_desk.importing.reading import read_files
from supplier_desk.languages import folded, lists
from supplier_desk.tables.periods import read_dates
from tests.helpers import said
from tests.importing.sheets import demand, offers, pasted, remarks, rows, text_file, workbook


def offer_column(heading, values, *columns):
    has_price = read_heading(heading).meaning == "price"
    lines = [f"P{number}|Acme|{value}" + "|1" * (not has_price) for number, value in enumerate(values)]
    found = pasted("\n".join([f"Item|Supplier|{heading}" + "|Price" * (not has_price), *lines]))
    return [row[0] if len(row) == 1 else row for row in rows(found, "offers", *columns)]


@pytest.mark.parametrize(
    ("heading", "values", "column", "expected"),
    [
        ("Price", ["1.250", "4,5"], "price", [1250, 4.5]),
        ("Price", ["1.250", "4.5"], "price", [1.25, 4.5]),
        ("Price", ["1.250", "4.5", "4,5"], "price", ["1.250", 4.5, 4.5]),
        ("Price", ["€ 2", "3"], "currency", ["EUR", "EUR"]),
        ("Price (USD)", ["2"], "currency", ["USD"]),
        ("Preis in €/100 Stk", ["2"], "price_per", [100]),
        ("Price per 1,000", ["2"], "price_per", [1000]),
        ("Price", ["12.50 per 100", "2 each", "3,5 €/1000"], "price_per", [100, 1, 1000]),
        ("Price unit", ["per 100", "1000 ST", "C"], "price_per", [100, 1000, 100]),
        ("Defect %", ["2", "0.5"], "defect_rate", [0.02, 0.005]),
        ("Defect %", ["2%", "0.5%"], "defect_rate", [0.02, 0.005]),
        ("Defect rate", ["0.02", "3%"], "defect_rate", [0.02, 0.03]),
        ("Defects (ppm)", ["500"], "defect_rate", [0.0005]),
        ("On-time %", ["92", "100"], "late_rate", [0.08, 0]),
        ("Liefertreue", ["0,92", "95%"], "late_rate", [0.08, 0.05]),
        ("Acceptance rate", ["98.5%"], "defect_rate", [0.015]),
        ("Lead time (weeks)", ["2", "3 days"], "lead_time", [14, 3]),
        ("Lieferzeit", ["2 Wochen", "1 Tag", "n/a"], "lead_time", [14, 1, None]),
        ("MOQ", ["500 pcs", "-"], "min_order", [500, None]),
    ],
)
def test_a_column_is_read_by_its_heading_and_its_evidence(heading, values, column, expected):
    assert offer_column(heading, values, column) == expected


def test_small_numbers_under_a_per_cent_sign_get_a_warning_unless_the_cell_settles_it(tmp_path):
    found = pasted("Item|Supplier|Price|Defect %\nBolt|Acme|1|0.02")
    assert offers(found, "defect_rate")[0][3] == 0.02 and "D2: 0.02 was read as 2%" in remarks(found, True)
    sheet = [["Item", "Supplier", "Price", "Defect %"], [(71, "0000"), "Acme", (2, "[$€-407]0.00"), (0.4, "0%")]]
    found = read_files([workbook(tmp_path / "t.xlsx", Sheet1=sheet)])
    assert offers(found, "currency", "defect_rate") == [("0071", "Acme", 2, "EUR", 0.4)] and not remarks(found, True)


def test_a_number_in_doubt_is_an_error_unless_a_file_like_it_shows_the_mark(tmp_path):
    needs = text_file(tmp_path / "a.csv", "Material;Menge\n007;1.000")
    (problem,) = [p for p in engine.import_problems(read_files([needs])) if p.severity == "error"]
    assert (problem.file, problem.cell) == ("a.csv", "B2") and "decimal or a thousands" in problem.message
    found = read_files([needs, text_file(tmp_path / "b.csv", "Material;Lieferant;Preis\n007;Acme;4,20")])
    assert demand(found) == [("007", 1000)] and "as b.csv has decimal commas" in remarks(found, True)


def test_one_column_of_dates_settles_the_others_and_none_is_guessed():
    headings = "Supplier|Order date|Delivery date|Qty\n"
    assert rows(pasted(headings + "Acme|01/02/2026|13/02/2026|1"), "history", "order_date") == [("2026-02-01",)]
    assert "not clearly a date" in said(engine.import_problems(pasted(headings + "Acme|01/02/2026|03/02/2026|1")))
    assert "mixed up" in remarks(pasted(headings + "Acme|2026-01-02||1\nAcme|1/13/26||1"), True)


def test_numbers_in_any_style_are_read_right_or_not_at_all():
    rng = random.Random(5)
    for _ in range(150):
        mark, group = rng.choice([(".", ","), (",", "."), (",", " "), (".", "'"), (".", ""), (",", "")])
        sign, decimals = rng.choice(["{}", "€ {}", "{} USD"]), rng.randint(0, 4)
        values = [round(rng.uniform(1, 10 ** rng.randint(1, 7)), decimals) for _ in range(rng.randint(1, 5))]
        texts = [sign.format(f"{v:,.{decimals}f}".translate({44: group, 46: mark})) for v in values]
        read = offer_column("Price", texts, "price")
        assert all(got in (value, text) for got, value, text in zip(read, values, texts, strict=True))
        assert read == values or decimals in (0, 3)


def test_dates_in_any_style_are_read_right_or_not_at_all():
    rng = random.Random(6)
    clear = [
        "%Y-%m-%d",
        "%d.%m.%Y",
        "%d.%m.%y",
        "%d-%b-%y",
        "%B %d, %Y",
        "%Y%m%d",
        "%d %b %Y 14:05",
        "%Y-%m-%dT08:00:00",
    ]
    for _ in range(400):
        style = rng.choice([*clear, "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y 2:05 PM", "%d-%m-%Y"])
        days = [date(2001, 1, 1) + timedelta(rng.randrange(12_000)) for _ in range(rng.randint(1, 4))]
        truth = {day.strftime(style): day.isoformat() for day in days}
        read = read_dates(truth)
        assert read.items() <= truth.items()
        assert read == truth or (style not in clear and all(day.day <= 12 for day in days))


def test_headings_mean_the_same_in_any_case_and_spacing():
    rng = random.Random(7)
    for meaning, texts in lists("headings"):
        for text in (text for text in texts if whole_headings()[folded(text)][0] == meaning):
            written = rng.choice([str.upper, str.title, str.lower])(text).replace(
                " ", rng.choice([" ", "_", "  ", "-"])
            )
            assert read_heading(written + rng.choice(["", ":", " *", "."])).meaning == meaning, written


def test_no_heading_breaks_the_readers():
    rng = random.Random(8)
    parts = ["price", "per", "100", "(", ")", "%", "€", "/", "+", "-", "ab", "k", "weeks", "²", "1,000", " ", "ü", "["]
    for _ in range(2000):
        text = "".join(rng.choices(parts, k=rng.randint(1, 6)))
        assert read_heading(text).per >= 0 and (break_start(text) or 0) >= 0


@pytest.mark.parametrize("text", ["Total price", "Target price", "Price (total)", "Old price", "Valid to"])
def test_other_prices_are_not_the_price(text):
    assert read_heading(text).meaning != "price"


def test_dates_that_a_spreadsheet_provably_mixed_up_are_unknown():
    written = [f"2026-{day:02}-03" if day <= 12 else f"{day}/03/2026" for day in range(1, 29)]
    found = pasted("Supplier|Order date|Qty\n" + "\n".join(f"Acme|{text}|1" for text in written))
    assert rows(found, "history", "order_date") == [(f"2026-03-{day}" if day > 12 else None,) for day in range(1, 29)]
    assert "read as unknown" in remarks(found, True)
