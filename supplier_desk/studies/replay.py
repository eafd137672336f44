"""The fixed plan under thousands of seeded draws of defects, lateness and short deliveries."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from supplier_desk import wording
from supplier_desk.exhibits import NEUTRAL, Chart, Exhibit, Field, Listing, Series, Style, Value
from supplier_desk.models.award.targets import TARGETS, Treatment, treatment_of
from supplier_desk.studies.base_case import BaseCase, Findings
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.periods import period_key
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.records import Record
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

Vector = NDArray[np.float64]

REPLAY = "The plan under chance"
DRAWS = 5000
_OUTCOMES = {"defect_rate": "Defective units", "late_rate": "Late units", "shortfall_rate": "Units that fail to arrive"}


def _drawn(data: Dataset, offer: Record, column: str, rng: np.random.Generator) -> Vector:
    mean = data.offer_figure(offer, column) or 0.0
    if column == "shortfall_rate":
        return rng.uniform(0, mean, DRAWS)
    return rng.normal(mean, data.offer_figure(offer, column.replace("_rate", "_sd")) or 0.0, DRAWS)


def replay(base_case: BaseCase) -> Iterator[Findings]:
    data, plan, rng = base_case.data, base_case.plan, np.random.default_rng(1)
    slots: dict[tuple[str, str], list[tuple[Record, float]]] = defaultdict(list)
    for line in plan.lines:
        period = period_key(line.period or "")
        slots[line.key.item, period].append((data.offer(line.key, period), line.quantity))
    offers = [offer for own in slots.values() for offer, _ in own]
    lacking = {column: sum(data.offer_figure(offer, column) is None for offer in offers) for column in _OUTCOMES}
    totals = {column: np.zeros(DRAWS) for column in _OUTCOMES if lacking[column] < len(offers)}
    if not totals:
        raise BadInput(
            [
                error(
                    "The replay needs defect, late or shortfall rates for the awarded offers. "
                    "Enter them in Offers or Suppliers."
                )
            ]
        )
    is_summed, misses, any_miss = treatment_of(data) is Treatment.SUMMED, [], np.zeros(DRAWS, dtype=bool)
    for (item, period), own in slots.items():
        units = np.array([quantity for _, quantity in own])
        for column, total in totals.items():
            rates = np.array([_drawn(data, offer, column, rng) for offer, _ in own])
            total += np.clip(units @ rates, 0, units.sum())
            target = next((target for target in TARGETS if target.rate == column), None)
            if target and (most := data.item_figure(item, period, target.column)) is not None:
                is_missed = (rates.sum(axis=0) if is_summed else units @ rates / units.sum()) > most + ROUNDING
                any_miss |= is_missed
                row: list[Value] = [data.item_name(item), data.period_names.get(period), target.noun.capitalize(), most]
                misses.append((float(is_missed.mean()), row))
    rows: list[list[Value]] = [
        [_OUTCOMES[c], *np.percentile(total, [5, 50, 95]).tolist(), float(total.max())] for c, total in totals.items()
    ]
    note = (
        f"{wording.number(DRAWS)} draws. "
        "Defect and late rates are normal and independent for each order line; a shortfall lies evenly "
        "between none and the offer's shortfall rate."
    )
    note += "".join(
        f" {wording.number(count)} lines have no {c.replace('_', ' ')} and are left out of it."
        for c, count in lacking.items()
        if count and c in totals
    )
    spread = (Field(text, Style.ROUGH) for text in ("Best 5%", "Typical", "Worst 5%", "Worst draw"))
    exhibits: list[Exhibit] = [
        *(_histogram(_OUTCOMES[c], total) for c, total in totals.items() if np.ptp(total) > SOLVER_SLACK)
    ]
    exhibits.append(Listing("Spread of outcomes", [Field("Outcome"), *spread], rows, note))
    summary = " ".join(
        f"{_OUTCOMES[column]}: typically {wording.number(float(np.median(total)), 0)}, "
        f"and {wording.number(float(np.percentile(total, 95)), 0)} or more one time in twenty."
        for column, total in totals.items()
    )
    if misses:
        fields = [
            *map(Field, ("Item", "Period", "Target for")),
            *(Field(t, Style.PERCENT) for t in ("Target", "Chance of a miss")),
        ]
        ranked = [[*row, chance] for chance, row in sorted(misses, key=lambda entry: -entry[0])]
        exhibits.append(Listing("Chance of missing each target", fields, ranked).without_empty_fields())
        summary += f" At least one target is missed in {wording.percent(float(any_miss.mean()), 1)} of the draws."
    yield Findings(REPLAY, summary, exhibits)


def _histogram(name: str, totals: Vector) -> Chart:
    counts, edges = np.histogram(totals, 15)
    names = [wording.number(middle, 0 if np.ptp(edges) > 30 else 2) for middle in (edges[1:] + edges[:-1]) / 2]
    return Chart(
        f"{name} over all draws",
        "Share of the draws",
        names,
        [Series("Draws", (counts / DRAWS).tolist(), NEUTRAL)],
        Style.PERCENT,
        False,
    )
