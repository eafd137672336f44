"""Every table and column. Validation, the editors, the template and the column reference all come from here."""

from dataclasses import replace
from typing import Any

from supplier_desk.tables.fields import Column, Kind, TableSchema, spelling


def _number(name: str, label: str, help: str, unit: str = "", **more: Any) -> Column:
    return Column(name, label, Kind.NUMBER, help, unit, **more)


def _money(name: str, label: str, help: str, unit: str = "", **more: Any) -> Column:
    return Column(name, label, Kind.MONEY, help, unit, **more)


def _rate(name: str, label: str, help: str, most: float | None = 1, **more: Any) -> Column:
    return Column(name, label, Kind.RATE, help, most=most, **more)


def _confidence(name: str, label: str, help: str) -> Column:
    return _rate(name, label, f"{help} Blank: the confidence setting.", least=0.5, below_most=True)


ITEM = Column("item", "Item", Kind.NAME, "The item's number or name.", required=True, names="item",
              aliases=("part", "part number", "item number", "sku", "article", "product"))  # fmt: skip
SUPPLIER = Column("supplier", "Supplier", Kind.NAME, "The supplier's number or short name.", required=True,
                  names="supplier", aliases=("vendor", "bidder"))  # fmt: skip
MATERIAL = Column("material", "Material", Kind.NAME, "Tells apart one supplier's alternatives for an item.",
                  names="material")  # fmt: skip
PERIOD = Column("period", "Period", Kind.PERIOD, "A number, date or name. Blank if there is only one.", names="period")
CURRENCY = Column("currency", "Currency", Kind.NAME, "The currency of this row. Blank: your own.", names="currency")

_PERFORMANCE = (
    _rate("defect_rate", "Defect rate", "The average share of units that are defective."),
    _rate("late_rate", "Late rate", "The average share of units that arrive late."),
    _rate("early_rate", "Early rate", "The average share of units that arrive early."),
    _rate("defect_sd", "Defect rate spread", "The standard deviation of the defect rate."),
    _rate("late_sd", "Late rate spread", "The standard deviation of the late rate."),
    _rate("shortfall_rate", "Shortfall rate", "The share of an order that may fail to arrive."),
    _number("lead_time", "Lead time", "The average time from order to delivery.", "days"),
    _number("lead_time_sd", "Lead time spread", "The standard deviation of the lead time.", "days"),
)

# Given in an offer, or in Suppliers for all of that supplier's offers.
_TERMS = (
    _rate("discount", "Discount", "Comes off the price and its breaks.", below_most=True),
    _rate("tax_included", "Tax included", "The rate of VAT or sales tax that the price and its breaks include."),
    _rate("duty_rate", "Duty rate", "Paid on the goods, as a share of their net price.", most=10),
    Column("valid_until", "Valid until", Kind.DATE, "The last day on which the quote holds."),
    _number("payment_days", "Payment term", "The time from delivery to payment.", "days"),
    _rate("price_adjustment", "Price adjustment", "5% counts the goods 5% dearer when choosing, and −5% cheaper. "
          "It is not paid.", least=-1, above_least=True),
)  # fmt: skip
SUPPLIER_ITEM = Column("supplier_item", "Supplier's number", Kind.NAME, "The supplier's own number for the item.")
SUPPLIER_DESCRIPTION = Column("supplier_description", "Supplier's description", Kind.TEXT,
                              "The supplier's own wording.")  # fmt: skip
_SCOPE = 'Blank for all together, a name, "each", "column=value" or "each column".'

# Given in Items for all periods, or in Demand for one.
_PER_PERIOD = (
    Column("min_suppliers", "Fewest suppliers", Kind.COUNT, "The fewest suppliers to use in a period.",
           aliases=("minimum suppliers",)),
    Column("max_suppliers", "Most suppliers", Kind.COUNT, "The most suppliers to use in a period.",
           aliases=("maximum suppliers",)),
    _rate("min_share", "Minimum share", "The least share of a period's need for every supplier used."),
    _rate("max_defect_rate", "Defect target", "The highest average defect rate of what is bought."),
    _rate("max_late_rate", "Late target", "The highest average late rate of what is bought."),
    _rate("max_early_rate", "Early target", "The highest average early rate of what is bought."),
    _number("max_lead_time", "Longest lead time", "An offer that takes longer is left out.", "days"),
    _money("holding_cost", "Holding cost", "For a unit and a period; for a unit and a year in the yearly models."),
    _money("sale_price", "Sale price", "For a unit sold."),
    _money("shortage_cost", "Shortage cost", "For a unit short."),
    _money("processing_cost", "Processing cost", "For a unit received."),
)  # fmt: skip

