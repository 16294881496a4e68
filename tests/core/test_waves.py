"""Change points: planted waves are found, and one wave in any of its guises is left whole."""

import numpy as np
import pytest

from srgm_core.data import FaultData
from srgm_core.forecasting.waves import change_points

DAY = np.arange(80)
FALLING = 14 * np.exp(-DAY / 30)
S_SHAPED = 2.5 * DAY * np.exp(-DAY / 15)
RUNS = 10


def waves(*lengths, height=20):
    return np.concatenate([height * np.exp(-2.7 * np.arange(length) / length) for length in lengths])


def found_in(rates, clump_size=None):
    rng = np.random.default_rng(1)
    for _ in range(RUNS):
        clumps = rng.gamma(clump_size, 1 / clump_size, len(rates)) if clump_size else 1
        yield change_points(FaultData.from_counts(rng.poisson(rates * clumps), unit="day"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rates", "planted"),
    [
        pytest.param(waves(40, 40), [40], id="middle"),
        pytest.param(waves(18, 60), [18], id="early"),
        pytest.param(waves(65, 15), [65], id="late"),
        pytest.param(waves(333, 200), [333], id="inside a bin"),
        pytest.param(waves(30, 45, 35), [30, 75], id="three"),
        pytest.param(waves(42, 38) * (DAY % 7 < 5), [42], id="weekends off"),
        pytest.param(waves(50, 30) * ((DAY < 10) | (DAY >= 18)), [50], id="after a holiday"),
        pytest.param(np.r_[S_SHAPED[::2], S_SHAPED[::2]], [40], id="S-shaped"),
        pytest.param(np.where(DAY < 50, 4, 20), [50], id="step up"),
    ],
)
def test_planted_waves_are_found(rates, planted):
    right = [len(times) == len(planted) and np.allclose(times, planted, atol=2) for times in found_in(rates)]
    assert np.mean(right) >= 0.8


@pytest.mark.parametrize(
    ("rates", "clump_size"),
    [
        pytest.param(FALLING, None, id="exponential"),
        pytest.param(S_SHAPED, None, id="S-shaped"),
        pytest.param(200 * np.exp(-(((DAY - 40) / 14) ** 2)), None, id="bell"),
        pytest.param(FALLING * (DAY % 7 < 5), None, id="weekends off"),
        pytest.param(FALLING, 2, id="clumped"),
        pytest.param(np.where(DAY < 40, 12, 3), None, id="drop"),
        pytest.param(FALLING * ((DAY < 20) | (DAY >= 30)), None, id="holiday"),
        pytest.param(np.r_[FALLING[:25], np.zeros(14), FALLING[25:]], None, id="pause"),
        pytest.param(np.r_[np.full(30, 0.1), FALLING], None, id="stray reports first"),
        pytest.param(FALLING + 40 * (DAY == 50), None, id="one batch"),
    ],
)
def test_one_wave_is_left_whole(rates, clump_size):
    assert sum(len(times) > 0 for times in found_in(rates, clump_size)) <= 1


def test_a_longer_interval_is_not_a_higher_rate():
    rng = np.random.default_rng(2)
    widths = np.where(DAY < 40, 1, 7)
    assert not len(change_points(FaultData.from_counts(rng.poisson(5 * widths), widths.cumsum())))
    ends = widths.cumsum()
    assert change_points(FaultData.from_counts(rng.poisson(waves(40, 40) * widths), ends)).tolist() == [ends[39]]


@pytest.mark.parametrize("scale", [1e-6, 1 / 7, 86400])
def test_the_time_unit_does_not_matter(scale):
    rng = np.random.default_rng(3)
    counts = rng.poisson(waves(42, 38) * (DAY % 7 < 5))
    in_days = change_points(FaultData.from_counts(counts, unit="day"))
    assert change_points(FaultData.from_counts(counts, (DAY + 1) * scale)) == pytest.approx(in_days * scale)
    times = np.r_[rng.exponential(10, 150), 30 + rng.exponential(10, 150)]
    plain = change_points(FaultData.from_times(times))
    assert plain == pytest.approx([30], abs=1)
    assert change_points(FaultData.from_times(times * scale)) == pytest.approx(plain * scale)


def test_large_histories():
    rng = np.random.default_rng(4)
    assert change_points(FaultData.from_counts(rng.poisson(waves(9000, 6000)))) == pytest.approx([9000], abs=5)
    times = np.r_[rng.exponential(100, 60_000), 300 + rng.exponential(100, 40_000)]
    assert change_points(FaultData.from_times(times)) == pytest.approx([300], abs=1)


@pytest.mark.parametrize("counts", [[0], [0] * 50, [50, 1, 50], [3, 1, 0, 0, 0] * 4, [0] * 50 + [99], [7] * 50])
def test_tiny_and_level_histories_have_none(counts):
    assert change_points(FaultData.from_counts(counts)).shape == (0,)


@pytest.mark.filterwarnings("error")
def test_wild_histories_give_inner_interval_ends_in_order():
    rng = np.random.default_rng(5)
    for _ in range(15):
        length = rng.integers(8, 120)
        rates = 10 ** rng.uniform(-3, rng.choice([2, 11]), 6)[np.sort(rng.integers(6, size=length))]
        data = FaultData.from_counts(rng.poisson(rates), np.cumsum(10 ** rng.uniform(0, rng.choice([0, 6]), length)))
        times = change_points(data)
        assert np.isin(times, data.points[:-1]).all()
        assert (np.diff(times) > 0).all()
        assert np.array_equal(times, change_points(data))
