import numpy as np
import pytest
from histories import sample, simulate_counts
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import srgm_core as srgm
from srgm_core.forecasting.backtest import ENSEMBLE, LEVELS
from srgm_core.forecasting.counts import CountDistribution

FALLING = simulate_counts(srgm.curve("exponential", a=300, b=0.05), 30, 30, seed=3)


def assert_sane(data):
    made = srgm.forecast(data)
    quantiles = made.quantiles(data.end * np.array([1, 1.001, 1.3, 3, 1e6]), LEVELS)
    assert np.isfinite(quantiles).all()
    assert not quantiles[0].any()
    assert (np.diff(quantiles, axis=0) >= 0).all()
    assert (np.diff(quantiles, axis=1) >= 0).all()
    assert np.isfinite(made.curve.mean(2 * data.end))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([0, 0, 1, 3, 40, 10**6]), min_size=1, max_size=50))
def test_any_counts_give_finite_ordered_quantiles(counts):
    assert_sane(srgm.FaultData.from_counts(counts))


@pytest.mark.parametrize(("times", "end"), [([], 5), ([0, 0, 1], None), ([1e-6, 2e-6, 5e-6], 1e9), ([7] * 50, None)])
def test_awkward_failure_times_give_finite_ordered_quantiles(times, end):
    assert_sane(srgm.FaultData.from_times(times, end))


@pytest.mark.parametrize("factor", [1e-6, 3600, 1e9])
def test_the_time_unit_changes_nothing(factor):
    times = np.repeat(sample("ntds").points, sample("ntds").counts)
    plain, scaled = (
        srgm.forecast(srgm.FaultData.from_times(times * k)).quantiles(400 * k, LEVELS) for k in (1, factor)
    )
    assert plain.tolist() == scaled.tolist()


def test_a_seed_repeats_and_another_seed_hardly_differs():
    first, again, other = (srgm.forecast(FALLING, rng=seed).quantiles(45, LEVELS) for seed in (0, 0, 1))
    assert first.tolist() == again.tolist()
    assert other == pytest.approx(first, rel=0.1, abs=1)


def test_paths_agree_with_the_chances():
    made = srgm.forecast(FALLING)
    paths = made.paths([30.5, 35, 45], 20_000)
    assert (np.diff(paths) >= 0).all()
    for n in made.quantiles(45, LEVELS):
        assert (paths[:, 2] <= n).mean() == pytest.approx(made.chance_of_at_most(n, 45), abs=0.015)
    assert (paths[:, 0] == 0).mean() == pytest.approx(made.reliability(0.5), abs=0.015)


def test_the_time_to_a_rate_brackets_the_true_one():
    low, middle, high = srgm.forecast(FALLING).time_to_rate(1, [0.05, 0.5, 0.95])
    assert 30 < low < np.log(300 * 0.05) / 0.05 < high
    assert low < middle < high
    assert srgm.forecast(FALLING).time_to_rate(1e6, 0.5) == 30


def test_counts_match_scipy():
    clumped = CountDistribution(np.array([12.0]), np.ones(1), 3.0)
    assert clumped.quantiles(LEVELS).tolist() == stats.nbinom.ppf(LEVELS, 6, 1 / 3).tolist()
    assert clumped.log_chance(9) == pytest.approx(stats.nbinom.logpmf(9, 6, 1 / 3))
    assert CountDistribution.poisson(4.5).at_most(3) == pytest.approx(stats.poisson.cdf(3, 4.5))


@pytest.mark.parametrize(
    "mean",
    [lambda t: 200 * (1 - np.exp(-2 * t)), lambda t: 200 * t, lambda t: 200 * t**1.5],
    ids=["falls", "level", "rises"],
)
def test_the_90_percent_interval_holds_on_simulated_histories(mean):
    ends = np.append(np.linspace(0, 1, 26), 1.2)
    held = 0
    for counts in np.random.default_rng(5).poisson(np.diff(mean(ends)), (40, 26)):
        low, high = srgm.forecast(srgm.FaultData.from_counts(counts[:-1], ends[1:-1])).quantiles(1.2, [0.05, 0.95])
        held += low <= counts[-1] <= high
    assert held >= 34


def test_a_time_before_today_is_refused():
    with pytest.raises(srgm.InputError, match="Count from the start of testing"):
        srgm.forecast(FALLING).quantiles(10, LEVELS)


