"""How long a PDF takes to read, from the file to the tables."""

import tempfile
from functools import partial
from pathlib import Path

from supplier_desk.importing.reading import read_files
from tests.benchmark.timing import show, timed
from tests.importing.papers import long_quote


def main():
    with tempfile.TemporaryDirectory() as folder:
        read_files([long_quote(1).save(Path(folder, "first.pdf"))])  # loads the libraries
        for pages in (2, 50):
            seconds, found = timed(partial(read_files, [long_quote(pages).save(Path(folder, "quote.pdf"))]))
            is_whole = len(found.project["offers"].rows) == 40 * pages
            each = seconds / pages
            show(f"{pages} pages of 40 lines", f"{each:.2f} s a page", "0.3 s, all read", is_whole and each < 0.3)
