"""How long an import takes, against python-calamine's bare read. Run as python -m tests.benchmark.importing."""

import csv
import gc
import random
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from supplier_desk.importing.reading import read_files

RUNS = 5


def quotes(count):
    rng = random.Random(1)
    yield ["Part no.", "Vendor", "Unit price", "Currency", "MOQ", "Capacity", "Lead time", "On-time %"]
    for line in range(count):
        price, capacity = round(rng.uniform(1, 500), 2), rng.randrange(100, 9000)
        yield [f"P-{line // 5:06}", f"Supplier {line % 5 * 40 + rng.randrange(40)}", price, "EUR",
               rng.choice([10, 50, 100]), capacity, rng.randrange(3, 90), rng.randrange(80, 101)]  # fmt: skip


def write(path, count):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(quotes(count))
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(quotes(count)):
            sheet.write_row(line, 0, row)


def seconds(work: Callable[[], object]) -> float:
    """The best of several runs, in processor time, so that other work on the machine counts least."""
    times = []
    for _ in range(RUNS):
        gc.collect()
        started = time.process_time()
        kept = work()
        times.append(time.process_time() - started)
        del kept
    return min(times)


def bare_read(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def main(counts=(10_000, 100_000)):
    print("file        rows  import s  calamine s  ratio  peak MB of Python objects")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".xlsx", ".csv"):
            for count in counts:
                write(path := Path(folder, f"export{suffix}"), count)
                tracemalloc.start()
                found = read_files([path])
                peak = tracemalloc.get_traced_memory()[1] / 1e6
                tracemalloc.stop()
                assert not found.errors and len(found.project["offers"].rows) == count
                del found
                own = seconds(partial(read_files, [path]))
                bare = seconds(partial(bare_read, path)) if suffix == ".xlsx" else None
                against = f"{bare:10.3f} {own / bare:6.2f}" if bare else " " * 17
                print(f"{suffix:6} {count:9,} {own:9.3f}  {against} {peak:8.0f}")


if __name__ == "__main__":
    main([int(text) for text in sys.argv[1:]] or [10_000, 100_000])