SUPPLIERS = TableSchema(
    "suppliers",
    "Suppliers",
    "What holds for a supplier as a whole. A supplier named in Offers needs no row here.",
    (
        SUPPLIER,
        Column("name", "Name", Kind.TEXT, "The full name.", aliases=("supplier name",)),
        _number("capacity", "Capacity", "The most it delivers in each period, over all items.", "units"),
        replace(CURRENCY, help="The currency of its money here and in Discounts, and the default for its offers. "
                "Blank: your own currency."),
        _money("fixed_cost", "Fixed cost", "Paid once if the supplier gets anything."),
        _money("order_cost", "Order cost", "Paid for each period with an order, as freight for the whole order is; "
               "in the yearly models, the default for its offers."),
        _money("free_freight_from", "Free freight from", "The order cost is not paid for a period whose goods reach "
               "this."),
        _money("min_order_value", "Minimum order value", "In a period with any order, its goods come to at least "
               "this."),
        *(replace(column, help=f"{column.help} The default for this supplier's offers.")
          for column in (*_TERMS, *_PERFORMANCE)),
    ),
    key=("supplier",),
    aliases=("supplier", "vendors"),
)  # fmt: skip

ITEMS = TableSchema(
    "items",
    "Items",
    "What holds for an item in all periods. An item named in Demand needs no row here.",
    (
        ITEM,
        Column("description", "Description", Kind.TEXT, "What the item is."),
        Column("category", "Category", Kind.TEXT, "A group of items."),
        Column("unit", "Unit", Kind.TEXT, "What quantities count: pieces, kg, m."),
        Column("current_supplier", "Current supplier", Kind.NAME, "Who supplies it today.", names="supplier"),
        _money("current_price", "Current price", "What one unit costs today, delivered, in your currency. "
               "Savings are measured against it."),
        _money("estimated_price", "Estimated price", "Your estimate or budget for one unit, delivered, in your "
               "currency. It can serve as the baseline."),
        _number("initial_stock", "Opening stock", "Stock on hand, which is used up first.", "units"),
        *_PER_PERIOD,
        _confidence("quality_confidence", "Quality confidence", "How sure the plan must be of the defect target."),
        _confidence("delivery_confidence", "Delivery confidence", "How sure the plan must be of the late target."),
        _rate("holding_rate", "Holding rate", "The yearly cost of stock, as a share of its value.", most=None),
        _money("order_cost", "Order cost", "The buyer's own cost of one order."),
        _number("demand_sd", "Demand spread", "The standard deviation of a year's demand.", "units"),
        _rate("backorder_share", "Backorder share", "The share of unmet demand that waits.", default=1.0),
        _rate("service_level", "Service level", "The chance of no stock-out in an order cycle.",
              above_least=True, below_most=True),
        _money("stock_budget", "Stock budget", "The most money tied up in stock from one supplier."),
        _number("supply_risk", "Supply risk", "Your own rating, in place of the computed one.", most=1),
        _number("profit_impact", "Profit impact", "Your own rating, in place of the computed one.", most=1),
        Column("criticality", "Criticality", Kind.CHOICE, "How badly a shortage hurts.",
               choices=("vital", "essential", "desirable")),
        Column("in_plan", "In the plan", Kind.FLAG, "No leaves the item out of the plan, and keeps its data.",
               default=True),
    ),
    key=("item",),
    aliases=("item", "parts"),
)  # fmt: skip

DEMAND = TableSchema(
    "demand",
    "Demand",
    "How much of each item is needed, and when.",
    (
        ITEM,
        PERIOD,
        _number("quantity", "Quantity", "How much is needed.", "units", required=True, aliases=("qty", "demand")),
        _money("budget", "Budget", "The most to spend on goods and freight for this item in this period."),
        *(replace(column, help=f"{column.help} Replaces the value in Items for this period.")
          for column in _PER_PERIOD),
    ),
    key=("item", "period"),
    aliases=("demands", "needs", "requirements"),
)  # fmt: skip

