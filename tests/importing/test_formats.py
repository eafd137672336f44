import hashlib
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest

from supplier_desk import engine, save, write_report
from supplier_desk.importing import limits
from supplier_desk.importing.formats import grids_in
from supplier_desk.importing.progress import UNWATCHED, Stopped, Watch
from supplier_desk.importing.reading import load_files, read_files
from supplier_desk.tables.workbook import template_bytes
from tests.helpers import cells, said, sample
from tests.importing.sheets import offers, remarks, text_file, workbook

DATA = Path(__file__).parent / "data"
HEADINGS = ["Item", "Supplier", "Price"]


def faults(found):
    return {p.cell: p.message for p in engine.import_problems(found) if p.severity == "error"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_text_in_any_encoding_and_separator(tmp_path, encoding, separator):
    text = 'Item|Supplier|Price\r\n007|"Müller, Söhne und Brüder"|2.5'.replace("|", separator)
    found = read_files([text_file(tmp_path / "offers.csv", text, encoding)])
    assert offers(found) == [("007", "Müller, Söhne und Brüder", 2.5)]
    assert ("how its letters are encoded" in remarks(found, True)) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b'item,supplier,price\nBolt,"Acme,2\nNut,Birch,3', "quotation mark"),
        (b"item,supplier,price\nBolt,Acme,2,5", "more cells than there are headings"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"\xff" * 60, "not a spreadsheet"),
        (bytes.fromhex("d0cf11e0") + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, content, words):
    (tmp_path / "in.xls").write_bytes(content)
    assert words in said(read_files([tmp_path / "in.xls"]).errors)


@pytest.mark.parametrize("name", ["quotes.xlsx", "quotes.xls", "quotes.ods"])
def test_each_kind_of_workbook_keeps_zeros_signs_merges_errors_and_hidden_rows(name):
    """One sheet, saved by LibreOffice in three formats."""
    found = read_files([DATA / name])
    assert offers(found, "currency", "defect_rate") == [
        ("0071", "Acme", 2.5, "EUR", 0.4), ("0071", "Birch", 3, "EUR", 0.01), ("Nut", "Acme", "#DIV/0!", "EUR", None),
    ]  # fmt: skip
    assert list(faults(found)) == ["C5"] and "Hidden rows were read like the others: 4" in remarks(found)


def test_a_binary_workbook(tmp_path):
    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(at, value):
        start = struct.pack("<II", at, 0)
        if isinstance(value, str):
            return record(6, start + text(value))
        return record(3, start + value) if isinstance(value, bytes) else record(5, start + struct.pack("<d", value))

    lines = [HEADINGS, ["Bolt", "Acme", 2.5], ["Nut", "Acme", b"\x2a"]]
    sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 2)) + record(145)
    for line, values in enumerate(lines):
        sheet += record(0, struct.pack("<IIHBB", line, 0, 0, 0, 0x10 * (line == 1)) + bytes(5))
        sheet += b"".join(cell(at, value) for at, value in enumerate(values))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships><Relationship Id="rId1" Type="' + kind + '/{}" Target="{}"/></Relationships>'
    with zipfile.ZipFile(tmp_path / "t.xlsb", "w") as archive:
        archive.writestr("_rels/.rels", links.format("officeDocument", "xl/workbook.bin"))
        archive.writestr(
            "xl/workbook.bin",
            record(156, bytes(8) + text("rId1") + text("Offers")) + record(144) + record(157, bytes(26)) + record(132),
        )
        archive.writestr("xl/_rels/workbook.bin.rels", links.format("worksheet", "worksheets/sheet1.bin"))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    found = read_files([tmp_path / "t.xlsb"])
    assert offers(found) == [("Bolt", "Acme", 2.5), ("Nut", "Acme", "#N/A")] and "Hidden rows" in remarks(found)


PAGE = "<html><table><tr><th>Item<th>Supplier<th>Price<tr><td rowspan=2>007<td>A &amp; B<td>2<tr><td>C<td>3</table>"
XML_ROWS = "".join(
    "<Row>" + "".join(f'<Cell><Data ss:Type="String">{cell}</Data></Cell>' for cell in row) + "</Row>"
    for row in (HEADINGS, ["007", "A &amp; B", 2], ["007", "C", 3])
)
EXCEL = "urn:schemas-microsoft-com:office:spreadsheet"
XML = f"""<?xml version="1.0"?><Workbook xmlns="{EXCEL}" xmlns:ss="{EXCEL}">
<Worksheet ss:Name="S"><Table>{XML_ROWS}</Table></Worksheet></Workbook>"""


@pytest.mark.parametrize("text", [PAGE, XML, f"MIME-Version: 1.0\nContent-Type: text/html\n\n{PAGE}"])
def test_what_erps_save_as_xls(tmp_path, text):
    assert offers(read_files([text_file(tmp_path / "export.xls", text)])) == [("007", "A & B", 2), ("007", "C", 3)]


def test_a_formula_counts_by_its_stored_result_and_is_an_error_without_one(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADINGS, ["Bolt", "Acme", "=1+1"]):
        book.active.append(row)
    book.save(tmp_path / "bare.xlsx")
    workbook(tmp_path / "zero.xlsx", Sheet1=[HEADINGS, ["Bolt", "Acme", "=1+1"]])
    for name in ("bare.xlsx", "zero.xlsx"):
        assert "formula whose result is not stored" in faults(read_files([tmp_path / name]))["C2"]
    path = workbook(
        tmp_path / "t.xlsx", lambda s: s.write_formula(1, 2, "=1+1", None, 2), S=[HEADINGS, ["Bolt", "Acme"]]
    )
    assert offers(read_files([path])) == [("Bolt", "Acme", 2)]


