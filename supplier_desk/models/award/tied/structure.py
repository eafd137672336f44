"""A part of a tender as arrays: its lots, the choices about suppliers, and the limits as rows.

An order has three measures: its units, its goods, and 1 for being placed. A vector of measures holds all quotes'
units, then their goods, then their ones.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from supplier_desk.models.award.limits import Limit, Measure
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.quotes import Quote, Rates
from supplier_desk.models.award.tender import COST, Terms
from supplier_desk.models.award.tied.stocks import stocks_and_ties
from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.rounding import Numbers
from supplier_desk.tolerances import ROUNDING, TINY

Entries = tuple[Numbers, Vector]
"""The columns and the figures of one sparse row."""
MISSING = 20.0
"""What is left uncovered, or exceeds a row that must hold, is priced at so many times what goods cost."""
_NOTHING: Entries = np.zeros(0, dtype=np.intp), np.zeros(0)


class LotArrays(NamedTuple):
    """In the order of their quotes."""

    quote: Numbers
    price: Vector
    base: Vector
    least: Vector
    useful: Vector
    most: Vector


class Ladder(NamedTuple):
    """One discount of one supplier. Its first step is that of no discount."""

    supplier: int
    quotes: Numbers
    total: int
    steps: Sequence[tuple[float, float]]


class Row(NamedTuple):
    """measures + totals + gates ≤ allowance"""

    limit: Limit
    is_tie: bool
    measures: Entries = _NOTHING
    totals: Entries = _NOTHING
    gates: Entries = _NOTHING
    allowance: float = 0.0


def stacked(rows: Sequence[Entries], width: int) -> Any:
    columns, figures = (np.concatenate([entries[side] for entries in (_NOTHING, *rows)]) for side in (0, 1))
    starts = np.cumsum([0, *(len(entries[0]) for entries in rows)])
    matrix = sparse.csr_array((figures, columns, starts), shape=(len(rows), width))
    matrix.sum_duplicates()
    return matrix


class Structure:
    """A gate is a set of one supplier's quotes whose use is charged or counted. The first gates are the suppliers."""

    def __init__(self, part: Part) -> None:
        self.part, tender = part, part.tender
        self.stocks, self.ties = stocks_and_ties(*part)
        self.quotes = [quote for stock in self.stocks for quote in stock.quotes]
        self.number = {quote: at for at, quote in enumerate(self.quotes)}
        self.stock_of = np.repeat(np.arange(len(self.stocks)), [len(stock.quotes) for stock in self.stocks])
        self.period_of = np.array([quote.period * tender.carry_stock for quote in self.quotes])
        self._spend = np.array([quote.spend for quote in self.quotes]).T[[1, 0, 2]]
        self.cost = np.array([(q.cost.unit + q.holding, q.cost.goods, q.cost.order) for q in self.quotes]).T.ravel()
        lots = [(at, *lot.tier[1:], *lot[1:]) for quote, at in self.number.items() for lot in part.lots[quote]]
        owners, *figures = np.array(lots).T.copy()
        self.lots = LotArrays(owners.astype(np.intp), *figures)
        self._read_needs()
        self._totals: dict[object, tuple[int, Entries]] = {}
        self._read_suppliers()
        self._read_limits()

    def _read_needs(self) -> None:
        tender, lots = self.part.tender, self.lots
        last = max([*self.period_of.tolist(), *(period * tender.carry_stock for _, period in tender.needs)])
        self.needs = np.zeros((len(self.stocks), last + 1))
        for at, stock in enumerate(self.stocks):
            for (_, period), need in stock.needs.items():
                self.needs[at, period * tender.carry_stock] = need.quantity
        self.refund = sum(need.holding * need.quantity for need in tender.needs.values())
        """Holding is charged to the end, and a unit that is used gets the rest back."""
        units, goods, orders = self.cost.reshape(3, -1)[:, lots.quote]
        means = units + goods * lots.price + (orders + goods * lots.base) / lots.useful
        lowest = np.full(len(self.stocks), inf)
        np.minimum.at(lowest, self.stock_of[lots.quote], means)
        lowest[np.isinf(lowest)] = 0.0
        self.unit_cost = np.maximum(lowest, ROUNDING + 1e-4 * np.median(lowest))
        """About what a unit of each stock costs."""
        self.unit_penalty = MISSING * self.unit_cost
        """More than it can cost."""
        np.maximum.at(self.unit_penalty, self.stock_of[lots.quote], 3 * means)

    def _read_suppliers(self) -> None:
        groups = self._by_supplier(self.quotes)
        self.supplier_count = len(groups)
        self._gates = {tuple(own): at for at, own in enumerate(groups.values())}
        self.supplier_of = np.zeros(len(self.quotes), dtype=np.intp)
        self._charges: dict[int, float] = defaultdict(float)
        self.ladders: list[Ladder] = []
        for at, (supplier, own) in enumerate(groups.items()):
            self.supplier_of[own] = at
            terms = self.part.tender.terms.get(supplier, Terms())
            self._charges[at] += terms.fixed_cost
            # What can be waived is left out, which keeps the bound a bound.
            if order_cost := sum(cost.amount for cost in terms.order_costs if cost.waived_from == inf):
                for period in sorted({self.quotes[number].period for number in own}):
                    self._charges[self._gate([n for n in own if self.quotes[n].period == period])] += order_cost
            for discount in terms.discounts:
                if scope := [n for n in own if self.quotes[n].offer.item in discount.items]:
                    goods = self._entries({self.quotes[number]: 1.0 for number in scope}, Measure.GOODS_IF_USED)
                    steps = [(0.0, 0.0), *sorted(discount.all_steps)]
                    self.ladders.append(Ladder(at, np.array(scope), self._total(object(), goods), steps))

    def _read_limits(self) -> None:
        """Limits that no row can say are left out. The plans are made by the full model, which has them all."""
        limits = [(limit, True) for limit in self.ties]
        limits += [(limit, False) for stock in self.stocks for limit in stock.limits]
        linear = [(limit, is_tie) for limit, is_tie in limits if not limit.only_with]
        self.rows = [row for limit, is_tie in linear if (row := self._row(limit, is_tie))]
        self.gate_cost = np.array([self._charges[gate] for gate in range(len(self._gates))])
        self.members = stacked([(np.array(own), np.ones(len(own))) for own in self._gates], len(self.quotes))
        self.gate_supplier = self.supplier_of[[own[0] for own in self._gates]]
        self.subgate_of = np.full(len(self.quotes), -1)
        """For each quote, the one gate below its supplier that the bound knows it to need."""
        for own, gate in sorted(self._gates.items(), key=lambda entry: (self._charges[entry[1]] > 0, -len(entry[0]))):
            if gate >= self.supplier_count and (self.subgate_of[list(own)] < 0).all():
                self.subgate_of[list(own)] = gate
        self.rows += [self._enough_open(limit) for limit, is_tie in linear if not is_tie and _wants_suppliers(limit)]
        self.rows += [row for counted in self.rows for row in self._really_used(counted)]
        width = 3 * len(self.quotes)
        self.totals = stacked([entries for _, entries in self._totals.values()], width)
        self.on_measures = stacked([row.measures for row in self.rows], width)
        self.on_totals = stacked([row.totals for row in self.rows], len(self._totals))
        self.on_gates = stacked([row.gates for row in self.rows], len(self._gates))
        self.allowances = np.array([row.allowance for row in self.rows])
        self.price_scales = np.array([self._price_scale(row) for row in self.rows])
        self.miss_prices = np.array([_miss_price(row.limit) for row in self.rows])

    def _row(self, limit: Limit, is_tie: bool) -> Row | None:
        row, sign = Row(limit, is_tie, allowance=limit.allowance), -1.0 if limit.is_minimum else 1.0
        if limit.counts_suppliers:
            groups = self._by_supplier(limit.terms).values()
            if is_tie:
                return row._replace(gates=(np.array([*map(self._gate, groups)], np.intp), np.full(len(groups), sign)))
            is_telling = limit.is_minimum or (limit.value < 2 and all(len(own) == 1 for own in groups))
            return row._replace(measures=self._entries(limit.terms, Measure.USE)) if is_telling else None
        if limit.measure.allows_no_order and not limit.supplier_period:
            return None
        if limit.divisor and is_tie:
            key = limit.divisor_key
            total = self._totals[key][0] if key in self._totals else None
            total = self._total(key, self._entries(limit.divisor, limit.measure)) if total is None else total
            columns, figures = self._entries(limit.weights, limit.measure)
            return row._replace(
                measures=(columns, sign * figures), totals=(np.array([total]), np.array([-sign * limit.value]))
            )
        row = row._replace(measures=self._entries(limit.terms, limit.measure))
        if limit.supplier_period:
            if not (groups := self._by_supplier(limit.terms).values()):
                return None
            (own,) = groups
            gate = self._gate(own) if limit.is_minimum else self._gates.get(tuple(own), self.supplier_of[own[0]])
            return row._replace(gates=(np.array([gate]), np.array([-limit.allowance])), allowance=0.0)
        return row

    def _enough_open(self, limit: Limit) -> Row:
        numbers = [number for own in self._by_supplier(limit.terms).values() for number in own]
        gates = np.unique(np.maximum(self.subgate_of[numbers], self.supplier_of[numbers]))
        return Row(limit, True, gates=(gates, -np.ones(len(gates))), allowance=limit.allowance)

    def _really_used(self, row: Row) -> Iterator[Row]:
        """A gate counts towards a least number of suppliers only with an order."""
        if row.limit.asks_for_suppliers and not row.limit.miss and row.limit in self.ties:
            for own in self._by_supplier(row.limit.terms).values():
                orders = 2 * len(self.quotes) + np.array(own), -np.ones(len(own))
                yield Row(row.limit, True, measures=orders, gates=(np.array([self._gate(own)]), np.ones(1)))

    def _price_scale(self, row: Row) -> float:
        """About what the goods cost for each unit of a row."""
        count, worth = len(self.quotes), self.unit_cost * self.needs.sum(axis=1)
        columns, figures = row.measures
        if not len(columns):
            return 0.3 * float(worth.sum()) / max(1.0, self.supplier_count / 3, row.limit.value) + ROUNDING
        kind, stocks = columns // count, self.stock_of[columns % count]
        units = np.maximum(1.0, self.needs[stocks].sum(axis=1))
        money = units * self.unit_cost[stocks]
        return float(money.sum() / (np.abs(figures) @ np.choose(kind, [units, money, 1.0]) + TINY))

    def _entries(self, weights: Mapping[Quote, float], measure: Measure) -> Entries:
        numbers = np.array([self.number.get(quote, -1) for quote in weights], dtype=np.intp)
        figures, numbers = np.fromiter(weights.values(), float)[numbers >= 0], numbers[numbers >= 0]
        fixed = measure.fixed_rates
        rates = np.array([[fixed.unit], [fixed.goods], [fixed.order]]) if fixed else self._spend[:, numbers]
        columns, figures = (numbers + len(self.quotes) * np.arange(3)[:, None]).ravel(), (rates * figures).ravel()
        return columns[figures != 0], figures[figures != 0]

    def _by_supplier(self, quotes: Iterable[Quote]) -> dict[str, list[int]]:
        groups = defaultdict(list)
        for number in sorted(self.number[quote] for quote in quotes if quote in self.number):
            groups[self.quotes[number].supplier].append(number)
        return groups

    def _gate(self, numbers: Sequence[int]) -> int:
        return self._gates.setdefault(tuple(numbers), len(self._gates))

    def _total(self, key: object, entries: Entries) -> int:
        return self._totals.setdefault(key, (len(self._totals), entries))[0]

    def excess(self, measures: Vector, gates: Vector) -> Vector:
        """By how much each row is above its allowance."""
        levels = self.on_measures @ measures + self.on_totals @ (self.totals @ measures) + self.on_gates @ gates
        return np.asarray(levels - self.allowances)

    def charged(self, row_prices: Vector) -> Vector:
        """What the prices of the rows add to the cost of each measure."""
        return np.asarray(row_prices @ self.on_measures + (row_prices @ self.on_totals) @ self.totals)

    def rates(self, costs: Vector, quotes: Sequence[Quote]) -> dict[Quote, Rates]:
        """From a cost for each measure."""
        figures = costs.reshape(3, -1)[:, [self.number[quote] for quote in quotes]][[1, 0, 2]]
        return dict(zip(quotes, map(Rates._make, figures.T.tolist()), strict=True))


def _wants_suppliers(limit: Limit) -> bool:
    return limit.asks_for_suppliers and limit.value > 1 and not limit.miss


def _miss_price(limit: Limit) -> float:
    """Infinite for a limit that must hold, and NaN where a miss counts towards another aim than cost."""
    if not limit.miss:
        return inf
    return limit.miss[1] if limit.miss[0] == COST else np.nan
