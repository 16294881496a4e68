"""The model-free release estimate under the project's settings."""

from typing import Literal

import numpy as np

from srgm_app import text
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.terms import cost_terms
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.predictors import predict
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import LifeCycleCosts
from srgm_core.planning.readiness.cost_decision import costs_for
from srgm_core.planning.release.model_free import ModelFreeEstimate, model_free_release

PREDICTORS = {"ensemble": msg("Ensemble forecast"), "series": msg("Time series"), "network": msg("Neural network")}
WEIGHTINGS = {"equal": msg("Equal"), "own": msg("My own"), "random": msg("Random")}


def estimate(project: Project) -> ModelFreeEstimate:
    """Raises `InputError` for too few defects, impossible costs or bad weights."""
    data = project.data
    settings = project.settings.model_free
    costs = costs_for(candidate_of(project), cost_terms(data, project.settings.release).costs)
    if not isinstance(costs, LifeCycleCosts):
        later = costs.mean_field_fix * costs.field_ratio
        costs = LifeCycleCosts(
            fix_in_test=0, fix_in_field=later, per_time=costs.per_time, life=defaults_of(project).life
        )
    predicted = cached(predict)(candidate_of(project).data, settings.predictor)
    own = settings.weights or [1.0]
    stretched = np.interp(np.linspace(0, len(own) - 1, settings.bins), np.arange(len(own)), own)
    weights: Floats | Literal["random"] | None = None
    if settings.weighting == "random":
        weights = "random"
    elif settings.weighting == "own":
        weights = stretched
    return model_free_release(data, costs, predicted, bins=settings.bins, order=settings.order, weights=weights)


def answer(project: Project, result: ModelFreeEstimate, planned: float | None) -> tuple[Message, list[Message]]:
    when = msg("no date") if result.time is None else text.estimate(project.data, result.time)
    lines = sentences(project.data, result, planned)
    if project.settings.release.scheme == "warranty":
        lines.append(msg("This method knows no warranty and counts every later defect."))
    return msg("Model-free estimate: {when}", when=when), lines


def sentences(data: FaultData, result: ModelFreeEstimate, planned: float | None) -> list[Message]:
    """The estimate first, and then what qualifies it."""
    if result.time is not None:
        when = text.estimate(data, result.time)
        if result.time > data.end:
            lines = [msg("By the smoothed rates, testing pays until about {when}.", when=when)]
        else:
            lines = [msg("By the smoothed rates, testing stopped paying at about {when}.", when=when)]
    elif result.smoothed[0] <= result.threshold:
        lines = [msg("Testing never paid: the smoothed rate is below break-even from the start.")]
    else:
        lines = [
            msg(
                "No end is in sight: the smoothed rate is still above break-even at {when}.",
                when=text.estimate(data, result.edges[-1]),
            )
        ]
    if planned is not None:
        lines.append(msg("On the chosen basis, the cheapest time is {when}.", when=text.estimate(data, planned)))
    if result.rises:
        lines.append(
            msg("The method assumes a rate that only falls, but this history rises in part. Do not rely on it.")
        )
    return lines
