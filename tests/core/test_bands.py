"""Confidence bands, and the formulas that the models declare."""

import re

import numpy as np
import pytest
from histories import sample
from pytest import approx
from scipy import special, stats

import srgm_core as srgm
from srgm_core.fitting.result import MEASURES
from srgm_core.models.catalogue import MODELS

Z = stats.norm.ppf(0.975)
EVEN = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6])


def test_today_the_means_band_is_that_of_a_poisson_count():
    for name in ("exponential", "weibull", "power_law"):
        fit = srgm.fit(EVEN, name)
        assert fit.band("mean", 6) == approx(98 * np.exp(np.array([-Z, Z]) * np.sqrt(fit.band_dispersion / 98)))


def test_the_power_laws_mtbf_has_its_closed_form():
    """For failure times, ln h(T) = ln H(T) + ln b − ln T, and each of the first two has the variance 1 / N."""
    times = 100 * ((np.arange(50) + 0.5) / 50) ** (1 / 0.6)
    fit = srgm.fit(srgm.FaultData.from_times(times, end=100), "power_law")
    low, high = fit.band("mtbf", 100)
    assert np.log(high / low) / (2 * Z) == approx(np.sqrt(2 / 50), rel=0.002)


def test_a_band_holds_the_truth_about_as_often_as_it_says():
    true, rng = srgm.curve("weibull", a=300, location=3.2, scale=0.7), np.random.default_rng(1)
    held = []
    for _ in range(200):
        fit = srgm.fit(srgm.FaultData.from_counts(rng.poisson(np.diff(true.mean(np.arange(51.0))))), "weibull")
        low, high = fit.band("reliability", 60, mission=2, confidence_level=0.8)
        held.append(low <= true.reliability(2, 60) <= high)
    assert np.mean(held) == approx(0.8, abs=0.08)


def test_clumps_widen_the_band_by_the_root_of_their_size():
    counts = np.random.default_rng(0).poisson(np.diff(srgm.curve("exponential", a=900, b=0.05).mean(np.arange(41.0))))
    single, clumped = (srgm.fit(srgm.FaultData.from_counts(size * counts), "exponential") for size in (1, 9))
    assert single.band_dispersion == 1
    assert clumped.band_dispersion == approx(9 * srgm.diagnose(single).dispersion)
    widths = [np.diff(np.log(fit.band("mtbf", 40))) for fit in (single, clumped)]
    assert widths[1] == approx(widths[0] * np.sqrt(clumped.band_dispersion / 9), rel=1e-3)


@pytest.mark.parametrize("data", [sample("ntds"), srgm.FaultData.from_counts([1, 2, 4, 9, 17, 30])], ids=range(2))
def test_every_band_of_every_model_lies_around_its_curve(data):
    t = data.end * np.array([0, 0.3, 1, 2])
    for fit in srgm.fit_all(data):
        for measure in MEASURES if fit.aic is not None else ():
            value = fit.curve.reliability(1, t) if measure == "reliability" else getattr(fit.curve, measure)(t)
            low, high = fit.band(measure, t)
            assert ((low <= value) & (value <= high)).all(), (fit, measure)


def test_fixed_parameters_add_no_doubt_and_least_squares_has_no_band():
    fit = srgm.fit(EVEN, "exponential", fixed={"a": 120, "b": 0.3})
    assert fit.band("mean", 3) == (fit.curve.mean(3), fit.curve.mean(3))
    with pytest.raises(srgm.InputError, match="least-squares"):
        srgm.fit(EVEN, "exponential", "ls").band("mean", 3)
    with pytest.raises(srgm.InputError, match="Choose from mean"):
        fit.band("median", 3)


@pytest.mark.parametrize("name", MODELS)
def test_a_models_formula_gives_its_curve(name):
    model = MODELS[name]
    params = {parameter.name: 0.3 + 0.17 * place for place, parameter in enumerate(model.parameters)}
    functions = {"exp": np.exp, "ln": np.log, "Φ": special.ndtr, "Γ": special.gamma}
    functions["γ"] = lambda shape, x: special.gammainc(shape, x) * special.gamma(shape)
    python = re.sub(r"(?<=[\w)]) (?=[\w(])", " * ", model.formula).replace("−", "-").replace("^", "**")
    mean, *defined = (part.split(" = ")[-1] for part in python.split("; "))

    def value(text, t, **more):
        return eval(text, functions | params | {"t": t} | more)

    found = value(mean, 2.0, G=lambda t: value(defined[0], t, z=value(defined[1], t)))
    assert found == approx(srgm.curve(name, **params).mean(2.0))
