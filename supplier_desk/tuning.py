"""Settings of Python itself that suit the program's own processes. A script that imports the package keeps its own."""

import gc
import sys


def tune_interpreter() -> None:
    # Tables are hundreds of thousands of small objects, and looking for cycles among them took a third of a solve.
    gc.set_threshold(200_000, 20, 20)
    # The window's thread and HiGHS's callbacks wait this long for a busy thread, each time that they need Python.
    sys.setswitchinterval(0.001)
