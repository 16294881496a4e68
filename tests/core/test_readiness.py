import pickle
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from histories import finished_log, read_text

import srgm_core as srgm
from srgm_core.planning.readiness.searching import first_time
from srgm_core.samples import DEFAULT_SAMPLE

START = date(2026, 1, 5)
COSTS = srgm.WarrantyCosts(per_time=900, fix_in_field=1000, warranty=90)
SHIPPED = {name: day for name, day in DEFAULT_SAMPLE.release_dates.items() if name != "2.4"}


@pytest.fixture(scope="module")
def shop():
    return srgm.read(DEFAULT_SAMPLE.file, release="2.4")


def rows(rates, rng, version="1", start=START):
    """A defect log at these daily rates. One in ten is severe, and each takes about a week to close."""
    found = np.repeat(np.datetime64(start) + np.arange(len(rates)), rng.poisson(rates))
    return pd.DataFrame(
        {
            "Created": found,
            "Resolved": found + rng.geometric(1 / 7, len(found)),
            "Priority": rng.choice(["Critical", "Minor"], len(found), p=[0.1, 0.9]),
            "Affects Version/s": version,
        }
    )


def product(rng, own_rates, earlier_rates, releases):
    """The release "9" with `own_rates` up to today, after others that each shipped on their 70th day."""
    starts = {str(number): START - timedelta(200 * (releases - number)) for number in range(releases)}
    log = pd.concat([*(rows(earlier_rates, rng, name, day) for name, day in starts.items()), rows(own_rates, rng, "9")])
    reading = srgm.read(log, release="9", end=START + timedelta(len(own_rates) - 1))
    return reading, {name: day + timedelta(69) for name, day in starts.items()}


