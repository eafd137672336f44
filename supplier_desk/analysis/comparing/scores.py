"""The points behind the scores, how much hangs on the weight of price, and what scores can be put to."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.scorecards import scorecards
from supplier_desk.exhibits import Chart, Exhibit, Field, Listing, Style, Styled, Value, coloured
from supplier_desk.tables.bids import Bidder
from supplier_desk.tables.criteria import PRICE, Criterion, points_of, weighted
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project, Row

_MOST_BARS = 12
FROM_HISTORY = {
    "late_rate": "Per cent late in the past",
    "defect_rate": "Per cent rejected in the past",
    "shortfall_rate": "Per cent short in the past",
    "lead_time": "Days to deliver in the past",
}
"""The columns of Suppliers that take History's figures. They are the user's own, so that no plan changes with them."""


def _scored(comparison: Comparison) -> list[Bidder]:
    return [bidder for bidder in comparison.bids.ranking if bidder.score is not None]


def score_exhibits(comparison: Comparison) -> list[Exhibit]:
    data, criteria, scored = comparison.data, comparison.bids.criteria, _scored(comparison)
    if not scored:
        return []
    weights = fsum(criterion.weight for criterion in criteria)

    def earned(bidder: Bidder, criterion: Criterion) -> float:
        return 100 * criterion.weight * (bidder.points or {})[criterion.column] / weights

    fields, rows = [Field("Supplier")], list[list[Value]]()
    for criterion in criteria:
        most = wording.number(100 * criterion.weight / weights, 1)
        fields += [Field(criterion.label, criterion.style), Field(f"Points of {most}", Style.ROUGH)]
    for bidder in scored:
        figures = (
            value
            for criterion in criteria
            for value in (
                criterion.figure(data, bidder.supplier, bidder.total_cost),
                round(earned(bidder, criterion), 1),
            )
        )
        rows.append([data.supplier_name(bidder.supplier), *figures, Styled(bidder.score or 0.0, Style.ROUGH)])
    shown = scored[:_MOST_BARS]
    series = coloured({one.label: [earned(bidder, one) for bidder in shown] for one in criteria})
    names = [data.supplier_name(bidder.supplier) for bidder in shown]
    note = "The best figure earns all points, and the others in proportion; with “Out of”, that figure does."
    return [
        Chart("Points by criterion", "Points of 100", names, series, Style.ROUGH),
        Listing("Scores", [*fields, Field("Score", Style.ROUGH)], rows, note),
    ]


class PriceWeight(NamedTuple):
    """The shares of all weight that price can have while the winner stays, and who wins beyond them."""

    now: float
    least: float
    most: float
    winner_below: str
    winner_above: str


def price_weight_range(criteria: Sequence[Criterion], scored: Sequence[Bidder]) -> PriceWeight | None:
    """The other weights keep their proportions, so each score is a straight line in price's share."""
    others = [criterion for criterion in criteria if not criterion.is_price]
    rest, weights = (fsum(criterion.weight for criterion in own) for own in (others, criteria))
    if len(scored) < 2 or len(others) == len(criteria) or not rest:
        return None
    ends = [(weighted(others, bidder.points or {}) / rest, (bidder.points or {})[PRICE]) for bidder in scored]
    found = PriceWeight(1 - rest / weights, 0.0, 1.0, "", "")
    for rival, (without_price, on_price) in zip(scored[1:], ends[1:], strict=True):
        lead_without_price, lead_on_price = ends[0][0] - without_price, ends[0][1] - on_price
        if lead_without_price == lead_on_price:
            continue
        tie = lead_without_price / (lead_without_price - lead_on_price)
        if lead_on_price < 0 and tie < found.most:
            found = found._replace(most=tie, winner_above=rival.supplier)
        if lead_without_price < 0 and tie > found.least:
            found = found._replace(least=tie, winner_below=rival.supplier)
    return found


