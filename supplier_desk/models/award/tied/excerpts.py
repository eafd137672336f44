"""The full model, solved for a few stocks while the purchases of all others stand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from supplier_desk.models.award.limits import Limit
from supplier_desk.models.award.parts import Part
from supplier_desk.models.award.program import Program, Surroundings
from supplier_desk.models.award.quotes import Quantities, Quote, Rates
from supplier_desk.models.award.tied.stocks import Stock
from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.monitor import Deadline
from supplier_desk.solving.search import Search

_FINE_GAP = 2e-5
_ROUGH_GAP = 2e-4


class Found(NamedTuple):
    bought: dict[Quote, float]
    """For the stocks that were free."""
    aims: dict[str, float]
    """All but what the standing purchases add by themselves."""
    is_proven: bool


def solve_excerpt(
    part: Part,
    free: Mapping[Stock, Sequence[Quote]],
    ties: Sequence[Limit],
    standing: Quantities,
    deadline: Deadline,
    start: Quantities | None = None,
) -> Found | None:
    return _solved(_excerpt(part, free, ties, standing), Surroundings(standing), deadline, start, _FINE_GAP)


def solve_alone(part: Part, stock: Stock, charges: Mapping[Quote, Rates], deadline: Deadline) -> Found | None:
    """One stock, from the quotes that have charges. Those stand for all that ties it to others."""
    tender, lots = _excerpt(part, {stock: list(charges)}, (), {})
    return _solved(Part(replace(tender, terms={}), lots), Surroundings(charges=charges), deadline, None, _ROUGH_GAP)


def _excerpt(part: Part, free: Mapping[Stock, Sequence[Quote]], ties: Sequence[Limit], standing: Quantities) -> Part:
    quotes = [quote for own in free.values() for quote in own]
    present = [*quotes, *standing]
    limits = [*(_among(tie, present) for tie in ties), *(limit for stock in free for limit in stock.limits)]
    usable = set(quotes)
    return Part(
        replace(
            part.tender,
            quotes=quotes,
            needs={slot: need for stock in free for slot, need in stock.needs.items()},
            limits=[limit for limit in limits if not limit.only_with or limit.only_with in usable],
        ),
        part.lots,
    )


def _among(limit: Limit, quotes: Iterable[Quote]) -> Limit:
    weights = {quote: limit.weights[quote] for quote in quotes if quote in limit.weights}
    # With none of its quotes in use, a share of spend is 0 whatever the divisor.
    is_met = not weights and not limit.is_minimum and limit.value >= 0
    divisor = {quote: limit.divisor[quote] for quote in quotes if quote in limit.divisor} if limit.divisor else {}
    return replace(limit, weights=weights, divisor={} if is_met else divisor)


def _solved(part: Part, around: Surroundings, deadline: Deadline, start: Quantities | None, gap: float) -> Found | None:
    if not deadline.left:
        return None
    program = Program(part, around)
    search = Search(program.matrix, [(gap if aim == part.tender.main_aim else 0.0) for aim in program.aims])
    try:
        if start:
            search.start_from(program.choices_for(start), deadline)
        search.run(deadline)
    except SolverError:  # other excerpts, and the proof, do not depend on this one
        return None
    if search.best is None:
        return None
    aims = {aim: search.value(search.best, at) for at, aim in enumerate(program.aims)}
    return Found(program.quantities(search.best), aims, search.finished)
