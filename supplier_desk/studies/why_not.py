"""All that stands against giving one item to one supplier."""

from collections.abc import Iterator
from math import inf

from supplier_desk import wording
from supplier_desk.models.award.check import awards_of, check
from supplier_desk.models.award.targets import treatment_of
from supplier_desk.models.plan import Plan
from supplier_desk.studies.base_case import BaseCase, exactly, proof_note
from supplier_desk.tables.bids import Bid, Bids
from supplier_desk.tables.costs import DISCOUNTS, GOODS, cost_label
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.hand_awards import given_to
from supplier_desk.tables.left_out import left_out_offers
from supplier_desk.tables.records import offer_key
from supplier_desk.tolerances import HALF_A_CENT, ROUNDING, SOLVER_SLACK

_STEERING = "steering"
_NAMES = {
    GOODS: "goods",
    "order_costs": "freight and order costs",
    "offer_fixed_costs": "fixed costs of the line",
    DISCOUNTS: "discounts",
    _STEERING: "price adjustments and payment terms, which are not paid",
}


def differences(plan: Plan, other: Plan) -> tuple[list[str], list[str]]:
    """What the other plan adds, and what it saves: '12.00 in freight'. The largest first."""
    rises = {name: other.costs.get(name, 0.0) - plan.costs.get(name, 0.0) for name in {**plan.costs, **other.costs}}
    rises[_STEERING] = other.steering - plan.steering
    added, saved = list[str](), list[str]()
    for name, rise in sorted(rises.items(), key=lambda entry: -abs(entry[1])):
        what = "lost discounts" if name == DISCOUNTS and rise > 0 else _NAMES.get(name, cost_label(name).lower())
        if rise >= HALF_A_CENT:
            added.append(f"{wording.money(rise)} in {what}")
        elif rise <= -HALF_A_CENT:
            saved.append(f"{wording.money(-rise)} in {what}")
    return added, saved


def limits_broken(plan: Plan, other: Plan) -> list[str]:
    before = {limit_check.subject: limit_check.miss for limit_check in plan.limit_checks}
    return [one.subject for one in other.limit_checks if one.miss > before.get(one.subject, 0) + SOLVER_SLACK]


def why_not(base_case: BaseCase, item: str, supplier: str) -> Iterator[str]:
    """By their keys. First from the plan as it is, and then with the cost of the best plan that does it."""
    data = base_case.data
    name, bid = data.supplier_name(supplier), Bids(data).of_item(item).get(supplier)
    if not bid:
        own = (out for out in left_out_offers(data) if offer_key(out.offer)[:2] == (item, supplier))
        reasons = list(dict.fromkeys(f"{out.reason}." for out in own))
        yield " ".join(reasons) or f"{name} has no offer for the whole need of {data.item_name(item)}."
        return
    if {line.key.supplier for line in base_case.plan.lines if line.key.item == item} == {supplier}:
        yield f"Nothing stands against it: {name} gets all of {data.item_name(item)}."
        return
    against = " ".join(_against(data, base_case.plan, item, bid))
    yield against
    base = base_case.exact_result
    ((_, forced),) = base_case.solve([given_to(exactly(base_case.project), name, [data.item_name(item)])])
    if base.plan and forced.plan:
        extra, proof = forced.plan.total_cost - base.plan.total_cost, proof_note(base, forced)
        amount = f"{wording.money(abs(extra), data.home_currency)} {'less' if extra < -HALF_A_CENT else 'more'}"
        yield f"{against} With the rest solved again, it costs {amount}{f' ({proof})' if proof else ''}."
    else:
        yield f"{against} No plan was found that gives it all to {name} within your limits."


def _against(data: Dataset, plan: Plan, item: str, bid: Bid) -> Iterator[str]:
    awards = {slot: quantity for slot, quantity in awards_of(plan).items() if slot[0].item != item}
    awards |= {(offer_key(order.offer), order.period): order.quantity for order in bid.orders}
    swapped = check(data, treatment_of(data), awards).plan
    added, saved = differences(plan, swapped)
    changes = {"adds": added, "saves": saved}
    if told := [f"{verb} {wording.listed(amounts, len(amounts))}" for verb, amounts in changes.items() if amounts]:
        yield f"In place of the plan's award it {', and '.join(told)}."
    else:
        yield "It costs the same as the plan's award."
    yield from _its_terms(data, item, bid)
    if broken := limits_broken(plan, swapped):
        yield f"It would break {wording.listed((f'“{subject}”' for subject in broken), 5)}."


def _its_terms(data: Dataset, item: str, bid: Bid) -> Iterator[str]:
    need = sum(data.need(item, order.period) for order in bid.orders)
    if bid.quantity > need + ROUNDING:
        yield f"Its packs, least order or breaks mean buying {wording.number(bid.quantity)} for {wording.number(need)}."
    capacities = ((data.pricing(order.offer).capacity, order.quantity) for order in bid.orders)
    if (most := min((most for most, quantity in capacities if most < quantity), default=inf)) < inf:
        yield f"It can deliver only {wording.number(most)}."
