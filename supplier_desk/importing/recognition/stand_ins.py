"""Roles that no heading claims, or claims wrongly, found from the values and the neighbours."""

import re
from collections.abc import Callable

from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import DELETED, MAIN_TABLES, STATUS
from supplier_desk.importing.meanings.concepts import weigh, without_humps
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.meanings.measures import amount_and_unit, price_basis
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says
from supplier_desk.importing.recognition.claims import Claims, holds_yes_or_no
from supplier_desk.importing.recognition.item_column import (
    by_bare_number,
    by_buyers_codes,
    choose_item,
    varied_texts,
)
from supplier_desk.languages import folded, spellings, words
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.statuses import is_a_return, is_no_order, is_void
from supplier_desk.tables.units import conversion, read_unit

_VAGUE_DELIVERY = ("delivery date", "lieferdatum", "date de livraison", "fecha de entrega", "fecha entrega")
_ROUND_COUNTS = {1, 10, 100, 1000}
_NO_LINE = ("quantity", "invoice", "payment", "terms")
_MAIL = re.compile(r"\S+@\S+$")
_LISTS = (*MAIN_TABLES, "price_breaks")


def find_stand_ins(claims: Claims) -> None:
    table = claims.table
    if "item" in table.by_name and table.name not in ("rules", "discounts", "matches"):
        choose_item(claims)
    if "supplier" in table.by_name and not claims.positions("supplier"):
        _supplier_by_name(claims)
    for position in claims.positions("suppliers.name"):  # a plain "Name" belongs to the column before it
        if "supplier" not in claims.header.headings[position].concepts and claims.first("supplier") != position - 1:
            claims.drop(position)
    if table.name in MAIN_TABLES:
        _status_by_values(claims)
        _mark_of_cancellation(claims)
    if table.name in _LISTS:
        _by_values(claims)
    if table.name in ("offers", "price_breaks") and claims.header.known.items:
        by_buyers_codes(claims)
    if table.name in MAIN_TABLES:
        by_bare_number(claims)
        _without_stock_beside_an_order(claims)
    if table.name in ("offers", "history"):
        _price_unit_by_its_values(claims)
    if table.name == "offers":
        _of_offers(claims)
    if table.name == "history":
        _of_a_purchase_register(claims)
        _packs_as_the_quantity(claims)
        _outlay_as_the_value(claims)
        _contact_as_the_supplier(claims)
        _delivery_dates(claims)
    if table.name == "currencies" and not claims.positions("rate"):
        figures = [at for at in claims.unclaimed() if claims.header.holds_numbers(at)]
        if len(figures) == 1 and len(claims.header.texts) < 4:
            claims.hand_over(figures[0], "rate")


def _supplier_by_name(claims: Claims) -> None:
    """Beside prices, a plain "Name" is as likely the item's."""
    for position in sorted(claims.headed("name"), key=claims.header.holds_numbers):
        text = claims.header.texts[position]
        if claims.table.name != "offers" or weigh(text) != weigh("name") or says(text, "legal_name"):
            claims.hand_over(position, "supplier")
            return
        claims.drop(position)
    header = claims.header
    for position in filter(header.holds_text, claims.unclaimed()):  # SAP's "Vendor/supplying plant", however cut short
        first, slash, rest = header.texts[position].partition("/")
        if slash and weigh(first) == weigh("supplier") and read_heading(rest).meaning not in ("item", "supplier_item"):
            claims.hand_over(position, "supplier")
            return


def _status_by_values(claims: Claims) -> None:
    """A cell that says "Cancelled" and little more does so under any heading."""
    header, is_history = claims.header, claims.table.name == "history"
    role = "status" if is_history else STATUS

    def tells(position: int) -> bool:
        texts = texts_in(header.sample(position))
        short = [text for text in texts if len(text.split()) < 3]
        if is_history:
            return any(is_no_order(text) or is_a_return(text) for text in short)
        remarks = list(filter(is_void, texts)) if says(header.texts[position], "remarks") else []
        return any(map(is_void, short)) or (bool(remarks) and all(map(_starts_as_void, remarks)))

    if not any(map(tells, claims.positions(role)[:1])):
        free = [
            at
            for at in claims.unclaimed()
            if not header.headings[at].concepts & {"payment", "invoice", "item", "description"}
        ]
        if not (is_history and claims.positions(role)):
            claims.hand_over_first(filter(tells, free), role)


def _starts_as_void(remark: str) -> bool:
    """ "Quote withdrawn on 3 May" does, and "Replaces withdrawn quote" does not."""
    first, _, rest = remark.partition(" ")
    return is_void(first) or (weigh(first) == weigh("quote") and is_void(rest.partition(" ")[0]))


