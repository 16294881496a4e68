"""The report's sections on the SDE."""

from collections.abc import Iterator

from srgm_app.charts.simulation import finish_chart, grid_chart, paths_chart
from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results.assumptions import Row
from srgm_app.results.simulation import finishing, team_change, typed_equation
from srgm_app.results.simulation.finishing import BASES, NOISE_TITLES, PACES
from srgm_app.results.simulation.scenario import PATHS, Scenario
from srgm_core.messages import msg


def from_data(project: Project) -> Iterator[Block | None]:
    scenario = Scenario(project)
    if change := team_change.team_change(scenario):
        yield Answer(*team_change.answer(change))
        yield Headline(team_change.figures(change))
        yield team_change.chart(change)
    title, sentences = finishing.answer(scenario)
    yield Paragraph([msg("{phrase}.", phrase=title), *sentences])
    if not scenario.reached:
        changed = scenario.changed
        unchanged = scenario.unchanged
        until = scenario.drawn_until
        yield Headline(finishing.figures(scenario))
        yield from (Paragraph([caution], caution=True) for caution in finishing.cautions(scenario))
        yield paths_chart(project.data, changed.simulation, unchanged.simulation, scenario.target, until)
        yield finish_chart(project.data, changed.finishes, unchanged.finishes, scenario.deadline, until)
        yield assumptions.table(msg("Simulation settings"), _simulation_settings(scenario))


def typed_cases(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    cases = typed_equation.nine_cases(typed)
    model = typed.equation("none", "proportional")
    terms = {"start": model.start, "capacity": model.capacity, "rate": model.rate, "sigma": model.sigma}
    yield Paragraph(
        [msg("The simulation starts from {start}, with capacity {capacity}, rate {rate} and sigma {sigma}.", **terms)]
    )
    yield grid_chart(typed.scale, cases, typed_equation.finishing_count(typed), from_today=False)
    yield typed_equation.finishes_table(typed, cases)


def _simulation_settings(scenario: Scenario) -> list[Row]:
    settings = scenario.project.settings.simulation
    rows: list[Row] = [
        (msg("Total and pace"), BASES[scenario.basis]),
        (msg("Defects in all"), scenario.capacity),
        (msg("Finished at (%)"), settings.share),
        (msg("Testers, times today's"), settings.factor),
        (msg("Fixers, times today's"), settings.fix_factor),
        (msg("Noise"), NOISE_TITLES[scenario.noise]),
        (msg("Noise, times its usual size"), settings.noise_size),
        (msg("Number of paths"), PATHS),
    ]
    if scenario.basis == "known":
        model = scenario.known_model(scenario.noise)
        rows += [
            (msg("Starting pace"), PACES[settings.pace]),
            (msg("Growth rate"), model.rate),
            (msg("Sigma"), model.sigma),
            (msg("Use the paper's form of the equation"), assumptions.yes_no(model.paper_form)),
        ]
    return rows
