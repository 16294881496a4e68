import doctest

import numpy as np
import pytest
from histories import sample
from pytest import approx
from scipy import linalg, optimize, stats

import srgm_core as srgm
from srgm_core import FaultData, InputError
from srgm_core.fitting import phase_type
from srgm_core.fitting.phase_type import fit_phase_type
from srgm_core.models.phase_type import PhaseTypeCurve

MUSA = sample("musa_system1")
COUNTS = FaultData.from_counts([9, 14, 0, 21, 12, 9, 3, 6, 2, 1], ends=[1, 2, 2.1, 4, 5, 7, 8, 11, 13, 16])


def by_expm(faults, rates, times):
    """The mean and the intensity."""
    generator = np.diag(-rates) + np.diag(rates[:-1], 1)
    unfound = faults @ linalg.expm(generator * times[:, None, None])
    return faults.sum() - unfound.sum(axis=1), unfound[:, -1] * rates[-1]


@pytest.mark.parametrize("rates", [[0.1, 0.5, 3], [1, 1, 1], [1e-3, 1, 1e4]])
def test_the_curve_matches_the_matrix_exponential(rates):
    faults, rates, times = np.array([50.0, 30, 20]), np.array(rates, float), np.array([7, 0, 0.01, 1, 40])
    curve = PhaseTypeCurve(faults, rates)
    mean, intensity = by_expm(faults, rates, times)
    assert curve.mean(times) == approx(mean)
    assert curve.intensity(times) == approx(intensity)
    assert curve.mean(np.inf) == approx(100)
    assert curve.remaining(curve.time_to_remaining(1)) == approx(1)


@pytest.mark.parametrize("spread", [0, 1e-13])
def test_equal_rates_keep_their_digits_in_both_tails(spread):
    curve = PhaseTypeCurve(np.eye(10)[0], 1 + spread * np.arange(10))
    times, erlang = np.geomspace(1e-4, 300, 12), stats.gamma(10)
    assert curve.mean(times) == approx(erlang.cdf(times), rel=1e-9, abs=0)
    assert curve.remaining(times) == approx(erlang.sf(times), rel=1e-9, abs=0)
    assert curve.intensity(times) == approx(erlang.pdf(times), rel=1e-9, abs=0)


@pytest.mark.parametrize("data", [MUSA, COUNTS])
def test_one_phase_is_the_exponential_model(data):
    fit, plain = fit_phase_type(data, 1), srgm.fit(data, "exponential")
    assert (fit.loglik, fit.aic) == approx((plain.loglik, plain.aic))
    assert (fit.total, fit.remaining, fit.rates[0]) == approx(
        (plain.total, plain.remaining, plain.params["b"]), rel=1e-4
    )


def test_brute_force_finds_nothing_better():
    def cost(logs):
        mean, _ = by_expm(np.exp(logs[:2]), np.exp(logs[2:]), COUNTS.edges)
        return -stats.poisson.logpmf(COUNTS.counts, np.maximum(np.diff(mean), 1e-99)).sum()

    starts = np.random.default_rng(0).normal([3, 3, -1, 0], 0.7, (3, 4))
    best = min(optimize.minimize(cost, start, bounds=[(-8, 8)] * 4).fun for start in starts)
    fit = fit_phase_type(COUNTS, 2)
    assert fit.loglik == approx(-best, abs=1e-4)
    assert fit.loglik == approx(-cost(np.log([*fit.total * fit.entry, *fit.rates])))


@pytest.mark.parametrize("data", [MUSA, COUNTS])
def test_the_gradient_matches_differences(data):
    cost, point = phase_type._Search(data)._cost, np.array([0.5, 0.7, 0.4, 2, 1, 2])
    assert cost(point)[1] == approx(optimize.approx_fprime(point, lambda x: cost(x)[0]), abs=1e-5)


def test_aic_chooses_the_phases_and_the_answer_repeats():
    data = FaultData.from_counts(np.random.default_rng(1).poisson(200 * np.diff(stats.gamma.cdf(np.arange(16) / 2, 2))))
    fit = fit_phase_type(data)
    assert (fit.phases, list(fit.tried)) == (2, [1, 2, 3, 4])
    assert fit.aic == min(fit.tried.values())
    assert (np.diff([4 * size - aic for size, aic in fit.tried.items()]) > -1e-9).all()
    assert (np.diff(fit.rates) >= 0).all()
    assert fit.to_frame().equals(fit_phase_type(data, 2).to_frame())
    assert "\n" not in repr(fit)


def test_a_long_history_beats_the_curve_that_made_it():
    times = np.random.default_rng(2).gamma(2, 10, 20_000)
    fit = fit_phase_type(FaultData.from_times(times, end=300), 2)
    truth = np.log(len(times) * stats.gamma.pdf(times, 2, scale=10)).sum() - len(times)
    assert truth <= fit.loglik < truth + 10
    assert fit.loglik == approx(np.log(fit.curve.intensity(times)).sum() - fit.curve.mean(300))


@pytest.mark.parametrize(("counts", "phases"), [([5] * 8, 1), ([5] * 8, 2), ([1, 3, 5, 7, 9, 11], 2)])
def test_no_levelling_off_gives_no_total(counts, phases):
    fit = fit_phase_type(FaultData.from_counts(counts), phases)
    assert (fit.total, fit.remaining, fit.curve.remaining(1)) == (None, None, np.inf)
    assert fit.curve.mean(np.arange(1, len(counts) + 1)) == approx(np.cumsum(counts), rel=1e-2)


@pytest.mark.parametrize(
    ("data", "phases", "words"),
    [
        (COUNTS, 0, "whole number"),
        (COUNTS, 2.5, "whole number"),
        (FaultData.from_counts([0, 0, 0]), None, "at least 2 defects"),
        (FaultData.from_counts([7]), None, "at least 2 intervals"),
    ],
)
def test_bad_input(data, phases, words):
    with pytest.raises(InputError, match=words):
        fit_phase_type(data, phases)


def test_the_docstring_example():
    assert doctest.testmod(phase_type).failed == 0
