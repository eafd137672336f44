"""For each of a supplier's lines, the likeliest items, and whether the first is sure."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from supplier_desk.matching.evidence import Corpus, Evidence
from supplier_desk.matching.texts import read_text

MOST_CANDIDATES = 3
_WEIGHTS = Evidence(
    likeness=4.5,
    item_covered=5.0,
    line_covered=1.5,
    shares_code=5.0,
    codes_alike=2.0,
    codes_differ=-1.3,
    numbers_differ=-1.5,
    words_differ=-0.2,
    variant_differs=-0.3,
)
"""A score is the log-odds that a line is an item, plus 7. docs/quotes.md says where the weights come from."""
_LEAST_SHOWN, _LEAST_LIKELY, _LEAST_SURE = 0.5, 3.5, 6.5
_SURE_LEAD = 1.5
"""By how much a sure match beats the line's next item, and the item's next line."""
_ALIKE, _CLOSE, _VERY_CLOSE, _NEARLY_THE_SAME = 0.5, 0.55, 0.8, 0.85


class Proposal(NamedTuple):
    candidates: tuple[int, ...] = ()
    """Items by their number, the best first."""
    is_likely: bool = False
    is_sure: bool = False


class _Pair(NamedTuple):
    score: float
    line: int
    item: int
    evidence: Evidence


@lru_cache(maxsize=4)
def _pairs(lines: tuple[str, ...], items: tuple[str, ...]) -> list[list[_Pair]]:
    """Kept, as the tables are read again after every edit, and few edits change a description."""
    from supplier_desk.matching.similarity import nearest  # NumPy and SciPy are slow to load

    line_texts, item_texts = ([read_text(text) for text in texts] for texts in (lines, items))
    corpus = Corpus(line_texts, item_texts)

    def pair(line: int, item: int, likeness: float) -> _Pair:
        evidence = corpus.weigh(line_texts[line], item_texts[item], likeness)
        return _Pair(round(sum(map(mul, _WEIGHTS, evidence)), 9), line, item, evidence)

    return [
        sorted((pair(line, item, likeness) for item, likeness in near), reverse=True)
        for line, near in enumerate(nearest(line_texts, item_texts))
    ]


def propose(
    lines: Sequence[tuple[str, str]], items: Sequence[str], taken: Collection[tuple[str, int]], settled: Collection[int]
) -> list[Proposal]:
    """Lines are (supplier, text). A supplier has a line for its `taken` items already; `settled` lines claim none."""
    if not lines or not items:
        return [Proposal()] * len(lines)
    pairs = _pairs(tuple(text for _, text in lines), tuple(items))
    claims: dict[tuple[str, int], list[_Pair]] = defaultdict(list)
    for pair in sorted((pair for own in pairs for pair in own if pair.line not in settled), reverse=True):
        if pair.score >= _LEAST_LIKELY and (place := (lines[pair.line][0], pair.item)) not in taken:
            claims[place].append(pair)
    chosen = _one_to_one(list(claims.values()), len(lines))

    def proposal(line: int) -> Proposal:
        best = chosen.get(line)
        others = [pair for pair in pairs[line] if pair is not best and pair.score >= _LEAST_SHOWN]
        candidates = tuple(pair.item for pair in ([best, *others] if best else others)[:MOST_CANDIDATES])
        if not best or best.evidence.numbers_differ:
            return Proposal(candidates)
        rival_lines = [pair for pair in claims[lines[line][0], best.item][:2] if pair is not best]
        lead = best.score - max((pair.score for pair in (*others[:1], *rival_lines)), default=0.0)
        return Proposal(candidates, True, _is_sure(best, lead))

    return [proposal(line) for line in range(len(lines))]


def _one_to_one(claims: Sequence[Sequence[_Pair]], line_count: int) -> dict[int, _Pair]:
    """The pairs that together are likeliest, where each list of claims is for one item from one supplier."""
    from supplier_desk.matching.similarity import best_assignment

    # Squared, or one good pair would be given up for two poor ones.
    gains = {(p.line, at): (p.score - _LEAST_LIKELY) ** 2 for at, own in enumerate(claims) for p in own}
    places = best_assignment(gains, line_count, len(claims))
    return {pair.line: pair for at, own in enumerate(claims) for pair in own if places.get(pair.line) == at}


def _is_sure(best: _Pair, lead: float) -> bool:
    evidence = best.evidence
    if best.score < _LEAST_SURE or lead < _SURE_LEAD:
        return False
    less, more = sorted((evidence.item_covered, evidence.line_covered))
    if evidence.shares_code:
        return not evidence.codes_differ or less >= _ALIKE or lead >= 3 * _SURE_LEAD
    if evidence.codes_differ or evidence.variant_differs:
        return False
    # With no code to go by, the less that the two say alike, the further behind the next item must be.
    if evidence.words_differ:
        return less >= _CLOSE and lead >= 2 * _SURE_LEAD
    return more >= _VERY_CLOSE and (less >= _NEARLY_THE_SAME or lead >= 2 * _SURE_LEAD)