def test_an_error_in_a_matrix_is_not_taken_for_no_bid(tmp_path):
    sheet = [["Item", "Acme", "Birch"], ["Bolt", 2, 3], ["Nut", 2]]
    path = workbook(tmp_path / "t.xlsx", lambda s: s.write_formula(2, 2, "=NA()", None, "#N/A"), Bids=sheet)
    assert "spreadsheet error #N/A" in faults(read_files([path]))["C3"]


def test_our_own_files_read_back_exactly_and_without_a_remark(tmp_path):
    for name in ("pump-parts", "goals-paper", "risk-paper"):
        project = sample(name)
        save(project, tmp_path / f"{name}.xlsx")
        save(project, tmp_path / name)
        for path in (f"{name}.xlsx", name):
            found = read_files([tmp_path / path])
            assert (cells(found.project), found.project.remarks, found.errors) == (cells(project), (), ())
    write_report(project, engine.solve(project), tmp_path / "report.xlsx")
    (tmp_path / "template.xlsx").write_bytes(template_bytes())
    for path, expected in (("report.xlsx", cells(project)), ("template.xlsx", {})):
        found = read_files([tmp_path / path])
        assert (cells(found.project), found.project.remarks, found.errors) == (expected, (), ())


def test_the_checksum_of_each_file_is_kept(tmp_path):
    path = workbook(tmp_path / "t.xlsx", Offers=[HEADINGS, ["Bolt", "Acme", 2]])
    save(engine.load(path), tmp_path / "p.sdesk")
    source = engine.load(tmp_path / "p.sdesk")["offers"].rows[0].source
    assert source.checksum == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("limit", "words"), [("MOST_BYTES", "has"), ("MOST_UNPACKED_BYTES", "unpacks"), ("MOST_ROWS", "3 rows")]
)
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit, words):
    path = workbook(tmp_path / "t.xlsx", Offers=[HEADINGS, ["Bolt", "Acme", 2], ["Nut", "Acme", 2]])
    monkeypatch.setattr(limits, limit, 2)
    message = said(read_files([path]).errors)
    assert words in message and "the limit is" in message


def test_reading_can_be_stopped(tmp_path):
    heard = []
    with pytest.raises(Stopped):
        load_files([DATA / "quotes.xlsx"], Watch(lambda: bool(heard), lambda text, _: heard.append(text)))
    assert heard == ["Reading quotes.xlsx"]


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, change(content) if name == part else content)
    return path


def test_the_values_serve_where_the_formats_cannot_be_looked_up(tmp_path):
    path = workbook(tmp_path / "t.xlsx", Offers=[HEADINGS, ["Bolt", "Acme", (2, "0.000")]])
    found = read_files(
        [rewritten(path, "xl/styles.xml", lambda xml: xml.replace(b'<xf numFmtId="0"', b'<xf numFmtId=""'))]
    )
    assert offers(found) == [("Bolt", "Acme", 2)] and "Only the values could be read" in remarks(found, True)


def test_openpyxl_reads_what_calamine_refuses(tmp_path):
    path = workbook(tmp_path / "t.xlsx", Offers=[HEADINGS, ["Bolt", "Acme", 2]])
    rewritten(path, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b'<row r="1"', b'<row r="0"'))
    assert offers(read_files([path])) == [("Bolt", "Acme", 2)]


@pytest.mark.parametrize("cell", ["AK1000000", "XFD2400", "A900000", "XFD1048576"])
def test_a_far_off_cell_is_named_and_not_laid_out(tmp_path, cell):
    table = [["item", "supplier", "price"], ["Bolt", "Acme", 2]]
    found = read_files([workbook(tmp_path / "in.xlsx", lambda sheet: sheet.write(cell, "x"), Offers=table)])
    assert offers(found) == [("Bolt", "Acme", 2)] and f"far from everything else: {cell}" in remarks(found, True)
    assert (found.sheets[0].grid.height, len(found.sheets[0].grid.columns)) == (2, 3)


def test_a_far_off_line_of_the_table_is_read(tmp_path):
    table = [["item", "supplier", "price"], ["Bolt", "Acme", 2]]
    path = workbook(tmp_path / "in.xlsx", lambda sheet: sheet.write_row("A70000", ["Nut", "Acme", 1]), Offers=table)
    assert offers(read_files([path])) == [("Bolt", "Acme", 2), ("Nut", "Acme", 1)]


def test_a_sheet_of_notes_called_criteria_does_not_block_the_quotes(tmp_path):
    table = [["item", "supplier", "price"], ["Bolt", "Acme", 2]]
    notes = [["How we will decide"], ["Price counts most, then delivery."]]
    assert offers(read_files([workbook(tmp_path / "in.xlsx", Offers=table, Criteria=notes)])) == [("Bolt", "Acme", 2)]


def test_a_long_text_file_keeps_its_rows_in_line_where_they_differ_in_width():
    lines = [*["a,b"] * 25_000, "c,d,e", *["f"] * 25_000]
    (grid,) = grids_in("long.csv", "\n".join(lines).encode(), UNWATCHED)
    assert [grid.texts(index) for index in (0, 25_000, 50_000)] == [["a", "b", ""], ["c", "d", "e"], ["f", "", ""]]
    assert set(map(len, grid.columns)) == {50_001}
