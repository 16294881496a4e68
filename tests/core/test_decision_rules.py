"""Each rule of the decision and the gate, on a case that only that rule decides."""

import io
import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from histories import finished_log, product_log, read_text

import srgm_core as srgm
from srgm_core import ExitCriteria
from srgm_core.forecasting.trend import trend_caution
from srgm_core.planning.readiness.gate import AtMost
from srgm_core.planning.release.verdict import has_enough_data, screen
from srgm_core.reading.options import File

DEAR_TESTING = srgm.WarrantyCosts(per_time=900, fix_in_field=1000, warranty=90)
CHEAP_TESTING = srgm.WarrantyCosts(per_time=5, fix_in_field=1000, warranty=90)
FINISHED = read_text(finished_log())
BLOCKED = read_text(finished_log(blockers=2))


def log_of(counts, **options):
    """So many defects on each day, all closed."""
    days = np.repeat(pd.date_range("2026-03-02", periods=len(counts)), counts)
    priorities = np.resize(["Minor", "Major"], len(days))
    return srgm.read(pd.DataFrame({"Created": days, "Status": "Closed", "Priority": priorities}), **options)


def with_an_unknown_severity():
    rows = pd.read_csv(io.StringIO(finished_log(blockers=1)), dtype=str)
    return srgm.read(rows.replace("Blocker", "Zorp"))


LEVEL = log_of([5] * 60)
STOPPED = log_of([5] * 60, end=date(2026, 5, 20))


@pytest.mark.parametrize(("counts", "ready"), [([1] * 3, False), ([1] * 9, False), ([1] * 10, True), ([10], True)])
def test_a_limit_on_open_defects_takes_ten_defects(counts, ready):
    assert srgm.assess(log_of(counts), ExitCriteria(max_open=5)).ready == ready


@pytest.mark.parametrize(("counts", "enough"), [([2] * 5, True), ([2, 2, 2, 2, 1], False), ([9] * 4, False)])
def test_a_limit_on_new_defects_takes_five_periods_too(counts, enough):
    reading = log_of(counts)
    assert has_enough_data(reading.data) == enough
    assert srgm.assess(reading, ExitCriteria(max_new=10**6)).ready == enough


def test_a_silence_holds_criteria_that_are_met():
    answer = srgm.assess(STOPPED, ExitCriteria(max_open=5))
    assert all(check.met for check in answer.checks)
    assert (answer.ready, answer.state) == (False, "not_converging")
    assert screen(STOPPED.data).state == "not_converging"


def test_criteria_outrank_costs():
    answer = srgm.assess(FINISHED, ExitCriteria(max_new=0, after=300), costs=DEAR_TESTING)
    assert answer.on_costs.payoff.paid_off
    assert (answer.basis, answer.state, answer.verdict.state) == ("criteria", "keep_testing", "keep_testing")
    assert answer.best_time is None
    assert srgm.assess(FINISHED, ExitCriteria(max_open=5), costs=DEAR_TESTING).verdict.state == "ready"
    assert srgm.assess(LEVEL, ExitCriteria(max_new=0)).state == "keep_testing"


def test_without_a_basis_it_is_never_ready():
    answer = srgm.assess(log_of([40, 25, 15, 9, 5, 3, 2, 1, 1, 0, 1, 0, 0, 1] + [0] * 12 + [1]))
    assert (answer.basis, answer.ready, answer.verdict.state, answer.state) == (None, False, "ready", "keep_testing")
    assert srgm.assess(LEVEL).state == "not_converging"


def test_the_best_time_is_given_only_on_costs_that_nothing_holds():
    answer = srgm.assess(FINISHED, costs=CHEAP_TESTING)
    assert answer.best_time == answer.verdict.plan.time > FINISHED.data.end
    held = srgm.assess(BLOCKED, costs=DEAR_TESTING)
    assert (held.best_time, held.verdict.state, held.verdict.held) == (None, "keep_testing", True)
    assert not srgm.assess(BLOCKED, costs=CHEAP_TESTING).verdict.held
    assert not srgm.decide(BLOCKED.data, CHEAP_TESTING, blockers=2).held


def test_severe_defects_at_their_limit_hold_nothing():
    answer = srgm.assess(BLOCKED, ExitCriteria(max_open_severe=2), costs=DEAR_TESTING)
    assert (answer.blockers, answer.ready, answer.verdict.state) == (0, True, "ready")


def test_limits_that_leave_no_date_open_nothing():
    answer = srgm.assess(FINISHED, costs=DEAR_TESTING, deadline=date(2026, 2, 10))
    assert answer.conflict
    assert (answer.basis, answer.ready, answer.best_time) == (None, False, None)
    assert not answer.gate(None, on_verdict=True).passed
    assert not srgm.assess(FINISHED, ExitCriteria(paid_off=True), deadline=date(2026, 2, 10)).ready


def test_a_deadline_does_not_make_testing_stop_paying():
    data = FINISHED.data
    assert srgm.decide(data, CHEAP_TESTING, deadline=data.end).state == "keep_testing"


