"""The invariants that every model is held to."""

import numpy as np
import pytest
from histories import log_likelihood, sample, simulate_counts, simulate_times
from pytest import approx
from scipy import optimize, stats

import srgm_core as srgm
from srgm_core.fitting.newton import climb
from srgm_core.models.catalogue import MODELS

TRUTH = {
    "exponential": {"a": 4e4, "b": 0.03},
    "delayed_s": {"a": 4e4, "b": 0.05},
    "exp_s_shaped": {"a": 4e4, "p": 0.6, "b1": 0.3, "b2": 0.05},
    "modified_exponential": {"a": 4e4, "p": 0.6, "b1": 0.4, "b2": 0.03},
    "gamma": {"a": 4e4, "shape": 1.7, "rate": 0.05},
    "pareto": {"a": 4e4, "shape": 1.2, "scale": 10},
    "truncated_normal": {"a": 4e4, "location": 30, "scale": 30},
    "inflection_s": {"a": 4e4, "location": 30, "scale": 18},
    "gompertz": {"a": 4e4, "location": 25, "scale": 22},
    "truncated_ev_min": {"a": 4e4, "location": 55, "scale": 30},
    "lognormal": {"a": 4e4, "location": 3.2, "scale": 0.9},
    "loglogistic": {"a": 4e4, "location": 3.2, "scale": 0.6},
    "frechet": {"a": 4e4, "location": 2.8, "scale": 0.8},
    "weibull": {"a": 4e4, "location": 3.7, "scale": 0.7},
    "musa_okumoto": {"a": 1e4, "b": 0.2},
    "power_law": {"a": 2000, "b": 0.6},
    "logistic_curve": {"K": 4e4, "m": 400, "r": 0.12},
    "gompertz_curve": {"K": 4e4, "m": 8, "r": 0.06},
}
NESTED = {
    "exponential": [
        *("gamma", "weibull", "pareto", "exp_s_shaped", "modified_exponential"),
        *("truncated_normal", "inflection_s", "gompertz", "truncated_ev_min"),
    ],
    "delayed_s": ["gamma", "exp_s_shaped"],
    "power_law": ["gamma", "lognormal", "loglogistic", "frechet", "weibull"],
    "musa_okumoto": ["pareto"],
}
times, counts = srgm.FaultData.from_times, srgm.FaultData.from_counts
HISTORIES = {
    "ntds": sample("ntds"),
    "musa": sample("musa_system1"),
    "daily": sample("simulated_tracker"),
    "three faults": times([2, 5, 11], 20),
    "one interval": counts([0, 0, 30, 0, 0]),
    "first interval": counts([30, 0, 0, 0, 0]),
    "last interval": counts([0, 0, 0, 0, 30]),
    "time zero": times([0, 0, 1, 3, 4, 9, 17]),
    "rising": counts([1, 2, 4, 9, 17, 30, 66]),
    "level": counts([5] * 9),
    "tiny times": times(1e-6 * np.array([1, 2, 4, 7, 12, 20, 41]), 6e-5),
    "huge times": times(1e9 * np.array([1, 2, 4, 7, 12, 20, 41]), 6e10),
    "late cluster": times(1e9 + np.array([0, 5, 9, 11, 12, 20, 33]), 1e9 + 100),
    "all at once": times([4, 4, 4, 4, 4], 9),
    "nothing": counts([0, 0, 0]),
}


def fitted(data, name):
    return srgm.fit_all(data, [name])[0]


@pytest.mark.parametrize("name", MODELS)
class TestEveryModel:
    def test_the_intensity_is_the_derivative_of_the_mean(self, name):
        curve, t = srgm.curve(name, **TRUTH[name]), np.array([2.0, 15, 60, 110])
        assert curve.intensity(t) == approx((curve.mean(t + 1e-4) - curve.mean(t - 1e-4)) / 2e-4, rel=1e-5)

    def test_found_and_remaining_add_up_to_the_total(self, name):
        curve = srgm.curve(name, **TRUTH[name])
        assert curve.mean(40) + curve.remaining(40) == approx(4e4 if MODELS[name].finite else np.inf)

    @pytest.mark.parametrize("unit", [1e-6, 1e9])
    def test_the_time_unit_changes_nothing(self, name, unit):
        data = HISTORIES["ntds"]
        plain, scaled = fitted(data, name), fitted(times(data.points * unit), name)
        assert scaled.status == plain.status
        assert scaled.curve.mean(np.array([50, 400]) * unit) == approx(plain.curve.mean([50, 400]), rel=1e-3)

    @pytest.mark.parametrize("grouped", [True, False])
    def test_simulated_parameters_are_recovered(self, name, grouped):
        curve = srgm.curve(name, **TRUTH[name])
        data = simulate_counts(curve, 100, 50, seed=3) if grouped else simulate_times(curve, 100, seed=3)
        assert fitted(data, name).params == approx(TRUTH[name], rel=0.12)


