"""A clock without the weekly rhythm, so that a quiet Sunday is not taken for a falling rate."""

from dataclasses import replace

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.clock import Unit
from srgm_core.data import FaultData

_WEEK = 7
# A rhythm counts in part from the first deviance, and in full from the second, so that no one day switches it on.
# Chi-squared with six degrees of freedom passes them by chance about one time in five, and one time in a hundred.
_RHYTHM = (8.6, 16.8)


def weekday_weights(data: FaultData) -> Floats | None:
    """How busy each day's weekday is, around a mean of 1. None unless two weeks or more of days show a rhythm."""
    days = len(data.points)
    seven_days = "0" not in data.calendar.weekmask if data.calendar else data.unit is Unit.DAY
    is_daily = data.grouped and seven_days and data.end == days
    if not is_daily or days < 2 * _WEEK:
        return None
    day_numbers = data.calendar.dates_at(data.points).astype(int) if data.calendar else np.arange(days)
    weekday = day_numbers % _WEEK
    weekly_mean = np.pad(np.convolve(data.counts, np.ones(_WEEK) / _WEEK, "valid"), _WEEK // 2, mode="edge")
    found = np.bincount(weekday, data.counts) + 0.5
    expected = np.bincount(weekday, weekly_mean) + 0.5
    deviance = 2 * np.sum(found * np.log(found / expected) - found + expected)
    strength = np.interp(deviance, _RHYTHM, (0, 1))
    if not strength:
        return None
    weights = 1 + strength * ((found / expected)[weekday] - 1)
    return np.asarray(weights / weights.mean())


def evened(data: FaultData) -> FaultData:
    """The same counts up to the same end, with each day as long as its weekday is busy."""
    weights = weekday_weights(data)
    if weights is None:
        return data
    return replace(data, points=np.append(np.cumsum(weights)[:-1], data.end), calendar=None)
