"""The independent check: the orders followed through stock and cash, period by period."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import fsum
from typing import NamedTuple

from supplier_desk.exhibits import Style
from supplier_desk.models.award.check import NO_OFFER
from supplier_desk.models.award.limit_checks import Purchase
from supplier_desk.models.plan import AsQuoted, LimitCheck, Line, Plan, Remainder
from supplier_desk.tables.costs import UNIT_COSTS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

LOST = "Lost sales"
COSTS = ("purchase", *(cost.name for cost in UNIT_COSTS), "processing", "holding", "lost_sales")
_SLACK = 1e-4


class Deal(NamedTuple):
    offer: OfferKey
    period: str
    contract: str


class Decisions(NamedTuple):
    orders: Mapping[Deal, float]
    sales: Mapping[tuple[str, str], float]


class Books:
    """Everything that follows from the decisions. Periods are numbered from 1, and payments may fall after the last."""

    def __init__(self, data: Dataset, decisions: Decisions) -> None:
        self._data = data
        self.faults: list[str] = []
        self.purchases: list[Purchase] = []
        self.uncovered: list[Remainder] = []
        self.surplus: list[Remainder] = []
        self.money: dict[int, dict[str, float]] = defaultdict(lambda: dict.fromkeys(("sales", *COSTS), 0.0))
        self.units: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._numbers = {period: number for number, period in enumerate(data.periods, 1)}
        self._contracts = {(r.key("supplier"), r.key("contract")): r for r in data.records("contracts")}
        used = [(deal.offer, self._numbers[deal.period]) for deal in decisions.orders]
        if len(set(used)) < len(used):
            self.faults.append("an offer is bought under two contracts")
        for deal in sorted(decisions.orders, key=lambda d: (d.offer.item, self._numbers[d.period], d.offer)):
            self._buy(deal, decisions.orders[deal], (deal.offer, self._numbers[deal.period] - 1) in used)
        for item in data.demanded_items:
            self._follow(item, decisions.sales)

    def _buy(self, deal: Deal, quantity: float, was_used: bool) -> None:
        data, key = self._data, deal.offer
        offer, number = data.offers(key.item, deal.period)[key], self._numbers[deal.period]
        has_contracts = any(supplier == key.supplier for supplier, _ in self._contracts)
        contract = self._contracts[key.supplier, deal.contract] if has_contracts else Record("contracts", None, {})
        received = quantity * (
            1 - (1 - data.number("delivery_level")) * (data.offer_figure(offer, "shortfall_rate") or 0)
        )
        pricing = data.pricing(offer)
        goods = received * pricing.price * (1 - contract.number("discount"))
        line = Line(
            data.item_name(key.item),
            data.supplier_name(key.supplier),
            offer.text("material") or None,
            data.period_names[deal.period] or None,
            quantity,
            goods,
            pricing.charges(received, goods, UNIT_COSTS),
            details={"contract": contract.text("contract") or None, "received": received},
            paid_quantity=received,
            as_quoted=AsQuoted.of(data, offer),
        )
        self.purchases.append(Purchase(key, deal.period, offer, line))
        paid = self.money[number + int(contract.number("payment_delay"))]
        paid["purchase"] += line.goods
        for cost, amount in line.charges.items():
            paid[cost.name] += amount
        least = max(1.0, pricing.min_order, contract.number("min_quantity"))
        if not least - _SLACK <= quantity <= pricing.capacity + _SLACK:
            self.faults.append(f"the order of {line.item} from {line.supplier} is outside its limits")
        if contract.cells.get("renewal_only") is True and not was_used:
            self.faults.append(f"{line.supplier}'s contract for {line.item} renews nothing")

    def _follow(self, item: str, sales: Mapping[tuple[str, str], float]) -> None:
        data, name = self._data, self._data.item_name(item)
        stock = unused = data.items[item].number("initial_stock")
        lines = [(one.period, one.line) for one in self.purchases if one.key.item == item]
        for period, number in self._numbers.items():
            own, demand = [line for at, line in lines if at == period], data.quantity(item, period)
            ordered, received = fsum(line.quantity for line in own), fsum(line.paid_quantity or 0 for line in own)
            sold, most = sales.get((item, period), 0.0), data.item_figure(item, period, "max_suppliers")
            slack = _SLACK + ROUNDING * demand
            for is_broken, what in (
                (len({line.supplier for line in own}) > (1 if most is None else most), "has too many suppliers"),
                (sold > min(demand, stock + received) + slack, "sells more than there is"),
                (not data.flag("over_ordering") and ordered + stock > max(demand, unused) + slack, "is over-ordered"),
            ):
                if is_broken:
                    self.faults.append(f"{data.item_in_period(item, period)} {what}")
            for entry, column, amount in (
                ("sales", "sale_price", sold),
                ("lost_sales", "shortage_cost", demand - sold),
                ("holding", "holding_cost", stock),
                ("processing", "processing_cost", received),
            ):
                self.money[number][entry] += (data.item_figure(item, period, column) or 0.0) * amount
            for entry, amount in (
                ("demand", demand),
                ("ordered", ordered),
                ("received", received),
                ("sold", sold),
                ("stock", stock),
            ):
                self.units[number][entry] += amount
            if demand - sold > slack:
                reason = LOST if data.offers(item, period) else NO_OFFER
                self.uncovered.append(
                    Remainder(name, data.period_names[period] or None, round(demand - sold, 4), reason)
                )
            stock, unused = max(0.0, stock + received - sold), max(0.0, unused - demand)
        if stock > _SLACK:
            self.surplus.append(Remainder(name, None, round(stock, 4), "Left at the end"))

    def cash(self, number: int) -> float:
        return self.money[number]["sales"] - fsum(self.money[number][name] for name in COSTS)

    def present_value(self, number: int) -> float:
        return float(self.cash(number) / (1 + self._data.number("discount_rate")) ** number)

    def storage(self) -> list[LimitCheck]:
        data = self._data
        if data.project.setting("storage_capacity") is None:
            return []
        place, most = (
            Place("settings", data.project.setting_row("storage_capacity"), "value"),
            data.number("storage_capacity"),
        )
        stocks = {
            name: self.units[number]["stock"] for number, name in enumerate(data.period_names.values(), 1) if number > 1
        }
        return [
            LimitCheck(
                f"Opening stock of period {name}",
                place,
                Style.ROUGH,
                held,
                None,
                most,
                held - most if held > most + 10 * _SLACK else 0.0,
                period=name,
            )
            for name, held in stocks.items()
        ]

    def plan(self) -> Plan:
        costs = {name: fsum(amounts[name] for amounts in self.money.values()) for name in COSTS}
        covered: dict[str, float] = defaultdict(float)
        for one in self.purchases:
            covered[one.line.item] += one.line.paid_quantity or 0.0
        return Plan(
            lines=[one.line for one in self.purchases],
            costs={name: amount for name, amount in costs.items() if abs(amount) > SOLVER_SLACK},
            objective=fsum(map(self.present_value, list(self.money))),
            covered=dict(covered),
            uncovered=self.uncovered,
            surplus=self.surplus,
            limit_checks=self.storage(),
        )


def recheck(data: Dataset, plan: Plan) -> tuple[Plan, list[str]]:
    unsold = {(short.item.casefold(), period_key(short.period or "")): short.quantity for short in plan.uncovered}
    books = _books_of(data, plan.lines, unsold)
    return books.plan(), books.faults


def value_of_orders(data: Dataset, lines: Iterable[Line]) -> float:
    """The net present value of orders that were planned for other deliveries, selling all that there is demand for."""
    return _books_of(data, lines, {}).plan().objective


def _books_of(data: Dataset, lines: Iterable[Line], unsold: Mapping[tuple[str, str], float]) -> Books:
    orders = {
        Deal(line.key, period_key(line.period or ""), str(line.details["contract"] or "").casefold()): line.quantity
        for line in lines
    }
    received: dict[tuple[str, str], float] = defaultdict(float)
    for one in Books(data, Decisions(orders, {})).purchases:
        received[one.key.item, one.period] += one.line.paid_quantity or 0.0
    sales = {}
    for item in data.demanded_items:
        stock = data.items[item].number("initial_stock")
        for period in data.periods:
            wanted = data.quantity(item, period) - unsold.get((item, period), 0.0)
            sales[item, period] = min(wanted, stock + received[item, period])
            stock += received[item, period] - sales[item, period]
    return Books(data, Decisions(orders, sales))
