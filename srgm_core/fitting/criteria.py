"""What a fit maximises: the log-likelihood, or least squares on the same scale.

Both score many candidate shapes at once, with the model's scale either given or at its closed-form best.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from srgm_core.arrays import Floats, Ints
from srgm_core.data import FaultData
from srgm_core.models.model import Model
from srgm_core.models.parameters import Spread

Candidates = Sequence[Floats | float]


class Likelihood:
    """The log-likelihood of a Poisson process with mean H and intensity h, observed up to T.

    Counts x:         Σ (x·ln ΔH − ΔH − ln x!)
    Failure times t:  Σ ln h(t) − H(T)
    """

    def __init__(self, data: FaultData) -> None:
        total = data.total
        self.total = total
        self._grouped = data.grouped
        self._span = np.array([0.0, data.end])
        has_faults = data.counts > 0
        self._counts = data.counts[has_faults].astype(float)
        self._constant = float(special.xlogy(total, total)) - total
        if data.grouped:
            self._constant -= float(special.gammaln(self._counts + 1).sum())
            # Runs of empty intervals enter only through the total, so their inner edges are left out.
            needed = np.append(has_faults, False) | np.append(False, has_faults)
            self._columns = np.append(np.flatnonzero(np.append(has_faults, False)[needed]), -1)
            self._edges = np.concatenate([data.edges[needed], self._span])
            self._weights = np.append(self._counts, -total)
        else:
            self._times = data.points

    def score(self, model: Model, shape: Candidates, scale: float | None = None) -> Floats:
        if self._grouped:
            steps = model.shape.log_steps(self._edges, *shape)
            log_seen = steps[..., -1]
            best = steps.take(self._columns, axis=-1) @ self._weights + self._constant
        else:
            seen = model.shape.log_steps(self._span, *shape)
            log_seen = seen[..., 0]
            best = (model.shape.log_rate(self._times, *shape) - seen) @ self._counts + self._constant
        if scale is None:
            return np.asarray(best)
        # The best scale makes H(T) the N faults found. At another, with x = ln(H(T) / N), the log terms gain N·x
        # and H(T) grows by N·(eˣ − 1).
        excess = np.log(scale / self.total) + log_seen - model.log_whole(*shape)
        return np.asarray(best + self.total * (excess - np.expm1(excess)))

    def best_scale(self, model: Model, shape: Candidates) -> Floats:
        return np.asarray(
            self.total * np.exp(model.log_whole(*shape) - model.shape.log_steps(self._span, *shape)[..., 0])
        )


class LeastSquares:
    """Scores -n/2 ln(SSE), the log-likelihood that normal errors would have, so that one optimiser serves both."""

    def __init__(self, data: FaultData) -> None:
        self._times, found = observations(data)
        self._found = found.astype(float)
        self._floor = 1e-14 * float(self._found @ self._found)

    def score(self, model: Model, shape: Candidates, scale: float | None = None) -> Floats:
        rise, log_seen = self._rise(model, shape)
        level = self._level(rise) if scale is None else scale * np.exp(log_seen)
        misses = self._found - level[..., None] * rise
        return np.asarray(-len(self._found) / 2 * np.log((misses * misses).sum(axis=-1) + self._floor))

    def best_scale(self, model: Model, shape: Candidates) -> Floats:
        rise, log_seen = self._rise(model, shape)
        return self._level(rise) * np.exp(-log_seen)

    def _level(self, rise: Floats) -> Floats:
        return np.asarray(rise @ self._found / (rise * rise).sum(axis=-1))

    def _rise(self, model: Model, shape: Candidates) -> tuple[Floats, Floats]:
        """The curve at each observation as a share of its last value, and ln of that value for a scale of 1."""
        steps = model.shape.log_steps(
            np.concatenate([[model.origin], self._times, [model.origin, self._times[-1]]]), *shape
        )
        rise = np.cumsum(np.fmax(np.exp(steps[..., :-2] - steps[..., -1:]), 0), axis=-1)
        return rise, steps[..., -1] - model.log_whole(*shape)


Criterion = Likelihood | LeastSquares


def observations(data: FaultData) -> tuple[Floats, Ints]:
    """The cumulative counts that least squares is measured on. A failure-free tail is one more observation."""
    if len(data.points) and data.points[-1] == data.end:
        return data.points, data.cumulative
    return np.append(data.points, data.end), np.append(data.cumulative, data.total)


class History:
    """A history prepared once for all the fits to it."""

    def __init__(self, data: FaultData) -> None:
        self.data = data
        self._criteria: dict[tuple[str, int], Criterion] = {}

    def criterion(self, method: str, most: int | None = None) -> Criterion:
        """The criterion on the data, or on a summary of them in about `most` intervals."""
        size = 0 if most is None or len(self.data.points) <= 1.5 * most else most
        if (method, size) not in self._criteria:
            data = self.summary(size) if size else self.data
            self._criteria[method, size] = Likelihood(data) if method == "ml" else LeastSquares(data)
        return self._criteria[method, size]

    @cached_property
    def spread(self) -> Spread:
        data = self.data
        widths = np.diff(data.edges) if data.grouped else np.zeros(len(data.points))
        middle = data.points - widths / 2
        weights = data.counts / data.total

        def moments(centres: Floats, spans: Floats) -> tuple[float, float]:
            mean = float(weights @ centres)
            return mean, float(np.sqrt(weights @ ((centres - mean) ** 2 + spans**2 / 12)))

        mean, sd = moments(middle, widths)
        log_mean, log_sd = moments(np.log(middle), widths / middle)
        return Spread(mean, sd or mean, log_mean, log_sd or 1.0, data.end)

    def summary(self, size: int) -> FaultData:
        """Intervals that hold about equal numbers of faults, and fewer near both ends, where the tails are decided."""
        data = self.data
        if len(data.points) <= size:
            return data
        shares = (1 - np.cos(np.linspace(0, np.pi, size))) / 2
        ranks = np.concatenate([shares * data.total, 2.0 ** np.arange(np.log2(max(data.total / size, 8)))])
        last = np.searchsorted(data.cumulative, np.clip(ranks, 1, data.total))
        before_first = max(int(last.min()) - 1, 0)
        ends = np.unique(np.append(data.points[[before_first, *last]], data.end))
        return replace(data, points=ends, counts=np.diff(data.found_by(ends), prepend=0), grouped=True, effort=None)
