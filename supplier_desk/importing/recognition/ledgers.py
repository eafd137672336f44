"""Columns of order lines and ledgers that change the spend: revisions, cancelled quantities, credits and payments."""

from supplier_desk.importing.grid import texts_in
from supplier_desk.importing.layout import (
    CANCELLED_QUANTITY,
    COUNTER_ENTRY,
    ENTRY_KIND,
    OWN,
    PAYMENTS,
    REVISION,
    Answer,
    Layout,
    Role,
)
from supplier_desk.importing.meanings.concepts import without_humps
from supplier_desk.importing.meanings.entries import Entry, entry_named
from supplier_desk.importing.meanings.vocabulary import says
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import words

_MOST_KINDS = 12
_LIKELY_PAYMENTS = 0.3
"""Of the spend. Refunds seldom come to as much."""


def with_ledger_columns(header: Header, layout: Layout) -> Layout:
    for find in (_with_debit_and_credit, _with_kinds_of_entry, _with_cancelled_quantities, _asking_about_revisions):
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
        # A status marks its returns by itself, and "Awaiting payment" is a stage of a purchase.
        telling = {Entry.PAYMENT, Entry.SALE, *(() if layout.roles[position].column == "status" else [Entry.RETURN])}
        is_a_stage = is_about_paying or "status" in header.headings[position].concepts
        if Entry.PURCHASE in kinds and kinds & telling and not is_a_stage:
            return layout.with_roles({position: Role(ENTRY_KIND)})
    return layout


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
    keys = layout.positions("order", "line", "item")
    for position in layout.positions(OWN) if layout.positions("order") else ():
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
