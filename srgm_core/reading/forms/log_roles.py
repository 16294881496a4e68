"""Which column of a log holds the status, the severity, the type, the version and the closing date.

A column is known by its name, or by its values whatever its name. Of two, the one that the team fills in is taken.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from srgm_core.messages import Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.meanings import kinds, severity, status
from srgm_core.reading.options import Role, Sense
from srgm_core.reading.table import split_list
from srgm_core.reading.versions import matching

_KNOWN_SHARE = 0.7  # of a column's cells must be known words, for its values alone to mark it
_MOST_DISTINCT = 30
# How well a preferred column must be filled, against the best filled.
_IN_USE = {Role.VERSION: 0.2, Role.TYPE: 0.8}
_IN_USE_OTHERWISE = 0.5
_RARELY_CHANGED = 0.02
_COLUMNS_TRIED = 300
_TYPES_TRIED = 500
_VERSIONS_TRIED = 5000


@dataclass(frozen=True)
class Candidates:
    """The column that is chosen for one role, and the others that could have had it."""

    chosen: str = ""
    rivals: list[str] = field(default_factory=list)
    by_values: bool = False
    """Whether the chosen one's values show its role."""
    note: Message | None = None


def _is_status(value: str) -> bool:
    return status.known_status(value) is not None


def _is_level(value: str) -> bool:
    return severity.known_level(value) is not None


def _is_type(value: str) -> bool:
    return kinds.DEFECTS.has(value) or kinds.OTHER_WORK.has(value) or kinds.rules_out(value)


def status_candidates(columns: Columns) -> Candidates:
    by_values = _marked_by_values(columns, _is_status)
    named = columns.named(Role.STATUS)
    # Beside a status, a column that only says "Done" or "Fixed" is a checklist or an outcome.
    by_values = [
        column
        for column in by_values
        if Sense.OPEN in map(status.known_status, columns.table.distinct(column)[1][:_MOST_DISTINCT]) or not named
    ]
    return _choose(columns, Role.STATUS, [*named, *by_values], _is_status)


def severity_candidates(columns: Columns) -> Candidates:
    """A severity comes before a priority, whether it is known by its name or by its values."""
    named = columns.named(Role.SEVERITY)
    by_values = _marked_by_values(columns, _is_level)
    with_top_level = [column for column in by_values if _has_own_top(columns, column)]
    ranked = [
        *(column for column in named if not vocabulary.names_priority(column)),
        *with_top_level,
        *(column for column in named if vocabulary.names_priority(column)),
        *(column for column in by_values if column not in with_top_level),
    ]
    candidates = _choose(columns, Role.SEVERITY, ranked, _is_level)
    labels = columns.first(Role.LABELS)
    if candidates.chosen and labels:
        rated = columns.table.where(labels, lambda cell: bool(severity.rating_in(cell)))
        if columns.table.given(candidates.chosen).sum() < rated.sum() / 2:  # the team rates by labels
            return Candidates(rivals=[candidates.chosen, *candidates.rivals])
    return candidates


def _has_own_top(columns: Columns, column: str) -> bool:
    """Critical and Minor mark a severity. High and Low alone may as well be a risk or a frequency."""
    return severity.Level.TOP in map(severity.known_level, columns.table.distinct(column)[1][:_MOST_DISTINCT])


def type_candidates(columns: Columns) -> Candidates:
    """Prefer a well-filled column with a word for a defect. Go by values only if none is named."""
    filled = {column: int(columns.table.given(column).sum()) for column in columns.named(Role.TYPE)}
    named = [column for column, rows in filled.items() if rows >= _IN_USE[Role.TYPE] * max(filled.values())]
    ranked = named or _marked_by_values(columns, _is_type)
    values = {column: columns.table.distinct(column)[1][:_TYPES_TRIED] for column in ranked}
    with_defects = [column for column in ranked if any(map(kinds.looks_like_defect, values[column]))]
    with_verdicts = [column for column in ranked if kinds.holds_verdicts(values[column])]
    column = next(iter(with_defects or named or with_verdicts), "")
    if column and column not in named:
        return Candidates(column, by_values=True, note=_known_by_values(column, Role.TYPE))
    return Candidates(column, by_values=bool(column) and _mostly(columns, column, _is_type))


