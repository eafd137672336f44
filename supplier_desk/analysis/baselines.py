"""What the demand would cost without the plan. A baseline comes from the data alone, and never moves with a plan."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.models.plan import Plan
from supplier_desk.tables.charges import charges_of
from supplier_desk.tables.costs import SUPPLIER_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.pricing import Pricing
from supplier_desk.tables.project import Project, Table
from supplier_desk.tables.records import Record, keys_of
from supplier_desk.tables.rounds import before_revision

_AVERAGE = "the average quote"
_HOW_AVERAGED = (
    "The average quote is the mean cost of an item's offers for the quantity needed, with breaks, freight and duty, "
    "and with a share of each supplier's order costs, fixed costs and discounts. Offers that are left out count too."
)
_OWN_FIGURES = {
    "current_prices": ("current_price", "current prices", "Current prices count"),
    "estimate": ("estimated_price", "the estimate", "The estimate counts"),
}


class Basket(NamedTuple):
    name: str
    """Fits the sentence "saves 5% against …"."""
    method: str
    by_item: Mapping[str, float]
    units: Mapping[str, float]
    """How much of each item that is for."""
    charges: Mapping[str, float]
    """Suppliers' costs and discounts, by their names in a plan's costs."""


class _Offer(NamedTuple):
    supplier: str
    period: str
    need: float
    pricing: Pricing


class Baselines:
    def __init__(self, data: Dataset, buys_only: bool, best_plan: Callable[[Project], Plan | None]) -> None:
        """With a model that does more than buy, only the price of the whole demand counts."""
        origin = data.project.origin
        self._data = Dataset(origin.with_table("demand", data.project["demand"])) if origin else data
        self._buys_only, self._best_plan = buys_only, best_plan

    @cached_property
    def chosen(self) -> Basket | None:
        """Where the chosen baseline cannot be had, the average quote stands in, and the method says why."""
        choice = self._data.text("baseline")
        if not self._offers:
            return None
        if choice == "first_round":
            return self._first_round() or self._average("The first round has no plan. ")
        if choice == "best_single_bidder":
            return self._single_bidder() or self._average("No bidder has quoted every item. ")
        return self._own_figures(*_OWN_FIGURES[choice]) if choice in _OWN_FIGURES else self._average()

    @cached_property
    def _offers(self) -> dict[str, list[list[_Offer]]]:
        """For each quoted item that is needed, its offers in each period of need."""
        data, rows = self._data, defaultdict[tuple[str, str], dict[tuple[str, str], Record]](dict)
        records = sorted(data.records("offers"), key=lambda offer: offer.cells.get("active") is not False)
        columns = (keys_of(records, name) for name in ("item", "period", "supplier", "material"))
        for offer, item, period, supplier, material in zip(records, *columns, strict=True):
            rows[item, period][supplier, material] = offer
        found = defaultdict(list)
        for item in data.demanded_items:
            offers: dict[tuple[str, str], Record] = {}
            for period in data.periods:
                offers = rows.get((item, ""), {}) | rows.get((item, period), {}) or offers
                need = data.need(item, period) if self._buys_only else data.quantity(item, period)
                usable = [(key[0], o) for key, o in offers.items() if data.is_comparable(o)]
                if need and usable:
                    found[item].append([_Offer(name, period, need, data.pricing(offer)) for name, offer in usable])
        return found

    @cached_property
    def _units(self) -> dict[str, float]:
        return {item: fsum(own[0].need for own in periods) for item, periods in self._offers.items()}

    def _basket(self, name: str, method: str, by_item: Mapping[str, float], charges: Mapping[str, float]) -> Basket:
        names = {item: self._data.item_name(item) for item in by_item}
        by_name, units = ({names[item]: figures[item] for item in by_item} for figures in (by_item, self._units))
        return Basket(name, method, by_name, units, {name: amount for name, amount in charges.items() if amount})

    def _cost(self, offer: _Offer, quantity: float) -> float:
        return offer.pricing.cost(quantity) if self._buys_only else offer.pricing.landed * quantity

    def _own_price(self, item: str, column: str) -> float | None:
        price = self._data.items[item].get(column)
        if price is None and column == "estimated_price":
            budgets = [self._data.demand[item, own[0].period].get("budget") for own in self._offers[item]]
            return None if None in budgets else fsum(filter(None, budgets)) / self._units[item]
        return price

    def _own_figures(self, column: str, name: str, subject: str) -> Basket:
        prices = {item: price for item in self._offers if (price := self._own_price(item, column)) is not None}
        if not prices:
            return self._average("No item has an estimated price or a budget. " if column == "estimated_price" else "")
        by_item, charges = self._at_average([item for item in self._offers if item not in prices])
        method = f"{subject} as all-in, so the plan's freight, duty and fixed costs are set against that."
        if by_item:
            name = f"{name} ({wording.counted(len(prices), 'item')}) and {_AVERAGE} ({len(by_item)})"
            method += f" {_HOW_AVERAGED}"
        by_item |= {item: price * self._units[item] for item, price in prices.items()}
        return self._basket(name, method, by_item, charges)

    def _average(self, why: str = "") -> Basket:
        return self._basket(_AVERAGE, why + _HOW_AVERAGED, *self._at_average(list(self._offers)))

    def _at_average(self, items: list[str]) -> tuple[dict[str, float], dict[str, float]]:
        by_item = {
            item: fsum(fsum(self._cost(offer, offer.need) for offer in own) / len(own) for own in self._offers[item])
            for item in items
        }
        return by_item, self._average_charges(set(items)) if self._has_charges else {}

    @property
    def _has_charges(self) -> bool:
        project = self._data.project
        is_charged = project["suppliers"].filled_columns() & set(columns_of(SUPPLIER_COSTS))
        return self._buys_only and bool(is_charged or project["discounts"].rows)

    def _average_charges(self, items: set[str]) -> dict[str, float]:
        """What each supplier would charge on all that it quoted, for the part that it has in the average."""
        goods: dict[str, dict[tuple[str, str], float]] = defaultdict(dict)
        parts: dict[str, dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
        for item, periods in self._offers.items():
            for own in periods:
                for offer in own:
                    amount, slot = offer.pricing.goods(offer.need), (item, offer.period)
                    goods[offer.supplier][slot] = min(amount, goods[offer.supplier].get(slot, amount))
                    parts[offer.supplier][slot] += 1 / len(own) if item in items else 0.0
        charges: dict[str, list[float]] = defaultdict(list)
        for supplier, own_goods in goods.items():
            whole = fsum(own_goods.values())
            part = fsum(amount * parts[supplier][slot] for slot, amount in own_goods.items()) / whole if whole else 0.0
            for name, amount in charges_of(self._data, supplier, own_goods, ()).items():
                charges[name].append(amount * part)
        return {name: fsum(amounts) for name, amounts in charges.items()}

    def _single_bidder(self) -> Basket | None:
        slots = [(item, own) for item, periods in self._offers.items() for own in periods]
        complete = set.intersection(*({offer.supplier for offer in own} for _, own in slots))
        baskets = [self._all_from(supplier, slots) for supplier in sorted(complete)]
        return min(baskets, key=lambda basket: fsum([*basket.by_item.values(), *basket.charges.values()]), default=None)

    def _all_from(self, supplier: str, slots: list[tuple[str, list[_Offer]]]) -> Basket:
        by_item, goods, whole = defaultdict[str, float](float), {}, self._data.flag("whole_units")
        for item, own in slots:
            orders = [
                (self._cost(offer, quantity), offer.pricing.goods(quantity))
                for offer in own
                if offer.supplier == supplier
                for quantity in (offer.pricing.orders_for(offer.need, whole) if self._buys_only else [offer.need])
            ]
            cost, goods[item, own[0].period] = min(orders)
            by_item[item] += cost
        name = self._data.supplier_name(supplier)
        method = (
            f"That is the cost of giving everything to {name}, with its packs, breaks, freight, duty, order costs and "
            "discounts, and apart from capacities and rules."
        )
        charges = charges_of(self._data, supplier, goods, ()) if self._buys_only else {}
        return self._basket(f"the best single bidder, {name}", method, by_item, charges)

    def _first_round(self) -> Basket | None:
        plan = self._best_plan(before_revision(self._data.project, 0).with_table("rules", Table()))
        if not plan or not plan.lines:
            return None
        by_item: dict[str, float] = defaultdict(float)
        for line in plan.lines:
            by_item[line.item] += line.cost
        in_lines = {"goods", *(cost.name for line in plan.lines for cost in line.charges)}
        charges = {name: amount for name, amount in plan.costs.items() if name not in in_lines and self._buys_only}
        method = "That is the cost of the best award on every supplier's first quote, without your rules."
        return Basket("the first round", method, dict(by_item), plan.covered, charges)
