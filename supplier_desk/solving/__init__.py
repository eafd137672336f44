"""Pyomo to HiGHS, the worker process, progress and stopping."""
