"""Each item's policy, and how it fares in a simulation."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from supplier_desk import wording
from supplier_desk.exhibits import Chart, Curve, Curves, Field, Listing, Style, Value, coloured
from supplier_desk.models.plan import Line, Plan
from supplier_desk.models.reorder.simulation import Simulated, simulate
from supplier_desk.models.yearly.data import Year

_CYCLES_FOR_ALL_ITEMS = 60_000
_SAW_TEETH, _MOST_BARS = 4, 10


def present(year: Year, plan: Plan) -> Plan:
    items: dict[str, list[Line]] = defaultdict(list)
    for line in plan.lines:
        items[line.item].append(line)
    if not items:
        return plan
    cycles = min(3000, max(100, _CYCLES_FOR_ALL_ITEMS // len(items)))
    runs = {item: simulate(year, lines, cycles) for item, lines in items.items()}
    levels = {item: float(lines[0].details["service_level"] or 0) for item, lines in items.items()}
    rows: list[list[Value]] = [
        [
            item,
            *(
                ", ".join(line.supplier for line in lines if line.details["role"] == role)
                for role in ("Main", "Backup")
            ),
            *(lines[0].details[name] for name in ("reorder_point", "safety_stock", "service_level")),
            runs[item].service_level,
        ]
        for item, lines in items.items()
    ]
    policy = Listing(
        "Stock policy",
        [
            *map(Field, ("Item", "Main supplier", "Backup")),
            *(Field(text, Style.ROUGH) for text in ("Reorder point", "Safety stock")),
            *(Field(text, Style.PERCENT) for text in ("Service level, predicted", "Service level, simulated")),
        ],
        rows,
        "Order when stock and open orders fall to the reorder point. The service level is the share of deliveries that "
        f"come before the stock runs out; the simulation ran {wording.number(cycles)} of them for each item. "
        "It falls short of the "
        "prediction where the suppliers' lead times differ much, as the reorder point goes by their mean.",
    )
    largest = sorted(items, key=lambda item: -sum(line.spend for line in items[item]))
    shown = largest[:_MOST_BARS]
    service = Chart(
        "Service level" + (f" of the {len(shown)} largest items" if len(shown) < len(items) else ""),
        "Deliveries before the stock runs out",
        shown,
        coloured({"Predicted": [levels[i] for i in shown], "Simulated": [runs[i].service_level for i in shown]}),
        Style.PERCENT,
        stacked=False,
    )
    predicted, simulated = fmean(levels.values()), fmean(run.service_level for run in runs.values())
    remark = (
        f"The mean service level is {wording.percent(predicted, 1)} as predicted, "
        f"and {wording.percent(simulated, 1)} in a simulation."
    )
    teeth = [_saw_tooth(item, items[item][0], runs[item]) for item in largest[:_SAW_TEETH]]
    return replace(plan, exhibits=[policy.without_empty_fields(), service, *teeth], remarks=[remark])


def _saw_tooth(item: str, line: Line, run: Simulated) -> Curves:
    point, safety = (float(line.details[name] or 0) for name in ("reorder_point", "safety_stock"))
    stock, *limits = coloured({"Stock": run.stock, "Reorder point": [point] * 2, "Safety stock": [safety] * 2})
    curves = [Curve(stock.name, run.days, stock.values, stock.colour)]
    curves += [Curve(limit.name, [0, run.days[-1]], limit.values, limit.colour, dashed=True) for limit in limits]
    return Curves(f"Simulated stock of {item}", "Days", "Units", curves, Style.ROUGH, Style.ROUGH, with_points=False)
