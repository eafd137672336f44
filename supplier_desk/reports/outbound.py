"""What goes to suppliers and to the ERP. Prices are in each offer's own currency."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from supplier_desk.analysis.comparing.comparison import BID_COLUMNS, Comparison
from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.models.interface import Model
from supplier_desk.models.plan import Line, Plan
from supplier_desk.reports.excel.tables import Tables
from supplier_desk.reports.options import ReportOptions
from supplier_desk.reports.superseded import AWARDED_TO
from supplier_desk.tables.costs import LINE_COSTS, SUPPLIER_COSTS, Cost
from supplier_desk.tables.csv_folder import guarded
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discounts
from supplier_desk.tables.notes import report_day
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.workbook import INK, Book

# A share or a role would tell a supplier how much its rivals get.
_FOR_SUPPLIERS = ("contract", "order_quantity", "deliveries")
_ASKED = ("price", "price_per", "currency", "freight", "min_order", "pack_size", "capacity", "lead_time")


_INVOICED = tuple(cost for cost in LINE_COSTS if cost.is_invoiced)


class _Invoice(NamedTuple):
    """An order line in the supplier's money, for the whole order."""

    currency: str
    unit_price: float
    """For one of the item's units."""
    charges: Mapping[Cost, float]


def _invoice(data: Dataset, line: Line) -> _Invoice:
    offer = data.offer(line.key, period_key(line.period or ""))
    rate, to_whole_order = data.rate(offer), line.quantity / (line.paid_quantity or line.quantity)
    charges = {cost: line.charges.get(cost, 0.0) * to_whole_order / rate for cost in LINE_COSTS}
    return _Invoice(str(data.offer_cell(offer, "currency") or data.home_currency), line.unit_price / rate, charges)


def order_lines_csv(data: Dataset, plan: Plan) -> bytes:
    """Columns are only ever added at the end, as other programs read this file."""
    details = list(dict.fromkeys(name for line in plan.lines for name in line.details))
    first = ["item", "supplier", "material", "period", "quantity", "currency", "unit_price", "amount"]
    columns = [*first, "freight", "fixed_cost", "home_total", *details]
    columns += ["supplier_item", "supplier_description", "supplier_unit", "supplier_quantity", "supplier_unit_price"]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys([*columns, *(cost.line_field for cost in LINE_COSTS)])))
    writer.writeheader()
    for line in plan.lines:
        invoice, quoted = _invoice(data, line), line.as_quoted
        values = {
            **{name: getattr(line, name) for name in ("item", "supplier", "material", "period", "quantity")},
            "currency": invoice.currency,
            "unit_price": invoice.unit_price,
            "amount": invoice.unit_price * line.quantity,
            **{cost.line_field: amount for cost, amount in invoice.charges.items()},
            "home_total": line.cost,
            **line.details,
            "supplier_item": quoted.number,
            "supplier_description": quoted.description,
            "supplier_unit": quoted.unit or data.unit(line.key.item),
            "supplier_quantity": line.suppliers_quantity,
            "supplier_unit_price": round(invoice.unit_price * quoted.size, 10),
        }
        writer.writerow({name: _csv_field(value) for name, value in values.items()})
    return text.getvalue().encode("utf-8-sig")


def comparison_csv(comparison: Comparison) -> bytes:
    """A row for each bid, with the columns of the JSON's grid."""
    text = io.StringIO()
    writer = csv.DictWriter(text, BID_COLUMNS)
    writer.writeheader()
    writer.writerows({name: _csv_field(value) for name, value in bid.items()} for bid in comparison.to_json()["grid"])
    return text.getvalue().encode("utf-8-sig")


def _csv_field(value: str | float | None) -> str:
    if isinstance(value, str):
        return guarded(value)
    return "" if value is None else plain(round(float(value), 8))


def _as_the_locale_spells(name: str) -> str:
    try:
        os.fsencode(name)
    except UnicodeError:
        return re.sub(r"[^ -~]", "_", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)))
    return name


