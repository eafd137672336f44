"""Measures the figures in docs/speed.md: python -m tests.benchmark [PART ...]"""

import os
import platform
import sys
from importlib import import_module

PARTS = (
    "tenders",
    "events",
    "analyst",
    "conflicts",
    "models",
    "sweeps",
    "importing",
    "documents",
    "matching",
    "window",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {', '.join(unknown)}. The parts are {', '.join(PARTS)}.")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in sys.argv[1:] or PARTS:
        print(f"\n{part}", flush=True)
        import_module(f"tests.benchmark.{part}").main()
