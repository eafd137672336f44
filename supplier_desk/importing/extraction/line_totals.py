"""What a line's total says about its price: for how many units it is, or what it is where none is given."""

import re
from collections.abc import Mapping, Sequence
from math import prod
from typing import cast

from supplier_desk import wording
from supplier_desk.importing.extraction.proof import HIGHEST_TAX, is_a_printed_subtotal
from supplier_desk.importing.extraction.values import Values, times
from supplier_desk.importing.layout import FOR_THE_LINE, LINE_TOTAL, OFF_EACH, OFF_THE_LINE, OWN, TAX_RATE
from supplier_desk.importing.meanings.headings import read_heading
from supplier_desk.importing.meanings.terms import amount_of
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure, rate_in
from supplier_desk.importing.sheets import Block, Sheet
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.units import read_unit

_ROUNDING = 0.02


def use_line_totals(sheet: Sheet, block: Block, values: Mapping[int, Values], price: int) -> None:
    layout, columns = sheet.layout, block.columns
    quantity, total = layout.beside(price, "demand.quantity", "quantity"), layout.beside(price, LINE_TOTAL)
    counts = [1.0] * len(block.lines) if quantity is None else _amounts(values[quantity].cells)
    if (at := layout.beside(price, "discount")) is not None and layout.roles[at].written_as in (OFF_EACH, OFF_THE_LINE):
        times = counts if layout.roles[at].written_as == OFF_THE_LINE else [1.0] * len(counts)
        columns["discount"] = list(map(_as_a_rate, columns["discount"], columns["price"], times))
    if layout.roles[price].written_as == FOR_THE_LINE:
        counts = _offered_counts(sheet, price, counts)
        block.default("price_per", [count if count > 0 and count != 1 else "" for count in counts], price)
    elif total is not None and quantity is not None and layout.roles[price].from_quantity is None:
        counts = _times_the_pieces(sheet, block, values[quantity], values[total].cells, price)
        _check(sheet, block, counts, values[total].cells, price, total)
        _fill_blank_prices(sheet, block, counts, values[total].cells, price)


def _times_the_pieces(sheet: Sheet, block: Block, quantity: Values, totals: list[Raw], price: int) -> list[float]:
    """Under a price per metre, the length may be that of each piece. Returns the quantities."""
    counts = _amounts(quantity.cells)
    if not sheet.layout.heading(price).unit:
        return counts
    rows = enumerate(zip(counts, _amounts(block.columns["price"]), _amounts(totals), strict=True))
    ratios = {row: whole / (count * each) for row, (count, each, whole) in rows if count and each and whole}
    if all(is_close(ratio, 1) for ratio in ratios.values()) or (factor := _further_factor(sheet, ratios)) is None:
        return counts
    pieces = (figure(cell) or 1.0 for cell in sheet.body.columns[factor])
    quantity.cells = list(map(times, quantity.cells, pieces))
    message = f'Going by the line totals, each quantity was multiplied by its "{sheet.layout.headings[factor]}".'
    sheet.say(Severity.NOTICE, message, sheet.layout.heading_row, factor)
    return _amounts(quantity.cells)


def _offered_counts(sheet: Sheet, price: int, counts: list[float]) -> list[float]:
    """A total is for the quantity that its supplier quoted, where a column gives that."""
    layout = sheet.layout
    for position in (*layout.unread_beside(price), *layout.positions("capacity")):
        if read_heading(layout.headings[position].rpartition(": ")[2]).concepts == {"quantity", "offer"}:
            offered = (figure(sheet.grid.get(index, position)) for index in sheet.body.indexes)
            return [own or count for own, count in zip(offered, counts, strict=True)]
    return counts


def _amounts(cells: Sequence[Raw]) -> list[float]:
    kinds = set(map(type, cells))
    if kinds == {float}:
        return cast(list[float], cells)
    return [0.0] * len(cells) if kinds == {str} else list(map(amount_of, cells))


def _as_a_rate(discount: Raw, price: Raw, count: float) -> Raw:
    whole = abs(amount_of(price) * count)
    if isinstance(discount, str):
        return discount
    return round(abs(amount_of(discount)) / whole, 12) if whole else ""


def _fill_blank_prices(sheet: Sheet, block: Block, counts: list[float], totals: list[Raw], price: int) -> None:
    prices = block.columns["price"]
    blank = (row for row, cell in enumerate(prices) if cell == "") if "" in prices else ()
    rows = {row for row in blank if counts[row] > 0 and amount_of(totals[row]) > 0}
    if rows:
        block.columns["price"] = [totals[row] if row in rows else cell for row, cell in enumerate(prices)]
        block.default(
            "price_per", [count if row in rows and count != 1 else "" for row, count in enumerate(counts)], price
        )
        indexes = sorted(sheet.body.indexes[row] for row in rows)
        sheet.say(
            Severity.NOTICE,
            f"With no unit price, the line's total counts, in {sheet.lines(indexes)}.",
            indexes[0],
            price,
        )


