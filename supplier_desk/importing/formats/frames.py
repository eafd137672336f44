"""pandas DataFrames as grids. pandas is slow to load, so this is imported only when one is given."""

import pandas as pd

from supplier_desk import wording
from supplier_desk.files import FileError
from supplier_desk.importing.formats.workbooks import raw_column
from supplier_desk.importing.grid import Grid
from supplier_desk.importing.limits import check_size
from supplier_desk.tables.schema import TABLES, table_called


def read_frame(name: str, frame: object) -> Grid:
    """`name` is a table's. An index that has a name counts as a column."""
    if not (table := table_called(name)):
        raise FileError(f'There is no table "{name}". Choose {wording.listed(TABLES, len(TABLES), "or")}.')
    if not isinstance(frame, pd.DataFrame):
        raise FileError(f"{name} must be a pandas DataFrame, and is a {type(frame).__name__}.")
    named = [level for level in frame.index.names if level is not None and level not in frame.columns]
    whole = frame.reset_index(named) if named else frame
    check_size(*whole.shape)
    columns = []
    for heading, column in whole.items():
        text = " ".join(map(str, heading)) if isinstance(heading, tuple) else str(heading)
        columns.append(raw_column([text, *column.astype(object).where(column.notna(), "").tolist()]))
    return Grid("DataFrame", table.name, columns)
