"""A Pyomo model as the arrays that HiGHS takes.

Pyomo's own HiGHS interfaces capture the process's output, fail without a console and deadlock in two threads, so
only its standard-form compiler is used.
"""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyomo.core import Objective
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]

BUILDING = threading.Lock()
"""Held while a Pyomo model is built and compiled, as Pyomo keeps state of its own. HiGHS runs without it."""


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
    columns: dict[int, int]
    """By the id() of a Pyomo variable. One that no row or objective uses has no column."""


def compile_model(model: Any, likely_whole: Iterable[Any] = (), cones: Iterable[Cone] = ()) -> Matrix:
    """The model's objectives, all to be minimised, count in the order in which they were added."""
    form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
    assert len(form.objectives) == len(list(model.component_data_objects(Objective)))
    columns = {id(variable): at for at, variable in enumerate(form.columns)}
    bounds = np.array([variable.bounds for variable in form.columns], dtype=float).reshape(-1, 2)
    sides = np.array([row.bound_type for row in form.rows], dtype=int)
    limits = np.array(form.rhs, dtype=float)
    lazy = np.zeros(len(columns), dtype=bool)
    lazy[[columns[id(variable)] for variable in likely_whole if id(variable) in columns]] = True
    return Matrix(
        rows=form.A.tocsr(),
        row_low=np.where(sides <= 0, limits, -np.inf),
        row_high=np.where(sides >= 0, limits, np.inf),
        low=np.where(np.isnan(bounds[:, 0]), -np.inf, bounds[:, 0]),
        high=np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1]),
        choices=np.array([variable.is_binary() for variable in form.columns], dtype=bool) & ~lazy,
        whole=np.array([variable.is_integer() for variable in form.columns], dtype=bool),
        likely_whole=lazy,
        objectives=list(zip(form.c.toarray().astype(float), map(float, form.c_offset), strict=True)),
        cones=[
            Cone(columns[id(c.room)], [columns[id(v)] for v in c.terms], [columns[id(v)] for v in c.parts])
            for c in cones
        ],
        columns=columns,
    )
