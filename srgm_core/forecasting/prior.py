"""The forecast's model, whose numbers were learnt from real histories by tools/fit_prior.py.

    ln rate(t) = ln rate(today) + centre(t) + spread(t) * swing(t)

The centre and two spreads, one upward and one downward, are a regression on the features of t with one small hidden
layer. The swing is a smooth standard normal process on the log of the time ahead. Each draw of it is one whole future.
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
from srgm_core.forecasting.sampling import evenly

FILE = "prior.json"
LEARNT_SPANS = 40
"""How far ahead the regression was fitted. From there on, the rate falls as 1 / time."""

_SOON = 0.1  # spans, added to the time ahead so that today has a log
_KNOTS = np.linspace(np.log(_SOON), np.log(LEARNT_SPANS + _SOON), 49)
_SWINGS = {3.0: 0.85, 0.5: 0.15}  # how long a swing lasts on that scale, and its share of the variance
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


def log_rates(weights: Mapping[str, Any], features: Floats, swing: Floats, xp: ModuleType = np) -> Any:
    """ln of the rate over today's, as futures x times. `features` is times x features, and may have a leading axis.

    The fitting script passes a NumPy that takes derivatives as `xp`.
    """
    hidden = xp.tanh(xp.dot(features, weights["into_hidden"]) + weights["hidden_bias"])
    output = xp.dot(hidden, weights["from_hidden"]) + xp.dot(features, weights["direct"]) + weights["bias"]
    centre, up, down = (output[..., None, :, index] for index in range(3))
    return centre + xp.logaddexp(0, up) * swing.clip(min=0) + xp.logaddexp(0, down) * swing.clip(max=0)


def swings(ahead: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Draws of the swing at these spans ahead, one row each."""
    shapes = np.array([np.interp(np.log(ahead + _SOON), _KNOTS, shape) for shape in _shapes()])
    return np.asarray(special.ndtri(np.column_stack([evenly(size, rng) for _ in shapes])) @ shapes)


@cache
def _shapes() -> Floats:
    """The swing's main components at the knots, largest first."""
    apart = _KNOTS[:, None] - _KNOTS
    covariance = sum(share * np.exp(-((apart / duration) ** 2) / 2) for duration, share in _SWINGS.items())
    variances, axes = np.linalg.eigh(covariance)
    axes = axes * np.sign(axes[0])  # the same on every machine
    return np.asarray((axes * np.sqrt(variances.clip(0))).T[::-1][:_FACTORS])
