import math

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm

EXPONENTIAL = srgm.curve("exponential", a=100, b=0.1)


def test_the_two_class_papers_example():
    curve = srgm.curve("exp_s_shaped", a=4583.1, p=0.28, b1=0.097440, b2=0.057816)
    assert curve.remaining([42, 50]) == approx([443.078, 302.537], abs=1e-2)
    assert curve.mtbf(42) == approx(0.0470428, abs=1e-6)
    assert curve.time_to_reliability(0.8, mission=0.1) == approx(89.3895, abs=1e-3)


def test_questions_match_the_exponentials_closed_forms():
    left = 100 * math.exp(-1)
    assert EXPONENTIAL.faults_in(5, 10) == approx(left * (1 - math.exp(-0.5)))
    assert EXPONENTIAL.reliability(0.2, 10) == approx(math.exp(-left * (1 - math.exp(-0.02))))
    assert EXPONENTIAL.cumulative_mtbf([0, 10]) == approx([0.1, 10 / (100 - left)])
    assert EXPONENTIAL.time_to_faults(20, 10) == approx(-10 * math.log(1 - 20 / left))
    assert EXPONENTIAL.time_to_mtbf(4) == approx(10 * math.log(40))
    assert EXPONENTIAL.time_to_remaining(1) == approx(10 * math.log(100))


def test_targets_already_met_or_out_of_reach():
    assert EXPONENTIAL.time_to_remaining(200) == 0
    assert EXPONENTIAL.time_to_faults(50, 10) == math.inf
    rising = srgm.curve("power_law", a=1, b=1.5)
    assert rising.time_to_mtbf(10) == rising.time_to_reliability(0.9, 1) == rising.time_to_remaining(5) == math.inf
    assert rising.peak == math.inf


def test_the_quiet_start_of_an_s_curve_does_not_count_as_reliable():
    curve = srgm.curve("delayed_s", a=100, b=0.1)
    time = curve.time_to_mtbf(2)
    assert curve.peak == approx(10)
    assert time > 10
    assert curve.mtbf(time) == approx(2)


def test_far_tails_keep_their_precision():
    assert EXPONENTIAL.remaining(3000) == approx(100 * math.exp(-300), rel=1e-9, abs=0)


@pytest.mark.parametrize(("scale", "rate"), [(0.5, 0), (1, 10), (2, math.inf)])
def test_the_intensity_at_time_zero_is_its_limit(scale, rate):
    assert srgm.curve("weibull", a=10, location=0, scale=scale).intensity(0) == approx(rate)


def test_scalars_give_scalars_and_arrays_give_arrays():
    assert isinstance(EXPONENTIAL.mean(3), float)
    assert EXPONENTIAL.reliability(1, np.ones((2, 3))).shape == (2, 3)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: srgm.curve("goel", a=1), "no model named"),
        (lambda: srgm.curve("exponential", a=1), "needs a value for b"),
        (lambda: srgm.curve("exponential", a=1, b=-2), "parameter b is -2"),
        (lambda: srgm.curve("exponential", a=1, b=1, c=2), "no parameter c"),
        (lambda: EXPONENTIAL.mean(-1), "negative"),
        (lambda: EXPONENTIAL.time_to_reliability(1, 1), "below 1"),
    ],
)
def test_bad_arguments_name_the_rule(ask, cause):
    with pytest.raises(srgm.InputError, match=cause):
        ask()


def test_a_tail_that_outlasts_every_scale_still_has_its_peak():
    """The Fréchet density's mode is exp(location) (1 + scale) ** -scale."""
    assert srgm.curve("frechet", a=3400, location=21.4, scale=8.5).peak == pytest.approx(np.exp(21.4) * 9.5**-8.5, 1e-4)
