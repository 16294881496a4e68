"""Why a release falls short of its criteria, and whether waiting would help."""

import numpy as np

from srgm_app.results.overview import criteria
from srgm_app.results.release import cost_verdict
from srgm_app.text import duration, moment
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.messages import Message, msg
from srgm_core.planning.defaults import defaults_for, first_month
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.levers import limits_needed

_RECENT_WEEKS = 8
_LEAST_GROWTH = 0.5  # open defects a week
_PERIODS_WAITED = 3


def sentences(checklist: Checklist) -> list[Message]:
    """For criteria that are not met today: what is to blame, and from when they are likely to be met."""
    situation = checklist.situation
    time = situation.candidate.decision_time
    when = moment(situation.candidate.data, time)
    faults = [criteria.WORDINGS[name].fault for name in checklist.to_blame(time)]
    if faults and time > situation.today:
        blame = msg("In the way on that date: {faults}.", faults=faults)
    elif faults:
        blame = msg("In the way today: {faults}.", faults=faults)
    else:
        blame = msg("Keep the date: at the recent pace, the release is on course for {when}.", when=when)
    if checklist.first_likely_time is None:
        return [blame, *_why_waiting_would_not_help(checklist)]
    return [blame, *_from_when(checklist, checklist.first_likely_time)]


def of_a_later_date(checklist: Checklist) -> list[Message]:
    """For a release that is ready today: a warning if it is less likely to be so on its planned date."""
    situation = checklist.situation
    planned = situation.candidate.planned_time
    if planned is None or checklist.chance is None or checklist.is_likely_on(planned):
        return []
    warning = msg(
        "More defects will be found before {when}, so the chance of staying within the limits then is {chance}.",
        when=moment(situation.candidate.data, planned),
        chance=criteria.chance_text(checklist.chance, situation.confidence),
    )
    return [warning]


def _from_when(checklist: Checklist, time: float) -> list[Message]:
    data = checklist.situation.candidate.data
    when = criteria.likely_text(checklist, time)
    if checklist.unlikely_by(data.end):
        sentence = msg("The criteria are likely to be met from around {when}.", when=when)
    else:
        sentence = msg(
            "The chance reaches {share}% around {when}.", share=100 * checklist.situation.confidence, when=when
        )
    if holds := checklist.rate_holds(time):
        return [sentence, msg("That date is provisional."), holds[0].reason]
    return [sentence, *cost_verdict.far_note(data, time)]


def _why_waiting_would_not_help(checklist: Checklist) -> list[Message]:
    """One reason is enough, so it is given for the criterion that would be furthest off after a long wait."""
    candidate = checklist.situation.candidate
    wait = _PERIODS_WAITED * min(defaults_for(candidate.data).period, first_month(candidate.data))
    later = candidate.decision_time + wait
    name = checklist.weakest_on(later)
    if name == "cases_run":
        return [msg("Waiting would not help: at the recent pace, the test cases will not be finished.")]
    if name == "open_defects" and (growth := _weekly_growth(candidate)) >= _LEAST_GROWTH:
        return [
            msg("Waiting would not help: open defects have been growing by about {count} a week.", count=round(growth))
        ]
    if name in ("open_defects", "open_severe"):
        why = msg("Waiting would not be enough: at the recent pace of fixing, too many stay open.")
    else:
        why = msg("Waiting would not be enough: new defects are not slowing down fast enough.")
    needed = limits_needed(checklist, later)
    if name not in needed:
        return [why, msg("Check whether that target is realistic.")]
    even_later = msg(
        "Even {length} later, you would have to plan for up to {counts}.",
        length=duration(candidate.data, wait),
        counts=counts_text(needed),
    )
    return [why, even_later]


def _weekly_growth(candidate: Candidate) -> float:
    """How fast the open defects have grown lately. It is 0 where the data have no closing dates, or no weeks."""
    data = candidate.data
    still_open = candidate.reading.open_over_time
    if still_open is None or data.unit.per_day is None:
        return 0
    week = 7 * data.unit.per_day
    length = min(_RECENT_WEEKS * week, tested_for(data) / 2)
    before = np.interp(data.end - length, data.points, still_open)
    return float((still_open[-1] - before) * week / length)


def counts_text(limits: dict[str, int]) -> Message:
    """Such as "34 open and 41 new", from limits by the criteria's names."""
    parts = {
        "open_defects": msg("{count} open", count=limits.get("open_defects")),
        "open_severe": msg("{count} open severe", count=limits.get("open_severe")),
        "new_defects": msg("{count} new", count=limits.get("new_defects")),
        "new_severe": msg("{count} new severe", count=limits.get("new_severe")),
    }
    *first, last = (part for name, part in parts.items() if name in limits)
    return msg("{some} and {last}", some=first, last=last) if first else last
