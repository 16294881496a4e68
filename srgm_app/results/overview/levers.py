"""What it would take to make the planned date, and the what-if that the user set, in words."""

from dataclasses import dataclass, replace

from srgm_app.results.overview import criteria
from srgm_app.results.overview.criteria import chance_text
from srgm_app.results.overview.open_defects import keys_of
from srgm_app.results.overview.shortfall import counts_text
from srgm_app.results.progress.case_progress import pace_needed
from srgm_app.text import estimate, is_far, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import CRITERIA, MaxOpen
from srgm_core.planning.readiness.levers import Levers

_MOST_NAMED = 3


@dataclass(frozen=True)
class Options:
    question: Message
    changes: list[Message]
    notes: list[Message]


def options(assessment: Assessment) -> Options | None:
    """The way forward: what would meet all the criteria, what would mend each, and the exception to sign."""
    levers = assessment.levers
    checklist = assessment.checklist
    if levers is None or checklist is None:
        return None
    candidate = assessment.candidate
    changes = []
    if levers.time == candidate.data.end and not assessment.ready:  # something other than a forecast holds it today
        levers = replace(levers, time=None)
    progress = candidate.progress
    if progress and "cases_run" in levers.by_criterion and progress.working_days_until(candidate.decision_time):
        changes.append(msg("Run {pace}.", pace=pace_needed(progress, candidate.decision_time)))
        levers = replace(levers, by_criterion={k: v for k, v in levers.by_criterion.items() if k != "cases_run"})
    if len(checklist.criteria) > 1 and (for_all := _any_of(checklist, levers)):
        changes.append(msg("To meet all the criteria, {changes}.", changes=for_all))
    for name in levers.by_criterion:
        own = _for_one(candidate, levers, name) if len(checklist.criteria) > 1 else levers
        if for_one := _any_of(checklist.only(name), own):
            subject = criteria.WORDINGS[name].subject
            changes.append(msg("For {subject} alone, {changes}.", subject=subject, changes=for_one))
    when = moment(candidate.data, candidate.decision_time)
    if limits := {name: levers.limits[kind.option] for name, kind in CRITERIA.items() if kind.option in levers.limits}:
        exception = msg(
            "On {when}, plan for up to {counts}. That is the exception to sign.", when=when, counts=counts_text(limits)
        )
        changes.append(exception)
    if candidate.decision_time > candidate.data.end:
        share = 100 * checklist.situation.confidence
        question = msg("What would it take to reach {share}% on {when}?", share=share, when=when)
    else:
        question = msg("What would it take to ship today?")
    notes = [msg("These are what-ifs, and open no gate.")]
    if candidate.planned_time is None:
        notes.append(msg("With a release date, you also see what faster fixing or testing would do."))
    return Options(question, changes, notes) if changes else None


def _for_one(candidate: Candidate, for_all: Levers, name: str) -> Levers:
    """One criterion's levers, without those that add nothing to the changes that meet them all."""
    own = for_all.by_criterion[name]
    is_near_delay = own.time is not None and own.time > candidate.decision_time and not is_far(candidate.data, own.time)
    if for_all.time is not None or not is_near_delay:
        own = replace(own, time=None)
    return replace(
        own,
        fix_pace=None if for_all.fix_pace else own.fix_pace,
        test_pace=None if for_all.test_pace else own.test_pace,
        accept=None if for_all.accept else own.accept,
    )


def _any_of(checklist: Checklist, levers: Levers) -> Message | None:
    phrases = _phrases(checklist, levers)
    if not phrases:
        return None
    joined = phrases[0]
    for phrase in phrases[1:]:
        joined = msg("{first}, or {second}", first=joined, second=phrase)
    return joined


def _phrases(checklist: Checklist, levers: Levers) -> list[Message]:
    candidate = checklist.situation.candidate
    phrases = []
    if candidate.decision_time == candidate.data.end and (excess := _open_in_excess(checklist)):
        phrases.append(msg("close {count} of them", count=excess))
    if levers.time == candidate.data.end:
        phrases.append(msg("ship today"))
    elif levers.time is not None and checklist.rate_holds(levers.time):
        when = criteria.likely_text(checklist, levers.time)
        phrases.append(msg("release around {when}, if defects have slowed down by then", when=when))
    elif levers.time is not None:
        phrases.append(msg("release around {when}", when=criteria.likely_text(checklist, levers.time)))
    if levers.fix_pace and candidate.data.unit.days is None:
        phrases.append(msg("fix {pace} times as fast", pace=levers.fix_pace))
    elif levers.fix_pace and levers.fixes_per_week is not None and candidate.backlog:
        phrases.append(
            msg(
                "fix {pace} times as fast (about {needed} a week, against {now} now)",
                pace=levers.fix_pace,
                needed=_rounded(levers.fixes_per_week),
                now=_rounded(candidate.backlog.fixes_per_week),
            )
        )
    if levers.test_pace:
        phrases.append(msg("test {pace} times as fast", pace=levers.test_pace))
    if levers.both_paces:
        phrases.append(msg("both test and fix {pace} times as fast", pace=levers.both_paces))
    if levers.accept:
        phrases.append(
            msg_n(
                "accept {n} severe defect as a known issue ({ids})",
                "accept the {n} oldest severe defects as known issues ({ids})",
                len(levers.accept),
                ids=keys_of(levers.accept, _MOST_NAMED),
            )
        )
    return phrases


def _open_in_excess(checklist: Checklist) -> int:
    """For a checklist of one limit on open defects, how many too many are open today. For any other it is 0."""
    check, *others = checklist.checks
    if others or check.value is None or not issubclass(CRITERIA[check.name], MaxOpen):
        return 0
    return max(int(check.value - check.limit), 0)


def _rounded(fixes: float) -> float:
    return round(fixes) if fixes >= 10 else round(fixes, 1)


def what_if(assessment: Assessment) -> list[Message]:
    """Empty unless the user has set another pace."""
    other = assessment.what_if
    if other is None or assessment.checklist is None or assessment.candidate.lineage.shipped:
        return []
    data = assessment.candidate.data
    planned = assessment.candidate.planned_time
    confidence = assessment.checklist.situation.confidence
    sentences = [
        msg(
            "What-if, with fixing at {fix}× and testing at {test}× the recent pace:",
            fix=assessment.teams.fixers.factor,
            test=assessment.teams.testers.factor,
        )
    ]
    if other.chance is not None and planned is not None:
        chance = chance_text(other.chance, confidence)
        sentences.append(msg("The chance on {when} would be {chance}.", when=moment(data, planned), chance=chance))
    if other.likely_time is not None:
        sentences.append(msg("The criteria would likely be met from {when}.", when=estimate(data, other.likely_time)))
    if other.provisional_time is not None:
        when = estimate(data, other.provisional_time)
        sentences.append(msg("The criteria would be met from {when}, if defects have slowed down by then.", when=when))
    if len(sentences) == 1:
        sentences.append(msg("No later date would be named."))
    return sentences
