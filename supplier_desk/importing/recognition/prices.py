"""Which of a list's columns is the price that would be paid, and which are its quantity and total."""

import re
from itertools import product
from operator import mul
from pathlib import Path
from typing import NamedTuple

from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.headings import Heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, hints_at, is_company, says
from supplier_desk.importing.recognition.arithmetic import (
    are_equal,
    discount_kind,
    gives,
    has_decimals,
    is_less_a_discount,
    multiplies,
    products,
)
from supplier_desk.importing.recognition.bidders import unit_ending
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.claims import Claims
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.sender import name_in_title
from supplier_desk.languages import spellings, words
from supplier_desk.tables.units import read_unit

_MOST_UNKNOWN = 12
_NO_PRICE = {"tax", "sale", "other", "total", "time", "quantity", "id"}


class Rivals(NamedTuple):
    """Two columns that may each be the price, with nothing in the file to choose by."""

    taken: int
    other: int


def asking_which_price(header: Header, layout: Layout, rivals: Rivals) -> Layout:
    taken, other = (f'"{header.texts[at]}" ({header.example(at)})' for at in rivals)
    answers = [Answer(header.texts[at], dict.fromkeys(rivals, Role(OWN)) | {at: Role("price")}) for at in rivals]
    return layout.asking(f"Which is the price that you pay: {taken} or {other}?", rivals.taken, *answers)


def choose_price(claims: Claims) -> Rivals | None:
    header, is_history = claims.header, claims.table.name == "history"
    quantity_role, total_role = ("quantity", "value") if is_history else ("demand.quantity", LINE_TOTAL)
    _quantity_that_multiplies(claims, quantity_role, total_role)
    _complete_the_product(claims, quantity_role, total_role)
    _price_that_multiplies(claims, quantity_role, total_role)
    if not claims.positions("price"):
        _price_by_its_unit(claims)
    if (
        not is_history
        and claims.positions("supplier")
        and not (claims.positions("price") or claims.positions(total_role))
    ):
        whole = (at for at in range(len(header.texts)) if says(header.texts[at], "whole_bid"))
        claims.hand_over_first(filter(header.holds_numbers, whole), total_role)
    quantity, totals = claims.first(quantity_role), _by_preference(claims, total_role)
    if quantity is not None and not claims.positions("discount"):
        _discount_by_arithmetic(claims, quantity, totals)
    prices = [at for at in _by_preference(claims, "price") if header.sample(at)]
    is_a_bid = not is_history and bool(
        claims.positions("supplier")
        or header.supplier
        or header.grid.printed
        or any(map(has_legal_form, header.titles))
        or (not header.grid.siblings and is_company(name_in_title(Path(header.grid.file).stem)))
    )
    has_one_figure = not is_history and quantity is None and len(totals) == 1
    is_a_price_list = has_one_figure and (header.speaks_of_prices or _is_a_plain_value(header, totals[0]))
    rivals = None
    if not is_history:
        prices = _with_discounted_price(claims, _with_sale_price(claims, prices))
    if len(prices) > 1 and len({header.texts[at] for at in prices}) > 1:
        price, rivals = _among(claims, prices, quantity, totals)
        claims.hand_over(price, "price")
    elif (is_a_bid or is_a_price_list) and not prices and totals and header.holds_numbers(totals[0]):
        for position in claims.positions("discount"):
            if position < totals[0]:
                claims.drop(position)  # a total that follows it has it taken off
        claims.hand_over(totals.pop(0), "price", FOR_THE_LINE)
    elif is_history and quantity is None and not totals and prices and _is_a_ledger(header, prices[0]):
        claims.hand_over(prices[0], "value")
    if len(totals) > 1:
        claims.hand_over(_total_for(claims, quantity, totals), total_role)
    return rivals


def _is_a_plain_value(header: Header, position: int) -> bool:
    """In Spanish and Portuguese, that is the usual word for a price."""
    return words(header.texts[position]) in ("valor", "importe", "valore", "importo")


