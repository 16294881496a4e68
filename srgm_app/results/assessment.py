"""The core's answer for the project as it stands."""

from collections.abc import Callable
from dataclasses import replace

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, criteria_of, what_if_teams
from srgm_app.project.terms import cost_terms
from srgm_app.results.models.fits import pinned_fit
from srgm_app.text import estimate, moment
from srgm_core.messages import InputError, Message
from srgm_core.planning.costs import CostTerms
from srgm_core.planning.readiness.assessment import Assessment, assess_candidate
from srgm_core.planning.readiness.cost_decision import CostDecision


def terms_of(project: Project) -> CostTerms:
    """Raises `InputError` for impossible costs, and for a pinned model that cannot be fitted."""
    model = pinned_fit(project)
    return replace(cost_terms(project.data, project.settings.release), model=model)


def assessment_of(project: Project) -> Assessment:
    """The release decision, which rests on the forecast whatever the basis."""
    return _assessed(project, lambda: cost_terms(project.data, project.settings.release))


def on_basis(project: Project) -> Assessment:
    """The same with the costs worked out on the chosen basis, which may be one model."""
    return _assessed(project, lambda: terms_of(project))


def _assessed(project: Project, terms: Callable[[], CostTerms]) -> Assessment:
    """The exit criteria are judged even if the costs cannot be used."""
    try:
        usable = terms()
    except InputError:
        usable = None
    return assess_candidate(candidate_of(project), criteria_of(project), usable, what_if_teams(project))


def cost_problem(project: Project, assessment: Assessment) -> Message | None:
    """Why the assessment has no verdict on costs, if it has none."""
    try:
        terms = assessment.terms or terms_of(project)
    except InputError as error:
        return error.message
    conflict = assessment.conflict
    if conflict is None:
        return None
    typed = terms.deadline_day if conflict.second == "deadline" else None
    return conflict.worded(estimate(project.data, conflict.opens), typed or moment(project.data, conflict.closes))


def cost_decision(project: Project) -> CostDecision:
    """On the chosen basis. Raises `InputError` for impossible costs and for limits that conflict."""
    assessment = on_basis(project)
    if assessment.on_costs:
        return assessment.on_costs
    problem = cost_problem(project, assessment)
    assert problem
    raise InputError(problem)
