"""What the user chooses for a report. It is saved with the project."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from supplier_desk.tables.project import Project

SECTIONS = {
    "comparison": "The comparison",
    "ranking": "Ranking and scores",
    "charts": "Charts",
    "award": "The award",
    "quotes": "The quotes",
    "bridge": "From the baseline to the plan",
    "limits": "Rules and targets",
    "alternatives": "Alternatives considered",
    "studies": "Curves, explanations and stress tests",
    "audit": "Audit trail",
}
PAPERS = ("A4", "Letter")


@dataclass(frozen=True)
class ReportOptions:
    company: str = ""
    reasons: str = ""
    logo: str = ""
    """A PNG picture, in base64."""
    paper: str = PAPERS[0]
    omitted: Sequence[str] = ()
    title: str = ""
    """The tender's."""
    reference: str = ""
    all_sheets: bool = False
    """Whether a workbook has a sheet for each table."""

    @classmethod
    def of(cls, project: Project) -> "ReportOptions":
        return cls(**project.notebook.get("report", {}))

    def saved_in(self, project: Project) -> Project:
        return project.with_notes(report={**asdict(self), "omitted": list(self.omitted)})
