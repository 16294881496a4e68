"""The counted rows, as other pages use them."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, having
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Table

_VALUES_TRIED = 2000


def describe_rows(
    ledger: Ledger, layout: Layout, options: ReadOptions, times: np.ndarray, counts: np.ndarray | int = 1
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """The counted rows with the columns that other pages use, and the values that mark a hard defect."""
    table = ledger.table
    defects = pd.DataFrame({"time": times, "count": counts})
    for role in (Role.COMPONENT, Role.SEVERITY, Role.VERSION):
        if role in layout.columns:
            defects[role.value] = table.cells[layout.columns[role]].array[ledger.kept]
    hard_column = layout.columns.get(Role.HARD)
    hard_values = values_in(table, [hard_column], options.hard_values, vocabulary.means_hard)
    if hard_column and hard_values:
        defects["hard"] = having(table, hard_column, set(hard_values))[ledger.kept]
    return defects, hard_values


def values_in(
    table: Table, columns: list[str | None], chosen: tuple[str, ...] | None, test: Callable[[str], bool]
) -> tuple[str, ...]:
    """The user's choice of values, or else those in these columns that pass the test."""
    if chosen is not None:
        return tuple(chosen)
    values = (
        value
        for column in filter(None, columns)
        for value in table.distinct(column)[1][:_VALUES_TRIED]
        if value != column
    )
    return tuple(dict.fromkeys(filter(test, values)))
