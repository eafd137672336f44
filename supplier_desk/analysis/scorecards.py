"""How each supplier has performed, from the order lines in History. docs/history.md defines the figures."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import fsum, sqrt
from statistics import fmean, stdev
from typing import Any, NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.history import OrderLine, home_rates, order_lines
from supplier_desk.exhibits import Field, Listing, Style
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem, notice, warning
from supplier_desk.tables.project import Place
from supplier_desk.tables.statuses import is_no_order


class Figure(NamedTuple):
    mean: float | None = None
    spread: float | None = None
    lines: int = 0
    """How many order lines it rests on."""


SPREADS = {
    "late_rate": "late_sd",
    "defect_rate": "defect_sd",
    "shortfall_rate": "shortfall_sd",
    "lead_time": "lead_time_sd",
}
_LACKING = {
    "spend": "no line has a value or a price in known money",
    "late_rate": "no line has both a due date and a delivery date",
    "defect_rate": "no delivered line says how much was rejected",
    "shortfall_rate": "no delivered line says how much was ordered and received",
    "lead_time": "no line has both an order date and a delivery date",
}


@dataclass(frozen=True)
class Scorecard:
    supplier: str
    lines: int
    spend: float | None
    currency: str
    figures: Mapping[str, Figure]

    @property
    def blanks(self) -> dict[str, str]:
        """For each figure that cannot be known, why not."""
        reasons = {name: _LACKING[name] for name, figure in self.figures.items() if figure.mean is None}
        return reasons if self.spend is not None else {"spend": _LACKING["spend"], **reasons}

    def to_json(self) -> dict[str, Any]:
        content = {
            "supplier": self.supplier,
            "lines": self.lines,
            "spend": self.spend,
            "currency": self.currency or None,
        }
        for name, figure in self.figures.items():
            content |= {name: figure.mean, SPREADS[name]: figure.spread, f"{name}_lines": figure.lines}
        return {**content, "blanks": self.blanks}


class Performance:
    """Works out the figures for any group of a History's lines."""

    def __init__(self, data: Dataset) -> None:
        self.lines = order_lines(data)
        self._has_deliveries = any(line.delivered for line in self.lines)
        rejected = {line.record.get("rejected") for line in self.lines} - {None}
        # An export that never writes 0 leaves the cell blank when nothing was rejected.
        self._blank_rejected = 0.0 if rejected and 0 not in rejected else None

    def figures(self, lines: Sequence[OrderLine]) -> dict[str, Figure]:
        orders = [line for line in lines if not line.is_return]
        unweighted = 1.0 if all(line.quantity is None for line in orders) else 0.0
        late, defective, short = [], [], []
        for line in orders:
            received = line.record.get("received")
            if line.due and line.delivered:
                late.append((line, float(line.delivered > line.due), line.quantity or unweighted))
            is_open = not received and not line.delivered and (self._has_deliveries or received == 0)
            rejected = line.record.get("rejected")
            rejected = self._blank_rejected if rejected is None and not is_open else rejected
            if rejected is not None and (base := line.quantity if received is None else received):
                defective.append((line, min(1.0, rejected / base), base))
            if received is not None and not is_open and (ordered := line.record.get("quantity")):
                short.append((line, max(0.0, 1 - received / ordered), ordered))
        spans = ((line.delivered - line.ordered).days for line in orders if line.delivered and line.ordered)
        days = [span for span in spans if span >= 0]
        lead_time = Figure(fmean(days), stdev(days) if len(days) > 1 else None, len(days)) if days else Figure()
        return dict(zip(SPREADS, (_rate(late), _rate(defective), _rate(short), lead_time), strict=True))


def _rate(observations: Iterable[tuple[OrderLine, float, float]]) -> Figure:
    """The weighted mean, and how far the rate of one month strays from it. A line without a date is its own month."""
    months: dict[object, list[float]] = defaultdict(lambda: [0.0, 0.0])
    count = 0
    for line, rate, weight in observations:
        if weight > 0:
            day, count = line.delivered or line.day, count + 1
            month = months[(day.year, day.month) if day else count]
            month[0] += rate * weight
            month[1] += weight
    if not count:
        return Figure()
    total = fsum(weight for _, weight in months.values())
    mean = fsum(hit for hit, _ in months.values()) / total
    variance = fsum(weight * (hit / weight - mean) ** 2 for hit, weight in months.values()) / total
    return Figure(mean, sqrt(variance * len(months) / (len(months) - 1)) if len(months) > 1 else None, count)


