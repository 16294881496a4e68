"""Every choice and assumption behind the figures."""

import math
from dataclasses import fields

from srgm_app.project import Project
from srgm_app.project.arguments import releases_of
from srgm_app.project.settings import ReleaseSettings
from srgm_app.results import history
from srgm_app.results.models.backtest import forecaster_title
from srgm_app.results.models.fits import ranked_fits
from srgm_app.results.overview import open_defects
from srgm_app.results.release.model_free import PREDICTORS, WEIGHTINGS
from srgm_app.results.tables import Column, Table, first_few
from srgm_app.text import duration, moment
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import CostTerms, WarrantyCosts
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.reading.options import ReadOptions

Row = tuple[Message, object]
_MOST_NAMED = 8

STANDING = (
    msg("Testing goes on as it has until the release, on a product that gets no large new parts."),
    msg("Delaying the release helps only as much as continued testing lowers the rate of new defects."),
    msg("The forecast expects testing to wind down as it did in other projects. That alone never makes it “ready”."),
)
_OPTIONS_SHOWN_ELSEWHERE = (
    *("open_before", "rows_before", "last_before", "last_rows_before", "accepted_before"),
    "tally_sheet",
    "filters",
    "start",
    "end",
    "release",
    "types",
    "rejections",
    "open_values",
    "severe_values",
    "values_seen",
    "meanings",
)


def table(title: Message, rows: list[Row]) -> Table:
    return Table(title, [Column(title), Column(msg("Value"))], rows)


def of_data(project: Project) -> list[Row]:
    reading = project.reading
    options = project.source.options
    data = project.data
    rows: list[Row] = [
        (msg("Files"), [file.name for file in project.source.files]),
        (msg("Today"), moment(data, data.end)),
        (msg("Time is counted in"), data.unit.plural),
    ]
    if data.calendar:
        rows.insert(1, (msg("Start of testing"), data.calendar.start))
    if reading.release:
        rows.append((msg("Release counted"), reading.release))
    if when := history.when(releases_of(project).own):
        rows.append((msg("Release date"), when))
    if project.source.cases:
        rows.append((msg("Test cases"), [one.file.name for one in project.source.cases]))
    if earlier := releases_of(project).earlier:
        rows.append((msg("Earlier releases"), first_few([release.name for release in reversed(earlier)], _MOST_NAMED)))
    rows += [(msg("Filter: {column}", column=column), values) for column, values in options.filters.items() if values]
    default_options = ReadOptions()
    for field in fields(options):
        value = getattr(options, field.name)
        if field.name not in _OPTIONS_SHOWN_ELSEWHERE and value != getattr(default_options, field.name):
            shown = yes_no(value) if isinstance(value, bool) else value
            rows.append((msg("Reading option {name}", name=field.name), shown))
    return rows


def of_criteria(project: Project) -> list[Row]:
    settings = project.settings.criteria
    rows: list[Row] = []
    if settings.are_set:
        rows.append((msg("Confidence"), msg("{share}%", share=100 * settings.confidence)))
    if pace := open_defects.assumed_pace(project):
        rows.append((msg("Pace of fixing"), pace))
    return rows


def of_models(project: Project) -> list[Row]:
    settings = project.settings.models
    fits = ranked_fits(project)
    method = msg("Maximum likelihood") if settings.method == "ml" else msg("Least squares")
    fixed = [
        (msg("Fixed in {model}", model=fit.model.title), [f"{name} = {value:g}" for name, value in fit.fixed.items()])
        for fit in fits
        if fit.fixed
    ]
    chosen = project.settings.model_free
    return [
        (msg("Fitting method"), method),
        *fixed,
        (
            msg("Model-free estimate"),
            msg(
                "{predictor}; order {order}; {bins} bins",
                predictor=PREDICTORS[chosen.predictor],
                order=chosen.order,
                bins=chosen.bins,
            ),
        ),
        (msg("Weights of the bins"), chosen.weights if chosen.weighting == "own" else WEIGHTINGS[chosen.weighting]),
    ]


def of_release(project: Project, decided: CostDecision) -> list[Row]:
    return [
        (msg("Basis"), forecaster_title(decided.terms.model.model.name if decided.terms.model else ENSEMBLE)),
        (msg("Ratio of field to test"), history.ratio_with_source(decided)),
        *of_terms(decided.data, decided.terms, project.settings.release),
    ]


def of_terms(data: FaultData, terms: CostTerms, settings: ReleaseSettings) -> list[Row]:
    costs = terms.costs

    def marked(value: object, typed: object) -> object:
        return msg("{value} (default)", value=value) if typed is None else value

    rows: list[Row] = [
        (msg("Testing cost per {unit}", unit=data.unit.singular), marked(costs.per_time, settings.per_time)),
        (msg("Cost of a fix after release"), marked(costs.fix_in_field, settings.fix_in_field)),
    ]
    if terms.currency:
        rows.insert(0, (msg("Currency"), terms.currency))
    if costs.severe_fix_in_field is not None:
        rows.append((msg("Cost of a severe fix after release"), costs.severe_fix_in_field))
    if costs.per_open_defect:
        rows.append((msg("Cost of a defect shipped open"), costs.per_open_defect))
    if isinstance(costs, WarrantyCosts):
        rows += [
            (msg("Warranty"), marked(data.unit.amount(costs.warranty), settings.warranty)),
            (msg("Warranty spread ({unit})", unit=data.unit.plural), costs.warranty_sd),
            (msg("Fixed cost"), costs.fixed),
            (msg("Fixes keep lowering the rate after release"), yes_no(costs.growth_continues)),
        ]
    else:
        life = msg("No end of life") if math.isinf(costs.life) else marked(costs.life, settings.life)
        rows += [
            (msg("Cost of a fix in testing"), marked(costs.fix_in_test, settings.fix_in_test)),
            (msg("Product life ({unit})", unit=data.unit.plural), life),
        ]
    rows.append((msg("Not before today"), yes_no(terms.from_today)))
    if terms.deadline is not None:
        rows.append((msg("Deadline"), terms.deadline_day or moment(data, terms.deadline)))
    if terms.reliability is not None:
        values = {"chance": f"{100 * terms.reliability:g}%", "length": duration(data, terms.mission)}
        rows.append((msg("Reliability target"), msg("{chance} over {length}", **values)))
    return rows


def yes_no(value: bool) -> Message:
    return msg("Yes") if value else msg("No")
