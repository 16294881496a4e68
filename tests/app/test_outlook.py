"""Every sample on every basis: the figures that are shown together agree."""

import re
from datetime import date

import numpy as np
import pytest
from visits import counts_project, project_of

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.source import Source
from srgm_app.report.contents import Answer, Headline, Paragraph, sections
from srgm_app.results.assessment import assessment_of, cost_decision, on_basis
from srgm_app.results.effort import allocation, effort_clock, modules
from srgm_app.results.models import chosen, ranking
from srgm_app.results.models.fits import diagnostics_of, ranked_fits
from srgm_app.results.overview import outlook
from srgm_app.results.overview.answer import headline
from srgm_app.results.release import prices
from srgm_app.results.simulation import finishing
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.results.tables import Table
from srgm_app.text import plain
from srgm_core import InputError
from srgm_core.samples import SAMPLES

BASES = ["", "exponential", "delayed_s", "musa_okumoto"]


def opened(name, pinned="", **costs):
    project = Project(Source.of(SAMPLES[name]))
    project.settings.models.pinned, project.settings.criteria.ticked = pinned, []
    project.settings.release.per_time, project.settings.release.fix_in_field = defaults_of(project).per_time, 1000.0
    vars(project.settings.release).update(costs)
    return project


def all_text(project):
    """Of the report, but for the tables of parameters."""
    project.settings.full_report = True
    parts = []
    for block in (block for blocks in sections(project).values() for block in blocks):
        if isinstance(block, Answer | Paragraph):
            parts += [getattr(block, "title", ""), *block.sentences]
        elif isinstance(block, Headline):
            parts += [part for figure in block.figures for part in (figure.label, figure.value, *figure.lines)]
        elif isinstance(block, Table) and not re.search("arameters|settings", str(block.title)):
            parts += [column.text(cell) for row in block.rows for column, cell in zip(block.columns, row, strict=True)]
    return " | ".join(map(plain, parts))