def _file_names(prefix: str, suppliers: Iterable[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    for supplier in suppliers:
        stem = prefix + " " + re.sub(r"[^\w .&()-]", "_", _as_the_locale_spells(supplier))[:80].rstrip(". ")
        taken = {name.casefold() for name in names.values()}
        candidates = (f"{stem} {n}.xlsx" if n > 1 else f"{stem}.xlsx" for n in range(1, len(names) + 2))
        names[supplier] = next(name for name in candidates if name.casefold() not in taken)
    return names


def award_sheets(data: Dataset, plan: Plan, model: Model, options: ReportOptions) -> dict[str, bytes]:
    """A workbook for each supplier, by file name, that holds nothing but its own lines."""
    files = {}
    for supplier, name in _file_names("Award", dict.fromkeys(line.supplier for line in plan.lines)).items():
        book = Book(options.paper)
        tables, sender = Tables(book), f" by {options.company}" if options.company else ""
        full_name = data.suppliers[supplier.casefold()].text("name") or supplier
        lines = [line for line in plan.lines if line.supplier == supplier]
        tables.add_sheet(_award(data, lines, model), f"{AWARDED_TO} {full_name}{sender} on {report_day(data.project)}")
        tables.write_formulas()
        files[name] = book.finish()
    return files


def _award(data: Dataset, lines: Sequence[Line], model: Model) -> Listing:
    details = {name: field for name, field in model.line_fields.items() if name in _FOR_SUPPLIERS}
    rows: list[list[Value]] = []
    for line in lines:
        item, quoted, invoice = data.items[line.key.item], line.as_quoted, _invoice(data, line)
        what = [line.item, quoted.number, quoted.description or item.text("description"), line.material, line.period]
        quantity: list[Value] = [line.suppliers_quantity, quoted.unit or data.unit(line.key.item)]
        extras = [_in_suppliers_unit(line, name) for name in details]
        charges = [invoice.charges[cost] or None for cost in _INVOICED]
        amount = invoice.unit_price * line.quantity + sum(filter(None, charges))
        rows.append(
            [*what, *quantity, *extras, invoice.currency, round(invoice.unit_price * quoted.size, 10), *charges, amount]
        )
    is_one_currency = len({_invoice(data, line).currency.casefold() for line in lines}) == 1
    formula = "+".join(["{Quantity}*{Unit price}", *(f"{{{cost.label}}}" for cost in _INVOICED)])
    fields = [
        *map(Field, ("Item", "Your number", "Description", "Material", "Period")),
        Field("Quantity", Style.NUMBER),
        Field("Unit"),
        *details.values(),
        Field("Currency"),
        Field("Unit price", Style.PRICE),
        *(Field(cost.label, Style.MONEY, is_one_currency) for cost in _INVOICED),
        Field("Amount", Style.MONEY, is_one_currency, formula),
    ]
    return Listing("Award", fields, rows, " ".join(_terms(data, lines, model))).without_empty_fields()


def _in_suppliers_unit(line: Line, name: str) -> Value:
    value = line.details.get(name)
    return value / line.as_quoted.size if name == "order_quantity" and isinstance(value, float | int) else value


def _terms(data: Dataset, lines: Sequence[Line], model: Model) -> Iterator[str]:
    """What the amounts of the lines leave out."""
    supplier = data.suppliers[lines[0].key.supplier]
    offers = [data.offer(line.key, period_key(line.period or "")) for line in lines]
    if any(data.offer_figure(offer, "discount") for offer in offers):
        yield "Prices are after your line discounts."
    if any(data.offer_figure(offer, "tax_included") for offer in offers):
        yield "Prices are without tax."
    if "discounts" not in model.reads:
        return
    if lines[0].key.supplier in discounts(data):
        yield "Amounts are before your spend discount."
    if any(supplier.get(cost.column) for cost in SUPPLIER_COSTS if cost.is_invoiced):
        yield "Any freight that you quoted for the whole order comes on top."


def requests_for_quote(data: Dataset, options: ReportOptions) -> dict[str, bytes]:
    """A workbook for each supplier, by file name, with every item in demand and no price."""
    suppliers = [data.supplier_name(key) for key in sorted(data.suppliers)]
    return {
        name: _request(data, supplier, options)
        for supplier, name in _file_names("Request for quote", suppliers).items()
    }


def _request(data: Dataset, supplier: str, options: ReportOptions) -> bytes:
    book = Book(options.paper)
    sheet, sender = book.sheet(OFFERS.label), f" from {options.company}" if options.company else ""
    sheet.write_string(0, 0, f"Request for quote{sender}", book.style(bold=True, font_size=16, font_color=INK))
    sheet.write_string(1, 0, "Please fill in the yellow cells. Leave the price empty where you do not bid.")
    given = ("Item", "Item description", "Item unit", "Quantity requested", "Supplier")
    for at, heading in enumerate([*given, *(OFFERS.by_name[name].heading for name in _ASKED)]):
        sheet.write_string(3, at, heading, book.heading_style())
        sheet.set_column(at, at, 34 if at == 1 else max(14, len(heading) + 3))
    for line, item in enumerate(data.demanded_items, 4):
        record = data.items[item]
        for at, text in (
            (0, record.text("item")),
            (1, record.text("description")),
            (2, record.text("unit")),
            (4, supplier),
        ):
            sheet.write_string(line, at, text, book.style(num_format="@"))
        sheet.write_number(line, 3, sum(data.need(item, period) for period in data.periods))
        for at in range(len(given), len(given) + len(_ASKED)):
            sheet.write_blank(line, at, None, book.style(bg_color="#FFF8DC", border=1, border_color="#D9D9D9"))
    sheet.freeze_panes(4, 1)
    sheet.repeat_rows(3)
    return book.finish()
