"""What a newer export has lost or changed withholds "ready" until it is confirmed."""

from datetime import date, timedelta

import pytest
from histories import read_text

import srgm_core as srgm

HEADER = "Key,Summary,Status,Priority,Created"
CLOSED = [f"A-{n},Fault {n},Closed,Minor,{date(2026, 3, 1) + timedelta(n)}" for n in range(30)]
ISSUE = "A-99,Checkout is slow,Open,Critical,2026-03-10"


def night(rows, before=None, **options):
    carried = before.candidate.carried_over if before else {}
    reading = read_text("\n".join([HEADER, *rows]), **carried, **options)
    return srgm.assess(reading, srgm.ExitCriteria(max_open=5), known_issues=["A-99"])


def test_new_rows_do_not_make_up_for_lost_ones_and_the_doubt_lasts():
    rows = [*CLOSED[3:], *(f"B-{n},New,Closed,Minor,2026-04-0{n}" for n in range(1, 6))]
    first = night(CLOSED)
    second = night(rows, first)
    assert night(CLOSED, first).ready
    assert [guess.options for guess in second.conditions] == [{"confirmed": ("lost_rows:2026-03-30/3",)}]
    assert not night(rows, second).ready
    assert night(rows, second, **second.conditions[0].options).ready
    assert not night(rows[1:], second, **second.conditions[0].options).ready


def test_more_rows_on_the_last_day_are_no_loss_and_hide_none():
    later_that_day = [f"B-{n},New,Closed,Minor,2026-03-30" for n in range(3)]
    assert night([*CLOSED, *later_that_day], night(CLOSED)).ready
    second = night([*CLOSED[3:], *later_that_day], night(CLOSED))
    assert [guess.options for guess in second.conditions] == [{"confirmed": ("lost_rows:2026-03-30/3",)}]


@pytest.mark.parametrize(
    ("old", "new"), [("Critical", "Blocker"), ("Checkout is slow", "Data are lost"), ("03-10", "03-11")]
)
def test_a_known_issue_that_changed_is_asked_about_until_confirmed(old, new):
    rows = [*CLOSED, ISSUE.replace(old, new)]
    second = night(rows, night([*CLOSED, ISSUE]))
    assert [guess.names for guess in second.conditions] == [("A-99",)]
    assert not night(rows, second).ready
    assert night(rows, second, **second.conditions[0].options).ready


def test_a_known_issue_that_is_milder_or_reworded_stays_accepted():
    first = night([*CLOSED, ISSUE.replace("Critical", "Blocker")])
    assert night([*CLOSED, ISSUE.replace("is slow", "is very slow")], first).ready


def test_an_open_severe_defect_after_today_is_named():
    text = "\n".join([HEADER, *CLOSED, "A-98,Crash,Open,Blocker,2026-04-02", "A-97,Crash,Closed,Blocker,2026-04-02"])
    assert str(read_text(text, end="2026-04-01").cautions[-1]).endswith("not counted: A-98.")
    assert not read_text(text, end="2026-04-01", confirmed="after_today").cautions
