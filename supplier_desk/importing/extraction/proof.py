"""Holding what was read from a document against the sums that it prints."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, product
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.importing.extraction.rows import TERM
from supplier_desk.importing.extraction.values import Values
from supplier_desk.importing.layout import LINE_TOTAL, TAX_RATE
from supplier_desk.importing.meanings.terms import PERCENTAGE, amount_of, mentions_a_term
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure, rate_in
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.languages import finder, unaccented
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.numbers import possible_amounts
from supplier_desk.tables.problems import Severity
from supplier_desk.tolerances import A_CENT, HALF_A_CENT
from supplier_desk.wording import money

HIGHEST_TAX = 1.28
"""As a factor."""
_MOST_CHARGES, _MOST_ROUNDING = 6, 0.01


class _Verdict(NamedTuple):
    text: str
    is_confirmed: bool = False
    is_contradicted: bool = False
    """By a printed sum. That keeps the plan provisional."""


def prove(sheet: Sheet, values: Mapping[int, Values]) -> None:
    for block in sheet.blocks:
        if block.table != "offers" or not block.lines:
            continue
        price = block.source.positions["price"]
        _settle_tax(sheet, block, values, price)
        if sheet.layout.items_across:
            verdicts = {"": _Verdict("No printed sum was held against these prices. Check them against the page.")}
        elif sheet.layout.positions("supplier") or sheet.body.suppliers:
            verdicts = _verdicts_by_bidder(sheet, block, values, price)
        else:
            verdicts = {sheet.layout.roles[price].supplier: _verdict(sheet, block, values, price)}
        for bidder, verdict in verdicts.items():
            message = f"{bidder}: {verdict.text}" if bidder else verdict.text
            if message not in sheet.proofs:
                sheet.proofs[message] = verdict.is_confirmed
                index = block.lines[-1] - sheet.grid.first_line
                if verdict.is_confirmed:
                    sheet.say(Severity.NOTICE, message, index)
                else:
                    sheet.warn(message, index, is_open=verdict.is_contradicted)


def is_a_printed_subtotal(sheet: Sheet, amounts: Sequence[float], price: int) -> bool:
    """Whether they add up to a total that is not the one with tax."""
    whole, stated = fsum(amounts), list(_totals(sheet, price))
    taxes = [
        amount
        for index in sheet.body.skipped
        if finder("terms", "tax").search(unaccented(" ".join(sheet.grid.texts(index))))
        for amount in _amounts_in_row(sheet, index, price)
    ]
    has_tax = any(abs(net + tax - whole) <= _slack(amounts) for net in stated for tax in taxes)
    return not has_tax and any(abs(whole - amount) <= _slack(amounts) for amount in stated)


def _verdicts_by_bidder(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> dict[str, _Verdict]:
    """With a row for each bidder, their totals may stand anywhere around the table."""
    counts = _by_line(sheet, values, sheet.layout.beside(price, "demand.quantity"))
    around = (*range(sheet.layout.heading_row), *sheet.body.skipped)
    printed = [amount for index in around for amount in possible_amounts(" | ".join(sheet.grid.texts(index)))]
    amounts = defaultdict(list)
    for bidder, amount in zip(block.columns["supplier"], _amounts(block, counts), strict=True):
        amounts[as_text(bidder)].append(amount)
    verdicts = {}
    for bidder, own in amounts.items():
        whole = fsum(own)
        if any(abs(whole - amount) <= _slack(own) for amount in printed):
            verdicts[bidder] = _Verdict(f"{_add_up(len(own))} the printed {money(whole)}.", is_confirmed=True)
        else:
            verdicts[bidder] = _Verdict(f"{_add_up(len(own))} {money(whole)}, which is printed nowhere. Check them.")
    return verdicts


def _add_up(lines: int) -> str:
    return "1 line adds up to" if lines == 1 else f"{lines:,} lines add up to"


def _slack(amounts: Sequence[float]) -> float:
    """Each may have been rounded to a cent."""
    return A_CENT * (1 + len(amounts) / 2)


def _verdict(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> _Verdict:
    layout = sheet.layout
    counts, totals = (_by_line(sheet, values, layout.beside(price, name)) for name in ("demand.quantity", LINE_TOTAL))
    lines = wording.counted(len(block.lines), "line")
    worked_out = _amounts(block, counts)
    totals = {line: total for line, total in totals.items() if line - sheet.grid.first_line not in sheet.uncounted}
    printed = [totals.get(line) or amount for line, amount in zip(block.lines, worked_out, strict=True)]
    each_agrees = all(map(_agrees, worked_out, printed, (counts.get(line, 1.0) for line in block.lines)))
    whole, stated = fsum(printed if each_agrees else worked_out), list(_totals(sheet, price))
    add_up, slack = _add_up(len(printed) - len(sheet.uncounted)), _slack(printed)
    if any(abs(whole - amount) <= slack for amount in (*_figures_below(sheet, block), *stated)):
        if larger := _unexplained_total(sheet, block, whole, price):
            message = f"{add_up} the printed {money(whole)}, but the total is {money(larger)}."
            return _Verdict(
                f"{message} Further lines may stand under other headings: check them against the page.",
                is_contradicted=True,
            )
        return _Verdict(f"{add_up} the printed {money(whole)}.", is_confirmed=True)
    with_others = whole + (sheet.grid.printed.sum_of_other_tables if sheet.grid.printed else 0.0)
    if each_agrees and any(abs(with_others - total) <= slack for total in stated):
        return _Verdict(
            f"{add_up} {money(whole)}, and with the other tables to the printed {money(with_others)}.",
            is_confirmed=True,
        )
    is_taxed = not each_agrees and _are_with_tax(sheet, block, worked_out, printed)
    if is_taxed and any(abs(fsum(printed) - total) <= slack for total in stated):
        return _Verdict(
            f"{add_up} {money(whole)}, and with tax to the printed {money(fsum(printed))}.", is_confirmed=True
        )
    if each_agrees and _are_the_sections(sheet, block, printed, price):
        return _Verdict(f"{add_up} the printed subtotals, {money(whole)} in all.", is_confirmed=True)
    for total in stated:
        if any(abs(whole + extra - total) <= slack for extra in _sums_of_charges(sheet, block, price)):
            return _Verdict(
                f"{add_up} {money(whole)}, and with tax, freight or discount to the printed {money(total)}.",
                is_confirmed=True,
            )
    if stated:
        nearest = min(stated, key=lambda amount: abs(amount - whole))
        difference = f"{money(abs(whole - nearest))} {'more' if whole > nearest else 'less'}"
        message = f"{add_up} {money(whole)}, which is {difference} than the printed {money(nearest)}."
        return _Verdict(
            f"{message} A line may be missing or misread: check them against the page.", is_contradicted=True
        )
    if totals and each_agrees:
        return _Verdict("Each line agrees with its printed amount, but no printed sum confirms that none is missing.")
    return _Verdict(f"Nothing printed confirms the reading of {lines}. Check the prices against the page.")


def _agrees(worked_out: float, printed: float, count: float) -> bool:
    """The price may be printed rounded to a cent."""
    rounding = min(count * HALF_A_CENT, _MOST_ROUNDING * abs(printed))
    return abs(worked_out - printed) <= max(0.002 * abs(printed), rounding) + A_CENT


def _are_with_tax(sheet: Sheet, block: Block, worked_out: Sequence[float], printed: Sequence[float]) -> bool:
    """Whether each printed amount is its line with the tax beside it, be that a rate or an amount."""
    for position in sheet.layout.positions(TAX_RATE):
        taxes = [sheet.grid.get(line - sheet.grid.first_line, position) for line in block.lines]
        rows = zip(worked_out, taxes, printed, strict=True)
        if all(
            is_close(net * (1 + rate_in(tax)), gross) or is_close(net + (figure(tax) or 0), gross)
            for net, tax, gross in rows
        ):
            return True
    return False


def _unexplained_total(sheet: Sheet, block: Block, whole: float, price: int) -> float:
    """The last total, if it is more than tax and the printed charges could make of the lines' sum."""
    if not (sheet.grid.printed and sheet.grid.printed.is_only_table and sheet.layout.is_one_quote):
        return 0.0
    rows = [index for index in sorted(sheet.body.skipped) if index >= block.lines[-1] - sheet.grid.first_line]
    totals = [_last_amount(sheet, index) for index in rows if _is_a_total(sheet, index)]
    charges = (
        _last_amount(sheet, index)
        for index in sheet.body.skipped
        if any(
            finder("terms", "freight", "delivery", "duty").search(unaccented(text)) for text in sheet.grid.texts(index)
        )
    )
    last = next(filter(None, reversed(totals)), 0.0)
    return last if last > HIGHEST_TAX * (whole + sum(charges)) else 0.0


