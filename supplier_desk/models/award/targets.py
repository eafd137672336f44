"""The three rate targets, and how each award model treats them."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import spelling
from supplier_desk.tables.problems import Problem, error
from supplier_desk.tables.schema import OFFERS


class Target(NamedTuple):
    column: str
    rate: str
    noun: str
    goal: str
    weight: str
    spread: str | None
    confidence: str | None

    def confidence_for(self, data: Dataset, item: str) -> float:
        return data.items[item].number(self.confidence or "", data.number("confidence"))


TARGETS = (
    Target("max_defect_rate", "defect_rate", "defect rate", "quality", "defect_weight",
           "defect_sd", "quality_confidence"),
    Target("max_late_rate", "late_rate", "late rate", "delivery", "late_weight", "late_sd", "delivery_confidence"),
    Target("max_early_rate", "early_rate", "early rate", "delivery", "early_weight", None, None),
)  # fmt: skip


class Treatment(Enum):
    HARD = "hard"
    WEIGHTED = "weighted"
    RANKED = "ranked"
    VOLUME = "volume"
    SUMMED = "summed"

    @property
    def is_uncertain(self) -> bool:
        return self in (Treatment.VOLUME, Treatment.SUMMED)


def targets_set(data: Dataset) -> Iterator[tuple[str, str, Target, float]]:
    """(item, period, target, its value) for every target that is filled in."""
    filled = data.project["items"].filled_columns() | data.project["demand"].filled_columns()
    targets = [target for target in TARGETS if target.column in filled]
    if not targets:
        return
    for item in data.demanded_items:
        for period in data.periods:
            for target in targets:
                if item and (value := data.item_figure(item, period, target.column)) is not None:
                    yield item, period, target, value


def missing_figures(data: Dataset, with_spreads: bool) -> Iterator[Problem]:
    reported = set()
    for item, period, target, _ in targets_set(data):
        for column in (target.rate, target.spread if with_spreads else None):
            for key, offer in data.offers(item, period).items():
                if not column or not key.supplier or column in offer.cells or (offer.row, column) in reported:
                    continue
                if data.offer_figure(offer, column) is None:
                    reported.add((offer.row, column))
                    message = (
                        f"{offer.text('supplier')}'s offer for {offer.text('item')} has no "
                        f"{OFFERS.by_name[column].label.lower()} ({column}), which the item's target needs. "
                        "Fill it in here or in Suppliers; a blank is not taken as 0."
                    )
                    yield error(message, offer.place(column))


def treatment_of(data: Dataset) -> Treatment:
    """Under the project's own model."""
    choice = {"goals": "goal_mode", "risk": "risk_basis"}.get(spelling(data.text("model")))
    return Treatment(data.text(choice)) if choice else Treatment.HARD


def confidence_in_items(data: Dataset) -> str:
    """What the plan will use where Items gives a confidence of its own; '' if it gives none."""
    own: dict[str, set[float]] = {}
    is_setting_used = False
    for item, _, target, _ in targets_set(data):
        if target.confidence and (confidence := data.items[item].get(target.confidence)) is not None:
            own.setdefault(target.goal, set()).add(confidence)
        elif target.confidence:
            is_setting_used = True
    if not own:
        return ""
    shares = (
        f"{wording.listed(map(wording.percent, sorted(values)), 4, 'or')} for {goal}" for goal, values in own.items()
    )
    rest = "This one holds for the other targets." if is_setting_used else "This one is not used."
    return f"The plan will use the confidence in Items: {wording.listed(shares)}. {rest}"
