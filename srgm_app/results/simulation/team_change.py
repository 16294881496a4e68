"""What more testers or fixers would do to a release on the planned date. All of it is a what-if."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.simulation import by_date_chart
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.project.criteria import suggested_period
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview.criteria import chance_text, likely_text
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.results.tables import Figure
from srgm_app.text import duration, moment
from srgm_core.arrays import Floats
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.forecasting.team import AS_TODAY, Teams
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.release.verdict import TOO_LITTLE_DATA, has_enough_data

_CHART_POINTS = 9
_LEAST_CHANCE = 0.01
_ON_THE_FORECAST = msg("This what-if is part of the release decision, so it rests on the forecast.")


@dataclass(frozen=True)
class Outcome:
    """The outcome of a release on one date. The counts are quantiles at `LEVELS`."""

    chance: float | None
    """The chance of meeting the exit criteria on counts."""
    new: Floats
    open: Floats | None


@dataclass(frozen=True, eq=False)
class TeamChange:
    scenario: Scenario

    @property
    def teams(self) -> Teams:
        settings = self.scenario.project.settings.simulation
        testers = self.scenario.team(settings.change)
        return Teams(testers, self.scenario.team(settings.change, settings.fix_factor))

    @property
    def time(self) -> float:
        return self.scenario.release_time

    def checklist(self, teams: Teams) -> Checklist | None:
        """None without limits on counts, and with too few defects to state a chance."""
        project = self.scenario.project
        checklist = assessment_of(project).checklist if has_enough_data(project.data) else None
        return checklist.with_teams(teams) if checklist and checklist.on_counts else None

    @property
    def has_a_chance(self) -> bool:
        """Whether there are criteria within reach. If not, the defects left for the field say more than a flat 0%."""
        checklists = [self.checklist(teams) for teams in (self.teams, AS_TODAY)]
        return any(checklist and checklist.chance_on(self.time) >= _LEAST_CHANCE for checklist in checklists)

    def outcome(self, teams: Teams) -> Outcome:
        project = self.scenario.project
        outcomes = candidate_of(project).outcomes.with_teams(teams)
        checklist = self.checklist(teams)
        return Outcome(
            chance=checklist.chance_on(self.time) if checklist else None,
            new=outcomes.new(self.time, suggested_period(project)).quantiles(LEVELS),
            open=outcomes.backlog.quantiles(self.time, LEVELS) if outcomes.backlog else None,
        )

    def by_date(self) -> tuple[Floats, Floats, Floats]:
        """Release times, and the chance at each with and without the change. Without a chance, the new defects."""
        project = self.scenario.project
        today = project.data.end
        times = np.linspace(today, today + max(2 * (self.time - today), today / 5), _CHART_POINTS)

        def course(teams: Teams) -> Floats:
            if self.has_a_chance and (checklist := self.checklist(teams)):
                return np.array([checklist.chance_on(time) for time in times.tolist()])
            outcomes = candidate_of(project).outcomes.with_teams(teams)
            length = suggested_period(project)
            return np.array([outcomes.new(time, length).quantiles(0.5) for time in times.tolist()])

        return times, course(self.teams), course(AS_TODAY)


def team_change(scenario: Scenario) -> TeamChange | None:
    """None after the release."""
    return None if releases_of(scenario.project).shipped else TeamChange(scenario)


def answer(change: TeamChange) -> tuple[Message, list[Message]]:
    """A headline, and the sentences under it."""
    project = change.scenario.project
    changed = change.outcome(change.teams)
    unchanged = change.outcome(AS_TODAY)
    when = moment(project.data, change.time)
    sentences = [_described(change), *([_ON_THE_FORECAST] if project.settings.models.pinned else [])]
    if change.has_a_chance and changed.chance is not None and unchanged.chance is not None:
        confidence = project.settings.criteria.confidence
        title = msg(
            "What-if: {after} chance of staying within the limits on {when}, against {before} now",
            after=chance_text(changed.chance, confidence),
            before=chance_text(unchanged.chance, confidence),
            when=when,
        )
    elif changed.new[2] == unchanged.new[2]:
        title = msg_n(
            "What-if: a release on {when} leaves about {n} defect for the field either way",
            "What-if: a release on {when} leaves about {n} defects for the field either way",
            int(changed.new[2]),
            when=when,
        )
    else:
        title = msg_n(
            "What-if: a release on {when} leaves about {n} defect for the field, against {before} now",
            "What-if: a release on {when} leaves about {n} defects for the field, against {before} now",
            int(changed.new[2]),
            before=int(unchanged.new[2]),
            when=when,
        )
    more_open = changed.open is not None and unchanged.open is not None and changed.open[2] > unchanged.open[2]
    is_lower = (changed.chance or 0) < (unchanged.chance or 0) - _LEAST_CHANCE
    if more_open and change.teams.testers.factor > 1 and is_lower:
        sentences.append(
            msg(
                "The chance falls because more testers find defects sooner, so more are still open on that date. "
                "Add fixers too."
            )
        )
    elif more_open and changed.new[2] < unchanged.new[2]:
        sentences.append(msg("Faster testing leaves fewer defects for the field, but more of them open."))
    if not change.scenario.has_planned_date:
        sentences.append(msg("No release date lies ahead, so {when} stands in for it. Give the real one.", when=when))
    if not has_enough_data(project.data):
        sentences.append(msg("There are too few defects to state a chance. {reason}", reason=TOO_LITTLE_DATA))
    elif changed.chance is None:
        sentences.append(msg("Set exit criteria on the Overview to see the chance of meeting them."))
    elif not change.has_a_chance:
        sentences.append(
            msg("The chance of meeting the criteria on that date is under 1%, with or without the change.")
        )
    return title, sentences


def _described(change: TeamChange) -> Message:
    project = change.scenario.project
    data = project.data
    testers = change.teams.testers
    pace = msg("Testing goes at {test}× today's pace", test=testers.factor)
    if candidate_of(project).backlog:
        fix = change.teams.fixers.factor
        pace = msg("Testing goes at {test}× today's pace and fixing at {fix}×", test=testers.factor, fix=fix)
    start = moment(data, data.end + testers.wait)
    if testers.learning:
        end = moment(data, data.end + testers.wait + testers.learning)
        return msg("{pace}, after learning from {start} to {end}.", pace=pace, start=start, end=end)
    return msg("{pace}, from {start}.", pace=pace, start=start)


def figures(change: TeamChange) -> list[Figure]:
    project = change.scenario.project
    data = project.data
    changed = change.outcome(change.teams)
    unchanged = change.outcome(AS_TODAY)
    shown = [_count(_new_label(change), changed.new, unchanged.new)]
    if changed.open is not None and unchanged.open is not None:
        shown.append(_count(msg("Open on {when}", when=moment(data, change.time)), changed.open, unchanged.open))
    if changed.chance is not None:
        after, before = (_likely_from(change.checklist(teams)) for teams in (change.teams, AS_TODAY))
        shown.append(Figure(msg("Criteria likely met from"), after, msg("With today's team: {value}", value=before)))
    return shown


def _likely_from(checklist: Checklist | None) -> Message:
    time = checklist.first_likely_time if checklist else None
    if checklist and time is None and checklist.is_likely_on(planned := checklist.candidate.decision_time):
        return msg("by {when}", when=moment(checklist.candidate.data, planned))  # the search does not go that far
    if checklist is None or time is None:
        return msg("not in sight")
    return msg("today") if time == checklist.today else likely_text(checklist, time)


def chart(change: TeamChange) -> go.Figure:
    counted = None if change.has_a_chance else _new_label(change)
    return by_date_chart(change.scenario.project.data, *change.by_date(), planned=change.time, counted=counted)


def _new_label(change: TeamChange) -> Message:
    project = change.scenario.project
    return msg("New in {length} after release", length=duration(project.data, suggested_period(project)))


def _count(label: Message, changed: Floats, unchanged: Floats) -> Figure:
    interval = msg("90% interval: {low} to {high}", low=int(changed[0]), high=int(changed[-1]))
    return Figure(label, int(changed[2]), interval, beside=msg("With today's team: {value}", value=int(unchanged[2])))
