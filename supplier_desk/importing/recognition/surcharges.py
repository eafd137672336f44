"""Columns that come on top of a price, such as labour, tooling or a surcharge. Totals prove them, or the user says."""

from collections.abc import Iterator, Mapping
from itertools import combinations, product
from typing import NamedTuple

from supplier_desk.importing.grid import is_a_percentage
from supplier_desk.importing.layout import (
    FACTOR,
    FOR_THE_LINE,
    LINE_TOTAL,
    PER_UNIT,
    PERCENT,
    SURCHARGE,
    Answer,
    Layout,
    Role,
)
from supplier_desk.importing.meanings.headings import Heading, read_heading
from supplier_desk.importing.meanings.vocabulary import hints_at, says
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.bidders import moves_with
from supplier_desk.importing.recognition.cell_figures import rate_in
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.prices import Rivals, asking_which_price

_MOST_CANDIDATES, _MOST_PARTS, _MOST_ROWS = 6, 3, 30
_LEAST_SHARE = 0.9
_NOT_PAID = {"tax", "sale", "past", "estimate", "list", "discount", "id", "time", "date", "quantity"}
_LABELS = {
    PER_UNIT: "Yes, for each unit",
    FOR_THE_LINE: "Yes, once for the line",
    PERCENT: "Yes, as a percentage",
    FACTOR: "Yes, multiply by it",
}


class _Sum(NamedTuple):
    """A column that may hold a price with all its parts: for the line's quantity, or else for one unit."""

    position: int
    quantity: int | None = None


def with_surcharges(header: Header, layout: Layout) -> Layout:
    prices = [at for at in layout.positions("price") if _is_a_plain_price(layout.roles[at])]
    if not (layout.bidders or len(prices) == 1):
        return layout
    offers = [_Offer(header, layout, price) for price in prices]
    open_ones: dict[str, dict[int, _Offer]] = {}
    for offer in offers:
        proven = offer.proven_parts()
        layout = layout.with_roles({at: offer.role(way) for at, way in proven.items()})
        if not proven:
            for position in offer.worded:
                open_ones.setdefault(offer.text(position), {})[position] = offer
    for text, columns in open_ones.items():
        layout = _asking_if_on_top(layout, text, columns)
    return _asking_if_landed(header, layout, prices[0]) if prices and not layout.bidders else layout


def _is_a_plain_price(role: Role) -> bool:
    return role.written_as != FOR_THE_LINE and role.from_quantity is None and not (role.item or role.period)


