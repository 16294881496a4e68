"""Newton's method for a few unbounded coordinates.

The objective takes many points in one array operation, so a step's value, gradient and Hessian cost one call on a
stencil of central differences. The stencil follows the Hessian's axes and narrows along the steep ones, which keeps
its precision on sharp ridges.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from srgm_core.arrays import Floats

Objective = Callable[[Floats], Floats]

_WIDTH = 1e-3  # of the stencil, at its widest
_MAX_STEPS = 150
_TOLERANCE = 1e-7  # a climb ends when a step promises less gain than this
_CLIFF = 1e100  # slopes that add up to more are not usable
# The trust radius bounds a step along each axis.
_FIRST_RADIUS = 1.5
_MOST_RADIUS = 6.0
_LEAST_RADIUS = 1e-9
_STRETCH = 2.5  # the factor by which a step toward a limit is lengthened

_SCOUT_STEPS = 5
_SCOUT_RADIUS = 1.5
_SCOUTED_PEAKS = 8
# Two starting points count as one if they are this close in every coordinate, or in height.
_SAME_PLACE = 0.5
_SAME_HEIGHT = 0.003
_MOST_BELOW_BEST = 3  # a starting point further below the highest one is dropped


@dataclass(frozen=True)
class Summit:
    x: Floats
    value: float


def climb(objective: Objective, start: Floats, rival: float = -np.inf) -> Summit:
    """The local maximum above `start`. Gives up on a path that is levelling off at or below `rival`."""
    size = len(start)
    points, weights = _stencil(size)
    x = start
    axes = np.eye(size)
    widths = np.full(size, _WIDTH)
    values = objective(x + points * _WIDTH)
    radius = _FIRST_RADIUS
    stretch = 1.0
    for _ in range(_MAX_STEPS):
        value = float(values[0])
        slopes = weights @ (values - value)
        if not np.abs(slopes).sum() < _CLIFF:  # a cliff, or no value at all
            break
        curvature, turn = np.linalg.eigh(slopes[size:].reshape(size, size) / (widths * widths[:, None]))
        axes = turn.T @ axes
        gradient = (slopes[:size] / widths) @ turn
        bend = np.abs(curvature) + 1e-12
        newton = gradient / bend
        gain = float(gradient @ newton) / 2
        if gain < _TOLERANCE:  # the last step is too short to need checking
            return Summit(x + np.where(np.abs(newton) < 0.01, newton, 0) @ axes, value)
        cannot_reach_rival = value + 2.5 * gain < rival + 1e-4
        levelling_off = gain < 0.01 and curvature[0] > 0
        if cannot_reach_rival and levelling_off:
            break
        newton[0] *= stretch
        widths = np.minimum(_WIDTH, 0.01 / np.sqrt(bend))
        around = (points * widths) @ axes
        while True:
            step = np.minimum(np.maximum(newton, -radius), radius)
            trial = x + step @ axes
            values = objective(trial + around)
            if values[0] > value:
                break
            radius = float(np.abs(step).max()) / 4
            stretch = 1.0
            if radius < _LEAST_RADIUS or float(gradient @ step) < _TOLERANCE:
                return Summit(x, value)
        x = trial
        radius = min(2 * radius, _MOST_RADIUS)
        # On the way to a limit the height levels off exponentially, and each step gains more than Newton expects.
        nearing_a_limit = values[0] - value > 1.15 * gain and abs(step[0]) > 0.3
        stretch = _STRETCH if nearing_a_limit else 1.0
    return Summit(x, float(values[0]))


def starting_points(objective: Objective, grid: Floats, shape: tuple[int, ...], most: int) -> Floats:
    """Where to climb from, best first.

    In three dimensions a coarse grid steps over narrow ridges. There the best point of every slice through the grid
    joins its peaks, and all take a few Newton steps together before they are ranked.
    """
    height = np.fmax(objective(grid), -np.inf)
    top = np.flatnonzero((height >= height[_neighbours(shape)].max(axis=0)) & np.isfinite(height))
    top = top[np.argsort(-height[top], kind="stable")]
    if len(shape) < 3:
        return grid[top[:most]]
    index = np.arange(len(grid)).reshape(shape)
    slices = [np.moveaxis(index, axis, 0).reshape(length, -1) for axis, length in enumerate(shape)]
    best = [rows[np.arange(len(rows)), height[rows].argmax(axis=1)] for rows in slices]
    x, height = _scout(objective, grid[np.unique(np.concatenate([top[:_SCOUTED_PEAKS], *best]))])
    chosen: list[int] = []
    for row in np.argsort(-height, kind="stable"):
        alike = any(
            np.abs(x[row] - x[other]).max() < _SAME_PLACE or height[other] - height[row] < _SAME_HEIGHT
            for other in chosen
        )
        if len(chosen) < most and height[row] > height.max() - _MOST_BELOW_BEST and not alike:
            chosen.append(row)
    return x[chosen]


def _scout(objective: Objective, x: Floats) -> tuple[Floats, Floats]:
    """A few damped Newton steps from many points at once. Gives the points reached and their heights."""
    count, size = x.shape
    points, weights = _stencil(size)

    def around(centres: Floats) -> Floats:
        return objective((centres[:, None] + _WIDTH * points).reshape(-1, size)).reshape(count, -1)

    values = around(x)
    radius = np.ones((count, 1))
    for _ in range(_SCOUT_STEPS):
        slopes = (values - values[:, :1]) @ weights.T
        slopes[~(np.abs(slopes).sum(axis=1) < _CLIFF)] = 0
        curvature, turn = np.linalg.eigh(slopes[:, size:].reshape(count, size, size))
        newton = _WIDTH * np.einsum("ki,kij->kj", slopes[:, :size], turn) / (np.abs(curvature) + 1e-18)
        trial = x + np.einsum("kij,kj->ki", turn, newton.clip(-radius, radius))
        trial_values = around(trial)
        better = trial_values[:, :1] > values[:, :1]
        x = np.where(better, trial, x)
        values = np.where(better, trial_values, values)
        radius = np.where(better, np.minimum(2 * radius, _SCOUT_RADIUS), radius / 4)
    return x, np.fmax(values[:, 0], -np.inf)


@cache
def _neighbours(shape: tuple[int, ...]) -> np.ndarray:
    """For each direction along an axis, the flat index of every grid point's neighbour."""
    index = np.indices(shape).reshape(len(shape), -1)
    moves = np.concatenate([np.eye(len(shape), dtype=int), -np.eye(len(shape), dtype=int)])
    return np.array([np.ravel_multi_index(index + move[:, None], shape, mode="clip") for move in moves])


@cache
def _stencil(size: int) -> tuple[Floats, Floats]:
    """Unit offsets, and the matrix that turns rises there into the gradient and the flattened negative Hessian."""
    eye = np.eye(size)
    lines = np.array([*eye, *(first + second for first, second in combinations(eye, 2))])
    points = np.concatenate([np.zeros((1, size)), lines, -lines])
    forward, backward = np.split(np.eye(len(points))[1:], 2)
    bend = -(forward + backward)
    hessian = np.zeros((size, size, len(points)))
    hessian[range(size), range(size)] = bend[:size]
    for line, (i, j) in enumerate(combinations(range(size), 2), size):
        hessian[i, j] = hessian[j, i] = (bend[line] - bend[i] - bend[j]) / 2
    return points, np.concatenate([(forward - backward)[:size] / 2, hessian.reshape(size * size, -1)])
