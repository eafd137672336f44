"""Results and tables as text for the terminal."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import ranking_in_words, ranking_listing
from supplier_desk.analysis.comparing.scores import price_weight_in_words
from supplier_desk.analysis.headline import cheapest_quotes, figures, no_plan_reason, remarks
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.token_orders import token_orders
from supplier_desk.exhibits import Field, Listing, Style, Styled
from supplier_desk.models.plan import Plan
from supplier_desk.tables.problems import Problem, Severity, located, notice
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.selection import planned_data

_MOST_LINES = 40
_MOST_BIDDERS = 6
_MOST_REMARKS = 15


def result_text(project: Project, result: Result) -> str:
    data = planned_data(project)
    if result.plan:
        lines = [f"{figure.label + ':':<16}{figure.value} ({figure.detail})" for figure in figures(data, result)]
        lines += [
            "",
            *remarks(data, result, cheapest_quotes(data), token_orders(data, result)),
            *_plan_tables(result.plan),
        ]
    else:
        lines = [no_plan_reason(result)]
    for conflict in result.conflicts:
        (found,) = located([notice(conflict.message, conflict.place)], project)
        lines += ["", f"{conflict.message} ({found.where})"]
        lines += [*(f"  In the way: {cause.message}" for cause in conflict.causes), f"  Fix: {conflict.fix}"]
    if any(conflict.supply_is_short for conflict in result.conflicts):
        lines += ["", "Or cover as much as can be delivered: --set allow_shortfall=yes"]
    return "\n".join([*lines, *_problem_lines(result.problems)])


def comparison_text(comparison: Comparison | None, problems: Sequence[Problem]) -> str:
    if not comparison:
        return "\n".join(["The data has problems to mend first.", *_problem_lines(problems)])
    data, ranking = comparison.data, comparison.bids.ranking
    suppliers = [bidder.supplier for bidder in ranking[:_MOST_BIDDERS]]
    rows = []
    for item in comparison.items[: _MOST_LINES + 1]:
        quotes = (comparison.quote(item, supplier) for supplier in suppliers)
        prices = (
            Styled(q.bid.unit_price, Style.PRICE, mark="*" if q.is_lowest else "") if q.bid else q.absence
            for q in quotes
        )
        rows.append([data.item_name(item), comparison.bids.needs[item], *prices])
    fields = [
        Field("Item"),
        Field("Quantity", Style.NUMBER),
        *(Field(data.supplier_name(s), Style.PRICE) for s in suppliers),
    ]
    prices_listing = Listing("", fields, rows + [[]] * (len(comparison.items) - len(rows)))
    lines = [ranking_in_words(data, ranking), *filter(None, [price_weight_in_words(comparison)])]
    lines += [*_table(ranking_listing(comparison)), *_table(prices_listing), "", "Unit prices, like for like. * lowest"]
    return "\n".join([*lines, *_problem_lines(problems)])


def import_text(project: Project, problems: Sequence[Problem]) -> str:
    lines = [
        f"{TABLES[name].label}: {wording.counted(len(table.rows), 'row')} ({', '.join(project.columns(name))})"
        for name, table in project.tables.items()
        if table.rows
    ]
    guesses = {remark.message for remark in project.remarks}
    return "\n".join([*(lines or ["No rows were read."]), *_problem_lines(problems, guesses)])


def listing_text(listing: Listing, problems: Sequence[Problem]) -> str:
    lines = [listing.title, *_table(listing, len(listing.rows)), "", listing.note] if listing.rows else []
    return "\n".join([*lines, *_problem_lines(problems)]).lstrip()


def _plan_tables(plan: Plan) -> Iterator[str]:
    costs: dict[str, float] = defaultdict(float, plan.supplier_costs)
    for line in plan.lines:
        costs[line.supplier] += line.cost
    cost = Field("Cost", Style.MONEY)
    yield from _table(Listing("", [Field("Supplier"), cost], sorted(costs.items(), key=lambda entry: -entry[1])))
    fields = [*map(Field, ("Item", "Supplier", "Material", "Period")), Field("Quantity", Style.NUMBER), cost]
    rows = [(line.item, line.supplier, line.material, line.period, line.quantity, line.cost) for line in plan.lines]
    yield from _table(Listing("", fields, rows).without_empty_fields())


def _table(listing: Listing, most: int = _MOST_LINES) -> Iterator[str]:
    if not listing.rows:
        return
    fields = listing.fields
    rows = [[field.label for field in fields]]
    rows += [[field.show(value) for field, value in zip(fields, row, strict=True)] for row in listing.rows[:most]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield ""
    for row in rows:
        cells = zip(row, fields, widths, strict=True)
        yield "  ".join(text.ljust(w) if field.style is Style.TEXT else text.rjust(w) for text, field, w in cells)
    if len(listing.rows) > most:
        yield f"and {wording.number(len(listing.rows) - most)} more, which --json and --report list"


def _problem_lines(problems: Sequence[Problem], always: Collection[str] = ()) -> Iterator[str]:
    """Every error and every problem with one of these messages, and the first of the rest."""
    shown = [
        problem
        for number, problem in enumerate(problems)
        if number < _MOST_REMARKS or problem.severity is Severity.ERROR or problem.message in always
    ]
    if problems:
        yield ""
    yield from (f"{problem.severity.capitalize()}: {problem}" for problem in shown)
    if len(problems) > len(shown):
        yield f"and {wording.number(len(problems) - len(shown))} more warnings and notices, which --json lists"
