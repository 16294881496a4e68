import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm

FOUND = np.array([5, 4, 6, 3, 4, 2, 3, 1, 2, 1])
CLOSED = np.array([0, 2, 3, 4, 3, 3, 2, 3, 2, 2])
OPEN = (FOUND - CLOSED).cumsum()
DAYS = pd.date_range("2026-03-02", periods=10)


def sheet(**columns):
    return pd.DataFrame({"Date": DAYS, "Defects found": FOUND} | columns)


@pytest.mark.parametrize(
    "columns",
    [{"Closed": CLOSED}, {"Fixed": CLOSED.cumsum()}, {"修正累計": CLOSED.cumsum()}, {"Open": OPEN}, {"残バグ": OPEN}],
    ids=range(5),
)
def test_the_open_defects_follow_from_either_column(columns):
    assert srgm.read(sheet(**columns)).open_over_time.tolist() == OPEN.tolist()


@pytest.mark.parametrize("name", ["Open critical", "Closed (planned)", "Fix rate", "Tests closed", "Remaining"])
def test_a_column_about_something_else_is_not_taken(name):
    assert srgm.read(sheet(**{name: CLOSED})).open_over_time is None


def test_they_have_a_forecast_and_a_criterion():
    reading = srgm.read(sheet(Closed=CLOSED))
    states = [srgm.assess(reading, srgm.ExitCriteria(max_open=limit)).ready for limit in (6, 7)]
    assert states == [False, True]
    backlog = srgm.assess(reading).candidate.backlog
    assert backlog.quantiles(10, [0.05, 0.95]).tolist() == [7, 7]
    assert backlog.fixes_per_week == pytest.approx(7 * CLOSED.sum() / 10)


def test_a_later_start_keeps_the_defects_that_were_open_before():
    assert srgm.read(sheet(Closed=CLOSED), start="2026-03-08").open_over_time.tolist() == OPEN[6:].tolist()


def test_an_empty_cell_closes_nothing():
    assert srgm.read(sheet(Open=np.append(OPEN[:-2], [np.nan] * 2))).open_over_time[-1] == OPEN[-3] + 3


def test_numbers_that_cannot_be_right_are_named_and_not_used():
    reading = srgm.read(sheet(Closed=3 * CLOSED))
    assert reading.open_over_time is None
    assert "“Closed” is not used" in str(reading.cautions[0])


def test_of_two_columns_that_disagree_the_higher_counts():
    reading = srgm.read(sheet(Closed=CLOSED, Open=OPEN + 2))
    assert reading.open_over_time[-1] == 9
    assert "disagree" in str(reading.cautions[0])


@pytest.mark.parametrize(
    ("columns", "still_open"),
    [
        ({"Total closed": [0, 0, 0, 1, 1, 1, 2, 2, 2, 2]}, 29),
        ({"Fixed": FOUND, "Closed": CLOSED}, 7),
        ({"修正依頼数": FOUND, "修正数": CLOSED}, 7),
        ({"未対応": OPEN - 1, "対応中": 1}, 7),
        ({"Closed": CLOSED, "Reopened": [0] * 8 + [1, 2]}, 10),
    ],
    ids=range(5),
)
def test_a_defect_is_open_until_its_last_stage(columns, still_open):
    assert srgm.read(sheet(**columns)).open_over_time[-1] == still_open


def test_found_beside_closed_needs_no_question():
    assert srgm.read(pd.DataFrame({"Date": DAYS, "Found": FOUND, "Closed": CLOSED})).open_over_time[-1] == 7