def test_a_backtest_uses_only_what_was_known():
    done = []
    replay = srgm.backtest(FALLING, ["exponential"], progress=done.append)
    origin, horizon = int(replay.origins[2]), int(replay.horizons[2])
    known = srgm.FaultData.from_counts(FALLING.counts[:origin])
    model, ensemble = replay.records["exponential"], replay.records[ENSEMBLE]
    fit = srgm.fit(known, "exponential")
    assert model.found[2] == FALLING.counts[origin:horizon].sum()
    assert model.quantiles[2].tolist() == stats.poisson.ppf(LEVELS, fit.curve.between(origin, horizon)).tolist()
    assert ensemble.quantiles[2].tolist() == srgm.forecast(known).quantiles(horizon, LEVELS).tolist()
    step = int(replay.origins[3])
    chance = stats.poisson.logpmf(FALLING.counts[origin:step].sum(), fit.curve.between(origin, step))
    assert model.log_chances[2] == pytest.approx(chance)
    assert done[-1] == 1
    assert not replay.hard_to_predict


def test_a_history_with_surprises_is_hard_to_predict():
    counts = [30, 20, 12, 7, 4, 2, 1, 1, 0, 0, 0, 0, 90, 70, 50, 0, 0, 0, 0, 0, 0, 0, 0, 200, 300]
    assert srgm.backtest(srgm.FaultData.from_counts(counts), ()).hard_to_predict


def test_a_sudden_start_does_not_run_away_and_zero_has_no_sign():
    assert srgm.forecast(srgm.FaultData.from_counts([0] * 9 + [30])).quantiles(11, 0.95) < 1100
    assert not np.signbit(srgm.forecast(FALLING).quantiles(30.1, LEVELS)).any()


@pytest.mark.slow
@pytest.mark.parametrize("unit", ["interval", "day"])
@pytest.mark.parametrize("power", [0, 0.5, 1], ids=["level", "rises slowly", "rises"])
def test_a_rate_that_does_not_fall_seldom_exceeds_the_90_percent_limit(power, unit):
    rates, limits = np.arange(0.5, 75) ** power, []
    runs = np.random.default_rng(2).poisson(rates * 200 / rates[:60].sum(), (50, 75))
    for counts in runs:
        made = srgm.forecast(srgm.FaultData.from_counts(counts[:60], unit=unit))
        limits.append([basis.quantiles(75, 0.9) for basis in (made, made.without_assumed_fall)])
    plain, gate = (runs[:, 60:].sum(axis=1) > np.transpose(limits)).mean(axis=1)
    assert gate <= 0.1
    assert plain <= 0.16


def test_a_weekend_is_not_a_fall_in_the_rate():
    counts = np.tile([20, 20, 20, 20, 20, 0, 0], 8)
    friday, sunday = (srgm.forecast(srgm.FaultData.from_counts(counts[:n], unit="day")) for n in (54, 56))
    assert sunday.quantiles(84, 0.5) == pytest.approx(friday.quantiles(82, 0.5), rel=0.08)


def test_a_backtest_takes_one_models_name_as_fit_all_does():
    assert list(srgm.backtest(FALLING, "exponential").records) == [ENSEMBLE, "exponential"]


def scattered_s_curve(seed, days):
    """The counts of a delayed S-curve with 40% scatter a day, and the true mean of the 30 days after."""
    rng = np.random.default_rng(seed)
    means = np.diff(srgm.curve("delayed_s", a=400, b=0.07).mean(np.arange(days + 31.0)))
    return rng.poisson(means * rng.gamma(6, 1 / 6, len(means)))[:days], means[days:].sum()


def test_scatter_from_day_to_day_is_not_taken_for_an_unsteady_trend():
    ratios = []
    for seed in range(20):
        counts, truth = scattered_s_curve(seed, 56)
        ratios.append(srgm.forecast(srgm.FaultData.from_counts(counts, unit="day")).quantiles(86, 0.5) / truth)
    assert np.median(ratios) == pytest.approx(1, abs=0.35)


def test_one_more_ordinary_day_hardly_moves_the_upper_end_of_the_forecast():
    moves = []
    for seed in range(20):
        counts, _truth = scattered_s_curve(seed, 56)
        longer = np.append(counts, round(counts[-7:].mean()))
        before, after = (srgm.forecast(srgm.FaultData.from_counts(one, unit="day")) for one in (counts, longer))
        moves.append(after.faults(87).quantiles(0.8) / before.faults(87, start=57).quantiles(0.8))
    assert np.abs(np.log(moves)).max() < 0.2


def test_time_to_reliability_takes_arrays():
    ahead = srgm.forecast(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6, 3, 2]))
    one_by_one = [ahead.time_to_reliability(target, 1) for target in (0.5, 0.8)]
    assert list(ahead.time_to_reliability(np.array([0.5, 0.8]), 1)) == one_by_one
    assert ahead.reliability(1, one_by_one[1]) == pytest.approx(0.8)
