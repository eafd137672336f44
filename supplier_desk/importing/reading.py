"""From the paths that a user gives to a project: first the files are loaded, then their sheets are interpreted."""

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.combining.assembly import assemble
from supplier_desk.importing.combining.merging import Way, merged
from supplier_desk.importing.combining.places import Findings
from supplier_desk.importing.combining.revisions import find_revisions
from supplier_desk.importing.combining.rounds import in_rounds
from supplier_desk.importing.extraction.bare_prices import settle_bare_prices
from supplier_desk.importing.extraction.barred_suppliers import switch_off_barred_suppliers
from supplier_desk.importing.extraction.blocks import read_sheet
from supplier_desk.importing.extraction.discount_groups import find_discount_groups
from supplier_desk.importing.extraction.exchange import take_stated_rates
from supplier_desk.importing.extraction.naming import (
    check_line_numbers,
    name_lines,
    needs_in,
    part_schedules,
    suppliers_in,
)
from supplier_desk.importing.extraction.remarks import doubt_options
from supplier_desk.importing.extraction.terms_across import move_terms_to_their_bids
from supplier_desk.importing.extraction.values import Evidence
from supplier_desk.importing.formats import DOCUMENT_SUFFIXES, WORKBOOK_SUFFIXES, grids_in
from supplier_desk.importing.formats.mail import attachments_of, is_mail
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.known import Known, known_from
from supplier_desk.importing.layout import Correction
from supplier_desk.importing.limits import check_bytes
from supplier_desk.importing.printed import OurReport
from supplier_desk.importing.progress import UNWATCHED, Watch
from supplier_desk.importing.recognition import recognise
from supplier_desk.importing.recognition.beside_orders import adds_no_orders, has_nothing_of_an_order
from supplier_desk.importing.recognition.books import Book, count_orders_once
from supplier_desk.importing.recognition.joining import joined_orders
from supplier_desk.importing.recognition.sections import sections
from supplier_desk.importing.recognition.sense import missing_columns
from supplier_desk.importing.sheets import Sheet, open_sheet
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.project import Project, Remark
from supplier_desk.tables.saved_file import SUFFIX, open_project
from supplier_desk.tables.schema import table_called

PASTED = "Pasted text"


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
    paths: set[Path] = field(default_factory=set)
    """Of the spreadsheets and documents, whether they could be read or not."""

    def add_file(self, name: str, content: bytes, is_named: bool, watch: Watch) -> None:
        if is_mail(name, content):
            self._add_mail(name, content, is_named, watch)
        else:
            self.add(grids_in(name, content, watch), is_named)

    def add_frame(self, name: str, frame: object) -> None:
        from supplier_desk.importing.formats.frames import read_frame

        try:
            self.add([read_frame(name, frame)], is_named=False)
        except FileError as error:
            self.problems.append(Problem(Severity.ERROR, str(error), file="DataFrame", sheet=name))

    def _add_mail(self, name: str, content: bytes, is_named: bool, watch: Watch) -> None:
        attachments, others = attachments_of(content, (".pdf", ".docx", *WORKBOOK_SUFFIXES, ".csv", ".tsv"))
        unread = [f"{other} is no PDF, Word document or spreadsheet." for other in others]
        books = len(self.books)
        for attachment in attachments:
            try:
                self.add(
                    grids_in(f"{name}/{attachment.name}", attachment.content, watch), is_named and len(attachments) == 1
                )
            except FileError as error:
                unread.append(f"{attachment.name}: {error}")
        if len(self.books) == books:
            raise FileError(" ".join(["This e-mail has no attachment or table that can be read.", *unread]))
        self.problems += [Problem(Severity.WARNING, f"Not read. {reason}", file=name) for reason in unread]

    def add(self, grids: list[Grid], is_named: bool) -> None:
        filled = [grid for grid in grids if not grid.is_empty]
        for grid in filled:
            grid.siblings = [other for other in filled if other is not grid and not grid.printed]
        parts = [part for grid in filled for part in ([grid] if grid.printed else sections(grid))]
        if is_named and not parts:
            raise FileError("This file is empty.")
        self.books.append(parts)
        if is_named:
            self.named += parts[:1]

    def join_orders(self) -> None:
        changes = joined_orders([grid for book in self.books for grid in book])
        self.books = [[new for grid in book if (new := changes.get(grid, grid))] for book in self.books]
        self.named = [new for grid in self.named if (new := changes.get(grid, grid))]


def read_files(paths: Iterable[str | Path], frames: Mapping[str, object] | None = None) -> Import:
    """Read spreadsheets, folders of them, saved projects and DataFrames. Rows for one table add up over them."""
    with _without_collection():
        loaded = load_files(paths)
        for name, frame in (frames or {}).items():
            loaded.add_frame(name, frame)
        return interpret(loaded)


