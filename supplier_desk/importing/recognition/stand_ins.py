"""Roles that no heading claims, or claims wrongly, found from the values and the neighbours."""

from collections.abc import Callable

from supplier_desk.importing.layout import LINE_NUMBER, STATUS
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.vocabulary import is_company
from supplier_desk.importing.recognition.claims import Claims
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import words
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.currencies import currency_named
from supplier_desk.tables.statuses import is_a_return, is_no_order, is_void
from supplier_desk.tables.units import read_unit

_VAGUE_DELIVERY = ("delivery date", "lieferdatum", "date de livraison", "fecha de entrega", "fecha entrega")
_MAIN_LISTS = ("offers", "demand", "history")
_LISTS = (*_MAIN_LISTS, "price_breaks")
_MAY_HOLD_CODES = ("item", "supplier_item", "supplier_description", "items.description", "material", LINE_NUMBER)


def find_stand_ins(claims: Claims) -> None:
    table = claims.table
    if "item" in table.by_name and table.name not in ("rules", "discounts", "matches"):
        _item(claims)
    if "supplier" in table.by_name and not claims.positions("supplier"):
        _supplier_by_name(claims)
    for position in claims.positions("suppliers.name"):  # a plain "Name" belongs to the column before it
        if "supplier" not in claims.header.headings[position].concepts and claims.first("supplier") != position - 1:
            claims.drop(position)
    if table.name in _MAIN_LISTS:
        _status_by_values(claims)
    if table.name in _LISTS:
        _by_values(claims)
    if table.name in ("offers", "price_breaks") and claims.header.known.items:
        _buyers_codes(claims)
    if table.name in _MAIN_LISTS:
        _bare_number(claims)
    if table.name == "offers":
        _of_offers(claims)
    if table.name == "history":
        _delivery_dates(claims)
    if table.name == "currencies" and not claims.positions("rate"):
        figures = [at for at in claims.unclaimed() if claims.header.holds_numbers(at)]
        if len(figures) == 1 and len(claims.header.texts) < 4:
            claims.hand_over(figures[0], "rate")


def _item(claims: Claims) -> None:
    """In SAP, "Material" is the item, and "Item" only numbers the lines of an order."""
    header, positions = claims.header, claims.positions("item")
    counters = [at for at in positions if header.counts_lines(at) and header.texts[at] != "item"]
    counters = [
        at
        for at in counters
        if not header.headings[at].concepts - {"item", "id"} and "code" not in words(header.texts[at])
    ]
    real = [at for at in positions if at not in counters and (header.sample(at) or header.texts[at] == "item")]
    if counters and real and claims.table.name == "offers" and _are_the_bidders_own(claims, counters[0], real[0]):
        claims.hand_over(counters[0], "item")
        claims.hand_over(real[0], "supplier_item")
        return
    materials = claims.headed("material")
    is_in_tens = bool(counters) and not any((value or 0) % 10 for value in header.figures(counters[0]))
    if not real and materials and (not counters or is_in_tens or "material" not in claims.table.by_name):
        real = materials
    if real:
        for position in counters:
            claims.hand_over(position, "line" if claims.table.name == "history" else LINE_NUMBER)
        if real is materials:
            claims.hand_over(real[0], "item")
        _second_name(claims, real)
    elif not counters and (others := _other_names(claims)):
        # A column of codes that is half empty names the items less well than their descriptions.
        fullest = max(len(header.sample(at)) for at in others)
        claims.hand_over(next(at for at in others if 2 * len(header.sample(at)) > fullest), "item")
        for position in (at for at in claims.positions("items.description") if header.headings[at].is_loose):
            claims.drop(position)


def _are_the_bidders_own(claims: Claims, lines: int, codes: int) -> bool:
    """Whether each bidder answers a numbered line once, and with a code of its own or none."""
    header, named = claims.header, [*claims.positions("supplier"), *claims.headed("name")]
    if not named:
        return False
    numbers = header.cells(lines)
    answers, coded = (set(zip(numbers, header.cells(at), strict=True)) for at in (named[0], codes))
    shared = len(set(header.cells(codes)) - {""}) <= len(set(numbers)) and "" not in header.cells(codes)
    return len(answers) == len(numbers) and len(coded) > 1.5 * len(set(numbers)) and not shared


def _other_names(claims: Claims) -> list[int]:
    """Figures under a heading that was only guessed at, such as "Supplied item", name nothing."""
    header, found = claims.header, claims.headed("supplier_item", "description", "supplier_description")
    return [at for at in found if not (header.headings[at].is_loose and header.holds_numbers(at))]


def _supplier_by_name(claims: Claims) -> None:
    """Beside prices, a plain "Name" is as likely the item's."""
    for position in sorted(claims.headed("name"), key=claims.header.holds_numbers):
        if claims.table.name != "offers" or weigh(claims.header.texts[position]) != weigh("name"):
            claims.hand_over(position, "supplier")
            return
        claims.drop(position)


