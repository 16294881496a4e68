"""Phase-type growth curves in canonical form 1.

A fault enters a chain of phases at any one of them, stays an exponential time in each, and is found on leaving the
last.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.models.curves import Curve

_TERMS = 18
"""Terms of a series in x^k / k! with x <= 1, beyond one for each phase that the leading term may lag."""
_EMPTIED = 2000
"""After this many mean stays in the slowest phase, the chance of being unfound underflows."""


@dataclass(frozen=True, eq=False)
class PhaseTypeCurve(Curve):
    """`faults[i]` faults are expected to enter at phase i, which is left at `rates[i]`."""

    faults: Floats
    rates: Floats
    finite: bool = True
    """False where the slowest phase stands for a rate of 0, so that the curve has no total."""

    def _between(self, start: Floats, stop: Floats) -> Floats:
        states = np.eye(len(self.rates) + 1)
        found, unfound = self._expected(np.stack([start, stop]), np.stack([states[-1], 1 - states[-1]]))
        faults = np.maximum(found_between(found[0], found[1], unfound[0], unfound[1]), 0)
        return faults if self.finite else np.where(np.isinf(stop), np.inf, faults)

    def _intensity(self, t: Floats) -> Floats:
        last_phase = np.eye(len(self.rates) + 1)[-2:-1]
        return np.asarray(self.rates[-1] * self._expected(t, last_phase)[0])

    def _expected(self, t: Floats, targets: Floats) -> Floats:
        """The faults in each set of states at each time."""
        distinct, places = np.unique(np.minimum(t, _EMPTIED / self.rates.min()).ravel(), return_inverse=True)
        faults = propagate(generator_of(self.rates), targets, distinct)[..., :-1] @ self.faults
        return faults[:, places].reshape(len(targets), *t.shape)


def generator_of(rates: Floats) -> Floats:
    """The chain's generator, with "found" as the last state."""
    return np.diag(np.append(-rates, 0)) + np.diag(rates, 1)


def found_between(found_before: Floats, found_after: Floats, unfound_before: Floats, unfound_after: Floats) -> Floats:
    """What is found between two times, from whichever tail loses fewer digits."""
    return np.where(found_after < unfound_before, found_after - found_before, unfound_before - unfound_after)


def propagate(generator: Floats, targets: Floats, times: Floats) -> Floats:
    """exp(generator * t) @ target, indexed by target, time and state, for a triangular generator.

    Uniformisation covers the fraction of a step, and repeated squaring the whole steps. No term is negative and no
    two rates are divided by their difference, so equal rates and far tails keep their digits.
    """
    size = len(generator)
    diagonal = generator.diagonal()
    fastest = -diagonal.min()
    orders = np.arange(_TERMS + size // 2)
    jump = generator.T / fastest + np.eye(size)
    powers = np.eye(size)[None]
    while len(powers) < len(orders):
        powers = np.concatenate([powers, powers @ jump])
        jump = jump @ jump
    series = powers[: len(orders)] / special.gamma(orders + 1)[:, None, None]
    fractions, steps = np.modf(times * fastest)
    weights = np.vander(fractions, len(orders), increasing=True) * np.exp(-fractions)[:, None]
    values: Floats = weights @ (targets @ series).swapaxes(0, 1)
    spans = 2.0 ** np.arange(np.frexp(steps.max(initial=0))[1])[:, None]
    halved = np.floor(steps / spans)
    digits = halved > 2 * np.floor(halved / 2)
    leap = series.sum(axis=0) / np.e
    for digit, stays in zip(digits, np.exp(spans * diagonal / fastest), strict=True):
        leap.flat[:: size + 1] = stays  # squaring would double the diagonal's rounding each time
        values = np.where(digit[:, None], values @ leap, values)
        leap = leap @ leap
    return values
