"""The model that the Models page opens on: its formula, and its measures with their bands."""

import re
from dataclasses import dataclass

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.terms import given
from srgm_app.results.models import ranking
from srgm_app.results.models.fits import diagnostics_of, ranked_fits
from srgm_app.results.tables import Column, Table, decimals_for
from srgm_app.text import duration
from srgm_core.arrays import Floats
from srgm_core.fitting.result import NO_BAND, Fit
from srgm_core.messages import Message, msg
from srgm_core.models.curves import measure_of
from srgm_core.models.model import Model

MEASURES = {
    "mean": msg("Mean value"),
    "intensity": msg("Rate"),
    "mtbf": msg("MTBF"),
    "cumulative_mtbf": msg("Cumulative MTBF"),
    "reliability": msg("Reliability"),
    "remaining": msg("Remaining"),
}
MAIN_MEASURES = ("mean", "mtbf", "reliability")
_MOST_TIMES = 5000
_LARGEST_SHOWN = 1e12


@dataclass(frozen=True)
class ChosenModel:
    """The basis, or the best fit while the basis is the forecast."""

    project: Project

    @property
    def fit(self) -> Fit:
        fits = ranked_fits(self.project)
        return next((fit for fit in fits if fit.model.name == self.project.settings.models.pinned), fits[0])

    @property
    def mission(self) -> float:
        return given(self.project.settings.models.mission, defaults_of(self.project).mission)

    @property
    def reach(self) -> float:
        return given(self.project.settings.models.reach, float(f"{1.5 * self.project.data.end:.3g}"))


def answer(chosen: ChosenModel) -> tuple[Message, list[Message]]:
    fit = chosen.fit
    is_basis = bool(chosen.project.settings.models.pinned)
    if fit.status == "failed":
        title = msg("{model} cannot be fitted", model=fit.model.title) if is_basis else msg("No model can be fitted")
        return title, [fit.reason]
    sentences = ranking.summary(diagnostics_of(fit))
    if is_basis:
        return fit.model.title, sentences
    return msg("Best fit so far: {model}", model=fit.model.title), [*sentences, *_against_forecast(chosen)]


def _against_forecast(chosen: ChosenModel) -> list[Message]:
    """Sets the curve's count beside the forecast's, because a single curve mostly expects too few defects."""
    project = chosen.project
    data = project.data
    length = 3 * defaults_of(project).period
    own = float(chosen.fit.curve.faults_in(length, data.end))
    if not ranking.is_plausible(data, own):
        return []
    return [
        msg(
            "The other pages follow the basis, which is the forecast. In the next {length}, it expects {count} new "
            "defects, and this curve {own}.",
            length=duration(data, length),
            count=int(candidate_of(project).testing_forecast.quantiles(data.end + length, 0.5)),
            own=round(own),
        )
    ]


def formula(model: Model) -> Message:
    return msg("H(t) = {formula}", formula=model.formula)


def as_latex(model: Model) -> str:
    """The model's formula, with each definition on a line of its own."""
    latex = f"H(t) = {model.formula}".replace("−", "-")
    latex = re.sub(r"\^(-?\w+)", r"^{\1}", latex)
    latex = re.sub(r"exp\(([^()]*)\)", r"e^{\1}", latex)
    latex = re.sub(r"\bb(\d)", r"b_\1", latex)
    latex = re.sub(r"[a-z]{2,}", r"\\operatorname{\g<0>}", latex)
    lines = [line.replace("=", "&=") for line in latex.split("; ")]
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"


def band_note(fit: Fit) -> list[Message]:
    if fit.aic is None:
        return [NO_BAND]
    sentences = [msg("The bands are 95% confidence limits at each time, if this model is right.")]
    if fit.band_dispersion > 1:
        clumps = msg(
            "Defects came in clumps (dispersion {dispersion}), so the bands are {times} times as wide as usual. "
            "The intervals of the total and the parameters do not allow for that.",
            dispersion=round(fit.band_dispersion, 1),
            times=round(fit.band_dispersion**0.5, 1),
        )
        sentences.append(clumps)
    return sentences


def every_time(chosen: ChosenModel) -> Floats:
    """The times of the history, and on from today in steps of their usual size."""
    data = chosen.project.data.binned(_MOST_TIMES)
    step = max(data.end / len(data.points), (chosen.reach - data.end) / _MOST_TIMES)
    return np.union1d(data.points, np.arange(data.end, chosen.reach + step / 2, step))


def measures_table(chosen: ChosenModel, times: Floats) -> Table:
    """The mean value, the MTBF and the reliability at these times, each with its band."""
    data = chosen.project.data
    fit = chosen.fit
    titles = {
        "mean": msg("Mean value"),
        "mtbf": msg("MTBF ({unit})", unit=data.unit.plural),
        "reliability": msg("Reliability over {length}", length=data.unit.amount(chosen.mission)),
    }
    decimals = {"mean": 1, "mtbf": decimals_for(data.end / data.total) + 1, "reliability": 4}
    columns = [Column(msg("Test time ({unit})", unit=data.unit.plural), decimals_for(data.end / 10))]
    series: list[list[object]] = [times.tolist()]
    if data.calendar:
        columns.append(Column(msg("Date")))
        series.append(data.calendar.dates_at(times).tolist())
    for measure, title in titles.items():
        parts = {title: measure_of(fit.curve, measure, times, chosen.mission)}
        if fit.aic is not None:
            low, high = fit.band(measure, times, mission=chosen.mission)
            name = MEASURES[measure]
            parts |= {msg("{name} 2.5%", name=name): low, msg("{name} 97.5%", name=name): high}
        columns += [Column(name, decimals[measure]) for name in parts]
        series += [[value if value < _LARGEST_SHOWN else None for value in part.tolist()] for part in parts.values()]
    return Table(msg("Measures over time"), columns, list(zip(*series, strict=True)))
