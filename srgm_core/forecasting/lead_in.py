"""A trickle of reports long before testing began. The trend and the forecast start after it."""

import numpy as np
from scipy import special

from srgm_core.caching import cached
from srgm_core.data import FaultData

_MOST_STRAYS = 0.1  # a lead-in holds at most this share of the faults
_THINNER = 10  # testing finds faults at least this many times as fast as a trickle
_LEAST_GAP = 0.25  # as a share of the length of testing
_LEAST_TRICKLE = 0.5  # as a share of the length of testing
_GAP_FAULTS = 15  # testing would have found at least this many faults in the time of the gap or trickle
# At least this much history must be left after the lead-in:
_LEAST_FAULTS = 10
_LEAST_PERIODS = 5


@cached
def testing_began(data: FaultData) -> float:
    """When the trickle ended, or 0 if there was none."""
    first = _after_last_gap(data)
    first = _after_trickle(data, first)
    return float(_starts(data)[first]) if first else 0.0


def tested_for(data: FaultData) -> float:
    """The history's length without the trickle."""
    return data.end - testing_began(data)


@cached
def without_lead_in(data: FaultData) -> FaultData:
    """The history on a clock that starts when testing began."""
    began = testing_began(data)
    return data.since(began) if began else data


def _starts(data: FaultData) -> np.ndarray:
    """The candidate starts of testing: each interval's start, or one mean gap before each failure."""
    if data.grouped:
        return data.edges[:-1]
    later = np.maximum(data.total - data.cumulative, 1)
    return np.asarray(np.maximum(data.points - (data.end - data.points) / later, data.edges[:-1]))


def _could_begin(data: FaultData, first: int) -> np.ndarray:
    """The places from `first` on that have a fault, only strays before them, and enough of a history after."""
    before = data.cumulative - data.counts
    strays = before - before[first]
    places = np.arange(len(data.points))
    few_before = strays <= max(_MOST_STRAYS * (data.total - before[first]), 1)
    enough_after = (data.total - before >= _LEAST_FAULTS) & (len(places) - places >= _LEAST_PERIODS)
    return np.flatnonzero((places > first) & (data.counts > 0) & few_before & enough_after)


def _after_last_gap(data: FaultData) -> int:
    """The place of the first fault after a long stretch without any."""
    if not len(data.points):
        return 0
    places = _could_begin(data, 0)
    starts = _starts(data)[places]
    last_fault = np.maximum.accumulate(np.where(data.counts > 0, data.points, 0))[places - 1]
    gap_over_testing = (starts - last_fault) / (data.end - starts)
    later = data.total - data.cumulative[places - 1]
    long = (gap_over_testing >= _LEAST_GAP) & (gap_over_testing * later >= _GAP_FAULTS)
    return int(places[long].max(initial=0))


def _after_trickle(data: FaultData, first: int) -> int:
    """The place at which a long thin stream likeliest gave way to testing, or `first` if there is no such stream."""
    if not len(data.points):
        return first
    places = _could_begin(data, first)
    starts = _starts(data)
    before = data.cumulative - data.counts
    strays = before[places] - before[first]
    later = data.total - before[places]
    trickled = starts[places] - (starts[first] if first else 0)
    tested = data.end - starts[places]
    thin = (trickled >= _LEAST_TRICKLE * tested) & (_THINNER * strays * tested <= later * trickled)
    thin &= trickled / tested * later >= _GAP_FAULTS
    if not thin.any():
        return first
    strays, later, trickled, tested = (values[thin] for values in (strays, later, trickled, tested))
    log_likelihood = special.xlogy(strays, strays / trickled) + special.xlogy(later, later / tested)
    return int(places[thin][log_likelihood.argmax()])
