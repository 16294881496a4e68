"""The status in the words that the Overview, the report and the commands open with."""

from srgm_app.project import Project
from srgm_app.results import history
from srgm_app.results.assessment import cost_problem
from srgm_app.results.data import meanings
from srgm_app.results.overview import criteria, open_defects, record
from srgm_app.results.release import prices
from srgm_app.text import estimate, moment
from srgm_core.forecasting.clocks import slowdown
from srgm_core.forecasting.trend import trend_caution
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.holds import Cause

Wording = tuple[Message, list[Message]]


def headline(project: Project, assessment: Assessment) -> Wording:
    """The status as a title, and the sentences under it."""
    lineage = assessment.candidate.lineage
    match assessment.status:
        case "shipped":
            title, sentences = history.shipped_title(lineage), history.shipped_sentences(lineage)
        case "ready":
            title, sentences = _ready(assessment)
        case "unknown":
            title, sentences = _unknown(assessment)
        case _for_the_date:
            title, sentences = _for_the_planned_date(assessment)
    uses_costs = "paid_off" in assessment.criteria.limits or assessment.checklist is None
    if uses_costs and (problem := cost_problem(project, assessment)):
        sentences.append(problem)
    stalled = slowdown(assessment.candidate.data)
    if stalled and stalled == trend_caution(assessment.candidate.data) and stalled not in sentences:
        sentences.append(stalled)
    return title, [*sentences, *lineage.cautions]


def _ready(assessment: Assessment) -> Wording:
    still_open = assessment.candidate.open_defects
    title = msg("Ready to release")
    if count := len(still_open.severe):
        title = msg_n("Ready, with {n} severe defect open", "Ready, with {n} severe defects open", count)
    if assessment.checklist:
        why = msg_n("The exit criterion is met today.", "All {n} exit criteria are met today.", len(assessment.checks))
    else:
        why = msg("More testing would cost more than the defects it would catch.")
    return title, [
        why,
        *open_defects.unchecked(still_open),
        *open_defects.left_by_earlier(assessment.candidate.lineage),
    ]


def _for_the_planned_date(assessment: Assessment) -> Wording:
    candidate = assessment.candidate
    planned = candidate.decision_time
    when = moment(candidate.data, planned)
    title = {
        "on_track": msg("On track for {when}", when=when),
        "at_risk": msg("At risk for {when}", when=when),
        "off_track": msg("Off track for {when}", when=when),
    }[assessment.status]
    checklist = assessment.checklist
    if checklist:
        sentences = _in_the_way(checklist, planned)
    else:
        sentences = [msg("{phrase}.", phrase=prices.answer(assessment)[0])]
    if checklist and checklist.chance is not None and _chance_decides(assessment, checklist, checklist.chance):
        confidence = checklist.confidence
        title = msg("{title}: {chance}", title=title, chance=criteria.chance_text(checklist.chance, confidence))
        meaning = msg(
            "That is the chance of staying within the limits, and you ask for {share}%.", share=100 * confidence
        )
        sentences.insert(0, meaning)
    if assessment.ready:
        return title, [msg("It could also ship today."), *sentences]
    holds = assessment.holds_on_the_day
    if candidate.lineage.is_due_within(weeks=1):
        if assessment.conditions:
            sentences.append(msg("{phrase}.", phrase=meanings.ready_if(assessment.conditions)))
        holds = holds or [hold for hold in assessment.holds if hold.name is not Cause.GUESS]
    return title, [*sentences, *(hold.explanation for hold in holds[:1])]


def _chance_decides(assessment: Assessment, checklist: Checklist, chance: float) -> bool:
    """Where a hold or another criterion sets the status, the chance on the counts would only mislead."""
    is_ruled_out = checklist.unlikely_by(assessment.candidate.decision_time)
    return assessment.status == "on_track" or (chance < checklist.confidence and not is_ruled_out)


def _in_the_way(checklist: Checklist, time: float) -> list[Message]:
    blame = []
    if missed := checklist.missed_on(time):
        faults = [criteria.WORDINGS[name].fault for name in missed]
        by_then = msg("The risk by then: {faults}.", faults=faults)
        blame = [by_then if time > checklist.today else msg("In the way: {faults}.", faults=faults)]
    elif not checklist.is_likely_on(time):
        blame = [msg("Each limit alone is likely to be kept, but not all of them together.")]
    return [*blame, *criteria.still_required(checklist)]


def _unknown(assessment: Assessment) -> Wording:
    """It names the one thing that is missing."""
    checklist = assessment.checklist
    if assessment.conditions:
        return meanings.ready_if(assessment.conditions), []
    if checklist is None:
        return _without_criteria(assessment)
    if checklist.obstacles:
        first = checklist.obstacles[0]
        missing = msg("too few earlier releases") if first.name is Cause.RECORD else msg("the data cannot show it yet")
        return msg("Unknown: {missing}", missing=missing), [first.explanation]
    if any(check.value is None for check in checklist.checks):
        return msg("Unknown: the files cannot show a criterion"), criteria.still_required(checklist)
    today = checklist.today
    sentences = [*_in_the_way(checklist, today), *(hold.explanation for hold in assessment.holds[:1])]
    time = assessment.likely_time or assessment.provisional_time
    if time is None or time == today:
        return msg("Not ready today, and no release date is set"), sentences
    when = criteria.likely_text(checklist, time)
    if assessment.likely_time is None:
        return msg("No release date is set: likely around {when}, if defects slow down", when=when), sentences
    return msg("No release date is set: likely to be ready around {when}", when=when), sentences


def _without_criteria(assessment: Assessment) -> Wording:
    verdict = assessment.verdict
    holds = [hold.explanation for hold in assessment.holds]
    if assessment.basis == "costs" and verdict:
        if verdict.plan is None or assessment.candidate.planned_time is not None:
            return msg("Unknown: the data cannot show it yet"), [verdict.reason]
        if verdict.held:
            return msg("Not ready today"), holds
        when = estimate(assessment.candidate.data, verdict.plan.time)
        return msg("No release date is set: keep testing until about {when}", when=when), [verdict.reason, *holds]
    sentences = []
    if assessment.comparison:
        sentences = [record.comparison(assessment.comparison)]
    elif verdict and verdict.plan is None:
        sentences = [verdict.reason]
    elif verdict:
        sentences = [trend_caution(assessment.candidate.data) or msg("Defects are slowing down.")]
    return msg("Unknown: no exit criteria are set"), [*sentences, *holds]
