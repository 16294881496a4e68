"""Chances for severe defects: what the earlier releases teach, and that nothing ahead is certain."""

from datetime import timedelta

import numpy as np
import pytest
from histories import TODAY, product_log

import srgm_core as srgm
from srgm_core.forecasting.closing import Lives
from srgm_core.forecasting.severe import severe_shares, severe_speed

NONE_OPEN = srgm.ExitCriteria(max_open_severe=0)


def assess(left, own, **more):
    log, dates = product_log(left, own)
    reading = srgm.read(log, release="9.0", end=TODAY)
    return srgm.assess(reading, NONE_OPEN, release_dates=dates, release_date=TODAY + timedelta(14), **more)


def test_no_severe_defect_so_far_promises_none_and_earlier_ones_lower_the_chance():
    mild = assess([(5, 1, 9)] * 3, (4, 0)).chance
    harsh = assess([(5, 30, 9)] * 3, (4, 0)).chance
    assert harsh < mild < 0.995


def test_known_issues_stay_in_the_record_of_severe_defects():
    accepted = assess([], (8, 8), known_issues=[f"9.0-{k}" for k in range(8)])
    assert accepted.checks[0].value == 0
    assert accepted.chance < assess([], (8, 0)).chance


def test_the_share_is_the_mean_of_its_sources_each_at_its_weight():
    earlier = Lives.of(np.zeros(200), np.zeros(200), np.arange(200) < 100, today=9)
    shares = severe_shares(np.zeros(20, bool), [earlier])
    assert shares.mean() == pytest.approx((1.2 + 10) / (10 + 20 + 20), abs=0.01)


@pytest.mark.parametrize("days_to_close", [2, 50])
def test_the_speed_of_severe_fixes_is_learnt(days_to_close):
    severe = np.arange(2000) < 100
    closed = np.random.default_rng(0).exponential(np.where(severe, days_to_close, 10))
    speed = severe_speed([Lives.of(np.zeros(2000), closed, severe, today=400)])
    assert speed > 3 if days_to_close < 10 else speed < 0.5
