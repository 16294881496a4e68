"""The core's answer for the project as it stands."""

from dataclasses import replace

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, criteria_of, what_if_teams
from srgm_app.project.terms import cost_terms
from srgm_app.results.models.fits import pinned_fit
from srgm_app.text import estimate, moment
from srgm_core.messages import InputError, Message
from srgm_core.planning.readiness.assessment import Assessment, assess_candidate
from srgm_core.planning.readiness.cost_decision import CostDecision, CostTerms


def terms_of(project: Project) -> CostTerms:
    """Raises `InputError` for impossible costs, and for a pinned model that cannot be fitted."""
    model = pinned_fit(project)
    return replace(cost_terms(project.data, project.settings.release), model=model)


def assessment_of(project: Project) -> Assessment:
    """The exit criteria are judged even if the costs cannot be used."""
    try:
        terms = terms_of(project)
    except InputError:
        terms = None
    return assess_candidate(candidate_of(project), criteria_of(project), terms, what_if_teams(project))


def cost_problem(project: Project) -> Message | None:
    """Why there is no verdict on costs, if there is none."""
    try:
        terms = terms_of(project)
    except InputError as error:
        return error.message
    conflict = assessment_of(project).conflict
    if conflict is None:
        return None
    typed = terms.deadline_day if conflict.second == "deadline" else None
    return conflict.worded(estimate(project.data, conflict.opens), typed or moment(project.data, conflict.closes))


def cost_decision(project: Project) -> CostDecision:
    """Raises `InputError` for impossible costs and for limits that conflict."""
    if decided := assessment_of(project).on_costs:
        return decided
    problem = cost_problem(project)
    assert problem
    raise InputError(problem)
