"""A model as the arrays that HiGHS takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Reader(NamedTuple):
    """A sum of columns."""

    terms: Sequence[tuple[float, int]]

    def __call__(self, values: Vector) -> float:
        return float(sum(factor * values[column] for factor, column in self.terms))


class Cone(NamedTuple):
    """√(Σ term²) ≤ room. The model holds Σ part ≤ room; tangents to term² ≤ part·room are added as needed."""

    room: Any
    terms: Sequence[Any]
    parts: Sequence[Any]


@dataclass
class Matrix:
    rows: Any
    """A SciPy CSR array."""
    row_low: Vector
    row_high: Vector
    low: Vector
    high: Vector
    choices: Mask
    """The yes-or-no columns."""
    whole: Mask
    """All columns that must be whole."""
    likely_whole: Mask
    """Those of them that are first tried as continuous: declaring them whole slows HiGHS down, mostly for nothing."""
    objectives: list[tuple[Vector, float]]
    """Coefficients and a constant for each aim, the most important first."""
    cones: list[Cone]
    """With column numbers in place of variables."""

    def with_rows(self, rows: Sequence[Mapping[int, float]], most: float = 0.0) -> "Matrix":
        """With further rows, each given by column and at most `most`."""
        if not rows:
            return self
        entries = [(at, column, value) for at, row in enumerate(rows) for column, value in row.items()]
        numbers, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
        added = sparse.csr_array((values, (numbers, columns)), shape=(len(rows), len(self.low)))
        return replace(
            self,
            rows=sparse.vstack([self.rows, added], format="csr"),
            row_low=np.append(self.row_low, [-np.inf] * len(rows)),
            row_high=np.append(self.row_high, [most] * len(rows)),
        )

    def with_choices(self, values: Vector) -> "Matrix":
        """With every yes-or-no column fixed as in a solution."""
        low, high = (np.where(self.choices, np.round(values), side) for side in (self.low, self.high))
        return replace(self, low=low, high=high)
