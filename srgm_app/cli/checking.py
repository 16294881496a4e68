"""`srgm gate`: pass or fail, for a pipeline."""

from typing import Any

from srgm_app.cli.flag_values import needs
from srgm_app.cli.inputs import open_project
from srgm_app.cli.json_parts import about, checks, conditions, exit_criteria
from srgm_app.cli.output import emit, say
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import account, case_progress, history, meanings, open_defects, outlook, release
from srgm_app.results.assessment import assessment_of, cost_decision
from srgm_app.results.overview import OverviewAnswer, overview_answer
from srgm_app.text import duration, percent
from srgm_core.checks import fraction, positive
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.verdict import screen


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
    ticked = project.settings.criteria.ticked
    if at_most is None and not (ready or ticked):
        raise unstated
    on_costs = ready or "paid_off" in ticked
    if flags["pinned"] and not on_costs:
        raise needs("--model", "--ready")

    answer = overview_answer(project) if ticked else None
    decided = cost_decision(project) if ready else None
    checklist = answer.assessment.checklist if answer else None
    results = checks(checklist) if checklist else _enough_data(project)
    if at_most is not None and within is not None:
        results.append(_at_most(project, at_most, within, needed))
    if decided:
        reason = release.title(assessment_of(project))
        results.append({"criterion": "ready", "passed": decided.verdict.state == "ready", "reason": reason})
    guesses = [*(answer.assessment.conditions if answer else ()), *(decided.conditions if decided else ())]
    guesses = list(dict.fromkeys(guesses))
    if guesses:
        results.append({"criterion": "no_guess", "passed": False, "reason": meanings.ready_if(guesses)})
    passed = all(result["passed"] for result in results) and (answer is None or answer.assessment.ready)

    cautions = _cautions(project, answer, decided)
    if flags["reliability"] and not on_costs:  # 0.1.0 accepts this, so it is no error
        cautions.append(needs("--reliability", "--ready").message)
    if as_json:
        stated = exit_criteria(answer.assessment) if answer else None
        outcome = {"passed": passed, "criteria": results, "exit_criteria": stated, "cautions": cautions}
        emit(about(project) | outcome | {"conditions": conditions(project.reading, guesses)})
    else:
        say(
            [msg("PASS") if passed else msg("FAIL"), *map(_line, results)],
            *meanings.settling(project.reading, guesses),
            *(open_defects.tables(candidate_of(project).open_defects) if ready or ticked else ()),
            account.summary(project.reading),
            cautions,
            account.notes(project.reading),
        )
    return passed


def _enough_data(project: Project) -> list[dict[str, Any]]:
    early = screen(project.data)
    if early and early.state == "too_little_data":
        return [{"criterion": "enough_data", "passed": False, "reason": early.reason}]
    return []


def _at_most(project: Project, count: int, within: float, needed: float) -> dict[str, Any]:
    chance = candidate_of(project).chance_of_at_most(min(count, 10**15), positive(within, msg("period")))
    reason = msg(
        "The chance of at most {count} new defects in the next {length} is {chance}, and {needed}% is required.",
        count=count,
        length=duration(project.data, within),
        chance=percent(chance) if abs(chance - needed) > 0.01 else f"{chance:.2%}",
        needed=f"{100 * needed:g}",
    )
    return {"criterion": "at_most", "passed": chance >= needed, "reason": reason, "chance": chance}


def _cautions(project: Project, answer: OverviewAnswer | None, decided: CostDecision | None) -> list[Message]:
    lineage = releases_of(project)
    cautions = []
    if lineage.shipped:  # a planned date that has slipped by turns the forecast into one for the field
        cautions += [history.shipped_title(lineage), *history.shipped_sentences(lineage)]
    if answer:
        cautions += answer.sentences
    if decided:
        cautions += [
            *release.explanation(decided),
            *outlook.cautions(project, decided),
            *case_progress.cautions(project),
        ]
    else:
        cautions += outlook.overview_cautions(project, answer) if answer else outlook.cautions(project, None)
        if (early := screen(project.data)) and early.state == "not_converging":
            cautions += outlook.weak_ground(project.data)
    return [caution for place, caution in enumerate(cautions) if caution not in cautions[:place]]


def _line(result: dict[str, Any]) -> Message:
    return (
        msg("Met: {reason}", reason=result["reason"])
        if result["passed"]
        else msg("Not met: {reason}", reason=result["reason"])
    )
