import numpy as np
import pytest
from scipy import stats

import srgm_core as srgm
from srgm_core.forecasting.closing import AGES
from srgm_core.forecasting.counts import counts_at
from srgm_core.forecasting.team import Teams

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


@pytest.mark.slow
@pytest.mark.parametrize(("mean_wait", "never"), [(3, 0), (12, 0.1), (40, 0.3)])
def test_the_interval_holds_and_starts_from_todays_count(mean_wait, never):
    held = 0
    for seed in range(15):
        found, closed = project(seed, mean_wait, never)
        today, later = backlog(found, closed).quantiles([TODAY, TODAY + 30], [0.05, 0.95])
        assert today.tolist() == [open_on(TODAY, found, closed)] * 2
        held += later[0] <= open_on(TODAY + 30, found, closed) <= later[1]
    assert held >= 13


def test_old_defects_close_more_slowly():
    rates = backlog(*project(0, never=0.2)).others.rates.mean(axis=0)
    young, old = rates[np.searchsorted(AGES, [2, 70]) - 1]
    assert young > 3 * old


def team(seed, closes, severe_closes=None):
    """Found and closed days, and the severe marks. `closes(rng, open_count, day)` says which open ones close."""
    rng = np.random.default_rng(seed)
    found = np.repeat(np.arange(1, 102), rng.poisson(10 * np.exp(-np.arange(101) / 40)))
    severe = np.arange(len(found)) % 3 == 0 if severe_closes else np.zeros(len(found), bool)
    closed = np.full(len(found), np.inf)
    for day in range(1, 102):
        for rows, rule in ((~severe, closes), (severe, severe_closes or closes)):
            waiting = np.flatnonzero(rows & (found <= day) & (closed > day))
            closed[waiting[rule(rng, len(waiting), day)]] = day
    return found, closed, severe


def share_a_day(before, since_day_60):
    return lambda rng, count, day: rng.random(count) < (before if day < 60 else since_day_60)


def four_a_day(rng, count, _day):
    return rng.permutation(count)[: rng.poisson(4)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "closes", [share_a_day(0.1, 0), share_a_day(0.01, 0.08), four_a_day], ids=["stopped", "sped up", "fixed capacity"]
)
def test_the_forecast_follows_how_the_team_fixes_now(closes):
    medians, came = [], []
    for seed in range(8):
        found, closed, _severe = team(seed, closes)
        medians.append(backlog(found, closed).quantiles(101, 0.5))
        came.append(open_on(101, found, closed))
    assert np.mean(medians) == pytest.approx(np.mean(came), rel=0.2, abs=10)


def test_severe_defects_follow_their_own_recent_pace():
    found, closed, severe = team(0, share_a_day(0.08, 0.08), severe_closes=share_a_day(0.08, 0))
    low, high = backlog(found, closed, severe=severe[found <= TODAY]).quantiles(101, [0.05, 0.95], severe=True)
    assert low <= open_on(101, found[severe], closed[severe]) <= high


def test_the_recent_pace_is_the_closings_of_two_weeks():
    found, closed = project(2)
    assert backlog(found, closed).fixes_per_week == ((closed > TODAY - 14) & (closed <= TODAY)).sum() / 2


def test_in_every_draw_faster_fixing_leaves_about_as_few_or_fewer():
    made = backlog(*project(3))
    usual, faster = (one.draws(100)[0] for one in (made, made.with_teams(Teams(fixers=srgm.Team(1.5)))))
    assert (faster <= usual + 1).all()
    assert faster.mean() < 0.85 * usual.mean()


@pytest.mark.parametrize(
    "exact", [stats.binom(12, 0.3), stats.poisson(2.5), stats.nbinom(4, 0.4), stats.poisson(300)], ids=range(4)
)
def test_counts_are_drawn_from_the_distribution_with_that_mean_and_variance(exact):
    chances = (np.arange(200) + 0.5) / 200
    drawn = counts_at(chances, np.full(200, exact.mean()), np.full(200, exact.var()))
    assert (drawn == exact.ppf(chances)).mean() > 0.97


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
