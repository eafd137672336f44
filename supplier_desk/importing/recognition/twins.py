"""Bidders who each have several prices for an item, such as one for each year or round. The user says which count."""

import re
from collections import Counter

from supplier_desk.importing.layout import IGNORED, LINE_TOTAL, Answer, Layout, Role
from supplier_desk.importing.recognition.bidder_names import Named, is_price
from supplier_desk.importing.recognition.header import Header
from supplier_desk.languages import any_of, finder, unaccented

_MOST_ANSWERS = 5


def under_one_name(found: list[Named]) -> list[Named]:
    """ "Birch" and "Birch (revised)" are one bidder with two prices, as are "Birch 2026" and "Birch 2027"."""
    version = re.compile(rf"(.+?)[ (–-]+((?:{any_of('terms', 'revision')})(?: ?\d)?|20\d\d)\)?", re.I)
    parts = {one.name: own.groups() if (own := version.fullmatch(one.name)) else (one.name, "") for one in found}
    counts = Counter(name for name, _ in parts.values())
    merged = []
    for one in found:
        name, kind = parts[one.name]
        is_a_version = kind and counts[name] > 1 and (not one.heading or is_price(one.heading))
        merged.append(Named(one.position, name, f"{one.heading} {kind}".strip(), True) if is_a_version else one)
    return merged


def asking_which_prices(header: Header, matrix: Layout) -> Layout:
    """Under one and the same heading, both stay and are reported."""
    counts = Counter(matrix.roles[at] for at in matrix.positions("price"))
    rivals = [at for at in matrix.positions("price") if counts[matrix.roles[at]] > 1 and matrix.roles[at].supplier]
    kinds = {at: _kind(matrix, at) for at in rivals}
    if not rivals or len({(matrix.roles[at], kind) for at, kind in kinds.items()}) < len(rivals):
        return matrix
    labels = sorted(dict.fromkeys(kinds.values()), key=lambda kind: _order(header, matrix, kinds, kind))
    bidders = {matrix.roles[at].supplier for at in rivals}
    # A total goes with one of the prices, and would contradict the others.
    unused = dict.fromkeys((at for at in matrix.positions(LINE_TOTAL) if matrix.roles[at].supplier in bidders), IGNORED)
    answers = [
        Answer(label or "The plain price", unused | _with_only(matrix, kinds, [label, *labels]))
        for label in labels[:_MOST_ANSWERS]
    ]
    first = next(at for at in rivals if kinds[at] == labels[0])
    question = f"{matrix.roles[first].supplier} has several prices for each item. Which of them count?"
    return matrix.asking(question, first, *answers)


def _kind(matrix: Layout, position: int) -> str:
    return matrix.heading_under(matrix.roles[position].supplier, position)


def _order(header: Header, matrix: Layout, kinds: dict[int, str], kind: str) -> tuple[int, int]:
    """The last round first, or a price with no note, or the currency that the others use. Else the fullest columns."""
    positions = [at for at, own in kinds.items() if own == kind]
    if finder("terms", "revision").search(re.sub(r"(?=\d)", " ", unaccented(kind))):
        return 0, -positions[0]
    if not kind:
        return 0, 0
    currencies = {matrix.heading(at).currency for at in matrix.positions("price") if at not in kinds} - {""}
    if matrix.heading(positions[0]).currency in currencies:
        return 0, 0
    return 1, -sum(bool(price) for at in positions for price in header.figures(at))


def _with_only(matrix: Layout, kinds: dict[int, str], wanted: list[str]) -> dict[int, Role]:
    """Each bidder keeps the first of the wanted kinds that it has."""
    kept: dict[Role, int] = {}
    for position in sorted(kinds, key=lambda at: wanted.index(kinds[at])):
        kept.setdefault(matrix.roles[position], position)
    return {at: matrix.roles[at] if at in kept.values() else IGNORED for at in kinds}
