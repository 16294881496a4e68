"""Limits from the team's earlier releases, on logs whose counts are known by construction."""

from datetime import date, timedelta

import pandas as pd
import pytest
from histories import TODAY, product_log, release_rows

import srgm_core as srgm

LIKE_EARLIER = srgm.ExitCriteria(like_earlier=True)
# Open, of those severe, and new in 30 days. The first is the worst, but it is not among the last five.
LEFT = [(30, 9, 40), (6, 1, 12), (11, 0, 9), (4, 3, 7), (7, 2, 25), (5, 1, 8)]


def assess(log, dates, criteria=LIKE_EARLIER, **more):
    return srgm.assess(srgm.read(log, release="9.0", end=TODAY), criteria, release_dates=dates, **more)


def limits(answer):
    return {check.name: check.limit for check in answer.checks}


def test_each_limit_is_the_worst_of_the_last_five_on_its_own_release_day():
    answer = assess(*product_log(LEFT))
    assert limits(answer) == {"open_defects": 11, "open_severe": 3, "new_defects": 25}
    assert [source.release.name for source in answer.checklist.sources.values()] == ["3.0", "4.0", "5.0"]
    assert answer.ready


@pytest.mark.parametrize(("own", "ready"), [((11, 3), True), ((12, 3), False), ((11, 4), False)])
def test_one_more_than_the_worst_is_not_ready(own, ready):
    assert assess(*product_log(LEFT, own)).ready is ready


def test_a_limit_beside_it_replaces_that_one():
    answer = assess(*product_log(LEFT), srgm.ExitCriteria(like_earlier=True, max_open_severe=0))
    assert limits(answer) == {"open_defects": 11, "open_severe": 0, "new_defects": 25}
    assert not answer.ready


def test_a_release_that_is_left_out_sets_no_limit():
    assert limits(assess(*product_log(LEFT), without="5.0"))["new_defects"] == 40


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
    assert limits(assess(log.drop(columns="Resolved"), dates)) == {"open_severe": 0, "new_defects": 25}


def test_releases_from_their_own_files_count_too():
    log, dates = product_log(LEFT)
    *earlier, own = ((name, srgm.read(rows, end=TODAY)) for name, rows in log.groupby("Affects Version/s"))
    answer = srgm.assess(own[1], LIKE_EARLIER, earlier=dict(earlier), release_dates=dates)
    assert limits(answer) == {"open_defects": 11, "open_severe": 3, "new_defects": 25}
