import math

import numpy as np
import pytest
from histories import sample, simulate_counts
from pytest import approx
from scipy import optimize, stats

import srgm_core as srgm
from srgm_core.fitting import diagnostics

NTDS = sample("ntds")
CURVE = srgm.curve("exponential", a=300, b=0.05)


def test_information_criteria_follow_their_formulas():
    fits = srgm.fit_all(NTDS, ["exponential", "weibull", "logistic_curve"])
    weibull, exponential, _ = fits
    assert exponential.aicc == approx(exponential.aic + 12 / 23)
    assert exponential.bic == approx(2 * math.log(26) + 2 * 82.69015, abs=1e-3)
    odds = math.exp((weibull.aic - exponential.aic) / 2)
    assert srgm.akaike_weights(fits) == [approx(1 / (1 + odds)), approx(odds / (1 + odds)), None]


def test_each_end_of_an_interval_is_where_the_profile_has_dropped():
    data = sample("musa_system1")
    fit, sum_of_times = srgm.fit(data, "exponential"), data.points @ data.counts

    def loglik(a, b):
        return 136 * math.log(a * b) - b * sum_of_times + a * math.expm1(-b * data.end)

    found, wanted = srgm.diagnose(fit).intervals, fit.loglik - stats.chi2.ppf(0.95, 1) / 2
    for a in found["a"]:
        best = optimize.minimize_scalar(lambda x, a=a: -loglik(a, math.exp(x)), bounds=(-14, -8))
        assert -best.fun == approx(wanted, abs=0.01)
    for b in found["b"]:
        assert loglik(136 / -math.expm1(-b * data.end), b) == approx(wanted, abs=0.01)
    assert found["a"][0] < fit.total < found["a"][1]


def test_the_total_is_open_above_when_a_constant_rate_fits_nearly_as_well():
    assert srgm.fit(NTDS, "exponential").loglik - (26 * math.log(26 / 250) - 26) < stats.chi2.ppf(0.99, 1) / 2
    assert srgm.diagnose(srgm.fit(NTDS, "exponential"), confidence_level=0.99).total_interval[1] == math.inf


def test_an_unbounded_total_still_has_a_lower_end():
    low, high = srgm.diagnose(srgm.fit(srgm.FaultData.from_counts([5, 6, 5, 7, 6, 6]), "exponential")).total_interval
    assert 35 < low < 200
    assert high == math.inf


def test_intervals_hold_the_true_total_about_as_often_as_stated():
    ends = [
        srgm.diagnose(
            srgm.fit(simulate_counts(CURVE, 40, 20, seed), "exponential"), confidence_level=0.8
        ).total_interval
        for seed in range(100)
    ]
    assert 0.7 < np.mean([low < 300 < high for low, high in ends]) < 0.9


@pytest.mark.slow
@pytest.mark.parametrize("data", [NTDS, srgm.FaultData.from_counts([0, 30, 0, 0, 1])])
def test_every_models_intervals_surround_its_estimates(data):
    for fit in srgm.fit_all(data):
        for name, (low, high) in srgm.diagnose(fit).intervals.items():
            assert low <= fit.params[name] + 1e-9 <= high + 2e-9, (fit, name)


@pytest.mark.slow
def test_p_values_are_about_uniform_under_the_model_despite_estimation(monkeypatch):
    monkeypatch.setattr(diagnostics, "BOOTSTRAP_SAMPLES", 19)
    found = [
        srgm.diagnose(srgm.fit(simulate_counts(CURVE, 60, 12, seed), "exponential"), rng=seed).p_value
        for seed in range(80)
    ]
    assert np.mean(found) == approx(0.525, abs=0.09)
    assert 0.08 < np.mean(np.array(found) <= 0.2) < 0.33


def test_the_wrong_shape_is_rejected():
    data = simulate_counts(srgm.curve("delayed_s", a=300, b=0.1), 60, 20, seed=0)
    assert srgm.diagnose(srgm.fit(data, "exponential")).p_value == 0.01


def test_dispersion_and_residuals_measure_clumping():
    even = simulate_counts(srgm.curve("exponential", a=3000, b=0.03), 40, 40, seed=1)
    single, fours = (
        srgm.diagnose(srgm.fit(srgm.FaultData.from_counts(k * even.counts), "exponential")) for k in (1, 4)
    )
    expected = np.diff(single.fit.curve.mean(even.edges))
    assert single.dispersion == approx(stats.chisquare(even.counts, expected).statistic / 38)
    assert fours.dispersion == approx(4 * single.dispersion, rel=1e-4)
    assert single.residuals[1] == approx((even.counts - expected) / np.sqrt(expected), abs=0.25)
