"""The forecast's model, whose numbers were learnt from real histories by tools/fit_prior.py.

    ln rate(t) = ln rate(today) + centre(t) + spread(t) * Z(t)

The centre and two spreads, one upward and one downward, are a regression on the features of t with one small hidden
layer. Z is a Gaussian process with mean 0 and variance 1 on the log of the time ahead. Each draw is one future.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from types import ModuleType
from typing import Any

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.forecasting.sampling import latin_hypercube

FILE = "prior.json"
LEARNT_SPANS = 40
"""How far ahead the regression was fitted. From there on, the rate falls as 1 / time."""

_SOON = 0.1  # spans, added to the time ahead so that today has a log
_KNOTS = np.linspace(np.log(_SOON), np.log(LEARNT_SPANS + _SOON), 49)
_KERNELS = {3.0: 0.85, 0.5: 0.15}  # each squared-exponential kernel's length scale, and its share of the variance
_FACTORS = 12


@dataclass(frozen=True, eq=False)
class Prior:
    features: list[str]
    weights: Mapping[str, Floats]
    closing_rates: Floats
    """The daily rate at which an open defect closes, at each of `closing.AGES`."""


@cache
def learnt() -> Prior:
    saved = json.loads(resources.files(__package__).joinpath(FILE).read_text("utf-8"))
    weights = {name: np.array(values) for name, values in saved["weights"].items()}
    return Prior(saved["features"], weights, np.array(saved["closing_rates"]))


def log_rates(weights: Mapping[str, Any], features: Floats, process: Floats, xp: ModuleType = np) -> Any:
    """ln of the rate over today's, as futures x times. `features` is times x features, and may have a leading axis.

    The fitting script passes a NumPy that takes derivatives as `xp`.
    """
    hidden = xp.tanh(xp.dot(features, weights["into_hidden"]) + weights["hidden_bias"])
    output = xp.dot(hidden, weights["from_hidden"]) + xp.dot(features, weights["direct"]) + weights["bias"]
    centre, up, down = (output[..., None, :, index] for index in range(3))
    return centre + xp.logaddexp(0, up) * process.clip(min=0) + xp.logaddexp(0, down) * process.clip(max=0)


def gaussian_process(ahead: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Draws of Z at these spans ahead, one row each."""
    components = np.array([np.interp(np.log(ahead + _SOON), _KNOTS, row) for row in _components()])
    return np.asarray(special.ndtri(np.column_stack([latin_hypercube(size, rng) for _ in components])) @ components)


@cache
def _components() -> Floats:
    """The principal components of Z at the knots, largest first."""
    apart = _KNOTS[:, None] - _KNOTS
    covariance = sum(share * np.exp(-((apart / length) ** 2) / 2) for length, share in _KERNELS.items())
    variances, axes = np.linalg.eigh(covariance)
    axes = axes * np.sign(axes[0])  # the same on every machine
    return np.asarray((axes * np.sqrt(variances.clip(0))).T[::-1][:_FACTORS])
