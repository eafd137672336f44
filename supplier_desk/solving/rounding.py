"""One choice from each group, at least cost under a few limits, by changing one or two choices at a time."""

import numpy as np
from numpy.typing import NDArray

from supplier_desk.solving.matrix import Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import ROUNDING, SOLVER_SLACK

Numbers = NDArray[np.intp]
_PAIRED = 60
"""How many of the best single changes are tried together with every other."""
_MOST_CHANGES = 60


def best_choices(
    groups: Numbers,
    costs: Vector,
    loads: Vector,
    room: Vector,
    fines: list[Vector],
    chosen: Numbers,
    deadline: Deadline,
) -> Numbers:
    """`loads` is by limit and choice. Each unit beyond a limit's room is fined, at each of the rising fines in turn."""
    chosen = chosen.copy()
    for fine in fines:
        for _ in range(_MOST_CHANGES):
            excess = loads[:, chosen].sum(axis=1) - room
            change = _best_change(groups, costs - costs[chosen[groups]], loads - loads[:, chosen[groups]], excess, fine)
            if not change or not deadline.left:
                break
            chosen[groups[change]] = change
    return chosen


def _best_change(groups: Numbers, costs: Vector, loads: Vector, excess: Vector, fine: Vector) -> list[int]:
    is_near = excess + 2 * loads.max(axis=1, initial=0) > 0
    loads, excess = loads[is_near] * fine[is_near, None], excess[is_near] * fine[is_near]
    now = np.maximum(excess, 0).sum()
    singles = costs + np.maximum(excess[:, None] + loads, 0).sum(axis=0) - now
    moving = np.flatnonzero((costs != 0) | loads.any(axis=0))
    first = moving[np.argsort(singles[moving])[:_PAIRED]]
    pairs = costs[first, None] + costs - now
    for load, over in zip(loads, excess, strict=True):
        pairs += np.maximum(over + load[first, None] + load, 0)
    pairs[groups[first, None] == groups] = np.inf
    if min(singles.min(), pairs.min(initial=np.inf)) > -SOLVER_SLACK:
        return []
    if singles.min() <= pairs.min(initial=np.inf) + ROUNDING:
        return [int(singles.argmin())]
    one, other = np.unravel_index(pairs.argmin(), pairs.shape)
    return [int(first[one]), int(other)]
