"""How far two figures may differ and still be the same. When a search stops is for that search to say."""

TINY = 1e-12
"""Keeps a divisor above zero, and a share below one."""
SUM_NOISE = 1e-10
"""The share of a sum that adding up many figures can lose."""
ROUNDING = 1e-9
"""What one division can lose, so that 0.3 / 0.1 is three packs. Also the least quantity that is not nothing."""
PRODUCT_NOISE = 1e-8
"""The share of a cost or of a need that is lost where the solver's figures are multiplied out."""
NO_CHANGE = 1e-7
"""A share of this size is no gain and no difference. HiGHS's simplex is no more exact."""
SOLVER_SLACK = 1e-6
"""HiGHS meets a row, and takes a number for whole, to within this."""
SLIVER = 1e-5
"""What that slack can come to over a few rows, in units or in money."""
HALF_A_CENT = 0.005
"""Less is printed as nothing."""
A_CENT = 0.011
"""Between amounts that were each rounded to a cent for printing."""


def money_slack(amount: float) -> float:
    """Between two ways of adding up one plan."""
    return 0.01 + SOLVER_SLACK * abs(amount)
