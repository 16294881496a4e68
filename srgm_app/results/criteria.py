"""The exit criteria in words."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_app.results import case_progress
from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, moment, percent
from srgm_core.messages import Message, msg
from srgm_core.planning.checklist import Check, Checklist
from srgm_core.planning.criteria import Situation
from srgm_core.planning.verdict import screen

_NOTICEABLE = 0.05  # a difference between two chances
_LONGEST_MTBF = 100  # lengths of the history; a longer one means nothing


@dataclass(frozen=True)
class Wording:
    label: Message
    """The label of the criterion's control. It may hold {unit}."""
    title: Message
    """It may hold {limit}, {limit_percent}, {limit_length}, {after} and {mission}."""
    stands: Callable[[Situation, float, float], Message]
    """How things stand today, from the criterion's value and its limit."""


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
    "open_defects": Wording(msg("Open defects, at most"), msg("Open defects: at most {limit}"), _open),
    "open_severe": Wording(msg("Open severe defects, at most"), msg("Open severe defects: at most {limit}"), _open),
    "new_defects": Wording(
        msg("New defects after release, at most"),
        msg("New defects in {after} after release: at most {limit}"),
        _chance_of_few,
    ),
    "new_severe": Wording(
        msg("New severe defects after release, at most"),
        msg("New severe defects in {after} after release: at most {limit}"),
        _chance_of_few,
    ),
    "cases_run": Wording(msg("Test cases run, at least (%)"), msg("Test cases run: at least {limit}%"), _cases_run),
    "pass_rate": Wording(msg("Pass rate, at least (%)"), msg("Pass rate: at least {limit}%"), _pass_rate),
    "reliability": Wording(
        msg("Chance of no failure, at least"),
        msg("No failure in {mission}: at least {limit_percent}% likely"),
        _reliability,
    ),
    "mtbf": Wording(msg("MTBF, at least ({unit})"), msg("MTBF: at least {limit_length}"), _mtbf),
    "falling": Wording(msg("The rate of defects is falling"), msg("The rate of defects is falling"), _trend),
    "paid_off": Wording(msg("More testing no longer pays"), msg("More testing no longer pays"), _paid_off),
}


def title(situation: Situation, check: Check) -> Message:
    data = situation.candidate.data
    values = {
        "limit": check.limit,
        "limit_percent": 100 * check.limit,
        "limit_length": data.unit.amount(check.limit),
        "after": duration(data, situation.after),
        "mission": duration(data, situation.mission),
    }
    return Message(WORDINGS[check.name].title.template, values)


def stands(situation: Situation, check: Check) -> Message:
    """How things stand today."""
    if check.value is None:
        return msg("The log cannot tell")
    standing = WORDINGS[check.name].stands(situation, check.value, check.limit)
    if check.needs_assumed_fall:
        return msg("{stands}; enough only if the rate falls as on other projects", stands=standing)
    return standing


def chance_text(chance: float, needed: float) -> Message:
    """The chance as a percentage, which is never rounded up to a level that it misses."""
    if chance < needed and round(chance, 2) >= needed:
        return msg("just under {share}%", share=100 * needed)
    return percent(chance)


def basis_note(checklist: Checklist) -> list[Message]:
    """A note that explains the chance, where it is well below what the forecast beside it would give."""
    chance = checklist.chance
    hopeful = checklist.if_rate_falls.chance
    if chance is None or hopeful is None or hopeful - chance < _NOTICEABLE:
        return []
    note = msg(
        "This chance assumes that defects slow down only as much as your own data show. If they slow down"
        " as on other projects, it is {chance}.",
        chance=percent(hopeful),
    )
    return [note]


def table(checklist: Checklist) -> Table:
    situation = checklist.situation
    columns = [Column(msg("Exit criterion")), Column(msg("Met today")), Column(msg("Today"))]
    rows: list[list[object]] = [
        [title(situation, check), msg("Yes") if check.met else msg("No"), stands(situation, check)]
        for check in checklist.checks
    ]
    planned = situation.candidate.planned_time
    if checklist.chance is not None and planned is not None:
        columns.append(Column(msg("Chance on {when}", when=moment(situation.candidate.data, planned))))
        for row, check in zip(rows, checklist.checks, strict=True):
            row.append(None if check.chance is None else chance_text(check.chance, situation.confidence))
    return Table(msg("Exit criteria"), columns, rows)
