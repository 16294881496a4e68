import json

import corpus
import fit_prior
import numpy as np
import pandas as pd
import pytest

from srgm_core.forecasting import prior
from srgm_core.forecasting.backtest import LEVELS, quantile_score
from srgm_core.forecasting.ensemble import build


@pytest.fixture(scope="module")
def histories(tmp_path_factory):
    """An invented corpus: four test phases, and two projects of four releases."""
    folder, rng, index, counts, defects = tmp_path_factory.mktemp("corpus"), np.random.default_rng(0), [], [], []
    for k in range(4):
        index.append({"name": f"t{k}", "phase": "test", "family": f"t{k}", "unit": "week", "end": 20})
        counts += [{"name": f"t{k}", "end": t, "count": rng.poisson(20 * 0.85**t)} for t in range(1, 21)]
    for k in range(8):
        start, project = pd.Timestamp("2020-01-01") + pd.Timedelta(days=120 * (k // 2)), f"p{k % 2}"
        about = {"unit": "day", "end": 900, "first_date": start, "release_day": 90, "note": "invented"}
        index.append({"name": f"r{k}", "phase": "tracker", "family": project, "project": project} | about)
        defects += [
            {"name": f"r{k}", "found": day, "closed": day + 4, "severe": False}
            for day in np.ceil(rng.gamma(3, 30, 80)).astype(int)
        ]
    for name, rows in (("index", index), ("counts", counts), ("defects", defects)):
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)
    return corpus.load(folder)


@pytest.fixture(scope="module")
def lessons(histories):
    return fit_prior.lessons_from(*histories, each=8)


def test_the_packaged_prior_has_todays_features(lessons):
    assert lessons.names == prior.learnt().features


@pytest.mark.slow
def test_fitting_improves_the_forecasts_of_a_family_left_out(histories, lessons):
    cases = [case for case in corpus.trials(*histories) if case.family == "p0"]

    def score(learnt):
        made = [
            build(c.known, c.release_at, c.earlier, 0, learnt).quantiles(c.today + c.ahead, LEVELS) for c in cases[::3]
        ]
        return quantile_score(np.vstack(made), np.hstack([case.came for case in cases[::3]]))

    untrained, trained = (fit_prior.fitted(lessons, ["p0"], steps) for steps in (1, 150))
    assert score(trained) < 0.6 * score(untrained)
    assert json.loads(fit_prior.as_json(trained))["weights"]["bias"] == trained.weights["bias"].tolist()


def test_the_windows_integrate_a_line_exactly():
    assert fit_prior.trapezoid_weights(0.77) @ (2 + 3 * fit_prior.AHEAD) == pytest.approx(2 * 0.77 + 1.5 * 0.77**2)
