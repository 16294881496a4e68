"""One fitted model as a forecast, so that a plan on that model has ranges of its own."""

from dataclasses import replace

import numpy as np

from srgm_core.fitting.engine import Fitter
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.counts import MAX_MEAN, MIN_DISPERSION
from srgm_core.forecasting.ensemble import MEMBERS, REACH, Forecast
from srgm_core.models.tabulated import TabulatedCurve

_REFITS = 100
_INTERVALS = 30


def model_forecast(fit: Fit, rng: int = 0) -> Forecast:
    """Each future is the model refitted to a history drawn from the fit: a parametric bootstrap.

    It allows for doubt about the parameters, and for none about the model. A failed fit raises its reason.
    """
    data = fit.data.binned(_INTERVALS)
    generator = np.random.default_rng(rng)
    nodes = data.end * (1 + np.append(0, np.geomspace(0.005, REACH, 240)))
    expected = np.diff(fit.curve.mean(data.points), prepend=0).clip(0, MAX_MEAN)
    rates = []
    for _ in range(_REFITS):
        resampled = replace(data, counts=generator.poisson(expected))
        refit = Fitter(resampled).fit(fit.model, fit.method, fit.fixed)
        curve = fit.curve if refit.status == "failed" else refit.curve
        rates.append(curve.intensity(nodes).clip(max=MAX_MEAN / data.end))
    futures = TabulatedCurve(nodes, np.tile(rates, (MEMBERS // _REFITS, 1)))
    return Forecast(fit.data, futures, MIN_DISPERSION, None, (), rng)
