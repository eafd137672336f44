"""What the independent checks of the yearly models share: cover, capacities, supplier counts and rules."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import fsum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.models.award.check import NO_OFFER
from supplier_desk.models.award.limit_checks import Purchase, limit_checks, rule_check, unenforced
from supplier_desk.models.award.plan_warnings import uncovered_warnings
from supplier_desk.models.award.targets import Treatment
from supplier_desk.models.plan import AsQuoted, LimitCheck, Line, Plan, Remainder
from supplier_desk.models.yearly.data import SOURCING, Year
from supplier_desk.tables.costs import UNIT_COSTS, Cost
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tables.records import OfferKey
from supplier_desk.tables.schema import OFFERS
from supplier_desk.tolerances import NO_CHANGE, PRODUCT_NOISE, SOLVER_SLACK


class Checked(NamedTuple):
    plan: Plan
    faults: Sequence[str]
    warnings: Sequence[Problem]


def purchase(
    year: Year, key: OfferKey, quantity: float, costs: Sequence[Cost] = UNIT_COSTS, **details: float
) -> Purchase:
    offer = year.offers(key.item, "")[key]
    pricing = year.pricing(offer)
    goods = pricing.price * quantity
    names = year.item_name(key.item), year.supplier_name(key.supplier), offer.text("material") or None, None
    line = Line(
        *names, quantity, goods, pricing.charges(quantity, goods, costs), details, as_quoted=AsQuoted.of(year, offer)
    )
    return Purchase(key, "", offer, line)


def by_item(purchases: Sequence[Purchase]) -> dict[str, list[Purchase]]:
    groups = defaultdict(list)
    for one in purchases:
        groups[one.key.item].append(one)
    return groups


def checked(
    year: Year,
    purchases: Sequence[Purchase],
    costs: Mapping[str, float],
    faults: Sequence[str] = (),
    rules: Sequence[LimitCheck] | None = None,
    loose_order_limits: Sequence[str] = ("min_order", "pack_size"),
) -> Checked:
    """`rules` replaces the plain standings of the honoured rules. `loose_order_limits` are not enforced."""
    faults, items = list(faults), by_item(purchases)
    slots = {(item, ""): own for item, own in items.items()}
    if rules is None:
        rules = [rule_check(year, case, slots) for item in items for case in year.item_cases.get(item, ())]
    everything = limit_checks(year, Treatment.HARD, purchases)
    enforced = [*rules, *(limit_check for limit_check in everything if limit_check.place.column in SOURCING)]
    faults += [
        f"{limit_check.subject} is not met"
        for limit_check in enforced
        if limit_check.miss and limit_check.price is None
    ]
    faults += _quantity_faults(year, purchases)
    uncovered = [
        Remainder(year.item_name(item), None, year.need(item, ""), NO_OFFER)
        for item in year.demanded_items
        if year.need(item, "") and not year.offers(item, "")
    ]
    plan = Plan(
        lines=[one.line for one in purchases],
        costs={name: amount for name, amount in costs.items() if amount},
        objective=fsum(costs.values()) + fsum(limit_check.miss * (limit_check.price or 0) for limit_check in enforced),
        covered={year.item_name(item): year.need(item, "") for item in items},
        uncovered=uncovered,
        limit_checks=enforced,
    )
    warnings = [*uncovered_warnings(year, plan), *unenforced(_other_limits(year, everything, enforced))]
    warnings += [problem for one in purchases for problem in _order_warnings(year, one, loose_order_limits)]
    return Checked(plan, faults, warnings)


def _quantity_faults(year: Year, purchases: Sequence[Purchase]) -> Iterator[str]:
    items = by_item(purchases)
    for item in year.planned_items():
        if abs(fsum(one.line.quantity for one in items.get(item, ())) / year.need(item, "") - 1) > NO_CHANGE:
            yield f"the shares of {year.item_name(item)} do not add up to its demand"
    for one in purchases:
        need = year.need(one.key.item, "")
        slack = PRODUCT_NOISE * need
        if not min(1.0, need) - slack <= one.line.quantity <= year.pricing(one.offer).capacity + slack:
            yield f"{one.line.item} from {one.line.supplier} is outside its capacity"


def _other_limits(year: Year, everything: Sequence[LimitCheck], enforced: Sequence[LimitCheck]) -> list[LimitCheck]:
    known = {(limit.place, limit.subject) for limit in enforced}
    periods = len(Dataset(year.project).periods)

    def holds_over_the_year(limit: LimitCheck) -> bool:
        """A supplier's capacity is for one period."""
        return limit.place.column == "capacity" and (limit.achieved or 0) <= (limit.most or 0) * periods

    return [one for one in everything if (one.place, one.subject) not in known and not holds_over_the_year(one)]


def _order_warnings(year: Year, one: Purchase, columns: Sequence[str]) -> list[Problem]:
    pricing = year.pricing(one.offer)
    size, pack = float(one.line.details["order_quantity"] or 0), pricing.pack
    is_broken = {
        "min_order": size < pricing.min_order - SOLVER_SLACK,
        "pack_size": bool(pack) and abs(size / pack - round(size / pack)) > SOLVER_SLACK,
    }
    return [
        warning(
            f"Orders of {wording.number(size, 1)} of {one.line.item} from {one.line.supplier} do not keep to its "
            f"{OFFERS.by_name[column].label.lower()} ({column}). This model does not enforce that limit.",
            one.offer.place(column),
        )
        for column in columns
        if is_broken[column]
    ]
