"""The parts of the JSON that several commands print."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import chain
from typing import Any

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import history
from srgm_app.results.assessment import cost_problem, on_basis, terms_of
from srgm_app.results.data import account, meanings, waves
from srgm_app.results.overview import criteria, outlook, silence
from srgm_app.results.progress import case_progress
from srgm_app.text import is_far
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import Message, msg
from srgm_core.models.curves import Curve
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Check, Checklist
from srgm_core.planning.readiness.cost_decision import CostDecision, costs_for
from srgm_core.planning.readiness.criteria import CRITERIA
from srgm_core.planning.readiness.holds import Cause, Hold
from srgm_core.planning.readiness.lineage import Release
from srgm_core.planning.readiness.prices import Pricing
from srgm_core.planning.release.risk import field_faults
from srgm_core.reading.meanings.guesses import Guess
from srgm_core.reading.result import Reading


def about(project: Project) -> dict[str, object]:
    data = project.data
    return {
        "defects": data.total,
        "unit": data.unit,
        "today": point(data, data.end),
        "notes": account.notes(project.reading),
        "this_release": _release(releases_of(project).own) | {"shipped": releases_of(project).shipped},
        "earlier_releases": [_release(release) for release in releases_of(project).earlier],
    }


def _release(release: Release) -> dict[str, object]:
    return {
        "name": release.name or None,
        "defects": release.data.total,
        "time": release.released_at,
        "date": release.day,
    }


def count_cautions(project: Project) -> list[Message]:
    """Why the count itself may be wrong."""
    return [
        *project.reading.cautions,
        *filter(None, [history.pooled_note(project)]),
        *meanings.bug_label_note(project.reading),
    ]


def questions(project: Project) -> list[Message]:
    """The questions about the file, and the flags that answer them."""
    lines = [*chain(*outlook.questions(project).values()), *silence.how_to_answer(project)]
    if last := candidate_of(project).later_activity:
        lines.append(msg("To make the last day today, add: {flags}", flags=f"--end {last}"))
    if (start := waves.falling_start(project)) is not None:
        ((name, value),) = waves.starting_after(project, start).items()
        lines.append(msg("To analyse that wave alone, add: {flags}", flags=f"--set {name}={value}"))
    return lines


def point(data: FaultData, time: float) -> dict[str, object]:
    return {"time": time, "date": data.calendar.date_at(time) if data.calendar else None}


def _point_or_none(data: FaultData, time: float | None) -> dict[str, object] | None:
    return None if time is None else point(data, time)


def _cases(project: Project) -> dict[str, object] | None:
    if (progress := candidate_of(project).progress) is None:
        return None
    defects = candidate_of(project).defects_in_cases_left
    return {
        "run": progress.cases.done,
        "total": progress.total,
        "pass_rate": progress.pass_rate,
        "first_run": progress.cases.is_first_run,
        "failed": progress.cases.failed,
        "finish": _point_or_none(project.data, progress.finish),
        "defects_in_the_rest": defects and quantiles(defects.quantiles(LEVELS)),
    }


def verdict(project: Project) -> dict[str, object]:
    """Raises `InputError` for impossible costs. Limits that conflict leave the verdict on costs null."""
    assessment = on_basis(project)
    candidate = assessment.candidate
    decided = assessment.on_costs
    terms = decided.terms if decided else terms_of(project)
    costs = terms.costs if decided else costs_for(candidate, terms.costs)
    today = candidate.data.end
    if_today = decided.field_faults(today) if decided else field_faults(candidate.field, costs, today)
    return {
        "status": assessment.status,
        "ready": assessment.ready,
        "conditions": conditions(candidate.reading, assessment.conditions or assessment.verdict_conditions),
        "cases": _cases(project),
        "verdict": assessment.verdict.state if assessment.verdict else None,
        "reason": assessment.verdict.reason if assessment.verdict else cost_problem(project, assessment),
        "basis": terms.model.model.name if terms.model else "ensemble",
        "costs": {field.name: getattr(costs, field.name) for field in fields(costs) if field.repr},
        "default_costs": terms.default_costs,
        "release": _plan(decided) if decided else None,
        **_prices(assessment.pricing),
        "field_defects_if_shipped_today": quantiles(if_today.quantiles(LEVELS)),
        "open_defects": _open(project, decided.release_time if decided else None),
        "exit_criteria": exit_criteria(assessment),
        "cautions": [
            *outlook.cautions(project, decided),
            *questions(project),
            *case_progress.cautions(project),
            *candidate.lineage.cautions,
        ],
    }


def conditions(reading: Reading, guesses: Sequence[Guess]) -> list[dict[str, object]]:
    return [
        {
            "guess": meanings.with_rows(reading, guess),
            "if_right": meanings.flags(guess.confirmation),
            "if_wrong": meanings.flags(guess.correction) or None,
        }
        for guess in guesses
    ]


def _plan(decided: CostDecision) -> dict[str, object] | None:
    if (plan := decided.plan) is None:
        return None
    return point(decided.data, plan.time) | {
        "cost": plan.cost,
        "limit": plan.limit,
        "far_beyond_history": is_far(decided.data, plan.time),
        "mean_field_defects": plan.field_faults,
        "range": [point(decided.data, time) for time in decided.range],
        "field_defects": quantiles(decided.field_faults(plan.time).quantiles(LEVELS)),
        "chance_today_is_too_early": decided.best_times.chance_testing_pays,
    }


def _prices(pricing: Pricing | None) -> dict[str, object]:
    if pricing is None:
        return {"prices": [], "provisional": None, "release_meeting_criteria": None}
    data = pricing.data

    def priced(time: float) -> dict[str, object]:
        price = pricing.at(time)
        bill = dict(zip(LEVELS.tolist(), price.warranty_cost.tolist(), strict=True))
        return point(data, time) | {"cost": price.cost, "warranty_cost": bill}

    provisional = None
    if estimate := pricing.provisional:
        provisional = priced(estimate.time)
        provisional["range"] = [point(data, time) for time in estimate.range]
        provisional["look_again"] = point(data, estimate.look_again)
    meeting = pricing.time_meeting_criteria
    return {
        "prices": [priced(price.time) for price in pricing.prices],
        "provisional": provisional,
        "release_meeting_criteria": None if meeting is None else priced(meeting),
    }


def exit_criteria(assessment: Assessment) -> dict[str, object] | None:
    """Under a what-if, the chances and dates are the what-if's, but `met` is always for the real pace."""
    data = assessment.candidate.data
    if assessment.checklist is None:
        return None
    shown = assessment.what_if or assessment
    teams = assessment.teams
    levers = assessment.levers
    holds = [hold for hold in assessment.holds if hold.name is not Cause.GUESS]  # those are the `conditions`
    return {
        "met": assessment.ready,
        "criteria": [*(check_entry(assessment.checklist, check) for check in shown.checks), *map(hold_entry, holds)],
        "confidence": assessment.checklist.confidence,
        "chance_on_release_date": shown.chance,
        "likely_from": _point_or_none(data, shown.likely_time),
        "provisional_from": _point_or_none(data, shown.provisional_time),
        "what_if": assessment.what_if and {"fix_pace": teams.fixers.factor, "test_pace": teams.testers.factor},
        "fix_pace_needed": levers and levers.fix_pace,
        "test_pace_needed": levers and levers.test_pace,
        "limits_needed": levers.limits if levers and levers.limits else None,
        "accept_needed": [defect.key for defect in levers.accept] if levers and levers.accept else None,
    }


