"""The part of the award model that concerns a supplier as a whole: its charges, free freight and discounts."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any

from supplier_desk.models.award.lean import Floor, Floors
from supplier_desk.models.award.orders import Order
from supplier_desk.models.award.quotes import Quote
from supplier_desk.models.award.tender import Terms
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.tables.discounts import Discount, Steps
from supplier_desk.tolerances import SOLVER_SLACK

_BELOW_A_STEP = 1e-4
_ROOM = 0.01
"""Above the most goods. With room as small as its tolerance, the solver's presolve cuts off the best plan."""


class SupplierTerms:
    def __init__(
        self, model: Builder, orders: Mapping[Quote, Order], used: Callable[[Sequence[Quote]], Sum], floors: Floors
    ) -> None:
        self._model, self._orders, self._used, self._floors = model, orders, used, floors

    def cost(self, quotes: Sequence[Quote], terms: Terms) -> Sum:
        """Fixed and order costs, less discounts, for one supplier's quotes."""
        cost = times(terms.fixed_cost, self._used(quotes)) if terms.fixed_cost else []
        if terms.order_costs:
            for period in dict.fromkeys(quote.period for quote in quotes):
                own = [quote for quote in quotes if quote.period == period]
                for amount, waived_from in terms.order_costs:
                    cost += times(amount, self._used(own))
                    if waived_from < inf:
                        cost += times(-amount, self._reaches(own, waived_from))
        for discount in terms.discounts:
            if own := [quote for quote in quotes if quote.offer.item in discount.items]:
                cost += self._discount(own, discount)
        return cost

    def _goods(self, quotes: Sequence[Quote]) -> Sum:
        return [term for quote in quotes for term in self._orders[quote].goods]

    def _most_goods(self, quotes: Sequence[Quote]) -> float:
        return sum(self._orders[quote].most_goods for quote in quotes)

    def _threshold(self, quotes: Sequence[Quote], goods: Sum, start: float) -> Any:
        """A choice that can be yes only if the goods reach the start."""
        reached = self._model.choice()
        self._model.at_most([(start, reached), *times(-1, goods)], 0)
        if start and self._floors.concern(quotes):
            floor = Floor(goods, start, self._most_goods(quotes), lambda _, __, lost: lost, gate=reached)
            self._floors.add(floor, quotes)
        return reached

    def _reaches(self, quotes: Sequence[Quote], start: float) -> Sum:
        if self._most_goods(quotes) < start - SOLVER_SLACK:
            return []
        reached = [(1.0, self._threshold(quotes, self._goods(quotes), start))]
        self._model.at_most([*reached, *times(-1, self._used(quotes))], 0)
        return reached

    def _discount(self, quotes: Sequence[Quote], discount: Discount) -> Sum:
        """All the goods in a scope fall into one of its steps."""
        plain = self._ladder(quotes, [(0.0, 0.0), *discount.steps])
        bundle = self._ladder(quotes, discount.bundle_steps)
        self._model.at_most([(1, reached) for reached, _, _ in (*plain, *bundle)], 1)
        self._model.equal([*((1, goods) for _, goods, _ in (*plain, *bundle)), *times(-1, self._goods(quotes))], 0)
        if bundle:
            for rival, order in self._orders.items():
                if rival.offer.item in discount.items and rival.supplier != quotes[0].supplier:
                    self._model.at_most([*((1, reached) for reached, _, _ in bundle), *order.used], 1)
        return [(-rate, goods) for _, goods, rate in (*plain, *bundle)]

    def _ladder(self, quotes: Sequence[Quote], steps: Steps) -> list[tuple[Any, Any, float]]:
        """For each step: whether it is the one, the goods if so, and its rate."""
        most, ladder = self._most_goods(quotes) + _ROOM, []
        steps = [step for step in steps if step[0] <= most]
        for (start, rate), following in zip(steps, [*steps[1:], None], strict=False):
            end = most if following is None else following[0] - (_BELOW_A_STEP if following[1] < rate else 0)
            goods = self._model.amount()
            reached = self._threshold(quotes, [(1, goods)], start)
            self._model.at_most([(1, goods), (-end, reached)], 0)
            ladder.append((reached, goods, rate))
        return ladder