def _is_a_ledger(header: Header, price: int) -> bool:
    """Invoiced lines with a cost and no quantity."""
    is_booked = any(
        own.concepts == {"invoice", "id"} or own.meaning in ("order", "order_date") for own in header.headings
    )
    return is_booked and "unit" not in header.headings[price].concepts


def _with_sale_price(claims: Claims, prices: list[int]) -> list[int]:
    """On a supplier's list it is what we pay. Above another price, it is what we sell for."""
    header = claims.header
    for position in claims.unclaimed():
        concepts = header.headings[position].concepts
        if {"sale", "price"} <= concepts <= {"sale", "price", "unit", "net"} and header.holds_numbers(position):
            is_offered = bool(
                claims.positions("supplier") or header.supplier or any(map(has_legal_form, header.titles))
            )
            if is_offered and (not prices or _is_lower(header, position, prices[0])):
                claims.add(position, "price")
                return [position, *prices]
    return prices


def _with_discounted_price(claims: Claims, prices: list[int]) -> list[int]:
    """ "Discount price" could be what comes off, but not if it is most of the other price."""
    header = claims.header
    if prices:
        for position in claims.unclaimed():
            concepts = header.headings[position].concepts - {"unit", "net", "offer"}
            if concepts == {"discount", "price"} and _is_lower(header, position, prices[0]):
                claims.add(position, "price")
                return [position, *prices]
    return prices


def _is_lower(header: Header, one: int, other: int) -> bool:
    pairs = [(a, b) for a, b in zip(header.figures(one), header.figures(other), strict=True) if a and b]
    return any(a < b for a, b in pairs) and all(b / 2 <= a <= b for a, b in pairs)


def preference(heading: Heading, is_agreed_paid: bool = True) -> tuple[bool, ...]:
    """Lower is better. What is paid goes before a list price, and a figure without tax before one with it."""
    is_paid = "net" in heading.concepts or (is_agreed_paid and "agreed" in heading.concepts)
    return (
        heading.is_loose and "net" not in heading.concepts,
        bool(heading.tax) or "list" in heading.concepts,
        not is_paid,
        "pack" in heading.concepts,
    )


def _by_preference(claims: Claims, column: str) -> list[int]:
    def order(position: int) -> tuple[bool, ...]:
        heading = claims.header.headings[position]
        return (
            not claims.header.holds_numbers(position),
            not says(claims.header.texts[position], "taxable"),
            says(claims.header.texts[position], "amount_due") and bool(_of_the_order(claims, column)),
            *preference(heading, is_agreed_paid=claims.table.name != "history"),
            "unit" not in heading.concepts and column == "price",
            "invoice" in heading.concepts,
        )

    return sorted(claims.positions(column), key=order)


def _of_the_order(claims: Claims, column: str) -> list[int]:
    """What was ordered goes before what has been paid of it."""
    return [at for at in claims.positions(column) if "order" in claims.header.headings[at].concepts]


def _quantity_that_multiplies(claims: Claims, quantity_role: str, total_role: str) -> None:
    """Of several quantities, such as pallets and pieces, it is the one that the line totals were worked out with."""
    header, counts = claims.header, claims.positions(quantity_role)
    units = {header.headings[at].unit for at in claims.positions("price")} - {""}
    counts += [at for at in _measures(claims) if counts and unit_ending(header.texts[at]) in units]
    if len(counts) < 2 or claims.table.name == "history":
        return
    sums = list(product(claims.positions("price"), (*claims.positions(total_role), *claims.positions("price"))))
    fitting = [at for at in counts if any(multiplies(header, at, price, total) for price, total in sums)]
    if fitting:
        best = min(fitting, key=lambda at: header.share(at, lambda text: figure(text) is None))
        claims.hand_over(best, quantity_role)


