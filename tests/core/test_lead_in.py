import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.forecasting import lead_in

TESTING = np.random.default_rng(0).poisson(8 * np.exp(-np.arange(70) / 40))
COSTS = srgm.WarrantyCosts(per_time=300, fix_in_field=1000, warranty=90)


def days(counts):
    return srgm.FaultData.from_counts(counts, unit="day")


@pytest.mark.parametrize(
    "trickle",
    [[1] + [0] * 200, [2] + [0] * 45, ([1] + [0] * 29) * 8],
    ids=["one long before", "two some weeks before", "one a month"],
)
def test_a_trickle_before_testing_changes_neither_the_forecast_nor_the_date(trickle):
    plain = days(TESTING)
    early = days([*trickle, *TESTING])
    assert lead_in.testing_began(early) == len(trickle)
    ahead = [srgm.forecast(data).quantiles(data.end + 30, [0.05, 0.5, 0.95]).tolist() for data in (plain, early)]
    assert ahead[0] == ahead[1]
    waits = [srgm.decide(data, COSTS).plan.time - data.end for data in (plain, early)]
    assert waits[0] == pytest.approx(waits[1], abs=0.5)


def test_a_slow_start_is_part_of_testing():
    assert lead_in.testing_began(days([1, 0, 1, 2, 1, 3, 4, *TESTING])) == 0
