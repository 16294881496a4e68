"""Fit models to a history: scan a grid of shapes, climb from its peaks, and compare with the model's limits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData, require_history
from srgm_core.fitting.criteria import Criterion, History
from srgm_core.fitting.newton import Objective, Summit, climb, starting_points
from srgm_core.fitting.result import Fit, Fits, Method, Status
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.models.catalogue import MODELS, model_named
from srgm_core.models.curves import ModelCurve
from srgm_core.models.model import Model
from srgm_core.models.parameters import Search

MAX_TOTAL_RATIO = 1000
"""A total of more than this many times the faults found is extrapolation, and is reported as unbounded."""

_GRID_INTERVALS = 20  # the grid is scanned on a summary of the history in about this many intervals
_FINE_GRID_INTERVALS = 60  # for three or more coordinates: a second class of fault may show only in fine detail
_CLIMB_INTERVALS = 1000
_TIE = 2e-4  # a model must beat its simpler limit by this much log-likelihood
_LARGEST_SCALE = 1e250


def fit(data: FaultData, model: str, method: Method = "ml", fixed: Mapping[str, float] | None = None) -> Fit:
    """Fit one growth model, a non-homogeneous Poisson process with mean H and intensity h, to a history.

    The log-likelihood is Σ (x·ln ΔH − ΔH − ln x!) for counts x, and Σ ln h(t) − H(T) for failure times t up to T.

    Args:
        data: The history.
        model: A name such as "exponential" (Goel and Okumoto 1979). The result's `.model.formula` gives its H.
        method: "ml" for maximum likelihood, or "ls" for least squares on the running total.
        fixed: Parameters to hold, such as `{"a": 120}`.

    Returns:
        A `Fit`, with its `.status`, `.params`, `.curve`, `.total` and `.aic`. What does not apply is None.

    >>> import srgm_core as srgm
    >>> fit = srgm.fit(srgm.FaultData.from_counts([40, 20, 10]), "exponential")
    >>> fit.status, round(fit.total), round(fit.params["b"], 2)
    ('ok', 80, 0.69)
    """
    require_history(data)
    declared = model_named(model)
    if declared.trend_curve and method == "ml":
        raise InputError(msg('The trend curve {model} has no likelihood. Fit it with method="ls".', model=model))
    return Fitter(data).fit(declared, method, fixed or {})


def fit_all(
    data: FaultData,
    models: Iterable[str] | None = None,
    *,
    method: Method = "ml",
    fixed: Mapping[str, Mapping[str, float]] | None = None,
) -> Fits:
    """Fit several models and rank them: likelihood fits by AIC = 2k − 2·ln L, least squares by SSE, failures last.

    Args:
        data: The history.
        models: Their names, by default the whole catalogue.
        method: "ml" or "ls", as for `fit`. Trend curves always use least squares.
        fixed: A model's name -> the parameters to hold in it.

    Returns:
        A list of the results of `fit`, best first. Its `.to_frame()` has a row for each.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> srgm.fit_all(data, ["delayed_s", "exponential"]).to_frame()["total"].round().to_dict()
    {'exponential': 115.0, 'delayed_s': 102.0}
    """
    require_history(data)
    held = {model_named(name): values for name, values in (fixed or {}).items()}
    fitter = Fitter(data)
    fits = [
        fitter.fit(model, "ls" if model.trend_curve else method, held.get(model, {}))
        for model in map(model_named, model_names(models))
    ]
    return Fits(sorted(fits, key=_rank))


def model_names(models: Iterable[str] | None) -> list[str]:
    """The names as a list. None means the whole catalogue, and a single name may be given in place of a list."""
    if models is None:
        return list(MODELS)
    return [models] if isinstance(models, str) else list(models)


def _rank(result: Fit) -> tuple[int, float]:
    if result.aic is not None:
        return 0, result.aic
    if result.sse is not None:
        return 1, result.sse
    return 2, 0


@dataclass(frozen=True)
class Optimum:
    curve: ModelCurve
    score: float
    x: Floats


class Fitter:
    """Fits to one history. Limits that several models share are fitted once."""

    def __init__(self, data: FaultData) -> None:
        self.history = History(data)
        self._known: dict[tuple[object, ...], Optimum | None] = {}

    def fit(self, model: Model, method: Method, fixed: Mapping[str, float]) -> Fit:
        if method not in ("ml", "ls"):
            raise InputError(msg('The method is “{method}”. Give "ml" or "ls".', method=method))
        data = self.history.data
        held = model.checked(fixed)
        if shortage := _shortage(data, len(model.parameters) - len(held)):
            return Fit(model, data, method, held, "failed", shortage)
        with np.errstate(all="ignore"):
            best = self.optimum(model, method, held)
            if best is None:
                reason = msg("No curve of this model can produce these data. Free any fixed parameter, or try another.")
                return Fit(model, data, method, held, "failed", reason)
            loglik = best.score if method == "ml" else self._loglik(best.curve)
        return Fit(model, data, method, held, *_outcome(model, best.curve, held, data), loglik, best.curve)

    def optimum(self, model: Model, method: Method, fixed: Mapping[str, float]) -> Optimum | None:
        """The best curve of the model or of its limits."""
        key = (model, method, *fixed.items())
        if key not in self._known:
            best: Optimum | None = None
            if not fixed:
                for limit, held in model.limits.items():
                    edge = self.optimum(limit, method, held)
                    if edge and (best is None or edge.score > best.score + _TIE):
                        best = edge
            inner = self._inner(model, method, fixed, best.score if best else -np.inf)
            if best is None or (inner and inner.score > best.score + _TIE):
                best = inner
            self._known[key] = best
        return self._known[key]

    def objective(self, model: Model, criterion: Criterion, search: Search, fixed: Mapping[str, float]) -> Objective:
        """The criterion as a function of rows of coordinates."""
        spread = self.history.spread
        scale = fixed.get(model.scale.name)
        if model.limits and not fixed:
            return lambda x: criterion.score(model, search.parameters(spread, x))

        def bounded(x: Floats) -> Floats:
            """With no limit to take over, stop short of a scale that a float cannot hold."""
            shape = search.parameters(spread, x)
            score = criterion.score(model, shape, scale)
            return score if scale else np.where(criterion.best_scale(model, shape) < _LARGEST_SCALE, score, -np.inf)

        return bounded if model.finite else lambda x: criterion.score(model, search.parameters(spread, x), scale)

    def _inner(self, model: Model, method: Method, fixed: Mapping[str, float], rival: float) -> Optimum | None:
        search = model.coordinates(fixed)
        exact = self.history.criterion(method)
        x = self._summit(model, method, search, fixed, rival) if search.axes else np.empty(0)
        if x is None:
            return None
        shape = [np.ravel(value)[0] for value in search.parameters(self.history.spread, x[None])]
        given = fixed.get(model.scale.name)
        score = float(exact.score(model, shape, given))
        scale = given or float(exact.best_scale(model, shape))
        if not (np.isfinite([score, scale, *shape]).all() and scale > 0):
            return None
        params = {p.name: float(value) for p, value in zip(model.parameters, [scale, *shape], strict=True)}
        return Optimum(ModelCurve(model, params), score, x)

    def _summit(
        self, model: Model, method: Method, search: Search, fixed: Mapping[str, float], rival: float
    ) -> Floats | None:
        grid_intervals = _FINE_GRID_INTERVALS if len(search.axes) > 2 else _GRID_INTERVALS
        rough = self.history.criterion(method, grid_intervals)
        close = self.history.criterion(method, _CLIMB_INTERVALS)
        exact = self.history.criterion(method)
        shape = tuple(map(len, search.axes))
        starts = starting_points(self.objective(model, rough, search, fixed), search.grid, shape, search.starts)
        objective = self.objective(model, close, search, fixed)
        best = None
        for start in starts:
            to_beat = rival if close is exact else -np.inf  # scores on a summary do not compare with the rival's
            if best:
                to_beat = max(to_beat, best.value)
            best = _higher(best, climb(objective, start, to_beat))
        if best and close is not exact:
            best = climb(self.objective(model, exact, search, fixed), best.x, rival)
        return best.x if best else None

    def _loglik(self, curve: ModelCurve) -> float | None:
        if curve.model.trend_curve:
            return None
        scale, *shape = map(np.float64, curve.params.values())
        value = float(self.history.criterion("ml").score(curve.model, shape, scale))
        return value if np.isfinite(value) else None


def _higher(best: Summit | None, other: Summit) -> Summit | None:
    return other if other.value > (best.value if best else -np.inf) else best


def _shortage(data: FaultData, estimated: int) -> Message | None:
    """Why the data are too few for this many parameters, if they are."""
    needed = max(estimated, 1)
    if data.total < needed:
        return msg_n(
            "This model needs at least {n} defect, and there are {total}. Add data, or fit a simpler model.",
            "This model needs at least {n} defects, and there are {total}. Add data, or fit a simpler model.",
            needed,
            total=data.total,
        )
    if data.grouped and len(data.points) < needed:
        return msg("This model needs at least {needed} intervals. Add data, or use shorter intervals.", needed=needed)
    if not data.grouped and estimated > 1 and len(data.points) < max(estimated - 1, 2):
        return msg("The failures fall at too few different times for this model. Record times more finely.")
    return None


def _outcome(model: Model, curve: ModelCurve, fixed: Mapping[str, float], data: FaultData) -> tuple[Status, Message]:
    fitted = curve.model
    if fitted is not model and not fitted.finite:
        return "unbounded", msg(
            "The data show no levelling off under this model, so it gives no total. Its curve is: {limit}.",
            limit=fitted.title,
        )
    if (
        fitted.finite
        and fitted.scale.name not in fixed
        and curve.params[fitted.scale.name] > MAX_TOTAL_RATIO * data.total
    ):
        return "unbounded", msg("The data show too little levelling off under this model to give a total.")
    if fitted is not model:
        return "ok", msg("Its extra parameters add nothing here. It reduces to: {limit}.", limit=fitted.title)
    if not model.finite:
        return "ok", msg("This model never levels off, so it has no total.")
    return "ok", msg("The best fit was found.")