def price_weight_in_words(comparison: Comparison) -> str:
    scored, name = _scored(comparison), comparison.data.supplier_name
    if not (found := price_weight_range(comparison.bids.criteria, scored)):
        return ""
    now, least, most = (wording.percent(share, 1) for share in found[:3])
    if not (found.winner_below or found.winner_above):
        return f"{name(scored[0].supplier)} stays first whatever the weight of price, which is {now} now."
    sentences = [f"{name(scored[0].supplier)} stays first while price has {least} to {most} of the weight ({now} now)."]
    if found.winner_below:
        sentences.append(f"Below that, {name(found.winner_below)} wins.")
    if found.winner_above:
        sentences.append(f"Above that, {name(found.winner_above)} wins.")
    return " ".join(sentences)


def steered_by_scores(comparison: Comparison) -> Project:
    """With a price adjustment for each qualified supplier. Raises BadInput unless price has a weight."""
    criteria = comparison.bids.criteria
    on_price = fsum(criterion.weight for criterion in criteria if criterion.is_price)
    if not on_price:
        raise BadInput([error("Scores can steer the award only if price is a criterion, with a weight above 0.")])
    others = [criterion for criterion in criteria if not criterion.is_price]
    # A bidder who left lines out can win the others, so it is scored too.
    costs = {bidder.supplier: bidder.total_cost for bidder in comparison.bids.ranking if not bidder.failure}
    earned = {supplier: weighted(others, own) for supplier, own in points_of(comparison.data, others, costs).items()}
    best = max(earned.values(), default=0.0)
    cells = {
        supplier: {"price_adjustment": round(min(1.0, (best - points) / on_price), 6)}
        for supplier, points in earned.items()
    }
    return _with_supplier_cells(comparison.project, cells)


def with_criterion_from_history(project: Project, figure: str, weight: float) -> Project:
    """`figure` is a key of FROM_HISTORY. Taking it again brings the column up to date."""
    data, column = Dataset(project), FROM_HISTORY[figure]
    scale = 1 if figure == "lead_time" else 100
    means = {card.supplier.casefold(): card.figures[figure].mean for card in scorecards(data)[0]}
    cells = {
        supplier: {column: round(mean * scale, 2)}
        for supplier, mean in means.items()
        if mean is not None and supplier in data.suppliers
    }
    if not cells:
        raise BadInput([error("History has no such figure for any of the bidders.")])
    return with_criterion(_with_supplier_cells(project, cells), column, weight, lower_is_better=True)


def with_criterion(project: Project, column: str, weight: float, lower_is_better: bool = False) -> Project:
    """The first criterion brings price with it. A column that Suppliers lacks is added."""
    present = {str(row.cells.get("criterion", "")).casefold() for row in project["criteria"].rows}
    rows = [] if present or column == PRICE else [Row({"criterion": PRICE, "weight": 100 - weight})]
    if column.casefold() not in present:
        rows.append(Row({"criterion": column, "weight": weight, **({"better": "lower"} if lower_is_better else {})}))
    if column != PRICE and column not in project.columns("suppliers"):
        project = _with_supplier_cells(project, {supplier: {} for supplier in Dataset(project).suppliers})
        project = project.with_table("suppliers", project["suppliers"].with_column(column))
    return project.with_table("criteria", project["criteria"].with_rows(rows))


def _with_supplier_cells(project: Project, cells: Mapping[str, Mapping[str, Cell]]) -> Project:
    data, table = Dataset(project), project["suppliers"]
    listed = {row: own for supplier, own in cells.items() if (row := data.suppliers[supplier].row) is not None}
    added = [
        Row({"supplier": data.supplier_name(supplier), **own})
        for supplier, own in cells.items()
        if data.suppliers[supplier].row is None
    ]
    for column in {name for own in cells.values() for name in own} & set(FROM_HISTORY.values()) - set(
        table.own_columns
    ):
        table = table.with_column(column)
    return project.with_table("suppliers", table.with_cells(listed).with_rows(added))
