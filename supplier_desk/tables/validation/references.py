"""Problems between rows and tables: names that lead nowhere, and limits that contradict each other."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.names import similar_suppliers
from supplier_desk.tables.periods import possible_orders
from supplier_desk.tables.problems import Problem, error, warning
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import Record, offer_keys
from supplier_desk.tables.schema import TABLES


def reference_problems(data: Dataset) -> Iterator[Problem]:
    for table, content in (("demand", "what you need"), ("offers", "your suppliers' quotes")):
        if not any(data.records(table)):
            other_way = ", or build it from a year of History" if data.project["history"].rows else ""
            yield error(f"{TABLES[table].label} has no rows. Import or enter {content}{other_way}.", Place(table))
    yield from _periods(data)
    yield from _breaks_without_offer(data)
    yield from _unknown_suppliers(data)
    yield from _similar_suppliers(data)
    yield from _currencies(data)
    yield from _crossed_limits(data)


def _periods(data: Dataset) -> Iterator[Problem]:
    if "" in data.period_names and len(data.periods) > 1:
        for record in data.records("demand"):
            if "period" not in record.cells:
                yield error("Period is empty, though other demand has one. Fill it in.", record.place("period"))
    if len(possible_orders(list(data.period_names.values()))) > 1:
        message = "The periods could be day/month or month/day. Write them as year-month-day: 2026-03-31."
        yield error(message, next(data.records("demand")).place("period"))
    for period, record in data.firsts("offers", "period").items():
        if data.periods and period not in ("", *data.periods):
            message = (
                f'Demand has no period "{record.text("period")}", so offers for it are not used. '
                "Correct the period, or add a row to Demand for it (0 will do)."
            )
            yield warning(message, record.place("period"))


def _breaks_without_offer(data: Dataset) -> Iterator[Problem]:
    breaks = data.as_written("price_breaks")
    offers = set(offer_keys(data.as_written("offers") if breaks else ()))
    for key, record in zip(offer_keys(breaks), breaks, strict=True):
        if key.item and key.supplier and key not in offers:
            if key.item not in data.items:
                column = "item"
            elif key.material:
                column = "material"
            else:
                column = "supplier"
            material = f' in material "{record.text("material")}"' if key.material else ""
            message = (
                f'Offers has no row for item "{record.text("item")}" from "{record.text("supplier")}"{material}. '
                "Correct the names and the material, add the offer, or delete this price break."
            )
            yield error(message, record.place(column))


def _unknown_suppliers(data: Dataset) -> Iterator[Problem]:
    names = [data.supplier_name(supplier) for supplier in data.suppliers]
    for table, column, report, advice in (
        ("discounts", "supplier", error, "Correct the name, or delete the row."),
        ("contracts", "supplier", error, "Correct the name, or delete the row."),
        ("items", "current_supplier", warning, "If the name is right, add it to Suppliers."),
    ):
        for record in data.records(table):
            if column in record.cells and record.key(column) not in data.suppliers:
                name = record.text(column)
                message = f'Supplier "{name}" is in neither Suppliers nor Offers.{wording.suggestion(name, names)}'
                yield report(f"{message} {advice}", record.place(column))
    # A misspelt name in Offers would escape the capacity and costs of the supplier that was meant.
    quoting = set(data.keys("offers", "supplier"))
    unlisted = [record.text("supplier") for record in data.suppliers.values() if record.row is None]
    for key, record in data.suppliers.items():
        if key not in quoting and (hint := wording.suggestion(record.text("supplier"), unlisted)):
            message = f'Supplier "{record.text("supplier")}" has no offers, so this row is not used.{hint}'
            yield warning(message, record.place("supplier"))


def _similar_suppliers(data: Dataset) -> Iterator[Problem]:
    for names in similar_suppliers(data.project):
        records = (record for table in ("offers", "history", "suppliers") for record in data.records(table))
        record = next(record for record in records if record.text("supplier") == names[1])
        quoted = wording.listed(f'"{name}"' for name in names)
        message = f"{quoted} look like one supplier, and count as {len(names)}. If they are one, merge them."
        yield warning(f"{message} (Edit, Merge similar suppliers)", record.place("supplier"))


def missing_rates(data: Dataset) -> dict[str, Record]:
    """Each currency that needs a rate and has none, with the first row that names it."""
    missing = data.offer_currencies - {"", *data.rates} if data.rates or len(data.offer_currencies) > 1 else set()
    records = (record for table in ("offers", "suppliers") for record in data.records(table)) if missing else ()
    found: dict[str, Record] = {}
    for record in records:
        if record.key("currency") in missing:
            found.setdefault(record.key("currency").upper(), record)
    return found


def _currencies(data: Dataset) -> Iterator[Problem]:
    for record in missing_rates(data).values():
        message = (
            f"Currency {record.text('currency')} has no exchange rate, so its prices cannot be compared. "
            "Add it to Currencies, with a rate of 1 if it is your own currency."
        )
        yield error(message, record.place("currency"))


def _crossed_limits(data: Dataset) -> Iterator[Problem]:
    for table in ("items", "demand"):
        for record in data.records(table):
            least, most = record.get("min_suppliers"), record.get("max_suppliers")
            if least is not None and most is not None and least > most:
                message = f"Fewest suppliers ({least:g}) is above most suppliers ({most:g}). Change one of them."
                yield error(message, record.place("min_suppliers"))
    if "capacity" not in data.project["offers"].filled_columns():
        return
    for record in data.records("offers"):
        least, most = max(record.number("min_order"), record.number("pack_size")), record.get("capacity")
        if most is not None and least > most > 0:
            message = (
                f"The smallest order ({wording.number(least)}) is above the capacity ({wording.number(most)}), "
                "so this offer cannot be used. Check both."
            )
            yield warning(message, record.place("capacity"))
