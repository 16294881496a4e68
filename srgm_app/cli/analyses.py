"""The commands that answer a question about a log or a project."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from srgm_app.cli.flag_values import moment_from
from srgm_app.cli.inputs import input_paths, open_project
from srgm_app.cli.json_parts import about, conditions, count_cautions, measures, point, quantiles, questions, verdict
from srgm_app.cli.output import Block, emit, say, write
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of, releases_of
from srgm_app.project.typed import typed_model_of
from srgm_app.project.writing import is_one_of
from srgm_app.results import history
from srgm_app.results.assessment import assessment_of, cost_decision, cost_problem, on_basis
from srgm_app.results.data import account, meanings, waves
from srgm_app.results.models import ranking
from srgm_app.results.models.fits import diagnostics_of, ranked_fits
from srgm_app.results.overview import criteria, levers, open_defects, outlook, record
from srgm_app.results.overview.answer import headline
from srgm_app.results.progress import case_progress
from srgm_app.results.release import model_free, prices
from srgm_core.checks import non_negative, positive
from srgm_core.clock import time_of
from srgm_core.fitting.diagnostics import akaike_weights
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.catalogue import model_named
from srgm_core.planning.readiness.assessment import Assessment


def inspect(as_json: bool, **flags: Any) -> None:
    project = open_project(flags, fewest=0)
    reading = project.reading
    if not as_json:
        say(
            [account.summary(reading), *account.recognised(reading)],
            account.roles_table(reading),
            *filter(None, [meanings.table(project), meanings.other_guesses_table(project)]),
            account.log_account_table(reading),
            case_progress.account_table(project) or [],
            account.notes(reading),
            count_cautions(project),
            case_progress.cautions(project),
        )
        return
    rows = reading.account
    versions = reading.versions
    guesses = {guess.confirmation: guess for guess in meanings.guesses_of(project)}
    emit(
        {
            "form": reading.layout.form,
            "columns": reading.layout.columns,
            "column_grounds": reading.layout.grounds,
            "meanings": [asdict(meaning) for meaning in meanings.meanings_of(project)],
            "guesses": conditions(reading, list(guesses.values())),
            "defects": reading.data.total,
            "end": reading.data.end,
            "unit": reading.data.unit,
            "first_date": reading.first_date,
            "last_date": reading.last_date,
            "rows_read": rows.rows_read,
            "rows_counted": len(rows.counted),
            "rows_left_out": {reason: len(left) for reason, left in rows.left_out.items()},
            "notes": account.notes(reading),
            "cautions": count_cautions(project),
            "releases": {name: len(versions.found[name]) for name in versions.likeliest_first} if versions else {},
        }
    )


def fit(as_json: bool, at: tuple[str, ...], missions: tuple[float, ...], **flags: Any) -> None:
    from srgm_app.cli import other_models  # these load Plotly, which would slow the other commands' start
    from srgm_app.results.typed import measures_table

    wanted = [model_named(name) for name in flags["names"]]
    project = open_project(flags)
    other_models.set_from(project, flags)
    times = [_time(project, text) for text in at]
    lengths = [positive(length, msg("mission length")) for length in missions] or [defaults_of(project).mission]
    if missions and not times:
        times = [project.data.end]
    fits = [fit for fit in ranked_fits(project) if fit.model in wanted or not wanted]
    if not as_json:
        details: list[Block] = []
        if fits[0].status != "failed":
            best = diagnostics_of(fits[0])
            details.append([msg("Best fit so far: {model}", model=fits[0].model.title), *ranking.summary(best)])
            details.append(ranking.parameter_table(best))
            if times:
                details.append(measures_table(fits[0].curve, project.data.unit.plural, times, lengths))
        say(
            account.summary(project.reading),
            ranking.ranking_table(fits),
            *details,
            *other_models.blocks(project),
            waves.sentences(project),
            account.notes(project.reading),
            count_cautions(project),
        )
        return
    keys = ("method", "status", "reason", "params", "total", "remaining", "loglik", "aic", "aicc", "bic", "sse")
    rows = [
        {"model": fit.model.name, "curve": (fit.params and fit.curve.model.name) or None, "weight": weight}
        | {name: getattr(fit, name) for name in keys}
        | {"measures": measures(fit.curve, times, lengths) if fit.status != "failed" else []}
        for fit, weight in zip(fits, akaike_weights(fits), strict=True)
    ]
    emit(about(project) | other_models.as_json(project) | {"fits": rows, "cautions": count_cautions(project)})


def _time(project: Project, text: str) -> float:
    """A date, or a time on the history's clock."""
    calendar = project.data.calendar
    given = moment_from(text, "--at", dated=calendar is not None and text.count("-") == 2)
    return non_negative(time_of(given, calendar), msg("time"))


