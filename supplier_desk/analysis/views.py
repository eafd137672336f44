"""The tables and charts that present any model's plan."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from supplier_desk import wording
from supplier_desk.analysis import listings
from supplier_desk.analysis.colours import in_colour, supplier_colours
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import ranking_listing
from supplier_desk.analysis.headline import cheapest_quotes, figures, remarks
from supplier_desk.analysis.negotiated import rounds_listing
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.token_orders import TokenOrders, token_moves, token_orders
from supplier_desk.exhibits import NEUTRAL, OTHERS, Chart, Graph, Listing, Series
from supplier_desk.models.plan import Line, Plan
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.costs import cost_label
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.lots import Awarded, how_awarded
from supplier_desk.tables.project import Project
from supplier_desk.tables.selection import planned_data

_MOST_BARS = 12


class AfterEdit(NamedTuple):
    """What spares the work on items that an edit left alone."""

    earlier: "Views"
    data: Dataset
    part: Dataset
    """The edited items."""

    def leaves_token_orders(self, plan: Plan) -> bool:
        """Whether the edited items have none, and had none."""
        names = set(map(self.part.item_name, self.part.demanded_items))
        edited = ([line for line in own.lines if line.item in names] for own in (self.earlier.plan, plan))
        return not any(token_moves(self.part, lines) for lines in edited)


class Views:
    def __init__(self, project: Project, result: Result, after_edit: "AfterEdit | None" = None) -> None:
        assert result.plan
        self.project, data = project, after_edit.data if after_edit else planned_data(project)
        self.data, self.result, self.plan = data, result, result.plan
        self.unit = data.money_unit
        self.figures = figures(data, result)
        self.cheapest: dict[str, list[str]] = (
            after_edit.earlier.cheapest | cheapest_quotes(after_edit.part) if after_edit else cheapest_quotes(data)
        )
        self.token_orders: TokenOrders | None = (
            after_edit.earlier.token_orders
            if after_edit and after_edit.leaves_token_orders(result.plan)
            else token_orders(data, result)
        )
        self.remarks = remarks(data, result, self.cheapest, self.token_orders)
        totals = self._costs_by("supplier")
        totals = {name: cost + self.plan.supplier_costs.get(name, 0.0) for name, cost in totals.items()}
        self._supplier_totals = dict(sorted(totals.items(), key=lambda entry: (-entry[1], entry[0])))

    def _costs_by(self, column: str, lines: Iterable[Line] | None = None) -> dict[str, float]:
        costs: dict[str, float] = defaultdict(float)
        for line in self.plan.lines if lines is None else lines:
            costs[getattr(line, column)] += line.cost
        return costs

    def prepared(self) -> "Views":
        """With all that the Plan page needs at once, for a thread to do in the window's place."""
        _ = self.charts, self.remainders, self.limits, self.quotes, self.ranking
        return self

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison(self.project)

    @cached_property
    def ranking(self) -> list[Listing]:
        """Where a lot or the whole job goes to one bidder."""
        return [] if how_awarded(self.data) is Awarded.BY_LINE else [ranking_listing(self.comparison)]

    @cached_property
    def colours(self) -> dict[str, str]:
        return supplier_colours(self.data, list(self._supplier_totals))

    @cached_property
    def charts(self) -> list[Graph]:
        own = [in_colour(exhibit, self.colours) for exhibit in self.plan.exhibits if not isinstance(exhibit, Listing)]
        if not self.plan.lines:
            return own
        has_periods = len(self.data.periods) > 1 and any(line.period for line in self.plan.lines)
        return [
            self._supplier_chart(),
            *([self._item_chart()] if len({line.item for line in self.plan.lines}) > 1 else []),
            *own,
            *([self._cost_chart()] if len(self.plan.costs) > 1 else []),
            *([self._period_chart()] if has_periods else []),
        ]

    def _supplier_chart(self) -> Chart:
        shown = {name: total for name, total in self._supplier_totals.items() if name in self.colours}
        rest = [total for name, total in self._supplier_totals.items() if name not in shown]
        return Chart(
            "Cost by supplier",
            self.unit,
            [*shown, *([f"{len(rest)} others"] if rest else [])],
            [Series("Cost", [*shown.values(), *([sum(rest)] if rest else [])], NEUTRAL)],
            colours=[*(self.colours[name] for name in shown), *([OTHERS] if rest else [])],
        )

    def _by_supplier_series(self, column: str, categories: list[str]) -> list[Series]:
        shown, groups = set(categories), defaultdict(list)
        for line in self.plan.lines:
            if getattr(line, column) in shown:
                groups[line.supplier if line.supplier in self.colours else None].append(line)
        series = []
        for name in (*(name for name in self._supplier_totals if name in self.colours), None):
            costs = self._costs_by(column, groups[name])
            values = [costs[category] for category in categories]
            series.append(Series(name, values, self.colours[name]) if name else Series("Others", values, OTHERS))
        return [one for one in series if any(one.values)]

    def _item_chart(self) -> Chart:
        costs = self._costs_by("item")
        items = sorted(costs, key=lambda item: (-costs[item], item))[:_MOST_BARS]
        which = (
            f"the {len(items)} largest of {wording.number(len(costs))} items"
            if len(costs) > len(items)
            else "each item"
        )
        return Chart(f"Who supplies {which}", self.unit, items, self._by_supplier_series("item", items))

    def _period_chart(self) -> Chart:
        periods = list(self.data.period_names.values())
        series = self._by_supplier_series("period", periods)
        return Chart("Spend over the periods", self.unit, periods, series, horizontal=False)

    def _cost_chart(self) -> Chart:
        costs = self.plan.costs
        return Chart(
            "Cost breakdown", self.unit, [*map(cost_label, costs)], [Series("Cost", [*costs.values()], NEUTRAL)]
        )

    @cached_property
    def costs(self) -> Listing:
        return listings.cost_breakdown(self.plan)

    @cached_property
    def by_supplier(self) -> Listing:
        return listings.by_supplier(self.data, self.plan, self._supplier_totals)

    @cached_property
    def order_lines(self) -> Listing:
        return listings.order_lines(self.data, self.plan, MODELS[self.result.model])

    @cached_property
    def by_item(self) -> Listing:
        return listings.by_item(self.data, self.plan, MODELS[self.result.model], self.result.baseline, self.cheapest)

    @cached_property
    def remainders(self) -> list[Listing]:
        return [listing for listing in [listings.remainders(self.plan)] if listing.rows]

    @cached_property
    def limits(self) -> list[Listing]:
        return [listing for listing in listings.limits(self.data, self.plan) if listing.rows]

    @cached_property
    def quotes(self) -> list[Listing]:
        """What was made of the quotes: those left out, and the rounds."""
        found = (listings.offers_left_out(self.data), rounds_listing(self.result.revisions))
        return [listing for listing in found if listing.rows]

    @cached_property
    def derivations(self) -> Listing:
        return listings.derivations(self.data, self.plan, MODELS[self.result.model])

    @property
    def models_own(self) -> list[Listing]:
        return [exhibit for exhibit in self.plan.exhibits if isinstance(exhibit, Listing)]
