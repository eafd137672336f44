"""Kept apart from the solver, so that catching an error does not load it."""


class SolverError(Exception):
    """The solver failed, or gave a plan that does not pass the check."""
