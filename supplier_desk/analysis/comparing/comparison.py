"""Each item's quotes side by side, like for like."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from supplier_desk import wording
from supplier_desk.tables.bids import Bid, Bids
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.left_out import LeftOut, left_out_offers
from supplier_desk.tables.matches import Certainty
from supplier_desk.tables.notes import report_day
from supplier_desk.tables.numbers import without_noise
from supplier_desk.tables.problems import located, notice
from supplier_desk.tables.project import Project
from supplier_desk.tables.records import Record
from supplier_desk.tables.selection import with_planned_items
from supplier_desk.tables.validation.prices import outliers
from supplier_desk.tolerances import ROUNDING

LOWEST, AWARDED, DOUBTFUL, ENDED = "▼", "✓", "?", "†"
LEGEND = f"{LOWEST} lowest   {AWARDED} awarded   {DOUBTFUL} doubtful price   {ENDED} quote has expired"
NO_BID = "no bid"
REFERENCES = {"estimated_price": "Estimate", "current_price": "Current price"}
"""The buyer's own prices in Items, which stand beside the bids."""
_WHY_NOT_COUNTED = {"active": "switched off", "valid_until": "expired", "lead_time": "too slow"}


class Quote(NamedTuple):
    """One cell of the comparison."""

    bid: Bid | None = None
    offer: Record | None = None
    absence: str = NO_BID
    """In a word or two, why there is no bid."""
    why_absent: str = ""
    distance: float | None = None
    """From the item's lowest bid, as a share of that."""
    is_lowest: bool = False
    ended_on: str = ""
    """For a quote that still counts, as no award date is set."""
    doubt: str = ""

    def marks(self, is_awarded: bool) -> str:
        signs = ((AWARDED, is_awarded), (LOWEST, self.is_lowest), (DOUBTFUL, self.doubt), (ENDED, self.ended_on))
        return "".join(sign for sign, applies in signs if applies)


NOT_QUOTED = Quote()
BID_COLUMNS = ("item", "supplier", "quantity", "unit_price", "total", "needed")
"""Of the JSON's grid."""


