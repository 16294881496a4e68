"""Software reliability growth models: read a defect log, fit it, forecast it, and plan the release.

reading      from files to a history, which is `data` on a `clock`, with any `case_entries`; `samples` has some
models       the growth curves; `fitting` fits them to a history, and `simulation` has the logistic SDE
forecasting  what is still to come; `planning` says what to do about it
All of these share `arrays`, `caching`, `checks`, `messages` and `printing`.
"""

from srgm_core.data import FaultData
from srgm_core.fitting.covariates import fit_covariates
from srgm_core.fitting.diagnostics import akaike_weights, diagnose
from srgm_core.fitting.engine import fit, fit_all
from srgm_core.fitting.gaps import fit_gaps
from srgm_core.fitting.phase_type import fit_phase_type
from srgm_core.forecasting.backlog import forecast_open
from srgm_core.forecasting.backtest import backtest
from srgm_core.forecasting.earlier import PastRelease
from srgm_core.forecasting.effort import EffortSchedule, fit_effort, on_effort
from srgm_core.forecasting.ensemble import forecast
from srgm_core.forecasting.team import Team
from srgm_core.forecasting.trend import trend
from srgm_core.forecasting.waves import change_points
from srgm_core.messages import InputError
from srgm_core.models.curves import curve
from srgm_core.planning.allocation.split import InfeasibleError, allocate, least_budget
from srgm_core.planning.costs import EffortCosts, LifeCycleCosts, WarrantyCosts
from srgm_core.planning.readiness.assessing import assess
from srgm_core.planning.readiness.criteria import ExitCriteria
from srgm_core.planning.release.against_effort import plan_effort_release
from srgm_core.planning.release.model_free import model_free_release
from srgm_core.planning.release.optimum import ConflictError, plan_release
from srgm_core.planning.release.smoothing import smooth_rate
from srgm_core.planning.release.verdict import decide
from srgm_core.reading.options import AmbiguityError
from srgm_core.reading.reader import read
from srgm_core.simulation.ahead import simulate_ahead
from srgm_core.simulation.estimation import fit_sde
from srgm_core.simulation.paths import simulate
from srgm_core.simulation.sde import LogisticSDE

__version__ = "0.5.0"

__all__ = [
    "AmbiguityError",
    "ConflictError",
    "EffortCosts",
    "EffortSchedule",
    "ExitCriteria",
    "FaultData",
    "InfeasibleError",
    "InputError",
    "LifeCycleCosts",
    "LogisticSDE",
    "PastRelease",
    "Team",
    "WarrantyCosts",
    "akaike_weights",
    "allocate",
    "assess",
    "backtest",
    "change_points",
    "curve",
    "decide",
    "diagnose",
    "fit",
    "fit_all",
    "fit_covariates",
    "fit_effort",
    "fit_gaps",
    "fit_phase_type",
    "fit_sde",
    "forecast",
    "forecast_open",
    "least_budget",
    "model_free_release",
    "on_effort",
    "plan_effort_release",
    "plan_release",
    "read",
    "simulate",
    "simulate_ahead",
    "smooth_rate",
    "trend",
]