def said_of(answer, time):
    """All that an assessment says of a release at this time."""
    checklist = answer.checklist
    return {
        "today": [(check.name, check.met, check.value) for check in answer.checks],
        "ready": answer.ready,
        "chance": checklist.chance_on(time),
        "likely": (answer.likely_time, answer.provisional_time),
        "new": answer.on_costs.field_faults(time).quantiles([0.05, 0.5, 0.95]).tolist(),
        "open": answer.candidate.backlog.quantiles(time, [0.05, 0.5, 0.95]).tolist(),
        "costs": (answer.verdict.state, answer.verdict.plan and float(answer.verdict.plan.cost_at(time))),
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_what_is_said_of_a_day_is_the_same_whichever_day_is_planned(seed):
    rng = np.random.default_rng(seed)
    days = np.arange(180)
    rates = rng.uniform(2, 8) * np.exp(-days * rng.uniform(-0.005, 0.04))
    in_field = np.where(days < 70, 1, rng.uniform(0.2, 1.5))
    reading, dates = product(rng, rates[: rng.integers(40, 70)], rates * in_field, releases=seed % 4)
    criteria = srgm.ExitCriteria(
        max_open=int(rng.integers(5, 30)), max_open_severe=2, max_new=int(rng.integers(5, 60)), after=30, min_mtbf=0.2
    )
    calendar = reading.data.calendar
    today = reading.data.end
    day = today + int(rng.choice([0, 1, 14, 60]))

    def assessed(planned):
        when = planned and calendar.date_at(planned)
        return srgm.assess(reading, criteria, release_dates=dates, release_date=when, costs=COSTS)

    unplanned = said_of(assessed(None), day)
    for planned in (today, day, today + int(rng.integers(1, 120))):
        assert said_of(assessed(planned), day) == unplanned
    assert assessed(day).chance == unplanned["chance"]


def test_the_date_that_is_advised_keeps_its_chance_once_it_is_planned(shop):
    criteria = srgm.ExitCriteria(max_open_severe=9, max_new=10, after=30)
    advised = srgm.assess(shop, criteria, release_dates=SHIPPED).likely_date
    on_the_day = srgm.assess(shop, criteria, release_dates=SHIPPED, release_date=advised)
    day_before = srgm.assess(shop, criteria, release_dates=SHIPPED, release_date=advised - timedelta(1))
    assert day_before.chance < 0.8 <= on_the_day.chance
    assert on_the_day.likely_date == advised


def test_a_chance_for_today_is_what_the_criterion_is_judged_on(shop):
    answer = srgm.assess(shop, srgm.ExitCriteria(max_open_severe=9, max_new=20, after=30), release_date="2026-11-27")
    new = next(check for check in answer.checks if check.name == "new_defects")
    assert new.value == new.chance


def test_the_joint_chance_lies_within_frechets_bounds(shop):
    criteria = srgm.ExitCriteria(max_open=20, max_open_severe=2, max_new=15, max_new_severe=2, after=30)
    for wait in (10, 30, 60):
        answer = srgm.assess(shop, criteria, release_date=date(2026, 11, 27) + timedelta(wait))
        each = [check.chance for check in answer.checks]
        assert sum(each) - 3.03 <= answer.chance <= min(each)


@pytest.mark.parametrize("threshold", [1, 2, 37, 299])
def test_the_first_time_is_what_trying_every_day_finds(threshold):
    data = srgm.FaultData.from_counts([1] * 100, unit="day")
    assert first_time(data, lambda time: time >= 100 + threshold) == 100 + threshold
    assert first_time(data, lambda _time: False) is None


def test_a_level_rate_gets_only_a_provisional_date():
    reading, _dates = product(np.random.default_rng(0), np.full(70, 5.0), None, releases=0)
    answer = srgm.assess(reading, srgm.ExitCriteria(max_open_severe=99, max_new=140, after=30, confidence=0.5))
    assert not answer.ready
    assert answer.likely_date is None
    assert answer.provisional_date > START + timedelta(70)


@pytest.mark.parametrize(("in_field", "ready"), [(0.1, True), (1.0, False)])
def test_a_fall_after_the_earlier_releases_is_evidence_and_no_fall_is_none(in_field, ready):
    earlier = np.where(np.arange(190) < 70, 5, 5 * in_field)
    reading, dates = product(np.random.default_rng(1), np.full(70, 5.0), earlier, releases=4)
    # A level rate brings 450 in 90 days, and a tenth of it 45.
    criteria = srgm.ExitCriteria(max_open_severe=99, max_new=350, after=90)
    assert srgm.assess(reading, criteria, release_dates=dates).ready is ready


def test_the_likely_date_waits_for_a_reliability_criterion_too(shop):
    counts = srgm.ExitCriteria(max_open_severe=9, max_new=15, after=30)
    both = srgm.ExitCriteria(max_open_severe=9, max_new=15, after=30, min_reliability=0.8, mission=1)
    answer = srgm.assess(shop, both, release_dates=SHIPPED)
    assert answer.likely_date > srgm.assess(shop, counts, release_dates=SHIPPED).likely_date
    outcomes = answer.checklist.outcomes
    assert outcomes.reliability(answer.likely_time - 1, 1) < 0.8 <= outcomes.reliability(answer.likely_time, 1)


def test_open_severe_defects_hold_a_release_on_costs_until_they_are_known_issues():
    reading = read_text(finished_log(blockers=2))
    assert not srgm.assess(reading, costs=COSTS).ready
    assert not srgm.assess(reading, costs=COSTS, known_issues="A-0").ready
    assert srgm.assess(reading, costs=COSTS, known_issues=["A-0", "A-1"]).ready


def test_nothing_is_ready_on_default_costs():
    answer = srgm.assess(read_text(finished_log()))
    assert answer.verdict.state == "ready"
    assert not answer.ready


def test_a_past_deadline_leaves_the_criteria_their_answer():
    answer = srgm.assess(read_text(finished_log()), srgm.ExitCriteria(max_open=1), costs=COSTS, deadline="2026-02-05")
    assert answer.ready
    assert answer.verdict is None


def test_test_cases_and_an_earlier_release_come_from_other_tables():
    reading = read_text(finished_log())
    cases = pd.DataFrame({"Date": pd.date_range("2026-02-02", periods=10), "Planned": 10, "Actual": 9})
    earlier = {"old": srgm.read(rows(np.full(30, 2.0), np.random.default_rng(0), start=date(2025, 1, 6)))}
    answer = srgm.assess(reading, srgm.ExitCriteria(min_cases_run=95), cases=cases, earlier=earlier)
    assert [(check.value, check.met) for check in answer.checks if check.name == "cases_run"] == [(90, False)]
    assert [release.name for release in answer.candidate.lineage.earlier] == ["old"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"criteria": {"max_open": 3}}, "as ExitCriteria"),
        ({"release_dates": {"7.7": START}}, "names none of the releases"),
        ({"release_date": 90}, "is no date"),
        ({"without": "1.9"}, "no other release"),
        ({"costs": 5}, "WarrantyCosts"),
    ],
)
def test_bad_arguments_are_named(shop, arguments, cause):
    with pytest.raises(srgm.InputError, match=cause):
        srgm.assess(shop, **arguments)


