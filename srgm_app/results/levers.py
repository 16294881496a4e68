"""What it would take to make the planned date, and the what-if that the user set, in words."""

from dataclasses import dataclass

from srgm_app.results.criteria import chance_text
from srgm_app.text import estimate, moment
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.levers import FIX_PACES, TEST_PACES, Levers
from srgm_core.planning.readiness import Assessment

_MOST_NAMED = 3


@dataclass(frozen=True)
class Options:
    question: Message
    changes: list[Message]
    """Each of these changes would be enough alone."""
    notes: list[Message]


def options(assessment: Assessment) -> Options | None:
    levers = assessment.levers
    checklist = assessment.checklist
    planned = assessment.candidate.planned_time
    if levers is None or checklist is None or planned is None:
        return None
    question = msg(
        "What would it take to reach {share}% on {when}?",
        share=100 * checklist.situation.confidence,
        when=moment(assessment.candidate.data, planned),
    )
    changes = _that_would_do(assessment, levers)
    notes = []
    if len(changes) == 1:
        notes.append(msg("This is a what-if."))
    elif changes:
        notes.append(msg("These are what-ifs, and any one would do."))
    if in_vain := _that_would_not_do(assessment, levers):
        notes.append(msg("Not enough alone: {changes}.", changes=in_vain))
    return Options(question, changes, notes)


def _that_would_do(assessment: Assessment, levers: Levers) -> list[Message]:
    candidate = assessment.candidate
    changes = []
    if levers.time is not None:
        changes.append(msg("Move the date to {when}.", when=estimate(candidate.data, levers.time)))
    if levers.fix_pace and candidate.data.unit.days is None:
        changes.append(msg("Fix {pace} times as fast.", pace=levers.fix_pace))
    elif levers.fix_pace and levers.fixes_per_week is not None and candidate.backlog:
        changes.append(
            msg(
                "Fix {pace} times as fast: about {needed} fixes a week, against {now} now.",
                pace=levers.fix_pace,
                needed=_rounded(levers.fixes_per_week),
                now=_rounded(candidate.backlog.fixes_per_week),
            )
        )
    if levers.test_pace:
        changes.append(msg("Test {pace} times as fast.", pace=levers.test_pace))
    if levers.both_paces:
        changes.append(msg("Both test and fix {pace} times as fast.", pace=levers.both_paces))
    if levers.accept:
        keys: list[object] = [defect.key for defect in levers.accept[:_MOST_NAMED]]
        if len(levers.accept) > _MOST_NAMED:
            keys.append(msg("and {more} more", more=len(levers.accept) - _MOST_NAMED))
        changes.append(
            msg_n(
                "Accept {n} severe defect as a known issue: {ids}.",
                "Accept the {n} oldest severe defects as known issues: {ids}.",
                len(levers.accept),
                ids=keys,
            )
        )
    return changes


def _that_would_not_do(assessment: Assessment, levers: Levers) -> list[Message]:
    candidate = assessment.candidate
    changes = []
    if levers.time is None:
        changes.append(msg("a later date"))
    if levers.fix_pace is None and candidate.backlog:
        changes.append(msg("fixing up to {pace} times as fast", pace=FIX_PACES[-1]))
    if levers.test_pace is None:
        changes.append(msg("testing up to {pace} times as fast", pace=TEST_PACES[-1]))
    if levers.accept is None and candidate.open_defects.blockers:
        changes.append(msg("accepting known issues"))
    return changes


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
    if len(sentences) == 1:
        sentences.append(msg("No later date would be named."))
    return sentences
