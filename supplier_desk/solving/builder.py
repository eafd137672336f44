"""Stating a model in Pyomo, and compiling it to a matrix.

Pyomo's own HiGHS interfaces capture the process's output, fail without a console and deadlock in two threads, so
only its standard-form compiler is used.
"""

import threading
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

import supplier_desk.solving.pyomo_loading  # noqa: F401

# isort: split
from pyomo.core import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeIntegers,
    NonNegativeReals,
    ObjectiveList,
    VarList,
)
from pyomo.core.expr.numeric_expr import LinearExpression
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from supplier_desk.solving.matrix import Cone, Matrix, Reader
from supplier_desk.solving.monitor import Deadline, OutOfTime

Sum = list[tuple[float, Any]]
"""A linear expression as (coefficient, variable) pairs, which is much quicker to build than with Pyomo's operators."""

_BUILDING = threading.Lock()
_ROWS_BETWEEN_LOOKS = 500


def times(factor: float, terms: Iterable[tuple[float, Any]]) -> Sum:
    return [(factor * coefficient, variable) for coefficient, variable in terms]


class Builder:
    """Use it in a `with` block: Pyomo keeps state of its own, so one thread builds at a time."""

    def __init__(self, deadline: Deadline | None = None) -> None:
        """Building raises OutOfTime once the deadline has passed."""
        self._deadline, self._next_look = deadline, _ROWS_BETWEEN_LOOKS

    def __enter__(self) -> "Builder":
        _BUILDING.acquire()
        self._model = model = ConcreteModel()
        model.choices = VarList(domain=Binary)
        model.counts = VarList(domain=NonNegativeIntegers)
        model.amounts = VarList(domain=NonNegativeReals)
        model.rows = ConstraintList()
        model.aims = ObjectiveList()
        self._likely_whole: list[Any] = []
        self._cones: list[Cone] = []
        self._columns: dict[int, int] = {}
        self.one = self.amount(most=1, least=1)
        """For constant terms."""
        return self

    def __exit__(self, *_: object) -> None:
        _BUILDING.release()

    def choice(self) -> Any:
        """Yes or no."""
        return self._model.choices.add()

    def count(self, most: float, likely_whole: bool = False) -> Any:
        variable = self._model.counts.add()
        variable.setub(most)
        if likely_whole:
            self._likely_whole.append(variable)
        return variable

    def amount(self, most: float | None = None, least: float = 0) -> Any:
        variable = self._model.amounts.add()
        if most is not None:
            variable.setlb(least)
            variable.setub(most)
        return variable

    def at_most(self, terms: Sum, most: float) -> None:
        linear, shift = self._linear(terms)
        self._model.rows.add((None, linear, most + shift))

    def at_least(self, terms: Sum, least: float) -> None:
        self.at_most(times(-1, terms), -least)

    def equal(self, terms: Sum, value: float) -> None:
        linear, shift = self._linear(terms)
        self._model.rows.add((linear, value + shift))

    def cone(self, cone: Cone) -> None:
        self._cones.append(cone)

    def minimise(self, terms: Sum) -> None:
        """Aims count in the order in which they are given."""
        linear, shift = self._linear(terms)
        self._model.aims.add(0 if shift else linear)

    def _linear(self, terms: Sum) -> tuple[Any, int]:
        """Pyomo rejects a row with no variable, so such a one gets 1 added on both sides."""
        self._next_look -= 1
        if not self._next_look:
            self._next_look = _ROWS_BETWEEN_LOOKS
            if self._deadline and not self._deadline.left:
                raise OutOfTime
        kept = [term for term in terms if term[0] and term[1] is not self.one]
        if constant := sum(coefficient for coefficient, variable in terms if variable is self.one):
            kept.append((constant, self.one))
        coefficients, variables = zip(*(kept or [(1, self.one)]), strict=True)
        return LinearExpression(constant=0, linear_coefs=coefficients, linear_vars=variables), not kept

    def compile(self) -> Matrix:
        if not self._model.rows:
            self.at_most([], 0)  # HiGHS rejects a model with no column
        form = LinearStandardFormCompiler().write(self._model, format=StandardFormFormat.MIXED_STANDARD_FORM)
        self._columns = {id(variable): at for at, variable in enumerate(form.columns)}
        bounds = np.array([variable.bounds for variable in form.columns], dtype=float).reshape(-1, 2)
        sides = np.array([row.bound_type for row in form.rows], dtype=int)
        limits = np.array(form.rhs, dtype=float)
        likely_whole = np.zeros(len(bounds), dtype=bool)
        likely_whole[[self._columns[id(v)] for v in self._likely_whole if id(v) in self._columns]] = True
        return Matrix(
            rows=form.A.tocsr(),
            row_low=np.where(sides <= 0, limits, -np.inf),
            row_high=np.where(sides >= 0, limits, np.inf),
            low=bounds[:, 0],
            high=np.where(np.isnan(bounds[:, 1]), np.inf, bounds[:, 1]),
            choices=np.array([variable.is_binary() for variable in form.columns], dtype=bool) & ~likely_whole,
            whole=np.array([variable.is_integer() for variable in form.columns], dtype=bool),
            likely_whole=likely_whole,
            objectives=list(zip(form.c.toarray().astype(float), map(float, form.c_offset), strict=True)),
            cones=[Cone(self._columns[id(c.room)], self.columns(c.terms), self.columns(c.parts)) for c in self._cones],
        )

    def columns(self, variables: Sequence[Any]) -> list[int]:
        """After compiling: where these variables stand in the matrix."""
        return [self._columns[id(variable)] for variable in variables]

    def reader(self, terms: Sum) -> Reader:
        """After compiling: what gives a sum's value in a solution. A variable that nothing uses counts as 0."""
        return Reader([(factor, self._columns[id(v)]) for factor, v in terms if id(v) in self._columns])