class _Offer:
    """One column of prices, with the figures beside it that have no role."""

    def __init__(self, header: Header, layout: Layout, price: int) -> None:
        self._header, self._layout, self._price = header, layout, price
        self._bidder = layout.roles[price].supplier
        is_for_joint_lots = bool(layout.positions("production_rate", "capacity_hours"))
        free = [*layout.unread_beside(price), *([] if is_for_joint_lots else layout.positions("setup_cost"))]
        self._figures = [at for at in free if header.holds_numbers(at) or self._is_a_rate(at)]
        self._figures = [at for at in self._figures if any(self._values(at))]

    def text(self, position: int) -> str:
        return self._layout.heading_under(self._bidder, position)

    def role(self, way: str) -> Role:
        return Role(SURCHARGE, self._bidder, written_as=way)

    @property
    def worded(self) -> list[int]:
        """Those whose headings say that they are charges."""
        keys = ("surcharge", "once", "price_part", *(("multiplier",) if self._is_off_a_list else ()))
        named = [at for at in self._figures if hints_at(self.text(at), *keys) or "duty" in self._heading(at).concepts]
        money = [at for at in named if not says(self.text(at), "hours")]
        return [at for at in money if not self._heading(at).concepts & _NOT_PAID and not self._is_a_sum(at)]

    def ways(self, position: int) -> list[str]:
        """How it may count, the likeliest first."""
        text = self.text(position)
        if hints_at(text, "multiplier"):
            return [FACTOR]
        if self._is_a_rate(position):
            return [PERCENT]
        rows = zip(self._values(position), self._values(self._price), strict=True)
        is_large = any(price and charge > price for charge, price in rows)
        is_each = self._heading(position).per or "unit" in self._heading(position).concepts
        is_once = not is_each and (is_large or hints_at(text, "once"))
        return [FOR_THE_LINE, PER_UNIT] if is_once else [PER_UNIT, FOR_THE_LINE]

    def is_likely_paid(self, position: int) -> bool:
        """Labour and markup may be the buyer's own, and a charge that the totals leave out is in the price."""
        is_in_the_price = any(self._gives(total, {}) for total in self._sums() if total.quantity is not None)
        text = self.text(position)
        return hints_at(text, "once") or not (is_in_the_price or hints_at(text, "price_part"))

    def proven_parts(self) -> dict[int, str]:
        """The fewest columns that lead from the price to a total, and how each counts."""
        sums = [total for total in self._sums() if not self._gives(total, {})]
        candidates = [*self.worded, *filter(self._may_be_a_charge, self._figures)] if sums else []
        candidates = list(dict.fromkeys(candidates))[:_MOST_CANDIDATES]
        for count in range(1, _MOST_PARTS + 1):
            for positions in combinations(candidates, count):
                for ways in product(*map(self.ways, positions)):
                    parts = dict(zip(positions, ways, strict=True))
                    if any(total.position not in parts and self._gives(total, parts) for total in sums):
                        return parts
        return {}

    def _sums(self) -> Iterator[_Sum]:
        total, quantity = (self._layout.beside(self._price, name) for name in (LINE_TOTAL, "demand.quantity"))
        if total is not None:
            yield _Sum(total, quantity)
        yield from (_Sum(at) for at in self._figures if self._is_a_sum(at))

    def _gives(self, total: _Sum, parts: Mapping[int, str]) -> bool:
        freight = self._layout.beside(self._price, "freight")
        ones = [1.0] * _MOST_ROWS
        counts = ones if total.quantity is None else self._values(total.quantity)
        fits = []
        for row, (price, stated) in enumerate(
            zip(self._values(self._price), self._values(total.position), strict=True)
        ):
            charges = [(way, self._values(at)[row]) for at, way in parts.items()]
            if price and stated and counts[row]:
                each = with_charges(price, charges) + (0.0 if freight is None else self._values(freight)[row])
                once = sum(charge for way, charge in charges if way == FOR_THE_LINE)
                fits.append(is_close(counts[row] * each + once, stated))
        return bool(fits) and sum(fits) >= _LEAST_SHARE * len(fits)

    def _values(self, position: int) -> list[float]:
        if self._is_a_rate(position):
            return list(map(rate_in, self._header.cells(position)[:_MOST_ROWS]))
        return [value or 0.0 for value in self._header.figures(position)[:_MOST_ROWS]]

    def _heading(self, position: int) -> Heading:
        return read_heading(self.text(position))

    def _is_a_rate(self, position: int) -> bool:
        return self._heading(position).is_percent or any(map(is_a_percentage, self._header.sample(position)[:1]))

    @property
    def _is_off_a_list(self) -> bool:
        return "list" in self._heading(self._price).concepts

    def _is_a_sum(self, position: int) -> bool:
        heading = self._heading(position)
        is_said = hints_at(self.text(position), "landed") or bool(heading.concepts & {"total", "net"})
        return is_said and not (heading.tax or heading.concepts & _NOT_PAID)

    def _may_be_a_charge(self, position: int) -> bool:
        """Under a heading that we do not know, a steady share of the amount is more likely a tax."""
        concepts = self._heading(position).concepts
        if self._is_a_rate(position) or self._is_a_sum(position) or not concepts <= {"price", "unit", "item", "rate"}:
            return False
        bases = [self._price, *(total.position for total in self._sums())]
        pairs = (zip(self._values(position), self._values(at), strict=True) for at in bases)
        return all(len({round(charge / base, 2) for charge, base in own if charge and base}) > 1 for own in pairs)


def with_charges(price: float, charges: list[tuple[str, float]]) -> float:
    """For one unit. Each charge comes with the way in which it counts."""
    for way, charge in charges:
        if way == FACTOR:
            price *= charge or 1.0
    price *= 1 + sum(charge for way, charge in charges if way == PERCENT)
    return price + sum(charge for way, charge in charges if way not in (FACTOR, PERCENT, FOR_THE_LINE))


def _asking_if_on_top(layout: Layout, text: str, columns: Mapping[int, _Offer]) -> Layout:
    first, offer = next(iter(columns.items()))
    paid = [Answer(_LABELS[way], {at: own.role(way) for at, own in columns.items()}) for way in offer.ways(first)]
    unpaid = Answer("No", {at: layout.roles[at] for at in columns})
    answers = [*paid, unpaid] if offer.is_likely_paid(first) else [unpaid, *paid]
    return layout.asking(f'Does "{text}" change the price that you pay?', first, *answers)


def _asking_if_landed(header: Header, layout: Layout, price: int) -> Layout:
    """A delivered price beside the price, with nothing in the sheet that leads from one to the other."""
    if layout.positions(SURCHARGE, "freight", "duty_rate", "discount", "fixed_cost", "suppliers.order_cost"):
        return layout
    is_asked = any(question.position == price for question in layout.questions)
    if is_asked or any(len(set(header.sample(at))) > 1 for at in layout.positions("currency")):
        return layout
    for position in layout.unread_beside(price):
        is_a_price = "price" in header.headings[position].concepts and hints_at(header.texts[position], "landed")
        if is_a_price and moves_with(header, price, position) and header.figures(price) != header.figures(position):
            return asking_which_price(header, layout, Rivals(position, price))
    return layout
