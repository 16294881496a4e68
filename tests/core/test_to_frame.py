"""Results as DataFrames, and as they print."""

import math
import pickle

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.samples import DEFAULT_SAMPLE

COUNTS = [30, 24, 17, 12, 9, 6, 7, 3, 2, 2]
DATA = srgm.FaultData.from_counts(COUNTS, unit="week")


def test_a_fit_is_one_row():
    # The exponential model passes through both counts: a(1 − q) = 40 and a(1 − q)q = 20, with q = e^(−b).
    fit = srgm.fit(srgm.FaultData.from_counts([40, 20]), "exponential")
    loglik = sum(n * math.log(n) - n - math.lgamma(n + 1) for n in (40, 20))
    expected = {"a": 80, "b": math.log(2), "total": 80, "remaining": 20, "loglik": loglik, "aic": 4 - 2 * loglik}
    assert fit.to_frame().loc["exponential", list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)
    assert repr(fit).startswith("Fit('exponential', status='ok', a=")
    assert len(repr(fit)) < 80


def test_the_ranking_is_a_list_with_a_frame():
    fits = srgm.fit_all(DATA, ["delayed_s", "logistic_curve", "exponential", "musa_okumoto"])
    assert isinstance(fits, list)
    assert fits == list(fits) == [*fits[:1], *fits[1:]]
    frame = fits.to_frame()
    assert list(frame.index) == [fit.model.name for fit in fits]
    assert frame.weight.tolist()[:3] == pytest.approx(srgm.akaike_weights(fits)[:3])
    assert np.isnan([frame.aic["logistic_curve"], frame.total["musa_okumoto"], frame.K["exponential"]]).all()
    assert fits[:1].to_frame().weight.tolist() == [1]
    assert len(repr(fits).splitlines()) == 5
    assert type(pickle.loads(pickle.dumps(fits[:0]))) is type(fits)


def test_failed_fits_and_no_fits():
    fits = srgm.fit_all(srgm.FaultData.from_counts([1]), ["gamma"])
    assert fits.to_frame().status.tolist() == ["failed"]
    assert "failed" in repr(fits)
    assert repr(fits[0]) == "Fit('gamma', status='failed')"
    assert srgm.fit_all(DATA, []).to_frame().empty


def test_a_forecast_has_a_row_for_each_time():
    ahead = srgm.forecast(DATA)
    frame = ahead.to_frame()
    assert (list(frame.index), list(frame)) == ([11, 12, 13, 14, 15], ["5%", "25%", "50%", "75%", "95%"])
    drawn = ahead.paths([15], 20_000)
    assert frame.loc[15].tolist()[:4] == pytest.approx(np.quantile(drawn, [0.05, 0.25, 0.5, 0.75]), abs=1)
    assert list(ahead.to_frame(12, 0.975)) == ["97.5%"]
    assert srgm.forecast(srgm.FaultData.from_times([1, 3, 7], end=10)).to_frame().index[-1] == pytest.approx(15)
    with pytest.raises(srgm.InputError, match="before the data's end"):
        ahead.to_frame(3)


def test_a_dated_forecast_has_dates():
    got = srgm.read(DEFAULT_SAMPLE.file, release="")
    day = srgm.forecast(got.data).to_frame(got.data.end + 10).date.iloc[0]
    assert (day.date() - got.last_date).days == 10


def test_a_backtest_by_forecaster_and_by_origin():
    replay = srgm.backtest(DATA, ["exponential"])
    summary, rows = replay.to_frame(), replay.to_frame("exponential")
    assert set(summary.index) == {"ensemble", "exponential"}
    assert summary.score.is_monotonic_increasing
    assert rows.found.tolist() == [sum(COUNTS[int(start) : int(stop)]) for start, stop in rows.horizon.items()]
    assert summary.coverage["exponential"] == rows.found.between(rows["5%"], rows["95%"]).mean()
    assert repr(replay) == f"Backtest(6 origins, 2 forecasters, best='{summary.index[0]}')"
    assert len(repr(replay.records)) < 160
    with pytest.raises(srgm.InputError, match="Choose from ensemble, exponential"):
        replay.to_frame("gamma")


def test_open_defects_start_from_those_open_today():
    ahead = srgm.forecast(srgm.FaultData.from_counts([2, 1, 1], unit="day"))
    backlog = srgm.forecast_open(ahead, [1, 1, 2, 3], [2, np.nan, 3, np.nan], severe=[True, True, False, False])
    assert backlog.to_frame(3).loc[3].tolist() == [2, 2, 2]
    assert backlog.to_frame(3, severe=True).loc[3].tolist() == [1, 1, 1]
    assert list(backlog.to_frame().index) == [4, 5]
