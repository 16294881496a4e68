"""Sheets that keep a plan beside what happened: 10 days are filled in, and 4 are still to come."""

from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import pytest
from histories import read_text

import srgm_core as srgm

DAYS = [date(2025, 6, 2) + timedelta(day) for day in range(14)]
FOUND = [5, 8, 6, 9, 7, 8, 6, 7, 9, 8]
RUN = [20, 25, 18, 22, 24, 19, 21, 23, 20, 22]
TARGET = [12, 11, 10, 9, 8, 6, 5, 4, 3, 2, 2, 1, 1, 1]


def sheet(header, *columns, rest=""):
    """Shorter columns are filled up with `rest`."""
    rows = [[column[row] if row < len(column) else rest for column in columns] for row in range(len(columns[0]))]
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def totals(amounts):
    return list(accumulate(amounts))


@pytest.mark.parametrize(
    "names",
    [
        "Expected defects,Actual",
        "Defects (target),Found (actual)",
        "Defects (plan),Defects (actual)",
        "目標バグ数,実績",
        "予測バグ数,検出実績",
        "バグ見込件数,バグ",
        "検出数(予定),検出数(実績)",
        "Plan,Actual\n,Defects,Found",
        "バグ,\n,目標,実績",
    ],
)
def test_a_target_is_not_taken_for_the_defects_found(names):
    assert np.array_equal(read_text(sheet(f"Date,{names}", DAYS, TARGET, FOUND)).data.counts, FOUND)


@pytest.mark.parametrize("name", ["Target defects", "Planned defects", "消化数"])
def test_a_sheet_without_defects_found_gives_no_history(name):
    with pytest.raises(srgm.InputError):
        read_text(sheet(f"Date,{name}", DAYS, TARGET))


@pytest.mark.parametrize("names", ["実施累計,不具合", "Cumulative cases run,Defects"])
def test_cases_run_are_not_taken_for_defects(names):
    assert np.array_equal(read_text(sheet(f"Date,{names}", DAYS, totals(RUN), FOUND)).data.counts, FOUND)


def test_a_guess_among_counts_is_a_caution():
    assert read_text(sheet("Date,予定累計,実績累計", DAYS, totals(TARGET), totals(RUN))).cautions
    assert read_text(sheet("Date,Critical defects,Cumulative defects", DAYS, [1, 0] * 5, totals(FOUND))).cautions
