"""Prices under headings such as "Tier 1" or "Cost A", which a key elsewhere on the sheet explains, or nothing does."""

import re
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

from supplier_desk import wording
from supplier_desk.importing.layout import OWN, Answer, Layout, Role
from supplier_desk.importing.meanings.headings import is_known, price_step, read_heading
from supplier_desk.importing.recognition.across import roles_of_steps
from supplier_desk.importing.recognition.header import FOOTER_ROWS, Header
from supplier_desk.languages import any_of, words


def tiers_in(header: Header) -> dict[int, str]:
    """By position, the tier's name as `words`."""
    pattern = rf"(?:\w+ )?({any_of('words', 'tier')} ?(?:[1-9]|[a-e]))(?: [^\W\d]+)?"
    found = {at: re.fullmatch(pattern, words(heading.rest)) for at, heading in enumerate(header.headings)}
    tiers = {at: match[1] for at, match in found.items() if match and header.holds_numbers(at)}
    return tiers if len(set(tiers.values())) == len(tiers) > 1 else {}


def steps_by_a_key(header: Header, tiers: dict[int, str]) -> dict[int, Role]:
    """From lines such as "Tier 2: 100-499". Nothing, unless every tier has one."""
    grid = header.grid
    rows = (*range(header.row), *range(max(header.row + 1, grid.height - FOOTER_ROWS), grid.height))
    parts = [part.strip() for index in rows for text in grid.texts(index) for part in re.split("[:=;]|, ", text)]
    steps = {words(label): step for label, text in pairwise(filter(None, parts)) if (step := price_step(text))}
    if not set(tiers.values()) <= steps.keys():
        return {}
    return roles_of_steps({position: steps[name] for position, name in tiers.items()})


def asking_which_tier(header: Header, layout: Layout, tiers: dict[int, str]) -> Layout:
    """The dearest holds until then, so that nobody wins at a price that the order does not reach."""
    unused = dict.fromkeys((*tiers, *layout.positions("price")), Role(OWN))
    dearest_first = sorted(tiers, key=lambda at: -sum(filter(None, header.figures(at))))
    names = wording.listed(f'"{header.texts[at]}"' for at in tiers)
    return layout.asking(
        f"Nothing says from which quantities {names} hold. Which do you pay?",
        dearest_first[0],
        *(Answer(header.texts[at], unused | {at: Role("price")}) for at in dearest_first),
    )


def lettered_prices(header: Header) -> dict[int, str]:
    """By position, the letters of "Cost A" and "Cost B"."""
    sets: dict[str, dict[int, str]] = defaultdict(dict)
    for position, text in enumerate(header.texts):
        found = re.fullmatch(r"(.+)[ _]([A-H])", text)
        if (
            found
            and is_known(found[1])
            and read_heading(found[1]).meaning == "price"
            and header.holds_numbers(position)
        ):
            sets[found[1]][position] = found[2]
    return next((own for own in sets.values() if "".join(own.values()).startswith("AB")), {})


def asking_if_letters_bid(header: Header, layout: Layout, letters: dict[int, str]) -> Layout:
    unused = dict.fromkeys((*layout.positions("price"), *letters), Role(OWN))
    bids = {at: Role("price", f"Bidder {letter}") for at, letter in letters.items()}
    name = Path(header.grid.file).stem
    levels = (Answer(f"One list; I pay {letters[at]}", unused | {at: Role("price")}, supplier=name) for at in letters)
    question = f"Are {wording.listed(letters.values())} suppliers, or levels in one supplier's list?"
    return layout.asking(question, next(iter(letters)), Answer("Suppliers", unused | bids), *levels)