def test_a_curve_that_never_falls_gives_no_date():
    assert srgm.decide(FINISHED.data, DEAR_TESTING, srgm.curve("power_law", a=1, b=1.5)).state == "not_converging"


@pytest.mark.parametrize(("costs", "ready"), [(DEAR_TESTING, True), (CHEAP_TESTING, False)])
def test_paid_off_as_a_criterion(costs, ready):
    assert srgm.assess(FINISHED, ExitCriteria(paid_off=True), costs=costs).ready == ready


def test_a_guess_is_asked_about_only_if_it_alone_is_in_the_way():
    reading = with_an_unknown_severity()
    assert srgm.assess(reading, ExitCriteria(max_open=5)).conditions
    assert not srgm.assess(reading, ExitCriteria(max_open=0)).conditions
    assert not srgm.assess(reading, costs=CHEAP_TESTING).verdict_conditions
    assert not srgm.assess(reading, ExitCriteria(max_open=5), costs=CHEAP_TESTING).verdict_conditions
    held = srgm.assess(reading, ExitCriteria(max_open=5), costs=DEAR_TESTING)
    assert held.verdict_conditions
    assert not held.gate(None, on_verdict=True).passed


def test_many_guesses_are_all_asked_about_when_the_trials_run_out():
    rows = pd.read_csv(io.StringIO(finished_log(blockers=120)), dtype=str)
    rows.loc[:119, "Priority"] = [f"Zorp{'abcdefghijkl'[n // 10]}{'mnopqrstuv'[n % 10]}" for n in range(120)]
    (guess,) = srgm.assess(srgm.read(rows), ExitCriteria(max_open_severe=0)).conditions
    assert len(guess.rows) == 120


def test_a_fall_in_doubt_is_not_falling():
    cut_short = srgm.read(pd.DataFrame({"Week": range(1, 8), "Defects": [90, 75, 62, 52, 43, 36, 2]}))
    assert screen(cut_short.data) is None
    assert trend_caution(cut_short.data)
    assert not srgm.assess(cut_short, ExitCriteria(falling=True)).ready


def test_a_limit_that_only_the_assumed_fall_meets_is_held_and_one_that_fails_is_not():
    def answer(limit):
        return srgm.assess(LEVEL, ExitCriteria(max_new=limit, after=120, confidence=0.5))

    at_todays_rate = int(answer(0).candidate.at_todays_rate.quantiles(LEVEL.data.end + 120, 0.5))
    assert [hold.name for hold in answer(at_todays_rate - 1).holds] == ["assumed_fall"]
    assert answer(at_todays_rate).ready
    assert not answer(0).holds
    gates = {
        n: answer(10**6).gate(AtMost(n, 120, 0.5), on_verdict=False) for n in (0, at_todays_rate - 1, at_todays_rate)
    }
    assert [gate.passed for gate in gates.values()] == [False, False, True]
    assert "assumed_fall" not in [finding.name for finding in gates[0].findings]


def test_an_mtbf_that_todays_rate_meets_is_not_held():
    assert srgm.assess(LEVEL, ExitCriteria(min_mtbf=0.01)).ready


def test_the_mission_decides_the_reliability():
    def chance(**mission):
        return srgm.assess(FINISHED, ExitCriteria(min_reliability=0.5, **mission)).checks[-1].value

    assert chance(mission=1e-3) > chance() > chance(mission=300)


def test_the_joint_chance_is_under_each_criterions_own():
    planned = date(2026, 5, 10)
    answer = srgm.assess(LEVEL, ExitCriteria(max_open=20, max_new=25, after=7), release_date=planned)
    assert answer.chance < min(check.chance for check in answer.checks)
    no_counts = srgm.read(pd.DataFrame({"Week": range(1, 9), "Defects": [9, 8, 6, 5, 4, 3, 2, 1]}))
    assert srgm.assess(no_counts, ExitCriteria(falling=True), release_date=12).chance is None


def test_a_criterion_without_a_forecast_does_not_move_the_date():
    answer = srgm.assess(LEVEL, ExitCriteria(falling=True, max_open=5))
    assert (answer.ready, answer.likely_time) == (False, None)
    assert [check.name for check in answer.checklist.without_forecast] == ["falling"]
    assert not srgm.assess(FINISHED, ExitCriteria(falling=True)).checklist.without_forecast


def test_the_likely_date_is_a_whole_day_and_none_once_shipped():
    criteria = ExitCriteria(max_new=1, after=30)
    assert srgm.assess(FINISHED, criteria).likely_time % 1 == 0
    shipped = srgm.assess(FINISHED, criteria, release_date=date(2026, 5, 1))
    assert (shipped.likely_time, shipped.provisional_time) == (None, None)