def _last_amount(sheet: Sheet, index: int) -> float:
    """The smaller, where it can be read in two ways."""
    return (
        min(possible_amounts(as_text(sheet.grid.filled(index)[-1])), default=0.0) if sheet.grid.filled(index) else 0.0
    )


def _settle_tax(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> None:
    """The printed tax shows whether it comes on top of the lines or is in them, whatever a remark says."""
    counts = _by_line(sheet, values, sheet.layout.beside(price, "demand.quantity"))
    sums = [amount for amount in accumulate(_amounts(block, counts)) if amount > 1]
    is_included = any(block.columns.get("tax_included", ()))
    if not sums or not sheet.layout.is_one_quote:
        return
    totals = list(_totals(sheet, price))
    for index in sheet.body.skipped:
        text = " | ".join(sheet.grid.texts(index))
        if not ((found := PERCENTAGE.search(text)) and finder("terms", "tax").search(unaccented(text))):
            continue
        rate, printed = float(found[1].replace(",", ".")) / 100, possible_amounts(text)
        is_added = any(tax and abs(sums[-1] + tax - total) <= A_CENT for tax in printed for total in totals)
        if is_added or any(abs(rate * net - tax) <= A_CENT for tax in printed for net in sums):
            if is_included:
                del block.columns["tax_included"]
                sheet.say(Severity.NOTICE, "The printed tax comes on top of the prices, so they hold none.", index)
            return
        if not is_included and any(abs(sums[-1] * rate / (1 + rate) - tax) <= A_CENT for tax in printed):
            block.columns["tax_included"] = [rate] * len(block.lines)
            sheet.say(Severity.NOTICE, f"The printed tax shows that the prices include {wording.percent(rate)}.", index)
            return
    if not is_included:
        _include_tax_if_printed_so(sheet, block, counts, price)


def _include_tax_if_printed_so(sheet: Sheet, block: Block, counts: Mapping[int, float], price: int) -> None:
    """Where the lines, each without the tax beside it, add up to the printed net sum."""
    position = sheet.layout.beside(price, TAX_RATE)
    if position is None:
        return
    indexes = (line - sheet.grid.first_line for line in block.lines)
    rates = [round(rate_in(sheet.grid.get(index, position)), 12) for index in indexes]
    amounts, printed = _amounts(block, counts), list(_figures_below(sheet, block))
    net = fsum(amount / (1 + rate) for amount, rate in zip(amounts, rates, strict=True))
    is_printed = [any(abs(own - other) <= _slack(amounts) for other in printed) for own in (net, fsum(amounts))]
    if 0 < max(rates) < HIGHEST_TAX - 1 and fsum(amounts) - net > 2 * _slack(amounts) and all(is_printed):
        block.columns["tax_included"] = [rate or "" for rate in rates]
        message = "The printed net sum shows that the prices include the tax beside them."
        sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, position)


