"""The limits on how one item's yearly demand is split."""

from collections.abc import Callable, Iterable, Sequence

from supplier_desk.models.award.from_tables import item_limits, rates_of, rule_limits
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote, Tier
from supplier_desk.models.award.tender import COST, Need, Tender
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.records import OfferKey, Record

Capacity = Callable[[Year, Record], float]
MoreLimits = Callable[[Year, Sequence[Quote], Sequence[Limit]], Iterable[Limit]]


def offer_capacity(year: Year, offer: Record) -> float:
    return year.pricing(offer).capacity


def _quote(year: Year, key: OfferKey, offer: Record, capacity: float) -> Quote:
    pricing, need = year.pricing(offer), year.need(key.item, "")
    cost, spend = rates_of(pricing)
    return Quote(
        offer=key,
        period=0,
        record=offer,
        tiers=[Tier(0, pricing.price)],
        cost=cost._replace(order=0.0),
        spend=spend._replace(order=0.0),
        holding=0,
        least=min(1, need),
        capacity=capacity,
        pack=0,
        useful=need,
    )


def yearly_tender(year: Year, capacity: Capacity = offer_capacity, more_limits: MoreLimits | None = None) -> Tender:
    """In the award model's terms, so that rules and conflicts mean the same in every model."""
    by_slot = {
        (item, 0): [_quote(year, key, offer, capacity(year, offer)) for key, offer in year.offers(item, "").items()]
        for item in year.planned_items()
    }
    limits = [limit for limit in item_limits(year, by_slot) if limit.place.column != "budget"]
    for (item, _), quotes in by_slot.items():
        rules = [limit for case in year.item_cases.get(item, ()) for limit in rule_limits(year, by_slot, case)]
        limits += [*rules, *(more_limits(year, quotes, rules) if more_limits else ())]
    needs = {slot: Need(year.need(slot[0], "")) for slot in by_slot}
    quotes = [quote for own in by_slot.values() for quote in own]
    return Tender(quotes, needs, limits, {}, [COST], carry_stock=False, whole_units=False, no_surplus=True)


class Split:
    """One item: its demand, the offers that can be used, and the limits on them."""

    def __init__(self, item: str, demand: float, quotes: Sequence[Quote], limits: Sequence[Limit]) -> None:
        self.item, self.demand = item, demand
        self.quotes = [quote for quote in quotes if quote.capacity >= quote.least]
        self.limits = [limit for limit in limits if not limit.only_with or limit.only_with in self.quotes]
        self.least = [quote.least / demand for quote in self.quotes]
        """The share that a quote gets at least, if it is used."""
        self.most = [min(1.0, quote.capacity / demand) for quote in self.quotes]

    def penalties(self, shares: Sequence[float]) -> float:
        """The largest miss of a rule counts, where a blend holds it in several phases."""
        bought = {quote: share * self.demand for quote, share in zip(self.quotes, shares, strict=True) if share}
        worst: dict[object, float] = {}
        for limit in self.limits:
            if limit.miss:
                key = id(limit.case), limit.is_minimum
                worst[key] = max(worst.get(key, 0.0), limit.miss[1] * limit.excess(bought))
        return sum(worst.values())


def splits(tender: Tender) -> list[Split]:
    quotes: dict[str, list[Quote]] = {item: [] for item, _ in tender.needs}
    limits: dict[str, list[Limit]] = {item: [] for item in quotes}
    for quote in tender.quotes:
        quotes[quote.offer.item].append(quote)
    for limit in tender.limits:
        limits[next(iter(limit.case.items.keys)) if limit.case else next(iter(limit.weights)).offer.item].append(limit)
    return [Split(item, need.quantity, quotes[item], limits[item]) for (item, _), need in tender.needs.items()]
