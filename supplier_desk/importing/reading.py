"""From the paths that a user gives to a project: first the files are loaded, then their sheets are interpreted."""

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.assembly import assemble
from supplier_desk.importing.blocks import read_sheet
from supplier_desk.importing.formats import WORKBOOK_SUFFIXES, grids_in, read_grids
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import NOT_READ, Correction, Layout
from supplier_desk.importing.limits import check_bytes
from supplier_desk.importing.progress import UNWATCHED, Watch
from supplier_desk.importing.recognition import recognise
from supplier_desk.importing.recognition.sections import sections
from supplier_desk.importing.sheets import Sheet, open_sheet
from supplier_desk.importing.values import Evidence
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.project import Project, Remark
from supplier_desk.tables.saved_file import SUFFIX, open_project
from supplier_desk.tables.schema import table_called

PASTED = "Pasted text"
_NO_TABLE = (
    "No table was found in this file. It needs headings such as Item, Supplier, Price and Quantity; "
    "the blank template shows them all."
)


@dataclass(frozen=True)
class Import:
    project: Project
    errors: tuple[Problem, ...]
    """What could not be read. With any, the project lacks rows that the files hold."""
    sheets: Sequence[Sheet] = ()


@dataclass
class Loaded:
    """The files' contents, which can be interpreted again and again as the user corrects the guesses."""

    books: list[list[Grid]] = field(default_factory=list)
    """The sheets of each file."""
    named: list[Grid] = field(default_factory=list)
    """The first sheet of each file that the user named, and which must therefore hold a table."""
    project: Project = field(default_factory=Project)
    problems: list[Problem] = field(default_factory=list)

    def add(self, grids: list[Grid], is_named: bool) -> None:
        parts = [part for grid in grids if not grid.is_empty for part in sections(grid)]
        if is_named and not parts:
            raise FileError("This file is empty.")
        self.books.append(parts)
        self.named += parts[:1] * is_named


def read_files(paths: Iterable[str | Path]) -> Import:
    """Read spreadsheets, folders of them and saved projects. Rows for one table add up over the files."""
    with _without_collection():
        return interpret(load_files(paths))


def read_order_lines(paths: Iterable[str | Path]) -> Import:
    """Like `read_files`. If that finds no History, lists with a supplier that are not named for a table are one."""
    with _without_collection():
        found = interpret(loaded := load_files(paths))
        if found.project["history"].rows:
            return found
        as_history = Correction("history")
        lists = [
            sheet.grid
            for sheet in found.sheets
            if not table_called(sheet.grid.title) and recognise(sheet.grid, as_history).positions("supplier")
        ]
        return interpret(loaded, dict.fromkeys(lists, as_history)) if lists else found


