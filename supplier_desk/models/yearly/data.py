"""The tables as the yearly models see them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.problems import Problem, error, errors, notice
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import OfferKey, Record, offer_key
from supplier_desk.tables.rules import Case, active_rules, all_cases
from supplier_desk.tables.schema import ITEMS, RULES
from supplier_desk.tables.validation.rules import rule_problems

SOURCING = ("min_suppliers", "max_suppliers", "min_share")
YEARLY_COLUMNS = {
    "demand": ("period",),
    "offers": ("material", "capacity"),
    "items": SOURCING,
    "suppliers": (),
    "currencies": (),
    "rules": tuple(RULES.by_name),
}


def yearly_columns(**more: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    return {table: (*columns, *more.get(table, ())) for table, columns in YEARLY_COLUMNS.items()}


class Year(Dataset):
    """All periods are one, with each item's total demand and no opening stock."""

    def records(self, table: str) -> Iterator[Record]:
        """A rule for certain periods says nothing about the year, unless there is only the one period."""
        for record in super().records(table):
            if table != "rules" or "period" not in record.cells:
                yield record
            elif self._is_one_period:
                yield record._replace(cells={name: cell for name, cell in record.cells.items() if name != "period"})

    @cached_property
    def _is_one_period(self) -> bool:
        return len({record.key("period") for record in super().records("demand")}) == 1

    @cached_property
    def period_names(self) -> dict[str, str]:
        return {"": ""}

    @cached_property
    def _demand_rows(self) -> dict[str, list[Record]]:
        rows = defaultdict(list)
        for record in self.records("demand"):
            rows[record.key("item")].append(record)
        return rows

    @cached_property
    def demand(self) -> dict[tuple[str, str], Record]:
        totals = {}
        for item, rows in self._demand_rows.items():
            cells: dict[str, Cell] = {"item": rows[0].text("item")}
            for column in ("quantity", "budget"):
                if all(column in row.cells for row in rows):
                    cells[column] = sum(row.number(column) for row in rows)
            if limits := [row.number("max_lead_time") for row in rows if "max_lead_time" in row.cells]:
                cells["max_lead_time"] = min(limits)
            totals[item, ""] = Record("demand", rows[0].row, cells)
        return totals

    def cells_for_demand(self, item: str, period: str, quantity: float) -> dict[Place, Cell | None]:
        kept = quantity / self.quantity(item, "")
        return {row.place("quantity"): round(row.number("quantity") * kept, 9) for row in self._demand_rows[item]}

    def need(self, item: str, period: str) -> float:
        return self.quantity(item, period)

    @cached_property
    def _offers(self) -> dict[tuple[str, str], dict[OfferKey, Record]]:
        """Of an offer's rows, the one without a period counts, or else the first period's."""
        order = {period: at for at, period in enumerate(["", *Dataset(self.project).periods])}
        offers: dict[tuple[str, str], dict[OfferKey, Record]] = defaultdict(dict)
        for record in sorted(self.standing_offers, key=lambda record: order.get(record.key("period"), len(order))):
            if record.key("period") in order:
                offers[record.key("item"), ""].setdefault(offer_key(record), record)
        return dict(offers)

    @cached_property
    def item_cases(self) -> dict[str, list[Case]]:
        """The cases of rules that concern just one item, which are those that the yearly models honour."""
        found = defaultdict(list)
        for case in all_cases(self):
            if len(case.items.keys) == 1:
                found[next(iter(case.items.keys))].append(case)
        return found

    def order_cost(self, offer: Record) -> float:
        if (own := offer.get("order_cost")) is not None:
            return own * self.rate(offer)
        return self.supplier_money(offer.key("supplier"), "order_cost") or 0.0

    def planned_items(self) -> list[str]:
        return [item for item in self.demanded_items if self.need(item, "") and self.offers(item, "")]


def required_item_figures(year: Year, columns: Iterable[str], why: str) -> Iterator[Problem]:
    for item in filter(None, year.planned_items()):
        for column in columns:
            record = year.items[item]
            if not record.cells.get(column):
                message = (
                    f"Item {year.item_name(item)} needs a {ITEMS.by_name[column].label.lower()} "
                    f"({column}) above 0: {why}"
                )
                yield error(f"{message} Enter it in Items.", record.place(column))


def unused_rules(data: Dataset) -> Iterator[Problem]:
    if errors(rule_problems(data)):
        return
    year = Year(data.project)
    honoured = {case.record.row for cases in year.item_cases.values() for case in cases}
    partly = {case.record.row for case in all_cases(year) if len(case.items.keys) > 1}
    for record in active_rules(data):
        if record.row in partly or record.row not in honoured:
            message = (
                "This model plans each item by itself for a whole year, "
                f"so it does not enforce rule {(record.row or 0) + 1}"
            )
            where = " where it spans items" if record.row in honoured else ""
            yield notice(f"{message}{where}.", record.place("rule"))
