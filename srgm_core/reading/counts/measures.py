"""The measures of testing that stand beside the counts in a table, for use as covariates."""

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Reason
from srgm_core.reading.cells.numbers import holds_numbers, read_numbers
from srgm_core.reading.counts.running import running_groups
from srgm_core.reading.options import AmbiguityError, ReadOptions, Role
from srgm_core.reading.result import Reading

_MEASURES = ("", Role.EFFORT)
_MOST_MEASURES = 12


def measures_in(reading: Reading, options: ReadOptions) -> pd.DataFrame:
    """One row an interval. A column is left out unless each counted row has a number in it, and those vary."""
    table = reading.table
    data = reading.data
    rows = reading.account.counted
    measures: dict[str, np.ndarray] = {}
    if reading.layout.form != "counts" or reading.defects is None:
        return pd.DataFrame(index=range(len(data.points)))
    interval = np.searchsorted(data.points, reading.defects["time"])
    effort = reading.layout.columns.get(Role.EFFORT)
    taken = set(reading.layout.columns.values())
    for column in table.columns:
        if column == effort and data.effort is not None:
            measures[column] = data.effort
        elif column not in taken and vocabulary.meaning(column) in _MEASURES and holds_numbers(table, column):
            try:
                values = read_numbers(table, column, options)
            except AmbiguityError:
                continue
            if not np.isnan(values[rows]).any():
                amounts = _added(reading, values) if vocabulary.says_cumulative(column) else values[rows]
                measures[column] = np.bincount(interval, amounts, len(data.points))
    varying = {column: values for column, values in measures.items() if np.ptp(values) > 0}
    return pd.DataFrame(dict(list(varying.items())[:_MOST_MEASURES]), index=range(len(data.points)))


def _added(reading: Reading, totals: Floats) -> Floats:
    """What each counted row adds to its component's running total, which may have begun before testing did."""
    assert reading.defects is not None
    column = reading.layout.columns.get(Role.COMPONENT)
    counted = reading.account.counted
    groups = reading.table.distinct(column)[0] if column else np.zeros(len(totals), int)
    times = reading.defects["time"].to_numpy()
    order = np.argsort(times, kind="stable")
    rows = counted[order]
    if not running_groups(times[order], totals[rows], groups[rows] + 1).any():
        groups = 0 * groups
    early = reading.account.left_out.get(Reason.EARLY, counted[:0])
    at_start = np.zeros(groups.max() + 1)
    np.fmax.at(at_start, groups[early], totals[early])
    before = np.zeros(len(totals))
    before[rows] = pd.Series(totals[rows]).groupby(groups[rows]).shift()
    return np.asarray(totals - np.where(np.isnan(before), at_start[groups], before))[counted]
