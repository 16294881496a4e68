"""The phase-type model, and the models of the gaps between failures."""

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.curves import mean_value_chart
from srgm_app.project import Project
from srgm_app.results.models.covariates import remaining
from srgm_app.results.models.fits import ranked_fits
from srgm_app.results.tables import Column, Table, decimals_for
from srgm_core.caching import cached
from srgm_core.fitting.gaps import GapFit, fit_gaps
from srgm_core.fitting.phase_type import PhaseTypeFit, fit_phase_type
from srgm_core.messages import Message, msg, msg_n

GAP_MODELS = {"jelinski_moranda": msg("Jelinski-Moranda"), "geometric": msg("Geometric")}
NEXT_FAILURES = 3


def phase_type(project: Project) -> PhaseTypeFit:
    phases = project.settings.other_models.phases
    return cached(fit_phase_type)(project.data, phases)


def phase_sentences(project: Project) -> list[Message]:
    fit = phase_type(project)
    sentences = [
        msg_n(
            "With {n} phase, the AIC is {aic}.", "With {n} phases, the AIC is {aic}.", fit.phases, aic=f"{fit.aic:.1f}"
        )
    ]
    best = ranked_fits(project)[0]
    if best.status != "failed" and best.method == "ml":
        sentences.append(
            msg("The best of the usual models, {model}, has {aic}.", model=best.model.title, aic=f"{best.aic:.1f}")
        )
    return [*sentences, remaining(fit.remaining)]


def phase_table(project: Project) -> Table:
    rows = sorted(phase_type(project).tried.items())
    return Table(msg("Phase-type"), [Column(msg("Phases"), 0), Column(msg("AIC"), 1)], rows)


def phase_chart(project: Project) -> go.Figure:
    times = np.linspace(0, 1.5 * project.data.end, 241)
    return mean_value_chart(project.data, times, np.asarray(phase_type(project).curve.mean(times)), msg("Phase-type"))


def gap_fits(project: Project) -> list[GapFit]:
    """Raises `InputError` for counts."""
    return [cached(fit_gaps)(project.data, model) for model in GAP_MODELS]


def gap_table(project: Project) -> Table:
    data = project.data
    columns = [Column(msg("Model")), Column(msg("Parameters")), Column(msg("AIC"), 1), Column(msg("Not yet found"), 1)]
    help = msg("The expected time from today, in {unit}.", unit=data.unit.plural)
    decimals = decimals_for(data.end / data.total)
    columns += [
        Column(msg("To failure {number}", number=data.total + n + 1), decimals, help) for n in range(NEXT_FAILURES)
    ]
    rows = [
        (
            GAP_MODELS[fit.model],
            ", ".join(f"{name} = {value:.7g}" for name, value in fit.params.items()),
            fit.aic,
            fit.remaining,
            *(time if np.isfinite(time) else None for time in fit.next_failures(NEXT_FAILURES).tolist()),
        )
        for fit in gap_fits(project)
    ]
    return Table(msg("Times between failures"), columns, rows)
