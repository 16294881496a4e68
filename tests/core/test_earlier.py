from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.clock import Calendar
from srgm_core.forecasting.backtest import LEVELS, quantile_score
from srgm_core.forecasting.earlier import log_field_use, precedents
from srgm_core.forecasting.field import LearntField
from srgm_core.forecasting.hindcast import hindcast
from srgm_core.planning.release.optimum import search
from srgm_core.planning.release.risk import field_faults, priced_ratio

RELEASE, DAYS = 80, np.arange(300)


def daily(seed, ratio=1.0, size=9.0):
    """A fall by e every 60 days, times `ratio` after the release."""
    return np.random.default_rng(seed).poisson(size * np.exp(-DAYS / 60) * np.where(DAYS < RELEASE, 1, ratio))


def history(counts, **more):
    return srgm.FaultData.from_counts(counts, **({"unit": "day"} | more))


def shipped(count, ratio=1.0, **more):
    return [srgm.PastRelease(history(daily(100 + k, ratio, **more)[: 300 - 30 * k]), RELEASE) for k in range(count)]


def score(earlier, ratio):
    runs = [daily(seed, ratio) for seed in range(12)]
    made = [srgm.forecast(history(run[:70]), release_at=RELEASE, earlier=earlier) for run in runs]
    quantiles = np.array([one.faults(170, start=RELEASE).quantiles(LEVELS) for one in made])
    return quantile_score(quantiles, np.array([run[RELEASE:170].sum() for run in runs]))


@pytest.mark.parametrize("ratio", [0.2, 3])
def test_one_earlier_release_helps_and_four_help_more(ratio):
    none, one, four = (score(shipped(count, ratio), ratio) for count in (0, 1, 4))
    assert four < one < none


def test_an_unlike_or_undated_release_does_no_harm():
    alone = score([], 1)
    assert score(shipped(1, 5, size=400), 1) < 1.1 * alone
    assert score([srgm.PastRelease(past.data) for past in shipped(3, 1)], 1) < 1.1 * alone
    dated = shipped(2)
    assert score([srgm.PastRelease(history(daily(7, 9))), *dated], 1) == score(dated, 1)


def test_lengths_are_converted_or_refused():
    weeks = daily(5, 0.3)[:280].reshape(40, 7).sum(axis=1)
    in_weeks = srgm.PastRelease(history(weeks, unit="week"), 11)
    in_days = srgm.PastRelease(history(weeks, ends=7 * np.arange(1, 41)), 77)
    first, second = (srgm.forecast(history(daily(0)[:70]), release_at=80, earlier=[p]) for p in (in_weeks, in_days))
    assert first.futures.rates == pytest.approx(second.futures.rates)
    with pytest.raises(srgm.InputError, match="hours cannot be set beside one in days"):
        srgm.forecast(history(daily(0)), earlier=[srgm.PastRelease(history(weeks, unit="hour"))])


def test_without_a_calendar_the_unit_changes_nothing():
    def quantiles(k):
        own, past = (srgm.FaultData.from_counts(c, k * np.arange(1, len(c) + 1)) for c in (daily(0)[:70], daily(1)))
        return srgm.forecast(own, release_at=80 * k, earlier=[srgm.PastRelease(past, 80 * k)]).quantiles(
            150 * k, LEVELS
        )

    assert quantiles(1).tolist() == quantiles(3600).tolist() == quantiles(1e-3).tolist()


def test_nothing_dated_after_today_is_used():
    own, counts = history(daily(0)[:70], calendar=Calendar(date(2025, 4, 11))), daily(1)
    start = Calendar(date(2025, 1, 1))  # today is its day 170
    spoilt, cut = np.where(DAYS < 170, counts, 500), counts[:170]
    first, second = (
        srgm.forecast(own, release_at=80, earlier=[srgm.PastRelease(history(c, calendar=start), 80)])
        for c in (spoilt, cut)
    )
    assert (first.futures.rates == second.futures.rates).all()


