"""`srgm gate`: pass or fail, for a pipeline."""

from typing import Any

from srgm_app.cli.flag_values import needs
from srgm_app.cli.inputs import open_project
from srgm_app.cli.json_parts import about, check_entry, conditions, exit_criteria, hold_entry, questions
from srgm_app.cli.output import emit, say
from srgm_app.project import Project
from srgm_app.results.assessment import cost_decision, on_basis
from srgm_app.results.data import account, meanings
from srgm_app.results.overview import open_defects, outlook
from srgm_app.results.overview.answer import headline
from srgm_app.results.progress import case_progress
from srgm_app.results.release import prices
from srgm_app.text import duration, percent
from srgm_core.checks import fraction, positive
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Check
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.gate import AT_MOST, VERDICT, AtMost, Gate
from srgm_core.planning.readiness.holds import Cause, Hold
from srgm_core.planning.release.verdict import screen

_HIGHEST_LIMIT = 10**15  # a higher one is no limit, and would overflow


def gate(
    as_json: bool, at_most: int | None, within: float | None, chance: float | None, ready: bool, **flags: Any
) -> bool:
    unstated = InputError(msg("State a criterion: --ready, --at-most with --within, or an exit criterion."))
    if (at_most is None) != (within is None):
        raise unstated
    if chance is not None and at_most is None:
        raise needs("--chance", "--at-most")
    project = open_project(flags)
    needed = fraction(0.9 if chance is None else chance, msg("chance"))
    has_criteria = project.settings.criteria.are_set
    if at_most is None and not (ready or has_criteria):
        raise unstated
    on_costs = ready or "paid_off" in project.settings.criteria.ticked
    if flags["pinned"] and not on_costs:
        raise needs("--model", "--ready")

    limit = None
    if at_most is not None and within is not None:
        limit = AtMost(min(at_most, _HIGHEST_LIMIT), positive(within, msg("period")), needed)
    assessment = on_basis(project)
    decided = cost_decision(project) if ready else None
    outcome = assessment.gate(limit, on_verdict=ready)
    results = [_entry(assessment, outcome, finding, limit) for finding in outcome.findings]

    cautions = _cautions(project, assessment, decided)
    if flags["reliability"] and not on_costs:  # 0.1.0 accepts this, so it is no error
        cautions.append(needs("--reliability", "--ready").message)
    if as_json:
        stated = {
            "status": assessment.status,
            "passed": outcome.passed,
            "criteria": results,
            "exit_criteria": exit_criteria(assessment),
        }
        guesses = conditions(project.reading, outcome.conditions)
        progress = assessment.candidate.progress
        failed = progress.cases.failed if progress else ()
        emit(about(project) | stated | {"cautions": cautions, "conditions": guesses, "failed_tests": failed})
    else:
        say(
            [msg("PASS") if outcome.passed else msg("FAIL"), *map(_line, results)],
            *meanings.settling(project.reading, outcome.conditions),
            *(open_defects.tables(assessment.candidate.open_defects) if ready or has_criteria else ()),
            case_progress.failed_table(assessment.candidate.progress) or [],
            account.summary(project.reading),
            cautions,
            account.notes(project.reading),
        )
    return outcome.passed


def _entry(assessment: Assessment, outcome: Gate, finding: Check | Hold, limit: AtMost | None) -> dict[str, Any]:
    """One of the gate's findings, as its JSON has it."""
    if isinstance(finding, Hold) and finding.name is Cause.GUESS:
        return hold_entry(finding) | {"reason": meanings.ready_if(outcome.conditions)}
    if isinstance(finding, Hold):
        return hold_entry(finding)
    if finding.name == VERDICT and assessment.verdict:
        return {"criterion": VERDICT, "passed": finding.met, "reason": assessment.verdict.reason}
    if finding.name == AT_MOST and limit and finding.value is not None:
        reason = _at_most_reason(assessment.candidate.data, limit, finding.value)
        return {"criterion": AT_MOST, "passed": finding.met, "reason": reason, "chance": finding.value}
    assert assessment.checklist
    return check_entry(assessment.checklist, finding)


def _at_most_reason(data: FaultData, limit: AtMost, chance: float) -> Message:
    return msg_n(
        "The chance of at most {n} new defect in the next {length} is {chance}, and {needed}% is required.",
        "The chance of at most {n} new defects in the next {length} is {chance}, and {needed}% is required.",
        limit.count,
        length=duration(data, limit.within),
        chance=percent(chance) if abs(chance - limit.chance) > 0.01 else f"{chance:.2%}",
        needed=f"{100 * limit.chance:g}",
    )


def _cautions(project: Project, assessment: Assessment, decided: CostDecision | None) -> list[Message]:
    data = assessment.candidate.data
    cautions = []
    if assessment.checklist or assessment.status == "shipped":  # a date that has slipped by makes it a field forecast
        title, sentences = headline(project, assessment)
        cautions += [title, *sentences]
    if decided and decided.payoff.paid_off:
        cautions += open_defects.unchecked(assessment.candidate.open_defects)
    if decided:
        cautions += [*prices.basis_sentences(decided), *outlook.cautions(project, decided)]
    elif (early := screen(data)) and early.state == "not_converging":
        cautions += outlook.weak_ground(data)
    cautions += [*outlook.overview_cautions(project, assessment), *questions(project)]
    return [caution for place, caution in enumerate(cautions) if caution not in cautions[:place]]


def _line(result: dict[str, Any]) -> Message:
    return (
        msg("Met: {reason}", reason=result["reason"])
        if result["passed"]
        else msg("Not met: {reason}", reason=result["reason"])
    )