def _check(sheet: Sheet, block: Block, counts: list[float], totals: list[Raw], price: int, total: int) -> None:
    """A total that is not price times quantity shows a further factor or discount, a price per hundred, or a slip."""
    ratios = _misfit_ratios(block, counts, totals)
    if not ratios or _is_explained(sheet, block, ratios, price):
        return
    if (factor := _further_factor(sheet, ratios)) is not None:
        _multiply_prices(sheet, block, factor, ratios)
        return
    if chained := _chained_discounts(sheet, block, ratios):
        block.columns.pop("discount", None)
        block.default("discount", chained, price)
        sheet.say(Severity.NOTICE, "Going by the line totals, the discounts come off one after the other.")
        return
    if rate := _common_discount(sheet, block, ratios, totals, total):
        block.default("discount", [rate] * len(counts), price)
        message = f"Going by the line totals, {wording.percent(rate)} comes off every price. Check that."
        sheet.say(Severity.WARNING, message, sheet.layout.heading_row, total)
        return
    unexplained = sorted(ratios.keys() - _explain_by_price_bases(sheet, block, ratios, price))
    if _are_the_amounts_proven(sheet, unexplained, totals, price):
        _let_amounts_count(sheet, block, counts, totals, unexplained, price)
    elif odd := [sheet.body.indexes[row] for row in unexplained]:
        message = (
            f'"{sheet.layout.headings[total]}" is not the price times the quantity in {sheet.lines(odd)}. '
            "The unit price counts. Check both."
        )
        sheet.say(Severity.WARNING, message, odd[0], price)


def _misfit_ratios(block: Block, counts: list[float], totals: list[Raw]) -> dict[int, float]:
    """By row, the stated total over the one worked out, where they differ."""
    columns, blanks = block.columns, [""] * len(counts)
    figures = (columns["price"], totals, columns.get("price_per", blanks), columns.get("discount", blanks))
    rows = zip(counts, *map(_amounts, figures), strict=True)
    ratios = {
        row: stated / worked_out
        for row, (count, each, stated, per, discount) in enumerate(rows)
        if stated
        and (worked_out := count * each * (1 - discount) / (per or 1))
        and abs(worked_out - stated) > _ROUNDING * abs(stated) + 0.01
    }
    is_charged = ratios and {"freight", "fixed_cost"} & columns.keys()
    return _without_charged_lines(block, counts, totals, ratios) if is_charged else ratios


def _explain_by_price_bases(sheet: Sheet, block: Block, ratios: Mapping[int, float], price: int) -> set[int]:
    """Returns the rows whose price turns out to be for a box, a pack or a round number of units."""
    columns, blanks = block.columns, [""] * len(block.lines)
    holds = {row: read_unit(str(columns.get("unit", blanks)[row])).holds or 1 for row in ratios}
    boxed = {row for row, ratio in ratios.items() if holds[row] != 1 and abs(ratio * holds[row] - 1) < _ROUNDING}
    sheet.rows_counted_in_pieces |= boxed
    others = {row: ratio for row, ratio in ratios.items() if row not in boxed}
    round_counts = (100.0, 1000.0, 10.0) if len(others) > 2 else (100.0, 1000.0)  # one line may lack a digit
    bases: list[Raw] = list(blanks)
    for row, ratio in others.items():
        sizes = (amount_of(columns.get("pack_size", blanks)[row]), *round_counts)
        bases[row] = next((size for size in sizes if abs(ratio * size - 1) < _ROUNDING), "")
    rows = [row for row, per in enumerate(bases) if per and columns.get("price_per", blanks)[row] == ""]
    if rows:
        block.default("price_per", bases, price)
        indexes = [sheet.body.indexes[row] for row in rows]
        counts_per = wording.listed(sorted({wording.number(amount_of(bases[row])) for row in rows}), last="or")
        message = f"Going by the line totals, the price is for {counts_per} units in {sheet.lines(indexes)}."
        is_usual = len(indexes) > 1 and 4 * len(indexes) >= len(bases)
        sheet.say(Severity.NOTICE if is_usual else Severity.WARNING, message, indexes[0], price)
    return {*boxed, *rows}


def _without_charged_lines(
    block: Block, counts: list[float], totals: list[Raw], ratios: Mapping[int, float]
) -> dict[int, float]:
    """Those whose totals include their freight and fixed cost."""
    freight, once = (_amounts(block.columns.get(name, [""] * len(counts))) for name in ("freight", "fixed_cost"))
    stated = _amounts(totals)
    return {
        row: ratio
        for row, ratio in ratios.items()
        if not is_close(stated[row] / ratio + counts[row] * freight[row] + once[row], stated[row])
    }


