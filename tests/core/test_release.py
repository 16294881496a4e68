import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import srgm_core as srgm
from srgm_core.planning.costs import total_cost
from srgm_core.planning.release.optimum import search

CURVE = srgm.curve("exponential", a=1000, b=0.05)
S_CURVE = srgm.curve("delayed_s", a=1000, b=0.05)
WARRANTY = srgm.WarrantyCosts(fixed=100, per_time=10, fix_in_field=20, warranty=30)
LIFE = srgm.LifeCycleCosts(fix_in_test=5, fix_in_field=20, per_time=10, life=365)
CASES = [
    (replace(WARRANTY, growth_continues=False), 100.2127, 1302.127),
    (WARRANTY, 87.0538, 1170.538),
    (replace(WARRANTY, warranty_sd=20), 85.7382, 1157.382),
    (LIFE, 86.3498, 6063.497),
]


@pytest.mark.parametrize(("costs", "time", "cost"), CASES)
def test_worked_values(costs, time, cost):
    plan = srgm.plan_release(CURVE, costs)
    assert (plan.time, plan.cost) == approx((time, cost), abs=1e-3)
    assert plan.limit is None


@pytest.mark.parametrize("seed", range(25))
def test_closed_forms_agree_with_the_search(seed):
    rng = np.random.default_rng(seed)
    unit = 10 ** rng.uniform(-5, 8)
    curve = srgm.curve("exponential", a=10 ** rng.uniform(1, 4), b=0.05 / unit)
    per_time = 10 ** rng.uniform(-1, 2) / unit
    spread = rng.choice([0, 5, 40, 300]) * unit
    for costs in (
        replace(WARRANTY, per_time=per_time, warranty=30 * unit, warranty_sd=spread, growth_continues=bool(seed % 2)),
        replace(LIFE, per_time=per_time, life=rng.choice([80 * unit, math.inf])),
    ):
        assert search(curve, costs, 0, costs.latest) == approx(srgm.plan_release(curve, costs).time, abs=1e-4 * unit)


def test_a_random_warranty_matches_direct_integration():
    length = stats.truncnorm(-30 / 25, np.inf, 30, 25)
    wanted = integrate.quad(lambda w: (S_CURVE.mean(40 + w) - S_CURVE.mean(40)) * length.pdf(w), 0, 400)[0]
    costs = replace(WARRANTY, warranty_sd=25)
    assert costs.field_faults(S_CURVE, 40) == approx(wanted)
    assert costs.mean_warranty == approx(length.mean())


@pytest.mark.parametrize("costs", [case[0] for case in CASES])
@pytest.mark.parametrize(
    "curve",
    [
        S_CURVE,
        srgm.curve("exp_s_shaped", a=900, p=0.8, b1=0.9, b2=0.02),
        srgm.curve("truncated_normal", a=300, location=150, scale=3),
        srgm.curve("weibull", a=500, location=3, scale=1.6),
        srgm.curve("musa_okumoto", a=90, b=0.4),
        srgm.curve("gompertz_curve", K=400, m=6, r=0.06),
    ],
)
def test_no_time_on_a_fine_grid_is_cheaper(curve, costs):
    assert srgm.plan_release(curve, costs).cost <= total_cost(curve, costs, np.linspace(0, 365, 3000)).min() + 1e-7


def test_an_s_curve_has_two_minima():
    costs = replace(LIFE, per_time=230)
    assert srgm.plan_release(S_CURVE, costs, earliest=1).time == 1
    assert srgm.plan_release(S_CURVE, costs, earliest=8).time == approx(34.6055, abs=1e-3)


def test_testing_that_does_not_pay_stops_at_once():
    assert srgm.plan_release(CURVE, replace(WARRANTY, per_time=900)).time == 0


@pytest.mark.parametrize(
    ("limits", "limit", "time"),
    [
        ({"earliest": 100}, "earliest", 100),
        ({"deadline": 60}, "deadline", 60),
        ({"earliest": 60, "deadline": 60}, "deadline", 60),
        ({"reliability": 0.9}, "reliability", 20 * math.log(1000 * (1 - math.exp(-0.05)) / -math.log(0.9))),
    ],
)
def test_a_binding_limit_is_named_and_priced(limits, limit, time):
    plan = srgm.plan_release(CURVE, WARRANTY, **limits)
    cost = 100 + 10 * time + 20 * 1000 * math.exp(-0.05 * time) * (1 - math.exp(-1.5))
    assert plan.limit == limit
    assert (plan.time, plan.unlimited_time, plan.limit_cost) == approx((time, 87.0538, cost - 1170.538), abs=1e-3)


def test_a_limit_is_priced_against_the_optimum_after_the_peak():
    plan = srgm.plan_release(S_CURVE, replace(WARRANTY, growth_continues=False), earliest=200)
    assert 20 < plan.unlimited_time < 200


def test_conflicting_limits_say_so():
    with pytest.raises(srgm.ConflictError, match=r"reliability target means waiting until 122\.7.*deadline is 60"):
        srgm.plan_release(CURVE, WARRANTY, deadline=60, reliability=0.9)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: replace(LIFE, fix_in_field=5), "must cost more"),
        (lambda: replace(WARRANTY, per_time=0), "cost of testing is 0"),
        (lambda: replace(WARRANTY, warranty=-1), "warranty length is -1"),
        (lambda: srgm.plan_release(srgm.curve("power_law", a=9, b=0.5), replace(LIFE, life=math.inf)), "finite life"),
    ],
)
def test_impossible_costs_name_the_cause(build, cause):
    with pytest.raises(srgm.InputError, match=cause):
        build()
