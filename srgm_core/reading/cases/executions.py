"""A sheet with a row for each test case or execution. A case that was run again counts once, by its last result."""

import re

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.case_entries import Entries
from srgm_core.messages import Message, msg, msg_n
from srgm_core.reading import vocabulary
from srgm_core.reading.cases.layout import CaseLayout, Round
from srgm_core.reading.cases.timing import counted_until, times_of
from srgm_core.reading.meanings.results import Result, result_of
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table

_TIME_OF_DAY = re.compile(r"(?i)(\d{1,2}):(\d\d)(?::(\d\d))?\s*([ap]m)?")
_MOST_QUOTED = 8
_HAS_VERDICT = (Result.PASSED, Result.FAILED)


def read_executions(table: Table, layout: CaseLayout, reading: Reading, options: ReadOptions) -> Entries:
    """Raises `InputError`."""
    rows = _case_rows(table, layout)
    cases = _case_numbers(table, layout, rows)
    steps = _first_row_alike(table.cells[[*layout.titles, *layout.details]].assign(case=cases))
    rounds = [_executions(table, columns, rows, cases, reading, options) for columns in layout.rounds]
    for place, executions in enumerate(rounds):
        executions["round"] = place
        executions["step"] = steps[rows]
        if layout.rounds_are_cases:
            executions[["case", "step"]] += place * len(table)
    executions = _in_order(pd.concat(rounds, ignore_index=True))
    executions, notes = _in_scope(executions)
    total = executions["case"].nunique()
    today = counted_until(reading)
    notes += _notes(executions, today)

    so_far = _as_whole_cases(executions, today)
    last = so_far.groupby("case")["result"].transform("last")
    counted = so_far[last.isin(_HAS_VERDICT) & so_far["result"].isin(_HAS_VERDICT)]
    is_passed = (counted["result"] == Result.PASSED).astype(float)
    changes = pd.DataFrame(
        {
            "time": counted["time"].fillna(0),
            "run": (~counted["case"].duplicated()).astype(float),
            "passed": is_passed - is_passed.groupby(counted["case"]).shift(fill_value=0),
        }
    )
    planned = _planned(table, layout, rows, cases, reading, options)
    by_time = pd.concat([changes, planned]).groupby("time").sum(min_count=1)
    return Entries(
        times=by_time.index.to_numpy(float),
        run=by_time["run"].to_numpy(float),
        planned=None if planned.empty else by_time["planned"].fillna(0).to_numpy(float),
        passed=by_time["passed"].fillna(0).to_numpy(float),
        total=float(total),
        notes=tuple(notes),
    )


def _case_rows(table: Table, layout: CaseLayout) -> Mask:
    """The rows of cases, without headings, totals, repeated headers, and the further rows of a case's steps."""
    results = [columns.result for columns in layout.rounds]
    has_result = np.any([table.given(column) for column in results], axis=0)
    naming = [column for column in (layout.case_id, layout.row_id) if column] or layout.titles or table.columns
    is_named = np.any([table.given(column) for column in naming], axis=0)
    cells_filled = (table.cells != "").sum(axis=1).to_numpy()
    is_heading = cells_filled < min(2, len(table.columns) - len(results))
    is_total = np.any([table.where(column, vocabulary.means_total) for column in table.columns[:2]], axis=0)
    is_total &= table.where(results[0], lambda cell: result_of(cell) is None)
    is_header = table.where(results[0], lambda cell: cell == results[0])
    return np.asarray(~table.titles & ~is_total & ~is_header & (has_result | (is_named & ~is_heading)))


def _case_numbers(table: Table, layout: CaseLayout, rows: Mask) -> Ints:
    """The same number for the rows of one case. In doubt rows stay apart, so that no failure is overwritten."""
    cells = table.cells
    if layout.case_id:
        naming = layout.case_id
        # Each sheet may number its own cases.
        titles_apart = layout.titles if len(table.parts) > 1 else []
        key = pd.concat([cells[[naming, *layout.configurations]], cells[titles_apart]], axis=1, ignore_index=True)
    elif layout.titles:
        naming = layout.row_id or layout.titles[-1]
        # A section's name often stands only in its first row.
        titles = cells[layout.titles].replace("", np.nan).ffill().fillna("")
        key = pd.concat(
            [cells[[naming, *layout.configurations]], cells[layout.details], titles], axis=1, ignore_index=True
        )
        key["sheet"] = np.repeat(np.arange(len(table.parts)), [part.rows for part in table.parts])
    elif layout.row_id:
        naming = layout.row_id
        key = cells[[naming, *layout.configurations]]
    else:
        return np.arange(len(table))
    return np.where(rows & table.given(naming), _first_row_alike(key), np.arange(len(table)))


def _first_row_alike(cells: pd.DataFrame) -> Ints:
    """For each row, the place of the first that has the same cells."""
    columns = [cells.iloc[:, place].to_numpy() for place in range(cells.shape[1])]
    return pd.Series(np.arange(len(cells))).groupby(columns).transform("first").to_numpy()


