"""Who bears which cost, the two stocks, and what planning together saves."""

from dataclasses import replace
from math import inf, sqrt

from supplier_desk import wording
from supplier_desk.exhibits import Chart, Curve, Curves, Field, Listing, Style, Value, coloured
from supplier_desk.models.joint_lots.check import BUYER, SUPPLIER, Lot, lot_costs
from supplier_desk.models.plan import Line, Plan
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.records import OfferKey

_PROFILES = 4
_LOTS_DRAWN = 2


def _lot(line: Line) -> Lot:
    return Lot(line.quantity, float(line.details["order_quantity"] or 0), int(line.details["deliveries"] or 1))


def _buyer_alone(year: Year, key: OfferKey, quantity: float) -> Lot | None:
    """The buyer's own economic order, made and delivered as one lot."""
    item, offer = year.items[key.item], year.offers(key.item, "")[key]
    per_order = item.number("order_cost") + offer.number("delivery_cost") * year.rate(offer)
    return Lot(quantity, sqrt(2 * quantity * per_order / item.number("holding_cost")), 1) if per_order else None


def present(year: Year, plan: Plan) -> Plan:
    rows: list[list[Value]] = []
    totals = {"together": [0.0, 0.0], "alone": [0.0, 0.0]}
    for line in plan.lines:
        alone = _buyer_alone(year, line.key, line.quantity)
        costs = lot_costs(year, line.key, _lot(line))
        before = lot_costs(year, line.key, alone) if alone else costs
        for way, amounts in (("together", costs), ("alone", before)):
            totals[way][0] += sum(amounts[name] for name in BUYER)
            totals[way][1] += sum(amounts[name] for name in ("supplier_setup", "supplier_holding"))
        saving = sum(before.values()) - sum(costs.values())
        rows.append([line.item, line.supplier, *(costs[name] for name in (*BUYER, *SUPPLIER)), saving])
    labels = ("Your ordering", "Your holding", "Your deliveries", "Their production", "Their set-up", "Their holding")
    listing = Listing(
        "Who bears what",
        [Field("Item"), Field("Supplier"), *(Field(text, Style.MONEY, True) for text in (*labels, "Saved together"))],
        rows,
        "Yearly costs. The saving is against the same shares with you choosing your own economic order, "
        "delivered whole.",
    )
    comparison = Chart(
        "Yearly cost of lots, without production",
        year.money_unit,
        ["You choose lots alone", "Planned together"],
        coloured({who: [totals["alone"][at], totals["together"][at]] for at, who in enumerate(("You", "Suppliers"))}),
    )
    saved = wording.money(sum(totals["alone"]) - sum(totals["together"]), year.home_currency)
    remark = f"Planning together saves {saved} a year over your choosing lot sizes alone, for both sides in all."
    largest = sorted(plan.lines, key=lambda line: -line.spend)[:_PROFILES]
    return replace(plan, exhibits=[listing, comparison, *(_profile(year, line) for line in largest)], remarks=[remark])


def stock_profiles(lot: Lot, production_rate: float) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """(years, units) at the buyer and at the supplier, who starts just in time to make the first delivery."""
    batch, cycle, making = lot.size / lot.deliveries, lot.size / lot.quantity, lot.size / production_rate
    head_start = making / lot.deliveries
    deliveries = [head_start + n * cycle / lot.deliveries for n in range((_LOTS_DRAWN + 1) * lot.deliveries + 1)]
    starts = [n * cycle for n in range(_LOTS_DRAWN + 2)]
    end = deliveries[_LOTS_DRAWN * lot.deliveries]
    buyer = [(time, level) for time in deliveries if time <= end for level in (0.0, batch)]

    def at_supplier(time: float) -> float:
        made = sum(min(1.0, (time - start) / making) if making else 1.0 for start in starts if start <= time)
        return made * lot.size - batch * sum(delivery <= time for delivery in deliveries)

    moments = sorted({*deliveries, *starts, *(start + making for start in starts)})
    blink = cycle * 1e-9
    return buyer, [(t, max(0.0, at_supplier(t + side))) for t in moments if t <= end for side in (-blink, blink)]


def _profile(year: Year, line: Line) -> Curves:
    rate = year.offers(line.key.item, "")[line.key].number("production_rate", inf)
    points = dict(zip(("Your stock", f"{line.supplier}'s stock"), stock_profiles(_lot(line), rate), strict=True))
    series = coloured({name: [level for _, level in own] for name, own in points.items()})
    curves = [Curve(s.name, [365 * time for time, _ in points[s.name]], s.values, s.colour) for s in series]
    return Curves(
        f"Stock of {line.item} from {line.supplier}", "Days", "Units", curves, Style.ROUGH, Style.ROUGH, False
    )
