"""The test cases as a clock: the pace, the cases to come, and the one forecast."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core.clock import Calendar
from srgm_core.forecasting.clocks import effort_clock
from srgm_core.forecasting.field import FixedRatio
from srgm_core.forecasting.shape import log_likelihood
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.trend import misleading_silence
from srgm_core.planning.readiness.progress import Progress, ReadCases, with_cases
from srgm_core.planning.release.verdict import screen

MONDAY = date(2026, 1, 5)


def weeks(*paces):
    """A week for each pace, worked from Monday to Friday."""
    return np.concatenate([[pace] * 5 + [0, 0] for pace in paces]).astype(float)


def progress(run, planned=None, total=None, defects=None):
    """A daily tally up to today. By default, every tenth case finds a defect."""
    found = np.diff(np.nancumsum(run) // 10, prepend=0) if defects is None else defects
    data = srgm.FaultData.from_counts(found, calendar=Calendar(MONDAY))
    days = len(run if planned is None else planned)
    cases = ReadCases(np.arange(1.0, days + 1), np.append(run, np.full(days - len(run), np.nan)), planned)
    return Progress(data, cases, total or planned.sum())


def history(found):
    return with_cases(found.data, found.cases, found.total)


def test_without_a_plan_the_usual_pace_goes_on_on_the_usual_weekdays():
    four_days = np.tile([30.0, 30, 30, 30, 0, 0, 0], 4)
    found = progress(four_days, total=480 + 150)
    assert found.usual_pace == 30
    assert found.finish == 28 + 7 + 1
    assert found.working_days_until(28 + 14) == 8
    assert found.expected_by([7, 28, 30, 35, 99]).tolist() == [120, 480, 540, 600, 630]


def test_the_cases_follow_the_plan_and_its_holidays_at_the_usual_share():
    found = progress(weeks(30, 30), weeks(40, 40, 0, 60))
    assert found.expected_by([21, 22, 28]).tolist() == [300, 345, 525]
    assert found.working_days_until(28) == 5
    assert found.finish == pytest.approx(35 + (700 - 525 - 150) / 30)


@pytest.mark.parametrize("slow_weeks", [1, 2, 5])
def test_an_outage_sets_neither_the_pace_nor_the_share(slow_weeks):
    found = progress(weeks(30, 30, 30, *[2] * slow_weeks), weeks(*[40] * 12))
    assert found.usual_pace == 30
    assert np.diff(found.expected_by([found.data.end, found.data.end + 7])) == 150
    assert (
        str(found.slowdown) == f"Defects slowed because testing did: {10 * slow_weeks} cases in {5 * slow_weeks} days."
    )


def test_a_team_that_is_behind_does_not_finish_before_its_plan():
    assert progress(weeks(50, 50, 0), weeks(*[40] * 10)).finish > 68
    assert progress(weeks(50, 50, 50), weeks(*[40] * 10)).finish == 54


def test_a_weekly_tally_is_spread_over_its_weekdays():
    daily = progress(weeks(30, 20, 40, 30), total=900)
    weekly = replace(daily, cases=ReadCases(np.array([5.0, 12, 19, 26]), np.array([150.0, 100, 200, 150])))
    assert (weekly.usual_pace, weekly.finish, weekly.slowdown) == (30, 40, None)
    assert srgm.forecast(history(weekly)).futures.rates == pytest.approx(srgm.forecast(history(daily)).futures.rates)


def test_a_tally_that_stops_while_defects_go_on_is_no_outage():
    stale = progress(np.append(weeks(30, 30, 30), [np.nan] * 14), total=900, defects=weeks(3, 3, 3, 3, 3))
    assert (stale.usual_pace, stale.slowdown) == (30, None)
    assert effort_clock(history(stale)).spent == pytest.approx(weeks(*[7 / 5] * 5))


def test_a_tally_that_goes_past_today_is_the_start_of_the_cases_to_come():
    found = progress(weeks(30, 30, 30, 30), total=750)
    earlier = replace(found, data=found.data.until(21))
    assert earlier.finish == found.finish == 33
    assert earlier.working_days_until(33) == 5


def test_without_dates_the_pace_is_for_each_period():
    data = srgm.FaultData.from_counts([9, 8, 9, 7, 6, 5], unit="week")
    found = Progress(data, ReadCases(data.points, np.full(6, 100.0)), 850)
    assert (found.usual_pace, found.finish, found.working_days_until(9)) == (100, 8.5, 3)


@pytest.mark.parametrize(("times", "run"), [([20], [500]), ([0], [500]), ([2, 5, 9, 12, 16, 19], [1] * 6), ([], [])])
def test_a_single_run_or_a_handful_of_cases_is_no_clock(times, run):
    data = srgm.FaultData.from_counts(weeks(9, 6, 3), calendar=Calendar(MONDAY))
    found = Progress(data, ReadCases(np.array(times, float), np.array(run, float)), 600)
    assert np.array_equal(srgm.forecast(history(found)).futures.rates, srgm.forecast(data).futures.rates)
    assert found.slowdown is None


def test_the_likelihood_is_the_multinomial_of_the_best_shape():
    widths = np.array([1.0, 3, 2, 4])
    level = Tally(np.append(0, widths.cumsum()), np.append(0, 50 * widths.cumsum()))
    assert log_likelihood(level) == pytest.approx(50 * widths @ np.log(widths / 10))


def test_the_clock_that_explains_the_log_counts_most():
    rng = np.random.default_rng(0)
    run = rng.integers(10, 90, 40).astype(float)
    by_cases, by_days = (progress(run, total=4000, defects=rng.poisson(mean)) for mean in (run / 5, np.full(40, 10)))
    assert effort_clock(history(by_cases)).weight > 0.99
    assert effort_clock(history(by_days)).weight < 0.01


def test_a_forecast_on_the_cases_is_the_one_against_effort_put_on_dates():
    run = weeks(40, 40, 40, 40, 4)
    found = progress(run, weeks(40, 40, 40, 40, 40, 0, 80, 20))
    ahead = srgm.forecast(history(found))
    by_cases = srgm.forecast(srgm.on_effort(replace(found.data, effort=run)))
    assert ahead.futures.between(35, 42).max() == pytest.approx(0, abs=1e-3)
    for day, cases in [(49, 400), (found.finish, found.left), (found.finish + 14, found.left + 400)]:
        expected = by_cases.futures.between(run.sum(), run.sum() + cases)
        assert ahead.futures.between(35, day) == pytest.approx(expected, rel=0.02)


def test_the_field_has_no_holiday_when_testing_does():
    ahead = srgm.forecast(history(progress(weeks(40, 40, 40, 40, 4), weeks(40, 40, 40, 40, 40, 0, 80))))
    field = FixedRatio(ahead, 1)
    assert field.after(38).between(38, 41) == pytest.approx(field.after(35).between(35, 38))
    assert field.at_todays_rate.after(38).between(38, 45) == pytest.approx(200 / 10, rel=0.1)


def test_a_silence_is_asked_about_only_if_cases_were_run_in_it():
    defects = weeks(5, 5, 5, 5, 0, 0)
    stopped = progress(weeks(50, 50, 50, 50, 0, 0), total=2000, defects=defects)
    went_on = progress(weeks(*[50] * 6), total=2000, defects=defects)
    assert misleading_silence(history(stopped)) is None
    assert screen(history(stopped)).reason == stopped.slowdown
    assert misleading_silence(history(went_on))
    assert went_on.slowdown is None


def test_assess_has_one_forecast_whichever_day_is_planned():
    run = weeks(40, 40, 40, 40, 4)
    sheet = pd.DataFrame({"Date": pd.date_range(MONDAY, periods=56), "Cases planned": weeks(*[40] * 8)})
    sheet = sheet.assign(**{"Defects": pd.Series(run // 10), "Cases run": pd.Series(run)})
    reading = srgm.read(sheet, end=MONDAY + timedelta(34))
    criteria = srgm.ExitCriteria(max_new=15, after=7, falling=True)
    early, late = (srgm.assess(reading, criteria, release_date=MONDAY + timedelta(day)) for day in (40, 60))
    assert early.checklist.chance_on(50) == late.checklist.chance_on(50)
    assert not any(check.met for check in early.checks)
    low, high = late.candidate.defects_in_cases_left.quantiles([0.05, 0.95])
    assert low < 780 / 10 < high
    assert early.candidate.defects_in_cases_left.quantiles(0.95) == high
