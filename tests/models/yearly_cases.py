"""Seeded inputs of any size for the yearly models, for tests and for the benchmark."""

import random


def joint_lots(seed, count):
    rng = random.Random(seed)
    offers = [
        {
            "item": "Part",
            "supplier": f"S{n:03}",
            "price": round(rng.uniform(50, 52), 2),
            "setup_cost": rng.randrange(300, 1500),
            "production_rate": (rate := rng.randrange(20, 120) * 1000),
            "capacity": round(rate * rng.uniform(0.4, 1), -3),
            "supplier_holding_cost": round(rng.uniform(5, 25), 1),
            "delivery_cost": rng.randrange(50, 700),
        }
        for n in range(count)
    ]
    demand = round(sum(offer["capacity"] for offer in offers) * rng.uniform(0.3, 0.6), -3)
    items = [{"item": "Part", "holding_cost": 14, "order_cost": rng.choice([500, 7500])}]
    return {"demand": [{"item": "Part", "quantity": demand}], "items": items, "offers": offers}


def blend(seed, count, properties):
    rng = random.Random(seed)
    names = [f"grade{n}" for n in range(properties)]
    offers = [
        {
            "item": "Ore",
            "supplier": f"S{n:03}",
            "price": round(rng.uniform(60, 70), 1),
            "freight": rng.randrange(2, 7),
            "moisture": rng.randrange(20, 60) / 1000,
            "order_cost": rng.randrange(2000, 9000),
            "usage_ratio": rng.randrange(0, 50) / 100,
            "capacity": rng.randrange(30, 80) * 1000 if count < 6 else rng.randrange(8, 30) * 1000,
            "arrival": rng.choice(["together", "in_turn"]),
            **{name: round(rng.uniform(8, 12), 2) for name in names},
        }
        for n in range(count)
    ]
    rules = [{"rule": "average", "property": name, "min": 9.8, "max": 10.6 if count > 6 else 11.5} for name in names]
    items = [{"item": "Ore", "holding_rate": 0.3}]
    return {"demand": [{"item": "Ore", "quantity": 100_000}], "items": items, "offers": offers, "rules": rules}


def reorder(seed, items, offers_each, scale=50_000):
    rng = random.Random(seed)
    tables = {"demand": [], "items": [], "offers": []}
    for n in range(items):
        item, price, demand = f"I{n:03}", rng.uniform(2, 12), round(scale * rng.uniform(0.2, 2), -1)
        tables["demand"].append({"item": item, "quantity": demand})
        tables["items"].append(
            {
                "item": item,
                "holding_cost": round(price / 4, 2),
                "sale_price": round(price * 1.6, 2),
                "shortage_cost": round(price / 5, 2),
                "backorder_share": rng.choice([0.3, 0.6, 1]),
                "demand_sd": round(demand * rng.uniform(0.02, 0.08)),
                "min_suppliers": 2,
                "max_suppliers": rng.choice([2, 3]),
                "min_share": 0.1,
                "service_level": rng.choice([None, None, 0.95]),
            }
        )
        tables["offers"] += [
            {
                "item": item,
                "supplier": f"S{number:02}",
                "price": round(price * rng.uniform(0.97, 1.03), 3),
                "order_cost": rng.randrange(50, 350) * scale / 50_000,
                "defect_rate": rng.randrange(30) / 1000,
                "lead_time": rng.randrange(5, 45),
                "lead_time_sd": rng.randrange(9),
                "payment_days": rng.choice([0, 10]),
                "capacity": demand * rng.choice([0.5, 0.7, 2]),
            }
            for number in rng.sample(range(40), offers_each)
        ]
    return tables
