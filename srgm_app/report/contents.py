"""What the report and the workbook hold, section by section."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from srgm_app.charts.case_progress import weekly_chart
from srgm_app.charts.observed import backlog_chart
from srgm_app.charts.releases import overlay_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, data_with_effort, releases_of
from srgm_app.project.settings import Settings
from srgm_app.project.typed import typed_model_of
from srgm_app.report import effort_sections, model_sections, release_sections, simulation_sections, summary
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph, Points
from srgm_app.results import assumptions, history
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import account, meanings, newer_export, waves
from srgm_app.results.defects import breakdowns, defect_charts, densities
from srgm_app.results.effort import modules
from srgm_app.results.overview import levers, open_defects, outlook, record
from srgm_app.results.progress import case_progress, weeks
from srgm_app.results.tables import Table
from srgm_core.messages import InputError, Message, msg
from srgm_core.samples import SAMPLES

SUMMARY = msg("Summary")
DEFECTS = msg("Defects")
PROGRESS = msg("Progress")
ASSUMPTIONS = msg("Assumptions")
DECISION = (SUMMARY, PROGRESS, DEFECTS, ASSUMPTIONS)
"""These print on a page each. The other sections are the appendix."""

_MOST_ROWS = 6  # of a table on those pages
Writer = Callable[[Project], Iterator[Block | None]]


def sections(project: Project, *, brief: bool = False) -> dict[Message, list[Block]]:
    """A section that cannot be worked out says why, and the rest stand. `brief` keeps the decision to four pages."""
    written: dict[Message, list[Block]] = {}
    for title, write in _writers(project, brief).items():
        written[title] = []
        try:
            written[title].extend(block for block in write(project) if block is not None)
        except InputError as error:
            written[title].append(Paragraph([error.message], caution=True))
    return written


def _writers(project: Project, brief: bool) -> dict[Message, Writer]:
    """A page on growth models is reported where the user set something on it, or where there is no decision."""
    if typed_model_of(project):
        return {
            msg("Models"): model_sections.typed_curve,
            msg("Release"): release_sections.typed_costs,
            msg("Simulation"): simulation_sections.typed_cases,
        }
    chosen = project.settings.as_chosen()
    untouched = Settings()
    every_page = chosen.full_report or not chosen.criteria.are_set
    has_costs = replace(chosen.release, held_defaults={}) != untouched.release
    wants_effort = every_page or chosen.effort != untouched.effort
    effort = data_with_effort(project).effort
    has_effort = effort is not None and effort.any()
    has_modules = chosen.effort.rows or chosen.effort.split_by or modules.has_components(project.reading)
    has_breakdown = breakdowns.group_column(project) or breakdowns.open_list(project) is not None
    asked = chosen.other_models.asked
    offered: list[tuple[Message, Writer, object]] = [
        (SUMMARY, summary.first_page, True),
        (PROGRESS, partial(_progress, brief=brief), True),
        (DEFECTS, partial(_defects, brief=brief), has_breakdown),
        (ASSUMPTIONS, _assumptions, True),
        (msg("History"), _history, not brief and releases_of(project).before),
        (msg("Data"), _data, not brief),
        (msg("Models"), model_sections.fitted, every_page or not brief or chosen.models != untouched.models),
        (msg("Covariates"), model_sections.with_covariates, "covariates" in asked),
        (msg("Phase-type"), model_sections.phase_type, "phase_type" in asked),
        (msg("Times between failures"), model_sections.gaps, "gaps" in asked),
        (msg("Release"), release_sections.costs, every_page or has_costs or chosen.model_free != untouched.model_free),
        (msg("Effort by module"), effort_sections.by_module, wants_effort and has_modules),
        (msg("Growth against effort"), effort_sections.against_effort, (wants_effort or has_costs) and has_effort),
        (msg("Simulation"), simulation_sections.from_data, every_page or chosen.simulation != untouched.simulation),
    ]
    return {title: write for title, write, is_wanted in offered if is_wanted}


def _defects(project: Project, brief: bool) -> Iterator[Block | None]:
    def cut(table: Table) -> Table:
        return table.shortened(_MOST_ROWS) if brief else table

    yield from map(cut, open_defects.tables(candidate_of(project).open_defects))
    components = densities.densities(project)
    if column := breakdowns.group_column(project):
        title, sentences = breakdowns.answer(project, column)
        yield Paragraph([msg("{phrase}.", phrase=title), *sentences])
        yield None if brief else defect_charts.pareto(project, column)
        yield cut(breakdowns.counts_table(project, column))
    yield cut(densities.table(project, components)) if components else None
    if brief:
        return
    if columns := breakdowns.cross_columns(project):
        yield breakdowns.cross_table(project, *columns)
    if zones := defect_charts.zones(project, components):
        yield zones
        yield Points(msg("What the zones suggest"), densities.zone_sentences(components))
    yield Paragraph(densities.notes(project, components))
    yield breakdowns.open_table(project)


def _progress(project: Project, brief: bool) -> Iterator[Block | None]:
    candidate = candidate_of(project)
    if candidate.progress:
        yield Answer(*case_progress.answer(candidate))
        yield case_progress.chart(project)
        yield Headline(case_progress.figures(candidate))
        failed = case_progress.failed_table(candidate.progress)
        yield failed.shortened(_MOST_ROWS // 2) if failed and brief else failed
    else:
        yield Answer(weeks.answer(project)[0], [])
        yield weekly_chart(project.data, *weeks.series(project))
    yield weeks.table(project, _MOST_ROWS if brief else None)
    if changes := newer_export.sentences(project):
        yield Headline(newer_export.figures(project))
        yield Paragraph(changes)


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
    yield case_progress.account_table(project)
    yield meanings.table(project)
    yield meanings.other_guesses_table(project, with_flags=False)
    yield outlook.forecast_table(project)
    yield backlog_chart(reading, waves.starts(project))
    yield Paragraph(waves.sentences(project))


def _assumptions(project: Project) -> Iterator[Block | None]:
    assessment = assessment_of(project)
    yield Headline(outlook.figures(project))
    yield Paragraph([outlook.basis(project), *assumptions.STANDING, *levers.what_if(assessment)])
    doubts = [*chain(*outlook.questions(project).values()), *outlook.overview_cautions(project, assessment)]
    yield from (Paragraph([doubt], caution=True) for doubt in doubts)
    yield record.table(assessment.checklist)
    yield assumptions.table(msg("Reading the data"), [*assumptions.of_data(project), *assumptions.of_criteria(project)])
    yield Paragraph([account.balance(project.reading)])
