"""`srgm gate`: pass or fail, for a pipeline."""

from typing import Any

from srgm_app.cli.inputs import needs, open_project
from srgm_app.cli.json_parts import about, checks, exit_criteria
from srgm_app.cli.output import emit, say
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.results import account, cases, history, open_defects, outlook, release
from srgm_app.results.assessment import cost_decision
from srgm_app.results.lead import Lead, lead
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
    project, needed = open_project(flags), fraction(0.9 if chance is None else chance, msg("chance"))
    ticked, data, early = project.settings.criteria.ticked, project.data, screen(project.data)
    if at_most is None and not (ready or ticked):
        raise unstated
    on_costs = ready or "paid_off" in ticked
    if flags["pinned"] and not on_costs:
        raise needs("--model", "--ready")
    answer = lead(project) if ticked else None
    results: list[dict[str, Any]] = (
        checks(answer.assessment.checklist) if answer and answer.assessment.checklist else []
    )
    if early and early.state == "too_little_data" and not answer:
        results.append({"criterion": "enough_data", "passed": False, "reason": early.reason})
    if at_most is not None and within is not None:
        made, until = candidate_of(project).forecast, data.end + positive(within, msg("period"))
        # Like the verdict, a gate never opens only because testing is expected to wind down.
        found = min(
            float(basis.chance_of_at_most(min(at_most, 10**15), until)) for basis in (made, made.without_assumed_fall)
        )
        reason = msg(
            "The chance of at most {count} new defects in the next {length} is {chance}, and {needed}% is required.",
            count=at_most,
            length=duration(data, within),
            chance=percent(found) if abs(found - needed) > 0.01 else f"{found:.2%}",
            needed=f"{100 * needed:g}",
        )
        results.append({"criterion": "at_most", "passed": found >= needed, "reason": reason, "chance": found})
    decided = cost_decision(project) if ready else None
    if decided:
        results.append(
            {"criterion": "ready", "passed": decided.verdict.state == "ready", "reason": release.title(decided)}
        )
    cautions = _cautions(project, answer, decided)
    if flags["reliability"] and not on_costs:  # 0.1.0 accepts this, so it is no error
        cautions.append(needs("--reliability", "--ready").message)
    passed = all(criterion["passed"] for criterion in results)
    if as_json:
        emit(
            about(project)
            | {
                "passed": passed,
                "criteria": results,
                "exit_criteria": answer and exit_criteria(project, answer),
                "cautions": cautions,
            }
        )
    else:
        say(
            [msg("PASS") if passed else msg("FAIL"), *map(_line, results)],
            *(open_defects.tables(candidate_of(project).open_defects) if ready or ticked else ()),
            account.summary(project.reading),
            cautions,
            account.notes(project.reading),
        )
    return passed


def _cautions(project: Project, answer: Lead | None, decided: CostDecision | None) -> list[Message]:
    lineage, early, said = releases_of(project), screen(project.data), []
    if lineage.shipped:  # a planned date that has slipped by turns the forecast into one for the field
        said += [history.shipped_title(lineage), *history.shipped_sentences(lineage)]
    said += answer.sentences if answer else ()
    if decided:
        said += [*release.explanation(decided), *outlook.cautions(project, decided), *cases.cautions(project)]
    else:
        said += outlook.lead_cautions(project, answer) if answer else outlook.cautions(project, None)
        said += outlook.weak_ground(project.data) if early and early.state == "not_converging" else ()
    return [caution for place, caution in enumerate(said) if caution not in said[:place]]


def _line(result: dict[str, Any]) -> Message:
    return (
        msg("Met: {reason}", reason=result["reason"])
        if result["passed"]
        else msg("Not met: {reason}", reason=result["reason"])
    )
