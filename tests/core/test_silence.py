from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from histories import simulate_counts

import srgm_core as srgm
from srgm_core.clock import Calendar
from srgm_core.forecasting.silence import silence
from srgm_core.forecasting.trend import misleading_silence, trend_caution

MONDAY = Calendar(date(2026, 1, 5))
COSTS = srgm.WarrantyCosts(per_time=2500, fix_in_field=1000, warranty=120)


def weekdays(rates, seed):
    counts = np.random.default_rng(seed).poisson(rates * (np.arange(len(rates)) % 7 < 5))
    return srgm.FaultData.from_counts(counts, calendar=MONDAY)


@pytest.mark.parametrize(
    "rates",
    [
        np.r_[np.full(63, 4.0), np.zeros(10)],
        np.r_[np.full(63, 4.0), np.zeros(120)],
        np.r_[np.full(63, 6.0), np.zeros(7), 0.3, np.zeros(8)],
        np.r_[np.full(56, 6.0), np.zeros(21), np.full(23, 6.0)],
        np.r_[9 * np.exp(-np.arange(75) / 70), np.zeros(20)],
    ],
    ids=["holiday", "stale for months", "a stray report", "resumed", "falling, then stale"],
)
def test_an_abrupt_silence_is_seldom_ready(rates):
    assert sum(srgm.decide(weekdays(rates, seed), COSTS).state == "ready" for seed in range(20)) <= 2


def test_a_rate_that_has_died_away_is_ready():
    assert (
        sum(srgm.decide(weekdays(10 * np.exp(-np.arange(130) / 16), s), COSTS).state == "ready" for s in range(20))
        >= 18
    )


def test_the_silence_is_named_and_is_no_evidence_of_a_fall_until_it_is_confirmed():
    data = srgm.FaultData.from_counts([6] * 60 + [0] * 12, calendar=MONDAY)
    quiet = silence(data)
    assert (quiet.start, quiet.stop, quiet.expected) == (60, 72, pytest.approx(72, rel=0.02))
    assert "From 2026-03-06 to 2026-03-17" in str(srgm.decide(data, COSTS).reason)
    before = 6 * 20
    assert srgm.forecast(data).without_assumed_fall.quantiles(92, 0.5) == pytest.approx(before, rel=0.1)
    confirmed = replace(data, tested_through=72)
    assert silence(confirmed) is None
    assert srgm.forecast(confirmed).without_assumed_fall.quantiles(92, 0.5) < 0.7 * before


def test_a_finished_s_curve_is_ready():
    curve = srgm.curve("delayed_s", a=500, b=0.1)
    costs = srgm.WarrantyCosts(per_time=1000, fix_in_field=1000, warranty=90)
    states = [srgm.decide(simulate_counts(curve, 90, 90, seed), costs).state for seed in range(10)]
    assert states.count("ready") >= 9


def test_a_long_thin_tail_is_evidence():
    data = srgm.FaultData.from_counts([12] * 35 + [2, 0, 0, 1, 0, 0, 0, 1, 0, 0] * 5)
    assert misleading_silence(data) is None
    assert srgm.forecast(data).quantiles(data.end + 20, 0.5) < 2 * 8


def test_a_silence_among_failure_times_is_found():
    assert silence(srgm.FaultData.from_times(np.arange(1, 81), end=100)).start == pytest.approx(80, abs=1)


@pytest.mark.parametrize("days", range(26, 33))
def test_the_growth_test_does_not_depend_on_the_weekday(days):
    assert np.mean([srgm.trend(weekdays(np.full(days, 20.0), seed)).growing for seed in range(150)]) < 0.15


def test_a_partial_last_period_is_doubted():
    assert "last period" in str(trend_caution(srgm.FaultData.from_counts([30] * 9 + [6], unit="week")))
    assert trend_caution(srgm.FaultData.from_counts([60, 45, 33, 25, 18, 13, 10, 6], unit="week")) is None


def test_an_early_lull_does_not_speak_for_a_long_future():
    data = srgm.FaultData.from_counts([5, 3, 2, 1, 1, 0, 0, 0, 0, 0])
    states = [
        srgm.decide(data, srgm.LifeCycleCosts(fix_in_test=0, fix_in_field=1, per_time=2, life=n)).state
        for n in (15, 50)
    ]
    assert states == ["ready", "not_converging"]
