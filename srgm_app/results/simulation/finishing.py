"""What a change in the team does to the finishing date."""

import math
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.simulation import mark_finish, paths_chart
from srgm_app.results.simulation.scenario import PATHS, Scenario
from srgm_app.results.tables import Figure
from srgm_app.text import as_shown, duration, moment, percent
from srgm_core.caching import cached
from srgm_core.messages import Message, msg, msg_n
from srgm_core.simulation.ahead import logistic_fits_badly
from srgm_core.simulation.sde import Noise

NOISE_TITLES: dict[Noise, Message] = {
    "proportional": msg("Growing noise"),
    "constant": msg("Constant noise"),
    "inverse": msg("Shrinking noise"),
}
CHANGES = {"none": msg("No change"), "step": msg("People join"), "ramp": msg("The team learns")}
PACES = {"today": msg("As today"), "fitted": msg("As fitted")}


def answer(scenario: Scenario) -> tuple[Message, list[Message]]:
    """A headline, and the sentences under it."""
    share = scenario.project.settings.simulation.share
    if reason := scenario.why_no_date:
        title = msg("No finishing date, because the rate is not known to be falling")
        instead = msg("The SDE's paths still show what would be found if {change}.", change=_change(scenario))
        return title, [reason, instead, *([] if scenario.remaining is None else [_total_note(scenario)])]
    if scenario.reached:
        title = msg("{share}% of {defects} are probably found already", share=share, defects=_defects(scenario))
        return title, [_total_note(scenario), msg("Raise “Finished at” to look further.")]
    finish = scenario.changed.finish(0.5)
    change = _change(scenario)
    if math.isinf(finish):
        title = msg(
            "If {change}, testing has not finished by {when}", change=change, when=scenario.when(scenario.length)
        )
    else:
        title = msg("If {change}, testing finishes by {when}", change=change, when=scenario.when(finish))
    meaning = msg(
        "It finishes when the median of {paths} paths of the SDE reaches {share}% of {defects}.",
        paths=PATHS,
        share=share,
        defects=_defects(scenario),
    )
    sentences = [meaning, _total_note(scenario)]
    if _counts_ahead(scenario):
        further = replace(scenario, stretch=2)
        sentences.append(
            msg(
                "Counted twice as far ahead, the finish with today's team moves from {finish} to {later}.",
                finish=scenario.when(scenario.unchanged.finish(0.5)),
                later=further.when(further.unchanged.finish(0.5)),
            )
        )
    return title, sentences


def _counts_ahead(scenario: Scenario) -> bool:
    """Whether the total, and so the finishing date, depends on “Count ahead”."""
    is_typed = scenario.total_is_known and scenario.project.settings.simulation.capacity is not None
    return scenario.remaining is None and not is_typed


def _defects(scenario: Scenario) -> Message:
    if _counts_ahead(scenario):
        return msg("the defects due by {when}", when=moment(scenario.project.data, scenario.horizon))
    return msg("all defects")


def _change(scenario: Scenario) -> Message:
    settings = scenario.project.settings.simulation
    data = scenario.project.data
    team = scenario.team(settings.change)
    start = moment(data, data.end + team.wait)
    if settings.factor == 1:
        return msg("the team stays as it is")
    if team.learning:
        return msg(
            "the pace goes to {factor} times today's between {start} and {end}",
            factor=settings.factor,
            start=start,
            end=moment(data, data.end + team.wait + team.learning),
        )
    if settings.factor == 2:
        return msg("the team doubles from {start}", start=start)
    return msg("the team is {factor} times its size from {start}", factor=settings.factor, start=start)


def _total_note(scenario: Scenario) -> Message:
    found = scenario.project.data.total
    if scenario.total_is_known:
        return msg("{found} of a total of {total} are found.", found=found, total=scenario.capacity)
    low, middle, high = (total - found for total in scenario.totals)
    spread = _range(low, high)
    if scenario.fit and (remaining := scenario.remaining) is not None:
        return msg(
            "{found} are found, and under {model}, {remaining} remain ({spread}).",
            found=found,
            model=scenario.fit.model.title,
            remaining=round(remaining, 1 if remaining < 10 else None),
            spread=spread,
        )
    return msg(
        "{basis} has no total. It expects {more} more within “Count ahead” ({spread}).",
        basis=basis_title(scenario),
        more=middle,
        spread=spread,
    )


def basis_title(scenario: Scenario) -> Message:
    return scenario.fit.model.title if scenario.fit else msg("The forecast")


def cautions(scenario: Scenario) -> list[Message]:
    notes = []
    if scenario.total_is_known:
        notes.append(
            msg("The ranges show the noise alone, and take a total of {total} as known.", total=scenario.capacity)
        )
        if cached(logistic_fits_badly)(scenario.project.data):
            notes.append(
                msg("The logistic curve fits this history badly. Trust the gain from the change more than the dates.")
            )
    elif scenario.fit:
        notes.append(msg("The ranges take {model} to be the right model.", model=basis_title(scenario)))
    if scenario.has_finish and (stuck := int(np.isinf(scenario.changed.finishes).sum())) > PATHS / 100:
        notes.append(
            msg_n(
                "{n} of {paths} paths has not finished by {when}, where the simulation ends.",
                "{n} of {paths} paths have not finished by {when}, where the simulation ends.",
                stuck,
                paths=PATHS,
                when=scenario.when(scenario.length),
            )
        )
    return notes


def figures(scenario: Scenario) -> list[Figure]:
    """The finishing dates, or without them the new defects."""
    data = scenario.project.data
    runs = (scenario.changed, scenario.unchanged)
    if not scenario.has_finish:
        when = moment(data, data.end + scenario.counted_for)
        labels = (msg("New by {when} with the change", when=when), msg("New by {when} with today's team", when=when))
        counts = zip(labels, map(scenario.new_defects, runs), strict=True)
        return [Figure(label, middle, _range(low, high)) for label, (low, middle, high) in counts]
    shown = [
        Figure(
            title,
            scenario.when(run.finish(0.5)),
            _range(scenario.when(run.finish(0.1)), scenario.when(run.finish(0.9))),
        )
        for title, run in zip((msg("Finish with the change"), msg("Finish with today's team")), runs, strict=True)
    ]
    changed, unchanged = (as_shown(data, data.end + run.finish(0.5)) for run in runs)
    saved = unchanged - changed
    length = duration(data, abs(saved)) if math.isfinite(saved) else "–"
    shown.append(Figure(msg("Time lost") if saved < 0 else msg("Time saved"), length, msg("Between the two medians")))
    after, before = (percent(scenario.chance_by_deadline(run) or 0) for run in runs)
    title = msg("Chance of finishing by {when}", when=moment(data, scenario.deadline))
    help = msg("This chance depends on which defects count. It falls if you raise “Count ahead” or the total.")
    return [*shown, Figure(title, after, msg("{chance} with today's team", chance=before), help)]


def _range(low: object, high: object) -> Message:
    return msg("80% range: {low} to {high}", low=low, high=high)


def chart(scenario: Scenario) -> go.Figure:
    data = scenario.project.data
    changed = scenario.changed
    drawn = paths_chart(data, changed.simulation, scenario.unchanged.simulation, scenario.drawn_until)
    if scenario.has_finish:
        waits = np.array([changed.finish(level) for level in (0.1, 0.5, 0.9)])
        mark_finish(drawn, data, data.end + waits[np.isfinite(waits)], scenario.target)
    return drawn
