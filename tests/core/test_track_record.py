"""The last releases as a second source for what a release will leave, on a simulated team whose releases run alike."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core.forecasting.closing import AGES, LifeTable, Lives
from srgm_core.forecasting.prior import learnt
from srgm_core.forecasting.team import Team, Teams
from srgm_core.planning.readiness import track_record

START = date(2026, 1, 5)
LENGTH = 80
GAP = 120
IN_TESTING = np.arange(1, LENGTH + 1) ** 2 * np.exp(-np.arange(1, LENGTH + 1) / 16)
IN_TESTING *= 300 / IN_TESTING.sum()
DAYS_TO_FIX = 7
NEW = 30
# Each day's defects, times the chance that a wait of ceil(exponential) outlasts the release.
OPEN = IN_TESTING @ np.exp(-np.arange(LENGTH)[::-1] / DAYS_TO_FIX)
CRITERIA = srgm.ExitCriteria(max_open=int(1.5 * OPEN), max_open_severe=5, max_new=int(1.5 * NEW), after=30)


def assessed(day, *, size=1, planned=LENGTH, **options):
    """The sixth release, on this day of its testing."""
    rng = np.random.default_rng(0)
    today = 5 * GAP + day
    logs = []
    for k, scale in enumerate([1, 1, 1, 1, 1, size]):
        counts = rng.poisson(scale * np.append(IN_TESTING, np.full(30, NEW / 30)))
        found = k * GAP + np.repeat(np.arange(len(counts)) + 1, counts)
        closed = found + np.ceil(rng.exponential(DAYS_TO_FIX, len(found)))
        logs.append(pd.DataFrame({"found": found, "closed": closed, "version": f"{k + 1}.0"}))
    log = pd.concat(logs, ignore_index=True).query("found <= @today")
    rows = pd.DataFrame(
        {
            "Issue key": "A-" + log.index.astype(str),
            "Affects Version/s": log.version,
            "Priority": np.where(log.index % 10, "Minor", "Blocker"),
            "Status": np.where(log.closed > today, "Open", "Closed"),
            "Created": pd.Timestamp(START) + pd.to_timedelta(log.found, "D"),
            "Resolved": pd.Timestamp(START) + pd.to_timedelta(log.closed, "D").mask(log.closed > today),
        }
    )
    reading = srgm.read(rows, release="6.0", end=START + timedelta(today))
    dates = {f"{k + 1}.0": START + timedelta(k * GAP + (planned if k == 5 else LENGTH)) for k in range(6)}
    return srgm.assess(reading, CRITERIA, release_dates=dates, **options)


@pytest.fixture(scope="module")
def usual():
    return assessed(35)


@pytest.mark.parametrize("size", [1, 2])
def test_the_intervals_are_narrow_and_hold_the_true_means(size):
    candidate = assessed(35, size=size).candidate
    time = candidate.planned_time
    low, high = candidate.backlog.quantiles(time, [0.1, 0.9])
    assert low < size * OPEN < high < 3 * size * OPEN
    low, high = candidate.outcomes.new(time, 30).quantiles([0.1, 0.9])
    assert low < size * NEW < high < 3 * size * NEW


def test_a_usual_release_is_likely_and_a_larger_or_shorter_one_is_not(usual):
    assert usual.chance > 0.55
    assert assessed(35, size=2).chance < 0.3
    assert assessed(35, planned=50).chance < 0.2


def test_the_record_changes_neither_today_nor_the_hold(usual, monkeypatch):
    def figures(candidate):
        today = candidate.data.end
        outcomes = candidate.outcomes
        held = outcomes.at_todays_rate.new(candidate.planned_time, 30)
        return [*outcomes.new(today, 30).quantiles([0.1, 0.9]), *outcomes.backlog.draws(today)[0].flat, *held.means]

    with_record, chance = figures(usual.candidate), usual.chance
    monkeypatch.setattr(track_record, "LEAST_RELEASES", 6)
    without = assessed(35)
    assert figures(without.candidate) == pytest.approx(with_record)
    assert without.chance < chance - 0.1


def test_the_chance_rises_smoothly_whichever_day_is_planned(usual):
    times = usual.candidate.data.end + np.arange(100.0)
    chances = [usual.checklist.chance_on(time) for time in times]
    assert -0.02 < np.diff(chances).min() < np.diff(chances).max() < 0.07
    later = assessed(35, planned=120).checklist
    assert [later.chance_on(time) for time in times[::9]] == chances[::9]


def test_the_chart_has_the_futures_of_the_criteria(usual):
    candidate = usual.candidate
    time = candidate.planned_time
    in_chart = candidate.forecast.chance_of_at_most(CRITERIA.max_new, time + 30, start=time)
    assert in_chart == pytest.approx(usual.checks[-1].chance, abs=1e-3)


def test_each_lever_still_helps(usual):
    outcomes = usual.candidate.outcomes
    time = usual.candidate.planned_time
    fixing = outcomes.with_teams(Teams(fixers=Team(3)))
    assert fixing.backlog.quantiles(time, 0.5) < 0.5 * outcomes.backlog.quantiles(time, 0.5)
    new = [outcomes.with_teams(Teams(Team(pace))).new(time, 30).quantiles(0.5) for pace in (0.5, 1, 2)]
    assert new[0] > new[1] > new[2]
    keys = [defect.key for defect in usual.candidate.open_defects.blockers]
    accepted = assessed(35, known_issues=keys).candidate.backlog
    assert accepted.quantiles(usual.candidate.data.end, 0.9, severe=True) == 0
    assert accepted.draws(time)[1].mean() < outcomes.backlog.draws(time)[1].mean()


@pytest.mark.parametrize("flattening", [0, 0.5, 1])
def test_the_log_shows_how_much_flatter_its_closing_rates_are(flattening):
    prior = learnt().closing_rates
    true = prior * (prior[0] / prior) ** flattening
    hazards = np.append(0, np.cumsum(true * np.diff(AGES)))
    waits = np.interp(np.random.default_rng(0).exponential(size=5000), hazards, AGES)
    lives = Lives(np.full(5000, 100.0), waits.clip(max=100), waits > 100, np.zeros(5000, bool))
    assert LifeTable.of(lives).flattened(prior) == pytest.approx(true, rel=0.25)
