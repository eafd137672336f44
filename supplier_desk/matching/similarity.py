"""The arithmetic of matching: TF-IDF over letter groups, words and numbers, and the assignment."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from supplier_desk.matching.texts import Text

_SHORTLIST = 12
_LINES_AT_ONCE = 500
_SHARE_OF_GRAMS = 0.6
_WEIGHT_OF_NUMBERS = 1.3


def nearest(lines: Sequence[Text], items: Sequence[Text]) -> Iterator[list[tuple[int, float]]]:
    """For each line, a few items by their number, each with a similarity from 0 to 1."""
    texts = [*items, *lines]
    vectors = hstack(
        [
            _vectors([text.grams for text in texts], 1.0) * _SHARE_OF_GRAMS**0.5,
            _vectors([text.pieces for text in texts], _WEIGHT_OF_NUMBERS) * (1 - _SHARE_OF_GRAMS) ** 0.5,
        ],
        format="csr",
    )
    of_items, count = vectors[: len(items)].T.tocsr(), min(_SHORTLIST, len(items))
    for start in range(len(items), len(texts), _LINES_AT_ONCE):
        similarities = (vectors[start : start + _LINES_AT_ONCE] @ of_items).toarray()
        best = np.argpartition(-similarities, count - 1, axis=1)[:, :count]
        for numbers, values in zip(best.tolist(), np.take_along_axis(similarities, best, 1).tolist(), strict=True):
            yield [(number, value) for number, value in zip(numbers, values, strict=True) if value > 0]


def _vectors(features: Sequence[frozenset[str]], weight_of_numbers: float) -> Any:
    """A row of length 1 for each text, in which a rare feature weighs more."""
    names = {name: at for at, name in enumerate(sorted(frozenset().union(*features)))}
    columns = np.fromiter((names[name] for own in features for name in own), dtype=np.int32)
    starts = np.cumsum([0, *map(len, features)])
    weights = np.log((1 + len(features)) / (1 + np.bincount(columns, minlength=len(names)))) + 1
    weights *= [weight_of_numbers if name[-1].isdigit() else 1.0 for name in names]
    rows = csr_matrix((weights[columns], columns, starts), shape=(len(features), max(1, len(names))))
    rows.sort_indices()
    lengths = np.sqrt(np.asarray(rows.multiply(rows).sum(axis=1)).ravel())
    return diags(1 / np.maximum(lengths, 1)) @ rows


def best_assignment(gains: Mapping[tuple[int, int], float], rows: int, columns: int) -> dict[int, int]:
    """A column for each row that gets one, such that no column serves twice and the gains are largest."""
    # Each row has a spare column of its own, which stands for going without.
    gains = {**gains, **{(row, columns + row): 0.0 for row in range(rows)}}
    places = np.array(list(gains), dtype=np.int32)
    weights = np.rint(1000 * np.array(list(gains.values()))) + 1  # whole, as the search can circle on rounding errors
    graph = csr_matrix((weights, (places[:, 0], places[:, 1])), shape=(rows, columns + rows))
    found = zip(*min_weight_full_bipartite_matching(graph, maximize=True), strict=True)
    return {int(row): int(column) for row, column in found if column < columns}
