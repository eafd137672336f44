"""Which items deserve which attention: the Kraljic, ABC, VED and FNS classes. docs/portfolio.md has the formulas."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from math import fsum
from statistics import fmean

from supplier_desk import wording
from supplier_desk.analysis.history import OrderLine, home_rates
from supplier_desk.analysis.scorecards import Performance
from supplier_desk.exhibits import Field, Listing, Style
from supplier_desk.models.interface import Fit
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record

HIGH = 0.5
A_SHARE, B_SHARE = 0.8, 0.95
FAST_ORDERS, NORMAL_ORDERS = 12, 4
LONG_LEAD_DAYS, OFTEN_LATE = 90, 0.25
_RISK_WEIGHTS = {"sources": 0.5, "capacity": 0.2, "lead time": 0.15, "lateness": 0.15}


class Quadrant(StrEnum):
    LEVERAGE = "leverage"
    STRATEGIC = "strategic"
    BOTTLENECK = "bottleneck"
    ROUTINE = "routine"


_ADVICE = {
    Quadrant.LEVERAGE: (("lowest-cost", "goals"), "much money and enough suppliers, so let them compete"),
    Quadrant.STRATEGIC: (
        ("joint-lots", "contracts", "blend", "risk"),
        "much money and few suppliers, so plan with them",
    ),
    Quadrant.BOTTLENECK: (("risk", "reorder"), "little money but an uncertain supply, so secure it"),
    Quadrant.ROUTINE: (("reorder", "lowest-cost"), "little money and an easy supply, so keep the ordering simple"),
}


@dataclass(frozen=True)
class Position:
    """One item's place in the portfolio."""

    item: str
    description: str
    value: float
    """In a year, in home money."""
    cumulative_share: float
    """Of this item and all larger ones."""
    profit_impact: float
    supply_risk: float
    basis: str
    """What the two ratings rest on."""
    abc: str
    ved: str
    fns: str
    orders: int | None
    is_in_demand: bool

    @property
    def quadrant(self) -> Quadrant:
        if self.profit_impact >= HIGH:
            return Quadrant.STRATEGIC if self.supply_risk >= HIGH else Quadrant.LEVERAGE
        return Quadrant.BOTTLENECK if self.supply_risk >= HIGH else Quadrant.ROUTINE


def portfolio(data: Dataset) -> list[Position]:
    """The items of Demand, or without any those of History's last twelve months, the largest value first."""
    performance = Performance(data)
    rates = home_rates(data, performance.lines)
    last = max((line.day for line in performance.lines if line.day), default=None)
    past, recent = defaultdict(list), defaultdict(list)
    for line in performance.lines:
        past[line.item].append(line)
        if not last or (line.day and line.day > last - timedelta(365)):
            recent[line.item].append(line)
    demanded = set(data.demanded_items) - {""}
    items = demanded or set(recent) - {""}
    offers = {
        item: list(
            {o.row: o for p in data.periods or [""] for key, o in data.offers(item, p).items() if key.supplier}.values()
        )
        for item in items
    }
    values = {item: _yearly_value(data, item, offers[item], recent[item], rates) for item in items}
    total, running, positions = fsum(value or 0 for value in values.values()), 0.0, []
    for item in sorted(items, key=lambda item: (-(values[item] or 0), item)):
        record = data.items.get(item) or Record("items", None, {"item": recent[item][0].record.text("item")})
        value, before = values[item] or 0.0, running / total if total else 1.0
        running += value
        risk, reasons = _supply_risk(data, item, offers[item], past[item], performance)
        own_impact, own_risk = record.get("profit_impact"), record.get("supply_risk")
        if own_risk is not None:
            risk, reasons = own_risk, ["your own risk rating"]
        impact = round(value / (value + total / len(items)), 9) if value else 0.0
        if own_impact is not None:
            impact, reasons = own_impact, [*reasons, "your own impact rating"]
        elif values[item] is None:
            reasons = [*reasons, "value not known"]
        orders = _orders(recent[item]) if last and past[item] else None
        positions.append(
            Position(
                record.text("item"),
                record.text("description"),
                value,
                running / total if total else 0.0,
                impact,
                risk,
                ", ".join(reasons),
                _abc_class(round(before, 9)),
                record.text("criticality"),
                "" if orders is None else _pace(orders),
                orders,
                item in demanded,
            )
        )
    return positions


def _abc_class(share_before: float) -> str:
    """By the share of the value that the larger items have."""
    if share_before < A_SHARE:
        return "A"
    return "B" if share_before < B_SHARE else "C"


def _pace(orders: float) -> str:
    if orders >= FAST_ORDERS:
        return "fast"
    return "normal" if orders >= NORMAL_ORDERS else "slow"


