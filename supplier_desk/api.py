"""The public functions that need more than the engine. docs/python.md is their manual."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from supplier_desk import engine
from supplier_desk.analysis.comparing.comparison import BID_COLUMNS, Comparison
from supplier_desk.analysis.result import Result
from supplier_desk.decisions.kept import Decision, Unsound, saved_plan, with_plan
from supplier_desk.models.plan import Status
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables import saving
from supplier_desk.tables.fingerprint import fingerprint
from supplier_desk.tables.problems import BadInput, error
from supplier_desk.tables.project import Project

if TYPE_CHECKING:
    from pandas import DataFrame

_LINE_COLUMNS = ["item", "supplier", "material", "period", "quantity", "unit_price", "goods"]


def _fields_of(result: Result) -> dict[str, Any]:
    return {one.name: getattr(result, one.name) for one in fields(Result)}


@dataclass(frozen=True)
class PublicResult(Result):
    """With the tables that it was made from, for the DataFrames."""

    tables: Project | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, result: Result, tables: Project) -> "PublicResult":
        return cls(**{**_fields_of(result), "fingerprint": fingerprint(tables)}, tables=tables)

    def lines_frame(self) -> "DataFrame":
        from pandas import DataFrame

        lines = self.to_json()["lines"]
        return DataFrame(lines, columns=None if lines else _LINE_COLUMNS)

    def comparison_frame(self) -> "DataFrame":
        from pandas import DataFrame

        comparison = Comparison(self.tables) if self.tables and self.status is not Status.BAD_INPUT else None
        bids = DataFrame(comparison.to_json()["grid"] if comparison else [], columns=list(BID_COLUMNS))
        ordered = self.lines_frame().groupby(["item", "supplier"])["quantity"].sum().to_dict()
        return bids.assign(awarded=[ordered.get(bid, 0.0) for bid in zip(bids["item"], bids["supplier"], strict=True)])


def solve(project: Project) -> PublicResult:
    """Solve a project, with its recommended scenario if it has one. Bad input is a result too, not an exception."""
    try:
        tables = planned(project)
    except BadInput as bad:
        return PublicResult(Status.BAD_INPUT, str(project.setting("model")), problems=bad.problems)
    return PublicResult.of(engine.solve(tables), tables)


def save(project: Project, path: str | Path, result: Result | None = None) -> None:
    """Write a .sdesk project, which keeps the result's plan, an .xlsx workbook, or a folder of CSV files."""
    if result and result.plan:
        project = with_plan(Decision(project, Result(**_fields_of(result))))
    saving.save(project, path)


def saved_result(project: Project) -> PublicResult | None:
    """The plan that was saved with the project, checked again. None if there is none for this data."""
    try:
        decision = saved_plan(project)
    except Unsound as unsound:
        raise BadInput([error(str(unsound))]) from unsound
    return PublicResult.of(decision.result, planned(project)) if decision else None
