"""A comparable price in words, step by step from what the supplier wrote."""

from supplier_desk import wording
from supplier_desk.exhibits import Style
from supplier_desk.tables.costs import UNIT_COSTS, Basis
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.pricing import AT_A_BREAK
from supplier_desk.tables.records import Record, offer_key
from supplier_desk.tables.units import PIECE, read_unit


def quoted_price(data: Dataset, offer: Record, price: float | None = None) -> str:
    """'5.28 EUR a box of 50'. `price` is a price break's, in place of the offer's."""
    amount = Style.PRICE.show(offer.number("price") if price is None else price)
    unit = offer.text("unit") or ("pack" if "unit_size" in offer.cells else data.unit(offer.key("item")))
    if (size := offer.get("unit_size")) and read_unit(unit).holds != size:
        unit += f" of {wording.number(size)}"
    count = offer.number("price_per", 1)
    basis = _each(unit) if count == 1 else f"for {wording.number(count)} {unit or 'units'}"
    return " ".join(filter(None, (amount, data.currency(offer).upper() or data.home_currency, basis)))


def derivation(data: Dataset, offer: Record, quantity: float = 0.0) -> str:
    """'5.28 EUR a box of 50, less 5%, plus 4% duty = 0.1043 a piece', at the break that a quantity reaches."""
    if offer.get("price") is None or "item" not in offer.cells:
        return ""
    if data.conversion(offer) is None or not data.has_rate(offer):
        lacking = "unit size" if data.has_rate(offer) else "exchange rate"
        return f"{quoted_price(data, offer)}. It cannot be compared without its {lacking}."
    pricing, steps, price = data.pricing(offer), [quoted_price(data, offer)], data.pricing(offer).price
    for (start, net), (written_start, written) in zip(
        pricing.breaks, data.breaks.get(offer_key(offer), ()), strict=True
    ):
        if start <= quantity + AT_A_BREAK:
            which = "for those beyond" if pricing.is_incremental else "from"
            steps, price = [f"{quoted_price(data, offer, written)} {which} {wording.number(written_start)}"], net
    if discount := data.offer_figure(offer, "discount"):
        steps.append(f"less {wording.percent(discount)}")
    if tax := data.offer_figure(offer, "tax_included"):
        steps.append(f"without {wording.percent(tax)} tax")
    if pricing.rate != 1:
        steps.append(f"at an exchange rate of {wording.number(pricing.rate, 6)}")
    charges = pricing.charges(1, price, UNIT_COSTS)
    for cost in sorted(charges, key=lambda cost: cost.basis is not Basis.GOODS):
        amount = wording.percent(pricing.costs[cost]) if cost.basis is Basis.GOODS else Style.PRICE.show(charges[cost])
        steps.append(f"plus {amount} {cost.label.lower()}")
    if is_as_quoted(data, offer):
        return steps[0]
    home = f" {data.home_currency}" if pricing.rate != 1 and data.home_currency else ""
    landed = Style.PRICE.show(price + sum(charges.values()))
    return f"{', '.join(steps)} = {landed}{home} {_each(data.unit(offer.key('item')))}"


def is_as_quoted(data: Dataset, offer: Record) -> bool:
    return data.pricing(offer).landed == offer.number("price")


def _each(unit: str) -> str:
    known = read_unit(unit)
    if not unit:
        return "a unit"
    if known.measures[:1] == (PIECE,) and known.holds == 1 and not known.package:
        return "a piece"
    if unit[0].isdigit():
        return f"for {unit}"
    return f"an {unit}" if unit[0] in "aeiou" else f"a {unit}"
