"""Every setting, described like a column."""

from collections.abc import Mapping
from dataclasses import replace

from supplier_desk.tables.fields import Cell, Column, Kind, TableSchema, by_spelling, spelling

GOALS = ("quality", "delivery", "cost")

_ALL = (
    Column("model", "Model", Kind.NAME, "The model that makes the plan.", default="lowest-cost", names="model"),
    Column("gap", "Accuracy", Kind.RATE, "Stop once no plan can be better by more than this share of the whole plan.",
           default=0.0001, most=1),
    Column("time_limit", "Time limit", Kind.NUMBER, "Stop after this long, and keep the best plan so far.", "seconds",
           default=60.0, above_least=True),
    Column("whole_units", "Whole units only", Kind.FLAG, "Say no for goods bought by weight, length or volume.",
           default=True),
    Column("carry_stock", "Buy ahead and carry stock", Kind.FLAG,
           "What is left of one period serves later ones, at the item's holding cost.", default=False),
    Column("allow_shortfall", "Allow a shortfall", Kind.FLAG,
           "Where not all demand can be met, cover as much as possible.", default=False),
    Column("award_date", "Award date", Kind.DATE,
           "Offers that ended before it are left out. Without it none is, and those that have ended get a warning."),
    Column("cost_of_capital", "Cost of capital", Kind.RATE, "A yearly rate, at which paying later counts as a gain.",
           default=0.0, most=1),
    Column("accept_matches", "Matches that count", Kind.CHOICE,
           "Which proposed matches of suppliers' lines to your items count before you confirm them.",
           default="sure", choices=("sure", "best", "none")),
    Column("award_by_score", "Award by score", Kind.FLAG,
           "Where a lot or the whole job goes to one bidder, the highest score wins it, not the lowest cost.",
           default=False),
    Column("baseline", "Baseline", Kind.CHOICE,
           "What savings are measured against. An item that lacks the figure counts at its average quote.",
           default="current_prices",
           choices=("current_prices", "first_round", "estimate", "best_single_bidder", "average_quote")),
    Column("goal_mode", "Weighing of goals", Kind.CHOICE,
           "Ranked: meet the goals one after another. Weighted: give each missed unit a price.",
           default="ranked", choices=("ranked", "weighted")),
    Column("goal_order", "Order of goals", Kind.TEXT, "For ranked goals: quality, delivery and cost, first to last.",
           default=",".join(GOALS), names="goal_order"),
    Column("defect_weight", "Price of a defect", Kind.MONEY,
           "For weighted goals: each defective unit beyond the target.", default=1.0),
    Column("late_weight", "Price of a late unit", Kind.MONEY,
           "For weighted goals: each late unit beyond the target.", default=1.0),
    Column("early_weight", "Price of an early unit", Kind.MONEY,
           "For weighted goals: each early unit beyond the target.", default=1.0),
    Column("confidence", "Confidence", Kind.RATE, "How sure the plan must be of meeting each target.",
           default=0.95, least=0.5, most=1, below_most=True),
    Column("risk_basis", "Risk basis", Kind.CHOICE,
           "Volume: rates count by the quantity bought. Summed: the rates of all offers used are added up.",
           default="volume", choices=("volume", "summed")),
    Column("delivery_level", "Delivery level", Kind.RATE, "0% is the worst case of short deliveries, 100% is none.",
           default=0.5, most=1),
    Column("discount_rate", "Discount rate", Kind.RATE, "The interest for one period.", default=0.0),
    Column("storage_capacity", "Storage capacity", Kind.NUMBER, "The most stock of all items together.", "units"),
    Column("over_ordering", "Over-ordering", Kind.FLAG, "Whether more than the demand may be ordered.", default=False),
    Column("max_deliveries", "Most deliveries", Kind.COUNT, "The most deliveries for one lot.", default=365.0, least=1),
    Column("blend_pattern", "Blend pattern", Kind.CHOICE, "How the materials of a blend arrive.",
           default="together", choices=("together", "mixed", "in_turn")),
)  # fmt: skip

SETTINGS = {setting.name: setting for setting in _ALL}
_SPELLINGS = by_spelling(_ALL)


def setting_called(text: Cell | None) -> Column | None:
    return _SPELLINGS.get(spelling(str(text)))


def goal_order(text: str) -> list[str]:
    return [goal.strip().casefold() for goal in text.replace(";", ",").split(",") if goal.strip()]


def column_in_row(table: TableSchema, name: str, cells: Mapping[str, Cell]) -> Column:
    """The description of one cell. What a setting's value or a rule's limit holds depends on its row."""
    column = table.column(name)
    if table.name == "settings" and name == "value":
        return setting_called(cells.get("setting")) or column
    if table.name == "rules" and name in ("min", "max"):
        if cells.get("rule") in ("share", "spend_share"):
            return replace(column, kind=Kind.RATE, least=0, most=1)
        if cells.get("rule") == "suppliers":
            return replace(column, kind=Kind.COUNT, least=0)
        if cells.get("rule") in ("quantity", "spend"):
            return replace(column, least=0)
    return column
