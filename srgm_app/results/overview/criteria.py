"""The exit criteria in words."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_app.results.progress import case_progress
from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, percent, roughly
from srgm_core.data import FaultData
from srgm_core.messages import Message, msg
from srgm_core.planning.readiness.checklist import Check, Checklist
from srgm_core.planning.readiness.criteria import Situation
from srgm_core.planning.release.verdict import screen

_LONGEST_MTBF = 100  # lengths of the history; a longer one means nothing


@dataclass(frozen=True)
class Wording:
    label: Message
    """The label of the criterion's control. It may hold {unit}."""
    title: Message
    """It may hold {limit}, {limit_percent}, {limit_length}, {after} and {mission}."""
    stands: Callable[[Situation, float, float], Message]
    """How things stand today, from the criterion's value and its limit."""
    subject: Message
    fault: Message
    """What stands in the way while it is not met."""


def _open(_situation: Situation, count: float, _limit: float) -> Message:
    return msg("{count} open", count=count)


def _chance_of_few(situation: Situation, chance: float, _limit: float) -> Message:
    return msg("{chance} chance", chance=chance_text(chance, situation.confidence))


def _cases_run(situation: Situation, _percent: float, _limit: float) -> Message:
    assert situation.candidate.progress
    return case_progress.stands(situation.candidate.progress)


def _pass_rate(_situation: Situation, percentage: float, _limit: float) -> Message:
    return case_progress.pass_rate_text(percentage / 100)


def _reliability(_situation: Situation, chance: float, limit: float) -> Message:
    return msg("{chance} chance", chance=chance_text(chance, limit))


def _mtbf(situation: Situation, mtbf: float, _limit: float) -> Message:
    data = situation.candidate.data
    return msg("At least {length}", length=duration(data, min(mtbf, _LONGEST_MTBF * data.end)))


def _trend(situation: Situation, falling: float, _limit: float) -> Message:
    if falling:
        return msg("Falling")
    return msg("Not falling") if screen(situation.candidate.data) else msg("In doubt")


def _paid_off(_situation: Situation, paid_off: float, _limit: float) -> Message:
    return msg("It no longer pays") if paid_off else msg("Not shown yet")


WORDINGS = {
    "open_defects": Wording(
        msg("Open defects, at most"),
        msg("Open defects: at most {limit}"),
        _open,
        msg("the open defects"),
        msg("too many open defects"),
    ),
    "open_severe": Wording(
        msg("Open severe defects, at most"),
        msg("Open severe defects: at most {limit}"),
        _open,
        msg("the open severe defects"),
        msg("too many open severe defects"),
    ),
    "new_defects": Wording(
        msg("New defects after release, at most"),
        msg("New defects in {after} after release: at most {limit}"),
        _chance_of_few,
        msg("the new defects"),
        msg("too many new defects to come"),
    ),
    "new_severe": Wording(
        msg("New severe defects after release, at most"),
        msg("New severe defects in {after} after release: at most {limit}"),
        _chance_of_few,
        msg("the new severe defects"),
        msg("too many severe defects to come"),
    ),
    "cases_run": Wording(
        msg("Test cases run, at least (%)"),
        msg("Test cases run: at least {limit}%"),
        _cases_run,
        msg("the test cases"),
        msg("test cases still to run"),
    ),
    "pass_rate": Wording(
        msg("Pass rate, at least (%)"),
        msg("Pass rate: at least {limit}%"),
        _pass_rate,
        msg("the pass rate"),
        msg("too low a pass rate"),
    ),
    "reliability": Wording(
        msg("Chance of no failure, at least (%)"),
        msg("No failure in {mission}: at least {limit_percent}% likely"),
        _reliability,
        msg("the reliability"),
        msg("too low a reliability"),
    ),
    "mtbf": Wording(
        msg("MTBF, at least ({unit})"),
        msg("MTBF: at least {limit_length}"),
        _mtbf,
        msg("the MTBF"),
        msg("too short an MTBF"),
    ),
    "falling": Wording(
        msg("The rate of defects is falling"),
        msg("The rate of defects is falling"),
        _trend,
        msg("the trend"),
        msg("no slowdown in new defects"),
    ),
    "paid_off": Wording(
        msg("More testing no longer pays"),
        msg("More testing no longer pays"),
        _paid_off,
        msg("the costs"),
        msg("testing that still pays"),
    ),
}


def label(name: str, data: FaultData) -> Message:
    return Message(WORDINGS[name].label.template, {"unit": data.unit.plural})


def title(checklist: Checklist, check: Check) -> Message:
    """The criterion with its limit."""
    data = checklist.candidate.data
    values = {
        "limit": check.limit,
        "limit_percent": 100 * check.limit,
        "limit_length": data.unit.amount(check.limit),
        "after": duration(data, checklist.after),
        "mission": duration(data, checklist.mission),
    }
    return Message(WORDINGS[check.name].title.template, values)


def still_required(checklist: Checklist) -> list[Message]:
    """A sentence for each criterion that is not met, and of which no forecast says when it will be."""
    sentences = []
    for check in checklist.without_forecast:
        if check.value is None:
            sentence = msg(
                "The files cannot show “{criterion}”. Add what is missing, or drop that criterion.",
                criterion=title(checklist, check),
            )
        elif check.name == "falling":
            sentence = msg("Your criteria require a clear slowdown in new defects, and there is none yet.")
        elif check.name == "pass_rate":
            sentence = msg("The pass rate is under your {limit}%. Fix and rerun the failed cases.", limit=check.limit)
        else:
            fault = WORDINGS[check.name].fault
            sentence = msg("One criterion is not met, and no date for it is known: {fault}.", fault=fault)
        sentences.append(sentence)
    return sentences


def stands(situation: Situation, check: Check) -> Message:
    """How things stand today."""
    if check.value is None:
        return msg("The log cannot tell")
    return WORDINGS[check.name].stands(situation, check.value, check.limit)


def chance_text(chance: float, needed: float) -> Message:
    """The chance as a percentage, which is never rounded up to a level that it misses."""
    if chance < needed and round(chance, 2) >= needed:
        return msg("just under {share}%", share=100 * needed)
    return percent(chance)


def likely_text(checklist: Checklist, time: float) -> Message:
    """The checklist's first likely time, as exactly as a few points of chance leave it."""
    earliest, latest = checklist.likely_range
    return roughly(checklist.candidate.data, time, earliest or time, latest)


def table(checklist: Checklist) -> Table:
    """How each criterion stands today, and on the planned date if that is ahead."""
    planned = checklist.candidate.decision_time
    is_ahead = planned > checklist.today and not checklist.obstacles
    columns = [Column(msg("Exit criterion")), Column(msg("Today"))]
    if is_ahead:
        columns.append(Column(msg("On the date")))
    rows = []
    for criterion, check in zip(checklist.criteria, checklist.checks, strict=True):
        row = [title(checklist, check), _marked(stands(checklist, check), check.met), None]
        if is_ahead and check.chance is not None:
            row[2] = _marked(chance_text(check.chance, checklist.confidence), check.chance >= checklist.confidence)
        elif is_ahead and check.value is not None and (likely := criterion.expected_by(checklist, planned)) is not None:
            row[2] = _marked(msg("Likely") if likely else msg("Unlikely"), likely)
        rows.append(row[: len(columns)])
    return Table(msg("Exit criteria"), columns, rows)


def _marked(text: Message, is_met: bool) -> Message:
    return msg("✓ {text}", text=text) if is_met else msg("✗ {text}", text=text)
