"""Tiny random tenders, and their best plan by trying every one. Written from the manual, with no product code."""

import math
import random
from itertools import product
from statistics import NormalDist

from tests.helpers import make

UNCAPPED = 11
"""How far the search goes on an offer with no capacity."""
RATES = {"max_defect_rate": ("defect_rate", "defect_sd"), "max_late_rate": ("late_rate", "late_sd")}


def random_tender(seed, model="lowest-cost", rules=False, tight=False):
    rng = random.Random(f"{seed} {model} {rules} {tight}")

    def maybe(chance, value):
        return value if rng.random() < chance else None

    items, periods, count = rng.choice([("A", "1", 3), ("A", "1", 4), ("AB", "1", 2), ("A", "12", 2)])
    names = ["S1", "S2", "S1", "S3"][:count] if rng.random() < 0.2 else ["S1", "S2", "S3", "S4"][:count]
    limit_chance, has_targets = (0.45 if tight else 0.2), model != "lowest-cost"
    tables = {name: [] for name in ("items", "demand", "offers", "price_breaks", "suppliers", "discounts", "rules")}
    for item in items:
        least = maybe(limit_chance, 2)
        tables["items"].append(
            {
                "item": item,
                "current_supplier": rng.choice(names),
                "initial_stock": maybe(0.2, rng.randint(1, 4)),
                "holding_cost": maybe(0.7, rng.choice([0.5, 2])),
                "min_suppliers": least,
                "max_suppliers": maybe(limit_chance, rng.randint(least or 1, 2)),
                "min_share": maybe(limit_chance, rng.choice([0.3, 0.5])),
                "max_defect_rate": maybe(0.9 if has_targets else limit_chance, rng.choice([0.04, 0.06, 0.1])),
                "max_late_rate": maybe(0.6 if has_targets else limit_chance, rng.choice([0.1, 0.2, 0.3])),
            }
        )
        for period in periods:
            budget = maybe(limit_chance, rng.randint(25, 70))
            tables["demand"].append({"item": item, "period": period, "quantity": rng.randint(0, 6), "budget": budget})
        for number, supplier in enumerate(names):
            price, key = rng.randint(4, 12), {"item": item, "supplier": supplier, "material": f"M{number}"}
            tables["offers"].append(
                {
                    **key,
                    "price": price,
                    "price_per": maybe(0.1, 2),
                    "currency": rng.choice(["EUR", "EUR", "USD"]),
                    "freight": maybe(0.4, 0.5),
                    "capacity": maybe(0.5 if count == 3 else 1, rng.randint(2, 6)),
                    "min_order": maybe(0.3, rng.randint(2, 4)),
                    "pack_size": maybe(0.2, rng.randint(2, 3)),
                    "fixed_cost": maybe(0.4, rng.randint(1, 9)),
                    "break_type": rng.choice(["all_units", "incremental"]),
                    "defect_rate": rng.randint(0, 9) / 100,
                    "defect_sd": rng.randint(0, 3) / 100,
                    "late_rate": rng.randint(0, 25) / 100,
                    "late_sd": rng.randint(0, 6) / 100,
                    "co2": rng.randint(1, 5),
                }
            )
            for start in sorted(rng.sample(range(2, 8), rng.choice([0, 0, 1, 2]))):
                price = max(1, price - rng.randint(-2, 4))
                tables["price_breaks"].append({**key, "from_quantity": start, "price": price})
    for supplier in dict.fromkeys(names):
        tables["suppliers"].append(
            {
                "supplier": supplier,
                "capacity": maybe(limit_chance, rng.randint(2, 8)),
                "fixed_cost": maybe(0.3, rng.randint(1, 15)),
                "order_cost": maybe(0.3, rng.randint(1, 9)),
            }
        )
        for start in sorted(rng.sample(range(15, 60), rng.choice([0, 0, 0, 1, 2]))):
            tables["discounts"].append({"supplier": supplier, "from_spend": start, "discount": rng.randint(1, 8) / 20})
    for _ in range(rng.randint(1, 2) if rules else 0):
        kind, values = rng.choice(
            [
                ("suppliers", [1, 2]),
                ("quantity", [0, 2, 5, 8]),
                ("spend", [20, 45]),
                ("share", [0.3, 0.6]),
                ("spend_share", [0.3, 0.6]),
                ("average", [2, 3.5]),
                ("total", [10, 20]),
            ]
        )
        tables["rules"].append(
            {
                "rule": kind,
                "item": rng.choice([None, None, "each", "A"]),
                "supplier": rng.choice([None, "each", "S1", "current"]),
                "period": rng.choice([None, None, "each"]),
                "property": "co2" if kind in ("average", "total") else None,
                rng.choice(["min", "max"]): rng.choice(values),
                "penalty": maybe(0.2 if tight else 0.4, rng.choice([0.5, 3, 20])),
            }
        )
    tables["currencies"] = [{"currency": "EUR", "rate": 1}, {"currency": "USD", "rate": 0.8}]
    settings = {"model": model, "gap": 0, "carry_stock": rng.random() < 0.5, "allow_shortfall": rng.random() < 0.15}
    if model == "goals":
        order = ",".join(rng.sample(["quality", "delivery", "cost"], 3))
        settings |= {"goal_mode": rng.choice(["ranked", "weighted"]), "goal_order": order}
        settings |= {"defect_weight": 200, "late_weight": 30}
    if model == "risk":
        settings |= {"risk_basis": rng.choice(["volume", "volume", "summed"]), "confidence": rng.choice([0.6, 0.9])}
    tables = {name: [{k: v for k, v in row.items() if v is not None} for row in rows] for name, rows in tables.items()}
    return Tiny(tables, settings)


