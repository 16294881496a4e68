"""A table with a row for each test case or execution, as a list of executions with an account of its rows."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Account, Ledger, Reason
from srgm_core.reading.cases.layout import CaseLayout, Round
from srgm_core.reading.cases.sameness import identities, key_of
from srgm_core.reading.cases.timing import counted_until, times_of
from srgm_core.reading.meanings.record import Interpretation, Meaning
from srgm_core.reading.meanings.results import VERDICTS, result_of, results
from srgm_core.reading.options import ReadOptions, Sense
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table

_TIME_OF_DAY = re.compile(r"(?i)(\d{1,2}):(\d\d)(?::(\d\d))?\s*([ap]m)?")


@dataclass(frozen=True, eq=False)
class ResultSheet:
    table: Table
    account: Account
    meanings: tuple[Meaning, ...]
    executions: pd.DataFrame
    """A row for each result cell: the columns of `identities`, its `result` and `meaning`, and when it was run."""


def read_sheet(
    table: Table, layout: CaseLayout, reading: Reading, options: ReadOptions, *, is_one_of_several: bool
) -> ResultSheet:
    """The words mean what the log's options say, and `options` are the file's own. Raises `InputError`."""
    ledger = Ledger(table)
    interpretations = [results(table, columns.result, reading.options) for columns in layout.rounds]
    _leave_out_non_cases(ledger, layout, interpretations)
    rows = ledger.kept
    cases = identities(table, layout, is_one_of_several=is_one_of_several)
    cases["planned"] = np.nan
    if layout.planned and reading.data.calendar:
        cases["planned"] = times_of(table, layout.planned, reading, options, np.zeros(len(table), bool))
    rounds = []
    for place, (columns, interpretation) in enumerate(zip(layout.rounds, interpretations, strict=True)):
        timing = _timing(table, columns, rows & interpretation.means(*VERDICTS), reading, options)
        executions = pd.concat([cases, _results(interpretation), timing], axis=1).assign(round=place)
        if layout.rounds_are_cases:
            for name in ("case", "step"):
                executions[name] = key_of(executions[name], np.full(len(table), columns.result))
            executions["name"] += f" ({columns.result})"
        rounds.append(executions)
    says_nothing_else = [one["result"].isna() | (one["result"] == Sense.NOT_APPLICABLE) for one in rounds]
    is_marked = np.any([one["result"] == Sense.NOT_APPLICABLE for one in rounds], axis=0)
    ledger.leave_out(is_marked & np.all(says_nothing_else, axis=0), Reason.NOT_APPLICABLE)
    ledger.leave_out(np.all([one["time"] > counted_until(reading) for one in rounds], axis=0), Reason.LATE)
    meanings = tuple(meaning for one in interpretations for meaning in one.among(rows) if meaning.value)
    return ResultSheet(table, ledger.close(), meanings, pd.concat([one[rows] for one in rounds], ignore_index=True))


def _leave_out_non_cases(ledger: Ledger, layout: CaseLayout, interpretations: list[Interpretation]) -> None:
    """Titles, totals, repeated headers, examples, headings, and the further rows of a case's steps."""
    table = ledger.table
    first = layout.rounds[0].result
    ledger.leave_out(table.titles, Reason.TITLE)
    ledger.leave_out(table.where(first, lambda cell: cell == first), Reason.HEADER)
    is_total = np.any([table.where(column, vocabulary.means_total) for column in table.columns[:2]], axis=0)
    ledger.leave_out(is_total & table.where(first, lambda cell: result_of(cell) is None), Reason.TOTAL)
    cells_filled = (table.cells != "").sum(axis=1).to_numpy()
    ledger.leave_out(cells_filled == 0, Reason.EMPTY)
    ids = [column for column in (layout.case_id, layout.row_id) if column]
    for column in ids or table.columns[:1]:
        ledger.leave_out_examples(column, Reason.EXAMPLE)
    has_result = np.any([one.where(lambda meaning: bool(meaning.value)) for one in interpretations], axis=0)
    is_heading = cells_filled < min(2, len(table.columns) - len(layout.rounds))
    ledger.leave_out(~has_result & is_heading, Reason.FOOTER)
    is_named = np.any([table.given(column) for column in ids or layout.titles or table.columns], axis=0)
    ledger.leave_out(~has_result & ~is_named, Reason.CONTINUED)


def _results(interpretation: Interpretation) -> pd.DataFrame:
    """An empty cell has no result."""
    meanings = np.array(interpretation.meanings, object)
    senses = np.array([meaning.sense.value if meaning.value else None for meaning in meanings], object)
    return pd.DataFrame({"result": senses[interpretation.codes], "meaning": meanings[interpretation.codes]})


def _timing(table: Table, columns: Round, with_verdict: Mask, reading: Reading, options: ReadOptions) -> pd.DataFrame:
    """Each row's `time` on the log's clock, its `second` of that day, and its place among the rows, oldest first."""
    timing = pd.DataFrame({"time": np.nan, "second": 0.0, "row": np.arange(len(table))})
    if columns.date and reading.data.calendar:
        times = times_of(table, columns.date, reading, options, with_verdict)
        timing["time"] = times
        timing["second"] = _seconds_into_day(table, columns.date)
        steps = np.diff(times[~np.isnan(times)])
        if (steps < 0).sum() > (steps > 0).sum():  # the newest come first
            timing["row"] *= -1
    return timing.assign(is_dated=timing["time"].notna())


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
