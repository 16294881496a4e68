"""Searching the days ahead for the first on which a condition holds."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from srgm_core.clock import Unit
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import tested_for

SEARCHED = 3
"""How many lengths of the history ahead a date is looked for."""

_MOST_DAYS_SEARCHED = 730  # a later date is no plan, however long the history
_PROBES = 12
_GRID_RATIO = 1.06  # between the waits at which a chance is tried
_FASTEST_RISE = 0.05  # of a chance from one of those waits to the next


def searched_for(data: FaultData) -> float:
    """How far ahead a date is looked for."""
    by_history = SEARCHED * tested_for(data)
    return min(by_history, _MOST_DAYS_SEARCHED * data.unit.per_day) if data.unit.per_day else by_history


def first_time(data: FaultData, is_so: Callable[[float], bool]) -> float | None:
    """The first day or period after today from which `is_so` stays true. None if the search finds none."""
    step = step_of(data)
    probes = np.geomspace(1, math.ceil(searched_for(data) / step), _PROBES)
    step_counts = np.unique(probes.round().astype(int)).tolist()
    steps = first_that_holds(step_counts, lambda count: is_so(data.end + count * step))
    return None if steps is None else float(data.end + steps * step)


def first_reaching(data: FaultData, chance_on: Callable[[float], float], level: float, start: float) -> float | None:
    """The first day or period from `start` on at which a chance reaches a level, even if it falls below it again.

    The waits are tried in order. The further the chance is below the level, the more of them are passed over.
    """
    step = step_of(data)
    first = round((start - data.end) / step)
    last = math.ceil(searched_for(data) / step)
    grid = (_GRID_RATIO ** np.arange(math.log(last, _GRID_RATIO))).round().astype(int)  # short waits repeat
    waits = [first, *grid[(grid > first) & (grid < last)].tolist(), last]

    def shortfall(wait: int) -> float:
        return level - chance_on(data.end + wait * step)

    def probes() -> Iterator[int]:
        place = 0
        while place < len(waits) - 1:
            yield waits[place]
            place += 1 + int(shortfall(waits[place]) / _FASTEST_RISE)
        yield last

    wait = first_that_holds(probes(), lambda wait: wait >= first and shortfall(wait) <= 0)
    return None if wait is None else float(data.end + wait * step)


def step_of(data: FaultData) -> float:
    return 1.0 if data.unit.per_day or data.unit is Unit.INTERVAL else tested_for(data) / 100


def first_that_holds(probes: Iterable[int], holds: Callable[[int], bool]) -> int | None:
    """The least whole number above 0 for which something holds: by trying the rising probes, and then by bisection."""
    fails_at = 0
    for holds_at in probes:
        if holds(holds_at):
            break
        fails_at = holds_at
    else:
        return None
    while holds_at - fails_at > 1:
        middle = (fails_at + holds_at) // 2
        if holds(middle):
            holds_at = middle
        else:
            fails_at = middle
    return holds_at