def version_candidates(columns: Columns) -> Candidates:
    """If a release is asked for, prefer the columns that name it."""
    named = columns.named(Role.VERSION)
    if release := columns.options.release:
        named = [column for column in named if _names_release(columns, column, release)] or named
    return _choose(columns, Role.VERSION, named, None)


def _names_release(columns: Columns, column: str, release: str) -> bool:
    cells = columns.table.distinct(column)[1][:_VERSIONS_TRIED]
    return matching(release, [name for cell in cells for name in split_list(cell)]) is not None


def closing_candidates(columns: Columns, found_column: str) -> Candidates:
    """A column that is named as a closing date comes before one whose name only has such a word in it."""
    dated = [column for column in columns.dated(Role.CLOSED) if column != found_column]
    dated = [column for column in dated if column != "完成日期"] or dated  # Redmine's due date in Taiwan
    ranked = [column for column in dated if vocabulary.is_known(column)] or dated
    column = max(ranked, key=lambda column: int(columns.table.given(column).sum()), default="")
    if column and not vocabulary.is_known(column):
        note = msg(
            "“{column}” is taken as the date when each defect was closed. If it is not, choose another column.",
            column=column,
        )
        return Candidates(column, note=note)
    return Candidates(column)


def _choose(columns: Columns, role: Role, ranked: list[str], knows: Callable[[str], bool] | None) -> Candidates:
    ranked = list(dict.fromkeys(ranked))
    if not ranked:
        return Candidates()
    filled = {column: int(columns.table.given(column).sum()) for column in ranked}
    least_filled = _IN_USE.get(role, _IN_USE_OTHERWISE) * max(filled.values())
    in_use = [column for column in ranked if filled[column] >= least_filled]
    if knows:  # a column with one value throughout is a default that nobody changes
        in_use = [column for column in in_use if _varies(columns, column)] or in_use
    column = in_use[0]
    rivals = [other for other in ranked if other != column]
    note = None
    if vocabulary.meaning(column) != role:
        note = _known_by_values(column, role)
    elif column != ranked[0]:
        note = msg("“{column}” is used, because “{other}” is hardly filled in.", column=column, other=ranked[0])
    elif rivals and role is Role.SEVERITY:
        note = msg("“{column}” says which defects are severe, and not “{other}”.", column=column, other=rivals[0])
    return Candidates(column, rivals, bool(knows and _mostly(columns, column, knows)), note)


def _varies(columns: Columns, column: str) -> bool:
    codes, cells = columns.table.distinct(column)
    rows = columns.table.given(column) & ~columns.table.titles
    counts = Counter({cells[code]: int(count) for code, count in enumerate(np.bincount(codes[rows])) if count})
    del counts[column]
    rarer = [value for value, _count in counts.most_common()[1:]]
    often = sum(counts[value] for value in rarer) > _RARELY_CHANGED * counts.total()
    return often or any(severity.known_level(value) is not severity.Level.MILD for value in rarer[:_MOST_DISTINCT])


def _known_by_values(column: str, role: Role) -> Message:
    return msg("By its values, “{column}” is taken as: {role}.", column=column, role=role.meaning)


def _marked_by_values(columns: Columns, knows: Callable[[str], bool]) -> list[str]:
    unnamed = columns.named("unknown", "other_count")[:_COLUMNS_TRIED]
    unnamed = [column for column in unnamed if not vocabulary.names_something_else(column)]
    return [column for column in unnamed if _mostly(columns, column, knows)]


def _mostly(columns: Columns, column: str, knows: Callable[[str], bool]) -> bool:
    cells = columns.table.sample(column)
    distinct = set(cells)
    if not cells or len(distinct) > _MOST_DISTINCT:
        return False
    known = {cell for cell in distinct if knows(cell)}
    if sum(cell in known for cell in cells) >= _KNOWN_SHARE * len(cells):
        return True
    # Two known words mark a column even if its commonest value is the team's own.
    return len(known) > 1 and 2 * len(known) >= len(distinct)
