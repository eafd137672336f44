"""Suppliers, materials and contracts when deliveries fall short (Cunico and Vecchietti)."""

from collections.abc import Iterator

from supplier_desk.exhibits import Field, Style
from supplier_desk.models.contracts.check import recheck
from supplier_desk.models.interface import Fit, Model, Study
from supplier_desk.models.plan import Solution
from supplier_desk.solving.monitor import Monitor
from supplier_desk.tables.costs import UNIT_COSTS, columns_of
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, error
from supplier_desk.tables.schema import CONTRACTS as CONTRACTS_TABLE

_PER_PERIOD = ("max_suppliers", "sale_price", "shortage_cost", "holding_cost", "processing_cost")


def _fit(data: Dataset) -> Fit:
    if data.project["contracts"].rows:
        return Fit(6, "Your suppliers offer several kinds of contract, and it chooses among them.")
    has_shortfalls = any("shortfall_rate" in data.project[table].filled_columns() for table in ("offers", "suppliers"))
    if has_shortfalls and "sale_price" in data.project["items"].filled_columns():
        return Fit(4, "You know how far deliveries fall short, and what your items sell for.")
    return Fit(0, "It needs sale prices in Items, and makes use of Contracts and the suppliers' shortfall rates.")


def _lacks(data: Dataset) -> Iterator[Problem]:
    for item in filter(None, data.demanded_items):
        for period in data.periods:
            cells = (data.item_record(item, period, name).cells.get(name) for name in ("sale_price", "shortage_cost"))
            if data.quantity(item, period) and data.offers(item, period) and all(cell is None for cell in cells):
                message = (
                    f"Item {data.item_name(item)} needs a sale price (sale_price) or a shortage cost. "
                    "Without either, it never pays to buy it. Enter one in Items."
                )
                yield error(message, data.items[item].place("sale_price"))
                break


def _solve(data: Dataset, monitor: Monitor) -> Solution:
    from supplier_desk.models.contracts.solve import solve_contracts  # loads the solver

    return solve_contracts(data, monitor)


CONTRACTS = Model(
    name="contracts",
    label="Contracts",
    situation="Deliveries fall short, and I must choose suppliers, materials and contracts period by period.",
    summary="Finds the orders with the highest net present value, counting sales, lost sales and when you pay.",
    assumptions="Every order arrives short by the same part of its shortfall rate. Only what arrives is paid "
    "for, and stock left at the end has no value.",
    reads={
        "demand": ("period", *_PER_PERIOD),
        "offers": ("material", "period", *columns_of(UNIT_COSTS), "capacity", "min_order", "shortfall_rate"),
        "items": ("initial_stock", *_PER_PERIOD),
        "suppliers": ("shortfall_rate",),
        "contracts": tuple(CONTRACTS_TABLE.by_name),
        "currencies": (),
    },
    settings=("delivery_level", "discount_rate", "storage_capacity", "over_ordering"),
    fit=_fit,
    lacks=_lacks,
    solve=_solve,
    recheck=recheck,
    line_fields={"contract": Field("Contract"), "received": Field("Received", Style.ROUGH)},
    buys_only=False,
    objective="Net present value",
    maximises=True,
    study=Study("Run all eleven delivery levels", "delivery_level=0:1:0.1"),
)