OFFERS = TableSchema(
    "offers",
    "Offers",
    "The quotes: one row for an item, a supplier and a material.",
    (
        ITEM,
        SUPPLIER,
        _money("price", "Price", "The quoted price, before any price break.", required=True, aliases=("unit price",)),
        _number("price_per", "Price per", "How many units the price is for.", "units", default=1.0, above_least=True),
        Column("unit", "Unit", Kind.TEXT, "What this row and its price breaks count in, such as kg or box of 50. "
               "Blank: the item's unit."),
        _number("unit_size", "Unit size", "How many of the item's units one such unit holds. It is then bought whole.",
                above_least=True),
        replace(CURRENCY, help="The currency of all money in this row and its price breaks. Blank: the supplier's, "
                "or else your own."),
        *_TERMS,
        Column("active", "Active", Kind.FLAG, "No keeps the row, and leaves it out of the plan.", default=True),
        SUPPLIER_ITEM,
        SUPPLIER_DESCRIPTION,
        _money("freight", "Freight", "The cost of delivering one unit.", "per unit"),
        _number("capacity", "Capacity", "The most it delivers in each period; for the year in the yearly models.",
                "units"),
        _number("min_order", "Minimum order", "The least it accepts, if it gets anything.", "units",
                aliases=("moq", "minimum order quantity")),
        _number("pack_size", "Pack size", "Orders are multiples of this.", "units", above_least=True),
        _money("fixed_cost", "Fixed cost", "Paid for each period in which the offer is used."),
        Column("break_type", "Break type", Kind.CHOICE, "Whether a price break applies to all units, or only to "
               "those beyond it.", default="all_units", choices=("all_units", "incremental")),
        MATERIAL,
        replace(PERIOD, help="A row with a period replaces, in that period, the row without one."),
        *_PERFORMANCE,
        _money("order_cost", "Order cost", "The cost of one order, in the yearly models."),
        _money("production_cost", "Production cost", "The supplier's cost of one unit. Blank: the price."),
        _money("setup_cost", "Set-up cost", "The supplier's cost of starting a lot."),
        _number("production_rate", "Production rate", "How fast the supplier produces.", "units a year",
                above_least=True),
        _money("supplier_holding_cost", "Supplier's holding cost", "The supplier's cost of holding a unit for a year."),
        _money("delivery_cost", "Delivery cost", "The cost of one delivery."),
        _number("capacity_hours", "Capacity hours", "The production hours available in a year."),
        _number("hours_per_unit", "Hours per unit", "The production hours that one unit takes.", above_least=True),
        _rate("moisture", "Moisture", "The extra weight that is paid for as water."),
        _rate("usage_ratio", "Usage ratio", "Speed of use over speed of receipt.", default=0.0),
        Column("arrival", "Arrival", Kind.CHOICE, "Whether it arrives together with the others, or in turn.",
               default="together", choices=("together", "in_turn")),
    ),
    key=("item", "supplier", "material", "period"),
    aliases=("offer", "quotes", "bids"),
)  # fmt: skip

PRICE_BREAKS = TableSchema(
    "price_breaks",
    "Price breaks",
    "Other prices for larger orders on one offer in one period.",
    (
        ITEM,
        SUPPLIER,
        _number("from_quantity", "From quantity", "The order size at which this price starts.", "units", required=True),
        _money("price", "Price", "In the offer's currency, and for as many units as the offer's price.", required=True),
        MATERIAL,
    ),
    key=("item", "supplier", "material", "from_quantity"),
    aliases=("breaks",),
)

DISCOUNTS = TableSchema(
    "discounts",
    "Discounts",
    "Rebates on a supplier's goods over all periods. One step applies in each scope, and scopes add up.",
    (
        SUPPLIER,
        Column("item", "Item", Kind.NAME, f"The goods that it concerns. {_SCOPE}", names="item"),
        _money("from_spend", "From spend", "The value of those goods at which it starts, in the supplier's currency.",
               default=0.0),
        _rate("discount", "Discount", "The share taken off those goods.", required=True, below_most=True),
        Column("only_if_all", "Only if it gets all", Kind.FLAG, "Yes: only if no other supplier gets any of those "
               "items.", default=False),
    ),
    key=("supplier", "item", "from_spend", "only_if_all"),
)  # fmt: skip

MATCHES = TableSchema(
    "matches",
    "Matches",
    "Which of your items a supplier's own line stands for.",
    (
        SUPPLIER,
        SUPPLIER_ITEM,
        SUPPLIER_DESCRIPTION,
        replace(ITEM, required=False, help="Your item. Blank in a confirmed row: none fits."),
        Column("confirmed", "Confirmed", Kind.FLAG, "No makes it only a proposal.", default=True),
    ),
    key=("supplier", "supplier_item", "supplier_description"),
)

CONTRACTS = TableSchema(
    "contracts",
    "Contracts",
    "The kinds of contract that a supplier offers.",
    (
        SUPPLIER,
        Column("contract", "Contract", Kind.NAME, "The contract's name.", required=True),
        _number("min_quantity", "Minimum quantity", "The least order under this contract.", "units"),
        _rate("discount", "Discount", "The share taken off the price; negative for a surcharge.", least=None),
        Column("payment_delay", "Payment delay", Kind.COUNT, "How much later the order is paid.", "periods"),
        Column("renewal_only", "Renewal only", Kind.FLAG, "Needs an order on the same offer in the period before.",
               default=False),
    ),
    key=("supplier", "contract"),
)  # fmt: skip

