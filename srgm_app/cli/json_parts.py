"""The parts of the JSON that several commands print."""

from dataclasses import asdict
from typing import Any

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import account, cases, criteria, history, outlook
from srgm_app.results.lead import Lead, lead
from srgm_app.text import is_far
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import Message, msg
from srgm_core.models.curves import Curve
from srgm_core.planning.checklist import Checklist
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.lineage import Release


def about(project: Project) -> dict[str, object]:
    data = project.data
    return {
        "defects": data.total,
        "unit": data.unit,
        "today": point(data, data.end),
        "notes": account.notes(project.reading),
        "this_release": _release(releases_of(project).own) | {"shipped": releases_of(project).shipped},
        "earlier_releases": [_release(one) for one in releases_of(project).earlier],
    }


def _release(one: Release) -> dict[str, object]:
    return {"name": one.name or None, "defects": one.data.total, "time": one.released_at, "date": one.day}


def count_cautions(project: Project) -> list[Message]:
    """Why the count itself may be wrong."""
    return [*project.reading.cautions, *filter(None, [history.pooled_note(project)])]


def point(data: FaultData, time: float) -> dict[str, object]:
    return {"time": time, "date": data.calendar.date_at(time) if data.calendar else None}


def _cases(project: Project) -> dict[str, object] | None:
    if (found := candidate_of(project).progress) is None:
        return None
    return {
        "run": found.cases.done,
        "total": found.total,
        "finish": None if found.finish is None else point(project.data, found.finish),
        "defects_in_the_rest": found.defects and quantiles(found.defects.quantiles(LEVELS)),
    }


def verdict(project: Project, decided: CostDecision) -> dict[str, object]:
    data, plan, costs = decided.data, decided.verdict.plan, decided.terms.costs

    def faults(time: float) -> dict[float, int]:
        return quantiles(decided.field_faults(time).quantiles(LEVELS))

    planned = plan and point(data, plan.time) | {
        "cost": plan.cost,
        "limit": plan.limit,
        "far_beyond_history": is_far(data, plan.time),
        "mean_field_defects": plan.field_faults,
        "range": [point(data, time) for time in decided.range],
        "field_defects": faults(plan.time),
        "chance_today_is_too_early": decided.best_times.chance_testing_pays,
    }
    return {
        "cases": _cases(project),
        "verdict": decided.verdict.state,
        "reason": decided.verdict.reason,
        "basis": decided.terms.model.model.name if decided.terms.model else "ensemble",
        "costs": asdict(costs),
        "default_costs": decided.terms.default_costs,
        "release": planned,
        "field_defects_if_shipped_today": faults(data.end),
        "open_defects": _open(project, decided.release_time),
        "exit_criteria": exit_criteria(project, lead(project)),
        "cautions": [*outlook.cautions(project, decided), *cases.cautions(project)],
    }


def exit_criteria(project: Project, answer: Lead) -> dict[str, object] | None:
    assessment = answer.assessment
    if assessment.checklist is None:
        return None
    return {
        "met": assessment.checklist.met,
        "criteria": checks(assessment.checklist),
        "confidence": assessment.checklist.situation.confidence,
        "chance_on_release_date": assessment.chance,
        "likely_from": None if assessment.likely_time is None else point(project.data, assessment.likely_time),
    }


def checks(checklist: Checklist) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    for check in checklist.checks:
        title = criteria.title(checklist.situation, check)
        reason = msg("{criterion} ({stands})", criterion=title, stands=criteria.stands(checklist.situation, check))
        found.append(
            {"criterion": check.name, "passed": check.met, "reason": reason, "chance_on_release_date": check.chance}
        )
    if checklist.obstacle:
        found.append({"criterion": "enough_data", "passed": False, "reason": checklist.obstacle})
    return found


def _open(project: Project, release: float | None) -> dict[str, object] | None:
    still_open = candidate_of(project).open_defects
    if (backlog := candidate_of(project).backlog) is None:
        return None

    def later(time: float | None) -> dict[str, object] | None:
        if time is None or time < project.data.end:
            return None
        severe = quantiles(backlog.quantiles(time, LEVELS, severe=True)) if still_open.knows_blockers else None
        return {"all": quantiles(backlog.quantiles(time, LEVELS)), "severe": severe}

    return {
        "today": still_open.count,
        "severe": [
            {"id": one.key, "title": one.title, "severity": one.severity, "accepted": one.accepted}
            for one in still_open.severe
        ]
        if still_open.knows_blockers
        else None,
        "on_release_date": later(releases_of(project).own.released_at),
        "on_best_date": later(release),
    }


def quantiles(values: np.ndarray) -> dict[float, int]:
    return dict(zip(LEVELS.tolist(), map(int, values), strict=True))


def measures(curve: Curve, times: list[float], missions: list[float]) -> list[dict[str, object]]:
    names = ("mean", "remaining", "intensity", "mtbf", "cumulative_mtbf")
    return [
        {"time": time}
        | {name: getattr(curve, name)(time) for name in names}
        | {"reliability": {mission: curve.reliability(mission, time) for mission in missions}}
        for time in times
    ]