def _orders(lines: Sequence[OrderLine]) -> int:
    """Lines of one order, or without its number of one supplier and day, count once."""
    return len({line.record.key("order") or (line.supplier, line.day) for line in lines if not line.is_return})


def _yearly_value(
    data: Dataset, item: str, offers: Sequence[Record], recent: Sequence[OrderLine], rates: Mapping[str, float]
) -> float | None:
    valued = [line for line in recent if line.value is not None and line.currency in rates]
    spent = max(0.0, fsum((line.value or 0) * rates[line.currency] for line in valued))
    if not data.demand:
        return spent if valued else None
    quotes = [
        data.pricing(offer).price
        for offer in offers
        if offer.get("price") is not None and data.has_rate(offer) and data.conversion(offer)
    ]
    units = fsum(line.quantity or 0 for line in valued)
    prices = (
        data.items[item].get("current_price"),
        fmean(quotes) if quotes else None,
        spent / units if units > 0 else None,
    )
    price = next((price for price in prices if price is not None), None)
    return None if price is None else max(0.0, price * fsum(data.quantity(item, period) for period in data.periods))


def _supply_risk(
    data: Dataset, item: str, offers: Sequence[Record], past: Sequence[OrderLine], performance: Performance
) -> tuple[float, list[str]]:
    """The weighted mean of those parts that the data shows."""
    sources = len({offer.key("supplier") for offer in offers} or {line.supplier for line in past})
    parts, reasons = {"sources": 1 / max(1, sources) ** 2}, [wording.counted(sources, "supplier")]
    if any("capacity" in offer.cells for offer in offers):
        parts["capacity"] = use = max(_capacity_used(data, item, period) for period in data.periods or [""])
        reasons.append(f"{wording.percent(use, 0)} of their capacity" if use else "capacity to spare")
    history = performance.figures(past)

    def usual(column: str) -> float | None:
        figures = [figure for offer in offers if (figure := data.offer_figure(offer, column)) is not None]
        return fmean(figures) if figures else history[column].mean

    if (days := usual("lead_time")) is not None:
        parts["lead time"] = min(1.0, days / LONG_LEAD_DAYS)
        reasons.append(f"{days:.0f} days")
    if (late := usual("late_rate")) is not None:
        parts["lateness"] = min(1.0, late / OFTEN_LATE)
        reasons.append(f"{wording.percent(late, 0)} late")
    weights = fsum(_RISK_WEIGHTS[name] for name in parts)
    return fsum(_RISK_WEIGHTS[name] * part for name, part in parts.items()) / weights, reasons


def _capacity_used(data: Dataset, item: str, period: str) -> float:
    capacity = fsum(data.pricing(offer).capacity for offer in data.offers(item, period).values())
    need = data.quantity(item, period)
    return min(1.0, need / capacity) if capacity > 0 else float(need > 0)


def recommendation(positions: Sequence[Position], fits: Mapping[str, Fit]) -> tuple[str, str] | None:
    """The model for the class that holds most of these items' value, and why. The data decides among a class's."""
    values: dict[Quadrant, float] = defaultdict(float)
    for position in positions:
        values[position.quadrant] += position.value
    counts = Counter(position.quadrant for position in positions)
    quadrant = max(counts, key=lambda quadrant: (values[quadrant], counts[quadrant]))
    names, advice = _ADVICE[quadrant]
    if not (known := [name for name in names if name in fits]):
        return None
    if len(counts) > 1:
        subject = f"Most of the value is in {quadrant} items"
    else:
        subject = f"These are {quadrant} items" if len(positions) > 1 else f"This is a {quadrant} item"
    return max(known, key=lambda name: fits[name].score), f"{subject}: {advice}."


def portfolio_listing(positions: Sequence[Position]) -> Listing:
    fields = [
        *map(Field, ("Item", "Description", "Kraljic", "ABC", "Criticality", "Moves")),
        Field("Yearly value", Style.MONEY, summed=True),
        Field("Profit impact", Style.NUMBER),
        Field("Supply risk", Style.NUMBER),
        Field("Orders a year", Style.NUMBER),
        Field("Rests on"),
    ]
    rows = [
        (p.item, p.description, p.quadrant.value, p.abc, p.ved, p.fns, p.value, round(p.profit_impact, 2),
         round(p.supply_risk, 2), p.orders, p.basis)
        for p in positions
    ]  # fmt: skip
    notes = ["Kraljic sets profit impact against supply risk. A items make the first 80% of the value, B the next 15%."]
    if not any(position.ved for position in positions):
        notes.append("To see which items are vital, fill in Criticality in Items.")
    if not any(position.fns for position in positions):
        notes.append("To see which move fast or slowly, import dated order lines into History.")
    return Listing("Portfolio", fields, rows, " ".join(notes)).without_empty_fields()