@pytest.mark.parametrize("limits", [{"max_open": -1}, {"max_new": 1.5}, {"min_cases_run": 101}, {"confidence": 80}])
def test_an_impossible_limit_is_refused(limits):
    with pytest.raises(srgm.InputError, match=next(iter(limits))):
        srgm.ExitCriteria(**limits)


def test_a_history_can_still_be_pickled_once_results_are_cached_on_it(shop):
    srgm.assess(shop)
    assert pickle.loads(pickle.dumps(shop.data)).total == shop.data.total


def level(per_day=5, days=70):
    found = np.repeat(np.datetime64(START) + np.arange(days), per_day)
    severity = np.where(np.arange(len(found)) % 5, "Minor", "Critical")
    return srgm.read(pd.DataFrame({"Created": found, "Status": "Closed", "Priority": severity}))


def test_the_chance_is_that_of_the_forecast_in_the_chart():
    answer = srgm.assess(level(), srgm.ExitCriteria(max_new=140, after=30))
    assert answer.checks[1].value == srgm.forecast(level().data).chance_of_at_most(140, 100)


@pytest.mark.parametrize(
    ("limit", "held_below", "said"),
    [("max_new", 5000, "about 50"), ("max_new_severe", 1000, "severe defects would come in 1000 days")],
)
def test_a_level_rate_holds_a_limit_that_only_an_assumed_fall_would_meet(limit, held_below, said):
    def assessed(share):
        return srgm.assess(level(), srgm.ExitCriteria(**{limit: int(share * held_below)}, after=1000, confidence=0.5))

    held = assessed(0.85)
    assert all(check.met for check in held.checks)
    assert not held.ready
    (hold,) = held.holds
    assert "At today's 5 per day" in str(hold.reason)
    assert said in str(hold.reason)
    assert (held.likely_date, held.provisional_date) == (None, START + timedelta(69))
    assert assessed(1.1).ready


@pytest.mark.parametrize("target", [{"min_mtbf": 0.25}, {"min_reliability": 0.01, "mission": 1.2}])
def test_a_date_for_a_target_on_the_rate_is_provisional_while_the_rate_is_level(target):
    answer = srgm.assess(level(), srgm.ExitCriteria(**target, max_open_severe=99, confidence=0.5))
    assert not answer.ready
    assert answer.likely_date is None
    assert answer.provisional_date


@pytest.mark.parametrize("slope", [0, 0.02, -0.04])
def test_todays_rate_is_never_raised_and_is_lowered_only_by_a_fall_that_shows(slope):
    counts = np.round(20 * np.exp(slope * np.arange(60)))
    futures = srgm.forecast(srgm.FaultData.from_counts(counts)).at_todays_rate.futures
    today, later = futures.intensity([60, 90])[0]
    assert today == pytest.approx(counts[-1], rel=0.35)
    assert later / today == pytest.approx(min(np.exp(30 * slope), 1), rel=0.15)