def _mark_of_cancellation(claims: Claims) -> None:
    """Yes or no under the likes of CANCEL_FLAG and VoidLine, or a date under "Cancelled on"."""
    header = claims.header
    if claims.positions(DELETED):
        return
    for position in range(len(header.texts)):
        text = words(without_humps(header.texts[position]))
        is_about_another = says(text, "negation") or not header.headings[position].concepts.isdisjoint(_NO_LINE)
        # Where most lines have one, it is the day by which an order lapses.
        is_dated = header.holds_dates(position) and 2 * len(header.sample(position)) < len(header.rows)
        if says(text, "cancelled") and not is_about_another and (is_dated or holds_yes_or_no(header, position)):
            claims.hand_over(position, DELETED)
            return


def _by_values(claims: Claims) -> None:
    header, table = claims.header, claims.table

    def free() -> list[int]:
        """Those whose heading does not say that they are something else."""
        plain = {"name", "id", "item", "description", "offer", "unit"}
        texts = [at for at in claims.unclaimed() if header.holds_text(at) and not has_legal_form(header.texts[at])]
        return [at for at in texts if header.headings[at].concepts <= plain]

    def adopt(column: str, least: float, test: Callable[[str], object]) -> None:
        if not claims.positions(column) and (found := [at for at in free() if header.share(at, test) >= least]):
            claims.hand_over(found[0], column)

    quantity = "demand.quantity" if table.name == "offers" else "quantity"
    counted = [at for at in claims.unclaimed() if header.headings[at].concepts in ({"unit"}, {"uom"})]
    counted = [at for at in counted if weigh(header.texts[at]).strange_words < 2]
    if table.name != "price_breaks" and not claims.positions(quantity):
        counts = (at for at in counted if header.holds_numbers(at) and not header.holds_money(at))  # "Units" or "Stück"
        claims.hand_over_first(counts, quantity)
    if table.has_own_currency:
        adopt("currency", 1.0, currency_named)
    if table.name != "price_breaks" and (claims.positions(quantity) or claims.positions("price")):
        adopt("unit" if table.name == "offers" else "items.unit", 0.8, lambda text: read_unit(text).is_known)
    if not header.supplier and (
        table.name == "history" or (table.name == "offers" and (claims.positions("item") or len(free()) > 1))
    ):
        adopt("supplier", 0.5, is_company)
    if table.name == "history":
        return
    if table.name == "offers" and not claims.positions("supplier") and not header.supplier:
        _supplier_by_repeats(claims, free())
        _supplier_by_a_hint(claims)
    if not claims.positions("item") and (names := free() or varied_texts(claims)):
        # Exports start with keys of their own, so a heading that says "name" goes first.
        distinct = {at: len(set(header.sample(at))) for at in names}
        claims.hand_over(max(names, key=lambda at: ("name" in header.headings[at].concepts, distinct[at])), "item")
    elif claims.positions("item") and not claims.positions("items.description") and table.name != "price_breaks":
        claims.hand_over_first((at for at in free() if header.headings[at].concepts == {"name"}), "items.description")


def _supplier_by_a_hint(claims: Claims) -> None:
    """ "Source" and "Supplier e-mail" name suppliers only where nothing else does."""
    header = claims.header
    if claims.positions("supplier") or len(claims.positions("price")) != 1:
        return
    for position in filter(header.holds_text, claims.unclaimed()):
        is_a_mailbox = "supplier" in header.headings[position].concepts and header.share(position, _MAIL.match) == 1
        is_a_source = words(header.texts[position]) in spellings("words", "source")
        if is_a_mailbox or (is_a_source and not header.share(position, lambda text: "/" in text)):
            claims.hand_over(position, "supplier")
            return


def _supplier_by_repeats(claims: Claims, texts: list[int]) -> None:
    """Where items come again and again at other prices, the column that tells their rows apart names the suppliers."""
    header, item = claims.header, claims.first("item")
    if item is None or len(claims.positions("price")) != 1:
        return
    items = header.cells(item)
    for position in texts:
        pairs = [pair for pair in zip(items, header.cells(position), strict=True) if "" not in pair]
        names, quoted = {name for _, name in pairs}, {own for own, _ in pairs}
        concepts, has_digits = header.headings[position].concepts, any(map(str.isdigit, "".join(map(str, names))))
        is_name = concepts == {"offer", "id"} or (concepts <= {"name"} and not has_digits)
        if (
            is_name
            and len(set(pairs)) >= 0.9 * len(pairs)
            and 1 < len(names) <= len(pairs) / 2
            and len(quoted) <= 0.75 * len(pairs)
        ):
            claims.hand_over(position, "supplier")
            return


def _without_stock_beside_an_order(claims: Claims) -> None:
    """Whoever wrote down how much to order has allowed for the stock beside it."""
    quantities = (*claims.positions("quantity")[:1], *claims.positions("demand.quantity")[:1])
    if any("order" in claims.header.headings[at].concepts for at in quantities):
        for position in claims.positions("items.initial_stock"):
            claims.drop(position)


