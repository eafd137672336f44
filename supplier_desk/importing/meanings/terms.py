"""The terms of a quote, read from a line of text such as "Freight 25 per order, free from 500"."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from supplier_desk.importing.grid import Percent
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import UNKNOWN_RATE, read_heading
from supplier_desk.importing.meanings.measures import (
    amount_and_unit,
    days_in_unit,
    duration_in,
    lead_time_in,
    net_days_in,
    payment_days_in,
    price_basis,
)
from supplier_desk.importing.meanings.vocabulary import has_legal_form, says
from supplier_desk.languages import any_of, finder, lists, spellings, unaccented, words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.currencies import currency_spelt_out, find_currency
from supplier_desk.tables.numbers import Money, plain, read_number, readings
from supplier_desk.tables.periods import DAY_FIRST, MONTH_FIRST, read_dates

_ABBREVIATION = r"(?<!\b[A-Za-z]{2})(?<!\b[A-Za-z]{3})(?<!\b[A-Za-z]{4})(?<!\b[A-Za-z])"
_MONTH = r"(?i:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_BETWEEN_CLAUSES = re.compile(
    rf"[;；。，\n*•]|, (?=\D)(?![\d ]*$)|, (?=\d+ ?%)|"
    rf"(?:{_ABBREVIATION}|(?<=[A-Z]{{3}})|(?<=days)|(?<=Tage))\. (?!{_MONTH})(?=[A-Z])"
)
PERCENTAGE = re.compile(r"(\d+(?:[.,]\d+)?) ?%")
_AMOUNT = re.compile(r"(?<![\d.,/-])(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*)(?![\d/]|-\d)")
_DATE = re.compile(
    r"\d{4}[-/.年]\d\d?[-/.月]\d\d?|\d\d?([-/.]) ?\d\d?\1 ?\d{2,4}|"
    r"\d\d?(?:st|nd|rd|th|er|\.)?[ -](?:de |of )?[^\W\d_]{3,}\.?,?[ -](?:de )?\d{4}|"
    r"[^\W\d_]{3,}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}"
)
_TELEPHONE = re.compile(
    r"(?<![\d.,])(?<!\d )0\d[\d ()/-]*|\+\d[\d ()./-]{7,}|\d{8,}(?![.,]\d)|"
    r"(?i:\b(?:t[eé]l|phone|fax|mob)\w*)\W+[\d ()./-]+"
)
_MOST_STRANGE_WORDS = 3
_LONGEST_CLAUSE, _LONGEST_LABEL, _WORDS_ABOUT_DUTY = 250, 60, 12


class Rebate(NamedTuple):
    """A discount on the whole quote."""

    rate: float
    from_spend: float = 0.0
    only_if_all: bool = False
    text: str = ""


@dataclass
class Terms:
    values: dict[str, Raw] = field(default_factory=dict)
    """By the column of Offers or Suppliers. Others follow from date, valid_days, tax_rate and amount_off."""
    rebates: list[Rebate] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """Clauses that bear on the cost, and could not be made into a term."""

    def __bool__(self) -> bool:
        return bool(self.values or self.rebates or self.unread)


class _Clause:
    def __init__(self, text: str, date_order: str) -> None:
        self.text, self._plain, self._date_order = text, unaccented(text), date_order

    def has(self, *keys: str) -> bool:
        return bool(finder("terms", *keys).search(self._plain))

    @property
    def strange_words(self) -> int:
        """Those that are no words of a term."""
        return len(re.findall(r"[a-z]{3,}", _term_words().sub(" ", self._plain)))

    @property
    def rate(self) -> float | None:
        return next(iter(percentages_in(self.text)), None)

    @property
    def amounts(self) -> list[Raw]:
        """Sums of money: all numbers but rates, dates, telephone numbers and those with a unit."""
        text, currency = PERCENTAGE.sub(" ", _DATE.sub(" ", self.text)), find_currency(self.text)[0]
        text = text if currency else _TELEPHONE.sub(" ", text)
        found: list[Raw] = []
        for number in _AMOUNT.finditer(text):
            following = re.match(r" ?[^\W\d_]{2,}", text[number.end() :])
            if following and (duration_in(text[number.start() :][:30]) or amount_and_unit(number[0] + following[0])[1]):
                continue
            # No freight or threshold has three decimals, so 1.000 is a thousand.
            if values := [value for value in readings(number[0]) if value is not None]:
                found.append(Money(max(values), currency) if currency else max(values))
        return found

    @property
    def last_date(self) -> str:
        """Where day and month could be either way, the earlier date is the safe one."""
        for text in reversed([found[0] for found in _DATE.finditer(self.text)]):
            orders = [self._date_order] if self._date_order else [DAY_FIRST, MONTH_FIRST]
            if days := [day for order in orders for day in read_dates([text], order).values()]:
                return min(days)
        return ""


def percentages_in(text: str) -> list[float]:
    """As fractions."""
    return [round(float(percent.replace(",", ".")) / 100, 12) for percent in PERCENTAGE.findall(text)]


def amount_of(cell: Raw) -> float:
    if isinstance(cell, Money):
        return cell.amount
    return cell if isinstance(cell, float) else 0.0


def read_terms(cells: Sequence[Raw], date_order: str = "") -> Terms:
    """From the filled cells of one row, in their order."""
    terms, is_about_freight = Terms(), False
    cells = _with_the_labels_unit(cells)
    for text in _clauses(cells):
        clause = _Clause(text, date_order)
        if says(text, "total") and not clause.has("discount", "valid", "payment", "free"):
            continue
        if has_legal_form(re.split(r"[,:]? \d", text)[0]) and not find_currency(text)[0]:
            continue  # "Acme Transport Ltd, 12 Mill Lane"
        is_about_freight = clause.has("freight") or (is_about_freight and clause.has("free", "below"))
        if is_about_freight or (clause.has("delivery", "free") and clause.amounts and not _is_an_instalment(clause)):
            _freight(clause, terms)
        for read in _READERS:
            read(clause, terms)
    for cell in cells:
        if isinstance(cell, str) and (days := net_days_in(cell)) is not None and len(cell) < _LONGEST_CLAUSE:
            terms.values["payment_days"] = days
    return terms


def _with_the_labels_unit(cells: Sequence[Raw]) -> Sequence[Raw]:
    """Beside "Lead time (weeks)" or "Discount %", a bare number is written out as the label means it."""
    if len(cells) != 2 or not isinstance(cells[0], str) or isinstance(cells[1], Percent | Money):
        return cells
    label, value = read_heading(cells[0]), read_number(as_text(cells[1]), ".")
    if value is None or "%" in as_text(cells[1]) or PERCENTAGE.search(cells[0]):
        return cells
    is_time = label.meaning in ("lead_time", "payment_days") or label.scale in (7, 30) or "time" in label.concepts
    if is_time:
        return [label.rest, f"{plain(round(value * label.scale, 1))} days"]
    is_rate = label.meaning in ("discount", "duty_rate", "tax") and (label.is_percent or 0 < value < 1)
    return [label.rest, Percent(value / 100 if value >= 1 else value)] if is_rate else cells


def _clauses(cells: Sequence[Raw]) -> Iterator[str]:
    """A label goes with the cells that follow it."""
    line = ""
    for cell in cells:
        text = f"{plain(cell, shift=2)}%" if isinstance(cell, Percent) else as_text(cell)
        text = f"{abs(cell):.2f}".removesuffix(".00") if type(cell) is float else text
        text = re.sub(r"^[-−(](?=\W?\d)", "", text)  # a discount is written with a minus
        is_value = line.endswith(":") or not any(map(str.isalpha, text)) or isinstance(cell, Money)
        is_value |= words(text) in spellings("terms", "including", "excluding")
        follows_label = ":" not in text and not re.search(r"[\d:]", line.rpartition(";")[2])
        line += f"{' ' if is_value or follows_label else ';'}{text}"
    parts = (part.strip() for part in _BETWEEN_CLAUSES.split(line))
    return (part for part in parts if 0 < len(part) < _LONGEST_CLAUSE)


def _is_an_instalment(clause: _Clause) -> bool:
    """Such as "On delivery 50% 90.00"."""
    return clause.has("payment", "at_once") or (clause.rate is not None and not clause.has("free", "tax"))


def _freight(clause: _Clause, terms: Terms) -> None:
    amounts = sorted(clause.amounts, key=amount_of)
    _, per, unit = price_basis(_AMOUNT.sub("", clause.text))
    is_threshold = clause.has("from", "below")
    if clause.has("free") and amounts and (is_threshold or clause.has("minimum_order")):
        terms.values["free_freight_from"] = amounts.pop()
        if amounts:
            terms.values["order_cost"] = amounts[0]
    elif clause.has("below") and len(amounts) == 2:
        terms.values |= {"order_cost": amounts[0], "free_freight_from": amounts[1]}
    elif clause.has("freight", "delivery") and not clause.has("minimum_order", "prices") and amounts:
        has_cents = amount_of(amounts[-1]) % 1 > 0 or bool(re.search(r"\d[.,]00$", clause.text))
        # A bare number is no charge in "Department of Transportation, page 2".
        is_about_freight = clause.has("freight") and clause.strange_words < _MOST_STRANGE_WORDS
        is_money = isinstance(amounts[-1], Money) or is_about_freight or has_cents
        is_plain = not (per or unit or is_threshold) and len({amount_of(amount) for amount in amounts} - {1.0}) < 2
        if is_money and is_plain:
            if amount_of(amounts[-1]):
                terms.values["order_cost"] = amounts[-1]
        elif is_money or (is_term_label(clause.text) and duration_in(clause.text) is None):
            terms.unread.append(clause.text)
    elif clause.has("freight") and not clause.has("tax") and (clause.rate or clause.has("excluding")):
        terms.unread.append(clause.text)


def _minimum(clause: _Clause, terms: Terms) -> None:
    is_minimum = clause.has("minimum_order") and not clause.has("free")
    if is_minimum and len(amounts := clause.amounts) == 1 and "quantity" not in weigh(clause.text).concepts:
        terms.values["min_order_value"] = amounts[0]


def _discount(clause: _Clause, terms: Terms) -> None:
    if not clause.has("discount") or clause.has("early_payment", "already", "payment"):
        return
    amounts, is_bundle = clause.amounts, clause.has("bundle") or (clause.has("all_items") and clause.has("if"))
    start = amount_of(amounts[0]) if amounts and clause.has("from") else 0.0
    has_condition = clause.has("if", "from", "below", "valid") or bool(clause.last_date)
    if clause.rate and clause.rate < 1 and (start or is_bundle or not has_condition):
        terms.rebates.append(Rebate(clause.rate, start, is_bundle, clause.text))
    elif not has_condition and not clause.rate and len(amounts) == 1 and is_term_label(clause.text):
        if amount_of(amounts[0]):
            terms.values["amount_off"] = amount_of(amounts[0])
    elif clause.rate or any(map(amount_of, amounts)):
        terms.unread.append(clause.text)


def _surcharge(clause: _Clause, terms: Terms) -> None:
    is_said = says(clause.text, "surcharge", "once") and not clause.has("freight", "payment", "free", "including")
    is_scaled = clause.has("prices") and read_heading(clause.text).scale >= 1000
    if is_scaled or (
        is_said and len(clause.text) < _LONGEST_LABEL and (clause.rate or any(map(amount_of, clause.amounts)))
    ):
        terms.unread.append(clause.text)


def _tax(clause: _Clause, terms: Terms) -> None:
    if clause.has("tax", "with_tax") and clause.rate and not clause.has("discount", "duty"):
        terms.values["tax_rate"] = clause.rate
    is_included = clause.has("with_tax") or (clause.has("tax") and clause.has("including"))
    is_about_prices = clause.has("prices") or not (clause.amounts or clause.has("freight"))
    if is_included and is_about_prices and not clause.has("excluding", "without_tax"):
        terms.values["tax_included"] = terms.values.get("tax_rate", UNKNOWN_RATE)


def _duty(clause: _Clause, terms: Terms) -> None:
    is_paid = clause.has("including") and not clause.has("excluding")
    if clause.has("duty") and clause.rate and not is_paid and len(words(clause.text).split()) < _WORDS_ABOUT_DUTY:
        terms.values["duty_rate"] = clause.rate


def _dates(clause: _Clause, terms: Terms) -> None:
    day = clause.last_date
    if clause.has("valid"):
        is_start = len(_DATE.findall(clause.text)) == 1 and clause.has("since")
        if (days := duration_in(_DATE.sub(" ", clause.text))) is not None:
            terms.values["valid_days"] = days
        elif day and not is_start:
            terms.values["valid_until"] = day
    elif day and not weigh(_DATE.sub("", clause.text)).concepts - {"date", "issue", "offer", "id"}:
        terms.values["date"] = day


def _times(clause: _Clause, terms: Terms) -> None:
    if clause.has("valid"):
        return
    if clause.has("payment", "net") and not clause.has("lead_time"):
        days = payment_days_in(clause.text) if clause.has("payment") else duration_in(clause.text)
        if days is not None and net_days_in(clause.text) is None:
            terms.values["payment_days"] = max(days, amount_of(terms.values.get("payment_days", 0.0)))
    elif clause.has("lead_time", "delivery"):
        days = lead_time_in(clause.text) or lead_time_in(clause.text.partition(":")[2].strip())
        if days is not None:
            terms.values["lead_time"] = days


def _prices(clause: _Clause, terms: Terms) -> None:
    currency, sign = find_currency(clause.text)
    if not currency.isalpha() and clause.has("prices") and re.search(r"(?i)\b(in|en|em|currency)\b", clause.text):
        currency = currency_spelt_out(clause.text) or currency
    others = find_currency(clause.text.replace(sign, " "))[0] if sign else ""
    is_of_the_prices = clause.has("prices") or clause.text == sign
    has_a_rival = others.isalpha() and others != currency
    if currency and is_of_the_prices and not has_a_rival and not clause.has("freight", "minimum_order", "free"):
        terms.values["currency"] = currency
    if clause.has("prices") and not clause.has("freight", "valid") and duration_in(clause.text) is None:
        _, per, unit = price_basis(re.sub(r"\.$|,.*|/| (in|en|em) .*", "", clause.text))
        if per in (10, 100, 1000):
            terms.values["price_per"] = per
        if unit and per in (0, 1, 10, 100, 1000) and not days_in_unit(unit):
            terms.values["unit"] = unit


_READERS: tuple[Callable[[_Clause, Terms], None], ...] = (
    _minimum,
    _discount,
    _surcharge,
    _tax,
    _duty,
    _dates,
    _times,
    _prices,
)
_LABELS = ("freight", "delivery", "discount", "tax", "duty", "payment", "valid", "lead_time", "minimum_order")


@cache
def _term_words() -> re.Pattern[str]:
    keys = dict.fromkeys(key for key, _ in lists("terms") if key not in ("of_freight", "destination"))
    return re.compile(rf"(?<![a-z]){any_of('terms', *keys)}(?![a-z])|\d+")


def mentions_a_term(text: str) -> bool:
    return len(text) <= _LONGEST_LABEL and bool(finder("terms", *_LABELS).search(unaccented(text)))


def is_term_label(text: str) -> bool:
    """Whether it names a charge or a term, as "Shipping and handling" does and "Shipping box" does not."""
    plain_text = unaccented(text.replace(find_currency(text)[1] or "\0", " "))
    if not mentions_a_term(plain_text):
        return False
    whither = rf"{any_of('terms', 'freight', 'delivery')} (?:{any_of('terms', 'destination')}|[-–]) "
    if re.match(whither, plain_text):
        return True
    if finder("terms", "freight", "delivery").search(plain_text):
        plain_text = finder("terms", "of_freight").sub(" ", plain_text)
    rest = weigh(
        re.sub(
            r"^\w[.)] |\b(at|less|special|overall|bulk|volume|charges?|fees?)\b",
            " ",
            _term_words().sub(" ", plain_text),
        )
    )
    return not rest.strange_words and rest.concepts <= {"price", "total", "rate", "time", "terms", "estimate", "tax"}
