"""Sample paths of the logistic SDE, all at once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import positive, whole
from srgm_core.forecasting.counts import checked_levels
from srgm_core.messages import InputError, msg
from srgm_core.simulation.sde import LogisticSDE, Noise

MAX_CELLS = 50_000_000
"""Paths times steps: 400 MB."""

_HUGE = 1e100


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """Sample paths of the count.

    Attributes:
        times: The times of the steps, from 0.
        paths: One row a path, and one column for each of `times`.
    """

    times: Floats
    paths: Floats

    def bands(self, levels: ArrayLike) -> Floats:
        """Quantiles of the count, one row a level."""
        return np.asarray(np.quantile(self.paths, checked_levels(levels), axis=0))

    def first_passage(self, count: Floats | float) -> Floats:
        """When each path first reaches this count, or its own. Infinite for those that do not within the horizon."""
        reached = self.paths >= np.asarray(count)[..., None]
        step = reached.argmax(axis=1)
        rows = np.arange(len(self.paths))
        before = self.paths[rows, np.maximum(step - 1, 0)]
        after = self.paths[rows, step]
        overshoot = (after - count) / np.where(after > before, after - before, np.inf)
        return np.where(reached[rows, step], self.times[step] - overshoot * self.times[1], np.inf)

    def __repr__(self) -> str:
        return f"Simulation({len(self.paths)} paths of {len(self.times) - 1} steps)"


def simulate(
    model: LogisticSDE, horizon: float, paths: int = 1000, rng: int | np.random.Generator = 0, *, steps: int = 500
) -> Simulation:
    """Draw paths of dN = α(t)·N·(1 − N / capacity) dt + noise (Honda, Washizaki and Fukazawa). None is negative.

    Args:
        model: A `LogisticSDE`.
        horizon: The paths run from time 0 to this.
        paths: How many to draw.
        rng: The seed or generator.
        steps: The number of steps in each path.

    Returns:
        `.times`, `.paths` with a row for each, `.bands(levels)` and `.first_passage(count)`.

    >>> import srgm_core as srgm
    >>> run = srgm.simulate(srgm.LogisticSDE(start=5, capacity=100, rate=0.5, sigma=0.3), horizon=10, paths=200)
    >>> run.paths.shape, run.bands([0.05, 0.95]).shape
    ((200, 501), (2, 501))
    """
    count, steps = checked_size(paths, steps)
    times = np.linspace(0, positive(horizon, msg("horizon")), steps + 1)
    values = np.empty((steps + 1, count))
    np.random.default_rng(rng).standard_normal(out=values[1:])
    if model.noise == "proportional":
        solve(model, times, values)
    else:
        advance(model, times, values)
    return Simulation(times, values.T)


def checked_size(paths: int, steps: int) -> tuple[int, int]:
    count = whole(paths, msg("number of paths"), 1, MAX_CELLS)
    steps = whole(steps, msg("number of steps"), 1, 10**6)
    if count * steps > MAX_CELLS:
        raise InputError(
            msg(
                "{paths} paths of {steps} steps are too many. Keep their product within {limit}.",
                paths=count,
                steps=steps,
                limit=MAX_CELLS,
            )
        )
    return count, steps


def solve(model: LogisticSDE, times: Floats, values: Floats) -> None:
    """Turn rows of standard normal numbers into counts, by the exact solution for proportional noise.

    1/N obeys a linear equation. Its one integral is taken with the Wiener process straight between the times.
    """
    size = model.sigma * np.sqrt(times[1])
    inverse = np.full(values.shape[1], 1 / model.start)
    values[0] = model.start
    for row, linear, square in zip(values[1:], *model.drift(times), strict=True):
        row *= -size
        row -= linear + 1e-300
        change = np.expm1(np.minimum(row, 100, out=row))
        inverse += inverse * change + square * (change / row)
        np.divide(1, inverse.clip(1 / _HUGE, _HUGE, out=inverse), out=row)


def advance(model: LogisticSDE, times: Floats, values: Floats) -> None:
    """As `solve`, but for any noise and by steps: half the exact logistic flow, the noise, and the other half."""
    size = model.sigma * np.sqrt(times[1])
    linear, square = model.drift(np.linspace(0, times[-1], 2 * len(times) - 1))
    kept = np.exp(-np.minimum(linear, 200))
    crowding = square * special.exprel(-linear)
    values[0] = model.start
    for step, (before, row) in enumerate(pairwise(values)):
        count = before / (kept[2 * step] + crowding[2 * step] * before)
        count = shocked(model.noise, count, size, row)
        np.minimum(count / (kept[2 * step + 1] + crowding[2 * step + 1] * count), _HUGE**0.5, out=row)


def shocked(noise: Noise, count: Floats, size: Floats | float, normal: Floats) -> Floats:
    """The count after one step's noise, of σ√dt = `size`."""
    if noise == "constant":  # reflected at 0
        return np.abs(count + size * normal)
    if noise == "inverse":  # N² is a Bessel process, and this step keeps its mean square
        return np.asarray(np.sqrt(np.sqrt(np.square(count * count + 2 * size * normal) + 2 * size**2)))
    return np.asarray(count * np.exp(np.minimum(size * normal, 100)))
