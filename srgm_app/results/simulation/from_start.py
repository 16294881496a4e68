"""The SDE from time 0, as the paper runs it: with fitted or with typed parameters, and in its nine cases."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.simulation import fitted_chart, grid_chart
from srgm_app.project.examples import NTDS_LOGISTIC
from srgm_app.project.terms import given
from srgm_app.project.typed import TypedModel
from srgm_app.results.simulation.finishing import CHANGES, NOISE_TITLES, basis_title
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.results.tables import Column, Table, decimals_for
from srgm_app.text import duration, number
from srgm_core.caching import cached
from srgm_core.clock import round_length
from srgm_core.data import FaultData
from srgm_core.fitting.criteria import observations
from srgm_core.forecasting.team import Team
from srgm_core.messages import Message, msg
from srgm_core.reading.reader import read
from srgm_core.samples import SAMPLES
from srgm_core.simulation.ahead import calm_finish, with_team
from srgm_core.simulation.estimation import SDEFit, fit_sde
from srgm_core.simulation.paths import Simulation, simulate
from srgm_core.simulation.sde import NOISES, LogisticSDE, Noise

PATHS = 400
_FINISHED = 0.95
_OBSERVED_POINTS = 80
_NO_LIMIT = 50  # multiples of the count found; a capacity above that is only the edge of the search
_PAPER_FORM = msg("In the paper's form, more people and more noise raise the total itself, so do not plan on it.")
_OVERSHOOTS = msg("The paper's form adds σ²/2 to α. Here σ²/2 is the larger, so the fit does not carry over to it.")


@dataclass(frozen=True, eq=False)
class FromStart:
    scale: FaultData
    """The history, or a typed model's stand-in for one."""
    models: dict[Noise, LogisticSDE]
    noise: Noise
    """The kind that the answer speaks of."""
    reach: float
    factor: float
    change_at: float | None
    observed: FaultData | None
    why_no_date: Message | None = None

    @property
    def default_change_at(self) -> float:
        return round_length(self.reach / 5)

    def run(self, change: str, noise: Noise) -> Simulation:
        teams = {
            "none": Team(),
            "step": Team(self.factor, given(self.change_at, self.default_change_at)),
            "ramp": Team(self.factor, 0, self.reach),
        }
        return simulate(with_team(self.models[noise], teams[change]), self.reach, PATHS, steps=240)

    @cached_property
    def cases(self) -> dict[tuple[str, Noise], Simulation]:
        return {(change, noise): self.run(change, noise) for change in CHANGES for noise in NOISES}

    def finishes(self, change: str, noise: Noise) -> list[float]:
        """The median, early and late first passage. Infinite beyond the reach."""
        times = self.cases[change, noise].first_passage(_FINISHED * self.models[noise].capacity)
        return list(map(float, np.quantile(times, [0.5, 0.1, 0.9], method="inverted_cdf")))


def typed_sde(typed: TypedModel) -> FromStart:
    """The paper's own parameters are drawn over the paper's data."""
    settings = typed.settings.equation
    models = {noise: typed.equation(noise) for noise in NOISES}
    is_papers = typed.settings.params == NTDS_LOGISTIC and typed.settings.unit == "day"
    observed = read(SAMPLES["ntds"].file).data if is_papers else None
    return FromStart(typed.scale, models, "proportional", typed.reach, settings.factor, settings.change_at, observed)


def fitted_sde(scenario: Scenario) -> FromStart:
    data = scenario.project.data
    settings = scenario.project.settings.simulation
    fits = _fits(scenario)
    noise = settings.noise or "constant"
    models = {
        kind: replace(fit.model, sigma=settings.noise_size * fit.model.sigma, paper_form=settings.paper_form)
        for kind, fit in fits.items()
    }
    reach = float(np.clip(1.5 * calm_finish(fits["constant"].model, _FINISHED), 1.1 * data.end, 2 * data.end))
    overshoots = settings.paper_form and noise != "proportional" and models[noise].sigma ** 2 / 2 > models[noise].rate
    why_no_date = _OVERSHOOTS if overshoots else scenario.why_no_date
    return FromStart(data, models, noise, reach, settings.factor, settings.change_at, data, why_no_date)


def _fits(scenario: Scenario) -> dict[Noise, SDEFit]:
    """Where the basis is a model with a total, the capacity is held at that."""
    if scenario.fit and scenario.fit.total:
        return {noise: cached(fit_sde)(scenario.project.data, noise, capacity=scenario.fit.total) for noise in NOISES}
    return scenario.fits


