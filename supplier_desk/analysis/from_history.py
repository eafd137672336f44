"""Filling in the other tables from what History shows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum
from functools import cache
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.history import OrderLine, home_rates, order_lines
from supplier_desk.analysis.scorecards import SPREADS, Figure, Performance
from supplier_desk.exhibits import Field, Listing, Style, Styled
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell, Kind
from supplier_desk.tables.project import Project, Remark, Row, Table
from supplier_desk.tables.schema import OFFERS

FEWEST_LINES = 5
"""With fewer lines for an item, the supplier's figure over all its items is the safer one."""


class Filled(NamedTuple):
    row: int
    column: str
    value: float
    lines: int
    basis: str


class Periods(Enum):
    YEAR = "One period for the year"
    QUARTERS = "A period for each quarter"
    MONTHS = "A period for each month"


def figures_for_offers(data: Dataset) -> list[Filled]:
    """What History says for each blank in Offers that no figure in Suppliers stands in for."""
    performance = Performance(data)
    groups: dict[tuple[str, str], list[OrderLine]] = defaultdict(list)
    for line in performance.lines:
        for key in {(line.supplier, line.item), (line.supplier, ""), ("", "")}:
            groups[key].append(line)

    @cache
    def figures(supplier: str, item: str) -> Mapping[str, Figure]:
        return performance.figures(groups.get((supplier, item), []))

    found = []
    for offer in data.records("offers"):
        supplier = offer.key("supplier")
        if offer.row is None or not supplier:
            continue
        for name, spread in SPREADS.items():
            own, overall = figures(supplier, offer.key("item"))[name], figures(supplier, "")[name]
            bases = [(own, "This item from this supplier")] if own.lines >= FEWEST_LINES else []
            bases += [(overall, "All items from this supplier"), (figures("", "")[name], "All suppliers")]
            if overall.mean is None:
                continue
            means = [Filled(offer.row, name, f.mean, f.lines, basis) for f, basis in bases if f.mean is not None]
            spreads = [
                Filled(offer.row, spread, f.spread, f.lines, basis) for f, basis in bases if f.spread is not None
            ]
            for entry in (*means[:1], *spreads[:1]):
                is_given = entry.column in offer.cells or entry.column in data.suppliers[supplier].cells
                if entry.column in OFFERS.by_name and not is_given:
                    found.append(entry._replace(value=round(entry.value, 1 if name == "lead_time" else 6)))
    return found


def with_figures(project: Project, figures: Sequence[Filled]) -> Project:
    if not figures:
        return project
    rows = list(project["offers"].rows)
    for entry in figures:  # the rows keep their origin, as their prices are still the file's
        rows[entry.row] = rows[entry.row]._replace(cells={**rows[entry.row].cells, entry.column: entry.value})
    counts = [entry.lines for entry in figures]
    message = (
        f"{wording.counted(len(figures), 'figure')} in Offers came from History, resting on "
        f"{wording.number(min(counts))} to {wording.number(max(counts))} order lines each."
    )
    return _remarked(project.with_table("offers", replace(project["offers"], rows=tuple(rows))), message)


def figures_listing(project: Project, figures: Sequence[Filled]) -> Listing:
    fields = [
        *map(Field, ("Item", "Supplier", "Figure")),
        Field("Value", Style.NUMBER),
        Field("Order lines", Style.NUMBER),
        Field("Taken from"),
    ]
    rows = []
    for entry in figures:
        cells, column = project["offers"].rows[entry.row].cells, OFFERS.by_name[entry.column]
        value = Styled(entry.value, Style.PERCENT if column.kind is Kind.RATE else Style.NUMBER)
        rows.append(
            (str(cells.get("item", "")), str(cells["supplier"]), column.heading, value, entry.lines, entry.basis)
        )
    return Listing("Figures from History", fields, rows)


def _remarked(project: Project, message: str, is_warning: bool = False) -> Project:
    return replace(project, remarks=(*project.remarks, Remark(is_warning, message, None, None, None)))


