"""The smooth curve that a history has followed, and how closely."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.forecasting.tally import Tally

# The grid of shapes, one a row. The rise is k and the fall is b in the rate t^k e^(-bt).
_RISES = np.arange(-0.875, 4, 0.125)
_FALLS = np.append(0, np.geomspace(0.1, 30, 40))
_RISE, _FALL = (grid.reshape(-1, 1) for grid in np.meshgrid(_RISES, _FALLS))
_LIKELIEST = 200  # the number of rows that a fitted shape averages over
_STEPS = np.linspace(0, 1, 97)
_OFFSET = 0.02  # keeps the rate finite at the start
_BINS = range(6, 15)  # few, so that scatter from day to day evens out, and several, so that no edge matters
_LAST_PART = 0.2  # of the history
_CUSHION = 2  # faults added to both counts, so that a few do not dominate their ratio
_BURST_SIZE = 0.4  # the coefficient of variation of a typical real rate around its curve


def _log_rate(t: Floats, rise: Floats, fall: Floats) -> Floats:
    return np.asarray(rise * np.log(t + _OFFSET) - fall * t)


_RATES = np.exp(_log_rate((_STEPS[:-1] + _STEPS[1:]) / 2, _RISE, _FALL))
_TOTALS = np.pad(_RATES.cumsum(axis=1), [(0, 0), (1, 0)])
_LOG_SHARES = np.log(_RATES / _TOTALS[:, -1:])


def log_likelihood(own: Tally) -> float:
    """The multinomial log-likelihood of the intervals' counts, under the best shape on the grid."""
    places = own.edges / own.end / _STEPS[1]
    cells = places.astype(int).clip(max=len(_STEPS) - 2)
    shares = np.diff(_TOTALS[:, cells] + _RATES[:, cells] * (places - cells)) / _TOTALS[:, -1:]
    return float((np.log(shares.clip(min=1e-300)) @ np.diff(own.totals)).max())


@dataclass(frozen=True, eq=False)
class Shape:
    """The rate t^k e^(-bt), with k and b from a grid. It holds the exponential, the delayed S and the power law."""

    own: Tally
    likely: np.ndarray
    """The grid's likeliest rows, best first."""
    weights: Floats

    @classmethod
    def of(cls, own: Tally) -> Self:
        loglik = _LOG_SHARES @ np.diff(own.found_by(_STEPS * own.end))
        likely = np.argsort(-loglik, kind="stable")[:_LIKELIEST]
        return cls(own, likely, special.softmax(loglik[likely]))

    def log_rate(self, time: Floats) -> Floats:
        """ln of the faults per time unit, averaged over the grid by likelihood."""
        scale = (self.own.total + 0.5) / _TOTALS[self.likely, -1:] / (_STEPS[1] * self.own.end)
        log_rates = _log_rate(time / self.own.end, _RISE[self.likely], _FALL[self.likely]) + np.log(scale)
        return np.asarray(self.weights @ log_rates)

    @cached_property
    def _shares(self) -> Floats:
        """The curve's share of the faults by each of `_STEPS`."""
        totals = _TOTALS[self.likely]
        return np.asarray(self.weights @ (totals / totals[:, -1:]))

    def lately_above(self) -> float:
        """ln of the last part's count over the curve's. It shows a tail that is thinner or longer than the curve's."""
        own = self.own
        found = own.total - own.found_by((1 - _LAST_PART) * own.end)
        expected = own.total * (1 - np.interp(1 - _LAST_PART, _STEPS, self._shares))
        return float(np.log((found + _CUSHION * own.overdispersion) / (expected + _CUSHION * own.overdispersion)))

    def steadiness(self) -> float:
        """ln of the Bayes factor for a rate that keeps to the curve, against one with gamma noise around it."""
        return float(np.mean([self._steadiness_in(bins) for bins in _BINS]))

    def _steadiness_in(self, bins: int) -> float:
        """Counts are divided by their dispersion, because clumps of reports say nothing against the curve."""
        own = self.own
        edges = own.edges_near(np.linspace(0, own.end, bins + 1))
        counts = np.diff(own.found_by(edges)) / own.overdispersion
        means = np.maximum(np.diff(np.interp(edges / own.end, _STEPS, self._shares)) * own.independent, 1e-9)
        size = _BURST_SIZE**-2
        bursty = special.gammaln(size + counts) - special.gammaln(size) + size * np.log(size)
        return float(np.sum((size + counts) * np.log(size + means) - means - bursty))
