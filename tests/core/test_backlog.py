import numpy as np
import pytest

import srgm_core as srgm

TODAY = 80


def project(seed, mean_wait=12.0, never=0.1):
    """Found and closed days, into the future too."""
    rng = np.random.default_rng(seed)
    found = np.repeat(np.arange(1, 201), rng.poisson(9 * np.exp(-np.arange(200) / 55)))
    closed = np.where(rng.random(len(found)) < never, np.inf, found + np.floor(rng.exponential(mean_wait, len(found))))
    return found, closed


def backlog(found, closed, release_at=None, **more):
    seen = found <= TODAY
    data = srgm.FaultData.from_counts(np.bincount(found[seen], minlength=TODAY + 1)[1:], unit="day")
    known = np.where(closed <= TODAY, closed, np.nan)[seen]
    return srgm.forecast_open(srgm.forecast(data, release_at=release_at), found[seen], known, **more)


def open_on(day, found, closed):
    return ((found <= day) & (closed > day)).sum()


@pytest.mark.parametrize(("mean_wait", "never"), [(3, 0), (12, 0.1), (40, 0.3)])
def test_the_interval_holds_and_starts_from_todays_count(mean_wait, never):
    held = 0
    for seed in range(15):
        found, closed = project(seed, mean_wait, never)
        today, later = backlog(found, closed).quantiles([TODAY, TODAY + 30], [0.05, 0.95])
        assert today.tolist() == [open_on(TODAY, found, closed)] * 2
        held += later[0] <= open_on(TODAY + 30, found, closed) <= later[1]
    assert held >= 13


def test_old_defects_close_more_slowly_and_some_never():
    made = backlog(*project(0, never=0.2))
    young, old = made.others.staying(np.array([1.0, 70.0]), 14).mean(axis=0)
    assert young < 0.6 < 0.85 < old
    assert made.others.staying(np.array([2000.0]), 1e6).min() == 1


def test_severe_defects_get_their_own_pace():
    found, closed = project(1, 30)
    severe = np.arange(len(found)) % 4 == 0
    slow, quick = (
        backlog(found, np.where(severe, found + wait, closed), severe=severe[found <= TODAY]) for wait in (45, 4)
    )
    assert quick.time_to_clear(0.5) < TODAY + 15 < slow.time_to_clear(0.5)
    assert quick.quantiles(110, 0.5, severe=True) < slow.quantiles(110, 0.5, severe=True) < slow.quantiles(110, 0.5)


@pytest.mark.parametrize(
    ("found", "closed", "cause"),
    [([1, 2], [3], "for each defect"), ([5], [2], "closed before"), ([99], [99], "after today")],
)
def test_impossible_times_are_refused(found, closed, cause):
    with pytest.raises(srgm.InputError, match=cause):
        srgm.forecast_open(srgm.forecast(srgm.FaultData.from_counts([3] * 9)), found, closed)


def test_a_severe_fix_costs_its_share():
    terms = {"per_time": 10, "warranty": 30}
    mixed = srgm.WarrantyCosts(fix_in_field=10, severe_fix_in_field=110, severe_share=0.1, **terms)
    assert srgm.plan_release(srgm.curve("exponential", a=1000, b=0.05), mixed).time == pytest.approx(87.0538, abs=1e-3)
