"""The tables, put into the solver's terms."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf
from statistics import NormalDist

from supplier_desk.models.award.limits import Limit, Measure
from supplier_desk.models.award.quotes import JUST_GOODS, Quote, Rates, Slot, Tier
from supplier_desk.models.award.targets import Treatment, targets_set
from supplier_desk.models.award.tender import COST, COVER, Need, OrderCost, Tender, Terms
from supplier_desk.tables.costs import SUPPLIER_COSTS, Basis
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discounts
from supplier_desk.tables.pricing import Pricing
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.rules import Case, Property, all_cases
from supplier_desk.tables.settings import GOALS, goal_order

BySlot = Mapping[Slot, Sequence[Quote]]
_BASES_OF_RATES = (Basis.GOODS, Basis.UNIT, Basis.ORDER)


def read_tender(data: Dataset, treatment: Treatment) -> Tender:
    carry, whole = data.flag("carry_stock"), data.flag("whole_units")
    by_slot: dict[Slot, list[Quote]] = {}
    needs: dict[Slot, Need] = {}
    opening_stock_cost = 0.0
    for item in data.demanded_items:
        wanted = [data.need(item, period) for period in data.periods]
        holding = [(data.item_figure(item, period, "holding_cost") or 0.0) * carry for period in data.periods]
        demand_so_far = accumulate(data.quantity(item, period) for period in data.periods)
        opening = data.items[item].number("initial_stock")
        opening_stock_cost += sum(h * max(0, opening - used) for h, used in zip(holding, demand_so_far, strict=True))
        was_quoted = False
        for at, period in enumerate(data.periods):
            offers = data.offers(item, period)
            was_quoted = bool(offers) or (carry and was_quoted)
            to_end = sum(holding[at:])
            if was_quoted and wanted[at]:
                needs[item, at] = Need(wanted[at], to_end)
            useful = sum(wanted[at:]) if carry else wanted[at]
            smallest = min(1.0, wanted[at] or useful or 1.0)
            by_slot[item, at] = [_quote(data, key, o, at, whole, smallest, useful, to_end) for key, o in offers.items()]
    aims = [COST]
    if treatment is Treatment.RANKED:
        aims = list(dict.fromkeys([*goal_order(data.text("goal_order")), *GOALS]))
    return Tender(
        quotes=[quote for quotes in by_slot.values() for quote in quotes],
        needs=needs,
        limits=[
            *item_limits(data, by_slot),
            *_supplier_limits(data, by_slot),
            *_targets(data, by_slot, treatment),
            *(limit for case in all_cases(data) for limit in rule_limits(data, by_slot, case)),
        ],
        terms={supplier: _terms(data, supplier) for supplier in data.suppliers},
        aims=[COVER, *aims] if data.flag("allow_shortfall") else aims,
        carry_stock=carry,
        whole_units=whole,
        fixed_cost=opening_stock_cost,
    )


def _quote(
    data: Dataset, key: OfferKey, offer: Record, at: int, whole: bool, smallest: float, useful: float, holding: float
) -> Quote:
    pricing = data.pricing(offer)
    tiers = [Tier(0.0, pricing.price)]
    for start, price in pricing.breaks:
        tiers.append(Tier(start, price, tiers[-1].goods(start) - price * start if pricing.is_incremental else 0.0))
    cost, spend = rates_of(pricing, pricing.steering)
    return Quote(
        offer=key,
        period=at,
        record=offer,
        tiers=tiers,
        cost=cost,
        spend=spend,
        holding=holding,
        least=max(pricing.min_order, smallest),
        capacity=pricing.capacity,
        pack=pricing.pack or float(whole),
        useful=useful,
    )


def rates_of(pricing: Pricing, steering: float = 0.0) -> tuple[Rates, Rates]:
    """An offer's rates for the objective, and for spend."""
    if not (pricing.costs or steering):
        return JUST_GOODS, JUST_GOODS
    cost, spend = [1.0 + steering, 0.0, 0.0], [1.0, 0.0, 0.0]
    for element, amount in pricing.costs.items():
        at = _BASES_OF_RATES.index(element.basis)
        cost[at] += amount
        spend[at] += amount if element.is_spend else 0.0
    return Rates(*cost), Rates(*spend)


def _terms(data: Dataset, supplier: str) -> Terms:
    once, each_order = 0.0, []
    for cost in SUPPLIER_COSTS:
        amount, waived_from = (data.supplier_money(supplier, name) for name in (cost.column, cost.waived_from))
        if amount and cost.basis is Basis.ONCE:
            once += amount
        elif amount and waived_from != 0:
            each_order.append(OrderCost(amount, waived_from or inf))
    return Terms(once, each_order, discounts(data).get(supplier, ()))


