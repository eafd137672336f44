"""Columns beside the offers that say whether one counts, or for how much: verdicts, earlier prices, partial bids."""

from dataclasses import replace

from supplier_desk.importing.layout import OWN, SPARE_PRICE, VERDICT, Answer, Layout, Question, Role
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.meanings.vocabulary import hints_at, says, verdict_in
from supplier_desk.importing.recognition.bidders import moves_with
from supplier_desk.importing.recognition.header import Header
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.statuses import is_void

_OF_A_BETTER_PRICE = {"agreed", "sale", "discount"}


def with_conditions(header: Header, layout: Layout) -> Layout:
    for price in layout.positions("price"):
        layout = _with_a_spare_price(header, layout, price)
    for ask in (_asking_about_verdicts, _asking_if_partial, _asking_about_stock):
        layout = ask(header, layout)
    return layout


def _with_a_spare_price(header: Header, layout: Layout, price: int) -> Layout:
    """A special or negotiated price is often given for some lines only. The others keep the usual one."""
    bidder, given = layout.roles[price].supplier, header.figures(price)
    if not layout.heading(price).concepts & _OF_A_BETTER_PRICE or (not bidder and len(layout.positions("price")) > 1):
        return layout
    for position in layout.unread_beside(price):
        heading = read_heading(layout.heading_under(bidder, position))
        pairs = list(zip(given, header.figures(position), strict=True))
        fills_gaps = any(spare and own is None for own, spare in pairs)
        is_alike = (heading.tax, heading.per) == (layout.heading(price).tax, layout.heading(price).per)
        if heading.meaning == "price" and fills_gaps and is_alike and moves_with(header, price, position):
            spare = {position: Role(SPARE_PRICE, bidder)}
            questions = tuple(_keeping(question, price, spare) for question in layout.questions)
            return replace(layout.with_roles(spare), questions=questions)
    return layout


def _keeping(question: Question, price: int, spare: dict[int, Role]) -> Question:
    """Saying yes to the price must not take away what fills its blanks."""
    first, *others = question.answers
    if price not in first.roles or not spare.keys() <= first.roles.keys():
        return question
    return question._replace(answers=(first._replace(roles={**first.roles, **spare}), *others))


def _asking_about_verdicts(header: Header, layout: Layout) -> Layout:
    """Such as "Meets spec?" with a No, and "Blocked" with an X."""
    columns: dict[str, dict[int, Role]] = {}
    for price in layout.positions("price"):
        bidder = layout.roles[price].supplier
        for position in layout.unread_beside(price):
            text = layout.heading_under(bidder, position)
            is_barring = hints_at(text, "barred")
            if (is_barring or hints_at(text, "passed")) and not says(text, "negation"):
                verdicts = {verdict_in(as_text(cell)) for cell in header.sample(position)}
                if None not in verdicts and is_barring in verdicts:
                    columns.setdefault(text, {})[position] = Role(VERDICT, bidder, is_complement=is_barring)
    for text, roles in columns.items():
        layout = layout.asking(
            f'Should "{text}" decide which offers count?',
            next(iter(roles)),
            Answer("Yes, leave out those that fail", roles),
            Answer("No, count them all", {at: layout.roles[at] for at in roles}),
        )
    return layout


def _asking_if_partial(header: Header, layout: Layout) -> Layout:
    """Beside the need, a smaller "Qty offered" is likely all that the supplier can deliver."""
    needs = layout.positions("demand.quantity")
    if not needs or not layout.positions("supplier") or layout.positions("capacity"):
        return layout
    for position in layout.positions(OWN):
        if header.headings[position].concepts != {"quantity", "offer"}:
            continue
        rows = zip(header.figures(position), header.figures(needs[0]), strict=True)
        if any(offered and need and offered < need for offered, need in rows):
            return layout.asking(
                f'"{header.texts[position]}" is sometimes below your need. Is it the most that each can deliver?',
                position,
                Answer("Yes", {position: Role("capacity")}),
                Answer("No", {position: Role(OWN)}),
            )
    return layout


def _asking_about_stock(header: Header, layout: Layout) -> Layout:
    """A supplier with less in stock than is needed may well get more."""
    needs, items = layout.positions("demand.quantity"), layout.positions("item")
    if not (needs and items and layout.positions("supplier")) or layout.positions("capacity") or header.is_key(*items):
        return layout
    for position in layout.positions(OWN):
        concepts = header.headings[position].concepts
        if "stock" not in concepts or concepts - {"stock", "quantity", "supplier", "unit"}:
            continue
        rows = zip(header.figures(position), header.figures(needs[0]), strict=True)
        if any(stock is not None and need and stock < need for stock, need in rows):
            return layout.asking(
                f'"{header.texts[position]}" is sometimes below your need. Can the rest be ordered?',
                position,
                Answer("Yes, it is no limit", {position: Role(OWN)}),
                Answer("No, it is the most that each can deliver", {position: Role("capacity")}),
            )
    return layout


def asking_about_barred_suppliers(header: Header, layout: Layout) -> Layout:
    """A list of suppliers may mark some as blocked, in a column of verdicts or of statuses."""
    for position in layout.positions(OWN):
        text, cells = header.texts[position], set(map(as_text, header.sample(position)))
        is_barring = hints_at(text, "barred")
        is_a_check = is_barring or hints_at(text, "passed") or header.headings[position].meaning in ("status", "active")
        if is_a_check and not says(text, "negation") and any(bars_a_supplier(cell, is_barring) for cell in cells):
            return layout.asking(
                f'Should "{text}" decide which suppliers count?',
                position,
                Answer("Yes, leave out those that fail", {position: Role(VERDICT, is_complement=is_barring)}),
                Answer("No, count them all", {position: Role(OWN)}),
            )
    return layout


def bars_a_supplier(text: str, is_yes_a_bar: bool) -> bool:
    is_said = says(text, "barred") and not says(text, "negation")
    return is_said or is_void(text) or verdict_in(text) is is_yes_a_bar
