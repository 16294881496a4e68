"""What it would take to make the planned date, and the what-if that the user set, in words."""

from dataclasses import replace
from functools import reduce

from srgm_app.results.overview import criteria
from srgm_app.results.overview.criteria import chance_text
from srgm_app.results.overview.open_defects import keys_of
from srgm_app.results.progress.case_progress import pace_needed
from srgm_app.text import estimate, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.defaults import first_month
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import CRITERIA, MaxOpen
from srgm_core.planning.readiness.levers import Levers

_MOST_NAMED = 3
_MOST_LINES = 3
_EXCEPTION_WEEKS = 2  # before the release date; earlier, there is still time to do better
_MONTHS_WAITED = 3


def way_forward(assessment: Assessment) -> list[Message]:
    """At most three lines: the pace of cases, what would meet all the criteria or else each, and the exception."""
    levers = assessment.levers
    checklist = assessment.checklist
    if levers is None or checklist is None or checklist.obstacles:
        return []
    candidate = assessment.candidate
    time = candidate.decision_time
    lines = []
    to_blame = dict(levers.by_criterion)
    if candidate.progress and candidate.progress.working_days_until(time) and to_blame.pop("cases_run", None):
        lines.append(msg("Run {pace}.", pace=pace_needed(candidate.progress, time)))
        if not to_blame:  # that line gives the pace already
            levers = replace(levers, test_pace=None)
    if for_all := _any_of(checklist, levers, can_ship=assessment.ready):
        lines.append(msg("To meet all the criteria, {changes}.", changes=for_all))
    else:
        for name, own in to_blame.items():
            if for_one := _any_of(checklist.only(name), own, can_ship=False):
                lines.append(
                    msg("For {subject} alone, {changes}.", subject=criteria.WORDINGS[name].subject, changes=for_one)
                )
    last = []
    if levers.limits and candidate.lineage.is_due_within(weeks=_EXCEPTION_WEEKS) and not checklist.unlikely_by(time):
        when = moment(candidate.data, time)
        last = [
            msg("Or sign an exception: on {when}, plan for up to {counts}.", when=when, counts=_counts(levers.limits))
        ]
    elif checklist.first_likely_time is None and not for_all:
        last = [_why_waiting_would_not_help(checklist)]
    elif not lines and levers.time == checklist.today:
        last = [msg("The limits are met today, and are less likely to be kept later. Consider an earlier date.")]
    return [*lines[: _MOST_LINES - len(last)], *last]


def _why_waiting_would_not_help(checklist: Checklist) -> Message:
    """The reason is given for the criterion that would be furthest off after a long wait."""
    candidate = checklist.candidate
    name = checklist.weakest_on(candidate.decision_time + _MONTHS_WAITED * first_month(candidate.data))
    if name == "cases_run":
        return msg("Waiting would not help: at the usual pace, the test cases will not be finished.")
    if name in ("open_defects", "open_severe"):
        return msg("Waiting would not be enough: too many defects stay open. Fix faster, or review that limit.")
    return msg("Waiting would not be enough: new defects are not slowing down fast enough. Review that limit.")


def _counts(limits: dict[str, int]) -> Message:
    """Such as "34 open and 41 new", from limits by their names in `ExitCriteria`."""
    parts = {
        "max_open": msg("{count} open", count=limits.get("max_open")),
        "max_open_severe": msg("{count} open severe", count=limits.get("max_open_severe")),
        "max_new": msg("{count} new", count=limits.get("max_new")),
        "max_new_severe": msg("{count} new severe", count=limits.get("max_new_severe")),
    }
    *first, last = (part for name, part in parts.items() if name in limits)
    return msg("{some} and {last}", some=first, last=last) if first else last


def _any_of(checklist: Checklist, levers: Levers, *, can_ship: bool) -> Message | None:
    if levers.time == checklist.today and not can_ship:  # something other than a forecast holds it today
        levers = replace(levers, time=None)
    phrases = _phrases(checklist, levers)
    if not phrases:
        return None
    return reduce(lambda first, second: msg("{first}, or {second}", first=first, second=second), phrases)


def _phrases(checklist: Checklist, levers: Levers) -> list[Message]:
    candidate = checklist.candidate
    phrases = []
    if candidate.decision_time == candidate.data.end and (excess := _open_in_excess(checklist)):
        phrases.append(msg("close {count} of them", count=excess))
    if levers.time is not None:
        phrases.append(_other_date(checklist, levers.time))
    if levers.fix_pace:
        phrases.append(_faster_fixing(candidate, levers))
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


def _other_date(checklist: Checklist, time: float) -> Message:
    data = checklist.candidate.data
    if time == data.end:
        return msg("ship today")
    when = criteria.likely_text(checklist, time)
    planned = checklist.candidate.planned_time
    if planned is not None and abs(time - planned) < first_month(data):  # a week or a month might hold both dates
        when = moment(data, time)
    if checklist.rate_holds(time):
        return msg("release around {when}, if defects have slowed down by then", when=when)
    return msg("release around {when}", when=when)


def _faster_fixing(candidate: Candidate, levers: Levers) -> Message:
    """In fixes a week, unless the two numbers would be alike, as when few defects stay open for long."""
    needed = levers.fixes_per_week or 0
    assumed = candidate.backlog.fixes_per_week_until(candidate.decision_time) if candidate.backlog else 0
    if candidate.data.unit.days is None or needed - assumed < 0.2:
        return msg("fix {pace} times as fast", pace=levers.fix_pace)
    places = 0 if needed - assumed >= 2 else 1
    figures = {"needed": round(needed, places), "assumed": round(assumed, places)}
    return msg("close {needed} defects a week where the forecast assumes {assumed}", **figures)


def _open_in_excess(checklist: Checklist) -> int:
    """For a checklist of one limit on open defects, how many too many are open today. For any other it is 0."""
    check, *others = checklist.checks
    if others or check.value is None or not issubclass(CRITERIA[check.name], MaxOpen):
        return 0
    return max(int(check.value - check.limit), 0)


def what_if(assessment: Assessment) -> list[Message]:
    """Empty unless the user has set another pace."""
    other = assessment.what_if
    if other is None or assessment.checklist is None or assessment.candidate.shipped:
        return []
    data = assessment.candidate.data
    planned = assessment.candidate.planned_time
    confidence = assessment.checklist.confidence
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
