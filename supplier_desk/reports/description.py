"""What a report says, whatever it is rendered to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis.bridge import bridge
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import ranking_in_words, ranking_listing, rankings_by_lot
from supplier_desk.analysis.comparing.scores import price_weight_in_words, score_exhibits
from supplier_desk.analysis.comparing.sheet import Awards, awards_in, comparison_listing
from supplier_desk.analysis.headline import proof
from supplier_desk.analysis.listings import COSTS, offers_left_out
from supplier_desk.analysis.negotiated import total_gain
from supplier_desk.analysis.risks import main_risks
from supplier_desk.analysis.views import Views
from supplier_desk.exhibits import Exhibit, Field, Listing, Style, Styled, Value, described, in_currency, item_label
from supplier_desk.models.registry import MODELS
from supplier_desk.reports.audit import audit_trail, comparison_trail
from supplier_desk.reports.options import SECTIONS, ReportOptions
from supplier_desk.studies.base_case import Findings
from supplier_desk.studies.by_hand import BY_HAND, hand_listing
from supplier_desk.studies.explanations import RULE_COSTS
from supplier_desk.studies.scenarios import comparison as scenarios_compared
from supplier_desk.studies.scenarios import recommended, scenarios_of
from supplier_desk.studies.stress import LOSSES
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.hand_awards import hand_awards
from supplier_desk.tables.notes import AWARDED_ON, report_day
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.project import Project
from supplier_desk.tables.remarks import open_questions
from supplier_desk.tables.selection import planned_data
from supplier_desk.tables.validation.matches import unused_quotes
from supplier_desk.tolerances import HALF_A_CENT

APPROVALS = ("Prepared by", "Approved by purchasing", "Approved by finance")
_MOST_SUPPLIERS, _MOST_RISKS, _MOST_RANKED = 6, 5, 10


class Section(NamedTuple):
    title: str
    text: str
    exhibits: Sequence[Exhibit]


@dataclass(frozen=True)
class Report:
    kind: str
    """'Award report' or 'Bid comparison'."""
    subtitle: str
    options: ReportOptions
    recommendation: Sequence[str]
    summary: Sequence[Listing]
    """The key figures, and who gets what."""
    risks: Sequence[str]
    sections: Sequence[Section]
    inputs: Project
    comparison: Comparison
    awards: Awards = ()
    lead: str = "Recommendation"

    @property
    def name(self) -> str:
        """The importer knows a workbook of ours by its first words."""
        return f"Supplier Desk {self.kind.lower()}"

    @property
    def tender(self) -> str:
        reference = self.options.reference and f"Reference {self.options.reference}"
        return " · ".join(filter(None, (self.options.title, reference)))


def describe(project: Project, views: Views, findings: Sequence[Findings] = ()) -> Report:
    """`project` is the base data with its scenarios. `views` is of the plan, which may be a scenario's."""
    options, baseline, awards = ReportOptions.of(project), views.result.baseline, awards_in(views.plan)
    found = {one.title: one for one in findings}
    rule_costs, by_hand = found.pop(RULE_COSTS, None), found.pop(BY_HAND, None) or _without_costs(views.data)
    alternatives = scenarios_compared(project, only_current=True) if len(scenarios_of(project)) > 1 else []
    award = [views.costs, views.by_supplier, views.by_item, views.order_lines, *views.remainders, *views.models_own]
    sections = {
        **_comparing(views.comparison, options, awards),
        "charts": [_section("charts", views.charts)],
        "award": [*([_by_hand(by_hand)] if by_hand else []), _section("award", award)],
        "quotes": [_section("quotes", [*views.quotes, views.derivations])],
        "bridge": [_section("bridge", bridge(views.data, views.plan, baseline) if baseline else [])],
        "limits": [_section("limits", [*views.limits, *(rule_costs.exhibits if rule_costs else ())])],
        "alternatives": [_section("alternatives", alternatives)],
        "studies": list(map(_study, found.values())),
        "audit": [_section("audit", audit_trail(views, recommended(project)))],
    }
    losses = [one.summary for one in findings if one.title == LOSSES and one.done == one.total]
    summary = [_totals(views), in_currency(_who_gets_what(views), views.data.home_currency)]
    return Report(
        kind="Award report",
        subtitle=_subtitle(project, views.data, f"{MODELS[views.result.model].label} model"),
        options=options,
        recommendation=[*_recommendation(project, views), *([by_hand.summary] if by_hand and by_hand.summary else [])],
        summary=summary,
        risks=[*islice(main_risks(views), _MOST_RISKS - len(losses)), *losses],
        sections=_chosen(sections, options, views.data),
        inputs=views.project,
        comparison=views.comparison,
        awards=awards,
    )


