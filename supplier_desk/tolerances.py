"""How far two figures may differ and still be the same. Limits of a search belong to that search, and are not here."""

ROUNDING = 1e-9
"""What floating-point sums lose. Also the least quantity or share that is not nothing."""
SOLVER = 1e-6
"""HiGHS meets a row, and takes a number for whole, to within this."""
A_CENT = 0.011
"""Between amounts that were each rounded to a cent for printing."""


def money_slack(amount: float) -> float:
    """Between two ways of adding up one plan."""
    return 0.01 + SOLVER * abs(amount)
