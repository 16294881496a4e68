"""A table with a row for each component: its size, and perhaps how many test cases were run on it."""

import re
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.counts.case_columns import columns_of
from srgm_core.reading.files import load, load_sheets
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.table import Mask, Table

MOST_COMPONENTS = 2000
SMALLEST = 1e-9
LARGEST = 1e12
_MOST_COLUMNS = 8
_UNIT = re.compile(r"(?i)\b(k?s?loc|ksteps?|ks|fp|function points?)\b|k?ステップ")
_SIZE = re.compile(r"\bsize\b|規模|规模|サイズ")
_BRACKETED = re.compile(r"[(（\[]\s*([^)）\]]+?)\s*[)）\]]")
# Excel pastes numbers as it shows them, with tabs between.
_THOUSANDS = re.compile(rb"\t *[1-9]\d{0,2}(,\d{3})+(?![\d,])")
_DECIMAL_COMMA = re.compile(rb"\t *\d+,\d\d?(?!\d)")
_HOW = msg("Give a row for each component: its name, its size, and if you like its test cases.")


@dataclass(frozen=True)
class Sizes:
    sizes: dict[str, float]
    cases: dict[str, float]
    unit: str
    """As the header names it, or else empty."""


def lists_sizes(table: Table) -> bool:
    """Whether it has a few columns, one of them named as a size, and no dates."""
    if len(table.columns) > _MOST_COLUMNS or not any(map(_names_size, table.columns[1:])):
        return False
    return not any(holds_dates(table, column) for column in table.columns)


def read_sizes(file: File) -> Sizes:
    """Raises `InputError`, which names the rows at fault."""
    if b"\0" not in file.content and not _DECIMAL_COMMA.search(file.content):
        file = replace(file, content=_THOUSANDS.sub(lambda cell: cell[0].replace(b",", b""), file.content))
    table = next(filter(lists_sizes, load_sheets(file, ReadOptions()).values()), None) or load([file], ReadOptions())
    name_column, size_column, cases_column = _columns(table)
    rows = (table.filled(name_column) | table.filled(size_column)) & ~table.titles
    rows &= ~table.where(name_column, vocabulary.means_total)
    if not 0 < rows.sum() <= MOST_COMPONENTS:
        raise InputError(msg("The table must have 1 to {limit} rows. {how}", limit=MOST_COMPONENTS, how=_HOW))
    names = table.cells[name_column]
    is_repeated = names.where(rows).map(vocabulary.key_for, na_action="ignore").duplicated().to_numpy()
    if (unusable := rows & (is_repeated | ~table.filled(name_column))).any():
        cells = table.quote(name_column, unusable)
        raise InputError(msg("These names are empty or come twice: {cells}. {how}", cells=cells, how=_HOW))
    sizes = dict(zip(names[rows], _amounts(table, size_column, rows, SMALLEST).tolist(), strict=True))
    cases = {}
    if cases_column:
        rows &= table.given(cases_column)
        cases = dict(zip(names[rows], _amounts(table, cases_column, rows, 0).tolist(), strict=True))
    return Sizes(sizes, cases, _unit_in(size_column) if table.named else "")


def _names_size(column: str) -> bool:
    return bool(_SIZE.search(vocabulary.words(column)) or _UNIT.search(column))


def _columns(table: Table) -> tuple[str, str, str | None]:
    """Those of the names, the sizes and the cases. Without names for them, they come in that order."""
    if len(table.columns) < 2:
        raise InputError(msg("The table has only one column. {how}", how=_HOW))
    size = next(filter(_names_size, table.columns[1:]), table.columns[1])
    before = table.columns[: table.columns.index(size)]
    with_words = [column for column in before if np.isnan(read_numbers(table, column, ReadOptions())).all()]
    name = next(iter(with_words), before[0])
    others = [column for column in table.columns if column not in (name, size)]
    if not table.named:
        return name, size, next(iter(others), None)
    counts = [column for column in others if not _names_size(column)]
    cases = columns_of(replace(table, cells=table.cells[counts]), alone=True)
    return name, size, cases.run or cases.planned or cases.total


def _amounts(table: Table, column: str, rows: Mask, least: float) -> Floats:
    amounts = read_numbers(table, column, ReadOptions())
    if (wrong := rows & ~((amounts >= least) & (amounts <= LARGEST))).any():
        cells = table.quote(column, wrong)
        raise InputError(msg("These cells are no sizes or counts: {cells}. Give numbers above 0.", cells=cells))
    return amounts[rows]


def _unit_in(header: str) -> str:
    if bracketed := _BRACKETED.search(header):
        return bracketed[1]
    return "" if _SIZE.search(vocabulary.words(header)) and not _UNIT.search(header) else header
