"""Files that were given together, or a workbook's sheets: which is the log, the test cases, and the release dates."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from srgm_core.messages import InputError
from srgm_core.reading import vocabulary
from srgm_core.reading.cases import tallies
from srgm_core.reading.cases.sources import lists_results
from srgm_core.reading.files import load_sheets
from srgm_core.reading.formats.workbooks import is_workbook
from srgm_core.reading.options import File, ReadOptions, Role
from srgm_core.reading.release_dates import lists_releases
from srgm_core.reading.table import Table


class _Kind(Enum):
    CASES = auto()
    RELEASE_DATES = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Sorted:
    log: tuple[File, ...]
    cases: tuple[File, ...] = ()
    release_dates: tuple[File, ...] = ()
    """A workbook may be in all three."""


def sort_files(files: Sequence[File], options: ReadOptions) -> Sorted:
    """Whatever is not known to be something else is taken for the log, whose reading then names any fault."""
    if len(files) == 1 and not is_workbook(files[0]):
        return Sorted(tuple(files))
    kinds = {file: _kinds_in(file, options, alone=len(files) == 1) for file in files}
    only_other = [file for file in files if kinds[file] == {_Kind.OTHER}]
    # A workbook of test cases has a cover sheet too, which must not join a log that came in a file of its own.
    log = only_other or [file for file in files if _Kind.OTHER in kinds[file]]
    if not log:
        return Sorted(tuple(files))
    return Sorted(
        tuple(log),
        tuple(file for file in files if _Kind.CASES in kinds[file]),
        tuple(file for file in files if _Kind.RELEASE_DATES in kinds[file]),
    )


def _kinds_in(file: File, options: ReadOptions, *, alone: bool) -> set[_Kind]:
    try:
        sheets = load_sheets(file, ReadOptions(encoding=options.encoding))
    except InputError:
        return {_Kind.OTHER}
    if alone and len(sheets) == 1:
        return {_Kind.OTHER}
    return set(map(_kind_of, sheets.values())) or {_Kind.OTHER}


def _kind_of(table: Table) -> _Kind:
    if lists_results(table):
        return _Kind.CASES
    counts_defects = any(
        vocabulary.meaning(column) == Role.COUNT and vocabulary.names_defects(column) for column in table.columns
    )
    if tallies.is_tally(table) and tallies.names_cases(table) and not counts_defects:
        return _Kind.CASES
    return _Kind.RELEASE_DATES if lists_releases(table) else _Kind.OTHER