def _complete_the_product(claims: Claims, quantity_role: str, total_role: str) -> None:
    """Quantity times price is the total. Whichever of the three the headings lack, or mistake, follows from that."""
    header = claims.header
    prices, totals, quantity = claims.positions("price"), claims.positions(total_role), claims.first(quantity_role)
    plain = {"unit", "price", "total", "id", "item", "net", "offer", "rate", "order", "quantity", "list", "due"}
    unknown = [
        at
        for at in claims.unclaimed()
        if at not in (*prices, *totals) and header.holds_numbers(at) and header.headings[at].concepts <= plain
    ][:_MOST_UNKNOWN]
    if quantity is None and prices:
        counts = [*unknown, *totals, *(_measures(claims) if totals else ())]
        found = [(at, total) for total in (*totals, *prices, *unknown) for at in counts for price in prices
                 if multiplies(header, at, price, total)]  # fmt: skip
        if len({at for at, _ in found}) == 1:
            claims.hand_over(quantity := found[0][0], quantity_role)
    elif quantity is None and (whole := products(header, unknown, totals)):
        claims.hand_over(quantity := whole[0][0], quantity_role)
    if quantity is None:
        return
    if not totals:
        for position in claims.unclaimed():
            concepts = header.headings[position].concepts
            is_discounted = "total" in concepts and not concepts.isdisjoint(("discount", "net"))
            if is_discounted and any(is_less_a_discount(header, quantity, price, position) for price in prices):
                claims.hand_over(position, total_role)
                return
    is_confirmed = any(multiplies(header, quantity, price, total) for price in prices for total in totals)
    for total in (*prices, *totals, *(() if is_confirmed or (totals and not prices) else unknown)):
        factors = [at for at in (*prices, *unknown, *totals) if multiplies(header, quantity, at, total)]
        is_per_unit = total in prices and "unit" in header.headings[total].concepts
        if not factors or is_per_unit or (total in unknown and factors[0] not in prices):
            continue
        if total not in totals:
            claims.drop(total)
            claims.add(total, total_role)
        if not claims.positions("price"):
            claims.hand_over(factors[0], "price")


def _measures(claims: Claims) -> list[int]:
    """A weight, an area or a number of months."""
    header = claims.header
    figures = list(filter(header.holds_numbers, claims.unclaimed()))[:_MOST_UNKNOWN]
    return [at for at in figures if unit_ending(header.texts[at]) or read_unit(header.texts[at]).measures]


def _price_that_multiplies(claims: Claims, quantity_role: str, total_role: str) -> None:
    """Where no price leads to the totals, a column that does is the price, whatever its heading."""
    header, prices, totals = claims.header, claims.positions("price"), claims.positions(total_role)
    quantity = claims.first(quantity_role)
    if quantity is None or not totals or claims.positions("discount") or claims.table.name == "history":
        return
    if any(gives(header, total, mul, quantity, price) for price in prices for total in totals):
        return
    for position in list(filter(header.holds_numbers, claims.unclaimed()))[:_MOST_UNKNOWN]:
        heading = header.headings[position]
        is_paid = not (heading.tax or heading.concepts & _NO_PRICE or hints_at(heading.rest, "landed"))
        is_below = all(_is_never_above(header, position, price) for price in prices)
        if is_paid and is_below and position not in totals and multiplies(header, quantity, position, totals[0]):
            claims.hand_over(position, "price")
            return


def _is_never_above(header: Header, one: int, other: int) -> bool:
    return all(a <= b for a, b in zip(header.figures(one), header.figures(other), strict=True) if a and b)


def _discount_by_arithmetic(claims: Claims, quantity: int, totals: list[int]) -> None:
    """Whatever it is headed, a column is the discount if it leads from the price to the total."""
    header, prices = claims.header, claims.positions("price")
    if len(prices) != 1 or not totals or any(multiplies(header, quantity, prices[0], total) for total in totals):
        return
    free = (at for at in (*claims.unclaimed(), *claims.positions("items.description")) if at not in totals)
    for position in list(filter(header.holds_numbers, free))[:_MOST_UNKNOWN]:
        if "tax" not in header.headings[position].concepts and discount_kind(
            header, quantity, prices[0], position, totals
        ):
            claims.hand_over(position, "discount")
            return


