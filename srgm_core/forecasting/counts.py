"""The distribution of a count whose mean is itself uncertain."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import InputError, msg

_CUTS = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2  # finer in the tails
_WEIGHTS = np.diff(_CUTS)
MAX_MEAN = 1e14
MIN_DISPERSION = 1.001


@dataclass(frozen=True, eq=False)
class CountDistribution:
    """A mixture of negative binomials, each with variance `dispersion` times its mean. Means lie on the last axis."""

    means: Floats
    weights: Floats
    dispersion: float

    @classmethod
    def from_draws(cls, means: Floats, dispersion: float) -> Self:
        """From equally likely means on the first axis, summarised by their quantiles."""
        ranks = ((_CUTS[:-1] + _WEIGHTS / 2) * len(means)).astype(int)
        return cls(np.moveaxis(np.sort(means, axis=0)[ranks], 0, -1).clip(0, MAX_MEAN), _WEIGHTS, dispersion)

    @classmethod
    def poisson(cls, mean: ArrayLike) -> Self:
        return cls(np.asarray(mean, float)[..., None].clip(0, MAX_MEAN), np.ones(1), 1.0)

    def at_most(self, n: ArrayLike) -> Floats:
        """The chance of at most n."""
        if np.isnan(np.asarray(n, float)).any():
            raise InputError(msg("The number of defects is missing. Give a whole number."))
        return self._at_most(self.means, np.floor(np.asarray(n, float)))[()]

    def log_chance(self, n: ArrayLike) -> Floats:
        """ln of the chance of exactly n."""
        count, means = np.asarray(n, float)[..., None], np.maximum(self.means, 1e-300)
        if self.dispersion == 1:
            terms = special.xlogy(count, means) - means
        else:
            size = means / (self.dispersion - 1)
            terms = special.gammaln(size + count) - special.gammaln(size) - size * np.log(self.dispersion)
            terms = terms + count * np.log1p(-1 / self.dispersion)
        return np.asarray(special.logsumexp(terms - special.gammaln(count + 1), b=self.weights, axis=-1))[()]

    def quantiles(self, levels: ArrayLike) -> Floats:
        """The smallest counts that are not exceeded with these chances. Levels make the last axis."""
        chances = checked_levels(levels)
        means = self.means[..., None, :] if chances.ndim else self.means
        near = np.searchsorted(np.cumsum(self.weights), chances).clip(max=len(self.weights) - 1)
        high = np.ceil(self.means[..., near] * 1.2) + 1
        low = np.full_like(high, -1)
        while (short := (self._at_most(means, high) < chances) & (high < 10 * MAX_MEAN)).any():
            low, high = np.where(short, high, low), np.where(short, 2 * high, high)
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            short = self._at_most(means, middle) < chances
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.asarray(np.abs(high))[()]  # not -0

    def _at_most(self, means: Floats, n: Floats) -> Floats:
        above, means = np.maximum(n, 0)[..., None] + 1, np.maximum(means, 1e-300)
        if self.dispersion == 1:
            each = special.gammaincc(above, means)
        else:
            each = special.betainc(means / (self.dispersion - 1), above, 1 / self.dispersion)
        return np.where(n < 0, 0, np.minimum(each @ self.weights, 1))


def draw_counts(
    means: Floats, dispersion: float, rng: np.random.Generator, size: tuple[int, ...] | None = None
) -> Ints:
    """Negative binomial counts whose variance is the mean times `dispersion`, which must be above 1."""
    excess = dispersion - 1
    return rng.poisson(rng.gamma(means / excess, excess, size))


def checked_levels(levels: ArrayLike) -> Floats:
    chances = np.asarray(levels, float)
    if chances.ndim > 1 or not ((chances > 0) & (chances < 1)).all():
        raise InputError(msg("Give quantile levels above 0 and below 1, such as 0.05."))
    return chances
