"""What an import would do to the present data. Worked out in the background, again after each correction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from supplier_desk import engine, wording
from supplier_desk.importing.combining.merging import KEEPING_NOTHING, Keeping, Way, merged
from supplier_desk.importing.combining.revisions import Revision, TypedCell, find_revisions
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.layout import Correction, Question
from supplier_desk.importing.progress import Watch
from supplier_desk.importing.reading import Import, Loaded, interpret
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.exchange_rates import WantedRates, wanted_rates, with_rates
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
    rates: Mapping[str, float] = field(default_factory=dict)
    keeping: Keeping = KEEPING_NOTHING
    is_typed_decided: bool = False
    """Whether the user has said what becomes of typed cells that the import would replace."""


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
    revisions: Sequence[Revision]
    wanted_rates: WantedRates | None
    """Before those that the user has given."""
    checked: list[Problem] | None
    """The project's own problems, unless a file could not be read."""
    may_match: bool
    """Whether any line may need matching to an item."""

    @property
    def typed(self) -> list[TypedCell]:
        return [cell for revision in self.revisions for cell in revision.typed]

    @property
    def questions(self) -> list[tuple[Sheet, Question]]:
        return [(sheet, question) for sheet in self.found.sheets for question in sheet.layout.questions]


def preview(loaded: Loaded, present: Project, choices: Choices, watch: Watch) -> Preview:
    adds = choices.way is not Way.REPLACE_ALL
    found = interpret(loaded, choices.corrections, watch, with_rates(present, choices.rates) if adds else None)
    watch.step("Checking the data", 0.95)
    new = found.project
    demand = [block for sheet in found.sheets for block in sheet.blocks if block.table == "demand"]
    is_beside_offers = bool(demand) and all(block.is_beside_offers for block in demand)
    # One supplier's quote has quantities too, and must not sweep the other quotes away.
    is_whole = new["demand"].rows and new["offers"].rows and not is_beside_offers
    way = choices.way or (Way.REPLACE_ALL if present.is_empty or is_whole else Way.UPDATE)
    if way is Way.REPLACE_ALL and adds and not present.is_empty:  # the data that goes must not colour the reading
        return replace(preview(loaded, present, replace(choices, way=way), watch), choices=choices)
    similar = similar_suppliers(*([] if way is Way.REPLACE_ALL else [present]), new)
    present, new = (with_suppliers_renamed(project, choices.renamed) for project in (present, new))
    revisions = find_revisions(present, new) if way is Way.UPDATE else []
    project = merged(present, new, way, is_beside_offers, choices.keeping, revisions)
    watch.check()
    wanted, project = wanted_rates(project), with_rates(project, choices.rates)
    checked, may_match = (None, True) if found.errors else _check(project)
    problems = engine.import_problems(replace(found, project=project), checked)
    return Preview(loaded, choices, found, way, project, problems, similar, revisions, wanted, checked, may_match)


def _check(project: Project) -> tuple[list[Problem], bool]:
    data, problems = engine.check(project)
    may_match = bool(data.matches)
    data.release()
    return problems, may_match


def what_was_read(project: Project) -> str:
    counts = {TABLES[name].label: len(table.rows) for name, table in project.tables.items() if table.rows}
    return (
        wording.listed((f"{name} ({wording.counted(count, 'row')})" for name, count in counts.items()), 12) or "no rows"
    )