def read_order_lines(paths: Iterable[str | Path]) -> Import:
    """Like `read_files`. If that finds no History, lists with a supplier that are not named for a table are one."""
    with _without_collection():
        found = interpret(loaded := load_files(paths))
        if found.project["history"].rows:
            return found
        as_history = Correction("history")
        untitled = [sheet.grid for sheet in found.sheets if not table_called(sheet.grid.title)]
        layouts = {grid: recognise(grid, as_history, Known()) for grid in untitled}
        lists = [
            open_sheet(grid, layout, as_history)
            for grid, layout in layouts.items()
            if "supplier" not in missing_columns(layout)
        ]
        if any(layout.positions("order", "order_date") for layout in layouts.values()):
            lists = [sheet for sheet in lists if not has_nothing_of_an_order(sheet)]
        grids = [sheet.grid for sheet in lists if not adds_no_orders(sheet, lists)]
        return interpret(loaded, dict.fromkeys(grids, as_history)) if grids else found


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
                loaded.project = loaded.project.joined(open_project(path))
            else:
                loaded.paths.add(path.resolve())
                check_bytes(path.stat().st_size)
                loaded.add_file(path.name, path.read_bytes(), path in given, watch)
        except MemoryError:
            message = "There is not enough memory to read this file. Close other programs, or split it."
            loaded.problems.append(Problem(Severity.ERROR, message, file=path.name))
        except FileError as error:
            if isinstance(error, OurReport) and path not in given:
                loaded.paths.remove(path.resolve())
                continue
            # A folder's drawings and terms of business must not keep its quotes from being read.
            is_beside = path not in given and path.suffix.lower() in DOCUMENT_SUFFIXES and len(files) > 1
            loaded.problems.append(
                Problem(Severity.WARNING if is_beside else Severity.ERROR, str(error), file=path.name)
            )
        except OSError as error:
            loaded.problems.append(_unreadable(path, error))
    loaded.join_orders()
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
    """A folder stands for its CSV files and documents and, unless the CSV files make a project, its workbooks."""
    try:
        if not path.is_dir():
            return [path]
        inside = sorted(file for file in path.iterdir() if file.is_file() and not file.name.startswith((".", "~$")))
    except OSError as error:
        problems.append(_unreadable(path, error))
        return []
    texts = [file for file in inside if file.suffix.lower() in (".csv", ".tsv")]
    workbooks = [file for file in inside if file.suffix.lower() in WORKBOOK_SUFFIXES]
    documents = [] if _are_our_tables(texts) else [file for file in inside if file.suffix.lower() in DOCUMENT_SUFFIXES]
    if texts and workbooks and _are_a_project(texts):
        names = wording.listed(file.name for file in workbooks)
        message = f"Only the folder's CSV files were read, not {names}. Name a workbook by itself to read it."
        problems.append(Problem(Severity.WARNING, message, file=path.name or str(path)))
        workbooks = []
    if not (found := sorted(texts + workbooks + documents)):
        message = "This folder has no CSV files, workbooks or documents. Choose another."
        problems.append(Problem(Severity.ERROR, message, file=path.name or str(path)))
    return found


def _are_our_tables(files: list[Path]) -> bool:
    return {"demand", "offers"} <= {table.name for file in files if (table := table_called(file.stem))}


def _are_a_project(files: list[Path]) -> bool:
    if _are_our_tables(files):
        return True
    project = interpret(load_files(files)).project
    return bool(project["history"].rows or (project["demand"].rows and project["offers"].rows))


def interpret(
    loaded: Loaded,
    corrections: Mapping[Grid, Correction] | None = None,
    watch: Watch = UNWATCHED,
    present: Project | None = None,
) -> Import:
    """`present` is the project that the import is for. It helps to read the files, and is no part of the result."""
    watch.step("Recognising the sheets", 0.6)
    present = present or Project()
    books = [Book(grids, corrections or {}, grids[0] in loaded.named) for grids in loaded.books if grids]
    known = _recognised(books, known_from(loaded.project.joined(present)))
    count_orders_once(books)
    sheets = [sheet for book in books for sheet in book.sheets]
    proofs = {sheet.grid: sheet.evidence() for sheet in sheets}
    for book in books:
        find_discount_groups(book.sheets)
        doubt_options(book.sheets)
        for sheet in book.sheets:
            share = list(proofs).index(sheet.grid) / len(sheets)
            watch.step(f"Reading the values of {sheet.grid.name}", 0.7 + 0.2 * share)
            read_sheet(sheet, _evidence(sheet, book.sheets, proofs), known, watch)
    watch.step("Putting the tables together", 0.9)
    move_terms_to_their_bids(sheets)
    switch_off_barred_suppliers(sheets)
    take_stated_rates(sheets, loaded.project.joined(present))
    settle_bare_prices(sheets, loaded.project.joined(present))
    project, findings = _assembled(loaded.project, sheets, present, watch)
    problems = [*loaded.problems, *(problem for sheet in sheets for problem in sheet.problems), *findings.problems]
    remarks = [
        Remark(p.severity is Severity.WARNING, p.message, p.file, p.sheet, p.cell)
        for p in dict.fromkeys(problems)
        if p.severity is not Severity.ERROR
    ]
    unsettled = [*(problem for sheet in sheets for problem in _open_questions(sheet)), *findings.unsettled]
    remarks += [Remark(True, p.message, p.file, p.sheet, p.cell, is_question=True) for p in unsettled]
    return Import(
        replace(project, remarks=(*project.remarks, *remarks), inputs=frozenset(loaded.paths)),
        tuple(errors(dict.fromkeys(problems))),
        sheets,
    )


