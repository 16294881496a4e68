"""What the report and the workbook hold, section by section."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from srgm_app.charts.curves import curves_chart, mean_value_chart, measure_chart
from srgm_app.charts.effort import split_chart
from srgm_app.charts.forecast import fan_chart
from srgm_app.charts.observed import backlog_chart
from srgm_app.charts.release import cost_chart, smoothed_chart
from srgm_app.charts.releases import overlay_chart
from srgm_app.charts.simulation import finish_chart, grid_chart, paths_chart
from srgm_app.charts.typed import typed_cost_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, data_with_effort, releases_of
from srgm_app.project.typed import TypedModel, typed_model_of
from srgm_app.report import summary
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph, Points
from srgm_app.results import assumptions, case_progress, history
from srgm_app.results import typed as of_typed
from srgm_app.results.assessment import assessment_of, cost_decision
from srgm_app.results.data import account, meanings, newer_export, waves
from srgm_app.results.defects import breakdowns, defect_charts, densities
from srgm_app.results.effort import allocation, effort_clock, modules
from srgm_app.results.models import backtest, covariates, other_models, ranking
from srgm_app.results.models.fits import diagnostics_of, ensemble_backtest, ranked_fits
from srgm_app.results.overview import criteria, levers, open_defects, outlook, record
from srgm_app.results.overview.answer import overview_answer
from srgm_app.results.overview.outlook_chart import chance_by_date, outlook_chart
from srgm_app.results.release import model_free, prices, release_figures
from srgm_app.results.simulation import finishing, team_change
from srgm_app.results.simulation.scenario import Scenario
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.costs import WarrantyCosts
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
        msg("Test progress"): _cases if candidate_of(project).progress else None,
        msg("Release"): _release if settings.release.has_costs else None,  # the example costs are nobody's
        msg("History"): _history if releases_of(project).earlier else None,
        msg("Data"): _data,
        msg("Models"): _models,
        msg("Covariates"): _covariates if "covariates" in settings.other_models.asked else None,
        msg("Phase-type"): _phase_type if "phase_type" in settings.other_models.asked else None,
        msg("Times between failures"): _gaps if "gaps" in settings.other_models.asked else None,
        msg("Effort by module"): _allocation if settings.effort.used else None,
        msg("Growth against effort"): _effort_clock if has_effort and has_effort_costs else None,
        msg("Simulation"): _simulation if settings.simulation.used else None,
        msg("Assumptions"): _assumptions,
    }
    if typed_model_of(project):
        writers = {msg("Models"): _typed_curve, msg("Release"): _typed_release, msg("Simulation"): _typed_cases}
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
    yield Paragraph([outlook.basis(project, answer), *levers.what_if(answer.assessment)])
    yield outlook.forecast_table(project, answer=answer)
    yield newer_export.comparison_table(project, answer)
    if checklist:
        yield chance_by_date(checklist)
        yield Paragraph([*criteria.chance_note(checklist), *record.notes(checklist)])
        yield record.table(checklist)
    still_open = open_defects.tables(candidate_of(project).open_defects)
    yield from (table for table in still_open if len(table.rows) > summary.MOST_ROWS + 1)


def _cases(project: Project) -> Iterator[Block | None]:
    if progress := candidate_of(project).progress:
        yield Headline(case_progress.figures(progress))
        yield case_progress.failed_table(progress)
        yield case_progress.account_table(project)


def _release(project: Project) -> Iterator[Block | None]:
    decided = cost_decision(project)
    assessment = assessment_of(project)
    if (pricing := assessment.pricing) is None:
        yield Paragraph([prices.why_none(decided)])
        return
    answer = prices.headline(assessment)
    yield Answer(answer.title, answer.sentences, answer.state)
    yield Headline(prices.figures(pricing))
    already_shown = outlook.overview_cautions(project, overview_answer(project))
    cautions = [caution for caution in outlook.cautions(project, decided) if caution not in answer.sentences]
    yield from (Paragraph([caution], caution=True) for caution in cautions if caution not in already_shown)
    yield cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing))
    yield prices.table(pricing)
    yield prices.lengths_table(pricing)
    if isinstance(pricing.plan.costs, WarrantyCosts):
        yield release_figures.cases_table(pricing, pricing.plan.costs)
    if pricing.is_firm:
        estimate = model_free.estimate(project)
        yield Paragraph(model_free.sentences(project.data, estimate, pricing.plan.time))
        yield smoothed_chart(project.data, estimate, pricing.plan.time)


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


def _models(project: Project) -> Iterator[Block | None]:
    fits = ranked_fits(project)
    usable = [fit for fit in fits if fit.status != "failed"]
    if usable:
        best = msg("{phrase}.", phrase=msg("Best fit so far: {model}", model=usable[0].model.title))
        diagnostics = diagnostics_of(usable[0])
        yield Paragraph([best, *ranking.summary(diagnostics), *ranking.against_forecast(project, usable[0])])
        yield measure_chart(project.data, usable[:3])
        yield ranking.parameter_table(diagnostics)
    yield ranking.ranking_table(fits)
    if replay := ensemble_backtest(project):
        yield Paragraph([backtest.summary(replay)])


def _covariates(project: Project) -> Iterator[Block | None]:
    explained = covariates.Explained(project)
    yield Paragraph(covariates.sentences(explained))
    yield mean_value_chart(project.data, *explained.mean_values(), msg("Covariates"))
    yield from (covariates.ranking_table(explained), covariates.profile_table(explained))


def _phase_type(project: Project) -> Iterator[Block | None]:
    yield Paragraph(other_models.phase_sentences(project))
    yield mean_value_chart(project.data, *other_models.phase_mean_values(project), msg("Phase-type"))
    yield other_models.phase_table(project)


def _gaps(project: Project) -> Iterator[Block | None]:
    yield other_models.gap_table(project)


def _allocation(project: Project) -> Iterator[Block | None]:
    plan = allocation.Budgeting(modules.module_set(project), project.settings.effort)
    yield Answer(allocation.answer(plan), allocation.outcome(plan))
    yield Headline(allocation.figures(plan))
    yield allocation.split_table(plan)
    yield Paragraph(allocation.remarks(plan))
    if plan.has_choice:
        yield split_chart(plan.modules.labels(), plan.best.effort, plan.rival_efforts, plan.given.unit)
    yield Paragraph(list(plan.given.notes))
    yield allocation.inputs_table(plan)
    yield assumptions.table(msg("Allocation settings"), assumptions.of_allocation(plan))


def _effort_clock(project: Project) -> Iterator[Block | None]:
    effort_outlook = effort_clock.EffortOutlook(project)
    title, reason = effort_clock.answer(effort_outlook)
    yield Answer(title, [reason, *effort_outlook.caveats, *effort_outlook.worked.notes])
    yield Headline(effort_clock.figures(effort_outlook))
    fan = effort_outlook.fan()
    yield fan_chart(project.data, fan.times, fan.quantiles, effort_outlook.marks)
    yield assumptions.table(msg("Effort settings"), assumptions.of_effort_clock(effort_outlook))


def _simulation(project: Project) -> Iterator[Block | None]:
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
        yield assumptions.table(msg("Simulation settings"), assumptions.of_simulation(scenario))


def _assumptions(project: Project) -> Iterator[Block | None]:
    yield Paragraph(list(assumptions.STANDING))
    if project.settings.release.has_costs:
        with suppress(InputError):  # the section on the release has said why
            yield assumptions.table(msg("Costs and limits"), assumptions.of_release(project, cost_decision(project)))
    if rows := assumptions.of_criteria(project):
        yield assumptions.table(msg("Exit criteria"), rows)
    yield assumptions.table(msg("Reading the data"), assumptions.of_data(project))
    yield assumptions.table(msg("Methods"), assumptions.of_models(project))


def _typed_curve(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    yield Answer(of_typed.title(typed), [typed.curve.model.summary, of_typed.EXACT])
    yield Headline(of_typed.figures(typed))
    for measure in ("mean", "reliability"):
        curves = of_typed.curves(typed)
        missions = of_typed.missions(typed)
        yield curves_chart(typed.scale, curves, measure, missions, typed.reach, typed.settings.today)
    yield of_typed.measures(typed)
    if published := of_typed.published(typed):
        table, note = published
        yield table
        yield Paragraph([note])


def _typed_release(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    plan = typed.plan()
    yield Answer(*of_typed.release_answer(typed, plan))
    yield Headline(of_typed.release_figures(typed, plan))
    yield typed_cost_chart(typed.scale, plan, typed.reach)
    if isinstance(plan.costs, WarrantyCosts):
        yield from (of_typed.cases_table(typed, plan.costs), of_typed.optimum_table(typed, plan.costs))
    yield assumptions.table(
        msg("Costs and limits"), assumptions.of_terms(typed.scale, typed.terms, typed.settings.costs)
    )


def _typed_cases(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    cases = of_typed.nine_cases(typed)
    model = typed.equation("none", "proportional")
    terms = {"start": model.start, "capacity": model.capacity, "rate": model.rate, "sigma": model.sigma}
    yield Paragraph(
        [msg("The simulation starts from {start}, with capacity {capacity}, rate {rate} and sigma {sigma}.", **terms)]
    )
    yield grid_chart(typed.scale, cases, of_typed.finishing_count(typed), from_today=False)
    yield of_typed.finishes_table(typed, cases)
