"""The tables and charts that present any model's plan."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import cycle

import pandas as pd

from supplier_desk.analysis.headline import cheapest_quotes, figures, remarks
from supplier_desk.analysis.result import Result
from supplier_desk.exhibits import NEUTRAL, OTHERS, PALETTE, Chart, Field, Graph, Listing, Series, Style, Styled, Value
from supplier_desk.models.plan import Standing
from supplier_desk.models.registry import MODELS
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.rule_wording import limit_words

_MOST_BARS = 12
ORDER_LINES = "Order lines"


def cost_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


class Views:
    def __init__(self, data: Dataset, result: Result) -> None:
        assert result.plan
        self.data, self.result, self.plan = data, result, result.plan
        self.unit = data.money_unit
        self.figures = figures(data, result)
        self.remarks = remarks(data, self.plan)
        self._quantity = Field("Quantity", Style.NUMBER if MODELS[result.model].buys_only else Style.ROUGH)
        columns = ["item", "supplier", "period", "quantity", "goods", "freight", "fixed_cost", "cost"]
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

    @cached_property
    def colours(self) -> dict[str, str]:
        """While the palette lasts, a supplier keeps its colour from plan to plan. Otherwise the largest get one."""
        everyone = [self.data.supplier_name(supplier) for supplier in sorted(self.data.suppliers)]
        if len(everyone) <= len(PALETTE):
            return dict(zip(everyone, cycle(PALETTE)))
        largest = list(self._supplier_totals)
        return dict(zip(largest if len(largest) <= _MOST_BARS else largest[: _MOST_BARS - 1], PALETTE, strict=False))

    @cached_property
    def charts(self) -> list[Graph]:
        own = [self._in_colour(exhibit) for exhibit in self.plan.exhibits if not isinstance(exhibit, Listing)]
        if not self.plan.lines:
            return own
        periods = [self._period_chart()] if self._lines["period"].notna().any() and len(self.data.periods) > 1 else []
        items = [self._item_chart()] if self._lines["item"].nunique() > 1 else []
        return [self._supplier_chart(), *items, *own, self._cost_chart(), *periods]

    @cached_property
    def listings(self) -> list[Listing]:
        own = [exhibit for exhibit in self.plan.exhibits if isinstance(exhibit, Listing)]
        optional = [*own, *self._limits(), self._remainders()]
        return [
            self._order_lines(),
            self.by_supplier,
            self._by_item(),
            *(listing for listing in optional if listing.rows),
        ]

    def _in_colour(self, graph: Graph) -> Graph:
        if isinstance(graph, Chart) and graph.suppliers:
            return replace(graph, colours=[self.colours.get(name, OTHERS) for name in graph.suppliers])
        return graph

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
        which = f"the {len(items)} largest of {len(costs):,} items" if len(costs) > len(items) else "each item"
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
        rows: list[list[Value]] = [[cost_label(name), amount] for name, amount in self.plan.costs.items()]
        return Listing("Cost breakdown", [Field("Cost"), Field("Amount", Style.MONEY, summed=True)], rows)

    def _description(self, item: str, column: str = "description") -> str:
        return self.data.items[item.casefold()].text(column)

    def _order_lines(self) -> Listing:
        details = MODELS[self.result.model].line_fields
        fields = [
            *map(Field, ("Item", "Description", "Supplier", "Material", "Period")),
            self._quantity,
            Field("Unit"),
            *details.values(),
            Field("Unit price", Style.PRICE),
            *(Field(label, Style.MONEY, summed=True) for label in ("Goods", "Freight", "Fixed cost", "Line total")),
        ]
        rows: list[list[Value]] = [
            [line.item, self._description(line.item), line.supplier, line.material, line.period, line.quantity,
             self._description(line.item, "unit"), *(line.details.get(name) for name in details), line.unit_price,
             line.goods, line.freight or None, line.fixed_cost or None, line.cost]
            for line in self.plan.lines
        ]  # fmt: skip
        note = f"Amounts are in {self.unit}, with price breaks applied. {self._not_in_lines()}"
        return Listing(ORDER_LINES, fields, rows, note.strip()).without_empty_fields()

    def _not_in_lines(self) -> str:
        rest = self.plan.total_cost - sum(line.cost for line in self.plan.lines)
        if abs(rest) < 0.005:
            return ""
        return f"The total cost also holds {Style.MONEY.show(rest)} that is in no line: see the cost breakdown."

    @cached_property
    def by_supplier(self) -> Listing:
        groups = self._lines.groupby("supplier")
        items, costs, everything = groups["item"].nunique(), groups["cost"].sum(), sum(self._supplier_totals.values())
        charges = self.plan.supplier_costs
        rows: list[list[Value]] = [
            [name, self.data.suppliers[name.casefold()].text("name"), int(items[name]),
             float(costs[name]) if any(charges.values()) else None, charges.get(name) or None, total,
             total / everything if everything else None]
            for name, total in self._supplier_totals.items()
        ]  # fmt: skip
        fields = [
            Field("Supplier"),
            Field("Name"),
            Field("Items", Style.NUMBER),
            *(Field(label, Style.MONEY, True) for label in ("Order lines", "Fixed costs less discounts", "Total")),
            Field("Share", Style.PERCENT, summed=True),
        ]
        rest = self.plan.total_cost - everything
        note = f"The total cost also holds {Style.MONEY.show(rest)} that is paid to no supplier." * (abs(rest) >= 0.005)
        return Listing("By supplier", fields, rows, note).without_empty_fields()

    def _by_item(self) -> Listing:
        groups = self._lines.groupby("item", sort=False)
        sums, suppliers = groups[["quantity", "cost"]].sum(), groups["supplier"].unique().to_dict()
        baseline, cheapest = self.result.baseline, cheapest_quotes(self.data)
        rows: list[list[Value]] = []
        for item, quantity, cost in sums.itertuples():
            before = baseline.by_item.get(item, 0.0) if baseline else None
            rows.append(
                [item, self._description(item), ", ".join(suppliers[item]), ", ".join(cheapest[item]),
                 self._description(item, "current_supplier"), quantity, cost / quantity, cost, before,
                 None if before is None else before - cost]
            )  # fmt: skip
        fields = [
            *map(Field, ("Item", "Description", "Awarded to", "Lowest quote from", "Current supplier")),
            self._quantity,
            Field("Cost per unit", Style.PRICE),
            *(Field(label, Style.MONEY, summed=True) for label in ("Cost", "Baseline", "Saving")),
        ]
        note = f"The baseline is {baseline.name}. " if baseline else ""
        return Listing("By item", fields, rows, (note + self._not_in_lines()).strip()).without_empty_fields()

    def _limits(self) -> Iterator[Listing]:
        rules = [standing for standing in self.plan.standings if standing.place.table == "rules"]
        note = '"At the limit" means within half a per cent of it: such a limit is likely to shape the plan.'
        fields = [Field("Achieved", Style.NUMBER), Field("Result"), Field("Penalty", Style.MONEY, summed=True)]
        rows = [[standing.subject, *_outcome(standing)] for standing in rules]
        yield Listing("Rule results", [Field("Rule"), *fields], rows, note).without_empty_fields()
        others = [standing for standing in self.plan.standings if standing.place.table != "rules"]
        rows = [[s.subject, limit_words(s.least, s.most, s.style), *_outcome(s)] for s in others]
        yield Listing("Limits", [Field("What"), Field("Limit"), *fields], rows, note).without_empty_fields()

    def _remainders(self) -> Listing:
        rows: list[list[Value]] = [[r.item, r.period, r.quantity, None, r.reason] for r in self.plan.uncovered]
        rows += [[r.item, r.period, None, r.quantity, r.reason] for r in self.plan.surplus]
        fields = [Field("Item"), Field("Period"), Field("Uncovered", Style.NUMBER), Field("Surplus", Style.NUMBER)]
        titles = ["uncovered"] * bool(self.plan.uncovered) + ["surplus"] * bool(self.plan.surplus)
        return Listing(" and ".join(titles).capitalize(), [*fields, Field("Why")], rows).without_empty_fields()


def _outcome(standing: Standing) -> list[Value]:
    achieved = "nothing bought" if standing.achieved is None else Styled(standing.achieved, standing.style)
    verdict = "Missed" if standing.miss else "At the limit" if standing.binds else "Met, with room"
    return [achieved, verdict, standing.miss * (standing.price or 0) or None]
