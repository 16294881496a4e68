"""The rows of a log that are no reports of their own: pull requests, repeats of an id, and continuations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from srgm_core.arrays import Ints
from srgm_core.messages import msg_n
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.options import Role
from srgm_core.reading.table import Mask, Table

_OWN_TO_A_REPORT = (Role.ID, Role.FOUND, Role.TITLE, Role.STATUS, Role.SEVERITY, Role.TYPE)
_SAME_IN_A_COPY = (Role.TITLE, Role.STATUS, Role.SEVERITY, Role.TYPE, Role.VERSION)
_NO_PULL_REQUEST = ("", "false", "0", "no", "null", "none", "nan", "na")


def continuations(table: Table, layout: Layout) -> Mask:
    """The rows that only add to the report above, such as its second test case. Only a log with ids shows that."""
    if Role.ID not in layout.columns:
        return np.zeros(len(table), bool)
    own = np.any([table.filled(layout.columns[role]) for role in _OWN_TO_A_REPORT if role in layout.columns], axis=0)
    below_a_report = np.maximum.accumulate(table.given(layout.columns[Role.ID]) & ~table.titles)
    bare = np.flatnonzero(below_a_report & ~own)
    continues = np.zeros(len(table), bool)
    continues[bare] = (table.cells.iloc[bare] != "").any(axis=1).to_numpy(bool)
    return continues


def pull_requests(table: Table, layout: Layout) -> Mask | None:
    signs = []
    if column := layout.columns.get(Role.PULL_REQUEST):
        signs.append(table.where(column, lambda cell: cell.casefold() not in _NO_PULL_REQUEST))
    if column := layout.columns.get(Role.TYPE):
        names = ("pull request", "pr", "merge request")
        signs.append(table.where(column, lambda cell: vocabulary.words(cell) in names))
    for column in table.columns:
        if vocabulary.words(column) in ("url", "html url", "web url"):
            signs.append(table.cells[column].str.contains(r"/(?:pulls?|merge_requests)/[0-9]+$").to_numpy(bool))
        elif vocabulary.words(column).startswith("pull request ") and "url" in column:
            signs.append(table.filled(column))
    is_pull_request: Mask = np.any(signs, axis=0) if signs else np.zeros(0, bool)
    return is_pull_request if is_pull_request.any() else None


@dataclass(frozen=True, eq=False)
class Repeats:
    """The rows that share an id. Each array is over the table."""

    later: Mask
    """Those whose id has an earlier row."""
    latest: Ints
    """For each row, its id's last row, which holds the outcome."""
    copies: Mask
    """Those that say the same as that last row, as where two pages of an export overlap."""
    differing: Mask
    """Those whose id has rows that are not all alike, so that they could be different defects."""

    @classmethod
    def none(cls, rows: int) -> "Repeats":
        nothing = np.zeros(rows, bool)
        return cls(nothing, np.arange(rows), nothing, nothing)


def repeated_ids(ledger: Ledger, layout: Layout, days: Days) -> Repeats:
    table = ledger.table
    column = layout.columns[Role.ID]
    key = ("ids", column)
    if key not in table.memo:
        table.memo[key] = pd.factorize(table.cells[column])[0]
    ids = np.asarray(table.memo[key])
    identified = ledger.kept & table.given(column)
    rows_per_id = np.bincount(ids[identified], minlength=len(table))
    rows = np.flatnonzero(identified & (rows_per_id[ids] > 1))
    if not len(rows):
        return Repeats.none(len(table))
    rows = rows[np.lexsort((days[rows], ids[rows]))]
    again = np.append(False, ids[rows][1:] == ids[rows][:-1])
    later = np.zeros(len(table), bool)
    later[rows[again]] = True
    latest = np.arange(len(table))
    ends_its_id = np.append(~again[1:], True)
    id_number = np.cumsum(~again) - 1
    latest[rows] = rows[ends_its_id][id_number]
    alike = days[rows] == days[latest[rows]]
    for role in _SAME_IN_A_COPY:
        if role in layout.columns:
            cells = table.cells[layout.columns[role]].array
            alike &= np.asarray(cells[rows] == cells[latest[rows]])
    copies = np.zeros(len(table), bool)
    copies[rows] = alike & (rows != latest[rows])
    differing = np.zeros(len(table), bool)
    differing[rows] = np.isin(ids[rows], ids[rows[~alike]])
    return Repeats(later, latest, copies, differing)


def note_shared_ids(ledger: Ledger, layout: Layout, repeats: Repeats, days: Days) -> None:
    """Note the ids whose rows differ in title or date of creation, since one defect has only one of each.

    Dates are compared only under a name for the date found: in a table of events, one defect has many dates.
    """
    table = ledger.table
    rows = np.flatnonzero(repeats.differing)
    last = repeats.latest[rows]
    clash = np.zeros(len(rows), bool)
    if vocabulary.meaning(layout.columns[Role.FOUND]) == Role.FOUND:
        clash |= days[rows] != days[last]
    if title := layout.columns.get(Role.TITLE):
        titles = table.cells[title].array
        clash |= np.asarray(titles[rows] != titles[last])
    if shared := len(np.unique(last[clash])):
        note = msg_n(
            "{n} id in “{column}” is shared by rows with different titles or dates, and counts once. If those are "
            "different defects, turn off the rule for repeated ids.",
            "{n} ids in “{column}” are shared by rows with different titles or dates, and count once each. If those "
            "are different defects, turn off the rule for repeated ids.",
            shared,
            column=layout.columns[Role.ID],
        )
        ledger.note(note, grave=clash.sum() > ledger.kept.sum() / 50)
