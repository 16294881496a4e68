"""Can we ship? The assessment in the words that the Overview, the report and the commands open with."""

from dataclasses import dataclass

from srgm_app.project import Project
from srgm_app.results import history
from srgm_app.results.assessment import assessment_of, cost_problem
from srgm_app.results.data import meanings
from srgm_app.results.overview import criteria, open_defects, record, shortfall
from srgm_app.results.release import cost_verdict, prices
from srgm_app.text import estimate, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist, searched_for

Wording = tuple[Message, list[Message]]


@dataclass(frozen=True)
class OverviewAnswer:
    assessment: Assessment
    title: Message
    sentences: list[Message]

    @property
    def state(self) -> str:
        """The assessment's state, or "shipped", "ready_if" or "compared"."""
        if self.assessment.candidate.lineage.shipped:
            return "shipped"
        if self.assessment.basis is None and self.assessment.comparison:
            return "compared"
        return "ready_if" if self.assessment.conditions else self.assessment.state

    @property
    def look(self) -> str:
        """The state for the banner's colour. Only criteria or costs can say "not ready"."""
        if self.state not in ("keep_testing", "not_converging"):
            return self.state
        if self.assessment.basis or self.assessment.blockers:
            return "not_ready"
        return "plain" if self.state == "keep_testing" else self.state


def overview_answer(project: Project, assessment: Assessment | None = None) -> OverviewAnswer:
    assessment = assessment or assessment_of(project)
    title, sentences = _worded(assessment, cost_problem(project, assessment))
    return OverviewAnswer(assessment, title, [*sentences, *open_defects.left_by_earlier(assessment.candidate.lineage)])


def _worded(assessment: Assessment, cost_problem: Message | None) -> Wording:
    lineage = assessment.candidate.lineage
    if lineage.shipped:
        return history.shipped_title(lineage), history.shipped_sentences(lineage)
    if conditions := assessment.conditions:
        return meanings.ready_if(conditions), meanings.condition_sentences(assessment.candidate.reading, conditions)
    if assessment.checklist:
        title, sentences = _by_criteria(assessment, assessment.checklist)
        if cost_problem and any(check.name == "paid_off" for check in assessment.checks):
            sentences.append(cost_problem)
        return title, sentences
    if assessment.basis is None:
        return _without_a_basis(assessment, cost_problem)
    sentences = cost_verdict.explanation(assessment)
    if assessment.best_time is not None and not assessment.ready:
        sentences += cost_verdict.span_note(assessment.pricing)
    if assessment.pricing:
        sentences += prices.provisional_sentences(assessment.pricing)
    if assessment.comparison:
        sentences.append(msg("{phrase}.", phrase=record.comparison(assessment.comparison)[0]))
    return cost_verdict.title(assessment), sentences


def _without_a_basis(assessment: Assessment, cost_problem: Message | None) -> Wording:
    """The user has set no criteria, and has given no costs that can be used. This never says "ready"."""
    problems = [cost_problem] if cost_problem else []
    if assessment.comparison:
        title, sentences = record.comparison(assessment.comparison)
        return title, [*sentences, *problems]
    ask = msg("To learn whether you can ship, set exit criteria: say how many new defects you can live with.")
    decided = assessment.on_costs
    if decided is None:
        return msg("No date"), [*problems, ask]
    if decided.payoff.state == "too_little_data":
        return cost_verdict.title(assessment), [decided.payoff.reason]
    if decided.plan is None:
        return cost_verdict.title(assessment), [decided.payoff.reason, ask]
    if assessment.blockers:
        slowing = msg("New defects are being found more and more slowly.")
        return open_defects.blocked_title(assessment.blockers), [slowing, assessment.holds[0].remedy, ask]
    return msg("Defects are slowing down"), [ask]


def _by_criteria(assessment: Assessment, checklist: Checklist) -> Wording:
    if assessment.ready:
        still_open = assessment.candidate.open_defects
        met = msg_n("The exit criterion is met today.", "All {n} exit criteria are met today.", len(checklist.checks))
        sentences = [met, *open_defects.unchecked(still_open), *shortfall.of_a_later_date(checklist)]
        return open_defects.ready_title(still_open), sentences
    holds = [sentence for hold in assessment.holds for sentence in (hold.reason, hold.remedy)]
    if checklist.obstacles:
        return msg("Not ready: the data cannot show it yet"), holds
    required = criteria.still_required(checklist)
    if checklist.first_likely_time != checklist.situation.today:
        return _not_ready_title(assessment, checklist), [*shortfall.sentences(checklist), *required]
    if required:
        return _not_ready_for(checklist.without_forecast[0].name), [*required, *holds]
    return msg("Not ready: the slowdown has yet to show"), holds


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
        holding = checklist.unlikely_by(likely - 1 if likely else data.end + searched_for(data))
    if "cases_run" in holding:
        return _held_by_cases(assessment)
    if planned is not None and is_ahead and checklist.chance is not None and not holding:
        chance = criteria.chance_text(checklist.chance, checklist.situation.confidence)
        when = moment(data, planned)
        return msg("Not ready yet: {chance} chance of staying within the limits on {when}", chance=chance, when=when)
    if likely is not None:
        return msg(
            "Not ready yet: the criteria should be met around {when}", when=criteria.likely_text(checklist, likely)
        )
    return _not_ready_for(checklist.weakest_on(candidate.decision_time))


def _not_ready_for(name: str) -> Message:
    return msg("Not ready: {fault}", fault=criteria.WORDINGS[name].fault)


def _held_by_cases(assessment: Assessment) -> Message:
    progress = assessment.candidate.progress
    assert progress
    percent = next(check.limit for check in assessment.checks if check.name == "cases_run")
    if (time := progress.time_of(percent / 100)) is None:
        return msg("Not ready: test cases are left, and none was run lately")
    return msg("Not ready yet: at the usual pace, the test cases take until {when}", when=estimate(progress.data, time))