def _price_by_its_unit(claims: Claims) -> None:
    """Under "EUR", "Each", "Net" or "excl. VAT" alone."""
    header = claims.header
    for position in filter(header.holds_numbers, claims.unclaimed()):
        heading = header.headings[position]
        is_each = heading.concepts == {"unit"} and not heading.is_loose and has_decimals(header, position)
        is_a_tax_note = bool(header.texts[position]) and not heading.rest and not heading.is_only_a_unit
        is_net = words(heading.rest) in spellings("words", "net") and claims.table.name == "offers"
        if is_each or is_a_tax_note or is_net or (heading.is_only_a_unit and heading.currency):
            claims.hand_over(position, "price")
            return


def _among(claims: Claims, prices: list[int], quantity: int | None, totals: list[int]) -> tuple[int, Rivals | None]:
    header, prices = claims.header, _later_year_first(claims.header, prices)
    best = prices[0]
    discount = claims.first("discount")
    if quantity is not None and totals:
        adding_up = [at for at in prices if multiplies(header, quantity, at, totals[0])]
        if not adding_up and gives(header, totals[0], mul, quantity, best):
            adding_up = [best]  # quantities of 1 prove nothing, but leave no reason to prefer a list price
        if not adding_up and discount is not None:
            adding_up = [at for at in prices if discount_kind(header, quantity, at, discount, totals)]
        if adding_up and not (header.headings[adding_up[0]].tax and not header.headings[best].tax):
            best = adding_up[0]
            prices = [best, *(at for at in prices if "agreed" in header.headings[at].concepts and at != best)]
    if discount is not None and _is_already_off(header, best, discount, prices):
        claims.drop(discount)
        return best, None
    others = [at for at in prices if at != best and _is_a_rival(header, best, at, claims.table.name == "history")]
    return best, Rivals(best, others[0]) if others else None


def _later_year_first(header: Header, prices: list[int]) -> list[int]:
    """Of "Price 2026" and "Price 2027" alone, the former is likely the old one."""
    years = [re.search(r"20\d\d", header.texts[at]) for at in prices]
    return prices[::-1] if len(years) == 2 and years[0] and years[1] and years[0][0] < years[1][0] else prices


def _is_already_off(header: Header, price: int, discount: int, prices: list[int]) -> bool:
    """Whether another price, less the discount, comes to this one."""
    for other in prices:
        rows = zip(*map(header.figures, (other, discount, price)), strict=True)
        fits = [
            any(
                abs(net - paid) <= 0.011 + 0.002 * paid
                for net in (full * (1 - off), full * (1 - off / 100), full - off)
            )
            for full, off, paid in rows
            if full and off and paid
        ]
        if other != price and fits and 2 * sum(fits) > len(fits):
            return True
    return False


def _is_a_rival(header: Header, taken: int, other: int, is_history: bool) -> bool:
    first, second = header.headings[taken], header.headings[other]
    if are_equal(header, taken, other) or not header.holds_numbers(other):
        return False
    # The same price in another guise: with tax, in other money, or for a pack.
    if (first.tax, first.currency, first.per, first.unit) != (second.tax, second.currency, second.per, second.unit):
        return False
    is_what_it_cost = says(header.texts[other], "cost") and not says(header.texts[taken], "cost")
    is_likely = not second.is_loose or _is_lower(header, other, taken) or (is_what_it_cost and is_history)
    if second.concepts & {"list", "pack"} or not is_likely:
        return False
    return "net" not in first.concepts or "net" in second.concepts


def _total_for(claims: Claims, quantity: int | None, totals: list[int]) -> int:
    header, price, discount = claims.header, claims.first("price"), claims.first("discount")
    if quantity is None or price is None:
        return totals[0]
    discounted = [
        at for at in totals if discount is not None and discount_kind(header, quantity, price, discount, [at])
    ]
    return next(iter([*discounted, *(at for at in totals if multiplies(header, quantity, price, at)), *totals]))
