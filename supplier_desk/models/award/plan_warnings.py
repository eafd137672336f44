"""What a buyer must know about an award before signing it."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from supplier_desk import wording
from supplier_desk.models.award.check import NO_OFFER
from supplier_desk.models.plan import Plan
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.left_out import left_out_offers
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import Problem, warning
from supplier_desk.tables.project import Place
from supplier_desk.tables.records import offer_key
from supplier_desk.tolerances import SOLVER_SLACK


def plan_warnings(data: Dataset, plan: Plan) -> Iterator[Problem]:
    yield from uncovered_warnings(data, plan)
    yield from _production_limits(data, plan)
    yield from _storage(data, plan)


def uncovered_warnings(data: Dataset, plan: Plan) -> Iterator[Problem]:
    groups = defaultdict(list)
    quoted = {out.offer.key("item") for out in left_out_offers(data)} if plan.uncovered else set()
    for short in plan.uncovered:
        groups[short.item, short.reason].append(short)
    for (item, reason), shorts in groups.items():
        amount = wording.number(sum(short.quantity for short in shorts))
        periods = wording.listed(short.period for short in shorts if short.period)
        what = f"item {item}" + (f" in period {periods}" if periods else "")
        if reason == NO_OFFER and item.casefold() in quoted:
            message = f"No offer for {what} can be used, so {amount} units are uncovered and not in the total."
        elif reason == NO_OFFER:
            message = f"Nobody quoted {what}, so {amount} units are uncovered and not in the total. Ask for a quote."
        else:
            message = f"{amount} units of {what} are uncovered: the suppliers cannot deliver them within the limits."
        yield warning(message, data.demand[item.casefold(), period_key(shorts[0].period or "")].place("item"))


def _production_limits(data: Dataset, plan: Plan) -> Iterator[Problem]:
    """The award models do not enforce these, so they say when a plan goes beyond one."""
    if not data.project["offers"].filled_columns() & {"production_rate", "capacity_hours"}:
        return
    totals: dict[tuple[str, ...], float] = defaultdict(float)
    for line in plan.lines:
        totals[line.key] += line.quantity
    for offer in data.records("offers"):
        hours = (
            offer.number("capacity_hours", inf) / offer.number("hours_per_unit") if offer.get("hours_per_unit") else inf
        )
        for column, most in (("production_rate", offer.number("production_rate", inf)), ("capacity_hours", hours)):
            if (total := totals[offer_key(offer)]) > most:
                message = (
                    f"{offer.text('supplier')} gets {wording.number(total)} units of {offer.text('item')}, but its "
                    f"{column.replace('_', ' ')} allow {wording.number(most)} a year. This model does not enforce "
                    "that limit; enter it as the offer's capacity."
                )
                yield warning(message, offer.place(column))


def _storage(data: Dataset, plan: Plan) -> Iterator[Problem]:
    if data.project.setting("storage_capacity") is None:
        return
    bought: dict[tuple[str, str], float] = defaultdict(float)
    if data.flag("carry_stock"):
        for line in plan.lines:
            bought[line.item.casefold(), period_key(line.period or "")] += line.quantity
    stock = {item: data.items[item].number("initial_stock") for item in data.demanded_items}
    for period in data.periods[:-1]:
        stock = {
            item: max(0.0, held + bought[item, period] - data.quantity(item, period)) for item, held in stock.items()
        }
        if sum(stock.values()) > data.number("storage_capacity") + SOLVER_SLACK:
            message = (
                f"{wording.number(sum(stock.values()))} units are in stock after period {data.period_names[period]}, "
                f"above the storage capacity of {wording.number(data.number('storage_capacity'))}. "
                "This model does not enforce that limit."
            )
            yield warning(message, Place("settings", data.project.setting_row("storage_capacity"), "value"))
            return
