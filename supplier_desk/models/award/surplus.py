"""Why a plan buys more of an item than is needed, read from the plan and the tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from supplier_desk import wording
from supplier_desk.models.award.charges import goods_by_supplier
from supplier_desk.models.award.limit_checks import Purchase
from supplier_desk.models.plan import LimitCheck, Remainder
from supplier_desk.tables.costs import SUPPLIER_COSTS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discounts, reaches
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.rules import Case, Property, active_rules, cases
from supplier_desk.tolerances import ROUNDING

_WHOLE_UNITS = "whole units"
_SLIVER = 1e-3
"""The smallest cut of an order that need not be whole."""


def with_reasons(
    data: Dataset, surplus: Sequence[Remainder], purchases: Sequence[Purchase], limit_checks: Sequence[LimitCheck]
) -> list[Remainder]:
    """A surplus for which no reason is found keeps the one it has. Only a plan that could be bettered has such."""
    reasons = _Reasons(data, purchases, limit_checks)
    return [extra._replace(reason=reasons.of(extra) or extra.reason) for extra in surplus]


class _Reasons:
    def __init__(self, data: Dataset, purchases: Sequence[Purchase], limit_checks: Sequence[LimitCheck]) -> None:
        self._data, self._purchases, self._standings = data, purchases, limit_checks

    @cached_property
    def _by_item(self) -> dict[str, list[Purchase]]:
        found = defaultdict(list)
        for purchase in self._purchases:
            found[purchase.line.item].append(purchase)
        return found

    def of(self, extra: Remainder) -> str:
        own = self._by_item[extra.item]
        if not self._data.flag("carry_stock"):
            own = [purchase for purchase in own if purchase.period == period_key(extra.period or "")]
        by_terms, by_more = [], []
        for purchase in own:
            cut, term = self._smallest_cut(purchase)
            # An order that could be cut without touching the need must be held up by something larger.
            causes = list(self._larger_causes(purchase, cut)) if cut <= extra.quantity + ROUNDING else []
            by_more += causes
            if term:
                by_terms.append(term)
        found = by_more or [term for term in by_terms if term != _WHOLE_UNITS]
        if not found and extra.quantity < 1:
            found = by_terms
        return f"For {wording.listed(dict.fromkeys(found), 3)}" if found else ""

    def _smallest_cut(self, purchase: Purchase) -> tuple[float, str]:
        """The least by which an order can be made smaller and cheaper, and the term that makes it so much."""
        data, pricing, quantity = self._data, self._data.pricing(purchase.offer), purchase.line.quantity
        step = pricing.pack or (1.0 if data.flag("whole_units") else _SLIVER)
        share = data.item_figure(purchase.key.item, purchase.period, "min_share") or 0.0
        less = quantity - step + ROUNDING
        if less < pricing.min_order and pricing.min_order > step:
            return quantity, "a minimum order"
        if less < share * data.need(purchase.key.item, purchase.period):
            return quantity, "the minimum share"
        if pricing.goods(quantity - step) > purchase.line.goods:
            return quantity, "a price break"
        if pricing.pack:
            return step, "whole packs"
        if less < 1:
            return quantity, "the least order of one unit"
        return step, _WHOLE_UNITS if step == 1 else ""

    def _larger_causes(self, purchase: Purchase, cut: float) -> Iterator[str]:
        line = purchase.line
        lost = line.goods - self._data.pricing(purchase.offer).goods(line.quantity - cut)
        for name, goods, threshold in self._thresholds(purchase):
            if reaches(goods, threshold) and not reaches(goods - lost, threshold):
                yield f"{line.supplier}'s {name}"
        for case, limit_check in self._minimums:
            if (
                purchase.key.item in case.items.keys
                and purchase.period in case.periods.keys
                and case.covers(purchase.key)
            ):
                left = (limit_check.achieved or 0.0) - cut * self._each(case, purchase)
                if left < (limit_check.least or 0.0) - ROUNDING:
                    yield f"your rule “{limit_check.subject}”"

    @cached_property
    def _goods(self) -> dict[str, dict[tuple[str, str], float]]:
        return goods_by_supplier(self._purchases)

    def _thresholds(self, purchase: Purchase) -> Iterator[tuple[str, float, float]]:
        """Each with its name, and the goods that count towards it."""
        data, supplier = self._data, purchase.key.supplier
        goods = self._goods[supplier]
        columns = {"min_order_value": "minimum order value"}
        columns |= {cost.waived_from: "free freight" for cost in SUPPLIER_COSTS if cost.waived_from}
        for column, name in columns.items():
            if threshold := data.supplier_money(supplier, column):
                yield name, sum(amount for (_, period), amount in goods.items() if period == purchase.period), threshold
        for discount in discounts(data).get(supplier, ()):
            if purchase.key.item in discount.items:
                in_scope = sum(amount for (item, _), amount in goods.items() if item in discount.items)
                yield from (("spend discount", in_scope, start) for start, _ in discount.all_steps)

    @cached_property
    def _minimums(self) -> list[tuple[Case, LimitCheck]]:
        """The standings begin with those of the rules' cases, in this order."""
        every = (case for record in active_rules(self._data) for case in cases(self._data, record))
        pairs = zip(every, self._standings, strict=False)
        return [(c, s) for c, s in pairs if c.kind in ("quantity", "spend", "total") and s.least is not None]

    def _each(self, case: Case, purchase: Purchase) -> float:
        """What one unit adds to a rule's figure."""
        if case.kind == "total":
            return Property(self._data, case.record.text("property")).of(purchase.offer) or 0.0
        return purchase.line.spend / purchase.line.quantity if case.kind == "spend" else 1.0
