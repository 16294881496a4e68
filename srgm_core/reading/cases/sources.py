"""Which sheets of a file hold the test cases, and how to read them."""

from collections.abc import Mapping
from dataclasses import replace

from srgm_core.case_entries import Entries
from srgm_core.messages import InputError, msg
from srgm_core.reading.cases import tallies
from srgm_core.reading.cases.executions import read_executions
from srgm_core.reading.cases.layout import case_layout
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.not_defects import is_about_defects
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table, combine

_MOST_COLUMNS = 0.6  # the share that two sheets of one specification have in common


def lists_results(table: Table) -> bool:
    """Whether its rows are test cases or executions, and not defects that were tested again."""
    layout = case_layout(table)
    if layout is None:
        return False
    results = [columns.result for columns in layout.rounds]
    return not is_about_defects(Columns(table, ReadOptions()), results)


def table_of_cases(name: str, sheets: Mapping[str, Table]) -> Table:
    """Sheets of results count together, as when each feature has its own. Raises `InputError`."""
    tables = list(sheets.values())
    if len(tables) == 1:
        return tables[0]
    with_results = {sheet: table for sheet, table in sheets.items() if lists_results(table)}
    with_tallies = {sheet: table for sheet, table in sheets.items() if tallies.is_tally(table)}
    first = next(iter(with_results.values()), None)
    alike = [table for table in tables if _is_alike(table, first)] if first is not None else []
    if alike and all(table in alike for table in with_results.values()):
        return combine(alike)
    possible = with_results or with_tallies
    if len(possible) > 1:
        question = msg(
            "Several sheets of {name} could hold the test cases: {sheets}. Which is it?",
            name=name,
            sheets=list(possible)[:30],
        )
        choices = [Choice(msg("Sheet “{sheet}”", sheet=sheet), {"sheet": sheet}) for sheet in list(possible)[:30]]
        raise AmbiguityError(question, choices)
    return next(iter(possible.values()), tables[0])


def _is_alike(table: Table, with_results: Table) -> bool:
    """Whether it has the same columns of results, and most of the others. It may have no result yet."""
    layout = case_layout(with_results)
    assert layout
    shared = set(table.columns) & set(with_results.columns)
    needed = {columns.result for columns in layout.rounds} | {layout.case_id or layout.row_id} - {None}
    return needed <= shared and len(shared) > _MOST_COLUMNS * max(len(table.columns), len(with_results.columns))


def in_own_file(table: Table, reading: Reading, options: ReadOptions) -> Entries:
    """Raises `InputError`."""
    options = _dated_like(reading, options)
    name = table.parts[0].name
    if layout := case_layout(table):
        return read_executions(table, layout, reading, options)
    if not tallies.is_tally(table):
        raise InputError(
            msg(
                "{name} shows no test cases. It needs a column of results such as Pass and Fail; or a column of dates "
                "beside Cases run, Cases left, or OK and NG.",
                name=name,
            )
        )
    return tallies.in_own_sheet(name, table, reading, options)


def _dated_like(reading: Reading, options: ReadOptions) -> ReadOptions:
    """The dates in a file of cases are read as the log's are, unless the options say otherwise."""
    calendar = reading.data.calendar
    like_log = {
        "day_first": reading.options.day_first,
        "year_first": reading.options.year_first,
        "timezone": reading.options.timezone,
        "year": calendar.start.year if calendar else None,
    }
    unset = {name: value for name, value in like_log.items() if getattr(options, name) is None}
    return replace(options, **unset)  # type: ignore[arg-type]
