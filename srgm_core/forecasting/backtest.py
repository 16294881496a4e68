"""How the forecast and each model would have done at earlier dates in the user's own history."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData, require_history
from srgm_core.fitting.engine import fit_all, model_names
from srgm_core.fitting.result import Method
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.ensemble import forecast
from srgm_core.messages import InputError, msg

if TYPE_CHECKING:
    import pandas as pd

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
ENSEMBLE = "ensemble"
TOO_SHORT = msg("The history is too short to replay. A backtest needs about 8 periods and 10 defects.")

_ORIGINS = 14
_FIRST_ORIGIN = 0.3  # in lengths of the history
_HORIZON = 0.25  # in lengths of the history
_POOR_COVERAGE = 0.7  # of an interval that should hold nine times in ten
_LONGEST = 2000  # a history of more points is binned before it is replayed, to bound the time
_SUMMARY = 500  # the number of intervals that it is binned into
_MIN_FAULTS = 5
_MIN_POINTS = 4
_MIN_ORIGINS = 3


@dataclass(frozen=True, eq=False)
class Replay:
    """One forecaster's results, with a row for each origin: an earlier date from which a forecast was made.

    Attributes:
        found: The faults that came between the origin and its horizon.
        quantiles: Their forecast quantiles, at 5, 25, 50, 75 and 95%.
        log_chances: ln of the chance that the forecast gave to the count up to the next origin.
        u: That count's randomised probability integral transform, which is uniform if the forecasts are right.
        totals: The estimated total, or NaN where there was none.
    """

    found: Floats
    quantiles: Floats
    log_chances: Floats
    u: Floats
    totals: Floats

    @property
    def held(self) -> np.ndarray:
        """Whether the 90% interval held what came."""
        return (self.quantiles[:, 0] <= self.found) & (self.found <= self.quantiles[:, -1])

    @property
    def coverage(self) -> float:
        """The share of the origins at which the 90% interval held."""
        return float(self.held.mean())

    @property
    def score(self) -> float:
        """Twice the mean pinball loss on ln(1 + count). Lower is better."""
        return quantile_score(self.quantiles, self.found)

    @property
    def prequential_loglik(self) -> float:
        """The sum of `log_chances`. Higher is better."""
        return float(self.log_chances.sum())

    @property
    def u_distance(self) -> float:
        """The u-plot's greatest distance from the diagonal."""
        ordered = np.sort(self.u)
        steps = np.linspace(0, 1, len(self.u) + 1)
        return float(max((steps[1:] - ordered).max(), (ordered - steps[:-1]).max()))

    def __repr__(self) -> str:
        return f"Replay({len(self.found)} origins, coverage={self.coverage:.2f}, score={self.score:.3f})"


@dataclass(frozen=True, eq=False)
class Backtest:
    """Forecasts from earlier dates, against what came.

    Attributes:
        origins: The times from which forecasts were made.
        horizons: The time up to which each origin's forecast is judged.
        records: A `Replay` for "ensemble", and for each model that could be fitted at every origin.
    """

    origins: Floats
    horizons: Floats
    records: dict[str, Replay]

    @property
    def hard_to_predict(self) -> bool:
        """Whether the ensemble's 90% interval missed three times in ten or more."""
        return self.records[ENSEMBLE].coverage <= _POOR_COVERAGE

    def record(self, model: str) -> Replay:
        """Raises `InputError` for a forecaster that was not replayed."""
        if model not in self.records:
            raise InputError(
                msg("The backtest has no “{model}”. Choose from {known}.", model=model, known=list(self.records))
            )
        return self.records[model]

    def to_frame(self, model: str | None = None) -> "pd.DataFrame":
        """A row for each forecaster, best first: `coverage`, `score`, `prequential_loglik` and `u_distance`.

        Given a forecaster's name, a row for each origin: the `horizon`, the faults `found` by then, their forecast
        quantiles from "5%" to "95%", whether those `held`, `u` and the estimated `total`.
        """
        import pandas as pd

        if model is None:
            figures = ("coverage", "score", "prequential_loglik", "u_distance")
            columns = {name: [getattr(record, name) for record in self.records.values()] for name in figures}
            return pd.DataFrame(columns, pd.Index(list(self.records), name="model")).sort_values("score", kind="stable")
        record = self.record(model)
        quantiles = {f"{level:.0%}": values for level, values in zip(LEVELS, record.quantiles.T, strict=True)}
        return pd.DataFrame(
            {
                "horizon": self.horizons,
                "found": record.found,
                **quantiles,
                "held": record.held,
                "u": record.u,
                "total": record.totals,
            },
            pd.Index(self.origins, name="origin"),
        )

    def __repr__(self) -> str:
        best = min(self.records, key=lambda name: self.records[name].score, default=None)
        return f"Backtest({len(self.origins)} origins, {len(self.records)} forecasters, best={best!r})"


