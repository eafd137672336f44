"""Tiny random tenders, and their best plan by trying every one. Written from the manual, with no product code."""

import math
import random
from itertools import product
from statistics import NormalDist

from tests.helpers import make

UNCAPPED = 11
"""How far the search goes on an offer with no capacity."""
RATES = {"max_defect_rate": ("defect_rate", "defect_sd"), "max_late_rate": ("late_rate", "late_sd")}


def _rate(row):
    return 0.8 if row.get("currency") == "USD" else 1


def _is_no_ratio(rule):
    return rule["rule"] not in ("share", "spend_share", "average")


def _is_least_count(rule):
    return rule["rule"] == "suppliers" and "min" in rule


def random_tender(seed, model="lowest-cost", rules=False, tight=False, terms=False):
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
    if terms:
        add_terms(rng, tables, settings)
    tables = {name: [{k: v for k, v in row.items() if v is not None} for row in rows] for name, rows in tables.items()}
    return Tiny(tables, settings)


def add_terms(rng, tables, settings):
    """Every term of a quote, some in the offers and some as their supplier's defaults."""

    def maybe(chance, *values):
        return rng.choice(values) if rng.random() < chance else None

    def shared_terms(chance):
        return {
            "discount": maybe(chance, 0.1, 0.25),
            "tax_included": maybe(chance, 0.19),
            "duty_rate": maybe(chance, 0.04, 0.3),
            "valid_until": maybe(chance / 2, "2027-02-28", "2027-03-01"),
            "payment_days": maybe(chance, 30, 365),
            "price_adjustment": maybe(chance, -0.1, 0.2),
        }

    settings |= {"award_date": "2027-03-01", "cost_of_capital": rng.choice([0, 0.1])}
    for item in tables["items"]:
        item |= {"unit": "pcs", "category": "X" if item["item"] == "A" else "Y", "max_lead_time": maybe(0.2, 20)}
    for offer in tables["offers"]:
        offer |= shared_terms(0.2) | {"lead_time": rng.choice([5, 20, 20, 21]), "active": maybe(0.05, False)}
        offer["currency"] = maybe(0.4, "EUR", "USD")
        if rng.random() < 0.25:
            offer |= rng.choice([{"unit": "box", "unit_size": 2}, {"unit": "box of 2"}])
            offer |= {"price": 2 * offer["price"], "capacity": rng.randint(2, 4), "min_order": maybe(0.2, 2)}
            offer["pack_size"] = maybe(0.1, 2)
    for supplier in tables["suppliers"]:
        supplier |= shared_terms(0.2) | {"currency": maybe(0.6, "EUR", "USD"), "min_order_value": maybe(0.3, 15, 30)}
        if rng.random() < 0.4:
            supplier |= {"order_cost": rng.randint(3, 12), "free_freight_from": rng.randint(15, 45)}
        for scope in rng.sample([None, "A", "category=X", "each"], rng.choice([0, 0, 1, 2])):
            step = {
                "from_spend": maybe(0.6, 10, 14),
                "discount": rng.choice([0.05, 0.2]),
                "only_if_all": maybe(0.5, True),
            }
            tables["discounts"].append({"supplier": supplier["supplier"], "item": scope, **step})