def _price_unit_by_its_values(claims: Claims) -> None:
    """Beside the price, a "unit of price" with nothing but 1, 10 and 100 says how many it is for."""
    header, prices = claims.header, claims.positions("price")
    if len(prices) < 2 or claims.positions("price_per"):
        return
    for position in prices:
        counts = set(header.figures(position)) - {None}
        if header.headings[position].concepts & {"uom", "unit"} and counts and counts <= _ROUND_COUNTS:
            claims.hand_over(position, "price_per")
            return


def _contact_as_the_supplier(claims: Claims) -> None:
    """Xero calls every party a contact."""
    texts = [folded(text) for text in claims.header.texts]
    if "contactname" in texts and claims.positions("order") and not claims.positions("supplier"):
        claims.hand_over(texts.index("contactname"), "supplier")


def _outlay_as_the_value(claims: Claims) -> None:
    """A ledger may head its amounts "Net" and no more."""
    header = claims.header
    if claims.positions("value") or claims.positions("price") or claims.positions("quantity"):
        return
    for position in filter(header.holds_numbers, claims.unclaimed()):
        if words(header.headings[position].rest or header.texts[position]) in spellings("words", "outlay"):
            claims.hand_over(position, "value")
            return


def _packs_as_the_quantity(claims: Claims) -> None:
    header = claims.header
    packs = [at for at in claims.unclaimed() if header.headings[at].concepts == {"quantity", "pack"}]
    counted = [at for at in packs if header.holds_numbers(at) and price_basis(header.texts[at])[0] == header.texts[at]]
    if len(counted) == 1 and not claims.positions("quantity") and claims.positions("value"):
        claims.hand_over(counted[0], "quantity")


def _size_as_the_pack(claims: Claims) -> None:
    """Where the need is a weight or a volume, a "Size" of 5 kg is what the supplier's pack holds."""
    header, need = claims.header, claims.first("demand.quantity")
    if need is None or any(map(claims.positions, ("pack_size", "unit_size", "unit", "price_per"))):
        return
    needed_in = header.headings[need].unit or amount_and_unit(header.example(need))[1]

    def converts(text: str) -> bool:
        return bool(needed_in and (unit := amount_and_unit(text)[1]) and conversion(unit, needed_in))

    sizes = (at for at in claims.unclaimed() if header.headings[at].concepts == {"size"})
    claims.hand_over_first((at for at in sizes if header.share(at, converts) == 1), "pack_size")


def _of_offers(claims: Claims) -> None:
    header = claims.header
    _size_as_the_pack(claims)
    descriptions = claims.positions("items.description")
    if descriptions and len(set(header.sample(descriptions[0]))) == 1:  # the same words in every row tell nothing
        claims.hand_over_first((at for at in descriptions if len(set(header.sample(at))) > 1), "items.description")
    if "delivery lead time" in map(words, header.texts):
        # In Odoo's vendor pricelist, "Quantity" is where the price starts.
        for position in (at for at, text in enumerate(header.texts) if words(text) == "quantity"):
            claims.hand_over(position, "from_quantity")
    others = claims.positions("item")[1:]
    if others and not claims.positions("supplier_item") and not claims.positions("supplier"):
        is_theirs = "net" in header.headings[claims.positions("item")[0]].concepts  # beside "Your part no"
        if is_theirs:
            claims.hand_over(others[0], "supplier_item")
    if not claims.positions("item") and claims.positions("supplier") and claims.positions("price"):
        requests = [at for at in claims.unclaimed() if header.headings[at].concepts == {"offer", "id"}]
        claims.hand_over_first(
            (at for at in requests if len(set(header.sample(at))) < len(header.sample(at))), "item"
        )  # the request that several quotes answer


def _of_a_purchase_register(claims: Claims) -> None:
    """In Tally's, the "Particulars" of a voucher are its supplier."""
    texts = list(map(words, claims.header.texts))
    if {"particulars", "voucher no"} <= set(texts) and not claims.positions("supplier"):
        claims.hand_over(texts.index("particulars"), "supplier")
        claims.hand_over(texts.index("voucher no"), "order")


def _delivery_dates(claims: Claims) -> None:
    """Beside a receipt date, a "delivery date" is the one that was promised."""
    header = claims.header
    if claims.positions("value") and not any(map(claims.positions, ("order_date", "delivery_date", "due_date"))):
        # A ledger knows only when each line was invoiced or paid.
        booked = [
            at
            for at in claims.unclaimed()
            if header.headings[at].concepts in ({"invoice", "date"}, {"payment", "date"})
        ]
        for position in filter(header.holds_dates, booked[:1]):
            claims.hand_over(position, "order_date")
    dates = claims.positions("delivery_date")
    vague = [at for at in dates if words(claims.header.texts[at]) in _VAGUE_DELIVERY]
    received = [
        at for at in dates if at not in vague and not claims.header.headings[at].concepts <= {"delivery", "date"}
    ]
    if vague and received:
        claims.drop(vague[0])
        if not claims.positions("due_date"):
            claims.hand_over(vague[0], "due_date")