@pytest.mark.slow
@pytest.mark.parametrize("pinned", BASES)
@pytest.mark.parametrize("name", SAMPLES)
def test_the_release_figures_agree(name, pinned):
    project = opened(name, pinned)
    decided, data = cost_decision(project), project.data
    if (plan := decided.plan) is None:
        assert decided.payoff.state == "not_converging"
        return
    low, high = decided.range
    assert data.end <= low <= plan.time <= high
    few, middle, many = decided.field_faults(plan.time).quantiles([0.05, 0.5, 0.95])
    assert few <= plan.field_faults <= max(many, 1)
    assert plan.cost == pytest.approx(plan.costs.per_time * plan.time + 1000 * plan.field_faults)
    if pinned:
        assert middle == pytest.approx(plan.field_faults, rel=0.15, abs=1)
    pricing = on_basis(project).pricing
    table = prices.table(pricing)
    assert plan.time < data.end or pricing.at(plan.time).field_defects[2] == middle
    assert not data.calendar or all(
        row[1].values.get("date", date.max) >= data.calendar.date_at(data.end) for row in table.rows
    )
    answer = assessment_of(project)
    if answer.best_time is not None and not pinned:
        title, sentences = headline(project, answer)
        assert answer.ready or plain(prices.figures(pricing)[0].value) in plain([title, *sentences])
        until = answer.candidate.decision_time
        until = until if until > data.end else data.end + defaults_of(project).period
        assert outlook.figures(project)[1].value == candidate_of(project).forecast.quantiles(until, 0.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_simulation_and_effort_agree_with_the_forecast(name):
    project = opened(name)
    made, data, scenario = candidate_of(project).testing_forecast, project.data, Scenario(project)
    run, levels = scenario.unchanged.simulation, [0.1, 0.5, 0.9]
    assert (np.diff(run.paths) >= 0).all()
    for step in (20, 80, -1):
        expected = made.quantiles(data.end + run.times[step], levels)
        assert run.bands(levels)[:, step] - data.total == pytest.approx(expected, rel=0.12, abs=1.01)
    assert scenario.changed.finish(0.5) <= scenario.unchanged.finish(0.5)
    if modules.has_components(project.reading):
        plan = allocation.Budgeting(modules.module_set(project), project.settings.effort)
        assert plan.modules.a.sum() == pytest.approx(max(scenario.totals[1] - data.total, 0.5))
        totals = np.quantile(plan.given.draws.a.sum(axis=1), [0.1, 0.9])
        assert totals == pytest.approx(np.array(scenario.totals[::2]) - data.total, rel=0.2, abs=2)
        soon = defaults_of(project).period
        by_modules = (plan.modules.a * -np.expm1(-plan.modules.r * soon)).sum()
        assert by_modules == pytest.approx(made.quantiles(data.end + soon, 0.5), rel=0.3, abs=2)
    if data.effort is not None:
        on_effort = effort_clock.figures(effort_clock.EffortOutlook(project))[1]
        assert on_effort.value == candidate_of(project).forecast.quantiles(data.end + defaults_of(project).period, 0.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_no_absurd_number_and_no_total_below_the_count(name):
    project = opened(name, "exponential")
    assert not re.search(r"\de[-+]\d", all_text(project))
    best = diagnostics_of(ranked_fits(project)[0])
    if best.fit.total:
        interval = ranking.parameter_table(best).rows[0][3]
        assert float(interval.values["low"].replace(",", "")) >= min(project.data.total, best.fit.total) - 0.5


def test_a_reliability_target_is_judged_on_the_predictive_chance_and_a_far_date_is_rough():
    project = opened(
        "simulated_tracker", per_time=500.0, fix_in_field=1000.0, use_reliability=True, reliability=0.9, mission=7.0
    )
    decided = cost_decision(project)
    assert candidate_of(project).forecast.reliability(7, decided.release_time) == pytest.approx(0.9, abs=1e-4)
    answer = assessment_of(project)
    assert re.fullmatch(r".*keep testing until about [A-Z]\w\w 20\d\d.*", plain(headline(project, answer)[0]))
    assert "too far ahead" in plain(prices.answer(answer)[1])


@pytest.mark.parametrize("price", [0.3, 1])
def test_a_very_late_date_lies_in_its_range(price):
    decided = cost_decision(opened("simulated_tracker", "musa_okumoto", per_time=price))
    low, high = decided.best_times.range()
    assert 20 * decided.data.end < low < decided.release_time < high


def test_a_pinned_model_that_cannot_be_fitted_says_so():
    project = counts_project([20, 9, 3])
    project.settings.models.pinned = "exp_s_shaped"
    with pytest.raises(InputError, match="Exponential S-shaped, cannot be fitted"):
        cost_decision(project)
    assert "cannot be fitted" in plain(chosen.answer(chosen.ChosenModel(project))[0])


@pytest.mark.parametrize("shape", [None, "exponential"])
def test_the_end_of_the_effort_counted_is_no_optimum(shape):
    project = project_of(
        f"week,new defects,test hours\n{''.join(f'{w},{round(60 / w)},{100 - w}{chr(10)}' for w in range(1, 16))}"
    )
    project.settings.effort.shape, project.settings.effort.effort_price = shape, 1e-6
    found = effort_clock.EffortOutlook(project)
    assert (str(effort_clock.answer(found)[0]), found.marks) == ("Testing pays for longer than these data can say", [])


def test_a_rate_that_has_plainly_fallen_is_not_called_level():
    assert "not fall" not in all_text(opened("test_cases"))


@pytest.mark.parametrize("name", ["simulated_releases", "simulated_tracker"])
def test_the_time_saved_is_the_gap_between_the_two_dates_shown(name):
    changed, unchanged, saved, _chance = (one.value for one in finishing.figures(Scenario(opened(name))))
    assert plain(saved) == f"{(unchanged.values['date'] - changed.values['date']).days} days"


def test_the_best_curve_is_set_beside_the_forecast():
    project = opened("simulated_tracker")
    model, end = chosen.ChosenModel(project), project.data.end
    said = chosen.answer(model)[1][-1]
    assert said.values["own"] == round(model.fit.curve.mean(end + 90) - model.fit.curve.mean(end))
    assert said.values["count"] == candidate_of(project).forecast.quantiles(end + 90, 0.5)
    assert "forecast" not in plain(chosen.answer(chosen.ChosenModel(opened("simulated_tracker", "exponential")))[1])