@pytest.mark.parametrize("history", HISTORIES)
def test_every_fit_is_sane_and_no_worse_than_one_nested_in_it(history):
    data = HISTORIES[history]
    fits = {fit.model.name: fit for fit in srgm.fit_all(data) if fit.status != "failed"}
    assert ("exponential" in fits) == (history not in ("all at once", "nothing"))
    for fit in fits.values():
        assert np.isfinite(fit.curve.mean(np.array([0, 0.5, 1]) * data.end)).all()
        assert fit.total is None or fit.total <= 1000 * data.total
        if fit.aic is not None:
            assert fit.curve.mean(data.end) == approx(data.total)
            assert fit.loglik == approx(log_likelihood(data, fit.curve), abs=1e-4)
    for inner, outers in NESTED.items():
        for outer in fits.keys() & set(outers if inner in fits else ()):
            assert fits[outer].loglik >= fits[inner].loglik - 1e-3, (outer, inner)


@pytest.mark.parametrize(
    ("name", "distribution"),
    [
        ("gamma", stats.gamma(1.7, scale=20)),
        ("pareto", stats.lomax(1.2, scale=10)),
        ("truncated_normal", stats.norm(30, 30)),
        ("inflection_s", stats.logistic(30, 18)),
        ("gompertz", stats.gumbel_r(25, 22)),
        ("truncated_ev_min", stats.gumbel_l(55, 30)),
        ("lognormal", stats.lognorm(0.9, scale=np.exp(3.2))),
        ("loglogistic", stats.fisk(1 / 0.6, scale=np.exp(3.2))),
        ("frechet", stats.invweibull(1 / 0.8, scale=np.exp(2.8))),
        ("weibull", stats.weibull_min(1 / 0.7, scale=np.exp(3.7))),
    ],
)
def test_curves_match_scipys_distributions(name, distribution):
    t = np.array([3.0, 30, 120])
    wanted = 4e4 * (distribution.cdf(t) - distribution.cdf(0)) / distribution.sf(0)
    assert srgm.curve(name, **TRUTH[name]).mean(t) == approx(wanted)


@pytest.mark.parametrize("seed", range(4))
def test_a_global_search_finds_no_higher_peak_of_the_two_class_model(seed):
    data = simulate_times(srgm.curve("exp_s_shaped", a=70, p=0.93, b1=2, b2=0.03), 100, seed)

    def loss(x):
        p, b1, b2, t = x[0], np.exp(x[1]), np.exp(x[2]), data.points[:, None]
        rate = (1 - p) * b1 * np.exp(-b1 * t) + p * b2**2 * t * np.exp(-b2 * t)
        seen = 1 - (1 - p) * np.exp(-100 * b1) - p * (1 + 100 * b2) * np.exp(-100 * b2)
        return data.total - np.log(data.total * rate / seen + 1e-300).sum(axis=0)

    bounds = [(0, 1), (-9, 5), (-9, 5)]
    found = optimize.differential_evolution(
        loss, bounds, seed=0, vectorized=True, updating="deferred", tol=1e-6, polish=False
    )
    assert srgm.fit(data, "exp_s_shaped").loglik > -found.fun - 1e-3


def test_a_rising_history_gives_the_limits_curve():
    data = HISTORIES["rising"]
    limits = {name: srgm.fit(data, name).curve.model.name for name in ("exponential", "weibull", "gompertz")}
    assert limits == {"exponential": "constant_rate", "weibull": "power_law", "gompertz": "rising_rate"}


def test_the_climb_stops_at_a_cliff():
    with np.errstate(all="ignore"):
        summit = climb(lambda x: -np.exp(np.exp(x[:, 0])) - x[:, 1] ** 2, np.array([6.4, 0]))
    assert np.isfinite(summit.x).all()
