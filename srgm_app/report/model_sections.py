"""The report's sections on the growth models."""

from collections.abc import Iterator

import numpy as np

from srgm_app.charts.curves import banded_chart
from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results import typed as of_typed
from srgm_app.results.models import backtest, chosen, covariates, other_models, ranking
from srgm_app.results.models.fits import diagnostics_of, ensemble_backtest, ranked_fits
from srgm_core.messages import msg


def fitted(project: Project) -> Iterator[Block | None]:
    model = chosen.ChosenModel(project)
    fit = model.fit
    yield Answer(*chosen.answer(model))
    if fit.status != "failed":
        yield Paragraph([chosen.formula(fit.curve.model)])
        yield ranking.parameter_table(diagnostics_of(fit))
        yield from (banded_chart(fit, measure, model.mission, model.reach) for measure in chosen.MAIN_MEASURES)
        yield Paragraph(chosen.band_note(fit))
        quarters = project.data.end * np.arange(1, 7) / 4
        yield chosen.measures_table(model, np.ceil(quarters) if project.data.calendar else quarters)
    yield ranking.ranking_table(ranked_fits(project))
    yield assumptions.table(msg("Methods"), assumptions.of_models(project))
    if replay := ensemble_backtest(project):
        yield Paragraph([backtest.summary(replay)])


def with_covariates(project: Project) -> Iterator[Block | None]:
    explained = covariates.Explained(project)
    yield Paragraph(covariates.sentences(explained))
    yield covariates.chart(explained)
    yield from (covariates.ranking_table(explained), covariates.profile_table(explained))


def phase_type(project: Project) -> Iterator[Block | None]:
    yield Paragraph(other_models.phase_sentences(project))
    yield other_models.phase_chart(project)
    yield other_models.phase_table(project)


def gaps(project: Project) -> Iterator[Block | None]:
    yield other_models.gap_table(project)


def typed_curve(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    yield Answer(typed.title, [typed.curve.model.summary, of_typed.EXACT])
    yield Paragraph([chosen.formula(typed.curve.model)])
    yield Headline(of_typed.figures(typed))
    yield from (of_typed.chart(typed, measure) for measure in chosen.MAIN_MEASURES)
    yield of_typed.measures(typed)
    if published := of_typed.published(typed):
        table, note = published
        yield table
        yield Paragraph([note])
