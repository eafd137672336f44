"""Reports that name an item or a supplier once, in a line of its own above its prices."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from supplier_desk.importing.grid import Grid
from supplier_desk.importing.meanings.concepts import weigh
from supplier_desk.importing.meanings.headings import is_known, read_heading
from supplier_desk.importing.meanings.vocabulary import has_legal_form, is_company, says, says_no_bid
from supplier_desk.importing.recognition.bidders import may_bid
from supplier_desk.importing.recognition.cell_figures import figure
from supplier_desk.importing.recognition.header import Header
from supplier_desk.importing.recognition.heading_row import find_header
from supplier_desk.importing.recognition.row_labels import labelled
from supplier_desk.languages import any_of, words
from supplier_desk.tables.cells import Raw
from supplier_desk.tables.units import read_unit

_MOST_ROWS = 20_000


def ungrouped(grid: Grid) -> Grid:
    """With a further column that has each line's name, if the sheet is such a report."""
    header = find_header(grid) if grid.height <= _MOST_ROWS else None
    if not header:
        return grid
    places = {heading.meaning: at for at, heading in enumerate(header.headings) if is_known(header.texts[at])}
    if "supplier_item" in places and "/" in header.texts[places["supplier_item"]]:
        places.setdefault("item", places["supplier_item"])
    has_item, has_supplier = bool(places.keys() & {"item", "description"}), bool(places.keys() & {"supplier", "name"})
    likely = next((at for at, heading in enumerate(header.headings) if heading.meaning == "price"), None)
    money = places.get("price", places.get("value", likely))
    if money is None or has_item == has_supplier:
        return grid
    titles = _titles(header, money) or _titles_over_headings(header)
    if len(set(titles.values())) < 2:
        return grid
    named = places.get("item", places.get("description", 0))
    if has_item and _are_companies(header, named, titles):  # under "Item / vendor"
        grid = replace(grid, columns=[list(column) for column in grid.columns])
        grid.put(header.row, named, "Supplier")
        has_item, has_supplier = False, True
    elif has_item and not (_are_suppliers(header, titles) or _quote_the_same(header, named, money, titles)):
        return grid
    names: list[Raw] = [""] * grid.height
    columns, title = [list(column) for column in grid.columns], None
    names[header.row] = "Supplier" if has_item else "Item"
    counts: list[Raw] = [""] * grid.height
    for index in range(min(titles), grid.height):
        title = index if index in titles else title
        if title is not None and title != index and _is_a_line(grid, index, money):
            names[index], counts[index] = titles[title], quantity_in(grid.texts(title))
            for position in (places[name] for name in ("quantity", "unit") if name in places and has_supplier):
                columns[position][index] = columns[position][index] or columns[position][title]
    for column in columns:
        for index in titles:
            column[index] = ""
    if any(counts) and has_supplier and "quantity" not in places:
        counts[header.row] = "Quantity"
        return replace(grid, columns=[*columns, names, counts])
    return replace(grid, columns=[*columns, names])


def _are_suppliers(header: Header, titles: dict[int, str]) -> bool:
    """By their legal forms, or by the report's title. Over dated lines, it takes less to tell them from sections."""
    about_suppliers = [text for text in header.titles if "supplier" in weigh(words(text)).concepts]
    if any(re.search(rf"\b{any_of('terms', 'grouped_by')} \w", words(text)) for text in about_suppliers):
        return True
    names = set(titles.values())
    if any(heading.meaning == "order_date" for heading in header.headings) and not header.supplier:
        return bool(about_suppliers) or 2 * sum(map(is_company, names)) >= len(names)
    return all(map(has_legal_form, names))


def _are_companies(header: Header, position: int, titles: dict[int, str]) -> bool:
    """Of the names on the lines, and not of the titles above them."""
    names = {header.grid.texts(index)[position] for index in header.rows if index not in titles} - {""}
    return 2 * sum(map(has_legal_form, names)) > len(names) and not any(map(has_legal_form, titles.values()))


