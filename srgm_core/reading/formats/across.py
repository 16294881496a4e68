"""Progress sheets whose periods run across, with a row for each thing counted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.date_text import parse_date, parse_month, parse_yearless
from srgm_core.reading.options import Role

_FEWEST_PERIODS = 4
_MOST_LABELS = 4  # columns before the first period
_PERIODS_TRIED = 12
_ROWS_TRIED = 20
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_SERIAL = re.compile(r"[345]\d{4}")
_PERIOD = re.compile(r"([^\W\d]*)[ .#-]*(\d+) ?([^\W\d]*)")


@dataclass(frozen=True)
class Axis:
    row: int
    column: int
    """Where the first period stands."""
    labels: list[str]
    """The labels of that row and of the rows below it."""


def find_axis(rows: Sequence[Sequence[str]]) -> Axis | None:
    """The row of periods, if rows of numbers follow it and none of them is a record with dates of its own."""
    for index, row in enumerate(rows[:_ROWS_TRIED]):
        for first in range(1, min(_MOST_LABELS, len(row) - _FEWEST_PERIODS) + 1):
            periods = [cell for cell in row[first : first + _PERIODS_TRIED] if not vocabulary.means_total(cell)]
            while periods and not periods[-1]:
                periods.pop()
            if len(set(periods)) < max(len(periods), _FEWEST_PERIODS) or _is_date(row[first - 1]):
                continue
            serials = vocabulary.meaning(row[first - 1]) == "date" and all(map(_SERIAL.fullmatch, periods))
            dated = serials or all(map(_is_date, periods))
            if not dated and not _are_numbered(periods, row[first - 1]):
                continue
            below = [other[first : first + len(periods)] for other in rows[index + 1 :]]
            labels = _labels(rows[index:], first)
            numbers = [sum(bool(_NUMBER.fullmatch(cell)) for cell in other) > 1 for other in below]
            starts = [cell for other in rows[index + 1 : index + 6] for cell in other[: first + 1]]
            own_dates = any(_is_date(cell) and cell not in periods for cell in starts)
            if any(numbers) and not own_dates and (dated or Role.COUNT in map(vocabulary.meaning, labels[1:])):
                labels[0] = _axis_label(labels[0], periods[0], dated=dated)
                return Axis(index, first, labels)
    return None


def _axis_label(label: str, first_period: str, *, dated: bool) -> str:
    """A name that the vocabulary knows, for the column that the row of periods will become."""
    if vocabulary.meaning(label) in ("date", Role.PERIOD):
        return label
    label = "Date" if dated else re.sub(r"[\d .#-]+", "", first_period).strip("第") or "Period"
    return label if vocabulary.meaning(label) else "Period"


def _is_date(cell: str) -> bool:
    return bool(parse_date(cell) or parse_yearless(cell) or parse_month(cell))


def _are_numbered(cells: Sequence[str], label: str) -> bool:
    """Whether the cells number consecutive periods, as in "Week, 1, 2, 3" or "W1, W2, W3"."""
    matches = [match for cell in cells if (match := _PERIOD.fullmatch(cell[:20]))]
    wordings = {(match[1], match[3]) for match in matches}
    if len(matches) < len(cells) or len(wordings) > 1:
        return False
    offsets = {int(match[2]) - index for index, match in enumerate(matches)}
    return len(offsets) == 1 and bool(matches[0][1] or matches[0][3] or vocabulary.meaning(label) == Role.PERIOD)


def _labels(rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """The words before each row's numbers. A group's name carries on to the rows that leave it out."""
    labels: list[str] = []
    above = [""] * width
    for row in rows:
        own = ["" if _NUMBER.fullmatch(cell) else cell for cell in row[:width]]
        start = next((index for index, cell in enumerate(own) if cell), 0)
        words = above[:start] + own[start:]
        if labels:  # the row of periods names no group
            above = words
        labels.append(" ".join(filter(None, words)))
    return labels
