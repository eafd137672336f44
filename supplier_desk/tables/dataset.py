"""A project's rows, looked up by name and with the defaults of the column reference applied."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from supplier_desk.tables.fields import Cell
from supplier_desk.tables.matches import Match, find_matches, under_buyers_items
from supplier_desk.tables.periods import period_key, possible_orders
from supplier_desk.tables.pricing import Pricing, derive_pricing
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.records import OfferKey, Record, keys_of, offer_key, offer_keys
from supplier_desk.tables.schema import SUPPLIER_DEFAULTS
from supplier_desk.tables.units import Conversion, conversion, implied_units

_SAME_UNIT = Conversion(1.0)


class Dataset:
    """Items, suppliers and periods are addressed by `Record.key`. Without periods, the only period is ''."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._records: dict[str, list[Record]] = {}
        self._keys: dict[tuple[str, str], list[str]] = {}
        self._offers_by_item: dict[str, dict[str, dict[OfferKey, Record]]] = {}
        self._in_force: dict[tuple[str, str], dict[OfferKey, Record]] = {}
        self._pricings: dict[int | None, Pricing] = {}

    def release(self) -> None:
        """Piece by piece, as freeing a large one at once would hold up the window's thread. It is of no use after."""
        for cache in (self._pricings, self._in_force, self._offers_by_item, self._keys, self._records):
            while cache:
                cache.popitem()
        while vars(self):
            vars(self).popitem()

    def as_written(self, table: str) -> list[Record]:
        if table not in self._records:
            rows = enumerate(self.project[table].rows)
            make = tuple.__new__  # Record's own constructor takes three times as long
            self._records[table] = [make(Record, (table, index, row[0])) for index, row in rows if row[0]]
        return self._records[table]

    def records(self, table: str) -> Iterator[Record]:
        """A supplier's own line stands here under the buyer's item that it is matched to."""
        return iter(self._listed(table))

    def _listed(self, table: str) -> Sequence[Record]:
        return self._matched[table] if table in ("offers", "price_breaks") else self.as_written(table)

    def keys(self, table: str, column: str) -> list[str]:
        """A column's key in each of the `records`."""
        if (table, column) not in self._keys:
            self._keys[table, column] = keys_of(self._listed(table), column)
        return self._keys[table, column]

    def firsts(self, table: str, column: str) -> dict[str, Record]:
        """For each key in a column, the first record that has it."""
        keys = self.keys(table, column)
        earliest = dict(zip(reversed(keys), reversed(self._listed(table)), strict=True))
        return {key: earliest[key] for key in dict.fromkeys(keys)}

    @cached_property
    def matches(self) -> list[Match]:
        """One for each supplier's line that names none of the buyer's items."""
        return find_matches(self.as_written, self.text("accept_matches"))

    @cached_property
    def _matched(self) -> dict[str, list[Record]]:
        return under_buyers_items(self.as_written, self.matches)

    def _named(self, table: str, column: str, *also_in: str) -> dict[str, Record]:
        found = {record.key(column): record for record in self.records(table)}
        for other in also_in:
            for key, record in self.firsts(other, column).items():
                if key not in found:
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

    @cached_property
    def descriptions(self) -> dict[str, str]:
        """By the item's key, where it says more than the item's name."""
        described = (record for record in self.records("items") if "description" in record.cells)
        return {r.key("item"): r.text("description") for r in described if r.key("description") not in r.key("item")}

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
            ("Item " if not item.startswith("item ") else "")
            + name
            + (f", period {self.period_names[period]}" if period else "")
        )

    @cached_property
    def demand(self) -> dict[tuple[str, str], Record]:
        return {(record.key("item"), record.key("period")): record for record in self.records("demand")}

    @cached_property
    def demanded_items(self) -> list[str]:
        return sorted({item for item, _ in self.demand if item})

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

    def has_ended(self, offer: Record, day: str) -> bool:
        last = str(self.offer_cell(offer, "valid_until") or "")
        return bool(last) and last < day

    def why_barred(self, offer: Record) -> str:
        barred, supplier = self.project.barred, offer.key("supplier")
        return barred.get((supplier, "")) or barred.get((supplier, offer.key("item")), "")

    @cached_property
    def standing_offers(self) -> list[Record]:
        """Those that are switched on, not barred, and have not ended before the award."""
        offers = list(self.records("offers"))
        if "active" in self.project["offers"].filled_columns():
            offers = [offer for offer in offers if offer.cells.get("active") is not False]
        if self.project.barred:
            offers = [offer for offer in offers if not self.why_barred(offer)]
        day = self.project.setting("award_date")
        return [offer for offer in offers if not self.has_ended(offer, str(day))] if day else offers

    @cached_property
    def _standing_by_item(self) -> dict[str, list[Record]]:
        standing, by_item = self.standing_offers, defaultdict(list)
        are_all = len(standing) == len(self.as_written("offers"))
        for item, offer in zip(
            self.keys("offers", "item") if are_all else keys_of(standing, "item"), standing, strict=True
        ):
            by_item[item].append(offer)
        return dict(by_item)

    def _by_period(self, item: str) -> dict[str, dict[OfferKey, Record]]:
        if item not in self._offers_by_item:
            found: dict[str, dict[OfferKey, Record]] = {}
            for offer in self._standing_by_item.get(item, ()):
                found.setdefault(offer.key("period") if "period" in offer.cells else "", {})[offer_key(offer)] = offer
            self._offers_by_item[item] = found
        return self._offers_by_item[item]

    def offers_at_any_speed(self, item: str, period: str) -> dict[OfferKey, Record]:
        by_period = self._by_period(item)
        return by_period.get("", {}) | by_period.get(period, {})

    def offers(self, item: str, period: str) -> dict[OfferKey, Record]:
        """The offers that may win an item in a period, in an order that does not depend on the rows'."""
        if (item, period) not in self._in_force:
            found = sorted(self.offers_at_any_speed(item, period).items())
            if found and item and (most := self.item_figure(item, period, "max_lead_time")) is not None:
                found = [(key, offer) for key, offer in found if (self.offer_figure(offer, "lead_time") or 0) <= most]
            self._in_force[item, period] = dict(found)
        return self._in_force[item, period]

    def offer(self, key: OfferKey, period: str) -> Record:
        """The row behind an order line. A yearly line has no period, and takes the first row that applies."""
        return next(own[key] for at in (period, *self.periods) if key in (own := self.offers(key.item, at)))

    @cached_property
    def _defaults(self) -> dict[str, dict[str, Cell]]:
        """What each supplier's row gives to its offers."""
        return {
            record.key("supplier"): {name: cell for name, cell in record.cells.items() if name in SUPPLIER_DEFAULTS}
            for record in self.records("suppliers")
            if not SUPPLIER_DEFAULTS.isdisjoint(record.cells)
        }

    def offer_cell(self, offer: Record, column: str) -> Cell | None:
        """An offer's cell, or its supplier's where that is a default for it."""
        if column in offer.cells or not self._defaults:
            return offer.cells.get(column)
        return self._defaults.get(offer.key("supplier"), {}).get(column)

    def offer_figure(self, offer: Record, column: str) -> float | None:
        value = self.offer_cell(offer, column)
        return value if isinstance(value, float) else None

    @cached_property
    def breaks(self) -> dict[OfferKey, list[tuple[float, float]]]:
        """(from quantity, price) for each offer that has breaks, as quoted and in rising order."""
        found, records = defaultdict(list), self._listed("price_breaks")
        for key, record in zip(offer_keys(records), records, strict=True):
            found[key].append((record.number("from_quantity"), record.number("price")))
        return {key: sorted(steps) for key, steps in found.items()}

    @cached_property
    def rates(self) -> dict[str, float]:
        return {record.key("currency"): record.number("rate", 1.0) for record in self.records("currencies")}

    def currency(self, record: Record) -> str:
        """The code of the money in a row of Offers, Suppliers or Discounts, as a key; '' for home money."""
        return str(self.offer_cell(record, "currency") or "").casefold()

    def rate(self, record: Record) -> float:
        """Home money for one unit of that money. Validation sees to it that only home money lacks a rate."""
        return self.rates.get(self.currency(record), 1.0) if self.rates else 1.0

    def supplier_money(self, supplier: str, column: str) -> float | None:
        """An amount in Suppliers, in home money."""
        record = self.suppliers[supplier]
        amount = record.get(column)
        return None if amount is None else amount * self.rate(record)

    @cached_property
    def _implied_units(self) -> dict[str, str]:
        return implied_units(self.records("offers")) if "unit" in self.project["offers"].filled_columns() else {}

    def unit(self, item: str) -> str:
        """The item's unit, or where Items gives none, the one that its offers imply."""
        return self.items[item].text("unit") or self._implied_units.get(item, "")

    def conversion(self, offer: Record) -> Conversion | None:
        """From the offer's unit to the item's. None is a problem that validation reports."""
        if "unit_size" in offer.cells and (size := offer.number("unit_size")) > 0:
            return Conversion(size, is_whole=True)
        if "unit" not in offer.cells or "item" not in offer.cells:
            return _SAME_UNIT
        return conversion(offer.text("unit"), self.unit(offer.key("item")))

    @cached_property
    def _cost_of_capital(self) -> float:
        rate = self.project.setting("cost_of_capital")
        return rate if isinstance(rate, float) else 0.0

    def pricing(self, offer: Record) -> Pricing:
        if not (known := self._pricings.get(offer.row)):
            known = self._pricings[offer.row] = derive_pricing(
                offer,
                self._defaults.get(offer.key("supplier"), {}) if self._defaults else {},
                self.breaks.get(offer_key(offer), ()) if self.breaks else (),
                self.conversion(offer) or _SAME_UNIT,
                self.rate(offer),
                self._cost_of_capital,
            )
        return known

    @cached_property
    def offer_currencies(self) -> set[str]:
        """Of the offers that are switched on, and of their suppliers' own money."""
        if not any("currency" in self.project[table].filled_columns() for table in ("offers", "suppliers")):
            return {""} if self.project["offers"].filled_columns() else set()
        offers = [offer for offer in self.as_written("offers") if offer.cells.get("active") is not False]
        quoting = {offer.key("supplier") for offer in offers}
        own = {self.currency(record) for record in self.records("suppliers") if record.key("supplier") in quoting}
        return {self.currency(offer) for offer in offers} | (own - {""})

    def has_rate(self, record: Record) -> bool:
        currency = self.currency(record)
        return not currency or currency in self.rates or (not self.rates and len(self.offer_currencies) < 2)

    @cached_property
    def _are_all_alike(self) -> bool:
        return not any(self.offer_currencies) and "unit" not in self.project["offers"].filled_columns()

    def is_comparable(self, offer: Record) -> bool:
        """Whether its money and its unit convert to the item's."""
        is_plain = self._are_all_alike and "currency" not in offer.cells
        return is_plain or (self.has_rate(offer) and self.conversion(offer) is not None)

    @cached_property
    def home_currency(self) -> str:
        """The code of home money, or '' if the tables do not say."""
        codes = [code for code, rate in self.rates.items() if rate == 1] if self.rates else list(self.offer_currencies)
        return codes[0].upper() if len(codes) == 1 else ""

    @property
    def money_unit(self) -> str:
        return self.home_currency or "your currency"

    def sign_allowed_in(self, table: str) -> str:
        """The only currency whose sign an amount in this table may carry; '' if any one will do."""
        if table == "price_breaks" and len(self.offer_currencies) > 1:
            return "none"  # each break is in its own offer's currency
        if table == "discounts" and {own.get("currency") for own in self._defaults.values()} - {
            None,
            self.home_currency,
        }:
            return "none"  # each is in its own supplier's currency
        if table == "price_breaks" and any(self.offer_currencies):
            return next(iter(self.offer_currencies)).upper()
        return self.home_currency or ("none" if self.rates else "")

    def flag(self, setting: str) -> bool:
        return self.project.setting(setting) is True

    def number(self, setting: str) -> float:
        return float(self.project.setting(setting) or 0)

    def text(self, setting: str) -> str:
        return str(self.project.setting(setting))
