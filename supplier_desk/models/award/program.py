"""The award model in Pyomo. docs/models/lowest-cost.md gives the same in equations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import ceil
from types import MappingProxyType
from typing import Any, NamedTuple

from supplier_desk.models.award.lean import Floor, Floors
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.lots import Lot
from supplier_desk.models.award.orders import Option, Order
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quantities, Quote, Rates, Slot
from supplier_desk.models.award.supplier_terms import SupplierTerms
from supplier_desk.models.award.tender import COST, COVER, Need
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.solving.matrix import Cone, Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.solving.neighbourhoods import ColumnGroups
from supplier_desk.tolerances import ROUNDING, SLIVER

_MOST_KEYS = 120
_LONG_SUM = 50
_SERVED_AHEAD = 12
"""Orders are traced to the needs of this many periods. Stock that is kept longer is pooled."""
_FIRST_TANGENTS = (0.15, 0.35, 0.55, 0.7, 0.85, 1.0)
_RATES_AS = 1000
"""Summed rates are scaled up, or the solver's tolerance would be a visible part of them."""


class Surroundings(NamedTuple):
    """What stands in for the rest of a part, when only some of its items are solved."""

    standing: Quantities = MappingProxyType({})
    """Orders of other items. They count towards limits and suppliers' terms, and their own cost is left out."""
    charges: Mapping[Quote, Rates] = MappingProxyType({})
    """Added to the cost."""


_ALONE = Surroundings()