def _second_name(claims: Claims, items: list[int]) -> None:
    """Of "Code" and "Product", the one in words is the description."""
    header, described = claims.header, "description" if claims.table.name == "items" else "items.description"
    worded = [at for at in items if _share(header, at, lambda text: " " in text) > 0.5]
    is_open = claims.table.name in ("items", *_MAIN_LISTS) and not claims.positions(described)
    if is_open and 0 < len(worded) < len(items):
        claims.hand_over(worded[0], described)


def _share(header: Header, position: int, test: Callable[[str], object]) -> float:
    texts = {as_text(cell) for cell in header.sample(position)[:60]}
    return sum(map(bool, map(test, texts))) / len(texts) if texts else 0.0


def _status_by_values(claims: Claims) -> None:
    """A cell that says "Cancelled" and little more does so under any heading."""
    header, is_history = claims.header, claims.table.name == "history"
    role = "status" if is_history else STATUS

    def tells(position: int) -> bool:
        texts = {cell for cell in header.sample(position) if isinstance(cell, str) and len(cell.split()) < 3}
        return any((is_no_order(text) or is_a_return(text)) if is_history else is_void(text) for text in texts)

    if not any(map(tells, claims.positions(role)[:1])):
        free = [
            at
            for at in claims.unclaimed()
            if not header.headings[at].concepts & {"payment", "invoice", "item", "description"}
        ]
        for position in list(filter(tells, free))[:1] if not (is_history and claims.positions(role)) else ():
            claims.hand_over(position, role)


def _by_values(claims: Claims) -> None:
    header, table = claims.header, claims.table

    def free() -> list[int]:
        """Those whose heading does not say that they are something else."""
        plain = {"name", "id", "item", "description", "offer", "unit"}
        return [at for at in claims.unclaimed() if header.holds_text(at) and header.headings[at].concepts <= plain]

    def adopt(column: str, least: float, test: Callable[[str], object]) -> None:
        if not claims.positions(column) and (found := [at for at in free() if _share(header, at, test) >= least]):
            claims.hand_over(found[0], column)

    quantity = "demand.quantity" if table.name == "offers" else "quantity"
    counted = [at for at in claims.unclaimed() if header.headings[at].concepts in ({"unit"}, {"uom"})]
    counted = [at for at in counted if weigh(header.texts[at]).strange_words < 2]
    if table.name != "price_breaks" and not claims.positions(quantity):
        for position in [at for at in counted if header.holds_numbers(at) and not header.holds_money(at)][:1]:
            claims.hand_over(position, quantity)  # "Units" or "Stück"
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
    if not claims.positions("item") and (names := free()):
        # Exports start with keys of their own, so a heading that says "name" goes first.
        distinct = {at: len(set(header.sample(at))) for at in names}
        claims.hand_over(max(names, key=lambda at: ("name" in header.headings[at].concepts, distinct[at])), "item")
    elif claims.positions("item") and not claims.positions("items.description") and table.name != "price_breaks":
        for position in [at for at in free() if header.headings[at].concepts == {"name"}][:1]:
            claims.hand_over(position, "items.description")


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


def _buyers_codes(claims: Claims) -> None:
    """A column that holds the buyer's own codes names the item, whatever its heading."""
    header, present = claims.header, claims.first("item")

    def hits(position: int) -> tuple[int, int]:
        texts = set(map(as_text, set(header.grid.columns[position][header.row + 1 :]))) - {""}
        if position != present:  # any column may hold a 1 or a 20
            texts = {text for text in texts if not text.isdecimal() or len(text) > 3}
        return header.known.names_among(texts), min(len(texts), len(header.known.items))

    found, possible = (0, 0) if present is None else hits(present)
    if found and 2 * found >= possible:
        return
    free = [at for at in claims.unclaimed() if not header.holds_money(at) and header.headings[at].meaning != "price"]
    counts = {at: hits(at) for at in (*free, *(at for name in _MAY_HOLD_CODES for at in claims.positions(name)))}
    best = max(counts, key=lambda at: counts[at][0], default=None)
    if best is not None and counts[best][0] > found and 4 * counts[best][0] >= counts[best][1]:
        claims.hand_over(best, "item")
        if present is not None and claims.table.name == "offers" and not header.counts_lines(present):
            is_worded = _share(header, present, lambda text: " " in text) > 0.5
            claims.hand_over(present, "supplier_description" if is_worded else "supplier_item")


def _bare_number(claims: Claims) -> None:
    """In Business Central, "No." after "Type" is the item's."""
    texts = list(map(words, claims.header.texts))
    for position in (at for at in claims.unclaimed() if texts[at - 1 : at + 1] == ["type", "no"]):
        named = claims.first("item")
        claims.hand_over(position, "item")
        if named is not None:
            claims.hand_over(named, "items.description")


def _of_offers(claims: Claims) -> None:
    header = claims.header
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
        for position in [at for at in requests if len(set(header.sample(at))) < len(header.sample(at))][:1]:
            claims.hand_over(position, "item")  # the request that several quotes answer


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