def _ones(quotes: Sequence[Quote]) -> dict[Quote, float]:
    return dict.fromkeys(quotes, 1.0)


def item_limits(data: Dataset, by_slot: BySlot) -> Iterator[Limit]:
    filled = data.project["items"].filled_columns() | data.project["demand"].filled_columns()
    columns = [column for column in ("max_suppliers", "min_suppliers", "budget", "min_share") if column in filled]
    for slot, quotes in by_slot.items():
        item, period = slot[0], data.periods[slot[1]]
        need = data.need(item, period)
        if not quotes:
            continue
        for column in columns:
            record = data.item_record(item, period, column)
            value = record.get(column)
            if value is None or (column.startswith("min") and not (need and value)):
                continue
            if column == "budget" and record.table != "demand":
                continue  # a column of that name in Items is the user's own
            measure = Measure.SPEND if column == "budget" else Measure.SUPPLIERS
            limit = Limit(record.place(column), measure, _ones(quotes), value, column.startswith("min"), slot=slot)
            if column != "min_share":
                yield limit
                continue
            for supplier in dict.fromkeys(quote.supplier for quote in quotes):
                own = _ones([quote for quote in quotes if quote.supplier == supplier])
                yield replace(limit, measure=Measure.UNITS_IF_USED, weights=own, scale=need)


def _supplier_limits(data: Dataset, by_slot: BySlot) -> Iterator[Limit]:
    limited = {key: r for key, r in data.suppliers.items() if "capacity" in r.cells or r.get("min_order_value")}
    loads = defaultdict(list)
    if limited:
        for quotes in by_slot.values():
            for quote in quotes:
                if quote.supplier in limited:
                    loads[quote.supplier, quote.period].append(quote)
    for whose, quotes in sorted(loads.items()):
        record = limited[whose[0]]
        if (most := record.get("capacity")) is not None:
            yield Limit(record.place("capacity"), Measure.UNITS, _ones(quotes), most, supplier_period=whose)
        if least := record.get("min_order_value"):
            # The value stays as it was written, so that a conflict can propose another.
            place, rate = record.place("min_order_value"), data.rate(record)
            yield Limit(place, Measure.GOODS_IF_USED, _ones(quotes), least, True, scale=rate, supplier_period=whose)


def _targets(data: Dataset, by_slot: BySlot, treatment: Treatment) -> Iterator[Limit]:
    numbers = {period: at for at, period in enumerate(data.periods)}
    for item, period, target, value in targets_set(data):
        slot = item, numbers[period]
        quotes = by_slot[slot]
        rates = {quote: data.offer_figure(quote.record, target.rate) or 0.0 for quote in quotes}
        place = data.item_record(item, period, target.column).place(target.column)
        limit = Limit(place, Measure.UNITS, rates, value, divisor=_ones(quotes), scale=0, slot=slot)
        if treatment is Treatment.WEIGHTED:
            limit = replace(limit, miss=(COST, data.number(target.weight)))
        if treatment is Treatment.RANKED:
            limit = replace(limit, miss=(target.goal, 1.0))
        if treatment.is_uncertain and target.spread:
            z = NormalDist().inv_cdf(target.confidence_for(data, item))
            spreads = {quote: z * (data.offer_figure(quote.record, target.spread) or 0.0) for quote in quotes}
            limit = replace(limit, spreads={quote: spread for quote, spread in spreads.items() if spread})
        if treatment is Treatment.SUMMED:
            limit = replace(limit, measure=Measure.USE, divisor={}, scale=1.0)
        if quotes:
            yield limit


def rule_limits(data: Dataset, by_slot: BySlot, case: Case) -> Iterator[Limit]:
    numbers = {period: at for at, period in enumerate(data.periods)}
    everyone = [quote for item, period in case.slots() for quote in by_slot[item, numbers[period]]]
    quotes = [quote for quote in everyone if case.covers(quote.offer)]
    weights, divisor, scale = _ones(quotes), {}, 1.0
    if case.kind in ("average", "total"):
        measured = Property(data, case.record.text("property"))
        weights = {quote: measured.of(quote.record) or 0.0 for quote in quotes}
    if case.kind in ("average", "spend_share"):
        divisor, scale = _ones(quotes if case.kind == "average" else everyone), 0.0
    if case.kind == "share":
        scale = sum(data.need(*slot) for slot in case.slots())
    measure = {"suppliers": Measure.SUPPLIERS, "spend": Measure.SPEND, "spend_share": Measure.SPEND}
    penalty = case.record.get("penalty")
    for side in ("min", "max"):
        if (value := case.record.get(side)) is not None:
            yield Limit(
                case.record.place(side),
                measure.get(case.kind, Measure.UNITS),
                weights,
                value,
                side == "min",
                divisor,
                scale,
                miss=None if penalty is None else (COST, penalty),
                case=case,
            )
