"""The report's sections on the SDE."""

from collections.abc import Iterator
from contextlib import suppress

from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results.assumptions import Row
from srgm_app.results.simulation import finishing, from_start, team_change
from srgm_app.results.simulation.finishing import NOISE_TITLES, PACES
from srgm_app.results.simulation.scenario import PATHS, Scenario
from srgm_core.messages import InputError, msg


def from_data(project: Project) -> Iterator[Block | None]:
    scenario = Scenario(project)
    yield Answer(*finishing.answer(scenario))
    yield Headline(finishing.figures(scenario))
    yield from (Paragraph([caution], caution=True) for caution in finishing.cautions(scenario))
    yield finishing.chart(scenario)
    yield assumptions.table(msg("Simulation settings"), _simulation_settings(scenario))
    with suppress(InputError):  # a history too short to fit still has the rest
        fitted = from_start.fitted_sde(scenario)
        yield Answer(*from_start.fit_answer(fitted, scenario))
        yield from_start.fit_chart(fitted)
        yield from_start.fits_table(scenario)
    if change := team_change.team_change(scenario):
        yield Answer(*team_change.answer(change))
        yield Headline(team_change.figures(change))
        yield team_change.chart(change)


def typed_cases(project: Project) -> Iterator[Block | None]:
    sde = from_start.typed_sde(TypedModel(project.settings.typed))
    yield Answer(*from_start.cases_answer(sde))
    yield from_start.cases_chart(sde)
    yield from_start.finishes_table(sde)


def _simulation_settings(scenario: Scenario) -> list[Row]:
    settings = scenario.project.settings.simulation
    rows: list[Row] = [
        (msg("Basis"), finishing.basis_title(scenario)),
        (msg("Finished at (%)"), settings.share),
        (msg("Testers, times today's"), settings.factor),
        (msg("Fixers, times today's"), settings.fix_factor),
        (msg("Noise"), NOISE_TITLES[scenario.noise]),
        (msg("Noise, times its usual size"), settings.noise_size),
        (msg("Number of paths"), PATHS),
    ]
    if scenario.total_is_known:
        model = scenario.known_model
        rows += [
            (msg("Defects in all"), model.capacity),
            (msg("Starting pace"), PACES[settings.pace]),
            (msg("Growth rate"), model.rate),
            (msg("Sigma"), model.sigma),
        ]
    return rows
