"""A raw-material blend with graded properties (Rabieh, Soukhakian and Mosleh Shirazi)."""

from collections.abc import Iterator

from supplier_desk.exhibits import Field, Style
from supplier_desk.models.blend.check import recheck
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.plan import Solution
from supplier_desk.models.yearly.data import Year, required_item_figures, unused_rules, yearly_columns
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.costs import UNIT_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, error


def _fit(data: Dataset) -> Fit:
    has_rate = "holding_rate" in data.project["items"].filled_columns()
    if has_rate or data.project["offers"].filled_columns() & {"moisture", "usage_ratio", "arrival"}:
        return Fit(5, "You have holding rates, moisture or arrivals, as for bulk materials that are mixed.")
    return Fit(0, "It needs a holding rate in Items, order costs, and grades as rules on the average of a column.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    year = Year(data.project)
    yield from required_item_figures(year, ["holding_rate"], "without one, no order is too large.")
    for item in filter(None, year.planned_items()):
        for key, offer in year.offers(item, "").items():
            if key.supplier and not year.order_cost(offer):
                message = (
                    "This offer needs an order cost above 0, or no order is too small. Enter it here or in Suppliers."
                )
                yield error(message, offer.place("order_cost"))
            if offer.get("usage_ratio") == 1 or (offer.get("price") == 0 and not offer.number("freight")):
                message = (
                    "This offer's stock costs nothing to hold, so no order is too large. "
                    "Check its price and usage ratio."
                )
                yield error(message, offer.place("usage_ratio" if offer.get("price") else "price"))
    yield from unused_rules(data)


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    from supplier_desk.models.blend.search import METHOD  # loads the solver
    from supplier_desk.models.yearly.solve import solve_yearly

    return solve_yearly(data, METHOD, monitor)


BLEND = Model(
    name="blend",
    label="Blend",
    situation="I mix bulk materials from several sources, and the mix must keep to its grades.",
    summary="Finds the cheapest mix and its order cycle, with freight, moisture, holding and ordering.",
    assumptions="Each item is planned by itself for a year of steady demand. Grades mix in proportion to quantity.",
    reads=yearly_columns(
        offers=(*columns_of(UNIT_COSTS), "order_cost", "moisture", "usage_ratio", "arrival"),
        items=("holding_rate",),
        suppliers=("order_cost",),
    ),
    settings=("blend_pattern",),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
    line_fields={"share": Field("Share", Style.PERCENT), "order_quantity": Field("Each order", Style.ROUGH)},
    buys_only=False,
    objective="Yearly cost",
)
