"""The rules of the status, and the search for the likely date."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from histories import finished_log, read_text

import srgm_core as srgm
from srgm_core.planning.readiness.searching import first_reaching

TODAY = date(2026, 3, 20)
TESTING = read_text(finished_log(), end=TODAY)
LOOSE = srgm.ExitCriteria(max_new=500, after=30)


def planned(days_ahead, criteria=None, reading=TESTING, **more):
    day = None if days_ahead is None else TODAY + timedelta(days_ahead)
    return srgm.assess(reading, criteria, release_date=day, **more)


def test_the_status_follows_the_chance_on_the_planned_date():
    seen = set()
    for limit in range(0, 40, 2):
        answer = planned(21, srgm.ExitCriteria(max_new=limit, after=30))
        expected = "on_track" if answer.chance >= 0.8 else "at_risk" if answer.chance >= 0.5 else "off_track"
        assert answer.status == expected
        seen.add(expected)
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("days_ahead", "status"), [(None, "ready"), (-1, "shipped"), (0, "ready"), (7, "ready"), (8, "on_track")]
)
def test_a_release_that_could_ship_is_ready_only_without_a_date_or_in_its_last_week(days_ahead, status):
    answer = planned(days_ahead, LOOSE)
    assert (answer.ready, answer.status) == (True, status)


def test_without_a_date_it_is_unknown_and_has_a_likely_date():
    answer = planned(None, srgm.ExitCriteria(max_new=10, after=30))
    assert answer.status == "unknown"
    assert answer.likely_date > TODAY


def test_without_criteria_or_costs_it_is_unknown():
    assert [planned(days_ahead).status for days_ahead in (None, 3, 30)] == ["unknown"] * 3


def test_a_guess_puts_the_release_at_risk_in_its_last_week():
    guessed = read_text(finished_log().replace("A-7,Typo,Minor,Done", "A-7,Typo,Blocker,Analysis Done"), end=TODAY)
    assert [planned(days_ahead, LOOSE, guessed).status for days_ahead in (7, 8)] == ["at_risk", "on_track"]


def test_on_costs_alone_the_planned_date_is_set_against_the_cheapest():
    costs = srgm.WarrantyCosts(per_time=100, fix_in_field=1000, warranty=90)
    statuses = [planned(days_ahead, costs=costs).status for days_ahead in range(1, 120, 3)]
    assert list(dict.fromkeys(statuses)) == ["off_track", "at_risk", "on_track"]
    wait = planned(None, costs=costs).best_time - TESTING.data.end
    assert planned(int(wait) + 7, costs=costs).status == "on_track"
    assert planned(int(wait) - 7, costs=costs).status != "on_track"


def test_too_few_defects_or_release_dates_are_too_little_data():
    few = read_text("\n".join(finished_log().splitlines()[::60]), end=TODAY)
    for answer in (planned(21, LOOSE, few), planned(21, srgm.ExitCriteria(like_earlier=True))):
        assert (answer.state, answer.status) == ("too_little_data", "unknown")


@pytest.mark.parametrize("peak", [6, 15, 40, 90])
@pytest.mark.parametrize("height", [0.7, 0.83, 0.95])
def test_the_likely_date_is_the_first_even_if_the_chance_falls_again(peak, height):
    data = TESTING.data

    def chance_on(time):
        return height * np.exp(-(np.log((time - data.end) / peak) ** 2))

    days = data.end + np.arange(1, 3 * data.end)
    assert first_reaching(data, chance_on, 0.8, days[0]) == next((day for day in days if chance_on(day) >= 0.8), None)


@pytest.mark.parametrize(("left", "status"), [(180, "on_track"), (230, "at_risk"), (300, "off_track")])
def test_cases_that_a_little_more_pace_would_finish_are_only_at_risk(left, status):
    """Ten are run every day, and twenty days are left."""
    tally = pd.DataFrame({"Date": pd.date_range(end=TODAY, periods=30), "Cases run": 10})
    answer = planned(20, srgm.ExitCriteria(min_cases_run=100), cases=tally, total_cases=300 + left)
    assert answer.status == status
