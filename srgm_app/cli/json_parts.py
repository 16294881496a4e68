"""The parts of the JSON that several commands print."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from srgm_app.project import Project
from srgm_app.project.lineage import Release
from srgm_app.results import account, cases, history, outlook
from srgm_app.results.lead import Lead, lead
from srgm_app.results.release import Decision
from srgm_app.text import is_far
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import Message, msg
from srgm_core.models.curves import Curve


def about(project: Project) -> dict[str, object]:
    data = project.data
    return {
        "defects": data.total,
        "unit": data.unit,
        "today": point(data, data.end),
        "notes": account.notes(project.reading),
        "this_release": _release(project.lineage.own) | {"shipped": project.lineage.shipped},
        "earlier_releases": [_release(one) for one in project.lineage.earlier],
    }


def _release(one: Release) -> dict[str, object]:
    return {"name": one.name or None, "defects": one.data.total, "time": one.released_at, "date": one.day}


def count_cautions(project: Project) -> list[Message]:
    """Why the count itself may be wrong."""
    return [*project.reading.cautions, *filter(None, [history.pooled_note(project)])]


def point(data: FaultData, time: float) -> dict[str, object]:
    return {"time": time, "date": data.calendar.date_at(time) if data.calendar else None}


def _cases(project: Project) -> dict[str, object] | None:
    if (found := cases.progress(project)) is None:
        return None
    return {
        "run": found.cases.done,
        "total": found.total,
        "finish": None if found.finish is None else point(project.data, found.finish),
        "defects_in_the_rest": found.defects and quantiles(found.defects.quantiles(LEVELS)),
    }


def verdict(project: Project, decided: Decision) -> dict[str, object]:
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
        "basis": decided.pinned.model.name if decided.pinned else "ensemble",
        "costs": asdict(costs),
        "default_costs": decided.terms.default_costs,
        "release": planned,
        "field_defects_if_shipped_today": faults(data.end),
        "open_defects": _open(project, decided.release_time),
        "exit_criteria": exit_criteria(project, lead(project)),
        "cautions": [*outlook.cautions(project, decided), *cases.cautions(project)],
    }


def exit_criteria(project: Project, answer: Lead) -> dict[str, object] | None:
    if (assessed := answer.assessed) is None:
        return None
    first = answer.likely_time
    return {
        "met": assessed.met,
        "criteria": checks(answer),
        "confidence": project.settings.criteria.confidence,
        "chance_on_release_date": assessed.counts.on_planned_date if assessed.counts else None,
        "likely_from": point(project.data, first) if first is not None and math.isfinite(first) else None,
    }


def checks(answer: Lead) -> list[dict[str, Any]]:
    found = [
        {
            "criterion": check.name,
            "passed": check.met,
            "reason": msg("{criterion} ({stands})", criterion=check.title, stands=check.today),
            "chance_on_release_date": check.chance,
        }
        for check in (answer.assessed.checks if answer.assessed else ())
    ]
    obstacle = answer.assessed and answer.assessed.obstacle
    return [*found, {"criterion": "enough_data", "passed": False, "reason": obstacle}] if obstacle else found


def _open(project: Project, release: float | None) -> dict[str, object] | None:
    standing = project.standing
    if (backlog := standing.backlog) is None:
        return None

    def later(time: float | None) -> dict[str, object] | None:
        if time is None or time < project.data.end:
            return None
        severe = quantiles(backlog.quantiles(time, LEVELS, severe=True)) if standing.knows_blockers else None
        return {"all": quantiles(backlog.quantiles(time, LEVELS)), "severe": severe}

    return {
        "today": standing.open_count,
        "severe": [
            {"id": one.key, "title": one.title, "severity": one.severity, "accepted": one.accepted}
            for one in standing.severe_open
        ]
        if standing.knows_blockers
        else None,
        "on_release_date": later(project.lineage.own.released_at),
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
