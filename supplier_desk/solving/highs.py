"""One run of HiGHS."""

import sys
import threading
from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np

from supplier_desk.solving.errors import SolverError
from supplier_desk.solving.matrix import Mask, Matrix, Vector
from supplier_desk.solving.monitor import Deadline

_STATUS = highspy.HighsModelStatus
_ENDED_EARLY = (_STATUS.kTimeLimit, _STATUS.kSolutionLimit, _STATUS.kInterrupt, _STATUS.kHighsInterrupt)
# Every model here is bounded, so "unbounded or infeasible" means infeasible.
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)
_SEARCHES = ("mip_allow_restart", *(f"mip_heuristic_run_{name}" for name in ("rens", "rins", "root_reduced_cost")))
_IS_WINDOWS = sys.platform == "win32"
_SMALL = 200
"""Up to so many columns, a run is over before anybody could watch it."""


class Run(NamedTuple):
    values: Vector | None
    bound: float
    """Infinite if there is no solution."""
    finished: bool


class Listener(NamedTuple):
    solution: Callable[[Vector], None]
    bound: Callable[[float], None]


def loaded(matrix: Matrix, objective: tuple[Vector, float], whole: Mask) -> Any:
    rows, (costs, constant), highs = matrix.rows, objective, highspy.Highs()
    highs.setOptionValue("output_flag", False)
    shape = (len(costs), rows.shape[0], rows.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize)
    limits = (matrix.low, matrix.high, matrix.row_low, matrix.row_high)
    entries = (rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data.astype(float))
    status = highs.passModel(*map(int, shape), constant, costs, *limits, *entries, whole.astype(np.int32))
    _expect(status, "the figures, which may be too large or too small")
    return highs


def run_highs(
    matrix: Matrix,
    objective: tuple[Vector, float],
    whole: Mask,
    gap: float,
    deadline: Deadline,
    *,
    start: Vector | None = None,
    listener: Listener | None = None,
    thorough: bool = True,
    most_nodes: int | None = None,
) -> Run:
    """Without `thorough`, HiGHS skips the searches for good plans that pay off only on hard models."""
    if not deadline.left:
        return Run(None, -inf, False)
    highs, is_small = loaded(matrix, objective, whole), len(whole) <= _SMALL
    options = {
        "mip_rel_gap": gap,
        "time_limit": deadline.left,
        "mip_heuristic_run_feasibility_jump": thorough and not is_small,
    }
    if most_nodes:
        options["mip_max_nodes"] = most_nodes
    if not thorough:
        options |= dict.fromkeys(_SEARCHES, False)
    for name, value in options.items():
        _expect(highs.setOptionValue(name, value), f"the option {name}")
    if start is not None and whole.any():
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if not is_small:
        _listen(highs, deadline, listener)
    run(highs)
    return _result(highs, bool(whole.any()))


def run(highs: Any) -> None:
    """Each thread gets a scheduler of its own, and on Windows a thread that ends with one can deadlock."""
    try:
        highs.run()
    finally:
        if _IS_WINDOWS and threading.current_thread() is not threading.main_thread():
            highspy.Highs.resetThreadScheduler(False)


def _expect(status: Any, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"The solver refused {what}.")


def _listen(highs: Any, deadline: Deadline, listener: Listener | None) -> None:
    def check_in(event: Any) -> None:
        if listener:
            listener.bound(event.data_out.mip_dual_bound)
        if not deadline.left:
            event.interrupt()

    highs.cbMipInterrupt.subscribe(check_in)
    if listener:
        highs.cbMipImprovingSolution.subscribe(lambda event: listener.solution(np.array(event.data_out.mip_solution)))


def _result(highs: Any, has_whole: bool) -> Run:
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _INFEASIBLE:
        return Run(None, inf, True)
    if status != _STATUS.kOptimal and status not in _ENDED_EARLY:
        raise SolverError(f"The solver ended with: {highs.modelStatusToString(status)}.")
    finished = status == _STATUS.kOptimal
    has_values = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if has_whole:
        bound = info.mip_dual_bound
    elif finished:
        bound = info.objective_function_value
    else:
        bound = -inf
    return Run(np.array(highs.getSolution().col_value) if has_values else None, bound, finished)
