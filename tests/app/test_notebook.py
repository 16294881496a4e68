"""The charts for notebooks."""

import doctest
import subprocess
import sys

import numpy as np
import pytest

import srgm_core as srgm
from srgm_app import notebook

COUNTS = [30, 24, 17, 12, 9, 6, 7, 3, 2, 2]
DATA = srgm.FaultData.from_counts(COUNTS, unit="week")


def test_a_history_with_its_fits():
    fit = srgm.fit(DATA, "exponential", fixed={"a": 120, "b": 0.3})
    found, line = notebook.plot_fits(DATA, fit, until=20).data
    assert list(found.y) == [0, *np.cumsum(COUNTS)]
    assert line.x[-1] == 20
    assert line.y == pytest.approx(120 * (1 - np.exp(-0.3 * line.x)))
    (left,) = notebook.plot_fits(DATA, [fit], measure="remaining").data
    assert left.y == pytest.approx(120 * np.exp(-0.3 * left.x))


def test_failed_fits_are_left_out():
    data = srgm.FaultData.from_counts([1])
    assert len(notebook.plot_fits(data, srgm.fit_all(data, ["gamma"])).data) == len(notebook.plot_fits(data).data) == 1


def test_a_forecast_goes_on_from_the_count():
    ahead = srgm.forecast(DATA, release_at=12)
    figure = notebook.plot_forecast(ahead, until=14)
    median = figure.data[1]
    assert (median.x[0], median.x[-1], median.y[0]) == (10, 14, sum(COUNTS))
    assert median.y[-1] - sum(COUNTS) == pytest.approx(np.median(ahead.paths([14], 5000)), abs=1)
    assert [line.x0 for line in figure.layout.shapes] == [10, 12]


def test_a_backtest_shows_what_came():
    replay = srgm.backtest(DATA, [])
    came = notebook.plot_backtest(DATA, replay).data[-1]
    assert list(came.y) == [sum(COUNTS[int(origin) : int(origin) + 3]) for origin in came.x]


def test_bad_choices_are_named():
    with pytest.raises(srgm.InputError, match="Choose from mean"):
        notebook.plot_fits(DATA, measure="total")
    with pytest.raises(srgm.InputError, match="before the data's end"):
        notebook.plot_forecast(srgm.forecast(DATA), until=5)


def test_the_example_runs():
    assert not doctest.testmod(notebook).failed


@pytest.mark.slow
def test_streamlit_is_not_imported():
    subprocess.run(
        [sys.executable, "-c", "import sys, srgm_app.notebook; assert 'streamlit' not in sys.modules"], check=True
    )
