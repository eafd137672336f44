"""The cheapest award that meets every limit."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.models.award.check import recheck
from supplier_desk.models.award.targets import TARGETS, Treatment, missing_figures, targets_set
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.plan import Solution
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.costs import LINE_COSTS, SUPPLIER_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.discounts import discounts, most_discount
from supplier_desk.tables.problems import Problem, error, notice, warning
from supplier_desk.tables.project import Place
from supplier_desk.tables.schema import DISCOUNTS, RULES

_RATES = tuple(target.rate for target in TARGETS)
_PER_PERIOD = ("min_suppliers", "max_suppliers", "min_share", "holding_cost", *(target.column for target in TARGETS))
_STEERING = ("price_adjustment", "payment_days")
AWARD_COLUMNS = {
    "demand": ("period", "budget", *_PER_PERIOD),
    "offers": ("material", "period", "capacity", "min_order", "pack_size", "break_type", *columns_of(LINE_COSTS),
               *_STEERING, *_RATES),
    "price_breaks": ("material",),
    "items": ("initial_stock", *_PER_PERIOD),
    "suppliers": ("capacity", "min_order_value", *columns_of(SUPPLIER_COSTS), *_STEERING, *_RATES),
    "discounts": tuple(DISCOUNTS.by_name),
    "currencies": (),
    "rules": tuple(RULES.by_name),
}  # fmt: skip
AWARD_SETTINGS = ("whole_units", "carry_stock", "allow_shortfall", "cost_of_capital")


def award_lacks(data: Dataset, with_spreads: bool = False) -> Iterator[Problem]:
    yield from missing_figures(data, with_spreads)
    if not data.flag("carry_stock"):
        for table in ("items", "demand"):
            if "holding_cost" in data.project[table].filled_columns():
                message = 'The holding cost (holding_cost) counts only with the setting "Buy ahead and carry stock".'
                yield notice(message, Place(table, None, "holding_cost"))
    if not data.project.setting("cost_of_capital"):
        for table in ("offers", "suppliers"):
            if "payment_days" in data.project[table].filled_columns():
                message = 'Payment terms (payment_days) count only with the setting "Cost of capital".'
                yield notice(message, Place(table, None, "payment_days"))
    yield from _goods_for_nothing(data)
    yield from _rounded_up(data)


def _rounded_up(data: Dataset) -> Iterator[Problem]:
    """Of the first fraction only, as the remedy is the same for all."""
    if not data.flag("whole_units"):
        return
    for (item, _), need in data.demand.items():
        quantity = need.number("quantity")
        if quantity % 1 and item in data.items and (unit := data.items[item].text("unit")):
            message = (
                f"You need {wording.number(quantity)} {unit} of {need.text('item')}, and only whole units are bought. "
                'If it is sold in any amount, switch off the setting "Whole units only".'
            )
            yield warning(message, need.place("quantity"))
            return


def _goods_for_nothing(data: Dataset) -> Iterator[Problem]:
    """Where buying more would always count as a gain, there is no best plan."""
    given = {supplier: most_discount(own) for supplier, own in discounts(data).items()}
    is_steered = any(data.project[table].filled_columns() & set(_STEERING) for table in ("offers", "suppliers"))
    reported = set()
    if not (given or is_steered):
        return
    for offer in data.standing_offers:
        supplier = offer.key("supplier")
        if supplier not in reported and given.get(supplier, 0.0) - data.pricing(offer).steering >= 1:
            reported.add(supplier)
            message = (
                f"{offer.text('supplier')}'s discounts, price adjustment and payment term together take 100% or more "
                "off its goods. Check them."
            )
            yield error(message, offer.place("price"))


def solve_with(data: Dataset, treatment: Treatment, monitor: Monitor) -> Solution:
    from supplier_desk.models.award.solve import solve_award  # loads the solver

    return solve_award(data, treatment, monitor)


def _fit(data: Dataset) -> Fit:
    if any(targets_set(data)):
        return Fit(1, "It holds your quality and delivery targets as firm limits.")
    return Fit(1, "Your tables have demand and quotes but no quality or delivery targets, so cost decides.")


LOWEST_COST = Model(
    name="lowest-cost",
    label="Lowest cost",
    situation="I have quotes, and want the cheapest award that meets all my limits.",
    summary="Weighs prices, breaks, freight, fixed costs and discounts together, within capacities, targets and rules.",
    assumptions="Prices, capacities and demand are certain. Surplus has no value unless stock is carried. "
    "Targets hold on average.",
    reads=AWARD_COLUMNS,
    settings=AWARD_SETTINGS,
    fit=_fit,
    lacks=award_lacks,
    solve=lambda data, monitor: solve_with(data, Treatment.HARD, monitor),
    recheck=recheck,
)
