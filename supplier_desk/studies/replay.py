"""The fixed plan under thousands of seeded draws of defects, lateness and short deliveries."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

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
_NO_RATES = (
    "The replay needs defect, late or shortfall rates for the awarded offers. Enter them in Offers or Suppliers."
)
_OUTCOMES = {"defect_rate": "Defective units", "late_rate": "Late units", "shortfall_rate": "Units that fail to arrive"}


def _drawn(data: Dataset, offer: Record, column: str, rng: np.random.Generator) -> Vector:
    mean = data.offer_figure(offer, column) or 0.0
    if column == "shortfall_rate":
        return rng.uniform(0, mean, DRAWS)
    return rng.normal(mean, data.offer_figure(offer, column.replace("_rate", "_sd")) or 0.0, DRAWS)


_Slots = dict[tuple[str, str], list[tuple[Record, float]]]
"""By item and period, the awarded offers with their quantities."""


class _Draws(NamedTuple):
    totals: dict[str, Vector]
    """By rate, the units that it costs in each draw."""
    targets: list[tuple[float, list[Value]]]
    """The chance of missing each, and what it is."""
    any_miss: NDArray[np.bool_]


def replay(base_case: BaseCase) -> Iterator[Findings]:
    data = base_case.data
    slots: _Slots = defaultdict(list)
    for line in base_case.plan.lines:
        period = period_key(line.period or "")
        slots[line.key.item, period].append((data.offer(line.key, period), line.quantity))
    offers = [offer for own in slots.values() for offer, _ in own]
    lacking = {column: sum(data.offer_figure(offer, column) is None for offer in offers) for column in _OUTCOMES}
    lacking = {column: count for column, count in lacking.items() if count < len(offers)}
    if not lacking:
        raise BadInput([error(_NO_RATES)])
    totals, targets, any_miss = _draw(data, slots, list(lacking))
    exhibits: list[Exhibit] = [
        _histogram(_OUTCOMES[column], total) for column, total in totals.items() if np.ptp(total) > SOLVER_SLACK
    ]
    exhibits.append(_spread(totals, lacking))
    summary = " ".join(
        f"{_OUTCOMES[column]}: typically {wording.number(float(np.median(total)), 0)}, "
        f"and {wording.number(float(np.percentile(total, 95)), 0)} or more one time in twenty."
        for column, total in totals.items()
    )
    if targets:
        exhibits.append(_chances(targets))
        summary += f" At least one target is missed in {wording.percent(float(any_miss.mean()), 1)} of the draws."
    yield Findings(REPLAY, summary, exhibits)


def _draw(data: Dataset, slots: _Slots, columns: list[str]) -> _Draws:
    rng, is_summed = np.random.default_rng(1), treatment_of(data) is Treatment.SUMMED
    totals, targets, any_miss = {column: np.zeros(DRAWS) for column in columns}, [], np.zeros(DRAWS, dtype=bool)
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
                targets.append((float(is_missed.mean()), row))
    return _Draws(totals, targets, any_miss)


def _spread(totals: dict[str, Vector], lacking: dict[str, int]) -> Listing:
    rows: list[list[Value]] = [
        [_OUTCOMES[column], *np.percentile(total, [5, 50, 95]).tolist(), float(total.max())]
        for column, total in totals.items()
    ]
    note = (
        f"{wording.number(DRAWS)} draws. "
        "Defect and late rates are normal and independent for each order line; a shortfall lies evenly "
        "between none and the offer's shortfall rate."
    )
    for column, count in lacking.items():
        if count:
            note += f" {wording.number(count)} lines have no {column.replace('_', ' ')} and are left out of it."
    spread = (Field(text, Style.ROUGH) for text in ("Best 5%", "Typical", "Worst 5%", "Worst draw"))
    return Listing("Spread of outcomes", [Field("Outcome"), *spread], rows, note)


def _chances(targets: list[tuple[float, list[Value]]]) -> Listing:
    fields = [
        *map(Field, ("Item", "Period", "Target for")),
        *(Field(text, Style.PERCENT) for text in ("Target", "Chance of a miss")),
    ]
    ranked = [[*row, chance] for chance, row in sorted(targets, key=lambda entry: -entry[0])]
    return Listing("Chance of missing each target", fields, ranked).without_empty_fields()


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
