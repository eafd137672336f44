"""What an import had to say, for as long as it holds, and the warnings that the user has marked as seen."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from supplier_desk import wording
from supplier_desk.tables.problems import Problem, Severity, column_letters, column_number
from supplier_desk.tables.project import Project, Remark, Row

_SEEN = "seen"
_AND_MORE = " There are "
_FEWEST_GROUPED = 3


def standing_remarks(project: Project) -> list[Remark]:
    """A warning goes once the cells that it is about are typed over, or its sheet's rows are all gone."""
    warnings = [remark for remark in project.remarks if remark.is_warning and remark.file]
    if not warnings:
        return list(project.remarks)
    rows: dict[tuple[str | None, str | None], list[Row]] = defaultdict(list)
    for table in project.tables.values():
        for row in table.rows:
            if row.source:
                rows[row.source.file, row.source.sheet or None].append(row)
    files = {file for file, _ in rows}
    return [
        remark
        for remark in project.remarks
        if remark not in warnings or _stands(remark, rows.get((remark.file, remark.sheet), []), files)
    ]


def _stands(remark: Remark, rows: list[Row], files: set[str | None]) -> bool:
    if not rows:
        return remark.file in files or not remark.is_question
    place = re.fullmatch(r"([A-Z]+)(\d+)", remark.cell or "")
    if not place or not any(row.typed for row in rows):
        return True
    letters, line = place[1], int(place[2])
    if rows[0].source and rows[0].source.is_turned:
        letters, line = column_letters(line - 1), column_number(letters)
    is_typed = [
        name in row.typed
        for row in rows
        if row.source and line in (row.line, row.source.heading_line)
        for name, position in row.source.positions.items()
        if column_letters(position) == letters and (name in row.cells or name in row.typed)
    ]
    return not any(is_typed) if _is_one_line(rows, line) else not (is_typed and all(is_typed))


def _is_one_line(rows: list[Row], line: int) -> bool:
    return any(row.line == line for row in rows)


def as_problem(remark: Remark) -> Problem:
    severity = Severity.WARNING if remark.is_warning else Severity.NOTICE
    return Problem(severity, str(remark.message), None, remark.file, remark.sheet, remark.cell)


def _mark(problem: Problem) -> str:
    """Without its cell, as rows move. A warning whose figures change is a new one."""
    return f"{problem.file or ''}: {problem.message.partition(_AND_MORE)[0]}"


def with_seen(project: Project, problems: Iterable[Problem]) -> Project:
    each = (one for problem in problems for one in (problem, *problem.others))
    marks = (_mark(problem) for problem in each if problem.severity is Severity.WARNING)
    return project.with_notes(seen=list(dict.fromkeys([*project.notebook.get(_SEEN, ()), *marks])) or None)


def seen_count(project: Project) -> int:
    return len(project.notebook.get(_SEEN, ()))


def with_none_seen(project: Project) -> Project:
    return project.with_notes(seen=None)


def without_seen(problems: Iterable[Problem], project: Project) -> list[Problem]:
    """The problems must be `located`."""
    seen = set(project.notebook.get(_SEEN, ()))
    return (
        [p for p in problems if p.severity is not Severity.WARNING or _mark(p) not in seen] if seen else list(problems)
    )


def grouped(problems: Sequence[Problem]) -> list[Problem]:
    """Warnings about one column that end in the same advice are one entry with a count. So are a file's equal ones."""
    groups: dict[object, list[Problem]] = defaultdict(list)
    for number, problem in enumerate(problems):
        advice = problem.message.rpartition(". ")[2]
        kind = (problem.place.table, problem.place.column, advice) if problem.place else (problem.file, problem.message)
        groups[kind if problem.severity is Severity.WARNING and not problem.others else number].append(problem)
    entries = []
    for first, *others in groups.values():
        if len(others) + 1 < _FEWEST_GROUPED:
            entries += [first, *others]
        else:
            message = f"{first.message}{_AND_MORE}{wording.number(len(others))} more like this."
            entries.append(replace(first, message=message, others=tuple(others)))
    return entries


def open_questions(project: Project) -> list[str]:
    """Why a plan is provisional."""
    asked = [remark for remark in project.remarks if remark.is_question]
    problems = without_seen(map(as_problem, standing_remarks(replace(project, remarks=tuple(asked)))), project)
    return [f"A question about {problem.file} is open: {problem.message}" for problem in problems]
