"""The forecast in headline figures, with what limits the trust in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of, releases_of
from srgm_app.project.criteria import suggested_period
from srgm_app.results import history
from srgm_app.results.data import account, meanings, waves
from srgm_app.results.models.fits import ensemble_backtest
from srgm_app.results.overview import open_defects, record, silence
from srgm_app.results.overview.answer import headline
from srgm_app.results.progress import case_progress
from srgm_app.results.release import prices
from srgm_app.results.tables import Column, Figure, Table, count_figure, few
from srgm_app.text import duration, moment, percent
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import ENSEMBLE, LEVELS
from srgm_core.forecasting.clocks import slowdown
from srgm_core.forecasting.earlier import MOST
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.lead_in import without_lead_in
from srgm_core.forecasting.silence import partial_last_period
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.trend import trend_caution
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.release.risk import best_times
from srgm_core.planning.release.verdict import screen

PAUSE = msg("Defects stopped abruptly. Did testing pause?")
_HORIZONS = (0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 3, 4)  # few, so that a slider seldom calls for a new fan
_FAN_POINTS = 24
_SPANS_SHOWN = 2


@dataclass(frozen=True, eq=False)
class Fan:
    times: Floats
    quantiles: Floats
    """Of the new defects up to each time, at `LEVELS`."""


def shown_length(data: FaultData) -> float:
    """How much of the history a chart of the forecast shows. Years of stray reports would squeeze out the rest."""
    return min(data.end, _SPANS_SHOWN * Tally.of(without_lead_in(data)).span)


def fan(project: Project, reach: float = 0) -> Fan:
    """The forecast from today to somewhat past the time `reach`."""
    forecast = candidate_of(project).forecast
    today = project.data.end
    reach = max(reach, forecast.release_at or 0)
    needed = max(1.15 * (reach - today) / shown_length(project.data), 0.5)
    ahead = next((share for share in _HORIZONS if share >= needed), _HORIZONS[-1])
    return _fan(forecast, ahead)


@cached
def _fan(forecast: Forecast, ahead: float) -> Fan:
    """Up to `ahead` times the `shown_length` from today."""
    data = forecast.data
    times = data.end + ahead * shown_length(data) * np.linspace(0, 1, _FAN_POINTS) ** 1.5
    return Fan(times, forecast.quantiles(times, LEVELS))


def figures(project: Project) -> list[Figure]:
    """The defects open and the new ones: today, up to the release, and after it."""
    data = project.data
    candidate = candidate_of(project)
    release = candidate.decision_time
    until = release if release > data.end else data.end + defaults_of(project).period
    label = msg("New defects by {when}", when=moment(data, until))
    shown = [
        open_defects.today_figure(project) or _rate_figure(project),
        count_figure(label, candidate.forecast.faults(until), basis(project)),
        open_defects.later_figure(project, until),
        history.since_release_figure(project) if candidate.shipped else _after_figure(project, release),
    ]
    return [figure for figure in shown if figure]


def _after_figure(project: Project, time: float) -> Figure:
    """What customers meet in the criteria's period."""
    data = project.data
    candidate = candidate_of(project)
    length = suggested_period(project)
    if time > data.end:
        label = msg("New in {length} after release", length=duration(data, length))
    else:
        label = msg("New in {length} if shipped today", length=duration(data, length))
    help = msg("The defects not yet found that customers will meet.")
    severe = None
    if candidate.open_defects.severe_share is not None:
        low, middle, high = map(int, candidate.outcomes.new(time, length, severe=True).quantiles(LEVELS[::2]))
        severe = msg("Severe: {middle} ({low} to {high})", middle=middle, low=low, high=high)
    beside = [line for line in (severe, open_defects.beside(candidate, time)) if line]
    joined = beside[0] if beside else None
    if len(beside) > 1:
        joined = msg("{first}. {second}", first=beside[0], second=beside[1])
    return count_figure(label, candidate.outcomes.new(time, length), help, joined)


def basis(project: Project) -> Message:
    """What the forecast takes for granted, and what it draws on."""
    lineage = releases_of(project)
    data = project.data
    if lineage.own.released_at is None and candidate_of(project).testing_forecast.clock:
        plan = msg("The forecast assumes that testing goes on at its usual pace, by its plan if it has one.")
    elif lineage.own.released_at is None:
        plan = msg("The forecast assumes that testing goes on as it has.")
    elif lineage.shipped:
        plan = msg("The forecast is for use in the field.")
    else:
        plan = msg("The forecast is for a release on {when}.", when=moment(data, lineage.own.released_at))
    used = history.compared(lineage, at_release=history.can_align_at_release(lineage), most=MOST, least=0)
    if not used:
        return plan
    drawn = msg_n("It draws on {n} earlier release.", "It draws on {n} earlier releases.", len(used))
    return msg("{first} {second}", first=plan, second=drawn)


