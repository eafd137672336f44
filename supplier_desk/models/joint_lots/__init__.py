"""Lots that are cheapest for buyer and suppliers together (Gheidar-Kheljani, Ghodsypour and Fatemi Ghomi)."""

from collections.abc import Iterator

from supplier_desk.exhibits import Field, Style
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.joint_lots.check import recheck
from supplier_desk.models.plan import Solution
from supplier_desk.models.yearly.data import Year, required_item_figures, unused_rules, yearly_columns
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, error

_OFFER_COLUMNS = ("production_cost", "setup_cost", "production_rate", "supplier_holding_cost", "delivery_cost",
                  "capacity_hours", "hours_per_unit")  # fmt: skip


def _fit(data: Dataset) -> Fit:
    if data.project["offers"].filled_columns() & {"setup_cost", "production_rate", "supplier_holding_cost"}:
        return Fit(5, "You know your suppliers' set-up and holding costs, so lots can be planned together.")
    return Fit(0, "It needs your order and holding costs, and the suppliers' set-up, holding and delivery costs.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    year = Year(data.project)
    yield from required_item_figures(year, ["holding_cost"], "without one, no lot is too large.")
    for item in filter(None, year.planned_items()):
        for offer in year.offers(item, "").values():
            if not (
                year.items[item].number("order_cost") or offer.number("setup_cost") or offer.number("delivery_cost")
            ):
                message = "A lot must cost something, or no lot is too small. Enter a set-up, delivery or order cost."
                yield error(message, offer.place("setup_cost"))
            if "capacity_hours" in offer.cells and "hours_per_unit" not in offer.cells:
                yield error("Capacity hours need the hours per unit. Fill them in.", offer.place("hours_per_unit"))
    yield from unused_rules(data)


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    from supplier_desk.models.joint_lots.search import METHOD  # loads the solver
    from supplier_desk.models.yearly.solve import solve_yearly

    return solve_yearly(data, METHOD, monitor)


JOINT_LOTS = Model(
    name="joint-lots",
    label="Joint lots",
    situation="My suppliers are partners who share their costs, and we plan lots and deliveries together.",
    summary="Finds the shares, lot sizes and deliveries that cost you and your suppliers least in all.",
    assumptions="Each item is planned by itself for a year of steady demand. A lot is made in one run and sent "
    "in equal deliveries.",
    reads=yearly_columns(offers=_OFFER_COLUMNS, items=("holding_cost", "order_cost")),
    settings=("max_deliveries",),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
    line_fields={
        "order_quantity": Field("Lot size", Style.ROUGH),
        "deliveries": Field("Deliveries per lot", Style.NUMBER),
    },
    buys_only=False,
    objective="Yearly cost of buyer and suppliers",
)
