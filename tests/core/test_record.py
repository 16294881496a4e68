"""Limits from the team's earlier releases, on logs whose counts are known by construction."""

from datetime import date, timedelta

import pandas as pd
import pytest
from histories import TODAY, product_log, release_rows
from scipy import stats

import srgm_core as srgm

LIKE_EARLIER = srgm.ExitCriteria(like_earlier=True)
# Open, of those severe, and new in 30 days. The first is the worst, but it is not among the last five.
LEFT = [(30, 9, 40), (6, 1, 12), (11, 0, 9), (4, 3, 7), (7, 2, 25), (5, 1, 8)]
SEVERE = ("9.0-0", "9.0-1", "9.0-2")


def assess(log, dates, criteria=LIKE_EARLIER, **more):
    return srgm.assess(srgm.read(log, release="9.0", end=TODAY), criteria, release_dates=dates, **more)


def limits(answer):
    return {check.name: check.limit for check in answer.checks}


def test_each_limit_is_the_worst_of_the_last_five_but_at_most_twice_their_median_plus_two():
    answer = assess(*product_log(LEFT), known_issues=SEVERE)
    assert limits(answer) == {"open_defects": 11, "open_severe": 3, "new_defects": 20}
    assert answer.ready


@pytest.mark.parametrize(("own", "ready"), [((11, 3), True), ((12, 3), False), ((11, 4), False)])
def test_one_more_than_the_worst_is_not_ready(own, ready):
    assert assess(*product_log(LEFT, own), known_issues=SEVERE).ready is ready


def test_a_limit_beside_it_replaces_that_one():
    answer = assess(*product_log(LEFT), srgm.ExitCriteria(like_earlier=True, max_open_severe=0))
    assert limits(answer) == {"open_defects": 11, "open_severe": 0, "new_defects": 20}
    assert not answer.ready


def test_a_release_that_is_left_out_sets_no_limit():
    assert limits(assess(*product_log(LEFT), without="3.0"))["open_defects"] == 2 * 6 + 2
    assert limits(assess(*product_log(LEFT), without=["1.0", "3.0"]))["open_defects"] == 7


def test_with_under_three_comparable_releases_it_says_what_is_missing():
    log, dates = product_log(LEFT[:3])
    del dates["1.0"]
    dates |= {"small": date(2026, 1, 9), "recent": TODAY - timedelta(29)}
    small = release_rows("small", dates["small"], 1, 0, 0, found=9)
    recent = release_rows("recent", dates["recent"], 1, 0, 0)
    answer = assess(pd.concat([log, small, recent], ignore_index=True), dates)
    assert not answer.ready
    assert answer.levers is None
    assert str(answer.holds[0].explanation) == (
        "Limits from earlier releases take 3 comparable ones, and you have 2. 1 had under 10 defects by its release "
        "day. 1 has not been observed for 30 days since it shipped. 1 has no release date. Give their release dates, "
        "or set the limits yourself."
    )
    dates["recent"] -= timedelta(1)
    assert assess(pd.concat([log, small, recent], ignore_index=True), dates).checklist.record.is_enough


def test_a_guess_about_an_earlier_release_raises_no_limit():
    log, dates = product_log(LEFT)
    rows = log.index[log["Affects Version/s"] == "6.0"][-30:]
    log.loc[rows, ["Status", "Resolved"]] = "Legacy 7", None
    assert limits(assess(log, dates))["open_defects"] == 11
    told = srgm.read(log, release="9.0", end=TODAY, meanings={"open": ["Legacy 7"]})
    assert limits(srgm.assess(told, LIKE_EARLIER, release_dates=dates))["open_defects"] > 11


def test_without_closing_dates_no_severe_defect_may_be_open():
    log, dates = product_log(LEFT)
    assert limits(assess(log.drop(columns="Resolved"), dates)) == {"open_severe": 0, "new_defects": 20}


def test_releases_from_their_own_files_count_too():
    log, dates = product_log(LEFT)
    *earlier, own = ((name, srgm.read(rows, end=TODAY)) for name, rows in log.groupby("Affects Version/s"))
    answer = srgm.assess(own[1], LIKE_EARLIER, earlier=dict(earlier), release_dates=dates)
    assert limits(answer) == {"open_defects": 11, "open_severe": 3, "new_defects": 20}


