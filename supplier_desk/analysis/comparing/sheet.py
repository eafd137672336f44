"""The comparison as a sheet: the rows that sum it up, and the whole as a listing."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk.analysis.comparing.comparison import LEGEND, REFERENCES, Comparison, Quote
from supplier_desk.analysis.comparing.ranking import distance_from_first, standing_of
from supplier_desk.exhibits import DESCRIPTION, Field, Listing, Style, Styled, Value
from supplier_desk.models.plan import Plan
from supplier_desk.tables.costs import DISCOUNTS
from supplier_desk.tables.lots import categories

COMPARISON = "Comparison"
LINES, TOTAL, DISTANCE = "All lines", "Total", "Against the first"
CHARGES = {"order_costs": "Freight and order costs", "supplier_fixed_costs": "Fixed costs", DISCOUNTS: "Discounts"}
Awards = Collection[tuple[str, str]]
"""The keys of each item and supplier that a plan pairs."""


class Sum(NamedTuple):
    """A row below the comparison."""

    label: str
    bidders: Mapping[str, Value]
    references: Mapping[str, Value]
    items: Sequence[str] = ()
    """Those whose lines it adds up."""


def awards_in(plan: Plan | None) -> set[tuple[str, str]]:
    return {(line.key.item, line.key.supplier) for line in plan.lines} if plan else set()


def reference_total(comparison: Comparison, item: str, column: str) -> float | None:
    price = comparison.data.items[item].get(column)
    return None if price is None else price * comparison.bids.needs[item]


def sums_of(comparison: Comparison) -> list[Sum]:
    ranking, needed = comparison.bids.ranking, comparison.bids.needs
    lots = {name: [item for item in items if item in needed] for name, items in categories(comparison.data).items()}
    subtotals = [_sum_of_lines(comparison, name, items) for name, items in lots.items() if 0 < len(items) < len(needed)]
    lines = _sum_of_lines(comparison, LINES, comparison.items)
    charges = [
        Sum(label, {bidder.supplier: bidder.charges.get(name) or None for bidder in ranking}, {})
        for name, label in CHARGES.items()
        if any(bidder.charges.get(name) for bidder in ranking)
    ]
    totals = {bidder.supplier: bidder.total_cost if bidder.items_quoted else None for bidder in ranking}
    total = Sum(TOTAL, totals, lines.references, () if charges else comparison.items)
    return [*subtotals, *([lines] if charges else []), *charges, total, *_standings(comparison)]


def _sum_of_lines(comparison: Comparison, label: str, items: Sequence[str]) -> Sum:
    totals: dict[str, list[float]] = {}
    for item in items:
        for supplier, bid in comparison.bids.of_item(item).items():
            totals.setdefault(supplier, []).append(bid.total)
    references = {
        column: fsum(reference_total(comparison, item, column) or 0.0 for item in items) or None
        for column in comparison.references
    }
    return Sum(label, {supplier: fsum(own) for supplier, own in totals.items()}, references, items)


def _standings(comparison: Comparison) -> Iterator[Sum]:
    ranking, items, everything = comparison.bids.ranking, comparison.data.items, len(comparison.items)
    priced = {
        column: f"{sum(column in items[item].cells for item in comparison.items):,} of {everything:,}"
        for column in comparison.references
    }
    yield Sum(
        "Items quoted", {bidder.supplier: f"{bidder.items_quoted:,} of {everything:,}" for bidder in ranking}, priced
    )
    if scores := {bidder.supplier: Styled(bidder.score, Style.ROUGH) for bidder in ranking if bidder.score is not None}:
        yield Sum("Score", scores, {})
    yield Sum("Rank", {bidder.supplier: standing_of(bidder) for bidder in ranking}, {})
    yield Sum(DISTANCE, {bidder.supplier: distance_from_first(bidder, ranking) for bidder in ranking}, {})


def comparison_listing(comparison: Comparison, awards: Awards = ()) -> Listing:
    """With the bidders in the order of their ranks."""
    data, suppliers = comparison.data, [bidder.supplier for bidder in comparison.bids.ranking]
    what: dict[Field, Sequence[Value]] = {
        Field("Item"): [data.item_name(item) for item in comparison.items],
        Field(DESCRIPTION): [data.descriptions.get(item) for item in comparison.items],
        Field("Quantity", Style.NUMBER): [comparison.bids.needs[item] for item in comparison.items],
        Field("Unit"): [data.unit(item) for item in comparison.items],
    }
    keys = {field: values for field, values in what.items() if any(values)}
    groups = [*(REFERENCES[column] for column in comparison.references), *map(data.supplier_name, suppliers)]
    fields = [
        Field(label, style, currency="", group=group)
        for group in groups
        for label, style in (("Unit price", Style.PRICE), ("Total", Style.MONEY))
    ]
    rows = []
    for at, item in enumerate(comparison.items):
        row = [values[at] for values in keys.values()]
        for column in comparison.references:
            row += [data.items[item].get(column), reference_total(comparison, item, column)]
        quotes = comparison.row(item)
        for supplier in suppliers:
            row += _figures(quotes[supplier], (item, supplier) in awards) if supplier in quotes else (None, "–")
        rows.append(row)
    footer = []
    for one in sums_of(comparison):
        figures = [*map(one.references.get, comparison.references), *map(one.bidders.get, suppliers)]
        footer.append([one.label, *[None] * (len(keys) - 1), *(v for figure in figures for v in (None, figure))])
    return Listing(COMPARISON, [*keys, *fields], rows, comparison_note(comparison), footer, len(keys))


def _figures(quote: Quote, is_awarded: bool) -> tuple[Value, Value]:
    if not quote.bid:
        return None, quote.absence
    return quote.bid.unit_price, Styled(quote.bid.total, Style.MONEY, mark=quote.marks(is_awarded))


def comparison_note(comparison: Comparison) -> str:
    return (
        f"{LEGEND}   – no bid. Amounts are in {comparison.data.money_unit}, without tax, and with line discounts, "
        "breaks, freight and duty. A total is for the whole need, in whole packs and least orders."
    )