def _by_line(sheet: Sheet, values: Mapping[int, Values], position: int | None) -> dict[int, float]:
    lines = (index + sheet.grid.first_line for index in sheet.body.indexes)
    return {} if position is None else dict(zip(lines, map(amount_of, values[position].cells), strict=True))


def _amounts(block: Block, counts: Mapping[int, float]) -> list[float]:
    blanks = [0.0] * len(block.lines)
    prices, pers, discounts = (
        map(amount_of, block.columns.get(name, blanks)) for name in ("price", "price_per", "discount")
    )
    rows = zip(block.lines, prices, pers, discounts, strict=True)
    return [counts.get(line, 1.0) * price * (1 - discount) / (per or 1) for line, price, per, discount in rows]


def _amounts_in_row(sheet: Sheet, index: int, price: int) -> list[float]:
    """In a tabulation, only those under the bidder's name."""
    roles, bidder = sheet.layout.roles, sheet.layout.roles[price].supplier
    cells = (
        cell for at, role in enumerate(roles) if role.supplier == bidder and (cell := sheet.grid.get(index, at)) != ""
    )
    return [amount for cell in cells for amount in possible_amounts(as_text(cell))]


def _is_a_total(sheet: Sheet, index: int) -> bool:
    return any(map(is_a_total, sheet.grid.texts(index)))


