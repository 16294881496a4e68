"""The model-free release estimate under the project's settings."""

import numpy as np

from srgm_app import text
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.terms import cost_terms
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.predictors import predict
from srgm_core.messages import Message, msg
from srgm_core.planning.cost_decision import costs_for
from srgm_core.planning.costs import LifeCycleCosts
from srgm_core.planning.model_free import ModelFreeEstimate, model_free_release

PREDICTORS = {"ensemble": msg("Ensemble forecast"), "series": msg("Time series"), "network": msg("Neural network")}
WEIGHTINGS = {"equal": msg("Equal"), "own": msg("My own"), "random": msg("Random")}


def estimate(project: Project) -> ModelFreeEstimate:
    """Raises `InputError` for too few defects, impossible costs or bad weights."""
    data, settings = project.data, project.settings.model_free
    costs = costs_for(candidate_of(project), cost_terms(data, project.settings.release).costs)
    if not isinstance(costs, LifeCycleCosts):
        later = costs.mean_field_fix * costs.field_ratio
        costs = LifeCycleCosts(
            fix_in_test=0, fix_in_field=later, per_time=costs.per_time, life=defaults_of(project).life
        )
    predicted = cached(predict)(data, settings.predictor)
    own = settings.weights or [1.0]
    stretched = np.interp(np.linspace(0, len(own) - 1, settings.bins), np.arange(len(own)), own)
    weights = "random" if settings.weighting == "random" else stretched if settings.weighting == "own" else None
    return model_free_release(data, costs, predicted, bins=settings.bins, order=settings.order, weights=weights)


def sentences(data: FaultData, found: ModelFreeEstimate, planned: float | None) -> list[Message]:
    """The estimate first, and then what qualifies it."""
    if found.time is not None:
        when = text.estimate(data, found.time)
        if found.time > data.end:
            said = [msg("By the smoothed rates, testing pays until about {when}.", when=when)]
        else:
            said = [msg("By the smoothed rates, testing stopped paying at about {when}.", when=when)]
    elif found.smoothed[0] <= found.threshold:
        said = [msg("Testing never paid: the smoothed rate is below break-even from the start.")]
    else:
        said = [
            msg(
                "No end is in sight: the smoothed rate is still above break-even at {when}.",
                when=text.estimate(data, found.edges[-1]),
            )
        ]
    if planned is not None:
        said.append(msg("The plan says {when}.", when=text.estimate(data, planned)))
    if found.rises:
        said.append(
            msg("The method assumes a rate that only falls, but this history rises in part. Do not rely on it.")
        )
    return said
