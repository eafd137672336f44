"""Numbers and lists as they read in sentences."""

import os
from collections.abc import Iterable
from difflib import get_close_matches

_MARK = "SUPPLIER_DESK_DECIMAL_MARK"
"""In the environment, so that worker processes write numbers as the window does."""
_SWAPPED = str.maketrans(".,", ",.")


def decimal_mark() -> str:
    return "," if os.environ.get(_MARK) == "," else "."


def use_decimal_mark(mark: str) -> None:
    os.environ[_MARK] = mark


def _local(text: str) -> str:
    return text.translate(_SWAPPED) if decimal_mark() == "," else text


def number(value: float, decimals: int = 4) -> str:
    """1200 -> '1,200', 0.25 -> '0.25'."""
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return _local(text.rstrip("0").rstrip(".") if "." in text else text)


def money(value: float, currency: str = "") -> str:
    return f"{_local(f'{round(value, 2) + 0.0:,.2f}')} {currency}".strip()


def percent(fraction: float, decimals: int = 2) -> str:
    return f"{number(fraction * 100, decimals)}%"


def counted(count: float, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str], most: int = 6, last: str = "and") -> str:
    """'a, b and c', or 'a, b and 7 more' when there are too many to read."""
    words = list(names)
    if len(words) > most:
        words = [*words[: most - 1], f"{number(len(words) - most + 1)} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def suggestion(text: str, names: Iterable[str]) -> str:
    """' Did you mean "x"?' for a likely slip of the pen, else ''."""
    known = {name.casefold(): name for name in names}
    # Comparing with every name is too slow when thousands of cells are wrong in a large table.
    close = get_close_matches(text.casefold(), known, n=1, cutoff=0.8) if len(known) <= 300 else []
    return f' Did you mean "{known[close[0]]}"?' if close else ""
