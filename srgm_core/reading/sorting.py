"""Files that were given together, or a workbook's sheets: which is the log, and which holds cases, dates or sizes."""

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


@dataclass(frozen=True)
class _Sheet:
    name: str
    """Empty where the file is no workbook."""
    columns: tuple[str, ...]
    kind: _Kind


def sort_files(files: Sequence[File], options: ReadOptions) -> Sorted:
    """Whatever is not known to be something else is taken for the log, whose reading then names any fault."""
    if len(files) == 1 and not is_workbook(files[0]):
        return Sorted(tuple(files))
    sheets = {file: _sheets_in(file, options, alone=len(files) == 1) for file in files}
    kinds = {file: {sheet.kind for sheet in sheets[file]} for file in files}
    # A page of a log may look like something else, but it has the other pages' columns.
    pages = {sheets[file][0].columns for file in files if len(sheets[file]) == 1 and kinds[file] == {_Kind.OTHER}}
    kinds |= {file: {_Kind.OTHER} for file in files if len(sheets[file]) == 1 and sheets[file][0].columns in pages}
    possible = [file for file in files if _Kind.OTHER in kinds[file]]
    # A workbook of test cases has a cover sheet too, which must not join a log that came in another file.
    log = [file for file in possible if kinds[file] == {_Kind.OTHER}]
    log = log or [file for file in possible if _Kind.CASES not in kinds[file]] or possible
    if not log:
        return Sorted(tuple(files))
    cases = tuple(file for file in files if _Kind.CASES in kinds[file])
    return Sorted(
        tuple(log),
        cases,
        tuple(file for file in files if _Kind.RELEASE_DATES in kinds[file]),
        tuple(sheet.name for file in cases for sheet in sheets[file] if sheet.name and sheet.kind is _Kind.CASES),
        tuple(file for file in files if _Kind.SIZES in kinds[file]),
    )


def _sheets_in(file: File, options: ReadOptions, *, alone: bool) -> list[_Sheet]:
    try:
        tables = load_sheets(file, ReadOptions(encoding=options.encoding))
    except InputError:
        return [_Sheet("", (), _Kind.OTHER)]
    is_the_log = alone and len(tables) == 1
    return [
        _Sheet(name, tuple(table.columns), _Kind.OTHER if is_the_log else _kind_of(table, options))
        for name, table in tables.items()
    ]


def _kind_of(table: Table, options: ReadOptions) -> _Kind:
    if lists_sizes(table):
        return _Kind.SIZES
    if lists_results(table, options):
        return _Kind.CASES
    counts_defects = any(
        (vocabulary.meaning(column) == Role.COUNT and vocabulary.names_defects(column))
        or vocabulary.words(column) == "found"
        for column in table.columns
    )
    if tallies.is_tally(table) and tallies.names_cases(table) and not counts_defects:
        return _Kind.CASES
    return _Kind.RELEASE_DATES if lists_releases(table) else _Kind.OTHER