class Tiny:
    def __init__(self, tables, settings):
        self.tables, self.settings = tables, settings
        self.items = {row["item"]: row for row in tables["items"]}
        self.suppliers = {row["supplier"]: row for row in tables["suppliers"]}
        self.demand = {(row["item"], row["period"]): row for row in tables["demand"]}
        self.periods = sorted({period for _, period in self.demand})
        self.slots = [(offer, period) for offer in tables["offers"] for period in self.periods]
        self.need, self.opening = {}, {}
        for item, row in self.items.items():
            stock = row.get("initial_stock", 0)
            for period in self.periods:
                self.need[item, period] = max(0, self.demand[item, period]["quantity"] - stock)
                self.opening[item, period] = stock = max(0, stock - self.demand[item, period]["quantity"])

    def project(self):
        return make(self.settings, **self.tables)

    def line(self, offer, period, quantity):
        key = offer["item"], offer["supplier"], offer["material"]
        breaks = [b for b in self.tables["price_breaks"] if (b["item"], b["supplier"], b["material"]) == key]

        def price_at(size):
            return [offer["price"], *(b["price"] for b in breaks if b["from_quantity"] <= size)][-1]

        goods = sum(price_at(n if offer["break_type"] == "incremental" else quantity) for n in range(quantity))
        rate = 0.8 if offer["currency"] == "USD" else 1
        goods *= rate / offer.get("price_per", 1)
        spend = goods + rate * offer.get("freight", 0) * quantity
        fixed = rate * offer.get("fixed_cost", 0)
        return {**offer, "period": period, "x": quantity, "goods": goods, "spend": spend, "fixed": fixed}

    def best(self):
        """The least (shortfall, aims in order), or None."""
        options = [
            [None]
            + [
                self.line(offer, period, quantity)
                for quantity in range(offer.get("min_order", 1), offer.get("capacity", UNCAPPED) + 1)
                if quantity % offer.get("pack_size", 1) == 0
            ]
            for offer, period in self.slots
        ]
        return min(filter(None, (self.score(list(filter(None, plan))) for plan in product(*options))), default=None)

    def score_of(self, plan):
        offers = {(offer["item"], offer["material"]): offer for offer in self.tables["offers"]}
        return self.score([self.line(offers[n.item, n.material], n.period, int(n.quantity)) for n in plan.lines])

    def score(self, lines):
        aims = {"cost": sum(n["spend"] + n["fixed"] for n in lines), "quality": 0, "delivery": 0, "short": 0}
        if not (self._items(lines, aims) and self._suppliers(lines, aims) and self._rules(lines, aims)):
            return None
        is_ranked = self.settings.get("goal_mode") == "ranked"
        order = self.settings["goal_order"].split(",") if is_ranked else ["cost"]
        return tuple(round(aims[aim], 6) for aim in ["short", *order])

    def _items(self, lines, aims):
        for item, row in self.items.items():
            stock = 0
            for period in self.periods:
                own, need = [n for n in lines if (n["item"], n["period"]) == (item, period)], self.need[item, period]
                stock += sum(n["x"] for n in own) - need
                if stock < 0 and not self.settings["allow_shortfall"]:
                    return False
                aims["short"] += max(0, -stock)
                stock = max(0, stock) * self.settings["carry_stock"]
                if self.settings["carry_stock"]:
                    aims["cost"] += row.get("holding_cost", 0) * (stock + self.opening[item, period])
                shares = [sum(n["x"] for n in own if n["supplier"] == s) for s in {n["supplier"] for n in own}]
                if (
                    not row.get("min_suppliers", 0) * bool(need) <= len(shares) <= row.get("max_suppliers", 9)
                    or min(shares, default=99) < row.get("min_share", 0) * need - 1e-9
                    or sum(n["spend"] for n in own) > self.demand[item, period].get("budget", 1e9) + 1e-9
                    or not self._targets(row, own, aims)
                ):
                    return False
        return True

    def _targets(self, row, own, aims):
        settings = self.settings
        for (column, (rate, spread)), goal, weight in zip(
            RATES.items(), ("quality", "delivery"), (200, 30), strict=True
        ):
            if column not in row:
                continue
            is_summed = settings.get("risk_basis") == "summed"
            sizes = [1 if is_summed else n["x"] for n in own]
            miss = sum(n[rate] * x for n, x in zip(own, sizes, strict=True))
            miss -= row[column] * (1 if is_summed else sum(sizes))
            z = NormalDist().inv_cdf(settings.get("confidence", 0.5))
            miss += z * math.sqrt(sum((n[spread] * x) ** 2 for n, x in zip(own, sizes, strict=True)))
            if miss > 1e-9:
                if settings["model"] != "goals":
                    return False
                aims[goal] += miss
                aims["cost"] += weight * miss * (settings["goal_mode"] == "weighted")
        return True

    def _suppliers(self, lines, aims):
        for name, row in self.suppliers.items():
            if own := [n for n in lines if n["supplier"] == name]:
                loads = [sum(n["x"] for n in own if n["period"] == period) for period in self.periods]
                if max(loads) > row.get("capacity", 99):
                    return False
                goods = sum(n["goods"] for n in own)
                steps = [
                    d for d in self.tables["discounts"] if d["supplier"] == name and d["from_spend"] <= goods + 1e-9
                ]
                aims["cost"] += row.get("fixed_cost", 0) + row.get("order_cost", 0) * sum(map(bool, loads))
                aims["cost"] -= goods * steps[-1]["discount"] if steps else 0
        return True

    def _rules(self, lines, aims):
        def groups(cell, everything):
            return [[one] for one in everything] if cell == "each" else [[cell] if cell else list(everything)]

        for rule in self.tables["rules"]:
            scopes = (("item", self.items), ("supplier", self.suppliers), ("period", self.periods))
            for items, suppliers, periods in product(*(groups(rule.get(name), names) for name, names in scopes)):
                need = sum(self.need[slot] for slot in product(items, periods))
                if not need and "each" in (rule.get("item"), rule.get("period")):
                    continue
                scope = [n for n in lines if n["item"] in items and n["period"] in periods]
                current = {item: [row["current_supplier"]] for item, row in self.items.items()}
                own = [
                    n for n in scope if n["supplier"] in (current[n["item"]] if suppliers == ["current"] else suppliers)
                ]
                units, spend = sum(n["x"] for n in own), sum(n["spend"] for n in own)
                above, below = {
                    "suppliers": (len({n["supplier"] for n in own}), 1),
                    "quantity": (units, 1),
                    "spend": (spend, 1),
                    "share": (units, need),
                    "spend_share": (spend, sum(n["spend"] for n in scope)),
                    "average": (sum(n["co2"] * n["x"] for n in own), units),
                    "total": (sum(n["co2"] * n["x"] for n in own), 1),
                }[rule["rule"]]
                miss = rule["min"] * below - above if "min" in rule else above - rule["max"] * below
                if miss > 1e-9:
                    if "penalty" not in rule:
                        return False
                    aims["cost"] += rule["penalty"] * miss
        return True
