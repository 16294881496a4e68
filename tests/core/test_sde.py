from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from histories import sample
from scipy import integrate

import srgm_core as srgm
from srgm_core.simulation.estimation import fit_path
from srgm_core.simulation.paths import advance, solve

BASE = srgm.LogisticSDE(start=20, capacity=200, rate=0.5)
SIGMAS = {"proportional": 0.05, "constant": 2, "inverse": 50}
CHANGES = {"none": {}, "step": {"later_rate": 1, "change_at": 3}, "ramp": {"later_rate": 1, "change_over": 8}}
ALPHAS = {"none": lambda t: 0.5, "step": lambda t: 0.5 + 0.5 * (t > 3), "ramp": lambda t: 0.5 + min(t, 8) / 16}


@pytest.mark.parametrize(("change", "noise", "paper"), list(product(CHANGES, SIGMAS, [False, True])))
def test_without_noise_a_path_solves_the_equation(change, noise, paper):
    run = srgm.simulate(replace(BASE, noise=noise, paper_form=paper, **CHANGES[change]), 10, 1)

    def slope(t, n):
        return ALPHAS[change](t) * n - (0.5 if paper else ALPHAS[change](t)) * n * n / 200

    theirs = integrate.solve_ivp(slope, (0, 10), [20], t_eval=run.times, rtol=1e-9, max_step=0.05).y[0]
    assert run.paths[0] == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("change", CHANGES)
def test_stepping_follows_the_exact_solution_path_by_path(change):
    model, times = replace(BASE, sigma=0.3, **CHANGES[change]), np.linspace(0, 10, 501)
    exact = np.random.default_rng(0).standard_normal((501, 50))
    stepped = exact.copy()
    solve(model, times, exact)
    advance(model, times, stepped)
    assert stepped == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(("noise", "sigma"), [("constant", 6), ("inverse", 150)])
def test_stepping_agrees_with_euler_on_a_finer_step(noise, sigma):
    fine = np.random.default_rng(0).standard_normal((4000, 200))
    count, step = np.full(200, 50.0), 5 / 4000
    for shock in fine:
        count += 0.5 * count * (1 - count / 200) * step + sigma * count ** -(noise == "inverse") * np.sqrt(step) * shock
    coarse = np.vstack([fine[:1], fine.reshape(200, 20, 200).sum(axis=1) / np.sqrt(20)])
    advance(replace(BASE, start=50, noise=noise, sigma=sigma), np.linspace(0, 5, 201), coarse)
    assert coarse[-1] == pytest.approx(count, rel=0.005)


def test_the_mean_of_the_inverse_has_its_closed_form():
    decay = 0.5 - 0.3**2 / 2
    level = 0.5 / (200 * decay)
    final = srgm.simulate(replace(BASE, sigma=0.3), 10, 20_000, steps=100).paths[:, -1]
    assert (1 / final).mean() == pytest.approx(level + (1 / 20 - level) * np.exp(-10 * decay), rel=0.01)


def test_the_papers_form_lifts_the_plateau():
    model = replace(BASE, noise="constant", sigma=1)
    plateaus = [srgm.simulate(replace(model, paper_form=paper), 30, 200).paths[:, -1].mean() for paper in (False, True)]
    assert plateaus == pytest.approx([200, 200 * (1 + 1 / (2 * 0.5))], rel=0.01)


@pytest.mark.parametrize(("noise", "sigma", "paper"), list(product(SIGMAS, [5, 1e4], [False, True])))
def test_no_path_is_negative_or_nan(noise, sigma, paper):
    model = replace(BASE, start=1e-3, noise=noise, sigma=sigma, paper_form=paper, later_rate=0, change_at=500)
    paths = srgm.simulate(model, 1000, 100, steps=100).paths
    assert (np.isfinite(paths) & (paths >= 0)).all()


def test_first_passage_matches_the_logistic_curve():
    run = srgm.simulate(BASE, 12, 2)
    assert run.first_passage(190) == pytest.approx(np.log(9 * 19) / 0.5, rel=1e-4)
    assert run.first_passage(10).tolist() == [0, 0]
    assert np.isinf(run.first_passage(201)).all()


@pytest.mark.parametrize("noise", SIGMAS)
def test_a_fit_recovers_the_parameters_and_the_kind_of_noise(noise):
    model = replace(BASE, noise=noise, sigma=SIGMAS[noise])
    run = srgm.simulate(model, 12, 15, steps=400)
    fits = [{kind: fit_path(run.times[10::10], path[10::10], kind) for kind in SIGMAS} for path in run.paths]
    for name in ("start", "capacity", "rate", "sigma"):
        assert np.median([getattr(fit[noise].model, name) for fit in fits]) == pytest.approx(
            getattr(model, name), rel=0.12
        )
    assert sum(max(fit, key=lambda kind: fit[kind].loglik) == noise for fit in fits) >= 12


def test_the_papers_ntds_comparison_and_the_fair_one():
    ntds = sample("ntds")
    rounded = srgm.curve("exponential", a=34, b=0.00579)
    assert ((ntds.cumulative - rounded.mean(ntds.points)) ** 2).sum() == pytest.approx(129.587, abs=1e-3)
    assert srgm.fit(ntds, "logistic_curve", "ls").sse == pytest.approx(11.2030, abs=1e-4)
    errors = [srgm.fit(ntds, name, "ls").sse for name in ("exponential", "delayed_s", "inflection_s")]
    assert errors == pytest.approx([118.84, 35.14, 11.60], abs=0.005)  # the table in docs/methods/simulation.md


def test_an_oversized_request_is_refused():
    with pytest.raises(srgm.InputError, match="too many"):
        srgm.simulate(BASE, 10, 10**6)
