"""The search for a covariate model's highest likelihood, along the number of faults still hidden."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.fitting.links import Link, Terms, log_terms

_LEAST_HIDDEN = 0.02  # The scan's start. Newton's method goes lower where the peak is.
MOST_HIDDEN = 1e4  # For each fault found. A peak beyond this says nothing about the total.
_SCAN_POINTS = 20
_PEAKS = 3  # How many of the scan's peaks are refined.
# Newton's method stops when it promises less log-likelihood than this: in the scan, and in the final refinement.
_SCAN_GAIN = 1e-4
_FINAL_GAIN = 1e-9
TIE = 1e-6  # A finite total must beat the unbounded limit by this much log-likelihood.
_MAX_STEPS = 100
_MAX_HALVINGS = 30
_RIDGE = 1e-12  # Keeps the equations solvable when a column separates the empty intervals from the rest.
_LEAST_CURVATURE = 1e-6  # Bounds the step along the ridge on which the total is barely determined.
_REDUNDANT = 1e-9  # A column with a smaller share of its size left unexplained adds only rounding error.


class _Basis(NamedTuple):
    """Orthonormal columns that span a constant and the covariates, so that no unit or correlation matters."""

    design: Floats
    kept: list[int]
    to_own_scale: Floats
    """Turns coefficients of `design` into the intercept and the covariates' coefficients."""


def basis_of(values: Floats) -> _Basis:
    rows, width = values.shape
    sizes = np.abs(values).max(axis=0)
    design = np.zeros((rows, width + 1))
    recipe = np.zeros((width + 1, width + 1))
    design[:, 0] = rows**-0.5
    recipe[0, 0] = rows**-0.5
    kept = []
    for column in np.flatnonzero(sizes).tolist():
        rest = values[:, column] / sizes[column]
        weights = np.zeros(width + 1)
        weights[column + 1] = 1 / sizes[column]
        for _ in range(2):  # Gram-Schmidt needs a second pass for nearly collinear columns.
            overlap = rest @ design
            rest = rest - design @ overlap
            weights = weights - recipe @ overlap
        length = np.sqrt(rest @ rest)
        if length > _REDUNDANT:
            kept.append(column)
            design[:, len(kept)] = rest / length
            recipe[:, len(kept)] = weights / length
    return _Basis(design[:, : len(kept) + 1], kept, recipe[:, : len(kept) + 1])


def shares_found(terms: Terms) -> Floats:
    """The chance that a fault is found in each interval."""
    before = np.concatenate(([0.0], terms.hazard[0])).cumsum()[:-1]
    shares: Floats = np.exp(terms.log_chance[0] - before)
    return shares


_Objective = Callable[[Floats], tuple[Floats, Floats, Floats]]
"""From rows of coefficients to each row's value, Newton step and gradient."""


def _climb(objective: _Objective, points: Floats, least_gain: float) -> tuple[Floats, Floats]:
    """Newton's method with step halving, on all the rows of `points` at once."""
    value, step, gradient = objective(points)
    moving = np.ones(len(points), dtype=bool)
    for _ in range(_MAX_STEPS):
        moving &= (step * gradient).sum(axis=1) > 2 * least_gain
        if not moving.any():
            break
        length = moving.astype(float)
        for halving in range(_MAX_HALVINGS + 1):
            trial = points + length[:, None] * step
            reached = objective(trial)
            worse = (length > 0) & ~(reached[0] >= value)
            if not worse.any():
                break
            length[worse] *= 0.5 if halving < _MAX_HALVINGS - 1 else 0
        moving &= reached[0] > value
        points = trial
        value, step, gradient = reached
    return points, value