def _are_the_amounts_proven(sheet: Sheet, rows: list[int], totals: list[Raw], price: int) -> bool:
    """A lone line that does not multiply may be a slip. Many show days, an area or a discount that has no column."""
    amounts = _amounts(totals)
    is_a_bill = sheet.grid.printed and sheet.layout.is_one_quote and 4 * len(rows) > sum(map(bool, amounts))
    return bool(is_a_bill) and len(rows) > 1 and is_a_printed_subtotal(sheet, amounts, price)


def _let_amounts_count(
    sheet: Sheet, block: Block, counts: list[float], totals: list[Raw], rows: list[int], price: int
) -> None:
    for name in ("price", "price_per", "discount"):
        cells = list(block.columns.get(name, [""] * len(counts)))
        for row in rows:
            cells[row] = {"price": totals[row], "price_per": counts[row] if counts[row] != 1 else ""}.get(name, "")
        if name in block.columns or any(cells):
            block.columns.pop(name, None)
            block.default(name, cells, price)
    message = (
        f"In {wording.counted(len(rows), 'line')}, the amount is not the price times the quantity. "
        "The amounts add up to the printed subtotal, so they count in place of the prices. Check that."
    )
    sheet.say(Severity.WARNING, message, sheet.body.indexes[rows[0]], price)


def _further_factor(sheet: Sheet, ratios: Mapping[int, float]) -> int | None:
    """The column, such as days of hire or an area, by which the totals were multiplied as well."""
    if not sheet.layout.bidders:
        for position in sheet.layout.positions(OWN):
            factors = [figure(sheet.body.columns[position][row]) or 0.0 for row in ratios]
            is_a_count = re.match(r"(?i)(#|no\.? of|number of) ?\w", sheet.layout.headings[position])
            is_other = not is_a_count and sheet.layout.heading(position).concepts & {"id", "line", "tax", "discount"}
            if not is_other and all(map(is_close, factors, ratios.values())):
                return position
    return None


def _multiply_prices(sheet: Sheet, block: Block, factor: int, ratios: Mapping[int, float]) -> None:
    prices = block.columns["price"] = list(block.columns["price"])
    for row in ratios:
        prices[row] = times(prices[row], figure(sheet.body.columns[factor][row]) or 1.0)
    message = f'Going by the line totals, each price was multiplied by its "{sheet.layout.headings[factor]}".'
    sheet.say(Severity.NOTICE if len(ratios) > 1 else Severity.WARNING, message, sheet.layout.heading_row, factor)


def _chained_discounts(sheet: Sheet, block: Block, ratios: Mapping[int, float]) -> list[Raw]:
    """Each line's whole discount, if further columns of them explain every total."""
    layout = sheet.layout
    further = [at for at in layout.positions(OWN) if "discount" in layout.heading(at).concepts and not layout.bidders]
    left = [prod(1 - rate_in(sheet.body.columns[at][row]) for at in further) for row in range(len(block.lines))]
    if not further or any(abs(left[row] - ratio) > _ROUNDING for row, ratio in ratios.items()):
        return []
    firsts = _amounts(block.columns.get("discount", [0.0] * len(left)))
    return [round(1 - (1 - first) * share, 12) for first, share in zip(firsts, left, strict=True)]


def _common_discount(sheet: Sheet, block: Block, ratios: Mapping[int, float], totals: list[Raw], total: int) -> float:
    """The share by which all totals fall short, if no column gives a discount. One line alone could be a slip."""
    rate = round(1 - max(ratios.values()), 3)
    is_everywhere = (
        len(ratios) == sum(map(bool, _amounts(totals))) and max(ratios.values()) - min(ratios.values()) < 0.005
    )
    is_said = bool({"discount", "net"} & sheet.layout.heading(total).concepts)
    is_free = sheet.layout.table == "offers" and "discount" not in block.columns
    return rate if is_free and is_everywhere and 0 < rate < 0.5 and (is_said or len(ratios) > 2) else 0.0


def _is_explained(sheet: Sheet, block: Block, ratios: Mapping[int, float], price: int) -> bool:
    """By tax or freight that the totals include, or by a price that is for another unit than the quantity."""
    layout = sheet.layout
    has_more = layout.beside(price, TAX_RATE, "freight", "fixed_cost") is not None
    is_taxed = has_more or any(layout.heading(at).tax for at in layout.positions(LINE_TOTAL))
    return (is_taxed and all(1 < ratio <= HIGHEST_TAX for ratio in ratios.values())) or bool(layout.heading(price).unit)
