"""A project's rows, looked up by name and with the defaults of the column reference applied."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.periods import period_key, possible_orders
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.schema import SUPPLIER_DEFAULTS


class Record(NamedTuple):
    """A row that knows its place."""

    table: str
    row: int | None
    cells: Mapping[str, Cell]

    def place(self, column: str | None = None) -> Place:
        return Place(self.table, self.row, column)

    def text(self, column: str) -> str:
        return str(self.cells.get(column, ""))

    def key(self, column: str) -> str:
        """The cell as an identifier, in which case does not matter."""
        text = str(self.cells.get(column, ""))
        return period_key(text) if column == "period" and text else text.casefold()

    def get(self, column: str) -> float | None:
        value = self.cells.get(column)
        return value if isinstance(value, float) else None

    def number(self, column: str, default: float = 0.0) -> float:
        value = self.cells.get(column)
        return value if isinstance(value, float) else default


class OfferKey(NamedTuple):
    item: str
    supplier: str
    material: str


def offer_key(record: Record) -> OfferKey:
    get = record.cells.get  # Record.key, spelt out: this runs several times for every offer and break
    return OfferKey(
        str(get("item", "")).casefold(), str(get("supplier", "")).casefold(), str(get("material", "")).casefold()
    )


class Dataset:
    """Items, suppliers and periods are addressed by `Record.key`. Without periods, the only period is ''."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._records: dict[str, list[Record]] = {}
        self._in_force: dict[tuple[str, str], dict[OfferKey, Record]] = {}

    def records(self, table: str) -> Iterator[Record]:
        if table not in self._records:
            rows = enumerate(self.project[table].rows)
            self._records[table] = [Record(table, index, row.cells) for index, row in rows if row.cells]
        return iter(self._records[table])

    def _named(self, table: str, column: str, *also_in: str) -> dict[str, Record]:
        found = {record.key(column): record for record in self.records(table)}
        for other in also_in:
            for record in self.records(other):
                if (key := record.key(column)) not in found:
                    found[key] = Record(table, None, {column: record.text(column)})
        found.pop("", None)
        return found

    @cached_property
    def items(self) -> dict[str, Record]:
        return self._named("items", "item", "demand", "offers")

    @cached_property
    def suppliers(self) -> dict[str, Record]:
        return self._named("suppliers", "supplier", "offers")

    def item_name(self, item: str) -> str:
        return self.items[item].text("item")

    def supplier_name(self, supplier: str) -> str:
        return self.suppliers[supplier].text("supplier")

    @cached_property
    def period_names(self) -> dict[str, str]:
        """The periods of Demand, in order."""
        names: dict[str, str] = {}
        for record in self.records("demand"):
            names.setdefault(record.key("period"), record.text("period"))
        return {period_key(name): name for name in possible_orders(list(names.values()))[0]}

    @cached_property
    def periods(self) -> list[str]:
        return list(self.period_names)

    def item_in_period(self, item: str, period: str) -> str:
        """'Item B, period 1'."""
        name = self.item_name(item)
        return (
            "Item " * (not item.startswith("item "))
            + name
            + (f", period {self.period_names[period]}" if period else "")
        )

    @cached_property
    def demand(self) -> dict[tuple[str, str], Record]:
        return {(record.key("item"), record.key("period")): record for record in self.records("demand")}

    @cached_property
    def demanded_items(self) -> list[str]:
        return sorted({item for item, _ in self.demand})

    def quantity(self, item: str, period: str) -> float:
        record = self.demand.get((item, period))
        return record.number("quantity") if record else 0.0

    def cells_for_demand(self, item: str, period: str, quantity: float) -> dict[Place, Cell | None]:
        """The changes that make an item's demand this quantity."""
        return {self.demand[item, period].place("quantity"): quantity}

    @cached_property
    def _needs(self) -> dict[tuple[str, str], float]:
        needs = {}
        for item in self.demanded_items:
            stock = self.items[item].number("initial_stock") if item else 0.0
            for period in self.periods:
                quantity = self.quantity(item, period)
                needs[item, period] = max(0.0, round(quantity - stock, 9)) if stock else quantity
                stock = max(0.0, stock - quantity)
        return needs

    def need(self, item: str, period: str) -> float:
        """The demand that the opening stock leaves."""
        return self._needs.get((item, period), 0.0)

    def item_record(self, item: str, period: str, column: str) -> Record:
        """The row that gives an item's figure in a period: that of Demand if filled, else that of Items."""
        record = self.demand.get((item, period))
        return record if record and column in record.cells else self.items[item]

    def item_figure(self, item: str, period: str, column: str) -> float | None:
        return self.item_record(item, period, column).get(column)

    @cached_property
    def _offers(self) -> dict[tuple[str, str], dict[OfferKey, Record]]:
        offers: dict[tuple[str, str], dict[OfferKey, Record]] = defaultdict(dict)
        for record in self.records("offers"):
            key = offer_key(record)
            offers[key.item, record.key("period")][key] = record
        return dict(offers)

    def offers(self, item: str, period: str) -> dict[OfferKey, Record]:
        """The offers that hold for an item in a period, in an order that does not depend on the rows'."""
        if (item, period) not in self._in_force:
            standing = self._offers.get((item, ""), {}) | self._offers.get((item, period), {})
            self._in_force[item, period] = dict(sorted(standing.items()))
        return self._in_force[item, period]

    def offer(self, key: OfferKey, period: str) -> Record:
        """The row behind an order line. A yearly line has no period, and takes the first row that applies."""
        return next(own[key] for at in (period, *self.periods) if key in (own := self.offers(key.item, at)))

    def offer_figure(self, offer: Record, column: str) -> float | None:
        """An offer's figure, or its supplier's where that is a default for it."""
        if column in offer.cells or column not in SUPPLIER_DEFAULTS:
            return offer.get(column)
        return self.suppliers[offer.key("supplier")].get(column)

    @cached_property
    def breaks(self) -> dict[OfferKey, list[tuple[float, float]]]:
        """(from quantity, price) for each offer that has breaks, in rising order."""
        found = defaultdict(list)
        for record in self.records("price_breaks"):
            found[offer_key(record)].append((record.number("from_quantity"), record.number("price")))
        return {key: sorted(steps) for key, steps in found.items()}

    @cached_property
    def discounts(self) -> dict[str, list[tuple[float, float]]]:
        """(from spend, discount) for each supplier that has discounts, in rising order."""
        found = defaultdict(list)
        for record in self.records("discounts"):
            found[record.key("supplier")].append((record.number("from_spend"), record.number("discount")))
        return {key: sorted(steps) for key, steps in found.items()}

    @cached_property
    def rates(self) -> dict[str, float]:
        return {record.key("currency"): record.number("rate", 1.0) for record in self.records("currencies")}

    def rate(self, offer: Record) -> float:
        """Home money for one unit of the offer's. Validation sees to it that only home money lacks a rate."""
        return self.rates.get(offer.key("currency"), 1.0)

    def price(self, offer: Record) -> float:
        """The quoted price of one unit, in home money."""
        return offer.number("price") * self.rate(offer) / offer.number("price_per", 1)

    def freight(self, offer: Record) -> float:
        return offer.number("freight") * self.rate(offer)

    @cached_property
    def offer_currencies(self) -> set[str]:
        return {record.key("currency") for record in self.records("offers")}

    @cached_property
    def home_currency(self) -> str:
        """The code of home money, or '' if the tables do not say."""
        codes = [code for code, rate in self.rates.items() if rate == 1] if self.rates else list(self.offer_currencies)
        return codes[0].upper() if len(codes) == 1 else ""

    @property
    def money_unit(self) -> str:
        return self.home_currency or "home money"

    def sign_allowed_in(self, table: str) -> str:
        """The only currency whose sign an amount in this table may carry; '' if any one will do."""
        if table == "price_breaks" and len(self.offer_currencies) > 1:
            return "none"  # each break is in its own offer's currency
        if table == "price_breaks" and any(self.offer_currencies):
            return next(iter(self.offer_currencies)).upper()
        return self.home_currency or ("none" if self.rates else "")

    def flag(self, setting: str) -> bool:
        return self.project.setting(setting) is True

    def number(self, setting: str) -> float:
        return float(self.project.setting(setting) or 0)

    def text(self, setting: str) -> str:
        return str(self.project.setting(setting))