def fit_answer(sde: FromStart, scenario: Scenario) -> tuple[Message, list[Message]]:
    data = sde.scale
    model = sde.models[sde.noise]
    run = sde.run("none", sde.noise)
    times, found = observations(data)
    low, middle, high = (np.interp(times, run.times, band) for band in run.bands([0.1, 0.5, 0.9]))
    title = msg(
        "Run from time 0, the fitted SDE reaches about {count} defects by today, and {found} were found",
        count=round(middle[-1]),
        found=data.total,
    )
    held = round(100 * np.mean((low <= found) & (found <= high)))
    sentences = [msg("Its 80% range holds {share}% of the observed counts.", share=held)]
    if scenario.remaining is None:
        sentences.append(msg("Its capacity is fitted to the data alone, and is no forecast of the total."))
    else:
        sentences.append(msg("Its capacity is held at the total of {model}.", model=basis_title(scenario)))
    if model.paper_form:
        sentences.append(_OVERSHOOTS if sde.why_no_date is _OVERSHOOTS else _PAPER_FORM)
    return title, sentences


def fit_chart(sde: FromStart) -> go.Figure:
    return fitted_chart(sde.scale, sde.run("none", sde.noise))


def fits_table(scenario: Scenario) -> Table:
    columns = [
        Column(msg("Noise")),
        Column(msg("N(0)")),
        Column(
            msg("Capacity"), help=msg("The level at which the fitted curve ends. It can lie below the count found.")
        ),
        Column(msg("Alpha")),
        Column(msg("Sigma")),
        Column(msg("Log-likelihood"), 1, msg("How probable the data are under the curve. Higher is better.")),
    ]
    rows = []
    for noise, fit in _fits(scenario).items():
        model = fit.model
        has_limit = model.capacity <= _NO_LIMIT * scenario.project.data.total
        capacity = number(model.capacity) if has_limit else msg("no limit")
        rows.append(
            (NOISE_TITLES[noise], number(model.start), capacity, number(model.rate), number(model.sigma), fit.loglik)
        )
    return Table(msg("Parameters of the fitted SDE"), columns, rows)


def cases_answer(sde: FromStart) -> tuple[Message, list[Message]]:
    model = sde.models[sde.noise]
    warning = [_PAPER_FORM] if model.paper_form else []
    if sde.why_no_date:
        return msg("The SDE's nine cases from time 0, with no finishing time"), [sde.why_no_date, *warning]

    def median(change: str) -> Message:
        time = sde.finishes(change, sde.noise)[0]
        length = duration(sde.scale, min(time, sde.reach))
        return length if math.isfinite(time) else msg("over {length}", length=length)

    title = msg(
        "From time 0, the SDE takes {none} to finish, {step} if people join, and {ramp} if the team learns",
        **{change: median(change) for change in CHANGES},
    )
    terms = msg(
        "These medians are for one column of the nine cases: {noise}, N(0) = {start}, capacity {capacity}, "
        "α = {rate} and σ = {sigma}.",
        noise=NOISE_TITLES[sde.noise],
        **{name: number(getattr(model, name), 4) for name in ("start", "capacity", "rate", "sigma")},
    )
    passage = msg("N(t) can fall, so a path finishes when it first reaches 95% of the capacity.")
    return title, [terms, passage, *warning]


def cases_chart(sde: FromStart) -> go.Figure:
    titled = {(CHANGES[change], NOISE_TITLES[noise]): run for (change, noise), run in sde.cases.items()}
    targets = _FINISHED * np.array([model.capacity for model in sde.models.values()])
    return grid_chart(sde.scale.unit.plural, titled, targets, sde.observed and sde.observed.binned(_OBSERVED_POINTS))


def finishes_table(sde: FromStart) -> Table:
    rows = []
    for change, noise in sde.cases:
        times = (time if math.isfinite(time) else None for time in sde.finishes(change, noise))
        rows.append((CHANGES[change], NOISE_TITLES[noise], *times))
    places = decimals_for(sde.reach / 10)
    columns = [Column(msg("Change")), Column(msg("Noise")), Column(msg("Median"), places)]
    columns += [Column(msg("Early (10%)"), places), Column(msg("Late (90%)"), places)]
    return Table(msg("When 95% of the capacity is first reached"), columns, rows)
