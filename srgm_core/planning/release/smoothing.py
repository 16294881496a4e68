"""Completely monotone smoothing of rates (Miller and Sofer)."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import whole
from srgm_core.messages import InputError, msg

MAX_ORDER = 6
MAX_BINS = 2000


def smooth_rate(rates: ArrayLike, order: int = 2, weights: ArrayLike | None = None) -> Floats:
    """Smooth rates r by completely monotone regression (Miller and Sofer), as Dohi, Yatsunami, Nishio and Osaki do.

    It minimises Σ w·(λ − r)² subject to (−1)^j·Δ^j λ ≥ 0 for j = 0 … order, by non-negative least squares.

    Args:
        rates: The rates in bins of equal length.
        order: Up to which the differences alternate in sign. 1 only falls, 2 also falls ever more slowly, and so on.
        weights: One for each rate. By default they are equal.

    Returns:
        The nearest such rates in weighted least squares. All are at or above 0.

    >>> import srgm_core as srgm
    >>> srgm.smooth_rate([9, 4, 6, 1], order=1).round(2).tolist()
    [9.0, 5.0, 5.0, 1.0]
    """
    raw = _numbers(rates)
    order = whole(order, msg("order of smoothing"), 1, MAX_ORDER)
    if raw.ndim != 1 or not 0 < len(raw) <= MAX_BINS or not np.isfinite(raw).all():
        raise InputError(msg("Give the rates as one list of 1 to {limit} finite numbers.", limit=MAX_BINS))
    given = np.ones(len(raw)) if weights is None else _numbers(weights)
    if given.shape != raw.shape or not (np.isfinite(given) & (given >= 0)).all() or not given.any():
        raise InputError(msg("Give {count} weights, one for each bin: none below 0, and not all 0.", count=len(raw)))
    size = np.abs(raw).max()
    if not size:
        return raw
    # The feasible sequences are the non-negative combinations of unit vectors summed from the end up to `order` times.
    basis = np.eye(len(raw))
    for kept in range(max(len(raw) - order + 1, 1), len(raw) + 1):
        basis[:kept] = np.cumsum(basis[:kept][::-1], axis=0)[::-1]
    root = np.sqrt(given / given.max())
    basis /= np.maximum(np.linalg.norm(basis * root[:, None], axis=0), 1e-8 * basis[0])
    coefficients = scipy.optimize.nnls(basis * root[:, None], raw * root / size, maxiter=50 * len(raw) + 100)[0]
    return np.asarray(size * (basis @ coefficients))


def _numbers(values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        return np.array(np.nan)
