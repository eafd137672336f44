"""The terms that stand above and below a sheet's table, and what they add to its offers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from supplier_desk import wording
from supplier_desk.importing.extraction.foot import doubt_the_foot
from supplier_desk.importing.extraction.naming import DESCRIPTIONS
from supplier_desk.importing.extraction.rows import NOTE, TERM, TOTAL
from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.grid import Percent, is_a_percentage
from supplier_desk.importing.layout import LINE_TOTAL, ORDER_TERMS, OWN, TAX_RATE
from supplier_desk.importing.meanings.headings import UNKNOWN_RATE, Heading, read_heading
from supplier_desk.importing.meanings.terms import Rebate, Terms, amount_of, is_term_label, read_terms
from supplier_desk.importing.meanings.vocabulary import verdict_in
from supplier_desk.importing.recognition.cell_figures import figure, is_number, rate_in
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.languages import finder, spellings, unaccented, words
from supplier_desk.tables.cells import Raw, as_text
from supplier_desk.tables.currencies import find_currency, may_mean
from supplier_desk.tables.fields import Column, Kind
from supplier_desk.tables.numbers import Money
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES

_OF_EACH_OFFER = ("tax_included", "duty_rate", "valid_until", "payment_days", "lead_time")
_OF_THE_ORDER = tuple(name.removeprefix("suppliers.") for name in ORDER_TERMS)
_MOST_LINES, _MOST_TAX_RATES = 300, 3
_HIGHEST_FRACTION = 0.3


def find_terms(sheet: Sheet, date_order: str) -> None:
    """A later line adds to the earlier ones, and never overrules them."""
    layout = sheet.layout
    below = sorted(index for index, reason in sheet.body.skipped.items() if reason in (NOTE, TERM, TOTAL))
    indexes = [*range(layout.heading_row), *below[:_MOST_LINES], *below[_MOST_LINES:][-_MOST_LINES:]]
    rows_of_terms = set()
    for index, supplier, cells in _statements(
        sheet, indexes if layout.table != "history" else indexes[: layout.heading_row]
    ):
        found = read_terms(cells, date_order)
        if not found and index > layout.heading_row and _is_a_bare_percentage(cells):
            found.unread.append(" ".join(f"{cell:.2%}" if type(cell) is Percent else as_text(cell) for cell in cells))
        if not found and sheet.body.skipped.get(index) == TERM and (credit := _credit_in(cells)):
            found.values["amount_off"] = credit
        if found:
            rows_of_terms.add(index)
            terms = sheet.terms.setdefault(supplier, Terms())
            _add_freight(sheet, found, terms, index)
            terms.values = found.values | terms.values
            _add_rebates(sheet, found, terms, index)
            terms.unread += found.unread
            if found.unread and layout.table == "offers":
                has_a_figure = any(re.search("[1-9]", text) or read_heading(text).scale > 1 for text in found.unread)
                sheet.warn_of_unused(found.unread, index, is_open=has_a_figure)
    doubt_the_foot(sheet, rows_of_terms)
    totals = [index for index, reason in sheet.body.skipped.items() if reason == TOTAL and sheet.grid.printed]
    signs = _currencies_in(sheet, totals) or _currencies_in(sheet, range(layout.heading_row))
    if len(signs) == 1 and not layout.bidders:
        sheet.terms.setdefault("", Terms()).values.setdefault("currency", signs.pop())


def _add_freight(sheet: Sheet, found: Terms, terms: Terms, index: int) -> None:
    """Two lines of the table, as for delivery and collection, are both paid. Below it, one may only be repeated."""
    charges = [own.values.get("order_cost", "") for own in (terms, found)]
    is_counted = any(figure(sheet.grid.get(index, at)) for at in sheet.layout.positions("demand.quantity"))
    if all(charges) and is_counted and sheet.body.skipped.get(index) == TERM:
        terms.values["order_cost"] = times(charges[0], 1 + amount_of(charges[1]) / amount_of(charges[0]))


def _credit_in(cells: Sequence[Raw]) -> float:
    """A line with a negative amount, such as a trade-in, comes off the whole quote."""
    return -min(0.0, *(figure(cell) or 0.0 for cell in cells))


def _is_a_bare_percentage(cells: Sequence[Raw]) -> bool:
    """Beside a name or a group of goods, it is likely a discount."""
    texts = [cell for cell in cells[:-1] if isinstance(cell, str)]
    if not 0 < len(texts) == len(cells) - 1 < 3 or any(read_heading(text).concepts for text in texts):
        return False
    return is_a_percentage(cells[-1]) and rate_in(cells[-1]) > 0


def _currencies_in(sheet: Sheet, indexes: Iterable[int]) -> set[str]:
    """The RS that ends a postcode is none."""
    found = ((text, *find_currency(text)) for index in indexes for text in sheet.grid.texts(index))
    return {code for text, code, sign in found if code and not re.search(rf"[A-Z]\d \d{re.escape(sign)}", text)}


def _add_rebates(sheet: Sheet, found: Terms, terms: Terms, index: int) -> None:
    for rebate in found.rebates:
        rates = [other.rate for other in terms.rebates if _has_the_same_condition(rebate, other)]
        is_for_some_lines = _names_goods(sheet, rebate) or _stands_among_the_lines(sheet, rebate, index, terms)
        if is_for_some_lines or (rates and rebate.rate not in rates):
            found.unread.append(rebate.text)
        elif not rates:
            terms.rebates.append(rebate)


def _has_the_same_condition(one: Rebate, other: Rebate) -> bool:
    return (one.from_spend, one.only_if_all) == (other.from_spend, other.only_if_all)


def _names_goods(sheet: Sheet, rebate: Rebate) -> bool:
    if rebate.only_if_all or is_term_label(rebate.text):
        return False
    goods = {word.removesuffix("s") for text in sheet.texts(*DESCRIPTIONS, "item") for word in words(text).split()}
    return any(
        len(word) > 3 and word.isalpha() and word.removesuffix("s") in goods for word in words(rebate.text).split()
    )


def _stands_among_the_lines(sheet: Sheet, rebate: Rebate, index: int, terms: Terms) -> bool:
    """Where the other lines have theirs below them, so has the last."""
    lines = sheet.body.indexes
    if rebate.from_spend or rebate.only_if_all or not (sheet.grid.printed and sheet.layout.is_one_quote and lines):
        return False
    return lines[0] < index < lines[-1] or (index == lines[-1] + 1 and any(map(_is_a_discount, terms.unread)))


def _is_a_discount(text: str) -> bool:
    return bool(read_terms([text]).rebates)


def _statements(sheet: Sheet, indexes: Sequence[int]) -> Iterator[tuple[int, str, list[Raw]]]:
    """Each line, with the supplier that it is about, or '' for all."""
    grid, layout, spans = sheet.grid, sheet.layout, _spans(sheet)
    names = set(sheet.texts("supplier")) - {""} if indexes else set()
    current = layout.supplier if sheet.body.suppliers else ""
    workings = _columns_of_workings(sheet)
    for index in indexes:
        row = enumerate(column[index] for column in grid.columns)
        cells = [cell for at, cell in row if cell != "" and not (at in workings and is_number(cell))]
        if sheet.body.suppliers:
            current = labelled(grid.texts(index)).get("supplier") or current
        first = min((span.start for span in spans.values()), default=0)
        label = [text for text in grid.texts(index)[:first] if any(map(str.isalpha, text))]
        own = {name: [cell for at in span if (cell := grid.get(index, at)) != ""] for name, span in spans.items()}
        if label and any(own.values()):
            if index > layout.heading_row or is_term_label(label[0]) or read_heading(label[0]).meaning == "currency":
                yield from (
                    (index, name, [" ".join(label), *dict.fromkeys(bids)])
                    for name, bids in own.items()
                    if bids and name
                )
                continue
        elif index > layout.heading_row and sum(map(bool, own.values())) > 1:
            yield from ((index, name, bids) for name, bids in own.items() if bids and name)
            continue
        text = " ".join(map(as_text, cells))
        named = (
            [name for name in (*names, *layout.bidders) if name in text or f"{name.split()[0]}:" in text]
            if len(names) < 100
            else []
        )
        if sheet.body.skipped.get(index) == TERM:
            named = [text for at in layout.positions("supplier") if (text := grid.texts(index)[at]) in names] or named
            cells = _charge(sheet, index, workings)
        if cells:
            yield index, named[0] if len(named) == 1 else current, [cell for cell in cells if cell not in named]


def _columns_of_workings(sheet: Sheet) -> set[int]:
    """Figures beside the lines and beyond an empty column, with which somebody worked out the prices."""
    layout = sheet.layout
    last = max(layout.positions("price", LINE_TOTAL), default=len(layout.roles))
    gap = next((at for at in range(last, len(layout.roles)) if not layout.headings[at]), len(layout.roles))
    beyond = (at for at in layout.positions(OWN) if at >= gap and not sheet.grid.printed)
    return {at for at in beyond if any(map(is_number, sheet.body.columns[at][:_MOST_LINES]))}


def _charge(sheet: Sheet, index: int, workings: set[int]) -> list[Raw]:
    """A line of the table without its number and its quantity of 1."""
    layout, row = sheet.layout, [column[index] for column in sheet.grid.columns]
    labels = [at for at in layout.positions(*DESCRIPTIONS, "item") if row[at] != ""]
    unused = {*layout.positions("demand.quantity", "unit", TAX_RATE), *range(labels[0]), *workings}
    return list(dict.fromkeys(cell for at, cell in enumerate(row) if at not in unused and cell != ""))


def _spans(sheet: Sheet) -> dict[str, range]:
    """The columns under each bidder's name. Under '' are those of an estimate."""
    layout, spans = sheet.layout, {}
    for name in layout.bidders:
        own = [
            at
            for at, text in enumerate(layout.headings)
            if layout.roles[at].supplier == name or text.startswith(f"{name}: ")
        ]
        others = any(layout.roles[at].supplier not in ("", name) for at in range(own[0], own[-1]))
        spans[name] = range(own[0], own[0] + 1 if others else own[-1] + 1)
    if spans:
        for position in layout.positions("items.estimated_price", "items.current_price"):
            spans[""] = range(position, position + 1)
    return spans


