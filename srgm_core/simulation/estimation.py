"""Fit the logistic SDE to an observed count."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import positive
from srgm_core.data import FaultData
from srgm_core.messages import InputError, msg
from srgm_core.simulation.sde import POWERS, LogisticSDE, Noise, checked_noise

_INTERVALS = 40
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# The search's ranges: the rate per length of the history, and the capacity as a multiple of the highest count.
_RATE_RANGE = (0.02, 200)
_CAPACITY_RANGE = (0.3, 100)


@dataclass(frozen=True)
class SDEFit:
    """The logistic SDE fitted to a history.

    Attributes:
        model: The equation with its fitted terms.
        loglik: The log-likelihood, which is comparable between the kinds of noise.
    """

    model: LogisticSDE
    loglik: float


def fit_sde(data: FaultData, noise: Noise = "proportional", *, capacity: float | None = None) -> SDEFit:
    """Fit the logistic SDE of Honda, Washizaki and Fukazawa to the count at up to 40 times, by likelihood.

    After a step Δt from N, the count is taken as normal around K / (1 + (K / N − 1)·exp(−α·Δt)), with K the capacity.

    Args:
        data: The history.
        noise: "proportional", "constant" or "inverse", as in `LogisticSDE`.
        capacity: Held at this value if given. The start, the rate and sigma are always fitted.

    Returns:
        `.model`, a `LogisticSDE`, and `.loglik`, which is comparable between the kinds of noise.

    >>> import srgm_core as srgm
    >>> found = srgm.fit_sde(srgm.FaultData.from_counts([4, 8, 15, 22, 21, 15, 8, 4, 2]), "constant")
    >>> round(found.model.capacity), round(found.model.rate, 1)
    (99, 0.9)
    """
    intervals = _INTERVALS if data.grouped else int(np.clip(data.total // 2, 5, _INTERVALS))
    periods = data.binned(intervals)
    return fit_path(periods.points, periods.cumulative, noise, capacity=capacity)


def fit_path(times: ArrayLike, counts: ArrayLike, noise: Noise, *, capacity: float | None = None) -> SDEFit:
    """Maximise the likelihood of each step given the last, taken as normal around the logistic flow.

    The start is the first count above 0, carried back to time 0 by that flow.
    """
    clock = np.asarray(times, float)
    found = np.asarray(counts, float)
    clock = clock[found > 0]
    found = found[found > 0]
    if len(found) < 4 or not np.ptp(found):
        raise InputError(
            msg("A simulation needs a count that grows over at least 4 periods. Add data, or shorten the periods.")
        )
    span = clock[-1]
    size = found.max()
    power = POWERS[checked_noise(noise)]
    lengths = np.diff(clock) / span
    before = found[:-1] / size
    after = found[1:] / size
    held = None if capacity is None else positive(capacity, msg("capacity")) / size

    def misfit(log_rate: Floats, log_capacity: Floats) -> tuple[Floats, Floats]:
        """Minus the log-likelihood, and σ² at its best value."""
        rate = np.exp(log_rate)[..., None, None]
        top = np.exp(log_capacity)[..., None, None] if held is None else held
        left = lengths[:, None] * (1 - _NODES) / 2
        midway = _flow(before[:, None], rate, top, lengths[:, None] - left)
        expected = _flow(before[:, None], rate, top, lengths[:, None])
        carried = np.exp(-rate * left) * (expected / midway) ** 2  # how much of a shock midway is left at the end
        variance = lengths / 2 * ((carried * midway**power) ** 2 @ _WEIGHTS)
        scale = np.maximum(np.mean((after - expected[..., 0]) ** 2 / variance, axis=-1), 1e-20)
        return (np.log(variance).sum(axis=-1) + len(after) * (np.log(2 * np.pi * scale) + 1)) / 2, scale

    bounds = np.log([_RATE_RANGE, _CAPACITY_RANGE])
    grid = np.stack(np.meshgrid(*np.linspace(bounds[:, 0], bounds[:, 1], 25).T)).reshape(2, -1)
    start = grid[:, misfit(*grid)[0].argmin()]
    best = scipy.optimize.minimize(lambda x: misfit(*x)[0], start, method="Nelder-Mead", bounds=bounds).x
    cost, scale = misfit(*best)
    rate = float(np.exp(best[0]))
    top = held or float(np.exp(best[1]))
    first = _flow(min(before[0], 0.999 * top), rate, top, -clock[0] / span) if clock[0] else before[0]
    model = LogisticSDE(
        start=float(first * size),
        capacity=float(top * size),
        rate=float(rate / span),
        sigma=float(np.sqrt(scale / span) * size ** (1 - power)),
        noise=noise,
    )
    return SDEFit(model, float(-cost - len(after) * np.log(size)))


def _flow(count: ArrayLike, rate: Floats | float, capacity: Floats | float, length: Floats | float) -> Floats:
    return np.asarray(capacity / (1 + (capacity / np.asarray(count) - 1) * np.exp(-rate * length)))
