"""The contracts model in Pyomo, for some of the items. docs/models/contracts.md gives the same in equations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from supplier_desk.models.contracts.check import Deal, Decisions
from supplier_desk.solving.builder import Builder, Sum, times
from supplier_desk.solving.matrix import Vector
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import OfferKey, Record

_LIST_PRICE = Record("contracts", None, {})


class Program:
    def __init__(self, data: Dataset, items: Sequence[str], with_storage: bool) -> None:
        self._data = data
        self._contracts = defaultdict(list)
        for record in sorted(data.records("contracts"), key=lambda record: record.key("contract")):
            self._contracts[record.key("supplier")].append(record)
        self._worth = 1 / (1 + data.number("discount_rate"))
        self._cash: Sum = []
        self._orders: dict[Deal, Sum] = {}
        self._sales: dict[tuple[str, str], Sum] = {}
        with Builder() as self._model:
            stocks = [self._follow(item) for item in items]
            if with_storage:
                for opening in list(zip(*stocks, strict=True))[1:]:
                    self._model.at_most([term for stock in opening for term in stock], data.number("storage_capacity"))
            self._model.minimise(times(-1, self._cash))
            self.matrix = self._model.compile()
        self._read_orders = {deal: self._model.reader(terms) for deal, terms in self._orders.items()}
        self._read_sales = {slot: self._model.reader(terms) for slot, terms in self._sales.items()}

    def decisions(self, values: Vector) -> Decisions:
        orders = {deal: round(amount, 9) for deal, read in self._read_orders.items() if (amount := read(values)) > 0.5}
        return Decisions(orders, {slot: max(0.0, read(values)) for slot, read in self._read_sales.items()})

    def _follow(self, item: str) -> list[Sum]:
        """An item's orders, sales and stock. Returns its opening stock in each period."""
        data, model = self._data, self._model
        unused = data.items[item].number("initial_stock")
        openings: list[Sum] = [[(unused, model.one)]]
        used_before: dict[OfferKey, Sum] = {}
        for number, period in enumerate(data.periods):
            demand, stock, worth = data.quantity(item, period), openings[-1], self._worth ** (number + 1)
            sale, shortage, holding, processing = (
                data.item_figure(item, period, name) or 0.0
                for name in ("sale_price", "shortage_cost", "holding_cost", "processing_cost")
            )
            room = inf if data.flag("over_ordering") else max(demand, unused) - unused
            ordered, received, used_before = self._order(item, number, room, used_before)
            if room < inf:
                model.at_most([*ordered, *stock], max(demand, unused))
            sold, closing = model.amount(demand), model.amount()
            model.equal([*stock, *received, (-1, sold), (-1, closing)], 0)
            cash = [
                (sale + shortage, sold),
                (-shortage * demand, model.one),
                *times(-holding, stock),
                *times(-processing, received),
            ]
            self._cash += times(worth, cash)
            self._sales[item, period] = [(1, sold)]
            openings.append([(1, closing)])
            unused = max(0.0, unused - demand)
        return openings[:-1]

    def _order(
        self, item: str, number: int, room: float, used_before: dict[OfferKey, Sum]
    ) -> tuple[Sum, Sum, dict[OfferKey, Sum]]:
        """One period's orders: what is ordered, what is received, and which offers are used."""
        data, model, period = self._data, self._model, self._data.periods[number]
        still_wanted = sum(data.quantity(item, later) for later in data.periods[number:])
        ordered: dict[str, Sum] = defaultdict(list)
        received: Sum = []
        used: dict[OfferKey, Sum] = defaultdict(list)
        for key, offer in data.offers(item, period).items():
            arriving = 1 - (1 - data.number("delivery_level")) * (data.offer_figure(offer, "shortfall_rate") or 0.0)
            pricing = data.pricing(offer)
            useful = still_wanted / arriving if arriving else 0.0
            for contract, chosen, quantity in self._deals(offer, room, useful, used_before.get(key, [])):
                price = pricing.landed - pricing.with_duty * contract.number("discount")
                paid_in = number + 1 + contract.number("payment_delay")
                self._cash += times(-price * arriving * self._worth**paid_in, quantity)
                self._orders[Deal(key, period, contract.key("contract"))] = quantity
                ordered[key.supplier] += quantity
                received += times(arriving, quantity)
                used[key].append((1, chosen))
        suppliers = {supplier: model.choice() for supplier in ordered}
        for key, choices in used.items():
            model.at_most([*choices, (-1, suppliers[key.supplier])], 0)
        if room < inf:
            for supplier, quantity in ordered.items():
                model.at_most([*quantity, (-room, suppliers[supplier])], 0)
        most = data.item_figure(item, period, "max_suppliers")
        model.at_most([(1, chosen) for chosen in suppliers.values()], 1 if most is None else most)
        return [term for quantity in ordered.values() for term in quantity], received, used

    def _deals(self, offer: Record, room: float, useful: float, used_before: Sum) -> Iterator[tuple[Record, Any, Sum]]:
        """A quantity of its own for each contract, so that no large constant is needed."""
        model, pricing = self._model, self._data.pricing(offer)
        for contract in self._contracts.get(offer.key("supplier"), [_LIST_PRICE]):
            least = max(1.0, pricing.min_order, contract.number("min_quantity"))
            most = min(pricing.capacity, room, max(least, useful))
            is_renewal = contract.cells.get("renewal_only") is True
            if least <= most and (used_before or not is_renewal):
                chosen, more = model.choice(), model.amount(most - least)
                model.at_most([(1, more), (least - most, chosen)], 0)
                if is_renewal:
                    model.at_most([(1, chosen), *times(-1, used_before)], 0)
                yield contract, chosen, [(least, chosen), (1, more)]
