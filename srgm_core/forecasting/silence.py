"""Silence is not convergence: stretches in which defects stopped more abruptly than their trend allows."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import testing_began, without_lead_in
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.weekdays import evened
from srgm_core.messages import Message, msg

_UNLIKELY = 1e-3  # a count with less chance than this under the trend is abrupt
# At least this much must come before a silence, for there to be a trend that it breaks:
_LEAST_FAULTS = 10
_LEAST_PERIODS = 4
_LEAST_DAYS = 4  # a long weekend is no silence
_STRAYS = 0.1  # this share of the expected faults may come in a silence that lasts until today
_MOST_STRAY_PERIODS = 3
_LAST_FAULTS = 0.25  # the share of the faults whose own fall is carried on
_STEADY = 25  # testing counts as steady after this many independent faults
_CANDIDATES = 6
_FAILURE_TIME_BINS = 100


@dataclass(frozen=True)
class Silence:
    start: float
    stop: float
    expected: float
    """How many faults the trend before it would have brought."""
    after_steady_testing: bool
    """Whether so many came before that a pause is its likely cause. After a short burst, it is often the real end."""

    def described(self, data: FaultData) -> Message:
        if data.calendar:
            first = data.calendar.date_at(self.start + 1)
            last = data.calendar.date_at(self.stop)
            period = msg("From {first} to {last}", first=first, last=last)
        else:
            period = msg(
                "Between {first} and {last}", first=data.unit.amount(self.start), last=data.unit.amount(self.stop)
            )
        return msg(
            "{period}, defects all but stopped, although the trend pointed to about {expected} more. That "
            "looks like a pause in testing or an old export, and not like convergence.",
            period=period,
            expected=round(self.expected),
        )


@cached
def silence(data: FaultData) -> Silence | None:
    """The latest abrupt silence, among the longest quiet stretches. None starts before `data.tested_through`."""
    counted = _as_counts(data)
    began = testing_began(data)
    even = Tally.of(evened(counted))
    for first, last in _quiet_stretches(counted):
        before = even.until(even.edges[first])
        for stop in dict.fromkeys([len(counted.points), last]):
            strays = counted.counts[first:stop]
            expected, chance = _surprise(before, even.edges[stop], strays.sum())
            # Reports that keep coming, however thinly, show that testing went on.
            few = strays.sum() <= _STRAYS * expected and np.count_nonzero(strays) <= _MOST_STRAY_PERIODS
            if few and chance < _UNLIKELY:
                start, end = (began + counted.edges[[first, stop]]).tolist()
                return Silence(start, end, expected, before.independent >= _STEADY)
    return None


def without(data: FaultData, quiet: Silence) -> FaultData:
    """The history without its lead-in, its weekly rhythm and this silence, whose faults join the period before."""
    counted = _as_counts(data)
    first, stop = np.abs(testing_began(data) + counted.edges - [[quiet.start], [quiet.stop]]).argmin(axis=1)
    kept = np.r_[:first, stop : len(counted.points)]
    counts = counted.counts[kept]
    counts[first - 1] += counted.counts[first:stop].sum()
    widths = np.diff(evened(counted).edges)[kept]
    end = counted.end - (quiet.stop - quiet.start)
    ends = np.append(np.cumsum(widths)[:-1] * end / widths.sum(), end)
    return replace(counted, points=ends, counts=counts, end=end, calendar=None, effort=None, tested_through=end)


def _as_counts(data: FaultData) -> FaultData:
    tested = without_lead_in(data)
    return tested if tested.grouped else tested.binned(_FAILURE_TIME_BINS)


def partial_last_period(data: FaultData) -> bool:
    """Whether the last count is under half of what its trend would bring, by more than chance."""
    if not data.grouped or len(data.points) <= _LEAST_PERIODS or data.tested_through >= data.end:
        return False
    even = Tally.of(evened(without_lead_in(data)))
    expected, chance = _surprise(even.until(even.edges[-2]), even.end, data.counts[-1])
    return bool(data.counts[-1] < expected / 2 and chance < _UNLIKELY)


def _quiet_stretches(data: FaultData) -> list[tuple[int, int]]:
    """The indices of the first and last edge of the longest runs without a fault, latest first."""
    quiet = np.pad(data.counts == 0, 1)
    first, last = np.flatnonzero(np.diff(quiet)).reshape(-1, 2).T
    first = np.maximum(first, np.searchsorted(data.edges, data.tested_through).clip(max=len(data.points)))
    lengths = data.edges[last] - data.edges[first]
    found_before = np.append(0, data.cumulative)[first]
    least_length = _LEAST_DAYS * (data.unit.per_day or 0)
    long_enough = (last > first) & (lengths >= least_length)
    follows_a_trend = (found_before >= _LEAST_FAULTS) & (first >= _LEAST_PERIODS)
    usable = np.flatnonzero(long_enough & follows_a_trend)
    # Length alone would favour the gaps of a long thin tail, so each is weighed by the faults shortly before it.
    shortly_before = found_before[usable] - data.found_by(data.edges[first[usable]] - 2 * lengths[usable])
    longest = np.sort(usable[np.argsort(shortly_before, kind="stable")[-_CANDIDATES:]])
    return [(int(first[index]), int(last[index])) for index in longest[::-1]]


def _surprise(before: Tally, until: float, found: float) -> tuple[float, float]:
    """The faults that the trend would bring up to `until`, and the chance of as few as were found."""
    times: Floats = np.linspace(before.end, until, 33)
    recent_rate = np.exp(before.log_rates(before.end, before.span)[1]) / before.span
    rates = before.carried_on(times)
    rates = np.minimum(np.minimum(rates, min(rates[0], recent_rate)), _dying_away(before, times))
    expected = float(np.trapezoid(rates, times))
    # The rate is known only from the faults of the last half span, and they come in clumps.
    clumping = before.overdispersion
    evidence = (before.total - before.found_by(before.end - before.span / 2)) / clumping + 1
    share = evidence / (evidence + expected / clumping)
    return expected, float(special.betainc(evidence, found / clumping + 1, share))


def _dying_away(before: Tally, times: Floats) -> Floats:
    """The rate at these times if it goes on falling as over the last faults, as at the end of an S-shaped curve.

    The fall is taken one standard error smaller than it was, so that chance alone does not explain a pause away.
    """
    count = min(max(_LAST_FAULTS * before.total, _LEAST_FAULTS), before.total)
    start = float(np.interp(before.total - count, before.totals, before.edges))
    length = before.end - start
    places = np.linspace(0, 1, 41)
    middles = (places[:-1] + places[1:]) / 2
    counts = np.diff(before.found_by(start + places * length))
    falls = np.linspace(0, 20, 201)[:, None]  # of the log of the rate over that stretch
    shares = special.softmax(-falls * middles, axis=1)
    log_likelihood = np.log(shares) @ counts / before.overdispersion
    least = int(np.argmax(log_likelihood >= log_likelihood.max() - 0.5))
    last_rate = counts.sum() * shares[least, -1] * len(middles) / length
    return np.asarray(last_rate * np.exp(-falls[least] * (times - before.end) / length))
