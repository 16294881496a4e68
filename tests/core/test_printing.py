"""What results look like in a notebook, and the cautions about arguments that look mistaken."""

import re

import numpy as np
import pandas as pd
import pytest
from histories import finished_log, read_text

import srgm_core as srgm
from srgm_core.samples import DEFAULT_SAMPLE

LOG = read_text(finished_log(blockers=2))


def results():
    reading = srgm.read(DEFAULT_SAMPLE.file, release="2.4")
    data = reading.data
    costs = srgm.WarrantyCosts(per_time=500, fix_in_field=1000, warranty=90)
    answer = srgm.assess(
        reading, srgm.ExitCriteria(max_open=10), release_dates=DEFAULT_SAMPLE.release_dates, costs=costs, fix_pace=2
    )
    fit = srgm.fit(data, "gamma")
    ahead = srgm.forecast(data)
    with_effort = srgm.FaultData.from_counts([9, 8, 7, 5, 4, 3, 2, 1] * 5, effort=[3, 4, 5, 4] * 10)
    times = srgm.FaultData.from_times(np.arange(1, 60) ** 1.5, 500)
    modules = pd.DataFrame({"name": list(map(str, range(90))), "a": 10.0, "r": 0.1})
    sde = srgm.LogisticSDE(start=5, capacity=300, rate=0.1, sigma=0.05)
    return {
        "reading": reading,
        "notes": reading.notes,
        "account": reading.account,
        "data": data,
        "assess": answer,
        "checks": answer.checks,
        "levers": answer.levers,
        "holds": answer.holds,
        "pricing": answer.pricing,
        "price": answer.pricing.prices[0],
        "what_if": answer.what_if,
        "guesses": reading.guesses,
        "decide": srgm.decide(data, costs),
        "fit": fit,
        "fit_all": srgm.fit_all(data),
        "diagnose": srgm.diagnose(fit),
        "forecast": ahead,
        "faults": ahead.faults(90),
        "backtest": srgm.backtest(data),
        "trend": srgm.trend(data),
        "plan_release": srgm.plan_release(fit.curve, costs),
        "model_free_release": srgm.model_free_release(
            data, srgm.LifeCycleCosts(per_time=500, fix_in_test=100, fix_in_field=1000, life=200)
        ),
        "allocate": srgm.allocate(modules, 100),
        "fit_effort": srgm.fit_effort(with_effort),
        "fit_gaps": srgm.fit_gaps(times),
        "fit_phase_type": srgm.fit_phase_type(data, 2),
        "fit_sde": srgm.fit_sde(data),
        "simulate": srgm.simulate(sde, 50),
        "simulate_ahead": srgm.simulate_ahead(ahead, 100),
        "forecast_open": srgm.forecast_open(ahead, reading.defects["time"], reading.defects["closed_time"]),
        "fit_covariates": srgm.fit_covariates(with_effort, pd.DataFrame({"hours": with_effort.effort})),
    }


@pytest.mark.slow
def test_every_result_prints_in_a_few_lines_without_templates():
    printed = {name: repr(result) for name, result in results().items()}
    assert not [name for name, text in printed.items() if len(text) > 1000 or re.search(r"\{[a-z_]+}", text)]


def test_an_assessment_says_why_and_shows_its_criteria():
    answer = srgm.assess(LOG, srgm.ExitCriteria(max_open=5), known_issues=["<b>A-0"])
    assert repr(answer).startswith("Unknown. Not met today: open_severe.")
    assert re.search(r"open_defects +5 +2 +True", repr(answer))
    assert "<table" in answer._repr_html_()
    assert "Not an open severe defect: &lt;b&gt;A-0" in answer._repr_html_()


@pytest.mark.parametrize(
    ("confidence", "arguments", "caution"),
    [(0.05, {}, "confidence is 0.05"), (0.8, {"fix_pace": 500}, "pace is 500"), (0.8, {"field_ratio": 1e4}, "ratio")],
)
def test_what_the_command_refuses_gets_a_caution(confidence, arguments, caution):
    (given,) = srgm.assess(LOG, srgm.ExitCriteria(max_open=5, confidence=confidence), **arguments).cautions
    assert caution in str(given)


def test_usual_arguments_get_no_caution():
    assert not srgm.assess(LOG, srgm.ExitCriteria(max_open=5, confidence=0.5), known_issues=["A-0"]).cautions
