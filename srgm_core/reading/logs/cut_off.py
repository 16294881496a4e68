"""Signs that an export holds only a part of what the tracker has."""

from enum import IntEnum

import numpy as np

from srgm_core.messages import msg
from srgm_core.reading.account import Ledger
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.options import Role
from srgm_core.reading.table import Mask

_EXPORT_CAPS = {500: "Redmine", 1000: "Jira", 10_000: "Bugzilla / Jira Cloud", 20_000: "Azure DevOps"}
_PAGE_SIZES = (20, 30, 100)  # of GitLab, GitHub and Backlog, whose JSON states no total
_LONG_WEEKEND = 4  # days


class _Join(IntEnum):
    """How the other files go on from a full one. The higher, the likelier that rows are missing between them."""

    SHARED_IDS = 0
    ADJOINING_DATES = 1
    GAP = 2


def note_cut_off(ledger: Ledger, layout: Layout, days: Days) -> None:
    table = ledger.table
    rows = int(ledger.kept.sum())
    promised = max(part.promised or 0 for part in table.parts)
    if promised > rows:
        note = msg(
            "The export says that there are {promised} issues, but only {rows} are here. Fetch the other pages "
            "and load all the files together.",
            promised=promised,
            rows=rows,
        )
        ledger.note(note, grave=True)
    elif all(part.continues for part in table.parts):
        note = msg("The export says that more pages follow. Fetch them and load all the files together.")
        ledger.note(note, grave=True)
    elif not (promised or table.fetched):
        _note_round_sizes(ledger, layout, days)


def _note_round_sizes(ledger: Ledger, layout: Layout, days: Days) -> None:
    parts = ledger.table.parts
    file_of = np.repeat(np.arange(len(parts)), [part.rows for part in parts])
    sizes = np.bincount(file_of[ledger.kept], minlength=len(parts)).tolist()
    all_alike = len(set(sizes)) == 1
    if all_alike and sizes[0] in _PAGE_SIZES and parts[-1].promised is not None:
        note = msg(
            "{name} has exactly {rows} issues, as one page of a longer list would. If there are more, fetch them "
            "and load all the files together.",
            name=parts[-1].name,
            rows=sizes[0],
        )
        ledger.note(note, grave=True)
        return
    full = [index for index, size in enumerate(sizes) if size in _EXPORT_CAPS and size == max(sizes)]
    joins = {index: _join(ledger, layout, days, file_of == index) for index in full[-100:]}
    worst = max(reversed(joins), key=joins.__getitem__, default=None)
    if worst is not None and (all_alike or joins[worst] > _Join.SHARED_IDS):
        note = msg(
            "{name} has exactly {rows} rows, which is where {tracker} cuts off an export. If there are more, "
            "export in parts and load all the files together.",
            name=parts[worst].name,
            rows=sizes[worst],
            tracker=_EXPORT_CAPS[sizes[worst]],
        )
        ledger.note(note, grave=all_alike or joins[worst] == _Join.GAP)


def _join(ledger: Ledger, layout: Layout, days: Days, own: Mask) -> _Join:
    dated = ledger.kept & ~np.isnat(days)
    others = dated & ~own
    own = dated & own
    if not (others.any() and own.any()):
        return _Join.GAP
    if column := layout.columns.get(Role.ID):
        ids = ledger.table.cells[column]
        if ids[own].isin(ids[others & ledger.table.given(column)]).any():
            return _Join.SHARED_IDS
    own_days = np.unique(days[own]).astype(int)
    other_days = np.unique(days[others]).astype(int)
    longest_ordinary_gap = max(np.diff(own_days).max(initial=0), _LONG_WEEKEND)
    # Each of these holds one day, or none.
    day_before = other_days[other_days <= own_days[0]][-1:]
    day_after = other_days[other_days >= own_days[-1]][:1]
    gaps = [*(own_days[0] - day_before), *(day_after - own_days[-1])]
    return _Join.GAP if max(gaps, default=0) > longest_ordinary_gap else _Join.ADJOINING_DATES
