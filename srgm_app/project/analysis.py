"""The costly results for one reading, each worked out once."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import count
from threading import RLock
from typing import TypeVar, cast

from cachetools import LRUCache

from srgm_app.project.settings import ModelSettings
from srgm_core.fitting.diagnostics import Diagnostics, diagnose
from srgm_core.fitting.engine import fit_all
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.backtest import Backtest, backtest
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.one_model import model_forecast
from srgm_core.messages import InputError, msg
from srgm_core.models.catalogue import MODELS
from srgm_core.reading.result import Reading

T = TypeVar("T")

_REMEMBERED = 64
_serials = count()


class Analysis:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.serial = next(_serials)
        """Tells this reading from every other, for the keys of widgets that hold on to their content."""
        self.data = reading.data
        self._results: LRUCache[Hashable, object] = LRUCache(_REMEMBERED)
        self._lock = RLock()

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The result for this key, computed if it is not among the most recently used."""
        with self._lock:  # a download is made on another thread
            if key not in self._results:
                self._results[key] = compute()
            return cast(T, self._results[key])

    def fits(self, settings: ModelSettings) -> list[Fit]:
        """Every model, best first."""
        fixed = self._fixed(settings)
        key = ("fits", settings.method, repr(fixed))
        return self.once(key, lambda: fit_all(self.data, method=settings.method, fixed=fixed))

    def usable_fits(self, settings: ModelSettings) -> dict[str, Fit]:
        return {fit.model.name: fit for fit in self.fits(settings) if fit.status != "failed"}

    def pinned(self, settings: ModelSettings) -> Fit | None:
        """Raises `InputError` if that model cannot be fitted."""
        if not settings.pinned:
            return None
        fixed = self._fixed(settings)
        key = ("pinned", settings.pinned, settings.method, repr(fixed))
        (fit,) = self.once(key, lambda: fit_all(self.data, settings.pinned, method=settings.method, fixed=fixed))
        if fit.status == "failed":
            problem = msg(
                "The chosen model, {model}, cannot be fitted. {reason}", model=fit.model.title, reason=fit.reason
            )
            raise InputError(problem)
        return fit

    def forecast_by(self, fit: Fit) -> Forecast:
        return self.once((fit, "forecast"), lambda: model_forecast(fit))

    def backtest(
        self, settings: ModelSettings | None = None, progress: Callable[[float], object] | None = None
    ) -> Backtest | None:
        """Of the ensemble, and given `settings` of every model too. None if the history is too short."""
        models, method, fixed = (None, settings.method, self._fixed(settings)) if settings else ((), "ml", {})

        def replay() -> Backtest | None:
            with suppress(InputError):
                return backtest(self.data, models, method=method, fixed=fixed, progress=progress)
            return None

        return self.once(("backtest", models, method, repr(fixed)), replay)

    def diagnostics(self, fit: Fit) -> Diagnostics:
        return self.once(fit, lambda: diagnose(fit))

    def _fixed(self, settings: ModelSettings) -> dict[str, dict[str, float]]:
        share = {"typed": settings.hard_share, "log": self.reading.hard_share}.get(settings.hard_share_from)
        fixed = {name: dict(values) for name, values in settings.fixed.items() if values}
        for name, model in MODELS.items():
            if share is not None and any(parameter.name == "p" for parameter in model.parameters):
                fixed.setdefault(name, {})["p"] = share
        return fixed