def tender_from_year(
    project: Project, year: int, periods: Periods, targets: Mapping[str, Cell], shortage_multiple: float = 0
) -> Project:
    """The project with a year's purchases as Demand and Offers, and its prices as the current ones.

    `targets` are cells for each item that has none of its own, such as a late target. `shortage_multiple` gives
    such an item a shortage cost of that many times its current price.
    """
    data = Dataset(project)
    every = order_lines(data)
    rates = home_rates(data, every)
    by_item = defaultdict(list)
    for line in sorted(
        (n for n in every if n.day and n.day.year == year and n.item and n.quantity), key=lambda n: n.day or 0
    ):
        by_item[line.item].append(line)
    names = {line.supplier: line.record.text("supplier") for line in reversed(every)}
    demand, offers, items, unpriced = [], [], {}, []
    for key, lines in sorted(by_item.items()):
        item, priced = lines[0].record.text("item"), [n for n in lines if not n.is_return and (n.value or 0) > 0]
        needs = _needs(lines, periods)
        if not priced or not needs:
            unpriced.append(item)
            continue
        demand += [Row({"item": item, **({"period": p} if p else {}), "quantity": q}) for p, q in needs.items()]
        by_supplier = defaultdict(list)
        for line in priced:
            by_supplier[line.supplier].append(line)
        offers += [Row({"item": item, "supplier": names[s], **_price(own, rates)}) for s, own in by_supplier.items()]
        largest = max(by_supplier, key=lambda supplier: _units(by_supplier[supplier]))
        items[key] = {"item": item, "current_supplier": names[largest]} | _current_price(priced, rates)
    built = project.with_table("demand", Table(tuple(demand))).with_table("offers", Table(tuple(offers)))
    built = built.with_table("price_breaks", Table()).with_table(
        "items", _items(project["items"], items, targets, shortage_multiple)
    )
    built = _remarked(
        built, f"Demand, Offers and current prices were built from the order lines of {year}, not from quotes."
    )
    if unpriced:
        built = _remarked(
            built, f"Left out for want of a price or a net quantity in {year}: {wording.listed(unpriced)}.", True
        )
    return with_figures(built, figures_for_offers(Dataset(built)))


def _needs(lines: Sequence[OrderLine], periods: Periods) -> dict[str, float]:
    needs: dict[str, float] = defaultdict(float)
    for line in lines:
        assert line.day
        month = line.day.month if periods is Periods.MONTHS else line.day.month - (line.day.month - 1) % 3
        needs["" if periods is Periods.YEAR else f"{line.day.year}-{month:02}"] += line.quantity or 0
    return {period: round(quantity, 9) for period, quantity in needs.items() if quantity > 0}


def _units(lines: Sequence[OrderLine]) -> float:
    return fsum(line.quantity or 0 for line in lines)


def _price(lines: Sequence[OrderLine], rates: Mapping[str, float]) -> dict[str, Cell]:
    """The average paid for a unit, in the currency of the latest order."""
    currency = lines[-1].currency
    if currency in rates:
        usable = [line for line in lines if line.currency in rates]
    else:
        usable = [line for line in lines if line.currency == currency]
    paid = fsum((line.value or 0) * rates.get(line.currency, 1) for line in usable) / rates.get(currency, 1)
    return {"price": round(paid / _units(usable), 6), **({"currency": currency.upper()} if currency else {})}


def _current_price(lines: Sequence[OrderLine], rates: Mapping[str, float]) -> dict[str, Cell]:
    if any(line.currency not in rates for line in lines):
        return {}
    return {"current_price": round(fsum((n.value or 0) * rates[n.currency] for n in lines) / _units(lines), 6)}


def _items(
    present: Table, built: Mapping[str, Mapping[str, Cell]], targets: Mapping[str, Cell], multiple: float
) -> Table:
    def defaults(cells: Mapping[str, Cell]) -> Mapping[str, Cell]:
        price = cells.get("current_price")
        return (
            {**targets, "shortage_cost": round(price * multiple, 6)}
            if multiple and isinstance(price, float)
            else targets
        )

    waiting, rows = dict(built), []
    for row in present.rows:
        cells = waiting.pop(str(row.cells.get("item", "")).casefold(), None)
        rows.append(row.changed({**defaults(cells), **row.cells, **cells}) if cells else row)
    return replace(present, rows=(*rows, *(Row({**cells, **defaults(cells)}) for cells in waiting.values())))