def backtest(
    data: FaultData,
    models: Iterable[str] | None = None,
    *,
    method: Method = "ml",
    fixed: Mapping[str, Mapping[str, float]] | None = None,
    rng: int = 0,
    progress: Callable[[float], object] | None = None,
) -> Backtest:
    """Forecast from up to 14 earlier dates, each a quarter of the history ahead, using only what was known then.

    A quantile at level p scores the pinball loss max(p·e, (p − 1)·e), where e = ln(1 + count) − ln(1 + quantile).

    Args:
        data: The history, of about 8 periods and 10 faults at least.
        models: As for `fit_all`. A model forecasts a Poisson count around its fitted curve.
        method: As for `fit_all`.
        fixed: As for `fit_all`.
        rng: The seed.
        progress: A function that is told the share done.

    Returns:
        A `Backtest`. Its `.to_frame()` ranks the forecasters, and `.records` has each one's results.

    >>> import srgm_core as srgm
    >>> replay = srgm.backtest(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6, 7, 3]), ["exponential"])
    >>> replay.to_frame("exponential")["found"].to_dict()  # what came after each origin
    {4.0: 15.0, 5.0: 13.0, 6.0: 10.0, 7.0: 3.0}
    """
    require_history(data)
    if len(data.points) > _LONGEST:
        data = data.binned(_SUMMARY)
    origins = _origins(data)
    names = model_names(models)
    next_origins = np.append(origins[1:], data.end)
    horizons = _observed(data, np.maximum(origins + _HORIZON * data.end, next_origins))
    stops = np.stack([next_origins, horizons], axis=1)
    found = (data.found_by(stops) - data.found_by(origins)[:, None]).astype(float)
    jitter = np.random.default_rng(rng).random(len(origins))
    rows: dict[str, list[tuple[Floats, float, float, float]]] = {}
    for index, origin in enumerate(origins):
        known = data.until(origin)
        count = found[index, 0]
        predictions = {ENSEMBLE: (forecast(known, rng=rng).faults(stops[index]), np.nan)}
        for fit in fit_all(known, names, method=method, fixed=fixed):
            if fit.status != "failed":
                predicted = CountDistribution.poisson(fit.curve.between(origin, stops[index]))
                predictions[fit.model.name] = (predicted, fit.total or np.nan)
        for name, (predicted, total) in predictions.items():
            below = predicted.at_most(count - 1)[0]
            up_to = predicted.at_most(count)[0]
            u = below + jitter[index] * (up_to - below)
            rows.setdefault(name, []).append((predicted.quantiles(LEVELS)[1], predicted.log_chance(count)[0], u, total))
        if progress:
            progress((index + 1) / len(origins))
    records = {}
    for name, results in rows.items():
        if len(results) == len(origins):
            quantiles, log_chances, transforms, totals = map(np.array, zip(*results, strict=True))
            records[name] = Replay(found[:, 1], quantiles, log_chances, transforms, totals)
    return Backtest(origins, horizons, records)


def quantile_score(quantiles: Floats, found: Floats) -> float:
    """Twice the mean pinball loss on ln(1 + count), at `LEVELS`. It is a proper score, and lower is better."""
    miss = np.log1p(found)[:, None] - np.log1p(quantiles)
    return float(2 * np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean())


def _origins(data: FaultData) -> Floats:
    ready = data.points[(data.cumulative >= _MIN_FAULTS) & (np.arange(len(data.points)) >= _MIN_POINTS - 1)]
    first = max(_FIRST_ORIGIN * data.end, ready[0] if len(ready) else data.end)
    origins = np.unique(_observed(data, np.linspace(first, data.end, _ORIGINS + 1)))[:-1]
    if len(origins) < _MIN_ORIGINS:
        raise InputError(TOO_SHORT)
    return origins


def _observed(data: FaultData, when: Floats) -> Floats:
    """The first times from these on at which the running total is known."""
    if not data.grouped:
        return when.clip(max=data.end)
    return np.asarray(data.points[np.searchsorted(data.points, when * (1 - 1e-12)).clip(max=len(data.points) - 1)])
