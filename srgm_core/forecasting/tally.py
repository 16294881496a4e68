"""A history as a running count, and the few measures of it that the forecast uses.

The span of a history is its effective length (`Tally.span`). The forecast measures time in spans.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.data import FaultData

HALF = 0.5
"""Added to a count before its log is taken, so that a count of 0 gives a finite log rate."""
TYPICAL_SPAN_DAYS = 100
"""What a span counts as where days matter and there is no calendar."""
MEMORIES = np.array([0.04, 0.12, 0.35, 1.0, 4.0])
"""How far back each of the recent rates looks, in spans."""

_AGES = np.append(0, np.geomspace(0.004, 30, 40))
_FADING = np.exp(-(_AGES[:-1] + _AGES[1:]) / 2 / MEMORIES[:, None])
_FAILURE_TIME_BINS = 200
_DISPERSION_BINS = range(18, 31)  # a figure from any one number of bins jumps as their edges move
_DISPERSION_SPANS = 1.5
_PRIOR_DISPERSION = 1.5  # what a short history is taken to have
_PRIOR_INTERVALS = 2  # how many intervals that assumption counts for


@dataclass(frozen=True, eq=False)
class Tally:
    """The cumulative faults at each edge of the intervals, interpolated linearly between the edges."""

    edges: Floats
    totals: Floats

    @classmethod
    def of(cls, data: FaultData, stretch: float = 1) -> Self:
        """With `stretch`, on a clock with that many units to one of the data's."""
        counted = data if data.grouped else data.binned(_FAILURE_TIME_BINS)
        return cls(counted.edges * stretch, np.append(0.0, counted.cumulative))

    @property
    def end(self) -> float:
        return float(self.edges[-1])

    @property
    def total(self) -> float:
        return float(self.totals[-1])

    def found_by(self, time: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(time, float), self.edges, self.totals))

    def edges_near(self, times: Floats) -> Floats:
        """The first edge from each of these times on, without repeats. Counts between them are whole."""
        return np.asarray(np.unique(self.edges[np.searchsorted(self.edges, times * (1 - 1e-9))]))

    def until(self, time: float) -> Self:
        edges = np.append(self.edges[self.edges < time], min(time, self.end))
        return type(self)(edges, self.found_by(edges)) if time < self.end else self

    @cached_property
    def span(self) -> float:
        """How long the history has really been going: its length at a level rate, and less if it began as a trickle.

        It comes from the mean square root of the faults' ages, which a few stray early reports hardly move.
        """
        ages = self.end - (self.edges[:-1] + self.edges[1:]) / 2
        level_mean = 2 / 3  # of the square root of a uniform age
        assumed = 2  # faults at a level rate, which steady the smallest histories
        roots = np.diff(self.totals) @ np.sqrt(ages) / level_mean + assumed * np.sqrt(self.end)
        return float(roots / (self.total + assumed)) ** 2

    def log_rates(self, time: float, span: float, *, from_start: bool = True) -> Floats:
        """ln of the faults per span before `time`, with weights that fade over each of `MEMORIES`.

        Without `from_start`, the time before the history began counts as time without faults.
        """
        cuts = time - _AGES * span
        counts = -np.diff(self.found_by(cuts))
        lengths = -np.diff(cuts.clip(0) if from_start else cuts) / span
        return np.asarray(np.log((_FADING @ counts + HALF) / (_FADING @ lengths)))

    def carried_on(self, time: ArrayLike) -> Floats:
        """The rate extrapolated from the two halves of the last span: linearly if it rose, exponentially if it fell.

        A fall starts from the recent rate if that is already lower.
        """
        half = min(self.span, self.end) / 2
        before, lately = np.diff(self.found_by(self.end - half * np.arange(2, -1, -1))) + HALF
        halves = (np.asarray(time, float) - self.end) / half + 0.5  # from the middle of the later one
        if lately > before:
            return np.asarray((lately + (lately - before) * halves) / half)
        count = lately * (lately / before) ** halves
        rate_today = lately * (lately / before) ** 0.5 / half
        fading_mean = np.exp(self.log_rates(self.end, self.span)[1]) / self.span
        last_quarter = (self.total - self.found_by(self.end - half / 2) + HALF) / (half / 2)
        recent_rate = min(fading_mean, last_quarter)  # after a steep fall, the fading mean still remembers the peak
        return np.asarray(count / half * min(recent_rate / rate_today, 1))

    @cached_property
    def clumping(self) -> tuple[float, float]:
        """Pearson's dispersion of recent counts, each against its two neighbours; and the size of those counts."""
        dispersion, mean_count = np.mean([self._clumping_in(bins) for bins in _DISPERSION_BINS], axis=0)
        return float(dispersion), float(mean_count)

    def _clumping_in(self, bins: int) -> tuple[float, float]:
        wanted = np.linspace(max(self.end - _DISPERSION_SPANS * self.span, 0), self.end, bins + 1)
        edges = self.edges_near(wanted)
        counts = np.diff(self.found_by(edges))
        widths = np.diff(edges)
        three = counts[:-2] + counts[1:-1] + counts[2:]
        share = widths[1:-1] / (widths[:-2] + widths[1:-1] + widths[2:])
        squares = (counts[1:-1] - three * share) ** 2 / (share * (1 - share) * (three + 1))
        intervals = (three / (three + 1)).sum()
        dispersion = (squares.sum() + _PRIOR_DISPERSION * _PRIOR_INTERVALS) / (intervals + _PRIOR_INTERVALS)
        mean_count = counts.sum() / max(len(counts), 1) + HALF
        return float(dispersion), float(mean_count)

    @property
    def overdispersion(self) -> float:
        """The variance of a count over its mean, and at least Poisson's 1."""
        return max(self.clumping[0], 1)

    @property
    def independent(self) -> float:
        """How many independent faults the history is worth, since those of one clump count as one."""
        return self.total / self.overdispersion


def current(log_rates: Floats) -> float:
    """Today's log rate: the mean of two of `Tally.log_rates`, with memories of 0.12 and 0.35 spans."""
    return float(log_rates[1:3].mean())
