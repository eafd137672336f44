"""PDFs, Word documents and e-mails for the importer's tests.

python -m tests.importing.papers writes the first sample's PDF again.
"""

import zipfile
from email.message import EmailMessage
from itertools import groupby, zip_longest
from pathlib import Path
from xml.sax.saxutils import escape

WIDTH, HEIGHT, TYPE, LEADING = 595, 842, 9, 12
_NARROW = dict.fromkeys(" .,:/Iiljft", 0.278) | dict.fromkeys("r()-", 0.333) | {"%": 0.889, "m": 0.833}


def _places(rows):
    places, left = [], 45
    for cells in zip_longest(*(row.split("|") for row in rows), fillvalue=""):
        width = 5.1 * max(len(part) for cell in cells for part in cell.split("~"))
        is_figures = 2 * sum(cell[-1:].isdigit() for cell in cells) > sum(map(bool, cells))
        places.append(-(left + width) if is_figures else left)
        left += width + 14
    return places


class Paper:
    """Text in Helvetica, line by line from the top of the page."""

    def __init__(self):
        self.pages, self.y = [[]], 50

    def text(self, x, text, size=TYPE):
        """A negative x is the right edge."""
        left = x if x >= 0 else -x - size * sum(_NARROW.get(letter, 0.556) for letter in text)
        self.pages[-1].append(f"BT /F1 {size} Tf {left:.1f} {HEIGHT - self.y} Td <{text.encode('cp1252').hex()}> Tj ET")

    def lines(self, *texts, x=50, size=TYPE):
        for text in texts:
            self.text(x, text, size)
            self.y += size * LEADING / TYPE
        return self.gap()

    def table(self, columns, rows, ruled=False, spacing=4):
        """Rows typed with | between their cells, and ~ where a cell wraps."""
        for row in rows:
            cells = [cell.split("~") for cell in row.split("|")]
            for depth in range(max(map(len, cells))):
                for x, cell in zip(columns, cells, strict=False):
                    if depth < len(cell) and cell[depth]:
                        self.text(x, cell[depth])
                self.y += LEADING
            if ruled:
                self.pages[-1].append(f"0.5 w 45 {HEIGHT - self.y + 7} m 550 {HEIGHT - self.y + 7} l S")
            self.y += spacing
        return self

    def typeset(self, text):
        """Lines with | are a table, whose columns of figures are set to the right. A line of - turns the page."""
        for is_table, run in groupby(text.strip("\n").splitlines(), lambda line: "|" in line):
            lines = list(run)
            if is_table:
                self.table(_places(lines), lines).gap()
            for line in () if is_table else lines:
                self.turn() if line == "-" else self.lines(line).gap(-LEADING)
            self.gap()
        return self

    def gap(self, points=LEADING):
        self.y += points
        return self

    def turn(self):
        self.pages.append([])
        self.y = 50
        return self

    def scan(self):
        self.pages[-1].append(f"q {WIDTH} 0 0 {HEIGHT} 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID ee> EI Q")
        return self

    def save(self, path, is_locked=False):
        kids = " ".join(f"{4 + 2 * number} 0 R" for number in range(len(self.pages)))
        objects = [
            "<< /Type /Catalog /Pages 2 0 R >>",
            f"<< /Type /Pages /Kids [{kids}] /Count {len(self.pages)} /MediaBox [0 0 {WIDTH} {HEIGHT}] >>",
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
        ]
        for content in map("\n".join, self.pages):
            fonts = "/Resources << /Font << /F1 3 0 R >> >>"
            objects.append(f"<< /Type /Page /Parent 2 0 R {fonts} /Contents {len(objects) + 2} 0 R >>")
            objects.append(f"<< /Length {len(content)} >>\nstream\n{content}\nendstream")
        body, starts = "%PDF-1.4\n", []
        for number, text in enumerate(objects, 1):
            starts.append(f"{len(body):010} 00000 n \n")
            body += f"{number} 0 obj\n{text}\nendobj\n"
        lock = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >> /ID [<00> <00>]"
        size = len(objects) + 1
        trailer = f"trailer << /Size {size} /Root 1 0 R {lock if is_locked else ''} >>\nstartxref\n{len(body)}\n%%EOF\n"
        path.write_bytes(f"{body}xref\n0 {size}\n0000000000 65535 f \n{''.join(starts)}{trailer}".encode())
        return path


def word_file(path, *parts, header=""):
    """A part is a paragraph, or a table as a list of rows typed with |."""

    def paragraph(text):
        return f"<w:p><w:r><w:t>{escape(text)}</w:t></w:r></w:p>"

    def table(rows):
        cells = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row.split("|")) for row in rows)
        return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"

    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    body = "".join(paragraph(part) if isinstance(part, str) else table(part) for part in parts)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("word/document.xml", f"<w:document {space}><w:body>{body}</w:body></w:document>")
        archive.writestr("word/header1.xml", f"<w:hdr {space}>{paragraph(header)}</w:hdr>")
    return path


def mail_file(path, *attachments):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "sales@acme.example", "buying@plant.example", "Our quote"
    message.set_content("Our quote is attached.")
    for file in attachments:
        message.add_attachment(file.read_bytes(), maintype="application", subtype="octet-stream", filename=file.name)
    path.write_bytes(bytes(message))
    return path


def long_quote(pages, lines_each=40):
    paper = Paper().lines("Acme Fasteners Ltd", size=14)
    for page in range(pages):
        numbers = range(page * lines_each + 1, (page + 1) * lines_each + 1)
        rows = [f"P-{n:04}|Hexagon bolt, zinc plated, length {n} mm|{n}|2.50|{2.5 * n:,.2f}" for n in numbers]
        paper.turn() if page else paper.gap()
        paper.table((50, 110, -400, -470, -545), ["Item|Description|Qty|Unit price|Amount", *rows])
    count = pages * lines_each
    return paper.table((400, -545), [f"Subtotal|{1.25 * count * (count + 1):,.2f}"])


def sample_quote():
    lines = [
        ("W-201", "NITRILE GLOVE L", 6000, "0.098", 10, "2 weeks"),
        ("W-202", "NITRILE GLOVE M", 4000, "0.098", 10, "2 weeks"),
        ("W-203", "SAFETY GLASSES", 240, "2.30", 10, "in stock"),
        ("W-205", "CUTTING DISC 125", 1500, "0.69", 10, "in stock"),
        ("W-206", "CUTTING DISC 230", 400, "2.05", 15, "2-3 weeks"),
        ("W-207", "FLAP DISC 125 G60", 600, "1.72", 15, "in stock"),
        ("W-209", "WELDING WIRE 1.0", 450, "3.45", 5, "1 week"),
        ("W-210", "HYDRAULIC OIL 46", 800, "2.85", 5, "1 week"),
    ]
    amounts = [round(count * float(price) * (1 - off / 100), 2) for _, _, count, price, off, _ in lines]
    rows = ["|".join((*map(str, line), f"{amount:,.2f}")) for line, amount in zip(lines, amounts, strict=True)]
    paper = Paper().lines("Verano Suministros S.L.", size=16).lines("Offer no. 2027/031", "To: Purchasing")
    paper.lines("Prices in EUR include 21% VAT")
    headings = "Item|Description|Qty|Unit price|Discount %|Lead time|Amount"
    paper.table((50, 100, -255, -320, -395, 420, -545), [headings, *rows], ruled=True)
    return paper.table((420, -545), [f"Total|{sum(amounts):,.2f}"]).gap().lines("Freight 60 per order")


if __name__ == "__main__":
    sample_quote().save(Path(__file__).parents[2] / "resources/samples/three-quotes/Verano offer.pdf")
