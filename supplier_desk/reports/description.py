"""What a report says, whatever it is rendered to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.bridge import bridge
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.listings import COSTS
from supplier_desk.analysis.negotiated import total_gain
from supplier_desk.analysis.risks import main_risks
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Exhibit, Field, Listing, Style, Styled, Value, in_currency
from supplier_desk.models.registry import MODELS
from supplier_desk.reports.audit import audit_trail
from supplier_desk.reports.options import SECTIONS, ReportOptions
from supplier_desk.studies.bench import Findings
from supplier_desk.studies.explanations import RULE_COSTS
from supplier_desk.studies.scenarios import comparison, recommended, scenarios_of
from supplier_desk.studies.stress import LOSSES
from supplier_desk.tables.project import Project

TITLE = "Supplier Desk award report"
APPROVALS = ("Prepared by", "Approved by purchasing", "Approved by finance")
_MOST_SUPPLIERS, _MOST_RISKS = 6, 5


class Section(NamedTuple):
    title: str
    text: str
    exhibits: Sequence[Exhibit]


@dataclass(frozen=True)
class Report:
    subtitle: str
    options: ReportOptions
    recommendation: Sequence[str]
    summary: Sequence[Listing]
    """The key figures, and who gets what."""
    risks: Sequence[str]
    sections: Sequence[Section]
    inputs: Project


def describe(project: Project, views: Views, findings: Sequence[Findings] = ()) -> Report:
    """`project` is the base data with its scenarios. `views` is of the plan, which may be a scenario's."""
    options, baseline = ReportOptions.of(project), views.result.baseline
    rule_costs = [exhibit for found in findings if found.title == RULE_COSTS for exhibit in found.exhibits]
    alternatives = comparison(project, only_current=True) if len(scenarios_of(project)) > 1 else []
    content: dict[str, Sequence[Exhibit]] = {
        "charts": views.charts,
        "award": [
            views.costs,
            views.by_supplier,
            views.by_item,
            views.order_lines,
            *views.remainders,
            *views.models_own,
        ],
        "quotes": [*views.quotes, *(listing for listing in [views.derivations] if listing.rows)],
        "bridge": bridge(views.data, views.plan, baseline) if baseline else [],
        "limits": [*views.limits, *rule_costs],
        "alternatives": [e for e in alternatives if not isinstance(e, Listing) or e.rows],
        "audit": audit_trail(views, recommended(project)),
    }
    sections: list[Section] = []
    for key, title in SECTIONS.items():
        if key == "studies" and key not in options.omitted:
            sections += [_study(found) for found in findings if found.title != RULE_COSTS]
        elif key not in options.omitted and content[key]:
            sections.append(Section(title, "", content[key]))
    currency = views.data.home_currency
    sections = [
        s._replace(exhibits=[in_currency(e, currency) if isinstance(e, Listing) else e for e in s.exhibits])
        for s in sections
    ]
    risks = [*(found.summary for found in findings if found.title == LOSSES and found.done == found.total)]
    return Report(
        subtitle=f"{MODELS[views.result.model].label} model · {date.today().isoformat()} · amounts in {views.unit}",
        options=options,
        recommendation=_recommendation(project, views),
        summary=[_totals(views), in_currency(_who_gets_what(views), currency)],
        risks=[*list(main_risks(views.data, views.result))[: _MOST_RISKS - len(risks)], *risks],
        sections=sections,
        inputs=views.project,
    )


def _study(found: Findings) -> Section:
    stopped = f" It was stopped after {found.done} of {found.total} solves." * (found.done < found.total)
    return Section(found.title, found.summary + stopped, found.exhibits)


