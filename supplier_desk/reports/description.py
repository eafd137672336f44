"""What a report says, whatever it is rendered to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from supplier_desk import wording
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Field, Figure, Graph, Listing, Style, Styled, Value
from supplier_desk.models.interface import COMMON_SETTINGS
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import Kind
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Project
from supplier_desk.tables.settings import SETTINGS
from supplier_desk.version import __version__

TITLE = "Supplier Desk award report"


@dataclass(frozen=True)
class Report:
    subtitle: str
    recommendation: Sequence[str]
    figures: Sequence[Figure]
    totals: Listing
    """The headline figures as numbers."""
    summary: Sequence[Listing]
    charts: Sequence[Graph]
    details: Sequence[Listing]
    inputs: Project


def describe(views: Views) -> Report:
    result = views.result
    notes = Listing(
        "Notes",
        [Field("Kind"), Field("Where"), Field("Note")],
        [[problem.severity.capitalize(), problem.where, problem.message] for problem in result.problems],
    )
    return Report(
        subtitle=f"{MODELS[result.model].label} model · {date.today().isoformat()} · amounts in {views.unit}",
        recommendation=_recommendation(views),
        figures=views.figures,
        totals=_totals(views),
        summary=[views.by_supplier, views.costs],
        charts=views.charts,
        details=[*views.listings, *[notes] * bool(notes.rows), _method(views)],
        inputs=views.data.project,
    )


def _recommendation(views: Views) -> list[str]:
    plan, baseline, currency = views.plan, views.result.baseline, views.data.home_currency
    suppliers = [str(row[0]) for row in views.by_supplier.rows]
    items = wording.counted(len({line.item for line in plan.lines}), "item")
    award = f"Award {items} to {wording.listed(suppliers, 8)}" if suppliers else "Order nothing"
    sentences = [f"{award}, at a total cost of {wording.money(plan.total_cost, currency)}."]
    if baseline:
        share = "" if baseline.share_saved is None else f" ({wording.percent(abs(baseline.share_saved), 1)})"
        amount = wording.money(abs(baseline.saving), currency) + share
        effect = f"saves {amount} against" if baseline.saving >= -0.005 else f"costs {amount} more than"
        sentences.append(f"This {effect} {baseline.name}.")
    verdict = proof(views.result)
    sentences += [f"The plan is {verdict.value.lower()}. {verdict.detail}.", *views.remarks]
    if warnings := sum(problem.severity is Severity.WARNING for problem in views.result.problems):
        sentences.append(f"Read the {wording.counted(warnings, 'warning')} under Notes before signing.")
    return sentences


def _totals(views: Views) -> Listing:
    baseline = views.result.baseline
    rows: list[list[Value]] = [["Total cost", views.plan.total_cost]]
    if baseline:
        rows += [["Baseline", baseline.cost], ["Saving", baseline.saving]]
        if baseline.share_saved is not None:
            rows.append(["Saving as a share", Styled(baseline.share_saved, Style.PERCENT)])
    rows.append(["Suppliers used", Styled(len(views.by_supplier.rows), Style.NUMBER)])
    note = f"The baseline is {baseline.name}. {baseline.method}" if baseline else ""
    return Listing("Key figures", [Field("Figure"), Field("Value", Style.MONEY)], rows, note)


def _method(views: Views) -> Listing:
    result, project = views.result, views.data.project
    model, verdict = MODELS[result.model], proof(result)
    rows: list[list[Value]] = [
        ["Model", f"{model.label}. {model.summary}"],
        ["Proof", f"{verdict.value}. {verdict.detail}."],
        ["Value of the plan, with penalties", Style.MONEY.show(views.plan.objective)],
        ["Proven limit on that value", "none" if result.bound is None else Style.MONEY.show(result.bound)],
        [
            "Check",
            "The plan was priced again from the input tables and held against every limit, apart from the solver.",
        ],
        ["Input files", ", ".join(project.files()) or "entered by hand"],
    ]
    for setting in (SETTINGS[name] for name in (*model.settings, *COMMON_SETTINGS)):
        value = project.setting(setting.name)
        is_rate = setting.kind is Kind.RATE and isinstance(value, float)
        shown = "none" if value is None else wording.percent(float(value), 6) if is_rate else as_text(value)
        rows.append([setting.heading, shown])
    rows.append(["Program", f"Supplier Desk {__version__}"])
    return Listing("Method", [Field("What"), Field("Used for this report")], rows)
