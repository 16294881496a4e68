"""Can we ship? The assessment in the words that the Overview, the report and the commands open with."""

from dataclasses import dataclass

from srgm_app.project import Project
from srgm_app.results import criteria, history, open_defects, release
from srgm_app.results.assessment import assessment_of, cost_problem
from srgm_app.text import estimate, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.checklist import SEARCHED, Checklist
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.criteria import CRITERIA, CountCriterion
from srgm_core.planning.readiness import Assessment

Wording = tuple[Message, list[Message]]


@dataclass(frozen=True)
class Lead:
    assessment: Assessment
    title: Message
    sentences: list[Message]

    @property
    def state(self) -> str:
        """The assessment's state, or "shipped"."""
        return "shipped" if self.assessment.candidate.lineage.shipped else self.assessment.state

    @property
    def one_model(self) -> CostDecision | None:
        """The decision, where the answer rests on a pinned model. The figures beside it are then that model's."""
        decided = self.assessment.on_costs
        return decided if decided and decided.terms.model and self.assessment.best_time is not None else None


def lead(project: Project) -> Lead:
    assessment = assessment_of(project)
    return Lead(assessment, *_worded(assessment, cost_problem(project)))


def _worded(assessment: Assessment, cost_problem: Message | None) -> Wording:
    lineage = assessment.candidate.lineage
    decided = assessment.on_costs
    if lineage.shipped:
        return history.shipped_title(lineage), history.shipped_sentences(lineage)
    if assessment.checklist:
        title, sentences = _by_criteria(assessment, assessment.checklist)
        if cost_problem and any(check.name == "paid_off" for check in assessment.checks):
            sentences.append(cost_problem)
        return title, sentences
    if decided is None:
        return msg("No date"), [cost_problem] if cost_problem else []
    if decided.verdict.plan and assessment.basis is None:
        return _on_default_costs(decided)
    return release.title(decided), release.explanation(decided)


def _on_default_costs(decided: CostDecision) -> Wording:
    if decided.blockers:
        return open_defects.blocked_title(decided.blockers), [msg("New defects are being found more and more slowly.")]
    ask = msg("Whether that is enough to ship depends on your exit criteria, or on your costs.")
    return msg("Defects are slowing down"), [ask]


def _by_criteria(assessment: Assessment, checklist: Checklist) -> Wording:
    candidate = assessment.candidate
    data, checks = candidate.data, checklist.checks
    if assessment.ready:
        met = msg_n("The exit criterion is met today.", "All {n} exit criteria are met today.", len(checks))
        return msg("Ready to release"), [met, *open_defects.unchecked(candidate.open_defects)]
    tally = msg("Criteria met today: {met} of {count}.", met=sum(check.met for check in checks), count=len(checks))
    if checklist.obstacle:
        return msg("Not ready: the data cannot show it yet"), [checklist.obstacle, tally]
    first, planned = checklist.likely_time, candidate.planned_time or 0
    by_cases = _held_by_cases(assessment, planned if planned > data.end else first or data.end)
    if first is None:
        unmet = next(criteria.title(checklist.situation, check) for check in checks if not check.met)
        return by_cases or msg("Not ready yet"), [msg("Still to be met: {criterion}.", criterion=unmet), tally]
    sentences = [_reaches(assessment, checklist), *release.far_note(data, first), tally]
    if any(not check.met for check in checks if not issubclass(CRITERIA[check.name], CountCriterion)):
        sentences.append(msg("The chance is for the criteria on counts; the others must be met too."))
    if by_cases:
        title = by_cases
    elif checklist.chance is not None and planned > data.end:
        chance = criteria.chance_text(checklist.chance, checklist.situation.confidence)
        title = msg(
            "Not ready yet: {chance} chance of meeting the criteria on {when}",
            chance=chance,
            when=moment(data, planned),
        )
    elif assessment.likely_time is not None:
        title = msg("Not ready yet: the criteria should be met by {when}", when=estimate(data, first))
    else:
        title = msg("Not ready, and no date is in sight")
    return title, sentences


def _held_by_cases(assessment: Assessment, until: float) -> Message | None:
    """A headline where the cases will not be run by the time that it would otherwise name."""
    progress = assessment.candidate.progress
    check = next((check for check in assessment.checks if check.name == "cases_run" and not check.met), None)
    if progress is None or check is None:
        return None
    if (time := progress.time_of(check.limit / 100)) is None:
        return msg("Not ready: test cases are left, and none was run lately")
    late = msg(
        "Not ready yet: at the recent pace, the test cases take until {when}", when=estimate(progress.data, time)
    )
    return late if time > until else None


def _reaches(assessment: Assessment, checklist: Checklist) -> Message:
    data, share = assessment.candidate.data, 100 * checklist.situation.confidence
    if assessment.likely_time is not None:
        return msg("The chance reaches {share}% on {when}.", share=share, when=estimate(data, assessment.likely_time))
    return msg(
        "The chance stays under {share}% up to {when}.", share=share, when=estimate(data, (1 + SEARCHED) * data.end)
    )
