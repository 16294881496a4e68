"""A table with one row a module and its parameters."""

import numpy as np
import pandas as pd

from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.numbers import read_numbers, refuse_non_numbers
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Table

_HEADERS = {
    "name": ("name", "module", "component", "モジュール", "モジュール名", "コンポーネント"),
    "a": ("a", "remaining", "defects remaining a", "残存フォールト数", "残存フォールト数 a"),
    "r": ("r", "rate", "detection rate", "detection rate r", "発見率", "発見率 r"),
    "weight": ("weight", "w", "重み"),
    "gamma": ("gamma", "γ", "field rate gamma"),
    "minimum": ("minimum", "min", "minimum effort", "最小工数"),
    "maximum": ("maximum", "max", "maximum effort", "最大工数"),
}
_MEANT = {vocabulary.words(header): name for name, headers in _HEADERS.items() for header in headers}


def is_module_table(table: Table) -> bool:
    """Whether it has two of name, a and r. A log, or a table whose first column has no header, needs a and r."""
    column_of = {name: column for column, name in _columns(table).items()}
    dated = Role.FOUND in map(vocabulary.meaning, table.columns)
    first_is_a = column_of.get("a") == table.columns[0] == "A"
    if (dated or first_is_a) and not {"a", "r"} <= column_of.keys():
        return False
    return len(column_of.keys() & {"name", "a", "r"}) > 1


def read_modules(table: Table) -> tuple[pd.DataFrame, tuple[Message, ...]]:
    """The recognised columns under the names that `allocate` takes, and a note of the others.

    It is left to `allocate` to check the values.
    """
    columns = _columns(table)
    if not columns:
        raise InputError(msg("No column is named name, a or r. Put those names in the table's first row."))
    rows = np.any([table.filled(column) for column in columns], axis=0)
    modules: dict[str, object] = {}
    for column, name in columns.items():
        if name == "name":
            modules[name] = table.cells[column].where(table.filled(column))[rows].array
            continue
        values = read_numbers(table, column, ReadOptions())
        refuse_non_numbers(table, column, table.filled(column) & np.isnan(values))
        modules[name] = values[rows]
    unused = [column for column in table.columns if column not in columns]
    note = msg(
        "These columns are not used: {columns}. The names that count are {names}.",
        columns=unused[:20],
        names=list(_HEADERS),
    )
    notes = (note,) if unused else ()
    return pd.DataFrame(modules), notes


def _columns(table: Table) -> dict[str, str]:
    first = {
        _MEANT[words]: column for column in reversed(table.columns) if (words := vocabulary.words(column)) in _MEANT
    }
    return {first[name]: name for name in _HEADERS if name in first}
