"""The supplier-desk command. docs/commands.md is its manual."""

import argparse
import io
import multiprocessing
import os
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from supplier_desk.tuning import tune_interpreter
from supplier_desk.version import __version__

_COMMANDS = {
    "solve": "solving",
    "sweep": "solving",
    "report": "solving",
    "compare": "comparing",
    **dict.fromkeys(("import", "scorecard", "rfq", "template"), "reading"),
}
"""Each with the module that runs it."""


def main(arguments: Sequence[str] | None = None) -> int:
    started = time.monotonic()
    multiprocessing.freeze_support()
    tune_interpreter()
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a name that the console cannot show must not end the command
    if not arguments or arguments[0] not in _COMMANDS:
        return _open_window(arguments)
    options = _command_parser().parse_args(arguments, argparse.Namespace(started=started))
    commands = import_module(f"{__name__}.{_COMMANDS[options.command]}")

    try:
        return int(getattr(commands, f"run_{options.command}")(options))
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def run() -> NoReturn:
    """The installed command. It does not wait for Python to free the tables, nor for a solver that was left behind."""
    status = main()
    if len(sys.argv) < 2 or sys.argv[1] not in _COMMANDS:
        sys.exit(status)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    os._exit(status)


def _command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="supplier-desk")
    commands = parser.add_subparsers(dest="command", required=True)
    parser.set_defaults(save=None, report=[], model=None, award_sheets=None)
    solve, sweep, compare, read, score, request = (
        commands.add_parser(name, description=description, allow_abbrev=False)
        for name, description in (
            ("solve", "Find the best plan."),
            ("sweep", "Solve over a range of one input."),
            ("compare", "Lay the quotes side by side, and rank the bidders."),
            ("import", "Show the tables as they were read."),
            ("scorecard", "Show supplier figures from History."),
            ("rfq", "Write a request for quote for each supplier."),
        )
    )
    for command in (solve, sweep, compare, read, score, request):
        command.add_argument("inputs", nargs="+", metavar="INPUT", help="a spreadsheet, folder or .sdesk project")
    for command in (solve, sweep, compare, read, score):
        command.add_argument("--json", metavar="PATH", help="write the result as JSON; - is standard output")
    for command in (solve, read):
        command.add_argument("--save", metavar="PATH", help="save the tables as .sdesk, .xlsx or a folder of CSV files")
    for command in (solve, sweep):
        command.add_argument("--model", help="the model to use, such as lowest-cost")
    for command in (solve, sweep, compare):
        command.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="change a setting")
        reports = "write a report as .xlsx or .pdf, or its lines as .csv"
        command.add_argument("--report", action="append", default=[], metavar="PATH", help=reports)
        command.add_argument("--title", help="the tender's title, for the report")
        command.add_argument("--reference", help="the tender's reference, for the report")
        command.add_argument("--all-sheets", action="store_true", help="give each table of a workbook its own sheet")
    kept = commands.add_parser("report", description="Write a project's saved plan again.", allow_abbrev=False)
    kept.add_argument("inputs", nargs=1, metavar="PROJECT.sdesk")
    kept.add_argument("--awarded", action="store_true", help="take the awarded plan, with the data that it had")
    kept.add_argument("--json", metavar="PATH", help="write the result as JSON; - is standard output")
    kept.add_argument("--report", action="append", default=[], metavar="PATH", help=reports)
    for command in (solve, kept):
        command.add_argument("--award-sheets", metavar="FOLDER", help="write a workbook for each awarded supplier")
    varied = "a setting, rule:N, or a factor on demand or on an Offers column, such as price or capacity:Acme"
    sweep.add_argument("--vary", required=True, metavar="NAME=FROM:TO:STEP", help=varied)
    request.add_argument("--to", required=True, metavar="FOLDER", help="where to write the workbooks")
    template = commands.add_parser("template", description="Write a blank workbook with every table and column.")
    template.add_argument("path", metavar="PATH.xlsx")
    return parser


def _open_window(arguments: Sequence[str]) -> int:
    from supplier_desk.samples import samples

    parser = argparse.ArgumentParser(
        prog="supplier-desk",
        description="Opens the Supplier Desk window.",
        epilog=f"Without a window: supplier-desk {{{','.join(_COMMANDS)}}} --help",
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project to open, or files to import")
    parser.add_argument("--sample", choices=list(samples()), help="open a sample")
    parser.add_argument("--version", action="version", version=f"Supplier Desk {__version__}")
    options = parser.parse_args(arguments)
    for file in options.files:
        if not file.exists():
            parser.error(f"{file} is neither a file nor one of the commands {', '.join(_COMMANDS)}")
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform.startswith("linux") and not has_display:
        parser.error("there is no display for the window; supplier-desk solve works without one")
    from supplier_desk.ui.application import run_window

    return run_window(options.files, options.sample)
