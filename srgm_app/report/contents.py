"""What the report and the workbook hold, section by section."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from srgm_app.charts.observed import backlog_chart
from srgm_app.charts.releases import overlay_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, data_with_effort, releases_of
from srgm_app.project.typed import typed_model_of
from srgm_app.report import effort_sections, model_sections, release_sections, simulation_sections, summary
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph, Points
from srgm_app.results import assumptions, history
from srgm_app.results.assessment import cost_decision
from srgm_app.results.data import account, meanings, newer_export, waves
from srgm_app.results.defects import breakdowns, defect_charts, densities
from srgm_app.results.overview import criteria, levers, open_defects, outlook, record
from srgm_app.results.overview.answer import overview_answer
from srgm_app.results.overview.outlook_chart import chance_by_date, outlook_chart
from srgm_app.results.progress import case_progress, weeks
from srgm_core.messages import InputError, Message, msg
from srgm_core.samples import SAMPLES

SUMMARY = msg("Summary")
DEFECTS = msg("Defects")
MAIN = (SUMMARY, DEFECTS)
"""The other sections are the appendix."""


def sections(project: Project) -> dict[Message, list[Block]]:
    """A section that cannot be worked out says why, and the rest stand."""
    settings = project.settings
    effort = data_with_effort(project).effort
    has_effort = effort is not None and effort.any()
    has_effort_costs = settings.release.has_costs or settings.effort.effort_price or settings.effort.time_price
    writers: dict[Message, Callable[[Project], Iterator[Block | None]] | None] = {
        SUMMARY: summary.first_pages,
        DEFECTS: _defects if breakdowns.group_column(project) or breakdowns.open_list(project) is not None else None,
        msg("Forecast"): _forecast,
        msg("Progress"): _progress,
        msg("Release"): release_sections.costs
        if settings.release.has_costs
        else None,  # the example costs are nobody's
        msg("History"): _history if releases_of(project).earlier else None,
        msg("Data"): _data,
        msg("Models"): model_sections.fitted,
        msg("Covariates"): model_sections.with_covariates if "covariates" in settings.other_models.asked else None,
        msg("Phase-type"): model_sections.phase_type if "phase_type" in settings.other_models.asked else None,
        msg("Times between failures"): model_sections.gaps if "gaps" in settings.other_models.asked else None,
        msg("Effort by module"): effort_sections.by_module if settings.effort.used else None,
        msg("Growth against effort"): effort_sections.against_effort if has_effort and has_effort_costs else None,
        msg("Simulation"): simulation_sections.from_data if settings.simulation.used else None,
        msg("Assumptions"): _assumptions,
    }
    if typed_model_of(project):
        writers = {
            msg("Models"): model_sections.typed_curve,
            msg("Release"): release_sections.typed_costs,
            msg("Simulation"): simulation_sections.typed_cases,
        }
    written: dict[Message, list[Block]] = {}
    for title, write in writers.items():
        if write:
            written[title] = []
            try:
                for block in write(project):
                    if block is not None:
                        written[title].append(block)
            except InputError as error:
                written[title].append(Paragraph([error.message], caution=True))
    return written


def _defects(project: Project) -> Iterator[Block | None]:
    if column := breakdowns.group_column(project):
        title, sentences = breakdowns.answer(project, column)
        yield Paragraph([msg("{phrase}.", phrase=title), *sentences])
        yield defect_charts.pareto(project, column)
        yield breakdowns.counts_table(project, column)
    if columns := breakdowns.cross_columns(project):
        yield breakdowns.cross_table(project, *columns)
    components = densities.densities(project)
    yield densities.table(project, components) if components else None
    if zones := defect_charts.zones(project, components):
        yield zones
        yield Points(msg("What the zones suggest"), densities.zone_sentences(components))
    yield Paragraph(densities.notes(project, components))
    yield breakdowns.open_table(project)


def _forecast(project: Project) -> Iterator[Block | None]:
    answer = overview_answer(project)
    checklist = answer.assessment.checklist
    yield Headline(outlook.figures(project, answer))
    cautions = outlook.overview_cautions(project, answer)[summary.MOST_CAUTIONS :]
    yield from (Paragraph([caution], caution=True) for caution in cautions)
    yield Paragraph(waves.falling_sentences(project))
    yield outlook_chart(project, answer) if candidate_of(project).progress else None  # or else it is on the first pages
    yield Paragraph([outlook.basis(project), *levers.what_if(answer.assessment)])
    yield outlook.forecast_table(project)
    yield newer_export.comparison_table(project, answer)
    if checklist:
        yield chance_by_date(checklist)
        yield Paragraph([*criteria.chance_note(checklist), *record.notes(checklist)])
        yield record.table(checklist)
    still_open = open_defects.tables(candidate_of(project).open_defects)
    yield from (table for table in still_open if len(table.rows) > summary.MOST_ROWS + 1)


def _progress(project: Project) -> Iterator[Block | None]:
    candidate = candidate_of(project)
    if candidate.progress:
        yield Answer(*case_progress.answer(candidate))
        yield Headline(case_progress.figures(candidate))
        yield case_progress.failed_table(candidate.progress)
        yield case_progress.account_table(project)
    yield weeks.table(project)


def _history(project: Project) -> Iterator[Block | None]:
    lineage = releases_of(project)
    yield Answer(*history.comparison(project))
    at_release = history.can_align_at_release(lineage) and project.settings.history.align == "release"
    earlier = history.compared(lineage, at_release=at_release)
    yield overlay_chart(lineage.own, history.title(lineage.own), earlier, at_release=at_release)
    yield history.releases_table(project)
    if history.hindcasts(project):
        yield Paragraph([history.hindcast_summary(project)])
        yield history.hindcast_table(project)


def _data(project: Project) -> Iterator[Block | None]:
    reading = project.reading
    sample = project.source.sample
    summary = msg("{phrase}.", phrase=account.summary(reading))
    credit = [SAMPLES[sample].credit] if sample else []
    yield Paragraph([summary, account.balance(reading), *account.recognised(reading), *credit])
    yield from (Paragraph([note], caution=True) for note in account.notes(reading))
    yield account.log_account_table(reading)
    yield account.roles_table(reading)
    yield meanings.table(project)
    yield meanings.other_guesses_table(project)
    yield backlog_chart(reading, waves.starts(project))
    yield Paragraph(waves.sentences(project))


def _assumptions(project: Project) -> Iterator[Block | None]:
    yield Paragraph(list(assumptions.STANDING))
    if project.settings.release.has_costs:
        with suppress(InputError):  # the section on the release has said why
            yield assumptions.table(msg("Costs and limits"), assumptions.of_release(project, cost_decision(project)))
    if rows := assumptions.of_criteria(project):
        yield assumptions.table(msg("Exit criteria"), rows)
    yield assumptions.table(msg("Reading the data"), assumptions.of_data(project))
    yield assumptions.table(msg("Methods"), assumptions.of_models(project))