def test_one_bulk_closing_does_not_set_the_limits():
    left = [(2, 1, 5), (1, 0, 5), (38, 14, 5), (2, 1, 5), (2, 1, 5)]
    assert limits(assess(*product_log(left))) == {"open_defects": 6, "open_severe": 4, "new_defects": 5}


def test_a_severe_defect_holds_the_release_until_it_is_accepted_by_name():
    answers = [assess(*product_log(LEFT), known_issues=SEVERE[:count]) for count in range(3)]
    assert [answer.checklist.met for answer in answers] == [True] * 3
    assert [answer.ready for answer in answers] == [False, False, True]


@pytest.mark.parametrize(("days_ahead", "status"), [(0, "ready"), (7, "ready"), (8, "on_track")])
def test_the_record_gives_ready_only_from_a_week_before_the_date(days_ahead, status):
    log, dates = product_log([(11, 3, 40)] * 3, own=(0, 0))
    answer = assess(log, dates, release_date=TODAY + timedelta(days_ahead))
    assert (answer.status, answer.ready) == (status, status == "ready")


@pytest.mark.parametrize(("days_ahead", "status"), [(7, "at_risk"), (8, "on_track")])
def test_a_hold_puts_the_release_at_risk_only_in_the_last_week(days_ahead, status):
    log, dates = product_log([(11, 3, 40)] * 3, own=(1, 1))
    answer = assess(log, dates, release_date=TODAY + timedelta(days_ahead))
    assert answer.chance >= 0.8
    assert answer.status == status
    assert "1 severe defect is open" in str(answer.holds_on_the_day[0].reason)


@pytest.mark.parametrize(("age", "ready"), [(25, False), (35, True)])
def test_without_a_date_a_release_under_half_as_old_as_the_others_is_held(age, ready):
    log, dates = product_log(LEFT, own=(0, 0))  # the others were 60 days old
    log = log[(log["Affects Version/s"] != "9.0") | (log["Created"] >= TODAY - timedelta(age))]
    answer = assess(log, dates, srgm.ExitCriteria(like_earlier=True, max_new=1000))
    assert (answer.checklist.met, answer.ready) == (True, ready)


@pytest.mark.parametrize("still_open", [5, 6, 7, 8])
def test_a_share_of_open_defects_clearly_above_theirs_is_held(still_open):
    dates = {f"{k}.0": TODAY - timedelta(100 * (4 - k)) for k in (1, 2, 3)}
    parts = [release_rows(name, day, 14, 0, 40, found=200) for name, day in dates.items()]
    own = release_rows("9.0", TODAY, still_open, 0, 0)
    own.loc[own["Resolved"] > TODAY, ["Status", "Resolved"]] = "Open", None
    answer = assess(pd.concat([*parts, own], ignore_index=True), dates)
    assert answer.checklist.met
    assert answer.ready == (stats.binomtest(still_open, 40, 14 / 200, "greater").pvalue >= 0.05)


def test_a_release_that_shipped_later_sets_no_limit():
    log, dates = product_log(LEFT)
    answer = srgm.assess(srgm.read(log, release="4.0", end=TODAY), LIKE_EARLIER, release_dates=dates)
    assert [one.release.name for one in answer.checklist.record.shipments] == ["1.0", "2.0", "3.0"]


def test_on_parallel_branches_the_versions_say_which_came_before():
    days_ago = {"3.5.0": 400, "3.3.9": 20, "3.3.10": 10, "3.4.0": 100, "3.4.1": 200}
    log = pd.concat([release_rows(name, TODAY - timedelta(ago), 0, 0, 0) for name, ago in days_ago.items()])
    answer = srgm.assess(srgm.read(log.reset_index(drop=True), release="3.4.0", end=TODAY), LIKE_EARLIER)
    assert [one.name for one in answer.checklist.record.undated] == ["3.3.9", "3.3.10"]


@pytest.mark.parametrize(("days_ago", "questioned"), [(61, True), (60, False)])
def test_a_release_date_before_the_first_defect_is_questioned(days_ago, questioned):
    answer = assess(*product_log(LEFT), release_date=TODAY - timedelta(days_ago))
    assert any("before the first defect" in str(caution) for caution in answer.cautions) == questioned
