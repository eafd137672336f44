"""Columns of order lines and ledgers that change the spend: revisions, cancelled quantities, credits and payments."""

from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import (
    APPROVAL,
    CANCELLED_QUANTITY,
    COUNTER_ENTRY,
    ENTRY_KIND,
    OWN,
    PAYMENTS,
    REVISION,
    STATUS,
    Answer,
    Layout,
    Role,
)
from supplier_desk.importing.meanings.concepts import without_humps
from supplier_desk.importing.meanings.entries import Entry, entry_named
from supplier_desk.importing.meanings.headings import is_known
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import spellings, words
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.statuses import is_no_order, is_void

_MOST_KINDS = 12
_LIKELY_PAYMENTS = 0.3
"""Of the spend. Refunds seldom come to as much."""


def with_ledger_columns(header: Header, layout: Layout) -> Layout:
    finders = (
        _with_debit_and_credit,
        _with_kinds_of_entry,
        _with_cancelled_quantities,
        _asking_about_revisions,
        _with_converted_amounts,
        _with_amounts_before_tax,
        _with_further_statuses,
        _asking_about_refusals,
    )
    for find in finders:
        layout = find(header, layout)
    return layout


def _with_debit_and_credit(header: Header, layout: Layout) -> Layout:
    """An expense account has its spend on the debit side, and a supplier's account on the credit side."""
    sides = {
        entry_named(header.headings[at].rest.removesuffix(" amount").removesuffix(" Amount")): at
        for at in layout.positions(OWN, "value")
        if header.holds_numbers(at) or not header.sample(at)
    }
    if not {Entry.DEBIT, Entry.CREDIT} <= sides.keys() or layout.positions("price"):
        return layout
    debit, credit = sides[Entry.DEBIT], sides[Entry.CREDIT]
    if set(layout.positions("value")) - {debit, credit}:
        return layout
    debited, credited = (sum(abs(amount) for amount in header.figures(at) if amount) for at in (debit, credit))
    refunds = {debit: Role("value"), credit: Role(COUNTER_ENTRY)}
    payments = {credit: Role("value"), debit: Role(COUNTER_ENTRY, written_as=PAYMENTS)}
    return _asking_which_side(layout, debit, refunds, payments, debited, credited)


def _asking_which_side(
    layout: Layout, position: int, refunds: dict[int, Role], payments: dict[int, Role], debited: float, credited: float
) -> Layout:
    if not (debited and credited):
        return layout.with_roles(payments if credited else refunds)
    answers = [Answer("The debits, less the credits", refunds), Answer("The credits; debits are payments", payments)]
    are_payments = credited > _LIKELY_PAYMENTS * debited
    return layout.asking("Which entries say what was bought?", position, *(answers[::-1] if are_payments else answers))


def _with_kinds_of_entry(header: Header, layout: Layout) -> Layout:
    for position in layout.positions(OWN, "status"):
        if not header.holds_text(position) or len(set(header.sample(position))) > _MOST_KINDS:
            continue
        kinds = set(map(entry_named, texts_in(header.grid.columns[position][header.row + 1 :]) - {""}))
        is_about_paying = "payment" in header.headings[position].concepts
        if kinds == {Entry.DEBIT, Entry.CREDIT} and not is_about_paying and _is_a_plain_ledger(header, layout):
            return _asking_about_signs(header, layout, position)
        if not _is_headed_as_a_kind(header, position):
            continue
        is_a_status = layout.roles[position].column == "status"  # which marks its returns by itself
        telling = {Entry.PAYMENT, Entry.SALE} if is_a_status else {Entry.PAYMENT, Entry.SALE, Entry.RETURN}
        if (Entry.TAX in kinds and len(kinds) > 1) or (Entry.PURCHASE in kinds and kinds & telling):
            return layout.with_roles({position: Role(ENTRY_KIND)})
        if {Entry.AGREEMENT, Entry.RELEASE} <= kinds:
            return layout.asking(
                "Is a blanket order spend by itself, or only through its releases?",
                position,
                Answer("Only through its releases", {position: Role(ENTRY_KIND)}),
                Answer("By itself too", {position: Role(OWN)}),
            )
    return layout


def _is_headed_as_a_kind(header: Header, position: int) -> bool:
    """Under "Tax type" or "Payment type", the same words mark a purchase."""
    is_of_the_line = header.headings[position].concepts.isdisjoint(("tax", "payment", "status"))
    return is_of_the_line and says(without_humps(header.texts[position]), "kind")


def are_bills(header: Header, layout: Layout) -> bool:
    """Whether a column or the sheet's name says so of the lines."""
    kinds = (at for at in layout.positions(OWN) if _is_headed_as_a_kind(header, at))
    is_said = any(set(map(entry_named, map(str, header.sample(at)))) == {Entry.PURCHASE} for at in kinds)
    is_titled_so = words(header.grid.sheet) in spellings("words", "purchase_entry")
    return is_said or is_titled_so or bool(layout.positions(ENTRY_KIND))


def _is_a_plain_ledger(header: Header, layout: Layout) -> bool:
    """Amounts with no sign, and no prices. Elsewhere, Debit and Credit are more likely kinds of card."""
    amounts = [amount for at in layout.positions("value") for amount in header.figures(at) if amount]
    return bool(amounts) and min(amounts) > 0 and not layout.positions("price")


