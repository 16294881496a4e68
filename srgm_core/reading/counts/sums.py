"""Rows of a table of counts that are the sum of others, whatever they are called."""

import re
from collections import Counter

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.messages import msg
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.numbers import holds_numbers, read_numbers
from srgm_core.reading.options import ReadOptions

_LEAST_SUMMED = 3  # rows
_MOST_ROWS = 20_000
_COLUMNS_TRIED = 20


def leave_out_sums(ledger: Ledger, column: str, period: str | None, counts: Floats, options: ReadOptions) -> None:
    """Leave out the totals and subtotals.

    A count may equal the sum of those above it by chance. So the row's label must also be unlike a period's, or a
    second column must add up too.
    """
    table = ledger.table
    rows = np.flatnonzero(ledger.kept & ~np.isnan(counts))
    if not _LEAST_SUMMED < len(rows) <= _MOST_ROWS:
        return
    odd = _oddly_labelled(table.cells[period or table.columns[0]].iloc[rows].tolist())
    others = [name for name in table.columns[:_COLUMNS_TRIED] if name not in (column, period)]
    amounts = [read_numbers(table, name, options) for name in others if holds_numbers(table, name)]
    sums = np.zeros(len(table), bool)
    since = 0  # the place after the last subtotal
    for place, row in enumerate(rows.tolist()):
        if not (odd[place] or place == len(rows) - 1):
            continue
        since_subtotal = rows[since:place]
        all_above = rows[:place][~sums[rows[:place]]]
        for above in (since_subtotal, all_above):
            if _is_sum(counts, row, above) and (odd[place] or any(_is_sum(other, row, above) for other in amounts)):
                sums[row] = True
                since = place + 1
    if odd[0] and _is_sum(counts, rows[0], rows[1:][~sums[rows[1:]]]):  # a total at the top
        sums[rows[0]] = True
    if sums.any():
        cells = table.quote(period or table.columns[0], sums, 3)
        ledger.notes.append(msg("Left out as the sum of other rows: {cells}.", cells=cells))
        ledger.leave_out(sums, Reason.TOTAL)


def _is_sum(values: Floats, row: int, others: np.ndarray) -> bool:
    parts = np.nan_to_num(values[others])
    return len(parts) >= _LEAST_SUMMED and (parts > 0).sum() > 1 and bool(np.isclose(parts.sum(), values[row]))


def _oddly_labelled(labels: list[str]) -> list[bool]:
    """For each label, whether its wording differs from that of most, apart from the numbers in it."""
    shapes = [re.sub(r"\d+", "0", label) for label in labels]
    commonest, count = Counter(shapes).most_common(1)[0]
    if 2 * count <= len(shapes):  # names, as of months: only one without any number can stand out
        numbered = sum("0" in shape for shape in shapes)
        return [2 * numbered > len(shapes) and "0" not in shape for shape in shapes]
    return [shape != commonest for shape in shapes]