def describe_comparison(comparison: Comparison, problems: Sequence[Problem] = ()) -> Report:
    """The quotes side by side, with no plan."""
    project, data, options = comparison.project, comparison.data, ReportOptions.of(comparison.project)
    sections = {
        **_comparing(comparison, options, ()),
        "quotes": [_section("quotes", [offers_left_out(planned_data(project))])],
        "audit": [_section("audit", comparison_trail(data, project, problems))],
    }
    rankings = rankings_by_lot(comparison) or {"": comparison.bids.ranking}
    ranked = [f"{f'{lot}: ' if lot else ''}{ranking_in_words(data, own)}" for lot, own in rankings.items()]
    ranking = ranking_listing(comparison)
    provisional = [*open_questions(project), *unused_quotes(data)]
    return Report(
        kind="Bid comparison",
        subtitle=_subtitle(project, data, wording.counted(len(comparison.suppliers), "bidder")),
        options=options,
        recommendation=list(filter(None, [*ranked, price_weight_in_words(comparison)])),
        summary=[in_currency(_leaders(ranking), data.home_currency)],
        risks=provisional[:_MOST_RISKS],
        sections=_chosen(sections, options, data),
        inputs=project,
        comparison=comparison,
        lead="The bids",
    )


def _leaders(ranking: Listing) -> Listing:
    kept = [at for at, field in enumerate(ranking.fields) if field.label in ("Supplier", "Lot", "Rank", "Total cost")]
    rows = [[row[at] for at in kept] for row in ranking.rows[:_MOST_RANKED]]
    return Listing("The leading bids", [ranking.fields[at] for at in kept], rows)


def _subtitle(project: Project, data: Dataset, about: str) -> str:
    day = f"awarded on {report_day(project)}" if AWARDED_ON in project.notebook else report_day(project)
    money = data.home_currency and f"amounts in {data.home_currency}"
    return " · ".join(filter(None, (about, day, money)))


def _section(key: str, exhibits: Sequence[Exhibit], text: str = "") -> Section:
    return Section(SECTIONS[key], text, [one for one in exhibits if not isinstance(one, Listing) or one.rows])


def _comparing(comparison: Comparison, options: ReportOptions, awards: Awards) -> dict[str, list[Section]]:
    sheet = [] if "comparison" in options.omitted else [comparison_listing(comparison, awards)]
    ranking = [ranking_listing(comparison), *score_exhibits(comparison)]
    return {
        "ranking": [_section("ranking", ranking, price_weight_in_words(comparison))],
        "comparison": [_section("comparison", sheet)],
    }


def _chosen(sections: Mapping[str, Sequence[Section]], options: ReportOptions, data: Dataset) -> list[Section]:
    def finished(exhibit: Exhibit) -> Exhibit:
        exhibit = described(exhibit, data.descriptions)
        return in_currency(exhibit, data.home_currency) if isinstance(exhibit, Listing) else exhibit

    return [
        section._replace(exhibits=list(map(finished, section.exhibits)))
        for key in SECTIONS
        for section in sections.get(key, ())
        if key not in options.omitted and (section.exhibits or section.text)
    ]


def _by_hand(found: Findings) -> Section:
    listings = [exhibit.without_empty_fields() for exhibit in found.exhibits if isinstance(exhibit, Listing)]
    return Section(found.title, found.summary, listings)


def _without_costs(data: Dataset) -> Findings | None:
    awards = hand_awards(data)
    return Findings(BY_HAND, "", [hand_listing(data, awards, {})]) if awards else None


def _study(found: Findings) -> Section:
    stopped = f" It was stopped after {found.done} of {found.total} solves." if found.done < found.total else ""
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
        effect = f"saves {amount} against" if baseline.saving >= -HALF_A_CENT else f"costs {amount} more than"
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
    if model.maximises:
        rows.append([model.objective, plan.objective])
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

    def largest_first(supplier: str) -> list[str]:
        return sorted(items[supplier], key=lambda item: -items[supplier][item])

    rows: list[list[Value]] = [
        [
            name,
            wording.listed((item_label(item, views.data.descriptions) for item in largest_first(name)), 3),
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
