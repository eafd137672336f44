import random

import pytest

from supplier_desk.tables.currencies import currency_in_format
from supplier_desk.tables.numbers import plain, read_number, split_currency
from supplier_desk.tables.periods import possible_orders, read_dates


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234,5", 1234.5), ("1'234.50", 1234.5), ("4,5", 4.5),
        ("0,125", 0.125), ("1.234.567", 1234567), ("7%", 0.07), ("1,125 %", 0.01125), ("1E-3", 0.001), ("−2", -2),
        ("1,23,456", 123456), ("1.234", None), ("1,234", None), ("nan", None), ("inf", None), ("1e999", None),
        ("1,2,3", None), ("-", None), ("12 5", None), ("1_000", None),
    ],
)  # fmt: skip
def test_a_number_is_read_only_where_it_is_beyond_doubt(text, value):
    assert read_number(text, None) == value


def test_the_decimal_mark_settles_doubt():
    assert (read_number("1.234", "."), read_number("1.234", ",")) == (1.234, 1234)


def test_every_number_reads_back_as_it_was_written():
    rng = random.Random(1)
    for _ in range(500):
        value, mark = round(rng.uniform(-1, 1) * 10 ** rng.randint(-6, 10), rng.randint(0, 12)), rng.choice(".,")
        assert read_number(plain(value, mark), mark) == value
        assert read_number(f"{plain(value, mark, 2)}%", mark) == value


def test_currency_signs():
    assert [split_currency(t) for t in ("€ 4,50", "4.5 USD", "-£3", "4")] == [
        ("4,50", "EUR"), ("4.5", "USD"), ("-3", "GBP"), ("4", ""),
    ]  # fmt: skip
    assert [currency_in_format(f) for f in ("#,##0.00 [$€-407]", '"$"0.00', "[$-409]0.00")] == ["EUR", "$", ""]


@pytest.mark.parametrize(
    "ordered",
    [
        ["2", "10"],
        ["30.11.2026", "01.02.2027"],
        ["Dec 2026", "Feb 2027"],
        ["12/2026", "01/2027"],
        ["2026-09", "2026-10"],
    ],
)
def test_periods_are_ordered_as_numbers_or_dates(ordered):
    assert possible_orders(ordered[::-1]) == [ordered]


def test_other_periods_keep_their_order():
    assert possible_orders(["Spring", "Autumn"]) == [["Spring", "Autumn"]]


def test_one_date_settles_the_order_of_its_column():
    assert read_dates(["01/02/2026"]) == {}
    assert read_dates(["01/02/2026", "13/02/2026"])["01/02/2026"] == "2026-02-01"
    assert read_dates(["01/02/2026", "02/13/2026"])["01/02/2026"] == "2026-01-02"