def _quote_the_same(header: Header, item: int, money: int, titles: dict[int, str]) -> bool:
    """Whether most items come again under each title at another unit price. Rooms or lots would share theirs."""
    prices: dict[Raw, dict[str, float]] = defaultdict(dict)
    title = ""
    for index, name, price in zip(header.rows, header.cells(item), header.figures(money), strict=True):
        title = titles.get(index, title)
        if name and price and _is_a_line(header.grid, index, money):
            if title in prices[name]:
                return False
            prices[name][title] = price
    are_names = all(may_bid(title) and not says(title, "section", "alternative") for title in titles.values())
    is_for_one = header.headings[money].meaning == "price" and not header.supplier
    return are_names and is_for_one and 2 * sum(len(set(own.values())) > 1 for own in prices.values()) > len(prices)


def quantity_in(texts: list[str]) -> str:
    """ "Quantity: | 75 | m" is "75 m"."""
    text = " ".join(filter(None, texts))
    for found in re.finditer(r"([^\W\d]+)\.?[:：=]? ?(\d[\d.,]*(?<![.,]))(?= ([^\W\d]\w*)|)", text):
        if is_known(found[1]) and read_heading(found[1]).meaning == "quantity":
            return f"{found[2]} {found[3]}" if found[3] and read_unit(found[3]).is_known else found[2]
    return ""


def _titles_over_headings(header: Header) -> dict[int, str]:
    """Where the headings come again under each title."""
    grid, headings = header.grid, header.grid.texts(header.row)
    first = next(at for at, text in enumerate(headings) if text)
    again = (index for index, cell in enumerate(grid.columns[first]) if cell == grid.columns[first][header.row])
    rows = [index - 1 for index in again if index and grid.texts(index) == headings]
    titles = {index: name_in(grid.texts(index)) for index in rows}
    return _without_their_label(titles) if all(titles.values()) and len(set(titles.values())) == len(titles) else {}


def _without_their_label(titles: dict[int, str]) -> dict[int, str]:
    """ "Analysis Acme:" and "Analysis Birch:" are Acme and Birch."""
    parts = {index: title.removesuffix(":").partition(" ") for index, title in titles.items()}
    is_labelled = all(title.endswith(":") for title in titles.values()) and len({p[0] for p in parts.values()}) == 1
    return {index: name for index, (_, _, name) in parts.items()} if is_labelled else titles


def _is_a_line(grid: Grid, index: int, money: int) -> bool:
    cell = grid.columns[money][index]
    is_total = any(says(text, "total") for text in grid.texts(index)[:money])
    return cell != "" and (figure(cell) is not None or says_no_bid(str(cell))) and not is_total


def _titles(header: Header, money: int) -> dict[int, str]:
    """By row. The first must stand above the first line, or the others may be lines that lack a price."""
    grid, titles = header.grid, {}
    rows = [index for index in range(header.row + 1, grid.height) if grid.filled(index)]
    for index, following in pairwise(rows):
        if grid.columns[money][index] == "" and _is_a_line(grid, following, money) and not labelled(grid.texts(index)):
            titles[index] = name_in(grid.texts(index)[:money])
    if not rows or rows[0] not in titles:
        return {}
    # A supplier without a price looks like a title, but its name stands on lines too.
    in_lines = {text for index in rows if index not in titles for text in grid.texts(index)}
    return {index: name for index, name in titles.items() if name and name not in in_lines}


def name_in(texts: list[str]) -> str:
    """ "Item: Bolt" and "Line 1 | Bolt" are Bolt."""
    label, colon, name = (text := next(filter(None, texts), "")).partition(":")
    bare = label.rstrip("0123456789. ")
    is_numbered = bare != label and sum(map(bool, texts)) > 1
    if (colon or is_numbered) and is_known(bare) and read_heading(bare).meaning in ("item", "description", "line"):
        return name.strip() or next(iter([own for own in texts if own][1:]), "")
    return text
