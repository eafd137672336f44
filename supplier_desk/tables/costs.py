"""Every element of cost beside the goods, declared once.

The models, the check, the baseline, the bridge, the tables, the charts and the reports all learn them from here.
"""

from enum import StrEnum
from typing import NamedTuple

GOODS = "goods"
HOLDING = "holding"
DISCOUNTS = "spend_discounts"


class Basis(StrEnum):
    UNIT = "for each unit"
    GOODS = "as a share of the goods"
    ORDER = "for each period with an order"
    ONCE = "once, if anything is bought"


class Cost(NamedTuple):
    name: str
    """In a plan's `costs`."""
    label: str
    column: str
    """Holds its amount or rate."""
    basis: Basis
    line_field: str = ""
    """In an order line of the JSON and the CSV file."""
    is_spend: bool = False
    """Whether budgets and rules on spend count it."""
    is_invoiced: bool = True
    """Whether the supplier charges it, so that it stands on the award sheet."""
    waived_from: str = ""
    """The column with the value of a period's goods from which it is not charged."""


LINE_COSTS = (
    Cost("freight", "Freight", "freight", Basis.UNIT, "freight", is_spend=True),
    Cost("duty", "Duty", "duty_rate", Basis.GOODS, "duty", is_invoiced=False),
    Cost("offer_fixed_costs", "Fixed cost", "fixed_cost", Basis.ORDER, "fixed_cost"),
)
"""Those of an offer. Their columns are in Offers."""
SUPPLIER_COSTS = (
    Cost("supplier_fixed_costs", "Fixed cost", "fixed_cost", Basis.ONCE, is_invoiced=False),
    Cost("order_costs", "Order cost", "order_cost", Basis.ORDER, waived_from="free_freight_from"),
)
"""Those of a supplier as a whole. Their columns are in Suppliers."""
UNIT_COSTS = tuple(cost for cost in LINE_COSTS if cost.basis is not Basis.ORDER)
"""Those that go with each unit, and which the models that only know a unit's price can therefore count."""
ON_THE_GOODS = tuple(cost for cost in LINE_COSTS if cost.basis is Basis.GOODS)
"""Those that every model counts, as a part of the price."""


def columns_of(costs: tuple[Cost, ...]) -> tuple[str, ...]:
    return tuple(name for cost in costs for name in (cost.column, cost.waived_from) if name)


def cost_label(name: str) -> str:
    return name.replace("_", " ").capitalize()
