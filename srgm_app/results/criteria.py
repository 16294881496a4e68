"""The exit criteria in force, and how the release stands against them."""

from dataclasses import dataclass
from typing import cast

from srgm_app.project import Project
from srgm_app.project.settings import CRITERIA, Criterion
from srgm_app.project.terms import given
from srgm_app.results import cases
from srgm_app.results.tables import Column, Table
from srgm_app.text import duration, moment, percent
from srgm_core.clock import round_length
from srgm_core.forecasting.trend import doubt, misleading_silence
from srgm_core.messages import Message, msg
from srgm_core.planning.criteria import Count, CountCriteria
from srgm_core.planning.verdict import screen

COUNTS: tuple[Count, ...] = ("open_defects", "open_severe", "new_defects", "new_severe")
_STARTING_SHARE = 0.05  # of the defects found so far


@dataclass(frozen=True)
class Check:
    name: Criterion
    title: Message
    met: bool
    today: Message
    """How things stand."""
    chance: float | None = None
    """Of being met on the planned date, for a criterion on counts."""


@dataclass(frozen=True)
class Assessment:
    checks: list[Check]
    counts: CountCriteria | None
    obstacle: Message | None
    """Why the data cannot show that the release is ready, whatever the criteria."""

    @property
    def met(self) -> bool:
        return self.obstacle is None and all(check.met for check in self.checks)

    @property
    def likely_time(self) -> float | None:
        """When the criteria on counts are first likely enough to be met, if that is still ahead."""
        if self.counts is None or all(check.met for check in self.checks if check.name in COUNTS):
            return None
        return self.counts.first_time


def available(project: Project) -> list[Criterion]:
    """The criteria that this log can be judged on."""
    standing = project.standing
    can = {
        "open_defects": standing.open_count is not None,
        "open_severe": standing.knows_blockers,
        "new_severe": standing.severe_share is not None,
        "cases_run": cases.progress(project) is not None,
    }
    return [name for name in CRITERIA if can.get(name, True)]


def usual_limit(project: Project, name: Criterion) -> float:
    data = project.data
    if name in ("open_defects", "new_defects"):
        return int(max(round_length(_STARTING_SHARE * data.total), 1))
    return {
        "new_severe": 1,
        "cases_run": 100.0,
        "reliability": 0.8,
        "mtbf": round_length(10 * data.end / data.total),
    }.get(name, 0)


def limit(project: Project, name: Criterion) -> float:
    settings = project.settings.criteria
    value = getattr(settings, name, None) if name in settings.ticked else None
    return given(value, usual_limit(project, name))


def tick(project: Project, name: Criterion, on: bool) -> None:
    """A limit is fixed when it is ticked, so that it does not drift as defects come."""
    settings = project.settings.criteria
    settings.ticked = [other for other in CRITERIA if (on if other == name else other in settings.ticked)]
    if on and getattr(settings, name, 0) is None:
        setattr(settings, name, usual_limit(project, name))
    if on and name in ("new_defects", "new_severe"):
        settings.period = given(settings.period, project.usual.period)
    if on and name == "reliability":
        settings.mission = given(settings.mission, project.usual.mission)


def start(project: Project) -> None:
    for name in available(project):
        if name in ("open_defects", "open_severe", "new_defects", "cases_run", "falling"):
            tick(project, name, True)


def blocking(project: Project) -> int:
    """The open severe defects, if there are more than the criteria allow."""
    count = len(project.standing.blockers)
    return count if count > limit(project, "open_severe") else 0


def period(project: Project) -> float:
    return given(project.settings.criteria.period, project.usual.period)


def assess(project: Project, *, paid_off: bool) -> Assessment | None:
    """None if no criterion is ticked. `paid_off` says whether more testing no longer pays."""
    settings, standing = project.settings.criteria, project.standing
    if not settings.ticked:
        return None
    progress, paid_off = cases.progress(project), paid_off and "paid_off" in settings.ticked
    key = (standing, progress and progress.cases, repr(settings), period(project), paid_off)
    return project.analysis.once(key, lambda: _assess(project, paid_off))


