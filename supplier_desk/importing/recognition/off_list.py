"""Bids that are each a percentage off one common list price."""

from dataclasses import replace

from supplier_desk import wording
from supplier_desk.importing.grid import is_a_percentage
from supplier_desk.importing.layout import LINE_TOTAL, LIST_PRICE, OFF_THE_LIST, OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import is_company
from supplier_desk.importing.recognition.bidders import bidder_name, may_bid
from supplier_desk.importing.recognition.header import Header

_OF_A_DISCOUNT = {"discount", "list", "price", "rate", "offer"}


def bids_off_a_list(header: Header, layout: Layout) -> Layout | None:
    prices = [at for at in layout.positions("price", "items.estimated_price") if header.holds_numbers(at)]
    if len(prices) != 1 or header.supplier or not layout.positions("item"):
        return None
    names, band = {}, ""
    for position, above in enumerate(header.upper):
        band = above or band
        if position != prices[0] and (name := _bidder(header, position, band)):
            names[position] = name
    if len(set(names.values())) != len(names) or len(names) < 2:
        return None
    bids = {at: Role("price", name, written_as=OFF_THE_LIST) for at, name in names.items()}
    unused = dict.fromkeys(layout.positions("discount", LINE_TOTAL), Role(OWN))
    matrix = replace(layout, doubts=(), questions=()).with_roles(unused | bids | {prices[0]: Role(LIST_PRICE)})
    if any(map(is_company, names.values())):
        return matrix
    if not layout.positions("demand.quantity"):
        return None  # a price list with a discount for each kind of customer
    return matrix.asking(
        f'Are {wording.listed(names.values())} suppliers, who each take their share off "{header.texts[prices[0]]}"?',
        min(names),
        Answer("Suppliers' discounts", {}, "offers"),
        Answer("Other figures", {}, "demand"),
    )


def _bidder(header: Header, position: int, band: str) -> str:
    """The name over a column of discounts, whether it stands above their heading, below it or in it."""
    if not header.holds_numbers(position) or not all(0 <= (own or 0) < 100 for own in header.figures(position)):
        return ""
    lower = header.lower[position]
    name = _without_discount(lower) or _without_discount(header.upper[position])
    is_called_so = any("discount" in weigh(text).concepts for text in (band, lower))
    is_percent = "%" in band + lower or any(map(is_a_percentage, header.sample(position)))
    is_titled = any("discount" in weigh(text).concepts for text in header.titles)
    is_a_discount = is_percent and (is_called_so or is_titled)
    return name if is_a_discount and may_bid(name) and (weigh(name).strange_words or is_company(name)) else ""


def _without_discount(text: str) -> str:
    """Acme, from "Acme: discount (%)"."""
    parts = text.replace("(%)", " ").replace("%", " ").split()
    for end in (0, -1):
        while parts and (concepts := weigh(parts[end]).concepts) and concepts <= _OF_A_DISCOUNT:
            parts.pop(end)
    name = bidder_name(" ".join(parts).strip(" :-–"))[0]
    return name if any(map(str.isalpha, name)) else ""
