"""The tables and charts that present any model's plan."""

from functools import cached_property

import pandas as pd

from supplier_desk import wording
from supplier_desk.analysis import listings
from supplier_desk.analysis.colours import in_colour, supplier_colours
from supplier_desk.analysis.headline import figures, remarks
from supplier_desk.analysis.negotiated import rounds_listing
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.token_orders import token_orders
from supplier_desk.exhibits import NEUTRAL, OTHERS, Chart, Graph, Listing, Series
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.costs import cost_label
from supplier_desk.tables.project import Project
from supplier_desk.tables.selection import planned_data

_MOST_BARS = 12


class Views:
    def __init__(self, project: Project, result: Result) -> None:
        assert result.plan
        self.project, data = project, planned_data(project)
        self.data, self.result, self.plan = data, result, result.plan
        self.unit = data.money_unit
        self.figures = figures(data, result)
        self.token_orders = token_orders(data, result)
        self.remarks = remarks(data, result, self.token_orders)
        columns = ["item", "supplier", "period", "cost"]
        rows = [[getattr(line, column) for column in columns] for line in self.plan.lines]
        self._lines = pd.DataFrame(rows, columns=columns)
        by_supplier = self._lines.groupby("supplier")["cost"].sum()
        self._supplier_totals = dict(
            sorted(
                (
                    (str(name), cost + self.plan.supplier_costs.get(str(name), 0.0))
                    for name, cost in by_supplier.items()
                ),
                key=lambda entry: (-entry[1], entry[0]),
            )
        )

    def prepared(self) -> "Views":
        """With all that the Plan page needs at once, for a thread to do in the window's place."""
        _ = self.charts, self.remainders, self.limits, self.quotes
        return self

    @cached_property
    def colours(self) -> dict[str, str]:
        return supplier_colours(self.data, list(self._supplier_totals))

    @cached_property
    def charts(self) -> list[Graph]:
        own = [in_colour(exhibit, self.colours) for exhibit in self.plan.exhibits if not isinstance(exhibit, Listing)]
        if not self.plan.lines:
            return own
        periods = [self._period_chart()] if self._lines["period"].notna().any() and len(self.data.periods) > 1 else []
        items = [self._item_chart()] if self._lines["item"].nunique() > 1 else []
        return [self._supplier_chart(), *items, *own, *[self._cost_chart()] * (len(self.plan.costs) > 1), *periods]

    def _supplier_chart(self) -> Chart:
        shown = {name: total for name, total in self._supplier_totals.items() if name in self.colours}
        rest = [total for name, total in self._supplier_totals.items() if name not in shown]
        return Chart(
            "Cost by supplier",
            self.unit,
            [*shown, *[f"{len(rest)} others"] * bool(rest)],
            [Series("Cost", [*shown.values(), *[sum(rest)] * bool(rest)], NEUTRAL)],
            colours=[*(self.colours[name] for name in shown), *[OTHERS] * bool(rest)],
        )

    def _by_supplier_series(self, column: str, categories: list[str]) -> list[Series]:
        table = self._lines.pivot_table("cost", index=column, columns="supplier", aggfunc="sum")
        table = table.reindex(categories).fillna(0.0)
        named = [name for name in self._supplier_totals if name in self.colours]
        series = [Series(name, table[name].tolist(), self.colours[name]) for name in named]
        series.append(Series("Others", table.drop(columns=named).sum(axis=1).tolist(), OTHERS))
        return [one for one in series if any(one.values)]

    def _item_chart(self) -> Chart:
        costs = self._lines.groupby("item")["cost"].sum().sort_values(ascending=False, kind="stable")
        items = [str(item) for item in costs.index[:_MOST_BARS]]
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
        return listings.by_item(self.data, self.plan, MODELS[self.result.model], self.result.baseline)

    @cached_property
    def remainders(self) -> list[Listing]:
        return [listing for listing in [listings.remainders(self.plan)] if listing.rows]

    @cached_property
    def limits(self) -> list[Listing]:
        return [listing for listing in listings.limits(self.plan) if listing.rows]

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
