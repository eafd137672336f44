"""Lists that name suppliers, and would add to the spend if they were taken for order lines."""

from collections.abc import Sequence

from supplier_desk.importing.extraction.naming import suppliers_in
from supplier_desk.importing.meanings.entries import Entry, entry_named
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.sheets import Sheet
from supplier_desk.languages import spellings, words

_NEARLY_ALL = 0.9
_OF_A_PURCHASE = ("value", "price", "received", "rejected", "order", "due_date", "delivery_date")
_OF_AN_ORDER = ("value", "quantity", "received", "rejected", "order", "order_date", "due_date", "delivery_date")


def has_nothing_of_an_order(sheet: Sheet) -> bool:
    """As a catalogue or a list of contacts."""
    return not sheet.layout.positions(*_OF_AN_ORDER)


def adds_no_orders(sheet: Sheet, others: Sequence[Sheet]) -> bool:
    """Whether it only says something about the suppliers of a longer history, or sums up their spend."""
    count = len(sheet.body.indexes)
    longer = [other for other in others if other.layout.table == "history" and len(other.body.indexes) > count]
    priced = [other for other in longer if other.layout.positions("value", "price")]
    is_by_period = any(role.period for role in sheet.layout.roles)
    if priced and (is_by_period or not sheet.layout.positions(*_OF_A_PURCHASE)):
        return True  # such as a pivot table, or a log of complaints
    if len(suppliers_in(sheet)) != count:
        return False
    spend = _spend(sheet)
    return bool(spend) and any(round(spend) == round(_spend(other)) for other in priced)


def _spend(sheet: Sheet) -> float:
    if sheet.layout.positions("value"):
        return sum(figure(text) or 0.0 for text in sheet.texts("value"))
    pairs = zip(sheet.texts("price"), sheet.texts("quantity"), strict=True)
    return sum((figure(price) or 0.0) * (figure(quantity) or 0.0) for price, quantity in pairs)


def bills_the_orders_of(sheet: Sheet, other: Sheet, is_later: bool) -> bool:
    """Invoices or receipts name the same orders under other headings, and their money would count twice."""
    layouts = (sheet.layout, other.layout)
    are_priced = all(
        own.table == "history" and own.positions("order") and own.positions("value", "price") for own in layouts
    )
    if not are_priced:
        return False
    if sheet.layout.headings == other.layout.headings:
        return _is_an_untidy_copy(sheet, other)
    if (_is_of_orders(sheet), not is_later) > (_is_of_orders(other), is_later):
        return False
    own, theirs = (set(zip(one.texts("supplier"), one.texts("order"), strict=True)) for one in (sheet, other))
    return len(own & theirs) >= _NEARLY_ALL * len(own) > 0


def _is_an_untidy_copy(sheet: Sheet, other: Sheet) -> bool:
    """The same lines, with more spellings of their suppliers."""
    if len(sheet.body.indexes) != len(other.body.indexes):
        return False
    own, theirs = ([one.texts(name) for name in ("order", "quantity", "value", "price")] for one in (sheet, other))
    return own == theirs and len(suppliers_in(sheet)) > len(suppliers_in(other))


def is_named_for_no_purchases(sheet: Sheet) -> bool:
    """A supplier's own list may have a sheet called Sale."""
    title = sheet.grid.sheet
    if entry_named(title) is Entry.SALE:
        return bool(sheet.layout.positions("supplier"))
    return sheet.layout.table == "history" and words(title) in spellings("words", "payment_entry", "cancelled")


def _is_of_orders(sheet: Sheet) -> bool:
    return any("order" in sheet.layout.heading(at).concepts for at in sheet.layout.positions("order_date"))
