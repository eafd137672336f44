"""Conflicts in the user's words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import floor

from supplier_desk import wording
from supplier_desk.models.award.conflicts.trials import OFFER_LIMITS, Mend, limit_style, sets_offer_limit
from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Slot
from supplier_desk.models.award.targets import TARGETS
from supplier_desk.models.award.tender import Tender
from supplier_desk.models.plan import Cause, Conflict
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import Record
from supplier_desk.tables.rule_wording import case_sentence, rule_sentence
from supplier_desk.tables.schema import OFFERS, TABLES
from supplier_desk.tables.settings import column_in_row
from supplier_desk.tables.validation.cells import value_fault

_TARGETS = {target.column: target for target in TARGETS}
_FIGURES = {
    "min_suppliers": ("the number of suppliers", "the minimum"),
    "max_suppliers": ("the number of suppliers", "the limit"),
    "min_share": ("the smallest supplier's share", "the minimum"),
    "budget": ("the spend", "the budget"),
    "capacity": ("the quantity needed from it", "its capacity"),
    "min_order_value": ("the value of the order", "its minimum"),
    **{column: (f"the {target.noun}", "the limit") for column, target in _TARGETS.items()},
}


def supply_conflict(data: Dataset, tender: Tender, slot: Slot, short: float) -> Conflict:
    item, period = slot[0], data.periods[slot[1]]
    record, name = data.demand[item, period], data.period_names[period]
    wanted = record.number("quantity")
    possible = floor((wanted - short) * 1e6 + 1e-3) / 1e6
    what = data.item_name(item) + (f" in period {name}" if name else "")
    has_stock = tender.carry_stock or data.need(item, period) < wanted
    who = "its stock and suppliers can cover" if has_stock else "its suppliers can deliver"
    capacities = [limit for limit in tender.limits if limit.is_capacity]
    columns = [column for column in OFFER_LIMITS if sets_offer_limit(tender, column)]
    return Conflict(
        f"Demand for {what} is {wording.number(wanted)}, and {who} {wording.number(possible)}.",
        record.place("quantity"),
        wanted,
        possible,
        f"Lower the demand for {what} to {wording.number(possible)}.",
        data.cells_for_demand(item, period, possible),
        data.item_name(item),
        name or None,
        list(_causes(data, tender, [capacities] if capacities else [], columns)),
        supply_is_short=True,
    )


def limit_conflict(data: Dataset, mend: Mend) -> Conflict:
    limit, place = mend.limit, mend.limit.place
    assert place.row is not None and place.column
    # The tender may hold a value that an earlier step has mended; the user knows only their own.
    record = Record(place.table, place.row, data.project[place.table].rows[place.row].cells)
    given, show = record.number(place.column), limit_style(data, limit).show
    column = column_in_row(TABLES[place.table], place.column, record.cells)
    if limit.case:
        closest = "the closest possible" if mend.is_least_change else "the closest found"
        case = replace(limit.case, record=record)
        message = f"“{case_sentence(data, case)}” cannot be met: {closest} is {show(mend.needed)}"
        message += f", while {limit.only_with.record.text('supplier')} delivers in turn." if limit.only_with else "."
        name = f"the {column.label.lower()} of rule {place.row + 1}"
    else:
        figure, bound = _FIGURES[place.column]
        if limit.adds_rates:
            figure = figure.replace("the", "the summed", 1)
        if limit.spreads and limit.slot:
            figure += f", at {wording.percent(_TARGETS[place.column].confidence_for(data, limit.slot[0]))} confidence,"
        side = "above" if limit.is_minimum else "below"
        reach = f"cannot go {side}" if mend.is_least_change else "in the closest plan found is"
        message = f"{_whose(data, limit)}: {figure} {reach} {show(mend.needed)}, and {bound} is {show(given)}."
        name = f"“{column.label}” for {record.text('supplier' if limit.supplier_period else 'item')}"
        name += f" in period {record.text('period')}" if "period" in record.cells else ""
    fix = f"{'Lower' if limit.is_minimum else 'Raise'} {name} from {show(given)} to {show(mend.needed)}."
    changes: dict[Place, Cell | None] = {place: mend.needed}
    if value_fault(column, mend.needed):  # such as a share above 100%, which a minimum order can force
        is_only_limit = limit.case and not {"min", "max"} <= record.cells.keys()
        changes = {record.place("active"): False} if is_only_limit else {place: None}
        fix = f"Switch off rule {place.row + 1}." if is_only_limit else f"Remove {name}."
    item, period = _item_and_period(data, limit)
    causes = [*_rates_on_offer(data, limit), *_causes(data, mend.tender, mend.against, mend.offer_columns)]
    return Conflict(message, place, given, mend.needed, fix, changes, item, period, causes, limit.is_capacity)


def _whose(data: Dataset, limit: Limit) -> str:
    if limit.slot:
        return data.item_in_period(limit.slot[0], data.periods[limit.slot[1]])
    assert limit.supplier_period
    period = data.period_names[data.periods[limit.supplier_period[1]]]
    return data.supplier_name(limit.supplier_period[0]) + (f", period {period}" if period else "")


def _item_and_period(data: Dataset, limit: Limit) -> tuple[str | None, str | None]:
    slots = [(quote.offer.item, data.periods[quote.period]) for quote in limit.terms]
    if limit.case:
        slots = list(limit.case.slots())
    items, periods = {item for item, _ in slots}, {period for _, period in slots}
    return (
        data.item_name(items.pop()) if len(items) == 1 else None,
        data.period_names[periods.pop()] or None if len(periods) == 1 else None,
    )


def _rates_on_offer(data: Dataset, limit: Limit) -> Iterator[Cause]:
    if target := _TARGETS.get(limit.place.column or ""):
        quotes = sorted(limit.weights, key=limit.weights.__getitem__)
        rates = wording.listed(f"{q.record.text('supplier')} {wording.percent(limit.weights[q])}" for q in quotes)
        yield Cause(f"The {target.noun}s on offer: {rates}", quotes[0].record.place(target.rate))


def _causes(
    data: Dataset, tender: Tender, groups: Sequence[Sequence[Limit]], columns: Sequence[str]
) -> Iterator[Cause]:
    for group in groups:
        first = group[0]
        if first.case:
            yield Cause(
                f"Rule {(first.place.row or 0) + 1}: {rule_sentence(data, first.case.record.cells)}", first.place
            )
        else:
            label = TABLES[first.place.table].column(first.place.column or "").label
            cells = {
                limit.place: f"{limit_style(data, limit).show(limit.value)} for {_owner(data, limit)}"
                for limit in group
            }
            where = TABLES[first.place.table].label
            yield Cause(f"{label} in {where}: {wording.listed(cells.values())}", first.place)
    is_one_item = len({quote.offer.item for quote in tender.quotes}) == 1
    for column in columns:
        figures = {q.record.row: (q.record, _offer_limit(data, q.record, column)) for q in tender.quotes}
        limited = [(offer, figure) for offer, figure in figures.values() if figure is not None]
        offers = [offer for offer, _ in limited]
        values = wording.listed(f"{offer.text('supplier')} {wording.number(figure)}" for offer, figure in limited)
        shown = values if is_one_item else f"set for {wording.counted(len(offers), 'offer')}"
        yield Cause(f"{OFFERS.by_name[column].label} in Offers: {shown}", offers[0].place(column))


def _offer_limit(data: Dataset, offer: Record, column: str) -> float | None:
    """In the item's unit."""
    pricing = data.pricing(offer)
    if column == "pack_size":
        return pricing.pack or None
    return offer.number(column) * pricing.size if column in offer.cells else None


def _owner(data: Dataset, limit: Limit) -> str:
    if limit.supplier_period:
        return data.supplier_name(limit.supplier_period[0])
    assert limit.slot
    return data.item_name(limit.slot[0])
