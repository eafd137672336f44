"""The Rules table: what each row's scope covers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple
from weakref import WeakKeyDictionary

from supplier_desk import wording
from supplier_desk.tables.cells import as_text, read_cell
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Kind, spelling
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.schema import OFFERS, SUPPLIER_DEFAULTS, TABLES

EACH = "each"
CURRENT = "current"
SCOPE_TABLES = {"item": "items", "supplier": "suppliers", "period": "demand"}
"""Where the columns of "column=value" and "each column" are looked up."""


class ScopeError(Exception):
    """A scope cell that matches nothing."""


class Group(NamedTuple):
    """The items, suppliers or periods that one case of a rule takes together."""

    keys: frozenset[str]
    scope: str
    """The scope cell that would name just this group."""


@dataclass(frozen=True)
class Case:
    """One limit that a row of Rules stands for. A row with "each" stands for several."""

    record: Record
    items: Group
    suppliers: Group
    periods: Group
    current: Mapping[str, str] | None
    """Each item's current supplier, where the scope is "current"."""

    @property
    def kind(self) -> str:
        return self.record.text("rule")

    def covers(self, offer: OfferKey) -> bool:
        """Whether an offer for one of the case's items counts."""
        if "material" in self.record.cells and offer.material != self.record.key("material"):
            return False
        if self.current is not None:
            return self.current.get(offer.item) == offer.supplier
        return offer.supplier in self.suppliers.keys

    def slots(self) -> Iterator[tuple[str, str]]:
        return product(sorted(self.items.keys), sorted(self.periods.keys))

    def offers(self, data: Dataset) -> Iterator[Record]:
        return (offer for slot in self.slots() for key, offer in data.offers(*slot).items() if self.covers(key))


def active_rules(data: Dataset) -> Iterator[Record]:
    return (record for record in data.records("rules") if record.cells.get("active") is not False)


def all_cases(data: Dataset) -> list[Case]:
    """In an order that does not depend on the rows'."""
    rules = sorted(active_rules(data), key=lambda record: sorted((name, record.key(name)) for name in record.cells))
    return [case for record in rules for case in cases(data, record)]


def quoted_by_its_supplier(data: Dataset, record: Record) -> list[str]:
    """The items in a rule's scope that are needed, and that its supplier has an offer for."""
    supplier = record.key("supplier")
    try:
        items = sorted(item for group in groups(data, record, "item") for item in group.keys)
    except ScopeError:  # validation tells of it
        return []
    return [item for item in items if any(_can_supply(data, supplier, item, period) for period in data.periods)]


def _can_supply(data: Dataset, supplier: str, item: str, period: str) -> bool:
    return data.need(item, period) > 0 and any(key.supplier == supplier for key in data.offers(item, period))


_by_hand: WeakKeyDictionary[Dataset, dict[str, float]] = WeakKeyDictionary()


def awarded_by_hand(data: Dataset) -> dict[str, float]:
    """For each item that is awarded by hand, the number of the latest award that takes it."""
    if data not in _by_hand:
        rules = [record for record in active_rules(data) if record.get("by_hand") is not None]
        rules.sort(key=lambda record: record.number("by_hand"))
        _by_hand[data] = {item: r.number("by_hand") for r in rules for item in quoted_by_its_supplier(data, r)}
    return _by_hand[data]


def _cases_by_hand(data: Dataset, record: Record) -> list[Case]:
    """A share holds in each period, and a quantity over all of them."""
    supplier, holding = record.key("supplier"), awarded_by_hand(data)
    suppliers = Group(frozenset([supplier]), record.text("supplier"))
    found = []
    for item in quoted_by_its_supplier(data, record):
        if holding.get(item) != record.number("by_hand"):
            continue
        if record.text("rule") == "share" and "period" not in record.cells:
            open_periods = (period for period in data.periods if _can_supply(data, supplier, item, period))
            periods = [Group(frozenset([period]), data.period_names[period]) for period in open_periods]
        else:
            periods = groups(data, record, "period")
        found += [Case(record, Group(frozenset([item]), data.item_name(item)), suppliers, p, None) for p in periods]
    return found


def cases(data: Dataset, record: Record) -> list[Case]:
    if record.get("by_hand") is not None:
        return _cases_by_hand(data, record)
    current = None
    if record.key("supplier") == CURRENT and CURRENT not in data.suppliers:
        named = {item: data.items[item].key("current_supplier") for item in data.demanded_items}
        current = {item: supplier for item, supplier in named.items() if supplier}
    suppliers = [Group(frozenset(), CURRENT)] if current is not None else groups(data, record, "supplier")
    splits = {column: is_each(data, record, column) for column in SCOPE_TABLES}
    found = []
    for items, periods in product(groups(data, record, "item"), groups(data, record, "period")):
        slots = list(product(items.keys, periods.keys))
        # "Each" speaks of what is there to be bought, and of those who offer it.
        if (splits["item"] or splits["period"]) and not any(data.need(*s) and data.offers(*s) for s in slots):
            continue
        if current is not None and not items.keys & current.keys():
            continue
        quoting = {key.supplier for slot in slots for key in data.offers(*slot)} if splits["supplier"] else None
        found += [Case(record, items, s, periods, current) for s in suppliers if quoting is None or quoting & s.keys]
    return found


