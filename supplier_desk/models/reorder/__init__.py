"""A reorder policy with main and backup suppliers (Grida, Taha and Zaied)."""

from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.exhibits import Field, Style
from supplier_desk.models.interface import Fit, Model
from supplier_desk.models.plan import Solution
from supplier_desk.models.reorder.check import recheck
from supplier_desk.models.yearly.data import Year, required_item_figures, unused_rules, yearly_columns
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.costs import UNIT_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, error, warning

_FROM_SUPPLIER = ("order_cost", "defect_rate", "lead_time", "lead_time_sd")
_ITEM_COLUMNS = ("demand_sd", "backorder_share", "service_level", "stock_budget")


def _fit(data: Dataset) -> Fit:
    if data.project["items"].filled_columns() & set(_ITEM_COLUMNS):
        return Fit(
            5, "You know how demand varies or what service you want, so stock can be planned with the suppliers."
        )
    return Fit(0, "It needs holding costs, the spread of demand, lead times and order costs.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    year = Year(data.project)
    yield from required_item_figures(year, ["holding_cost"], "without one, no order is too large.")
    items = [item for item in year.planned_items() if item]
    offers = [offer for item in items for key, offer in year.offers(item, "").items() if key.supplier]
    for offer in offers:
        if year.offer_figure(offer, "defect_rate") == 1:
            yield error(
                "With a defect rate of 100%, no order brings a good unit. Correct it.", offer.place("defect_rate")
            )
    for column, lacking, effect in (
        ("lead_time", [o for o in offers if year.offer_figure(o, "lead_time") is None], "count as delivering at once"),
        ("order_cost", [o for o in offers if not year.order_cost(o)], "are ordered in very small lots"),
    ):
        if lacking:
            message = (
                f"Offers with no {column.replace('_', ' ')} ({wording.number(len(lacking))}) {effect}. Fill it in."
            )
            yield warning(message, lacking[0].place(column))
    if vague := [item for item in items if not year.items[item].cells.keys() & {"sale_price", "service_level"}]:
        names = wording.listed(map(year.item_name, vague))
        message = f"With no sale price or service level, {names} will run out in half of all cycles. Enter one of them."
        yield warning(message, year.items[vague[0]].place("service_level"))
    yield from unused_rules(data)


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    from supplier_desk.models.reorder.method import METHOD  # loads the solver
    from supplier_desk.models.yearly.solve import solve_yearly

    return solve_yearly(data, METHOD, monitor)


REORDER = Model(
    name="reorder",
    label="Reorder policy",
    situation="I keep these items in stock all year, and want main and backup suppliers with a rule for reordering.",
    summary="Finds the shares, order quantities, reorder point and safety stock with the least yearly cost.",
    assumptions="Each item is planned by itself for a year. Demand in a lead time is normal, and only good units"
    " are paid for.",
    reads=yearly_columns(
        offers=(*columns_of(UNIT_COSTS), "min_order", "pack_size", "payment_days", *_FROM_SUPPLIER),
        items=("holding_cost", "sale_price", "shortage_cost", *_ITEM_COLUMNS),
        suppliers=("payment_days", *_FROM_SUPPLIER),
    ),
    settings=(),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
    line_fields={
        "role": Field("Role"),
        "share": Field("Share", Style.PERCENT),
        "order_quantity": Field("Each order", Style.NUMBER),
    },
    buys_only=False,
    objective="Yearly cost",
)
