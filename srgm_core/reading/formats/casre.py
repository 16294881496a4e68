"""CASRE's data files: a line that names the time unit, then numbers without a header.

Three columns are a failure's number, the time since the last, and its severity. Four or more are an interval's number,
its count, its length, and last the severity. An interval may have a row for each severity.
"""

from dataclasses import replace

import pandas as pd

from srgm_core.messages import msg
from srgm_core.reading.table import Table

UNITS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years")


def named(table: Table) -> Table | None:
    """The table under the names that SFRAT would give its columns, if it is one of CASRE's."""
    unit, *others = table.columns
    if unit.casefold() not in UNITS or len(others) < 2 or not all(name.startswith("[") for name in others):
        return None
    cells = table.cells
    numbers = pd.to_numeric(cells[unit], errors="coerce")
    lengths = pd.to_numeric(cells[others[1]], errors="coerce")
    if not numbers.dropna().diff().iloc[1:].isin((0, 1)).all() or numbers.min() != 1:
        return None
    if len(others) == 2:
        names = {unit: "FN", others[0]: f"IF ({unit.casefold()})"}
    else:
        ends = lengths.mask(numbers.duplicated(), 0).cumsum().map("{:.15g}".format)
        cells = cells.assign(**{unit: ends.where(numbers.notna(), cells[unit]).astype("str")})
        names = {unit: f"T ({unit.casefold()})", others[0]: "FC", others[1]: "Length"}
    part = replace(table.parts[0], description=msg("a CASRE file"))
    return replace(table, cells=cells.rename(columns=names), parts=(part,))