class Comparison:
    """Items and suppliers are addressed by their keys. Rows are worked out as they are asked for."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.data = Dataset(with_planned_items(project))
        self.bids = Bids(self.data)
        self.items = list(self.bids.needs)
        self.suppliers = self.bids.suppliers
        self._rows: dict[str, dict[str, Quote]] = {}

    @cached_property
    def has_units(self) -> bool:
        return any(map(self.data.unit, self.items))

    @cached_property
    def references(self) -> list[str]:
        return [column for column in REFERENCES if column in self.project["items"].filled_columns()]

    @cached_property
    def not_qualified(self) -> dict[str, str]:
        """Why, by supplier."""
        has_marks = "must_reach" in self.project["criteria"].filled_columns()
        return {bidder.supplier: bidder.failure for bidder in self.bids.ranking if bidder.failure} if has_marks else {}

    def quote(self, item: str, supplier: str) -> Quote:
        return self.row(item).get(supplier, NOT_QUOTED)

    def has_row(self, item: str) -> bool:
        """Whether it has been worked out."""
        return item in self._rows

    def row(self, item: str) -> dict[str, Quote]:
        if item not in self._rows:
            self._rows[item] = dict(self._not_counted(item)) | dict(self._counted(item))
        return self._rows[item]

    def _counted(self, item: str) -> Iterator[tuple[str, Quote]]:
        bids, today = self.bids.of_item(item), report_day(self.project)
        open_totals = [bid.total for supplier, bid in bids.items() if supplier not in self.not_qualified]
        lowest, doubts = min(open_totals, default=0.0), self._doubts(bids)
        may_have_ended = self._has_validity and not self.project.setting("award_date")
        for supplier, bid in bids.items():
            offer = bid.orders[0].offer
            has_ended = may_have_ended and self.data.has_ended(offer, today)
            quote = Quote(
                bid,
                offer,
                distance=bid.total / lowest - 1 if lowest else None,
                is_lowest=supplier not in self.not_qualified and round(bid.total - lowest, 6) == 0,
                ended_on=str(self.data.offer_cell(offer, "valid_until")) if has_ended else "",
                doubt=doubts.get(offer.row, ""),
            )
            yield supplier, quote

    @cached_property
    def _has_validity(self) -> bool:
        return any("valid_until" in self.project[table].filled_columns() for table in ("offers", "suppliers"))

    def _doubts(self, bids: Mapping[str, Bid]) -> dict[int | None, str]:
        """By the offer's row."""
        prices = [(self.data.pricing(bid.orders[0].offer).price, bid.orders[0].offer) for bid in bids.values()]
        doubts = {
            offer.row: f"It is far {'above' if price > usual else 'below'} the other quotes."
            for offer, price, usual in outliers([entry for entry in prices if entry[0] > 0])
        }
        for price, offer in prices:
            conversion = self.data.conversion(offer)
            if price == 0:
                doubts[offer.row] = "Its price is 0, so it counts as free."
            elif conversion and conversion.doubt:
                doubts[offer.row] = f"For its unit, {conversion.doubt}."
            elif offer.row in self._loosely_matched:
                doubts[offer.row] = "Its line is matched to this item by wording, but not surely."
        return doubts

    @cached_property
    def _loosely_matched(self) -> set[int | None]:
        return {match.offer.row for match in self.data.matches if match.item and match.certainty is Certainty.LIKELY}

    @cached_property
    def _left_out(self) -> dict[str, list[LeftOut]]:
        by_item = defaultdict(list)
        for out in left_out_offers(self.data):
            by_item[out.offer.key("item")].append(out)
        return by_item

    def _not_counted(self, item: str) -> Iterator[tuple[str, Quote]]:
        data, bids = self.data, self.bids.of_item(item)
        for out in self._left_out.get(item, ()):
            yield out.offer.key("supplier"), Quote(None, out.offer, _WHY_NOT_COUNTED[out.column], f"{out.reason}.")
        for period in data.periods:
            if data.need(item, period) <= 0:
                continue
            for key, offer in data.offers(item, period).items():
                if key.supplier in bids:
                    continue
                if offer.number("price", -1) >= 0 and data.is_comparable(offer):
                    yield key.supplier, Quote(None, offer, "some periods", "It does not cover every period.")
                else:
                    yield key.supplier, Quote(None, offer, "unreadable", "It cannot be compared until it is mended.")

    def explanation(self, item: str, supplier: str) -> list[str]:
        """How a cell's figure comes about, what there is to know of it, and where it was read."""
        data, quote = self.data, self.quote(item, supplier)
        if not quote.offer:
            return [f"{data.supplier_name(supplier)} has not quoted {data.item_name(item)}."]
        quantity = quote.bid.orders[0].quantity if quote.bid else 0.0
        price = derivation(data, quote.offer, quantity).removesuffix(".")
        (place,) = located([notice("", quote.offer.place("price"))], self.project)
        found = [
            price and f"{price}.",
            *(self._about_the_order(item, quote.bid) if quote.bid else [quote.why_absent]),
            quote.doubt,
            quote.ended_on and f"The quote ended on {quote.ended_on}, and counts until an award date is set.",
            supplier in self.not_qualified and f"{self.not_qualified[supplier]}.",
            f"From {place.where}." if place.file else f"Entered in {place.where}.",
        ]
        return [text for text in found if isinstance(text, str) and text]

    def _about_the_order(self, item: str, bid: Bid) -> Iterator[str]:
        data, need = self.data, self.bids.needs[item]
        total = wording.money(bid.total, data.home_currency)
        surplus = (
            f", as the {wording.number(need)} needed cannot be had for less" if bid.quantity > need + ROUNDING else ""
        )
        yield f"That is {total} for {wording.number(bid.quantity)}{surplus}."
        for order in bid.orders:
            if data.need(item, order.period) > (most := data.pricing(order.offer).capacity):
                yield f"It can deliver only {wording.number(most)}{' in a period' if order.period else ''}."
                return

    def to_json(self) -> dict[str, Any]:
        """What `supplier-desk compare --json` writes, but for the problems."""
        data = self.data
        grid = [
            {
                "item": data.item_name(item),
                "supplier": data.supplier_name(supplier),
                "quantity": without_noise(bid.quantity),
                "unit_price": without_noise(bid.unit_price),
                "total": without_noise(bid.total),
                "needed": self.bids.needs[item],
            }
            for item in self.items
            for supplier, bid in self.bids.of_item(item).items()
        ]
        ranking = [
            {
                "supplier": data.supplier_name(bidder.supplier),
                "items_quoted": bidder.items_quoted,
                "complete": bidder.is_complete,
                "qualified": not bidder.failure,
                "total_cost": without_noise(bidder.total_cost),
                "score": bidder.score and without_noise(bidder.score),
                "rank": bidder.rank,
            }
            for bidder in self.bids.ranking
        ]
        return {"grid": grid, "ranking": ranking}
