"""The check's second half: how a plan stands against capacities, counts, budgets, targets and rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import fsum, hypot
from statistics import NormalDist
from typing import NamedTuple

from supplier_desk.exhibits import Style
from supplier_desk.models.award.targets import Treatment, targets_set
from supplier_desk.models.plan import LimitCheck, Line
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tables.records import OfferKey, Record
from supplier_desk.tables.rule_wording import case_sentence, limit_words, rule_style
from supplier_desk.tables.rules import Case, Property, active_rules, cases
from supplier_desk.tables.schema import DEMAND
from supplier_desk.tolerances import PRODUCT_NOISE, ROUNDING

_SLACK = 2e-5
_SLACK_OF_A_RATE = 5e-6
"""For each offer that goes into it."""


class Purchase(NamedTuple):
    key: OfferKey
    period: str
    offer: Record
    line: Line


BySlot = Mapping[tuple[str, str], Sequence[Purchase]]


def limit_checks(data: Dataset, treatment: Treatment, purchases: Sequence[Purchase]) -> list[LimitCheck]:
    by_slot = defaultdict(list)
    for purchase in purchases:
        by_slot[purchase.key.item, purchase.period].append(purchase)
    return [
        *(rule_check(data, case, by_slot) for record in active_rules(data) for case in cases(data, record)),
        *_targets(data, treatment, by_slot),
        *_capacities(data, purchases),
        *_order_values(data, purchases),
        *_item_limits(data, by_slot),
    ]


def _measured(limit_check: LimitCheck, above: float, below: float = 1.0, slack: float = _SLACK) -> LimitCheck:
    """The standing with above / below as its achieved figure."""
    over = 0.0 if limit_check.most is None else above - limit_check.most * below
    under = 0.0 if limit_check.least is None else limit_check.least * below - above
    miss = max(over, under)
    is_missed = miss > slack + ROUNDING * max(abs(above), abs(below))
    return replace(limit_check, achieved=above / below if below else None, miss=miss if is_missed else 0.0)


def _about_item(data: Dataset, item: str, period: str, column: str, subject: str, style: Style) -> LimitCheck:
    record = data.item_record(item, period, column)
    is_least = column.startswith("min")
    return LimitCheck(
        f"{data.item_in_period(item, period)}: {subject}",
        record.place(column),
        style,
        None,
        least=record.get(column) if is_least else None,
        most=None if is_least else record.get(column),
        item=data.item_name(item),
        period=data.period_names[period] or None,
    )


def _item_limits(data: Dataset, by_slot: BySlot) -> Iterator[LimitCheck]:
    filled = data.project["items"].filled_columns() | data.project["demand"].filled_columns()
    if not (filled & {"min_suppliers", "max_suppliers", "min_share", "budget"}):
        return
    for item in data.demanded_items:
        for period in data.periods:
            if not data.offers(item, period):
                continue
            need, bought = data.need(item, period), by_slot.get((item, period), ())
            units: dict[str, float] = defaultdict(float)
            for purchase in bought:
                units[purchase.key.supplier] += purchase.line.quantity
            for column, applies, style, above, below in (
                ("min_suppliers", need, Style.NUMBER, len(units), 1),
                ("max_suppliers", True, Style.NUMBER, len(units), 1),
                ("min_share", need and units, Style.PERCENT, min(units.values(), default=0), need),
                ("budget", True, Style.MONEY, fsum(purchase.line.spend for purchase in bought), 1),
            ):
                record = data.item_record(item, period, column) if column in filled and applies else None
                if record and column in record.cells and (column != "budget" or record.table == "demand"):
                    subject = DEMAND.by_name[column].label.lower()
                    yield _measured(_about_item(data, item, period, column, subject, style), above, below)


def _capacities(data: Dataset, purchases: Sequence[Purchase]) -> Iterator[LimitCheck]:
    loads: dict[tuple[str, str], float] = defaultdict(float)
    for purchase in purchases:
        loads[purchase.key.supplier, purchase.period] += purchase.line.quantity
    for supplier, record in sorted(data.suppliers.items()):
        if "capacity" in record.cells:
            for period, name in data.period_names.items():
                subject = f"{data.supplier_name(supplier)}{f', period {name}' if name else ''}: capacity"
                most = record.get("capacity")
                limit_check = LimitCheck(
                    subject, record.place("capacity"), Style.NUMBER, None, most=most, period=name or None
                )
                yield _measured(limit_check, loads[supplier, period])


def _order_values(data: Dataset, purchases: Sequence[Purchase]) -> Iterator[LimitCheck]:
    goods: dict[tuple[str, str], float] = defaultdict(float)
    if "min_order_value" in data.project["suppliers"].filled_columns():
        for purchase in purchases:
            goods[purchase.key.supplier, purchase.period] += purchase.line.goods
    for (supplier, period), amount in sorted(goods.items()):
        if least := data.supplier_money(supplier, "min_order_value"):
            name, place = data.period_names[period], data.suppliers[supplier].place("min_order_value")
            subject = f"{data.supplier_name(supplier)}{f', period {name}' if name else ''}: minimum order value"
            yield _measured(LimitCheck(subject, place, Style.MONEY, None, least=least, period=name or None), amount)


def _targets(data: Dataset, treatment: Treatment, by_slot: BySlot) -> Iterator[LimitCheck]:
    for item, period, target, most in targets_set(data):
        bought = by_slot.get((item, period))
        if not bought:
            continue
        is_summed = treatment is Treatment.SUMMED
        limit_check = _about_item(
            data, item, period, target.column, ("summed " if is_summed else "") + target.noun, Style.PERCENT
        )
        amounts = [(p.offer, 1.0 if is_summed else p.line.quantity) for p in bought]
        mean = fsum((data.offer_figure(offer, target.rate) or 0.0) * amount for offer, amount in amounts)
        total = 1.0 if is_summed else fsum(amount for _, amount in amounts)
        if treatment.is_uncertain:
            spread = hypot(*((data.offer_figure(o, target.spread or "") or 0.0) * amount for o, amount in amounts))
            z = NormalDist().inv_cdf(target.confidence_for(data, item))
            slack = (PRODUCT_NOISE if is_summed else _SLACK_OF_A_RATE) * (4 + len(data.offers(item, period)))
            limit_check = _measured(limit_check, mean + z * spread, total, slack)
            chance = NormalDist(mean, spread).cdf(most * total) if spread else float(not limit_check.miss)
            yield replace(limit_check, chance=chance)
        else:
            price = {Treatment.WEIGHTED: data.number(target.weight), Treatment.RANKED: 0.0}.get(treatment)
            yield _measured(replace(limit_check, price=price), mean, total)


def rule_check(data: Dataset, case: Case, by_slot: BySlot) -> LimitCheck:
    everything = [purchase for slot in case.slots() for purchase in by_slot.get(slot, ())]
    bought = [purchase for purchase in everything if case.covers(purchase.key)]
    units = fsum(purchase.line.quantity for purchase in bought)
    above, below = units, 1.0
    if case.kind == "suppliers":
        above = len({purchase.key.supplier for purchase in bought})
    elif case.kind == "share":
        below = fsum(data.need(*slot) for slot in case.slots())
    elif case.kind in ("spend", "spend_share"):
        above = fsum(purchase.line.spend for purchase in bought)
        below = 1.0 if case.kind == "spend" else fsum(purchase.line.spend for purchase in everything)
    elif case.kind in ("average", "total"):
        measured = Property(data, case.record.text("property"))
        above = fsum((measured.of(purchase.offer) or 0.0) * purchase.line.quantity for purchase in bought)
        below = units if case.kind == "average" else 1.0
    record = case.record
    limit_check = LimitCheck(
        case_sentence(data, case),
        record.place("rule"),
        rule_style(data, record),
        None,
        least=record.get("min"),
        most=record.get("max"),
        price=record.get("penalty"),
    )
    return _measured(limit_check, above, below)


def unenforced(found: Iterable[LimitCheck]) -> Iterator[Problem]:
    """Warnings for the limits among these that a plan breaks, under a model that does not enforce them."""
    for limit_check in found:
        if not limit_check.miss:
            continue
        limit = (
            ""
            if limit_check.place.table == "rules"
            else f" ({limit_words(limit_check.least, limit_check.most, limit_check.style)})"
        )
        achieved = limit_check.style.show(limit_check.achieved) or "nothing"
        message = f"{limit_check.subject}{limit}: the plan has {achieved}. This model does not enforce that limit."
        yield warning(message, limit_check.place)