def stated(sheet: Sheet, name: str, supplier: str = "") -> Raw:
    """What the lines around the table say for this supplier, or for all."""
    found = (sheet.terms[key].values.get(name, "") for key in (supplier, "") if key in sheet.terms)
    return next((value for value in found if value != ""), "")


def stated_for_each(sheet: Sheet, name: str, suppliers: Sequence[Raw]) -> list[Raw] | None:
    if not any(name in terms.values for terms in sheet.terms.values()):
        return None
    values = {supplier: stated(sheet, name, str(supplier)) for supplier in set(suppliers)}
    return list(map(values.__getitem__, suppliers))


def apply_terms(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> None:
    suppliers = block.columns.get("supplier", [])
    for supplier, terms in sheet.terms.items():
        if (days := terms.values.get("valid_days")) and (day := stated(sheet, "date", supplier)):
            last = date.fromisoformat(str(day)) + timedelta(amount_of(days))
            terms.values.setdefault("valid_until", last.isoformat())
    layout = sheet.layout
    # Beside a discount, a gross price is the one before that. Beside a tax rate alone, it is the one with tax.
    is_gross = finder("terms", "gross").search(unaccented(layout.headings[price])) and "discount" not in block.columns
    if tax := layout.heading(price).tax or (UNKNOWN_RATE if is_gross and layout.positions(TAX_RATE) else 0.0):
        block.default("tax_included", [tax] * len(block.lines), price)
    if rates := _tax_in_remarks(sheet):
        block.default("tax_included", rates, price)
    for name in _OF_EACH_OFFER:
        if cells := stated_for_each(sheet, name, suppliers):
            block.default(name, cells, price)
    if UNKNOWN_RATE in block.columns.get("tax_included", ()):
        _find_tax_rate(sheet, block, values, price)


def _tax_in_remarks(sheet: Sheet) -> list[Raw] | None:
    """Each line may say "incl. 13% VAT" for itself, or yes under "VAT included"."""
    layout = sheet.layout
    is_foreign_list = not (layout.is_standard or layout.bidders) and len(sheet.body.indexes) <= _MOST_LINES
    if is_foreign_list:
        for position in layout.positions(OWN, TAX_RATE):
            heading = layout.heading(position)
            rates: dict[Raw, Raw] = {cell: _tax_said(cell, heading) for cell in set(sheet.body.columns[position])}
            if any(rates.values()):
                return [rates.get(cell, "") for cell in sheet.body.columns[position]]
    return None


def _tax_said(cell: Raw, heading: Heading) -> Raw:
    """The rate that a line's price includes, UNKNOWN_RATE, or a blank."""
    text = as_text(cell)
    if "%" in text:
        return read_terms([text]).values.get("tax_included", "")
    if heading.tax and verdict_in(text) and not isinstance(cell, float):  # under "VAT included?"
        return heading.tax
    is_included = words(text) in spellings("terms", "including", "with_tax", "gross")
    return UNKNOWN_RATE if is_included and "tax" in heading.concepts else ""


def _as_a_fraction(rate: float) -> float:
    return round(rate / 100, 12) if rate >= 1 else rate


def _find_tax_rate(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> None:
    position = sheet.layout.beside(price, TAX_RATE)
    rates: list[Raw] = stated_for_each(sheet, "tax_rate", block.columns["supplier"]) or [""] * len(block.lines)
    if position is not None:
        heading, figures = sheet.layout.heading(position), [figure(cell) for cell in values[position].cells]
        is_said = heading.is_percent or "rate" in heading.concepts
        are_few = len(set(figures)) <= min(_MOST_TAX_RATES, len(figures) - 1)
        if is_said or are_few or max(filter(None, figures), default=0) < _HIGHEST_FRACTION:
            rates = [rate if own is None else _as_a_fraction(own) for own, rate in zip(figures, rates, strict=True)]
    cells = block.columns["tax_included"]
    if any(cell == UNKNOWN_RATE and rate == "" for cell, rate in zip(cells, rates, strict=True)):
        message = (
            "These prices are said to include tax, but no rate is given, so they count as they stand. "
            'To compare them with prices without tax, fill in "Tax included" in Suppliers.'
        )
        sheet.say(Severity.WARNING, message, sheet.layout.heading_row, price)
    block.columns["tax_included"] = [
        rate if cell == UNKNOWN_RATE else cell for cell, rate in zip(cells, rates, strict=True)
    ]


def order_blocks(sheet: Sheet, values: Mapping[int, Values]) -> Iterator[Block]:
    """Rows for Suppliers and Discounts: what concerns an order as a whole."""
    in_columns = _in_columns(sheet, values)
    if not in_columns and not any(
        t.rebates or t.values.keys() & {*_OF_THE_ORDER, "amount_off"} for t in sheet.terms.values()
    ):
        return
    firsts = {
        str(supplier): (block, row)
        for block in reversed(sheet.blocks)
        if block.table == "offers"
        for row, supplier in reversed(list(enumerate(block.columns["supplier"])))
    }
    for supplier, (block, row) in reversed(firsts.items()):
        source, lines = replace(block.source, positions={}), [block.lines[row]]
        amounts = {name: value for name in _OF_THE_ORDER if (value := stated(sheet, name, supplier)) != ""}
        amounts |= in_columns.get(supplier, {})
        rebates = [rebate for key in ("", supplier) for rebate in sheet.terms.get(key, Terms()).rebates]
        rebates = rebates or _amount_off(sheet, supplier, values)
        if amounts or any(rebate.from_spend for rebate in rebates):
            quoted_in = block.columns["currency"][row] if "currency" in block.columns else ""
            signs = [cell.currency for cell in amounts.values() if isinstance(cell, Money)]
            currency = signs[0] if signs and not may_mean(signs[0], str(quoted_in)) else quoted_in
            cells: dict[str, Raw] = {
                name: amount_of(cell) if isinstance(cell, Money) else cell for name, cell in amounts.items()
            }
            cells |= {"supplier": supplier, "currency": currency}
            yield Block(
                "suppliers", source, lines, {name: [cell] for name, cell in cells.items()}, is_beside_offers=True
            )
        for rebate in rebates:
            cells = {
                "supplier": supplier,
                "discount": rebate.rate,
                "from_spend": rebate.from_spend or "",
                "only_if_all": rebate.only_if_all or "",
            }
            yield Block("discounts", source, lines, {name: [cell] for name, cell in cells.items()})


def _in_columns(sheet: Sheet, values: Mapping[int, Values]) -> dict[str, dict[str, Raw]]:
    """Where a supplier's rows differ, the highest figure holds."""
    found: dict[str, dict[str, Raw]] = defaultdict(dict)
    for position in sheet.layout.positions(*ORDER_TERMS):
        role = sheet.layout.roles[position]
        name = role.column.removeprefix("suppliers.")
        for listed, cell in zip(sheet.body.suppliers or sheet.texts("supplier"), values[position].cells, strict=True):
            own = found[role.supplier or listed or sheet.layout.supplier]
            if amount_of(cell) > amount_of(own.get(name, 0.0)) or (isinstance(cell, str) and cell):
                own[name] = cell
    return found


def _amount_off(sheet: Sheet, supplier: str, values: Mapping[int, Values]) -> list[Rebate]:
    """A sum off the total is given only for the whole quote."""
    layout, amount = sheet.layout, amount_of(stated(sheet, "amount_off", supplier))
    prices = [at for at in layout.positions("price") if layout.roles[at].supplier in ("", supplier)]
    if not amount:
        return []
    counts = [values[at].cells for at in layout.positions("demand.quantity")]
    rows = zip(sheet.texts("supplier"), counts[0], values[prices[0]].cells, strict=True) if counts and prices else ()
    total = sum(amount_of(count) * amount_of(each) for name, count, each in rows if name in ("", supplier))
    if total > amount:
        return [Rebate(round(amount / total, 12), round(total - 0.005, 2))]
    message = f"It is not clear what the discount of {wording.money(amount)} comes off. Enter it in Discounts."
    sheet.say(Severity.WARNING, message)
    return []


def tell_terms(sheet: Sheet) -> None:
    columns = TABLES["suppliers"].by_name
    for supplier, terms in sheet.terms.items():
        parts = [
            f"{columns[name].label.lower()} {_worded(columns[name], value)}"
            for name, value in terms.values.items()
            if name in columns and value != UNKNOWN_RATE
        ]
        parts += [f"prices per {as_text(terms.values[name])}" for name in ("price_per", "unit") if name in terms.values]
        parts += [f'a discount of {wording.percent(rebate.rate)} from "{rebate.text}"' for rebate in terms.rebates]
        if parts:
            whose = f" for {supplier}" if supplier else ""
            sheet.say(Severity.NOTICE, f"Terms read around the table{whose}: {'; '.join(parts)}.")


def _worded(column: Column, value: Raw) -> str:
    if column.kind is Kind.RATE:
        return wording.percent(amount_of(value))
    return f"{as_text(value)} days" if column.unit == "days" else as_text(value)
