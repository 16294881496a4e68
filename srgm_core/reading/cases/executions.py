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
from srgm_core.reading.cases.timing import counted_until, days_of, times_of
from srgm_core.reading.formats.reports import is_report
from srgm_core.reading.meanings.record import Interpretation, Meaning
from srgm_core.reading.meanings.results import VERDICTS, result_of, results
from srgm_core.reading.options import ReadOptions, Sense
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table

_LONGEST_DAY = pd.Timedelta(hours=36)  # runners stamp reports in UTC, where an evening in America is the next morning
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
        timing = _timing(table, columns, interpretation, rows, reading, options)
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


def _timing(
    table: Table, columns: Round, meanings: Interpretation, rows: Mask, reading: Reading, options: ReadOptions
) -> pd.DataFrame:
    """Each row's `time` on the log's clock, its `second` since 1970, and its place among the rows, oldest first."""
    timing = pd.DataFrame({"time": np.nan, "second": np.nan, "row": np.arange(len(table))})
    if columns.date and reading.data.calendar:
        times = times_of(table, columns.date, reading, options, rows & meanings.means(*VERDICTS))
        seconds = _seconds(table, columns.date, reading, options)
        steps = np.diff(times[~np.isnan(times)])
        if is_report(table) and reading.options.end:
            is_today = seconds < (pd.Timestamp(reading.options.end) + _LONGEST_DAY).timestamp()
            times = np.where(is_today & meanings.means(Sense.FAILED), times.clip(max=reading.data.end), times)
        if not is_report(table) and (steps < 0).sum() > (steps > 0).sum():  # the newest come first
            timing["row"] *= -1
        timing = timing.assign(time=times, second=seconds)
    return timing.assign(is_dated=timing["time"].notna(), is_automated=is_report(table))


def _seconds(table: Table, column: str, reading: Reading, options: ReadOptions) -> Floats:
    """Times with an offset are put on one clock, so that they compare as instants."""
    codes, values = table.distinct(column)
    stamps = [value if re.match(r"\d{4}-.+:\d\d.*(Z|[+-]\d\d:?\d\d)$", value) else None for value in values]
    instants = pd.to_datetime(pd.Index(stamps), utc=True, errors="coerce", format="ISO8601")
    exact = instants.tz_convert(options.timezone or "UTC").tz_localize(None).to_numpy("datetime64[ms]")[codes]
    clock = np.array([_seconds_into_day(value) for value in values], "timedelta64[s]")[codes]
    moments = np.where(np.isnat(exact), days_of(table, column, reading.data, options) + clock, exact)
    return np.asarray((moments - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def _seconds_into_day(cell: str) -> int:
    match = _TIME_OF_DAY.search(cell)
    if match is None:
        return 0
    hour = int(match[1]) % 12 + 12 * (match[4].lower() == "pm") if match[4] else int(match[1])
    return 3600 * hour + 60 * int(match[2]) + int(match[3] or 0)
