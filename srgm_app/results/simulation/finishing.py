"""What a change in the team does to the finishing date."""

import math

import numpy as np

from srgm_app.project.arguments import horizon_of
from srgm_app.results.overview.outlook import ensemble_note, weak_ground
from srgm_app.results.simulation.scenario import PATHS, Scenario
from srgm_app.results.tables import Column, Figure, Table
from srgm_app.text import as_shown, duration, moment, number, percent
from srgm_core.caching import cached
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.release.verdict import has_enough_data
from srgm_core.simulation.ahead import (
    logistic_fits_badly,
)
from srgm_core.simulation.sde import Noise

NOISE_TITLES: dict[Noise, Message] = {
    "proportional": msg("Growing noise"),
    "constant": msg("Constant noise"),
    "inverse": msg("Shrinking noise"),
}
CHANGES = {"none": msg("No change"), "step": msg("People join"), "ramp": msg("The team learns")}
PACES = {"today": msg("As today"), "fitted": msg("As fitted")}
BASES = {"forecast": msg("From the forecast"), "known": msg("Known total")}


def answer(scenario: Scenario) -> tuple[Message, list[Message]]:
    """A headline, and the sentences under it."""
    settings = scenario.project.settings.simulation
    data = scenario.project.data
    share = settings.share
    if scenario.basis == "known" and scenario.capacity <= data.total:
        raise InputError(msg("{found} defects are already found. Give a total above that.", found=data.total))
    if scenario.reached:
        advice = msg(
            "{found} of an expected {total} are found. Raise “Finished at” to look further.",
            found=data.total,
            total=scenario.capacity,
        )
        return msg("{share}% of the defects are probably found already", share=share), [advice, total_note(scenario)]
    team = scenario.team(settings.change)
    run = scenario.changed
    start = moment(data, data.end + team.wait)
    if team.learning:
        change = msg(
            "the pace goes to {factor} times today's between {start} and {end}",
            factor=settings.factor,
            start=start,
            end=moment(data, data.end + team.wait + team.learning),
        )
    elif settings.factor == 2:
        change = msg("the team doubles from {start}", start=start)
    else:
        change = msg("the team is {factor} times its size from {start}", factor=settings.factor, start=start)
    if math.isinf(run.finish(0.5)):
        title = msg(
            "If {change}, most paths have not found {share}% of the defects by {when}",
            change=change,
            share=share,
            when=scenario.when(scenario.length),
        )
    else:
        title = msg(
            "If {change}, {share}% of the defects are found by {when}",
            change=change,
            share=share,
            when=scenario.when(run.finish(0.5)),
        )
    before = scenario.when(scenario.unchanged.finish(0.5))
    otherwise = msg("With today's team, the finish is {before}.", before=before)
    sentences = [otherwise, total_note(scenario)]
    if scenario.basis == "known" and settings.paper_form:
        sentences.append(
            msg(
                "In the paper's form, more people and more noise raise the total itself, so do not plan on these dates."
            )
        )
    return title, sentences


def total_note(scenario: Scenario) -> Message:
    low, middle, high = scenario.totals
    when = moment(scenario.project.data, horizon_of(scenario.project))
    total = msg("{middle} in all (80% range: {low} to {high})", low=low, middle=middle, high=high)
    if scenario.basis == "forecast":
        return msg("Only the defects that today's team would find by {when} count: {total}.", when=when, total=total)
    return msg("If today's team tests on until {when}, the forecast is {total}.", when=when, total=total)


def cautions(scenario: Scenario) -> list[Message]:
    project = scenario.project
    notes = [*weak_ground(project.data), *ensemble_note(project)]
    if scenario.basis == "known":
        notes.append(
            msg("The ranges show the noise alone, and take a total of {total} as known.", total=scenario.capacity)
        )
        if cached(logistic_fits_badly)(project.data):
            notes.append(
                msg("The logistic curve fits this history badly. Trust the gain from the change more than the dates.")
            )
    if not scenario.reached and (stuck := int(np.isinf(scenario.changed.finishes).sum())) > PATHS / 100:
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
    data = scenario.project.data
    runs = (scenario.changed, scenario.unchanged)
    shown = [
        Figure(
            title,
            scenario.when(run.finish(0.5)),
            msg("80% range: {low} to {high}", low=scenario.when(run.finish(0.1)), high=scenario.when(run.finish(0.9))),
        )
        for title, run in zip((msg("Finish with the change"), msg("Finish with today's team")), runs, strict=True)
    ]
    changed, unchanged = (as_shown(data, data.end + run.finish(0.5)) for run in runs)
    saved = unchanged - changed
    length = duration(data, abs(saved)) if math.isfinite(saved) else "–"
    shown.append(Figure(msg("Time lost") if saved < 0 else msg("Time saved"), length, msg("Between the two medians")))
    if not has_enough_data(data):
        return shown
    after, before = (percent(scenario.chance_by_deadline(run) or 0) for run in runs)
    title = msg("Chance of finishing by {when}", when=moment(data, scenario.deadline))
    help = msg("This chance depends on which defects count. It falls if you raise “Count ahead” or the total.")
    return [*shown, Figure(title, after, msg("{chance} with today's team", chance=before), help)]


def fits_table(scenario: Scenario) -> Table:
    columns = [
        Column(msg("Noise")),
        Column(msg("Start")),
        Column(
            msg("Capacity"), help=msg("The level at which the fitted curve ends. It can lie below the count found.")
        ),
        Column(msg("Growth rate")),
        Column(msg("Sigma")),
        Column(msg("Log-likelihood"), 1, msg("How probable the data are under the curve. Higher is better.")),
    ]
    rows = []
    for noise, fit in scenario.fits.items():
        model = fit.model
        capacity = msg("no limit") if model.capacity > 50 * scenario.project.data.total else number(model.capacity)
        rows.append(
            (NOISE_TITLES[noise], number(model.start), capacity, number(model.rate), number(model.sigma), fit.loglik)
        )
    return Table(msg("The equation fitted to the history"), columns, rows)
