import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import srgm_core as srgm
from srgm_core.planning.allocation.estimates import estimate_modules

FOUR = pd.DataFrame({"a": [80, 40, 25, 10], "r": [0.004, 0.002, 0.006, 0.001], "weight": [3, 1, 1, 1], "gamma": 0.01})
seeded = settings(max_examples=40, derandomize=True, deadline=None)


def random_modules(seed, decades=1):
    rng = np.random.default_rng(seed)
    size = rng.integers(1, 9)
    minimum = rng.uniform(0, 30, size) * (rng.random(size) < 0.4)
    return pd.DataFrame(
        {
            "a": rng.uniform(0, 100, size) * (rng.random(size) < 0.9),
            "r": 0.01 * 10 ** rng.uniform(-decades, decades, size),
            "weight": rng.choice([0, 1, 1, 3], size),
            "minimum": minimum,
            "maximum": np.where(rng.random(size) < 0.4, minimum + rng.choice([0, 20, 200], size), np.nan),
        }
    ), minimum.sum() + rng.uniform(0, 600)


def priced(per_effort):
    return {"reliability": 0.8, "costs": srgm.EffortCosts(fix_in_test=2, fix_later=10, per_effort=per_effort)}


@pytest.mark.parametrize(
    ("terms", "effort"),
    [
        ({}, [695.955, 149.457, 154.587, 0]),
        ({"reliability": 0.8}, [610.535, 291.825, 97.640, 0]),
        (priced(0.1), [496.208, 299.268, 204.524, 0]),
        (priced(0.5), [408.289, 291.825, 145.911, 0]),
    ],
)
def test_the_three_problems_match_worked_values(terms, effort):
    split = srgm.allocate(FOUR, 1000, **terms)
    assert split.effort == pytest.approx(effort, abs=1e-3)
    assert split.unspent == pytest.approx(1000 - sum(effort), abs=1e-2)


@seeded
@given(st.integers(0, 10**6), st.sampled_from([1, 6]))
def test_no_transfer_of_effort_helps(seed, decades):
    modules, budget = random_modules(seed, decades)
    split = srgm.allocate(modules, budget)
    effort, caps = split.effort, modules["maximum"].fillna(np.inf).to_numpy()
    gains = (modules["weight"] * modules["r"]).to_numpy() * split.remaining
    assert ((effort >= modules["minimum"]) & (effort <= caps)).all()
    assert effort.sum() <= budget * (1 + 1e-9)
    takers, givers = gains[effort < caps - 1e-6], gains[effort > modules["minimum"] + 1e-6]
    assert takers.max(initial=0) <= givers.min(initial=np.inf) * (1 + 1e-6) + 1e-300
    assert not split.unspent or not takers.any()


@seeded
@given(st.integers(0, 10**6), st.booleans())
def test_a_general_solver_does_no_better(seed, with_costs):
    modules, budget = random_modules(seed)
    a, r, weight = (modules[name].to_numpy(float) for name in ("a", "r", "weight"))
    costs = srgm.EffortCosts(fix_in_test=1, fix_later=3, per_effort=0.2) if with_costs else None

    def loss(effort):
        left = a * np.exp(-r * effort)
        return (a - left + 3 * left + 0.2 * effort).sum() if costs else weight @ left

    bounds = list(zip(modules["minimum"], modules["maximum"].fillna(budget), strict=True))
    within = {"type": "ineq", "fun": lambda effort: budget - effort.sum()}
    theirs = optimize.minimize(loss, modules["minimum"], method="SLSQP", bounds=bounds, constraints=within, tol=1e-12)
    assert loss(srgm.allocate(modules, budget, costs=costs).effort) <= theirs.fun + 1e-6


@seeded
@given(st.integers(0, 10**6))
def test_the_least_budget_inverts_the_allocation(seed):
    modules, budget = random_modules(seed)
    split = srgm.allocate(modules, budget)
    if split.weighted_remaining > 1e-6:
        least = srgm.least_budget(modules, split.weighted_remaining)
        assert least.weighted_remaining == pytest.approx(split.weighted_remaining)
        assert least.budget <= split.effort.sum() + 1e-3


def test_the_marginal_gain_is_the_slope():
    left = [srgm.allocate(FOUR, budget).weighted_remaining for budget in (999.9, 1000.1)]
    assert srgm.allocate(FOUR, 1000).marginal_gain == pytest.approx((left[0] - left[1]) / 0.2)


