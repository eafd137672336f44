"""The bidders in order, as a table and in words."""

from collections.abc import Iterator, Sequence

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.exhibits import Field, Figure, Listing, Style, Styled, Value
from supplier_desk.models.plan import Plan
from supplier_desk.tables.bids import Bidder
from supplier_desk.tables.criteria import weights_in_words
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.lots import lots_of
from supplier_desk.tolerances import HALF_A_CENT

RANKING = "Ranking"
_MOST_LOTS_IN_WORDS = 3


def standing_of(bidder: Bidder) -> Value:
    if bidder.rank:
        return Styled(bidder.rank, Style.NUMBER)
    return "not qualified" if bidder.failure else "incomplete"


def distance_from_first(bidder: Bidder, ranking: Sequence[Bidder]) -> Value:
    """In cost. An incomplete bid has none, as it would look cheap."""
    first = ranking[0]
    if bidder is first or not (bidder.is_complete and first.may_win and first.total_cost > 0):
        return None
    return Styled(bidder.total_cost / first.total_cost - 1, Style.PERCENT)


def rankings_by_lot(comparison: Comparison) -> dict[str, list[Bidder]]:
    """By the lot's name. The whole job's is ''. Empty for an award line by line."""
    bids = comparison.bids
    found = {
        name: bids.ranking_for(items) if name else bids.ranking for name, items in lots_of(comparison.data).items()
    }
    return {name: ranking for name, ranking in found.items() if ranking}


def ranking_listing(comparison: Comparison) -> Listing:
    data, rows = comparison.data, list[list[Value]]()
    for lot, ranking in (rankings_by_lot(comparison) or {"": comparison.bids.ranking}).items():
        for bidder in ranking:
            lacking = "" if bidder.is_complete else "It did not quote every item"
            cost = [bidder.total_cost if bidder.items_quoted else None, distance_from_first(bidder, ranking)]
            name, remark = data.supplier_name(bidder.supplier), ". ".join(filter(None, (bidder.failure, lacking)))
            rows.append([name, lot, standing_of(bidder), bidder.score, *cost, bidder.items_quoted, remark])
    fields = [
        *map(Field, ("Supplier", "Lot")),
        Field("Rank", Style.NUMBER),
        Field("Score", Style.ROUGH),
        Field("Total cost", Style.MONEY),
        Field("Against the first", Style.PERCENT),
        Field("Items quoted", Style.NUMBER),
        Field("Remark"),
    ]
    criteria = comparison.bids.criteria
    by = f"by score: {weights_in_words(criteria)}" if any(one.weight for one in criteria) else "by cost"
    note = (
        f"Complete and qualified bidders are ranked {by}. The total cost is that of giving a bidder all that it "
        "quoted, with its order costs, fixed costs and discounts, and apart from capacities and rules."
    )
    return Listing(RANKING, fields, rows, note).without_empty_fields()


def ranking_in_words(data: Dataset, ranking: Sequence[Bidder]) -> str:
    """'Alder ranks first, at 4,200.00. The runner-up is Elm, at 4,450.00 (6% more).'"""
    ranked = [bidder for bidder in ranking if bidder.rank]
    sentences = []
    if not ranked:
        sentences.append("No bidder is both complete and qualified.")
    else:
        sentences.append(f"{data.supplier_name(ranked[0].supplier)} ranks first, {_with_figures(data, ranked[0])}.")
    if len(ranked) > 1:
        runner_up = f"{data.supplier_name(ranked[1].supplier)}, {_with_figures(data, ranked[1])}"
        sentences.append(f"The runner-up is {runner_up} ({_difference(data, ranked[1], ranked[0].total_cost)}).")
    for word, names in (
        ("Incomplete", [bidder.supplier for bidder in ranking if not bidder.is_complete and not bidder.failure]),
        ("Not qualified", [bidder.supplier for bidder in ranking if bidder.failure]),
    ):
        if names:
            sentences.append(f"{word}: {wording.listed(map(data.supplier_name, names), 4).rstrip('.')}.")
    return " ".join(sentences)


def _with_figures(data: Dataset, bidder: Bidder) -> str:
    cost = f"at {wording.money(bidder.total_cost, data.home_currency)}"
    return cost if bidder.score is None else f"with {wording.number(bidder.score, 1)} points {cost}"


def _difference(data: Dataset, bidder: Bidder, cost: float) -> str:
    extra = bidder.total_cost - cost
    if abs(extra) < HALF_A_CENT:
        return "the same cost"
    amount = wording.percent(abs(extra) / cost, 1) if cost > 0 else wording.money(abs(extra), data.home_currency)
    return f"{amount} {'more' if extra > 0 else 'less'}"


def lots_in_words(comparison: Comparison, plan: Plan) -> Iterator[str]:
    """What a plan for a whole job or for lots leads with."""
    data, rankings, lots = comparison.data, rankings_by_lot(comparison), lots_of(comparison.data)
    for number, (lot, ranking) in enumerate(rankings.items()):
        items = set(lots[lot])
        winners = {line.key.supplier for line in plan.lines if line.key.item in items}
        is_to_the_first = winners <= {bidder.supplier for bidder in ranking if bidder.rank == 1}
        if number < _MOST_LOTS_IN_WORDS or not is_to_the_first:
            names = wording.listed(map(data.supplier_name, sorted(winners)))
            cause = (
                "the lowest cost"
                if ranking[0].score is not None and not data.flag("award_by_score")
                else "the best plan"
            )
            instead = (
                "" if is_to_the_first else f" It goes to {names}, as {cause} within all limits and awards by hand."
            )
            yield f"{f'{lot}: ' if lot else ''}{ranking_in_words(data, ranking)}{instead}"


def runner_up(comparison: Comparison, plan: Plan) -> Figure | None:
    """For a whole job: the best bidder that does not get it."""
    winners = {line.key.supplier for line in plan.lines}
    others = (bidder for bidder in rankings_by_lot(comparison).get("", ()) if bidder.rank)
    if not (bidder := next((bidder for bidder in others if bidder.supplier not in winners), None)):
        return None
    detail = f"{_with_figures(comparison.data, bidder)}, {_difference(comparison.data, bidder, plan.total_cost)}"
    return Figure("Runner-up", comparison.data.supplier_name(bidder.supplier), detail)
