"""What goes to suppliers and to the ERP. Prices are in each offer's own currency."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date

from supplier_desk.exhibits import Field, Listing, Style, Value
from supplier_desk.models.interface import Model
from supplier_desk.models.plan import Line, Plan
from supplier_desk.reports.excel.tables import Tables
from supplier_desk.reports.options import ReportOptions
from supplier_desk.tables.csv_folder import guarded
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.numbers import plain
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tables.workbook import INK, Book

# A share or a role would tell a supplier how much its rivals get.
_FOR_SUPPLIERS = ("contract", "order_quantity", "deliveries")
_ASKED = ("price", "price_per", "currency", "freight", "min_order", "pack_size", "capacity", "lead_time")


def _in_own_money(data: Dataset, line: Line) -> tuple[str, float, float, float]:
    """The currency, unit price, freight and fixed cost, for the whole order."""
    offer = data.offer(line.key, period_key(line.period or ""))
    rate, freight = data.rate(offer), line.freight * line.quantity / (line.paid_quantity or line.quantity)
    return offer.text("currency") or data.home_currency, line.unit_price / rate, freight / rate, line.fixed_cost / rate


def order_lines_csv(data: Dataset, plan: Plan) -> bytes:
    details = list(dict.fromkeys(name for line in plan.lines for name in line.details))
    text = io.StringIO()
    writer = csv.writer(text)
    money = ["currency", "unit_price", "amount", "freight", "fixed_cost", "home_total"]
    writer.writerow(["item", "supplier", "material", "period", "quantity", *money, *details])
    for line in plan.lines:
        currency, price, freight, fixed = _in_own_money(data, line)
        row = [
            line.item,
            line.supplier,
            line.material,
            line.period,
            line.quantity,
            currency,
            price,
            price * line.quantity,
        ]
        row += [freight, fixed, line.cost, *map(line.details.get, details)]
        writer.writerow(
            guarded(v) if isinstance(v, str) else "" if v is None else plain(round(float(v), 8)) for v in row
        )
    return text.getvalue().encode("utf-8-sig")


def _file_names(prefix: str, suppliers: Iterable[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    for supplier in suppliers:
        stem = prefix + " " + re.sub(r"[^\w .&()-]", "_", supplier)[:80].rstrip(". ")
        taken = {name.casefold() for name in names.values()}
        candidates = (f"{stem}{f' {n}' * (n > 1)}.xlsx" for n in range(1, len(names) + 2))
        names[supplier] = next(name for name in candidates if name.casefold() not in taken)
    return names


def award_sheets(data: Dataset, plan: Plan, model: Model, options: ReportOptions) -> dict[str, bytes]:
    """A workbook for each supplier, by file name, that holds nothing but its own lines."""
    files = {}
    for supplier, name in _file_names("Award", dict.fromkeys(line.supplier for line in plan.lines)).items():
        book = Book(options.paper)
        tables, sender = Tables(book), f" by {options.company}" * bool(options.company)
        full_name = data.suppliers[supplier.casefold()].text("name") or supplier
        lines = [line for line in plan.lines if line.supplier == supplier]
        tables.add_sheet(_award(data, lines, model), f"Awarded to {full_name}{sender} on {date.today().isoformat()}")
        tables.write_formulas()
        files[name] = book.finish()
    return files


def _award(data: Dataset, lines: Sequence[Line], model: Model) -> Listing:
    details = {name: field for name, field in model.line_fields.items() if name in _FOR_SUPPLIERS}
    rows: list[list[Value]] = []
    for line in lines:
        item, (currency, price, freight, fixed) = data.items[line.key.item], _in_own_money(data, line)
        what = [line.item, item.text("description"), line.material, line.period, line.quantity, item.text("unit")]
        rows.append(
            [
                *what,
                *map(line.details.get, details),
                currency,
                price,
                freight or None,
                fixed or None,
                price * line.quantity + freight + fixed,
            ]
        )
    is_one_currency = len({_in_own_money(data, line)[0].casefold() for line in lines}) == 1
    fields = [
        *map(Field, ("Item", "Description", "Material", "Period")),
        Field("Quantity", Style.NUMBER),
        Field("Unit"),
        *details.values(),
        Field("Currency"),
        Field("Unit price", Style.PRICE),
        *(Field(label, Style.MONEY, is_one_currency) for label in ("Freight", "Fixed cost")),
        Field("Amount", Style.MONEY, is_one_currency, "{Quantity}*{Unit price}+{Freight}+{Fixed cost}"),
    ]
    has_discount = lines[0].key.supplier in data.discounts
    return Listing(
        "Award", fields, rows, "Amounts are before your spend discount." * has_discount
    ).without_empty_fields()


def requests_for_quote(data: Dataset, options: ReportOptions) -> dict[str, bytes]:
    """A workbook for each supplier, by file name, with every item in demand and no price."""
    suppliers = [data.supplier_name(key) for key in sorted(data.suppliers)]
    return {
        name: _request(data, supplier, options)
        for supplier, name in _file_names("Request for quote", suppliers).items()
    }


def _request(data: Dataset, supplier: str, options: ReportOptions) -> bytes:
    book = Book(options.paper)
    sheet, sender = book.sheet(OFFERS.label), f" from {options.company}" * bool(options.company)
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