def test_an_infeasible_request_says_what_it_needs():
    with pytest.raises(srgm.InfeasibleError, match=r"api needs 667\.0\d+, core needs 506") as raised:
        srgm.allocate(FOUR.assign(name=["core", "api", "ui", "docs"]), 1000, reliability=0.9)
    assert raised.value.budget_needed == pytest.approx(1317.856, abs=1e-3)
    assert (srgm.allocate(FOUR, raised.value.budget_needed, reliability=0.9).reliability > 0.9 - 1e-12).all()
    with pytest.raises(srgm.InfeasibleError, match="maximum efforts leave"):
        srgm.least_budget(FOUR.assign(maximum=10), 5)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FOUR.drop(columns="r"), "no column r"),
        (FOUR.assign(r=[1, 0, 1, 1], name=list("wxyz")), r"Row 2 \(x\): Detection rate \(r\) is 0"),
        (FOUR.assign(name=list("wxyx")), r"Row 4 \(x\) repeats"),
        (FOUR.assign(a=[1, 2, None, 4]), "Row 3: .* is empty"),
        (FOUR.assign(weight=[1, "heavy", 1, 1]), "Row 2: Weight is heavy"),
        (FOUR.assign(minimum=5, maximum=[9, 9, 9, 4]), "Row 4: .* not below the minimum"),
        (FOUR.iloc[:0], "is empty"),
    ],
)
def test_a_bad_table_names_the_row(table, message):
    with pytest.raises(srgm.InputError, match=message):
        srgm.allocate(table, 100)


def estimated(times, spent=None, until=400, **options):
    defects = pd.DataFrame(
        [(name, t, 1) for name, own in times.items() for t in own], columns=["component", "time", "count"]
    )
    return estimate_modules(
        srgm.forecast(srgm.FaultData.from_times(defects["time"], 100)), until, defects, spent, **options
    ).table.set_index("name")


def even_decay(total, rate):
    times = -np.log(1 - (np.arange(total) + 0.5) / total) / rate
    return times[times < 100]


def test_modules_with_plenty_of_data_get_their_own_parameters():
    times = {"slow": even_decay(3000, 0.012), "fast": even_decay(2000, 0.03)}
    table = estimated(times).loc[list(times)]
    assert table["r"].tolist() == pytest.approx([0.012, 0.03], rel=0.15)
    assert table["r"].iloc[1] / table["r"].iloc[0] == pytest.approx(2.5, rel=0.06)
    assert table["a"].iloc[0] / table["a"].iloc[1] == pytest.approx(3000 * np.exp(-1.2) / (2000 * np.exp(-3)), rel=0.1)
    assert table["a"].tolist() == pytest.approx([3000 * np.exp(-1.2), 2000 * np.exp(-3)], rel=0.15)
    assert table["weakness"].isna().all()
    in_hours = estimated(times, {"slow": 400, "fast": 50}).loc[list(times)]
    assert in_hours["r"].tolist() == pytest.approx((table["r"] * [100 / 400, 100 / 50]).tolist())


@pytest.mark.parametrize("horizon", [30, 300, 2000])
@pytest.mark.parametrize(
    ("totals", "rates"), [([5000, 3000], [0.04, 0.025]), ([1000, 2000, 4000, 500], [0.008, 0.016, 0.035, 0.02])]
)
def test_plenty_of_data_give_the_faults_within_any_horizon_and_todays_rate(totals, rates, horizon):
    times = {f"m{index}": even_decay(*module) for index, module in enumerate(zip(totals, rates, strict=True))}
    table = estimated(times, until=100 + horizon).loc[list(times)]
    left = totals * np.exp(-100 * np.array(rates))
    assert table["a"].to_numpy() == pytest.approx(left * -np.expm1(-horizon * np.array(rates)), rel=0.15)
    assert (table["a"] * table["r"]).to_numpy() == pytest.approx(left * rates, rel=0.15)


@pytest.mark.parametrize(("size", "exact"), [(30, False), (1000, True)])
def test_the_total_is_the_forecasts_on_little_data_or_on_request(size, exact):
    times = {"slow": even_decay(3 * size, 0.012), "fast": even_decay(2 * size, 0.03)}
    ahead = srgm.forecast(srgm.FaultData.from_times(np.concatenate(list(times.values())), 100))
    assert estimated(times, exact=exact)["a"].sum() == pytest.approx(ahead.quantiles(400, 0.5))


def test_awkward_modules_borrow_strength_and_are_marked():
    usual = {name: even_decay(200, 0.02) for name in "xyz"}
    table = estimated(usual | {"single": [40.0], "rising": 100 * np.linspace(0.02, 1, 30) ** 0.7})
    assert table.loc["single", "r"] == pytest.approx(0.02, rel=0.4)
    assert 0 < table.loc["single", "a"] < 1
    assert table.loc["rising", "a"] < 150
    assert [str(table.loc[name, "weakness"]) for name in ("single", "rising")] == ["Few defects", "No clear slowdown"]