def _asking_about_signs(header: Header, layout: Layout, position: int) -> Layout:
    sums = dict.fromkeys(Entry, 0.0)
    for cell, amount in zip(header.cells(position), header.figures(layout.positions("value")[0]), strict=True):
        if amount and (kind := entry_named(str(cell))):
            sums[kind] += amount
    refunds, payments = ({position: Role(ENTRY_KIND, written_as=way)} for way in ("", PAYMENTS))
    return _asking_which_side(layout, position, refunds, payments, sums[Entry.DEBIT], sums[Entry.CREDIT])


def _with_cancelled_quantities(header: Header, layout: Layout) -> Layout:
    if not layout.positions("quantity"):
        return layout
    ordered = header.figures(layout.positions("quantity")[0])
    for position in layout.positions(OWN):
        is_headed_so = says(words(without_humps(header.texts[position])), "cancelled")
        if is_headed_so and "quantity" in header.headings[position].concepts and header.holds_numbers(position):
            pairs = zip(header.figures(position), ordered, strict=True)
            # Some systems have taken it off already, and then it may exceed what is left.
            if all(cancelled <= (whole or 0) for cancelled, whole in pairs if cancelled):
                return layout.with_roles({position: Role(CANCELLED_QUANTITY)})
    return layout


def _asking_about_revisions(header: Header, layout: Layout) -> Layout:
    """A drawing has revisions too, so one order line must come again."""
    if not layout.positions("order"):
        return layout
    keys = layout.positions("order", "line", "item")
    for position in layout.positions(OWN):
        heading = header.headings[position]
        is_headed_so = says(without_humps(header.texts[position]), "order_revision") and "date" not in heading.concepts
        if is_headed_so and not header.is_key(*keys) and header.is_key(*keys, position):
            return layout.asking(
                f'Some order lines come again under another "{header.texts[position]}". Does the later one replace '
                "the earlier?",
                position,
                Answer("It replaces the earlier", {position: Role(REVISION)}),
                Answer("They add up", {position: Role(OWN)}),
            )
    return layout


def _with_converted_amounts(header: Header, layout: Layout) -> Layout:
    """Beside amounts in several currencies, the same in the company's own need no exchange rates."""
    currencies = layout.positions("currency")
    if not currencies or len(set(header.sample(currencies[0]))) < 2:
        return layout
    for position in filter(header.holds_numbers, layout.positions(OWN, "value")):
        text = without_humps(header.texts[position])
        if says(text, "home_money") and header.headings[position].concepts.isdisjoint(("tax", "unit", "rate")):
            foreign = dict.fromkeys(layout.positions("currency", "price", "value"), Role(OWN))
            message = f'"{header.texts[position]}" counts as the spend, as it needs no exchange rates.'
            notice = header.grid.problem(Severity.NOTICE, message, header.row, position)
            return layout.with_roles(foreign | {position: Role("value")}).doubting(notice)
    return layout


def _with_amounts_before_tax(header: Header, layout: Layout) -> Layout:
    """Whatever the headings say, an amount that is another plus the taxes is not the spend."""
    figures = list(filter(header.holds_numbers, layout.positions(OWN)))
    taxes = [at for at in figures if "tax" in header.headings[at].concepts and not header.headings[at].is_percent]
    if not taxes or not layout.positions("value"):
        return layout
    value = layout.positions("value")[0]
    taxed = [sum(filter(None, row)) for row in zip(*map(header.figures, taxes), strict=True)]
    for position in (at for at in figures if at not in taxes and "total" in header.headings[at].concepts):
        rows = zip(header.figures(position), taxed, header.figures(value), strict=True)
        fits = [is_close(net + tax, gross) and not is_close(net, gross) for net, tax, gross in rows if net and gross]
        if 2 * sum(fits) > len(fits):
            return layout.with_roles({value: Role(OWN), position: Role("value")})
    return layout


def _statuses(header: Header, layout: Layout, *columns: str) -> dict[int, set[str]]:
    """The columns that say how an order stands, with their texts. Its invoice may be cancelled by itself."""
    return {
        at: texts_in(header.grid.columns[at][header.row + 1 :])
        for at in layout.positions(*columns)
        if "status" in (concepts := header.headings[at].concepts) and concepts.isdisjoint(("payment", "invoice"))
    }


def _with_further_statuses(header: Header, layout: Layout) -> Layout:
    """An open order may have a cancelled line."""
    telling = [
        at
        for at, texts in _statuses(header, layout, OWN).items()
        if header.headings[at].meaning == "status" and is_known(header.texts[at]) and any(map(is_no_order, texts))
    ]
    return layout.with_roles(dict.fromkeys(telling, Role(STATUS)))


def _asking_about_refusals(header: Header, layout: Layout) -> Layout:
    """Beside "Approved", "Rejected" may be said of the request or of the goods."""
    for position, texts in _statuses(header, layout, OWN, "status").items():
        refusals = sorted(text for text in texts if is_void(text) and not is_no_order(text))
        if refusals and any(says(text, "approved") for text in texts - set(refusals)):
            return layout.asking(
                f'Were the lines that are marked "{refusals[0]}" ordered?',
                position,
                Answer("Yes, count them", {position: layout.roles[position]}),
                Answer("No, leave them out", {position: Role(STATUS, written_as=APPROVAL)}),
            )
    return layout
