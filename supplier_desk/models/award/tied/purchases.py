"""Cheap ways to cover one stock at given rates, found without a solver. They need not include the cheapest."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import inf
from typing import NamedTuple

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.quotes import Quote, Rates
from supplier_desk.models.award.tied.stocks import Stock
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

_KEPT = 6
"""How many ways are followed from one period to the next."""
_MOST_ORDERS = 6
_LEADS = 3


class _Option(NamedTuple):
    start: float
    each: float
    least: float
    most: float
    quote: Quote


class _Way(NamedTuple):
    cost: float
    units: float
    orders: tuple[tuple[_Option, float], ...]

    def ordering(self, option: _Option, units: float) -> "_Way":
        return _Way(self.cost + option.start + option.each * units, self.units + units, (*self.orders, (option, units)))


def cheap_purchases(stock: Stock, rates: Mapping[Quote, Rates]) -> Iterator[dict[Quote, float]]:
    """From the quotes that have rates, the cheapest first."""
    options: dict[int, list[_Option]] = {}
    for quote, rate in rates.items():
        options.setdefault(quote.period, []).extend(
            _Option(rate.of(lot.tier, 0), rate.each(lot.tier), lot.least, lot.useful, quote)
            for lot in stock.lots[quote]
        )
    periods = sorted({*options, *(period for _, period in stock.needs)})
    needs = {period: need.quantity for (_, period), need in stock.needs.items()}
    totals = list(accumulate(needs.get(period, 0.0) for period in periods))
    lowest = [min((option.each for option in options.get(period, ())), default=inf) for period in periods]
    counts = (limit.value for limit in stock.limits if limit.caps_suppliers)
    most_orders, ways = int(min([_MOST_ORDERS, *counts])), [_Way(0.0, 0.0, ())]
    fewest, caps = _fewest_suppliers(stock), [limit for limit in stock.limits if _is_cap(limit)]

    def is_within_caps(way: _Way) -> bool:
        return all(
            sum(cap.terms.get(o.quote, 0) * units for o, units in way.orders) <= cap.allowance + ROUNDING
            for cap in caps
        )

    for at, period in enumerate(periods):
        own, is_last = options.get(period, []), at == len(periods) - 1
        found: list[_Way] = []
        for way in ways:
            found += _onward(way, own, totals[at:], fewest.get(period, 1), not all(p in options for p in periods[at:]))
        found = [way for way in found if is_within_caps(way)]
        if (is_last and fewest.get(period, 1) < 2) or not found:
            for way in ways[:2]:
                if way.units < totals[at] - ROUNDING:
                    _split(way, own, totals[at], most_orders, found)
        if is_last:
            ways = sorted(found, key=lambda way: way.cost)
        else:
            ways = _most_promising(found, totals[at:], list(accumulate(lowest, min))[at + 1 :])
    for way in ways:
        yield _trimmed(way, periods, totals) if fewest else {option.quote: units for option, units in way.orders}


def _trimmed(way: _Way, periods: Sequence[int], totals: Sequence[float]) -> dict[Quote, float]:
    """Orders that later periods must have can leave part of an earlier one with nothing to do."""
    bought = {option.quote: units for option, units in way.orders}
    for option, units in sorted(way.orders, key=lambda order: -order[0].each):
        later = (
            (period, total) for period, total in zip(periods, totals, strict=True) if period >= option.quote.period
        )
        spare = min(sum(x for quote, x in bought.items() if quote.period <= period) - total for period, total in later)
        bought[option.quote] = max(option.least, units - option.quote.round_down(max(0.0, spare)))
    return bought


def _fewest_suppliers(stock: Stock) -> dict[int, int]:
    """By period, where a limit is about one period alone."""
    fewest: dict[int, int] = {}
    for limit in stock.limits:
        periods = {quote.period for quote in limit.weights}
        if limit.asks_for_suppliers and len(periods) == 1:
            (period,) = periods
            fewest[period] = max(fewest.get(period, 1), round(limit.value))
    return fewest


def _is_cap(limit: Limit) -> bool:
    """One that the lots do not hold already, and that no further order can mend."""
    is_firm = limit.adds_units and not (limit.miss or limit.divisor or limit.is_minimum)
    return is_firm and len(limit.weights) > 1 and min(limit.weights.values()) >= 0


def _onward(
    way: _Way, options: Sequence[_Option], totals: Sequence[float], fewest: int, is_last_chance: bool
) -> Iterator[_Way]:
    """The way with a period's need covered. Where several suppliers are wanted, all but one get their least."""
    if fewest > 1:
        lowest = min((option.each for option in options), default=0.0)
        for option in sorted(options, key=lambda o: o.start + (o.each - lowest) * o.least)[:_LEADS]:
            others, started = (
                [o for o in options if o.quote.supplier != option.quote.supplier],
                way.ordering(option, option.least),
            )
            yield from (
                _onward(started, others, totals, fewest - 1, False)
                if fewest > 2
                else _closed(started, others, [max(t, started.units + SOLVER_SLACK) for t in totals])
            )
        return
    if way.units >= totals[0] - ROUNDING:
        yield way
    if way.units < totals[0] - ROUNDING or is_last_chance:
        yield from _closed(way, options, totals)


def _closed(way: _Way, options: Sequence[_Option], totals: Sequence[float]) -> Iterator[_Way]:
    """With one more order, which covers the first total or a later one."""
    for option in options:
        previous = 0.0
        for total in totals[:_MOST_ORDERS]:
            units = min(option.most, max(option.least, option.quote.round_up(total - way.units)))
            if units > previous and way.units + units >= totals[0] - ROUNDING and total > way.units:
                previous = units
                yield way.ordering(option, units)


def _split(way: _Way, options: Sequence[_Option], total: float, most_orders: int, found: list[_Way]) -> None:
    """Add ways in which one order covers a part, and others the rest."""
    left = total - way.units
    if most_orders < 2 or not options:
        return
    to_beat = min((other.cost for other in found), default=inf)
    leads = [
        (option.each + option.start / units, option, units)
        for option in options
        if (units := min(option.most, option.quote.round_down(left))) >= option.least and units < left - ROUNDING
    ]
    for _, option, units in sorted(leads, key=lambda lead: lead[0])[: _LEADS if most_orders < 4 else 2]:
        started, others = way.ordering(option, units), [other for other in options if other.quote is not option.quote]
        if others and started.cost + (left - units) * min(other.each for other in others) < to_beat:
            for closed in _closed(started, others, [total]):
                # The last order may have had to be larger than the rest, and the first can give way.
                fewer = max(option.least, units - option.quote.round_down(closed.units - total))
                found.append(way.ordering(option, fewer).ordering(*closed.orders[-1]))
            _split(started, others, total, most_orders - 1, found)


def _most_promising(ways: Sequence[_Way], totals: Sequence[float], prices: Sequence[float]) -> list[_Way]:
    """The cheapest for each stock level and last order, rated with what is still to be bought."""
    cheapest = {
        (way.units, way.orders[-1][0].quote if way.orders else None): way
        for way in sorted(ways, key=lambda way: -way.cost)
    }
    steps = [step for step in zip(totals, totals[1:], prices, strict=False) if step[2] < inf]

    def rating(way: _Way) -> float:
        return way.cost + sum(price * (end - max(start, way.units)) for start, end, price in steps if end > way.units)

    return sorted(cheapest.values(), key=rating)[:_KEPT]
