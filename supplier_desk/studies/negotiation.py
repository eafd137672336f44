"""The price at which a losing offer or supplier would enter the plan."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing, Style, Styled, Value
from supplier_desk.models.award.charges import charges_of
from supplier_desk.models.plan import Line, Plan, Status
from supplier_desk.solving.monitor import Monitor
from supplier_desk.studies import changes
from supplier_desk.studies.bench import NOT_PROVEN, Bench, Findings, exactly, solve_briefly
from supplier_desk.studies.changes import Change
from supplier_desk.studies.explanations import lines_by_item
from supplier_desk.tables.costs import DISCOUNTS, Basis
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.project import Project
from supplier_desk.tables.records import OfferKey, Record

NEGOTIATION = "Negotiation list"
DEEPEST_CUT = 0.5
PRECISION = 2e-4
"""Of the quoted price."""
_MOST_OFFERS, _MOST_SUPPLIERS = 12, 5


class Bid(NamedTuple):
    """One offer, or with no item all of a supplier's."""

    supplier: str
    item: str = ""
    material: str = ""

    def at(self, factor: float) -> Change:
        where = {"supplier": self.supplier, **({"item": self.item, "material": self.material} if self.item else {})}
        return Change("scale", "offers", "price", where, factor)

    def lines(self, plan: Plan | None) -> list[Line]:
        key = OfferKey(self.item.casefold(), self.supplier.casefold(), self.material.casefold())
        return [
            n for n in (plan.lines if plan else ()) if (n.key == key if self.item else n.key.supplier == key.supplier)
        ]


class Threshold(NamedTuple):
    factor: float | None
    """It wins at this share of its price, and not at PRECISION more. None if not even at the deepest cut."""
    spend: float
    is_proven: bool


def price_to_win(question: tuple[Project, Bid, float], monitor: Monitor) -> Threshold:
    """A winning plan's cost is linear in the price, which tells where it ties with today's. Halving is the fallback."""
    project, bid, objective = question
    wins, loses, factor, spend, is_proven, guess = None, 1.0, 1 - DEEPEST_CUT, 0.0, True, 0.0
    while not monitor.stopped():
        result = solve_briefly(changes.changed(project, [bid.at(factor)]), monitor)
        is_proven &= result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        if (lines := bid.lines(result.plan)) and result.plan:
            wins, spend = factor, sum(line.spend for line in lines)
            slope = _counted_goods(project, result.plan, lines) / factor
            guess = factor + (objective - result.plan.objective) / slope if slope else 0.0
        else:
            loses = factor
        if wins is None or loses - wins <= PRECISION * 1.001:
            break
        near = (guess + side * PRECISION / 2 for side in (1, -1))
        factor = next((f for f in near if wins + PRECISION / 4 < f < loses - PRECISION / 4), (wins + loses) / 2)
    return Threshold(wins, spend, is_proven)


def _counted_goods(project: Project, plan: Plan, lines: list[Line]) -> float:
    """These lines' goods as the objective counts them, at the supplier's average discount."""
    data, own = Dataset(project), Bid(lines[0].supplier).lines(plan)
    goods: dict[tuple[str, str], float] = defaultdict(float)
    for line in own:
        goods[line.key.item, period_key(line.period or "")] += line.goods
    others = {line.key.item for line in plan.lines if line.supplier != lines[0].supplier}
    given = charges_of(data, lines[0].key.supplier, goods, others)[DISCOUNTS] / (sum(goods.values()) or 1)
    pricings = ((line, data.pricing(data.offer(line.key, period_key(line.period or "")))) for line in lines)
    return sum(line.goods * (1 + given + pricing.steering + pricing.total(Basis.GOODS)) for line, pricing in pricings)


def _losing_bids(data: Dataset, plan: Plan, items: Collection[str]) -> dict[Bid, Record | None]:
    """For an item that is asked about, every losing offer. Otherwise the closest for each of the largest items."""
    bids: dict[Bid, Record | None] = {}
    for item, lines in lines_by_item(plan, items).items():
        offers = {
            key: offer for period in data.periods[::-1] for key, offer in data.offers(item.casefold(), period).items()
        }
        losing = [
            offer for key, offer in offers.items() if key not in {line.key for line in lines} and offer.number("price")
        ]
        losing.sort(key=lambda offer: data.pricing(offer).landed)
        bids |= {
            Bid(data.supplier_name(o.key("supplier")), item, o.text("material")): o
            for o in losing[: None if items else 1]
        }
        if len(bids) >= _MOST_OFFERS and not items:
            break
    quotes: dict[str, int] = {}
    for offer in data.standing_offers:
        quotes[offer.key("supplier")] = quotes.get(offer.key("supplier"), 0) + 1
    idle = sorted(quotes.keys() - {line.key.supplier for line in plan.lines}, key=lambda key: (-quotes[key], key))
    return bids | {
        Bid(data.supplier_name(key)): None for key in idle[: 0 if items else _MOST_SUPPLIERS] if quotes[key] > 1
    }


def negotiation_list(bench: Bench, items: Collection[str] = ()) -> Iterator[Findings]:
    base = bench.exact_result
    assert base.plan
    offers = _losing_bids(bench.data, base.plan, items)
    bids, found = list(offers), {}
    if not bids:
        yield Findings(NEGOTIATION, "Every offer is in the plan already.", [])
    for number, threshold in bench.lab.map(
        price_to_win, [(exactly(bench.project), bid, base.plan.objective) for bid in bids]
    ):
        found[bids[number]] = threshold
        rows: list[list[Value]] = []
        for bid, (factor, spend, is_proven) in sorted(found.items(), key=lambda entry: (-entry[1].spend, entry[0])):
            offer = offers[bid]
            price = offer.number("price") if offer else None
            remarks = [f"Not even at {wording.percent(DEEPEST_CUT)} off"] * (factor is None)
            remarks += [NOT_PROVEN] * (not is_proven or base.status is not Status.OPTIMAL)
            figures = [price and price * factor, 1 - factor, spend] if factor else [None] * 3
            currency = bench.data.currency(offer).upper() if offer else None
            quoted = Styled(price, Style.PRICE, detail=derivation(bench.data, offer)) if offer and price else None
            rows.append(
                [
                    bid.supplier,
                    bid.item or "All its offers",
                    bid.material,
                    currency,
                    offer.text("unit") if offer else None,
                    quoted,
                    *figures,
                    ", ".join(remarks),
                ]
            )
        fields = [
            *map(Field, ("Supplier", "Item", "Material", "Currency", "Unit")),
            *(Field(text, Style.PRICE, currency="") for text in ("Quoted", "Price to win")),
            Field("Cut needed", Style.PERCENT),
            Field("Money at stake", Style.MONEY),
            Field("Remark"),
        ]
        note = (
            "Prices are as quoted, and price breaks fall in proportion. The money at stake is the spend that the "
            "supplier would win at that price, in home money. You save only what it gives beyond that."
        )
        summary = "Each price was lowered, by itself, until the offer entered the best plan."
        yield Findings(
            NEGOTIATION,
            summary,
            [Listing(NEGOTIATION, fields, rows, note).without_empty_fields()],
            len(found),
            len(bids),
        )