@pytest.mark.parametrize("release_at", [-400, -2, 0, 70, 70.001, 1e4, 1e12])
@pytest.mark.parametrize("released_at", [None, -5, 0, 0.5, 80, 5000])
def test_any_dates_give_ordered_quantiles(release_at, released_at):
    earlier = [srgm.PastRelease(history(counts), released_at) for counts in (daily(1), [0, 0], [3])]
    quantiles = srgm.forecast(history(daily(0)[:70]), release_at=release_at, earlier=earlier).quantiles(
        [75, 400], LEVELS
    )
    assert np.isfinite(quantiles).all()
    assert (np.diff(quantiles) >= 0).all()


def test_bad_arguments_are_named():
    data = history(daily(0))
    with pytest.raises(srgm.InputError, match="release time"):
        srgm.forecast(data, release_at=np.nan)
    with pytest.raises(srgm.InputError, match="as PastRelease"):
        srgm.forecast(data, earlier=[data])


@pytest.mark.parametrize("ratio", [0.3, 1, 3])
def test_a_later_release_lets_through_what_the_earlier_ones_suggest(ratio):
    data = history(daily(0)[:70])
    earlier = shipped(4, ratio)
    field = LearntField(srgm.forecast(data, earlier=earlier), srgm.forecast(data, release_at=70, earlier=earlier))
    costs = srgm.WarrantyCosts(per_time=1, fix_in_field=1, warranty=90)
    low, middle, high = field_faults(field, costs, RELEASE).quantiles([0.05, 0.5, 0.95])
    truth = ratio * 9 * np.exp(-DAYS[RELEASE:170] / 60).sum()
    assert low < truth < high
    priced = srgm.plan_release(field, replace(costs, field_ratio=priced_ratio(field, costs)), RELEASE, deadline=RELEASE)
    assert 0.95 * middle <= priced.field_faults <= 1.4 * middle
    as_planned = field.with_release_at(RELEASE)
    assert as_planned.quantiles(RELEASE, 0.5) == field.testing.quantiles(RELEASE, 0.5)
    assert as_planned.faults(170, start=RELEASE).quantiles(0.5) == middle


def test_a_log_that_leaves_out_the_field_shows_nothing_of_it():
    data = history(daily(0))
    assert log_field_use(precedents(data, shipped(3, 0.3)))
    assert not log_field_use(precedents(data, shipped(3, 0)))
    assert not log_field_use(precedents(data, [srgm.PastRelease(data)]))


def test_the_planned_date_never_moves_the_best_one():
    data, costs = history(daily(0)[:70]), srgm.WarrantyCosts(per_time=300, fix_in_field=1000, warranty=90)
    made = [srgm.forecast(data, release_at=at, earlier=shipped(3, 0.3)) for at in (None, 75, 200)]
    assert len({srgm.decide(data, costs, one).plan.time for one in made}) == 1


def test_the_ratio_prices_the_field_like_a_dearer_fix():
    curve = srgm.curve("exponential", a=1000, b=0.05)
    for kind, terms in ((srgm.WarrantyCosts, {"warranty": 30}), (srgm.LifeCycleCosts, {"fix_in_test": 5, "life": 365})):
        halved, cheaper = (
            kind(per_time=10, fix_in_field=40, field_ratio=0.5, **terms),
            kind(per_time=10, fix_in_field=20, **terms),
        )
        plan = srgm.plan_release(curve, halved)
        assert plan.time == pytest.approx(search(curve, halved, 0, 365), rel=1e-6)
        assert plan.cost == pytest.approx(srgm.plan_release(curve, cheaper).cost)
    assert (
        srgm.plan_release(curve, srgm.LifeCycleCosts(fix_in_test=5, fix_in_field=20, per_time=1, field_ratio=0.1)).time
        == 0
    )


def test_a_hindcast_is_the_forecast_of_that_day():
    *before, past = shipped(3, 0.5)
    made = hindcast(past, before, 90)
    then = srgm.forecast(history(past.data.counts[:RELEASE]), release_at=RELEASE, earlier=before)
    assert made.quantiles.tolist() == then.quantiles(170, LEVELS).tolist()
    assert made.came == past.data.counts[RELEASE:170].sum()