def forecast(as_json: bool, within: tuple[float, ...], **flags: Any) -> None:
    project = open_project(flags)
    lengths = [positive(length, msg("period")) for length in within] or outlook.default_lengths(project)
    data = candidate_of(project).data
    cautions = [
        *outlook.weak_ground(data),
        *outlook.cautions(project, None),
        *questions(project),
        *case_progress.cautions(project),
    ]
    if not as_json:
        say(
            account.summary(project.reading),
            outlook.forecast_table(project, lengths),
            outlook.basis(project),
            cautions,
            account.notes(project.reading),
        )
        return
    rows = []
    for length in lengths:
        faults = candidate_of(project).forecast.faults(data.end + length)
        rows.append(
            {
                "within": length,
                "until": point(data, data.end + length),
                "quantiles": quantiles(faults.quantiles(LEVELS)),
                "chance_of_none": faults.at_most(0),
            }
        )
    emit(about(project) | {"forecast": rows, "cautions": cautions})


def plan(as_json: bool, predictor: Any, **flags: Any) -> None:
    project = open_project(flags)
    project.settings.model_free.predictor = predictor or "ensemble"
    assessment = on_basis(project)
    # Limits that leave no date are an error only where the answer rests on them.
    decided = None if assessment.checklist and assessment.conflict else cost_decision(project)
    estimate = model_free.estimate(project) if predictor else None
    opinion: list[Message] = []
    if estimate:
        opinion = model_free.sentences(project.data, estimate, decided.release_time if decided else None)
    if as_json:
        time = None if estimate is None or estimate.time is None else point(project.data, estimate.time)
        found = estimate and {"predictor": predictor, "release": time, "rises": estimate.rises, "reason": opinion}
        emit(about(project) | verdict(project) | {"model_free": found})
        return
    progress = assessment.candidate.progress
    say(
        *_decision(project, assessment),
        *_on_costs(project, assessment),
        *meanings.settling(project.reading, assessment.conditions or assessment.verdict_conditions),
        opinion,
        case_progress.figures(assessment.candidate) if progress else [],
        case_progress.failed_table(progress) or [],
        case_progress.cautions(project),
        *open_defects.tables(assessment.candidate.open_defects),
        outlook.cautions(project, decided),
        questions(project),
        account.notes(project.reading),
    )


def _decision(project: Project, assessment: Assessment) -> list[Block]:
    title, sentences = headline(project, assessment)
    blocks: list[Block] = [[title, *sentences], levers.way_forward(assessment), levers.what_if(assessment)]
    if checklist := assessment.checklist:
        blocks += [criteria.table(checklist), record.notes(checklist)]
    blocks += [record.table(assessment.comparison) or [], open_defects.left_by_earlier(assessment.candidate.lineage)]
    return [*blocks, msg("On costs:")]


def _on_costs(project: Project, assessment: Assessment) -> list[Block]:
    decided = assessment.on_costs
    if decided is None:
        return [cost_problem(project, assessment) or []]
    title, sentences = prices.answer(assessment)
    blocks: list[Block] = [[title, *sentences]]
    if pricing := assessment.pricing:
        blocks += [prices.figures(pricing), prices.table(pricing), prices.lengths_table(pricing) or []]
    if pricing and decided.terms.default_costs:
        own = msg("To give your own, add: {flags}", flags="--testing-cost N --field-fix-cost N")
        blocks.insert(0, [prices.example_costs(decided), own])
    return blocks


def compare(as_json: bool, **flags: Any) -> None:
    project = open_project(flags)
    title, sentences = history.comparison(project)
    if as_json:
        hindcasts = [
            {"name": earlier.name, "within": made.length, "came": made.came, "quantiles": quantiles(made.quantiles)}
            for earlier, made in history.hindcasts(project)
        ]
        details = {
            "field_ratio": history.learnt_ratio(project),
            "hindcasts": hindcasts,
            "cautions": count_cautions(project),
        }
        emit(about(project) | {"comparison": [title, *sentences]} | details)
        return
    tables: list[Block] = [history.releases_table(project)] if releases_of(project).earlier else []
    if history.hindcasts(project):
        tables += [history.hindcast_summary(project), history.hindcast_table(project)]
    say([title, *sentences], *tables, count_cautions(project), account.notes(project.reading))


def report(as_json: bool, output: str, full: bool, **flags: Any) -> None:
    from srgm_app.project.project_file import save
    from srgm_app.report.page import as_html
    from srgm_app.report.workbook import as_workbook

    target = Path(output)
    make = {".html": as_html, ".htm": as_html, ".xlsx": as_workbook, ".json": save}.get(target.suffix.lower())
    if make is None:
        raise InputError(msg("The name {name} must end in .html, .xlsx or .json.", name=output))
    if is_one_of(target, input_paths(flags)):
        raise InputError(msg("{name} is also an input. Choose another name for the output.", name=output))
    project = open_project(flags | {"output": output})
    project.settings.full_report |= full
    verdict_fields = verdict(project)  # impossible costs stop the command before it writes anything
    write(output, make(project))
    if as_json:
        emit(about(project) | verdict_fields | {"output": output})
        return
    typed = typed_model_of(project)
    problem = cost_problem(project, on_basis(project))
    say(
        [
            typed.title if typed else headline(project, assessment_of(project))[0],
            msg("Written to {name}.", name=output),
        ],
        [problem] if problem else [],
        count_cautions(project),
    )
