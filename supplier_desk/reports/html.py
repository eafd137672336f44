"""A report as the simple HTML that Qt lays out, for the preview and for the PDF."""

from collections.abc import Callable, Sequence
from html import escape

from supplier_desk import wording
from supplier_desk.exhibits import Graph, Listing, Style, Value
from supplier_desk.reports.description import APPROVALS, Report, Section
from supplier_desk.tables.workbook import INK

_GREY = "#595959"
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
            f'<table width="100%"><tr><td><span style="color:{INK};font-size:xx-large;font-weight:600">Award report</span>',
            f'<br><span style="color:{_GREY}">{company}{escape(report.subtitle)}</span></td><td align="right">{logo}</td></tr></table>',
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


def _table(listing: Listing, most_rows: int | None, is_titled: bool = True) -> str:
    # Wide tables get smaller type, so that every column fits across the page.
    count = len(listing.fields)
    size = "font-size:x-small;" if count > 9 else "font-size:small;" if count > 6 else ""

    def row(values: Sequence[Value], style: str) -> str:
        cells = []
        for field, value in zip(listing.fields, values, strict=True):
            place = "" if field.style is Style.TEXT else ' align="right"'
            whole = "" if isinstance(value, str) else "white-space:nowrap;"
            cells.append(f'<td{place} style="{whole}{size}{style}">{escape(field.show(value))}</td>')
        return f"<tr>{''.join(cells)}</tr>"

    totals, shown = listing.totals(), listing.rows[:most_rows]
    head = row([field.label for field in listing.fields], f"background:{INK};color:white;font-weight:600")
    rows = [row(values, "background:#F2F5F9" * (at % 2)) for at, values in enumerate(shown)]
    rows += [row(totals, "font-weight:600;background:#E1E7EF")] if totals else []
    note = (
        f"{wording.number(len(listing.rows) - len(shown))} more rows are in the report. "
        * (len(shown) < len(listing.rows))
        + listing.note
    )
    return (
        _heading(listing.title) * is_titled
        + f'<table width="{100 if count > 2 else 62}%" cellspacing="0" cellpadding="{2 if count > 6 else 3}">'
        + f"<thead>{head}</thead>{''.join(rows)}</table>"
        + f'<p style="color:{_GREY};font-size:small;margin:3px 0">{escape(note)}</p>' * bool(note)
    )
