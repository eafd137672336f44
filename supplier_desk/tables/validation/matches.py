"""Suppliers' lines and rows of Items that lead to nothing in Demand."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from supplier_desk import wording
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.matches import Certainty, Match, line_names
from supplier_desk.tables.problems import Problem, error, notice, warning
from supplier_desk.tables.records import Record

MATCH_ADVICE = "Confirm them under Match lines, or in the table Matches."


def match_problems(data: Dataset) -> Iterator[Problem]:
    yield from _rows_of_matches(data)
    by_supplier = defaultdict(list)
    for match in data.matches:
        by_supplier[match.offer.key("supplier")].append(match)
    for matches in by_supplier.values():
        yield from _proposals(matches)
    yield from _unneeded(data)


def _line(offer: Record) -> str:
    return " ".join(line_names(offer).values())


def _proposals(matches: list[Match]) -> Iterator[Problem]:
    supplier = matches[0].offer.text("supplier")
    for certainty, report, how in ((Certainty.SURE, notice, "surely"), (Certainty.LIKELY, warning, "but not surely")):
        if own := [match for match in matches if match.item and match.certainty is certainty]:
            pairs = wording.listed((f'"{_line(match.offer)}" as {match.item}' for match in own), 3)
            message = (
                f"{wording.counted(len(own), 'line')} of {supplier} matched by wording, {how}: {pairs}. {MATCH_ADVICE}"
            )
            yield report(message, own[0].offer.place("item"))
    if own := [match for match in matches if match.is_open and match.candidates]:
        pairs = wording.listed((f'"{_line(match.offer)}" may be {match.candidates[0]}' for match in own), 3)
        message = (
            f"Not in Demand, and not used until matched: {wording.counted(len(own), 'line')} of {supplier}. "
            f"{pairs}. {MATCH_ADVICE}"
        )
        yield warning(message, own[0].offer.place("item"))


def _rows_of_matches(data: Dataset) -> Iterator[Problem]:
    own = {record.key("item") for table in ("demand", "items") for record in data.records(table)}
    for record in data.records("matches"):
        if not record.cells.keys() & {"supplier_item", "supplier_description"}:
            message = "This match names no line. Give the supplier's number or its description."
            yield error(message, record.place("supplier_item"))
        elif own and record.key("item") not in ("", *own):
            message = f'Item "{record.text("item")}" is in neither Demand nor Items, so this match is not used.'
            yield warning(message, record.place("item"))


def _unneeded(data: Dataset) -> Iterator[Problem]:
    names = [data.item_name(item) for item in data.demanded_items if item]
    answered = (match for match in data.matches if match.candidates or not match.is_open)
    reported = {"", *data.demanded_items, *(match.offer.key("item") for match in answered)}
    for table, what in (("offers", "its offers are"), ("items", "this row is")):
        for item, record in data.firsts(table, "item").items():
            if names and item not in reported:
                reported.add(item)
                hint = wording.suggestion(record.text("item"), names) or " Add it to Demand if it is needed."
                message = f'Item "{record.text("item")}" is not in Demand, so {what} not used.{hint}'
                yield warning(message, record.place("item"))


def unused_quotes(data: Dataset) -> list[str]:
    """Why a plan is provisional: lines that could yet change it, as nobody has said what they are."""
    waiting = Counter(match.offer.key("supplier") for match in data.matches if match.is_open)
    if not waiting:
        return []
    needed = set(data.demanded_items)
    quoted = Counter(offer.key("supplier") for offer in data.records("offers") if offer.key("item") in needed)
    likely = Counter(match.offer.key("supplier") for match in data.matches if match.is_open and match.candidates)
    reasons = []
    for supplier in sorted(waiting):
        name = data.supplier_name(supplier)
        if not quoted[supplier]:
            reasons.append(f"The quote of {name} is not used, as none of its lines is matched to an item.")
        elif likely[supplier] and quoted[supplier] < len(needed):
            reasons.append(f"Not matched to an item yet: {wording.counted(likely[supplier], 'line')} of {name}.")
    return reasons