def _as_whole_cases(executions: pd.DataFrame, today: float) -> pd.DataFrame:
    """The results up to today, each as its whole case then stood: failed if any step is, and passed once all are."""
    steps = executions.groupby("case")["step"].transform("nunique")
    so_far = executions[~(executions["time"] > today) & executions["result"].notna()]

    def steps_that_stand_as(result: Result) -> pd.Series:
        has_it = (so_far["result"] == result).astype(int)
        change = has_it - has_it.groupby(so_far["step"]).shift(fill_value=0)
        return change.groupby(so_far["case"]).cumsum()

    results = np.full(len(so_far), Result.NOT_RUN, object)
    results[steps_that_stand_as(Result.PASSED) == steps[so_far.index]] = Result.PASSED
    results[steps_that_stand_as(Result.FAILED) > 0] = Result.FAILED
    return so_far.assign(result=results)


def _executions(
    table: Table, columns: Round, rows: Mask, cases: Ints, reading: Reading, options: ReadOptions
) -> pd.DataFrame:
    codes, values = table.distinct(columns.result)
    results = np.array([result_of(value) for value in values], object)[codes]
    is_unknown = table.given(columns.result) & pd.isna(results)
    is_dated = columns.date is not None and reading.data.calendar is not None
    has_verdict = pd.Series(results).isin(_HAS_VERDICT).to_numpy()
    executions = pd.DataFrame(
        {
            "case": cases,
            "result": pd.Series(results).mask(is_unknown, Result.NOT_RUN),
            "unknown": np.where(is_unknown, table.cells[columns.result], ""),
            "time": np.nan,
            "second": 0.0,
            "row": np.arange(len(table)),
        }
    )
    if is_dated and columns.date:
        times = times_of(table, columns.date, reading, options, rows & has_verdict)
        executions["time"] = times
        executions["second"] = _seconds_into_day(table, columns.date)
        steps = np.diff(times[rows & ~np.isnan(times)])
        if (steps < 0).sum() > (steps > 0).sum():  # the newest come first
            executions["row"] *= -1
    return executions[rows].copy()


def _seconds_into_day(table: Table, column: str) -> Floats:
    def seconds(cell: str) -> float:
        match = _TIME_OF_DAY.search(cell)
        if match is None:
            return 0
        hour = int(match[1])
        if match[4]:
            hour = hour % 12 + 12 * (match[4].lower() == "pm")
        return 3600 * hour + 60 * int(match[2]) + int(match[3] or 0)

    codes, values = table.distinct(column)
    return np.asarray(np.array([seconds(value) for value in values], float)[codes])


def _in_order(executions: pd.DataFrame) -> pd.DataFrame:
    """Each case's results from first to last.

    An undated "not run" is a place in a plan, and comes first. An undated pass or failure is taken to be the latest.
    """
    has_verdict = executions["result"].isin(_HAS_VERDICT)
    latest = executions.groupby("case")["time"].transform("max")
    time = executions["time"].fillna(latest.where(has_verdict))
    order = time.fillna(pd.Series(np.where(has_verdict, 0, -1), executions.index))
    return executions.assign(time=time, order=order).sort_values(["order", "round", "second", "row"])


def _in_scope(executions: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """Leave out the cases that are marked as not applicable and have no other result, and note how many."""
    is_marked = executions["result"] == Result.NOT_APPLICABLE
    is_other = executions["result"].notna() & ~is_marked
    case_is_marked = is_marked.groupby(executions["case"]).transform("any")
    case_has_other = is_other.groupby(executions["case"]).transform("any")
    left_out = case_is_marked & ~case_has_other
    notes = []
    if count := executions.loc[left_out, "case"].nunique():
        notes.append(
            msg_n(
                "{n} test case is not applicable, and is left out.",
                "{n} test cases are not applicable, and are left out.",
                count,
            )
        )
    return executions[~left_out].assign(result=executions["result"].mask(is_marked)), notes


def _notes(executions: pd.DataFrame, today: float) -> list[Message]:
    notes = []
    has_verdict = executions["result"].isin(_HAS_VERDICT)
    if unknown := [value[:40] for value in executions["unknown"].unique() if value]:
        notes.append(
            msg(
                "These test results are not known words, so their cases count as not run: {values}. "
                "Write them as Pass or Fail.",
                values=unknown[:_MOST_QUOTED],
            )
        )
    if later := int((has_verdict & (executions["time"] > today)).sum()):
        notes.append(
            msg_n(
                "{n} test result is dated after today, and does not count. To count it, move the end of observation.",
                "{n} test results are dated after today, and do not count. To count them, move the end of observation.",
                later,
            )
        )
    if undated := int((has_verdict & executions["time"].isna()).sum()):
        notes.append(
            msg_n(
                "{n} test result has no date. It counts as run, but shows no pace.",
                "{n} test results have no date. They count as run, but show no pace.",
                undated,
            )
        )
    return notes


def _planned(
    table: Table, layout: CaseLayout, rows: Mask, cases: Ints, reading: Reading, options: ReadOptions
) -> pd.DataFrame:
    """A row for each case that has a planned date."""
    times = np.full(len(table), np.nan)
    if layout.planned and reading.data.calendar:
        times = times_of(table, layout.planned, reading, options, np.zeros(len(table), bool))
    first = pd.Series(times[rows]).groupby(cases[rows]).min().dropna()
    return pd.DataFrame({"time": first.to_numpy(float), "planned": 1.0})
