from dataclasses import replace

import numpy as np
import pytest
from histories import simulate_counts

import srgm_core as srgm
from srgm_core.forecasting.field import FixedRatio
from srgm_core.forecasting.trend import trend_caution
from srgm_core.models.tabulated import TabulatedCurve
from srgm_core.planning.release.risk import best_times, field_faults

TRUTH = srgm.curve("exponential", a=600, b=0.05)
DATA = simulate_counts(TRUTH, 40, 40, seed=1)
FORECAST = srgm.forecast(DATA)


def warranty(per_time, **more):
    return srgm.WarrantyCosts(per_time=per_time, fix_in_field=100, warranty=60, **more)


@pytest.mark.parametrize(
    ("data", "per_time", "state"),
    [
        (srgm.FaultData.from_counts([3, 2, 1, 0, 0, 0]), 100, "too_little_data"),
        (srgm.FaultData.from_counts([9, 10, 9, 11, 10, 9]), 1e6, "not_converging"),
        (DATA, 100, "keep_testing"),
        (DATA, 2000, "ready"),
    ],
)
def test_the_four_verdicts(data, per_time, state):
    verdict = srgm.decide(data, warranty(per_time))
    assert verdict.state == state
    assert (verdict.plan is None) == (state in ("too_little_data", "not_converging"))


def test_the_range_holds_the_true_best_time_and_the_planned_one():
    costs = warranty(100)
    low, high = best_times(FORECAST, costs).range()
    assert low < srgm.plan_release(TRUTH, costs).time < high
    assert low < srgm.decide(DATA, costs, FORECAST).plan.time < high


def test_the_assumed_fall_never_makes_a_project_ready():
    data = srgm.FaultData.from_counts([12, 10, 9, 8, 7, 7, 6, 5, 4, 3])
    made = srgm.forecast(data)
    hopeful, wary = (float(f.curve.intensity(10)) for f in (made, made.without_assumed_fall))
    assert hopeful < wary
    costs = srgm.LifeCycleCosts(fix_in_test=0, fix_in_field=1, per_time=(hopeful + wary) / 2, life=100)
    assert srgm.plan_release(made.curve, costs, 10).time == 10
    assert srgm.decide(data, costs, made).state == "keep_testing"


def test_a_few_runaway_futures_do_not_decide_the_date():
    rates = FORECAST.futures.rates.copy()
    rates[np.argsort(rates[:, 60])[-30:]] *= 1e6
    wild = replace(FORECAST, futures=TabulatedCurve(FORECAST.futures.nodes, rates))
    dates = [srgm.decide(DATA, warranty(100), basis).plan.time for basis in (FORECAST, wild)]
    assert dates[1] == pytest.approx(dates[0], rel=0.03)


def test_faults_under_warranty_match_the_sample_paths():
    paths = FORECAST.paths([50, 110], 20_000)
    faults = field_faults(FixedRatio(FORECAST, 1), warranty(100), 50)
    assert faults.quantiles([0.05, 0.5, 0.95]) == pytest.approx(
        np.quantile(np.diff(paths), [0.05, 0.5, 0.95]), rel=0.05, abs=1
    )
    assert field_faults(FixedRatio(FORECAST, 1), warranty(100, growth_continues=False), 50).quantiles(
        0.5
    ) > faults.quantiles(0.5)
    assert field_faults(FixedRatio(FORECAST, 1), warranty(100, warranty_sd=40), 50).quantiles(0.05) < faults.quantiles(
        0.05
    )


def test_free_field_fixes_make_today_best_in_every_future():
    assert best_times(FORECAST, replace(warranty(100), fix_in_field=0)).range() == (40, 40)


def test_a_fresh_surge_is_never_ready():
    calm, costs = (
        np.round(30 * np.exp(-np.arange(200) / 60)),
        srgm.WarrantyCosts(per_time=3000, fix_in_field=1000, warranty=90),
    )
    assert srgm.decide(srgm.FaultData.from_counts(calm), costs).state == "ready"
    surged = srgm.decide(srgm.FaultData.from_counts([*calm, *[15] * 7]), costs)
    assert (surged.state, "surged" in str(surged.reason)) == ("not_converging", True)


def test_clumps_at_a_constant_rate_seldom_pass_for_convergence():
    histories = [
        srgm.FaultData.from_counts(row) for row in np.random.default_rng(0).negative_binomial(0.5, 1 / 11, (300, 60))
    ]
    assert np.mean([srgm.trend(data).growing for data in histories]) > 0.3
    assert np.mean([srgm.trend(data).growing and not trend_caution(data) for data in histories]) < 0.15


def test_a_smooth_fall_seldom_raises_a_doubt():
    assert sum(bool(trend_caution(simulate_counts(TRUTH, 80, 80, seed))) for seed in range(200)) <= 2