def _recommendation(project: Project, views: Views) -> list[str]:
    plan, baseline, currency = views.plan, views.result.baseline, views.data.home_currency
    suppliers = [str(row[0]) for row in views.by_supplier.rows]
    items = wording.counted(len({line.item for line in plan.lines}), "item")
    award = f"Award {items} to {wording.listed(suppliers, _MOST_SUPPLIERS)}" if suppliers else "Order nothing"
    sentences = [f"{award}, at a total cost of {wording.money(plan.total_cost, currency)}."]
    sentences += [f"The {figure.label.lower()} is {figure.value}, {figure.detail}." for figure in plan.figures]
    if baseline:
        share = "" if baseline.share_saved is None else f" ({wording.percent(abs(baseline.share_saved), 1)})"
        amount = wording.money(abs(baseline.saving), currency) + share
        effect = f"saves {amount} against" if baseline.saving >= -0.005 else f"costs {amount} more than"
        sentences.append(
            f"{'This' if MODELS[views.result.model].buys_only else 'On goods and freight, this'} "
            f"{effect} {baseline.name}."
        )
    if scenario := recommended(project):
        sentences.append(f"It is the scenario “{scenario.name}”.")
    verdict = proof(views.result)
    return [" ".join(sentences), f"The plan is {verdict.value.lower()}. {verdict.detail}.", *views.remarks]


def _totals(views: Views) -> Listing:
    plan, baseline, model = views.plan, views.result.baseline, MODELS[views.result.model]
    rows: list[list[Value]] = [["Total cost", Styled(plan.total_cost, Style.MONEY, f"SUM({{{COSTS}:Amount}})")]]
    if baseline:
        if not model.buys_only:
            paid = Styled(baseline.compared, Style.MONEY, "ROUND(SUM({Order lines:Line total}),2)")
            rows.append(["Paid for goods and freight", paid])
        at = len(rows)
        rows.append(["Baseline", baseline.cost])
        base = f"{{@{at}}}"
        if baseline.not_bought:
            rows.append(["Of that, not bought", baseline.not_bought])
            base = f"({base}-{{@{at + 1}}})"
        rows.append(["Saving", Styled(baseline.saving, Style.MONEY, f"{base}-ROUND({{@{at - 1}}},2)")])
        if baseline.share_saved is not None:
            rows.append(
                ["Saving as a share", Styled(baseline.share_saved, Style.PERCENT, f"{{@{len(rows) - 1}}}/{base}")]
            )
    if (gain := total_gain(views.result.revisions)) is not None:
        rows.append(["Gained by negotiation", gain])
    rows += [[model.objective, plan.objective]] * model.maximises
    note = f"The baseline is {baseline.name}. {baseline.method}" if baseline else ""
    return Listing("Key figures", [Field("Figure"), Field("Value", Style.MONEY)], rows, note)


def _who_gets_what(views: Views) -> Listing:
    """Short enough for the first page, however many suppliers there are."""
    everyone = views.by_supplier
    columns = {field.label: at for at, field in enumerate(everyone.fields)}
    items: dict[str, dict[str, float]] = {}
    for line in views.plan.lines:
        own = items.setdefault(line.supplier, {})
        own[line.item] = own.get(line.item, 0.0) + line.cost
    totals = {str(row[0]): float(row[columns["Total"]] or 0) for row in everyone.rows}  # type: ignore[arg-type]
    names, whole = list(totals), sum(totals.values()) or 1
    shown = names if len(names) <= _MOST_SUPPLIERS else names[: _MOST_SUPPLIERS - 1]
    rows: list[list[Value]] = [
        [
            name,
            wording.listed(sorted(items[name], key=lambda item: -items[name][item]), 4),
            totals[name],
            totals[name] / whole,
        ]
        for name in shown
    ]
    if rest := [totals[name] for name in names[len(shown) :]]:
        rows.append([f"{len(rest)} others", None, sum(rest), sum(rest) / whole])
    share = Field("Share", Style.PERCENT, True, "{Amount}/SUM({Who gets what:Amount})")
    fields = [Field("Supplier"), Field("Items, largest first"), Field("Amount", Style.MONEY, True), share]
    return replace(everyone, title="Who gets what", fields=fields, rows=rows, note="")