def _names(data: Dataset, column: str) -> dict[str, str]:
    if column == "item":
        return {item: data.item_name(item) for item in data.demanded_items}
    if column == "supplier":
        return {supplier: data.supplier_name(supplier) for supplier in sorted(data.suppliers)}
    return data.period_names


def is_name(data: Dataset, column: str, text: str) -> bool:
    """A name wins over the scope words, so that an item may be called "each" or "M8=8mm"."""
    if column == "period":
        return period_key(text) in data.period_names
    return text.casefold() in (data.items if column == "item" else data.suppliers)


def is_each(data: Dataset, record: Record, column: str) -> bool:
    return record.key(column).split()[:1] == [EACH] and not is_name(data, column, record.text(column))


def groups(data: Dataset, record: Record, column: str) -> list[Group]:
    text, key = record.text(column), record.key(column)
    if text and is_name(data, column, text):
        if column == "item" and not any((key, period) in data.demand for period in data.periods):
            raise ScopeError(f'Item "{text}" is not in Demand.')
        return [Group(frozenset([key]), text)]
    names = _names(data, column)
    if not text:
        return [Group(frozenset(names), "")]
    if key == EACH:
        return [Group(frozenset([key]), name) for key, name in names.items()]
    if is_each(data, record, column):
        return list(by_value(data, column, text[len(EACH) :].strip()).values())
    if "=" in text:
        heading, value = (part.strip() for part in text.split("=", 1))
        found = by_value(data, column, heading)
        wanted = TABLES[SCOPE_TABLES[column]].column(column_called(data, SCOPE_TABLES[column], heading) or heading)
        group = found.get(value.casefold()) or found.get(as_text(read_cell(wanted, value)).casefold())
        if not group:
            values = wording.listed(group.scope.split("=", 1)[1] for group in found.values())
            raise ScopeError(f'No {column} has {heading} "{value}". There is {values}.')
        return [group]
    raise ScopeError(f'There is no {column} "{text}".{wording.suggestion(text, names.values())}')


def column_called(data: Dataset, table: str, heading: str) -> str | None:
    own = (name for name in data.project[table].own_columns if spelling(name) == spelling(heading))
    known = TABLES[table].recognise(heading)
    return next(own, known.name if known else None)


def by_value(data: Dataset, column: str, heading: str) -> dict[str, Group]:
    """The items, suppliers or periods that share each value of a column of their table."""
    table = SCOPE_TABLES[column]
    name = column_called(data, table, heading) or ""
    known = _names(data, column)
    members, shown = defaultdict(set), {}
    for record in data.records(table):
        if name in record.cells and record.key(column) in known:
            value = as_text(record.cells[name])
            members[value.casefold()].add(record.key(column))
            shown[value.casefold()] = value
    if not members:
        raise ScopeError(f'{TABLES[table].label} has no filled column "{heading}".')
    return {value: Group(frozenset(keys), f"{name}={shown[value]}") for value, keys in sorted(members.items())}


class Property:
    """The column of Offers or Suppliers that an average or a total is taken of."""

    def __init__(self, data: Dataset, heading: str) -> None:
        self._data = data
        self.in_offers = column_called(data, "offers", heading)
        self.in_suppliers = column_called(data, "suppliers", heading)
        if self.in_offers in OFFERS.by_name and self.in_offers not in SUPPLIER_DEFAULTS:
            self.in_suppliers = None  # a supplier's capacity or fixed cost is another thing than an offer's
        self.column = TABLES["offers" if self.in_offers else "suppliers"].column(
            self.in_offers or self.in_suppliers or heading
        )

    def of(self, offer: Record) -> float | None:
        """The offer's value, with money as home money for one of the item's units."""
        if self.in_offers and self.in_offers in offer.cells:
            value = offer.get(self.in_offers)
            if value is None or self.column.kind is not Kind.MONEY:
                return value
            pricing = self._data.pricing(offer)
            derived = {"price": pricing.price} | {cost.column: amount for cost, amount in pricing.costs.items()}
            return derived.get(self.in_offers, value * pricing.rate)
        supplier = self._data.suppliers.get(offer.key("supplier"))
        if not supplier or not self.in_suppliers:
            return None
        if self.column.kind is Kind.MONEY:
            return self._data.supplier_money(offer.key("supplier"), self.in_suppliers)
        return supplier.get(self.in_suppliers)
