"""The models fitted to the project's history, under its settings."""

from collections.abc import Callable
from dataclasses import dataclass, field

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.fitting.diagnostics import Diagnostics, diagnose
from srgm_core.fitting.engine import fit_all
from srgm_core.fitting.result import Fit, Method
from srgm_core.forecasting.backtest import Backtest, backtest
from srgm_core.messages import InputError, msg
from srgm_core.models.catalogue import MODELS

Fixed = dict[str, dict[str, float]]


def ranked_fits(project: Project) -> list[Fit]:
    """Every model, best first."""
    return cached(fit_all)(project.data, method=project.settings.models.method, fixed=_fixed(project))


def usable_fits(project: Project) -> dict[str, Fit]:
    return {fit.model.name: fit for fit in ranked_fits(project) if fit.status != "failed"}


def pinned_fit(project: Project) -> Fit | None:
    """Raises `InputError` if that model cannot be fitted."""
    settings = project.settings.models
    if not settings.pinned:
        return None
    return only_fit(cached(fit_all)(project.data, settings.pinned, method=settings.method, fixed=_fixed(project)))


def only_fit(fits: list[Fit]) -> Fit:
    """The fit of the one model that the user chose. Raises `InputError` if it failed."""
    (fit,) = fits
    if fit.status == "failed":
        raise InputError(
            msg("The chosen model, {model}, cannot be fitted. {reason}", model=fit.model.title, reason=fit.reason)
        )
    return fit


def diagnostics_of(fit: Fit) -> Diagnostics:
    return cached(diagnose)(fit)


def ensemble_backtest(project: Project) -> Backtest | None:
    """None if the history is too short."""
    return _backtest(candidate_of(project).data, (), "ml", {}, _Listener())


def full_backtest(project: Project, progress: Callable[[float], object]) -> Backtest | None:
    """The backtest of the ensemble and of every model. None if the history is too short."""
    return _backtest(
        candidate_of(project).data, None, project.settings.models.method, _fixed(project), _Listener(progress)
    )


@dataclass(frozen=True)
class _Listener:
    """Holds the progress callback. All listeners compare equal, since the cached result does not depend on them."""

    progress: Callable[[float], object] | None = field(default=None, compare=False)


@cached
def _backtest(
    data: FaultData, models: tuple[str, ...] | None, method: Method, fixed: Fixed, listener: _Listener
) -> Backtest | None:
    try:
        return backtest(data, models, method=method, fixed=fixed, progress=listener.progress)
    except InputError:
        return None


def _fixed(project: Project) -> Fixed:
    settings = project.settings.models
    fixed = {name: dict(values) for name, values in settings.fixed.items() if values}
    share = {"typed": settings.hard_share, "log": project.reading.hard_share}.get(settings.hard_share_from)
    for name, model in MODELS.items():
        if share is not None and any(parameter.name == "p" for parameter in model.parameters):
            fixed.setdefault(name, {})["p"] = share
    return fixed