def _totals(sheet: Sheet, price: int) -> Iterator[float]:
    for index in sheet.body.skipped:
        if _is_a_total(sheet, index):
            yield from _amounts_in_row(sheet, index, price)


def _figures_below(sheet: Sheet, block: Block) -> Iterator[float]:
    """A sum may have no label, or one in another language."""
    last, price = block.lines[-1] - sheet.grid.first_line, block.source.positions["price"]
    for index in sheet.body.skipped:
        if index > last:
            yield from _amounts_in_row(sheet, index, price)


def _sums_of_charges(sheet: Sheet, block: Block, price: int) -> Iterator[float]:
    """Each way of adding, taking off or leaving out the figures between the lines and the total."""
    last = block.lines[-1] - sheet.grid.first_line
    rows = [index for index, reason in sorted(sheet.body.skipped.items()) if index > last or reason == TERM]
    rows = [index for index in rows if _may_be_a_charge(sheet, index)]
    charges = [amounts[-1] for index in rows if (amounts := _amounts_in_row(sheet, index, price))][:_MOST_CHARGES]
    largest = max(charges, default=0.0)
    parts = [charge for charge in charges if charge != largest]
    return (
        fsum(sign * part for sign, part in zip(signs, parts, strict=True))
        for signs in product((0, 1, -1), repeat=len(parts))
    )


def _may_be_a_charge(sheet: Sheet, index: int) -> bool:
    """Any other figure could be a line that was missed, and must not help to confirm the rest."""
    texts = sheet.grid.texts(index)
    if sheet.body.skipped[index] != TERM and _is_a_product(sheet, index):
        return False
    is_named = any("%" in text or mentions_a_term(text) for text in texts)
    return is_named or _is_a_total(sheet, index) or sheet.body.skipped[index] == TERM


def _is_a_product(sheet: Sheet, index: int) -> bool:
    positions = sheet.layout.product_positions()
    if positions is None:
        return False
    count, each, whole = (figure(sheet.grid.get(index, position)) or 0.0 for position in positions)
    return count > 1 and whole > 0 and is_close(count * each, whole)


def _are_the_sections(sheet: Sheet, block: Block, amounts: Sequence[float], price: int) -> bool:
    by_index = {line - sheet.grid.first_line: amount for line, amount in zip(block.lines, amounts, strict=True)}
    running = 0.0
    for index in range(sheet.grid.height):
        running += by_index.get(index, 0.0)
        if index in sheet.body.skipped and any(
            abs(running - own) <= 5 * A_CENT for own in _amounts_in_row(sheet, index, price)
        ):
            running = 0.0
    return running == 0 and any(amounts)
