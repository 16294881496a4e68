from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core.samples import DEFAULT_SAMPLE

COSTS = srgm.WarrantyCosts(per_time=900, fix_in_field=1000, warranty=90)
CRITERIA = srgm.ExitCriteria(max_open=20, max_open_severe=1, max_new=15, after=30)


@pytest.fixture(scope="module")
def shop():
    return srgm.read(DEFAULT_SAMPLE.file, release="2.4")


def weekly(counts):
    return srgm.read(pd.DataFrame({"Week": np.arange(len(counts)) + 1, "New defects": counts}))


@pytest.mark.parametrize("counts", [[6, 5, 7, 6, 5, 6, 7, 5], [1, 2, 4, 9, 17, 30, 66], [5, 4, 6]], ids=str)
def test_without_a_proven_fall_there_are_prices_and_no_verdict(counts):
    costs = srgm.WarrantyCosts(per_time=3000, fix_in_field=1000, warranty=12)
    answer = srgm.assess(weekly(counts), costs=costs)
    assert not answer.ready
    assert answer.verdict.plan is None
    today, *later = answer.pricing.prices
    assert today.time == len(counts)
    assert later
    assert today.warranty_cost.tolist() == (1000 * today.field_defects).tolist()
    assert today.warranty_cost[0] < today.cost - 3000 * today.time < today.reserve


def test_the_provisional_date_is_the_cheapest_on_a_fine_grid():
    pricing = srgm.assess(weekly([6, 5, 7, 6, 5, 6, 7, 5]), costs=replace(COSTS, per_time=2500, warranty=30)).pricing
    grid = np.linspace(8, 60, 2000)
    guess = pricing.provisional
    assert guess.time == pytest.approx(grid[pricing.plan.cost_at(grid).argmin()], abs=0.05)
    assert guess.range[0] <= guess.time <= guess.range[1]
    assert guess.look_again > 8


def test_testing_that_costs_next_to_nothing_has_no_end():
    pricing = srgm.assess(weekly([6, 5, 7, 6, 5, 6, 7, 5]), costs=replace(COSTS, per_time=0.01)).pricing
    assert pricing.provisional is None
    assert len(pricing.prices) >= 3


def test_nine_defects_have_no_prices():
    assert srgm.assess(weekly([2, 2, 2, 2, 1]), costs=COSTS).pricing is None


def test_the_reserve_covers_the_bill_19_times_in_20(shop):
    answer = srgm.assess(shop, costs=COSTS)
    today = answer.pricing.prices[0]
    bills = 1000 * answer.candidate.forecast.paths([today.time + 90], 20_000)
    assert (bills <= today.reserve).mean() == pytest.approx(0.95, abs=0.01)


def test_the_bill_grows_with_the_warranty(shop):
    pricing = srgm.assess(shop, costs=COSTS).pricing
    lengths, bills = pricing.bills_by_length
    assert (np.diff(bills[:, -1]) > 0).all()
    assert bills[lengths == 90].tolist() == [pricing.at(pricing.headline_time).warranty_cost.tolist()]


def test_the_band_is_todays_testing_plus_todays_bill(shop):
    pricing = srgm.assess(shop, costs=COSTS).pricing
    today = pricing.prices[0]
    band = np.ravel(pricing.band(np.array([today.time])))
    assert band == pytest.approx(900 * today.time + today.warranty_cost[[0, -1]])


def test_open_defects_cost_nothing_unless_priced_and_then_delay_the_release(shop):
    free, priced = (srgm.assess(shop, costs=replace(COSTS, per_open_defect=price)) for price in (0, 5000))
    assert priced.pricing.prices[0].cost - free.pricing.prices[0].cost == pytest.approx(5000 * 20)
    assert priced.verdict.plan.time > free.verdict.plan.time


def test_the_cheapest_date_that_meets_the_criteria_is_the_likely_date_where_they_bind(shop):
    answer = srgm.assess(shop, CRITERIA, costs=COSTS, release_dates=DEFAULT_SAMPLE.release_dates)
    assert answer.verdict.plan.time < answer.likely_time == answer.pricing.time_meeting_criteria
    loose = srgm.assess(shop, srgm.ExitCriteria(max_open_severe=9), costs=replace(COSTS, per_time=200))
    assert loose.pricing.time_meeting_criteria == loose.verdict.plan.time > shop.data.end


def test_prices_do_not_depend_on_the_planned_date(shop):
    early, late = (srgm.assess(shop, costs=COSTS, release_date=day) for day in (date(2026, 12, 4), date(2027, 2, 1)))
    time = late.candidate.planned_time
    assert early.pricing.at(time).cost == late.pricing.at(time).cost


def test_where_a_growing_backlog_ends_the_criteria_the_cheapest_date_is_the_last_within_them():
    days = np.repeat(np.arange(60), np.round(6 * np.exp(-np.arange(60) / 40)).astype(int))
    found = pd.Timestamp("2026-03-02") + pd.to_timedelta(days, "D")
    is_open = np.arange(len(days)) % 2 == 0
    log = {"Created": found, "Status": np.where(is_open, "Open", "Closed"), "Resolved": found.where(~is_open)}
    criteria = srgm.ExitCriteria(max_open=int(is_open.sum()) + 10)
    answer = srgm.assess(srgm.read(pd.DataFrame(log)), criteria, costs=replace(COSTS, per_time=20))
    pricing = answer.pricing
    within = [day for day in range(60, 160) if pricing.checklist.is_likely_on(day)]
    assert 60 < within[-1] < pricing.plan.time
    assert pricing.time_meeting_criteria == pytest.approx(min(within, key=pricing.plan.cost_at))
