"""What an import would do to the present data. Worked out in the background, again after each correction."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from supplier_desk import engine, wording
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import Correction
from supplier_desk.importing.merging import Way, merged
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.reading import Import, Loaded, interpret
from supplier_desk.tables.names import similar_suppliers, with_suppliers_renamed
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES


@dataclass(frozen=True)
class Choices:
    corrections: Mapping[Grid, Correction] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    way: Way | None = None
    """None leaves it to what was read."""


@dataclass(frozen=True)
class Preview:
    loaded: Loaded
    choices: Choices
    found: Import
    way: Way
    project: Project
    """The data after the import."""
    problems: list[Problem]
    similar: list[list[str]]


def preview(loaded: Loaded, present: Project, choices: Choices, watch: Watch) -> Preview:
    found = interpret(loaded, choices.corrections, watch)
    watch.step("Checking the data", 0.95)
    new = found.project
    demand = [block for sheet in found.sheets for block in sheet.blocks if block.table == "demand"]
    is_aside = bool(demand) and all(block.is_aside for block in demand)
    # One supplier's quote has quantities too, and must not sweep the other quotes away.
    is_whole = new["demand"].rows and new["offers"].rows and not is_aside
    way = choices.way or (Way.REPLACE_ALL if present.is_empty or is_whole else Way.UPDATE)
    similar = similar_suppliers(*([] if way is Way.REPLACE_ALL else [present]), new)
    present, new = (with_suppliers_renamed(project, choices.renamed) for project in (present, new))
    project = merged(present, new, way, is_aside)
    watch.check()
    return Preview(
        loaded, choices, found, way, project, engine.import_problems(replace(found, project=project)), similar
    )


def what_was_read(project: Project) -> str:
    counts = {TABLES[name].label: len(table.rows) for name, table in project.tables.items() if table.rows}
    return (
        wording.listed((f"{name} ({wording.counted(count, 'row')})" for name, count in counts.items()), 12) or "no rows"
    )