def check_entry(checklist: Checklist, check: Check) -> dict[str, Any]:
    title = criteria.title(checklist, check)
    reason = msg("{criterion} ({stands})", criterion=title, stands=criteria.stands(checklist, check))
    return {
        "criterion": check.name,
        "limit": check.limit if CRITERIA[check.name].bounds else None,
        "passed": check.met,
        "reason": reason,
        "chance_on_release_date": check.chance,
    }


def hold_entry(hold: Hold) -> dict[str, Any]:
    return {"criterion": hold.name, "limit": None, "passed": False, "reason": hold.explanation}


def _open(project: Project, release: float | None) -> dict[str, object] | None:
    still_open = candidate_of(project).open_defects
    if (backlog := candidate_of(project).backlog) is None:
        return None

    def later(time: float | None) -> dict[str, object] | None:
        if time is None or time < project.data.end:
            return None
        severe = quantiles(backlog.quantiles(time, LEVELS, severe=True)) if still_open.knows_blockers else None
        return {"all": quantiles(backlog.quantiles(time, LEVELS)), "severe": severe}

    severe_defects = None
    if still_open.knows_blockers:
        severe_defects = [
            {"id": defect.key, "title": defect.title, "severity": defect.severity, "accepted": defect.accepted}
            for defect in still_open.severe
        ]
    return {
        "today": still_open.count,
        "severe": severe_defects,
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
