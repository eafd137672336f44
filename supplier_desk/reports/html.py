"""A report's summary as the simple HTML that Qt can show."""

from collections.abc import Sequence
from html import escape

from supplier_desk import wording
from supplier_desk.exhibits import Listing, Style, Value
from supplier_desk.reports.description import TITLE, Report
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.workbook import INK


def summary_html(report: Report) -> str:
    sheets = ["Summary", *["Charts"] * bool(report.charts), *(listing.title for listing in report.details)]
    inputs = [TABLES[name].label for name, table in report.inputs.tables.items() if table.rows]
    return "".join(
        [
            f'<h1 style="color:{INK}">{TITLE}</h1><p style="color:#595959">{escape(report.subtitle)}</p>',
            _heading("Recommendation"),
            *(f'<p style="margin:3px 0">{escape(sentence)}</p>' for sentence in report.recommendation),
            *map(_table, [report.totals, *report.summary]),
            _heading("In the workbook"),
            f"<p>{escape(wording.listed(sheets, 30))}; then your inputs: {wording.listed(inputs, 30)}.</p>",
        ]
    )


def _heading(text: str) -> str:
    return f'<h3 style="color:{INK}; margin-top:18px">{escape(text)}</h3>'


def _table(listing: Listing) -> str:
    def row(values: Sequence[Value], style: str) -> str:
        cells = (
            f'<td align="{"left" if field.style is Style.TEXT else "right"}" style="padding:3px 10px;{style}">'
            f"{escape(field.show(value))}</td>"
            for field, value in zip(listing.fields, values, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    totals = listing.totals()
    rows = [
        row([field.label for field in listing.fields], f"background:{INK};color:white;font-weight:600"),
        *(row(values, "background:#F2F5F9" * (at % 2)) for at, values in enumerate(listing.rows)),
        row(totals, "font-weight:600;background:#E1E7EF") if totals else "",
    ]
    note = f'<p style="color:#595959"><i>{escape(listing.note)}</i></p>' if listing.note else ""
    return f'{_heading(listing.title)}<table cellspacing="0">{"".join(rows)}</table>{note}'