def test_the_comparison_is_only_for_a_release_in_testing_without_criteria():
    log, dates = product_log([(6, 1, 12), (11, 0, 9), (4, 3, 7)])
    reading = srgm.read(log, release="9.0")
    assert srgm.assess(reading, release_dates=dates).comparison
    assert not srgm.assess(reading, ExitCriteria(max_open=5), release_dates=dates).comparison
    assert not srgm.assess(reading, release_dates=dates, release_date=reading.last_date - timedelta(5)).comparison


def test_cases_that_are_not_run_give_no_pass_rate_and_no_date():
    cases = File("cases.csv", b"Case ID,Test case,Result\nC1,Saves,Untested\nC2,Loads,Untested")
    answer = srgm.assess(FINISHED, ExitCriteria(min_pass_rate=90, min_cases_run=100), cases=cases)
    assert [check.value for check in answer.checks if check.name in ("cases_run", "pass_rate")] == [0, None]
    assert answer.likely_time is None


def test_the_ratio_of_the_costs_serves_unless_one_is_given():
    costs = srgm.WarrantyCosts(per_time=900, fix_in_field=1000, warranty=90, field_ratio=3)
    ratios = [srgm.assess(FINISHED, costs=costs, field_ratio=given).candidate.typed_field_ratio for given in (None, 2)]
    assert ratios == [3, 2]


def test_a_ratio_of_one_in_the_costs_counts_as_given():
    def typed(costs):
        return srgm.assess(FINISHED, costs=costs).candidate.typed_field_ratio

    one = replace(DEAR_TESTING, field_ratio=1)
    assert [typed(one), typed(replace(one, warranty=30))] == [1, 1]
    assert [typed(DEAR_TESTING), typed(replace(DEAR_TESTING, warranty=30))] == [None, None]
    assert json.dumps(DEAR_TESTING.field_ratio) == "1"


def test_a_what_if_needs_criteria_and_another_pace():
    assert srgm.assess(FINISHED, fix_pace=2).what_if is None
    assert srgm.assess(FINISHED, ExitCriteria(max_open=5)).what_if is None


@pytest.mark.parametrize(
    "call",
    [
        lambda: ExitCriteria(after=0),
        lambda: ExitCriteria(mission=-1),
        lambda: srgm.assess(FINISHED, field_ratio=0),
    ],
)
def test_impossible_arguments_are_refused(call):
    with pytest.raises(srgm.InputError):
        call()


def test_a_guess_is_not_offered_as_the_way_out_of_a_hold():
    rows = pd.read_csv(io.StringIO(finished_log(blockers=1)), dtype=str).replace("Blocker", "Zorp")
    assert not srgm.assess(srgm.read(rows[:9]), ExitCriteria(max_open=5)).conditions


def test_only_the_guess_that_matters_is_asked_about():
    rows = pd.read_csv(io.StringIO(finished_log(blockers=1)), dtype=str).replace("Blocker", "Zorp")
    rows.loc[100:103, "Priority"] = ["Blip", "Blop", "Blup", "Blap"]  # on closed defects
    (guess,) = srgm.assess(srgm.read(rows), ExitCriteria(max_open=5)).conditions
    assert list(guess.rows) == [0]


def test_a_fall_that_only_a_migration_makes_is_not_ready_on_costs():
    migrated = log_of([200, *[1] * 60])
    answer = srgm.assess(migrated, costs=srgm.WarrantyCosts(per_time=9000, fix_in_field=1000, warranty=30))
    assert not answer.ready


def test_with_criteria_no_best_time_on_costs_leads():
    assert srgm.assess(FINISHED, ExitCriteria(max_open=5), costs=CHEAP_TESTING).best_time is None


def test_without_a_calendar_the_likely_time_is_a_whole_period_and_has_no_date():
    reading = srgm.read(pd.DataFrame({"Period": range(1, 9), "Defects": [90, 70, 52, 40, 30, 22, 17, 12]}))
    answer = srgm.assess(reading, ExitCriteria(max_new=10, after=2))
    assert (answer.likely_time % 1, answer.likely_date) == (0, None)


def test_earlier_releases_from_other_files_are_drawn_on():
    answer = srgm.assess(LEVEL, earlier={"old": read_text(finished_log().replace("2026", "2025"))})
    assert [release.name for release in answer.candidate.lineage.earlier] == ["old"]


def test_a_shipped_release_gets_no_date_even_where_one_would_be_likely():
    for reading, limit in ((FINISHED, 3), (LEVEL, 100)):
        shipped = srgm.assess(reading, ExitCriteria(max_new=limit, after=30), release_date=date(2026, 4, 29))
        assert (shipped.likely_time, shipped.provisional_time) == (None, None)


def test_the_criterion_furthest_off_is_blamed():
    checklist = srgm.assess(LEVEL, ExitCriteria(max_open=500, max_new=0, after=7)).checklist
    assert checklist.to_blame(LEVEL.data.end) == ["new_defects"]
    assert checklist.weakest_on(LEVEL.data.end) == "new_defects"
    assert srgm.assess(LEVEL, ExitCriteria(max_open=500)).checklist.to_blame(LEVEL.data.end) == []
