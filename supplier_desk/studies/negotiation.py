"""The list of the prices at which losing offers and suppliers would enter the plan."""

from collections.abc import Collection, Iterator

from supplier_desk import wording
from supplier_desk.exhibits import Field, Listing, Style, Styled, Value
from supplier_desk.models.plan import Plan, Status
from supplier_desk.studies.base_case import NOT_PROVEN, BaseCase, Findings, exactly
from supplier_desk.studies.explanations import lines_by_item
from supplier_desk.studies.price_to_win import DEEPEST_CUT, Bid, price_to_win
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import derivation
from supplier_desk.tables.records import Record

NEGOTIATION = "Negotiation list"
_MOST_OFFERS, _MOST_SUPPLIERS = 12, 5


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


def negotiation_list(base_case: BaseCase, items: Collection[str] = ()) -> Iterator[Findings]:
    base = base_case.exact_result
    assert base.plan
    offers = _losing_bids(base_case.data, base.plan, items)
    bids, found = list(offers), {}
    if not bids:
        yield Findings(NEGOTIATION, "Every offer is in the plan already.", [])
    for number, threshold in base_case.jobs.map(
        price_to_win, [(exactly(base_case.project), bid, base.plan) for bid in bids]
    ):
        found[bids[number]] = threshold
        rows: list[list[Value]] = []
        for bid, (factor, spend, is_proven) in sorted(found.items(), key=lambda entry: (-entry[1].spend, entry[0])):
            offer = offers[bid]
            price = offer.number("price") if offer else None
            remarks = [f"Not even at {wording.percent(DEEPEST_CUT)} off"] if factor is None else []
            if not is_proven or base.status is not Status.OPTIMAL:
                remarks.append(NOT_PROVEN)
            figures = [price and price * factor, 1 - factor, spend] if factor else [None] * 3
            currency = base_case.data.currency(offer).upper() if offer else None
            quoted = Styled(price, Style.PRICE, detail=derivation(base_case.data, offer)) if offer and price else None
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
            "supplier would win at that price, in your currency. You save only what it gives beyond that."
        )
        summary = "Each price was lowered, by itself, until the offer entered the best plan."
        yield Findings(
            NEGOTIATION,
            summary,
            [Listing(NEGOTIATION, fields, rows, note).without_empty_fields()],
            len(found),
            len(bids),
        )
