"""Loads Pyomo without scipy.stats and its kin, which Pyomo fetches unasked and which take a second of every start."""

import sys
from importlib import import_module
from types import ModuleType

import scipy.sparse  # noqa: F401  (with SciPy present, Pyomo does its fetching at once)

_UNUSED = [name for name in ("scipy.stats", "scipy.integrate", "scipy.spatial") if name not in sys.modules]

sys.modules.update({name: ModuleType(name) for name in _UNUSED})
try:
    import_module("pyomo.common.dependencies")
finally:
    for name in _UNUSED:
        del sys.modules[name]
