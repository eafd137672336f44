"""Timing whole processes, as a user waits for them."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from supplier_desk import save
from tests.benchmark import make_tender
from tests.helpers import make


def timed(work):
    started = time.perf_counter()
    value = work()
    return time.perf_counter() - started, value


def run_json(*arguments):
    """The seconds that a Python process takes, and the JSON that it prints."""
    seconds, done = timed(lambda: subprocess.run([sys.executable, *map(str, arguments)], capture_output=True))
    return seconds, json.loads(done.stdout)


def desk(command, folder, *arguments):
    return run_json("-m", "supplier_desk", command, folder, *arguments, "--json", "-")


def tender(kind, seed=1, scale=1, **more):
    tables = make_tender.make(kind, seed, scale)
    return make({row["setting"]: row["value"] for row in tables.pop("settings")}, **{**tables, **more})


@contextmanager
def on_disk(project):
    with tempfile.TemporaryDirectory() as folder:
        save(project, folder)
        for file in Path(folder).iterdir():  # the baselines do not expect a byte-order mark
            file.write_text(file.read_text(encoding="utf-8-sig"), encoding="utf-8")
        yield folder


def peak_gigabytes():
    """Of the largest process that has been run. Windows does not tell."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def show(what, measured, target, is_met):
    print(f"{'ok  ' if is_met else 'MISS'} {what}: {measured} (target: {target})", flush=True)