class Likelihood:
    """The log-likelihood without its constant terms, for rows of coefficients of an orthonormal design."""

    def __init__(self, counts: Floats, design: Floats) -> None:
        self.counts = counts
        self.design = design
        self.found = float(counts.sum())
        self.found_later = self.found - counts.cumsum()

    def start(self, predictors: Floats) -> Floats:
        """The weighted least-squares fit to each row of rough predictors."""
        weighted = self.design.T * (self.counts + 0.5)
        return np.linalg.solve(weighted @ self.design, weighted @ predictors.T).T.astype(float)

    def slopes(self, terms: Terms, missed: Floats) -> tuple[Floats, Floats]:
        """The gradient and information of the regression in which `missed` faults escape each interval."""
        gradient = (self.counts * terms.log_chance[1] - missed * terms.hazard[1]) @ self.design
        weights = missed * terms.hazard[2] - self.counts * terms.log_chance[2]
        ridge = _RIDGE * (1 + weights.max(axis=1))
        return gradient, (self.design.T * (weights + ridge[:, None])[:, None, :]) @ self.design

    def regression(self, link: Callable[[Floats], Terms], missed: Floats) -> _Objective:
        def objective(points: Floats) -> tuple[Floats, Floats, Floats]:
            terms = link(points @ self.design.T)
            value = terms.log_chance[0] @ self.counts - (missed * terms.hazard[0]).sum(axis=1)
            gradient, information = self.slopes(terms, missed)
            return value, np.linalg.solve(information, gradient[..., None])[..., 0].astype(float), gradient

        return objective

    def profile(self, link: Callable[[Floats], Terms], most_hidden: float) -> _Objective:
        """With the total at its best: the faults found, over the chance of finding one at all."""

        def objective(points: Floats) -> tuple[Floats, Floats, Floats]:
            terms = link(points @ self.design.T)
            hazard = terms.hazard[0].sum(axis=1)
            # Trial steps past the scan's end count as lying at it, which lowers their value.
            seen = np.maximum(-np.expm1(-hazard), self.found / (self.found + most_hidden))
            hidden = self.found * np.exp(-hazard) / seen
            value = terms.log_chance[0] @ self.counts - terms.hazard[0] @ self.found_later - self.found * np.log(seen)
            gradient, information = self.slopes(terms, self.found_later + hidden[:, None])
            # Freeing the total takes the outer product of `pull` off the information (Sherman-Morrison).
            pull = np.sqrt(hidden / seen)[:, None] * (terms.hazard[1] @ self.design)
            solved = np.linalg.solve(information, np.stack([gradient, pull], axis=-1))
            step = solved[..., 0]
            ridge = solved[..., 1]
            curvature = np.maximum(np.abs(1 - (pull * ridge).sum(axis=1)), _LEAST_CURVATURE)
            return value, step + ridge * ((pull * step).sum(axis=1) / curvature)[:, None], gradient

        return objective

    def limit(self) -> tuple[Floats, float]:
        """The best fit with an unbounded total."""
        start = self.start(np.log(self.counts + 0.5)[None])
        points, value = _climb(self.regression(log_terms, np.ones(1)), start, _FINAL_GAIN)
        return points[0], float(value[0] + self.found - special.xlogy(self.found, self.found))

    def peak(self, link: Link) -> tuple[Floats, float, bool]:
        """The best fit with a finite total, and whether it is a peak rather than the end of the scan."""
        hidden = np.exp(np.linspace(np.log(_LEAST_HIDDEN), np.log(MOST_HIDDEN * self.found), _SCAN_POINTS))
        hidden = np.concatenate((hidden, self.found * np.array(link.far_hidden)))
        missed = self.found_later + hidden[:, None]
        start = self.start(link.of_chance((self.counts + 0.5) / (self.counts + missed + 1)))
        points, values = _climb(self.regression(link.terms, missed), start, _SCAN_GAIN)
        values = values + self.found * np.log1p(hidden / self.found) + hidden * np.log1p(self.found / hidden)
        rises = np.concatenate(([True], values[1:] > values[:-1], [False]))
        peaks = np.flatnonzero(rises[:-1] & ~rises[1:])
        peaks = peaks[np.argsort(-values[peaks])[:_PEAKS]]
        end_point = points[-1]
        end_value = float(values[-1])
        inner = peaks[peaks < len(hidden) - 1]
        if len(inner):
            points, values = _climb(self.profile(link.terms, hidden[-1]), points[inner], _FINAL_GAIN)
            if values.max() > end_value + TIE:
                return points[values.argmax()], float(values.max()), True
        return end_point, end_value, False
