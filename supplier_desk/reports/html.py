"""A report as the simple HTML that Qt lays out, for the preview and for the PDF."""

from collections.abc import Callable, Sequence
from html import escape
from unicodedata import east_asian_width

from supplier_desk import wording
from supplier_desk.exhibits import Graph, Listing, Style, Value
from supplier_desk.reports.description import APPROVALS, Report, Section
from supplier_desk.tables.workbook import INK

_GREY = "#595959"
_TYPE_SIZE, _LETTERS_ACROSS = 8.5, 94
"""So many letters of a wide font fit across the page at that size."""
_LONGEST_WORD, _PADDING = 14, 1.5
_NEW_PAGE = "page-break-before:always;"


def report_html(report: Report, picture: Callable[[Graph], str], logo: str, most_rows: int | None = None) -> str:
    """`picture` gives a chart's <img> tag, and `logo` is one. A preview shows only the first rows of each table."""
    sections = (
        _section(section, picture, most_rows, _NEW_PAGE * (at == 0)) for at, section in enumerate(report.sections)
    )
    return _first_page(report, logo) + "".join(sections)


def _first_page(report: Report, logo: str) -> str:
    options = report.options
    company = f"<b>{escape(options.company)}</b> · " * bool(options.company)
    signatures = (
        f'<td width="33%" style="padding:30px 14px 0 0"><hr><span style="color:{_GREY}">{role}: name, date</span></td>'
        for role in APPROVALS
    )
    return "".join(
        [
            '<table width="100%" style="margin-bottom:8px"><tr><td><span '
            f'style="color:{INK};font-size:xx-large;font-weight:600">Award report</span>',
            f'<br><span style="color:{_GREY}">{company}{escape(report.subtitle)}</span></td><td '
            f'align="right">{logo}</td></tr></table>',
            _heading("Recommendation"),
            *map(_paragraph, report.recommendation),
            _heading("Our reasons") * bool(options.reasons),
            *map(_paragraph, options.reasons.splitlines()),
            *(_table(listing, None) for listing in report.summary),
            _heading("Main risks") * bool(report.risks),
            *(_paragraph(f"• {risk}") for risk in report.risks),
            f'<table width="100%" style="margin-top:8px"><tr>{"".join(signatures)}</tr></table>',
        ]
    )


def _section(section: Section, picture: Callable[[Graph], str], most_rows: int | None, style: str) -> str:
    parts = [f'<h2 style="color:{INK};margin-top:22px;margin-bottom:2px;{style}">{escape(section.title)}</h2>']
    parts += [_paragraph(section.text)] * bool(section.text)
    for exhibit in section.exhibits:
        if isinstance(exhibit, Listing):
            parts.append(_table(exhibit, most_rows, is_titled=exhibit.title != section.title))
        else:
            parts.append(f'<p style="margin:6px 0">{picture(exhibit)}</p>')
    return "".join(parts)


def _heading(text: str) -> str:
    return f'<h3 style="color:{INK};margin-top:12px;margin-bottom:3px">{escape(text)}</h3>'


def _paragraph(text: str) -> str:
    return f'<p style="margin:2px 0">{escape(text)}</p>'


def _fit(listing: Listing) -> tuple[float, list[float]]:
    """The type size and each column's share of the width, such that numbers and ordinary words stay whole."""
    rows = [*listing.rows[:300], *filter(None, [listing.totals()])]
    least, wanted = [], []
    for at, field in enumerate(listing.fields):
        texts = [field.show(row[at]) for row in rows]
        words = [word for text in (field.heading, *texts) for word in text.split()]
        is_text = field.style is Style.TEXT
        least.append(min(_LONGEST_WORD if is_text else 30, max(map(_width, words), default=1)) + _PADDING)
        wanted.append(max(least[-1], min(70, max(map(_width, [*texts, field.label[:14]]))) + _PADDING))
    # Type shrinks to 7 points to keep rows on one line, and further only to keep words whole.
    for_lines, for_words = (_LETTERS_ACROSS * _TYPE_SIZE / sum(widths) for widths in (wanted, least))
    size = min(_TYPE_SIZE, max(for_lines, 7), for_words * 0.94)
    spare, more = _LETTERS_ACROSS * _TYPE_SIZE / size - sum(least), sum(wanted) - sum(least)
    widths = [
        low + (high - low) * min(1, spare / more) if more else low for low, high in zip(least, wanted, strict=True)
    ]
    return size, [width / sum(widths) for width in widths]


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (east_asian_width(letter) in "WF") for letter in text)


def _table(listing: Listing, most_rows: int | None, is_titled: bool = True) -> str:
    size, shares = _fit(listing)
    is_narrow = len(shares) == 2 and listing.fields[1].style is not Style.TEXT

    def row(values: Sequence[Value], style: str, has_widths: bool = False) -> str:
        cells = []
        for field, value, share in zip(listing.fields, values, shares, strict=True):
            place = ' style="padding-left:5px;' if field.style is Style.TEXT else ' align="right" style="'
            whole = "" if isinstance(value, str) else "white-space:nowrap;"
            width = f' width="{100 * share:.1f}%"' * has_widths
            cells.append(f'<td{width}{place}font-size:{size:.1f}pt;{whole}{style}">{escape(field.show(value))}</td>')
        return f"<tr>{''.join(cells)}</tr>"

    totals, shown = listing.totals(), listing.rows[:most_rows]
    head = row([field.heading for field in listing.fields], f"background:{INK};color:white;font-weight:600", True)
    rows = [row(values, "background:#F2F5F9" * (at % 2)) for at, values in enumerate(shown)]
    rows += [row(totals, "font-weight:600;background:#E1E7EF")] if totals else []
    left_out = len(listing.rows) - len(shown)
    note = f"{wording.counted(left_out, 'more row')} will be in the report. " * bool(left_out) + listing.note
    return (
        _heading(listing.title) * is_titled
        + f'<table width="{70 if is_narrow else 100}%" cellspacing="0" cellpadding="2">'
        + f"<thead>{head}</thead>{''.join(rows)}</table>"
        + f'<p style="color:{_GREY};font-size:7.5pt;margin:3px 0">{escape(note)}</p>' * bool(note)
    )
