"""Checks of a log's arithmetic: signs that its rows are not what they seem."""

import numpy as np

from srgm_core.messages import msg, msg_n
from srgm_core.reading.account import Ledger
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.meanings import kinds, severity, status
from srgm_core.reading.options import Role
from srgm_core.reading.table import Mask, Table

_KNOWS = {
    Role.STATUS: lambda cell: status.known_status(cell) is not None,
    Role.SEVERITY: lambda cell: severity.known_level(cell) is not None,
    Role.TYPE: kinds.DEFECTS.has,
}
_SHIFTS = (-1, -2, 1)  # a cell or two dropped, or one split at a comma
_MOST_SHIFTED = 0.25  # of the rows; a column with more such words is meant to have them
_MOST_DISTINCT = 500
# A day looks like an import's if it has all of these: so many defects, such a share, and so many times any other day's.
_LEAST_ON_ONE_DAY = 15
_SHARE_ON_ONE_DAY = 0.25
_TIMES_OTHER_DAYS = 6


def shifted_rows(ledger: Ledger, layout: Layout, reports: Mask) -> Mask:
    """The rows whose status, severity or type stands in a neighbouring column instead of its own."""
    table = ledger.table
    shifted = np.zeros(len(table), bool)
    example = None
    last_filled = table.filled(table.columns[-1])
    for role, knows in _KNOWS.items():
        column = layout.columns.get(role)
        if column is None or len(table.distinct(column)[1]) > _MOST_DISTINCT:
            continue
        missing = reports & ~table.where(column, knows)
        if not 0 < missing.sum() < reports.sum():
            continue
        place = table.columns.index(column)
        for shift in _SHIFTS:
            if not 0 <= place + shift < len(table.columns):
                continue
            neighbour = table.columns[place + shift]
            astray = _astray(table, neighbour, missing, reports, role)
            # A dropped cell leaves the last column empty, and a split one fills it.
            astray &= ~last_filled if shift < 0 else last_filled
            if astray.any():
                shifted |= astray
                example = example or (neighbour, astray)
    if example:
        note = msg_n(
            "The cells of {n} row seem to have shifted: “{column}” holds {cells}. Correct it in the file.",
            "The cells of {n} rows seem to have shifted: “{column}” holds {cells}. Correct them in the file.",
            int(shifted.sum()),
            column=example[0],
            cells=table.quote(*example, 3),
        )
        ledger.note(note, grave=True)
    return shifted


def _astray(table: Table, neighbour: str, missing: Mask, reports: Mask, role: Role) -> Mask:
    """The rows that lack the role's word, and have one in a column that has none in the other rows."""
    if not missing.any():
        return missing
    knows = _KNOWS[role]
    words = [cell for cell in table.cells[neighbour][missing].unique()[:_MOST_DISTINCT].tolist() if knows(cell)]
    others = table.cells[neighbour].iloc[np.flatnonzero(reports & ~missing)[:_MOST_DISTINCT]]
    if not words or any(map(knows, others.unique().tolist())):
        return np.zeros(len(table), bool)
    astray: Mask = missing & table.cells[neighbour].isin(words).to_numpy(bool)
    return astray if astray.sum() <= _MOST_SHIFTED * reports.sum() else np.zeros(len(table), bool)


def dated_to_one_day(ledger: Ledger, days: Days) -> Mask:
    """The counted rows of a day on which a migration or an import seems to have made them."""
    none = np.zeros(len(days), bool)
    distinct, counts = np.unique(days[ledger.kept], return_counts=True)
    if len(counts) < 2:
        return none
    most, runner_up = np.sort(counts)[[-1, -2]]
    if most < max(_LEAST_ON_ONE_DAY, _SHARE_ON_ONE_DAY * counts.sum(), _TIMES_OTHER_DAYS * runner_up):
        return none
    day = distinct[counts.argmax()]
    return np.asarray(ledger.kept & (days == day))


def note_one_day(ledger: Ledger, days: Days, rows: Mask) -> None:
    note = msg(
        "{count} of {total} defects are dated {day}. If a migration or an import gave them that date, the"
        " fall after it means nothing. In that case, set the start of testing to the day after.",
        count=int(rows.sum()),
        total=int(ledger.kept.sum()),
        day=days[rows][0].item(),
    )
    ledger.note(note, grave=True)
