"""Where the defects are: their counts by the values of a log's columns, and the list of those still open."""

import re

import numpy as np
import pandas as pd

from srgm_core.caching import cached
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.logs.missing import LONGEST_NAME
from srgm_core.reading.options import Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import row_names

_MOST_VALUES = 30
_COLUMNS_TRIED = 300
_NOT_GROUPINGS = (Role.ID, Role.TITLE, Role.FOUND, Role.CLOSED, Role.EFFORT)
_CAUSE = re.compile(r"\bcause\b|原因|要因")
_ORIGIN = re.compile(r"\b(introduced|injected|origin)\b|混入|作り?込み|引入")


@cached
def groupings(reading: Reading) -> tuple[str, ...]:
    """The component column, and then the columns in which the counted defects have a few different values."""
    roles = reading.layout.columns
    component = roles.get(Role.COMPONENT)
    first = (component,) if component and reading.defects is not None and "component" in reading.defects else ()
    if reading.layout.form != "log":
        return first
    table = reading.table
    taken = {component, *(roles.get(role) for role in _NOT_GROUPINGS)}

    def has_few_values(column: str) -> bool:
        if len(set(table.sample(column))) > 4 * _MOST_VALUES or holds_dates(table, column):
            return False
        count = table.cells[column].iloc[reading.account.counted].nunique()
        return 2 <= count <= min(_MOST_VALUES, max(len(reading.account.counted) / 2, 2))

    others = [column for column in table.columns[:_COLUMNS_TRIED] if column not in taken and has_few_values(column)]
    # The team's own columns say most about where defects are, and the severity says more than the status and the like.
    own = [column for column in others if column not in roles.values()]
    severity = [column for column in others if column == roles.get(Role.SEVERITY)]
    return tuple(dict.fromkeys([*first, *own, *severity, *others]))


def usual_cross(reading: Reading) -> tuple[str, str] | None:
    """Cause by origin where the log has both, and otherwise the first grouping by severity, or by the next."""
    columns = groupings(reading)
    if len(columns) < 2:
        return None
    origin = next((column for column in columns if _ORIGIN.search(vocabulary.words(column))), None)
    cause = next((column for column in columns if column != origin and _CAUSE.search(vocabulary.words(column))), None)
    if cause and origin:
        return cause, origin
    severity = reading.layout.columns.get(Role.SEVERITY)
    return columns[0], severity if severity and severity in columns[1:] else columns[1]


def values_in(reading: Reading, column: str) -> pd.Series:
    """The column's value for each counted row. One that names several components counts under the first."""
    assert reading.defects is not None
    if column == reading.layout.columns.get(Role.COMPONENT):
        values = reading.defects["component"]
        names = set(map(vocabulary.key_for, reading.table.distinct(column)[1]))
        spellings: dict[str, str] = {}  # the commonest of each name
        firsts = {cell: _first_component(cell[:LONGEST_NAME], names) for cell in values.value_counts().index}
        values = values.map({cell: spellings.setdefault(vocabulary.key_for(one), one) for cell, one in firsts.items()})
    else:
        values = reading.table.cells[column].iloc[reading.account.counted]
    return values.str.slice(0, LONGEST_NAME).set_axis(reading.defects.index)


def _first_component(cell: str, names: set[str]) -> str:
    """A comma ends a name only if what stands on one side of it is a whole cell elsewhere."""
    cell = cell.partition(";")[0].strip()
    cuts = [(cell[: comma.start()].strip(), cell[comma.end() :]) for comma in re.finditer(",", cell)]
    firsts = (cut[0] for side in (0, 1) for cut in cuts if vocabulary.key_for(cut[side]) in names)
    return next(firsts, cell)


@cached
def counts_by(reading: Reading, column: str) -> pd.DataFrame:
    """A row for each value, most defects first: `found`, and where known `open`, `severe` and `open_severe`."""
    defects = reading.defects
    assert defects is not None
    counts = pd.DataFrame(
        {"found": defects["count"]} | {name: defects[name] for name in ("open", "severe") if name in defects}
    )
    if "open" in counts and "severe" in counts:
        counts["open_severe"] = counts["open"] & counts["severe"]
    sums = counts.groupby(values_in(reading, column)).sum().astype(int)
    return sums.sort_values("found", ascending=False, kind="stable")


@cached
def cross(reading: Reading, down: str, across: str) -> pd.DataFrame:
    """The defects with each pair of values, the commonest first. The rarest of very many are summed under None."""

    def places(column: str) -> tuple[np.ndarray, list[str | None]]:
        values = counts_by(reading, column).index
        place = values.get_indexer(pd.Index(values_in(reading, column))).clip(max=_MOST_VALUES)
        return place, [*values[:_MOST_VALUES], None][: len(values)]

    (rows, row_values), (columns, column_values) = places(down), places(across)
    counts = np.zeros((len(row_values), len(column_values)), int)
    np.add.at(counts, (rows, columns), 1)
    return pd.DataFrame(counts, pd.Index(row_values, dtype="object"), pd.Index(column_values, dtype="object"))


@cached
def open_list(reading: Reading, group: str | None) -> pd.DataFrame | None:
    """The open defects, severe ones and then the oldest first. None where the log does not say which are open.

    It has `id`, `found`, `age` in days, `severe`, and where known `title`, `group`, `severity` and `status`.
    """
    defects = reading.defects
    calendar = reading.data.calendar
    if defects is None or "open" not in defects or calendar is None or reading.layout.form != "log":
        return None
    is_open = defects["open"].to_numpy(bool)
    rows = reading.account.counted[is_open]
    roles = reading.layout.columns
    listed = pd.DataFrame({"id": row_names(reading.table, roles.get(Role.ID), rows)})
    named = {"title": Role.TITLE, "severity": Role.SEVERITY, "status": Role.STATUS}
    for name, column in ({name: roles.get(role) for name, role in named.items()} | {"group": group}).items():
        if column:
            listed[name] = reading.table.cells[column].iloc[rows].str.slice(0, LONGEST_NAME).to_numpy()
    found = calendar.dates_at(defects["time"].to_numpy()[is_open])
    listed["found"] = found.tolist()
    listed["age"] = (np.datetime64(calendar.date_at(reading.data.end)) - found).astype(int)
    listed["severe"] = defects["severe"].to_numpy()[is_open] if "severe" in defects else False
    return listed.sort_values(["severe", "age"], ascending=False, kind="stable", ignore_index=True)
