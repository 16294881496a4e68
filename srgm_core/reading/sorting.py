"""Files that were given together, or a workbook's sheets: which is the log, and which holds cases, dates or sizes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from srgm_core.messages import InputError
from srgm_core.reading.cases import tallies
from srgm_core.reading.cases.sources import lists_results, table_of_cases
from srgm_core.reading.counts.case_columns import columns_of
from srgm_core.reading.counts.running import is_running_total
from srgm_core.reading.files import load_sheets, sheet_score
from srgm_core.reading.formats.reports import is_report
from srgm_core.reading.formats.workbooks import is_workbook
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.release_dates import lists_releases
from srgm_core.reading.sizes import lists_sizes
from srgm_core.reading.table import Table


class _Kind(Enum):
    CASES = auto()
    RELEASE_DATES = auto()
    SIZES = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Sorted:
    log: tuple[File, ...]
    cases: tuple[File, ...] = ()
    release_dates: tuple[File, ...] = ()
    """A workbook may be in all of these."""
    case_sheets: tuple[str, ...] = ()
    sizes: tuple[File, ...] = ()


def sort_files(files: Sequence[File], options: ReadOptions) -> Sorted:
    """Whatever is not known to be something else is taken for the log, whose reading then names any fault."""
    if len(files) == 1 and not is_workbook(files[0]):
        return Sorted(tuple(files))
    tables = {file: _tables_in(file, options) for file in files}
    every_table = [table for file in files for table in tables[file]]
    kind_of = {table: _kind_of(table, every_table, options) for table in every_table}
    kinds = {file: {kind_of[table] for table in tables[file]} or {_Kind.OTHER} for file in files}
    # A page of a log may look like something else, but it has the other pages' columns.
    columns = {file: tables[file][0].columns for file in files if len(tables[file]) == 1}
    pages = [columns[file] for file in columns if kinds[file] == {_Kind.OTHER}]
    kinds |= {file: {_Kind.OTHER} for file in columns if columns[file] in pages}
    possible = [file for file in files if _Kind.OTHER in kinds[file]]
    # A workbook of test cases has a cover sheet too, which must not join a log that came in another file.
    log = [file for file in possible if kinds[file] == {_Kind.OTHER}]
    log = log or [file for file in possible if _Kind.CASES not in kinds[file]] or possible
    if not log:
        return Sorted(tuple(files))
    cases = tuple(file for file in files if _Kind.CASES in kinds[file])
    case_parts = [table.parts[0] for file in cases for table in tables[file] if kind_of[table] is _Kind.CASES]
    return Sorted(
        tuple(log),
        cases,
        tuple(file for file in files if _Kind.RELEASE_DATES in kinds[file]),
        tuple(part.sheet for part in case_parts if part.sheet),
        tuple(file for file in files if _Kind.SIZES in kinds[file]),
    )


def are_test_results(files: Sequence[File]) -> bool:
    """Whether these files hold test results, and nothing that could be a log."""
    options = ReadOptions()
    tables = [_tables_in(file, options) for file in files]
    return all(own and all(is_report(table) or lists_results(table, options) for table in own) for own in tables)


def tally_sheet_in(file: File, options: ReadOptions) -> str | None:
    """The sheet from which these options would read a tally of cases, if there is one."""
    with suppress(InputError):
        table = table_of_cases(file.name, load_sheets(file, options), options)
        return table.parts[0].sheet if tallies.is_tally(table) and not lists_results(table, options) else None
    return None


def _tables_in(file: File, options: ReadOptions) -> list[Table]:
    try:
        return list(load_sheets(file, ReadOptions(encoding=options.encoding)).values())
    except InputError:
        return []


def _kind_of(table: Table, every_table: list[Table], options: ReadOptions) -> _Kind:
    if is_report(table):
        return _Kind.CASES
    if lists_sizes(table):
        return _Kind.SIZES
    if lists_results(table, options) or (tallies.is_tally(table) and _tallies_cases(table, every_table)):
        return _Kind.CASES
    return _Kind.RELEASE_DATES if lists_releases(table) else _Kind.OTHER


def _tallies_cases(table: Table, every_table: list[Table]) -> bool:
    """A tally that could be read as the counts of defects is one of cases only beside another table of defects."""
    if columns_of(table, alone=False).progress and sheet_score(table) <= 1:
        return True
    logs = [other for other in every_table if not tallies.is_tally(other) and sheet_score(other) > 1]
    if (said := tallies.names_cases(table)) is not None or not logs:
        return bool(said and logs)
    # Where no name tells, cases come in whole numbers, and outnumber the log's rows.
    run = columns_of(table, alone=True).run
    amounts = Columns(table, ReadOptions()).present(run) if run else np.zeros(0)
    total = amounts.max(initial=0) if is_running_total(run or "", amounts) else amounts.sum()
    return total > max(map(len, logs)) and not (amounts % 1).any()
