import time
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.context import SpawnProcess

import pytest

from supplier_desk.solving import highs
from supplier_desk.solving.monitor import Monitor
from supplier_desk.solving.worker import Worker

_steps = []


def slow_warm_up():
    time.sleep(0.2)
    _steps.append("warmed up")


def unpack():
    _steps.append("unpacked")


def steps_so_far(_argument, _monitor):
    return _steps


class Parcel:
    def __reduce__(self):
        return unpack, ()


def test_a_job_is_unpacked_only_after_the_warm_up_as_both_import_modules():
    worker = Worker(slow_warm_up)
    try:
        assert worker.run(steps_so_far, Parcel(), Monitor()) == ["warmed up", "unpacked"]
    finally:
        worker.close()


def test_on_windows_a_thread_drops_its_scheduler_after_each_run(monkeypatch):
    def threads_after_a_run():
        solver = highs.highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.addVariable()
        highs.run(solver)
        return solver.getThreadSchedulerNumThreads()

    counts = []
    for is_windows in (False, True):
        monkeypatch.setattr(highs, "_IS_WINDOWS", is_windows)
        with ThreadPoolExecutor(1) as pool:
            counts.append(pool.submit(threads_after_a_run).result())
    assert counts[0] > 0 >= counts[1]


def test_a_worker_that_could_not_start_can_be_closed_and_started_again(monkeypatch):
    def refuse(_process):
        raise OSError("no more processes")

    worker = Worker(slow_warm_up)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="no more processes"):
        patch.setattr(SpawnProcess, "start", refuse)
        worker.start()
    worker.close()
    try:
        assert worker.run(steps_so_far, None, Monitor()) == ["warmed up"]
    finally:
        worker.close()