def _open_questions(sheet: Sheet) -> Iterator[Problem]:
    for question in sheet.layout.questions:
        yield sheet.grid.problem(Severity.WARNING, question.message, sheet.layout.heading_row, question.position)
    yield from sheet.unsettled


def _recognised(books: Sequence[Book], known: Known) -> Known:
    """Each sheet is recognised by itself, and then again with the buyer's items in view. Returns all that is known."""

    def sheets(table: str) -> list[Sheet]:
        return [sheet for book in books for sheet in book.sheets if sheet.layout.table == table]

    def recognise_all() -> None:
        for book in books:
            book.recognise(known)

    recognise_all()
    if sheets("price_breaks") and not (known.has_offers or sheets("offers")):
        known = replace(known, are_breaks_the_offers=True)
        recognise_all()
    if not known.has_offers and any(
        not (s.layout.is_supplier_guessed and s.layout.is_one_quote) for s in sheets("offers")
    ):
        known = replace(known, has_offers=True)
        if any(sheet.layout.is_supplier_guessed for sheet in sheets("offers")):
            recognise_all()
    lists = [sheet for sheet in sheets("demand") if sheet.body.indexes]
    if lists and not known.has_list:
        known = replace(known, items={}, has_list=True)
    for sheet in lists:
        name_lines(sheet)
        check_line_numbers(sheet, known)
        known = replace(known, items={**known.items, **needs_in(sheet)})
    for sheet in sheets("items"):
        described = {
            name: need._replace(quantity=known.items[name].quantity)
            for name, need in needs_in(sheet).items()
            if name in known.items
        }
        known = replace(known, items={**known.items, **described})
    is_ours = [sheet.layout.is_standard and "item" in sheet.layout.headings for sheet in sheets("offers")]
    if lists and not (is_ours and all(is_ours)):
        recognise_all()
    for sheet in sheets("offers"):
        name_lines(sheet)
    for book in books:
        part_schedules(book.sheets)
    seen, quotes = known, sheets("offers")
    for sheet in quotes:
        check_line_numbers(sheet, seen)
        if not known.has_list and len(quotes) > 1:
            seen = replace(seen, items={**needs_in(sheet), **seen.items})
    return known


def _assembled(saved: Project, sheets: Sequence[Sheet], present: Project, watch: Watch) -> tuple[Project, Findings]:
    """A supplier's later quote takes the place of its earlier one, which is kept as a round."""
    first, *later = in_rounds(sheets, saved)
    findings = Findings()
    project = assemble(saved, first, present, findings, watch)
    for own in later:
        new = assemble(Project(), own, project.joined(present), findings, watch)
        revisions = find_revisions(project, new)
        for revision in revisions:
            typed = f" It replaces {wording.counted(len(revision.typed), 'typed cell')}." if revision.typed else ""
            message = f"This was taken for a revised quote of {revision.supplier}: {revision.summary}.{typed}"
            sheet = next(sheet for sheet in own if revision.supplier.casefold() in suppliers_in(sheet))
            findings.problems.append(sheet.grid.problem(Severity.WARNING if typed else Severity.NOTICE, message))
        project = merged(project, new, Way.UPDATE, demand_is_beside_offers=True, revisions=revisions)
    return project, findings


def _evidence(sheet: Sheet, book: list[Sheet], proofs: Mapping[Grid, tuple[set[str], set[str]]]) -> Evidence:
    """For columns that prove nothing themselves: the user's word, the sheet, the file, and then files like it."""
    grid, correction = sheet.grid, sheet.correction
    marks, orders = (
        proofs[grid][kind] or set().union(*(proofs[other.grid][kind] for other in book)) for kind in (0, 1)
    )
    order = correction.date_order or (next(iter(orders)) if len(orders) == 1 else "")
    if grid.printed and not correction.decimal_mark and marks == {sheet.grouping_mark()}:
        return Evidence(sheet.grouping_mark(), "as its other figures have that decimal mark", order, is_unusual=True)
    if correction.decimal_mark or marks:
        return Evidence(correction.decimal_mark or (next(iter(marks)) if len(marks) == 1 else None), "", order)
    if grid.printed and (grouping := sheet.grouping_mark()):
        return Evidence("." if grouping == "," else ",", "as money seldom has three decimals", order)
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
