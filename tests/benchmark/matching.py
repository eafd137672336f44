"""How long proposals take for a large catalogue, and how many are right. The descriptions are made up."""

import random

from supplier_desk.tables.dataset import Dataset
from tests.benchmark.timing import show, timed
from tests.helpers import make

LINES, ITEMS = 2000, 5000
KINDS = ["hex bolt", "socket screw", "flat washer", "ball bearing", "o-ring", "hose clamp", "cable gland", "drill bit",
         "threaded rod", "lock nut", "dowel pin", "wood screw", "blind rivet", "spring pin"]  # fmt: skip
FINISHES = ["zinc", "stainless", "brass", "black", "nylon"]


def catalogue():
    rng, items = random.Random(1), {}
    while len(items) < ITEMS:
        parts = rng.choice(KINDS), f"M{rng.randint(2, 24)}x{5 * rng.randint(2, 40)}", rng.choice(FINISHES)
        items.setdefault(parts, f"P-{len(items):05}")
    lines = rng.sample(list(items), LINES)
    project = make(
        demand=[{"item": code, "quantity": 10} for code in items.values()],
        items=[{"item": code, "description": " ".join(parts)} for parts, code in items.items()],
        offers=[
            {"item": f"X{number}", "supplier": "Acme", "price": 1,
             "supplier_description": f"{', '.join(reversed(kind.upper().split()))} {finish} {size.replace('x', ' x ')}"}
            for number, (kind, size, finish) in enumerate(lines)
        ],
    )  # fmt: skip
    return project, [items[parts] for parts in lines]


def main():
    project, truth = catalogue()
    seconds, matches = timed(lambda: Dataset(project).matches)
    first = sum(match.candidates[:1] == (item,) for match, item in zip(matches, truth, strict=True))
    wrong = sum(match.item not in (None, item) for match, item in zip(matches, truth, strict=True))
    measured = f"{seconds:.1f} s, {first:,} right first, {wrong} sure and wrong"
    show(f"{LINES:,} lines against {ITEMS:,} items", measured, "under 5 s", seconds < 5)
