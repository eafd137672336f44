"""Terms of a quote that cannot be applied, or that keep an offer out of the plan."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.left_out import left_out_offers
from supplier_desk.tables.problems import Problem, error, notice, warning
from supplier_desk.tables.records import Record
from supplier_desk.tables.rules import ScopeError, groups
from supplier_desk.tables.units import read_unit


def term_problems(data: Dataset) -> Iterator[Problem]:
    if "unit" in data.project["offers"].filled_columns():
        yield from _units(data)
    yield from _left_out(data)
    if not data.project.setting("award_date"):
        yield from _ended_by_today(data)
    yield from _missing_lead_times(data)
    yield from _discount_scopes(data)
    for record in data.records("suppliers"):
        if "free_freight_from" in record.cells and "order_cost" not in record.cells:
            message = f"{record.text('supplier')} has free freight from a value, but no order cost for smaller orders."
            yield notice(f"{message} Enter it if you know it.", record.place("order_cost"))


def _units(data: Dataset) -> Iterator[Problem]:
    needed, doubts = set(data.demanded_items) - {""}, defaultdict(list)
    for offer in data.standing_offers:
        if "unit" not in offer.cells or offer.key("item") not in needed:
            continue
        item, found = data.items[offer.key("item")], data.conversion(offer)
        if found is None:
            yield error(_unit_fault(offer, data.unit(offer.key("item")), "unit" in item.cells), offer.place("unit"))
        elif found.doubt:
            doubts[offer.text("supplier"), found.doubt].append(offer)
        elif "unit" not in item.cells and not found.is_whole and read_unit(offer.text("unit")).package:
            doubt = f'your quantities were taken to count in "{offer.text("unit")}", as Items gives no unit'
            doubts[offer.text("supplier"), doubt].append(offer)
    for (supplier, doubt), offers in doubts.items():
        items = wording.listed(offer.text("item") for offer in offers)
        message = f"For {supplier}'s offer for {items}, {doubt}. If that is wrong, fill in Unit size."
        yield warning(message, offers[0].place("unit"))


def _unit_fault(offer: Record, needed: str, is_given: bool) -> str:
    offered = f'{offer.text("supplier")} quotes {offer.text("item")} in "{offer.text("unit")}"'
    if is_given:
        advice = f'Fill in Unit size: how many "{needed}" one "{offer.text("unit")}" holds.'
        return f'{offered}, and you need it in "{needed}". {advice}'
    return f'{offered}, and another offer counts in "{needed}". Give the item\'s unit in Items, and fill in Unit size.'


def _left_out(data: Dataset) -> Iterator[Problem]:
    groups_of_offers = defaultdict(list)
    for out in left_out_offers(data):
        groups_of_offers[out.offer.text("supplier"), out.column, out.reason].append(out.offer)
    for (supplier, column, reason), offers in groups_of_offers.items():
        items = wording.listed(dict.fromkeys(offer.text("item") for offer in offers))
        report = notice if column in ("active", "supplier") else warning
        yield report(f"Left out: {supplier}'s offer for {items}. {reason}.", offers[0].place(column))


def _ended_by_today(data: Dataset) -> Iterator[Problem]:
    if not any("valid_until" in data.project[table].filled_columns() for table in ("offers", "suppliers")):
        return
    ended, today = defaultdict(list), date.today().isoformat()
    for offer in data.standing_offers:
        if data.has_ended(offer, today):
            ended[offer.text("supplier"), data.offer_cell(offer, "valid_until")].append(offer)
    for (supplier, last), offers in ended.items():
        message = (
            f"{supplier}'s quote ended on {last} ({wording.counted(len(offers), 'offer')}), and still counts. "
            "Have it extended, or set the award date to leave it out."
        )
        yield warning(message, offers[0].place("valid_until"))


def _missing_lead_times(data: Dataset) -> Iterator[Problem]:
    if not any("max_lead_time" in data.project[table].filled_columns() for table in ("items", "demand")):
        return
    lacking = {
        offer.row: offer
        for item in filter(None, data.demanded_items)
        for period in data.periods
        if data.item_figure(item, period, "max_lead_time") is not None
        for offer in data.offers(item, period).values()
        if data.offer_cell(offer, "lead_time") is None
    }
    for offer in lacking.values():
        message = (
            f"{offer.text('supplier')}'s offer for {offer.text('item')} has no lead time (lead_time), which the "
            "item's longest lead time needs. Fill it in here or in Suppliers; a blank is not taken as 0."
        )
        yield error(message, offer.place("lead_time"))


def _discount_scopes(data: Dataset) -> Iterator[Problem]:
    for record in data.records("discounts"):
        if "item" not in record.cells or not data.demand:
            continue
        try:
            groups(data, record, "item")
        except ScopeError as fault:
            # A supplier may well give a discount on goods that are not needed this time.
            value = record.key("item").rpartition("=")[2].strip()
            is_known = value in data.items or any(value in map(i.key, i.cells) for i in data.records("items"))
            advice = "This discount is not used." if is_known else "Correct the discount, or delete it."
            yield (warning if is_known else error)(f"{fault} {advice}", record.place("item"))
