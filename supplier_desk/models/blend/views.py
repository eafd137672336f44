"""The mix, its grades and its cycle."""

from collections import defaultdict
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.exhibits import NEUTRAL, OTHERS, Chart, Exhibit, Field, Listing, Series, Style, Value
from supplier_desk.models.blend.check import comes_in_turn
from supplier_desk.models.plan import Line, Plan
from supplier_desk.models.yearly.data import Year
from supplier_desk.tables.rules import Property

_MOST_CHARTS = 6


def present(year: Year, plan: Plan) -> Plan:
    items: dict[str, list[Line]] = defaultdict(list)
    for line in plan.lines:
        items[line.item].append(line)
    rows: list[list[Value]] = []
    for item, lines in items.items():
        size, demand = sum(float(line.details["order_quantity"] or 0) for line in lines), plan.covered[item]
        turns = [line.supplier for line in lines if comes_in_turn(year, year.offers(line.key.item, "")[line.key])]
        rows.append([item, size, demand / size, 365 * size / demand, ", ".join(turns)])
    numbers = (Field(text, Style.ROUGH) for text in ("Ordered in each cycle", "Cycles a year", "Days between orders"))
    cycle = Listing("Order cycle", [Field("Item"), *numbers, Field("Arriving in turn")], rows).without_empty_fields()
    exhibits: list[Exhibit] = [cycle, *(_mix(item, lines) for item, lines in list(items.items())[:_MOST_CHARTS])]
    remarks = [
        f"Order {Style.ROUGH.show(size)} of {item} every {Style.ROUGH.show(days)} days."
        for item, size, _, days, *_ in rows[:1]
        if len(rows) == 1 and isinstance(size, float) and isinstance(days, float)
    ]
    return replace(plan, exhibits=[*exhibits, *_grades(year, plan)[:_MOST_CHARTS]], remarks=remarks)


def _mix(item: str, lines: list[Line]) -> Chart:
    lines = sorted(lines, key=lambda line: -line.quantity)
    names = [line.supplier + (f", {line.material}" if line.material else "") for line in lines]
    shares = [Series("Share", [float(line.details["share"] or 0) for line in lines], NEUTRAL)]
    return Chart(
        f"The mix of {item}", "Share", names, shares, Style.PERCENT, suppliers=[line.supplier for line in lines]
    )


def _grades(year: Year, plan: Plan) -> list[Chart]:
    """A chart for each, as grades differ too much in size to share an axis."""
    cases = [
        case for item in dict.fromkeys(line.key.item for line in plan.lines) for case in year.item_cases.get(item, ())
    ]
    charts = []
    for case, limit_check in zip(cases, plan.limit_checks, strict=False):
        if case.kind == "average" and limit_check.achieved is not None:
            name, item = Property(year, case.record.text("property")).column.label, year.item_name(min(case.items.keys))
            achieved = "Closest phase" if year.text("blend_pattern") == "mixed" else "The mix"
            bars = {"Floor": limit_check.least, achieved: limit_check.achieved, "Ceiling": limit_check.most}
            shown = {text: round(value, 4) for text, value in bars.items() if value is not None}
            colours = [NEUTRAL if text == achieved else OTHERS for text in shown]
            title = f"{name} of {item} against {wording.listed(t.lower() for t in shown if t != achieved)}"
            charts.append(
                Chart(
                    title,
                    name,
                    list(shown),
                    [Series(name, list(shown.values()), NEUTRAL)],
                    limit_check.style,
                    colours=colours,
                )
            )
    return charts