class Tiny:
    def __init__(self, tables, settings):
        self.tables, self.settings = tables, settings
        self.items = {row["item"]: row for row in tables["items"]}
        self.suppliers = {row["supplier"]: row for row in tables["suppliers"]}
        self.demand = {(row["item"], row["period"]): row for row in tables["demand"]}
        self.periods = sorted({period for _, period in self.demand})
        self.offers = [offer for offer in map(self._with_defaults, tables["offers"]) if self._may_win(offer)]
        self.slots = [(offer, period) for offer in self.offers for period in self.periods]
        self.need, self.opening = {}, {}
        for item, row in self.items.items():
            stock = row.get("initial_stock", 0)
            for period in self.periods:
                self.need[item, period] = max(0, self.demand[item, period]["quantity"] - stock)
                self.opening[item, period] = stock = max(0, stock - self.demand[item, period]["quantity"])

    def _with_defaults(self, offer):
        shared = (
            "discount",
            "tax_included",
            "duty_rate",
            "valid_until",
            "payment_days",
            "price_adjustment",
            "currency",
        )
        size = 2 if offer.get("unit", "").startswith("box") else 1
        defaults = {name: value for name, value in self.suppliers[offer["supplier"]].items() if name in shared}
        step = offer.get("pack_size", 1) * size
        return {**defaults, **offer, "size": size, "step": step, "least": offer.get("min_order", 1) * size}

    def _may_win(self, offer):
        is_in_time = offer.get("lead_time", 0) <= self.items[offer["item"]].get("max_lead_time", 99)
        return offer.get("active", True) and is_in_time and offer.get("valid_until", "9") >= "2027-03-01"

    def project(self):
        return make(self.settings, **self.tables)

    def line(self, offer, period, quantity):
        key = offer["item"], offer["supplier"], offer["material"]
        breaks = [b for b in self.tables["price_breaks"] if (b["item"], b["supplier"], b["material"]) == key]

        def price_at(size):
            return [offer["price"], *(b["price"] for b in breaks if b["from_quantity"] * offer["size"] <= size)][-1]

        goods = sum(price_at(n if offer["break_type"] == "incremental" else quantity) for n in range(quantity))
        rate = _rate(offer)
        goods *= rate / offer.get("price_per", 1) / offer["size"]
        goods *= (1 - offer.get("discount", 0)) / (1 + offer.get("tax_included", 0))
        spend = goods + rate * offer.get("freight", 0) * quantity / offer["size"]
        waiting = self.settings.get("cost_of_capital", 0) * offer.get("payment_days", 0) / 365
        other = rate * offer.get("fixed_cost", 0)
        other += goods * (offer.get("duty_rate", 0) + offer.get("price_adjustment", 0) - waiting)
        return {**offer, "period": period, "x": quantity, "goods": goods, "spend": spend, "other": other}

    def best(self, is_allowed=lambda lines: True):
        """The least (shortfall, aims in order), or None."""
        options = [
            [None]
            + [
                self.line(offer, period, quantity)
                for quantity in range(offer["least"], offer.get("capacity", UNCAPPED) * offer["size"] + 1)
                if quantity % offer["step"] == 0
            ]
            for offer, period in self.slots
        ]
        plans = [list(filter(None, plan)) for plan in product(*options)]
        scored = sorted(((score, lines) for lines in plans if (score := self.score(lines))), key=lambda entry: entry[0])
        return next((score for score, lines in scored if is_allowed(lines)), None)

    def lines_of(self, plan):
        offers = {(offer["item"], offer["material"]): offer for offer in self.offers}
        return [self.line(offers[n.item, n.material], n.period, round(n.quantity)) for n in plan.lines]

    def is_lean(self, lines):
        """No line can be cut by a pack or dropped, for less money, with only a share, average or rate the worse."""
        needed_only = [n for n in lines if self._is_wanted(n)]
        if self._score(needed_only, _is_least_count) != self._score(lines, _is_least_count):
            return False
        before = self._score(lines, _is_no_ratio)
        for line in lines:
            for quantity in {0, line["x"] - line["step"] if line["x"] - line["step"] >= line["least"] else 0}:
                cut = [n for n in lines if n is not line] + [self.line(line, line["period"], quantity)] * bool(quantity)
                if (after := self._score(cut, _is_no_ratio)) and after < before:
                    return False
        return True

    def _is_wanted(self, line):
        periods = [
            p for p in self.periods if p == line["period"] or (self.settings["carry_stock"] and p > line["period"])
        ]
        return any(self.need[line["item"], period] for period in periods)

    def _score(self, lines, heeded):
        aims = {"cost": sum(n["spend"] + n["other"] for n in lines), "short": 0}
        if heeded is _is_least_count:
            aims["cost"] = 0
            return self._rules(lines, aims, heeded), aims["cost"]
        is_met = self._items(lines, aims, False) and self._suppliers(lines, aims) and self._rules(lines, aims, heeded)
        return (round(aims["short"], 6), round(aims["cost"], 6)) if is_met else None

    def score(self, lines):
        aims = {"cost": sum(n["spend"] + n["other"] for n in lines), "quality": 0, "delivery": 0, "short": 0}
        if not (self._items(lines, aims) and self._suppliers(lines, aims) and self._rules(lines, aims)):
            return None
        is_ranked = self.settings.get("goal_mode") == "ranked"
        order = self.settings["goal_order"].split(",") if is_ranked else ["cost"]
        return tuple(round(aims[aim], 6) for aim in ["short", *order])

    def _items(self, lines, aims, with_targets=True):
        for item, row in self.items.items():
            stock = 0
            for period in self.periods:
                own, need = [n for n in lines if (n["item"], n["period"]) == (item, period)], self.need[item, period]
                stock += sum(n["x"] for n in own) - need
                is_quoted = any(offer["item"] == item for offer in self.offers)
                if stock < 0 and is_quoted and not self.settings["allow_shortfall"]:
                    return False
                aims["short"] += max(0, -stock)
                stock = max(0, stock) * self.settings["carry_stock"]
                if self.settings["carry_stock"]:
                    aims["cost"] += row.get("holding_cost", 0) * (stock + self.opening[item, period])
                shares = [sum(n["x"] for n in own if n["supplier"] == s) for s in {n["supplier"] for n in own}]
                if (
                    not row.get("min_suppliers", 0) * bool(need and is_quoted)
                    <= len(shares)
                    <= row.get("max_suppliers", 9)
                    or min(shares, default=99) < row.get("min_share", 0) * need - 1e-9
                    or sum(n["spend"] for n in own) > self.demand[item, period].get("budget", 1e9) + 1e-9
                    or (with_targets and not self._targets(row, own, aims))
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
                rate = _rate(row)
                orders = [sum(n["goods"] for n in own if n["period"] == p) + 1e-9 for p in {n["period"] for n in own}]
                if min(orders) < rate * row.get("min_order_value", 0):
                    return False
                paid = sum(goods < rate * row.get("free_freight_from", 1e9) for goods in orders)
                aims["cost"] += rate * (row.get("fixed_cost", 0) + row.get("order_cost", 0) * paid)
                aims["cost"] -= self._discounts(name, lines, rate)
        return True

    def _discounts(self, name, lines, rate):
        rows, scopes, given = [d for d in self.tables["discounts"] if d["supplier"] == name], {}, 0
        for row in rows:
            for scope in self.items if row.get("item") == "each" else [row.get("item")]:
                scopes.setdefault(scope, []).append(row)
        for scope, steps in scopes.items():
            in_scope = [
                n for n in lines if scope in (None, n["item"], f"category={self.items[n['item']].get('category')}")
            ]
            goods = sum(n["goods"] for n in in_scope if n["supplier"] == name)
            gets_all = all(n["supplier"] == name for n in in_scope)
            steps = [
                d
                for d in steps
                if rate * d.get("from_spend", 0) <= goods + 1e-9 and (gets_all or not d.get("only_if_all"))
            ]
            is_plain_ladder = not any("item" in d or "only_if_all" in d for d in rows)
            step = max(steps, key=lambda d: d.get("from_spend", 0) if is_plain_ladder else d["discount"], default=None)
            given += goods * step["discount"] if step else 0
        return given

    def _rules(self, lines, aims, heeded=lambda rule: True):
        def groups(cell, everything):
            return [[one] for one in everything] if cell == "each" else [[cell] if cell else list(everything)]

        for rule in filter(heeded, self.tables["rules"]):
            scopes = (("item", self.items), ("supplier", self.suppliers), ("period", self.periods))
            for items, suppliers, periods in product(*(groups(rule.get(name), names) for name, names in scopes)):
                need = sum(self.need[slot] for slot in product(items, periods))
                quoting = {offer["supplier"] for offer in self.offers if offer["item"] in items}
                if not (need and quoting) and "each" in (rule.get("item"), rule.get("period")):
                    continue
                if rule.get("supplier") == "each" and suppliers[0] not in quoting:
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