@contextmanager
def _without_collection() -> Iterator[None]:
    """Python would search the rows for cycles again and again as they pile up."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load_files(paths: Iterable[str | Path], watch: Watch = UNWATCHED) -> Loaded:
    loaded = Loaded()
    given = list(dict.fromkeys(map(Path, paths)))
    files = {file.resolve(): file for path in given for file in _files(path, loaded.problems)}
    for number, path in enumerate(files.values()):
        watch.step(f"Reading {path.name}", 0.6 * number / len(files))
        try:
            if path.suffix.lower() == SUFFIX:
                check_bytes(path.stat().st_size, unpacked=True)
                loaded.project = loaded.project.joined(open_project(path))
            else:
                loaded.add(read_grids(path, watch), path in given)
        except FileError as error:
            loaded.problems.append(Problem(Severity.ERROR, str(error), file=path.name))
        except OSError as error:
            loaded.problems.append(_unreadable(path, error))
    return loaded


def load_text(text: str, watch: Watch = UNWATCHED) -> Loaded:
    loaded, content = Loaded(), text.encode(errors="replace")
    try:
        check_bytes(len(content))
        loaded.add(grids_in(PASTED, content, watch), is_named=True)
    except FileError as error:
        loaded.problems.append(Problem(Severity.ERROR, str(error), file=PASTED))
    return loaded


def _unreadable(path: Path, error: OSError) -> Problem:
    advice = "Check the name." if isinstance(error, FileNotFoundError) else "Check that you may open it."
    return Problem(Severity.ERROR, f"It could not be read: {error.strerror}. {advice}", file=str(path))


def _files(path: Path, problems: list[Problem]) -> list[Path]:
    """A folder stands for its CSV files or, if it has none, for its workbooks."""
    try:
        if not path.is_dir():
            return [path]
        inside = sorted(file for file in path.iterdir() if file.is_file() and not file.name.startswith((".", "~$")))
    except OSError as error:
        problems.append(_unreadable(path, error))
        return []
    texts = [file for file in inside if file.suffix.lower() in (".csv", ".tsv")]
    workbooks = [file for file in inside if file.suffix.lower() in WORKBOOK_SUFFIXES]
    if texts and workbooks:
        names = wording.listed(file.name for file in workbooks)
        message = f"Only the folder's CSV files were read, not {names}. Name a workbook by itself to read it."
        problems.append(Problem(Severity.WARNING, message, file=path.name or str(path)))
    if not texts and not workbooks:
        message = "This folder has no CSV files or workbooks. Choose another."
        problems.append(Problem(Severity.ERROR, message, file=path.name or str(path)))
    return texts or workbooks


def interpret(loaded: Loaded, corrections: Mapping[Grid, Correction] | None = None, watch: Watch = UNWATCHED) -> Import:
    watch.step("Recognising the sheets", 0.6)
    books = [_sheets(book, corrections or {}, loaded.named) for book in loaded.books]
    sheets = [sheet for book in books for sheet in book]
    proofs = {sheet.grid: sheet.evidence() for sheet in sheets}
    for book in books:
        for sheet in book:
            watch.step(
                f"Reading the values of {sheet.grid.name}", 0.7 + 0.2 * list(proofs).index(sheet.grid) / len(sheets)
            )
            read_sheet(sheet, _evidence(sheet, book, proofs), watch)
    watch.step("Putting the tables together", 0.9)
    project, overall = assemble(loaded.project, sheets, watch)
    problems = [*loaded.problems, *(problem for sheet in sheets for problem in sheet.problems), *overall]
    remarks = tuple(
        Remark(p.severity is Severity.WARNING, p.message, p.file, p.sheet, p.cell)
        for p in dict.fromkeys(problems)
        if p.severity is not Severity.ERROR
    )
    return Import(replace(project, remarks=project.remarks + remarks), tuple(errors(problems)), sheets)


def _sheets(book: list[Grid], corrections: Mapping[Grid, Correction], named: list[Grid]) -> list[Sheet]:
    """The sheets of one file, each with its layout."""
    titled = [table_called(grid.title) for grid in book]
    # A report's own pages and the template's guide come before the tables.
    is_ours = bool(book) and not titled[0] and any(titled) and _first_text(book[0]).startswith("Supplier Desk")
    layouts = []
    for number, grid in enumerate(book):
        correction = corrections.get(grid, Correction())
        is_page = is_ours and not any(titled[: number + 1]) and not correction.table
        layouts.append(Layout(NOT_READ) if is_page else recognise(grid, correction, is_ours and bool(titled[number])))
    standard = {layout.table for layout in layouts if layout.is_standard}
    sheets = []
    for number, (grid, layout) in enumerate(zip(book, layouts, strict=True)):
        correction = corrections.get(grid, Correction())
        # Beside a sheet in our own form, another like it is a working copy, and would double its rows.
        is_copy = layout.table in standard and not titled[number] and not correction.table and not layout.supplier
        sheet = open_sheet(grid, replace(layout, table=NOT_READ) if is_copy else layout, correction)
        if sheet.layout.table == NOT_READ and not correction.table and not (is_ours and not any(titled[:number])):
            reason = f"another sheet is named for {layout.description}" if is_copy else "no table was recognised in it"
            sheet.say(
                Severity.WARNING,
                f"This was not read, as {reason}. If it matters, say what it is when importing.",
                0 if grid.first_line > 1 else None,
            )
        sheets.append(sheet)
    if sheets and book[0] in named and all(s.layout.table == NOT_READ and not s.correction.table for s in sheets):
        for sheet in sheets:
            sheet.problems.clear()
        sheets[0].problems.append(Problem(Severity.ERROR, _NO_TABLE, file=book[0].file))
    return sheets


def _first_text(grid: Grid) -> str:
    return next((text for index in range(min(grid.height, 5)) for text in grid.texts(index) if text), "")


def _evidence(sheet: Sheet, book: list[Sheet], proofs: Mapping[Grid, tuple[set[str], set[str]]]) -> Evidence:
    """For columns that prove nothing themselves: the user's word, the sheet, the file, and then files like it."""
    grid, correction = sheet.grid, sheet.correction
    marks, orders = (
        proofs[grid][kind] or set().union(*(proofs[other.grid][kind] for other in book)) for kind in (0, 1)
    )
    order = correction.date_order or (next(iter(orders)) if len(orders) == 1 else "")
    if correction.decimal_mark or marks:
        return Evidence(correction.decimal_mark or (next(iter(marks)) if len(marks) == 1 else None), "", order)
    if grid.separator == ",":  # Excel parts cells with commas only where the decimal mark is a point
        return Evidence(".", "as a file with commas between its cells has decimal points", order)
    alike = {
        mark: other.file
        for other, proof in proofs.items()
        if other.separator == grid.separator != ""
        for mark in proof[0]
    }
    if len(alike) == 1:
        mark, file = alike.popitem()
        return Evidence(mark, f"as {file} has decimal {'commas' if mark == ',' else 'points'}", order)
    return Evidence(None, "", order)
