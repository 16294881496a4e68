"""Whether a column holds running totals, and whose."""

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.reading import vocabulary

_OWN_PERIOD = 0.7  # of the rows; on a working-day clock, three days of seven share a time
_FEW_PERIODS = 5  # so few may all rise by chance


def is_running_total(column: str, values: np.ndarray) -> bool:
    """Whether the column holds running totals. Its name decides, or else whether its values only rise."""
    stated = vocabulary.says_cumulative(column)
    if stated is not None:
        return stated
    steps = np.diff(values, prepend=0)
    return bool(len(steps) > _FEW_PERIODS and (steps >= 0).all() and (steps > 0).mean() > 0.5)


def running_groups(times: Floats, totals: Floats, groups: Ints) -> Ints:
    """Whose running total each row holds: its module's, unless the modules take turns and one total runs through."""
    given = ~np.isnan(totals)
    take_turns = len(np.unique(times[given])) > _OWN_PERIOD * given.sum()
    return 0 * groups if take_turns and (np.diff(totals[totals > 0]) >= 0).all() else groups
