"""The offers that may not win, and why."""

from collections.abc import Iterator
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.records import Record


class LeftOut(NamedTuple):
    offer: Record
    column: str
    reason: str


def left_out_offers(data: Dataset) -> list[LeftOut]:
    """In the order of their rows."""
    return sorted([*_switched_off_or_ended(data), *_too_slow(data)], key=lambda out: out.offer.row or 0)


def _switched_off_or_ended(data: Dataset) -> Iterator[LeftOut]:
    if len(data.standing_offers) == len(data.as_written("offers")):
        return
    standing = {offer.row for offer in data.standing_offers}
    for offer in data.records("offers"):
        if offer.row in standing:
            continue
        if offer.cells.get("active") is False:
            yield LeftOut(offer, "active", "It is switched off")
        elif reason := data.why_barred(offer):
            yield LeftOut(offer, "supplier", reason)
        else:
            last, award = data.offer_cell(offer, "valid_until"), data.text("award_date")
            yield LeftOut(offer, "valid_until", f"It ended on {last}, before the award on {award}")


def _too_slow(data: Dataset) -> Iterator[LeftOut]:
    if not any("max_lead_time" in data.project[table].filled_columns() for table in ("items", "demand")):
        return
    for item in filter(None, data.demanded_items):
        found = {}
        for period, name in data.period_names.items():
            record = data.item_record(item, period, "max_lead_time")
            when = f" in period {name}" if name and record.table == "demand" else ""
            for key, offer in data.offers_at_any_speed(item, period).items():
                if key not in data.offers(item, period):
                    days = wording.counted(data.offer_figure(offer, "lead_time") or 0, "day")
                    reason = f"It takes {days}, and the limit{when} is {wording.number(record.number('max_lead_time'))}"
                    found[offer.row, reason] = LeftOut(offer, "lead_time", reason)
        yield from found.values()
