"""Can we ship? The assessment in the words that the Overview, the report and the commands open with."""

from dataclasses import dataclass

from srgm_app.project import Project
from srgm_app.results import criteria, history, meanings, open_defects, prices, release
from srgm_app.results.assessment import assessment_of, cost_problem
from srgm_app.text import estimate, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.checklist import Checklist, searched_until
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.readiness import Assessment

Wording = tuple[Message, list[Message]]


@dataclass(frozen=True)
class OverviewAnswer:
    assessment: Assessment
    title: Message
    sentences: list[Message]

    @property
    def state(self) -> str:
        """The assessment's state, or "shipped", or "ready_if"."""
        if self.assessment.candidate.lineage.shipped:
            return "shipped"
        return "ready_if" if self.assessment.conditions else self.assessment.state

    @property
    def one_model(self) -> CostDecision | None:
        """The decision, where the answer rests on a pinned model. The figures beside it are then that model's."""
        decided = self.assessment.on_costs
        return decided if decided and decided.terms.model and self.assessment.best_time is not None else None


def overview_answer(project: Project) -> OverviewAnswer:
    assessment = assessment_of(project)
    return OverviewAnswer(assessment, *_worded(assessment, cost_problem(project)))


def _worded(assessment: Assessment, cost_problem: Message | None) -> Wording:
    lineage = assessment.candidate.lineage
    decided = assessment.on_costs
    if lineage.shipped:
        return history.shipped_title(lineage), history.shipped_sentences(lineage)
    if conditions := assessment.conditions:
        return meanings.ready_if(conditions), meanings.condition_sentences(assessment.candidate.reading, conditions)
    if assessment.checklist:
        title, sentences = _by_criteria(assessment, assessment.checklist)
        if cost_problem and any(check.name == "paid_off" for check in assessment.checks):
            sentences.append(cost_problem)
        return title, sentences
    if decided is None:
        return msg("No date"), [cost_problem] if cost_problem else []
    if decided.plan and assessment.basis is None:
        return _on_default_costs(assessment)
    sentences = release.explanation(assessment)
    if assessment.basis == "costs" and assessment.pricing:
        sentences += prices.provisional_sentences(assessment.pricing)
    return release.title(assessment), sentences


def _on_default_costs(assessment: Assessment) -> Wording:
    if assessment.blockers:
        return open_defects.blocked_title(assessment.blockers), [
            msg("New defects are being found more and more slowly.")
        ]
    ask = msg("Whether that is enough to ship depends on your exit criteria, or on your costs.")
    return msg("Defects are slowing down"), [ask]


def _by_criteria(assessment: Assessment, checklist: Checklist) -> Wording:
    checks = checklist.checks
    if assessment.ready:
        met = msg_n("The exit criterion is met today.", "All {n} exit criteria are met today.", len(checks))
        return msg("Ready to release"), [met, *open_defects.unchecked(assessment.candidate.open_defects)]
    tally = msg("Criteria met today: {met} of {count}.", met=sum(check.met for check in checks), count=len(checks))
    if checklist.obstacle:
        return msg("Not ready: the data cannot show it yet"), [
            checklist.obstacle.reason,
            checklist.obstacle.remedy,
            tally,
        ]
    unforeseen = [criteria.title(checklist.situation, check) for check in checklist.without_forecast]
    if checklist.likely_time is None:
        return msg("Not ready yet"), [msg("Still to be met: {criterion}.", criterion=unforeseen[0]), tally]
    sentences = [*_dates(assessment, checklist), tally]
    if unforeseen:
        sentences.append(
            msg("This criterion must be met too, and cannot be forecast: {criterion}.", criterion=unforeseen[0])
        )
    return _not_ready_title(assessment, checklist), sentences


def _not_ready_title(assessment: Assessment, checklist: Checklist) -> Message:
    """The chance on the planned date, unless something else will hold the release then."""
    candidate = assessment.candidate
    data = candidate.data
    likely = assessment.likely_time
    planned = candidate.planned_time
    is_ahead = planned is not None and planned > data.end
    if planned is not None and is_ahead:
        holding = checklist.unlikely_by(planned)
    else:  # those that are the last to be met
        holding = checklist.unlikely_by(likely - 1 if likely else searched_until(data))
    if "cases_run" in holding:
        return _held_by_cases(assessment)
    if planned is not None and is_ahead and checklist.chance is not None and not holding:
        chance = criteria.chance_text(checklist.chance, checklist.situation.confidence)
        when = moment(data, planned)
        return msg("Not ready yet: {chance} chance of meeting the criteria on {when}", chance=chance, when=when)
    if likely is not None:
        return msg("Not ready yet: the criteria should be met by {when}", when=estimate(data, likely))
    return msg("Not ready, and no date is in sight")


def _held_by_cases(assessment: Assessment) -> Message:
    progress = assessment.candidate.progress
    assert progress
    percent = next(check.limit for check in assessment.checks if check.name == "cases_run")
    if (time := progress.time_of(percent / 100)) is None:
        return msg("Not ready: test cases are left, and none was run lately")
    return msg(
        "Not ready yet: at the recent pace, the test cases take until {when}", when=estimate(progress.data, time)
    )


def _dates(assessment: Assessment, checklist: Checklist) -> list[Message]:
    """From when the criteria are likely to be met."""
    data = assessment.candidate.data
    share = 100 * checklist.situation.confidence
    only_counts = not checklist.unlikely_by(data.end)
    if (likely := assessment.likely_time) is not None:
        when = estimate(data, likely)
        if only_counts:
            sentence = msg("The chance reaches {share}% on {when}.", share=share, when=when)
        else:
            sentence = msg("The criteria are likely to be met from {when}.", when=when)
        return [sentence, *release.far_note(data, likely)]
    last = estimate(data, searched_until(data))
    if only_counts:
        sentences = [msg("The chance stays under {share}% up to {when}.", share=share, when=last)]
    else:
        sentences = [msg("The criteria are unlikely to be met by {when}.", when=last)]
    if (provisional := assessment.provisional_time) == data.end:
        sentences.append(
            msg("Provisional: if the rate falls as on other projects, the criteria hold for a release today.")
        )
    elif provisional is not None:
        when = estimate(data, provisional)
        sentences.append(msg("Provisional: {when}, if the rate falls as on other projects.", when=when))
    return sentences