class Program:
    def __init__(self, part: Part, around: Surroundings = _ALONE, deadline: Deadline | None = None) -> None:
        self._tender, self._lots = part
        self._limit_check = around.standing
        self._aims: dict[str, Sum] = defaultdict(list)
        self._any_used: dict[tuple[Quote, ...], Sum] = {}
        self._divisors: dict[object, Any] = {}
        with Builder(deadline) as self._model:
            counted = {quote for limit in self._tender.limits if limit.needs_certain_use for quote in limit.terms}
            counted |= {limit.only_with for limit in self._tender.limits if limit.only_with}
            self._in_decimal_packs = {quote.offer.item for quote in self._tender.quotes if quote.pack % 1}
            self._called_for = {q for limit in self._tender.limits if limit.asks_for_goods for q in limit.terms}
            self._limited = {quote for limit in self._tender.limits for quote in limit.terms}
            self._floors = Floors(self._tender.diluting | around.charges.keys())
            self._served: dict[Slot, Sum] = defaultdict(list)
            self._short: dict[Slot, Sum] = {}
            self._periods: dict[str, list[int]] = defaultdict(list)
            for item, period in self._tender.needs:
                self._periods[item].append(period)
            self._free = {(q.offer, q.period): q for q in self._tender.quotes if self._is_free(q)}
            self._orders = {quote: self._order_for(quote, quote in counted) for quote in self._tender.quotes}
            self._charge_orders(around.charges)
            if self._tender.carry_stock:
                self._meet_needs_from_stock()
            else:
                self._meet_needs()
            self._orders |= {quote: self._standing_order(quote) for quote in self._limit_check}
            self._charge_suppliers()
            for limit in self._tender.limits:
                self._hold(limit)
            self._forbid_dilution()
            self.aims = [aim for aim in self._tender.aims if self._aims[aim] or aim == self._tender.main_aim]
            for aim in self.aims:
                self._model.minimise(self._aims[aim])
            self.matrix = self._model.compile()
        orders = {quote: self._orders[quote] for quote in self._tender.quotes}
        self._readers = {quote: self._model.reader(order.quantity) for quote, order in orders.items()}
        self._choices = [
            (quote, option.lot, column)
            for quote, order in orders.items()
            for option in order.options
            for _, column in self._model.reader([(1, option.chosen)]).terms
        ]
        self.column_groups = self._column_groups() if around is _ALONE else None
        del (
            self._model,
            self._orders,
            self._aims,
            self._any_used,
            self._divisors,
            self._served,
            self._short,
            self._floors,
        )  # thousands of parts would hold gigabytes

    def _column_groups(self) -> ColumnGroups:
        shared = [used for quotes, used in self._any_used.items() if len({quote.offer.item for quote in quotes}) > 1]
        blocks: dict[Slot, list[int]] = {self._tender.stock_of(quote.slot): [] for quote in self._tender.quotes}
        for quote, _, column in self._choices:
            blocks[self._tender.stock_of(quote.slot)].append(column)
        keys = self._model.columns([choice for ((_, choice),) in shared]) if len(shared) <= _MOST_KEYS else []
        return ColumnGroups(keys, list(blocks.values()))

    def quantities(self, values: Vector) -> dict[Quote, float]:
        found = {quote: read(values) for quote, read in self._readers.items()}
        return {quote: round(quantity, 9) for quote, quantity in found.items() if quantity > SLIVER * quote.least}

    def choices_for(self, bought: Quantities) -> dict[int, bool]:
        """By column: whether these orders use each lot."""
        return {
            at: lot.least - ROUNDING <= bought.get(quote, 0) <= lot.most + ROUNDING for quote, lot, at in self._choices
        }

    def _standing_order(self, quote: Quote) -> Order:
        units, one = self._limit_check[quote], self._model.one
        tier = next(tier for tier in reversed(quote.tiers) if tier.start <= units + ROUNDING)
        option = Option(Lot(tier, units, units, units), None, [])
        return Order([(1, one)], [(units, one)], [(tier.goods(units), one)], [], [option])

    def _order_for(self, quote: Quote, is_counted: bool) -> Order:
        if (quote.offer, quote.period) in self._free:
            return self._free_order(quote)
        return self._plain_order(quote) if self._is_plain(quote) and not is_counted else self._order(quote)

    def _order(self, quote: Quote) -> Order:
        """A quote is used at one price tier at most, and then gets at least that lot's least."""
        order = Order([], [], [], [], [])
        for lot in self._lots[quote]:
            chosen = self._model.choice()
            for_needs = self._beyond(quote, chosen, lot.useful - lot.least)
            beyond = for_needs + self._beyond(quote, chosen, lot.most - lot.useful)
            order.options.append(Option(lot, chosen, beyond))
            order.used.append((1, chosen))
            order.quantity.extend([(lot.least, chosen), *beyond])
            order.goods.extend([(lot.tier.goods(lot.least), chosen), *times(lot.tier.price, beyond)])
            order.useful.extend([(self._useful_part(quote, lot), chosen), *for_needs])
        if len(order.used) > 1:
            self._model.at_most(order.used, 1)
        return order

    def _is_plain(self, quote: Quote) -> bool:
        """Any number of units at one price, with nothing to pay for starting."""
        lot, *others = self._lots[quote]
        is_free_to_start = lot.least == quote.pack == 1 and not (quote.cost.order or quote.spend.order or lot.tier.base)
        # In a very large order, one unit's use would vanish in the solver's tolerance.
        return is_free_to_start and not others and lot.most == lot.useful <= 1e5 and not self._tender.carry_stock

    def _plain_order(self, quote: Quote) -> Order:
        """It needs no yes-or-no choice: any use above 0 makes its supplier's choice a yes."""
        (lot,) = self._lots[quote]
        units: Sum = [(1, self._model.count(lot.most, likely_whole=True))]
        return Order(times(1 / lot.most, units), units, times(lot.tier.price, units), units, [Option(lot, None, units)])

    def _is_free(self, quote: Quote) -> bool:
        """With carried stock: one price for any quantity that could be of use, under no limit."""
        tender, (lot, *others) = self._tender, self._lots[quote]
        has_thresholds = quote.supplier in tender.terms and tender.terms[quote.supplier].has_thresholds
        if not tender.carry_stock or others or has_thresholds or quote in self._limited or COVER in tender.aims:
            return False
        needs = [tender.needs[quote.offer.item, period].quantity for period in self._later(quote)]
        is_any_amount = lot.least == quote.pack == 1 and all(need == int(need) for need in needs)
        return is_any_amount and lot.most == lot.useful >= quote.useful and len(needs) <= _SERVED_AHEAD

    def _later(self, quote: Quote) -> list[int]:
        return [period for period in self._periods[quote.offer.item] if period >= quote.period]

    def _free_order(self, quote: Quote) -> Order:
        """Its quantity is just the needs that it serves, and it serves none that a new order would serve for less."""
        (lot,), chosen, quantity = self._lots[quote], self._model.choice(), list[tuple[float, Any]]()
        terms = self._tender.terms.get(quote.supplier)
        for period in self._later(quote):
            need, anew = self._tender.needs[quote.offer.item, period].quantity, self._free.get((quote.offer, period))
            if anew and period > quote.period:
                (other,) = self._lots[anew]
                each = quote.cost.each(lot.tier) + quote.holding - anew.cost.each(other.tier) - anew.holding
                if each * need > anew.cost.of(other.tier, 0) + (terms.order_cost if terms else 0):
                    continue
            served = self._model.count(need, likely_whole=True)
            self._model.at_most([(1, served), (-need, chosen)], 0)
            self._served[quote.offer.item, period].append((1, served))
            quantity.append((1, served))
        goods = [(lot.tier.base, chosen), *times(lot.tier.price, quantity)]
        return Order([(1, chosen)], quantity, goods, [], [Option(lot, chosen, [])])

    def _useful_part(self, quote: Quote, lot: Lot) -> float:
        return min(lot.least, ceil(quote.useful - ROUNDING) if self._tender.whole_units else quote.useful)

    def _beyond(self, quote: Quote, chosen: Any, room: float) -> Sum:
        """Up to `room` more units, in whole packs, if the lot is chosen."""
        if room <= ROUNDING:
            return []
        most = round(room / quote.pack) if quote.pack else room
        more = self._model.count(most, likely_whole=quote.pack == 1) if quote.pack else self._model.amount(most)
        self._model.at_most([(1, more), (-most, chosen)], 0)
        return [(quote.pack or 1, more)]

    def _charge_orders(self, charges: Mapping[Quote, Rates]) -> None:
        for quote, order in self._orders.items():
            self._aims[COST] += order.amount(quote.cost._replace(unit=quote.cost.unit + quote.holding))
            if quote in charges:
                self._aims[COST] += order.amount(charges[quote])

    def _comes_whole(self, item: str) -> bool:
        return self._tender.whole_units and item not in self._in_decimal_packs

    def _meet_needs(self) -> None:
        """Each period's orders cover its need."""
        supply: dict[Slot, Sum] = defaultdict(list)
        for quote, order in self._orders.items():
            supply[quote.slot] += order.useful
        for slot, need in self._tender.needs.items():
            is_rounded = self._comes_whole(slot[0]) and COVER not in self._tender.aims
            wanted = ceil(need.quantity - ROUNDING) if is_rounded else need.quantity
            self._model.at_least(supply[slot] + self._shortfall(slot), wanted)
            if self._tender.no_surplus:
                self._model.at_most(supply[slot], wanted)

    def _meet_needs_from_stock(self) -> None:
        """Each order is shared out over the needs of its own and later periods.

        A stock balance would say the same, but lets the solver pay a fraction of a fixed cost for a whole need.
        """
        needs, periods, supply = self._tender.needs, self._periods, self._served
        pooled: dict[Slot, Sum] = defaultdict(list)
        for quote, order in self._orders.items():
            if (quote.offer, quote.period) in self._free:
                continue
            item, shares, later = quote.offer.item, [], self._later(quote)
            for period in later[:_SERVED_AHEAD]:
                served = self._model.amount()
                self._model.at_most([(1, served), *times(-needs[item, period].quantity, order.used)], 0)
                supply[item, period].append((1, served))
                shares.append((1.0, served))
            if len(later) > _SERVED_AHEAD:
                shares.append((1.0, self._model.amount()))
                pooled[item, later[_SERVED_AHEAD]].append(shares[-1])
            self._model.at_most([*shares, *times(-1, order.useful)], 0)
        for item, numbers in periods.items():
            pool: Sum = []
            for period in numbers:
                slot, need = (item, period), needs[item, period]
                if pool := pool + pooled[slot]:
                    drawn, left = self._model.amount(), self._model.amount()
                    self._model.at_most([(1, drawn), (1, left), *times(-1, pool)], 0)
                    supply[slot].append((1, drawn))
                    pool = [(1, left)]
                short = self._shortfall(slot)
                self._model.equal([*supply[slot], *short], need.quantity)
                # Every unit was charged holding to the end. One that is used gets the rest back.
                self._aims[COST] += [(-need.holding * need.quantity, self._model.one), *times(need.holding, short)]

    def _shortfall(self, slot: Slot) -> Sum:
        if COVER not in self._tender.aims:
            return []
        short = [(1.0, self._model.amount(most=self._tender.needs[slot].quantity))]
        self._aims[COVER] += short
        self._short[slot] = short
        return short

    def _charge_suppliers(self) -> None:
        terms = SupplierTerms(self._model, self._orders, self._used, self._floors)
        for supplier, quotes in _by_supplier(self._orders).items():
            if supplier in self._tender.terms:
                self._aims[COST] += terms.cost(quotes, self._tender.terms[supplier])

    def _forbid_dilution(self) -> None:
        """An order may stand for the needs of its own period and, with carried stock, of the later ones."""
        stocks = defaultdict(list)
        if self._floors.diluting:
            for quote in self._tender.quotes:
                stocks[self._tender.stock_of(quote.slot)].append(quote)
        for quotes in filter(self._floors.concern, stocks.values()):
            item, needed, short = quotes[0].offer.item, 0.0, list[tuple[float, Any]]()
            for period in self._periods[item] if self._tender.carry_stock else [quotes[0].period]:
                needed += self._tender.needs.get((item, period), Need(0)).quantity
                short = short + self._short.get((item, period), [])
                own = [quote for quote in quotes if quote.period <= period]
                bought = [term for quote in own for term in self._orders[quote].quantity]
                most = sum(self._orders[quote].most for quote in own) + (needed if short else 0.0)
                floor = Floor(bought + short, needed, most, lambda _, units, __: units)
                if self._comes_whole(item) and not short:
                    floor.least, floor.grain = ceil(needed - ROUNDING), 1.0
                self._floors.add(floor, own, may_be_rough=False)
        self._floors.hold(self._model, self._orders)

    def _note_floor(self, limit: Limit, quotes: Sequence[Quote], left: Sum) -> None:
        """A minimum that the user or a supplier set is a reason to buy more than the need."""
        is_count = limit.counts_suppliers

        def loss(quote: Quote, units: float, goods: float) -> float:
            if is_count:
                return float(quote.useful > 0)
            rates = limit.measure.rates(quote)
            return -limit.terms[quote] * (rates.goods * goods + rates.unit * units if rates else units)

        most = sum(max(0.0, loss(q, self._orders[q].most, self._orders[q].most_goods)) for q in quotes)
        floor = Floor(times(-1, left), -limit.allowance, max(most, len(quotes)), loss, counts_orders=is_count)
        self._floors.add(floor, quotes)

    def _hold(self, limit: Limit) -> None:
        """One of the user's limits: a capacity, count, share, budget, target or rule."""
        quotes = [quote for quote in limit.terms if quote in self._orders]
        if limit.asks_for_suppliers:
            quotes = [quote for quote in quotes if quote.useful or quote in self._called_for]
        allowance, size = limit.allowance, _RATES_AS if limit.adds_rates else 1
        if limit.counts_suppliers:
            left = [t for own in _by_supplier(quotes).values() for t in self._used(own, only_if=limit.is_minimum)]
            left = times(-1 if limit.is_minimum else 1, left)
        elif len(limit.divisor) > _LONG_SUM:
            left = [*self._weighed(limit, limit.weights), (-limit.value, self._divisor(limit))]
            left = times(-1 if limit.is_minimum else 1, left)
        else:
            left = self._weighed(limit, limit.terms)
        if limit.calls_for_surplus and self._floors.concern(quotes):
            self._note_floor(limit, quotes, left)
        gate = self._any_used.get(tuple(quotes)) if limit.is_capacity else None
        if gate or limit.measure.allows_no_order:
            # The allowance counts only as far as the supplier is used.
            left, allowance = [*left, *times(-allowance, gate or self._used(quotes))], 0.0
        if limit.only_with:
            # Without that quote, the limit gives way by as much as it could be missed.
            most = sum(max(0.0, limit.terms[quote]) * self._orders[quote].most for quote in quotes)
            left, allowance = [*left, *times(most, self._orders[limit.only_with].used)], allowance + most
        if limit.miss:
            aim, price = limit.miss
            miss = self._model.amount()
            left.append((-1, miss))
            self._aims[aim].append((price, miss))
        spreads = [times(size * limit.spreads[q], self._measured(limit, q)) for q in quotes if q in limit.spreads]
        if spreads:
            self._within_cone(times(size, left), spreads, size * allowance)
        else:
            self._model.at_most(times(size, left), size * allowance)

    def _weighed(self, limit: Limit, weights: Mapping[Quote, float]) -> Sum:
        present = (quote for quote in weights if quote in self._orders)
        return [term for quote in present for term in times(weights[quote], self._measured(limit, quote))]

    def _divisor(self, limit: Limit) -> Any:
        """A cap on each supplier's share would repeat the whole spend in every row, which HiGHS is slow to digest."""
        key = limit.divisor_key
        if key not in self._divisors:
            self._divisors[key] = self._model.amount()
            self._model.equal([*self._weighed(limit, limit.divisor), (-1, self._divisors[key])], 0)
        return self._divisors[key]

    def _measured(self, limit: Limit, quote: Quote) -> Sum:
        return self._orders[quote].measured(limit.measure, quote)

    def _within_cone(self, left: Sum, spreads: list[Sum], allowance: float) -> None:
        """left + √(Σ spread²) ≤ allowance, by tangents. The search adds more where these are not enough."""
        cone = Cone(
            self._model.amount(), [self._model.amount() for _ in spreads], [self._model.amount() for _ in spreads]
        )
        self._model.equal([*left, (1, cone.room)], allowance)
        self._model.at_most([*((1, part) for part in cone.parts), (-1, cone.room)], 0)
        for spread, term, part in zip(spreads, cone.terms, cone.parts, strict=True):
            self._model.equal([*spread, (-1, term)], 0)
            for slope in _FIRST_TANGENTS:
                self._model.at_most([(2 * slope, term), (-slope * slope, cone.room), (-1, part)], 0)
        self._model.cone(cone)

    def _used(self, quotes: Sequence[Quote], only_if: bool = False) -> Sum:
        """1 if any of the quotes is used; with `only_if`, also 0 if none is."""
        if any(quote in self._limit_check for quote in quotes):
            return [(1, self._model.one)]
        if len(quotes) == 1 and self._orders[quotes[0]].used[0][1].is_binary():
            return self._orders[quotes[0]].used
        if tuple(quotes) not in self._any_used:
            self._any_used[tuple(quotes)] = [(1, self._model.choice())]
            for quote in quotes:
                self._model.at_most([*self._orders[quote].used, *times(-1, self._any_used[tuple(quotes)])], 0)
        any_used = self._any_used[tuple(quotes)]
        if only_if:
            self._model.at_most([*any_used, *(term for q in quotes for term in times(-1, self._orders[q].used))], 0)
        return any_used


def _by_supplier(quotes: Iterable[Quote]) -> dict[str, list[Quote]]:
    groups = defaultdict(list)
    for quote in quotes:
        groups[quote.supplier].append(quote)
    return groups
