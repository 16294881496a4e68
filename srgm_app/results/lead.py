"""Can we ship? The answer that the Overview, the report and the gate open with."""

import math
from dataclasses import dataclass

from srgm_app.project import Project
from srgm_app.results import cases, criteria, open_defects, release
from srgm_app.results.criteria import Assessment
from srgm_app.results.release import Decision
from srgm_app.text import estimate, moment
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.criteria import SEARCHED, CountCriteria


@dataclass(frozen=True)
class Lead:
    title: Message
    sentences: list[Message]
    state: str
    """A verdict's state, or "shipped"."""
    decided: Decision | None
    """None where the costs or limits leave no verdict."""
    assessed: Assessment | None

    @property
    def best_time(self) -> float | None:
        """The date of least cost, where it rests on the user's own costs and no criteria replace it."""
        decided = self.decided
        if decided is None or decided.terms.default_costs or decided.verdict.held or self.assessed:
            return None
        return decided.release_time

    @property
    def one_model(self) -> Decision | None:
        """The decision, where the answer rests on a pinned model. The figures beside it are then that model's."""
        return self.decided if self.decided and self.decided.pinned and self.best_time is not None else None

    @property
    def likely_time(self) -> float | None:
        return None if self.assessed is None or self.state == "shipped" else self.assessed.likely_time


def lead(project: Project) -> Lead:
    try:
        decided, problem = release.decision(project), []
    except InputError as error:
        decided, problem = None, [error.message]
    paid_off = decided is not None and (decided.verdict.state == "ready" or decided.verdict.held)
    assessed = criteria.assess(project, paid_off=paid_off)
    if decided and project.lineage.shipped:
        return Lead(decided.answer, release.explanation(decided), "shipped", decided, assessed)
    if assessed:
        problem = problem if "paid_off" in project.settings.criteria.ticked else []
        title, sentences, state = _by_criteria(project, assessed)
        return Lead(title, [*sentences, *problem], state, decided, assessed)
    if decided is None:
        return Lead(msg("No date"), problem, "not_converging", None, None)
    if decided.verdict.plan and decided.terms.default_costs:
        return Lead(*_without_terms(project), "keep_testing", decided, None)
    return Lead(decided.answer, release.explanation(decided), decided.verdict.state, decided, None)


def _without_terms(project: Project) -> tuple[Message, list[Message]]:
    ask = msg("Whether that is enough to ship depends on your exit criteria, or on your costs.")
    if count := criteria.blocking(project):
        return open_defects.blocked_title(count), [msg("New defects are being found more and more slowly.")]
    return msg("Defects are slowing down"), [ask]


def _by_criteria(project: Project, assessed: Assessment) -> tuple[Message, list[Message], str]:
    data, checks, counts = project.data, assessed.checks, assessed.counts
    if assessed.met:
        met = msg_n("The exit criterion is met today.", "All {n} exit criteria are met today.", len(checks))
        return msg("Ready to release"), [met, *open_defects.unchecked(project.standing)], "ready"
    tally = msg("Criteria met today: {met} of {count}.", met=sum(check.met for check in checks), count=len(checks))
    if assessed.obstacle:
        return msg("Not ready: the data cannot show it yet"), [assessed.obstacle, tally], "not_converging"
    first, planned = assessed.likely_time, project.lineage.own.released_at or 0
    by_cases = _held_by_cases(project, assessed, planned if planned > data.end else first or data.end)
    if counts is None or first is None:
        unmet = msg("Still to be met: {criterion}.", criterion=next(check.title for check in checks if not check.met))
        return by_cases or msg("Not ready yet"), [unmet, tally], "keep_testing"
    others = any(not check.met for check in checks if check.name not in criteria.COUNTS)
    sentences = [_reaches(project, counts, first), *release.far_note(data, first), tally]
    sentences += [msg("The chance is for the criteria on counts; the others must be met too.")] * others
    if by_cases:
        title = by_cases
    elif counts.on_planned_date is not None and planned > data.end:
        chance = criteria.chance_text(counts.on_planned_date, counts.confidence)
        title = msg(
            "Not ready yet: {chance} chance of meeting the criteria on {when}",
            chance=chance,
            when=moment(data, planned),
        )
    elif math.isfinite(first):
        title = msg("Not ready yet: the criteria should be met by {when}", when=estimate(data, first))
    else:
        title = msg("Not ready, and no date is in sight")
    return title, sentences, "keep_testing"


def _held_by_cases(project: Project, assessed: Assessment, until: float) -> Message | None:
    """A headline where the cases will not be run by the time that it would otherwise name."""
    progress = cases.progress(project)
    if progress is None or all(check.met for check in assessed.checks if check.name == "cases_run"):
        return None
    if (time := progress.time_of(criteria.limit(project, "cases_run") / 100)) is None:
        return msg("Not ready: test cases are left, and none was run lately")
    late = msg("Not ready yet: at the recent pace, the test cases take until {when}", when=estimate(project.data, time))
    return late if time > until else None


def _reaches(project: Project, counts: CountCriteria, first: float) -> Message:
    data, share = project.data, 100 * counts.confidence
    if math.isfinite(first):
        return msg("The chance reaches {share}% on {when}.", share=share, when=estimate(data, first))
    return msg(
        "The chance stays under {share}% up to {when}.", share=share, when=estimate(data, (1 + SEARCHED) * data.end)
    )