def _rate_figure(project: Project) -> Figure:
    data = project.data
    week = defaults_of(project).week
    rates = week * candidate_of(project).forecast.rate_today(LEVELS[::2])
    low, middle, high = (float(f"{rate:.2g}") for rate in rates)
    return Figure(
        msg("Defects per {length} now", length=duration(data, week)),
        few(middle),
        msg("90% interval: {low} to {high}", low=few(low), high=few(high)),
        msg("The underlying rate today. The average so far is {rate}.", rate=week * data.total / data.end),
    )


def overview_cautions(project: Project, assessment: Assessment) -> list[Message]:
    """The cautions on the release decision, without those that its headline gives."""
    on_costs = assessment.best_time is not None or "paid_off" in project.settings.criteria.ticked
    notes = cautions(project, assessment.on_costs if on_costs else None)
    notes += case_progress.cautions(project)
    notes += open_defects.left_by_earlier(assessment.candidate.lineage)
    notes += record.notes(assessment.checklist) if assessment.checklist else []
    if project.settings.models.pinned and not (assessment.terms and assessment.terms.model):
        notes.append(msg("The release decision rests on the forecast, and not on the model that you chose."))
    _title, said = headline(project, assessment)
    return [caution for caution in notes if caution not in said]


def questions(project: Project) -> dict[Message, list[Message]]:
    """What the user should settle about the file: in a few words, and in full. The Data page has the buttons."""
    quiet = silence.silence_of(project)
    last = candidate_of(project).later_activity
    asked: dict[Message, Sequence[Message | None]] = {
        msg("Several releases are counted as one. Choose yours."): [history.pooled_note(project)],
        msg("Should only the issues labelled as bugs count?"): meanings.bug_label_note(project.reading),
        PAUSE: [quiet.described(project.data) if quiet else None],
        msg("The files go on after today. Should today move?"): [
            account.stale_note(project.data, last) if last else None
        ],
        msg("The latest wave of defects is slowing. Analyse it alone?"): waves.falling_sentences(project),
    }
    return {question: details for question, found in asked.items() if (details := list(filter(None, found)))}


def cautions(project: Project, decided: CostDecision | None) -> list[Message]:
    """What the reader should know before acting on the answer, apart from the `questions`."""
    data = candidate_of(project).data
    quiet = silence.silence_of(project)
    notes: list[Message] = []
    if not (quiet or releases_of(project).shipped) and (screen(data) is None or partial_last_period(data)):
        notes += filter(None, [trend_caution(data)])
    if (slowed := slowdown(data)) and slowed not in notes:
        notes.append(slowed)
    notes = [*project.reading.cautions, *notes]
    if decided:
        notes = [caution for caution in notes if caution != decided.payoff.reason]
    notes += open_defects.caveats(project)
    if decided and decided.plan and decided.terms.model and decided.payoff.paid_off:
        by_ensemble = best_times(candidate_of(project).testing_forecast, decided.terms.costs)
        if by_ensemble.chance_testing_pays > 0.5:
            notes.append(msg("The ensemble forecast disagrees with this model: more testing is likely to pay."))
    if decided and decided.plan and decided.terms.default_costs:
        notes.append(prices.example_costs(decided))
    if (replay := ensemble_backtest(project)) and replay.hard_to_predict:
        held = replay.records[ENSEMBLE].held
        notes.append(
            msg(
                "This project has been hard to predict: of {made} forecasts from earlier dates, {missed} missed their "
                "90% interval. Allow a wider margin than shown.",
                made=len(held),
                missed=int((~held).sum()),
            )
        )
    return notes


def weak_ground(data: FaultData) -> list[Message]:
    """A caution for results that are given although the data support no release date."""
    early = screen(data)
    return [msg("Take this as a rough guide only. {reason}", reason=early.reason)] if early else []


def default_lengths(project: Project) -> list[float]:
    defaults = defaults_of(project)
    return sorted({defaults.week, defaults.period, 2 * defaults.period, 3 * defaults.period})


def forecast_table(project: Project, lengths: list[float] | None = None) -> Table:
    data = project.data
    ahead = np.array(lengths or default_lengths(project))
    faults = candidate_of(project).forecast.faults(data.end + ahead)
    rows = [
        (duration(data, length), moment(data, data.end + length), middle, low, high, percent(none))
        for length, (low, middle, high), none in zip(
            ahead, faults.quantiles(LEVELS[::2]), faults.at_most(0), strict=True
        )
    ]
    columns = [
        Column(msg("Within")),
        Column(msg("Up to")),
        Column(msg("New defects"), 0, msg("The median: more and fewer are equally likely.")),
        Column(msg("Low (5%)"), 0),
        Column(msg("High (95%)"), 0),
        Column(msg("Chance of none")),
    ]
    return Table(msg("Forecast"), columns, rows)
