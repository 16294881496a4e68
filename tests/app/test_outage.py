"""No page takes an outage for convergence, or lets it set the pace."""

from datetime import date

import pandas as pd
import pytest
from visits import project_of, shown, visit

from srgm_app.project.arguments import candidate_of
from srgm_app.results.effort.effort_clock import EffortOutlook
from srgm_app.results.release import model_free

STALL = "Defects slowed because testing did: 10 cases in 10 days."


@pytest.fixture
def stalled():
    """Four weeks of 30 cases and 3 defects a day, then ten days of 1 case and no defect. 590 cases are left."""
    days = pd.date_range("2026-06-01", periods=38)
    sheet = {"Date": days, "Defects": [3] * 28 + [0] * 10, "Cases run": [30] * 28 + [1] * 10}
    project = project_of(pd.DataFrame(sheet).to_csv(index=False), cumulative=False, end=date(2026, 7, 8))
    project.settings.criteria.total_cases = 1440
    return project


@pytest.mark.parametrize("page", ["models", "release", "effort", "simulation"])
def test_each_page_on_growth_models_names_it(stalled, page):
    stalled.settings.models.pinned = "exponential"
    assert f"{STALL} A single model takes that for convergence." in shown(visit(f"pages/{page}.py", stalled))


def test_the_trend_test_does_not_call_it_a_fall(stalled):
    app = visit("pages/models.py", stalled)
    app.session_state["models.tab.open"] = "checks"
    text = shown(app.run())
    assert f"**{STALL}** The Laplace factor" in text
    assert "more and more slowly" not in text


def test_effort_goes_on_at_the_pace_before_it(stalled):
    assert EffortOutlook(stalled).usual_pace == pytest.approx(30)


def test_the_model_free_estimate_carries_on_with_the_one_forecast(stalled):
    found = model_free.estimate(stalled)
    first = found.edges.searchsorted(stalled.data.end)
    start, stop = found.edges[[first, first + 1]]
    expected = candidate_of(stalled).testing_forecast.curve.between(start, stop) / (stop - start)
    assert found.raw[first] == pytest.approx(expected, rel=0.05)
