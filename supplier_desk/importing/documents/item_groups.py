"""Items that take several rows: one for each bidder, or for each step in quantity."""

from collections.abc import Sequence
from itertools import pairwise

from supplier_desk.importing.documents.headings import MONEY, NAMES, meaning_of
from supplier_desk.importing.documents.page import amount_in
from supplier_desk.importing.meanings.headings import break_start
from supplier_desk.importing.meanings.vocabulary import is_a_total
from supplier_desk.importing.recognition.arithmetic import is_close
from supplier_desk.importing.recognition.cell_figures import figure


def spread_items(headings: Sequence[str], rows: Sequence[list[str]], mark: str) -> set[int]:
    """Write each item's words, wherever they stand among its rows, into all of them. Returns the rows of sums."""
    meanings = list(map(meaning_of, headings))
    by_bidder = "supplier" in meanings[1:]
    starts = _starts_by_bidder(meanings, rows, mark) if by_bidder else _starts_by_step(meanings, rows)
    if not starts or 2 * len(starts) > len(rows) + by_bidder:
        return set()
    spans = list(pairwise([*starts, len(rows)]))
    groups = [rows[start:stop] for start, stop in spans]
    own = (*MONEY, "supplier") if by_bidder else (*MONEY, "quantity")
    for at in (at for at, meaning in enumerate(meanings) if meaning not in own):
        is_chosen = meanings[at] in ("quantity", "unit")
        if is_chosen or meanings[at] in NAMES or not all(row[at] for row in rows):
            for group in groups:
                _share(group, at, is_chosen)
    names = [at for at, meaning in enumerate(meanings) if meaning in (*NAMES, "line")]
    sums = [span for span in spans if names and _is_of_sums([rows[span[0]][at] for at in names])]
    return {row for span in sums for row in range(*span)} if by_bidder and len(sums) < len(spans) else set()


def _is_of_sums(names: Sequence[str]) -> bool:
    """An item has a name, and if that says "total", a number too."""
    return all(map(is_a_total, filter(None, names)))


def _share(group: Sequence[list[str]], position: int, is_chosen: bool) -> None:
    texts = list(dict.fromkeys(row[position] for row in group if row[position]))
    text = max(texts, key=len, default="") if is_chosen else " ".join(texts)
    for row in group:
        row[position] = text


def _starts_by_bidder(meanings: Sequence[str], rows: Sequence[list[str]], mark: str) -> list[int]:
    """An item starts where a bidder comes again, and where its number stands or the quantity changes."""
    bidder, starts, seen = meanings.index("supplier"), list[int](), set[str]()
    counts = [_implied_quantity(meanings, row, mark) for row in rows]
    is_numbered_at_the_top = bool(rows and rows[0][0])
    for at, row in enumerate(rows):
        is_other_need = at > 0 and counts[at] and counts[at - 1] and not is_close(counts[at], counts[at - 1])
        if not at or row[bidder] in seen or (row[0] if is_numbered_at_the_top else is_other_need):
            starts.append(at)
            seen.clear()
        seen |= {row[bidder]} - {""}
    return starts


def _implied_quantity(meanings: Sequence[str], row: Sequence[str], mark: str) -> float:
    cells = dict(zip(meanings, row, strict=True))
    price, amount = (figure(cells.get(meaning, ""), mark) for meaning in ("price", "value"))
    return amount / price if price and amount else 0.0


def _starts_by_step(meanings: Sequence[str], rows: Sequence[list[str]]) -> list[int]:
    """Where a name stands half-way down its steps, an item starts where the quantity falls back."""
    names = [at for at, meaning in enumerate(meanings) if meaning in NAMES]
    if "quantity" not in meanings or not names or not rows or any(rows[0][at] for at in names):
        return []
    texts = [row[meanings.index("quantity")] for row in rows]
    steps = [break_start(text) or amount_in(text) or 0.0 for text in texts]
    starts = [at for at, step in enumerate(steps) if not at or step <= steps[at - 1]]
    is_one_each = sum(bool(row[names[0]]) for row in rows) >= len(starts) > 0
    return starts if is_one_each and len({steps[at] for at in starts}) == 1 else []