def _assess(project: Project, paid_off: bool) -> Assessment:
    settings, data, possible = project.settings.criteria, project.data, available(project)
    names = [name for name in CRITERIA if name in settings.ticked or (name == "open_severe" and name in possible)]
    most = {name: int(limit(project, name)) for name in COUNTS if name in names and name in possible}
    counts = CountCriteria(project.standing.prospect, most, period(project), settings.confidence) if most else None
    planned, checks = None if project.lineage.shipped else project.lineage.own.released_at, []
    for name in names:
        if name not in possible:
            checks.append(Check(name, title(project, name), False, msg("The log cannot tell")))
            continue
        met, today = _today(project, name, counts, paid_off)
        chance = None
        if counts and name in most and planned is not None:
            chance = counts.chance_of(name, planned)
        checks.append(Check(name, title(project, name), met, today, chance))
    early, quiet = screen(data), misleading_silence(data)
    obstacle = early.reason if early and early.state == "too_little_data" else quiet.described(data) if quiet else None
    return Assessment(checks, counts, obstacle)


def _today(project: Project, name: Criterion, counts: CountCriteria | None, paid_off: bool) -> tuple[bool, Message]:
    """A forecast must pass both with and without the fall that it expects of testing."""
    data, standing, wanted = project.data, project.standing, limit(project, name)
    confidence = project.settings.criteria.confidence
    if name in ("open_defects", "open_severe"):
        count = len(standing.blockers) if name == "open_severe" else standing.open_count or 0
        return count <= wanted, msg("{count} open", count=count)
    if name == "cases_run" and (progress := cases.progress(project)):
        return 100 * progress.cases.done >= wanted * progress.total, cases.stands(progress)
    if name == "falling":
        early = screen(data)
        met = not (early or doubt(data))
        return met, msg("Falling") if met else msg("Not falling") if early else msg("In doubt")
    if name == "paid_off":
        return paid_off, msg("It no longer pays") if paid_off else msg("Not shown yet")
    if name == "mtbf":
        found = [standing.prospect.mtbf(data.end, confidence, wary=wary) for wary in (False, True)]
        stands = msg("At least {length}", length=duration(data, min(found[0], 100 * data.end)))
    else:
        if name == "reliability":
            mission = given(project.settings.criteria.mission, project.usual.mission)
            found = [standing.prospect.reliability(data.end, mission, wary=wary) for wary in (False, True)]
        else:
            assert counts
            found = [counts.chance_of(cast(Count, name), data.end, wary=wary) for wary in (False, True)]
            wanted = confidence
        stands = msg("{chance} chance", chance=chance_text(found[0], wanted))
    if found[0] >= wanted > found[1]:
        stands = msg("{stands}, but only if the rate falls faster than so far", stands=stands)
    return min(found) >= wanted, stands


def chance_text(chance: float, needed: float) -> Message:
    """Never rounded up to the level that it misses."""
    if chance < needed and round(chance, 2) >= needed:
        return msg("just under {share}%", share=100 * needed)
    return percent(chance)


def title(project: Project, name: Criterion) -> Message:
    data, most, after = project.data, limit(project, name), duration(project.data, period(project))
    mission = given(project.settings.criteria.mission, project.usual.mission)
    return {
        "open_defects": msg("Open defects: at most {most}", most=most),
        "open_severe": msg("Open severe defects: at most {most}", most=most),
        "new_defects": msg("New defects in {length} after release: at most {most}", length=after, most=most),
        "new_severe": msg("New severe defects in {length} after release: at most {most}", length=after, most=most),
        "reliability": msg(
            "No failure in {length}: at least {share}% likely", length=duration(data, mission), share=100 * most
        ),
        "cases_run": msg("Test cases run: at least {share}%", share=most),
        "mtbf": msg("MTBF: at least {length}", length=data.unit.amount(most)),
        "falling": msg("The rate of defects is falling"),
        "paid_off": msg("More testing no longer pays"),
    }[name]


def table(project: Project, assessed: Assessment) -> Table:
    columns = [Column(msg("Exit criterion")), Column(msg("Met today")), Column(msg("Today"))]
    rows: list[list[object]] = [[one.title, msg("Yes") if one.met else msg("No"), one.today] for one in assessed.checks]
    if assessed.counts and assessed.counts.on_planned_date is not None:
        columns.append(Column(msg("Chance on {when}", when=moment(project.data, project.lineage.own.released_at or 0))))
        for row, check in zip(rows, assessed.checks, strict=True):
            row.append(None if check.chance is None else chance_text(check.chance, assessed.counts.confidence))
    return Table(msg("Exit criteria"), columns, rows)