CURRENCIES = TableSchema(
    "currencies",
    "Currencies",
    "Exchange rates. Not needed while all offers are in one currency.",
    (
        replace(CURRENCY, help="The code used in Offers, such as USD.", required=True),
        _number("rate", "Rate", "What one unit of it costs in your own currency, whose rate is 1.", required=True,
                above_least=True, aliases=("exchange rate",)),
    ),
    key=("currency",),
    aliases=("exchange rates",),
)  # fmt: skip

HISTORY = TableSchema(
    "history",
    "History",
    "Past order lines.",
    (
        SUPPLIER,
        replace(ITEM, required=False),
        Column("order_date", "Order date", Kind.DATE, "When it was ordered."),
        Column("due_date", "Due date", Kind.DATE, "When it was promised."),
        Column("delivery_date", "Delivery date", Kind.DATE, "When it arrived."),
        _number("quantity", "Quantity", "How much was ordered; negative for a return.", "units", least=None),
        _number("received", "Received", "How much arrived.", "units", least=None),
        _number("rejected", "Rejected", "How much was defective.", "units"),
        _money("price", "Price", "For one unit, unless Price per says otherwise.", least=None),
        _number("price_per", "Price per", "How many units the price is for.", "units", default=1.0, above_least=True),
        Column("discount", "Discount", Kind.RATE, "Comes off the price, where the line has no value.", most=1),
        _money("value", "Value", "For the whole line, after any discount.", least=None),
        CURRENCY,
        Column("order", "Order", Kind.NAME, "The purchase order's number."),
        Column("line", "Order line", Kind.NAME, "The line's number in its order. Its receipts count as one line."),
        Column("status", "Status", Kind.TEXT, "A line that is cancelled, deleted or only a draft does not count."),
    ),
    aliases=("Order history",),
)

RULES = TableSchema(
    "rules",
    "Rules",
    "Your own limits on the award.",
    (
        Column("rule", "Rule", Kind.CHOICE, "What must lie between the minimum and the maximum.", required=True,
               choices=("suppliers", "quantity", "spend", "share", "spend_share", "average", "total")),
        Column("item", "Item", Kind.NAME, _SCOPE, names="item"),
        Column("supplier", "Supplier", Kind.NAME, f'{_SCOPE} "current" is each item\'s current supplier.',
               names="supplier"),
        replace(PERIOD, help=_SCOPE),
        replace(MATERIAL, help="Counts only offers in this material. Blank for all."),
        Column("property", "Property", Kind.NAME, "For average and total: a column of Offers or Suppliers."),
        _number("min", "Minimum", "The least allowed.", least=None),
        _number("max", "Maximum", "The most allowed.", least=None),
        _money("penalty", "Penalty", "The price of each unit by which the rule is missed. Blank: it must hold."),
        Column("active", "Active", Kind.FLAG, "Whether the rule is switched on.", default=True),
        Column("by_hand", "Award by hand", Kind.COUNT, "Numbers the awards made on the Compare page. Such a rule holds "
               "for each item in its scope that its supplier quotes, unless a higher number takes the item."),
        Column("reason", "Reason", Kind.TEXT, "Why the award was made by hand. The report gives it."),
    ),
)  # fmt: skip

CRITERIA = TableSchema(
    "criteria",
    "Criteria",
    "What the bidders are scored on.",
    (
        Column("criterion", "Criterion", Kind.NAME, "Price, or a column of numbers in Suppliers.", required=True,
               names="criterion"),
        _number("weight", "Weight", "How much it counts, against the sum of all weights.", required=True),
        Column("better", "Better", Kind.CHOICE, "Whether a higher or a lower figure is better. For price it is lower.",
               default="higher", choices=("higher", "lower")),
        _number("out_of", "Out of", "The figure that earns all points. Blank: the highest among the bidders.",
                above_least=True),
        _number("must_reach", "Must reach", "A supplier on the wrong side of this is not qualified, and gets no "
                "award."),
    ),
    key=("criterion",),
)  # fmt: skip

SETTINGS = TableSchema(
    "settings",
    "Settings",
    "The model and its options. A setting with no row has its default.",
    (
        Column("setting", "Setting", Kind.NAME, "The setting's name.", required=True, names="setting"),
        Column("value", "Value", Kind.ANY, "Its value.", required=True, least=None),
    ),
    key=("setting",),
)

TABLES = {
    table.name: table
    for table in (DEMAND, OFFERS, PRICE_BREAKS, ITEMS, SUPPLIERS, DISCOUNTS, MATCHES, CONTRACTS, CURRENCIES, RULES,
                  CRITERIA, HISTORY, SETTINGS)
}  # fmt: skip

SUPPLIER_DEFAULTS = frozenset(column.name for column in (*_TERMS, *_PERFORMANCE, CURRENCY))


def table_called(title: str) -> TableSchema | None:
    wanted = spelling(title)
    return next((t for t in TABLES.values() if wanted in map(spelling, (t.name, t.label, *t.aliases))), None)