def scorecards(data: Dataset) -> tuple[list[Scorecard], list[Problem]]:
    """The largest spend first, and what was left out of the figures."""
    performance = Performance(data)
    rates = home_rates(data, performance.lines)
    by_supplier = defaultdict(list)
    for line in performance.lines:
        by_supplier[line.supplier].append(line)
    written = {line.currency for line in performance.lines if rates.get(line.currency) == 1} - {""}
    home = data.home_currency or (written.pop().upper() if len(written) == 1 else "")
    cards, problems = [], _left_out(data, performance.lines)
    for lines in by_supplier.values():
        name, valued = lines[0].record.text("supplier"), [line for line in lines if line.value is not None]
        currencies, currency = {line.currency for line in valued}, home
        spend = fsum((line.value or 0) * rates.get(line.currency, 1) for line in valued) if valued else None
        if unknown := sorted(currencies - rates.keys()):
            spend, currency = (spend, unknown[0].upper()) if len(currencies) == 1 else (None, "")
            outcome = "is not known" if spend is None else f"is in {currency}"
            message = (
                f"{unknown[0].upper()} has no exchange rate, so the spend with {name} {outcome}. Add it to Currencies."
            )
            problems.append(
                warning(message, next(n for n in valued if n.currency == unknown[0]).record.place("currency"))
            )
        cards.append(Scorecard(name, len(lines), spend, currency, performance.figures(lines)))
    return sorted(cards, key=lambda card: (-(card.spend or 0), card.supplier)), problems


def _left_out(data: Dataset, lines: Sequence[OrderLine]) -> list[Problem]:
    problems = []
    cancelled = sum(is_no_order(record.text("status")) for record in data.records("history"))
    repeats = sum("supplier" in record.cells for record in data.records("history")) - cancelled - len(lines)
    if cancelled:
        message = f"Left out as cancelled, deleted or not yet ordered: {wording.counted(cancelled, 'line')}."
        problems.append(notice(message, Place("history")))
    if repeats > 0:
        message = f"Counted with their order lines, as further receipts: {wording.counted(repeats, 'row')}."
        problems.append(notice(message, Place("history")))
    unvalued = [line for line in lines if line.value is None]
    backwards = [line for line in lines if line.ordered and line.delivered and line.delivered < line.ordered]
    for odd, text, column in (
        (unvalued if len(unvalued) < len(lines) else [], "Left out of the spend, having no value or price", "value"),
        (backwards, "Left out of the lead time, being delivered before the order date", "order_date"),
    ):
        if odd:
            problems.append(notice(f"{text}: {wording.counted(len(odd), 'line')}.", odd[0].record.place(column)))
    return problems


def scorecard_listing(cards: Sequence[Scorecard]) -> Listing:
    is_one_currency = len({card.currency for card in cards}) == 1
    fields = [
        Field("Supplier"),
        Field("Lines", Style.NUMBER, True),
        Field("Spend", Style.MONEY, is_one_currency, currency=""),
        Field("Currency"),
    ]
    for name in ("Late", "Defect", "Shortfall"):
        fields += [Field(f"{name} rate", Style.PERCENT), Field(f"{name} spread", Style.PERCENT)]
    fields += [Field("Lead time (days)", Style.NUMBER), Field("Lead time spread", Style.NUMBER)]
    rows = []
    for card in cards:
        figures = [
            round(value, 1) if value and name == "lead_time" else value
            for name, figure in card.figures.items()
            for value in figure[:2]
        ]
        rows.append([card.supplier, card.lines, card.spend, card.currency, *figures])
    note = " ".join(["Rates are weighted by quantity, and their spreads are from month to month.", *_why_blank(cards)])
    return Listing("Supplier scorecards", fields, rows, note).without_empty_fields()


def _why_blank(cards: Sequence[Scorecard]) -> list[str]:
    sentences = []
    for name, reason in _LACKING.items():
        if names := [card.supplier for card in cards if name in card.blanks]:
            whose = "" if len(names) == len(cards) else f" for {wording.listed(names, 3)}"
            sentences.append(f"{name.replace('_', ' ').capitalize()} is blank{whose}, as {reason}.")
    return sentences
