"""The suppliers that the criteria keep from winning."""

from supplier_desk import wording
from supplier_desk.tables.bids import Bidder, Bids
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.lots import lots_of
from supplier_desk.tables.rules import active_rules, awarded_by_hand


def barred_by_criteria(data: Dataset) -> dict[tuple[str, str], str]:
    """As in `Project.barred`."""
    lots = lots_of(data) if data.flag("award_by_score") else {}
    if not lots and "must_reach" not in data.project["criteria"].filled_columns():
        return {}
    bids = Bids(data)
    barred = {(bidder.supplier, ""): bidder.failure for bidder in bids.ranking if bidder.failure}
    by_hand = awarded_by_hand(data).keys() if lots else set[str]()
    for items in filter(by_hand.isdisjoint, lots.values()):
        ranking = bids.ranking_for(items)
        able = (bidder for bidder in ranking if bidder.score is not None and _can_take(bids, bidder, items))
        if winner := next(able, None):
            reason = (
                f"{data.supplier_name(winner.supplier)} wins by its score of {wording.number(winner.score or 0, 1)}"
            )
            barred |= {(other.supplier, item): reason for other in ranking if other is not winner for item in items}
    return barred


def _can_take(bids: Bids, bidder: Bidder, items: list[str]) -> bool:
    """Whether it has the capacity for the lot, and no rule shuts it out."""
    data = bids.data
    orders = [
        order
        for item in items
        if item in bids.needs and (bid := bids.of_item(item).get(bidder.supplier))
        for order in bid.orders
    ]
    if any(data.need(order.offer.key("item"), order.period) > data.pricing(order.offer).capacity for order in orders):
        return False
    most = data.suppliers[bidder.supplier].get("capacity")
    loads = (sum(order.quantity for order in orders if order.period == period) for period in data.periods)
    if most is not None and max(loads) > most:
        return False
    return not any(
        rule.key("supplier") == bidder.supplier and rule.key("item") in ("", *items)
        for rule in active_rules(data)
        if rule.get("max") == 0 and "penalty" not in rule.cells
    )
