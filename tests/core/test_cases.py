import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.forecasting.cases import Cases

TEN_A_DAY = Cases(np.arange(1.0, 41), np.full(40, 10.0), None)


def median_in_1200_more(defects_a_day):
    return TEN_A_DAY.defects_in(srgm.FaultData.from_counts(defects_a_day, unit="day"), 1200).quantiles(0.5)


def test_the_cases_left_find_as_many_each_as_those_run_lately():
    assert median_in_1200_more([1] * 40) == pytest.approx(120, rel=0.1)
    assert median_in_1200_more([1] * 20 + [2] * 20) == pytest.approx(240, rel=0.1)


def test_a_yield_that_is_seen_to_fall_goes_on_falling():
    falling = np.round(12 * np.exp(-np.arange(40) / 20))
    assert median_in_1200_more(falling) < 120 * falling[-1] / 2
