"""Sheets that keep a plan beside what happened: 10 days are filled in, and 4 are still to come."""

from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.cases.sources import in_own_files
from srgm_core.reading.cases.tallies import in_same_sheet
from srgm_core.reading.files import load
from srgm_core.reading.options import File, ReadOptions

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


@pytest.mark.parametrize(
    "text",
    [
        sheet("Date,Cases run,Defects", DAYS, RUN, FOUND, rest=0),
        sheet("Date,Cases run,Defects", DAYS, RUN, FOUND + [0] * 4),
        sheet("日付,消化数,バグ累計", DAYS, totals(RUN + [0] * 4), totals(FOUND + [0] * 4)),
    ],
    ids=["zeros", "no cases entered", "carried forward"],
)
def test_days_not_yet_tested_do_not_pass_for_quiet_ones(text):
    got = read_text(text)
    assert list(got.data.counts) == FOUND
    assert "row 12" in str(got.cautions[0])
    assert read_text(text, end=got.data.calendar.date_at(14)).data.end == 14


@pytest.mark.parametrize(("year", "cautions"), [(2020, 0), (2900, 1)])
def test_quiet_days_in_the_future_get_a_caution_and_the_same_count(year, cautions):
    got = read_text(sheet("Date,Defects", [date(year, 3, day) for day in range(1, 15)], FOUND, rest=0))
    assert (list(got.data.counts), len(got.cautions)) == (FOUND + [0] * 4, cautions)


def test_quiet_days_count_if_cases_were_run_and_are_doubted_beside_only_a_plan():
    tested = read_text(sheet("Date,Cases run,Defects", DAYS, [20] * 14, FOUND, rest=0))
    doubted = read_text(sheet("Date,Target defects,Defects", DAYS, TARGET, FOUND, rest=0))
    assert (tested.data.end, len(tested.cautions), doubted.data.end, len(doubted.cautions)) == (14, 0, 14, 1)


def test_a_running_total_that_ends_in_zeros_is_not_read_as_counts():
    text = sheet("Week,Defects", range(1, 31), totals(FOUND), rest=0)
    with pytest.raises(srgm.AmbiguityError):
        read_text(text)
    assert list(read_text(text, cumulative=True).data.counts) == FOUND


@pytest.mark.parametrize("label", ["週計", "第1週 小計", "6月計", "Week 1 total", "Weekly total"])
def test_subtotals_are_left_out(label):
    text = sheet("Day,Defects", ["Day 1", "Day 2", label, "Day 3"], [5, 3, 8, 4])
    assert list(read_text(text).data.counts) == [5, 3, 4]


@pytest.mark.parametrize(
    ("rows", "counts"),
    [
        ("Week,予実,バグ数\n1,予定,9\n1,実績,5\n2,予定,4\n2,実績,3\n3,予定,1\n3,実績,", [5, 3]),
        ("Week,Module,Bugs\n1,ui,4\n1,db,3\n1,All,7\n2,ui,1\n2,db,2\n2,All,3", [7, 3]),
        ("Week,Module,Bugs\n1,ui,4\n1,All,1\n2,ui,1\n2,All,0", [5, 1]),
    ],
)
def test_rows_that_are_not_findings_are_not_added(rows, counts):
    assert list(read_text(rows).data.counts) == counts


@pytest.mark.parametrize("order", [1, -1])
def test_each_module_has_its_own_running_total_of_cases(order):
    columns = range(1, 15), totals([25] * 14), totals(RUN), FOUND
    header, *rows = sheet("Week,目標消化数累計,消化数累計,バグ数,Module", *columns).splitlines()
    text = "\n".join([header, *(f"{row},{module}" for module in "AB" for row in rows[::order])])
    entries = in_same_sheet(read_text(text), ReadOptions())
    times, run, planned = entries.times, entries.run, entries.planned
    assert list(np.bincount(times.astype(int), planned)) == [0] + [50] * 14
    assert np.nansum(run) == 2 * sum(RUN)


@pytest.mark.parametrize("rest", [0, sum(RUN)])
def test_a_running_total_of_cases_is_known_whatever_fills_the_days_to_come(rest):
    days = [DAYS[0] + timedelta(day) for day in range(40)]
    text = sheet("Date,Expected,Actual", days, [25] * 40, totals(RUN), rest=rest)
    table = load([File("cases.csv", text.encode())], ReadOptions())
    entries = in_own_files([(table, ReadOptions())], read_text(sheet("Created", DAYS[:10])))
    run, planned = entries.run, entries.planned
    assert (list(run[:10]), planned.sum()) == (RUN, 1000)


def test_one_running_total_may_run_through_modules_that_take_turns():
    got = read_text(sheet("日付,機能,消化数累計,バグ累計", DAYS[:10], "AAABBBCCAA", totals(RUN), totals(FOUND)))
    assert (list(got.data.counts), list(in_same_sheet(got, ReadOptions()).run)) == (FOUND, RUN)


def test_a_module_that_is_behind_with_its_entries_is_a_caution():
    assert "empty cell" in str(read_text("Week,Module,Bugs\n1,ui,4\n1,db,3\n2,ui,2\n2,db,").cautions[0])


def test_a_plan_in_the_lower_row_of_a_header_keeps_its_group():
    got = read_text(sheet("Date,Test cases,,Defects,\n,Plan,Actual,Target,Actual", DAYS, [25] * 14, RUN, TARGET, FOUND))
    entries = in_same_sheet(got, ReadOptions())
    run, planned = entries.run, entries.planned
    assert (list(got.data.counts), np.nansum(run), planned.sum()) == (FOUND, sum(RUN), 350)
