"""Supplier Desk. The names in `__all__` are the public interface; every module below is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from supplier_desk.version import __version__

if TYPE_CHECKING:
    from supplier_desk.api import save, saved_result, solve
    from supplier_desk.engine import load, with_settings
    from supplier_desk.files import FileError
    from supplier_desk.reports.export import write_report
    from supplier_desk.tables.problems import BadInput

__all__ = [
    "BadInput",
    "FileError",
    "__version__",
    "load",
    "save",
    "saved_result",
    "solve",
    "with_settings",
    "write_report",
]

_HOMES = {
    **dict.fromkeys(("load", "with_settings"), "engine"),
    **dict.fromkeys(("save", "saved_result", "solve"), "api"),
    "FileError": "files",
    "write_report": "reports.export",
    "BadInput": "tables.problems",
}


def __getattr__(name: str) -> object:
    """Loads on first use, so that importing one module of the package does not import them all."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
